#include "hydro/magnetic.h"

#include "hydro/faces_simd.h"

R_INLINE void add_square(wide *sum, double weight, vr value)
{
    const wide exact = __builtin_convertvector(value, wide);
    *sum += weight * exact * exact;
}

/* A face in z has the height between the rows beside it, or to the row from an end. */
static void tally_strip(const rs_fluid *fluid, ptrdiff_t k, ptrdiff_t strip)
{
    const rs_cells *const cells = &fluid->cells;
    const rs_zlevel *const level = rs_cells_level(cells, k);
    const double lower =
        (k == 0 && rs_cells_bounded(cells, RS_BOTTOM) ? 1 : 2) * level->below / level->width;
    const bool top = k + 1 == cells->nz && rs_cells_bounded(cells, RS_TOP);
    const component b[3] = {field_component(fluid, fluid->field.b, RS_X),
                            field_component(fluid, fluid->field.b, RS_Y),
                            field_component(fluid, fluid->field.b, RS_Z)};
    real inverse[3];
    inverse_sides(cells, k, inverse);
    wide squares = {0};
    vr strongest = r_set(0), worst = r_set(0);
    for (ptrdiff_t j = RS_STRIP * strip; j < rs_cells_strip_end(cells, strip); j++) {
        for (face_stencil s = stencil_of(cells, j, k); s.i < s.nx; s.i += RL) {
            vr divergence = r_set(0);
            R_UNROLL
            for (int a = 0; a < 3; a++) {
                add_square(&squares, (a == RS_Z ? lower : 1), value_at(&s, &b[a], HERE));
                divergence += inverse[a] * difference_at(&s, &b[a], HERE, a, 1);
            }
            if (top)
                add_square(&squares, level->above / level->width,
                           value_at(&s, &b[RS_Z], (offset){.z = 1}));
            strongest = r_max(strongest, r_fill_beyond(field_square(&s, b), s.nx - s.i, 0));
            worst = r_max(worst,
                          r_fill_beyond(r_abs(divergence), s.nx - (fluid->shear != NULL) - s.i, 0));
        }
    }
    double *const out = rs_sums_of(cells, k, strip);
    out[RS_FIELD_SQUARES] = 0;
    for (int lane = 0; lane < RL; lane++)
        out[RS_FIELD_SQUARES] += squares[lane];
    out[RS_FIELD_STRONGEST] = r_largest(strongest);
    out[RS_FIELD_DIVERGENCE] =
        r_largest(worst) / fmax(fmax(inverse[RS_X], inverse[RS_Y]), inverse[RS_Z]);
}

static void tally_plane(const void *context, ptrdiff_t k)
{
    const rs_fluid *const fluid = context;
    for (ptrdiff_t strip = 0; strip < fluid->cells.strips; strip++)
        tally_strip(fluid, k, strip);
}

const rs_magnetic_kernels RS_REAL_NAME(rs_magnetic) = {.plane = tally_plane};

/* With the magnetic energy counted on the faces, constrained transport obeys Poynting's theorem
 * exactly: the field loses J . E on each edge, and nothing else but the flux through the ends. The
 * cells round the edge gain that. Its error vanishes with J, so a strong field that is nearly
 * potential leaves the heat of thin gas alone. */
#include "hydro/induction.h"

#include "hydro/faces_simd.h"
#include "hydro/floor_simd.h"
#include "hydro/magnetic.h"

typedef struct {
    component b[3], e[3];
    const real *base[3];
    real inverse[3];
    real reach[2]; /* the parts of the cell below its row, and above */
    real part, dt;
} induction;

R_INLINE induction induction_of(const rs_induction_job *job, ptrdiff_t k)
{
    const rs_fluid *const fluid = job->fluid;
    const rs_zlevel *const level = rs_cells_level(&fluid->cells, k);
    induction n = {
        .reach = {(real)(level->below / level->width), (real)(level->above / level->width)},
        .part = (real)job->stage->part,
        .dt = (real)job->stage->dt};
    inverse_sides(&fluid->cells, k, n.inverse);
    R_UNROLL
    for (int a = 0; a < 3; a++) {
        n.b[a] = field_component(fluid, job->in, a);
        n.e[a] = component_of(&fluid->cells, fluid->field.emf[a],
                              fluid->shear != NULL ? &fluid->shear->emf_ghosts : NULL, a == RS_Z);
        n.base[a] = fluid->field.b[a];
    }
    return n;
}

R_INLINE bool has_top(const rs_cells *cells, ptrdiff_t k)
{
    return k + 1 == cells->nz && rs_cells_bounded(cells, RS_TOP);
}

R_INLINE void resist_edges(const induction *n, const face_stencil *s, int c, offset d,
                           const real weights[3], void *const *emf)
{
    real *const e = (real *)emf[c] + stencil_at(s, d);
    r_store(e, r_load(e) + r_fill_beyond(curl_at(s, n->b, c, d, weights, -1), s->nx - s->i, 0));
}

/* No current flows in a wall. */
static void resist(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rs_induction_job *const job = context;
    const rs_cells *const cells = &job->fluid->cells;
    void *const *const emf = job->fluid->field.emf;
    const double eta = job->fluid->physics.eta;
    for (ptrdiff_t k = begin; k < end; k++) {
        const induction n = induction_of(job, k);
        const rs_zlevel *const level = rs_cells_level(cells, k);
        const real x = (real)eta * n.inverse[RS_X], y = (real)eta * n.inverse[RS_Y];
        const real under[3] = {x, y, level->below > 0 ? (real)(0.5 * eta / level->below) : 0};
        const real over[3] = {x, y, level->above > 0 ? (real)(0.5 * eta / level->above) : 0};
        const bool lower = level->below > 0, upper = level->above > 0 && has_top(cells, k);
        for (ptrdiff_t j = 0; j < cells->ny; j++) {
            for (face_stencil s = stencil_of(cells, j, k); s.i < s.nx; s.i += RL) {
                resist_edges(&n, &s, RS_Z, HERE, under, emf);
                R_UNROLL
                for (int c = RS_X; c <= RS_Y; c++) {
                    if (lower)
                        resist_edges(&n, &s, c, HERE, under, emf);
                    if (upper)
                        resist_edges(&n, &s, c, (offset){.z = 1}, over, emf);
                }
            }
        }
    }
}

/* J . E on the edges along axis c, times the cell's share of them in height. */
R_INLINE vr edge_power(const induction *n, const face_stencil *s, int c, offset d)
{
    const real reach = c == RS_Z ? 1 : n->reach[d.z];
    const real weights[3] = {reach * n->inverse[RS_X], reach * n->inverse[RS_Y],
                             R(0.5) * n->inverse[RS_Z]};
    return value_at(s, &n->e[c], d) * curl_at(s, n->b, c, d, weights, -1);
}

/* A stage keeps only what is linear in B. This is the rate at which it loses B^2 / 2 on a face,
 * beyond B . curl E: by taking a mean with the base, less by the square of its own step. */
R_INLINE vr face_loss(const induction *n, const face_stencil *s, int c, offset d)
{
    const vr step = n->dt * curl_at(s, n->e, c, d, n->inverse, 1);
    const vr whole = (value_at(s, &n->b[c], d) - r_load(n->base[c] + stencil_at(s, d))) - step;
    return R(0.5) / n->dt * ((1 - n->part) * whole * whole - step * step);
}

/* What the field loses on a cell's lower face in x and the four edges round that. */
R_INLINE vr work_on_x_face(const induction *n, const face_stencil *s)
{
    return R(0.5) * (edge_power(n, s, RS_Z, HERE) + edge_power(n, s, RS_Z, (offset){.y = 1})) +
           edge_power(n, s, RS_Y, HERE) + edge_power(n, s, RS_Y, (offset){.z = 1}) +
           face_loss(n, s, RS_X, HERE);
}

/* The cell's share of its other faces and edges. */
R_INLINE vr work_between(const induction *n, const face_stencil *s)
{
    vr sum = r_set(0);
    R_UNROLL
    for (int side = 0; side < 2; side++)
        sum += R(0.5) * (edge_power(n, s, RS_X, (offset){.y = side}) +
                         edge_power(n, s, RS_X, (offset){.y = side, .z = 1}) +
                         face_loss(n, s, RS_Y, (offset){.y = side})) +
               n->reach[side] * face_loss(n, s, RS_Z, (offset){.z = side});
    return sum;
}

static void seam_work(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const unsigned mode = r_flush_begin();
    const rs_induction_job *const job = context;
    const rs_cells *const cells = &job->fluid->cells;
    for (ptrdiff_t k = begin; k < end; k++) {
        const induction n = induction_of(job, k);
        for (ptrdiff_t j = 0; j < cells->ny; j++) {
            const face_stencil s = stencil_of(cells, j, k);
            *(real *)rs_plane_stack_at(cells, job->fluid->shear->seam, 0, j, k) =
                work_on_x_face(&n, &s)[0];
        }
    }
    r_flush_end(mode);
}

/* The sum over a row of the upward Poynting flux through level k. */
static double poynting_flux(const induction *n, const rs_cells *cells, ptrdiff_t j, ptrdiff_t k)
{
    vr sum = r_set(0);
    for (face_stencil s = stencil_of(cells, j, k); s.i < s.nx; s.i += RL) {
        vr twice[2];
        R_UNROLL
        for (int a = RS_X; a <= RS_Y; a++)
            twice[a] = value_at(&s, &n->b[a], HERE) + value_at(&s, &n->b[a], (offset){.z = -1});
        sum += r_fill_beyond(value_at(&s, &n->e[RS_X], HERE) * twice[RS_Y] -
                                 value_at(&s, &n->e[RS_Y], HERE) * twice[RS_X],
                             s.nx - s.i, 0);
    }
    return r_sum(sum) / (8 * RS_PI);
}

/* `power` has all that the field loses, and `limited` what the gas gains beyond that. */
typedef struct {
    row_sums gas;
    vr limited;
} work_sums;

static __attribute__((noinline)) void work_on_row(const rs_induction_job *job,
                                                  const induction *given, ptrdiff_t j, ptrdiff_t k,
                                                  real *x_faces, work_sums *total)
{
    const induction n = *given;
    const rs_fluid *const fluid = job->fluid;
    const rs_cells *const cells = &fluid->cells;
    const rs_stage *const stage = job->stage;
    const real limit = (real)fluid->field.limit;
    const real *const rho = stage->in[RS_RHO];
    real *const energy = stage->out[RS_HEAT_AND_MOTION];
    work_sums sums = *total;
    for (face_stencil s = stencil_of(cells, j, k); s.i < s.nx; s.i += RL)
        r_store(x_faces + s.i, work_on_x_face(&n, &s));
    x_faces[cells->nx] = fluid->shear != NULL
                             ? *(real *)rs_plane_stack_at(cells, fluid->shear->passed, 0, j, k)
                             : x_faces[0];
    for (face_stencil s = stencil_of(cells, j, k); s.i < s.nx; s.i += RL) {
        const ptrdiff_t at = stencil_at(&s, HERE);
        const vr lost = r_fill_beyond(R(0.5) * (r_load(x_faces + s.i) + r_load(x_faces + s.i + 1)) +
                                          work_between(&n, &s),
                                      s.nx - s.i, 0);
        const vr reluctivity = field_reluctivity(r_load(rho + at), field_square(&s, n.b), limit);
        const vr gained = r_load(energy + at) + n.part * n.dt * (reluctivity * lost);
        sums.gas.power += VACUUM_RELUCTIVITY * lost;
        sums.limited += (reluctivity - VACUUM_RELUCTIVITY) * lost;
        sums.gas.broken |= is_unbounded(gained);
        r_store(energy + at, gained);
    }
    *total = sums;
}

/* Gas keeps at least this part of its heat per gram in a step. */
#define LEAST_KEPT R(0.01)

/* Thin gas that the field has thrown can lose all its heat to errors of the kinetic energy, at any
 * step, and so asks for no shorter one. The floor lies above the heating of the stages, which an
 * implicit step takes back. */
static void keep_row_warm(const rs_induction_job *job, ptrdiff_t j, ptrdiff_t k, row_sums *sums)
{
    const rs_cells *const cells = &job->fluid->cells;
    const rs_stage *const stage = job->stage;
    const real coldest = (real)rs_fluid_coldest(job->fluid, k), dt = (real)stage->dt;
    const real *const heat = job->fluid->heat;
    for (ptrdiff_t i = 0, at = rs_cells_at(cells, 0, j, k); i < cells->nx; i += RL, at += RL) {
        vr base[RS_VARIABLES], out[RS_VARIABLES];
        R_UNROLL
        for (int v = 0; v < RS_VARIABLES; v++) {
            base[v] = r_load((const real *)stage->base[v] + at);
            out[v] = r_load((const real *)stage->out[v] + at);
        }
        vr least = r_max(LEAST_KEPT * gas_from(base, 0).e, r_set(coldest));
        if (heat != NULL)
            least += r_max(dt * r_load(heat + at), r_set(0)) * r_rough_inverse(out[RS_RHO]);
        keep_warm(base, least, r_first(cells->nx - i), out, sums);
        r_store((real *)stage->out[RS_HEAT_AND_MOTION] + at, out[RS_HEAT_AND_MOTION]);
    }
}

/* In a shearing box the field's losses count as supplied; see rs_shear_field_energy. */
static void work_on_strip(const rs_induction_job *job, const induction *n, ptrdiff_t k,
                          ptrdiff_t strip, real *room)
{
    const rs_cells *const cells = &job->fluid->cells;
    double *const out = rs_sums_of(cells, k, strip), flux[2] = {0, 0};
    work_sums sums = {.limited = {0}};
    for (ptrdiff_t j = RS_STRIP * strip; j < rs_cells_strip_end(cells, strip); j++) {
        work_on_row(job, n, j, k, room, &sums);
        if (job->stage->last)
            keep_row_warm(job, j, k, &sums.gas);
        if (k == 0 && rs_cells_bounded(cells, RS_BOTTOM))
            flux[RS_BOTTOM] += poynting_flux(n, cells, j, k);
        if (has_top(cells, k))
            flux[RS_TOP] += poynting_flux(n, cells, j, k + 1);
    }
    if (job->fluid->physics.shear != 0)
        out[RS_SUM_POWER] +=
            r_sum(sums.gas.power) + (flux[RS_TOP] - flux[RS_BOTTOM]) * n->inverse[RS_Z];
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        out[RS_SUM_ENERGY + side] += flux[side];
    out[RS_SUM_LIMITED] = r_sum(sums.limited);
    out[RS_SUM_WARMED] = r_sum(sums.gas.warmed);
    out[RS_SUM_BROKEN] += r_any(sums.gas.broken);
}

static void work(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    const unsigned mode = r_flush_begin();
    const rs_induction_job *const job = context;
    const rs_cells *const cells = &job->fluid->cells;
    real *const room = (real *)(job->fluid->field.rows + rs_magnetic_row(cells) * (size_t)thread);
    for (ptrdiff_t k = begin; k < end; k++) {
        const induction n = induction_of(job, k);
        for (ptrdiff_t strip = 0; strip < cells->strips; strip++)
            work_on_strip(job, &n, k, strip, room);
    }
    r_flush_end(mode);
}

R_INLINE void induce_faces(const induction *n, const face_stencil *s, int c, offset d, real *out)
{
    const ptrdiff_t at = stencil_at(s, d);
    const vr base = r_load(n->base[c] + at), moved = value_at(s, &n->b[c], d) - base;
    r_store(out + at,
            r_fill_beyond(base + n->part * (moved - n->dt * curl_at(s, n->e, c, d, n->inverse, 1)),
                          s->nx - s->i, 0));
}

static void induce(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const unsigned mode = r_flush_begin();
    const rs_induction_job *const job = context;
    const rs_cells *const cells = &job->fluid->cells;
    real *const out[3] = {job->out[RS_X], job->out[RS_Y], job->out[RS_Z]};
    for (ptrdiff_t k = begin; k < end; k++) {
        const induction n = induction_of(job, k);
        const bool top = has_top(cells, k);
        for (ptrdiff_t j = 0; j < cells->ny; j++) {
            for (face_stencil s = stencil_of(cells, j, k); s.i < s.nx; s.i += RL) {
                R_UNROLL
                for (int c = 0; c < 3; c++)
                    induce_faces(&n, &s, c, HERE, out[c]);
                if (top)
                    induce_faces(&n, &s, RS_Z, (offset){.z = 1}, out[RS_Z]);
            }
        }
    }
    r_flush_end(mode);
}

const rs_induction_kernels RS_REAL_NAME(rs_induction) = {
    .resist = resist, .seam_work = seam_work, .work = work, .induce = induce};

#include "hydro/shear_field.h"

#include "hydro/carriage.h"
#include "hydro/induction.h"
#include "hydro/magnetic.h"
#include "mesh/exchange.h"
#include "mesh/field.h"

#include <math.h>
#include <string.h>

static rs_carriage carriage_to(const rs_fluid *fluid, rs_plane_stack to, ptrdiff_t planes)
{
    return (rs_carriage){.cells = &fluid->cells, .shear = fluid->shear, .to = to, .planes = planes};
}

void rs_shear_field_ghosts(const rs_fluid *fluid, void *const b[3])
{
    const rs_cells *const cells = &fluid->cells;
    rs_carriage c = carriage_to(fluid, fluid->shear->field_ghosts, cells->nz + 2L * RS_GHOSTS);
    c.beyond = 2;
    for (int a = 0; a < 3; a++) {
        c.from[c.sources++] = rs_plane_stack_of(cells, b[a], -RS_GHOSTS);
        rs_carriage_add_ghosts(&c, rs_fluid_slide(fluid), false);
    }
    rs_carriage_move(&c);
}

static void pass_seam(const rs_fluid *fluid, int columns, ptrdiff_t planes, double by)
{
    rs_carriage c = carriage_to(fluid, fluid->shear->passed, planes);
    c.from[c.sources++] = fluid->shear->seam;
    for (int n = 0; n < columns; n++)
        rs_carriage_add(&c, n, by, false, true);
    rs_carriage_move(&c);
}

void rs_shear_match_emf(const rs_fluid *fluid)
{
    const rs_cells *const cells = &fluid->cells;
    const ptrdiff_t planes = rs_field_planes(cells, fluid->field.emf[RS_Y]);
    pass_seam(fluid, 2, planes, rs_fluid_slide(fluid));
    for (ptrdiff_t k = 0; k < planes; k++) {
        for (ptrdiff_t j = 0; j < cells->ny; j++) {
            const void *const opposite = rs_plane_stack_at(cells, fluid->shear->passed, 0, j, k);
            const ptrdiff_t at = rs_cells_at(cells, 0, j, k);
            for (int n = 0; n < (k < cells->nz ? 2 : 1); n++) {
                void *const emf = fluid->field.emf[RS_Y + n];
                rs_cells_put(cells, emf, at,
                             0.5 *
                                 (rs_cells_get(cells, emf, at) + rs_cells_get(cells, opposite, n)));
            }
        }
    }
}

void rs_shear_emf_ghosts(const rs_fluid *fluid)
{
    const rs_cells *const cells = &fluid->cells;
    rs_carriage c = carriage_to(fluid, fluid->shear->emf_ghosts, cells->nz + RS_GHOSTS + 1);
    c.beyond = 1;
    for (int a = RS_Y; a <= RS_Z; a++) {
        c.from[c.sources++] = rs_plane_stack_of(cells, fluid->field.emf[a], -RS_GHOSTS);
        rs_carriage_add_image(&c, cells->nx, rs_fluid_slide(fluid), false);
    }
    rs_carriage_move(&c);
}

void rs_shear_pass_work(const rs_fluid *fluid)
{
    pass_seam(fluid, 1, fluid->cells.nz, -rs_fluid_slide(fluid));
}

typedef struct {
    const rs_fluid *fluid;
    double gain;
} stretching;

/* With no y, the shear only makes By of Bx. */
static void stretch_plane(const void *context, ptrdiff_t k)
{
    const stretching *const s = context;
    const rs_cells *const cells = &s->fluid->cells;
    void *const *const b = s->fluid->field.b;
    for (ptrdiff_t i = 0, row = rs_cells_at(cells, 0, 0, k); i < cells->nx; i++) {
        const double twice = rs_cells_get(cells, b[RS_X], row + i) +
                             rs_cells_get(cells, b[RS_X], row + (i + 1 < cells->nx ? i + 1 : 0));
        rs_cells_put(cells, b[RS_Y], row + i,
                     rs_cells_get(cells, b[RS_Y], row + i) + 0.5 * s->gain * twice);
    }
}

/* Ez is the flux of Bx that crosses each edge, and Ex that of -Bz. */
static void sweep_component(const rs_fluid *fluid, int a, double per_cell)
{
    const rs_cells *const cells = &fluid->cells;
    void *const b = fluid->field.b[a];
    rs_carriage c = carriage_to(fluid, rs_plane_stack_of(cells, fluid->field.emf[RS_Z - a], 0),
                                a == RS_Z ? rs_field_planes(cells, b) : cells->nz);
    c.from[c.sources++] = rs_plane_stack_of(cells, b, 0);
    c.crossing = a == RS_Z ? -1 : 1;
    for (ptrdiff_t i = 0; i < cells->nx; i++)
        rs_carriage_add(&c, i, per_cell * ((double)i - 0.5 * (double)(cells->nx - (a == RS_Z))),
                        false, true);
    rs_carriage_move(&c);
}

/* Clears Ey, and puts Bx of the last faces in the second column of `seam`, after a 0. */
static void prepare_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rs_fluid *const fluid = context;
    const rs_cells *const cells = &fluid->cells;
    for (ptrdiff_t k = begin; k < end; k++) {
        memset(rs_cells_start(cells, fluid->field.emf[RS_Y], k), 0,
               rs_cells_doubles(cells) * sizeof(double));
        for (ptrdiff_t j = 0; j < cells->ny; j++) {
            void *const seam = rs_plane_stack_at(cells, fluid->shear->seam, 0, j, k);
            double faces[3][2] = {{0}};
            if (k < cells->nz)
                rs_magnetic_faces(fluid, (ptrdiff_t[]){cells->nx - 1, j, k}, faces);
            rs_cells_put(cells, seam, 0, 0);
            rs_cells_put(cells, seam, 1, faces[RS_X][1]);
        }
    }
}

static void sweep_last_faces(const rs_fluid *fluid, double per_cell)
{
    const rs_cells *const cells = &fluid->cells;
    rs_plane_stack to = fluid->shear->emf_ghosts;
    to.values = rs_plane_stack_at(cells, to, 0, 0, RS_GHOSTS);
    rs_carriage c = carriage_to(fluid, to, cells->nz + 1);
    rs_cells_exchange(cells, fluid->field.b, 3);
    rs_mesh_share(&cells->mesh, c.planes, prepare_planes, fluid);
    c.from[c.sources++] = fluid->shear->seam;
    c.crossing = 1;
    for (int n = 0; n < 2; n++)
        rs_carriage_add(&c, n, per_cell * 0.5 * (double)cells->nx, false, true);
    rs_carriage_move(&c);
}

/* In as many passes as the sides move rows. */
void rs_shear_advect_field(const rs_fluid *fluid, double dt)
{
    const rs_cells *const cells = &fluid->cells;
    if (fluid->shear == NULL) {
        rs_mesh_share_planes(
            &cells->mesh, 0, cells->nz, stretch_plane,
            &(stretching){.fluid = fluid,
                          .gain = -fluid->physics.shear * fluid->physics.omega * dt});
        return;
    }
    const long passes = 1 + (long)(fabs(rs_shear_rows(fluid, dt)) * 0.5001 * (double)cells->nx);
    const double per_cell = rs_shear_rows(fluid, dt / (double)passes);
    for (long n = 0; n < passes; n++) {
        sweep_last_faces(fluid, per_cell);
        sweep_component(fluid, RS_X, per_cell);
        sweep_component(fluid, RS_Z, per_cell);
        rs_cells_exchange(cells, fluid->field.emf, 3);
        rs_induction_apply(fluid, cells->mesh.box.d[RS_Y]);
    }
}

double rs_shear_field_energy(const rs_fluid *fluid)
{
    return fluid->physics.shear != 0 ? rs_magnetic_tally(fluid).energy : 0;
}

#include "hydro/shear.h"

#include "hydro/carriage.h"
#include "hydro/shear_field.h"
#include "mesh/exchange.h"
#include "mesh/field.h"
#include "mesh/threads.h"

#include <math.h>
#include <stdlib.h>

enum { GHOST_COLUMNS = RS_CARRIED * RS_SEAM_GHOSTS, FLUX_COLUMNS = 2 * RS_CARRIED };

static bool make_field_stacks(const rs_cells *cells, rs_shear *shear, ptrdiff_t planes)
{
    shear->field_ghosts = rs_plane_stack_create(cells, 3L * RS_SEAM_GHOSTS, planes);
    shear->emf_ghosts = rs_plane_stack_create(cells, 2, planes);
    shear->seam = rs_plane_stack_create(cells, 2, planes);
    shear->passed = rs_plane_stack_create(cells, 2, planes);
    return shear->field_ghosts.values != NULL && shear->emf_ghosts.values != NULL &&
           shear->seam.values != NULL && shear->passed.values != NULL;
}

rs_shear *rs_shear_create(const rs_cells *cells, bool magnetic)
{
    rs_shear *const shear = calloc(1, sizeof *shear);
    if (shear == NULL)
        return NULL;
    const ptrdiff_t planes = cells->capacity + 2L * RS_GHOSTS;
    const ptrdiff_t widest = cells->nx > GHOST_COLUMNS ? cells->nx : GHOST_COLUMNS;
    *shear = (rs_shear){.ghosts = rs_plane_stack_create(cells, GHOST_COLUMNS, planes),
                        .fluxes = rs_plane_stack_create(cells, FLUX_COLUMNS, cells->capacity),
                        .opposite = rs_plane_stack_create(cells, FLUX_COLUMNS, cells->capacity),
                        .moved = rs_plane_stack_create(
                            cells, widest, cells->halo > 0 ? planes : cells->mesh.threads),
                        .segments = calloc((size_t)widest, sizeof *shear->segments),
                        .parts = rs_array_create((size_t)widest + RS_VECTOR_BYTES),
                        .wholes = rs_array_create((size_t)widest + RS_VECTOR_BYTES),
                        .positive = rs_array_create((size_t)widest + RS_VECTOR_BYTES)};
    if (shear->ghosts.values != NULL && shear->fluxes.values != NULL &&
        shear->opposite.values != NULL && shear->moved.values != NULL && shear->segments != NULL &&
        shear->parts != NULL && shear->wholes != NULL && shear->positive != NULL &&
        (!magnetic || make_field_stacks(cells, shear, planes)))
        return shear;
    rs_shear_free(cells, shear);
    return NULL;
}

void rs_shear_free(const rs_cells *cells, rs_shear *shear)
{
    if (shear == NULL)
        return;
    rs_plane_stack_free(cells, shear->ghosts);
    rs_plane_stack_free(cells, shear->fluxes);
    rs_plane_stack_free(cells, shear->opposite);
    rs_plane_stack_free(cells, shear->moved);
    rs_plane_stack_free(cells, shear->field_ghosts);
    rs_plane_stack_free(cells, shear->emf_ghosts);
    rs_plane_stack_free(cells, shear->seam);
    rs_plane_stack_free(cells, shear->passed);
    free(shear->segments);
    rs_array_free(shear->wholes);
    rs_array_free(shear->parts);
    rs_array_free(shear->positive);
    free(shear);
}

static bool is_positive(int variable)
{
    return variable < RS_MOMENTUM || variable == RS_RADIATION;
}

void rs_shear_ghosts(const rs_stage_job *job)
{
    const rs_cells *const cells = &job->fluid->cells;
    const double slide = rs_fluid_slide(job->fluid);
    rs_carriage c = {.cells = cells,
                     .shear = job->fluid->shear,
                     .to = job->fluid->shear->ghosts,
                     .sources = rs_fluid_evolved(job->fluid),
                     .planes = cells->nz + 2L * RS_GHOSTS,
                     .beyond = 1};
    for (int v = 0; v < c.sources; v++) {
        c.from[v] = rs_plane_stack_of(cells, job->stage->in[v], -RS_GHOSTS);
        rs_carriage_add_ghosts(&c, slide, is_positive(v));
    }
    rs_carriage_move(&c);
}

/* Each side takes the mean of its own flux and the other's, as it lies from there. */
static void match_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rs_stage_job *const job = context;
    const rs_cells *const cells = &job->fluid->cells;
    const rs_shear *const shear = job->fluid->shear;
    const double gain = 0.5 * job->stage->part * job->stage->dt / cells->mesh.box.d[RS_X];
    const int evolved = rs_fluid_evolved(job->fluid);
    for (ptrdiff_t k = begin; k < end; k++) {
        for (int n = 0; n < 2 * evolved; n++) {
            const int v = n % evolved, side = n / evolved;
            void *const field = job->stage->out[v];
            for (ptrdiff_t j = 0; j < cells->ny && !(v == RS_UZ && rs_cells_on_wall(cells, k));
                 j++) {
                const ptrdiff_t at = rs_cells_at(cells, side * (cells->nx - 1), j, k);
                const ptrdiff_t seam = n + j * shear->fluxes.pitch + k * shear->fluxes.plane;
                const double excess = rs_cells_get(cells, shear->opposite.values, seam) -
                                      rs_cells_get(cells, shear->fluxes.values, seam);
                rs_cells_put(cells, field, at,
                             rs_cells_get(cells, field, at) + (side == 0 ? gain : -gain) * excess);
            }
        }
    }
}

void rs_shear_match(const rs_stage_job *job)
{
    const rs_cells *const cells = &job->fluid->cells;
    const rs_shear *const shear = job->fluid->shear;
    const double slide = rs_fluid_slide(job->fluid);
    rs_carriage c = {.cells = cells,
                     .shear = shear,
                     .from = {shear->fluxes},
                     .to = shear->opposite,
                     .sources = 1,
                     .planes = cells->nz};
    const int evolved = rs_fluid_evolved(job->fluid);
    for (int n = 0; n < 2 * evolved; n++)
        rs_carriage_add(&c, (n + evolved) % (2 * evolved), n < evolved ? slide : -slide, false,
                        true);
    rs_carriage_move(&c);
    rs_mesh_share(&cells->mesh, cells->nz, match_planes, job);
}

static void advect(const rs_fluid *fluid, void *field, double dt, bool positive)
{
    const rs_cells *const cells = &fluid->cells;
    const double per_cell = rs_shear_rows(fluid, dt);
    if (field == NULL)
        return;
    rs_carriage c = {.cells = cells,
                     .shear = fluid->shear,
                     .from = {rs_plane_stack_of(cells, field, 0)},
                     .to = rs_plane_stack_of(cells, field, 0),
                     .sources = 1,
                     .planes = cells->nz};
    for (ptrdiff_t i = 0; i < cells->nx; i++)
        rs_carriage_add(&c, i, per_cell * ((double)i - 0.5 * (double)(cells->nx - 1)), positive,
                        true);
    rs_carriage_move(&c);
}

void rs_shear_advect(const rs_fluid *fluid, double dt, bool sources)
{
    if (fluid->magnetic && fluid->physics.shear != 0)
        rs_shear_advect_field(fluid, dt);
    if (fluid->shear == NULL)
        return;
    for (int v = 0; v < rs_fluid_stored(fluid); v++)
        advect(fluid, fluid->u[v], dt, is_positive(v));
    if (!sources)
        return;
    advect(fluid, fluid->heat, dt, false);
    for (int a = 0; a < 3; a++)
        advect(fluid, fluid->acceleration[a], dt, false);
    rs_cells_exchange(&fluid->cells, &fluid->acceleration[RS_Z], fluid->acceleration[RS_Z] != NULL);
}

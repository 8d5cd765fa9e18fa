#include "hydro/shear.h"

#include "hydro/carriage.h"
#include "hydro/shear_field.h"
#include "mesh/exchange.h"
#include "mesh/field.h"
#include "mesh/sums.h"
#include "mesh/threads.h"

#include <math.h>
#include <stdlib.h>

enum { GHOST_COLUMNS = RS_CARRIED * RS_SEAM_GHOSTS };

static bool make_field_stacks(const rs_cells *cells, rs_shear *shear, ptrdiff_t planes)
{
    shear->masses = rs_plane_stack_create(cells, shear->moved.pitch,
                                          cells->halo > 0 ? planes : cells->mesh.threads);
    shear->field_ghosts = rs_plane_stack_create(cells, 3L * RS_SEAM_GHOSTS, planes);
    shear->emf_ghosts = rs_plane_stack_create(cells, 2, planes);
    shear->seam = rs_plane_stack_create(cells, 2, planes);
    shear->passed = rs_plane_stack_create(cells, 2, planes);
    return shear->masses.values != NULL && shear->field_ghosts.values != NULL &&
           shear->emf_ghosts.values != NULL && shear->seam.values != NULL &&
           shear->passed.values != NULL;
}

rs_shear *rs_shear_create(const rs_cells *cells, bool magnetic)
{
    rs_shear *const shear = calloc(1, sizeof *shear);
    if (shear == NULL)
        return NULL;
    const ptrdiff_t planes = cells->capacity + 2L * RS_GHOSTS;
    const ptrdiff_t widest = cells->nx > GHOST_COLUMNS ? cells->nx : GHOST_COLUMNS;
    *shear = (rs_shear){
        .ghosts = rs_plane_stack_create(cells, GHOST_COLUMNS, planes),
        .excess = rs_plane_stack_create(cells, RS_CARRIED, cells->capacity),
        .partials = rs_array_create((size_t)(RS_PARTIALS * cells->strips * cells->capacity)),
        .moved =
            rs_plane_stack_create(cells, widest, cells->halo > 0 ? planes : cells->mesh.threads),
        .segments = calloc((size_t)widest, sizeof *shear->segments),
        .parts = rs_array_create((size_t)widest + RS_VECTOR_BYTES),
        .wholes = rs_array_create((size_t)widest + RS_VECTOR_BYTES),
        .positive = rs_array_create((size_t)widest + RS_VECTOR_BYTES)};
    if (shear->ghosts.values != NULL && shear->excess.values != NULL && shear->partials != NULL &&
        shear->moved.values != NULL && shear->segments != NULL && shear->parts != NULL &&
        shear->wholes != NULL && shear->positive != NULL &&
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
    rs_plane_stack_free(cells, shear->excess);
    rs_array_free(shear->partials);
    rs_plane_stack_free(cells, shear->masses);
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
                     .beyond = 1 + job->fluid->magnetic};
    for (int v = 0; v < c.sources; v++) {
        c.from[v] = rs_plane_stack_of(cells, job->stage->in[v], -RS_GHOSTS);
        if (job->fluid->magnetic)
            c.masses[v] = v == RS_RADIATION ? c.from[v] : c.from[RS_RHO];
        rs_carriage_add_ghosts(&c, slide, is_positive(v));
    }
    rs_carriage_move(&c);
}

enum { SEAM_MASS = RS_CARRIED, SEAM_SUMS };

typedef struct {
    const rs_stage_job *job;
    rs_cells cells; /* with the shear's partials */
} matching;

static void sum_seam(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const matching *const m = context;
    const rs_cells *const cells = &m->cells;
    const void *const rho = m->job->stage->in[RS_RHO];
    for (ptrdiff_t k = begin; k < end; k++) {
        rs_sums_clear(cells, k);
        for (ptrdiff_t j = 0; j < cells->ny; j++) {
            double *const sums = rs_sums_of(cells, k, j / RS_STRIP);
            const void *const excess =
                rs_plane_stack_at(cells, m->job->fluid->shear->excess, 0, j, k);
            const ptrdiff_t at = rs_cells_at(cells, 0, j, k);
            for (int v = 0; v < RS_CARRIED; v++)
                sums[v] += rs_cells_get(cells, excess, v);
            sums[SEAM_MASS] +=
                rs_cells_get(cells, rho, at) + rs_cells_get(cells, rho, at + cells->nx - 1);
        }
    }
}

/* What the sides of a plane have lost between them goes back to their cells in proportion to their
 * mass. Matching the fluxes row by row would charge thin gas with the errors of dense gas beside
 * it. */
static void match_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rs_stage_job *const job = context;
    const rs_stage *const stage = job->stage;
    const rs_cells *const cells = &job->fluid->cells;
    for (ptrdiff_t k = begin; k < end; k++) {
        const double *const sums = job->fluid->tallies + SEAM_SUMS * k;
        const double gain = stage->part * stage->dt / (cells->mesh.box.d[RS_X] * sums[SEAM_MASS]);
        const bool on_wall = rs_cells_on_wall(cells, k);
        for (ptrdiff_t n = 0; n < 2 * cells->ny; n++) {
            const ptrdiff_t at = rs_cells_at(cells, n % 2 * (cells->nx - 1), n / 2, k);
            const double share = gain * rs_cells_get(cells, stage->in[RS_RHO], at);
            for (int v = 0; v < rs_fluid_evolved(job->fluid); v++)
                if (v != RS_UZ || !on_wall)
                    rs_cells_put(cells, stage->out[v], at,
                                 rs_cells_get(cells, stage->out[v], at) + share * sums[v]);
        }
    }
}

void rs_shear_match(const rs_stage_job *job)
{
    const rs_cells *const cells = &job->fluid->cells;
    matching m = {.job = job, .cells = *cells};
    m.cells.partials = job->fluid->shear->partials;
    rs_mesh_share(&cells->mesh, cells->nz, sum_seam, &m);
    rs_sums_join(&m.cells, cells->nz, (rs_sums_kind){.count = SEAM_SUMS, .added = SEAM_SUMS},
                 job->fluid->tallies);
    rs_mesh_share(&cells->mesh, cells->nz, match_planes, job);
}

/* A magnetic field holds thin gas and dense side by side, so what is `of_gas` then goes by the
 * gram. */
static void advect(const rs_fluid *fluid, void *field, double dt, bool positive, bool of_gas)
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
    if (of_gas && fluid->magnetic)
        c.masses[0] = rs_plane_stack_of(cells, fluid->u[RS_RHO], 0);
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
    if (sources)
        advect(fluid, fluid->heat, dt, false, true);
    for (int v = rs_fluid_stored(fluid) - 1; v >= RS_RHO; v--) /* the density last */
        advect(fluid, fluid->u[v], dt, is_positive(v), v != RS_RADIATION);
    if (!sources)
        return;
    for (int a = 0; a < 3; a++)
        advect(fluid, fluid->acceleration[a], dt, false, false);
    rs_cells_exchange(&fluid->cells, &fluid->acceleration[RS_Z], fluid->acceleration[RS_Z] != NULL);
}

#include "hydro/stage.h"

#include "hydro/induction.h"
#include "hydro/magnetic.h"
#include "hydro/shear.h"
#include "mesh/exchange.h"
#include "mesh/field.h"
#include "mesh/sums.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* Bytes in a plane of a tile, for a window of under two megabytes, and the fewest strips. The six
 * rows beyond a smaller tile cost more than it saves in the cache. */
enum { TILE_BYTES = 25600, FEWEST_STRIPS = 4 };

/* The other passes share planes, so threads that begin in slabs of those find their gas in their
 * own caches. A slab needs this many planes to repay the six beyond it. */
enum { FEWEST_PLANES = 32 };

struct rs_stager {
    const rs_fluid *fluid;
    const rs_stage_kernels *kernels;
    rs_stage_level *levels; /* from the lowest ghost plane */
    ptrdiff_t tiles;        /* of strips */
    ptrdiff_t slabs;        /* of planes */
    double heating;         /* prescribed, per area of the box */
    double *scratch;
    size_t room; /* of each thread's */
};

/* The height of this rank's plane k, which may be a ghost, and the plane whose gas it has. */
static double height(const rs_cells *cells, ptrdiff_t k, ptrdiff_t *source)
{
    const ptrdiff_t index = cells->first + k, top = cells->total - 1;
    *source = k;
    if (cells->mesh.periodic_z)
        return cells->levels[0].z + (double)index * cells->levels[0].width;
    if (index >= 0 && index <= top)
        return cells->levels[index].z;
    const ptrdiff_t open = cells->ends[index > top] == RS_END_OPEN;
    const rs_zlevel *const end = &cells->levels[index > top ? top : 0];
    const ptrdiff_t image = index > top ? 2 * top + open - index : -open - index;
    *source = image - cells->first;
    return 2 * (index > top ? end->z + end->above : end->z - end->below) - cells->levels[image].z;
}

static rs_weno weno_of(const rs_cells *cells, ptrdiff_t k)
{
    double edges[6];
    ptrdiff_t source = 0;
    for (int m = 0; m < 6; m++)
        edges[m] = 0.5 * (height(cells, k + m - 3, &source) + height(cells, k + m - 2, &source));
    return rs_weno_between(edges);
}

static rs_stage_level level_of(const rs_fluid *fluid, ptrdiff_t k)
{
    const rs_cells *const cells = &fluid->cells;
    const rs_physics *const physics = &fluid->physics;
    ptrdiff_t source = 0, under = 0, other = 0;
    const double z = height(cells, k, &source);
    const double lower = k > -RS_GHOSTS ? height(cells, k - 1, &under) : z;
    const double upper = k + 1 < cells->nz + RS_GHOSTS ? height(cells, k + 1, &other) : z;
    const double origin = height(cells, source, &other);
    const rs_zlevel *const level = rs_cells_level(cells, source);
    const double gravity = rs_physics_gravity(physics, origin);
    return (rs_stage_level){
        .source = source,
        .depth = origin - z,
        .mid_gravity = rs_physics_gravity(physics, 0.5 * (origin + z)) - gravity,
        .half_rise = 0.5 * (origin - height(cells, under, &other)),
        .below = 0.5 * (z - lower),
        .above = 0.5 * (upper - z),
        .gravity = gravity,
        .weno = source == k && !cells->mesh.periodic_z ? weno_of(cells, k) : rs_weno_even,
        .heating = rs_fluid_heating(fluid, source),
        .coldest = rs_fluid_coldest(fluid, source),
        .inverse_width = 1 / level->width,
        .lift = {level->below * rs_physics_gravity(physics, z - 0.5 * level->below),
                 level->above * rs_physics_gravity(physics, z + 0.5 * level->above)}};
}

void rs_stager_plan(rs_stager *stager)
{
    const rs_cells *const cells = &stager->fluid->cells;
    const int threads = cells->mesh.threads;
    stager->slabs = cells->nz / FEWEST_PLANES >= threads ? threads : 1;
    for (ptrdiff_t k = -RS_GHOSTS; k < cells->nz + RS_GHOSTS; k++)
        stager->levels[k + RS_GHOSTS] = level_of(stager->fluid, k);
}

rs_stager *rs_stager_create(const rs_fluid *fluid)
{
    const rs_cells *const cells = &fluid->cells;
    rs_stager *const stager = calloc(1, sizeof *stager);
    if (stager == NULL)
        return NULL;
    const ptrdiff_t fit = TILE_BYTES / (RS_STRIP * cells->pitch * (ptrdiff_t)cells->bytes);
    const ptrdiff_t strips = fit > FEWEST_STRIPS ? fit : FEWEST_STRIPS;
    const ptrdiff_t rows = RS_STRIP * strips < cells->ny ? RS_STRIP * strips : cells->ny;
    const size_t planes = (size_t)(cells->capacity + 2L * RS_GHOSTS);
    *stager =
        (rs_stager){.fluid = fluid,
                    .kernels = fluid->magnetic ? RS_REAL_PICK(rs_magnetic_stage, cells->precision)
                                               : RS_REAL_PICK(rs_stage, cells->precision),
                    .levels = calloc(planes, sizeof *stager->levels),
                    .tiles = (cells->strips + strips - 1) / strips};
    stager->room = stager->kernels->scratch_bytes(cells, rows) / sizeof(double);
    stager->scratch = rs_array_create(stager->room * (size_t)cells->mesh.threads);
    if (stager->levels == NULL || stager->scratch == NULL) {
        rs_stager_free(stager);
        return NULL;
    }
    rs_stager_plan(stager);
    for (ptrdiff_t k = 0; k < cells->total; k++)
        stager->heating += cells->levels[k].width * rs_fluid_heating(fluid, k - cells->first);
    return stager;
}

void rs_stager_free(rs_stager *stager)
{
    if (stager == NULL)
        return;
    free(stager->levels);
    rs_array_free(stager->scratch);
    free(stager);
}

typedef struct {
    const rs_stager *stager;
    const rs_stage_job *job;
    rs_tile_kernel *kernel;
} sharing;

/* The items are the planes of each tile in turn, slab by slab. */
static void take_tile(const void *context, ptrdiff_t first, rs_claims *claims, int thread)
{
    const sharing *const s = context;
    const rs_stager *const stager = s->stager;
    const rs_cells *const cells = &stager->fluid->cells;
    const ptrdiff_t slab = ((first / stager->tiles + 1) * stager->slabs - 1) / cells->nz;
    const ptrdiff_t k0 = cells->nz * slab / stager->slabs,
                    k1 = cells->nz * (slab + 1) / stager->slabs;
    const ptrdiff_t item = first - stager->tiles * k0, tile = item / (k1 - k0);
    const ptrdiff_t last = cells->strips * (tile + 1) / stager->tiles - 1;
    s->kernel(s->job, &(rs_stage_tile){.j0 = RS_STRIP * (cells->strips * tile / stager->tiles),
                                       .j1 = rs_cells_strip_end(cells, last),
                                       .k0 = k0 + item % (k1 - k0),
                                       .k1 = k1,
                                       .claims = claims,
                                       .scratch = stager->scratch + stager->room * (size_t)thread});
}

static void share_tiles(const rs_stager *stager, const rs_stage_job *job, rs_tile_kernel *kernel)
{
    const rs_cells *const cells = &stager->fluid->cells;
    rs_claims_share(&cells->mesh, stager->tiles * cells->nz, take_tile,
                    &(sharing){.stager = stager, .job = job, .kernel = kernel});
}

static void add_up(const rs_fluid *fluid, double sums[RS_STAGE_SUMS])
{
    const rs_cells *const cells = &fluid->cells;
    const double area = rs_cells_area(cells), *plane = fluid->tallies;
    rs_sums_by_plane(cells, (rs_sums_kind){.count = RS_STAGE_SUMS, .added = RS_STAGE_SUMS},
                     fluid->tallies);
    memset(sums, 0, RS_STAGE_SUMS * sizeof *sums);
    for (ptrdiff_t k = 0; k < cells->total; k++, plane += RS_STAGE_SUMS)
        for (int n = 0; n < RS_STAGE_SUMS; n++)
            sums[n] += (n < RS_SUM_MASS ? cells->levels[k].width : 1) * plane[n];
    for (int n = 0; n < RS_STAGE_SUMS; n++)
        sums[n] /= area;
    sums[RS_SUM_POWER] += fluid->stager->heating;
    const rs_zlevel *const bottom = cells->levels, *const top = bottom + cells->total - 1;
    const double faces[2] = {bottom->z - bottom->below, top->z + top->above};
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        sums[RS_SUM_ENERGY + side] +=
            sums[RS_SUM_MASS + side] * rs_physics_potential(&fluid->physics, faces[side]);
}

void rs_stage_take(rs_stager *stager, const rs_stage *stage, double sums[RS_STAGE_SUMS])
{
    const rs_fluid *const fluid = stager->fluid;
    const rs_cells *const cells = &fluid->cells;
    rs_stage_job job = {.fluid = fluid, .stage = stage, .levels = stager->levels + RS_GHOSTS};
    rs_cells_exchange(cells, stage->in, rs_fluid_evolved(fluid));
    if (fluid->shear != NULL)
        rs_shear_ghosts(&job);
    if (fluid->magnetic) {
        job.field = stage->in == stage->base ? fluid->field.b : fluid->field.staged;
        rs_magnetic_ghosts(fluid, job.field);
    }
    if (rs_fluid_open(fluid) && rs_cells_bounded(cells, RS_BOTTOM))
        stager->kernels->bottom_means(&job);
    const double start = omp_get_wtime();
    share_tiles(stager, &job, stager->kernels->tile);
    rs_workload_note(fluid->workload, omp_get_wtime() - start);
    if (fluid->shear != NULL)
        rs_shear_match(&job);
    if (fluid->magnetic)
        rs_induction_take(&job);
    add_up(fluid, sums);
}

bool rs_stage_can_predict(const rs_fluid *fluid)
{
    return fluid->cells.nx > 1 && !fluid->magnetic && !fluid->carries &&
           fluid->physics.omega == 0 && fluid->physics.nu == 0;
}

void rs_stage_predict(rs_stager *stager, double dt, void *const *mean,
                      double found[RS_PREDICTION_VALUES])
{
    const rs_fluid *const fluid = stager->fluid;
    const rs_sums_kind kind = {.count = RS_PREDICTION_VALUES};
    const rs_stage stage = {.in = fluid->u, .out = mean, .dt = dt};
    rs_cells_exchange(&fluid->cells, fluid->u, RS_VARIABLES);
    share_tiles(
        stager,
        &(rs_stage_job){.fluid = fluid, .stage = &stage, .levels = stager->levels + RS_GHOSTS},
        stager->kernels->predict);
    rs_sums_by_plane(&fluid->cells, kind, fluid->tallies);
    rs_sums_integrate(&fluid->cells, kind, fluid->tallies, found);
}

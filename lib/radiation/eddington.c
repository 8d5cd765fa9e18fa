#include "radiation/eddington.h"

#include "base/constants.h"
#include "mesh/comm.h"
#include "mesh/field.h"
#include "mesh/pipeline.h"
#include "mesh/sums.h"

enum { LINE_TAG = 45 };

static size_t doubles_in(const rs_cells *cells, ptrdiff_t values)
{
    return (size_t)values * cells->bytes / sizeof(double);
}

rs_status rs_eddington_create(rs_cells *cells, const rs_angles *angles, rs_eddington **made,
                              rs_error *err)
{
    const ptrdiff_t lanes = RS_VECTOR_BYTES / (ptrdiff_t)cells->bytes;
    rs_line_grid grid = {
        .nx = cells->nx, .ny = cells->ny, .pitch = cells->pitch, .plane = cells->plane};
    rs_eddington built = {.cells = cells, .angles = angles};
    void **residual = NULL;
    RS_TRY(rs_field_add(cells, (rs_field_spec){.name = "residual"}, &residual, err));
    built.cg[RS_CG_RESIDUAL] = *residual;
    for (bool last = false; !last && built.count < RS_GRIDS_MAX;) {
        for (int a = 0; built.count > 0 && a < RS_LINE_ARRAYS; a++)
            grid.arrays[a] =
                rs_arena_take(&cells->arena, (size_t)(cells->capacity * grid.plane), cells->bytes);
        for (int c = 0; c < RS_CARRIES; c++)
            grid.carries[c] = rs_arena_take(&cells->arena, (size_t)grid.plane, cells->bytes);
        built.grids[built.count++] = grid;
        last = grid.nx * grid.ny == 1;
        grid.ny = built.count == 1 ? (ptrdiff_t)cells->mesh.box.n[RS_Y] : grid.ny;
        grid.nx = (grid.nx + RS_COARSENING - 1) / RS_COARSENING;
        grid.ny = (grid.ny + RS_COARSENING - 1) / RS_COARSENING;
        grid.pitch = (grid.nx + RS_COARSENING - 1) / RS_COARSENING * RS_COARSENING;
        grid.plane = (grid.pitch * grid.ny + lanes - 1) / lanes * lanes;
    }
    built.planes = rs_arena_take(&cells->arena, RS_CG_SUMS * (size_t)cells->total, sizeof(double));
    rs_eddington *const eddington = rs_arena_take(&cells->arena, 1, sizeof built);
    if (eddington == NULL || cells->arena.exhausted)
        return RS_NO_MEMORY(err);
    *eddington = built;
    *made = eddington;
    return RS_OK;
}

/* The elimination reads each conductance once, and a solve each J, so others take their places. */
void rs_eddington_borrow(rs_eddington *eddington, const rs_implicit_problem *problem)
{
    void **const fine = eddington->grids[0].arrays;
    fine[RS_LINE_SINK] = problem->rays.k;
    fine[RS_LINE_SIDE] = problem->rays.ks;
    fine[RS_LINE_ALONG] = fine[RS_LINE_FACTOR] = problem->rays.scratch[0];
    fine[RS_LINE_VALUE] = eddington->cg[RS_CG_GUESS] = problem->rays.scratch[1];
    eddington->cg[RS_CG_SEARCH] = problem->room[0];
    eddington->cg[RS_CG_IMAGE] = problem->room[1];
}

static const rs_line_kernels *kernels_of(const rs_line_job *job)
{
    return RS_REAL_PICK(rs_line, job->eddington->cells->precision);
}

typedef struct {
    const rs_line_job *job;
    rs_plane_kernel *kernel;
} line_pass;

static void pass_plane(const void *context, ptrdiff_t k)
{
    const line_pass *const pass = context;
    pass->kernel(pass->job, k);
}

void rs_eddington_pass(const rs_line_job *job, rs_plane_kernel *kernel)
{
    rs_range_share(job->eddington->cells, &job->problem->layer, pass_plane,
                   &(line_pass){.job = job, .kernel = kernel});
}

/* Every rank gets the rows of the second grid that the ranks beside it have filled, and sums them
 * into the coarser ones. */
static void coarsen(const rs_line_job *job, int array)
{
    const rs_cells *const cells = job->eddington->cells;
    const rs_mesh *const mesh = &cells->mesh;
    const rs_line_grid *const grid = &job->eddington->grids[1];
    const int own = mesh->place[RS_Y];
    if (job->coarsest == 0)
        return;
    for (int n = 0; n < 2 * mesh->ranks[RS_Y]; n++) {
        const int other = n / 2, giver = n % 2 == 0 ? other : own;
        const ptrdiff_t j = rs_mesh_start(mesh, RS_Y, giver) / RS_COARSENING;
        const ptrdiff_t end =
            (rs_mesh_start(mesh, RS_Y, giver + 1) + RS_COARSENING - 1) / RS_COARSENING;
        if (other == own)
            continue;
        double *const first = (double *)grid->arrays[array] + doubles_in(cells, j * grid->pitch);
        const rs_comm_blocks rows = {.count = (size_t)cells->nz,
                                     .length = doubles_in(cells, (end - j) * grid->pitch),
                                     .stride = doubles_in(cells, grid->plane)};
        if (giver == own)
            rs_comm_send_blocks(first, rows, rs_comm_rank() - own + other, LINE_TAG);
        else
            rs_comm_receive_blocks(first, rows, rs_comm_rank() - own + other, LINE_TAG);
    }
    rs_comm_wait();
    for (ptrdiff_t k = 0; k < cells->nz; k++)
        kernels_of(job)->coarsen(job, array, k);
}

/* Whether the layer goes on beyond that end of this rank's planes. */
static bool goes_on(const rs_line_job *job, int side)
{
    const rs_cells *const cells = job->eddington->cells;
    return side == RS_BOTTOM ? job->problem->layer.lowest < cells->first
                             : job->problem->layer.highest >= cells->first + cells->nz;
}

/* The lowest rank turns each part of a plane round at once. */
static void descend(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rs_line_job *const job = context;
    kernels_of(job)->eliminate(job, begin, end);
    if (!goes_on(job, RS_BOTTOM))
        kernels_of(job)->substitute(job, begin, end);
}

static void climb(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    kernels_of(context)->substitute(context, begin, end);
}

static rs_pipeline sweep_from(const rs_line_job *job, int from, int first, int carries)
{
    const rs_line_grid *const grid = &job->eddington->grids[job->grid];
    rs_pipeline pipeline = {
        .from = from,
        .receives = goes_on(job, from),
        .sends = goes_on(job, RS_TOP - from),
        .item = RS_VECTOR_BYTES / sizeof(double),
        .size =
            doubles_in(job->eddington->cells, job->grid > 0 ? grid->plane : grid->ny * grid->pitch),
        .planes = carries,
        .alone = job->grid > 0};
    pipeline.items = (ptrdiff_t)(pipeline.size / pipeline.item);
    for (int c = 0; c < carries; c++)
        pipeline.out[c] = pipeline.in[c] = grid->carries[first + c];
    return pipeline;
}

/* What leaves through an end of the layer, where this rank has that. The substitution leaves J at
 * the top in its own carry, and J at the bottom in that of the source. */
static double escaping(const rs_line_job *job, int side)
{
    const rs_eddington *const eddington = job->eddington;
    const rs_cells *const cells = eddington->cells;
    const rs_line_grid *const grid = &eddington->grids[job->finest];
    const void *const j = grid->carries[side == RS_TOP ? RS_CARRY_J : RS_CARRY_SOURCE];
    const double leak = 4 * RS_PI * rs_angles_moment(eddington->angles, 1);
    double flux = 0;
    if (!job->problem->layer.open[side] || goes_on(job, side))
        return flux;
    if (job->finest > 0)
        return leak * rs_cells_get(cells, j, 0);
    rs_sums_clear(cells, 0);
    rs_sums_add_plane(cells, j, leak / rs_cells_area(cells), 0);
    rs_sums_join(cells, 1, (rs_sums_kind){.count = 1, .added = 1}, &flux);
    return flux;
}

void rs_eddington_solve(const rs_line_job *job, double crossing[2])
{
    const rs_cells *const cells = job->eddington->cells;
    ptrdiff_t begin = 0, end = 0;
    rs_range_planes(cells, &job->problem->layer, &begin, &end);
    if (begin >= end)
        return;
    rs_eddington_pass(job, kernels_of(job)->pose);
    for (int array = rs_line_first_needed(job); array <= RS_LINE_VALUE; array++)
        coarsen(job, array);
    rs_line_job sweep = *job;
    for (sweep.grid = job->finest; sweep.grid <= job->coarsest; sweep.grid++) {
        rs_pipeline_round_trip(
            &cells->mesh,
            &(rs_round_trip){.down = sweep_from(&sweep, RS_TOP, RS_CARRY_SINK, RS_CARRY_J),
                             .up = sweep_from(&sweep, RS_BOTTOM, RS_CARRY_J, 1),
                             .descend = descend,
                             .climb = goes_on(job, RS_BOTTOM) ? climb : NULL},
            &sweep);
    }
    for (int side = RS_BOTTOM; side <= RS_TOP && job->finest == job->coarsest; side++)
        crossing[side] += (2 * side - 1) * escaping(job, side);
    rs_eddington_pass(job, kernels_of(job)->spread);
}

#include "integrate/cooling.h"

#include "mesh/comm.h"
#include "mesh/exchange.h"
#include "mesh/field.h"
#include "mesh/sums.h"

#include <math.h>
#include <string.h>

enum { LINEARISATIONS_MAX = 24 };

/* Where the light from above follows the top's own S, nothing draws T back, and the errors of the
 * solves add up. They are then this much smaller. */
#define ADRIFT 1e-5

/* A radiative acceleration over this part of gravity is centred in time, which needs the true rays.
 * Were it to lag, it would drive sound waves at any step. */
#define NEAR_EDDINGTON 0.5

/* What the solve along z leaves explicit is unstable from two e-folds in a step. RS_PLANE_SIDEWAYS
 * can underrate that by 15%. */
#define MOST_SIDEWAYS 1.7

/* Above this optical depth the solve along z lets all light escape, and so damps every wave. Only
 * its accuracy limits the rate there, which counts by this part. */
#define FREE_ESCAPE 0.1
#define PART_IN_ESCAPE 0.5

static double mean_depth(const rs_system *system, ptrdiff_t plane)
{
    return rs_system_plane(system, plane)[RS_PLANE_ABSORPTION] *
           system->fluid.cells.levels[plane].width;
}

/* Moves an end of the layer outward until what lies beyond is opaque, and so reflects, or is
 * transparent up to an open end. */
static void widen(const rs_system *system, int side, rs_plane_range *layer)
{
    ptrdiff_t *const end = side == RS_TOP ? &layer->highest : &layer->lowest;
    const ptrdiff_t step = side == RS_TOP ? 1 : -1,
                    last = side == RS_TOP ? system->fluid.cells.total - 1 : 0;
    const bool open = rs_system_ray_job(system).ends[side].kind == RS_LIGHT_GIVEN;
    double beyond = 0;
    for (ptrdiff_t k = last; k != *end; k -= step)
        beyond += mean_depth(system, k);
    for (bool done = false; *end != last && !done;) {
        *end += step;
        beyond -= mean_depth(system, *end);
        done = mean_depth(system, *end) > 1 || (open && beyond < 1);
    }
    layer->open[side] = open && (*end == last || beyond < 1);
}

/* Of the fastest wave of T that is long in z, under a top that may be `open` to light. */
static double sideways_rate(const rs_system *system, bool open)
{
    double rate = 0, depth = 0;
    for (ptrdiff_t k = system->fluid.cells.total - 1; k >= 0; k--) {
        depth += mean_depth(system, k);
        const double part = open && depth < FREE_ESCAPE ? PART_IN_ESCAPE : 1;
        rate = fmax(rate, part * rs_system_plane(system, k)[RS_PLANE_SIDEWAYS]);
    }
    return rate;
}

/* Explicit heating overshoots where a wave of T decays by over one e-fold in a step, or S would
 * change by itself. It is unstable from two. */
rs_cooling_plan rs_cooling_choose(const rs_system *system, double dt, bool all)
{
    const rs_cells *const cells = &system->fluid.cells;
    rs_cooling_plan plan = {.dt = dt, .layer = {.lowest = cells->total, .highest = -1}};
    bool lifted = false;
    for (ptrdiff_t k = 0; system->radiation && k < cells->total; k++) {
        const double *const plane = rs_system_plane(system, k);
        if (all || dt * rs_plane_stiffness(plane) > 1) {
            plan.layer.lowest = plan.layer.highest < 0 ? k : plan.layer.lowest;
            plan.layer.highest = k;
        }
        lifted =
            lifted || (system->fluid.physics.g > 0 &&
                       plane[RS_PLANE_ACCELERATION] > NEAR_EDDINGTON * system->fluid.physics.g);
    }
    if (!rs_cooling_is_implicit(&plan))
        return plan;
    const bool open = rs_system_ray_job(system).ends[RS_TOP].kind == RS_LIGHT_GIVEN;
    plan.sideways = dt * sideways_rate(system, open);
    plan.iterates = all || lifted || !open || plan.sideways > MOST_SIDEWAYS;
    if (plan.iterates)
        plan.layer = (rs_plane_range){.lowest = 0, .highest = cells->total - 1};
    widen(system, RS_BOTTOM, &plan.layer);
    widen(system, RS_TOP, &plan.layer);
    return plan;
}

rs_status rs_cooling_init(rs_cooling *cooling, rs_system *system, rs_error *err)
{
    const rs_field_spec spec = {.name = "implicit cooling", .components = RS_COOL_FIELDS};
    RS_TRY(rs_transport_reserve(&system->transport, &system->fluid.cells, err));
    RS_TRY(rs_comm_agree(rs_field_add(&system->fluid.cells, spec, &cooling->f, err), err));
    cooling->system = system;
    return RS_OK;
}

typedef struct {
    const rs_cool_job *job;
    rs_cool_kernel *kernel;
} cool_pass;

static void pass_plane(const void *context, ptrdiff_t k)
{
    const cool_pass *const pass = context;
    pass->kernel(pass->job, k);
}

static void over_layer(const rs_cool_job *job, rs_cool_kernel *kernel)
{
    rs_range_share(&job->system->fluid.cells, &job->layer, pass_plane,
                   &(cool_pass){.job = job, .kernel = kernel});
}

static const rs_cool_kernels *kernels_of(const rs_system *system)
{
    return RS_REAL_PICK(rs_cool, system->fluid.cells.precision);
}

static rs_cool_job job_of(const rs_cooling *cooling, const rs_cooling_plan *plan,
                          void *const *moved)
{
    return (rs_cool_job){.system = cooling->system,
                         .start = cooling->start,
                         .moved = moved,
                         .f = cooling->f,
                         .layer = plan->layer,
                         .dt = plan->dt,
                         .iterated = plan->iterates,
                         .first = true};
}

static void prepare(const rs_cool_job *job)
{
    over_layer(job, kernels_of(job->system)->prepare);
    rs_cells_exchange(&job->system->fluid.cells, &job->f[RS_COOL_MEAN], 1);
    over_layer(job, kernels_of(job->system)->drift);
}

void rs_cooling_predict(rs_cooling *cooling, const rs_cooling_plan *plan)
{
    const rs_cool_job job = job_of(cooling, plan, NULL);
    memcpy(cooling->start, cooling->system->fluid.u, sizeof cooling->start);
    prepare(&job);
}

void rs_cooling_refresh(rs_cooling *cooling, const rs_cooling_plan *plan,
                        void *const moved[RS_VARIABLES])
{
    const rs_cool_job job = job_of(cooling, plan, moved);
    for (int v = 0; v < RS_VARIABLES; v++)
        cooling->start[v] =
            v == RS_RHO ? moved[v]
                        : cooling->f[v == RS_HEAT_AND_MOTION ? RS_COOL_ENERGY : RS_COOL_ZERO];
    over_layer(&job, kernels_of(job.system)->compress);
    rs_system_evaluate(cooling->system, cooling->start, NULL);
    prepare(&job);
}

static void emit(const void *context, int band, const void *change)
{
    rs_cool_job job = *(const rs_cool_job *)context;
    job.band = band;
    job.change = change;
    over_layer(&job, kernels_of(job.system)->emit);
}

static void update(const rs_cool_job *job, double sums[RS_COOL_SUMS])
{
    const rs_cells *const cells = &job->system->fluid.cells;
    const rs_sums_kind kind = {.count = RS_COOL_SUMS, .added = RS_COOL_MISMATCH};
    for (ptrdiff_t k = 0; k < cells->nz; k++)
        rs_sums_clear(cells, k);
    over_layer(job, kernels_of(job->system)->update);
    if (job->first)
        return;
    rs_sums_by_plane(cells, kind, job->system->fluid.tallies);
    rs_sums_integrate(cells, kind, job->system->fluid.tallies, sums);
}

double rs_cooling_rounding(const rs_system *system)
{
    return system->fluid.cells.precision == RS_SINGLE ? 3e-6 : 1e-12;
}

double rs_cooling_accuracy(const rs_system *system, const rs_cooling_plan *plan)
{
    const bool adrift = rs_system_ray_job(system).ends[RS_TOP].kind == RS_LIGHT_LOCAL;
    return fmax(4 * plan->accuracy * (adrift ? ADRIFT : 1), 10 * rs_cooling_rounding(system));
}

static rs_implicit_problem problem_of(const rs_cool_job *job, const rs_cooling_plan *plan)
{
    return (rs_implicit_problem){.layer = plan->layer,
                                 .thin = job->f[RS_COOL_THIN],
                                 .thick = job->f[RS_COOL_THICK],
                                 .drift = job->f[RS_COOL_DRIFT],
                                 .capacity = job->f[RS_COOL_CAPACITY],
                                 .source = job->f[RS_COOL_SOURCE],
                                 .x = job->f[RS_COOL_X],
                                 .heat = job->f[RS_COOL_HEAT],
                                 .accuracy =
                                     plan->iterates ? rs_cooling_accuracy(job->system, plan) : 0,
                                 .floor = rs_cooling_rounding(job->system),
                                 .sideways = plan->sideways,
                                 .rays = rs_system_ray_job(job->system),
                                 .bands = rs_bands_count(job->system->matter.bands),
                                 .diffusive = job->system->diffusive,
                                 .emit = emit,
                                 .context = job};
}

bool rs_cooling_iterate(const rs_system *system, const rs_implicit_problem *problem,
                        rs_cooling_result *result)
{
    rs_implicit_problem housed = *problem;
    housed.room[0] = system->work[RS_WORK_WARMING];
    housed.room[1] = system->spare;
    const rs_implicit_result linear =
        rs_implicit_solve(system->transport.eddington, system->transport.rays, &housed);
    result->iterations += linear.iterations;
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        result->crossing[side] += linear.crossing[side];
    return linear.converged;
}

rs_cooling_result rs_cooling_correct(rs_cooling *cooling, const rs_cooling_plan *plan,
                                     void *const moved[RS_VARIABLES])
{
    const rs_system *const system = cooling->system;
    rs_cool_job job = job_of(cooling, plan, moved);
    rs_implicit_problem problem = problem_of(&job, plan);
    const double allowed = rs_cooling_accuracy(system, plan);
    rs_cooling_result result = {.solved = false};
    double sums[RS_COOL_SUMS], squares = 0;
    update(&job, sums);
    job.first = false;
    job.trust = allowed;
    for (int n = 0; n < LINEARISATIONS_MAX && !result.solved; n++) {
        const bool converged = rs_cooling_iterate(system, &problem, &result);
        update(&job, sums);
        if (!converged || !isfinite(sums[RS_COOL_MISMATCH]))
            break;
        squares = n == 0 ? sums[RS_COOL_ERROR] : squares;
        result.solved = sums[RS_COOL_MISMATCH] <= allowed;
        problem.floor = problem.accuracy;
    }
    result.error = sqrt(squares / rs_system_mass(system));
    return result;
}

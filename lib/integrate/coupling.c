#include "integrate/coupling.h"

#include "integrate/runge_kutta.h"
#include "mesh/exchange.h"
#include "mesh/field.h"
#include "mesh/sums.h"

#include <math.h>

enum { LINEARISATIONS_MAX = 24 };

/* Newton's method ends with a mismatch of this part of the linear solves' accuracy. Theirs is
 * smooth and of the first guess's size, but this is local, and the force feels its gradient. */
#define MISMATCH_PART 0.03

/* The shifted rays miss a wave of a few columns in flat cells that are opaque sideways. Grey light
 * would then be trapped there, and hide the cooling that lines have along z. With this reach the
 * grey response keeps over half of that, if the vertical ray has a ninth of the weight. */
#define GREY_REACH 12.0

static const rs_couple_kernels *kernels_of(const rs_system *system)
{
    return RS_REAL_PICK(rs_couple, system->fluid.cells.precision);
}

/* Some coefficients are needed only within a solve, when the force and the stages' registers are
 * not, and take their places. */
rs_status rs_coupling_allocate(rs_system *system, rs_error *err)
{
    rs_fluid *const fluid = &system->fluid;
    void *const lent[RS_COUPLE_FIELDS] = {
        [RS_COUPLE_ABSORPTION] = fluid->acceleration[RS_X],
        [RS_COUPLE_STIFFNESS] = fluid->acceleration[RS_Y],
        [RS_COUPLE_DRIFT] = fluid->acceleration[RS_Z],
        [RS_COUPLE_RATE] = fluid->carries ? fluid->registers[1][RS_RADIATION] : NULL};
    rs_field_spec spec = {.name = "coupling", .components = RS_COUPLE_FIELDS};
    void **own = NULL;
    for (int f = 0; f < RS_COUPLE_FIELDS; f++)
        spec.omitted |= (unsigned)(lent[f] != NULL) << f;
    RS_TRY(rs_field_add(&fluid->cells, spec, &own, err));
    system->coupling = rs_arena_take(&fluid->cells.arena, RS_COUPLE_FIELDS, sizeof(void *));
    if (system->coupling == NULL)
        return RS_NO_MEMORY(err);
    for (int f = 0; f < RS_COUPLE_FIELDS; f++)
        system->coupling[f] = lent[f] != NULL ? lent[f] : own[f];
    return RS_OK;
}

static rs_plane_range whole_box(const rs_system *system)
{
    const rs_ray_job rays = rs_system_ray_job(system);
    return (rs_plane_range){.highest = system->fluid.cells.total - 1,
                            .open = {rays.ends[RS_BOTTOM].kind == RS_LIGHT_GIVEN,
                                     rays.ends[RS_TOP].kind == RS_LIGHT_GIVEN}};
}

typedef struct {
    const rs_couple_job *job;
    rs_couple_kernel *kernel;
} couple_pass;

static void pass_plane(const void *context, ptrdiff_t k)
{
    const couple_pass *const pass = context;
    pass->kernel(pass->job, k);
}

static void over_box(const rs_couple_job *job, rs_couple_kernel *kernel)
{
    const rs_plane_range box = whole_box(job->system);
    rs_range_share(&job->system->fluid.cells, &box, pass_plane,
                   &(couple_pass){.job = job, .kernel = kernel});
}

static void summed(const rs_couple_job *job, rs_couple_kernel *kernel, double sums[RS_COUPLE_SUMS])
{
    const rs_fluid *const fluid = &job->system->fluid;
    const rs_sums_kind kind = {.count = RS_COUPLE_SUMS, .added = RS_COUPLE_MISMATCH};
    over_box(job, kernel);
    rs_sums_by_plane(&fluid->cells, kind, fluid->tallies);
    rs_sums_integrate(&fluid->cells, kind, fluid->tallies, sums);
}

typedef struct {
    const rs_system *system;
    const void *change;
} emit_pass;

static void emit_plane(const void *context, ptrdiff_t k)
{
    const emit_pass *const pass = context;
    kernels_of(pass->system)->emit(pass->system, pass->change, k);
}

static void emit(const void *context, int band, const void *change)
{
    (void)band;
    const rs_system *const system = context;
    const rs_plane_range box = whole_box(system);
    rs_range_share(&system->fluid.cells, &box, emit_plane,
                   &(emit_pass){.system = system, .change = change});
}

rs_implicit_problem rs_coupling_problem(const rs_system *system)
{
    void *const *const f = system->coupling;
    return (rs_implicit_problem){.layer = whole_box(system),
                                 .thin = f[RS_COUPLE_EXTINCTION],
                                 .thick = f[RS_COUPLE_EXTINCTION],
                                 .capacity = f[RS_COUPLE_CAPACITY],
                                 .source = f[RS_COUPLE_START],
                                 .x = f[RS_COUPLE_X],
                                 .heat = f[RS_COUPLE_HEAT],
                                 .floor = rs_cooling_rounding(system),
                                 .sideways = INFINITY,
                                 .rays = rs_system_ray_job(system),
                                 .bands = 1,
                                 .emit = emit,
                                 .context = system};
}

void rs_coupling_predict(rs_system *system, double dt)
{
    over_box(&(rs_couple_job){.system = system, .start = system->fluid.u, .dt = dt},
             kernels_of(system)->predict);
}

rs_cooling_result rs_coupling_solve(rs_system *system, const rs_cooling_plan *plan)
{
    void *const *const moved = system->fluid.registers[0], *const zero =
                                                               system->coupling[RS_COUPLE_ZERO];
    void *const start[RS_VARIABLES] = {moved[RS_RHO], system->coupling[RS_COUPLE_ENERGY], zero,
                                       zero, zero};
    rs_couple_job job = {
        .system = system, .start = start, .moved = moved, .dt = plan->dt, .first = true};
    over_box(&job, kernels_of(system)->withdraw);
    rs_cells_exchange(&system->fluid.cells, &system->fluid.u[RS_RADIATION], 1);
    rs_system_reheat(system, start);
    over_box(&job, kernels_of(system)->prepare);
    over_box(&job, kernels_of(system)->linearise);
    job.first = false;
    rs_implicit_problem problem = rs_coupling_problem(system);
    problem.rays.reach = system->matter.bands != NULL ? GREY_REACH : 0;
    problem.drift = system->coupling[RS_COUPLE_DRIFT];
    problem.accuracy = rs_cooling_accuracy(system, plan);
    const double allowed = fmax(MISMATCH_PART * problem.accuracy, 10 * problem.floor);
    rs_cooling_result result = {.solved = false};
    for (int n = 0; n < LINEARISATIONS_MAX && !result.solved; n++) {
        double sums[RS_COUPLE_SUMS];
        const bool converged = rs_cooling_iterate(system, &problem, &result);
        summed(&job, kernels_of(system)->linearise, sums);
        if (!converged || !isfinite(sums[RS_COUPLE_MISMATCH]))
            break;
        if (n == 0)
            result.error = sqrt(sums[RS_COUPLE_ERROR] / rs_system_mass(system));
        result.solved = sums[RS_COUPLE_MISMATCH] <= allowed;
        problem.floor = allowed;
    }
    return result;
}

void rs_coupling_accept(rs_system *system, double dt)
{
    over_box(&(rs_couple_job){.system = system, .moved = system->fluid.registers[0], .dt = dt},
             kernels_of(system)->settle);
    rs_fluid_accept(&system->fluid);
}

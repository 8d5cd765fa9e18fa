#include "integrate/integrator.h"

#include "hydro/shear_field.h"
#include "integrate/coupling.h"
#include "integrate/explicit_limit.h"
#include "integrate/guards.h"
#include "integrate/kick.h"
#include "integrate/lax_wendroff.h"
#include "integrate/mixing.h"
#include "integrate/rules.h"
#include "integrate/runge_kutta.h"
#include "mesh/comm.h"

#include <math.h>

/* A step that fails is taken again at half the length. */
enum { RETRIES_MAX = 30, RETRIES_FOR_CHILL = 2 };

/* The tolerance is an rms, and a solve leaves its worst cell within this many. When the step
 * is fixed it is this accurate, so that the order of the scheme shows. */
#define SOLVE_BY_TOLERANCE 25.0
#define SOLVE_FIXED 1e-7

/* An implicit step is taken again if its error is this many times the tolerance. */
#define INTOLERABLE 4.0

/* From one step to the next; the second after a failure, or where no error was measured. */
#define MOST_GROWTH 4.0
#define CAUTIOUS_GROWTH 1.2

static rs_status recall(rs_time_integrator *integrator, const rs_header *header, rs_error *err)
{
    RS_TRY(rs_stepper_count(header, &integrator->step, err));
    RS_TRY(rs_guards_recall(&integrator->guards, header, err));
    return rs_implicit_recall(header, &integrator->accurate_dt, &(double){0}, err);
}

rs_status rs_integrator_create(rs_time_integrator *integrator, rs_system *system,
                               const rs_step_options *options, const rs_header *header,
                               rs_error *err)
{
    *integrator =
        (rs_time_integrator){.system = system, .options = rs_step_options_filled(options)};
    if (system->fluid.carries && options->radiation == RS_RADIATION_UNSET)
        integrator->options.radiation = RS_RADIATION_AUTO;
    RS_TRY(rs_comm_agree(recall(integrator, header, err), err));
    rs_comm_broadcast(&integrator->step, sizeof integrator->step, 0);
    rs_comm_broadcast(&integrator->accurate_dt, sizeof integrator->accurate_dt, 0);
    rs_comm_broadcast(integrator->guards.added, sizeof integrator->guards.added, 0);
    rs_system_evaluate(system, system->fluid.u, NULL);
    return RS_OK;
}

rs_status rs_integrator_record(const rs_time_integrator *integrator, rs_header *header,
                               rs_error *err)
{
    rs_header_remove(header, RS_CONTROL_KEY);
    RS_TRY(rs_header_set_number(header, "step", (double)integrator->step, err));
    RS_TRY(rs_implicit_record(header, integrator->accurate_dt, 0, err));
    return rs_guards_record(&integrator->guards, header, err);
}

static rs_step allowed_step(const rs_time_integrator *integrator)
{
    const rs_system *const system = integrator->system;
    const bool paper = integrator->options.rule == RS_RULE_PAPER;
    if (integrator->options.radiation != RS_RADIATION_EXPLICIT)
        return rs_step_least(paper ? rs_conservative_paper(system, false)
                                   : rs_mixing_limit(system, rs_courant_step(system)),
                             (rs_step){.dt = integrator->accurate_dt, .limit = RS_LIMIT_ACCURACY});
    if (paper)
        return rs_conservative_paper(system, true);
    const rs_explicit_limits limits = rs_conservative_limits(system);
    return rs_conservative_step(&limits);
}

static rs_cooling_plan cooling_for(const rs_time_integrator *integrator, double dt)
{
    const rs_step_options *const options = &integrator->options;
    if (options->radiation == RS_RADIATION_EXPLICIT)
        return (rs_cooling_plan){.dt = dt, .layer = {.highest = -1}};
    rs_cooling_plan plan = rs_cooling_choose(integrator->system, dt,
                                             options->radiation == RS_RADIATION_IMPLICIT ||
                                                 integrator->system->coupling != NULL);
    plan.accuracy = isnan(options->dt) ? SOLVE_BY_TOLERANCE * options->tolerance : SOLVE_FIXED;
    return plan;
}

static rs_step_report plan_step(const rs_time_integrator *integrator, double until,
                                rs_cooling_plan *cooling)
{
    const rs_step_options *const options = &integrator->options;
    const rs_step allowed = isnan(options->dt) ? allowed_step(integrator) : (rs_step){.dt = 0};
    const rs_step step = rs_step_towards(options, allowed, integrator->system->fluid.time, until);
    *cooling = cooling_for(integrator, step.dt);
    return (rs_step_report){.step = step, .implicit = rs_cooling_is_implicit(cooling)};
}

rs_step_report rs_integrator_plan(const rs_time_integrator *integrator, double until)
{
    return plan_step(integrator, until, &(rs_cooling_plan){0});
}

/* Completes the heating of the gas that has moved, unless there is no plan. Its error is second
 * order in dt, and sets the step that the tolerance allows next. Returns whether this one may
 * stand. */
static bool cool(rs_time_integrator *integrator, const rs_cooling_plan *plan, rs_advanced *moved,
                 rs_step_report *report)
{
    rs_system *const system = integrator->system;
    if (plan == NULL) {
        integrator->accurate_dt = CAUTIOUS_GROWTH * fmax(integrator->accurate_dt, report->step.dt);
        return true;
    }
    const rs_cooling_result cooled =
        system->coupling != NULL
            ? rs_coupling_solve(system, plan)
            : rs_cooling_correct(&integrator->cooling, plan, system->fluid.registers[0]);
    moved->stress = rs_system_stress(system);
    report->iterations += cooled.iterations;
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        moved->crossing[side] = system->crossing[side] + cooled.crossing[side];
    const double tolerance =
        isnan(integrator->options.dt) ? integrator->options.tolerance : INFINITY;
    const double allowed = cooled.solved ? sqrt(tolerance / cooled.error) : 0;
    const double grown =
        plan->dt * fmin(RS_SAFETY * allowed, report->retries > 0 ? CAUTIOUS_GROWTH : MOST_GROWTH);
    /* A step that was cut short says little about a longer one. */
    const bool cut = report->step.limit == RS_LIMIT_NONE && allowed > 1;
    integrator->accurate_dt = cut ? fmax(grown, integrator->accurate_dt) : grown;
    return allowed * allowed * INTOLERABLE > 1;
}

/* Where the transfer is solved once a step, the gas gains nothing from third order in time.
 * Explicit heating keeps it, since its limit is known for Runge-Kutta. */
static rs_advanced move_gas(const rs_time_integrator *integrator, double dt, bool implicit)
{
    rs_system *const system = integrator->system;
    const bool stagewise = !implicit && rs_system_stagewise(system);
    const bool third_order =
        stagewise || !system->radiation || integrator->options.radiation == RS_RADIATION_EXPLICIT;
    rs_advanced moved;
    return !third_order && rs_lax_wendroff_advance(system, dt, &moved)
               ? moved
               : rs_system_advance(system, dt, stagewise);
}

/* Hypersonic gas may lose its little heat at any step, so that is retried only a few times. */
static bool is_sound(const rs_time_integrator *integrator, const rs_advanced *moved,
                     const rs_step_report *report)
{
    const bool chilled = moved->sums[RS_SUM_CHILLED] != 0 && report->retries < RETRIES_FOR_CHILL;
    return moved->sums[RS_SUM_BROKEN] == 0 &&
           !(isnan(integrator->options.dt) && (chilled || moved->stiffened));
}

static void account(rs_time_integrator *integrator, double dt, const rs_advanced *moved,
                    double given, rs_step_report *report)
{
    const double *const sums = moved->sums, *const crossing = moved->crossing;
    const double beneath = rs_system_two_faced(integrator->system) ? 0 : crossing[RS_BOTTOM];
    integrator->guards.added[RS_FLOOR_ENERGY] += sums[RS_SUM_WARMED];
    integrator->guards.added[RS_LIMITER_ENERGY] += dt * sums[RS_SUM_LIMITED];
    integrator->powered = true;
    integrator->power = sums[RS_SUM_POWER] + moved->stress + sums[RS_SUM_ENERGY + RS_BOTTOM] -
                        sums[RS_SUM_ENERGY + RS_TOP] + given / dt;
    report->supplied += dt * (integrator->power + beneath);
    report->radiated += dt * (crossing[RS_TOP] - crossing[RS_BOTTOM] + beneath);
}

/* The stages felt a pressure that lacked what the solve has since added, so half of that is given.
 */
static void accept(rs_system *system, double dt, bool coupled)
{
    if (coupled) {
        rs_coupling_accept(system, dt);
        rs_kick_by_pressure(&system->fluid, system->coupling[RS_COUPLE_PRESSURE], 0.5 * dt);
    } else {
        rs_fluid_accept(&system->fluid);
    }
    rs_mixing_correct(system, dt);
}

/* The order of the operators in a step of the plan's length, from an evaluated system. Orbital
 * advection and the force of radiation act in two halves round the rest, which makes them second
 * order. False if the step must be shorter; the gas is then as it was. */
static bool take_step(rs_time_integrator *integrator, const rs_cooling_plan *plan,
                      rs_step_report *report)
{
    rs_system *const system = integrator->system;
    rs_fluid *const fluid = &system->fluid;
    const double dt = plan->dt;
    const bool implicit = report->implicit && rs_cooling_is_implicit(plan);
    const bool kicks = implicit && plan->iterates && rs_system_accelerated(system);
    const bool coupled = implicit && system->coupling != NULL;
    void *const owed = coupled && fluid->carries ? system->coupling[RS_COUPLE_WORK] : NULL;
    const double start = fluid->time;
    const double field_before = rs_shear_field_energy(fluid);
    double given = 0; /* energy per area, beside what the stages count */

    if (coupled)
        rs_coupling_predict(system, dt);
    rs_shear_advect(fluid, 0.5 * dt, true);
    fluid->time = start + 0.5 * dt;
    if (implicit && !coupled)
        rs_cooling_predict(&integrator->cooling, plan);
    rs_advanced moved = move_gas(integrator, dt, implicit);
    bool good = is_sound(integrator, &moved, report);
    if (good && kicks)
        given += rs_kick(fluid, fluid->registers[0], -0.5 * dt, owed);
    if (good && kicks && !coupled)
        rs_cooling_refresh(&integrator->cooling, plan, fluid->registers[0]);
    if (good)
        good = cool(integrator, implicit ? plan : NULL, &moved, report);
    if (good)
        accept(system, dt, coupled);
    if (good && kicks) {
        rs_system_drag(system, dt);
        given += rs_kick(fluid, fluid->u, 0.5 * dt, owed);
    }
    if (good && owed != NULL)
        rs_kick_repay(fluid, owed);
    fluid->time = start;
    rs_shear_advect(fluid, good ? 0.5 * dt : -0.5 * dt, false);
    const double sheared = rs_shear_field_energy(fluid) - field_before;
    if (!good) {
        report->supplied += sheared;
        return false;
    }
    rs_fluid_guard(fluid, dt, &integrator->guards);
    given += rs_steering_apply(&integrator->steering, fluid, integrator->step + 1, dt,
                               moved.sums[RS_SUM_MASS + RS_TOP], moved.crossing[RS_TOP]);
    account(integrator, dt, &moved, given + sheared, report);
    return true;
}

static rs_status give_up(const rs_step_report *report, double dt, rs_error *err)
{
    if (report->implicit)
        return RS_FAIL(
            err,
            "the implicit step failed %ld times, down to %s; give a larger --nz if "
            "the top has a scale height of less than a row, or else try --radiation explicit",
            report->retries, rs_say(dt, RS_TIME).text);
    return RS_FAIL(
        err, "no step down to %s keeps the gas sound; try --precision double, or a --rho-floor",
        rs_say(dt, RS_TIME).text);
}

/* An adaptive step that fails becomes a shorter one. A fixed implicit step is covered in shorter
 * ones; a fixed explicit one has blown up. */
static rs_status advance(rs_time_integrator *integrator, rs_cooling_plan plan,
                         rs_step_report *report, rs_error *err)
{
    rs_system *const system = integrator->system;
    const bool fixed = !isnan(integrator->options.dt);
    for (double left = 1, part = 1;;) {
        const double dt = plan.dt;
        if (take_step(integrator, &plan, report)) {
            if ((left -= part) == 0)
                return RS_OK;
            system->fluid.time += dt;
        } else if (fixed && !report->implicit) {
            report->change = INFINITY;
            return RS_OK;
        } else if (fixed) {
            part /= 2;
            report->retries++;
        } else {
            report->step = (rs_step){.dt = dt / 2, .limit = RS_LIMIT_ACCURACY};
            report->retries++;
        }
        rs_system_evaluate(system, system->fluid.u, NULL);
        if (report->retries > (fixed ? RETRIES_MAX / 3 : RETRIES_MAX))
            return give_up(report, dt, err);
        plan = cooling_for(integrator, part * report->step.dt);
    }
}

rs_status rs_integrator_step(rs_time_integrator *integrator, double until, rs_step_report *report,
                             rs_error *err)
{
    rs_system *const system = integrator->system;
    rs_cooling_plan cooling;
    *report = plan_step(integrator, until, &cooling);
    if (integrator->cooling.system == NULL && report->implicit && system->coupling == NULL &&
        rs_cooling_init(&integrator->cooling, system, err) != RS_OK) {
        RS_TRY(rs_step_options_fall_back(&integrator->options, err));
        *report = plan_step(integrator, until, &cooling);
    }
    if (!isfinite(report->step.dt))
        return RS_FAIL(err, "nothing gives the step a finite length; give --dt");
    const double start = system->fluid.time;
    RS_TRY(advance(integrator, cooling, report, err));
    system->fluid.time = rs_step_landing(start, report->step.dt, until);
    integrator->step++;
    rs_fluid_balance(&system->fluid);
    rs_system_evaluate(system, system->fluid.u, NULL);
    return system->fluid.lookup->starved ? RS_NO_MEMORY(err) : RS_OK;
}

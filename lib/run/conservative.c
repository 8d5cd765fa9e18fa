/* The conservative scheme in a run. */
#include "audit/measure.h"
#include "audit/neutral.h"
#include "hydro/magnetic.h"
#include "hydro/seed.h"
#include "hydro/tally.h"
#include "integrate/alfven.h"
#include "integrate/explicit_limit.h"
#include "integrate/integrator.h"
#include "integrate/outside.h"
#include "integrate/rules.h"
#include "mesh/comm.h"
#include "mesh/field.h"
#include "run/fluid_view.h"
#include "run/scheme.h"

#include <math.h>
#include <stdlib.h>

/* A fixed step this far beyond the limit counts as a large change, for rs_session_blown: the
 * limiters can hold such a run together, but not make it right. */
#define BEYOND_LIMIT 1.25
#define SUSPECT_CHANGE 1.0

/* While such a step is over the estimate, the true limit is found this often. */
enum { STEPS_BETWEEN_CHECKS = 4096 };

struct rs_conservative_state {
    rs_time_integrator integrator;
    rs_system *system;
    /* A step that adapts is undone when it fails, so only another kind needs a good state kept. */
    void **kept, **kept_field;
    rs_time_integrator kept_integrator;
    double leeway;   /* the true explicit limit over its estimate, when it was last found */
    long next_check; /* the step from which to find it again */
};

/* A run that is resumed must go on as if it had never stopped. */
static rs_steering_wish steering_wish(const rs_session *session)
{
    if (!session->options.steer_given)
        return session->launch.start.steers ? RS_STEERING_WANTED : RS_STEERING_AS_BEFORE;
    if (!session->options.steer)
        return RS_STEERING_UNWANTED;
    return session->resumed ? RS_STEERING_WANTED : RS_STEERING_ANEW;
}

static rs_status open_run(rs_session *session, const rs_state *state, rs_error *err)
{
    const rs_run_options *const options = &session->options;
    const rs_start *const start = &session->launch.start;
    const bool column = start->box.n[RS_X] == 1, fresh = !session->resumed;
    const rs_system_options wanted = {
        .radiation = options->step.radiation != RS_RADIATION_OFF,
        .each_stage =
            options->transfer == RS_TRANSFER_AUTO ? column : options->transfer == RS_TRANSFER_STAGE,
        .implicit = !options->find_dt &&
                    rs_step_options_filled(&options->step).radiation != RS_RADIATION_EXPLICIT,
        .may_carry = !options->find_dt && options->step.radiation == RS_RADIATION_UNSET,
        .precision = start->precision,
        .threads = options->threads};
    rs_conservative_state *const own = session->conservative = calloc(1, sizeof *own);
    RS_TRY(rs_comm_agree(own != NULL ? RS_OK : RS_NO_MEMORY(err), err));
    if (own == NULL)
        return RS_FAILED;
    own->leeway = 1;
    RS_TRY(rs_system_create(state, &start->box, &wanted, &own->system, err));
    if (options->noise > 0 && fresh)
        rs_fluid_noise(&own->system->fluid, options->noise, options->seed);
    else if (start->chosen && fresh)
        RS_TRY(rs_fluid_rolls(&own->system->fluid, &start->rolls, options->seed, err));
    RS_TRY(
        rs_integrator_create(&own->integrator, own->system, &options->step, session->header, err));
    RS_TRY(rs_steering_init(&own->integrator.steering, &own->system->fluid, &session->settling,
                            steering_wish(session), session->header, err));
    return (own->integrator.step == 0 || start->moved) && rs_system_outside(own->system, err) > 0
               ? RS_FAILED
               : RS_OK;
}

static void close_run(rs_session *session)
{
    rs_conservative_state *const own = session->conservative;
    if (own == NULL)
        return;
    rs_system_free(own->system);
    free(own);
}

static rs_run_status status_of(const rs_session *session)
{
    const rs_time_integrator *const integrator = &session->conservative->integrator;
    return (rs_run_status){.mesh = &integrator->system->fluid.cells.mesh,
                           .physics = &integrator->system->fluid.physics,
                           .time = integrator->system->fluid.time,
                           .step = integrator->step,
                           .added = integrator->guards.added,
                           .steering = (int)integrator->steering.mode,
                           .steerable = integrator->steering.gain > 0,
                           .steering_heat = integrator->steering.heat};
}

static rs_step_report plan(rs_session *session, double until)
{
    return rs_integrator_plan(&session->conservative->integrator, until);
}

static rs_step limit_of(const rs_session *session, bool implicit)
{
    rs_explicit_limits limits = rs_conservative_limits(session->conservative->system);
    limits.sharp.dt *= session->conservative->leeway;
    return implicit ? limits.implicit : limits.sharp;
}

/* The estimate can be far too short, as where the mixing length damps the fastest cooling, and so
 * cannot condemn a step alone. */
static void check_estimate(rs_conservative_state *own, double dt)
{
    if (own->integrator.step < own->next_check)
        return;
    const rs_step estimate = rs_conservative_limits(own->system).sharp;
    rs_step found = estimate;
    own->leeway = 1;
    if (dt <= estimate.dt)
        return;
    if (rs_neutral_step(own->system, &found))
        own->leeway = found.dt / estimate.dt;
    own->next_check = own->integrator.step + STEPS_BETWEEN_CHECKS;
}

static bool adapts(const rs_session *session)
{
    return isnan(session->options.step.dt) && session->options.step.rule == RS_RULE_SHARP;
}

static rs_status step(rs_session *session, double until, rs_step_report *report, rs_error *err)
{
    rs_conservative_state *const own = session->conservative;
    RS_TRY(rs_integrator_step(&own->integrator, until, report, err));
    if (adapts(session))
        return RS_OK;
    if (!report->implicit)
        check_estimate(own, report->step.dt);
    if (report->step.dt > BEYOND_LIMIT * limit_of(session, report->implicit).dt)
        report->change = fmax(report->change, SUSPECT_CHANGE);
    return RS_OK;
}

static rs_status measure(rs_session *session, double row[RS_MEASURES], rs_error *err)
{
    return rs_system_measure(session->conservative->system, row, err);
}

static bool breaks(rs_session *session, double dt, bool implicit, char *text, size_t size)
{
    const rs_step limit = limit_of(session, implicit);
    (void)snprintf(text, size, "%.3g times the limit of %s set by %s at z = %s", dt / limit.dt,
                   rs_say(limit.dt, RS_TIME).text, rs_limit_name(limit.limit),
                   rs_say(limit.z, RS_DISTANCE).text);
    return dt > limit.dt;
}

static void totals(rs_session *session, double out[RS_TOTALS])
{
    const rs_time_integrator *const integrator = &session->conservative->integrator;
    const rs_system *const system = integrator->system;
    const double *plane = rs_fluid_tally(&system->fluid);
    double height = 0;
    for (int t = 0; t < RS_TOTALS; t++)
        out[t] = 0;
    for (const rs_zlevel *s = system->fluid.cells.levels;
         s < system->fluid.cells.levels + system->fluid.cells.total; s++, plane += RS_TALLIES) {
        height += s->width;
        out[RS_MASS_TOTAL] += s->width * plane[RS_TALLY_MASS];
        out[RS_ENERGY] +=
            s->width * (plane[RS_TALLY_ENERGY] + plane[RS_TALLY_RADIATION] +
                        plane[RS_TALLY_MASS] * rs_physics_potential(&system->fluid.physics, s->z));
        out[RS_KINETIC] += s->width * plane[RS_TALLY_KINETIC];
        out[RS_U_RMS] += s->width * plane[RS_TALLY_SPEED2];
        out[RS_POWER] +=
            s->width * rs_fluid_heating(&system->fluid, s - system->fluid.cells.levels -
                                                            system->fluid.cells.first) +
            s->width * rs_physics_alpha_heating(&system->fluid.physics, plane[RS_TALLY_PRESSURE]);
        for (int t = RS_SUMS; t < RS_TOTALS; t++)
            out[t] = fmax(out[t], plane[RS_TALLY_SUMS + t - RS_SUMS]);
    }
    const double beneath = rs_system_two_faced(system) ? 0 : system->crossing[RS_BOTTOM];
    out[RS_LUMINOSITY] = system->crossing[RS_TOP] - system->crossing[RS_BOTTOM] + beneath;
    out[RS_POWER] =
        (integrator->powered ? integrator->power : out[RS_POWER] + rs_system_stress(system)) +
        beneath;
    out[RS_U_RMS] = sqrt(out[RS_U_RMS] / height);
    out[RS_RHO_MIN] = 1 / out[RS_RHO_MIN];
    out[RS_T_MIN] = 1 / out[RS_T_MIN];
    out[RS_U_MAX] = sqrt(out[RS_U_MAX]);
    const rs_magnetic_totals field = rs_magnetic_tally(&system->fluid);
    session->field = (rs_field_totals){
        .energy = field.energy, .largest = field.largest, .divergence = field.divergence};
    out[RS_ENERGY] += field.energy;
}

static double outside(const rs_session *session, rs_error *err)
{
    const rs_time_integrator *const integrator = &session->conservative->integrator;
    return integrator->step % RS_STEPS_BETWEEN_WATCHES == 0
               ? rs_system_outside(integrator->system, err)
               : NAN;
}

static rs_status describe(const rs_time_integrator *integrator, rs_header *header, rs_error *err)
{
    const rs_system *const system = integrator->system;
    const rs_box *const box = &system->fluid.cells.mesh.box;
    for (ptrdiff_t k = 0; k < system->fluid.cells.total; k++)
        if (system->fluid.cells.levels[k].z != box->origin[RS_Z] + (double)k * box->d[RS_Z])
            rs_header_remove(header, "dz");
    RS_TRY(rs_system_record(system, header, err));
    RS_TRY(rs_alfven_record(system, header, err));
    RS_TRY(rs_integrator_record(integrator, header, err));
    return rs_steering_record(&integrator->steering, header, err);
}

static rs_status show(rs_session *session, rs_header *header, rs_view *view, rs_error *err)
{
    RS_TRY(rs_comm_agree(describe(&session->conservative->integrator, header, err), err));
    return rs_system_view(session->conservative->system, view, err);
}

/* Without room, the run goes on with none. */
static bool make_room(const rs_cells *cells, rs_field_spec spec, void ***kept)
{
    rs_error ignored = {0};
    spec.persistent = true;
    if (*kept == NULL &&
        rs_comm_agree(rs_field_add(cells, spec, kept, &ignored), &ignored) != RS_OK) {
        rs_field_remove(cells, spec.name);
        *kept = NULL;
    }
    return *kept != NULL;
}

static void keep(rs_session *session)
{
    rs_conservative_state *const own = session->conservative;
    const rs_fluid *const fluid = &own->system->fluid;
    const rs_cells *const cells = &fluid->cells;
    const rs_field_spec gas = {.name = "kept", .components = rs_fluid_stored(fluid)};
    const rs_field_spec field = {.name = "kept field", .staggering = RS_ON_FACES, .components = 3};
    if (adapts(session) || (fluid->magnetic && !make_room(cells, field, &own->kept_field)) ||
        !make_room(cells, gas, &own->kept))
        return;
    for (int v = 0; v < gas.components; v++)
        rs_cells_copy(cells, own->kept[v], fluid->u[v]);
    for (int a = 0; fluid->magnetic && a < 3; a++)
        rs_cells_copy(cells, own->kept_field[a], fluid->field.b[a]);
    own->kept_integrator = own->integrator;
    session->backup.time = own->system->fluid.time;
    session->backup.step = own->integrator.step;
}

static bool restore(rs_session *session)
{
    rs_conservative_state *const own = session->conservative;
    if (own->kept == NULL)
        return adapts(session);
    for (int v = 0; v < rs_fluid_stored(&own->system->fluid); v++)
        rs_cells_copy(&own->system->fluid.cells, own->system->fluid.u[v], own->kept[v]);
    for (int a = 0; own->kept_field != NULL && a < 3; a++)
        rs_cells_copy(&own->system->fluid.cells, own->system->fluid.field.b[a], own->kept_field[a]);
    own->kept_integrator.cooling = own->integrator.cooling;
    own->integrator = own->kept_integrator;
    own->system->fluid.time = session->backup.time;
    rs_system_evaluate(own->system, own->system->fluid.u, NULL);
    return true;
}

static rs_place worst(const rs_session *session)
{
    rs_place place;
    (void)snprintf(place.text, sizeof place.text, "z = %s",
                   rs_say(limit_of(session, false).z, RS_DISTANCE).text);
    return place;
}

const rs_run_scheme rs_conservative_run = {
    .open = open_run,
    .close = close_run,
    .status_of = status_of,
    .plan = plan,
    .conserves = true,
    .step = step,
    .measure = measure,
    .breaks = breaks,
    .totals = totals,
    .outside = outside,
    .show = show,
    .keep = keep,
    .restore = restore,
    .worst = worst,
    .remedy = "some gas has become very thin and hot, so give a larger --nz, or a --rho-floor"};

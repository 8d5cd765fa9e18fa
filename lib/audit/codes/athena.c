/* Athena++: a Godunov scheme for the gas, and a transfer equation that keeps its time derivative.
 * The exchange of heat is implicit in each cell, so cooling limits no step. Light itself does,
 * unless its transport is implicit too. */
#include "audit/codes/code.h"
#include "base/constants.h"
#include "foreign/run_folder.h"

#include <math.h>
#include <stdio.h>

typedef enum { EXPLICIT, IMPLICIT, DARK } transport;
typedef enum { VL2, RK1, RK2, RK3, RK4, SSPRK5_4 } athena_integrator;

static const char *const transports[] = {"explicit", "implicit", "none", NULL};
static const char *const steppers[] = {"vl2", "rk1", "rk2", "rk3", "rk4", "ssprk5_4", NULL};

/* The code lowers cfl_number to these, in 1-D and in a box. */
static const struct {
    rs_integrator integrator;
    double cfl_limit[2];
} methods[] = {[VL2] = {RS_VL2, {1, 0.5}},         [RK1] = {RS_EULER, {1, 1}},
               [RK2] = {RS_RK2, {1, 1}},           [RK3] = {RS_RK3, {1, 1}},
               [RK4] = {RS_RK4, {1.3925, 1.3925}}, [SSPRK5_4] = {RS_RK4, {1.508, 1.508}}};

/* Skinner & Ostriker (2013) ask for light that is much faster than v_max max(1, tau_max). Ten
 * times is not enough where radiation carries much of the energy; see radstep-athena(7). */
static const double MUCH_FASTER = 100;

/* The work of an implicit step, and of one more iteration in each of its stages, in explicit steps.
 * Both are measured; see radstep-athena(7). */
static const double STEP_WORK = 0.9, ITERATION_WORK = 0.3;
static const double USUAL_ITERATIONS = 40; /* the median of those runs that converged */

typedef struct {
    rs_omissions omits;
    transport radiation;
    athena_integrator integrator;
    double cfl_number, reduced_factor, cfl_rad, gamma;
    long nlimit;
    double nu_iso, kappa_iso, eta_ohm, unit_diffusivity;
} athena_settings;

#define AT(member) offsetof(athena_settings, member)

/* The defaults are the code's, or else those of its examples. */
static const rs_setting table[] = {
    {"radiation", RS_CHOICE, AT(radiation), .fallback = "explicit", .choices = transports},
    {"integrator", RS_CHOICE, AT(integrator), .fallback = "vl2", .choices = steppers},
    {"cfl_number", RS_REAL, AT(cfl_number), .fallback = "0.3", .sign = RS_POSITIVE},
    {"reduced_factor", RS_REAL, AT(reduced_factor), .fallback = "1", .sign = RS_POSITIVE},
    {"cfl_rad", RS_REAL, AT(cfl_rad), .fallback = "1", .sign = RS_POSITIVE},
    {"nlimit", RS_COUNT, AT(nlimit), .fallback = "100", .sign = RS_POSITIVE},
    {"gamma", RS_REAL, AT(gamma), .sign = RS_POSITIVE},
    {"nu_iso", RS_REAL, AT(nu_iso), .fallback = "0", .sign = RS_NOT_NEGATIVE},
    {"kappa_iso", RS_REAL, AT(kappa_iso), .fallback = "0", .sign = RS_NOT_NEGATIVE},
    {"eta_ohm", RS_REAL, AT(eta_ohm), .fallback = "0", .sign = RS_NOT_NEGATIVE},
    {"unit_diffusivity", RS_REAL, AT(unit_diffusivity), .fallback = "1", .sign = RS_POSITIVE},
};

static const rs_group group = {"", table, RS_LENGTH(table)};

static const athena_settings *settings_of(const rs_audit *audit)
{
    return audit->plan->settings;
}

static double cfl_limit(const athena_settings *s, int dims)
{
    return methods[s->integrator].cfl_limit[dims > 1];
}

static double extra_factor(const athena_settings *s)
{
    return s->radiation == IMPLICIT ? s->cfl_rad : 1;
}

static double light_speed(const athena_settings *s)
{
    return s->radiation == EXPLICIT ? s->reduced_factor * RS_LIGHT : 0;
}

/* The flow along an axis, and the fast magnetosonic wave on it. Only the gas's pressure counts. */
static double signal_speed(const athena_settings *s, const rs_gas_point *point, int axis)
{
    const double sound = s->gamma * point->p / point->rho;
    const double both = sound + rs_point_alfven_squared(point), along = pow(point->alfven[axis], 2);
    return point->speed[axis] + sqrt((both + sqrt(fmax(both * both - 4 * sound * along, 0))) / 2);
}

/* The code's step at cfl_number = 1. It takes each axis on its own. */
static rs_allowance crossing_time(const athena_settings *s, const double d[3],
                                  const rs_gas_point *point)
{
    const char *const waves = rs_point_alfven_squared(point) > s->gamma * point->p / point->rho
                                  ? "its rule for Alfven waves (cfl_number)"
                                  : "its rule for sound (cfl_number)";
    rs_allowance least = {INFINITY, "nothing"};
    for (int axis = RS_X; axis <= RS_Z; axis++) {
        if (d[axis] == 0)
            continue;
        const double diffusing = d[axis] * d[axis] / (2 * rs_dimensions(d) * s->unit_diffusivity);
        const rs_allowance rules[] = {
            {d[axis] / signal_speed(s, point, axis), waves},
            {d[axis] / light_speed(s), "its rule for light (cfl_number, reduced_factor)"},
            {diffusing / s->nu_iso, "its rule for viscosity (nu_iso)"},
            {diffusing / s->kappa_iso, "its rule for conduction (kappa_iso)"},
            {diffusing / s->eta_ohm, "its rule for resistivity (eta_ohm)"}};
        for (size_t i = 0; i < RS_LENGTH(rules); i++)
            least = rs_allowance_least(least, rules[i]);
    }
    return least;
}

static rs_allowance rule(const void *own, const rs_physics *physics, const double d[3],
                         const rs_gas_point *point)
{
    (void)physics;
    const athena_settings *const s = own;
    rs_allowance step = crossing_time(s, d, point);
    step.dt *= fmin(s->cfl_number, cfl_limit(s, rs_dimensions(d))) * extra_factor(s);
    return step;
}

static rs_status complete_plan(const rs_sample *sample, const rs_plan_request *request,
                               rs_plan *plan, rs_error *err)
{
    athena_settings *const s = request->settings;
    if (isnan(s->gamma))
        s->gamma = sample->physics.eos == RS_EOS_IDEAL ? sample->physics.gamma : 5.0 / 3;
    plan->integrator = methods[s->integrator].integrator;
    return s->reduced_factor <= 1 || s->radiation == DARK
               ? RS_OK
               : RS_USAGE(err,
                          "reduced_factor is %g; it multiplies the speed of light, so give 1 "
                          "or less",
                          s->reduced_factor);
}

/* The fastest mode alternates from cell to cell. The slopes of such a mode are zero, so upwinding
 * damps it at 2 v / d along every axis at once, and diffusion adds 4 D / d^2, or twice that for
 * viscosity along the flow, as the code's div u misses the mode. The rates of light's axes add up
 * likewise, with the cosines of the worst ray. No step beyond the code's own cap on cfl_number can
 * be taken. */
static rs_mode fastest_mode(const athena_settings *s, const rs_stability_region *region,
                            const double d[3], const rs_gas_point *point)
{
    const double curvature = rs_cells_power(d, 2);
    const double finest = rs_finest(d);
    double waves = 0;
    for (int axis = RS_X; axis <= RS_Z; axis++)
        waves += d[axis] > 0 ? 2 * signal_speed(s, point, axis) / d[axis] : 0;
    const double diffusion = 4 * s->unit_diffusivity *
                             fmax(s->nu_iso * (curvature + 1 / (finest * finest)),
                                  fmax((s->gamma - 1) * s->kappa_iso, s->eta_ohm) * curvature);
    const double light = 2 * light_speed(s) * sqrt(curvature);
    const double capped = 1 / (cfl_limit(s, rs_dimensions(d)) * fmax(extra_factor(s), 1) *
                               crossing_time(s, d, point).dt);
    return (rs_mode){.rate =
                         fmax(rs_region_rate(region, fmax(waves + diffusion, light), 0), capped),
                     .cause = light > waves + diffusion ? RS_LIMIT_LIGHT
                              : diffusion > waves       ? RS_LIMIT_VISCOSITY
                                                        : RS_LIMIT_SOUND};
}

static rs_mode row_mode(const rs_audit *audit, const athena_settings *s,
                        const rs_stability_region *region, size_t row)
{
    rs_mode fastest = {0};
    for (size_t which = 0; which < audit->sample->per_level; which++) {
        double d[3];
        const rs_gas_point point = rs_audit_point(audit, row, which, d);
        const rs_mode mode = fastest_mode(s, region, d, &point);
        fastest = mode.rate > fastest.rate ? mode : fastest;
    }
    return fastest;
}

static rs_status find_limit(rs_audit *audit, const rs_discretisation *scheme, rs_error *err)
{
    (void)err;
    audit->sharp = (rs_step){.dt = INFINITY};
    for (size_t r = 0; r < audit->count; r++) {
        audit->strata[r].modes[RS_ACOUSTIC] =
            row_mode(audit, settings_of(audit), &scheme->region, r);
        audit->sharp = rs_step_least(audit->sharp, rs_stratum_step(&audit->strata[r]));
    }
    audit->uncooled = audit->sharp;
    audit->mixed_frame = true;
    return RS_OK;
}

/* Lowers or raises cfl_number to RS_SAFETY of the limit with these settings. */
static void fit_cfl(const rs_audit *audit, athena_settings *s)
{
    rs_stability_region region;
    double rate = 0;
    rs_region_init(&region, audit->plan->integrator);
    for (size_t r = 0; r < audit->count; r++)
        rate = fmax(rate, row_mode(audit, s, &region, r).rate);
    s->cfl_number = 0.25; /* below every cap */
    s->cfl_number =
        rs_round_down(fmin(s->cfl_number * RS_SAFETY / (rate * rs_code_step_with(audit, s).dt),
                           cfl_limit(s, audit->plan->dims)));
}

/* How far light may be slowed. */
typedef struct {
    double speed, depth; /* v_max and tau_max */
    double factor;       /* the least reduced_factor; 1 if light may not be slowed */
} light_reduction;

/* Radiation adds 4/9 of its energy density to the stiffness of gas that is opaque across a cell.
 * A periodic box has no surface, so its whole depth counts. */
static light_reduction find_reduction(const rs_audit *audit)
{
    const athena_settings *const s = settings_of(audit);
    light_reduction found = {0};
    for (size_t i = 0; i < audit->count * audit->sample->per_level; i++) {
        const size_t row = i / audit->sample->per_level;
        double d[3];
        const rs_gas_point p = rs_audit_point(audit, row, i % audit->sample->per_level, d);
        const double trapped = RS_RADIATION_CONSTANT * pow(p.t, 4) * -expm1(-d[RS_Z] / p.ell);
        const double waves =
            sqrt((s->gamma * p.p + 4 * trapped / 9) / p.rho + rs_point_alfven_squared(&p));
        found.speed = fmax(found.speed, waves + hypot(hypot(p.speed[0], p.speed[1]), p.speed[2]));
        found.depth = fmax(found.depth, audit->rows[row].level->tau);
    }
    const double least = MUCH_FASTER * found.speed * fmax(found.depth, 1) / RS_LIGHT;
    const double digit = pow(10, floor(log10(least)) - 1);
    found.factor = fmin(ceil(least / digit) * digit, 1);
    return found;
}

/* The audited settings with the other transport, or another speed of light. */
static athena_settings with_light(const rs_audit *audit, transport radiation, double factor)
{
    athena_settings s = *settings_of(audit);
    s.radiation = radiation;
    s.reduced_factor = factor;
    const double own = s.cfl_number;
    fit_cfl(audit, &s);
    s.cfl_number = fmin(s.cfl_number, own);
    return s;
}

/* The two ways to run, each with as slow a light as leaves the answer alone. */
typedef struct {
    light_reduction light;
    athena_settings explicit, implicit;
    double dt_explicit, dt_implicit;
    double least_gain, most_gain; /* of implicit over explicit, in processor time */
    double even;                  /* the iterations at which they cost the same */
} comparison;

static comparison compare(const rs_audit *audit)
{
    comparison c = {.light = find_reduction(audit)};
    c.explicit = with_light(audit, EXPLICIT, c.light.factor);
    c.implicit = with_light(audit, IMPLICIT, 1);
    c.dt_explicit = rs_code_step_with(audit, &c.explicit).dt;
    c.dt_implicit = rs_code_step_with(audit, &c.implicit).dt;
    const double steps = c.dt_implicit / c.dt_explicit;
    c.least_gain = steps / (STEP_WORK + ITERATION_WORK * (double)(c.implicit.nlimit + 1));
    c.most_gain = steps / (STEP_WORK + ITERATION_WORK);
    c.even = (steps - STEP_WORK) / ITERATION_WORK;
    return c;
}

#define ROUGHLY(value) rs_say_roughly(value, 2).text
#define TIME(value) rs_say(value, RS_TIME).text

/* The lines name their blocks in comments, since the code misreads an indented <block>. */
#define CFL_LINE "cfl_number = %.3g  # in <time>"

static void write_changes(const athena_settings *now, const athena_settings *s, rs_page *page)
{
    enum { MARGIN = RS_REPORT_LABELS + 2 };
    if (s->radiation != now->radiation)
        rs_page_write(page, "", MARGIN, "# configure with %s",
                      s->radiation == IMPLICIT ? "-implicit_radiation in place of -nr_radiation"
                                               : "-nr_radiation in place of -implicit_radiation");
    if (s->reduced_factor != now->reduced_factor)
        rs_page_write(page, "", MARGIN, "reduced_factor = %.2g  # in <radiation>",
                      s->reduced_factor);
    if (s->cfl_number != now->cfl_number)
        rs_page_write(page, "", MARGIN, CFL_LINE, s->cfl_number);
}

static void remark_on_light(const athena_settings *s, const comparison *c, bool trusted,
                            rs_page *page)
{
    const light_reduction *const light = &c->light;
    const bool wrong = s->reduced_factor < light->factor;
    char allowed[96] = "Light may not be slowed";
    if (light->factor < 1)
        (void)snprintf(allowed, sizeof allowed, "Light may be slowed to reduced_factor = %.2g",
                       light->factor);
    rs_page_write(page, "Light", RS_REPORT_LABELS,
                  "%s: it should stay much faster than v max(1, tau) (Skinner & Ostriker 2013), "
                  "with v = %s and tau = %s in this box. That takes \"much\" as %g times; at 10 "
                  "times, flows were measured to be up to a quarter off.",
                  allowed, rs_say(light->speed, RS_SPEED).text, ROUGHLY(light->depth), MUCH_FASTER);
    if (wrong)
        rs_page_write(page, "Warning", RS_REPORT_LABELS,
                      "Light is too slow: reduced_factor = %g is %s times below that, so whatever "
                      "changes in time may come out wrong.",
                      s->reduced_factor, rs_say_factor(light->factor / s->reduced_factor).text);
    if (!trusted ||
        !(wrong || (s->radiation == EXPLICIT && s->reduced_factor > 1.2 * light->factor)))
        return;
    rs_page_write(page, "", RS_REPORT_LABELS, "For a step of %s, put this last in its block:",
                  TIME(s->radiation == EXPLICIT ? c->dt_explicit : c->dt_implicit));
    write_changes(s, s->radiation == EXPLICIT ? &c->explicit : &c->implicit, page);
}

static void remark_on_cost(const athena_settings *s, const comparison *c, rs_page *page)
{
    if (c->most_gain < 1)
        rs_page_write(page, "Cost", RS_REPORT_LABELS,
                      "Explicit radiation is cheaper, at least %s times.",
                      rs_say_factor(1 / c->most_gain).text);
    else if (c->least_gain > 1)
        rs_page_write(page, "Cost", RS_REPORT_LABELS,
                      "Implicit radiation is cheaper, %s times or more with nlimit = %ld. A niter "
                      "beyond nlimit in its log means that it has not converged; it stays cheaper "
                      "up to niter = %s.",
                      rs_say_factor(c->least_gain).text, c->implicit.nlimit, ROUGHLY(c->even));
    else
        rs_page_write(page, "Cost", RS_REPORT_LABELS,
                      "%s radiation is probably cheaper: they cost the same at niter = %s in the "
                      "implicit run's log, and about %g is usual.",
                      c->even < USUAL_ITERATIONS ? "Explicit" : "Implicit", ROUGHLY(c->even),
                      USUAL_ITERATIONS);
    rs_page_write(page, "", RS_REPORT_LABELS,
                  "An explicit step is %s with reduced_factor = %.2g. An implicit one is %s, and "
                  "costs %g + %g niter times as much, as measured on Athena++.",
                  TIME(c->dt_explicit), c->light.factor, TIME(c->dt_implicit), STEP_WORK,
                  ITERATION_WORK);
    if ((s->radiation == IMPLICIT) == (c->least_gain > 1 || c->even >= USUAL_ITERATIONS))
        return;
    rs_page_write(page, "", RS_REPORT_LABELS, "To change over:");
    write_changes(s, s->radiation == EXPLICIT ? &c->implicit : &c->explicit, page);
}

static void remark(const rs_audit *audit, rs_page *page)
{
    const athena_settings *const s = settings_of(audit);
    const bool trusted = rs_code_verdict(audit) != RS_STEP_UNKNOWN;
    if (s->cfl_number > cfl_limit(s, audit->plan->dims))
        rs_page_write(page, "Note", RS_REPORT_LABELS, "The code lowers cfl_number = %g to %g.",
                      s->cfl_number, cfl_limit(s, audit->plan->dims));
    if (s->radiation == DARK)
        return;
    const comparison c = compare(audit);
    remark_on_light(s, &c, trusted, page);
    if (trusted)
        remark_on_cost(s, &c, page);
}

static rs_status advise(const rs_audit *audit, rs_advice_list *list, rs_error *err)
{
    (void)err;
    athena_settings s = *settings_of(audit);
    fit_cfl(audit, &s);
    rs_advice *const advice = &list->list[list->count++];
    *advice = (rs_advice){.name = "A Courant number just within the limit",
                          .effect = "Strong shocks may need less.",
                          .step = rs_code_step_with(audit, &s)};
    (void)snprintf(advice->lines[0], sizeof advice->lines[0], CFL_LINE, s.cfl_number);
    return RS_OK;
}

const rs_code rs_athena_code = {.name = "athena",
                                .title = "Athena++",
                                .captures = true,
                                .holds_shear = true,
                                .complete_plan = complete_plan,
                                .choose_rays = rs_no_rays,
                                .find_limit = find_limit,
                                .key = RS_ATHENA_SETTINGS,
                                .pasting = "Put the line last in its block of the input file",
                                .group = &group,
                                .size = sizeof(athena_settings),
                                .rule = rule,
                                .advise = advise,
                                .remark = remark};

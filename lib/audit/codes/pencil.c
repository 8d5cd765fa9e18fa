/* The Pencil Code with radiation_ray. Its differences and its rays are those of our centred scheme,
 * so the sharp rule holds once it has that code's ray set, weights and further diffusion. */
#include "audit/codes/code.h"
#include "audit/codes/pencil_sides.h"
#include "base/constants.h"
#include "base/text.h"
#include "centred/stability/sharp.h"
#include "foreign/run_folder.h"
#include "state/magnetic.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double HYDROGEN_MASS = 1.67353e-24; /* g */

enum { CORRECTED, CONSTANT, HARMONICS };
static const char *const weightings[] = {"corrected", "constant", "spherical-harmonics", NULL};
enum { ENTROPY, TEMPERATURE_IDEALGAS, TEMPERATURE_IONIZATION };
static const char *const energies[] = {"entropy", "temperature_idealgas", "temperature_ionization",
                                       NULL};
static const char *const entries[] = {"p", "S", "0", NULL}; /* as rs_pencil_side */

/* In its own units, but for the first four. rho_nu is its nu under ivisc = 'rho-nu-const'. */
typedef struct {
    rs_omissions omits;
    double unit_length, unit_velocity, unit_density, unit_temperature;
    double dt, dtmin, dtmax, cdt, cdtv, cdtv3, cdtrad, cdtrad_thin, cdtrad_thick;
    long itorder, radx, rady, radz, rad2max;
    bool lcdtrad_old, lcooling, lmaximal_cdt, lmaximal_cdtv, lisotropic_advection;
    rs_pencil_side sides[2]; /* bc_rad in x and y */
    bool oblique_wrap;       /* a version in which 'p' holds for oblique rays too */
    int angle_weight;
    double dx, dy, scalefactor_cooling, scalefactor_srad;
    double rho_nu, nu_hyper3, chi, hcond0, chi_shock, chi_hyper3;
    double diffrho, diffrho_shock, diffrho_hyper3, eta, eta_shock, eta_hyper3;
    int energy;
    bool leos_ionization;
    double gamma; /* on chi in the code's rule, where the gas is not ideal; otherwise 0 */
    double sshear, x0_shear; /* the first is NAN for the model's own shear, about its middle */
    double va2max_jxb, va2power_jxb, va2max_boris;
} pencil_settings;

/* clang-format off */
#define SETTING(name, type, usual, rule) {#name, type, offsetof(pencil_settings, name), .fallback = (usual), .sign = (rule)}
#define FACTOR(name, usual) SETTING(name, RS_REAL, usual, RS_POSITIVE)
#define AMOUNT(name, usual) SETTING(name, RS_REAL, usual, RS_NOT_NEGATIVE)
#define COUNT(name, usual) SETTING(name, RS_COUNT, usual, RS_NOT_NEGATIVE)
#define FLAG(name, usual) SETTING(name, RS_FLAG, usual, RS_ANY)

static const rs_setting table[] = {
    FACTOR(unit_length, "1"), FACTOR(unit_velocity, "1"), FACTOR(unit_density, "1"),
    FACTOR(unit_temperature, "1"), AMOUNT(dt, "0"), AMOUNT(dtmax, "1e37"), AMOUNT(gamma, "0"),
    SETTING(dtmin, RS_REAL, "1e-6", RS_ANY),
    FACTOR(cdt, "0.9"), FACTOR(cdtv, "0.25"), FACTOR(cdtv3, "0.01"), FACTOR(cdtrad, "0.1"),
    AMOUNT(cdtrad_thin, "1"), AMOUNT(cdtrad_thick, "0.25"), COUNT(itorder, "3"), COUNT(radx, NULL),
    COUNT(rady, NULL), COUNT(radz, "1"), COUNT(rad2max, NULL), FLAG(lcdtrad_old, "true"),
    FLAG(lcooling, "true"), FLAG(lmaximal_cdt, "false"), FLAG(lmaximal_cdtv, "false"),
    FLAG(lisotropic_advection, "false"), FLAG(oblique_wrap, "false"), AMOUNT(dx, "0"), AMOUNT(dy, "0"),
    AMOUNT(scalefactor_cooling, "1"), AMOUNT(scalefactor_srad, "1"), AMOUNT(rho_nu, "0"),
    AMOUNT(nu_hyper3, "0"), AMOUNT(chi, "0"), AMOUNT(hcond0, "0"), AMOUNT(chi_shock, "0"),
    AMOUNT(chi_hyper3, "0"), AMOUNT(diffrho, "0"), AMOUNT(diffrho_shock, "0"),
    AMOUNT(diffrho_hyper3, "0"), AMOUNT(eta, "0"), AMOUNT(eta_shock, "0"), AMOUNT(eta_hyper3, "0"),
    AMOUNT(va2max_jxb, "0"), FACTOR(va2power_jxb, "5"), AMOUNT(va2max_boris, "0"),
    FLAG(leos_ionization, "false"),
    SETTING(sshear, RS_REAL, NULL, RS_ANY), SETTING(x0_shear, RS_REAL, "0", RS_ANY),
    {"energy", RS_CHOICE, offsetof(pencil_settings, energy), .fallback = "entropy", .choices = energies},
    {"angle_weight", RS_CHOICE, offsetof(pencil_settings, angle_weight), .fallback = "corrected", .choices = weightings},
    {"bc_radx", RS_CHOICE, offsetof(pencil_settings, sides[RS_X]), .fallback = "p", .choices = entries},
    {"bc_rady", RS_CHOICE, offsetof(pencil_settings, sides[RS_Y]), .fallback = "p", .choices = entries}};
/* clang-format on */

static const rs_group group = {"", table, RS_LENGTH(table)};

static bool cools(const pencil_settings *s)
{
    return s->lcooling && s->scalefactor_cooling * s->scalefactor_srad > 0;
}

/* Other steppers have an order of 4, and a run with one of them has that among its omissions. */
static const char *find_fault(const pencil_settings *s)
{
    if (s->itorder == 4 && !s->omits.incomplete)
        return "the code stops at itorder=4, which its module timestep lacks; choose 3 or 5";
    if (s->lcooling && s->dt == 0 && !s->lcdtrad_old && s->cdtrad_thin + s->cdtrad_thick == 0)
        return "with cdtrad_thin and cdtrad_thick both 0, the code's step is 0";
    return NULL;
}

/* A planned run has rays along each axis of its grid, and those that --rays adds. */
static rs_status complete_plan(const rs_sample *sample, const rs_plan_request *request,
                               rs_plan *plan, rs_error *err)
{
    static const rs_integrator integrators[] = {RS_EULER, RS_RK2, RS_RK3, RS_RK4,
                                                RS_RK4_FIVE_STAGES};
    pencil_settings *const s = request->settings;
    const bool anew = request->rays_given || (request->whole && plan->dims > sample->dims);
    const long rays = plan->physics.rays;
    if (anew && !rs_physics_lattice_rays(&plan->physics))
        return RS_USAGE(err, "the Pencil Code has no set of %ld rays; choose 2, 4, 6, 14 or 22",
                        rays);
    s->radx = anew || s->radx == RS_UNSET ? plan->dims > 1 && rays != 2 : s->radx;
    s->rady = anew || s->rady == RS_UNSET ? plan->dims > 2 && rays != 2 && rays != 4 : s->rady;
    s->rad2max = anew || s->rad2max == RS_UNSET ? 1 + (rays > 6) + (rays > 14) : s->rad2max;
    if (s->itorder < 1 || s->itorder > 5)
        return RS_USAGE(err, "itorder is %ld; give 1, 2, 3 or 5", s->itorder);
    if (s->radx > 1 || s->rady > 1 || s->radz > 1 || s->radx + s->rady + s->radz == 0 ||
        s->rad2max == 0)
        return RS_USAGE(err, "radx, rady and radz must be 0 or 1, and with rad2max give some ray");
    plan->integrator = integrators[s->itorder - 1];
    s->omits.fault = s->omits.fault != NULL ? s->omits.fault : find_fault(s);
    plan->cooling = cools(s) ? RS_COOLING_EXPLICIT : RS_COOLING_OFF;
    return RS_OK;
}

static bool has_periodic_sides(const pencil_settings *s)
{
    return s->sides[RS_X] == RS_SIDE_AXES_WRAP && s->sides[RS_Y] == RS_SIDE_AXES_WRAP;
}

/* One of each pair of opposite rays. Between periodic sides there is no horizontal diagonal. */
static int list_rays(const pencil_settings *s, rs_ray_pair pairs[RS_PAIRS_MAX])
{
    int count = 0;
    for (int index = 26; index > 13; index--) {
        const int x = index % 3 - 1, y = index / 3 % 3 - 1, z = index / 9 - 1;
        if (abs(x) <= s->radx && abs(y) <= s->rady && z <= s->radz &&
            x * x + y * y + z <= s->rad2max && (z != 0 || x * y == 0 || !has_periodic_sides(s)))
            pairs[count++] = (rs_ray_pair){.step = {x, y, z}};
    }
    return count;
}

/* Those that integrate spherical harmonics on cells with dx = dy; c is dx^2 / (dx^2 + dz^2). */
static double harmonic_weight(const int step[3], double c)
{
    const double weights[2][3] = {
        {0, (4 - 1 / c) / 42, 2 * (4 - 1 / c) / 105},
        {(21 - 54 * c + 34 * c * c) / 210, (5 - 6 * c) / (420 * c), pow(2 - c, 3) / (840 * c)}};
    return weights[step[RS_Z]][abs(step[RS_X]) + abs(step[RS_Y])] / pow(1 - c, 2 * step[RS_Z]);
}

static rs_status choose_rays(const void *own, const double d[3], rs_directions *set, rs_error *err)
{
    (void)err;
    const pencil_settings *const s = own;
    const double idle[3] = {s->dx * s->unit_length, s->dy * s->unit_length, 0};
    double cell[3];
    for (int axis = RS_X; axis <= RS_Z; axis++)
        cell[axis] = d[axis] > 0 ? d[axis] : idle[axis] > 0 ? idle[axis] : d[RS_Z];
    const double share =
        s->angle_weight == CORRECTED ? (double)(s->radx + s->rady + s->radz) / 3 : 1;
    set->count = list_rays(s, set->pairs);
    for (rs_ray_pair *pair = set->pairs; pair < set->pairs + set->count; pair++) {
        for (int axis = RS_X; axis <= RS_Z; axis++)
            pair->length = hypot(pair->length, pair->step[axis] * cell[axis]);
        pair->weight = (cools(s) ? s->scalefactor_cooling * s->scalefactor_srad : 1) *
                       (s->angle_weight == HARMONICS
                            ? harmonic_weight(pair->step, 1 / (1 + pow(cell[RS_Z] / cell[RS_X], 2)))
                            : 2 * RS_PI * share / set->count);
        for (int axis = RS_X; axis <= RS_Z; axis++) {
            pair->n[axis] = pair->step[axis] * cell[axis] / pair->length;
            pair->step[axis] = d[axis] > 0 ? pair->step[axis] : 0;
        }
    }
    return RS_OK;
}

/* The diffusivities of each kind of variable in cgs, of second and of sixth order. */
enum { VELOCITY, HEAT, DENSITY, FIELD, KINDS };
typedef struct {
    double second[KINDS], sixth[KINDS];
} diffusion;

/* The code's cp and cv over the true ones. Those of eos_ionization are times the mean molecular
 * weight, and not over it. */
static double heat_capacity_factor(const pencil_settings *s, const rs_gas_point *p)
{
    const double mu = RS_GAS_CONSTANT * p->rho * p->t / p->p;
    return s->leos_ionization ? pow(mu * RS_ATOMIC_MASS / HYDROGEN_MASS, 2) : 1;
}

/* The factors on chi, on chi_shock and on hcond0 / (rho cp). */
typedef struct {
    double constant, shock, conductivity;
} heat_factors;

/* `cp` is in code units: the module entropy adds chi_shock del2 ln T to ds/dt without it. */
static heat_factors true_factors(const pencil_settings *s, const rs_gas_point *p, double cp)
{
    const double gamma = p->gamma;
    return (heat_factors){.constant = s->energy != ENTROPY && s->gamma > 0
                                          ? s->gamma
                                          : gamma * heat_capacity_factor(s, p),
                          .shock = s->energy == ENTROPY ? gamma / cp : gamma,
                          .conductivity = gamma};
}

static heat_factors ruled_factors(const pencil_settings *s, const rs_gas_point *p)
{
    const double gamma = p->gamma;
    if (s->gamma == 0)
        return (heat_factors){.constant = gamma, .shock = gamma, .conductivity = gamma};
    return (heat_factors){.constant = s->gamma,
                          .shock = s->energy == TEMPERATURE_IONIZATION ? gamma : 1,
                          .conductivity = 5.0 / 3 / heat_capacity_factor(s, p)};
}

/* Less the viscosity that our own physics has. They are the true ones, or as the code's rule has
 * them. */
static diffusion diffusion_at(const pencil_settings *s, const rs_physics *physics,
                              const rs_gas_point *p, bool ruled)
{
    const double unit = s->unit_length * s->unit_velocity, unit6 = unit * pow(s->unit_length, 4);
    const double shock = physics->shock > 0 ? p->nu_shock / physics->shock : 0;
    const double cp = 16 * RS_SIGMA * p->t * p->t * p->t / (p->rho * p->c_gamma) *
                      s->unit_temperature / (s->unit_velocity * s->unit_velocity);
    const double per_density = unit * s->unit_density / p->rho;
    const heat_factors on = ruled ? ruled_factors(s, p) : true_factors(s, p, cp);
    return (diffusion){{s->rho_nu * per_density,
                        on.constant * s->chi * unit + on.shock * s->chi_shock * shock +
                            on.conductivity * s->hcond0 * per_density / cp,
                        s->diffrho * unit + s->diffrho_shock * shock,
                        s->eta * unit + s->eta_shock * shock},
                       {s->nu_hyper3 * unit6, s->chi_hyper3 * unit6, s->diffrho_hyper3 * unit6,
                        s->eta_hyper3 * unit6}};
}

static double shear_flow(const void *own, double x)
{
    const pencil_settings *const s = own;
    return fabs(s->sshear * (x / s->unit_length - s->x0_shear)) * s->unit_velocity;
}

/* The factor by which the code's two limiters lower the Alfven speed. */
static double alfven_factor(const pencil_settings *s, const rs_gas_point *point)
{
    const double v2 = rs_point_alfven_squared(point) / (s->unit_velocity * s->unit_velocity);
    const double power = s->va2power_jxb;
    return (s->va2max_jxb > 0 ? pow(1 + pow(v2 / s->va2max_jxb, power), -0.5 / power) : 1) *
           (s->va2max_boris > 0 ? pow(1 + pow(v2 / s->va2max_boris, 2), -0.25) : 1);
}

/* Sixth-order diffusion counts as the second-order one that damps a checkerboard as fast. */
static double add_point(const rs_audit *audit, rs_stratum *stratum, const rs_discretisation *scheme,
                        const rs_gas_point *point, double fastest)
{
    const pencil_settings *const s = audit->plan->settings;
    const double shortest = RS_SECOND_MAX * rs_cells_power(scheme->d, 2);
    diffusion all = diffusion_at(s, scheme->physics, point, false);
    for (int kind = 0; kind < KINDS; kind++)
        all.second[kind] += all.sixth[kind] * 64 * rs_cells_power(scheme->d, 6) / shortest;
    rs_gas_point full = *point;
    full.nu = all.second[VELOCITY];
    full.chi = all.second[HEAT];
    for (int axis = RS_X; axis <= RS_Z; axis++)
        full.alfven[axis] *= alfven_factor(s, point);
    const double alone = fmax(all.second[DENSITY], all.second[FIELD]) * shortest;
    if (rs_region_rate(&scheme->region, alone, 0) > stratum->bound.rate)
        stratum->bound = (rs_mode){.rate = rs_region_rate(&scheme->region, alone, 0),
                                   .cause = RS_LIMIT_VISCOSITY};
    (void)rs_stratum_add(stratum, scheme, &full, 0); /* the advice needs the slower waves too */
    return fastest;
}

/* Even with bc_rad = 'p', an oblique ray starts afresh at a side. */
static rs_status find_limit(rs_audit *audit, const rs_discretisation *scheme, rs_error *err)
{
    const pencil_settings *const s = audit->plan->settings;
    if (cools(s) &&
        !(s->oblique_wrap && has_periodic_sides(s) && rs_discretisation_oblique(scheme)))
        RS_TRY(rs_pencil_bind_sides(audit, scheme, s->sides, err));
    audit->sharp = rs_confine(audit->strata, audit->count, scheme);
    return RS_OK;
}

/* The code's dxyz_2 and dxyz_6. */
static double per_cell(const pencil_settings *s, const double d[3], int power)
{
    double largest = 0;
    for (int axis = RS_X; axis <= RS_Z; axis++)
        largest = d[axis] > 0 ? fmax(largest, pow(d[axis], -power)) : largest;
    return s->lmaximal_cdtv ? largest : rs_cells_power(d, power);
}

static rs_allowance radiative_rule(const pencil_settings *s, const double d[3],
                                   const rs_gas_point *p)
{
    const double thin = heat_capacity_factor(s, p) * p->ell / p->c_gamma;
    const double opaque = 1 / (p->ell * p->ell * per_cell(s, d, 2));
    if (s->lcdtrad_old)
        return (rs_allowance){4 * s->cdtrad * thin / p->gamma * fmax(opaque, 1),
                              "its old radiative rule (lcdtrad_old=T, cdtrad)"};
    return (rs_allowance){thin * (s->cdtrad_thin + 3 * s->cdtrad_thick * opaque / rs_dimensions(d)),
                          "its newer radiative rule (cdtrad_thin, cdtrad_thick)"};
}

static rs_allowance gas_rule(const pencil_settings *s, const rs_physics *physics, const double d[3],
                             const rs_gas_point *p)
{
    const double curvature = per_cell(s, d, 2), *const u = p->speed;
    const bool isotropic = s->lisotropic_advection && rs_dimensions(d) < 3;
    double flow = 0, field = 0, second = 0, sixth = 0;
    for (int axis = RS_X; axis <= RS_Z; axis++) {
        const double inverse = d[axis] > 0 ? 1 / d[axis] : 0;
        flow = s->lmaximal_cdt ? fmax(flow, u[axis] * inverse) : flow + u[axis] * inverse;
        field += p->alfven[axis] * p->alfven[axis] * (isotropic ? curvature : inverse * inverse);
    }
    flow = isotropic ? sqrt((u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) * curvature) : flow;
    field *= pow(alfven_factor(s, p), 2);
    diffusion all = diffusion_at(s, physics, p, true);
    all.second[VELOCITY] += physics->nu + p->nu_shock;
    if (s->energy == TEMPERATURE_IONIZATION) { /* which puts chi_hyper3 under cdtv */
        all.second[HEAT] += all.sixth[HEAT] * per_cell(s, d, 6) / curvature;
        all.sixth[HEAT] = 0;
    }
    for (int kind = 0; kind < KINDS; kind++) {
        second = fmax(second, all.second[kind]);
        sixth = fmax(sixth, all.sixth[kind]);
    }
    const double sound = p->c_s * p->c_s * curvature, waves = (flow + sqrt(sound + field)) / s->cdt;
    const double spread = second * curvature / s->cdtv + sixth * per_cell(s, d, 6) / s->cdtv3;
    return (rs_allowance){1 / hypot(waves, spread), spread > waves ? "its rule for diffusion (cdtv)"
                                                    : field > sound
                                                        ? "its rule for Alfven waves (cdt)"
                                                        : "its rule for sound (cdt)"};
}

static rs_allowance rule(const void *own, const rs_physics *physics, const double d[3],
                         const rs_gas_point *point)
{
    const pencil_settings *const s = own;
    const double second = s->unit_length / s->unit_velocity;
    if (s->dt > 0)
        return (rs_allowance){s->dt * second, "the fixed dt"};
    const rs_allowance longest = {s->dtmax > 0 ? s->dtmax * second : INFINITY, "dtmax"};
    const rs_allowance gas = rs_allowance_least(gas_rule(s, physics, d, point), longest);
    return s->lcooling ? rs_allowance_least(gas, radiative_rule(s, d, point)) : gas;
}

static double cooling_limit(const rs_audit *audit)
{
    double rate = 0;
    for (const rs_stratum *s = audit->strata; s < audit->strata + audit->count; s++) {
        const bool thermal = s->bound.cause == RS_LIMIT_THIN || s->bound.cause == RS_LIMIT_THICK;
        rate = fmax(rate, fmax(s->modes[RS_THERMAL].rate, thermal ? s->bound.rate : 0));
    }
    return 1 / rate;
}

/* The newer rule has the form of the true limit, (1 + (ell_thick / ell)^2) ell / c_gamma. With the
 * rays' own ratio of its two terms, it follows that limit as the run evolves. */
static rs_status fit_radiation(const rs_audit *audit, pencil_settings *s, rs_error *err)
{
    double d[3], thin = 0, ell_thick = 0;
    rs_directions rays;
    (void)rs_audit_point(audit, audit->deep, 0, d);
    RS_TRY(choose_rays(s, d, &rays, err));
    rs_rays_extremes(&rays, &thin, &ell_thick);
    s->lcdtrad_old = false;
    s->cdtrad_thin = 1;
    s->cdtrad_thick = ell_thick * ell_thick * per_cell(s, d, 2) * rs_dimensions(d) / 3;
    pencil_settings alone = *s;
    alone.cdt = alone.cdtv = alone.cdtv3 = alone.dtmax = INFINITY;
    const double factor = RS_SAFETY * cooling_limit(audit) / rs_code_step_with(audit, &alone).dt;
    s->cdtrad_thin = rs_round_down(factor);
    s->cdtrad_thick = rs_round_down(factor * s->cdtrad_thick);
    return RS_OK;
}

/* Lowers the factors of the rule for the gas, if that is what it takes to be safe. */
static void restrain_gas(const rs_audit *audit, pencil_settings *s)
{
    pencil_settings alone = *s;
    alone.lcooling = false;
    const double factor = RS_SAFETY * audit->sharp.dt / rs_code_step_with(audit, &alone).dt;
    if (rs_code_step_with(audit, s).dt <= (1 + RS_SAFETY) / 2 * audit->sharp.dt)
        return;
    s->cdt = rs_round_down(factor * s->cdt);
    s->cdtv = rs_round_down(factor * s->cdtv);
    s->cdtv3 = rs_round_down(factor * s->cdtv3);
}

static void offer(const rs_audit *audit, const pencil_settings *s, rs_advice advice,
                  rs_advice_list *list)
{
    const pencil_settings *const was = audit->plan->settings;
    const bool sixth = s->nu_hyper3 + s->chi_hyper3 + s->diffrho_hyper3 + s->eta_hyper3 > 0;
    char changes[128] = "";
    advice.step = rs_code_step_with(audit, s);
    const double dt = advice.step.dt * s->unit_velocity / s->unit_length;
    if (was->dt > 0)
        rs_text_append(changes, sizeof changes, ", ", "dt=0.");
    if (s->cdt != was->cdt || s->cdtv != was->cdtv)
        rs_text_append(changes, sizeof changes, ", ", "cdt=%.3g, cdtv=%.3g", s->cdt, s->cdtv);
    if (s->cdtv3 != was->cdtv3 && (sixth || s->omits.incomplete))
        rs_text_append(changes, sizeof changes, ", ", "cdtv3=%.3g", s->cdtv3);
    if (dt < 2 * s->dtmin && audit->plan->dz_source != RS_DZ_DEFAULT)
        rs_text_append(changes, sizeof changes, ", ", "dtmin=%.0e", dt / 100);
    if (s->lcooling)
        (void)snprintf(advice.lines[0], sizeof advice.lines[0],
                       "lcdtrad_old=F, cdtrad_thin=%.3g, cdtrad_thick=%.3g  ! radiation_run_pars",
                       s->cdtrad_thin, s->cdtrad_thick);
    else if (was->lcooling)
        (void)snprintf(advice.lines[0], sizeof advice.lines[0], "lcooling=F  ! radiation_run_pars");
    if (*changes != '\0')
        (void)snprintf(advice.lines[1], sizeof advice.lines[1], "%s  ! run_pars", changes);
    list->list[list->count++] = advice;
}

/* The advice is never a fixed step, so the code goes on guarding what the audit leaves out. The
 * higher factors are RS_SAFETY of the limits of undamped waves and of viscosity. */
static rs_status advise(const rs_audit *audit, rs_advice_list *list, rs_error *err)
{
    pencil_settings s = *(const pencil_settings *)audit->plan->settings;
    s.dt = 0;
    s.lcooling = cools(&s);
    if (s.lcooling)
        RS_TRY(fit_radiation(audit, &s, err));
    pencil_settings faster = s;
    restrain_gas(audit, &s);
    offer(
        audit, &s,
        (rs_advice){.name = "Rules that follow the true limit",
                    .effect = "The physics is unchanged, and the step adapts as the run evolves."},
        list);
    if (s.omits.incomplete || s.itorder < 3)
        return RS_OK;
    const double wave =
        rs_state_is_magnetic(audit->sample->state) ? sqrt(RS_SECOND_MAX) : RS_FIRST_MAX;
    rs_stability_region region;
    rs_region_init(&region, audit->plan->integrator);
    faster.cdt = fmax(s.cdt, rs_round_down(RS_SAFETY / rs_region_rate(&region, 0, wave)));
    faster.cdtv =
        fmax(s.cdtv, rs_round_down(RS_SAFETY / rs_region_rate(&region, 4 * RS_SECOND_MAX / 3, 0)));
    restrain_gas(audit, &faster);
    offer(audit, &faster,
          (rs_advice){.name = "Higher Courant numbers too",
                      .effect = "The shortest sound waves are then followed less accurately."},
          list);
    return RS_OK;
}

static void remark(const rs_audit *audit, rs_page *page)
{
    const pencil_settings *const s = audit->plan->settings;
    if (audit->plan->dz_source != RS_DZ_DEFAULT && s->dt == 0 &&
        audit->code.dt * s->unit_velocity / s->unit_length < s->dtmin)
        rs_page_write(page, "Warning", RS_REPORT_LABELS,
                      "That step is under dtmin = %g, so the code stops after the first.",
                      s->dtmin);
}

const rs_code rs_pencil_code = {.name = "pencil",
                                .title = "the Pencil Code",
                                .complete_plan = complete_plan,
                                .choose_rays = choose_rays,
                                .add_point = add_point,
                                .find_limit = find_limit,
                                .remark = remark,
                                .shear_flow = shear_flow,
                                .key = RS_PENCIL_SETTINGS,
                                .pasting = "In run.in, give each line a line of its own just "
                                           "before the / that closes the group it names",
                                .group = &group,
                                .size = sizeof(pencil_settings),
                                .rule = rule,
                                .advise = advise};

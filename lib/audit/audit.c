#include "audit/audit.h"

#include "audit/codes/code.h"
#include "audit/means.h"
#include "base/constants.h"

#include <math.h>
#include <stdlib.h>

/* The local analysis is good to 5% while ln rho, ln T and ln(kappa rho) change by less than this
 * from cell to cell, for so many cells round the worst, and that plane is this even. */
static const double RESOLVED_STEP = 0.3, NEAR_CELLS = 4, EVEN_PLANE = 1.1;
static const double RESOLVED_AT_WALL = 0.025; /* in ln dt_rad */

static bool reboosted(const rs_audit *audit)
{
    const rs_physics *const was = &audit->sample->physics, *const now = &audit->plan->physics;
    return was->opacity_boost != now->opacity_boost || was->boost_tau != now->boost_tau;
}

static double boost(const rs_audit *audit, const rs_height *level)
{
    return reboosted(audit) ? rs_physics_boost(&audit->plan->physics, level->tau_plain)
                            : level->boost;
}

/* How much ln(kappa rho) changes from level k to `distance` above it. Past the model's end it goes
 * on as in the last interval. */
static double absorption_change(const rs_audit *audit, size_t k, double distance)
{
    const rs_height *const levels = audit->sample->levels;
    const size_t count = audit->sample->count;
    const double z = levels[k].z + distance;
    if (count < 2)
        return 0;
    size_t below = 0;
    for (size_t above = count - 1; above - below > 1;) {
        const size_t middle = (below + above) / 2;
        *(levels[middle].z <= z ? &below : &above) = middle;
    }
    const rs_height *const a = &levels[below], *const b = a + 1;
    const double part = (z - a->z) / (b->z - a->z), own = boost(audit, &levels[k]);
    return (1 - part) * (a->ln_k + log(boost(audit, a) / own)) +
           part * (b->ln_k + log(boost(audit, b) / own)) - levels[k].ln_k;
}

/* An uneven column is a model, and its rows are no cells. */
static double widening_at(const rs_audit *audit, size_t k, double dz)
{
    const rs_sample *const sample = audit->sample;
    return sample->d[RS_Z] > 0 || sample->dims > 1 ? dz / rs_sample_cell(sample, k) : 1;
}

/* A point of the sample, as it would be in the planned run. */
static rs_gas_point planned_point(const rs_audit *audit, size_t k, size_t which, double dz)
{
    const rs_sample *const sample = audit->sample;
    const rs_plan *const plan = audit->plan;
    const double widening = widening_at(audit, k, dz);
    rs_gas_point point = sample->points[k * sample->per_level + which];
    if (!sample->evaluated || reboosted(audit) || fabs(widening - 1) > 1e-3) {
        point.below = exp(fmin(absorption_change(audit, k, -dz) / 2, 50));
        point.above = exp(fmin(absorption_change(audit, k, dz) / 2, 50));
    }
    point.ell *= sample->levels[k].boost / boost(audit, &sample->levels[k]);
    point.nu_shock *= widening; /* a shock stays a few cells wide */
    if (plan->physics.shock != sample->physics.shock)
        point.nu_shock *= plan->physics.shock / sample->physics.shock;
    point.g_rad *= sample->physics.c_light / (plan->physics.c_light * plan->densifying);
    point.rho *= plan->densifying;
    point.c_gamma /= plan->densifying;
    point.by_radiation /= plan->densifying;
    point.by_heating /= plan->densifying;
    if (plan->planck != NULL) {
        const double factor = rs_planck_factor(plan->planck, point.rho, point.t);
        point.ell /= factor;
        point.c_gamma *= factor;
    }
    return point;
}

rs_gas_point rs_audit_point(const rs_audit *audit, size_t row, size_t which, double d[3])
{
    const rs_plan *const plan = audit->plan;
    rs_plan_spacing(plan, audit->sample, plan->first + row, d);
    for (int axis = RS_X; axis <= RS_Y; axis++)
        d[axis] = plan->n[axis] == 1 ? 0 : d[axis];
    return planned_point(audit, plan->first + row, which, d[RS_Z]);
}

static void add_paper_rules(rs_audit_row *row, const rs_discretisation *scheme,
                            const rs_gas_point *point, bool first)
{
    const rs_paper rules = rs_paper_rules(scheme, point), was = first ? rules : row->paper;
    row->paper = rules.rad <= was.rad ? rules : was;
    if (rules.rad <= was.rad)
        row->point = *point;
    row->paper.sound = fmin(rules.sound, was.sound);
    row->paper.shock = fmin(rules.shock, was.shock);
    row->paper.pres = fmin(rules.pres, was.pres);
    row->paper.gamma = fmin(rules.gamma, was.gamma);
}

static bool seen_before(const rs_gas_point *points, size_t which)
{
    for (size_t i = 0; i < which; i++)
        if (points[i].t == points[which].t && points[i].rho == points[which].rho &&
            points[i].nu_shock == points[which].nu_shock &&
            points[i].g_rad == points[which].g_rad &&
            points[i].speed[RS_X] == points[which].speed[RS_X] &&
            points[i].speed[RS_Y] == points[which].speed[RS_Y] &&
            points[i].speed[RS_Z] == points[which].speed[RS_Z])
            return true;
    return false;
}

/* Returns the highest rate so far. */
static double fill_row(rs_audit *audit, const rs_discretisation *scheme, size_t r, double fastest)
{
    const rs_sample *const sample = audit->sample;
    const rs_code *const code = audit->plan->code;
    const size_t k = audit->plan->first + r;
    const rs_height *const level = &sample->levels[k];
    rs_audit_row *const row = &audit->rows[r];
    rs_stratum *const stratum = &audit->strata[r];
    /* As in the paper, the speed is at least that at which convection would carry the flux. */
    const double speed = fmax(level->speed, cbrt(sample->flux / level->rho));
    *row = (rs_audit_row){
        .level = level, .dz = scheme->d[RS_Z], .beta_tau = speed / RS_LIGHT * level->tau};
    *stratum = (rs_stratum){.z = level->z, .at_end = {r == 0, r + 1 == audit->count}};
    if (r > 0)
        stratum->cell = stratum[-1].cell + 2 * (level->z - level[-1].z) / (row->dz + row[-1].dz);
    for (size_t i = 0; i < sample->per_level; i++) {
        if (seen_before(&sample->points[k * sample->per_level], i))
            continue;
        const rs_gas_point point = planned_point(audit, k, i, row->dz);
        add_paper_rules(row, scheme, &point, i == 0);
        if (code->add_point != NULL)
            fastest = code->add_point(audit, stratum, scheme, &point, fastest);
    }
    const double widening = widening_at(audit, k, row->dz);
    row->shock_mean = rs_paper_viscous(scheme, level->nu_shock * widening);
    return fastest;
}

static bool steep_near(const rs_audit *audit, size_t worst)
{
    const double centre = audit->strata[worst].cell;
    for (size_t r = 0; r + 1 < audit->count; r++) {
        const rs_audit_row *const a = &audit->rows[r], *const b = a + 1;
        const double cells = audit->strata[r + 1].cell - audit->strata[r].cell;
        if (audit->strata[r].cell > centre + NEAR_CELLS ||
            audit->strata[r + 1].cell < centre - NEAR_CELLS)
            continue;
        const double change = fmax(
            fmax(fabs(log(a->level->rho / b->level->rho)), 3 * fabs(log(a->point.t / b->point.t))),
            audit->problem == RS_NO_PROBLEM ? 0 : fabs(log(a->point.ell / b->point.ell)));
        if (change > RESOLVED_STEP * cells)
            return true;
    }
    return false;
}

/* A wall shields its nearest cell or two from cooling, and the rule counts on one. */
static bool steep_at_wall(const rs_audit *audit)
{
    const size_t worst = audit->worst;
    if (audit->problem == RS_NO_PROBLEM || audit->count < 2 ||
        (worst > 0 && worst + 1 < audit->count))
        return false;
    const size_t next = worst == 0 ? 1 : worst - 1;
    return log(audit->rows[next].paper.rad / audit->rows[worst].paper.rad) >
           RESOLVED_AT_WALL * fabs(audit->strata[next].cell - audit->strata[worst].cell);
}

/* Only a local analysis is misled by the gas around its point. Any other sets its own doubt. */
static rs_doubt doubt_of(const rs_audit *audit)
{
    if (audit->sharp.limit == RS_LIMIT_PRESSURE)
        return RS_DOUBT_PRESSURE;
    if (audit->plan->code->add_point == NULL)
        return audit->doubt;
    if (steep_near(audit, audit->worst) || steep_at_wall(audit))
        return RS_DOUBT_STEEP;
    return audit->rows[audit->worst].level->contrast > EVEN_PLANE ? RS_DOUBT_PATCHY : RS_SURE;
}

static void conclude(rs_audit *audit)
{
    double least_bo = INFINITY, least_crossing = INFINITY;
    audit->paper = (rs_step){INFINITY, RS_LIMIT_NONE, 0};
    audit->dt_sound = INFINITY;
    for (size_t r = 0; r < audit->count; r++) {
        const rs_audit_row *const row = &audit->rows[r];
        audit->paper = rs_step_least(audit->paper, rs_paper_step(&row->paper, row->level->z));
        audit->dt_sound = fmin(audit->dt_sound, row->paper.sound);
        audit->deep = row->paper.rad < audit->rows[audit->deep].paper.rad ? r : audit->deep;
        audit->worst = row->level->z == audit->sharp.z ? r : audit->worst;
        least_bo = fmin(least_bo, 16 * row->point.c_s / row->point.c_gamma);
        least_crossing = fmin(least_crossing, row->dz / row->point.c_s);
    }
    audit->dt_athena = least_bo * least_crossing;
    if (audit->uncooled.dt == 0)
        audit->uncooled = (rs_step){.dt = audit->dt_sound, .limit = RS_LIMIT_SOUND};
    audit->stiffness = audit->uncooled.dt / audit->sharp.dt;
    audit->problem = audit->sharp.limit == RS_LIMIT_THIN    ? RS_PROBLEM_A
                     : audit->sharp.limit == RS_LIMIT_THICK ? RS_PROBLEM_B
                                                            : RS_NO_PROBLEM;
    audit->doubt = doubt_of(audit);
    if (audit->stiffness <= 1)
        audit->problem = RS_NO_PROBLEM;
}

rs_status rs_audit_create(const rs_sample *sample, const rs_plan *plan, bool every_row,
                          rs_audit *audit, rs_error *err)
{
    const size_t count = plan->end - plan->first;
    const rs_code *const code = plan->code;
    *audit = (rs_audit){.sample = sample,
                        .plan = plan,
                        .count = count,
                        .every_row = every_row,
                        .rows = calloc(count, sizeof *audit->rows),
                        .strata = calloc(count, sizeof *audit->strata)};
    if (!audit->rows || !audit->strata)
        return RS_NO_MEMORY(err);
    rs_discretisation scheme;
    rs_discretisation_init(&scheme, &plan->physics, plan->n, plan->integrator, plan->cooling);
    scheme.courant = plan->courant;
    scheme.choose_rays = code->choose_rays;
    scheme.settings = plan->settings;
    double fastest = 0;
    for (size_t r = 0; r < count; r++) {
        double d[3];
        rs_plan_spacing(plan, sample, plan->first + r, d);
        RS_TRY(rs_discretisation_space(&scheme, d, err));
        fastest = fill_row(audit, &scheme, r, every_row ? 0 : fastest);
    }
    audit->rays = 2L * scheme.directions.count;
    RS_TRY(code->find_limit(audit, &scheme, err));
    if (!(audit->sharp.dt > 0 && audit->sharp.dt < INFINITY))
        return RS_FAIL(err,
                       "the time step is out of range; check that the table and dz are in cgs");
    audit->ruled = audit->ruled > 0 ? audit->ruled : audit->sharp.dt;
    conclude(audit);
    rs_code_find_step(audit);
    if (rs_code_verdict(audit) == RS_STEP_UNKNOWN)
        rs_warn(err, "%s: no verdict: %s", sample->state->name, rs_code_why_unknown(audit).text);
    return RS_OK;
}

void rs_audit_free(rs_audit *audit)
{
    free(audit->rows);
    free(audit->strata);
    rs_system_free(audit->system);
    free(audit->planes);
    rs_state_free(&audit->mosaic);
    *audit = (rs_audit){0};
}

double rs_audit_find_depth(const rs_audit *audit, double tau)
{
    for (size_t r = audit->count - 1; r-- > 0;) {
        const double deep = audit->rows[r].level->tau, shallow = audit->rows[r + 1].level->tau;
        if (deep >= tau && shallow < tau)
            return (double)r +
                   (shallow > 0 ? log(deep / tau) / log(deep / shallow) : 1 - tau / deep);
    }
    return -1;
}

double rs_audit_interpolate(const rs_audit *audit, double place, rs_row_value *value)
{
    const size_t r = (size_t)fmin(place, (double)audit->count - 2);
    const double a = value(&audit->rows[r]), b = value(&audit->rows[r + 1]),
                 part = place - (double)r;
    return a == b ? a : a > 0 && b > 0 ? a * pow(b / a, part) : a + part * (b - a);
}

const char *rs_doubt_text(rs_doubt doubt)
{
    static const char *const texts[] = {
        [RS_DOUBT_STEEP] = "The gas changes too much from cell to cell there for a local analysis, "
                           "so the sharp rule errs on the short side",
        [RS_DOUBT_PATCHY] =
            "The limit comes from a small patch of its plane, which a local analysis "
            "takes for the whole, so the sharp rule errs on the short side",
        [RS_DOUBT_PRESSURE] =
            "The limit from radiation pressure is the paper's estimate, which errs "
            "on the short side by up to 20%",
        [RS_DOUBT_ESTIMATE] = "The fastest mode was only estimated, as it is on any large grid, so "
                              "the sharp rule may be 20% off either way",
    };
    return texts[doubt];
}

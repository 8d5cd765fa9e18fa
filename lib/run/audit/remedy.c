#include "run/audit/remedy.h"

#include "audit/codes/code.h"
#include "audit/planned.h"
#include "audit/prose.h"
#include "base/constants.h"
#include "base/text.h"
#include "centred/evolve/choice.h"

#include <math.h>
#include <stdio.h>

#define SAY(member, ...) (void)snprintf(member, sizeof(member), __VA_ARGS__)

/* A stronger dose must gain this much more than a milder one to be preferred. */
static const double WORTH_MORE = 1.3;

/* The search for one kind of remedy. */
typedef struct {
    const rs_study *study;
    const rs_audit *audit; /* the study's */
    rs_plan plan;          /* a copy of its plan, to be changed */
    rs_remedy best;        /* its name stays NULL where the kind does not apply */
    rs_status status;      /* the first failure */
    rs_error *err;
} remedy_search;

static bool is_centred(const rs_plan *plan)
{
    return plan->code == &rs_centred_code;
}

/* Audits the changed plan. The conservative scheme refuses a box of too few rows, which is then no
 * help. */
static rs_remedy try_plan(remedy_search *s, const char *name)
{
    rs_audit trial = {0};
    s->plan.trial = true;
    const rs_status status =
        s->status != RS_OK ? s->status
                           : rs_audit_create(s->audit->sample, &s->plan, false, &trial, s->err);
    const rs_remedy remedy = {.name = name,
                              .step = trial.sharp,
                              .gain = status == RS_OK ? trial.sharp.dt / s->audit->sharp.dt : 0,
                              .estimated = trial.doubt == RS_DOUBT_ESTIMATE};
    rs_audit_free(&trial);
    s->status = is_centred(&s->plan) ? status : s->status;
    return remedy;
}

/* Whether a dose, the next in a rising series, is the one to keep. It is then the best. */
static bool keep_dose(remedy_search *s, rs_remedy dose)
{
    const bool kept = !s->best.name ||
                      dose.gain > s->best.gain * (s->best.gain < RS_USEFUL_GAIN ? 1 : WORTH_MORE);
    if (kept)
        s->best = dose;
    return kept;
}

/* An option of rh-run; one without a name is left out. */
typedef struct {
    const char *name;
    rs_phrase value;
} option;

/* Starts the run anew on another grid, from the very words of the remedy. Given a count or a bound,
 * rh-run would make a column's rows even unless told otherwise. */
static rs_remedy try_run(remedy_search *s, const char *name, const option *changes, size_t count)
{
    const rs_study *const study = s->study;
    rs_remedy remedy = {.name = name};
    rs_header options = {0};
    rs_status status = rs_header_copy(&options, &study->run.options, s->err);
    for (const option *o = changes; o < changes + count && status == RS_OK; o++)
        if (o->name != NULL)
            status = rs_header_set(&options, o->name, o->value.text, s->err);
    if (status == RS_OK && !study->run.start.uniform && study->input->n[RS_X] == 1 &&
        !study->plan.start->chosen)
        status = rs_header_set(&options, "z-grid", "stretched", s->err);
    SAY(remedy.options, "%s", rs_say_command(&options).text);
    remedy.step = rs_study_limit_with(study, &options, &remedy.estimated);
    remedy.gain = remedy.step.dt / s->audit->sharp.dt;
    s->status = status != RS_OK ? status : s->status;
    rs_header_free(&options);
    return remedy;
}

/* Tries the box of a plan that has lost rows at one end or both. */
static rs_remedy try_box(remedy_search *s, const char *name)
{
    const rs_height *const levels = s->study->sample.levels;
    const option bounds[] = {{.name = s->plan.end < s->study->plan.end ? "z-max" : NULL,
                              .value = rs_say_option(levels[s->plan.end - 1].z, RS_DISTANCE)},
                             {.name = s->plan.first > s->study->plan.first ? "z-min" : NULL,
                              .value = rs_say_option(levels[s->plan.first].z, RS_DISTANCE)}};
    if (s->plan.start != NULL)
        return try_run(s, name, bounds, RS_LENGTH(bounds));
    rs_remedy remedy = try_plan(s, name);
    for (const option *o = bounds; o < bounds + RS_LENGTH(bounds); o++)
        if (o->name != NULL)
            rs_text_append(remedy.options, sizeof remedy.options, " ", "--%s %s", o->name,
                           o->value.text);
    return remedy;
}

static const char *grid_caveat(const rs_audit *audit)
{
    const bool own = audit->plan->start != NULL || rs_plan_is_own(audit->plan, audit->sample);
    return own ? "" : " That is for a run on the audited grid.";
}

static void implicit_cooling(remedy_search *s)
{
    /* As with every remedy, the run takes RS_SAFETY of the step that is stated. */
    rs_step step = s->audit->courant_step;
    step.dt /= RS_SAFETY;
    const double gain = step.dt / s->audit->sharp.dt;
    if (gain < RS_USEFUL_GAIN || s->study->run.stage == RS_REFUSED)
        return;
    s->best = (rs_remedy){.name = "Implicit cooling", .step = step, .gain = gain};
    SAY(s->best.options, "%s --radiation auto", rs_say_command(&s->study->run.options).text);
    SAY(s->best.effect,
        "That is the default. A step costs at most a tenth more where only a thin layer is stiff, "
        "and several times as much where the gas is stiff sideways too.%s",
        grid_caveat(s->audit));
}

static void implicit_radiation(remedy_search *s)
{
    if (s->study->run.stage == RS_REFUSED)
        return;
    s->plan.cooling = RS_COOLING_IMPLICIT;
    s->plan.integrator = RS_ARS443;
    const rs_remedy tried = try_plan(s, "Implicit radiation");
    /* How many times sooner it ends than an explicit run, which steps by its estimate. */
    const double sooner = rs_implicit_gain(s->plan.dims, s->audit->ruled, tried.step.dt);
    if (!(sooner > 1))
        s->best = (rs_remedy){.name = "Implicit radiation, whose steps cost more than they gain",
                              .gain = sooner};
    if (!(sooner > 1) || tried.gain < RS_USEFUL_GAIN)
        return;
    s->best = tried;
    SAY(s->best.options, "%s --radiation implicit", rs_say_command(&s->study->run.options).text);
    SAY(s->best.effect,
        "The physics is unchanged. Each step costs about %.2g explicit ones, so expect the run "
        "to end up to %s times sooner. The default, --radiation auto, switches by itself.%s",
        RS_SAFETY * tried.step.dt / s->audit->code.dt / sooner, rs_say_roughly(sooner, 2).text,
        grid_caveat(s->audit));
}

static void more_opacity(remedy_search *s)
{
    static const double depths[] = {1000, 100, 10, 3, 1}, factors[] = {2, 3, 10, 30, 100};
    rs_physics *const physics = &s->plan.physics;
    for (size_t i = 0; i < RS_LENGTH(depths) * RS_LENGTH(factors); i++) {
        const double factor = factors[i / RS_LENGTH(depths)], tau = depths[i % RS_LENGTH(depths)];
        physics->opacity_boost = factor * s->audit->plan->physics.opacity_boost;
        physics->boost_tau = tau;
        if (s->audit->rows[s->audit->worst].level->tau_plain < tau ||
            !keep_dose(s, try_plan(s, "More opacity at depth")))
            continue;
        SAY(s->best.options, "--opacity-boost %g --boost-tau %g", physics->opacity_boost, tau);
        SAY(s->best.effect,
            "Below tau = %g radiation diffuses %g times more slowly. That is harmless where "
            "convection carries the flux; elsewhere the gas heats up until it convects%s.",
            tau, factor, physics->radiation_pressure ? ", and the radiative force grows" : "");
    }
}

/* Where the radiative force is negligible, there is nothing for a lower c to keep. */
static bool force_matters(const rs_audit *audit)
{
    const rs_physics *const physics = &audit->plan->physics;
    for (const rs_audit_row *row = audit->rows; row < audit->rows + audit->count; row++)
        if (row->point.g_rad > 0.02 * fabs(rs_physics_gravity(physics, row->level->z)))
            return true;
    return false;
}

/* With rho times f, and kappa and c over f, a model keeps its temperatures, optical depths and
 * radiative force, and cools f times more slowly. */
static void slower_light(remedy_search *s)
{
    rs_physics *const physics = &s->plan.physics;
    const double room = physics->c_light / (10 * s->audit->rows[0].point.c_s);
    const double wanted = fmin(s->audit->stiffness, room);
    if (!force_matters(s->audit) || wanted < 2)
        return;
    const double f = wanted < 5 ? 2 : wanted < 10 ? 5 : pow(10, floor(log10(wanted)));
    s->plan.densifying = f;
    physics->c_light /= f;
    s->best = try_plan(s, "A reduced speed of light");
    SAY(s->best.options, "--c-light %s --opacity-boost %g",
        rs_say_option(physics->c_light, RS_SPEED).text, physics->opacity_boost / f);
    SAY(s->best.effect,
        "Give these to a model %g times denser, which mlt-atmos builds from them if kappa does not "
        "depend on density. It has the same temperatures, optical depths and radiative force, but "
        "exchanges heat %g times more slowly. --c-light alone gains nothing.",
        f, f);
}

static void faster_light(remedy_search *s)
{
    double *const c = &s->plan.physics.c_light;
    if (*c > RS_LIGHT / 4)
        return;
    *c *= 4;
    s->best = try_plan(s, "A less reduced speed of light");
    SAY(s->best.options, "--c-light %s", rs_say_option(*c, RS_SPEED).text);
    SAY(s->best.effect, "The radiative force falls to a quarter; lower g by as much as it loses.");
}

static rs_remedy coarsen_plan(remedy_search *s, const char *name)
{
    rs_plan *const plan = &s->plan;
    plan->coarsening = 2;
    plan->n[RS_X] = plan->dims < 2;
    plan->n[RS_Y] = plan->dims < 3;
    plan->n[RS_Z] = 0;
    rs_remedy remedy = try_plan(s, name);
    if (plan->dz_source == RS_DZ_CELLS) {
        SAY(remedy.options, "rh-run --nz %zu", (plan->end - plan->first + 1) / 2);
        return remedy;
    }
    if (plan->dz_source == RS_DZ_HP || plan->dz_source == RS_DZ_HP_TOP)
        SAY(remedy.options, "--dz-hp%s %g", plan->dz_source == RS_DZ_HP ? "" : "-top",
            2 * plan->part_of_hp);
    else
        SAY(remedy.options, "--dz %s", rs_say_option(2 * plan->dz, RS_DISTANCE).text);
    for (int axis = RS_X; axis <= RS_Y && axis + 1 < plan->dims; axis++)
        if (plan->d[axis] > 0)
            rs_text_append(remedy.options, sizeof remedy.options, " ", "--d%c %s", "xy"[axis],
                           rs_say_option(2 * plan->d[axis], RS_DISTANCE).text);
    return remedy;
}

static rs_remedy coarsen_run(remedy_search *s, const char *name)
{
    static const char *const names[] = {"nx", "ny", "nz"};
    const size_t *const n = s->plan.start->box.n;
    option counts[3];
    for (int axis = RS_X; axis <= RS_Z; axis++) {
        counts[axis].name = n[axis] > 2 ? names[axis] : NULL;
        SAY(counts[axis].value.text, "%zu", (n[axis] + 1) / 2);
    }
    return try_run(s, name, counts, RS_LENGTH(counts));
}

static void coarser_grid(remedy_search *s)
{
    const rs_audit *const audit = s->audit;
    const rs_plan *const plan = &s->plan;
    double finest = INFINITY;
    if (!is_centred(plan) && plan->start == NULL && plan->dz_source == RS_DZ_CELLS)
        return; /* no option halves uneven rows that are not the run's */
    for (size_t r = 0; r < audit->count; r++)
        finest = fmin(finest, audit->rows[r].level->hp / audit->rows[r].dz);
    char points[64] = "", cells[128] = "";
    if (plan->start == NULL && plan->dz_source != RS_DZ_HP && plan->dz_source != RS_DZ_CELLS)
        SAY(points, " (--nz %.0f in rh-run)", 1 + round(audit->strata[audit->count - 1].cell / 2));
    if (isfinite(finest))
        SAY(cells, ", and %s cells in the smallest pressure scale height%s",
            rs_say_factor(finest / 2).text, finest < 8 ? ", which is too few" : "");
    s->best = (plan->start != NULL ? coarsen_run : coarsen_plan)(s, "Twice the spacing");
    SAY(s->best.effect, "That leaves half the points in each direction%s%s.", points, cells);
}

static void more_rays(remedy_search *s)
{
    const long now = s->plan.physics.rays == RS_UNSET ? 6 : s->plan.physics.rays;
    for (long rays = now + 8; rays <= 22 && s->plan.dims == 3; rays += 8) {
        s->plan.physics.rays = rays;
        if (!keep_dose(s, try_plan(s, "More rays")))
            continue;
        SAY(s->best.options, "--rays %ld", rays);
        SAY(s->best.effect,
            "The transfer gets more accurate, and takes %.2g times the work in each step.",
            (double)rays / (double)now);
    }
}

/* A way to leave out the gas beyond an optical depth. */
typedef struct {
    const char *name;
    const double *depths; /* from the mildest cut on */
    size_t count;
    bool (*cut)(remedy_search *s, double depth); /* changes the plan, if that could help */
    void (*describe)(remedy_search *s);
} box_cuts;

/* By the limits of the rows that the plan keeps. */
static double foreseen_gain(const remedy_search *s)
{
    double least = INFINITY;
    for (size_t k = s->plan.first; k < s->plan.end; k++)
        least = fmin(least, rs_stratum_step(&s->audit->strata[k - s->audit->plan->first]).dt);
    return least / s->audit->sharp.dt;
}

/* Where none promises a gain, the deepest cut has the best chance. */
static size_t most_promising(remedy_search s, const box_cuts *cuts)
{
    size_t chosen = 0;
    for (size_t i = 0; i < cuts->count; i++)
        if (cuts->cut(&s, cuts->depths[i]) &&
            (keep_dose(&s, (rs_remedy){.name = cuts->name, .gain = foreseen_gain(&s)}) ||
             s.best.gain < RS_USEFUL_GAIN))
            chosen = i;
    return chosen;
}

/* A trial of the conservative scheme is a new start, and so only one is made. */
static void try_cuts(remedy_search *s, const box_cuts *cuts)
{
    const size_t first = is_centred(&s->plan) ? 0 : most_promising(*s, cuts);
    const size_t end = is_centred(&s->plan) ? cuts->count : first + 1;
    for (size_t i = first; i < end; i++)
        if (cuts->cut(s, cuts->depths[i]) && keep_dose(s, try_box(s, cuts->name)))
            cuts->describe(s);
}

static bool cut_bottom(remedy_search *s, double depth)
{
    const double place = floor(rs_audit_find_depth(s->audit, depth));
    if (place < 1 || place <= (double)s->audit->worst)
        return false;
    s->plan.first = s->audit->plan->first + (size_t)place;
    return true;
}

static void describe_bottom(remedy_search *s)
{
    const rs_height *const bottom = &s->audit->sample->levels[s->plan.first];
    SAY(s->best.effect,
        "The box then ends at tau = %s, and loses %.2g pressure scale heights and "
        "whatever they drive.",
        rs_say_roughly(bottom->tau, 2).text, log(s->audit->rows[0].level->p / bottom->p));
}

static void higher_bottom(remedy_search *s)
{
    static const double depths[] = {1e5, 1e4, 1000, 100, 30, 10, 3};
    try_cuts(s, &(box_cuts){.name = "A higher bottom",
                            .depths = depths,
                            .count = RS_LENGTH(depths),
                            .cut = cut_bottom,
                            .describe = describe_bottom});
}

/* A whole disc loses as much of its other face. */
static bool cut_top(remedy_search *s, double depth)
{
    const rs_audit *const audit = s->audit;
    rs_plan *const plan = &s->plan;
    const double place = ceil(rs_audit_find_depth(audit, depth));
    if (place < 1 || place > (double)audit->count - 2 ||
        (!is_centred(plan) && !audit->sample->two_faced && place > (double)audit->worst))
        return false;
    const rs_height *const top = audit->rows[(size_t)place].level;
    plan->end = audit->plan->first + (size_t)place + 1;
    while (audit->sample->two_faced && plan->first + 2 < plan->end &&
           audit->sample->levels[plan->first + 1].tau <= top->tau)
        plan->first++;
    if (plan->dz_source == RS_DZ_HP_TOP || plan->dz_source == RS_DZ_DEFAULT)
        plan->dz = plan->part_of_hp * rs_plan_scale_height(audit->sample, plan->end - 1);
    return true;
}

static void describe_top(remedy_search *s)
{
    SAY(s->best.effect,
        "The box then ends at tau = %.2g, so waves reflect nearer to the "
        "photosphere, and the gas above no longer shines.",
        s->audit->sample->levels[s->plan.end - 1].tau);
}

static void lower_top(remedy_search *s)
{
    static const double depths[] = {1e-4, 1e-3, 0.01, 0.1};
    try_cuts(s, &(box_cuts){.name = "A lower top",
                            .depths = depths,
                            .count = RS_LENGTH(depths),
                            .cut = cut_top,
                            .describe = describe_top});
}

static void less_viscosity(remedy_search *s)
{
    s->plan.physics.nu /= 2;
    s->best = try_plan(s, "Half the viscosity");
    SAY(s->best.options, "--nu %g", s->plan.physics.nu);
    SAY(s->best.effect, "The Reynolds number doubles, and noise on the grid scale is damped less.");
}

static void less_shock_viscosity(remedy_search *s)
{
    s->plan.physics.shock /= 2;
    s->best = try_plan(s, "Half the shock viscosity");
    SAY(s->best.options, "--shock %g", s->plan.physics.shock);
    SAY(s->best.effect,
        "Shocks get narrower and ring more, and steepen to take back part of the gain.");
}

static void orbital_advection(remedy_search *s)
{
    s->plan.code = &rs_conservative_code;
    s->best = try_plan(s, "Orbital advection");
    SAY(s->best.options, "--scheme conservative");
    SAY(s->best.effect,
        "That scheme shifts the gas with the shear flow, which then limits no step.");
}

rs_status rs_remedies_find(const rs_study *study, rs_remedies *remedies, rs_error *err)
{
    const rs_physics *const physics = &study->plan.physics;
    const rs_limit limit = study->audit.sharp.limit;
    const bool centred = is_centred(&study->plan), cools = rs_limit_cools(limit);
    const struct {
        void (*search)(remedy_search *s);
        bool applies;
    } kinds[] = {
        {centred ? implicit_radiation : implicit_cooling, cools},
        {more_opacity, centred && cools}, /* the other scheme would build tables for each dose */
        {slower_light, centred && cools},
        {faster_light, limit == RS_LIMIT_PRESSURE},
        {coarser_grid, true},
        {more_rays, centred && cools},
        {higher_bottom, physics->g > 0},
        {lower_top, physics->bc[RS_TOP] != RS_BC_PERIODIC},
        {less_viscosity, limit == RS_LIMIT_VISCOSITY && physics->nu != 0},
        {less_shock_viscosity, limit == RS_LIMIT_SHOCK && physics->shock != 0},
        {orbital_advection,
         centred && study->sample.dims == 3 && physics->shear != 0 && limit == RS_LIMIT_SOUND}};
    _Static_assert(RS_LENGTH(kinds) <= RS_REMEDIES_MAX, "room for each remedy");
    remedies->count = 0;
    for (size_t i = 0; i < RS_LENGTH(kinds); i++) {
        remedy_search s = {.study = study, .audit = &study->audit, .plan = study->plan, .err = err};
        if (kinds[i].applies)
            kinds[i].search(&s);
        RS_TRY(s.status);
        if (!s.best.name)
            continue;
        size_t at = remedies->count++;
        for (; at > 0 && remedies->list[at - 1].gain < s.best.gain; at--)
            remedies->list[at] = remedies->list[at - 1];
        remedies->list[at] = s.best;
    }
    return RS_OK;
}

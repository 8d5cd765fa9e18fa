#include "run/audit/report.h"

#include "audit/codes/code.h"
#include "audit/means.h"
#include "audit/planned.h"
#include "audit/prose.h"
#include "base/constants.h"
#include "base/text.h"
#include "run/audit/code_report.h"
#include "run/audit/remedy.h"
#include "state/magnetic.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { LABELS = RS_REPORT_LABELS, BULLET = RS_REPORT_BULLET };

/* The optical depth of a cell at tau = 1 that leaves three cells between tau = 0.3 and 3. */
static const double THICKEST_SURFACE_CELL = 0.77;

/* Of the thermal energy. Below it, gas that drags its radiation along carries next to nothing.
 * The Sun stays under 0.002 down to its centre. */
static const double NEGLIGIBLE_RADIATION = 0.003;

/* Of the limit. A step that is further under it than the usual margin needs its reason. */
static const double FAR_UNDER = 0.8;

/* Limits within this factor of each other are as good as equal. */
static const double NOTABLY = 1.05;

#define LENGTH(value) rs_say(value, RS_DISTANCE).text
#define TIME(value) rs_say(value, RS_TIME).text
#define ROUGHLY(value) rs_say_roughly(value, 2).text

static void write_title(rs_page *page, const rs_audit *audit)
{
    const rs_state *const state = audit->sample->state;
    const rs_physics *const physics = &audit->plan->physics;
    const bool disc = rs_header_find(&state->header, "sigma") != NULL;
    double value = NAN;
    char model[96] = "", clock[64] = "";
    rs_error ignored = {0}; /* then the title goes without */
    (void)rs_header_get_number(&state->header, disc ? "sigma" : "teff", &value, &ignored);
    if (disc && value > 0)
        (void)snprintf(model, sizeof model, ", Sigma = %.4g g/cm2", value);
    if (disc && value > 0 && physics->heating > 0)
        (void)snprintf(model + strlen(model), 48, ", heating = %.4g erg/cm3/s", physics->heating);
    if (!disc && value > 0)
        (void)snprintf(model, sizeof model, ", Teff = %.0f K, g = %s cm/s2", value,
                       rs_say_roughly(physics->g, 4).text);
    if (state->time > 0)
        (void)snprintf(clock, sizeof clock, ", t = %s", TIME(state->time));
    rs_page_write(page, "Model", LABELS, "%s%s%s", state->name, model, clock);
}

static void write_physics(rs_page *page, const rs_audit *audit)
{
    const rs_physics *const physics = &audit->plan->physics;
    const bool has[] = {!isnan(physics->hydrogen), !isnan(physics->metals)};
    char gas[128], makeup[96] = "", bands[32] = "grey", boost[64] = "";
    if (physics->eos == RS_EOS_IDEAL)
        (void)snprintf(gas, sizeof gas, "ideal, with mu = %.4g and gamma = %.4g", physics->mu,
                       physics->gamma);
    else
        (void)snprintf(gas, sizeof gas, "%s",
                       physics->eos == RS_EOS_SAHA ? "saha, in which hydrogen ionises"
                                                   : "mixture of H, He and metals, which ionise");
    if (has[0] || has[1])
        (void)snprintf(makeup, sizeof makeup, "; X = %s, Z = %s",
                       has[0] ? rs_say_roughly(physics->hydrogen, 4).text : "solar",
                       has[1] ? rs_say_roughly(physics->metals, 4).text : "solar");
    rs_page_write(page, "Gas", LABELS, "%s%s%s", gas, makeup,
                  !rs_sample_has_own_gas(audit->sample->state) ? ""
                  : audit->plan->code == &rs_conservative_code
                      ? "; the paper's rule takes the input's own pressure and specific heat"
                      : ", but for the input's own pressure and specific heat");
    if (audit->bands > 1)
        (void)snprintf(bands, sizeof bands, "in %d bands", audit->bands);
    if (physics->opacity_boost != 1)
        (void)snprintf(boost, sizeof boost, ", times %g below tau = %g", physics->opacity_boost,
                       physics->boost_tau);
    const bool column = strcmp(physics->opacity, RS_OPACITY_COLUMN) == 0;
    rs_page_write(page, "Opacity", LABELS, "%s%s, %s%s", physics->opacity,
                  column ? " (the input's own kappa)" : "", bands, boost);
}

/* The codes in tables do not tell these from their likes without a field. */
static const char *cause_of(const rs_audit *audit, rs_limit limit)
{
    const rs_physics *const physics = &audit->plan->physics;
    const bool magnetic = rs_state_is_magnetic(audit->sample->state);
    return magnetic && limit == RS_LIMIT_SOUND ? "fast magnetosonic waves"
           : magnetic && limit == RS_LIMIT_VISCOSITY && physics->eta > physics->nu
               ? "resistivity"
               : rs_limit_name(limit);
}

static void write_field(rs_page *page, const rs_audit *audit)
{
    const rs_sample *const sample = audit->sample;
    const rs_gas_point *fastest = sample->points + audit->plan->first * sample->per_level;
    for (const rs_gas_point *p = fastest; p < sample->points + audit->plan->end * sample->per_level;
         p++)
        fastest = rs_point_alfven_squared(p) > rs_point_alfven_squared(fastest) ? p : fastest;
    char limited[80] = "";
    if (audit->alfven_limit > 0 && pow(audit->alfven_limit, 2) < rs_point_alfven_squared(fastest))
        (void)snprintf(limited, sizeof limited, ", which the run limits to %s",
                       rs_say(audit->alfven_limit, RS_SPEED).text);
    rs_page_write(page, "Field", LABELS, "an Alfven speed of up to %s at z = %s%s",
                  rs_say(sqrt(rs_point_alfven_squared(fastest)), RS_SPEED).text,
                  LENGTH(sample->levels[(size_t)(fastest - sample->points) / sample->per_level].z),
                  limited);
}

static void write_setup(rs_page *page, const rs_audit *audit)
{
    const rs_plan *const plan = audit->plan;
    const rs_height *const bottom = audit->rows[0].level, *const top =
                                                              audit->rows[audit->count - 1].level;
    const rs_code *const code = plan->code;
    char sides[2][64] = {"", ""}, rays[32] = "";
    for (int axis = RS_X; axis < plan->dims - 1 && axis <= RS_Y; axis++)
        (void)snprintf(sides[axis], sizeof sides[axis], ", d%c = %s", "xy"[axis],
                       plan -> d[axis] > 0 ? LENGTH(plan->d[axis]) : "dz");
    write_title(page, audit);
    write_physics(page, audit);
    if (rs_state_is_magnetic(audit->sample->state))
        write_field(page, audit);
    rs_page_write(page, "Box", LABELS, "z = %s to %s, tau = %s to %s%s", LENGTH(bottom->z),
                  LENGTH(top->z), ROUGHLY(bottom->tau), ROUGHLY(top->tau),
                  plan->surface_box ? ". This is a surface box, chosen from a deeper model; "
                                      "for another, give --z-min, --z-max or --tau-max."
                                    : "");
    rs_page_write(page, "Code", LABELS, "%s", code->title);
    if (audit->rays > 0)
        (void)snprintf(rays, sizeof rays, ", %ld rays", audit->rays);
    rs_page_write(page, "Scheme", LABELS, "%d-D%s, %s; spacing dz = %s%s%s", plan->dims, rays,
                  rs_integrator_name(plan->integrator), rs_plan_say_spacing(plan).text, sides[0],
                  sides[1]);
}

static void write_assumptions(rs_page *page, const rs_header *header)
{
    const char *label = "Assumed";
    for (size_t n = 0; n < header->count; n++) {
        const rs_entry *const e = &header->entries[n];
        const char *text = strcmp(e->key, RS_NOTE) ? NULL : rs_text_after(e->value, "assumed:");
        if (text == NULL)
            continue;
        text += strspn(text, " ");
        rs_page_write(page, label, LABELS, "%s%s", text, strchr(text, '\0')[-1] == '.' ? "" : ".");
        label = "";
    }
}

static void write_verdict(rs_page *page, const rs_audit *audit)
{
    const rs_audit_row *const worst = &audit->rows[audit->worst];
    const bool walled = audit->plan->physics.bc[RS_BOTTOM] != RS_BC_PERIODIC;
    const char *const place = audit->plan->physics.omega > 0 && fabs(audit->sharp.z) < worst->dz
                                  ? "the midplane, "
                              : walled && audit->worst == 0                ? "the bottom, "
                              : walled && audit->worst == audit->count - 1 ? "the top, "
                                                                           : "";
    rs_page_write(page, "Limit", LABELS, "%s, set by %s at z = %s (%stau = %s).",
                  TIME(audit->sharp.dt), cause_of(audit, audit->sharp.limit),
                  LENGTH(audit->sharp.z), place, ROUGHLY(worst->level->tau));
    if (audit->stiffness > 1.05)
        rs_page_write(page, "", LABELS, "That is %s times shorter than the %s step of %s.",
                      rs_say_factor(audit->stiffness).text,
                      audit->uncooled.limit == RS_LIMIT_SOUND ? "acoustic" : "uncooled",
                      TIME(audit->uncooled.dt));
    rs_page_write(page, "", LABELS, "The paper's rule gives %s, from %s%s.", TIME(audit->paper.dt),
                  rs_limit_name(audit->paper.limit),
                  audit->paper.dt > 1.05 * audit->sharp.dt && audit->doubt == RS_SURE
                      ? ", and is unstable here"
                      : "");
}

/* Where it is neither of the paper's problems. */
static void write_cooling(rs_page *page, const rs_audit *audit)
{
    const double cooling = audit->rows[audit->deep].paper.rad;
    if (rs_limit_cools(audit->sharp.limit))
        rs_page_write(page, "Cooling", LABELS,
                      "It sets the limit, but barely: the paper's acoustic step is %s.",
                      TIME(audit->dt_sound));
    else if (cooling < audit->dt_sound)
        rs_page_write(
            page, "Cooling", LABELS,
            "By the paper's rules it allows %s, less than their %s for sound, but in this "
            "scheme %s sets the limit first.",
            TIME(cooling), TIME(audit->dt_sound), cause_of(audit, audit->sharp.limit));
    else
        rs_page_write(page, "Cooling", LABELS,
                      "Not a problem: by the paper's rules it allows %s, and sound %s.",
                      TIME(cooling), TIME(audit->dt_sound));
}

static void write_cause(rs_page *page, const rs_audit *audit)
{
    if (audit->problem == RS_PROBLEM_A)
        rs_page_write(page, "Cause", LABELS,
                      "This is problem A: gas that is transparent across a cell cools faster "
                      "than sound crosses it. Wider cells slow that only once they are opaque.");
    else if (audit->problem == RS_PROBLEM_B)
        rs_page_write(page, "Cause", LABELS,
                      "This is problem B: heat diffuses through an opaque cell "
                      "faster than sound crosses it, in a time that goes as the spacing squared.");
    else if (audit->plan->code->rule == NULL)
        write_cooling(page, audit);
}

static void write_mean(rs_page *page, const rs_audit *audit, const char *mean, rs_step limit)
{
    const double ratio = limit.dt / audit->sharp.dt, factor = fmax(ratio, 1 / ratio);
    if (factor < NOTABLY)
        rs_page_write(page, "", LABELS, "With %s it is about the same.", mean);
    else
        rs_page_write(page, "", LABELS, "With %s it is %s, or %s times %s, set by %s at z = %s.",
                      mean, TIME(limit.dt), rs_say_factor(factor).text,
                      ratio > 1 ? "longer" : "shorter", cause_of(audit, limit.limit),
                      LENGTH(limit.z));
}

static void write_means(rs_page *page, const rs_audit *audit)
{
    const rs_step planck = audit->by_mean[RS_PLANCK_MEAN];
    if (audit->bands > 1) {
        rs_page_write(page, "Means", LABELS, "That limit is for the %d bands.", audit->bands);
        write_mean(page, audit, "the Rosseland mean", audit->by_mean[RS_ROSSELAND_MEAN]);
    } else if (planck.dt > 0) {
        rs_page_write(page, "Means", LABELS, "That limit is for the Rosseland mean.");
    }
    if (planck.dt > 0)
        write_mean(page, audit, "the Planck mean for emission and absorption", planck);
}

/* Such as " 3600 such steps reach t = 1 h.", or nothing without an end. */
typedef struct {
    char text[192];
} step_count;

static step_count count_steps(const rs_study *study, double dt, double t_end)
{
    step_count said = {.text = ""};
    if (!isnan(t_end))
        (void)snprintf(said.text, sizeof said.text, " That makes %s steps %s %s%s.",
                       rs_say_count(rs_study_steps(study, dt, t_end)).text,
                       t_end > study->input->time ? "to reach t =" : "for another", TIME(t_end),
                       t_end > study->input->time ? ""
                                                  : "; the state has already reached that time");
    return said;
}

static void write_explicit_step(rs_page *page, const rs_study *study, double t_end)
{
    const rs_audit *const audit = &study->audit;
    const double dt = audit->code.dt, part = dt / audit->sharp.dt;
    if (part > 1)
        rs_page_write(
            page, "Explicit", LABELS,
            "With --radiation explicit a run steps at %s, which is %.3g of the limit, so T "
            "may flicker. Give it --dt %s.",
            TIME(dt), part, rs_say_option(RS_SAFETY * audit->sharp.dt, RS_TIME).text);
    else
        rs_page_write(
            page, "Explicit", LABELS,
            "With --radiation explicit a run steps at %s, which is %.2g of the limit%s.%s",
            TIME(dt), part,
            audit->code.limit == RS_LIMIT_ACCURACY && audit->sharp.limit != RS_LIMIT_ACCURACY
                ? ", until the gas is near radiative balance"
            : part < FAR_UNDER ? ", since it can afford only an estimate of that"
                               : "",
            count_steps(study, dt, t_end).text);
}

static void write_run(rs_page *page, const rs_study *study, double t_end)
{
    const rs_dry_run *const run = &study->run;
    const rs_command command = rs_say_command(&run->options);
    if (run->stage == RS_REFUSED) {
        rs_page_write(page, "Run", LABELS, "%s does not start: %s.", command.text,
                      run->refusal.text);
        return;
    }
    const double dt = run->first.step.dt;
    const bool as_run = study->plan.start != NULL;
    const bool audited = as_run || (!run->session.launch.start.moved &&
                                    rs_plan_is_own(&study->plan, &study->sample));
    rs_page_write(
        page, "Run", LABELS, "%s takes the %s scheme on %zu rows%s, and a first step of %s%s.%s",
        command.text, run->session.launch.scheme == RS_SCHEME_CENTRED ? "centred" : "conservative",
        run->start.n[RS_Z], audited ? "" : " of its own choice", TIME(dt),
        run->first.implicit ? " with implicit radiation" : "", count_steps(study, dt, t_end).text);
}

static bool radiation_matters(const rs_gas_point *point)
{
    return RS_RADIATION_CONSTANT * pow(point->t, 4) > NEGLIGIBLE_RADIATION * 1.5 * point->p;
}

static void warn_of_dynamic_diffusion(rs_page *page, const rs_audit *audit)
{
    const rs_audit_row *lowest = NULL, *highest = NULL;
    for (const rs_audit_row *row = audit->rows; row < audit->rows + audit->count; row++)
        if (row->beta_tau > 1 && radiation_matters(&row->point)) {
            lowest = lowest ? lowest : row;
            highest = row;
        }
    if (highest)
        rs_page_write(
            page, "Warning", LABELS,
            "Dynamic diffusion (beta tau > 1) from z = %s to %s, below tau = %s: moving gas "
            "would carry its radiation along, and these equations fail. Leave it out with "
            "--tau-max %s%s.",
            LENGTH(lowest->level->z), LENGTH(highest->level->z), ROUGHLY(highest->level->tau),
            rs_say_roughly(0.6 * highest->level->tau, 1).text,
            audit->plan->code == &rs_conservative_code ? ", or give --radiation-energy" : "");
}

static double cell_depth(const rs_audit_row *row)
{
    return row->dz * row->level->boost * exp(row->level->ln_k);
}

static double spacing(const rs_audit_row *row)
{
    return row->dz;
}

static double height(const rs_audit *audit, double place)
{
    const size_t r = (size_t)fmin(place, (double)audit->count - 2);
    const double z = audit->rows[r].level->z;
    return z + (place - (double)r) * (audit->rows[r + 1].level->z - z);
}

static void warn_of_photosphere(rs_page *page, const rs_audit *audit)
{
    const double place = rs_audit_find_depth(audit, 1);
    const double above = rs_audit_find_depth(audit, 0.3), below = rs_audit_find_depth(audit, 3);
    if (place < 0 || audit->plan->physics.bc[RS_TOP] == RS_BC_PERIODIC)
        return;
    const double dz = rs_audit_interpolate(audit, place, spacing);
    double depth = rs_audit_interpolate(audit, place, cell_depth);
    if (above >= 0 && below >= 0)
        depth = fmax(depth, log(10) * dz / (height(audit, above) - height(audit, below)));
    if (depth > THICKEST_SURFACE_CELL)
        rs_page_write(
            page, "Warning", LABELS,
            "The photosphere at z = %s is not resolved: one cell spans an optical depth of "
            "%s there, so its cooling and the emergent flux will be wrong. It needs dz = %s or "
            "less.",
            LENGTH(height(audit, place)), ROUGHLY(depth), LENGTH(0.5 * dz / depth));
}

static void write_warnings(rs_page *page, const rs_audit *audit)
{
    const bool captures = audit->plan->code->captures;
    if (!audit->mixed_frame)
        warn_of_dynamic_diffusion(page, audit);
    if (audit->carries)
        rs_page_write(
            page, "Note", LABELS,
            "Radiation's energy matters here. A default run carries it, and is implicit "
            "for that; the limits above are those of an explicit run, which leaves it out.");
    if (!captures)
        warn_of_photosphere(page, audit);
    const bool ours = audit->plan->code->rule == NULL;
    if (audit->sharp.limit == RS_LIMIT_SOUND && audit->plan->integrator < RS_RK3 && !captures)
        rs_page_write(page, "Warning", LABELS,
                      "With %s, sound grows at any step unless something damps "
                      "it. Use %s, or more viscosity.",
                      rs_integrator_name(audit->plan->integrator),
                      ours ? "rk3 or rk4" : "a higher order");
    if (audit->doubt != RS_SURE)
        rs_page_write(page, "Note", LABELS, "%s.%s", rs_doubt_text(audit->doubt),
                      ours ? " rh-run --find-dt measures the limit." : "");
}

static void write_remedies(rs_page *page, const rs_audit *audit, const rs_remedies *remedies)
{
    char useless[512] = "";
    size_t used = 0;
    for (size_t i = 0; i < remedies->count; i++) {
        const rs_remedy *const r = &remedies->list[i];
        if (r->gain < RS_USEFUL_GAIN) {
            used += (size_t)snprintf(useless + used, sizeof useless - used, "%s%c%s",
                                     used ? "; " : "", tolower(r->name[0]), r->name + 1);
            continue;
        }
        rs_page_skip(page);
        if (i == 0)
            rs_page_write(page, "", 0, "Remedies, each on its own:");
        rs_page_write(page, "  *", BULLET, "%s: a step %s times longer (%s).", r->name,
                      rs_say_factor(r->gain).text, TIME(r->step.dt));
        rs_page_line(page, BULLET + 2, r->options);
        rs_page_write(page, "", BULLET, "%s The limit is then %s at z = %s%s.", r->effect,
                      cause_of(audit, r->step.limit), LENGTH(r->step.z),
                      r->estimated ? ", by an estimate that may be 20% off" : "");
    }
    if (used > 0) {
        rs_page_skip(page);
        rs_page_write(page, "No help", LABELS, "%c%s.", toupper(useless[0]), useless + 1);
    }
}

rs_status rs_report_write(rs_study *study, double t_end, rs_output *output, rs_error *err)
{
    const rs_audit *const audit = &study->audit;
    const rs_code *const code = audit->plan->code;
    rs_remedies remedies = {0};
    rs_advice_list advice = {0};
    RS_TRY(rs_means_compare(&study->audit, err));
    if (code->rule == NULL)
        rs_study_step(study);
    RS_TRY(code->advise != NULL ? code->advise(audit, &advice, err)
                                : rs_remedies_find(study, &remedies, err));
    rs_page page = {output, err, RS_OK};
    write_setup(&page, audit);
    write_assumptions(&page, &audit->sample->state->header);
    rs_page_skip(&page);
    write_verdict(&page, audit);
    write_cause(&page, audit);
    write_means(&page, audit);
    if (code->rule != NULL) {
        rs_report_code_step(&page, audit, t_end);
    } else {
        write_explicit_step(&page, study, t_end);
        write_run(&page, study, t_end);
    }
    if (code->remark != NULL)
        code->remark(audit, &page);
    write_warnings(&page, audit);
    if (code->advise != NULL)
        rs_report_code_advice(&page, audit, &advice);
    else
        write_remedies(&page, &study->audit, &remedies);
    return page.status;
}

/* The parameters that set a run's time step, and the terms of its equations that bear on it. */
#include "foreign/pencil/describe.h"
#include "foreign/pencil/series.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { CHOICES_MAX = 8, LIST_MAX = 1024 };

/* Passed on under their own names. */
/* clang-format off */
static const char *const numbers[] = {
    "dt", "dtmin", "dtmax", "cdt", "cdtv", "cdtv3", "itorder", "radiation/cdtrad", "radiation/cdtrad_thin",
    "radiation/cdtrad_thick", "radiation/rad2max", "radiation/scalefactor_cooling",
    "radiation/scalefactor_srad", "magnetic/va2max_jxb", "magnetic/va2power_jxb",
    "magnetic/va2max_boris"};
static const char *const flags[] = {
    "lmaximal_cdt", "lmaximal_cdtv", "lisotropic_advection", "radiation/lcdtrad_old",
    "radiation/lcooling"};

/* Terms that dt-audit does not follow, if these are true or positive. The code has a rule of its
 * own for each of the first list, but none that can be trusted for the second. */
static const char *const guarded[] = {
    "hydro/lcdt_tauf", "hydro/ekman_friction", "entropy/lthdiff_hmax", "entropy/lrhs_max",
    "entropy/chi_t", "magnetic/lrhs_max", "magnetic/hall_term", "magnetic/cmin",
    "magnetic/betamin_jxb", "magnetic/rhomin_jxb", "density/lreduced_sound_speed",
    "shear/lshearadvection_as_shift", "lfargo_advection", "ldynamical_diffusion",
    "lphysics/ldustvelocity", "lphysics/ldustdensity", "lphysics/lparticles", "lphysics/lcosmicray",
    "lphysics/linterstellar", "lphysics/lheatflux", "lphysics/lneutralvelocity",
    "lphysics/lpolymer", "lphysics/lpscalar", "lphysics/ltestfield", "lphysics/ltestscalar",
    "lphysics/lchiral", "lphysics/lforcing", "radiation/lcutoff_opticallythin",
    "entropy/luminosity", "entropy/heat_gaussianz", "entropy/lheat_source", NULL};
static const char *const unguarded[] = {
    "radiation/lrad_cool_diffus", "radiation/lrad_pres_diffus", "radiation/lsingle_ray",
    "radiation/ldoppler_rad", "entropy/cool", "entropy/tau_cool", "entropy/tau_cor",
    "entropy/cool_newton", "entropy/tau_damp_cor", "entropy/tauheat_buffer", "hydro/dampuext",
    "hydro/dampuint", "entropy/tau_heat_cor", "entropy/lrad_cool_heat", NULL};
/* clang-format on */

/* Modules that only their groups give away. */
static const char *const groups[] = {"special", "selfgrav", "chemistry"};

/* A diffusive term: the list that chooses it, its names there, and its coefficient. */
typedef struct {
    const char *list, *names, *coefficient;
    const char *setting; /* for dt-audit; NULL for one that is among radstep's own physics */
} term;

/* An empty list chooses the term that has "-" among its names. */
static const term terms[] = {
    {"viscosity/ivisc", " - nu-const nu-simplified simplified 0 ", "viscosity/nu", NULL},
    {"viscosity/ivisc", " nu-shock shock shock-simple shock_simple ", "viscosity/nu_shock", NULL},
    {"viscosity/ivisc", " rho-nu-const rho_nu-const mu-const 1 ", "viscosity/nu", "rho_nu"},
    {"viscosity/ivisc", " hyper3-simplified hyper3_simplified hyper6 hyper3-nu-const ",
     "viscosity/nu_hyper3", "nu_hyper3"},
    {"entropy/iheatcond", " chi-const ", "entropy/chi", "chi"},
    {"entropy/iheatcond", " K-const ", "entropy/hcond0", "hcond0"},
    {"entropy/iheatcond", " shock chi-shock ", "entropy/chi_shock", "chi_shock"},
    {"entropy/iheatcond", " hyper3 hyper3_ss chi-hyper3 ", "entropy/chi_hyper3", "chi_hyper3"},
    {"density/idiff", " normal ", "density/diffrho", "diffrho"},
    {"density/idiff", " shock diff-shock diffrho-shock ", "density/diffrho_shock", "diffrho_shock"},
    {"density/idiff", " hyper3 hyper3lnrho hyper3-lnrho ", "density/diffrho_hyper3",
     "diffrho_hyper3"},
    {"magnetic/iresistivity", " - eta-const ", "magnetic/eta", "eta"},
    {"magnetic/iresistivity", " shock eta-shock ", "magnetic/eta_shock", "eta_shock"},
    {"magnetic/iresistivity", " hyper3 ", "magnetic/eta_hyper3", "eta_hyper3"},
};

enum { VISCOSITY, SHOCK_VISCOSITY };

static bool names(const term *t, const char *choice)
{
    return strstr(t->names, rs_run_path_in(".", " %s ", choice).text) != NULL;
}

static const char *choice_at(const rs_pencil_run *run, const char *list, long i)
{
    const char *const choice = rs_namelist_text(&run->parameters, list, i, "");
    return strcmp(choice, "nothing") == 0 || strcmp(choice, "none") == 0 ? ""
           : *choice == '\0' && i == 0                                   ? "-"
                                                                         : choice;
}

/* That module conducts heat whenever chi is set, and as if gamma were 5/3. */
static bool has_temperature_ionization(const rs_pencil_run *run)
{
    return rs_namelist_find(&run->parameters, "eos/lconst_yh", 0) != NULL;
}

static double coefficient(rs_pencil_run *run, const term *t)
{
    bool chosen = strcmp(t->coefficient, "entropy/chi") == 0 && has_temperature_ionization(run);
    for (long i = 0; i < CHOICES_MAX; i++)
        chosen = chosen || names(t, choice_at(run, t->list, i));
    const bool conductivity = strcmp(t->coefficient, "entropy/hcond0") == 0;
    const double value = chosen ? rs_pencil_number(run, t->coefficient, 0) : 0;
    return chosen && conductivity && value == 0 ? rs_pencil_number(run, "entropy/kbot", 0) : value;
}

double rs_pencil_viscosity(rs_pencil_run *run)
{
    return coefficient(run, &terms[VISCOSITY]);
}

double rs_pencil_shock_viscosity(rs_pencil_run *run)
{
    return coefficient(run, &terms[SHOCK_VISCOSITY]);
}

static void list_unknown_choices(const rs_pencil_run *run, const char *list, char *omitted)
{
    for (long i = 0; i < CHOICES_MAX; i++) {
        const char *const choice = choice_at(run, list, i);
        bool known = *choice == '\0' || *choice == '-';
        for (const term *t = terms; t < terms + RS_LENGTH(terms); t++)
            known = known || (strcmp(t->list, list) == 0 && names(t, choice));
        if (!known)
            rs_run_list(omitted, LIST_MAX, ", ", "%s = '%s'", rs_run_path_name(list), choice);
    }
}

static bool has_group(const rs_namelist *list, const char *group)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->assignments[i].group, group) == 0)
            return true;
    return false;
}

static void list_active(rs_pencil_run *run, const char *const *keys, char *omitted)
{
    for (; *keys != NULL; keys++) {
        const int truth = rs_namelist_logical(rs_namelist_text(&run->parameters, *keys, 0, "F"));
        if (truth < 0 ? rs_pencil_number(run, *keys, 0) > 0 : truth > 0)
            rs_run_list(omitted, LIST_MAX, ", ", "%s", rs_run_path_name(*keys));
    }
}

static void list_guarded(rs_pencil_run *run, char *omitted)
{
    for (size_t i = 0; i < RS_LENGTH(terms); i++)
        if (i == 0 || strcmp(terms[i].list, terms[i - 1].list) != 0)
            list_unknown_choices(run, terms[i].list, omitted);
    list_active(run, guarded, omitted);
}

static void list_unguarded(const rs_pencil_snapshot *s, char *omitted)
{
    rs_pencil_run *const run = s->run;
    rs_namelist *const list = &run->parameters;
    const char *const source = rs_namelist_text(list, "radiation/source_function_type", 0, "LTE");
    list_active(run, unguarded, omitted);
    for (size_t i = 0; i < RS_LENGTH(groups); i++)
        if (has_group(list, groups[i]))
            rs_run_list(omitted, LIST_MAX, ", ", "the module %s", groups[i]);
    if (rs_pencil_number(run, "hydro/dampu", 0) != 0 &&
        s->time < rs_pencil_number(run, "hydro/tdamp", 0))
        rs_run_list(omitted, LIST_MAX, ", ", "dampu");
    if (strcmp(source, "LTE") != 0)
        rs_run_list(omitted, LIST_MAX, ", ", "source_function_type = '%s'", source);
    if (rs_pencil_number(run, "radiation/nnu", 1) > 1)
        rs_run_list(omitted, LIST_MAX, ", ", "the second band of nnu");
    if (!rs_namelist_flag(list, "lcourant_dt", true))
        rs_run_list(omitted, LIST_MAX, ", ", "the control of the step by its error");
}

/* Without nu_shock the state has no profile for the other terms that follow shocks. */
static void list_terms(rs_pencil_run *run, char *settings, char *followed, char *omitted)
{
    for (const term *t = terms; t < terms + RS_LENGTH(terms); t++) {
        const double value = coefficient(run, t);
        if (t->setting == NULL || value == 0)
            continue;
        const bool lost = strstr(t->setting, "shock") && rs_pencil_shock_viscosity(run) == 0;
        rs_run_list(lost ? omitted : followed, LIST_MAX, ", ", "%s", t->setting);
        rs_run_list(settings, RS_TEXT_MAX, " ", "%s=%.7g", t->setting, value);
    }
}

/* Rays may lean into a direction that has one point, and so feel its nominal spacing. */
static void list_rays(const rs_pencil_snapshot *s, const rs_pencil_frame *frame, char *settings)
{
    rs_pencil_run *const run = s->run;
    if (!rs_pencil_radiates(run)) {
        rs_run_list(settings, RS_TEXT_MAX, " ", "lcooling=F");
        return;
    }
    for (int a = 0; a < 3; a++) {
        const int own = frame->of[a], step = rs_pencil_ray_step(run, own);
        rs_run_list(settings, RS_TEXT_MAX, " ", "rad%c=%d", "xyz"[a], step);
        if (step && s->n[own] == 1 && s->spacing[own] > 0)
            rs_run_list(settings, RS_TEXT_MAX, " ", "d%c=%.7g", "xyz"[a], s -> spacing[own]);
    }
    for (int a = 0; a < 2; a++) {
        const char entry =
            *rs_namelist_text(&run->parameters, "radiation/bc_rad", frame->of[a], "0");
        rs_run_list(settings, RS_TEXT_MAX, " ", "bc_rad%c='%c'", "xy"[a],
                    entry == 'p' || entry == 'S' ? entry : '0');
    }
    rs_run_list(settings, RS_TEXT_MAX, " ", "angle_weight='%s'",
                rs_namelist_text(&run->parameters, "radiation/angle_weight", 0, "corrected"));
}

static void list_parameters(rs_pencil_run *run, char *settings)
{
    rs_namelist *const list = &run->parameters;
    const bool boris = rs_namelist_flag(list, "magnetic/lboris_correction", false);
    rs_run_list(settings, RS_TEXT_MAX, " ", "unit_length=%.7g unit_velocity=%.7g unit_density=%.7g",
                run->unit.length, run->unit.velocity, run->unit.density);
    rs_run_list(settings, RS_TEXT_MAX, " ", "unit_temperature=%.7g", run->unit.temperature);
    if (has_temperature_ionization(run))
        rs_run_list(settings, RS_TEXT_MAX, " ", "gamma=1.666667");
    for (size_t i = 0; i < RS_LENGTH(numbers); i++) {
        const double value = rs_pencil_number(run, numbers[i], 0);
        if (value != 0 && (boris || strstr(numbers[i], "boris") == NULL))
            rs_run_list(settings, RS_TEXT_MAX, " ", "%s=%.7g", rs_run_path_name(numbers[i]), value);
    }
    for (size_t i = 0; i < RS_LENGTH(flags); i++)
        if (rs_namelist_find(list, flags[i], 0) != NULL)
            rs_run_list(settings, RS_TEXT_MAX, " ", "%s=%c", rs_run_path_name(flags[i]),
                        rs_namelist_flag(list, flags[i], false) ? 'T' : 'F');
}

rs_status rs_pencil_describe_steps(const rs_pencil_snapshot *snapshot, const rs_pencil_frame *frame,
                                   rs_header *header, rs_error *err)
{
    char settings[RS_TEXT_MAX] = "", followed[LIST_MAX] = "", omitted[LIST_MAX] = "";
    if (snapshot->has[RS_PC_AX])
        rs_run_list(followed, LIST_MAX, ", ", "the magnetic field");
    list_parameters(snapshot->run, settings);
    list_rays(snapshot, frame, settings);
    list_terms(snapshot->run, settings, followed, omitted);
    list_guarded(snapshot->run, omitted);
    list_unguarded(snapshot, omitted);
    if (*followed != '\0')
        RS_TRY(rs_run_note(header, err,
                           "assumed: these count in the audit of the run's step, but radstep does "
                           "not evolve them: %s",
                           followed));
    const rs_pencil_units *const unit = &snapshot->run->unit;
    RS_TRY(rs_run_not_modelled(header, omitted, err));
    RS_TRY(rs_run_logged_step(header,
                              rs_pencil_logged_step(snapshot->run, snapshot->time) * unit->length /
                                  unit->velocity,
                              snapshot->run->edited, err));
    return rs_header_set(header, RS_PENCIL_SETTINGS, settings, err);
}

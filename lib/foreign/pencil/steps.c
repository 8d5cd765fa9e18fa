/* The parameters that set a run's time step, and the terms of its equations that bear on it. */
#include "foreign/pencil/describe.h"
#include "foreign/pencil/parameters.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { CHOICES_MAX = 8 };

/* Passed on under their own names. The first list may be 0; the code divides by the second. */
static const char *const amounts[] = {"dt",
                                      "dtmax",
                                      "radiation/cdtrad_thin",
                                      "radiation/cdtrad_thick",
                                      "radiation/rad2max",
                                      "radiation/scalefactor_cooling",
                                      "radiation/scalefactor_srad",
                                      "magnetic/va2max_jxb",
                                      NULL};
static const char *const factors[] = {"cdt", "cdtv", "cdtv3", "magnetic/va2power_jxb", NULL};
static const char *const flags[] = {"lmaximal_cdt", "lmaximal_cdtv", "lisotropic_advection",
                                    "radiation/lcdtrad_old", "radiation/lcooling"};

/* The texts that go into the header. */
typedef struct {
    char settings[RS_TEXT_MAX], followed[RS_PENCIL_LIST_MAX], omitted[RS_PENCIL_LIST_MAX];
} account;

#define SET(to, ...) rs_text_append((to)->settings, RS_TEXT_MAX, " ", __VA_ARGS__)

/* A diffusive term: the list that chooses it, its names there, and its coefficient. */
typedef struct {
    const char *list, *names, *coefficient;
    const char *setting;   /* for dt-audit; NULL for one that is among radstep's own physics */
    const char *otherwise; /* the coefficient if that one is 0; may be NULL */
} term;

/* An empty list chooses the term that has "-" among its names. */
static const term terms[] = {
    {"viscosity/ivisc", " - nu-const nu-simplified simplified 0 ", "viscosity/nu", NULL, NULL},
    {"viscosity/ivisc", " nu-shock shock shock-simple shock_simple ", "viscosity/nu_shock", NULL,
     NULL},
    {"viscosity/ivisc", " rho-nu-const rho_nu-const mu-const 1 ", "viscosity/mu", "rho_nu",
     "viscosity/nu"},
    {"viscosity/ivisc",
     " hyper3-simplified hyper3_simplified hyper6 hyper3-nu-const hyper3_nu-const hyper3-nu_const ",
     "viscosity/nu_hyper3", "nu_hyper3", NULL},
    {"entropy/iheatcond", " chi-const ", "entropy/chi", "chi", NULL},
    {"entropy/iheatcond", " K-const ", "entropy/hcond0", "hcond0", "entropy/kbot"},
    {"entropy/iheatcond", " shock chi-shock ", "entropy/chi_shock", "chi_shock", NULL},
    {"entropy/iheatcond", " hyper3 hyper3_ss chi-hyper3 ", "entropy/chi_hyper3", "chi_hyper3",
     NULL},
    {"density/idiff", " normal ", "density/diffrho", "diffrho", NULL},
    {"density/idiff", " shock diff-shock diffrho-shock ", "density/diffrho_shock", "diffrho_shock",
     NULL},
    {"density/idiff", " hyper3 hyper3lnrho hyper3-lnrho ", "density/diffrho_hyper3",
     "diffrho_hyper3", NULL},
    {"magnetic/iresistivity", " - eta-const ", "magnetic/eta", "eta", NULL},
    {"magnetic/iresistivity", " shock eta-shock ", "magnetic/eta_shock", "eta_shock", NULL},
    {"magnetic/iresistivity", " hyper3 ", "magnetic/eta_hyper3", "eta_hyper3", NULL},
};

enum { VISCOSITY, SHOCK_VISCOSITY, RESISTIVITY = RS_LENGTH(terms) - 3 };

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

static bool has_temperature_ionization(const rs_pencil_run *run)
{
    return rs_namelist_find(&run->parameters, "eos/lconst_yh", 0) != NULL;
}

static double coefficient(rs_pencil_run *run, const term *t)
{
    bool chosen = has_temperature_ionization(run) && /* there, to set one is to choose it */
                  rs_pencil_matches("entropy/chi entropy/chi_hyper3", t->coefficient);
    for (long i = 0; i < CHOICES_MAX; i++)
        chosen = chosen || names(t, choice_at(run, t->list, i));
    if (!chosen)
        return 0;
    const double value = rs_pencil_number(run, t->coefficient, 0);
    return value == 0 && t->otherwise != NULL ? rs_pencil_number(run, t->otherwise, 0) : value;
}

double rs_pencil_viscosity(rs_pencil_run *run)
{
    return coefficient(run, &terms[VISCOSITY]);
}

double rs_pencil_resistivity(rs_pencil_run *run)
{
    return coefficient(run, &terms[RESISTIVITY]);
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
            rs_pencil_omit(omitted, "%s = '%s'", rs_run_path_name(list), choice);
    }
}

/* Without nu_shock the state has no profile for the other terms that follow shocks. */
static void list_terms(rs_pencil_run *run, account *to)
{
    for (const term *t = terms; t < terms + RS_LENGTH(terms); t++) {
        const double value = coefficient(run, t);
        const char *const name = rs_run_path_name(t->coefficient);
        if (t == terms || strcmp(t->list, t[-1].list) != 0)
            list_unknown_choices(run, t->list, to->omitted);
        if (value < 0 ||
            (value > 0 && strstr(name, "shock") && rs_pencil_shock_viscosity(run) == 0)) {
            rs_pencil_omit(to->omitted, "%s = %g", name, value);
        } else if (value > 0 && t->setting != NULL) {
            if (t != &terms[RESISTIVITY])
                rs_pencil_omit(to->followed, "%s", t->setting);
            SET(to, "%s=%.7g", t->setting, value);
        }
    }
}

/* Rays may lean into a direction that has one point, and so feel its nominal spacing. */
static void list_rays(const rs_pencil_snapshot *s, const rs_pencil_frame *frame, account *to)
{
    rs_pencil_run *const run = s->run;
    if (!rs_pencil_radiates(run)) {
        SET(to, "lcooling=F");
        return;
    }
    for (int a = 0; a < 3; a++) {
        const int own = frame->of[a], step = rs_pencil_ray_step(run, own);
        const char letter = "xyz"[a];
        SET(to, "rad%c=%d", letter, step);
        if (step && s->n[own] == 1 && s->spacing[own] > 0)
            SET(to, "d%c=%.7g", letter, s->spacing[own]);
        if (rs_pencil_number(run, rs_run_path_in("radiation", "rad%c", letter).text, 0) > 1)
            rs_pencil_omit(to->omitted, "rad%c over 1", letter);
    }
    for (int a = 0; a < 2; a++) {
        const char entry =
            *rs_namelist_text(&run->parameters, "radiation/bc_rad", frame->of[a], "0");
        SET(to, "bc_rad%c='%c'", "xy"[a], entry == 'p' || entry == 'S' ? entry : '0');
    }
    SET(to, "angle_weight='%s'",
        rs_namelist_text(&run->parameters, "radiation/angle_weight", 0, "corrected"));
}

static void pass_number(rs_pencil_run *run, const char *key, bool positive, account *to)
{
    const double value = rs_pencil_number(run, key, NAN);
    if (value < 0 || (value == 0 && positive))
        rs_pencil_omit(to->omitted, "%s = %g", rs_run_path_name(key), value);
    else if (!isnan(value))
        SET(to, "%s=%.7g", rs_run_path_name(key), value);
}

static void list_parameters(rs_pencil_run *run, account *to)
{
    rs_namelist *const list = &run->parameters;
    const double order = rs_pencil_number(run, "itorder", 3);
    SET(to, "unit_length=%.7g unit_velocity=%.7g unit_density=%.7g unit_temperature=%.7g",
        run->unit.length, run->unit.velocity, run->unit.density, run->unit.temperature);
    SET(to, "dtmin=%.7g", rs_pencil_number(run, "dtmin", 1e-6));
    if (order >= 1 && order <= 5)
        SET(to, "itorder=%d", (int)order);
    else
        rs_pencil_omit(to->omitted, "itorder = %g", order);
    for (const char *const *key = amounts; *key != NULL; key++)
        pass_number(run, *key, false, to);
    for (const char *const *key = factors; *key != NULL; key++)
        pass_number(run, *key, true, to);
    if (rs_namelist_flag(list, "radiation/lcdtrad_old", true))
        pass_number(run, "radiation/cdtrad", true, to);
    if (rs_namelist_flag(list, "magnetic/lboris_correction", false))
        pass_number(run, "magnetic/va2max_boris", false, to);
    for (size_t i = 0; i < RS_LENGTH(flags); i++)
        if (rs_namelist_find(list, flags[i], 0) != NULL)
            SET(to, "%s=%c", rs_run_path_name(flags[i]),
                rs_namelist_flag(list, flags[i], false) ? 'T' : 'F');
}

/* Each module for the heat has its own rule for conduction. */
static void list_energy(rs_pencil_run *run, const rs_pencil_frame *frame, account *to)
{
    rs_namelist *const list = &run->parameters;
    const bool entropy =
        frame->thermal == RS_PC_SS && !rs_namelist_flag(list, "pretend_lntt", false);
    SET(to, "energy='%s'",
        entropy                           ? "entropy"
        : has_temperature_ionization(run) ? "temperature_ionization"
                                          : "temperature_idealgas");
    if (rs_namelist_find(list, "eos/gamma", 0) == NULL)
        SET(to, "gamma=%.7g", entropy ? 1 : 5.0 / 3);
    if (rs_namelist_find(list, "eos/ymetals", 0) != NULL && !has_temperature_ionization(run))
        SET(to, "leos_ionization=T");
    if (rs_namelist_find(list, "eos/yh0", 0) != NULL && rs_pencil_number(run, "dt", 0) == 0 &&
        (rs_pencil_chooses(run, "entropy/iheatcond", "K-const") ||
         (rs_pencil_radiates(run) && rs_namelist_flag(list, "radiation/lcooling", true))))
        rs_pencil_omit(to->omitted,
                       "a step from the cp and cv that eos_fixed_ionization leaves unset");
}

/* The flow of a shearing box is along y, and counts unless it is applied as a shift. */
static void list_shear(const rs_pencil_snapshot *s, const rs_pencil_frame *frame, account *to)
{
    rs_pencil_run *const run = s->run;
    const double q = rs_pencil_number(run, "shear/qshear", 0);
    const double rate =
        q != 0 ? (rs_pencil_number(run, "shear/qshear0", 0) - q) * rs_pencil_rotation(run)
               : rs_pencil_number(run, "shear/sshear", 0);
    const bool advects =
        rate != 0 && s->n[1] > 1 &&
        !rs_namelist_flag(&run->parameters, "shear/lshearadvection_as_shift", false);
    if (advects && frame->dims < 3)
        rs_pencil_omit(to->omitted, "the flow of shear on a grid of under three dimensions");
    SET(to, "sshear=%.7g x0_shear=%.7g", advects ? rate : 0,
        rs_pencil_number(run, "shear/x0_shear", 0));
}

rs_status rs_pencil_describe_steps(const rs_pencil_snapshot *snapshot, const rs_pencil_frame *frame,
                                   rs_header *header, rs_error *err)
{
    rs_pencil_run *const run = snapshot->run;
    const double logged = rs_pencil_logged_step(run, snapshot->time);
    account to = {0};
    rs_pencil_list_modules(run, to.omitted);
    if (rs_pencil_has_field(snapshot) && !snapshot->has[RS_PC_AX])
        rs_pencil_omit(to.omitted, "the module bfield");
    if (rs_pencil_shock_viscosity(run) > 0 && rs_pencil_has_highorder_shock(run) &&
        !snapshot->has[RS_PC_SHOCK])
        rs_pencil_omit(to.omitted, "the module shock_highorder without lwrite_aux=T");
    rs_pencil_list_switches(run, snapshot->time, to.omitted);
    list_parameters(run, &to);
    list_energy(run, frame, &to);
    list_shear(snapshot, frame, &to);
    list_rays(snapshot, frame, &to);
    list_terms(run, &to);
    if (*to.followed != '\0')
        RS_TRY(rs_assume(header, err,
                         "these count in the audit of the run's step, but radstep does "
                         "not evolve them: %s",
                         to.followed));
    RS_TRY(rs_run_cannot_run(header, run->fault, err));
    RS_TRY(rs_run_not_modelled(header, to.omitted, err));
    RS_TRY(rs_run_logged_step(header, logged * run->unit.length / run->unit.velocity, run->edited,
                              err));
    return rs_header_set(header, RS_PENCIL_SETTINGS, to.settings, err);
}

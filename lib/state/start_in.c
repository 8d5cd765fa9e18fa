/* The modules and namelists with which the Pencil Code runs the model of a stratification.dat. */
#include "base/array.h"
#include "foreign/run_folder.h"
#include "opacity/formula.h"
#include "opacity/law.h"
#include "state/magnetic.h"
#include "state/stratification.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

typedef struct {
    char text[RS_MESSAGE_MAX / 2];
} words;

/* What is being put together. The code's nearest stands in for whatever `differs` lists. */
typedef struct {
    const rs_physics *physics;
    const rs_code_units *unit;
    words eos, radiation, field, differs;
} setup;

#define ADD(list, ...) rs_text_append((list).text, sizeof(list).text, ", ", __VA_ARGS__)

static void describe_gas(setup *s)
{
    const rs_physics *const p = s->physics;
    const double hydrogen = rs_composition_filled(rs_physics_composition(p)).hydrogen;
    if (p->eos == RS_EOS_IDEAL) {
        ADD(s->eos, "mu=%.9g, gamma=%.12g", p->mu, p->gamma);
        return;
    }
    ADD(s->eos, "xHe=%.6g", (1 - hydrogen) / (4 * fmax(hydrogen, 1e-6)));
    ADD(s->differs, "a gas in which only hydrogen ionises");
}

static double ln_kappa(const rs_power_law *law, double lnrho, double lnt)
{
    return law->offset + law->a * lnrho + law->b * lnt;
}

/* The code's two power laws share a point of reference, so that is where they cross. It has
 * scattering only beside the second, and an absent first is one that is too opaque to count. */
static void describe_formula(setup *s, const rs_formula_terms *terms)
{
    const double unit = s->unit->density * s->unit->length;
    const rs_power_law *const hot = &terms->kramers;
    double lnrho = log(1e-5), lnt = log(1e4);
    if (!terms->has_kramers || (!terms->has_hminus && hot->a == 0 && hot->b == 0)) {
        ADD(s->radiation, "opacity_type='kappa_cst', kappa_cst=%.9g",
            (terms->scattering + (terms->has_kramers ? exp(hot->offset) : 0)) * unit);
        return;
    }
    const bool two = terms->has_hminus || terms->scattering > 0;
    const rs_power_law opaque = {.offset = log(1e15)};
    const rs_power_law first = terms->has_hminus ? terms->hminus : two ? opaque : *hot;
    const double gap = ln_kappa(hot, lnrho, lnt) - ln_kappa(&first, lnrho, lnt);
    if (first.b != hot->b)
        lnt += gap / (first.b - hot->b);
    else if (first.a != hot->a)
        lnrho += gap / (first.a - hot->a);
    ADD(s->radiation,
        "opacity_type='kappa_%spower_law', kappa_cst=%.9g, ref_rho_opa=%.9g, ref_temp_opa=%.9g, "
        "expo_rho_opa=%.9g, expo_temp_opa=%.9g",
        two ? "double_" : "", exp(ln_kappa(hot, lnrho, lnt)) * unit, exp(lnrho) / s->unit->density,
        exp(lnt) / s->unit->temperature, first.a, first.b);
    if (two)
        ADD(s->radiation, "expo2_rho_opa=%.9g, expo2_temp_opa=%.9g, kappa20_cst=%.9g", hot->a,
            hot->b, terms->scattering * unit);
}

static rs_status describe_opacity(setup *s, rs_error *err)
{
    if (s->physics->opacity_boost != 1)
        ADD(s->differs, "no boost of the opacity");
    if (!rs_law_is_idealised(s->physics->opacity)) {
        ADD(s->radiation, "opacity_type='total_Rosseland_mean'");
        ADD(s->differs, "its own fit to the opacity, which is grey");
        return RS_OK;
    }
    rs_opacity *opacity = NULL;
    RS_TRY(rs_law_create(s->physics->opacity, (rs_composition){.hydrogen = NAN, .metals = NAN}, "",
                         &opacity, err));
    describe_formula(s, &((const rs_formula *)opacity)->terms);
    rs_opacity_free(opacity);
    return RS_OK;
}

static void describe_rays(setup *s)
{
    static const char *const entries[] = {
        [RS_RAY_DARK] = "0",         [RS_RAY_SOURCE] = "S", [RS_RAY_PLUS_FLUX] = "S+F",
        [RS_RAY_MINUS_FLUX] = "S-F", [RS_RAY_HOLD] = "S-F", [RS_RAY_MIRROR] = "R",
        [RS_RAY_PERIODIC] = "p",     [RS_RAY_FLUX] = "S+F"};
    const rs_ray_bc *const bc = s->physics->ray_bc;
    ADD(s->radiation, "bc_rad='p:p','p:p','%s:%s'", entries[bc[RS_BOTTOM]], entries[bc[RS_TOP]]);
    if (s->physics->flux > 0)
        ADD(s->radiation, "Frad_boundary_ref=%.9g",
            s->physics->flux / (s->unit->density * pow(s->unit->velocity, 3)));
    if (s->physics->radiation_pressure)
        ADD(s->radiation, "lradflux=T");
    if (bc[RS_BOTTOM] == RS_RAY_HOLD || bc[RS_TOP] == RS_RAY_HOLD)
        ADD(s->differs, "incoming light that follows the gas at the wall, and is not held");
}

/* A uniform field is the code's B_ext, and any other gives its mean. */
static rs_status describe_field(const rs_state *state, setup *s, rs_error *err)
{
    const size_t n = state->n[RS_Z];
    double *const profile = rs_array_create(n), mean[3] = {0};
    rs_status status = profile != NULL ? RS_OK : RS_NO_MEMORY(err);
    bool uniform = true;
    for (int a = RS_X; a <= RS_Z && status == RS_OK; a++) {
        status = rs_state_profile(state, (rs_field)(RS_BX + a), profile, err);
        mean[a] = gsl_stats_mean(profile, 1, n);
        uniform = uniform && gsl_stats_absdev(profile, 1, n) <= 1e-6 * fabs(mean[a]);
    }
    rs_array_free(profile);
    ADD(s->field, "B_ext=%.9g,%.9g,%.9g", mean[RS_X], mean[RS_Y], mean[RS_Z]);
    if (s->physics->eta > 0)
        ADD(s->field, "eta=%.9g", s->physics->eta / (s->unit->length * s->unit->velocity));
    if (!uniform)
        ADD(s->differs, "only the mean of the magnetic field");
    return status;
}

static void tell(const rs_error *err, const char *file, const char *group, const words *list)
{
    rs_warn(err, "in %s: &%s %s%s/", file, group, list->text, *list->text != '\0' ? " " : "");
}

static words describe_box(const rs_state *state, setup *s)
{
    static const char *const walls[] = {[RS_BC_EVEN] = "s",
                                        [RS_BC_ODD] = "a2",
                                        [RS_BC_PARABOLA] = "e2",
                                        [RS_BC_PERIODIC] = "p",
                                        [RS_BC_OPEN] = "e2"};
    const rs_code_units *const u = s->unit;
    const rs_bc *const bc = s->physics->bc;
    const bool periodic = bc[RS_TOP] == RS_BC_PERIODIC;
    const size_t n = state->n[RS_Z];
    const double bottom = state->axis[RS_Z][0], depth = state->axis[RS_Z][n - 1] - bottom;
    words box = {""};
    ADD(box, "unit_length=%.9g, unit_velocity=%.9g, unit_density=%.9g, unit_temperature=%.9g",
        u->length, u->velocity, u->density, u->temperature);
    const bool magnetic = rs_state_is_magnetic(state);
    if (magnetic)
        ADD(box, "unit_magnetic=1.");
    ADD(box, "xyz0(3)=%.12g, Lxyz(3)=%.12g, lperi(3)=%c", bottom / u->length,
        depth / u->length * (periodic ? (double)n / (double)(n - 1) : 1), periodic ? 'T' : 'F');
    if (!periodic)
        ADD(box, "bcz='s','s','a',2*'%s:%s'%s", walls[bc[RS_BOTTOM]], walls[bc[RS_TOP]],
            magnetic ? ",'s','s','a'" : "");
    if (bc[RS_BOTTOM] == RS_BC_OPEN)
        ADD(s->differs, "a closed bottom");
    return box;
}

static void tell_start(const rs_state *state, setup *s, const rs_error *err)
{
    const rs_physics *const p = s->physics;
    const double time = s->unit->length / s->unit->velocity;
    const words box = describe_box(state, s), none = {""};
    words gravity = {""};
    if (p->g > 0)
        ADD(gravity, "gravz_profile='const', gravz=%.9g", -p->g * time / s->unit->velocity);
    else if (p->omega > 0 && p->bc[RS_TOP] != RS_BC_PERIODIC)
        ADD(gravity, "gravz_profile='linear', nu_epicycle=%.9g", p->omega * time);
    tell(err, "start.in", "init_pars", &box);
    tell(err, "start.in", "eos_init_pars", &s->eos);
    tell(err, "start.in", "hydro_init_pars", &none);
    tell(err, "start.in", "density_init_pars",
         &(words){"initlnrho='stratification', strati_type='lnrho_lnTT'"});
    tell(err, "start.in", "grav_init_pars", &gravity);
    tell(err, "start.in", "entropy_init_pars", &none);
    if (*s->field.text != '\0')
        tell(err, "start.in", "magnetic_init_pars", &none);
    tell(err, "start.in", "radiation_init_pars", &s->radiation);
}

static void tell_run(setup *s, const rs_error *err)
{
    const rs_physics *const p = s->physics;
    const rs_code_units *const u = s->unit;
    const words none = {""};
    words hydro = none, density = none, heat = none, radiation = none, viscosity = none;
    if (p->coriolis || p->shear != 0)
        ADD(hydro, "Omega=%.9g", p->omega * u->length / u->velocity);
    if (p->upwind) {
        ADD(density, "lupw_lnrho=T");
        ADD(heat, "lupw_%s=T", p->eos == RS_EOS_IDEAL ? "ss" : "lnTT");
    }
    if (p->heating > 0)
        ADD(heat, "heat_uniform=%.9g, zheat_uniform_range=%.9g",
            p->heating * u->length / (u->density * pow(u->velocity, 3)), p->z_heat / u->length);
    if (p->radiation_pressure)
        ADD(radiation, "lradpressure=T");
    if (p->nu > 0)
        ADD(viscosity, "ivisc='nu-const', nu=%.9g", p->nu / (u->length * u->velocity));
    tell(err, "run.in", "run_pars", &(words){"nt=100, dtmin=0."});
    tell(err, "run.in", "eos_run_pars", &none);
    tell(err, "run.in", "hydro_run_pars", &hydro);
    tell(err, "run.in", "density_run_pars", &density);
    tell(err, "run.in", "grav_run_pars", &none);
    tell(err, "run.in", "entropy_run_pars", &heat);
    if (*s->field.text != '\0')
        tell(err, "run.in", "magnetic_run_pars", &s->field);
    tell(err, "run.in", "radiation_run_pars", &radiation);
    tell(err, "run.in", "viscosity_run_pars", &viscosity);
}

static void list_absent(setup *s)
{
    const rs_physics *const p = s->physics;
    const struct {
        bool has;
        const char *absence;
    } terms[] = {{p->alpha > 0, "no heating by alpha"},
                 {p->shear != 0, "no shear"},
                 {p->shock > 0, "no shock viscosity"},
                 {p->sponge > 0, "no sponge"},
                 {p->g > 0 && p->omega > 0, "no tidal gravity"}};
    for (size_t i = 0; i < RS_LENGTH(terms); i++)
        if (terms[i].has)
            ADD(s->differs, "%s", terms[i].absence);
}

rs_status rs_stratification_explain(const rs_state *state, const rs_code_units *units,
                                    rs_error *err)
{
    rs_physics physics = state->physics;
    setup s = {.physics = &physics, .unit = units};
    RS_TRY(rs_physics_choose_boundaries(&physics, state->axis[RS_Z][0], err));
    describe_gas(&s);
    RS_TRY(describe_opacity(&s, err));
    describe_rays(&s);
    if (rs_state_is_magnetic(state))
        RS_TRY(describe_field(state, &s, err));
    if (!state->uniform)
        rs_warn(err, "the model's uneven heights were interpolated to as many even ones");
    rs_warn(err,
            "start the Pencil Code with nzgrid=%zu and HYDRO=hydro DENSITY=density %s%s "
            "GRAVITY=gravity_simple RADIATION=radiation_ray REAL_PRECISION=double",
            state->n[RS_Z],
            physics.eos == RS_EOS_IDEAL
                ? "ENTROPY=entropy EOS=eos_idealgas"
                : "ENTROPY=temperature_ionization EOS=eos_temperature_ionization",
            rs_state_is_magnetic(state) ? " MAGNETIC=magnetic" : "");
    if (physics.radiation_pressure)
        rs_warn(err, "as the first line of src/cparam.local: ! MAUX CONTRIBUTION 3");
    tell_start(state, &s, err);
    tell_run(&s, err);
    list_absent(&s);
    if (*s.differs.text != '\0')
        rs_warn(err, "that run differs from the model: it has %s", s.differs.text);
    return RS_OK;
}

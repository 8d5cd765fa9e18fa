/* A model for MOOG, of the type KURUCZ: the column mass, T, the gas pressure, the electrons'
 * density and the Rosseland mean at each depth, then the microturbulence and the abundances. */
#include "state/export/export.h"

#include "base/array.h"
#include "base/text.h"
#include "gas/elements.h"
#include "gas/metallicity.h"
#include "opacity/spectrum.h"
#include "table/keys.h"

#include <gsl/gsl_interp.h>
#include <math.h>

/* MOOG takes 100 depths. These are ten to a decade of the Rosseland depth, over ATLAS's range. */
enum { DEPTHS = 81 };
static const double SHALLOWEST = 1e-6, DEEPEST = 100;

static const double USUAL_VTURB = 1e5;

enum { LN_TAU, LN_MASS, LNRHO, LNT, LN_KAPPA, PROFILES };

/* From the top down. */
typedef struct {
    size_t n;
    double *of[PROFILES];
} moog_column;

/* The mean of a function that is exponential between two values, from their logarithms. */
static double log_mean(double one, double other)
{
    return exp(one) * (fabs(other - one) > 1e-9 ? expm1(other - one) / (other - one) : 1);
}

static rs_status load(const rs_state *state, rs_field field, double *values, rs_error *err)
{
    for (size_t k = 0; k < state->n[RS_Z]; k++)
        RS_TRY(rs_state_plane(state, field, state->n[RS_Z] - 1 - k, values + k, err));
    return RS_OK;
}

/* ln kappa of `law`, which this frees; without one, of the state's own column. */
static rs_status find_opacity(const rs_state *state, rs_opacity *law, const moog_column *c,
                              double *ln_kappa, rs_error *err)
{
    if (law == NULL)
        RS_TRY(load(state, RS_KAPPA, ln_kappa, err));
    for (size_t k = 0; k < c->n; k++)
        ln_kappa[k] = log(law != NULL ? rs_opacity_at(law, c->of[LNRHO][k], c->of[LNT][k]).kappa
                                      : ln_kappa[k]);
    rs_opacity_free(law);
    return RS_OK;
}

/* dm = rho dz. Above the top lies the state's own optical depth, or else a scale height of gas. */
static rs_status weigh_by_height(const rs_state *state, const moog_column *c, double *tau,
                                 rs_error *err)
{
    const double *const z = state->axis[RS_Z], *const lnrho = c->of[LNRHO];
    const size_t top = c->n - 1;
    RS_TRY(load(state, RS_TAU, tau, err));
    double mass = tau[0] > 0
                      ? tau[0] / exp(c->of[LN_KAPPA][0])
                      : exp(lnrho[0]) * (z[top] - z[top - 1]) / fmax(lnrho[1] - lnrho[0], 0.01);
    for (size_t k = 0; k < c->n; k++) {
        mass += k > 0 ? log_mean(lnrho[k - 1], lnrho[k]) * (z[top - k + 1] - z[top - k]) : 0;
        c->of[LN_MASS][k] = log(mass);
    }
    return RS_OK;
}

/* dm = dtau / kappa, so that MOOG finds the depths on which a box was averaged. Those may be at the
 * header's wavelength. `work` holds two profiles. */
static rs_status weigh_by_depth(const rs_state *state, const moog_column *c, double *work,
                                rs_error *err)
{
    const double wavelength = rs_header_number(&state->header, "wavelength");
    double *const tau = work, *const ln_kappa = wavelength > 0 ? work + c->n : c->of[LN_KAPPA];
    RS_TRY(load(state, RS_TAU, tau, err));
    if (wavelength > 0) {
        rs_opacity *law = NULL;
        RS_TRY(rs_spectrum_law(&state->physics, wavelength, &law, err));
        RS_TRY(find_opacity(state, law, c, ln_kappa, err));
    }
    double mass = tau[0] / exp(ln_kappa[0]);
    for (size_t k = 0; k < c->n; k++) {
        if (k > 0)
            mass += log_mean(log(tau[k - 1]) - ln_kappa[k - 1], log(tau[k]) - ln_kappa[k]) *
                    log(tau[k] / tau[k - 1]);
        c->of[LN_MASS][k] = log(mass);
    }
    return RS_OK;
}

/* Ends the column at the first row beyond DEEPEST, or at the midplane of a disc. */
static void find_depths(const rs_state *state, moog_column *c)
{
    const double *const m = c->of[LN_MASS], *const kappa = c->of[LN_KAPPA];
    const size_t rows = c->n;
    double tau = exp(m[0] + kappa[0]);
    c->of[LN_TAU][0] = log(tau);
    for (c->n = 1; c->n < rows && tau < DEEPEST; c->n++) {
        const size_t k = c->n;
        tau += log_mean(m[k - 1] + kappa[k - 1], m[k] + kappa[k]) * (m[k] - m[k - 1]);
        c->of[LN_TAU][k] = log(tau);
        if (!(c->of[LN_TAU][k] > c->of[LN_TAU][k - 1]) ||
            (state->physics.omega > 0 && state->axis[RS_Z][rows - 1 - k] < 0))
            break;
    }
}

static rs_status take_column(const rs_state *state, rs_arena *arena, moog_column *c, rs_error *err)
{
    double *work = NULL;
    rs_opacity *law = NULL;
    c->n = state->n[RS_Z];
    RS_TRY(RS_TAKE(arena, work, 2 * c->n, err));
    for (int p = 0; p < PROFILES; p++)
        RS_TRY(RS_TAKE(arena, c->of[p], c->n, err));
    RS_TRY(load(state, RS_LNRHO, c->of[LNRHO], err));
    RS_TRY(load(state, RS_LNT, c->of[LNT], err));
    RS_TRY(rs_opacity_create(&state->physics, &law, err));
    RS_TRY(find_opacity(state, law, c, c->of[LN_KAPPA], err));
    const bool surfaces = state->has[RS_TAU] && rs_header_find(&state->header, RS_AVERAGE_KEY);
    RS_TRY((surfaces ? weigh_by_depth : weigh_by_height)(state, c, work, err));
    find_depths(state, c);
    return RS_OK;
}

/* Steffen's spline adds no extremum. */
static rs_status resample(const moog_column *c, double even[PROFILES][DEPTHS], rs_error *err)
{
    const double *const x = c->of[LN_TAU];
    const double first = fmax(x[0], log(SHALLOWEST)), last = fmin(x[c->n - 1], log(DEEPEST));
    if (c->n < 3 || !(first < log(0.1) && last > 0))
        return RS_FAIL(err,
                       "MOOG needs three rows or more, from above an optical depth of 0.1 to below "
                       "1; the model has %zu, from %.2g to %.2g",
                       c->n, exp(x[0]), exp(x[c->n - 1]));
    gsl_interp *const spline = gsl_interp_alloc(gsl_interp_steffen, c->n);
    if (spline == NULL)
        return RS_NO_MEMORY(err);
    for (int p = 0; p < PROFILES; p++) {
        (void)gsl_interp_init(spline, x, c->of[p], c->n);
        for (int k = 0; k < DEPTHS; k++)
            even[p][k] = gsl_interp_eval(
                spline, x, c->of[p], fmin(first + (last - first) * k / (DEPTHS - 1), last), NULL);
    }
    gsl_interp_free(spline);
    return RS_OK;
}

/* [M/H] scales MOOG's own Sun. The alpha elements, where they differ, and helium are listed. */
static void print_abundances(const rs_physics *physics, FILE *file)
{
    double nuclei[RS_Z_LANES];
    rs_abundances_of(rs_physics_composition(physics), nuclei);
    const bool enhanced = physics->alpha_fe != 0 && nuclei[RS_Z_FE] > 0;
    (void)fprintf(file, "NATOMS    %5d %8.3f\n", 1 + (enhanced ? (RS_Z_TI - RS_Z_O) / 2 + 1 : 0),
                  fmax(rs_metallicity_of(physics), -19));
    for (int z = RS_Z_HE; z <= (enhanced ? RS_Z_TI : RS_Z_HE); z = z < RS_Z_O ? RS_Z_O : z + 2)
        (void)fprintf(file, "%10.1f %9.3f\n", (double)z,
                      fmax(12 + log10(nuclei[z] / nuclei[RS_Z_H]), -19));
    (void)fputs("NMOL          0\n", file);
}

/* MOOG ignores the title, which serves to read the model back. */
static void print_title(const rs_export *export, FILE *file)
{
    const rs_physics *const physics = &export->state->physics;
    char title[80] = "radstep";
    if (export->teff > 0)
        rs_text_append(title, sizeof title, " ", "Teff=%.6g", export->teff);
    if (physics->g > 0)
        rs_text_append(title, sizeof title, " ", "logg=%.4f", log10(physics->g));
    rs_text_append(title, sizeof title, " ", "X=%.5g Z=%.5g", export->composition.hydrogen,
                   export->composition.metals);
    if (physics->alpha_fe != 0)
        rs_text_append(title, sizeof title, " ", "[alpha/Fe]=%.3g", physics->alpha_fe);
    (void)fprintf(file, "KURUCZ\n%s\nNTAU      %5d\n", title, DEPTHS);
}

static rs_status print_model(const rs_export *export, double even[PROFILES][DEPTHS], FILE *file,
                             rs_error *err)
{
    rs_thermo gas[DEPTHS];
    for (int k = 0; k < DEPTHS; k++)
        gas[k] = rs_eos_at(export->eos, even[LNRHO][k], even[LNT][k]);
    if (gas[DEPTHS - 1].p < 10 * gas[0].p || gas[DEPTHS - 1].n_e < fmax(20 * gas[0].n_e, 1e7))
        return RS_FAIL(err, "the pressure or the electrons rise so little through the model that "
                            "MOOG would take them for logarithms; give one that reaches higher");
    const bool given = !isnan(export->options.vturb);
    if (!given)
        rs_warn(err, "assumed: a microturbulence of %s; --vturb sets it",
                rs_say(USUAL_VTURB, RS_SPEED).text);
    print_title(export, file);
    for (int k = 0; k < DEPTHS; k++)
        (void)fprintf(file, "%14.7e %10.2f %13.6e %13.6e %13.6e\n", exp(even[LN_MASS][k]), gas[k].t,
                      gas[k].p, gas[k].n_e, exp(even[LN_KAPPA][k]));
    (void)fprintf(file, "%13.4e\n", given ? export->options.vturb : USUAL_VTURB);
    print_abundances(&export->state->physics, file);
    return RS_OK;
}

rs_status rs_moog_write(const rs_export *export, rs_output *output, rs_error *err)
{
    if (export->composition.hydrogen == 0)
        return RS_FAIL(err, "MOOG counts all of the gas against hydrogen, and this model has none");
    rs_arena arena = {0};
    moog_column c = {0};
    double even[PROFILES][DEPTHS];
    rs_status status = take_column(export->state, &arena, &c, err);
    if (status == RS_OK)
        status = resample(&c, even, err);
    rs_arena_free(&arena);
    return status == RS_OK ? print_model(export, even, output->file, err) : status;
}

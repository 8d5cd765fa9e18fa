#include "state/state_derive.h"

#include "base/constants.h"
#include "state/layers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* -d tau / dz between the neighbours of point k; exact where tau grows exponentially. */
static double absorption(const double *z, const double *tau, size_t n, size_t k)
{
    const size_t low = k > 0 ? k - 1 : k, high = k + 1 < n ? k + 1 : k;
    const double rise = tau[high] > 0 ? tau[k] * log(tau[low] / tau[high]) : tau[low] - tau[high];
    return rise / (z[high] - z[low]);
}

static rs_status put_kappa(rs_state *state, double *tau, double *lnrho, rs_error *err)
{
    const double *const z = state->axis[RS_Z];
    RS_TRY(rs_state_profile(state, RS_TAU, tau, err));
    RS_TRY(rs_state_profile(state, RS_LNRHO, lnrho, err));
    for (size_t k = 0; k < state->n[RS_Z]; k++) {
        const double kappa = absorption(z, tau, state->n[RS_Z], k) / exp(lnrho[k]);
        if (!(kappa > 0 && isfinite(kappa)))
            return RS_FAIL(
                err,
                "%s: tau does not grow downward at z = %g cm, so it gives no kappa; name "
                "a law, as in --opacity stellar",
                state->name, z[k]);
        RS_TRY(rs_state_put(state, RS_KAPPA, k, &kappa, err));
    }
    return rs_header_add(&state->header, RS_NOTE, "kappa derived from tau, as -d tau / (rho dz)",
                         err);
}

rs_status rs_state_derive_kappa(rs_state *state, rs_error *err)
{
    double *const work = calloc(2 * state->n[RS_Z], sizeof *work);
    if (work == NULL)
        return RS_NO_MEMORY(err);
    const rs_status status = put_kappa(state, work, work + state->n[RS_Z], err);
    free(work);
    return status;
}

/* The value of a profile at an optical depth, or at the nearest end. */
static double at_depth(const rs_layers *layers, const double *values, double tau)
{
    size_t k = layers->n - 2;
    while (k > 0 && layers->tau[k] < tau)
        k--;
    const double part = log(layers->tau[k] / tau) / log(layers->tau[k] / layers->tau[k + 1]);
    return values[k] + fmin(fmax(part, 0), 1) * (values[k + 1] - values[k]);
}

static rs_status estimate_flux(rs_state *state, const rs_layers *layers, rs_error *err)
{
    const double teff = round(exp(at_depth(layers, layers->lnt, 2.0 / 3)));
    state->physics.flux = RS_SIGMA * pow(teff, 4);
    rs_warn(err,
            "%s: the model has no Teff and no opacity; assuming %.0f K and the law %s, unless "
            "given --teff and --opacity",
            state->name, teff, state->physics.opacity);
    RS_TRY(rs_header_set_number(&state->header, "teff", teff, err));
    RS_TRY(rs_header_set_number(&state->header, "flux", state->physics.flux, err));
    return rs_header_add(&state->header, RS_NOTE,
                         "teff assumed to be T at tau = 2/3; --teff sets it", err);
}

static rs_status move_to_surface(rs_state *state, const rs_layers *layers, rs_error *err)
{
    const size_t k = rs_layers_photosphere(layers);
    if (state->has[RS_OWN_P]) {
        double p = 0;
        RS_TRY(rs_state_plane(state, RS_OWN_P, k, &p, err));
        state->physics.mu = RS_GAS_CONSTANT * exp(layers->lnrho[k] + layers->lnt[k]) / p;
        RS_TRY(rs_header_set_number(&state->header, "mu", state->physics.mu, err));
    }
    const double origin = at_depth(layers, layers->z, 1);
    for (size_t i = 0; i < layers->n; i++)
        state->axis[RS_Z][i] -= origin;
    return rs_header_add(&state->header, RS_NOTE, "z = 0 at tau = 1 under that law", err);
}

rs_status rs_state_derive_surface(rs_state *state, const rs_header *given, rs_error *err)
{
    char note[RS_TEXT_MAX + 80];
    (void)snprintf(note, sizeof note, "the model has no kappa; %s the law %s",
                   rs_header_find(given, "opacity") ? "using" : "unless given --opacity, assuming",
                   state->physics.opacity);
    RS_TRY(rs_header_add(&state->header, RS_NOTE, note, err));
    rs_layers layers;
    RS_TRY(rs_layers_create(state, &layers, err));
    rs_status status = state->physics.flux > 0 ? RS_OK : estimate_flux(state, &layers, err);
    if (status == RS_OK && rs_header_find(&state->header, "radius") == NULL)
        status = move_to_surface(state, &layers, err);
    rs_layers_free(&layers);
    return status;
}

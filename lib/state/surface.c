#include "state/surface.h"

#include "state/layers.h"
#include "state/regrid.h"

#include <gsl/gsl_interp.h>
#include <math.h>
#include <string.h>

/* Pressure scale heights under the photosphere that make a model more than an atmosphere. */
static const double FAR_BELOW = 10;

/* The most that ln rho or ln T may change from one point to the next. */
static const double RESOLVED_STEP = 0.1;

enum { FEWEST_POINTS = 128, MOST_POINTS = 2048 };

typedef struct {
    double z_min, z_max;
    bool deep; /* the model goes on far below the box */
} surface;

static double interpolate(const rs_layers *layers, const double *values, double z)
{
    const size_t k = gsl_interp_bsearch(layers->z, z, 0, layers->n - 1);
    const double part = (z - layers->z[k]) / (layers->z[k + 1] - layers->z[k]);
    return values[k] + part * (values[k + 1] - values[k]);
}

static double largest_step(const rs_layers *layers, const double *values, double z_min,
                           double z_max, size_t nz)
{
    double largest = 0, below = interpolate(layers, values, z_min);
    for (size_t k = 1; k < nz; k++) {
        const double here =
            interpolate(layers, values, z_min + (z_max - z_min) * (double)k / (double)(nz - 1));
        largest = fmax(largest, fabs(here - below));
        below = here;
    }
    return largest;
}

static bool resolves(const rs_layers *layers, double z_min, double z_max, size_t nz)
{
    return largest_step(layers, layers->lnrho, z_min, z_max, nz) <= RESOLVED_STEP &&
           largest_step(layers, layers->lnt, z_min, z_max, nz) <= RESOLVED_STEP;
}

/* A model's own pressure and optical depth say best where its surface is. */
static rs_status read_layers(const rs_state *state, rs_layers *layers, rs_error *err)
{
    RS_TRY(rs_layers_create(state, layers, err));
    rs_status status = RS_OK;
    if (state->has[RS_TAU])
        status = rs_state_profile(state, RS_TAU, layers->tau, err);
    if (status == RS_OK && state->has[RS_OWN_P]) {
        status = rs_state_profile(state, RS_OWN_P, layers->lnp, err);
        for (size_t k = 0; k < layers->n; k++)
            layers->lnp[k] = log(layers->lnp[k]);
    }
    if (status != RS_OK)
        rs_layers_free(layers);
    return status;
}

static surface find_surface(const rs_layers *layers)
{
    const size_t photosphere = rs_layers_photosphere(layers);
    const double lnp = layers->lnp[photosphere];
    size_t bottom = photosphere, top = photosphere;
    while (bottom > 0 && layers->lnp[bottom] < lnp + RS_SURFACE_BELOW)
        bottom--;
    while (top + 1 < layers->n && layers->lnp[top] > lnp - RS_SURFACE_ABOVE)
        top++;
    return (surface){layers->z[bottom], layers->z[top], layers->lnp[0] > lnp + FAR_BELOW};
}

/* A box that someone has already chosen is kept, and so is a disc, which has no interior. */
static bool may_be_cut(const rs_state *state)
{
    const bool disc = state->physics.omega > 0 && state->physics.g == 0;
    return state->n[RS_X] == 1 && state->n[RS_Z] > 2 && !state->uniform && !disc;
}

static bool is_our_envelope(const rs_state *state)
{
    const char *first_command = rs_header_get(&state->header, RS_HISTORY);
    return first_command && strstr(first_command, "mlt-atmos");
}

static rs_status choose(const rs_state *state, bool for_run, double *z_min, double *z_max,
                        bool *cut, rs_error *err)
{
    *z_min = state->axis[RS_Z][0];
    *z_max = state->axis[RS_Z][state->n[RS_Z] - 1];
    *cut = false;
    if (!may_be_cut(state) || (!for_run && is_our_envelope(state)))
        return RS_OK;
    rs_layers layers;
    RS_TRY(read_layers(state, &layers, err));
    const surface box = find_surface(&layers);
    *cut = (box.deep || (for_run && !resolves(&layers, *z_min, *z_max, MOST_POINTS))) &&
           (box.z_min > *z_min || box.z_max < *z_max);
    rs_layers_free(&layers);
    if (*cut) {
        *z_min = box.z_min;
        *z_max = box.z_max;
    }
    return RS_OK;
}

bool rs_surface_box(const rs_state *state, double *z_min, double *z_max)
{
    rs_error ignored = {0}; /* the caller meets the same fault when it uses the physics */
    bool cut = false;
    return choose(state, false, z_min, z_max, &cut, &ignored) == RS_OK && cut;
}

rs_status rs_surface_for_run(const rs_state *state, double *z_min, double *z_max, bool *cut,
                             rs_error *err)
{
    return choose(state, true, z_min, z_max, cut, err);
}

rs_status rs_surface_points(const rs_state *state, double z_min, double z_max, size_t *nz,
                            rs_error *err)
{
    rs_layers layers;
    RS_TRY(rs_layers_create(state, &layers, err));
    *nz = FEWEST_POINTS;
    while (*nz < MOST_POINTS && !resolves(&layers, z_min, z_max, *nz))
        *nz *= 2;
    rs_layers_free(&layers);
    return RS_OK;
}

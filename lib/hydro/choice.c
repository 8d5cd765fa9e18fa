#include "hydro/choice.h"

#include "hydro/flow.h"
#include "state/layers.h"

#include <math.h>
#include <string.h>

/* A grid resolves a column where these change by no more from row to row: ln rho and ln T, and
 * ln(kappa rho). */
#define RESOLVED_GAS 0.25
#define RESOLVED_OPACITY 0.5

/* Nor does it resolve a kink, where the second difference of ln T is more than this. */
#define RESOLVED_BEND 0.025

/* A column whose ln p is further from balance than this will steepen into shocks. */
#define CALM 0.5

/* A fall of ln mu towards the top that shows ionisation. */
#define IONISED 0.2

/* The centred scheme must find a model's flux within the first part, and account for it within the
 * second. */
#define FLUX_KEPT 0.02
#define FLUX_COUNTED 5e-4

static bool needs_conservative(const rs_state *state, const rs_start_request *request)
{
    const rs_physics *const physics = &state->physics;
    return physics->bc[RS_BOTTOM] == RS_BC_OPEN || physics->bands > 1 || request->dims > 1 ||
           request->heights == RS_HEIGHTS_STRETCHED || request->precision == RS_SINGLE ||
           !rs_physics_lattice_rays(physics) || rs_start_is_ours(state);
}

static bool is_banded(const rs_state *state, const rs_layers *layers)
{
    rs_error ignored = {0};
    rs_bands *bands = NULL;
    (void)rs_bands_create(&state->physics, NULL, layers->n, layers->z, layers->lnrho, layers->lnt,
                          &bands, &ignored);
    const bool banded = bands != NULL;
    rs_bands_free(bands);
    return banded;
}

static bool is_smooth(const rs_layers *layers, bool radiation)
{
    double excess = 0, least = 0, most = 0;
    for (size_t k = 1; k < layers->n; k++) {
        const double denser = layers->lnrho[k] - layers->lnrho[k - 1];
        const double opaquer = denser + log(layers->kappa[k] / layers->kappa[k - 1]);
        if (!(fmax(fabs(denser), fabs(layers->lnt[k] - layers->lnt[k - 1])) <= RESOLVED_GAS) ||
            (radiation && fabs(opaquer) > RESOLVED_OPACITY))
            return false;
        if (radiation && k > 1 &&
            fabs(layers->lnt[k] - 2 * layers->lnt[k - 1] + layers->lnt[k - 2]) > RESOLVED_BEND)
            return false;
        const double push =
            layers->physics->radiation_pressure
                ? layers->kappa[k] * layers->physics->flux / layers->physics->c_light
                : 0;
        excess += layers->lnp[k] - layers->lnp[k - 1] +
                  (rs_physics_gravity(layers->physics, layers->z[k]) - push) *
                      (layers->z[k] - layers->z[k - 1]) * exp(layers->lnrho[k] - layers->lnp[k]);
        least = fmin(least, excess);
        most = fmax(most, excess);
    }
    return most - least < CALM;
}

/* Heating in proportion to p can ionise a disc's thin gas. That corona is overstable, and its waves
 * steepen. */
static bool has_corona(const rs_layers *layers)
{
    double heaviest = -INFINITY, ln_mu = 0;
    for (size_t k = 0; k < layers->n; k++) {
        ln_mu = layers->lnrho[k] + layers->lnt[k] - layers->lnp[k];
        heaviest = fmax(heaviest, ln_mu);
    }
    return layers->physics->alpha > 0 && heaviest - ln_mu > IONISED;
}

/* Whether radiation carries the whole flux at every height, and the heating sums to what leaves. */
static bool carries_its_flux(const rs_flow *flow)
{
    const rs_mesh *const mesh = &flow->gas.mesh;
    const rs_physics *const physics = &flow->gas.physics;
    const double *const flux = flow->flux[RS_Z], dz = mesh->box.d[RS_Z];
    const ptrdiff_t n = mesh->n[RS_Z];
    double wanted = physics->flux > 0 ? physics->flux : flux[0], gained = 0, worst = 0;
    for (ptrdiff_t k = 0; k < n; k++) {
        const double p =
            rs_eos_at(flow->gas.eos, flow->gas.f[RS_LNRHO][k], flow->gas.f[RS_LNT][k]).p;
        const double heating =
            dz * (rs_forces_heating(flow->forces)[k] + 1.5 * physics->alpha * physics->omega * p);
        wanted += k > 0 ? 0.5 * heating : 0;
        worst = fmax(worst, fabs(flux[k] - wanted));
        wanted += k + 1 < n ? 0.5 * heating : 0;
        gained += rs_mesh_weight(mesh, k) * dz * flow->root_k[k] * flow->root_k[k] * flow->q[k];
    }
    const double radiated = fabs(wanted) + fmax(-flux[0], 0); /* a whole disc has two faces */
    return worst <= FLUX_KEPT * fabs(wanted) &&
           fabs(gained + flux[n - 1] - flux[0]) <= FLUX_COUNTED * radiated;
}

static rs_status copy_column(const rs_state *state, rs_state *copy, rs_error *err)
{
    copy->physics = state->physics;
    copy->uniform = state->uniform;
    copy->kept_law = state->kept_law;
    memcpy(copy->has, state->has, sizeof copy->has);
    memcpy(copy->axis[RS_Z], state->axis[RS_Z], state->n[RS_Z] * sizeof(double));
    for (size_t n = 0; n < RS_FIELDS * state->n[RS_Z]; n++) {
        const rs_field field = (rs_field)(n % RS_FIELDS);
        double value = 0;
        if (state->has[field]) {
            RS_TRY(rs_state_plane(state, field, n / RS_FIELDS, &value, err));
            RS_TRY(rs_state_put(copy, field, n / RS_FIELDS, &value, err));
        }
    }
    return rs_header_copy(&copy->header, &state->header, err);
}

/* Tries the column on the grid that the centred scheme would give it. A fault on the way is left
 * for the run to meet and report. */
static bool suits_centred(rs_state *column, const rs_grid_request *grid,
                          const rs_start_request *request, rs_error *err)
{
    const bool model = rs_header_find(&column->header, "teff") != NULL ||
                       rs_header_find(&column->header, "sigma") != NULL;
    rs_layers layers;
    rs_box box;
    bool moved = false;
    if (rs_regrid(column, grid, &box, &moved, err) != RS_OK ||
        rs_layers_create(column, &layers, err) != RS_OK)
        return !model;
    bool suits = is_smooth(&layers, request->radiation) && !has_corona(&layers) &&
                 !(request->radiation && is_banded(column, &layers));
    rs_layers_free(&layers);
    if (!suits || !model || !request->radiation)
        return suits;
    rs_flow *flow = NULL;
    suits = rs_flow_create(column, &box,
                           &(rs_flow_options){.radiation = true, .keep_flux = true, .threads = 1},
                           &flow, err) == RS_OK &&
            carries_its_flux(flow);
    rs_flow_free(flow);
    return suits;
}

rs_scheme_kind rs_scheme_choose(const rs_state *state, const rs_grid_request *grid,
                                const rs_start_request *request, bool pinned)
{
    if (state->physics.scheme == RS_SCHEME_CENTRED ||
        state->physics.scheme == RS_SCHEME_CONSERVATIVE)
        return state->physics.scheme;
    rs_error ignored = {0};
    double steps = 0;
    (void)rs_header_get_number(&state->header, "step", &steps, &ignored);
    if (needs_conservative(state, request))
        return RS_SCHEME_CONSERVATIVE;
    if (pinned || steps > 0 || state->physics.nu > 0)
        return RS_SCHEME_CENTRED;
    if (state->n[RS_X] > 1 || grid->nx > 1)
        return RS_SCHEME_CONSERVATIVE;
    rs_state column;
    if (rs_state_create(state->name, state->n, &column, &ignored) != RS_OK)
        return RS_SCHEME_CONSERVATIVE;
    const bool suits = copy_column(state, &column, &ignored) == RS_OK &&
                       suits_centred(&column, grid, request, &ignored);
    rs_state_free(&column);
    return suits ? RS_SCHEME_CENTRED : RS_SCHEME_CONSERVATIVE;
}

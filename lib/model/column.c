#include "model/column.h"

#include "opacity/spectral/continuum.h"
#include "physics/thermal_light.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The reach of a star's box, in pressure scale heights from the photosphere. The bottom is past the
 * hundredfold pressure at which deep adiabats are compared. */
#define BELOW 5.3
#define ABOVE 4.5

/* With the built-in opacity, which holds for the thinnest gas, it goes on up to this optical depth.
 * That leaves room for 1e-5 to lie inside the mean of a convecting box. */
#define TOP_TAU 3e-6
#define MOST_ABOVE 14

/* The turbulent pressure over a photosphere, in rho u^2 of the convection under it. */
#define TURBULENCE 2

/* In scale heights, the spacing of rows in transparent gas. */
#define TRANSPARENT_SPACING 0.3

/* In scale heights, the widest spacing on which a static atmosphere is solved. */
#define STANDING 1.2

/* In the headroom, the most for the optical depth of gas at the floor of the density, and for that
 * density over the photosphere's. */
#define FLOOR_TAU 1e-3
#define FLOOR_PART 4e-5

/* A column is cheap, and may follow a thin front; in a box the front moves, and sets the step. */
const rs_fineness rs_column_fineness = {
    .coarsest = 0.12, .surface = 0.07, .finest = 0.01, .step = 0.04};
const rs_fineness rs_box_fineness = {
    .coarsest = 0.18, .surface = 0.1, .finest = 0.08, .rise = 1, .step = 0.1};

static void find_scale_heights(rs_model_column *model)
{
    const rs_layers *const layers = &model->layers;
    const rs_physics *const physics = layers->physics;
    const double height = layers->z[layers->n - 1] - layers->z[0];
    for (size_t k = 0; k < layers->n; k++) {
        const double square = exp(model->lnsupport[k] - layers->lnrho[k]);
        const double gravity = fabs(rs_physics_gravity(physics, layers->z[k]));
        model->hp[k] =
            fmin(square / gravity,
                 physics->g > 0 ? INFINITY : fmin(0.25 * height, sqrt(square) / physics->omega));
    }
}

/* From the row `first` inward, to the bottom or to a disc's midplane. The gas beyond that row is
 * taken to thin out as it does there. */
static void weigh_from(rs_model_column *model, size_t first, ptrdiff_t step)
{
    const rs_layers *const layers = &model->layers;
    const rs_physics *const physics = layers->physics;
    double weight = 0;
    for (size_t k = first; k < layers->n; k += (size_t)step) {
        const double gravity = -(double)step * rs_physics_gravity(physics, layers->z[k]);
        if (gravity < 0)
            return;
        const size_t other = k + (size_t)(k == first ? step : -step);
        const double dz = fabs(layers->z[k] - layers->z[other]), p = exp(layers->lnp[k]);
        const double denser = layers->lnrho[other] - layers->lnrho[k];
        weight += gravity * dz * exp(layers->lnrho[k]) *
                  (k == first ? 1 / fmax(denser, 0.01) : exp(denser / 2));
        const double most = p + rs_physics_p_rad(physics, exp(layers->lnt[k]));
        model->lnsupport[k] = log(fmin(fmax(weight, p), most));
    }
}

void rs_model_column_add_radiation(rs_model_column *model)
{
    if (!model->layers.physics->radiation_energy)
        return;
    weigh_from(model, model->layers.n - 1, -1);
    weigh_from(model, 0, 1);
    find_scale_heights(model);
}

/* Whether radiation has a third of the pressure in the deepest gas. */
static bool is_bright(const rs_layers *layers)
{
    size_t deepest = 0;
    for (size_t k = 1; k < layers->n; k++)
        deepest = layers->lnp[k] > layers->lnp[deepest] ? k : deepest;
    return 2 * rs_physics_p_rad(layers->physics, exp(layers->lnt[deepest])) >
           exp(layers->lnp[deepest]);
}

/* `reach` is as for rs_layers_create_near. */
static rs_status create_near(const rs_state *state, double reach, rs_model_column *model,
                             rs_error *err)
{
    rs_layers *const layers = &model->layers;
    RS_TRY(rs_layers_create_near(state, reach, layers, err));
    const size_t n = layers->n;
    if ((model->hp = calloc(3 * n, sizeof *model->hp)) == NULL) {
        rs_layers_free(layers);
        return RS_NO_MEMORY(err);
    }
    layers->z = memcpy(model->hp + n, layers->z, n * sizeof *layers->z);
    model->lnsupport = memcpy(model->hp + 2 * n, layers->lnp, n * sizeof *layers->lnp);
    find_scale_heights(model);
    if (is_bright(layers))
        rs_model_column_add_radiation(model);
    model->strata = (rs_strata){.n = n,
                                .z = layers->z,
                                .lnp = layers->lnp,
                                .lnt = layers->lnt,
                                .tau = layers->tau,
                                .hp = model->hp};
    return RS_OK;
}

rs_status rs_model_column_create(const rs_state *state, rs_model_column *model, rs_error *err)
{
    return create_near(state, INFINITY, model, err);
}

void rs_model_column_free(rs_model_column *model)
{
    rs_layers_free(&model->layers);
    free(model->hp);
}

/* Convection at the Mach number M carries about 100 M^3 p c. */
double rs_convective_mach(double flux, double p, double rho)
{
    return fmin(cbrt(flux / (100 * p * sqrt(p / rho))), 0.6);
}

double rs_model_column_mach(const rs_model_column *model, double flux)
{
    const rs_strata *const strata = &model->strata;
    const double z = rs_strata_photosphere(strata), p = exp(rs_strata_at(strata, strata->lnp, z));
    const double rho = exp(rs_strata_at(strata, model->layers.lnrho, z));
    return rs_convective_mach(flux, p, rho);
}

static double photosphere_lnp(const rs_strata *strata)
{
    /* A model that stops short of optical depth 1, as an evolution code's may, goes on upwards. */
    const double above = fmax(strata->tau[strata->n - 1], 1);
    return rs_strata_at(strata, strata->lnp, rs_strata_photosphere(strata)) - log(above);
}

static bool reaches_high(const rs_physics *physics)
{
    return physics->g > 0 && physics->defaults == RS_PHYSICS_REALISTIC &&
           rs_continuum_named(physics->opacity);
}

double rs_column_top(const rs_strata *strata, const rs_physics *physics)
{
    const double lnp = photosphere_lnp(strata), least = rs_strata_level(strata, lnp - ABOVE);
    if (!reaches_high(physics))
        return least;
    return fmin(fmax(rs_strata_depth(strata, TOP_TAU), least),
                rs_strata_level(strata, lnp - MOST_ABOVE));
}

/* The wanted fineness, for this star. */
static rs_fineness fit_fineness(const rs_model_column *model, const rs_physics *physics,
                                const rs_rows_wanted *wanted)
{
    rs_fineness fineness = wanted->fineness != NULL ? *wanted->fineness : (rs_fineness){0};
    fineness.rise = wanted->steered || wanted->zone.found ? 0 : fineness.rise;
    if (!reaches_high(physics))
        return fineness;
    const double mach =
        wanted->boxed && !wanted->zone.found ? rs_model_column_mach(model, wanted->convected) : 0;
    fineness.transparent = TRANSPARENT_SPACING;
    fineness.turbulence = TURBULENCE * mach * mach;
    return fineness;
}

/* Divides the given rows until a static atmosphere can stand on them, as far as `top`. Only counts
 * them if `z` is NULL. */
static size_t divide_rows(const rs_strata *strata, const rs_rows *rows, double top, double *z)
{
    size_t n = 0;
    for (size_t k = 0; k + 1 < rows->n; k++) {
        const double low = rows->z[k], step = rows->z[k + 1] - low;
        const size_t parts =
            (size_t)ceil(step / (STANDING * rs_strata_at(strata, strata->hp, low + step)));
        for (size_t part = 0; part < parts; part++, n++) {
            const double height = low + step * (double)part / (double)parts;
            if (height > top)
                return n;
            if (z != NULL)
                z[n] = height;
        }
    }
    return n;
}

/* `ends` has the bottom and the top. */
static rs_status make_rows(const rs_model_column *model, const rs_rows_wanted *wanted,
                           const double ends[2], size_t *count, double **z, rs_error *err)
{
    if (wanted->rows.n > 0) {
        *count = divide_rows(&model->strata, &wanted->rows, ends[RS_TOP], NULL);
        if ((*z = calloc(*count + 1, sizeof **z)) == NULL)
            return RS_NO_MEMORY(err);
        divide_rows(&model->strata, &wanted->rows, ends[RS_TOP], *z);
        return RS_OK;
    }
    *count = wanted->count;
    const rs_fineness fineness = fit_fineness(model, model->layers.physics, wanted);
    if (wanted->fineness != NULL)
        return rs_heights_stretch(&model->strata, &fineness, ends[RS_BOTTOM], ends[RS_TOP], count,
                                  z, err);
    return rs_heights_refine(2, ends, ends[RS_BOTTOM], ends[RS_TOP], count, z, err);
}

/* Even rows are no longer so once they are divided. */
static bool makes_even(const rs_rows_wanted *wanted)
{
    return wanted->fineness == NULL && wanted->rows.n == 0;
}

static rs_status move_to(rs_state *state, size_t n, const double *z, bool even, rs_error *err)
{
    const rs_box box = {
        .n = {1, 1, n}, .origin = {0, 0, z[0]}, .d = {0, 0, (z[n - 1] - z[0]) / (double)(n - 1)}};
    return rs_state_move(state, &box, even ? NULL : z, err);
}

static void choose_ends(const rs_strata *strata, const rs_physics *physics,
                        const rs_rows_wanted *wanted, double ends[2])
{
    const double lnp = photosphere_lnp(strata);
    ends[RS_BOTTOM] = strata->z[0];
    ends[RS_TOP] = strata->z[strata->n - 1];
    if (physics->g > 0 && !(wanted->z_max <= rs_strata_level(strata, lnp + BELOW)))
        ends[RS_BOTTOM] = fmax(ends[RS_BOTTOM], rs_strata_level(strata, lnp + BELOW));
    if (physics->g > 0 && !(wanted->z_min >= rs_column_top(strata, physics)))
        ends[RS_TOP] = fmin(ends[RS_TOP], rs_column_top(strata, physics));
    ends[RS_BOTTOM] = isnan(wanted->z_min) ? ends[RS_BOTTOM] : wanted->z_min;
    ends[RS_TOP] = isnan(wanted->z_max) ? ends[RS_TOP] : wanted->z_max;
}

rs_status rs_column_place(rs_state *state, const rs_rows_wanted *wanted, rs_error *err)
{
    const bool surface = state->physics.g > 0 && isnan(wanted->z_min) && isnan(wanted->z_max);
    rs_model_column model;
    RS_TRY(
        create_near(state, surface && !wanted->zone.found ? BELOW + 0.5 : INFINITY, &model, err));
    double ends[2], *z = NULL;
    size_t n = 0;
    if (wanted->zone.found)
        rs_model_column_add_radiation(&model);
    choose_ends(&model.strata, &state->physics, wanted, ends);
    rs_status status =
        ends[RS_BOTTOM] < ends[RS_TOP]
            ? make_rows(&model, wanted, ends, &n, &z, err)
            : RS_FAIL(err, "%s: has no gas near optical depth 1; give --z-min and --z-max",
                      state->name);
    rs_model_column_free(&model);
    if (status == RS_OK)
        status = move_to(state, n, z, makes_even(wanted), err);
    free(z);
    return status;
}

static rs_status fill_beyond(rs_state *state, const rs_model_column *model, double lnfloor,
                             rs_error *err)
{
    const rs_strata *const strata = &model->strata;
    const size_t top = strata->n - 1;
    for (size_t k = 0; k < state->n[RS_Z]; k++) {
        const double rise = state->axis[RS_Z][k] - strata->z[top];
        const double lnrho = fmax(model->layers.lnrho[top] - rise / strata->hp[top], lnfloor);
        if (rise <= 0)
            continue;
        RS_TRY(rs_state_put(state, RS_LNRHO, k, &lnrho, err));
        RS_TRY(rs_state_put(state, RS_LNT, k, &strata->lnt[top], err));
    }
    return RS_OK;
}

rs_status rs_column_refit(rs_state *state, const rs_rows_wanted *wanted, rs_error *err)
{
    rs_model_column model;
    RS_TRY(rs_model_column_create(state, &model, err));
    if (wanted->zone.found)
        rs_model_column_add_radiation(&model);
    const rs_strata *const strata = &model.strata;
    const rs_fineness fineness = fit_fineness(&model, &state->physics, wanted);
    const double surface = rs_strata_photosphere(strata),
                 top = rs_column_top(strata, &state->physics);
    const double ends[2] = {strata->z[0],
                            top + fineness.turbulence * (top - surface) +
                                fineness.rise * rs_strata_at(strata, strata->hp, top)};
    double *z = NULL;
    size_t n = 0;
    rs_status status = make_rows(&model, wanted, ends, &n, &z, err);
    if (status == RS_OK)
        status = move_to(state, n, z, makes_even(wanted), err);
    if (status == RS_OK)
        status = fill_beyond(state, &model, -INFINITY, err);
    free(z);
    rs_model_column_free(&model);
    return status;
}

/* As high as is harmless, since thin gas is fast. It stays under the top of a static atmosphere
 * that the zone hardly swells. */
static double density_floor(const rs_model_column *model, const rs_rows_wanted *wanted)
{
    const rs_layers *const layers = &model->layers;
    const size_t top = layers->n - 1;
    const double surface = rs_strata_photosphere(&model->strata);
    const double reach = wanted->rows.z[wanted->rows.n - 1] - surface;
    const double harmless =
        fmin(FLOOR_TAU / (layers->kappa[top] * reach),
             FLOOR_PART * exp(rs_strata_at(&model->strata, layers->lnrho, surface)));
    const double swollen = 1 + wanted->zone.swelling / model->hp[top];
    return fmin(harmless, exp(layers->lnrho[top] - 1) * pow(swollen, 3));
}

rs_status rs_column_take_rows(rs_state *state, const rs_rows_wanted *wanted, rs_error *err)
{
    rs_model_column model;
    RS_TRY(rs_model_column_create(state, &model, err));
    rs_model_column_add_radiation(&model);
    const rs_rows *const rows = &wanted->rows;
    if (state->physics.rho_floor == 0)
        state->physics.rho_floor = density_floor(&model, wanted);
    rs_status status = move_to(state, rows->n, rows->z, wanted->fineness == NULL, err);
    if (status == RS_OK)
        status = fill_beyond(state, &model, log(state->physics.rho_floor), err);
    rs_model_column_free(&model);
    return status;
}

#include "model/zone.h"

#include "base/header_list.h"
#include "model/column.h"
#include "model/envelope_range.h"
#include "model/medium.h"
#include "physics/thermal_light.h"

#include <math.h>
#include <stdlib.h>

/* Parts of the flux. A zone that carries less than the first leaves the surface all but still, and
 * one that carries the second is efficient. */
#define WEAKEST 1e-3
#define EFFICIENT 0.5

/* A zone begins where it carries this part of its greatest flux. */
#define ONSET 1e-2

/* A zone that begins below this optical depth is not the surface's own. */
#define BURIED_TAU 10

/* In scale heights of the total pressure: the stable gas wanted under a zone, the least that will
 * do, and the deepest that a zone is sought under the photosphere. */
#define STABLE 1.0
#define LEAST_STABLE 0.25
#define DEEPEST 12.0

/* With fewer under its photosphere, a supergiant's convection lifts the whole box to the lid. */
#define LEAST_SCALES 4.0

/* Convection at the speed u carries rho u^3. Its pressure adds this part of u^2 / g_eff to the
 * scale height of the atmosphere, which was fitted to 2-D runs, but no more than a part of its own
 * depth. */
#define TURBULENCE 0.3
#define MOST_SWELLING 0.25
#define LEAST_GRAVITY 0.1 /* g_eff / g, as the gas that is thrown up is clearer */

/* A model from the photosphere down, as far as it has been looked at. */
typedef struct {
    const rs_layers *layers;
    rs_medium medium;
    double *carried; /* the part of the flux that convects, in each row */
    size_t surface, peak;
    size_t last; /* the deepest row that a flat box may have */
} sounding;

static double p_rad(const rs_layers *layers, size_t k)
{
    return rs_physics_p_rad(layers->physics, exp(layers->lnt[k]));
}

static double ln_total(const rs_layers *layers, size_t k)
{
    return log(exp(layers->lnp[k]) + p_rad(layers, k));
}

static bool radiation_rules(const rs_layers *layers, size_t k)
{
    return p_rad(layers, k) > exp(layers->lnp[k]);
}

static double carried_at(const sounding *s, size_t k)
{
    const rs_layers *const layers = s->layers;
    const rs_physics *const physics = layers->physics;
    const rs_parcel gas = rs_medium_at(&s->medium, layers->lnp[k], layers->lnt[k], layers->tau[k]);
    const double intensity = RS_SIGMA / RS_PI * exp(4 * gas.lnt);
    return 1 -
           rs_medium_transport(&s->medium, &gas, intensity, physics->flux, physics->g).radiative;
}

static size_t top_of(const sounding *s)
{
    size_t k = s->peak;
    while (k < s->surface && s->carried[k] > ONSET * s->carried[s->peak])
        k++;
    return k;
}

static bool is_buried(const sounding *s)
{
    return s->layers->tau[top_of(s)] > BURIED_TAU || radiation_rules(s->layers, s->peak);
}

/* Finds the row where convection is strongest. An efficient zone at the surface ends the search, so
 * a cool star's deep opacity is never asked for. */
static void sound(sounding *s, double radius)
{
    const rs_layers *const layers = s->layers;
    const double deepest = ln_total(layers, s->surface) + DEEPEST;
    for (size_t k = s->surface + 1; k-- > 0;) {
        if (ln_total(layers, k) > deepest ||
            layers->z[s->surface] - layers->z[k] > RS_THICKEST_FLAT * radius)
            return;
        s->last = k;
        s->carried[k] = carried_at(s, k);
        s->peak = s->carried[k] > s->carried[s->peak] ? k : s->peak;
        if (s->carried[k] > EFFICIENT && !is_buried(s))
            return;
    }
}

static double swelling_of(const sounding *s)
{
    const rs_layers *const layers = s->layers;
    const rs_physics *const physics = layers->physics;
    const double speed = cbrt(s->carried[s->peak] * physics->flux / exp(layers->lnrho[s->peak]));
    const double lift = layers->kappa[s->surface] * physics->flux / physics->c_light;
    return TURBULENCE * speed * speed / fmax(physics->g - lift, LEAST_GRAVITY * physics->g);
}

static rs_status describe(const sounding *s, const char *name, rs_zone *zone, rs_error *err)
{
    const rs_layers *const layers = s->layers;
    if (s->carried[s->peak] < WEAKEST)
        return RS_OK;
    zone->swelling = swelling_of(s);
    if (!is_buried(s))
        return RS_OK;
    size_t bottom = s->peak;
    while (bottom > s->last && s->carried[bottom] > 0)
        bottom--;
    size_t floor = bottom;
    while (floor > s->last && ln_total(layers, floor) < ln_total(layers, bottom) + STABLE)
        floor--;
    const bool whole = ln_total(layers, floor) > ln_total(layers, bottom) + LEAST_STABLE;
    if (!whole && radiation_rules(layers, s->peak))
        return RS_FAIL(err,
                       "%s: a flat box cannot hold the convection zone that drives its surface, "
                       "which begins at z = %s and has no stable gas under it within the model, or "
                       "within %g of the radius; --z-min takes a part of it",
                       name, rs_say(layers->z[top_of(s)], RS_DISTANCE).text, RS_THICKEST_FLAT);
    const double p = exp(layers->lnp[s->peak]), rho = exp(layers->lnrho[s->peak]);
    const double flux = s->carried[s->peak] * layers->physics->flux, top = layers->z[top_of(s)];
    *zone = (rs_zone){.found = whole,
                      .top = top,
                      .bottom = layers->z[bottom],
                      .floor = layers->z[floor],
                      .swelling = fmin(zone->swelling, MOST_SWELLING * (top - layers->z[bottom])),
                      .mach = rs_convective_mach(flux, p, rho)};
    return RS_OK;
}

/* A model that is only shallow, as an atmosphere is, has not met the limit of a flat layer. */
static rs_status check_flat(const sounding *s, double radius, const char *name, rs_error *err)
{
    const rs_layers *const layers = s->layers;
    const double lowest = layers->z[s->surface] - RS_THICKEST_FLAT * radius;
    size_t k = s->surface;
    while (k > 0 && layers->z[k - 1] > lowest)
        k--;
    const bool limited = k > 0 || layers->z[0] < lowest + 0.2 * RS_THICKEST_FLAT * radius;
    const double scales = ln_total(layers, k) - ln_total(layers, s->surface);
    if (!limited || scales >= LEAST_SCALES)
        return RS_OK;
    return RS_FAIL(
        err,
        "%s: a flat box cannot hold its convection, which needs %g pressure scale heights "
        "under the photosphere, where %g of the radius has %.1f; --z-min takes a part of it",
        name, LEAST_SCALES, RS_THICKEST_FLAT, floor(10 * scales) / 10);
}

static rs_status search(const rs_state *state, const rs_layers *layers, rs_zone *zone,
                        rs_error *err)
{
    const rs_physics *const physics = &state->physics;
    const size_t surface = rs_layers_photosphere(layers);
    sounding s = {.layers = layers,
                  .medium = {.physics = *physics, .eos = layers->eos, .opacity = layers->law},
                  .surface = surface,
                  .peak = surface,
                  .last = surface};
    RS_TRY(rs_convection_of(state, &s.medium.convection, err));
    if ((s.carried = calloc(layers->n, sizeof *s.carried)) == NULL)
        return RS_NO_MEMORY(err);
    const double named = rs_header_number(&state->header, "radius");
    const double radius =
        named > 0 ? named : rs_largest_radius(pow(physics->flux / RS_SIGMA, 0.25), physics->g);
    sound(&s, radius);
    rs_status status = describe(&s, state->name, zone, err);
    if (status == RS_OK && !zone->found && s.carried[s.peak] >= WEAKEST)
        status = check_flat(&s, radius, state->name, err);
    free(s.carried);
    return status;
}

rs_status rs_zone_find(const rs_state *state, rs_zone *zone, rs_error *err)
{
    *zone = (rs_zone){.found = false};
    rs_layers layers;
    RS_TRY(rs_layers_create_near(state, 1, &layers, err));
    const rs_status status = layers.law != NULL ? search(state, &layers, zone, err) : RS_OK;
    rs_layers_free(&layers);
    return status;
}

/* Gravity and flux both go as 1 / r^2, so the height is the geopotential one, the integral of
 * (R / r)^2 dr. Below the floor, which no box reaches, rows only keep their order. */
static double flat_height(double z, double floor, double radius)
{
    const double held = fmax(z, floor);
    return held * radius / (radius + held) + (z - held);
}

rs_status rs_zone_flatten(rs_state *state, rs_zone *zone, rs_error *err)
{
    const double radius = rs_header_number(&state->header, "radius"), floor = zone->floor;
    if (!(radius > 0))
        return RS_OK;
    for (size_t k = 0; k < state->n[RS_Z]; k++)
        state->axis[RS_Z][k] = flat_height(state->axis[RS_Z][k], floor, radius);
    state->uniform = false;
    zone->top = flat_height(zone->top, floor, radius);
    zone->bottom = flat_height(zone->bottom, floor, radius);
    zone->floor = flat_height(floor, floor, radius);
    return rs_header_note(&state->header, "heights", err,
                          "geopotential, R z / (R + z), so that uniform gravity holds the model");
}

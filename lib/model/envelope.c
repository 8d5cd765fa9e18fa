#include "model/envelope.h"

#include "base/constants.h"
#include "model/photosphere.h"
#include "opacity/band_law.h"
#include "opacity/continuum/continuum.h"
#include "state/box.h"
#include "state/surface.h"

#include <gsl/gsl_errno.h>
#include <math.h>

/* The track's variables, against ln p. Its heights are counted from the top. */
enum { LNT, HEIGHT, LNTAU, LNTAU_PLAIN, VARIABLES };

static const double USUAL_P_TOP = 1e-3, USUAL_P_BOTTOM = 1e14;

/* Gas above this optical depth has no bearing on what lies below. */
static const double TRANSPARENT = 1e-2;

/* An envelope that reaches this optical depth holds its whole surface. */
static const double THICK = 100;

/* More scale heights than this above the photosphere would underflow. */
static const double LOWEST_LNP = -300;

/* Below this Teff the photosphere is ruled by molecules and dust, which the continuum lacks. */
static const double COOLEST_CONTINUUM = 2500;

static bool realistic(const rs_envelope *envelope)
{
    return envelope->medium->physics.defaults == RS_PHYSICS_REALISTIC;
}

/* Thin gas needs a steeper gradient than diffusion does to carry the same flux. */
static rs_level level_at(const rs_envelope *envelope, double lnp, const double *y)
{
    const rs_physics *physics = &envelope->medium->physics;
    const double top = isnan(envelope->z_photosphere) ? 0 : envelope->z_photosphere;
    rs_level level = {.z = (y[HEIGHT] - top) * envelope->length,
                      .tau = exp(y[LNTAU]),
                      .flux = physics->flux,
                      .gas = rs_medium_at(envelope->medium, lnp, y[LNT], exp(y[LNTAU_PLAIN]))};
    const double steeper = realistic(envelope) ? 1 + rs_hopf_at(level.tau).slope : 1;
    level.transport =
        rs_medium_transport(envelope->medium, &level.gas,
                            RS_SIGMA / RS_PI * exp(4 * y[LNT]) / steeper, level.flux, physics->g);
    level.scale_height = level.gas.thermo.p / (level.gas.rho * level.transport.g_eff);
    return level;
}

static int slopes(double lnp, const double y[], double slope[], void *context)
{
    const rs_envelope *envelope = context;
    const rs_level level = level_at(envelope, lnp, y);
    const double column = level.gas.rho * level.scale_height;
    slope[LNT] = level.transport.nabla;
    slope[HEIGHT] = -level.scale_height / envelope->length;
    slope[LNTAU] = level.gas.kappa * column / level.tau;
    slope[LNTAU_PLAIN] = level.gas.plain.kappa * column * exp(-y[LNTAU_PLAIN]);
    const bool finite = isfinite(slope[LNT] + slope[HEIGHT] + slope[LNTAU] + slope[LNTAU_PLAIN]);
    return finite && level.transport.g_eff > 0 ? GSL_SUCCESS : GSL_EDOM;
}

rs_status rs_envelope_create(rs_medium *medium, const rs_envelope_extent *extent,
                             rs_envelope *envelope, rs_error *err)
{
    const rs_physics *physics = &medium->physics;
    if (physics->flux > 0 || physics->omega > 0 || physics->heating > 0)
        return RS_USAGE(err, "an envelope has the flux sigma Teff^4 and uniform gravity; leave "
                             "out flux, omega and heating");
    if (extent->p_top >= extent->p_bottom)
        return RS_USAGE(err, "p-top is %g and p-bottom is %g; make the top's pressure the lower",
                        extent->p_top, extent->p_bottom);
    *envelope = (rs_envelope){.medium = medium, .extent = *extent};
    envelope->ends_with_table = isnan(extent->p_bottom) && isnan(extent->heights.z_min) &&
                                (realistic(envelope) || rs_band_law_named(physics->opacity));
    const gsl_odeiv2_system system = {slopes, NULL, VARIABLES, envelope};
    return rs_track_create(&system, 1e-7, &envelope->track, err);
}

void rs_envelope_free(rs_envelope *envelope)
{
    rs_track_free(&envelope->track);
}

static double eddington_factor(const rs_physics *physics, const rs_parcel *gas)
{
    const double push = gas->kappa * physics->flux / physics->c_light;
    return physics->radiation_pressure ? push / physics->g : 0;
}

static rs_status too_bright(rs_envelope *envelope, const rs_parcel *gas, double tau, rs_error *err)
{
    const rs_physics *physics = &envelope->medium->physics;
    const double factor = eddington_factor(physics, gas);
    envelope->above_eddington = true;
    return RS_FAIL(err,
                   "above the Eddington limit: kappa F / c is %.3g times g at p = %.3g, T = %.0f K "
                   "(tau = %.2g), so g_eff <= 0; raise g, lower teff, or give "
                   "--no-radiation-pressure",
                   factor, gas->thermo.p, exp(gas->lnt), tau);
}

static double top_temperature(const rs_envelope *envelope)
{
    const double given = envelope->extent.t_top;
    const double dilution = realistic(envelope) ? 4 / (3 * rs_hopf_at(0).q) : 2;
    return log(isnan(given) ? envelope->teff / pow(dilution, 0.25) : given);
}

/* The optical depth of isothermal gas above a parcel, without the boost or the radiative force. */
static double depth_above(const rs_envelope *envelope, const rs_parcel *gas)
{
    const double growth = 1 + fmax(gas->plain.by_rho / gas->thermo.chi_rho, 0);
    return gas->plain.kappa * gas->thermo.p / (envelope->medium->physics.g * growth);
}

/* The usual top, but moved up until it is transparent, or down into the opacity table. */
static double default_top(const rs_envelope *envelope)
{
    rs_error ignored = {0};
    const rs_medium *medium = envelope->medium;
    const double lnt = top_temperature(envelope), highest = log(envelope->extent.p_bottom) - 1;
    double lnp = fmin(log(USUAL_P_TOP), highest);
    rs_parcel gas = rs_medium_at(medium, lnp, lnt, 0);
    while (depth_above(envelope, &gas) > TRANSPARENT / 100 && lnp > LOWEST_LNP)
        gas = rs_medium_at(medium, lnp -= 1, lnt, 0);
    while (rs_opacity_check(medium->opacity, gas.lnrho, lnt, &ignored) != RS_OK &&
           depth_above(envelope, &gas) < TRANSPARENT / 2 && lnp < fmin(highest, -LOWEST_LNP))
        gas = rs_medium_at(medium, lnp += 0.25, lnt, 0);
    return lnp;
}

static rs_status start(rs_envelope *envelope, double lnp, rs_error *err)
{
    const rs_physics *physics = &envelope->medium->physics;
    const rs_parcel gas = rs_medium_at(envelope->medium, lnp, top_temperature(envelope), 0);
    const double support = 1 - eddington_factor(physics, &gas);
    if (support <= 0)
        return too_bright(envelope, &gas, 0, err);
    const double tau = depth_above(envelope, &gas) / support;
    if (tau * rs_physics_boost(physics, tau) >= 1)
        return RS_FAIL(err, "the top, at p = %.3g, is already at tau = %.3g; lower --p-top",
                       gas.thermo.p, tau * rs_physics_boost(physics, tau));
    const double y[VARIABLES] = {gas.lnt, 0, log(tau * rs_physics_boost(physics, tau)), log(tau)};
    envelope->length = 100 * gas.thermo.p / (gas.rho * physics->g * support);
    envelope->z_photosphere = NAN;
    envelope->track.count = 0;
    if (!rs_track_start(&envelope->track, lnp, y))
        return RS_FAIL(err,
                       "the gas at p = %.3g, T = %.3g K is beyond the range of numbers; "
                       "check teff, g and p-top",
                       exp(lnp), exp(gas.lnt));
    return RS_OK;
}

/* The steps are the table's rows, so they resolve T everywhere and tau near the photosphere. */
static double longest_step(const rs_knot *knot)
{
    const double away = fabs(knot->y[LNTAU]);
    const double in_tau = (0.05 + 0.02 * away * away) / knot->slope[LNTAU];
    return fmin(fmin(0.25, in_tau), (away < 20 ? 0.015 : 0.03) / knot->slope[LNT]);
}

static bool deep_enough(const rs_envelope *envelope)
{
    const rs_envelope_extent *extent = &envelope->extent;
    const rs_knot *last = rs_track_last(&envelope->track);
    if (isnan(envelope->z_photosphere))
        return false;
    if (!isnan(extent->heights.z_min))
        return (last->y[HEIGHT] - envelope->z_photosphere) * envelope->length <=
               extent->heights.z_min;
    return !isnan(extent->p_bottom) && last->x >= log(extent->p_bottom);
}

/* Where to stop, in ln p, when the user named no bottom. */
static double default_bottom(const rs_envelope *envelope, double photosphere)
{
    const rs_heights *heights = &envelope->extent.heights;
    if (!isnan(heights->z_min))
        return -LOWEST_LNP;
    if (rs_heights_asked(heights))
        return photosphere + RS_SURFACE_BELOW;
    return fmax(log(USUAL_P_BOTTOM), photosphere + 2 * RS_SURFACE_BELOW);
}

static rs_status advance(rs_envelope *envelope, double bottom, rs_error *err)
{
    rs_track *track = &envelope->track;
    const bool stepped = rs_track_step(track, bottom, longest_step(rs_track_last(track)));
    const rs_knot *last = rs_track_last(track);
    if (stepped && last->y[LNTAU] >= 0)
        return RS_OK;
    const rs_level level = level_at(envelope, last->x, last->y);
    const double factor = eddington_factor(&envelope->medium->physics, &level.gas);
    if (factor >= (stepped ? 1 : 0.99)) /* nothing carries the flux round transparent gas */
        return too_bright(envelope, &level.gas, level.tau, err);
    if (!stepped)
        return RS_FAIL(err,
                       "the integration stalls at p = %.3g, T = %.3g K; stop above there "
                       "with --p-bottom or --z-min",
                       level.gas.thermo.p, exp(level.gas.lnt));
    return RS_OK;
}

/* Whether the last step left the opacity table, where that may end an envelope whose user named no
 * bottom: band tables end a few scale heights down. */
static bool past_the_table(const rs_envelope *envelope)
{
    const rs_knot *last = rs_track_last(&envelope->track);
    if (!envelope->ends_with_table || last->y[LNTAU] < log(THICK))
        return false;
    rs_error ignored = {0};
    const double lnrho = rs_eos_lnrho(envelope->medium->eos, last->x, last->y[LNT]);
    return rs_opacity_check(envelope->medium->opacity, lnrho, last->y[LNT], &ignored) != RS_OK;
}

static rs_status integrate(rs_envelope *envelope, double top, rs_error *err)
{
    rs_track *track = &envelope->track;
    const double given = log(envelope->extent.p_bottom);
    double bottom = isnan(given) ? -LOWEST_LNP : given;
    RS_TRY(start(envelope, top, err));
    while (rs_track_last(track)->x < bottom && !deep_enough(envelope)) {
        RS_TRY(advance(envelope, bottom, err));
        if (past_the_table(envelope)) {
            track->count--;
            break;
        }
        if (isnan(envelope->z_photosphere) && rs_track_last(track)->y[LNTAU] >= 0) {
            const rs_knot photosphere = rs_track_where(track, LNTAU, 0);
            envelope->z_photosphere = photosphere.y[HEIGHT];
            bottom = isnan(given) ? default_bottom(envelope, photosphere.x) : given;
        }
    }
    if (isnan(envelope->z_photosphere))
        return RS_FAIL(err,
                       "the bottom, at p = %.3g, is only at tau = %.3g, and heights count "
                       "from tau = 1; raise --p-bottom",
                       exp(bottom), exp(rs_track_last(track)->y[LNTAU]));
    return RS_OK;
}

static double height(const rs_envelope *envelope, const rs_knot *knot)
{
    return (knot->y[HEIGHT] - envelope->z_photosphere) * envelope->length;
}

/* Starts again from a lower pressure when the default top is under z-max. */
static rs_status reach_top(rs_envelope *envelope, rs_error *err)
{
    const rs_knot top = envelope->track.knots[0];
    const double gap = envelope->extent.heights.z_max - height(envelope, &top);
    if (!(gap > 0))
        return RS_OK;
    const double scale_heights = gap / (-top.slope[HEIGHT] * envelope->length);
    const double lnp = top.x - 1.1 * scale_heights - 1;
    if (!isnan(envelope->extent.p_top) || lnp < LOWEST_LNP)
        return RS_FAIL(err,
                       "z-max is %.3g scale heights above the top, which is at z = %s and "
                       "p = %.3g; lower --z-max%s",
                       scale_heights, rs_say(height(envelope, &top), RS_DISTANCE).text, exp(top.x),
                       isnan(envelope->extent.p_top) ? "" : " or --p-top");
    return integrate(envelope, lnp, err);
}

static rs_status choose_box(rs_envelope *envelope, rs_error *err)
{
    RS_TRY(reach_top(envelope, err));
    const rs_track *track = &envelope->track;
    const rs_heights *heights = &envelope->extent.heights;
    const double bottom = height(envelope, rs_track_last(track));
    if (heights->z_min < bottom)
        return RS_FAIL(err,
                       "z-min is under the bottom, which is at z = %s and p = %.3g; raise "
                       "--z-min or --p-bottom",
                       rs_say(bottom, RS_DISTANCE).text, exp(rs_track_last(track)->x));
    const rs_knot top =
        isnan(envelope->extent.p_top)
            ? rs_track_at(track, rs_track_where(track, LNTAU, 0).x - RS_SURFACE_ABOVE)
            : track->knots[0];
    const double z_min = isnan(heights->z_min) ? bottom : heights->z_min;
    const double z_max = isnan(heights->z_max) ? height(envelope, &top) : heights->z_max;
    envelope->box = rs_heights_box(heights, z_min, z_max);
    return rs_box_check_heights(z_min, z_max, err);
}

static rs_status check_opacity(const rs_envelope *envelope, rs_error *err)
{
    const rs_box *box = &envelope->box;
    const double z_max = box->origin[RS_Z] + (double)(box->n[RS_Z] - 1) * box->d[RS_Z];
    const bool uniform = rs_heights_asked(&envelope->extent.heights);
    for (size_t k = 0; k < envelope->track.count; k++) {
        const rs_knot *knot = &envelope->track.knots[k];
        const double z = height(envelope, knot);
        if (uniform && z > z_max && knot->y[LNTAU] < log(TRANSPARENT))
            continue;
        const rs_parcel gas = rs_medium_at(envelope->medium, knot->x, knot->y[LNT], 0);
        if (rs_medium_check(envelope->medium, &gas, z, err) == RS_OK)
            continue;
        if (z < 0)
            rs_error_prefix(err, "too deep for the opacity (--p-bottom or --z-min stops short)");
        return RS_FAILED;
    }
    return RS_OK;
}

static rs_status build(rs_envelope *envelope, rs_error *err)
{
    const double p_top = envelope->extent.p_top;
    if (envelope->teff < COOLEST_CONTINUUM && rs_continuum_named(envelope->medium->physics.opacity))
        return RS_FAIL(err,
                       "too cool for the continuum opacity, which has no molecular lines or dust; "
                       "keep teff at %g K or more, or give --opacity a low-temperature table",
                       COOLEST_CONTINUUM);
    RS_TRY(integrate(envelope, isnan(p_top) ? default_top(envelope) : log(p_top), err));
    if (rs_heights_asked(&envelope->extent.heights))
        RS_TRY(choose_box(envelope, err));
    return check_opacity(envelope, err);
}

rs_status rs_envelope_build(rs_envelope *envelope, double teff, double g, rs_error *err)
{
    envelope->teff = teff;
    envelope->above_eddington = false;
    envelope->medium->physics.g = g;
    envelope->medium->physics.flux = RS_SIGMA * pow(teff, 4);
    if (envelope->medium->calibrated)
        envelope->medium->convection.length = rs_calibrated_length(teff, g);
    const rs_status status = build(envelope, err);
    if (status != RS_OK)
        rs_error_prefix(err, "teff = %g, g = %g", teff, g);
    return status;
}

rs_level rs_envelope_row(const rs_envelope *envelope, size_t k)
{
    const rs_knot *knot = rs_track_last(&envelope->track) - k;
    return level_at(envelope, knot->x, knot->y);
}

rs_level rs_envelope_at(const rs_envelope *envelope, double z)
{
    const rs_knot knot =
        rs_track_where(&envelope->track, HEIGHT, z / envelope->length + envelope->z_photosphere);
    rs_level level = level_at(envelope, knot.x, knot.y);
    level.z = z;
    return level;
}

#include "model/envelope_range.h"

#include "base/constants.h"
#include "model/envelope_integration.h"
#include "model/envelope_settings.h"
#include "state/surface.h"

#include <math.h>
#include <stdio.h>

static const double DENSEST = 1; /* g/cm3 */

/* Teff^4 / g gives L / M. Evolution only raises that, so no star is heavier than one of the main
 * sequence with the same ratio, where L goes as M^3.5. */
double rs_largest_radius(double teff, double g)
{
    const double solar_teff = 5772, solar_g = 2.74e4, lightest = 1, heaviest = 150;
    const double light_to_mass = pow(teff / solar_teff, 4) * solar_g / g;
    const double suns = fmin(fmax(pow(light_to_mass, 1 / 2.5), lightest), heaviest);
    return RS_SOLAR_RADIUS * sqrt(suns * solar_g / g);
}

/* At the last layer. Heat would let the gas go further, but the opacity has no conduction. */
static double densest(const rs_envelope *envelope)
{
    const rs_eos_kind kind = envelope->medium->physics.eos;
    const double t = exp(rs_track_last(&envelope->track)->y[LNT]);
    return kind == RS_EOS_MIXTURE ? fmin(rs_eos_densest(kind, t), DENSEST)
                                  : rs_eos_densest(kind, 0);
}

static bool too_dense(const rs_envelope *envelope)
{
    const rs_medium *medium = envelope->medium;
    const rs_knot *last = rs_track_last(&envelope->track);
    return rs_envelope_real_gas(&medium->physics) &&
           rs_eos_lnrho(medium->eos, last->y[LNP], last->y[LNT]) > log(densest(envelope));
}

rs_status rs_envelope_check_range(const rs_envelope *envelope, rs_error *err)
{
    if (too_dense(envelope))
        return RS_FAIL(err, "the gas holds only to %.2g g/cm3%s", densest(envelope),
                       envelope->medium->physics.eos != RS_EOS_MIXTURE
                           ? ", for want of the mixture's pressure ionisation"
                       : densest(envelope) < DENSEST ? " where it is so cool"
                                                     : "");
    if (!rs_envelope_realistic(envelope) || isnan(envelope->z_photosphere))
        return RS_OK;
    const double radius = rs_largest_radius(envelope->teff, envelope->medium->physics.g);
    const rs_knot *last = rs_track_last(&envelope->track);
    const rs_knot clear = rs_track_where(&envelope->track, LNTAU, log(TRANSPARENT));
    if (fmax(rs_envelope_height(envelope, &clear), -rs_envelope_height(envelope, last)) >
        RS_THICKEST_FLAT * radius)
        return RS_FAIL(
            err, "a plane-parallel layer holds only for %g of the radius, which is at most %s",
            RS_THICKEST_FLAT, rs_say(radius, RS_DISTANCE).text);
    return RS_OK;
}

rs_status rs_envelope_end_in_range(rs_envelope *envelope, rs_error *err)
{
    const double inward = 0.99; /* so that the advice holds when it has been rounded */
    char cause[RS_MESSAGE_MAX];
    (void)snprintf(cause, sizeof cause, "%s", err->text);
    const char *const remedy = too_dense(envelope) ? "raise teff or lower g" : "raise g";
    envelope->track.count--;
    const rs_knot *last = rs_track_last(&envelope->track);
    if (last->y[LNTAU] < 0)
        return RS_FAIL(err, "the photosphere is out of range: %s; %s", cause, remedy);
    if (!isnan(envelope->extent.heights.z_min))
        return RS_FAIL(err, "z-min is too deep: %s; raise --z-min to %.3g", cause,
                       inward * rs_envelope_height(envelope, last));
    const double scale_heights = last->x - rs_track_where(&envelope->track, LNTAU, 0).x;
    if (scale_heights < RS_SURFACE_BELOW || !isnan(envelope->extent.p_bottom))
        rs_warn(err,
                "teff = %g, g = %g: ends early, at p = %.3g, which is %.1f scale heights under the "
                "photosphere: %s",
                envelope->teff, envelope->medium->physics.g, exp(last->y[LNP]), scale_heights,
                cause);
    return RS_OK;
}

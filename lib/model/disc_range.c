#include "model/disc_range.h"

#include "base/constants.h"
#include "opacity/spectral/continuum.h"
#include "opacity/spectral/extinction.h"
#include "physics/composition.h"

#include <math.h>

/* The most half thickness, sigma / 2 rho, over radius. The gravity omega^2 z is 14% too strong
 * there.
 */
static const double THICKEST = 0.3;

/* In g/cm2. An atom crosses less without a collision. */
static const double THINNEST = 1e-9;

/* Gas above this optical depth has no bearing on an equilibrium. */
static const double TRANSPARENT = 1e-2;

bool rs_disc_is_fluid(double sigma)
{
    return sigma >= THINNEST;
}

rs_status rs_disc_check_sigma(double sigma, rs_error *err)
{
    if (!rs_disc_is_fluid(sigma))
        return RS_FAIL(err, "gas under %g g/cm2 has no collisions, and is no fluid", THINNEST);
    return RS_OK;
}

rs_status rs_disc_check_orbit(double mass, double radius, rs_error *err)
{
    const double innermost = 6 * RS_GRAVITATION * mass / (RS_LIGHT * RS_LIGHT);
    if (radius < innermost)
        return RS_FAIL(err,
                       "a radius of %s is inside the last stable orbit, 6 G M / c^2 = %s; raise "
                       "--radius, or check the units",
                       rs_say(radius, RS_DISTANCE).text, rs_say(innermost, RS_DISTANCE).text);
    return RS_OK;
}

/* The vertical gravity at any height over a ring is at most 2 / 3^(3/2) of omega^2 R. A real ring
 * of unknown radius moves no faster than the last stable orbit, at c / sqrt(6). */
double rs_disc_eddington_flux(const rs_disc *disc)
{
    const rs_physics *physics = &disc->medium->physics;
    const bool known = !isnan(disc->radius);
    if (!physics->radiation_pressure || (!known && physics->defaults != RS_PHYSICS_REALISTIC))
        return INFINITY;
    const rs_composition gas = rs_composition_filled(rs_physics_composition(physics));
    const double scattering = 0.2 * (1 + gas.hydrogen);
    const double speed = known ? physics->omega * disc->radius : RS_LIGHT / sqrt(6);
    return 2 / pow(3, 1.5) * physics->omega * speed * physics->c_light / scattering;
}

/* That rate is L_Edd / (0.1 c^2), with the opacity of ionised hydrogen. */
double rs_disc_eddington_teff(const rs_disc *disc)
{
    const double efficiency = 0.1, kappa = 0.4, omega = disc->medium->physics.omega;
    const double gm = omega * omega * pow(disc->radius, 3);
    const double mdot = 4 * RS_PI * gm / (efficiency * kappa * RS_LIGHT);
    return pow(mdot / rs_disc_mdot(1, omega), 0.25);
}

rs_status rs_disc_check_flux(const rs_disc *disc, double flux, rs_error *err)
{
    const double ratio = flux / rs_disc_eddington_flux(disc);
    if (ratio > 1)
        return RS_FAIL(err,
                       "above the Eddington limit: the radiative force on free electrons is %.3g "
                       "times the strongest vertical gravity that the ring can have; heat it less",
                       ratio);
    return RS_OK;
}

static rs_status check_thin(const rs_disc *disc, const rs_disc_shot *shot, rs_error *err)
{
    const double aspect = shot->sigma / (2 * shot->rho_mid * disc->radius);
    if (aspect > THICKEST)
        return RS_FAIL(err,
                       "the disc is not thin: H / R is %.3g, and the limit is %g; heat it less",
                       aspect, THICKEST);
    return RS_OK;
}

/* Toomre's Q, with the density of the midplane for sigma / 2 H. */
static rs_status check_light(const rs_disc *disc, const rs_disc_shot *shot, rs_error *err)
{
    const double omega = disc->medium->physics.omega;
    const double q = omega * omega / (2 * RS_PI * RS_GRAVITATION * shot->rho_mid);
    if (q < 1)
        return RS_FAIL(err,
                       "the disc's own gravity, which is left out, would break it up: Toomre's Q "
                       "is %.2g; give it less mass, or a smaller radius",
                       q);
    return RS_OK;
}

static rs_status check_density(const rs_disc *disc, rs_error *err)
{
    for (size_t k = disc->track.count; k-- > 0;) {
        const rs_parcel gas = rs_disc_gas(disc, k);
        const double densest = rs_eos_densest(disc->medium->physics.eos, gas.thermo.t);
        if (gas.rho > densest)
            return RS_FAIL(err,
                           "too dense: rho = %.3g g/cm3 at %.3g K, where the gas holds only to "
                           "%.3g; raise alpha or the radius",
                           gas.rho, gas.thermo.t, densest);
    }
    return RS_OK;
}

rs_status rs_disc_check_range(const rs_disc *disc, const rs_disc_shot *shot, rs_error *err)
{
    const rs_physics *physics = &disc->medium->physics;
    const bool continuum = rs_continuum_named(physics->opacity);
    if (isnan(disc->lnt_fixed))
        RS_TRY(rs_disc_check_flux(disc, disc->flux, err));
    RS_TRY(check_thin(disc, shot, err));
    if (physics->defaults == RS_PHYSICS_REALISTIC) {
        if (continuum || physics->eos != RS_EOS_IDEAL)
            RS_TRY(check_density(disc, err));
        RS_TRY(check_light(disc, shot, err));
    }
    if (continuum && shot->t_mid < pow(10, RS_CONTINUUM_COLDEST))
        return RS_FAIL(
            err,
            "the midplane has %.2g K, and the opacity holds from %.0f K; give the light of "
            "the star or of its cloud, as in --irradiation 20",
            shot->t_mid, pow(10, RS_CONTINUUM_COLDEST));
    return rs_disc_check_opacity(disc, TRANSPARENT, err);
}

#include "model/disc_range.h"

#include "base/constants.h"
#include "opacity/continuum/continuum.h"
#include "physics/composition.h"

#include <math.h>

/* The most height over radius. The gravity omega^2 z is then 10% too strong. */
static const double THICKEST = 0.25;

/* Gas above this optical depth has no bearing on an equilibrium. */
static const double TRANSPARENT = 1e-2;

/* In K. Cooler gas is ruled by molecular lines and dust, which the continuum lacks. */
static const double COOLEST_CONTINUUM = 2500;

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

/* The vertical gravity at any height over a ring is at most 2 / 3^(3/2) of omega^2 R. */
rs_status rs_disc_check_flux(const rs_disc *disc, double flux, rs_error *err)
{
    const rs_physics *physics = &disc->medium->physics;
    const rs_composition gas =
        rs_composition_filled((rs_composition){physics->hydrogen, physics->metals});
    const double scattering = 0.2 * (1 + gas.hydrogen);
    const double gravity = 2 / pow(3, 1.5) * physics->omega * physics->omega * disc->radius;
    const double ratio = scattering * flux / (physics->c_light * gravity);
    if (physics->radiation_pressure && ratio > 1)
        return RS_FAIL(err,
                       "above the Eddington limit: the radiative force on free electrons is %.3g "
                       "times the strongest vertical gravity at this radius; heat the disc less",
                       ratio);
    return RS_OK;
}

static rs_status check_thin(const rs_disc *disc, const rs_level *midplane, rs_error *err)
{
    const double height = fmax(rs_disc_photosphere(disc), midplane->scale_height);
    if (height > THICKEST * disc->radius)
        return RS_FAIL(err,
                       "the disc is not thin: H / R is %.3g, and the limit is %g; heat it less",
                       height / disc->radius, THICKEST);
    return RS_OK;
}

/* Toomre's Q, with the density of the midplane for sigma / 2 H. */
static rs_status check_light(const rs_disc *disc, const rs_level *midplane, rs_error *err)
{
    const double omega = disc->medium->physics.omega;
    const double q = omega * omega / (2 * RS_PI * RS_GRAVITATION * midplane->gas.rho);
    if (q < 1)
        return RS_FAIL(err,
                       "the disc's own gravity, which is left out, would break it up: Toomre's Q "
                       "is %.2g; give it less mass, or a smaller radius",
                       q);
    return RS_OK;
}

static rs_status check_gas(const rs_disc *disc, rs_error *err)
{
    const rs_physics *physics = &disc->medium->physics;
    const bool continuum = rs_continuum_named(physics->opacity);
    const double t_phot = rs_disc_level(disc, rs_disc_photosphere(disc), 1).gas.thermo.t;
    if (continuum && t_phot < COOLEST_CONTINUUM)
        return RS_FAIL(err,
                       "at %.0f K the gas is too cool for the continuum opacity, which has no "
                       "molecular lines or dust and holds from %g K; give --opacity a "
                       "low-temperature table",
                       t_phot, COOLEST_CONTINUUM);
    for (size_t k = disc->track.count; k-- > 0 && (continuum || physics->eos != RS_EOS_IDEAL);) {
        const rs_parcel gas = rs_disc_gas(disc, k);
        const double densest = rs_eos_densest(gas.thermo.t);
        if (gas.rho > densest)
            return RS_FAIL(err,
                           "too dense: rho = %.3g g/cm3 at %.3g K, where the gas holds only to "
                           "%.3g, for want of pressure ionisation; raise alpha or the radius",
                           gas.rho, gas.thermo.t, densest);
    }
    return RS_OK;
}

rs_status rs_disc_check_range(const rs_disc *disc, rs_error *err)
{
    const rs_level midplane = rs_disc_level(disc, 0, 1);
    if (isnan(disc->lnt_fixed))
        RS_TRY(rs_disc_check_flux(disc, disc->flux, err));
    RS_TRY(check_thin(disc, &midplane, err));
    if (disc->medium->physics.defaults == RS_PHYSICS_REALISTIC) {
        RS_TRY(check_gas(disc, err));
        RS_TRY(check_light(disc, &midplane, err));
    }
    return rs_disc_check_opacity(disc, TRANSPARENT, err);
}

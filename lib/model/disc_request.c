#include "model/disc_request.h"

#include "base/constants.h"
#include "base/idle.h"
#include "model/disc_range.h"

#include <math.h>
#include <string.h>

/* In scale heights, from Hameury et al. (1998, MNRAS 298, 1048). */
static const double MIXING_LENGTH = 1.5;

size_t rs_disc_flux_count(const rs_disc_request *request)
{
    return request->heating.count + request->mdot.count + request->teff.count;
}

static rs_status check_alpha(const rs_disc_request *request, rs_error *err)
{
    const bool sigma = request->sigma.count > 0, flux = rs_disc_flux_count(request) > 0;
    if (request->heating.count > 0)
        return RS_USAGE(err, "alpha and heating are two ways to heat a disc; give one");
    if (sigma && flux)
        return RS_USAGE(err, "with alpha, sigma and the flux follow from each other; give only "
                             "one of --sigma, --mdot and --teff");
    if (!sigma && !flux && !request->s_curve)
        return RS_USAGE(err, "with --alpha give --sigma, --mdot, --teff or --s-curve");
    return RS_OK;
}

static rs_status check_heating(const rs_disc_request *request, const rs_physics *physics,
                               rs_error *err)
{
    if (request->s_curve)
        return RS_USAGE(err, "an S-curve needs heating that answers to the gas; give --alpha");
    if (request->sigma.count == 0)
        return RS_USAGE(err, "give --sigma, the surface density of both halves in g/cm2");
    if (rs_disc_flux_count(request) == 0 && isnan(request->isothermal))
        return RS_USAGE(err, "nothing heats the disc; give --heating, --mdot, --teff or --alpha, "
                             "or ask for --isothermal");
    const bool needs_reach =
        isnan(request->isothermal) || request->mdot.count + request->teff.count > 0;
    if (needs_reach && physics->z_heat == 0 && isnan(rs_disc_wall(&request->extent)))
        return RS_USAGE(err, "heating at every height has no end; give --z-heat or --z-max");
    return RS_OK;
}

static rs_status check_extent(const rs_disc_request *request, const rs_physics *physics,
                              rs_error *err)
{
    const rs_disc_extent *extent = &request->extent;
    const double wall = rs_disc_wall(extent);
    if (wall <= 0)
        return RS_USAGE(err, "z-max is not above the midplane, which is at z = 0; raise it");
    if (physics->ray_bc[RS_BOTTOM] == RS_RAY_SOURCE &&
        (extent->whole || fabs(extent->heights.z_min) > 0))
        return RS_USAGE(err, "the ray boundary S suits only a half disc; start at z = 0, or give "
                             "--ray-bc 0");
    if (!isnan(wall) && !isnan(request->p_top))
        return RS_USAGE(err, "the wall at z-max sets the pressure at the top; leave out --p-top");
    if (request->diffusion && !request->s_curve)
        return RS_USAGE(err, "--diffusion leaves out the atmosphere, which a disc's table needs; "
                             "give --s-curve, or leave it out");
    if (request->diffusion && !(isnan(wall) && isnan(request->p_top)))
        return RS_USAGE(
            err,
            "with --diffusion the photosphere is the top; leave out --z-min, --z-max and --p-top");
    return RS_OK;
}

static rs_status check_request(const rs_disc_request *request, const rs_physics *physics,
                               rs_error *err)
{
    if (!(physics->omega > 0))
        return RS_USAGE(err,
                        "without rotation nothing holds a disc together; give --omega above 0");
    if (physics->g > 0 || physics->flux > 0)
        return RS_USAGE(err, "a disc has the gravity omega^2 z and makes its own flux; leave out "
                             "g and flux");
    if ((request->heating.count > 0) + (request->mdot.count > 0) + (request->teff.count > 0) > 1)
        return RS_USAGE(err, "give only one of --heating, --mdot and --teff");
    RS_TRY(check_extent(request, physics, err));
    if (!isnan(request->isothermal) && (request->s_curve || request->sigma.count == 0))
        return RS_USAGE(err, "an isothermal disc needs --sigma, and has no S-curve");
    return physics->alpha > 0 ? check_alpha(request, err) : check_heating(request, physics, err);
}

/* Whether a setting is given a value other than its default, as a printed config has many. */
static bool changed(const rs_header *given, const char *name)
{
    const char *const value = rs_header_get(given, name);
    const char *const usual = rs_settings_find(&rs_physics_group, name)->fallback;
    return value != NULL && (usual == NULL || strcmp(value, usual) != 0);
}

/* No run starts from a curve, so what only a run would use has no effect on it. */
static rs_status check_curve(const rs_disc_request *request, const rs_header *given,
                             const rs_physics *physics, rs_error *err)
{
    static const char *const for_runs[] = {
        "shear",   "coriolis",       "nu",       "shock", "upwind",      "sponge", "sponge-rate",
        "t-floor", "rho-floor",      "bc",       "rays",  "weights",     "angles", "scheme",
        "bands",   "inflow-entropy", "ray-turn", "eta",   "alfven-limit"};
    static const char no_run[] = "on an S-curve, from which no run starts; leave it out";
    static const char no_heights[] = "on an S-curve, whose rows are discs; leave it out";
    if (request->extent.whole)
        RS_TRY(rs_setting_idle(given, "whole", no_heights, err));
    if (request->extent.heights.z_min >= 0) /* under the midplane it places a wall */
        RS_TRY(rs_setting_idle(given, "z-min", no_heights, err));
    RS_TRY(rs_setting_idle(given, "nz", no_heights, err));
    if (physics->ray_bc[RS_BOTTOM] != RS_RAY_SOURCE)
        RS_TRY(rs_setting_idle(given, "ray-bc", no_run, err));
    if (physics->c_light != RS_LIGHT && !physics->radiation_pressure)
        RS_TRY(rs_setting_idle(given, "c-light", no_run, err));
    for (size_t i = 0; i < RS_LENGTH(for_runs); i++)
        if (changed(given, for_runs[i]))
            RS_TRY(rs_setting_idle(given, for_runs[i], no_run, err));
    return RS_OK;
}

static rs_status check_effects(const rs_disc_request *request, const rs_header *given,
                               const rs_physics *physics, rs_error *err)
{
    if (physics->alpha > 0 && physics->z_heat > 0)
        RS_TRY(rs_setting_idle(given, "z-heat",
                               "with alpha, which heats every height; leave it out", err));
    if (request->extent.whole && request->extent.heights.z_min >= 0)
        RS_TRY(rs_setting_idle(given, "whole", "where z-min sets the bottom; leave out one of them",
                               err));
    if (request->s_curve || !isnan(request->isothermal)) {
        static const char why[] = "on an S-curve or an isothermal disc, which have no solutions to "
                                  "choose from; leave it out";
        if (request->branch != RS_BRANCH_ALL)
            RS_TRY(rs_setting_idle(given, "branch", why, err));
        RS_TRY(rs_setting_idle(given, "solution", why, err));
    }
    return request->s_curve ? check_curve(request, given, physics, err) : RS_OK;
}

/* A disc in the paper's physics only radiates. A real one also convects, and feels the radiation.
 */
static rs_status set_defaults(rs_physics *named, rs_header *given, rs_error *err)
{
    const bool real = named->defaults == RS_PHYSICS_REALISTIC;
    if (named->opacity[0] == '\0')
        RS_TRY(rs_header_set(given, "opacity", "disc", err));
    if (!real && !rs_header_find(given, "convection"))
        RS_TRY(rs_header_set(given, "convection", "none", err));
    if (!real || rs_header_find(given, "radiation-pressure"))
        return RS_OK;
    named->radiation_pressure = true;
    return rs_header_set(given, "radiation-pressure", "true", err);
}

static rs_status set_orbit(const rs_disc_request *request, rs_header *given, rs_error *err)
{
    const int parts = !isnan(request->mass) + !isnan(request->radius);
    double omega = 0;
    RS_TRY(rs_header_get_number(given, "omega", &omega, err));
    if (parts != (omega > 0 ? 0 : 2))
        return RS_USAGE(err, "give either --omega, or both --mass and --radius");
    if (parts == 0)
        return RS_OK;
    RS_TRY(rs_disc_check_orbit(request->mass, request->radius, err));
    omega = sqrt(RS_GRAVITATION * request->mass / pow(request->radius, 3));
    return rs_header_set_number(given, "omega", omega, err);
}

/* The physics holds one heating, which the sweep sets. Until then any value shows that it is
 * prescribed. */
static rs_status stand_in_for_heating(const rs_disc_request *request, rs_header *given,
                                      rs_error *err)
{
    double alpha = 0;
    RS_TRY(rs_header_get_number(given, "alpha", &alpha, err));
    const bool prescribed = alpha == 0 && rs_disc_flux_count(request) > 0;
    return rs_header_set_number(given, "heating", prescribed, err);
}

static rs_status create(const rs_disc_request *request, rs_header *given, rs_medium *medium,
                        rs_error *err)
{
    rs_physics named;
    RS_TRY(stand_in_for_heating(request, given, err));
    RS_TRY(set_orbit(request, given, err));
    rs_error unwarned = {0}; /* the medium resolves them again, and warns */
    const rs_status status = rs_physics_resolve(NULL, given, &named, &unwarned);
    if (status != RS_OK) {
        rs_error_set(err, "%s", unwarned.text);
        return status;
    }
    RS_TRY(check_request(request, &named, err));
    RS_TRY(set_defaults(&named, given, err));
    RS_TRY(check_effects(request, given, &named, err));
    RS_TRY(rs_medium_create(given, medium, err));
    if (medium->calibrated && medium->convection.kind == RS_CONVECTION_MLT)
        medium->convection.length = MIXING_LENGTH;
    return RS_OK;
}

rs_status rs_disc_medium(const rs_disc_request *request, const rs_header *given, rs_medium *medium,
                         rs_error *err)
{
    rs_header own = {0};
    rs_status status = rs_header_copy(&own, given, err);
    if (status == RS_OK)
        status = create(request, &own, medium, err);
    rs_header_free(&own);
    return status;
}

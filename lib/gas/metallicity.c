#include "gas/metallicity.h"

#include "gas/elements.h"

#include <strings.h>

static const double FITTED_METALS = 0.1, FITTED_ALPHA[2] = {-0.4, 0.8};

/* In dex. Published values of the Sun's Z run from 0.012 to 0.02, and another code's model keeps
 * its own. */
static const double SOLAR_SPREAD = 0.2;

/* In dex. No star is near this, and its powers of ten stay finite. */
static const double RATIO_MAX = 99;

static double hydrogen_of(const rs_physics *physics)
{
    return isnan(physics->hydrogen) ? rs_solar_composition.hydrogen : physics->hydrogen;
}

/* Z / X, over the Sun's. */
static double enrichment(const rs_physics *physics)
{
    return pow(10, physics->feh) * rs_alpha_enrichment(physics->alpha_fe);
}

static double metals_at_feh(const rs_physics *physics)
{
    const rs_composition sun = rs_solar_composition;
    return sun.metals * (hydrogen_of(physics) / sun.hydrogen) * enrichment(physics);
}

double rs_metallicity_of(const rs_physics *physics)
{
    if (!isnan(physics->feh))
        return physics->feh;
    const rs_composition sun = rs_solar_composition;
    const double metals = isnan(physics->metals) ? sun.metals : physics->metals;
    const double iron = metals / sun.metals / rs_alpha_enrichment(physics->alpha_fe);
    return fmin(fmax(log10(iron * sun.hydrogen / hydrogen_of(physics)), -RATIO_MAX), RATIO_MAX);
}

/* The metals take the place of helium, and that of hydrogen once there is none. */
static rs_status follow_feh(rs_physics *physics, rs_error *err)
{
    const double x = hydrogen_of(physics), z = metals_at_feh(physics);
    if (x == 0)
        return RS_USAGE(err, "feh is relative to hydrogen, and this gas has none; give --metals");
    physics->metals = z / fmax(x + z, 1);
    if (x + z > 1)
        physics->hydrogen = 1 - physics->metals;
    return RS_OK;
}

/* The command line overrides a config file, whose keys have a line. One that was made from a header
 * has both, in agreement. */
static rs_status prefer_metals(const rs_header *given, const rs_physics *physics, bool *prefer,
                               rs_error *err)
{
    const rs_entry *const metals = rs_header_find(given, "metals");
    const rs_entry *const rivals[] = {rs_header_find(given, "feh"),
                                      physics->alpha_fe != 0 ? rs_header_find(given, "alpha-fe")
                                                             : NULL};
    *prefer = metals != NULL;
    for (size_t i = 0; metals != NULL && i < RS_LENGTH(rivals); i++) {
        const rs_entry *const rival = rivals[i];
        if (rival == NULL || (rival->line > 0 && metals->line == 0))
            continue;
        *prefer = false;
        const bool agree = fabs(metals_at_feh(physics) / physics->metals - 1) < 1e-9;
        if (metals->line == 0 || (rival->line > 0 && !agree))
            return RS_USAGE(err, "%s sets metals, so the two conflict; give one of them",
                            rival->key);
    }
    return RS_OK;
}

/* What the header had, before any given setting. */
static rs_composition stored_in(const rs_header *header, double *feh)
{
    static const char *const names[] = {"hydrogen", "metals", "alpha-fe", "feh"};
    double values[RS_LENGTH(names)];
    rs_error ignored = {0}; /* a bad value has been refused, unless it is overridden */
    for (size_t i = 0; i < RS_LENGTH(names); i++) {
        const char *const text = rs_header_get(header, names[i]);
        if (text == NULL || rs_quantity_parse(text, RS_PLAIN, &values[i], &ignored) != RS_OK)
            values[i] = NAN;
    }
    *feh = values[3];
    return (rs_composition){
        .hydrogen = values[0], .metals = values[1], .alpha_fe = isnan(values[2]) ? 0 : values[2]};
}

/* Without feh, the iron is that of the stored metals, or the Sun's. */
static void keep_iron(rs_composition stored, rs_physics *physics)
{
    const bool solar = isnan(stored.metals);
    const double before = solar ? 0 : stored.alpha_fe;
    if (physics->alpha_fe != before)
        physics->metals = (solar ? rs_solar_composition.metals : stored.metals) *
                          rs_alpha_enrichment(physics->alpha_fe) / rs_alpha_enrichment(before);
}

static bool suits(const rs_physics *physics)
{
    return fabs(log10(physics->metals / metals_at_feh(physics))) <= SOLAR_SPREAD;
}

rs_status rs_metallicity_resolve(const rs_header *header, const rs_header *given,
                                 rs_physics *physics, rs_error *err)
{
    if (fabs(physics->feh) > RATIO_MAX || fabs(physics->alpha_fe) > RATIO_MAX)
        return RS_USAGE(err, "feh and alpha-fe are logarithms; they must lie between %g and %g",
                        -RATIO_MAX, RATIO_MAX);
    bool by_metals = false;
    RS_TRY(prefer_metals(given, physics, &by_metals, err));
    if (by_metals) {
        physics->feh = NAN;
        physics->alpha_fe = 0;
        return RS_OK;
    }
    double feh = NAN;
    const rs_composition stored = stored_in(header, &feh);
    if (isnan(physics->feh)) {
        keep_iron(stored, physics);
        return RS_OK;
    }
    const bool as_stored = !isnan(stored.metals) && physics->feh == feh &&
                           rs_composition_same(stored, rs_physics_composition(physics));
    if (!as_stored || (rs_header_find(given, "feh") != NULL && !suits(physics)))
        return follow_feh(physics, err);
    if (!suits(physics)) {
        rs_warn(err,
                "the input's feh = %g does not suit its metals = %.4g, which holds; or give --feh",
                feh, physics->metals);
        physics->feh = NAN;
    }
    return RS_OK;
}

bool rs_metallicity_given(const rs_header *given)
{
    return rs_header_find(given, "metals") != NULL || rs_header_find(given, "feh") != NULL ||
           rs_header_find(given, "alpha-fe") != NULL;
}

rs_status rs_metallicity_check_fits(const rs_physics *physics, rs_error *err)
{
    static const char remedy[] = "give a published table as --opacity, or --lines none for the "
                                 "continuum alone";
    if (strcasecmp(physics->opacity, RS_OPACITY_CONTINUUM) != 0 ||
        strcasecmp(physics->lines, RS_LINES_NONE) == 0)
        return RS_OK;
    if (physics->alpha_fe < FITTED_ALPHA[0] || physics->alpha_fe > FITTED_ALPHA[1])
        return RS_FAIL(err, "alpha-fe is %g, but the built-in opacity holds from %g to %g; %s",
                       physics->alpha_fe, FITTED_ALPHA[0], FITTED_ALPHA[1], remedy);
    /* Fractions that add to more than 1 have a message of their own. */
    if (!(physics->metals > FITTED_METALS) || fmax(physics->hydrogen, 0) + physics->metals > 1)
        return RS_OK;
    const rs_composition sun = rs_solar_composition;
    const double richest = FITTED_METALS / (sun.metals * rs_alpha_enrichment(physics->alpha_fe));
    return RS_FAIL(err,
                   "the metals have Z = %.3g, but the built-in opacity is fitted only up to %g, or "
                   "[Fe/H] = %+.2f at the Sun's X; %s",
                   physics->metals, FITTED_METALS, floor(100 * log10(richest)) / 100, remedy);
}

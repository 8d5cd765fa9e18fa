#include "state/defaults.h"

#include "opacity/idealised.h"
#include "opacity/opacity.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool holds(const rs_header *settings, const char *name, const char *value)
{
    const char *const held = rs_header_get(settings, name);
    return held != NULL && strcasecmp(held, value) == 0;
}

static double number_of(const rs_header *settings, const char *name)
{
    double value = NAN;
    rs_error ignored = {0}; /* resolving the setting reports a bad value */
    (void)rs_header_get_number(settings, name, &value, &ignored);
    return value;
}

/* A table that our programs wrote lists every setting, and so does a builder's printed config of
 * 0.2.0 or before. There, a value is no sign of the user's choice. */
static bool lists_all(const rs_header *settings)
{
    static const char *const names[] = {"mu",          "opacity-boost", "boost-tau", "c-light",
                                        "sponge-rate", "t-floor",       "rho-floor", "weights"};
    for (size_t i = 0; i < RS_LENGTH(names); i++)
        if (rs_header_find(settings, names[i]) == NULL)
            return false;
    return true;
}

static bool names(const rs_header *settings, const char *name)
{
    return rs_header_find(settings, name) != NULL && !lists_all(settings);
}

static bool names_ideal_gas(const rs_header *settings)
{
    return names(settings, "mu") || names(settings, "gamma");
}

/* Whether settings that do not name their physics have the paper's. Those that list all the others
 * were stored when it was the default. */
static bool idealises(const rs_header *settings)
{
    return lists_all(settings) || names(settings, "iota") || names(settings, "xi") ||
           names(settings, "isothermal") || number_of(settings, "z-heat") > 0 ||
           (names(settings, "heating") && !holds(settings, "heating", "0"));
}

/* When the user changes the physics, the defaults that the header took from the other one go. */
static void drop_other_defaults(const rs_header *header, const rs_header *given,
                                rs_physics *physics)
{
    const bool was_realistic = holds(header, "physics", "realistic");
    if (rs_header_find(given, "physics") == NULL ||
        was_realistic == (physics->defaults == RS_PHYSICS_REALISTIC))
        return;
    if (rs_header_find(given, "eos") == NULL &&
        physics->eos == (was_realistic ? RS_EOS_MIXTURE : RS_EOS_IDEAL))
        physics->eos = was_realistic ? RS_EOS_IDEAL : RS_EOS_MIXTURE;
    if (rs_header_find(given, "opacity") == NULL &&
        (was_realistic ? holds(header, "opacity", RS_OPACITY_CONTINUUM)
                       : holds(header, "opacity", "stellar") || holds(header, "opacity", "disc") ||
                             holds(header, "opacity", RS_OPACITY_COLUMN)))
        physics->opacity[0] = '\0';
}

static void choose_physics(const rs_header *header, const rs_header *given, rs_physics *physics)
{
    if (physics->defaults == RS_PHYSICS_UNSET)
        physics->defaults =
            idealises(header) || idealises(given) || rs_opacity_is_idealised(physics->opacity)
                ? RS_PHYSICS_PAPER
                : RS_PHYSICS_REALISTIC;
    const bool realistic = physics->defaults == RS_PHYSICS_REALISTIC;
    if (physics->eos == RS_EOS_UNSET)
        physics->eos = realistic && !names_ideal_gas(header) ? RS_EOS_MIXTURE : RS_EOS_IDEAL;
    drop_other_defaults(header, given, physics);
    if (rs_header_find(given, "eos") == NULL && names_ideal_gas(given))
        physics->eos = RS_EOS_IDEAL;
    if (realistic && physics->opacity[0] == '\0')
        (void)snprintf(physics->opacity, sizeof physics->opacity, RS_OPACITY_CONTINUUM);
}

/* Repeating what a run has had so far, as its config does, asks for no change of scheme. */
static bool asks(const rs_header *header, const rs_header *given, const char *name)
{
    return names(given, name) && !(rs_header_find(header, "step") != NULL &&
                                   holds(header, name, rs_header_get(given, name)));
}

/* A given setting that only the centred scheme has, or NULL. */
static const char *centred_setting(const rs_header *header, const rs_header *given,
                                   const rs_physics *physics)
{
    if (physics->shock > 0 && asks(header, given, "shock"))
        return "shock";
    if (physics->upwind && asks(header, given, "upwind"))
        return "upwind";
    if (physics->weights == RS_WEIGHTS_EQUAL && asks(header, given, "weights"))
        return "weights";
    return names(given, "integrator") ? "integrator" : NULL;
}

static rs_status choose_scheme(const rs_header *header, const rs_header *given, rs_physics *physics,
                               rs_error *err)
{
    const char *const centred = centred_setting(header, given, physics);
    if (centred != NULL && holds(given, "scheme", "conservative"))
        return RS_USAGE(err, "%s belongs to the centred scheme; leave out --%s or --scheme",
                        centred, centred);
    const bool open = physics->scheme == RS_SCHEME_UNSET || physics->scheme == RS_SCHEME_AUTO;
    if (centred != NULL || (open && holds(given, "dt-rule", "paper")))
        physics->scheme = RS_SCHEME_CENTRED;
    return RS_OK;
}

/* A table from elsewhere may need the composition to find its density, and a builder never does. */
static rs_status check_effects(bool building, const rs_header *given, const rs_physics *physics,
                               rs_error *err)
{
    if (physics->eos != RS_EOS_IDEAL && names_ideal_gas(given))
        return RS_USAGE(err, "mu and gamma belong to the ideal gas; leave them out, or --eos");
    if (building && physics->eos == RS_EOS_IDEAL &&
        (names(given, "hydrogen") || names(given, "metals")) &&
        (physics->opacity[0] == '\0' || rs_opacity_is_idealised(physics->opacity)))
        return RS_USAGE(err, "hydrogen and metals have no effect on an ideal gas with an idealised "
                             "opacity; leave them out, or give --eos mixture");
    if (physics->boost_tau > 0 && physics->opacity_boost == 1 && names(given, "boost-tau") &&
        !names(given, "opacity-boost"))
        return RS_USAGE(err, "boost-tau has no effect alone; give --opacity-boost too");
    if (physics->sponge == 0 && names(given, "sponge-rate") && !names(given, "sponge"))
        return RS_USAGE(err, "sponge-rate has no effect alone; give --sponge too");
    return RS_OK;
}

rs_status rs_physics_resolve(const rs_header *header, const rs_header *given, rs_physics *physics,
                             rs_error *err)
{
    static const rs_header none = {0};
    const rs_header *const stored = header != NULL ? header : &none;
    const rs_header *const asked = given != NULL ? given : &none;
    RS_TRY(rs_settings_resolve(&rs_physics_group, stored, asked, physics, err));
    choose_physics(stored, asked, physics);
    RS_TRY(choose_scheme(stored, asked, physics, err));
    return check_effects(header == NULL, asked, physics, err);
}

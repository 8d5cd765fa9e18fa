#include "state/defaults.h"

#include "base/idle.h"
#include "gas/metallicity.h"
#include "opacity/law.h"
#include "opacity/spectral/continuum.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool holds(const rs_header *settings, const char *name, const char *value)
{
    const char *const held = rs_header_get(settings, name);
    return held != NULL && strcasecmp(held, value) == 0;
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

/* An option, unlike the key of a config, has no line. */
static bool gives(const rs_header *given, const char *name)
{
    const rs_entry *const entry = rs_header_find(given, name);
    return entry != NULL && (entry->line == 0 || !lists_all(given));
}

/* Whether settings that do not name their physics have the paper's. Those that list all the others
 * were stored when it was the default. */
static bool idealises(const rs_header *settings)
{
    return lists_all(settings) || names(settings, "iota") || names(settings, "xi") ||
           names(settings, "isothermal") || rs_header_number(settings, "z-heat") > 0 ||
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
            idealises(header) || idealises(given) || rs_law_is_idealised(physics->opacity)
                ? RS_PHYSICS_PAPER
                : RS_PHYSICS_REALISTIC;
    const bool realistic = physics->defaults == RS_PHYSICS_REALISTIC;
    if (physics->eos == RS_EOS_UNSET)
        physics->eos = realistic && !names(header, "mu") && !names(header, "gamma") ? RS_EOS_MIXTURE
                                                                                    : RS_EOS_IDEAL;
    drop_other_defaults(header, given, physics);
    if (rs_header_find(given, "eos") == NULL && (gives(given, "mu") || gives(given, "gamma")))
        physics->eos = RS_EOS_IDEAL;
    if (realistic && physics->opacity[0] == '\0')
        (void)snprintf(physics->opacity, sizeof physics->opacity, RS_OPACITY_CONTINUUM);
}

static rs_status idle(const rs_header *given, const char *name, const char *why, rs_error *err)
{
    return gives(given, name) ? rs_setting_idle(given, name, why, err) : RS_OK;
}

static rs_status choose_scheme(const rs_header *header, const rs_header *given, rs_physics *physics,
                               rs_error *err)
{
    const struct {
        const char *name;
        bool on;
    } centred[] = {{.name = "shock", .on = physics->shock > 0},
                   {.name = "upwind", .on = physics->upwind},
                   {.name = "weights", .on = physics->weights == RS_WEIGHTS_EQUAL},
                   {.name = "integrator", .on = true}};
    const bool open = physics->scheme == RS_SCHEME_UNSET || physics->scheme == RS_SCHEME_AUTO;
    if (open && holds(given, "dt-rule", "paper"))
        physics->scheme = RS_SCHEME_CENTRED;
    for (size_t i = 0; i < RS_LENGTH(centred); i++) {
        const char *const name = centred[i].name, *const value = rs_header_get(given, name);
        /* Repeating what a run has had so far, as its config does, asks for no change. */
        if (!centred[i].on || value == NULL ||
            (rs_header_find(header, "step") != NULL && holds(header, name, value)))
            continue;
        if (holds(given, "scheme", "conservative"))
            RS_TRY(idle(given, name,
                        "in the conservative scheme; leave it out, or give --scheme centred", err));
        else
            physics->scheme = RS_SCHEME_CENTRED;
    }
    return RS_OK;
}

/* The header's bands go when the user asks for something grey. A run that has begun without any
 * stays grey. */
static void choose_bands(const rs_header *header, const rs_header *given, rs_physics *physics)
{
    if (rs_header_find(given, "bands") != NULL || !holds(header, "opacity", RS_OPACITY_CONTINUUM))
        return;
    if (!rs_continuum_named(physics->opacity) ||
        (physics->scheme == RS_SCHEME_CENTRED && !holds(header, "scheme", "centred")))
        physics->bands = RS_UNSET;
    else if (physics->bands == RS_UNSET && physics->g > 0 && physics->omega == 0 &&
             rs_header_number(header, "step") > 0)
        physics->bands = 1;
}

/* Whether the header's value of a setting that comes with realistic physics still holds. */
static bool keeps(const rs_header *header, const rs_header *given, const char *name)
{
    const char *const asked = rs_header_get(given, "physics");
    return rs_header_find(header, name) != NULL &&
           (asked == NULL || holds(header, "physics", asked));
}

/* Radiation's energy comes with realistic physics, unless a run has begun without it, and goes
 * with the force or with the conservative scheme. */
static rs_status choose_radiation_energy(const rs_header *header, const rs_header *given,
                                         rs_physics *physics, rs_error *err)
{
    const bool centred = physics->scheme == RS_SCHEME_CENTRED;
    const bool unforced = !physics->radiation_pressure;
    if (rs_header_find(given, "radiation-energy") != NULL) {
        if (physics->radiation_energy && centred)
            return RS_USAGE(err, "the centred scheme has no radiation-energy; " RS_LEAVE_CENTRED);
        if (physics->radiation_energy && unforced && rs_header_find(given, "radiation-pressure"))
            return RS_USAGE(err, "radiation-energy includes the force; leave it out, or "
                                 "--no-radiation-pressure");
    } else if (centred || (unforced && rs_header_find(given, "radiation-pressure") != NULL)) {
        physics->radiation_energy = false;
    } else if (!keeps(header, given, "radiation-energy")) {
        physics->radiation_energy = physics->defaults == RS_PHYSICS_REALISTIC &&
                                    !(rs_header_number(header, "step") > 0) &&
                                    !(unforced && rs_header_find(header, "radiation-pressure"));
    }
    physics->radiation_pressure |= physics->radiation_energy;
    return RS_OK;
}

/* A stored model that does not name the pressure was heated by the gas's. */
static rs_status choose_alpha_pressure(const rs_header *header, const rs_header *given,
                                       rs_physics *physics, rs_error *err)
{
    const bool centred = physics->scheme == RS_SCHEME_CENTRED;
    if (rs_header_find(given, "alpha-pressure") != NULL) {
        if (physics->alpha_pressure == RS_ALPHA_TOTAL && centred)
            return RS_USAGE(err, "the centred scheme heats by the gas pressure; " RS_LEAVE_CENTRED);
    } else if (centred || !keeps(header, given, "alpha-pressure")) {
        const bool total = physics->defaults == RS_PHYSICS_REALISTIC && physics->radiation_energy &&
                           !lists_all(header);
        physics->alpha_pressure = total ? RS_ALPHA_TOTAL : RS_ALPHA_GAS;
    }
    return RS_OK;
}

/* An opacity that is still to be chosen will be one of the paper's. */
static bool is_idealised(const char *opacity)
{
    return *opacity == '\0' || rs_law_is_idealised(opacity);
}

/* Whether an opacity knows how much of it scatters. */
static bool is_real(const char *opacity)
{
    return !is_idealised(opacity) && strcmp(opacity, RS_OPACITY_COLUMN) != 0;
}

/* With a real opacity it may stay NAN, for the model to decide. Runs of 0.3.0 and before, which do
 * not name radiation-energy, had none. */
static rs_status choose_scattering(const rs_header *header, const rs_header *given,
                                   rs_physics *physics, rs_error *err)
{
    const bool real = is_real(physics->opacity);
    const char *const was = rs_header_get(header, "opacity");
    if (rs_header_find(given, "scattering") == NULL &&
        ((was != NULL && is_real(was) != real) || (real && physics->scheme == RS_SCHEME_CENTRED)))
        physics->scattering = NAN;
    if (real && physics->scattering > 0 && physics->scattering < 1)
        return RS_USAGE(err,
                        "the opacity %s has its own share of scattering, so scattering cannot be "
                        "%g; leave it out, or give 0 for none",
                        physics->opacity, physics->scattering);
    const bool older =
        rs_header_number(header, "step") > 0 && !rs_header_find(header, "radiation-energy");
    if (isnan(physics->scattering) && (!real || older || physics->scheme == RS_SCHEME_CENTRED))
        physics->scattering = 0;
    return RS_OK;
}

static bool names_table(const char *opacity)
{
    return is_real(opacity) && !rs_continuum_named(opacity);
}

/* A table from elsewhere may need the composition to find its density, and a builder never does. */
static rs_status check_effects(bool building, const rs_header *given, const rs_physics *physics,
                               rs_error *err)
{
    static const char ionising[] = "on a gas that ionises; leave it out, or give --eos ideal";
    static const char uncomposed[] =
        "on an ideal gas with an idealised opacity; leave it out, or give --eos mixture";
    if (physics->eos != RS_EOS_IDEAL) {
        RS_TRY(idle(given, "mu", ionising, err));
        RS_TRY(idle(given, "gamma", ionising, err));
    } else if (building && is_idealised(physics->opacity)) {
        RS_TRY(idle(given, "hydrogen", uncomposed, err));
        RS_TRY(idle(given, "metals", uncomposed, err));
        RS_TRY(idle(given, "feh", uncomposed, err));
        RS_TRY(idle(given, "alpha-fe", uncomposed, err));
    }
    if (!rs_continuum_named(physics->opacity))
        RS_TRY(idle(given, "lines",
                    "on an opacity other than the built-in one; leave it out, or give --opacity "
                    "continuum",
                    err));
    if (physics->alpha == 0 && !gives(given, "alpha") && !building)
        RS_TRY(idle(given, "alpha-pressure", "alone; give --alpha too", err));
    if (physics->alpha_fe != 0 && names_table(physics->opacity) &&
        (gives(given, "alpha-fe") || gives(given, "opacity")))
        rs_warn(err,
                "alpha-fe reaches the opacity of %s only through Z = %.4g; a table keeps its own "
                "mix of metals",
                physics->opacity, physics->metals);
    if (physics->opacity_boost == 1 && !gives(given, "opacity-boost"))
        RS_TRY(idle(given, "boost-tau", "alone; give --opacity-boost too", err));
    if (physics->sponge == 0 && !gives(given, "sponge"))
        RS_TRY(idle(given, "sponge-rate", "alone; give --sponge too", err));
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
    choose_bands(stored, asked, physics);
    RS_TRY(choose_scattering(stored, asked, physics, err));
    RS_TRY(choose_radiation_energy(stored, asked, physics, err));
    RS_TRY(choose_alpha_pressure(stored, asked, physics, err));
    RS_TRY(rs_metallicity_resolve(stored, asked, physics, err));
    RS_TRY(check_effects(header == NULL, asked, physics, err));
    if (!rs_continuum_named(physics->opacity))
        physics->lines[0] = '\0';
    return header == NULL ? rs_metallicity_check_fits(physics, err) : RS_OK;
}

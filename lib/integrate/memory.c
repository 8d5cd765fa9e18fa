/* What a system remembers beside its fields: from a header, or else from the gas at its ends. */
#include "base/constants.h"
#include "base/header_list.h"
#include "integrate/system.h"
#include "physics/thermal_light.h"
#include "state/restart.h"

#include <math.h>

/* In single precision a force below this part of gravity is not worth three fields and its rays. */
#define SLIGHT_FORCE 2e-3

/* Realistic physics leaves radiation's energy out unless it somewhere has this part of the gas's
 * pressure, at a depth where sound, or radiation's drag, is not slow beside diffusion. */
#define SLIGHT_ENERGY 0.01

#define AT(member) .offset = offsetof(rs_system, member)

static const rs_restart_field wall_fields[] = {
    {"light-bottom", AT(held[RS_BOTTOM])},
    {"light-top", AT(held[RS_TOP])},
    {"radiated-part", AT(bottom_part)},
    {"p-bottom", AT(fluid.surroundings.pressure[RS_BOTTOM])},
    {"p-top", AT(fluid.surroundings.pressure[RS_TOP])},
    {"rho-over-p", AT(fluid.surroundings.overhead[0])},
    {"heat-over-p", AT(fluid.surroundings.overhead[1])},
    {"radiative-force", AT(accelerates), .type = RS_FLAG},
    {"radiative-energy", AT(energetic), .type = RS_FLAG}};
static const rs_restart_list wall_list = {
    .key = RS_WALL_KEY, .fields = wall_fields, .count = RS_LENGTH(wall_fields), .released = 8};

static const rs_restart_field mixing_fields[] = {{"iota", AT(mixing.coefficient)},
                                                 {"xi", AT(mixing.xi)}};
static const rs_restart_list mixing_list = {.key = RS_MIXING_KEY,
                                            .fields = mixing_fields,
                                            .count = RS_LENGTH(mixing_fields),
                                            .released = 2};

static double source_at(const rs_outline *outline, ptrdiff_t k)
{
    return RS_SIGMA / RS_PI * exp(4 * outline->lnt[k]);
}

static double kappa_at(const rs_system *system, const rs_outline *outline, ptrdiff_t k)
{
    return system->boost[k] * outline->kappa[k];
}

/* What diffuses through the face above plane k, but no more than the whole flux. */
static double diffusing(const rs_system *system, const rs_outline *outline, ptrdiff_t k)
{
    const double depth = system->fluid.cells.levels[k].above *
                         (kappa_at(system, outline, k) * exp(outline->lnrho[k]) +
                          kappa_at(system, outline, k + 1) * exp(outline->lnrho[k + 1]));
    const double flux = 4 * RS_PI / 3 * (source_at(outline, k) - source_at(outline, k + 1)) / depth;
    return fmin(fmax(flux, 0), system->fluid.physics.flux);
}

static bool force_matters(const rs_system *system, const rs_outline *outline)
{
    const rs_physics *const physics = &system->fluid.physics;
    if (system->fluid.cells.precision == RS_DOUBLE || physics->flux == 0)
        return true;
    for (ptrdiff_t k = 0; k + 1 < system->fluid.cells.total; k++)
        if (kappa_at(system, outline, k) * diffusing(system, outline, k) >
            SLIGHT_FORCE * physics->c_light * rs_physics_gravity(physics, outline->z[k]))
            return true;
    return false;
}

static bool energy_matters(const rs_system *system, const rs_outline *outline)
{
    const rs_physics *const physics = &system->fluid.physics;
    const rs_cells *const cells = &system->fluid.cells;
    if (physics->radiation_energy && physics->defaults != RS_PHYSICS_REALISTIC)
        return true;
    double tau = cells->mesh.periodic_z ? INFINITY : 0;
    for (ptrdiff_t k = cells->total - 1; k >= 0; k--) {
        const rs_thermo gas = rs_eos_at(system->fluid.eos, outline->lnrho[k], outline->lnt[k]);
        const bool nearer = physics->omega == 0 || outline->z[k] >= 0;
        tau += outline->kappa[k] * exp(outline->lnrho[k]) * cells->levels[k].width;
        const double p_rad = rs_physics_p_rad(physics, gas.t);
        const double speed = gas.c_s + 4 * p_rad / (3 * exp(outline->lnrho[k]) * gas.c_s);
        if (nearer && p_rad > SLIGHT_ENERGY * gas.p &&
            tau * speed > SLIGHT_ENERGY * physics->c_light)
            return true;
    }
    return false;
}

rs_status rs_system_weigh_energy(rs_system *system, const rs_outline *outline, rs_error *err)
{
    system->energetic = outline->has[RS_E_RAD] || energy_matters(system, outline);
    return rs_restart_read(&wall_list, &outline->header, system, err);
}

/* The light that keeps the gas at an end as hot as it is, while the flux passes. Only the paper's
 * rays can need less than none. */
static double holding(const rs_system *system, const rs_outline *outline, int side)
{
    const double cosine = sqrt(rs_angles_moment(&system->transport.angles, 2) /
                               rs_angles_moment(&system->transport.angles, 0));
    const double carrying = 3 * cosine * system->fluid.physics.flux / (4 * RS_PI);
    if (side == RS_BOTTOM)
        return source_at(outline, 0) + carrying;
    const double level = source_at(outline, system->fluid.cells.total - 1) - carrying;
    return system->fluid.physics.rays == 2 || system->transport.angles.along_x > 0 ? level
                                                                                   : fmax(level, 0);
}

static void derive(rs_system *system, const rs_outline *outline)
{
    system->mixing = (rs_mixing_law){.xi = 1.5};
    for (int side = RS_BOTTOM; side <= RS_TOP; side++) {
        const ptrdiff_t k = side == RS_BOTTOM ? 0 : system->fluid.cells.total - 1;
        const double reach = side == RS_BOTTOM ? system->fluid.cells.levels[k].below
                                               : -system->fluid.cells.levels[k].above;
        const rs_thermo gas = rs_eos_at(system->fluid.eos, outline->lnrho[k], outline->lnt[k]);
        const double weight =
            exp(outline->lnrho[k]) * rs_physics_gravity(&system->fluid.physics, outline->z[k]);
        system->fluid.surroundings.pressure[side] = fmax(gas.p + reach * weight, 0.3 * gas.p);
        system->fluid.surroundings.overhead[0] = exp(outline->lnrho[k]) / gas.p;
        system->fluid.surroundings.overhead[1] = system->fluid.surroundings.overhead[0] * gas.e;
        system->held[side] = system->radiation ? holding(system, outline, side) : 0;
    }
    system->bottom_part = system->fluid.physics.flux > 0
                              ? diffusing(system, outline, 0) / system->fluid.physics.flux
                              : 0;
    system->accelerates =
        !system->fluid.physics.radiation_pressure || force_matters(system, outline);
}

rs_status rs_system_recall(rs_system *system, const rs_outline *outline, rs_error *err)
{
    derive(system, outline);
    RS_TRY(rs_restart_read(&wall_list, &outline->header, system, err));
    RS_TRY(rs_restart_read(&mixing_list, &outline->header, system, err));
    if (system->fluid.cells.mesh.dims > 1 || !system->radiation)
        system->mixing.coefficient = 0;
    system->accelerates |= system->fluid.cells.precision == RS_DOUBLE;
    const bool open = rs_fluid_open(&system->fluid);
    if (open && isnan(system->fluid.physics.inflow_entropy))
        system->fluid.physics.inflow_entropy =
            rs_eos_at(system->fluid.eos, outline->lnrho[0], outline->lnt[0]).s;
    if (open)
        rs_fluid_renew_inflow(&system->fluid);
    const double rho = open ? system->fluid.inflow.rho / exp(outline->lnrho[0]) : 1;
    if (!(rho > 0.3 && rho < 3))
        return RS_FAIL(err,
                       "gas of inflow-entropy %.6g is nothing like that at the bottom, which has "
                       "%.6g; give one near that",
                       system->fluid.physics.inflow_entropy,
                       rs_eos_at(system->fluid.eos, outline->lnrho[0], outline->lnt[0]).s);
    return RS_OK;
}

rs_status rs_system_record(const rs_system *system, rs_header *header, rs_error *err)
{
    RS_TRY(rs_header_set(header, RS_PRECISION_KEY,
                         system->fluid.cells.precision == RS_SINGLE ? "single" : "double", err));
    rs_header_remove(header, RS_WALL_KEY);
    rs_header_remove(header, RS_MIXING_KEY);
    if (system->radiation || rs_fluid_open(&system->fluid))
        RS_TRY(rs_restart_write(&wall_list, system, header, err));
    if (system->mixing.coefficient > 0)
        RS_TRY(rs_restart_write(&mixing_list, system, header, err));
    if (!system->accelerates && !system->fluid.carries && system->fluid.physics.radiation_pressure)
        RS_TRY(rs_header_note(header, "radiation pressure", err,
                              "under %g%% of gravity, and left out; --precision double keeps it",
                              100 * SLIGHT_FORCE));
    if (system->radiation && system->energetic && system->fluid.physics.radiation_energy &&
        !system->fluid.carries)
        RS_TRY(rs_header_note(header, "radiation's energy", err,
                              "left out of explicit steps; --radiation implicit keeps it"));
    return rs_bands_record(system->matter.bands, header, err);
}

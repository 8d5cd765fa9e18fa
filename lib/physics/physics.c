#include "physics/physics.h"

#include <math.h>

static const char *const physics_names[] = {"paper", "realistic", NULL};
static const char *const eos_names[] = {"ideal", "saha", "mixture", NULL};
static const char *const bc_names[] = {"s", "a2", "e2", "p", "open", NULL};
static const char *const ray_bc_names[] = {"0",      "S", "S+F", "S-F", "hold",
                                           "mirror", "p", "F",   NULL};
static const char *const pressure_names[] = {"gas", "total", NULL};
static const char *const weight_names[] = {"moments", "equal", NULL};
static const char *const scheme_names[] = {"auto", "centred", "conservative", NULL};

#define AT(member) .offset = offsetof(rs_physics, member)

static const rs_setting settings[] = {
    {"physics", RS_CHOICE, AT(defaults),
     .help = "defaults of eos, opacity, mixing length and rays (realistic)",
     .choices = physics_names},
    {"eos", RS_CHOICE, AT(eos), .help = "equation of state (mixture, or the paper's ideal)",
     .choices = eos_names},
    {"mu", RS_REAL, AT(mu), "NUMBER", "mean molecular weight of the ideal gas", "0.6",
     .sign = RS_POSITIVE},
    {"gamma", RS_REAL, AT(gamma), "NUMBER", "cp/cv of the ideal gas", "5/3", .sign = RS_POSITIVE},
    {"hydrogen", RS_REAL, AT(hydrogen), "FRACTION", "X, for ionisation and opacity tables",
     .sign = RS_NOT_NEGATIVE},
    {"metals", RS_REAL, AT(metals), "FRACTION", "Z, for ionisation and opacity tables",
     .sign = RS_NOT_NEGATIVE},
    {"feh", RS_REAL, AT(feh), "DEX", .help = "[Fe/H], in place of metals"},
    {"alpha-fe", RS_REAL, AT(alpha_fe), "DEX", "[alpha/Fe], which goes with feh", .fallback = "0"},
    {"opacity", RS_TEXT, AT(opacity), "LAW",
     .help = "continuum, a preset, cm2/g, a file, or column; by default the kappa of the "
             "input, or else continuum"},
    {"lines", RS_TEXT, AT(lines), "FILE",
     .help = "a line list, or none, in place of the continuum's built-in lines"},
    {"scattering", RS_REAL, AT(scattering), "FRACTION",
     "the part of an idealised opacity that scatters (0); 0 or 1 turns a real one's off or on",
     .sign = RS_NOT_NEGATIVE},
    {"opacity-boost", RS_REAL, AT(opacity_boost), "FACTOR", "multiplies the opacity", "1",
     .sign = RS_POSITIVE},
    {"boost-tau", RS_REAL, AT(boost_tau), "TAU", "boost only below this optical depth", "0",
     .sign = RS_NOT_NEGATIVE},
    {"g", RS_REAL, AT(g), "CM/S2", "uniform downward gravity", "0", .sign = RS_NOT_NEGATIVE},
    {"omega", RS_REAL, AT(omega), "1/S", "a disc's angular velocity; adds gravity omega^2 z", "0",
     .sign = RS_NOT_NEGATIVE},
    {"shear", RS_REAL, AT(shear), "Q", "-d ln omega / d ln r of the shearing box; 1.5 is Keplerian",
     .fallback = "0"},
    {"coriolis", RS_FLAG, AT(coriolis), .help = "Coriolis force even without shear",
     .fallback = "false"},
    {"flux", RS_REAL, AT(flux), "ERG/CM2/S", "F of the ray boundaries S+F, S-F, F and hold", "0",
     .sign = RS_NOT_NEGATIVE},
    {"heating", RS_REAL, AT(heating), "ERG/CM3/S", "heating within z-heat of z = 0", "0",
     .sign = RS_NOT_NEGATIVE},
    {"z-heat", RS_REAL, AT(z_heat), "LENGTH", "half-height of the heated layer; 0 for no bound",
     "0", RS_DISTANCE, .sign = RS_NOT_NEGATIVE},
    {"alpha", RS_REAL, AT(alpha), "NUMBER", "heat by (3/2) alpha omega p", "0",
     .sign = RS_NOT_NEGATIVE},
    {"alpha-pressure", RS_CHOICE, AT(alpha_pressure),
     .help = "the p that alpha multiplies; total goes with radiation-energy", .fallback = "gas",
     .choices = pressure_names},
    {"irradiation", RS_REAL, AT(irradiation), "K", "temperature of the light that falls on a disc",
     "0", .quantity = RS_TEMPERATURE, .sign = RS_NOT_NEGATIVE},
    {"radiation-pressure", RS_FLAG, AT(radiation_pressure),
     .help = "include the radiative acceleration kappa F_rad / c", .fallback = "false"},
    {"radiation-energy", RS_FLAG, AT(radiation_energy),
     .help = "include radiation's energy, pressure and advection; on in realistic physics",
     .fallback = "false"},
    {"c-light", RS_REAL, AT(c_light), "SPEED", "the speed of light in those terms", "29979245800",
     RS_SPEED, .sign = RS_POSITIVE},
    {"nu", RS_REAL, AT(nu), "CM2/S", "kinematic viscosity", "0", .sign = RS_NOT_NEGATIVE},
    {"eta", RS_REAL, AT(eta), "CM2/S", "magnetic diffusivity", "0", .sign = RS_NOT_NEGATIVE},
    {"alfven-limit", RS_REAL, AT(alfven_limit), "SPEED",
     "the greatest Alfven speed; by default the run chooses", NULL, RS_SPEED, .sign = RS_POSITIVE},
    {"shock", RS_REAL, AT(shock), "NUMBER", "coefficient of the shock viscosity", "0",
     .sign = RS_NOT_NEGATIVE},
    {"upwind", RS_FLAG, AT(upwind), .help = "upwind the advection of ln rho and ln T",
     .fallback = "false"},
    {"sponge", RS_REAL, AT(sponge), "LENGTH", "damp the velocity within this of an outer wall", "0",
     RS_DISTANCE, .sign = RS_NOT_NEGATIVE},
    {"sponge-rate", RS_REAL, AT(sponge_rate), "1/S", "the sponge's damping rate at the wall",
     "0.05", .sign = RS_NOT_NEGATIVE},
    {"t-floor", RS_REAL, AT(t_floor), "K", "temperature floor", "0", .quantity = RS_TEMPERATURE,
     .sign = RS_NOT_NEGATIVE},
    {"rho-floor", RS_REAL, AT(rho_floor), "G/CM3", "density floor", "0", .sign = RS_NOT_NEGATIVE},
    {"bc", RS_PAIR, AT(bc), .help = "boundaries of ln rho and ln T", .choices = bc_names},
    {"ray-bc", RS_PAIR, AT(ray_bc), .help = "incoming radiation", .choices = ray_bc_names},
    {"rays", RS_COUNT, AT(rays), "N", "number of rays; the default suits the scheme and the grid",
     .sign = RS_POSITIVE},
    {"weights", RS_CHOICE, AT(weights), .help = "angular quadrature weights", .fallback = "moments",
     .choices = weight_names},
    {"angles", RS_COUNT, AT(angles), "N", "Gauss angles per hemisphere, in 1-D",
     .sign = RS_POSITIVE},
    {"scheme", RS_CHOICE, AT(scheme), .help = "the numerical scheme (conservative)",
     .choices = scheme_names},
    {"bands", RS_COUNT, AT(bands), "N", "opacity bins for multigroup transfer",
     .sign = RS_POSITIVE},
    {"inflow-entropy", RS_REAL, AT(inflow_entropy), "ERG/G/K",
     .help = "entropy of the gas that enters an open bottom"},
    {"ray-turn", RS_REAL, AT(ray_turn), "DEGREES",
     .help = "rotate oblique rays about the vertical"},
};

const rs_group rs_physics_group = {"Physics and scheme", settings, RS_LENGTH(settings)};

bool rs_physics_lattice_rays(const rs_physics *physics)
{
    const long rays = physics->rays;
    return rays == RS_UNSET || rays == 2 || rays == 4 || rays == 6 || rays == 14 || rays == 22;
}

rs_status rs_physics_check(const rs_physics *physics, rs_error *err)
{
    if (physics->gamma <= 1)
        return RS_USAGE(err, "gamma is %g; it must be above 1", physics->gamma);
    if (fmax(physics->hydrogen, 0) + fmax(physics->metals, 0) > 1)
        return RS_USAGE(err, "hydrogen and metals are mass fractions; they must add to 1 or less");
    if (physics->scattering > 1)
        return RS_USAGE(err, "scattering is %g; it is a part of the opacity, from 0 to 1",
                        physics->scattering);
    if (physics->omega == 0 && physics->irradiation > 0)
        return RS_USAGE(err, "irradiation is for discs; leave it out, or give --omega");
    if (physics->omega == 0 && (physics->shear != 0 || physics->coriolis || physics->alpha > 0))
        return RS_USAGE(err, "shear, coriolis and alpha need rotation; give --omega");
    if (physics->scheme != RS_SCHEME_CONSERVATIVE && !rs_physics_lattice_rays(physics) &&
        (physics->scheme == RS_SCHEME_CENTRED || physics->rays % 2 != 0))
        return RS_USAGE(err,
                        "there is no set of %ld rays; choose an even number, and in the centred "
                        "scheme 2, 4, 6, 14 or 22",
                        physics->rays);
    if ((physics->bc[RS_BOTTOM] == RS_BC_PERIODIC) != (physics->bc[RS_TOP] == RS_BC_PERIODIC))
        return RS_USAGE(err, "bc is periodic at one end only; give --bc p for both");
    if ((physics->ray_bc[RS_BOTTOM] == RS_RAY_PERIODIC) !=
        (physics->ray_bc[RS_TOP] == RS_RAY_PERIODIC))
        return RS_USAGE(err, "ray-bc is periodic at one end only; give --ray-bc p for both");
    if (physics->ray_bc[RS_BOTTOM] == RS_RAY_MIRROR && physics->ray_bc[RS_TOP] == RS_RAY_MIRROR)
        return RS_USAGE(err, "ray-bc has a mirror at both ends; for a closed box use --bc p");
    return RS_OK;
}

double rs_physics_gravity(const rs_physics *physics, double z)
{
    const bool stratified = physics->bc[RS_BOTTOM] != RS_BC_PERIODIC;
    return physics->g + (stratified ? physics->omega * physics->omega * z : 0);
}

double rs_physics_potential(const rs_physics *physics, double z)
{
    return z * rs_physics_gravity(physics, 0.5 * z); /* exact, as gravity is linear in z */
}

double rs_physics_heating(const rs_physics *physics, double z)
{
    return physics->z_heat == 0 || fabs(z) <= physics->z_heat ? physics->heating : 0;
}

/* The logarithm of the factor rises as a smooth step in ln tau, from boost-tau to three times it.
 */
double rs_physics_boost(const rs_physics *physics, double tau)
{
    if (tau >= 3 * physics->boost_tau)
        return physics->opacity_boost;
    if (tau <= physics->boost_tau)
        return 1;
    const double x = log(tau / physics->boost_tau) / log(3);
    return pow(physics->opacity_boost, x * x * (3 - 2 * x));
}

bool rs_physics_same_boost(const rs_physics *physics, const rs_header *header)
{
    return rs_header_number(header, "opacity-boost") == physics->opacity_boost &&
           rs_header_number(header, "boost-tau") == physics->boost_tau;
}

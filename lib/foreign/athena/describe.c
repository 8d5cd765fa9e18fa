#include "foreign/athena/describe.h"

#include "base/constants.h"
#include "base/idle.h"

#include <math.h>
#include <string.h>

/* As the code has them. */
static const double PARSEC = 3.08567758e18, MEGAYEAR = 3.15576e13, HYDROGEN = 1.6733e-24;
static const double USUAL_MU = 0.6, USUAL_T_UNIT = 1e7, USUAL_SCATTERING = 0.34;

static const double LIGHTEST_MU = 0.45, HEAVIEST_MU = 5;

static rs_status read_units_block(const rs_athena_input *input, rs_athena_physics *p, rs_error *err)
{
    const char *const system = rs_athena_text(input, "units/unit_system", "ism");
    double mass = 0, time = 0;
    if (strcmp(system, "custom") == 0) {
        RS_TRY(rs_athena_require(input, "units/mass_cgs", 0, &mass, err));
        RS_TRY(rs_athena_require(input, "units/length_cgs", 0, &p->length, err));
        RS_TRY(rs_athena_require(input, "units/time_cgs", 0, &time, err));
        p->density = mass / pow(p->length, 3);
        p->velocity = p->length / time;
        return RS_OK;
    }
    const bool galaxy = strcmp(system, "galaxy") == 0;
    if (!galaxy && strcmp(system, "ism") != 0)
        return RS_FAIL(err, "%s: units/unit_system is '%s', and must be ism, galaxy or custom",
                       input->file.text, system);
    p->length = galaxy ? 1e3 * PARSEC : PARSEC;
    p->density = 1.4 * HYDROGEN;
    p->velocity = galaxy ? p->length / MEGAYEAR : 1e5;
    return RS_OK;
}

static rs_status read_unit(const rs_athena_input *input, const char *key, double *unit,
                           rs_error *err)
{
    return rs_athena_has(input, key) ? rs_athena_require(input, key, 0, unit, err) : RS_OK;
}

/* With unit = 1 the code works out prat and crat from its scales. */
static rs_status read_scales(const rs_athena_input *input, rs_athena_physics *p, rs_error *err)
{
    double temperature = USUAL_T_UNIT;
    p->density = 1;
    p->mu = isnan(p->mu) ? USUAL_MU : p->mu;
    RS_TRY(read_unit(input, "radiation/T_unit", &temperature, err));
    RS_TRY(read_unit(input, "radiation/density_unit", &p->density, err));
    p->velocity = sqrt(RS_GAS_CONSTANT * temperature / p->mu);
    return RS_OK;
}

/* Otherwise crat = c / v gives the unit of speed, and with it that of T, up to mu. */
static rs_status read_ratios(const rs_athena_input *input, rs_athena_physics *p, rs_error *err)
{
    double crat = 0;
    RS_TRY(rs_athena_require(input, "radiation/crat", 0, &crat, err));
    p->velocity = RS_LIGHT / crat;
    const double mu =
        RS_GAS_CONSTANT * rs_athena_real(input, "radiation/T_unit", 0) / pow(p->velocity, 2);
    if (isnan(p->mu) && mu >= LIGHTEST_MU && mu <= HEAVIEST_MU)
        p->mu = mu;
    return RS_OK;
}

/* An option gives a unit only where the files do not. */
static rs_status settle(rs_source *source, const char *option, double given, const char *unit,
                        double *value, char assumed[RS_MESSAGE_MAX], rs_error *err)
{
    if (!isnan(*value))
        return rs_setting_idle(source->given, option,
                               "on a run whose input file fixes that unit; leave it out", err);
    *value = isnan(given) ? 1 : given;
    if (isnan(given))
        rs_text_append(assumed, RS_MESSAGE_MAX, ", ", "1 %s (or give --%s)", unit, option);
    return RS_OK;
}

static rs_status find_units(const rs_athena_input *input, rs_source *source, rs_athena_physics *p,
                            rs_error *err)
{
    const rs_read_options *const options = source->options;
    const bool scaled = rs_athena_integer(input, "radiation/unit", 0) == 1;
    char assumed[RS_MESSAGE_MAX] = "";
    p->length = p->density = p->velocity = p->mu = NAN;
    if (rs_athena_has(input, "units/"))
        RS_TRY(read_units_block(input, p, err));
    if (p->radiates) {
        RS_TRY(read_unit(input, "radiation/length_unit", &p->length, err));
        RS_TRY(read_unit(input, "radiation/molecular_weight", &p->mu, err));
        RS_TRY(scaled ? read_scales(input, p, err) : read_ratios(input, p, err));
    }
    RS_TRY(settle(source, "athena-length", options->athena_length, "cm", &p->length, assumed, err));
    RS_TRY(settle(source, "athena-velocity", options->athena_velocity, "cm/s", &p->velocity,
                  assumed, err));
    RS_TRY(rs_header_get_number(source->given, "mu", &p->mu, err));
    if (isnan(p->mu)) {
        p->mu = USUAL_MU;
        RS_TRY(rs_assume(&source->header, err, "mu = %g, to put T in kelvins; give --mu", p->mu));
    }
    p->temperature = p->mu * pow(p->velocity, 2) / RS_GAS_CONSTANT;
    const double prat = rs_athena_real(input, "radiation/prat", 0); /* a T^4 / (rho v^2) */
    if (p->radiates && !scaled && prat > 0)
        p->density = RS_RADIATION_CONSTANT * pow(p->temperature, 4) / (prat * pow(p->velocity, 2));
    RS_TRY(settle(source, "athena-density", options->athena_density, "g/cm3", &p->density, assumed,
                  err));
    if (*assumed != '\0')
        RS_TRY(
            rs_assume(&source->header, err, "units that the input file does not fix: %s", assumed));
    return rs_note(&source->header, err,
                   "the run's units are %.6g cm, %.6g g/cm3, %.6g cm/s and %.6g K", p->length,
                   p->density, p->velocity, p->temperature);
}

/* A parameter, such as "/variable", in the block of the output that is read; or NULL. */
static const rs_entry *of_output(const rs_athena_run *run, const char *name)
{
    const rs_header *const values = &run->input.values;
    for (size_t i = 0; i < values->count; i++) {
        const rs_entry *const e = &values->entries[i];
        const char *const slash = strchr(e->key, '/');
        if (strcmp(slash, name) == 0 &&
            strcmp(rs_athena_output_id(&run->input, e->key).text, run->output.id) == 0)
            return e;
    }
    return NULL;
}

static bool shows_build(const rs_athena_run *run)
{
    const rs_entry *const variable = of_output(run, "/variable");
    return variable != NULL && rs_athena_is_whole(variable->value);
}

/* Of its shearing boxes, those with all three axes are like ours. */
static void find_shear(const rs_athena_run *run, const rs_athena_mesh *mesh, rs_athena_physics *p)
{
    const rs_athena_input *const input = &run->input;
    const rs_entry *const relative = of_output(run, "/orbital_system");
    if (mesh->dims < 3 || mesh->of[0] != 0 || mesh->of[1] != 1 || mesh->reversed ||
        strcmp(rs_athena_text(input, "mesh/ix1_bc", ""), "shear_periodic") != 0 ||
        rs_athena_integer(input, "orbital_advection/shboxcoord", 1) != 1)
        return;
    p->omega = fmax(rs_athena_real(input, "orbital_advection/Omega0", 0), 0);
    p->shear = rs_athena_real(input, "orbital_advection/qshear", 0);
    p->holds_shear = rs_athena_integer(input, "orbital_advection/OAorder", 0) == 0 ||
                     relative == NULL || !rs_athena_flag(input, relative->key);
}

rs_status rs_athena_find_physics(const rs_athena_run *run, const rs_athena_mesh *mesh,
                                 rs_source *source, rs_athena_physics *physics, rs_error *err)
{
    const rs_athena_input *const input = &run->input;
    const bool *const has = mesh->has, whole = shows_build(run);
    const bool isothermal = !has[RS_ATHENA_HEAT] && rs_athena_has(input, "hydro/iso_sound_speed") &&
                            (whole || !rs_athena_has(input, "hydro/gamma"));
    *physics = (rs_athena_physics){.history = rs_athena_history_at(run, mesh->time), .gamma = 1};
    physics->radiates =
        has[RS_ATHENA_FLUX] ||
        (!whole && (physics->history.found ? physics->history.radiates
                                           : rs_athena_has(input, "radiation/nmu")));
    const bool moves =
        has[RS_ATHENA_MOTION] && has[RS_ATHENA_MOTION + 1] && has[RS_ATHENA_MOTION + 2];
    const bool magnetic =
        has[RS_ATHENA_FIELD] && has[RS_ATHENA_FIELD + 1] && has[RS_ATHENA_FIELD + 2];
    const char *const lacking = !has[RS_ATHENA_DENSITY]               ? "density"
                                : !has[RS_ATHENA_HEAT] && !isothermal ? "pressure or energy"
                                : !moves                              ? "velocity"
                                : physics->history.magnetic && !magnetic && !whole
                                    ? "magnetic field"
                                    : NULL;
    if (lacking != NULL)
        return RS_FAIL(err, "%s: has no %s; name an output with variable = prim or cons",
                       rs_athena_output_file(run, 0).text, lacking);
    RS_TRY(isothermal ? rs_athena_require(input, "hydro/iso_sound_speed", 0, &physics->sound, err)
                      : rs_athena_require(input, "hydro/gamma", 1, &physics->gamma, err));
    find_shear(run, mesh, physics);
    return find_units(input, source, physics, err);
}

static bool is_periodic(const rs_athena_input *input, int axis)
{
    return strstr(rs_athena_text(input, rs_athena_along("mesh/ix", axis, "_bc").text, ""),
                  "periodic") != NULL;
}

static rs_status describe_box(const rs_athena_input *input, const rs_athena_mesh *mesh,
                              const rs_athena_physics *p, rs_header *header, rs_error *err)
{
    const int up = mesh->of[2];
    const double pull = rs_athena_real(input, rs_athena_along("hydro/grav_acc", up, "").text, 0);
    if (up != 2 || mesh->reversed)
        RS_TRY(rs_note(header, err, "x, y and z are the run's x%d, x%d and %sx%d", mesh->of[0] + 1,
                       mesh->of[1] + 1, mesh->reversed ? "-" : "", up + 1));
    if (!mesh->stated_cartesian)
        RS_TRY(rs_assume(header, err, "Cartesian coordinates, which a .tab file does not state"));
    RS_TRY(rs_header_set_number(header, "g", fabs(pull) * pow(p->velocity, 2) / p->length, err));
    if (is_periodic(input, up)) {
        RS_TRY(rs_header_set(header, "bc", "p", err));
        RS_TRY(rs_header_set(header, "ray-bc", "p", err));
    } else if (p->omega > 0) {
        RS_TRY(rs_assume(header, err,
                         "a disc's gravity, omega^2 z, which is for the problem generator to add"));
    } else if (pull == 0) {
        RS_TRY(rs_assume(header, err,
                         "no gravity, as the input file has no grav_acc%d; if the problem "
                         "generator adds some, give --g or --omega",
                         up + 1));
    }
    for (int a = 0; a < mesh->dims; a++)
        if (a != up && !is_periodic(input, a))
            RS_TRY(rs_assume(header, err, "periodic sides, where the run ends in x%d", a + 1));
    if (p->omega > 0) {
        RS_TRY(rs_header_set_number(header, "omega", p->omega * p->velocity / p->length, err));
        RS_TRY(rs_header_set(header, "coriolis", "true", err));
        return rs_header_set_number(header, "shear", p->shear, err);
    }
    return rs_athena_real(input, "orbital_advection/Omega0", 0) != 0
               ? rs_assume(header, err,
                           "no rotation; the velocities keep any shear flow of the run")
               : RS_OK;
}

static rs_status describe_opacity(const rs_athena_input *input, const rs_athena_mesh *mesh,
                                  const rs_athena_physics *p, rs_source *source, rs_error *err)
{
    rs_header *const header = &source->header;
    const double scattering =
        rs_athena_real(input, "radiation/electron_scattering", USUAL_SCATTERING);
    if (p->radiates)
        RS_TRY(rs_header_set(header, "radiation-pressure", "true", err));
    if (rs_athena_has_opacity(mesh) || rs_header_find(source->given, "opacity") != NULL)
        return RS_OK;
    RS_TRY(rs_header_set_number(header, "opacity", p->radiates ? scattering : RS_ATHENA_LEAST_KAPPA,
                                err));
    return p->radiates ? rs_assume(header, err,
                                   "an opacity of %g cm2/g, as the output has no grey one; give "
                                   "--opacity",
                                   scattering)
                       : rs_assume(header, err,
                                   "transparent gas, as the run has no radiation; give --opacity");
}

rs_status rs_athena_describe(const rs_athena_run *run, const rs_athena_mesh *mesh,
                             const rs_athena_physics *physics, rs_source *source, rs_error *err)
{
    rs_header *const header = &source->header;
    RS_TRY(rs_header_set_number(header, "time", mesh->time * physics->length / physics->velocity,
                                err));
    RS_TRY(rs_header_set(header, "eos", "ideal", err));
    RS_TRY(rs_header_set_number(header, "mu", physics->mu, err));
    RS_TRY(
        physics->gamma > 1
            ? rs_header_set_number(header, "gamma", physics->gamma, err)
            : rs_assume(header, err,
                        "the run's gas is isothermal, which counts only in the audit of its step"));
    if (mesh->has[RS_ATHENA_FIELD])
        RS_TRY(rs_header_set_number(header, "eta",
                                    fmax(rs_athena_real(&run->input, "problem/eta_ohm", 0), 0) *
                                        physics->length * physics->velocity,
                                    err));
    RS_TRY(describe_box(&run->input, mesh, physics, header, err));
    return describe_opacity(&run->input, mesh, physics, source, err);
}

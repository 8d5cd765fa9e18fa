/* disc-structure: the vertical structure of an accretion disc, and its thermal equilibria. */
#include "base/constants.h"
#include "cli/cli.h"
#include "model/disc_sweep.h"

#include <math.h>

typedef struct {
    rs_disc_request request;
    double mass, radius;
} options;

#define AT(member) offsetof(options, member)

static const rs_setting SETTINGS[] = {
    {"sigma", RS_LIST, AT(request.sigma), "LIST", "surface densities of both halves, in g/cm2",
     .sign = RS_POSITIVE},
    {"mass", RS_REAL, AT(mass), "MASS", "of the central body; with radius, gives omega",
     .quantity = RS_MASS, .sign = RS_POSITIVE},
    {"radius", RS_REAL, AT(radius), "LENGTH", "distance from the central body",
     .quantity = RS_DISTANCE, .sign = RS_POSITIVE},
    {"heating", RS_LIST, AT(request.heating), "LIST", "heating rates within z-heat, in erg/cm3/s",
     .sign = RS_NOT_NEGATIVE},
    {"mdot", RS_LIST, AT(request.mdot), "LIST",
     "accretion rates; each face emits 3 mdot omega^2 / 8 pi", .quantity = RS_MASS_RATE,
     .sign = RS_POSITIVE},
    {"teff", RS_LIST, AT(request.teff), "LIST", "effective temperatures in K, instead of mdot",
     .quantity = RS_TEMPERATURE, .sign = RS_POSITIVE},
    {"isothermal", RS_REAL, AT(request.isothermal), "SPEED",
     "an isothermal start with this sqrt(p / rho)", .quantity = RS_SPEED, .sign = RS_POSITIVE},
    {"s-curve", RS_FLAG, AT(request.s_curve), .help = "trace the equilibria of an alpha disc",
     .fallback = "false"},
    {"branch", RS_CHOICE, AT(request.branch), .help = "which of several solutions to write",
     .fallback = "all", .choices = rs_branch_names},
    {"solution", RS_COUNT, AT(request.solution), "N", "the same by number, 1 being the coolest",
     .sign = RS_POSITIVE},
    {"whole", RS_FLAG, AT(request.extent.whole), .help = "write both halves", .fallback = "false"},
    {"p-top", RS_REAL, AT(request.p_top), "DYN/CM2", "gas pressure at the top, without z-max",
     .sign = RS_POSITIVE},
};

static const rs_group GROUP = {"Disc", SETTINGS, RS_LENGTH(SETTINGS)};

/* Turns a copy of the user's settings into those of the physics, which holds no lists. */
static rs_status set_physics(const options *own, rs_header *given, rs_error *err)
{
    const bool orbit = !isnan(own->mass) && !isnan(own->radius);
    rs_header_remove(given, "heating");
    rs_physics named;
    RS_TRY(rs_physics_resolve(NULL, given, &named, err));
    if (named.opacity[0] == '\0')
        RS_TRY(rs_header_set(given, "opacity", "disc", err));
    double omega_given = 0;
    RS_TRY(rs_header_get_number(given, "omega", &omega_given, err));
    if (omega_given > 0 ? !isnan(own->mass) || !isnan(own->radius) : !orbit)
        return RS_USAGE(err, "give either --omega, or both --mass and --radius");
    if (!orbit)
        return RS_OK;
    const double omega = sqrt(RS_GRAVITATION * own->mass / pow(own->radius, 3));
    return rs_header_set_number(given, "omega", omega, err);
}

static rs_status create_medium(const cli_call *call, const options *own, rs_medium *medium,
                               rs_error *err)
{
    rs_header given = {0};
    rs_status status = rs_header_copy(&given, &call->given, err);
    if (status == RS_OK)
        status = set_physics(own, &given, err);
    if (status == RS_OK)
        status = rs_medium_create(&given, medium, err);
    rs_header_free(&given);
    return status;
}

static rs_status build_all(const cli_call *call, const rs_disc_request *request, rs_medium *medium,
                           rs_error *err)
{
    const rs_progress progress = {cli_progress_callback, call};
    rs_writer *writer = NULL;
    RS_TRY(rs_disc_request_check(request, &medium->physics, err));
    RS_TRY(rs_writer_open(call->output, call->format, call->command, &writer, err));
    return rs_writer_close(writer, rs_disc_sweep(request, medium, writer, &progress, err), err);
}

static rs_status run_with(const cli_call *call, options *own, rs_error *err)
{
    rs_medium medium;
    RS_TRY(rs_settings_resolve(&GROUP, NULL, &call->given, own, err));
    RS_TRY(rs_heights_resolve(&call->given, &own->request.extent.heights, err));
    own->request.own_floor = rs_header_find(&call->given, "t-floor") != NULL;
    own->request.own_upwind = rs_header_find(&call->given, "upwind") != NULL;
    RS_TRY(create_medium(call, own, &medium, err));
    const rs_status status = build_all(call, &own->request, &medium, err);
    rs_medium_free(&medium);
    return status;
}

static rs_status run(const cli_call *call, rs_error *err)
{
    options own = {0};
    const rs_status status = run_with(call, &own, err);
    rs_settings_release(&GROUP, &own);
    return status;
}

int main(int argc, char **argv)
{
    static const rs_group *const groups[] = {&GROUP, &rs_convection_group, &rs_heights_group,
                                             &rs_physics_group, NULL};
    static const char *const defaults[] = {"convection", "none", NULL};
    static const char *const adapted[] = {"t-floor", "upwind", "eos", NULL};
    static const cli_program program = {
        .name = "disc-structure",
        .summary = "build the vertical structure of an accretion disc, or its S-curve",
        .example = "disc-structure --sigma 70 --heating 500 --z-heat 1Mm --omega 0.012",
        .groups = groups,
        .defaults = defaults,
        .adapted = adapted,
        .run = run};
    return cli_main(&program, argc, argv);
}

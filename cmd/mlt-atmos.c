/* mlt-atmos: static stellar envelopes, for one star or a grid of them. */
#include "cli/cli.h"
#include "model/envelope.h"

#include <math.h>

typedef struct {
    rs_list teff, g, logg;
    bool strict;
    rs_envelope_extent extent;
} options;

#define AT(member) offsetof(options, member)

static const rs_setting SETTINGS[] = {
    {"teff", RS_LIST, AT(teff), "LIST", "effective temperatures in K", .quantity = RS_TEMPERATURE,
     .sign = RS_POSITIVE},
    {"g", RS_LIST, AT(g), "LIST", "surface gravities in cm/s2", .sign = RS_POSITIVE},
    {"logg", RS_LIST, AT(logg), "LIST", "their logarithms, instead of g", .sign = RS_ANY},
    {"p-top", RS_REAL, AT(extent.p_top), "DYN/CM2", "gas pressure at the top; usually 1e-3",
     .sign = RS_POSITIVE},
    {"p-bottom", RS_REAL, AT(extent.p_bottom), "DYN/CM2",
     "gas pressure at the bottom; usually 1e14", .sign = RS_POSITIVE},
    {"t-top", RS_REAL, AT(extent.t_top), "K", "temperature at the top; Teff / 2^(1/4) without it",
     .quantity = RS_TEMPERATURE, .sign = RS_POSITIVE},
    {"strict", RS_FLAG, AT(strict),
     .help = "end a sweep at a star above the Eddington limit, rather than leave it out",
     .fallback = "false"},
};

static const rs_group GROUP = {"Star", SETTINGS, RS_LENGTH(SETTINGS)};

static rs_status check_lists(const options *own, rs_error *err)
{
    if (own->teff.count == 0 || (own->g.count == 0) == (own->logg.count == 0))
        return RS_USAGE(err, "give --teff, and one of --g and --logg");
    for (size_t i = 0; i < own->logg.count; i++)
        if (fabs(own->logg.values[i]) > 20)
            return RS_USAGE(err, "logg is %g, but it is a logarithm; for cm/s2 use --g",
                            own->logg.values[i]);
    return RS_OK;
}

/* A grid of stars is a rectangle, and its hot corner is often one where no star exists. */
static rs_status sweep(const cli_call *call, const options *own, rs_envelope *envelope,
                       rs_writer *writer, rs_error *err)
{
    const size_t total = own->teff.count * (own->g.count + own->logg.count);
    size_t written = 0;
    for (size_t i = 0; i < total; i++) {
        const size_t row = i / own->teff.count;
        const double g = own->g.count ? own->g.values[row] : pow(10, own->logg.values[row]);
        const rs_status status =
            rs_envelope_build(envelope, own->teff.values[i % own->teff.count], g, err);
        if (status == RS_OK) {
            RS_TRY(rs_envelope_write(envelope, writer, err));
            written++;
        } else if (envelope->above_eddington && !own->strict && (written > 0 || i + 1 < total)) {
            rs_warn(err, "left out %s", err->text);
        } else {
            return status;
        }
        cli_progress(call, (double)(i + 1) / (double)total);
    }
    return RS_OK;
}

static rs_status build_all(const cli_call *call, const options *own, rs_medium *medium,
                           rs_error *err)
{
    rs_envelope envelope;
    rs_writer *writer = NULL;
    RS_TRY(rs_envelope_create(medium, &own->extent, &envelope, err));
    rs_status status = rs_writer_open(call->output, call->format, call->command, &writer, err);
    if (status == RS_OK)
        status = sweep(call, own, &envelope, writer, err);
    rs_envelope_free(&envelope);
    return rs_writer_close(writer, status, err);
}

/* Here g is a list, which the physics settings cannot hold. */
static rs_status create_medium(const cli_call *call, rs_medium *medium, rs_error *err)
{
    rs_header given = {0};
    rs_status status = rs_header_copy(&given, &call->given, err);
    rs_header_remove(&given, "g");
    if (status == RS_OK)
        status = rs_medium_create(&given, medium, err);
    rs_header_free(&given);
    return status;
}

static rs_status run_with(const cli_call *call, options *own, rs_error *err)
{
    rs_medium medium;
    RS_TRY(rs_settings_resolve(&GROUP, NULL, &call->given, own, err));
    RS_TRY(check_lists(own, err));
    RS_TRY(rs_heights_resolve(&call->given, &own->extent.heights, err));
    own->extent.own_scheme =
        rs_header_find(&call->given, "shock") || rs_header_find(&call->given, "upwind");
    RS_TRY(create_medium(call, &medium, err));
    const rs_status status = build_all(call, own, &medium, err);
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
    static const char *const defaults[] = {"radiation-pressure", "true", NULL};
    static const char *const adapted[] = {"shock", "upwind", "eos", "iota", "xi", NULL};
    static const cli_program program = {
        .name = "mlt-atmos",
        .summary = "build the static envelope of a star, or of a grid of stars",
        .example = "mlt-atmos --teff 10000 --g 2.7e4 | dt-audit --report",
        .groups = groups,
        .defaults = defaults,
        .adapted = adapted,
        .run = run};
    return cli_main(&program, argc, argv);
}

/* rh-spectrum: the profiles of spectral lines, and what observers measure in them. */
#include "cli/cli.h"
#include "image/lines/spectrograph.h"
#include "image/span.h"

static rs_status visit(rs_state *state, void *context, rs_error *err)
{
    return rs_spectrograph_add(context, state, err);
}

static rs_status refuse_idle(const cli_call *call, const rs_synthesis_request *request,
                             rs_error *err)
{
    RS_TRY(cli_refuse_idle(call, request->find_abundance, "vsini vmacro resolution",
                           "on an equivalent width; drop it", err));
    return cli_refuse_idle(call, request->integrate, "cos azimuth",
                           "on the flux, which sums over all angles; drop it, or --integrate and "
                           "--vsini",
                           err);
}

static rs_status observe(const cli_call *call, const rs_synthesis_request *request, rs_error *err)
{
    rs_writer *writer = NULL;
    rs_spectrograph *spectrograph = NULL;
    RS_TRY(refuse_idle(call, request, err));
    RS_TRY(rs_writer_open(call->output, call->format, call->command, &writer, err));
    rs_status status = rs_spectrograph_create(request, writer, &spectrograph, err);
    if (status == RS_OK)
        status = cli_observed_states(call, !request->each, visit, spectrograph, err);
    if (status == RS_OK)
        status = rs_spectrograph_flush(spectrograph, err);
    rs_spectrograph_free(spectrograph);
    return rs_writer_close(writer, status, err);
}

static rs_status run(const cli_call *call, rs_error *err)
{
    rs_synthesis_request request = {0};
    rs_status status = rs_synthesis_request_resolve(&call->given, &request, err);
    if (status == RS_OK)
        status = observe(call, &request, err);
    rs_settings_release(&rs_synthesis_group, &request);
    return status;
}

int main(int argc, char **argv)
{
    static const rs_group *const groups[] = {&rs_synthesis_group, &rs_span_group, &rs_physics_group,
                                             NULL};
    static const cli_program program = {
        .name = "rh-spectrum",
        .summary = "give the profiles, widths, shifts and bisectors of spectral lines in LTE",
        .example = "mlt-atmos --teff 5777 --logg 4.44 | rh-spectrum | rh-plot -o lines.png",
        .reads = true,
        .groups = groups,
        .run = run};
    return cli_main(&program, argc, argv);
}

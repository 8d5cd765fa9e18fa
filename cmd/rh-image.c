/* rh-image: the light that leaves a state, as maps, limb darkening or flux. */
#include "cli/cli.h"
#include "image/camera.h"
#include "image/span.h"

#include <strings.h>

static rs_status visit(rs_state *state, void *camera, rs_error *err)
{
    return rs_camera_add(camera, state, err);
}

static bool contradicts_spectrum(const rs_image_request *request)
{
    const rs_light_request *const light = &request->light;
    const bool none = light->lines != NULL && strcasecmp(light->lines, RS_LINES_NONE) == 0;
    return light->spectrum == (none ? RS_SPECTRUM_LINES : RS_SPECTRUM_CONTINUUM);
}

static rs_status refuse_idle(const cli_call *call, const rs_image_request *request, rs_error *err)
{
    const bool filtered = request->passband[0] != '\0';
    RS_TRY(cli_refuse_idle(call, request->light.wavelengths.count == 0 && !filtered, "spectrum",
                           "without --wavelength or --passband", err));
    RS_TRY(cli_refuse_idle(call, !filtered, "response", "without --passband FILE", err));
    RS_TRY(cli_refuse_idle(call, contradicts_spectrum(request), "lines",
                           "with this --spectrum; drop one of them", err));
    RS_TRY(cli_refuse_idle(call, request->integrate, "cos azimuth",
                           "with --integrate, which sums over all angles; drop one of them", err));
    return cli_refuse_idle(
        call, !request->summary && !request->integrate && request->fit == RS_UNSET, "each",
        "on maps, which are always of each snapshot; drop it, or give --summary", err);
}

static rs_status observe(const cli_call *call, const rs_image_request *request, rs_error *err)
{
    rs_camera *camera = NULL;
    rs_writer *writer = NULL;
    /* The stars of a table of fits are models of their own. */
    const bool mean =
        (request->summary || request->integrate) && !request->each && request->fit == RS_UNSET;
    RS_TRY(rs_writer_open(call->output, call->format, call->command, &writer, err));
    rs_status status = rs_camera_create(request, writer, &camera, err);
    if (status == RS_OK)
        status = cli_observed_states(call, mean, visit, camera, err);
    if (status == RS_OK)
        status = rs_camera_flush(camera, err);
    rs_camera_free(camera);
    return rs_writer_close(writer, status, err);
}

static rs_status check_and_observe(const cli_call *call, rs_image_request *request,
                                   rs_passband *band, rs_error *err)
{
    RS_TRY(rs_image_request_check(request, err));
    RS_TRY(refuse_idle(call, request, err));
    if (request->passband[0] != '\0') {
        RS_TRY(rs_passband_read(request->passband, request->response, band, err));
        request->band = band;
    }
    return observe(call, request, err);
}

static rs_status run(const cli_call *call, rs_error *err)
{
    rs_image_request request = {0};
    RS_TRY(rs_settings_resolve(&rs_image_group, NULL, &call->given, &request, err));
    request.light.lines = rs_header_get(&call->given, "lines");
    rs_passband band = {0};
    const rs_status status = check_and_observe(call, &request, &band, err);
    rs_passband_free(&band);
    rs_settings_release(&rs_image_group, &request);
    return status;
}

int main(int argc, char **argv)
{
    static const rs_group *const groups[] = {&rs_image_group, &rs_span_group, &rs_physics_group,
                                             NULL};
    static const cli_program program = {
        .name = "rh-image",
        .summary = "give the light that leaves a state, as maps, limb darkening or flux",
        .example = "rh-image --wavelength 500nm sun.txt | rh-plot -o granules.png",
        .reads = true,
        .groups = groups,
        .run = run};
    return cli_main(&program, argc, argv);
}

/* rh-image: the light that leaves a state, as maps, limb darkening or flux. */
#include "cli/cli.h"
#include "image/camera.h"
#include "image/span.h"

#include <strings.h>

typedef struct {
    rs_span span;
    rs_camera *camera;
} image_job;

static rs_status visit(rs_state *state, void *context, rs_error *err)
{
    image_job *const j = context;
    return rs_span_takes(&j->span, state->time) ? rs_camera_add(j->camera, state, err) : RS_OK;
}

/* --lines belongs to the light. The states keep their own, with which they were made. */
static rs_status observe_all(const cli_call *call, bool mean, image_job *j, rs_error *err)
{
    cli_call reading = *call;
    reading.given = (rs_header){0};
    rs_status status = rs_header_copy(&reading.given, &call->given, err);
    rs_header_remove(&reading.given, "lines");
    if (status == RS_OK)
        status = (mean ? cli_all_states : cli_each_state)(&reading, visit, j, err);
    rs_header_free(&reading.given);
    RS_TRY(status);
    RS_TRY(rs_span_check(&j->span, err));
    return rs_camera_flush(j->camera, err);
}

static bool contradicts_spectrum(const rs_image_request *request)
{
    const rs_light_request *const light = &request->light;
    const bool none = light->lines != NULL && strcasecmp(light->lines, RS_LINES_NONE) == 0;
    return light->spectrum == (none ? RS_SPECTRUM_LINES : RS_SPECTRUM_CONTINUUM);
}

static rs_status refuse_idle(const cli_call *call, const rs_image_request *request, rs_error *err)
{
    RS_TRY(cli_refuse_idle(call, true, CLI_EVOLUTION_SETTINGS " heating z-heat alpha",
                           "on the light of a state; give it to rh-run", err));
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
    image_job j = {0};
    rs_writer *writer = NULL;
    /* The stars of a table of fits are models of their own. */
    const bool mean =
        (request->summary || request->integrate) && !request->each && request->fit == RS_UNSET;
    RS_TRY(rs_span_resolve(&call->given, &j.span, err));
    RS_TRY(rs_writer_open(call->output, call->format, call->command, &writer, err));
    rs_status status = rs_camera_create(request, writer, &j.camera, err);
    if (status == RS_OK)
        status = observe_all(call, mean, &j, err);
    rs_camera_free(j.camera);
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

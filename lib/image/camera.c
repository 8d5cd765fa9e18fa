#include "image/camera.h"

#include "base/constants.h"
#include "image/darkening_table.h"
#include "image/span.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BAND_ANGLES = 5 };

struct rs_camera {
    const rs_image_request *request;
    rs_writer *writer;
    rs_scene scene;
    size_t outputs;
    bool warned;
    rs_darkening_table *fits; /* if not NULL, it takes the place of all that follows */
    rs_arena arena;
    rs_list cos;  /* the request's, with the centre */
    double *maps; /* these two are of the state at hand */
    rs_brightness *seen;

    /* Since the last table. */
    rs_ensemble snapshots;
    long with_own_flux, with_two_streams;
    double own_flux, two_stream;
    rs_brightness *sums; /* [cos][output]; or each output's flux */
};

/* The place of cos = 1 in the list, or the spare one after it. */
static size_t centre_of(const rs_list *cos)
{
    size_t i = 0;
    while (i < cos->count && cos->values[i] != 1)
        i++;
    return i;
}

static rs_status prepare_means(rs_camera *c, rs_error *err)
{
    const rs_list *const cos = &c->request->cos;
    c->cos.count = cos->count + (centre_of(cos) == cos->count);
    RS_TRY(RS_TAKE(&c->arena, c->cos.values, cos->count + 1, err));
    memcpy(c->cos.values, cos->values, cos->count * sizeof *cos->values);
    c->cos.values[cos->count] = 1;
    RS_TRY(RS_TAKE(&c->arena, c->seen, c->cos.count * c->outputs, err));
    return RS_TAKE(&c->arena, c->sums, c->cos.count * c->outputs, err);
}

rs_status rs_camera_create(const rs_image_request *request, rs_writer *writer, rs_camera **camera,
                           rs_error *err)
{
    rs_camera *const c = *camera = calloc(1, sizeof *c);
    if (c == NULL)
        return RS_NO_MEMORY(err);
    *c = (rs_camera){.request = request,
                     .writer = writer,
                     .scene = {.request = request->light, .fineness = request->fineness},
                     .outputs = rs_image_outputs(request)};
    if (request->band != NULL)
        c->scene.request.wavelengths = request->band->wavelengths;
    return request->fit != RS_UNSET ? rs_darkening_table_create(request, writer, &c->fits, err)
                                    : prepare_means(c, err);
}

void rs_camera_free(rs_camera *camera)
{
    if (camera == NULL)
        return;
    rs_scene_free(&camera->scene);
    rs_ensemble_free(&camera->snapshots);
    rs_darkening_table_free(camera->fits);
    rs_arena_free(&camera->arena);
    free(camera->maps);
    free(camera);
}

static double wavelength_of(const rs_camera *c, size_t output)
{
    return rs_image_wavelength(c->request, output);
}

static rs_column intensity_column(const rs_camera *c)
{
    return (rs_column){"I", wavelength_of(c, 0) > 0 ? "erg/cm3/s/sr" : "erg/cm2/s/sr"};
}

static rs_status write_map(rs_camera *c, const rs_state *state, size_t output, rs_error *err)
{
    rs_header *const header = &c->snapshots.header;
    const size_t nx = state->n[RS_X], pixels = nx * state->n[RS_Y];
    const double *const map = c->maps + output * pixels;
    const rs_brightness seen = rs_brightness_of(map, pixels);
    const rs_column columns[] = {{"x", "cm"}, {"y", "cm"}, intensity_column(c)};
    RS_TRY(rs_header_set_number(header, "wavelength", wavelength_of(c, output), err));
    RS_TRY(rs_header_set_number(header, "mean-intensity", seen.intensity, err));
    RS_TRY(rs_header_set_number(header, "contrast", seen.contrast, err));
    RS_TRY(rs_writer_begin(c->writer, header, columns, RS_LENGTH(columns), err));
    for (size_t p = 0; p < pixels; p++) {
        const double row[] = {state->axis[RS_X][p % nx], state->axis[RS_Y][p / nx], map[p]};
        RS_TRY(rs_writer_row(c->writer, row, err));
    }
    return rs_writer_end(c->writer, err);
}

static rs_status write_maps(rs_camera *c, const rs_state *state, rs_error *err)
{
    rs_header *const header = &c->snapshots.header;
    const rs_image_request *const request = c->request;
    rs_view_angle angle = {.azimuth = isnan(request->azimuth) ? 0 : request->azimuth};
    RS_TRY(rs_header_set_number(header, "time", state->time, err));
    RS_TRY(rs_header_set_number(header, "azimuth", angle.azimuth, err));
    for (size_t i = 0; i < request->cos.count; i++) {
        angle.cos = request->cos.values[i];
        RS_TRY(rs_header_set_number(header, "cos", angle.cos, err));
        for (size_t first = 0; first < c->scene.light.count; first = c->scene.end) {
            RS_TRY(rs_scene_select(&c->scene, first, err));
            RS_TRY(rs_scene_image(&c->scene, angle, c->maps, err));
        }
        if (request->band != NULL)
            rs_passband_blend(request->band, state->n[RS_X] * state->n[RS_Y], c->maps);
        for (size_t output = 0; output < c->outputs; output++)
            RS_TRY(write_map(c, state, output, err));
    }
    return RS_OK;
}

static rs_status add_angles(rs_camera *c, rs_error *err)
{
    const rs_photometer photometer = {
        .cos = &c->cos, .azimuth = c->request->azimuth, .band = c->request->band};
    RS_TRY(rs_photometer_read(&photometer, &c->scene, c->seen, err));
    for (size_t i = 0; i < c->cos.count * c->outputs; i++) {
        c->sums[i].intensity += c->seen[i].intensity;
        c->sums[i].contrast += c->seen[i].contrast;
    }
    return RS_OK;
}

/* F = 2 pi times the integral of I cos dcos. */
static rs_status add_band_flux(rs_camera *c, rs_error *err)
{
    double cos[BAND_ANGLES], weight[BAND_ANGLES];
    rs_brightness seen[BAND_ANGLES];
    gsl_integration_glfixed_table *const rule = gsl_integration_glfixed_table_alloc(BAND_ANGLES);
    if (rule == NULL)
        return RS_NO_MEMORY(err);
    for (size_t i = 0; i < BAND_ANGLES; i++)
        (void)gsl_integration_glfixed_point(0, 1, i, &cos[i], &weight[i], rule);
    gsl_integration_glfixed_table_free(rule);
    const rs_photometer photometer = {.cos = &(rs_list){.values = cos, .count = BAND_ANGLES},
                                      .azimuth = NAN,
                                      .band = c->request->band};
    RS_TRY(rs_photometer_read(&photometer, &c->scene, seen, err));
    for (size_t i = 0; i < BAND_ANGLES; i++)
        c->sums->intensity += 2 * RS_PI * cos[i] * weight[i] * seen[i].intensity;
    return RS_OK;
}

static rs_status add_two_streams(rs_camera *c, size_t nz, rs_error *err)
{
    double *const profile = calloc(nz, sizeof *profile);
    if (profile == NULL)
        return RS_NO_MEMORY(err);
    const rs_status status = rs_scene_flux_profile(&c->scene, true, profile, err);
    c->two_stream += profile[nz - 1];
    c->with_two_streams++;
    free(profile);
    return status;
}

static rs_status add_fluxes(rs_camera *c, const rs_state *state, rs_error *err)
{
    if (c->request->band != NULL)
        return add_band_flux(c, err);
    for (size_t first = 0; first < c->outputs; first = c->scene.end) {
        RS_TRY(rs_scene_select(&c->scene, first, err));
        RS_TRY(rs_scene_emergent_flux(&c->scene, c->maps, err));
    }
    for (size_t output = 0; output < c->outputs; output++)
        c->sums[output].intensity += c->maps[output];
    if (!state->has[RS_F_RAD] || state->edited)
        return RS_OK;
    RS_TRY(rs_state_plane(state, RS_F_RAD, state->n[RS_Z] - 1, c->maps, err));
    c->own_flux += gsl_stats_mean(c->maps, 1, state->n[RS_X] * state->n[RS_Y]);
    c->with_own_flux++;
    return wavelength_of(c, 0) == 0 && rs_scene_has_two_streams(&c->scene)
               ? add_two_streams(c, state->n[RS_Z], err)
               : RS_OK;
}

static void clear_means(rs_camera *c)
{
    rs_ensemble_free(&c->snapshots);
    c->with_own_flux = c->with_two_streams = 0;
    c->own_flux = c->two_stream = 0;
    memset(c->sums, 0, c->cos.count * c->outputs * sizeof *c->sums);
}

rs_status rs_camera_add(rs_camera *camera, const rs_state *state, rs_error *err)
{
    RS_TRY(rs_scene_load(&camera->scene, state, err));
    RS_TRY(rs_scene_check(&camera->scene, &camera->warned, err));
    if (camera->fits != NULL)
        return rs_darkening_table_add(camera->fits, &camera->scene, err);
    free(camera->maps);
    camera->maps =
        calloc(state->n[RS_X] * state->n[RS_Y], camera->scene.light.count * sizeof(double));
    if (camera->maps == NULL)
        return RS_NO_MEMORY(err);
    const rs_image_request *const request = camera->request;
    const bool maps = !request->summary && !request->integrate;
    rs_status status = rs_ensemble_add(&camera->snapshots, state, &camera->scene.light, err);
    if (status == RS_OK && request->band != NULL && camera->snapshots.count == 1)
        status = rs_header_copy(&camera->snapshots.header, &request->band->about, err);
    if (status == RS_OK)
        status = maps               ? write_maps(camera, state, err)
                 : request->summary ? add_angles(camera, err)
                                    : add_fluxes(camera, state, err);
    if (!maps && !request->each)
        return status;
    if (status == RS_OK && !maps)
        status = rs_camera_flush(camera, err);
    clear_means(camera);
    return status;
}

static rs_status write_summary(const rs_camera *c, rs_error *err)
{
    const rs_column columns[] = {
        {"wavelength", "cm"}, {"cos", "1"}, intensity_column(c), {"I_rel", "1"}, {"contrast", "1"}};
    const rs_list *const cos = &c->request->cos;
    const double count = (double)c->snapshots.count;
    RS_TRY(rs_writer_begin(c->writer, &c->snapshots.header, columns, RS_LENGTH(columns), err));
    for (size_t output = 0; output < c->outputs; output++) {
        const double centre = c->sums[centre_of(cos) * c->outputs + output].intensity;
        for (size_t i = 0; i < cos->count; i++) {
            const rs_brightness sum = c->sums[i * c->outputs + output];
            const double row[] = {wavelength_of(c, output), cos->values[i], sum.intensity / count,
                                  centre > 0 ? sum.intensity / centre : 0, sum.contrast / count};
            RS_TRY(rs_writer_row(c->writer, row, err));
        }
    }
    return rs_writer_end(c->writer, err);
}

/* A run that resolves its photosphere comes within this part of the light's flux. */
#define COARSE_MISS 0.05

/* Bolometric light also gets its Teff, and the state's own flux to compare. */
static rs_status write_fluxes(const rs_camera *c, rs_error *err)
{
    const bool bolometric = wavelength_of(c, 0) == 0;
    const rs_column columns[] = {{"wavelength", "cm"},
                                 {"F", bolometric ? "erg/cm2/s" : "erg/cm3/s"},
                                 {"T_eff", "K"},
                                 {"F_rad", "erg/cm2/s"},
                                 {"F_two_stream", "erg/cm2/s"}};
    const size_t width = !bolometric                                 ? 2
                         : c->with_two_streams == c->snapshots.count ? 5
                         : c->with_own_flux == c->snapshots.count    ? 4
                                                                     : 3;
    if (width == 4 && !c->scene.light.other_lines &&
        fabs(c->sums[0].intensity - c->own_flux) > COARSE_MISS * fabs(c->own_flux))
        rs_warn(err,
                "the light carries %.2f times the run's own flux, so the run's rows or rays are "
                "too few for its photosphere; go on with a larger --nz or --rays of rh-run",
                c->sums[0].intensity / c->own_flux);
    RS_TRY(rs_writer_begin(c->writer, &c->snapshots.header, columns, width, err));
    for (size_t output = 0; output < c->outputs; output++) {
        const double flux = fmax(c->sums[output].intensity / (double)c->snapshots.count, 0);
        const double row[] = {wavelength_of(c, output), flux, pow(flux / RS_SIGMA, 0.25),
                              c->own_flux / (double)c->snapshots.count,
                              c->two_stream / (double)c->snapshots.count};
        RS_TRY(rs_writer_row(c->writer, row, err));
    }
    return rs_writer_end(c->writer, err);
}

rs_status rs_camera_flush(rs_camera *camera, rs_error *err)
{
    rs_camera *const c = camera;
    if (c->fits != NULL)
        return rs_darkening_table_end(c->fits, err);
    if (c->snapshots.count == 0)
        return RS_OK;
    RS_TRY(rs_ensemble_finish(&c->snapshots, err));
    return c->request->summary ? write_summary(c, err) : write_fluxes(c, err);
}

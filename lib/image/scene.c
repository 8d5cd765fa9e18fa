#include "image/scene.h"

#include "base/text.h"
#include "image/scattered.h"

#include <math.h>

static void deselect(rs_scene *scene)
{
    if (scene->first < scene->end)
        scene->light.channels[scene->first].departures = NULL;
    scene->first = scene->end = 0;
    rs_scattered_free(scene->departures);
}

rs_status rs_scene_select(rs_scene *scene, size_t first, rs_error *err)
{
    if (scene->first == first && scene->end > first)
        return RS_OK;
    deselect(scene);
    if (scene->light.scatters) {
        rs_channel *const channel = &scene->light.channels[first];
        RS_TRY(rs_within(scene->atmosphere.state->name,
                         rs_scattered_find(&scene->atmosphere, channel, scene->departures, err),
                         err));
        channel->departures = scene->departures;
    }
    scene->first = first;
    scene->end = scene->light.scatters ? first + 1 : scene->light.count;
    return RS_OK;
}

void rs_scene_unload(rs_scene *scene)
{
    deselect(scene);
    rs_atmosphere_free(&scene->atmosphere);
}

rs_status rs_scene_load(rs_scene *scene, const rs_state *state, rs_error *err)
{
    rs_scene_unload(scene);
    rs_status status = rs_channels_renew(&scene->light, &scene->request, state, err);
    if (status == RS_OK)
        status = rs_atmosphere_load(state, &scene->light, &scene->atmosphere, err);
    return rs_within(state->name, status, err);
}

rs_status rs_scene_retune(rs_scene *scene, rs_list wavelengths, rs_error *err)
{
    const rs_state *const state = scene->atmosphere.state;
    deselect(scene);
    rs_channels_free(&scene->light);
    scene->request.wavelengths = wavelengths;
    return rs_within(state->name, rs_channels_renew(&scene->light, &scene->request, state, err),
                     err);
}

void rs_scene_free(rs_scene *scene)
{
    rs_scene_unload(scene);
    rs_channels_free(&scene->light);
}

typedef struct {
    const rs_scene *scene;
    double *maps;
} exposure;

static void expose(rs_ray *ray, const void *context, rs_tally tally)
{
    (void)tally;
    const exposure *const e = context;
    const size_t pixels = rs_atmosphere_pixels(ray->sight->atmosphere);
    for (size_t c = e->scene->first; c < e->scene->end; c++)
        e->maps[c * pixels + ray->pixel] = rs_ray_emergent(ray, &e->scene->light.channels[c]);
}

rs_status rs_scene_image(const rs_scene *scene, rs_view_angle angle, double *maps, rs_error *err)
{
    exposure e = {.scene = scene};
    e.maps = maps;
    const rs_trace_job job = {.atmosphere = &scene->atmosphere,
                              .angle = angle,
                              .fineness = scene->fineness,
                              .visit = expose,
                              .context = &e};
    return rs_trace(&job, 1, NULL, err);
}

/* Only a sample of the columns is checked. */
enum { COLUMNS_CHECKED = 64 };

/* Of the columns checked in one channel. */
typedef struct {
    size_t count, outside;
    double showing; /* the sum of exp(-tau) at the bottom */
    double above;   /* the sum of the depths of the top plane */
    rs_error cause; /* for the last that was outside */
} findings;

static void examine(rs_ray *ray, const rs_channel *channel, findings *found)
{
    const rs_atmosphere *const a = ray->sight->atmosphere;
    const size_t pixels = rs_atmosphere_pixels(a);
    found->count = pixels < COLUMNS_CHECKED ? pixels : COLUMNS_CHECKED;
    for (size_t i = 0; i < found->count; i++) {
        rs_ray_aim(ray, rs_sample_pixel(pixels, i, found->count));
        rs_ray_follow(ray, channel, false);
        const double deepest = ray->tau[ray->count - 1];
        size_t p = 0;
        while (ray->tau[p] < fmin(1, 0.5 * deepest))
            p++;
        found->outside += rs_channel_check(channel, ray->at_points.lnrho[p], ray->at_points.lnt[p],
                                           &found->cause) != RS_OK;
        found->above += ray->tau[ray->point_of[0]];
        found->showing += a->two_faced ? 0 : exp(-deepest);
    }
}

/* Reports the most serious problem, if any. */
static bool warn_of(const findings *found, const char *name, const rs_error *err)
{
    const double showing = found->showing / (double)found->count;
    const double above = found->above / (double)found->count;
    if (found->outside > 0)
        rs_warn(err, "%s: extending the opacity in a part of the photosphere, where %.1500s", name,
                found->cause.text);
    else if (showing > 0.01)
        rs_warn(err,
                "%s: %.0f%% of the light that enters its bottom comes through, so the result "
                "depends on ray-bc; a deeper model avoids that",
                name, 100 * showing);
    else if (above > 0.1)
        rs_warn(err,
                "%s: it ends at an optical depth of %.2g, above which the gas is taken to be "
                "isothermal; a model with an atmosphere avoids that",
                name, above);
    else
        return false;
    return true;
}

static rs_status judge(const rs_scene *scene, rs_ray *ray, bool *warned, rs_error *err)
{
    for (size_t c = 0; c < scene->light.count; c++) { /* the first part stands for all */
        const double wavelength = scene->light.channels[c].wavelength;
        char name[RS_MESSAGE_MAX / 4] = "";
        rs_text_append(name, sizeof name, "", "%.400s", scene->atmosphere.state->name);
        if (scene->light.spectral)
            rs_text_append(name, sizeof name, " ", "at %.6g nm", 1e7 * wavelength);
        findings found = {0};
        examine(ray, &scene->light.channels[c], &found);
        if (2 * found.outside > found.count)
            return RS_FAIL(err, "%s: in the photosphere, %.1500s", name, found.cause.text);
        *warned = *warned || warn_of(&found, name, err);
    }
    return RS_OK;
}

rs_status rs_scene_check(const rs_scene *scene, bool *warned, rs_error *err)
{
    const rs_ray_bc top = scene->atmosphere.ray_bc[RS_TOP];
    if (top == RS_RAY_PERIODIC || top == RS_RAY_MIRROR)
        return RS_FAIL(err,
                       "%s: no light leaves its top, which is periodic or a mirror; open it with "
                       "--ray-bc S:0",
                       scene->atmosphere.state->name);
    rs_sight sight;
    rs_ray ray;
    rs_arena arena = {0};
    const bool made =
        rs_sight_create(&scene->atmosphere, (rs_view_angle){.cos = 1}, 1, &arena, &sight) &&
        rs_ray_create(&sight, &arena, &ray);
    const rs_status status = made ? judge(scene, &ray, warned, err) : RS_NO_MEMORY(err);
    rs_arena_free(&arena);
    return status;
}

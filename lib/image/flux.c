/* The fluxes of scene.h: intensities summed over angles. */
#include "image/scene.h"

#include "base/constants.h"
#include "radiation/angles.h"

#include <gsl/gsl_integration.h>
#include <string.h>

/* Fewer than RS_EMERGENT_ANGLES: rays through the whole depth cost more, and those near the
 * horizontal most. */
enum { PROFILE_ANGLES = 3 };

/* 2 pi times the integral over cos of cos times what `job` sums, averaged over the azimuth. */
static rs_status over_hemisphere(rs_trace_job job, size_t angles, double *fluxes, rs_error *err)
{
    gsl_integration_glfixed_table *const rule = gsl_integration_glfixed_table_alloc(angles);
    if (rule == NULL)
        return RS_NO_MEMORY(err);
    rs_status status = RS_OK;
    for (size_t i = 0; i < angles; i++) {
        double weight = 0, azimuths[RS_AZIMUTHS_MAX], shares[RS_AZIMUTHS_MAX];
        (void)gsl_integration_glfixed_point(0, 1, i, &job.angle.cos, &weight, rule);
        const size_t count = rs_sight_azimuths(job.atmosphere, job.angle.cos, azimuths, shares);
        for (size_t a = 0; a < count && status == RS_OK; a++) {
            job.angle.azimuth = azimuths[a];
            status = rs_trace(&job, 2 * RS_PI * job.angle.cos * weight * shares[a], fluxes, err);
        }
    }
    gsl_integration_glfixed_table_free(rule);
    return status;
}

static void add_emergent(rs_ray *ray, const void *context, rs_tally tally)
{
    const rs_scene *const scene = context;
    for (size_t c = scene->first; c < scene->end; c++)
        tally.sums[c - scene->first] += rs_ray_emergent(ray, &scene->light.channels[c]);
}

rs_status rs_scene_emergent_flux(const rs_scene *scene, double *fluxes, rs_error *err)
{
    const rs_trace_job job = {.atmosphere = &scene->atmosphere,
                              .fineness = scene->fineness,
                              .visit = add_emergent,
                              .context = scene,
                              .count = scene->end - scene->first};
    memset(fluxes + scene->first, 0, job.count * sizeof *fluxes);
    return over_hemisphere(job, RS_EMERGENT_ANGLES, fluxes + scene->first, err);
}

bool rs_scene_has_two_streams(const rs_scene *scene)
{
    const rs_physics *const physics = &scene->atmosphere.state->physics;
    if (physics->scheme != RS_SCHEME_CONSERVATIVE)
        return scene->light.bands == NULL && physics->bc[RS_BOTTOM] != RS_BC_OPEN &&
               physics->angles == RS_UNSET && physics->rays <= 6;
    rs_angles set;
    rs_error ignored = {0};
    return rs_atmosphere_pixels(&scene->atmosphere) == 1 &&
           rs_angles_choose(physics, 1, &set, &ignored) == RS_OK && set.pairs[0].mu == 1;
}

/* The upward intensity less the downward one, on each plane. */
static void add_net(rs_ray *ray, const void *context, rs_tally tally)
{
    const rs_channels *const light = context;
    const rs_sight *const sight = ray->sight;
    const size_t mirrored = sight->atmosphere->mirrored;
    double *const up = tally.scratch, *const down = up + rs_ray_room(sight);
    rs_ray_follow(ray, light->channels, true);
    do {
        (void)rs_ray_upward(ray, up);
        rs_ray_downward(ray, down);
        for (size_t s = 0; s < sight->count; s++) {
            const rs_station *const at = &sight->stations[s];
            if (at->part == 0 && at->k >= mirrored)
                tally.sums[at->k - mirrored] += up[ray->point_of[s]] - down[ray->point_of[s]];
        }
    } while (rs_ray_next_part(ray, light->channels));
}

rs_status rs_scene_flux_profile(rs_scene *scene, bool two_stream, double *flux, rs_error *err)
{
    const rs_trace_job job = {.atmosphere = &scene->atmosphere,
                              .angle = {.cos = 1},
                              .fineness = scene->fineness,
                              .visit = add_net,
                              .context = &scene->light,
                              .count = scene->atmosphere.state->n[RS_Z]};
    RS_TRY(rs_scene_select(scene, 0, err));
    memset(flux, 0, job.count * sizeof *flux);
    return two_stream ? rs_trace(&job, 2 * RS_PI / 3, flux, err)
                      : over_hemisphere(job, PROFILE_ANGLES, flux, err);
}

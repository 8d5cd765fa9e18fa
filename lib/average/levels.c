#include "average/levels.h"

#include "gas/eos.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const rs_channel *channel;
    const rs_list *levels;
    rs_eos *eos;
    double *u[3]; /* the state's planes, one after another */
} sounding;

static double between(const double *values, size_t p, double part)
{
    return values[p] + part * (values[p + 1] - values[p]);
}

/* Linear between the state's planes, at a place below station s. */
static void add_motion(const sounding *c, const rs_ray *ray, size_t s, double distance,
                       double *sums)
{
    const rs_atmosphere *const a = ray->sight->atmosphere;
    const double *const at = ray->sight->distance;
    const size_t k = a->state->n[RS_Z] - 1 - s, pixels = rs_atmosphere_pixels(a);
    const double part = k > 0 ? fmax((distance - at[s]) / (at[s + 1] - at[s]), 0) : 0;
    double u = 0;
    for (int axis = RS_X; axis <= RS_Z; axis++) {
        const double *const above = c->u[axis] + k * pixels + ray->pixel;
        u = part > 0 ? *above + part * (*(above - pixels) - *above) : *above;
        sums[RS_LEVEL_SPEED2] += u * u;
    }
    sums[RS_LEVEL_UZ] += u;
    sums[RS_LEVEL_UZ2] += u * u;
}

static void add_gas(const sounding *c, double z, double lnrho, double lnt, double *sums)
{
    const rs_thermo gas = rs_eos_at(c->eos, lnrho, lnt);
    sums[RS_LEVEL_Z] += z;
    sums[RS_LEVEL_RHO] += exp(lnrho);
    sums[RS_LEVEL_T] += gas.t;
    sums[RS_LEVEL_P] += gas.p;
    sums[RS_LEVEL_S] += gas.s;
    sums[RS_LEVEL_Z_VARIANCE] += z * z;
    sums[RS_LEVEL_T_VARIANCE] += gas.t * gas.t;
}

/* How far through the step from point p the depth is tau, if kappa rho is exponential in it. */
static double part_of_step(const rs_ray *ray, size_t p, double tau)
{
    const double part = fmin((tau - ray->tau[p]) / (ray->tau[p + 1] - ray->tau[p]), 1);
    const double rise = ray->at_points.extinction[p + 1] / ray->at_points.extinction[p] - 1;
    return !(part > 0) ? 0 : fabs(rise) > 1e-6 ? log1p(part * rise) / log1p(rise) : part;
}

static void sound(rs_ray *ray, const void *context, rs_tally tally)
{
    const sounding *const c = context;
    const rs_atmosphere *const a = ray->sight->atmosphere;
    rs_ray_follow(ray, c->channel, true);
    const double *const tau = ray->tau, top = tau[ray->point_of[0]];
    const double deepest = tau[ray->count - 1] / (a->two_faced ? 2 : 1) * (1 + 1e-9);
    const double shallowest = top + 0.1 * (tau[ray->point_of[1]] - top);
    size_t p = ray->point_of[0], s = 0;
    for (size_t l = 0; l < c->levels->count && c->levels->values[l] <= deepest; l++) {
        const double level = c->levels->values[l];
        double *const sums = tally.sums + l * RS_LEVEL_MEANS;
        while (p + 2 < ray->count && tau[p + 1] < level)
            p++;
        while (s + 1 < a->state->n[RS_Z] && ray->point_of[s + 1] <= p)
            s++;
        const double part = part_of_step(ray, p, level), distance = between(ray->distance, p, part);
        sums[RS_LEVEL_REACHED] += 1;
        sums[RS_LEVEL_INSIDE] += level >= shallowest;
        add_gas(c, a->z[a->n[RS_Z] - 1] - distance, between(ray->at_points.lnrho, p, part),
                between(ray->at_points.lnt, p, part), sums);
        add_motion(c, ray, s, distance, sums);
    }
}

/* From the mean square; what rounding alone leaves is none. */
static double variance(double square, double mean)
{
    return square - mean * mean > 1e-13 * square ? square - mean * mean : 0;
}

static rs_status sound_all(const rs_scene *scene, sounding *c, double *means, rs_error *err)
{
    const rs_state *const state = scene->atmosphere.state;
    const size_t pixels = rs_atmosphere_pixels(&scene->atmosphere), nz = state->n[RS_Z];
    RS_TRY(rs_eos_create(&state->physics, &c->eos, err));
    for (size_t axis = RS_X; axis <= RS_Z; axis++) {
        c->u[axis] = c->u[RS_X] + axis * pixels * nz;
        for (size_t k = 0; k < nz; k++)
            RS_TRY(
                rs_state_plane(state, (rs_field)(RS_UX + axis), k, c->u[axis] + k * pixels, err));
    }
    const rs_trace_job job = {.atmosphere = &scene->atmosphere,
                              .angle = {.cos = 1},
                              .fineness = scene->fineness,
                              .visit = sound,
                              .context = c,
                              .count = c->levels->count * RS_LEVEL_MEANS};
    memset(means, 0, job.count * sizeof *means);
    RS_TRY(rs_trace(&job, 1, means, err));
    for (double *m = means; m < means + job.count; m += RS_LEVEL_MEANS) {
        m[RS_LEVEL_Z_VARIANCE] = variance(m[RS_LEVEL_Z_VARIANCE], m[RS_LEVEL_Z]);
        m[RS_LEVEL_T_VARIANCE] = variance(m[RS_LEVEL_T_VARIANCE], m[RS_LEVEL_T]);
    }
    return RS_OK;
}

rs_status rs_levels_take(const rs_scene *scene, const rs_list *levels, double *means, rs_error *err)
{
    const size_t points =
        rs_atmosphere_pixels(&scene->atmosphere) * scene->atmosphere.state->n[RS_Z];
    double *const velocities = calloc(3 * points, sizeof *velocities);
    if (velocities == NULL)
        return RS_NO_MEMORY(err);
    sounding c = {.channel = scene->light.channels, .levels = levels, .u = {velocities}};
    const rs_status status = sound_all(scene, &c, means, err);
    if (c.eos != NULL)
        rs_eos_free(c.eos);
    free(velocities);
    return status;
}

#include "image/ray.h"

#include "base/constants.h"
#include "gas/exponentials.h"
#include "image/cubic.h"

#include <math.h>

enum { BATCH = 2 * RS_PAD, STEPS_MAX = 48 };

/* The largest change of ln(kappa rho) and ln S together in one step. The error is quadratic in it.
 */
static const double CHANGE_PER_STEP = 0.15;

/* The largest change of speed in one step, in cm/s: a third of iron's Doppler width in the Sun. */
static const double SPEED_PER_STEP = 5e4;

/* A ray ends once the light from below is exp(-UNSEEN) of that from the photosphere. */
static const double UNSEEN = 14;

size_t rs_ray_room(const rs_sight *sight)
{
    return sight->count * STEPS_MAX * (size_t)sight->fineness + BATCH;
}

static double *take(rs_arena *arena, size_t count)
{
    return rs_arena_take(arena, count, sizeof(double));
}

static rs_optics take_optics(rs_arena *arena, size_t count)
{
    return (rs_optics){.lnrho = take(arena, count),
                       .lnt = take(arena, count),
                       .ln_factor = take(arena, count),
                       .speed = take(arena, count),
                       .extinction = take(arena, count),
                       .source = take(arena, count)};
}

bool rs_ray_create(const rs_sight *sight, rs_arena *arena, rs_ray *ray)
{
    const size_t stations = sight->count + BATCH, points = rs_ray_room(sight);
    *ray = (rs_ray){.sight = sight,
                    .at_stations = take_optics(arena, stations),
                    .departure = take(arena, stations),
                    .point_of = rs_arena_take(arena, stations, sizeof *ray->point_of),
                    .at_points = take_optics(arena, points),
                    .distance = take(arena, points),
                    .tau = take(arena, points),
                    .transmission = take(arena, points),
                    .escape = take(arena, points)};
    for (int f = 0; f < RS_GAS_FIELDS; f++) {
        ray->fields[f] = take(arena, stations);
        ray->slopes[f] = take(arena, stations);
    }
    ray->at_points.density = take(arena, points);
    ray->at_points.planck = take(arena, points);
    ray->at_points.kappa = take(arena, sight->atmosphere->parts * points);
    ray->at_points.share = take(arena, sight->atmosphere->parts * points);
    return !arena->exhausted;
}

void rs_ray_aim(rs_ray *ray, size_t pixel)
{
    ray->pixel = pixel;
    ray->sampled = 0;
}

static void put_gas(const rs_optics *optics, size_t i, const double fields[RS_GAS_FIELDS])
{
    optics->lnt[i] = fields[RS_GAS_LN_T];
    optics->lnrho[i] = fields[RS_GAS_LN_RHO_T] - fields[RS_GAS_LN_T];
    optics->ln_factor[i] = fields[RS_GAS_LN_FACTOR];
    optics->speed[i] = fields[RS_GAS_SPEED];
}

/* Gives the stations before `end` their fields and slopes, which takes one more. */
static void sample_to(rs_ray *ray, size_t end)
{
    const rs_sight *const sight = ray->sight;
    const size_t begin = ray->sampled, wanted = end < sight->count ? end + 1 : end;
    if (begin >= wanted)
        return;
    for (; ray->sampled < wanted; ray->sampled++) {
        double fields[RS_GAS_FIELDS] = {0};
        rs_sight_sample(sight, sight->atmosphere, ray->pixel, ray->sampled, fields);
        for (int f = 0; f < RS_GAS_FIELDS; f++)
            ray->fields[f][ray->sampled] = fields[f];
        put_gas(&ray->at_stations, ray->sampled, fields);
    }
    const size_t last = wanted == sight->count ? wanted : end;
    for (size_t f = 0; f < sight->atmosphere->fields; f++)
        for (size_t s = begin > 0 ? begin - 1 : 0; s < last; s++)
            ray->slopes[f][s] = rs_cubic_slope(sight->distance, ray->fields[f], 1, sight->count, s);
}

static void evaluate_batch(rs_ray *ray, const rs_channel *channel, size_t begin)
{
    const size_t left = ray->sight->count - begin, count = left < BATCH ? left : BATCH;
    sample_to(ray, begin + count);
    rs_channel_scout(channel, &ray->at_stations, begin, count);
}

static void add_station(rs_ray *ray, size_t s, double beyond)
{
    double fields[RS_GAS_FIELDS];
    for (int f = 0; f < RS_GAS_FIELDS; f++)
        fields[f] = ray->fields[f][s];
    ray->distance[ray->count] = ray->sight->distance[s] + beyond;
    put_gas(&ray->at_points, ray->count++, fields);
}

static double ratio(double one, double other)
{
    return one > other ? one / other : other / one;
}

/* The points strictly between station s and the one above it. */
static void add_between(rs_ray *ray, size_t s)
{
    const rs_sight *const sight = ray->sight;
    const double *const k = ray->at_stations.extinction, *const source = ray->at_stations.source;
    const double *const speed = ray->at_stations.speed;
    const double by_gas =
        log(ratio(k[s - 1], k[s]) * ratio(source[s - 1], source[s])) / CHANGE_PER_STEP;
    const double by_flow = fabs(speed[s] - speed[s - 1]) / SPEED_PER_STEP;
    const double wanted = by_flow > by_gas ? by_flow : by_gas;
    const size_t steps =
        (wanted < STEPS_MAX ? (size_t)wanted + 1 : STEPS_MAX) * (size_t)sight->fineness;
    const double length = sight->distance[s] - sight->distance[s - 1], part = 1 / (double)steps;
    for (size_t step = 1; step < steps; step++) {
        const double t = (double)step * part;
        double fields[RS_GAS_FIELDS] = {0};
        for (size_t f = 0; f < sight->atmosphere->fields; f++)
            fields[f] =
                rs_cubic_hermite(ray->fields[f][s - 1], ray->fields[f][s],
                                 ray->slopes[f][s - 1] * length, ray->slopes[f][s] * length, t);
        ray->distance[ray->count] = sight->distance[s - 1] + t * length;
        put_gas(&ray->at_points, ray->count++, fields);
    }
}

/* The geometric mean of the extinction errs low, and so on the side of going too deep. */
static void lay_points(rs_ray *ray, const rs_channel *channel, bool whole)
{
    const rs_sight *const sight = ray->sight;
    const double *const k = ray->at_stations.extinction, *const source = ray->at_stations.source;
    const double cap = sight->atmosphere->cap / sight->cos;
    double tau = 0, seen = 0;
    bool hidden = false;
    ray->count = 0;
    for (size_t s = 0; s < sight->count && !hidden; s++) {
        if (s % BATCH == 0)
            evaluate_batch(ray, channel, s);
        if (s == 0) {
            add_station(ray, 0, -cap);
        } else {
            add_between(ray, s);
            tau += sqrt(k[s - 1] * k[s]) * (sight->distance[s] - sight->distance[s - 1]);
        }
        ray->point_of[s] = ray->count;
        ray->stations = s + 1;
        add_station(ray, s, 0);
        seen = tau < 1 ? source[s] : seen;
        hidden = !whole && tau > UNSEEN && tau > UNSEEN + log(source[s] / seen);
    }
    if (ray->stations == sight->count && sight->atmosphere->two_faced)
        add_station(ray, sight->count - 1, cap);
}

/* Turns B into S. Their ratio is interpolated as T is, so S stays smooth where B is not. */
static void add_scattered(rs_ray *ray, const rs_atmosphere *departure)
{
    const double *const distance = ray->sight->distance;
    const size_t stations = ray->stations;
    double *const ln = ray->departure, *const factor = ray->escape;
    for (size_t s = 0; s < stations; s++)
        rs_sight_sample(ray->sight, departure, ray->pixel, s, ln + s);
    factor[0] = factor[1] = ln[0];
    factor[ray->count - 1] = ln[stations - 1];
    for (size_t s = 1; s < stations; s++) {
        const double length = distance[s] - distance[s - 1];
        const double above = length * rs_cubic_slope(distance, ln, 1, stations, s - 1);
        const double below = length * rs_cubic_slope(distance, ln, 1, stations, s);
        for (size_t p = ray->point_of[s - 1] + 1; p <= ray->point_of[s]; p++)
            factor[p] = rs_cubic_hermite(ln[s - 1], ln[s], above, below,
                                         (ray->distance[p] - distance[s - 1]) / length);
    }
    rs_exponentials(ray->count, 1, factor, factor);
    for (size_t p = 0; p < ray->count; p++)
        ray->at_points.source[p] *= factor[p];
}

bool rs_ray_next_part(rs_ray *ray, const rs_channel *channel)
{
    const size_t part = ray->next_part;
    if (part == channel->parts)
        return false;
    ray->next_part = rs_channel_select(channel, &ray->at_points, ray->count, part);
    if (channel->departures != NULL)
        add_scattered(ray, &channel->departures[part]);
    const double *const k = ray->at_points.extinction;
    double *const step = ray->escape;
    const size_t steps = ray->count - 1;
    const double *const distance = ray->distance, *const transmission = ray->transmission;
#pragma omp simd
    for (size_t p = 0; p < steps; p++) /* Simpson's rule, with ln(kappa rho) linear */
        step[p] = (k[p] + 4 * sqrt(k[p] * k[p + 1]) + k[p + 1]) * (1.0 / 6) *
                  (distance[p + 1] - distance[p]);
    double tau = ray->tau[0] = 0;
    for (size_t p = 0; p < steps; p++)
        ray->tau[p + 1] = tau += step[p];
    rs_exponentials(steps, -1, step, ray->transmission);
    for (size_t p = 0; p < steps; p++) {
        const double t = step[p];
        ray->escape[p] = t > 0.01
                             ? (1 - transmission[p]) / t
                             : 1 - t * (1.0 / 2 - t * (1.0 / 6 - t * (1.0 / 24 - t * (1.0 / 120))));
    }
    return true;
}

void rs_ray_follow(rs_ray *ray, const rs_channel *channel, bool whole)
{
    lay_points(ray, channel, whole);
    rs_channel_evaluate(channel, &ray->at_points, ray->count);
    ray->next_part = 0;
    (void)rs_ray_next_part(ray, channel);
}

/* I - S of what enters at the point p of one side. A channel gets its share of the flux. */
static double entering(const rs_ray *ray, int side, size_t p)
{
    const rs_atmosphere *const a = ray->sight->atmosphere;
    const double source = ray->at_points.source[p];
    const double carried = 0.75 * a->state->physics.flux * ray->sight->cos * source /
                           (RS_SIGMA * exp(4 * ray->at_points.lnt[p]));
    switch (a->ray_bc[side]) {
    case RS_RAY_DARK:
        return -source;
    case RS_RAY_PLUS_FLUX:
        return carried;
    case RS_RAY_MINUS_FLUX:
        return -carried;
    case RS_RAY_FLUX:
    case RS_RAY_HOLD:
        return side == RS_TOP ? -carried : carried;
    default:
        return 0;
    }
}

/* Below opaque gas, radiation diffuses as it does just above: I - S = dS / dtau. */
static double from_below(const rs_ray *ray)
{
    const rs_sight *const sight = ray->sight;
    const size_t last = ray->count - 1;
    const double *const source = ray->at_points.source, *const tau = ray->tau;
    const bool opaque = !sight->atmosphere->two_faced &&
                        (tau[last] - tau[ray->point_of[ray->stations - 2]]) * sight->cos > 1;
    if (ray->stations == sight->count && !opaque &&
        sight->atmosphere->state->physics.bc[RS_BOTTOM] != RS_BC_OPEN)
        return entering(ray, RS_BOTTOM, last);
    const double step = tau[last] - tau[last - 1];
    return step > 0 ? (source[last] - source[last - 1]) / step : 0;
}

/* S is linear in optical depth over each step. */
double rs_ray_upward(const rs_ray *ray, double *excess)
{
    const double *const source = ray->at_points.source;
    double q = from_below(ray);
    for (size_t p = ray->count - 1;; p--) {
        if (excess != NULL)
            excess[p] = q;
        if (p == 0)
            return source[0] + q;
        q = q * ray->transmission[p - 1] + (source[p] - source[p - 1]) * ray->escape[p - 1];
    }
}

double rs_ray_emergent(rs_ray *ray, const rs_channel *channel)
{
    double sum = 0;
    rs_ray_follow(ray, channel, false);
    do
        sum += fmax(rs_ray_upward(ray, NULL), 0);
    while (rs_ray_next_part(ray, channel));
    return sum;
}

void rs_ray_downward(const rs_ray *ray, double *excess)
{
    const double *const source = ray->at_points.source;
    excess[0] = entering(ray, RS_TOP, 0);
    for (size_t p = 0; p + 1 < ray->count; p++)
        excess[p + 1] =
            excess[p] * ray->transmission[p] + (source[p] - source[p + 1]) * ray->escape[p];
}

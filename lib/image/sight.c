#include "image/sight.h"

#include "base/constants.h"
#include "image/cubic.h"

#include <math.h>

/* Only a ray within a degree or so of the horizontal wants more stations between two planes. */
enum { STATIONS_BETWEEN_MAX = 256 };

enum { FINENESS_MAX = 16 };

/* Towards the limb the path of a ray through the periodic box grows as 1 / mu. */
static const double COS_LEAST = 1e-3;

rs_status rs_view_check(const rs_list *cos, long fineness, rs_error *err)
{
    for (size_t i = 0; i < cos->count; i++)
        if (!(cos->values[i] >= COS_LEAST && cos->values[i] <= 1))
            return RS_USAGE(err, "--cos: %g is not from %g, at the limb, to 1, at the centre",
                            cos->values[i], COS_LEAST);
    if (fineness > FINENESS_MAX)
        return RS_USAGE(err, "--fineness is at most %d, far beyond which nothing changes",
                        FINENESS_MAX);
    return RS_OK;
}

/* Cells sideways for each centimetre up. Along an axis the other part is exactly 0. */
static double drift(const rs_atmosphere *a, rs_view_angle angle, int axis)
{
    const double turn = angle.azimuth * RS_PI / 180, part = axis == RS_X ? cos(turn) : sin(turn);
    if (a->n[axis] == 1 || fabs(part) < 1e-12)
        return 0;
    return part * sqrt(1 - angle.cos * angle.cos) / angle.cos / a->d[axis];
}

static size_t stations_below(const rs_atmosphere *a, size_t k, double per_cm)
{
    if (k == 0)
        return 1;
    return (size_t)fmin(fmax(ceil(per_cm * (a->z[k] - a->z[k - 1]) - 1e-6), 1),
                        STATIONS_BETWEEN_MAX);
}

bool rs_sight_create(const rs_atmosphere *atmosphere, rs_view_angle angle, long fineness,
                     rs_arena *arena, rs_sight *sight)
{
    const rs_atmosphere *const a = atmosphere;
    const double along[2] = {drift(a, angle, RS_X), drift(a, angle, RS_Y)};
    const double per_cm = (double)fineness * fmax(fabs(along[RS_X]), fabs(along[RS_Y]));
    const double top = a->z[a->n[RS_Z] - 1], level = fmin(fmax(a->z[0], 0), top);
    *sight = (rs_sight){.atmosphere = a, .cos = angle.cos, .fineness = fineness, .count = 1};
    for (size_t k = 1; k < a->n[RS_Z]; k++)
        sight->count += stations_below(a, k, per_cm);
    sight->stations = rs_arena_take(arena, sight->count, sizeof *sight->stations);
    sight->distance = rs_arena_take(arena, sight->count, sizeof *sight->distance);
    if (arena->exhausted)
        return false;
    for (size_t k = a->n[RS_Z], s = 0; k-- > 0;) {
        const size_t count = stations_below(a, k, per_cm);
        for (size_t i = 0; i < count; i++, s++) {
            const double part = (double)i / (double)count;
            const double z = i == 0 ? a->z[k] : a->z[k] - part * (a->z[k] - a->z[k - 1]);
            sight->stations[s] =
                (rs_station){.k = k,
                             .part = part,
                             .shift = {along[RS_X] * (z - level), along[RS_Y] * (z - level)}};
            sight->distance[s] = (top - z) / angle.cos;
        }
    }
    return true;
}

/* x rounded down. The library's floor is a call on the baseline instruction set. */
static ptrdiff_t whole(double x)
{
    const ptrdiff_t towards_zero = (ptrdiff_t)x;
    return towards_zero - ((double)towards_zero > x);
}

/* How many periods of n lie between 0 and i, rounded down. */
static ptrdiff_t laps(ptrdiff_t i, size_t n)
{
    const ptrdiff_t period = (ptrdiff_t)n;
    return i >= 0 && i < period ? 0 : (i < 0 ? i - period + 1 : i) / period;
}

static size_t wrapped(ptrdiff_t i, size_t n)
{
    return (size_t)(i - laps(i, n) * (ptrdiff_t)n);
}

static void in_column(const rs_atmosphere *a, size_t pixel, const rs_station *at, double *fields)
{
    const size_t count = a->fields;
    const double *const above = rs_atmosphere_point(a, pixel, at->k);
    if (at->part == 0) {
        for (size_t f = 0; f < count; f++)
            fields[f] = above[f];
        return;
    }
    const double *const below = above - 2 * count, dz = a->z[at->k - 1] - a->z[at->k];
    for (size_t f = 0; f < count; f++)
        fields[f] = rs_cubic_hermite(above[f], below[f], above[count + f] * dz,
                                     below[count + f] * dz, at->part);
}

static void blend(const rs_atmosphere *a, double near[4][RS_GAS_FIELDS], double t, double *fields)
{
    for (size_t f = 0; f < a->fields; f++)
        fields[f] = rs_cubic_even(near[0][f], near[1][f], near[2][f], near[3][f], t);
}

static void along_y(const rs_atmosphere *a, ptrdiff_t i, double y, const rs_station *at,
                    double *fields)
{
    const size_t nx = a->n[RS_X], ny = a->n[RS_Y], x = wrapped(i, nx);
    y += (double)laps(i, nx) * a->slide;
    const ptrdiff_t j = whole(y);
    if (y == (double)j) {
        in_column(a, wrapped(j, ny) * nx + x, at, fields);
        return;
    }
    double near[4][RS_GAS_FIELDS];
    for (ptrdiff_t n = 0; n < 4; n++)
        in_column(a, wrapped(j + n - 1, ny) * nx + x, at, near[n]);
    blend(a, near, y - (double)j, fields);
}

void rs_sight_sample(const rs_sight *sight, const rs_atmosphere *a, size_t pixel, size_t station,
                     double fields[RS_GAS_FIELDS])
{
    const rs_station *const at = &sight->stations[station];
    const size_t row = pixel / a->n[RS_X];
    const double x = (double)(pixel - row * a->n[RS_X]) + at->shift[RS_X];
    const double y = (double)row + at->shift[RS_Y];
    const ptrdiff_t i = whole(x);
    if (x == (double)i) {
        along_y(a, i, y, at, fields);
        return;
    }
    double near[4][RS_GAS_FIELDS];
    for (ptrdiff_t n = 0; n < 4; n++)
        along_y(a, i + n - 1, y, at, near[n]);
    blend(a, near, x - (double)i, fields);
}

size_t rs_sight_azimuths(const rs_atmosphere *atmosphere, double cos,
                         double azimuths[RS_AZIMUTHS_MAX], double weights[RS_AZIMUTHS_MAX])
{
    size_t count = 0;
    double idle = 0;
    for (int axis = RS_X; axis <= RS_Y; axis++) {
        const bool varies = cos < 1 && (atmosphere->n[axis] > 1 || atmosphere->flows[axis]);
        for (int back = 0; varies && back < 2; back++) {
            azimuths[count] = 90.0 * axis + 180.0 * back;
            weights[count++] = 0.25;
        }
        idle += varies ? 0 : 0.5;
    }
    if (idle > 0) {
        azimuths[count] = atmosphere->n[RS_X] > 1 || atmosphere->flows[RS_X] ? 90 : 0;
        weights[count++] = idle;
    }
    return count;
}

/* A line of sight, and its stations: the points at which all rays parallel to it sample the gas. */
#ifndef RS_IMAGE_SIGHT_H
#define RS_IMAGE_SIGHT_H

#include "base/array.h"
#include "image/atmosphere.h"

/* Towards the observer. The azimuth is in degrees from x towards y. */
typedef struct {
    double cos, azimuth;
} rs_view_angle;

/* Refuses options for which no sight can be made. */
rs_status rs_view_check(const rs_list *cos, long fineness, rs_error *err);

typedef struct {
    size_t k;        /* the plane at or above it */
    double part;     /* of the way down to the next plane */
    double shift[2]; /* from the ray's own pixel, in cells */
} rs_station;

/* There is a station on each plane, and between them enough that a ray moves
 * sideways by no more than a cell over `fineness`. They run from the top down. */
typedef struct {
    const rs_atmosphere *atmosphere; /* borrowed */
    double cos;
    long fineness;
    size_t count;
    rs_station *stations;
    double *distance; /* along the ray, from the top plane */
} rs_sight;

/* A ray belongs to the pixel at which it crosses z = 0, or the plane nearest to that. False when
 * memory is short. */
bool rs_sight_create(const rs_atmosphere *atmosphere, rs_view_angle angle, long fineness,
                     rs_arena *arena, rs_sight *sight);

/* The fields of `a`, which has the grid of the sight's atmosphere, where the ray of `pixel` passes
 * a station. */
void rs_sight_sample(const rs_sight *sight, const rs_atmosphere *a, size_t pixel, size_t station,
                     double fields[RS_GAS_FIELDS]);

/* The azimuths of an average round the vertical, whose weights sum to 1. Those along which the
 * atmosphere neither varies nor flows are merged. Returns how many there are. */
enum { RS_AZIMUTHS_MAX = 4 };
size_t rs_sight_azimuths(const rs_atmosphere *atmosphere, double cos,
                         double azimuths[RS_AZIMUTHS_MAX], double weights[RS_AZIMUTHS_MAX]);

#endif

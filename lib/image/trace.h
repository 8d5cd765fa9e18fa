/* Tracing the rays of every pixel, on all threads. */
#ifndef RS_IMAGE_TRACE_H
#define RS_IMAGE_TRACE_H

#include "image/ray.h"

/* What a visitor may change. */
typedef struct {
    double *sums;    /* of its block of pixels */
    double *scratch; /* two arrays of rs_ray_room */
} rs_tally;

/* Called once for each pixel, with the ray aimed at it, from several threads at once. */
typedef void rs_ray_visitor(rs_ray *ray, const void *context, rs_tally tally);

typedef struct {
    const rs_atmosphere *atmosphere;
    rs_view_angle angle;
    long fineness;
    rs_ray_visitor *visit;
    const void *context;
    size_t count; /* of sums */
    /* Above 1, only one pixel in `thin` is traced. They lie on a lattice that meets every row and
     * column, and `phase` displaces it. */
    size_t thin, phase;
} rs_trace_job;

/* Adds `weight` times the mean over the traced pixels of each sum to `means`. The result does not
 * depend on the number of threads. */
rs_status rs_trace(const rs_trace_job *job, double weight, double *means, rs_error *err);

#endif

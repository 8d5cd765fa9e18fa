/* A state held in memory for ray tracing, with the slopes for its cubic interpolation. */
#ifndef RS_IMAGE_ATMOSPHERE_H
#define RS_IMAGE_ATMOSPHERE_H

#include "image/light.h"

/* What is interpolated. rho T follows the pressure, which stays smooth where T falls by half within
 * a cell. The factor on the law's opacity holds the boost, and kappa itself if there is no law.
 * The speed is that towards the observer. */
enum { RS_GAS_LN_T, RS_GAS_LN_RHO_T, RS_GAS_LN_FACTOR, RS_GAS_SPEED, RS_GAS_FIELDS };

/* Owns its arrays. Half a disc is completed by its mirror image. */
struct rs_atmosphere {
    const rs_state *state; /* borrowed */
    size_t n[3];
    size_t mirrored;     /* planes below the state's own */
    double *z;           /* rising */
    double d[2];         /* spacing in x and y; 0 in an unused direction */
    double slide;        /* rows by which the box beyond the right side is displaced by shear */
    double cap;          /* thickness of the gas above the top plane, were it like that plane */
    bool two_faced;      /* the bottom is a surface too, with the same cap */
    rs_ray_bc ray_bc[2]; /* of the whole, mirror image included */
    size_t fields;       /* the speed only for resolved lines, and otherwise the factor if not 1 */
    bool flows[2];       /* along x and y, if it has the speed; known for an unused direction */
    size_t parts;        /* of the light that it was loaded for */
    double *columns;     /* [y][x][z][value, slope in z][field] */
};

/* Needs freeing even on failure. */
rs_status rs_atmosphere_load(const rs_state *state, const rs_channels *light,
                             rs_atmosphere *atmosphere, rs_error *err);
void rs_atmosphere_free(rs_atmosphere *atmosphere);

/* Sets the speed, along this unit vector. */
rs_status rs_atmosphere_project(rs_atmosphere *a, const double towards[3], rs_error *err);

/* Sets the slopes from the values. */
void rs_atmosphere_add_slopes(rs_atmosphere *a);

static inline size_t rs_atmosphere_pixels(const rs_atmosphere *atmosphere)
{
    return atmosphere->n[RS_X] * atmosphere->n[RS_Y];
}

/* Number i of `count` pixels that are spread over all of them. */
static inline size_t rs_sample_pixel(size_t pixels, size_t i, size_t count)
{
    return (pixels * i / count + i * (pixels > count)) % pixels;
}

/* The state's plane that plane k is, or mirrors. */
static inline size_t rs_atmosphere_own_plane(const rs_atmosphere *a, size_t k)
{
    return k < a->mirrored ? a->state->n[RS_Z] - 1 - k : k - a->mirrored;
}

/* The values of the fields at a point, followed by their slopes. */
static inline double *rs_atmosphere_point(const rs_atmosphere *atmosphere, size_t pixel, size_t k)
{
    return atmosphere->columns + (pixel * atmosphere->n[RS_Z] + k) * 2 * atmosphere->fields;
}

#endif

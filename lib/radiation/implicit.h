/* The linear problem that implicit cooling and coherent scattering share:
 *
 *     C (x - d) = L x
 *
 * x is a change of the source function, L x the heating that it causes with no light entering, C a
 * heat capacity per unit of S and time, and d what x would be without radiation (Fleck & Cummings
 * 1971). Eddington's approximation to L along z solves it at once. Where that is not enough, it
 * preconditions conjugate gradients on the true rays. Either way the heating sums to the flux
 * through the ends. Every rank makes each call. */
#ifndef RS_RADIATION_IMPLICIT_H
#define RS_RADIATION_IMPLICIT_H

#include "mesh/threads.h"
#include "radiation/oblique.h"

/* The planes of the box from `lowest` to `highest`. Light leaves through an end that is `open`, and
 * is reflected at another. */
typedef struct {
    ptrdiff_t lowest, highest;
    bool open[2];
} rs_plane_range;

/* This rank's planes of a layer: from *begin to before *end, which may be none. */
static inline void rs_range_planes(const rs_cells *cells, const rs_plane_range *layer,
                                   ptrdiff_t *begin, ptrdiff_t *end)
{
    const ptrdiff_t low = layer->lowest - cells->first, high = layer->highest + 1 - cells->first;
    *begin = low > 0 ? low : 0;
    *end = high < cells->nz ? high : cells->nz;
}

/* Shares those planes among the threads, and waits for them all. */
void rs_range_share(const rs_cells *cells, const rs_plane_range *layer, rs_plane_task *task,
                    const void *context);

typedef struct {
    rs_plane_range layer;
    const void *thin; /* kappa rho: its direct mean, weighted by dB/dT... */
    void *thick;      /* ...and its harmonic mean, whose ghosts a solve may fill */
    /* Optional. Where a flux F passes and kappa changes with S, x alters F as if it were t x at a
     * cell's upper face and x / t at its lower. This is t. Being unsymmetric, it is solved for
     * after the rest, by approximate factorisation. */
    const void *drift;
    const void *capacity; /* C */
    const void *source;   /* S, against which errors are measured */
    void *x;              /* holds d, and receives x */
    void *heat;           /* receives L x */
    rs_ray_job rays;      /* its four fields are overwritten */

    /* The rest is for iterating, which needs the whole box as the layer. */
    double accuracy; /* in x / S, of the worst cell; 0 for no iteration */
    double floor;    /* an error so small needs no reducing */
    double sideways; /* a bound on L / C, for waves that are long in z */
    void *room[2];   /* two more fields to overwrite */
    int bands;
    const ptrdiff_t *diffusive; /* that of the rays in each band, or NULL */
    /* Sets the rays' `k` and `ks` for that change of the source function, in a band. */
    void (*emit)(const void *context, int band, const void *change);
    const void *context;
} rs_implicit_problem;

typedef struct {
    bool converged;
    long iterations;
    double crossing[2]; /* the change of the mean upward flux through each end */
} rs_implicit_result;

typedef struct rs_eddington rs_eddington;

/* Borrows the angles, and the cells, which own its memory. That is touched only where a solve needs
 * it. */
rs_status rs_eddington_create(rs_cells *cells, const rs_angles *angles, rs_eddington **made,
                              rs_error *err);

rs_implicit_result rs_implicit_solve(rs_eddington *eddington, rs_oblique *rays,
                                     const rs_implicit_problem *problem);

#endif

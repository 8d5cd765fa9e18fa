/* The steady light of gas that scatters, a band at a time. Every rank makes each call.
 *
 * With S = eps B + (1 - eps) J, K = 4 pi kappa rho and H0 the heating that S = B would cause,
 * x = S - B solves the problem of radiation/implicit.h with C = K eps / (1 - eps) and d = H0 / C.
 *
 * A state holds only the sum of J over the bands. Each band has its share of that sum, apart from
 * its own excess J - B in steady light, which gives scattered light its colour. */
#ifndef RS_INTEGRATE_SCATTERING_H
#define RS_INTEGRATE_SCATTERING_H

#include "integrate/system.h"

/* Sets the band's field of `excess`, if there is one, for the gas `u` and the light at the ends of
 * `rays`. If the light is `steady`, the bands in turn also set the fluid's E.
 *
 * A box that needs only the colour takes it from Eddington's approximation in each column. */
void rs_scattering_solve(const rs_system *system, void *const u[RS_VARIABLES], int band,
                         const rs_ray_job *rays, bool steady);

/* The rest is for the kernels, which use the fields of coupling.h as scratch. */

typedef struct {
    const rs_system *system;
    void *const *u;
    double exchange; /* rs_system_exchange */
    int band;
    bool steady;
    bool exact; /* otherwise H0 is 0, x is S itself, and d is B */
    bool warm;  /* x counts from the last solution x0: H0 is that of B + x0, and d = H0 / C - x0 */
} rs_scatter_job;

/* Their context is that job. */
typedef struct {
    rs_plane_task *pose;  /* the coefficients, and the rays' fields for S = B */
    rs_plane_task *drive; /* d, from H0 */
    rs_plane_task *keep;  /* the solution */
} rs_scatter_kernels;

RS_REAL_DECLARE(const rs_scatter_kernels, rs_scatter);

#endif

/* The diffusion limit of the transfer, F = -(4 pi / 3 kappa rho) grad S, for the `diffusive` planes
 * of a job of oblique.h.
 *
 * It has the faces below the row of the first plane that is not diffusive, and the rays, which are
 * reflected there, have those above. That row gets the sum of the two. */
#ifndef RS_RADIATION_DIFFUSION_H
#define RS_RADIATION_DIFFUSION_H

#include "mesh/threads.h"
#include "radiation/oblique.h"

typedef struct {
    const rs_cells *cells;
    const rs_ray_job *job; /* with the ghosts of k and ks filled */
} rs_diffusion;

typedef struct {
    /* Adds to the job's results in a plane. Its context is an rs_diffusion. */
    rs_plane_task *conduct;
} rs_diffusion_kernels;

RS_REAL_DECLARE(const rs_diffusion_kernels, rs_diffusion);

#endif

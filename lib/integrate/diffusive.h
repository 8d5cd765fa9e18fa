/* Where the diffusion limit may take the place of the rays. */
#ifndef RS_INTEGRATE_DIFFUSIVE_H
#define RS_INTEGRATE_DIFFUSIVE_H

#include "integrate/system.h"

/* The rays' `diffusive` for a batch of bands, from the RS_EMITS that it `found` in each of this
 * rank's planes, which the system's planes already include. Every rank makes the call. */
ptrdiff_t rs_diffusive_planes(const rs_system *system, const double *found);

#endif

/* The kernel of an evaluation that follows the rays of the last band. */
#ifndef RS_INTEGRATE_ABSORPTION_H
#define RS_INTEGRATE_ABSORPTION_H

#include "integrate/emission.h"

/* The sum of RS_PLANE_STRESS. Then maxima: of the rates at which ln T changes and falls, of the
 * acceleration, and of the signal in gas that carries radiation. */
enum {
    RS_ABSORB_STRESS,
    RS_ABSORB_CHANGE,
    RS_ABSORB_LOSS,
    RS_ABSORB_ACCELERATION,
    RS_ABSORB_SIGNAL,
    RS_ABSORBS
};

typedef struct {
    /* Turns the force of a plane into an acceleration, and adds the stress's heating. Its context
     * is an rs_emission, and it leaves its numbers as mesh/sums.h has them. */
    rs_plane_task *absorb;
} rs_absorption_kernels;

RS_REAL_DECLARE(const rs_absorption_kernels, rs_absorption);

#endif

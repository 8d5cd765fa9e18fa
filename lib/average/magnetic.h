/* The horizontal means of a magnetised state that any other lacks. */
#ifndef RS_AVERAGE_MAGNETIC_H
#define RS_AVERAGE_MAGNETIC_H

#include "average/means.h"

/* Adds them to `means`, from the `count` points of a plane. `f` has the fields up to RS_BZ. */
void rs_magnetic_means(const rs_physics *physics, double *const f[RS_BZ + 1], size_t count,
                       rs_plane_means *means);

#endif

/* Removing the divergence of a magnetic field by projection (Brackbill & Barnes 1980): B - grad
 * phi, where the Laplacian of phi is div B, is the nearest field that has none. */
#ifndef RS_MODEL_PROJECTION_H
#define RS_MODEL_PROJECTION_H

#include "model/staggered.h"

/* Changes the faces. Those at the bottom and the top keep their field, but for its mean, which
 * becomes the same at every height. Adds the integral of the change squared to `change`, with a
 * plane's cells each counted as of unit area. */
rs_status rs_staggered_project(const rs_staggered *grid, double *change, rs_error *err);

#endif

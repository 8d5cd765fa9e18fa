/* Opacities given point by point, in any order, and the grid that they turn out to lie on. */
#ifndef RS_OPACITY_FORMATS_SCATTER_H
#define RS_OPACITY_FORMATS_SCATTER_H

#include "opacity/kap_grid.h"

/* Logarithms are base 10; log_kappa is NAN where it is missing. */
typedef struct {
    double log_t, log_rho, log_kappa;
} rs_kap_point;

/* Fills an empty grid, on rho or on R. Some nodes may have no point. */
rs_status rs_scatter_grid(const rs_kap_point *points, size_t count, rs_kap_grid *grid,
                          rs_error *err);

#endif

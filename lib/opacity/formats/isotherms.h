/* Opacities along lines of one temperature, each line with densities of its own. */
#ifndef RS_OPACITY_FORMATS_ISOTHERMS_H
#define RS_OPACITY_FORMATS_ISOTHERMS_H

#include "opacity/formats/scatter.h"

/* `rs_kap_points p = {0}` is empty; free `at`. */
typedef struct {
    rs_kap_point *at;
    size_t count, room;
} rs_kap_points;

rs_status rs_kap_points_add(rs_kap_points *points, rs_kap_point point, rs_error *err);

/* Fills an empty grid on even steps of log rho, by Steffen's spline along each line. The points of
 * a line follow each other, in order of density. What lies beyond a line's ends is missing. */
rs_status rs_isotherms_grid(const rs_kap_points *points, rs_kap_grid *grid, rs_error *err);

#endif

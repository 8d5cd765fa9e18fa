/* The means of one state on surfaces of equal vertical optical depth. */
#ifndef RS_AVERAGE_LEVELS_H
#define RS_AVERAGE_LEVELS_H

#include "image/scene.h"

typedef enum {
    RS_LEVEL_REACHED, /* the part of the columns that are so deep */
    RS_LEVEL_INSIDE,  /* and the part in which the grid resolves so small a depth */
    RS_LEVEL_Z,
    RS_LEVEL_RHO,
    RS_LEVEL_T,
    RS_LEVEL_P,
    RS_LEVEL_S,
    RS_LEVEL_UZ,
    RS_LEVEL_UZ2,
    RS_LEVEL_SPEED2,
    RS_LEVEL_Z_VARIANCE, /* over the surface */
    RS_LEVEL_T_VARIANCE,
    RS_LEVEL_MEANS
} rs_level_mean;

/* Fills RS_LEVEL_MEANS values for each of the rising `levels`, from the scene's first channel. In
 * a disc the surfaces are those of the upper half. */
rs_status rs_levels_take(const rs_scene *scene, const rs_list *levels, double *means,
                         rs_error *err);

#endif

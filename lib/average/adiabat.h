/* The mixing length that a box of convection calibrates (Ludwig, Freytag & Steffen 1999). */
#ifndef RS_AVERAGE_ADIABAT_H
#define RS_AVERAGE_ADIABAT_H

#include "physics/physics.h"

/* The time means of a run. */
typedef struct {
    double flux;    /* that it radiates */
    double p, t;    /* of the gas at its bottom */
    double entropy; /* of the gas that rises there */
} rs_adiabat;

/* Sets `adiabat` and `mixing-length` in the header, or adds a note of why no envelope has that
 * entropy. */
rs_status rs_adiabat_calibrate(const rs_physics *physics, const rs_adiabat *adiabat,
                               rs_header *header, rs_error *err);

#endif

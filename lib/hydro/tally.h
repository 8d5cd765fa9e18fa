/* Means and extremes of the gas, by plane. */
#ifndef RS_HYDRO_TALLY_H
#define RS_HYDRO_TALLY_H

#include "hydro/fluid.h"
#include "mesh/threads.h"

/* Sums over a plane, then its largest values; the least are kept as the largest of 1 / x. */
enum {
    RS_TALLY_MASS,
    RS_TALLY_ENERGY,
    RS_TALLY_RADIATION, /* E, if the gas carries it */
    RS_TALLY_KINETIC,
    RS_TALLY_SPEED2,
    RS_TALLY_SOUND,
    RS_TALLY_PRESSURE,
    RS_TALLY_SUMS
};
enum {
    RS_TALLY_THINNEST = RS_TALLY_SUMS,
    RS_TALLY_DENSEST,
    RS_TALLY_COLDEST,
    RS_TALLY_HOTTEST,
    RS_TALLY_FASTEST,
    RS_TALLY_EDGE, /* of RS_LOOK_EDGE */
    RS_TALLIES
};

/* RS_TALLIES for each plane of the box, with means in place of sums. Every rank makes the call. */
const double *rs_fluid_tally(const rs_fluid *fluid);

/* The kernel. Its context is the fluid. */
typedef struct {
    rs_plane_task *plane;
} rs_tally_kernels;

RS_REAL_DECLARE(const rs_tally_kernels, rs_tally);

#endif

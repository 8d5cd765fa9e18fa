/* Interpolating the fields of a state to another grid, a few planes at a time. */
#ifndef RS_STATE_RESAMPLE_H
#define RS_STATE_RESAMPLE_H

#include "state/state.h"

/* Where the points of one direction of the new state lie in the old one. */
typedef struct {
    double origin, d;
    bool periodic;
    const double *at; /* each point, where they are not evenly spaced; otherwise NULL */
} rs_sampling;

/* Gives `to` the variables, the magnetic field at the rows, the opacity and E_rad of `from`. A
 * direction with one point in `to` gets the mean. Outside `from`, a direction that is not periodic
 * has the value at the end. */
rs_status rs_resample(const rs_state *from, const rs_sampling sampling[3], rs_state *to,
                      rs_error *err);

#endif

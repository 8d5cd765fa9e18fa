/* The ray boundaries that depend on the gas: `hold` and `F`. Private to the flow. */
#ifndef RS_HYDRO_CENTRED_ENDS_H
#define RS_HYDRO_CENTRED_ENDS_H

#include "hydro/flow.h"

/* Finds what `hold` keeps, and settles the default under a star. Every rank makes the call. */
rs_status rs_ends_start(rs_flow *flow, const rs_state *state, rs_error *err);

/* Gives the source function beyond an `F` boundary the slope that carries the flux. */
void rs_ends_impose(const rs_flow *flow);

#endif

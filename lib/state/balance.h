/* Hydrostatic balance of a state under its physics settings. */
#ifndef RS_STATE_BALANCE_H
#define RS_STATE_BALANCE_H

#include "state/state.h"

/* Warns, giving the size and the place, when the mean stratification is out of balance. */
rs_status rs_balance_check(const rs_state *state, rs_error *err);

/* Scales the density of each plane so that it is in balance. T is kept everywhere, and the
 * density at the photosphere; in a disc, where it is greatest; under strong radiation pressure, at
 * the bottom. */
rs_status rs_balance_restore(rs_state *state, rs_error *err);

#endif

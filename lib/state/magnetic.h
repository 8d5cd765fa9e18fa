/* The magnetic field of a state. RS_BX, RS_BY and RS_BZ are its values at the rows, which is all
 * that users and most programs need. A run evolves the fluxes through the faces of the cells, and
 * stores those beside them; model/staggered.h makes them for a state that has none. */
#ifndef RS_STATE_MAGNETIC_H
#define RS_STATE_MAGNETIC_H

#include "state/state.h"

static inline bool rs_state_is_magnetic(const rs_state *state)
{
    return state->has[RS_BX] || state->has[RS_BY] || state->has[RS_BZ];
}

/* The value at a row that lies `part` of the way from a cell's lower face to its upper one. */
static inline double rs_between_faces(double lower, double upper, double part)
{
    return lower + part * (upper - lower);
}

#endif

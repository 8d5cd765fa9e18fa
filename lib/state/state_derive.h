/* What a column lacks and only its physics can supply; for state_complete.c. */
#ifndef RS_STATE_STATE_DERIVE_H
#define RS_STATE_STATE_DERIVE_H

#include "state/state.h"

/* Gives the column the kappa that its tau implies. */
rs_status rs_state_derive_kappa(rs_state *state, rs_error *err);

/* Puts z = 0 where tau = 1 under the opacity in force. */
rs_status rs_state_derive_origin(rs_state *state, rs_error *err);

/* For a model: finds its photosphere under the opacity in force, and from that
 * whichever of z = 0, mu, teff and the flux it does not state. */
rs_status rs_state_derive_surface(rs_state *state, const rs_header *given, rs_error *err);

#endif

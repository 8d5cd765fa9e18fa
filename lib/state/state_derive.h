/* What a column lacks and only its physics can supply; for state_read.c. */
#ifndef RS_STATE_STATE_DERIVE_H
#define RS_STATE_STATE_DERIVE_H

#include "state/state.h"

/* Gives the column the kappa that its tau implies. */
rs_status rs_state_derive_kappa(rs_state *state, rs_error *err);

/* For a model that has no opacity: finds its photosphere under the law in force, and from that
 * whichever of z = 0, mu, teff and the flux it does not state. */
rs_status rs_state_derive_surface(rs_state *state, const rs_header *given, rs_error *err);

#endif

/* The convection zone that drives the surface of a star from far below it, as the iron zone of a
 * hot star does. */
#ifndef RS_MODEL_ZONE_H
#define RS_MODEL_ZONE_H

#include "state/state.h"

typedef struct {
    bool found;         /* false where the surface's own zone is the strongest, or none matters */
    double top, bottom; /* heights */
    double floor;       /* of a box that has stable gas under the zone */
    double mach;        /* of its flow, by the sound speed of the gas */
    double swelling; /* what the strongest zone, found or not, adds to the scale height above it */
} rs_zone;

/* Fails where a flat box cannot hold the whole of such a zone that radiation holds up, or enough of
 * the surface's own. */
rs_status rs_zone_find(const rs_state *state, rs_zone *zone, rs_error *err);

/* Gives a spherical model, and its zone, the heights at which uniform gravity and flux keep its
 * density and temperature. */
rs_status rs_zone_flatten(rs_state *state, rs_zone *zone, rs_error *err);

#endif

/* The magnetic field that a conservative run starts from. For one rank alone. */
#ifndef RS_MODEL_MAGNETISE_H
#define RS_MODEL_MAGNETISE_H

#include "base/real.h"
#include "state/state.h"

typedef struct {
    double added[3];        /* a uniform field, in gauss */
    rs_precision precision; /* of the run */
    bool resumed;           /* so that the field must keep its bits */
} rs_field_request;

/* Gives a state, on its final grid and with its boundaries chosen, the faces of state/magnetic.h,
 * free of divergence. A run's own field keeps its bits. Any other is cleaned, with a note, or
 * refused if that would leave little of it. A field that is zero everywhere is dropped. */
rs_status rs_magnetise(rs_state *state, const rs_field_request *request, rs_error *err);

#endif

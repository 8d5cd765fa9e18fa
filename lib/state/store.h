/* Where a state keeps its fields; for state.c and state_read.c alone. */
#ifndef RS_STATE_STORE_H
#define RS_STATE_STORE_H

#include "base/spool.h"
#include "state/state.h"

struct rs_store {
    rs_spool fields[RS_FIELDS];
    bool top_down; /* the planes are in that order, as they were read */
};

#endif

/* Where a state keeps its fields; for the files state*.c alone. */
#ifndef RS_STATE_STORE_H
#define RS_STATE_STORE_H

#include "base/spool.h"
#include "state/state.h"

struct rs_store {
    rs_spool fields[RS_FIELDS];
    bool top_down; /* the planes are in that order, as they were read */
};

/* Where plane k starts in each field. */
static inline size_t rs_store_plane(const rs_state *state, size_t k)
{
    const size_t place = state->store->top_down ? state->n[RS_Z] - 1 - k : k;
    return place * state->n[RS_X] * state->n[RS_Y];
}

/* A column's fields are no larger than its axis, and a file would cost a system call a value. */
void rs_store_pin(rs_store *store, bool column);

/* `count` is at least 1. */
void rs_store_reverse(double *values, size_t count);

#endif

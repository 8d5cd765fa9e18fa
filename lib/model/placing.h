/* Choosing the heights of a run, for start.c. */
#ifndef RS_MODEL_PLACING_H
#define RS_MODEL_PLACING_H

#include "model/settle.h"
#include "model/start.h"

/* What kind of input this is, and what is asked of it. */
typedef struct {
    const rs_start_request *request;
    rs_grid_request grid;
    bool boxed;      /* the run has more than one dimension */
    bool resting;    /* a column at rest that no run has written */
    bool star, disc; /* such a column that is a model of one */
    bool needs_law;  /* the gas moves, and only a default would freeze its opacity */
    bool given;      /* the user named an end of the box */
    rs_convected convected;
} rs_start_context;

/* Moves the state to its heights. `wanted` gets a fineness or a count if they are of our choice. */
rs_status rs_start_place(rs_state *state, const rs_start_context *o, rs_rows_wanted *wanted,
                         bool *moved, rs_error *err);

#endif

/* What is decided about a run before it starts. */
#ifndef RS_RUN_LAUNCH_H
#define RS_RUN_LAUNCH_H

#include "integrate/settling.h"
#include "model/start.h"
#include "run/options.h"

/* Plain data, which rank 0 can send to the others. */
typedef struct {
    rs_scheme_kind scheme;
    rs_split split;  /* among ranks */
    double crossing; /* the time that sound takes from the bottom of the state to its top */
    rs_settling settling;
    rs_start start; /* of which the centred scheme uses `box` and `moved` */
    bool magnetic;
    bool new_star;   /* for the centred scheme: a model of a star that no run has touched... */
    bool unresolved; /* ...whose photosphere lies within one of the rows that we chose */
} rs_launch;

/* Chooses the scheme and the grid, and moves the state there. A `resumed` state stays as it is. For
 * one rank alone. */
rs_status rs_launch_prepare(rs_state *state, const rs_run_options *options, bool resumed,
                            rs_launch *launch, rs_error *err);

/* A snapshot keeps the start of its run and that time, so that `--crossings` holds across a resume.
 */
#define RS_CROSSING_KEY "crossing-time"

#endif

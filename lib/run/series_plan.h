/* What becomes of the file that is already there when a run starts its series. */
#ifndef RS_RUN_SERIES_PLAN_H
#define RS_RUN_SERIES_PLAN_H

#include "run/run.h"

#include <sys/types.h>

/* The comment by which a series names a command that has carried it on. */
#define RS_SERIES_CONTINUED "continued"

typedef enum {
    RS_SERIES_NEW_TABLE, /* after the bytes that are kept */
    RS_SERIES_SET_ASIDE, /* a new table too, once the file has been given another name */
    RS_SERIES_CONTINUE,  /* the last table, whose last row is the state that the run starts from */
    RS_SERIES_RESUME     /* the last table, from where the snapshot was taken */
} rs_series_start;

typedef struct {
    rs_series_start start;
    off_t keep;    /* how many of the file's bytes */
    bool unmarked; /* they end in a table that has no end mark */
    int extras;    /* of the table that goes on */
} rs_series_plan;

/* Reads the file and changes nothing. `step` is that of `state`, whose history tells whose series
 * this is. Fails where the run must not start. */
rs_status rs_series_plan_for(const rs_state *state, long step, const rs_run_job *job,
                             rs_series_plan *plan, rs_error *err);

#endif

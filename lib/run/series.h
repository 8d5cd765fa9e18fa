/* The time series of a run. Unlike other tables it grows in place, so that it can be watched and
 * outlives a killed run; it gets its end mark only when the run is done. Only rank 0 has one. */
#ifndef RS_RUN_SERIES_H
#define RS_RUN_SERIES_H

#include "integrate/accounts.h"
#include "run/run.h"

#include <stdio.h>
#include <sys/types.h>
#include <time.h>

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

/* Reads the file that is there, and changes nothing. `step` is that of `state`, whose history tells
 * whose series this is. Fails where the run must not start. */
rs_status rs_series_plan_for(const rs_state *state, long step, const rs_run_job *job,
                             rs_series_plan *plan, rs_error *err);

/* Borrows `path`. */
typedef struct {
    FILE *file;
    const char *path;
    time_t flushed;
    int extras;
} rs_series;

/* The columns that follow the safeguards', of which a series has a set, with a bit for each. */
enum {
    RS_EXTRA_ENERGY_ERROR,
    RS_EXTRA_INFLOW_ENTROPY, /* these two with an open bottom */
    RS_EXTRA_STEERING,
    RS_EXTRA_MAGNETIC, /* these four with a field */
    RS_EXTRA_B_MAX,
    RS_EXTRA_DIV_B,
    RS_EXTRA_LIMITER_ENERGY,
    RS_SERIES_EXTRAS
};

extern const rs_column rs_extra_columns[RS_SERIES_EXTRAS];

/* One row. It borrows what it points to. */
typedef struct {
    long step;
    double time;
    const rs_step_report *report;
    const double *totals, *added;
    double extras[RS_SERIES_EXTRAS];
} rs_series_entry;

/* The extras of a series whose table starts with this line; RS_UNSET for any other line. */
int rs_series_extras_in(const char *line);

/* A new table gets those extras; one that goes on keeps its own. Close it either way. */
rs_status rs_series_open(rs_series *series, const rs_run_job *job, const rs_series_plan *plan,
                         int extras, rs_error *err);
rs_status rs_series_put(rs_series *series, const rs_series_entry *entry, rs_error *err);

/* Puts the rows so far on the disk. */
rs_status rs_series_sync(rs_series *series, rs_error *err);

/* Returns `status` or its own failure, and marks the table as whole with RS_OK. Accepts a series
 * that was never started. */
rs_status rs_series_close(rs_series *series, rs_status status, rs_error *err);

#endif

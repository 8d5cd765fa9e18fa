/* The time series of a run. Unlike other tables it grows in place, so that it can be watched and
 * outlives a killed run; it gets its end mark only when the run is done. Only rank 0 has one. */
#ifndef RS_RUN_SERIES_H
#define RS_RUN_SERIES_H

#include "evolve/stepper.h"
#include "run/totals.h"

#include <stdio.h>
#include <time.h>

/* Borrows `path`. */
typedef struct {
    FILE *file;
    const char *path;
    time_t flushed;
    int extras; /* how many it has of the columns that follow the safeguards' */
} rs_series;

/* Only a box with an open bottom has the last two. */
enum { RS_SERIES_ERROR, RS_SERIES_ENTROPY, RS_SERIES_STEERING, RS_SERIES_EXTRAS };

/* One row. It borrows what it points to. */
typedef struct {
    long step;
    double time;
    const rs_step_report *report;
    const double *totals, *added;
    double extras[RS_SERIES_EXTRAS];
} rs_series_entry;

/* Starts a table with that many extras, in a new file or, with `append`, after those of earlier
 * models. Unless `step` is RS_UNSET, it goes on after the row of that step and drops what follows.
 */
rs_status rs_series_open(rs_series *series, const char *path, bool append, long step, int extras,
                         const char *command, rs_error *err);
rs_status rs_series_put(rs_series *series, const rs_series_entry *entry, rs_error *err);

/* Puts the rows so far on the disk. */
rs_status rs_series_sync(rs_series *series, rs_error *err);

/* Returns `status` or its own failure, and marks the table as whole with RS_OK. Accepts a series
 * that was never started. */
rs_status rs_series_close(rs_series *series, rs_status status, rs_error *err);

#endif

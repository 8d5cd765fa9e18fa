/* The folder of a run's snapshots. Their names hold the step, so they sort in time. */
#ifndef RS_RUN_ARCHIVE_H
#define RS_RUN_ARCHIVE_H

#include "run/options.h"

typedef struct {
    char text[RS_TEXT_MAX + 512];
} rs_path_name;

rs_path_name rs_archive_name(const rs_run_options *options, long step);

/* Makes the folder ready. An earlier run's files are an error, unless the options say to resume
 * from them or to replace them. `newest` is the snapshot to resume from, or "". `lock` receives a
 * descriptor that keeps other runs out until it is closed, or -1. */
rs_status rs_archive_open(const rs_run_options *options, rs_path_name *newest, int *lock,
                          rs_error *err);

/* With --overwrite, removes the earlier snapshots, once the new run is sure to start. */
rs_status rs_archive_clear(const rs_run_options *options, rs_error *err);

#endif

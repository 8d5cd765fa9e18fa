/* The folder of a run's snapshots. Their names hold the step, so they sort in time. */
#ifndef RS_RUN_ARCHIVE_H
#define RS_RUN_ARCHIVE_H

#include "run/options.h"

typedef struct {
    char text[RS_TEXT_MAX + 512];
} rs_path_name;

rs_path_name rs_archive_name(const rs_run_options *options, long step);

/* Adds the paths of the snapshots in a folder, oldest first, as values. Any other name has none. */
rs_status rs_archive_list(const char *folder, rs_header *names, rs_error *err);

typedef struct {
    rs_path_name newest; /* the snapshot to resume from, or "" */
    int lock;            /* a descriptor that keeps other runs out, or -1 */
    bool made;           /* by this run */
} rs_archive;

/* Makes the folder ready. An earlier run's snapshots are an error, unless the options say to resume
 * from them or to replace them. Close it either way. */
rs_status rs_archive_open(const rs_run_options *options, rs_archive *archive, rs_error *err);

/* A run that never started leaves no empty folder. */
void rs_archive_close(const rs_run_options *options, const rs_archive *archive);

/* Keeps other runs from an open file or folder until it is closed. False if one has it. */
bool rs_archive_lock(int file);

/* With --overwrite, removes the earlier snapshots, once the new run is sure to start. */
rs_status rs_archive_clear(const rs_run_options *options, rs_error *err);

#endif

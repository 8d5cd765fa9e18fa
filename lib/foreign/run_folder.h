/* The folders in which other codes keep a run, and the snapshots in them. */
#ifndef RS_FOREIGN_RUN_FOLDER_H
#define RS_FOREIGN_RUN_FOLDER_H

#include "table/source.h"

/* The source that reads `path`, or NULL if that is no part of such a run. It opens the files
 * itself, and needs only the name of its rs_lines. */
const rs_source_kind *rs_run_folder_kind(const char *path);

#endif

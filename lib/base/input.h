/* Lets a program hear of each file before the library reads it, however its name came about: from
 * a header, a list of tables, or another code's folder. */
#ifndef RS_BASE_INPUT_H
#define RS_BASE_INPUT_H

#include "base/error.h"

/* A failure refuses the file. */
typedef rs_status rs_input_watcher(const char *path, rs_error *err);

/* For the whole process; call it before any thread starts. */
void rs_input_watch(rs_input_watcher *watcher);

/* Whatever opens a file by name calls this first. */
rs_status rs_input_announce(const char *path, rs_error *err);

#endif

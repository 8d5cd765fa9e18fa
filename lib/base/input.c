#include "base/input.h"

static rs_input_watcher *the_watcher;

void rs_input_watch(rs_input_watcher *watcher)
{
    the_watcher = watcher;
}

rs_status rs_input_announce(const char *path, rs_error *err)
{
    return the_watcher != NULL ? the_watcher(path, err) : RS_OK;
}

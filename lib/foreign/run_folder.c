#include "foreign/run_folder.h"

const rs_source_kind *rs_run_folder_kind(const char *path)
{
    (void)path;
    return NULL;
}

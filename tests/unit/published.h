/* Published files, which the project does not ship. */
#ifndef RS_TESTS_PUBLISHED_H
#define RS_TESTS_PUBLISHED_H

#include "base/settings.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Gives the path, or says that the check is skipped. The tests run from the project's root. */
static inline bool find_data(const char *name, char path[RS_TEXT_MAX])
{
    const char *const folder = getenv("RADSTEP_TEST_DATA");
    (void)snprintf(path, RS_TEXT_MAX, "%s/%s", folder != NULL ? folder : "../shared/data", name);
    const bool found = access(path, R_OK) == 0;
    if (!found)
        printf("skipped: no %s; set RADSTEP_TEST_DATA\n", name);
    return found;
}

#endif

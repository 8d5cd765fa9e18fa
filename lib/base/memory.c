#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* "max", or a file that is not there, is no limit. */
static double limit_in(const char *path)
{
    char text[32] = "";
    FILE *const file = fopen(path, "re");
    if (file == NULL)
        return INFINITY;
    const double bytes = fgets(text, sizeof text, file) != NULL ? strtod(text, NULL) : 0;
    (void)fclose(file);
    return bytes > 0 ? bytes : INFINITY;
}

/* Goes up to the top of the mount, which in a container is the group itself. Uses up `group`. */
static double limit_along(const char *root, const char *mount, char *group, const char *name)
{
    double least = INFINITY;
    for (char *end = group + strlen(group); end != NULL; end = strrchr(group, '/')) {
        char path[2 * PATH_MAX];
        *end = '\0';
        (void)snprintf(path, sizeof path, "%s/sys/fs/cgroup%s%s/%s", root, mount, group, name);
        least = fmin(least, limit_in(path));
    }
    return least;
}

/* A line is "0::GROUP" in version 2 of cgroups, and "N:CONTROLLERS:GROUP" in version 1. */
static double limit_of_line(const char *root, char *line)
{
    (void)strsep(&line, ":");
    const char *const controllers = strsep(&line, ":");
    if (line == NULL)
        return INFINITY;
    line[strcspn(line, "\n")] = '\0';
    if (*controllers == '\0')
        return limit_along(root, "", line, "memory.max");
    return strstr(controllers, "memory") != NULL
               ? limit_along(root, "/memory", line, "memory.limit_in_bytes")
               : INFINITY;
}

double rs_memory_of_job(const char *root)
{
    char line[PATH_MAX];
    (void)snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *const groups = fopen(line, "re");
    if (groups == NULL)
        return INFINITY;
    double least = INFINITY;
    while (fgets(line, sizeof line, groups) != NULL)
        least = fmin(least, limit_of_line(root, line));
    (void)fclose(groups);
    return least;
}

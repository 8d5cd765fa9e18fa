/* The memory of a job, in mock trees of both versions of cgroups. */
#include "base/memory.h"
#include "check.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static char root[] = "/tmp/radstep-cgroup-XXXXXX";

static void put(const char *name, const char *text)
{
    char path[256];
    (void)snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = '\0';
        (void)mkdir(path, 0700);
        *slash = '/';
    }
    FILE *const file = fopen(path, "w");
    if (CHECK(file != NULL)) {
        (void)fputs(text, file);
        (void)fclose(file);
    }
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *walk)
{
    (void)facts, (void)kind, (void)walk;
    return remove(path);
}

int main(void)
{
    if (!CHECK(mkdtemp(root) != NULL))
        return 1;
    CHECK(isinf(rs_memory_of_job(root)));
    put("proc/self/cgroup", "0::/slurm/job_7/step_0\n");
    put("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
    put("sys/fs/cgroup/slurm/job_7/memory.max", "3000\n");
    put("sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
    put("sys/fs/cgroup/slurm/memory.max", "9000\n");
    CHECK(rs_memory_of_job(root) == 3000);
    put("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7\n0::/\n");
    put("sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "2000\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n");
    CHECK(rs_memory_of_job(root) == 2000);
    put("proc/self/cgroup", "4:memory:/a/container\n");
    CHECK(rs_memory_of_job(root) == 5000);
    CHECK(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
    return check_result();
}

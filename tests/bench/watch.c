/* watch REPEATS COMMAND...: prints the least wall time in seconds and the peak memory in bytes. */
#include "clock.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    double least = INFINITY;
    long kilobytes = 0;
    for (long left = argc > 2 ? strtol(argv[1], NULL, 10) : 0; left > 0; left--) {
        const double start = bench_clock();
        const pid_t child = fork();
        if (child == 0) {
            const int nowhere = open("/dev/null", O_RDWR);
            (void)dup2(nowhere, STDIN_FILENO);
            (void)dup2(nowhere, STDOUT_FILENO);
            execvp(argv[2], argv + 2);
            _exit(127);
        }
        int status = 1;
        struct rusage usage = {0};
        if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
            (void)fprintf(stderr, "watch: %s failed\n", argv[2]);
            return 1;
        }
        least = fmin(least, bench_clock() - start);
        kilobytes = usage.ru_maxrss;
    }
    printf("%.6f %ld\n", least, 1024 * kilobytes);
    return isinf(least);
}

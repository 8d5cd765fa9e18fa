#ifndef RS_BENCH_CLOCK_H
#define RS_BENCH_CLOCK_H

#include <time.h>

static inline double bench_clock(void)
{
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif

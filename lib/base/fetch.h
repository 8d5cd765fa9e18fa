/* Hints that memory will soon be needed. No address is read, so any may be given. */
#ifndef RS_BASE_FETCH_H
#define RS_BASE_FETCH_H

#include <stddef.h>

/* Brings one line into the core's second-level cache. */
static inline __attribute__((always_inline)) void rs_fetch(const double *p)
{
    __builtin_prefetch(p, 0, 2);
}

/* Brings it into the first. */
static inline __attribute__((always_inline)) void rs_fetch_near(const double *p)
{
    __builtin_prefetch(p, 0, 3);
}

/* Fetches from every page of `count` rows. A miss in the table of pages stalls the core for as long
 * as one in memory, or longer in a virtual machine, but misses that come together overlap. */
static inline __attribute__((always_inline)) void rs_touch_rows(const double *first,
                                                                ptrdiff_t count, ptrdiff_t stride)
{
    const ptrdiff_t page = 4096 / sizeof *first;
    const ptrdiff_t last = (count - 1) * stride;
    const ptrdiff_t step = stride > page ? stride : page;
    for (ptrdiff_t at = 0; at < last; at += step)
        rs_fetch(first + at);
    rs_fetch(first + last);
}

#endif

/* An array of doubles that grows as it is written, and moves to a temporary file when large. */
#ifndef RS_BASE_SPOOL_H
#define RS_BASE_SPOOL_H

#include "base/error.h"

#include <stdbool.h>

enum { RS_SPOOL_MEMORY = 4 << 20 }; /* the bytes that one spool may hold in memory */

/* `rs_spool s = {0}` is empty. */
typedef struct {
    double *memory;
    size_t count, capacity;
    bool on_disk;
    int fd;
} rs_spool;

/* Values that were never written read as zero. */
rs_status rs_spool_write(rs_spool *spool, size_t at, const double *values, size_t count,
                         rs_error *err);
rs_status rs_spool_read(const rs_spool *spool, size_t at, double *values, size_t count,
                        rs_error *err);
void rs_spool_free(rs_spool *spool);

/* Opens a file without a name in $TMPDIR; it goes when closed. */
rs_status rs_scratch_open(int *fd, rs_error *err);
rs_status rs_scratch_write(int fd, size_t offset, const void *bytes, size_t count, rs_error *err);

#endif

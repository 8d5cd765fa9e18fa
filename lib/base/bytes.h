/* The bytes of a file or a pipe, unpacked on the way if they are in gzip's format. */
#ifndef RS_BASE_BYTES_H
#define RS_BASE_BYTES_H

#include "base/error.h"

#include <stdbool.h>

typedef struct rs_bytes rs_bytes;

/* NULL means stdin. The messages name no file. */
rs_status rs_bytes_open(const char *path, rs_bytes **bytes, rs_error *err);

/* Reads what is ready, up to `room`; a count of 0 means the end. */
rs_status rs_bytes_read(rs_bytes *bytes, void *to, size_t room, size_t *count, rs_error *err);

/* Whether a library that opens the same name would see the same bytes. */
bool rs_bytes_are_file(const rs_bytes *bytes);

/* Accepts NULL. */
void rs_bytes_close(rs_bytes *bytes);

#endif

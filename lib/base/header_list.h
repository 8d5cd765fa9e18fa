/* A header key that holds several numbers, parted by blanks. They read back exactly. */
#ifndef RS_BASE_HEADER_LIST_H
#define RS_BASE_HEADER_LIST_H

#include "base/header.h"

enum { RS_HEADER_LIST_MAX = 32 };

rs_status rs_header_set_numbers(rs_header *header, const char *key, const double *values,
                                size_t count, rs_error *err);

/* Leaves `values` alone when the key is absent, or `header` is NULL. */
rs_status rs_header_get_numbers(const rs_header *header, const char *key, double *values,
                                size_t count, rs_error *err);

/* Adds a note, in place of any that starts with the same `topic`. */
rs_status rs_header_note(rs_header *header, const char *topic, rs_error *err, const char *format,
                         ...) RS_PRINTF(4, 5);
void rs_header_drop_note(rs_header *header, const char *topic);

#endif

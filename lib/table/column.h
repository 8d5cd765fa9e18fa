#ifndef RS_TABLE_COLUMN_H
#define RS_TABLE_COLUMN_H

#include "base/limit.h"

enum { RS_COLUMNS_MAX = RS_LIMIT(10000, 40) };

/* The texts are borrowed. */
typedef struct {
    const char *name; /* a plain identifier, unless it was read from someone else's table */
    const char *unit; /* without blanks, such as "erg/cm3/s"; "1" for none, "" when unknown */
} rs_column;

#endif

#ifndef RS_TABLE_COLUMN_H
#define RS_TABLE_COLUMN_H

enum { RS_COLUMNS_MAX = 10000 };

/* The texts are borrowed. */
typedef struct {
    const char *name; /* a plain identifier, unless it was read from someone else's table */
    const char *unit; /* without blanks, such as "erg/cm3/s"; "1" for none, "" when unknown */
} rs_column;

#endif

/* Reading a stream of tables, one row at a time, in any format that is recognised by content. */
#ifndef RS_TABLE_READER_H
#define RS_TABLE_READER_H

#include "base/settings.h"
#include "table/column.h"

typedef struct rs_reader rs_reader;

/* Settings of every program that reads tables: what a file may not say about itself. */
typedef struct {
    char columns[RS_TEXT_MAX];
    double teff, logg, radius;
    double athena_length, athena_density, athena_velocity;
} rs_read_options;

extern const rs_group rs_reader_group;

/* NULL and "-" mean stdin. `given` holds the user's settings; it may be NULL, and must outlive
 * the reader. The list of formats, and so this function, is in foreign/open.c. */
rs_status rs_reader_open(const char *path, const rs_header *given, rs_reader **reader,
                         rs_error *err);

/* Moves to the next table; `found` is false after the last. A stream with none is an error.
 * Rows left unread are passed over, even damaged ones, so one bad table spares the later ones. */
rs_status rs_reader_next(rs_reader *reader, bool *found, rs_error *err);

/* These belong to the reader, and hold until it moves to the next table. */
const char *rs_reader_name(const rs_reader *reader);
const rs_header *rs_reader_header(const rs_reader *reader);
const rs_column *rs_reader_columns(const rs_reader *reader, size_t *count);
const rs_read_options *rs_reader_options(const rs_reader *reader);

/* A model is a star's stratification. A code's run states all its physics, as our own tables do. */
typedef enum { RS_FROM_PERSON, RS_FROM_RADSTEP, RS_FROM_MODEL, RS_FROM_CODE } rs_origin;
rs_origin rs_reader_origin(const rs_reader *reader);

/* Lets a column of this table hold words or nothing; they read as NaN, as no other cell does. */
void rs_reader_ignore(rs_reader *reader, size_t column);

/* Points `row` at the next row, or at NULL after the table's last. */
rs_status rs_reader_row(rs_reader *reader, const double **row, rs_error *err);

/* Rows that follow each other. The cell of row r in column c is cells[r * along + c * across]. */
typedef struct {
    const double *cells;
    size_t count, along, across;
} rs_row_block;

/* The next rows: up to `most`, and none only after the table's last. */
rs_status rs_reader_rows(rs_reader *reader, size_t most, rs_row_block *rows, rs_error *err);

/* Takes back the last `count` of them, as if they had not been read. */
void rs_reader_unread(rs_reader *reader, size_t count);

/* Puts the place of the last row, "file:line" or "file: row N", before the message. */
rs_status rs_reader_blame(const rs_reader *reader, rs_error *err);

/* Accepts NULL. */
void rs_reader_close(rs_reader *reader);

#endif

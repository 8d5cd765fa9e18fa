/* Writing a stream of tables, one row at a time. */
#ifndef RS_TABLE_WRITER_H
#define RS_TABLE_WRITER_H

#include "base/header.h"
#include "table/column.h"

typedef enum { RS_FORMAT_TEXT, RS_FORMAT_CSV, RS_FORMAT_ECSV, RS_FORMAT_HDF5 } rs_format;

/* By the ending of a file's name; text for any other. */
rs_format rs_format_of_name(const char *path);

typedef struct rs_writer rs_writer;

/* `path` is as for rs_output_open. `command` becomes each table's last history line. */
rs_status rs_writer_open(const char *path, rs_format format, const char *command,
                         rs_writer **writer, rs_error *err);

/* Nothing is borrowed beyond the call. A table that a failed model has left without its end is
 * dropped, here and on closing. */
rs_status rs_writer_begin(rs_writer *writer, const rs_header *header, const rs_column *columns,
                          size_t count, rs_error *err);

/* A NaN is refused. */
rs_status rs_writer_row(rs_writer *writer, const double *row, rs_error *err);

/* The same for `count` rows that follow each other, which so many threads turn into text. */
rs_status rs_writer_rows(rs_writer *writer, const double *rows, size_t count, int threads,
                         rs_error *err);

/* Marks the table as whole, and flushes it. Small tables in CSV or ECSV wait until the writer is
 * closed, to be joined. */
rs_status rs_writer_end(rs_writer *writer, rs_error *err);

/* Frees the writer, and returns `status` or its own failure. With RS_OK it commits the file.
 * Otherwise no file is left, and a stream that has had output is left visibly cut short, even
 * between two tables; so is one whose input was. Accepts NULL. */
rs_status rs_writer_close(rs_writer *writer, rs_status status, rs_error *err);

#endif

/* What stands behind an rs_reader: one small table of functions for each kind of file. */
#ifndef RS_TABLE_SOURCE_H
#define RS_TABLE_SOURCE_H

#include "base/array.h"
#include "base/lines.h"
#include "table/hdf5.h"
#include "table/reader.h"

enum { RS_OFFERED_MAX = 32 };

/* The reader owns all of this, and empties `header` and `columns` before each table. */
typedef struct {
    rs_lines *lines;
    const rs_read_options *options;
    const rs_header *given;
    rs_arena arena;
    rs_hdf5_file hdf5; /* the input, once it has been opened as HDF5 */
    rs_header header;
    rs_header columns; /* name and unit */
    rs_origin origin;
    size_t rows;                  /* of the table; may be lowered once its end has been met */
    long line;                    /* of the last row, or 0 where rows have none */
    bool ignored[RS_COLUMNS_MAX]; /* columns that need not hold numbers */
    bool shown[RS_OFFERED_MAX];   /* for rs_source_offer */
    size_t offered;
} rs_source;

/* `self` is `size` bytes, zero at first. A kind without `recognise` takes any input. `next` opens a
 * table, or leaves the columns empty after the last. Its rows are taken in order: many at once from
 * `rows`, which are on consecutive lines, or else, if that gives none, one from `row`. A kind may
 * lack either. */
typedef struct {
    size_t size;
    bool single; /* holds one table, so that `next` is called once */
    rs_status (*recognise)(rs_source *source, void *self, bool *mine, rs_error *err);
    rs_status (*next)(rs_source *source, void *self, rs_error *err);
    rs_status (*row)(rs_source *source, void *self, size_t index, double *row, rs_error *err);
    rs_status (*rows)(rs_source *source, void *self, size_t index, rs_row_block *rows,
                      rs_error *err);
    void (*release)(void *self); /* may be NULL */
} rs_source_kind;

extern const rs_source_kind rs_hdf5_source, rs_foreign_source, rs_text_source;

/* For a kind whose rows always have the same `count` cells: the table gets those that are `shown`.
 */
rs_status rs_source_offer(rs_source *source, const rs_column *columns, size_t count, rs_error *err);

/* As rs_reader_open, trying these kinds in order; the list ends with NULL. `open` is rs_lines_open,
 * or rs_lines_named for kinds that open their own files. */
rs_status rs_reader_open_as(rs_status (*open)(const char *, rs_lines **, rs_error *),
                            const char *path, const rs_header *given,
                            const rs_source_kind *const *kinds, rs_reader **reader, rs_error *err);

#endif

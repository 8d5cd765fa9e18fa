/* The horizontal means of each snapshot, kept so that their time means can be given errors. */
#ifndef RS_AVERAGE_RECORD_H
#define RS_AVERAGE_RECORD_H

#include "table/writer.h"

typedef struct rs_record rs_record;

/* Creates *record if it is NULL. Every snapshot has the same `width`; they may come in any order.
 */
rs_status rs_record_add(rs_record **record, double time, const double *means, size_t width,
                        rs_error *err);

/* Accepts NULL. */
void rs_record_free(rs_record *record);

/* A table that is a function of the time means. Everything is borrowed. */
typedef struct {
    const rs_column *columns; /* the first is the coordinate, which has no error */
    size_t width, rows;
    size_t telling; /* the column whose correlation the header reports */
    void (*fill)(const void *context, const double *means, double *cells);
    const void *context;
} rs_mean_table;

/* Writes the whole table for these sums over the snapshots. Where `record` holds more than one,
 * each column gets another, NAME_err, and the header a key. */
rs_status rs_mean_table_write(const rs_mean_table *table, const double *sums, size_t width,
                              long snapshots, const rs_record *record, rs_header *header,
                              rs_writer *writer, rs_error *err);

#endif

#include "average/record.h"

#include "average/correlation.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COLUMNS_MAX = 32, NAME_MAX_LENGTH = 32 };

/* With fewer independent snapshots, an error is itself too uncertain to rely on. */
enum { FEW = 10 };

typedef struct {
    double time;
    double *means;
} snapshot;

struct rs_record {
    snapshot *snapshots; /* in order of time */
    size_t count, capacity;
};

rs_status rs_record_add(rs_record **record, double time, const double *means, size_t width,
                        rs_error *err)
{
    if (*record == NULL && (*record = calloc(1, sizeof **record)) == NULL)
        return RS_NO_MEMORY(err);
    rs_record *const r = *record;
    if (r->count == r->capacity) {
        snapshot *const more = realloc(r->snapshots, (2 * r->capacity + 8) * sizeof *more);
        if (more == NULL)
            return RS_NO_MEMORY(err);
        r->snapshots = more;
        r->capacity = 2 * r->capacity + 8;
    }
    double *const copy = malloc(width * sizeof *copy);
    if (copy == NULL)
        return RS_NO_MEMORY(err);
    size_t at = r->count++;
    for (; at > 0 && r->snapshots[at - 1].time > time; at--)
        r->snapshots[at] = r->snapshots[at - 1];
    r->snapshots[at] = (snapshot){.time = time, .means = memcpy(copy, means, width * sizeof *copy)};
    return RS_OK;
}

void rs_record_free(rs_record *record)
{
    if (record == NULL)
        return;
    for (size_t i = 0; i < record->count; i++)
        free(record->snapshots[i].means);
    free(record->snapshots);
    free(record);
}

typedef struct {
    const rs_mean_table *table;
    const double *sums;
    size_t width, cells;
    size_t count; /* of the snapshots that give errors; 0 for none */
    double *means, *values, *errors, *independent, *series;
    double *without; /* the table with each snapshot left out in turn */
} estimate;

/* The jackknife turns any function of the means into a series with one value for each snapshot,
 * whose mean has the function's error. For a plain mean it is the snapshots' own series. */
static void find_errors(const estimate *e, const rs_record *record)
{
    const double others = (double)e->count - 1;
    for (size_t i = 0; i < e->count; i++) {
        for (size_t m = 0; m < e->width; m++)
            e->means[m] = (e->sums[m] - record->snapshots[i].means[m]) / others;
        e->table->fill(e->table->context, e->means, e->without + i * e->cells);
    }
    for (size_t cell = 0; cell < e->cells; cell++) {
        for (size_t i = 0; i < e->count; i++)
            e->series[i] = others * (e->values[cell] - e->without[i * e->cells + cell]);
        const rs_uncertainty found = rs_uncertainty_of(e->series, e->count);
        e->errors[cell] = found.error;
        if (cell % e->table->width == e->table->telling)
            e->independent[cell / e->table->width] = found.independent;
    }
}

static rs_status report_correlation(const estimate *e, rs_header *header, rs_error *err)
{
    const double typical = gsl_stats_median(e->independent, 1, e->table->rows);
    RS_TRY(rs_header_set_number(header, "independent-snapshots", round(10 * typical) / 10, err));
    if (typical >= FEW)
        return RS_OK;
    return rs_header_add(
        header, RS_NOTE,
        "few snapshots are independent, so the errors may be too small; a longer run mends that",
        err);
}

static rs_status write_table(const estimate *e, const rs_header *header, rs_writer *writer,
                             rs_error *err)
{
    const size_t width = e->table->width, extra = e->count > 0 ? width - 1 : 0;
    rs_column columns[2 * COLUMNS_MAX];
    char names[COLUMNS_MAX][NAME_MAX_LENGTH];
    memcpy(columns, e->table->columns, width * sizeof *columns);
    for (size_t c = 0; c < extra; c++) {
        (void)snprintf(names[c], sizeof names[c], "%s_err", columns[c + 1].name);
        columns[width + c] = (rs_column){.name = names[c], .unit = columns[c + 1].unit};
    }
    RS_TRY(rs_writer_begin(writer, header, columns, width + extra, err));
    for (size_t r = 0; r < e->table->rows; r++) {
        double row[2 * COLUMNS_MAX];
        memcpy(row, e->values + r * width, width * sizeof *row);
        memcpy(row + width, e->errors + r * width + 1, extra * sizeof *row);
        RS_TRY(rs_writer_row(writer, row, err));
    }
    return rs_writer_end(writer, err);
}

rs_status rs_mean_table_write(const rs_mean_table *table, const double *sums, size_t width,
                              long snapshots, const rs_record *record, rs_header *header,
                              rs_writer *writer, rs_error *err)
{
    estimate e = {.table = table,
                  .sums = sums,
                  .width = width,
                  .cells = table->rows * table->width,
                  .count = record != NULL && record->count > 1 ? record->count : 0};
    if (table->width > COLUMNS_MAX)
        return RS_FAIL(err, "a table of means has at most %d columns", COLUMNS_MAX);
    e.means = calloc(width + (2 + e.count) * e.cells + table->rows + e.count, sizeof(double));
    if (e.means == NULL)
        return RS_NO_MEMORY(err);
    e.values = e.means + width;
    e.errors = e.values + e.cells;
    e.independent = e.errors + e.cells;
    e.series = e.independent + table->rows;
    e.without = e.series + e.count;
    for (size_t m = 0; m < width; m++)
        e.means[m] = sums[m] / (double)snapshots;
    table->fill(table->context, e.means, e.values);
    rs_status status = RS_OK;
    if (e.count > 0) {
        find_errors(&e, record);
        status = report_correlation(&e, header, err);
    }
    if (status == RS_OK)
        status = write_table(&e, header, writer, err);
    free(e.means);
    return status;
}

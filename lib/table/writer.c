#include "table/writer.h"

#include "base/number.h"
#include "base/output.h"
#include "table/hdf5.h"
#include "table/print.h"

#include <errno.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { BLOCK = 1 << 16 }; /* bytes */
enum { PART = 512 };      /* rows */

struct rs_writer {
    rs_output output;
    rs_format format;
    char *command;
    rs_header columns; /* of the open table, as name and unit */
    size_t rows;
    bool in_table, sent; /* whether any text has left */
    char *text;          /* what has not */
    size_t used;
    bool holding; /* the rows go to `held` instead */
    bool open;    /* the last table has not ended */
    off_t start;  /* of that table in the file */
    rs_held held;
    rs_header printed; /* the columns of the last table in the text */
};

rs_format rs_format_of_name(const char *path)
{
    static const struct {
        const char *ending;
        rs_format format;
    } endings[] = {{".csv", RS_FORMAT_CSV},
                   {".ecsv", RS_FORMAT_ECSV},
                   {".h5", RS_FORMAT_HDF5},
                   {".hdf5", RS_FORMAT_HDF5}};
    const char *const dot = strrchr(path, '.');
    for (size_t i = 0; dot != NULL && i < RS_LENGTH(endings); i++)
        if (strcasecmp(dot, endings[i].ending) == 0)
            return endings[i].format;
    return RS_FORMAT_TEXT;
}

rs_status rs_writer_open(const char *path, rs_format format, const char *command,
                         rs_writer **writer, rs_error *err)
{
    *writer = NULL;
    if (format == RS_FORMAT_HDF5)
        RS_TRY(rs_hdf5_available(err));
    rs_writer *const w = calloc(1, sizeof *w);
    if (w == NULL)
        return RS_NO_MEMORY(err);
    w->format = format;
    w->holding = format != RS_FORMAT_TEXT;
    w->command = strdup(command);
    const rs_status status =
        w->command != NULL ? rs_output_open(&w->output, path, err) : RS_NO_MEMORY(err);
    if (status != RS_OK)
        return rs_writer_close(w, status, err);
    *writer = w;
    return RS_OK;
}

static rs_status print_top(rs_writer *w, FILE *file, const rs_header *header,
                           const rs_header *columns, rs_error *err)
{
    const bool first = !w->sent, single = w->format != RS_FORMAT_TEXT;
    const rs_table_top top = {.format = w->format,
                              .header = header,
                              .columns = columns,
                              .sweep = w->held.labels.count > 0 ? &w->held : NULL,
                              .continues =
                                  single && !first && rs_same_columns(&w->printed, columns)};
    if (!first && !top.continues)
        (void)fputs("\n\n", file);
    if (!first && !top.continues && single)
        rs_warn(err,
                "%s: the tables differ in their columns, so other tools will not read them "
                "as one; write each to its own file",
                w->output.path);
    rs_header_free(&w->printed);
    RS_TRY(rs_header_copy(&w->printed, columns, err));
    return rs_print_top(file, &top, err);
}

/* The header waits in the buffer with the first rows, so an early failure prints nothing. */
static rs_status begin_text(rs_writer *w, const rs_header *header, const rs_header *columns,
                            rs_error *err)
{
    free(w->text);
    w->text = NULL;
    w->start = ftello(w->output.file);
    FILE *const file = open_memstream(&w->text, &w->used);
    if (file == NULL)
        return RS_NO_MEMORY(err);
    const rs_status status = print_top(w, file, header, columns, err);
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        return RS_NO_MEMORY(err);
    char *const text = realloc(w->text, w->used + BLOCK + (columns->count + 1) * RS_NUMBER_MAX);
    if (text == NULL)
        return RS_NO_MEMORY(err);
    w->text = text;
    return status;
}

static void mark_cut(rs_writer *w)
{
    (void)fputs("# " RS_CUT_MARK "\n", w->output.file);
    (void)fflush(w->output.file);
}

/* Takes back a table that was begun and not ended. What a stream has had of it can only be marked.
 */
static rs_status drop_unfinished(rs_writer *w, rs_error *err)
{
    if (!w->open)
        return RS_OK;
    const bool partly_sent = w->in_table;
    w->open = w->in_table = false;
    w->used = 0;
    if (w->holding && w->held.count > 0)
        rs_held_drop(&w->held);
    if (partly_sent && w->output.draft == NULL)
        mark_cut(w);
    else if (partly_sent && (fseeko(w->output.file, w->start, SEEK_SET) != 0 ||
                             ftruncate(fileno(w->output.file), w->start) != 0))
        return RS_FATAL(err, "%s: cannot write: %s", w->output.path, strerror(errno));
    return RS_OK;
}

static rs_status begin(rs_writer *w, const rs_header *header, const rs_column *columns,
                       size_t count, rs_header *full, rs_error *err)
{
    RS_TRY(drop_unfinished(w, err));
    if (w->format == RS_FORMAT_HDF5 && w->held.count > 0)
        return RS_FATAL(
            err, "%s: an HDF5 file holds one table; write several as text, or each to its own file",
            w->output.path);
    rs_header_free(&w->columns);
    for (size_t c = 0; c < count; c++)
        RS_TRY(rs_header_add(&w->columns, columns[c].name, columns[c].unit, err));
    if (header != NULL)
        RS_TRY(rs_header_copy(full, header, err));
    RS_TRY(rs_header_add(full, RS_HISTORY, w->command, err));
    w->open = true;
    return w->holding ? rs_held_begin(&w->held, full, &w->columns, err)
                      : begin_text(w, full, &w->columns, err);
}

rs_status rs_writer_begin(rs_writer *writer, const rs_header *header, const rs_column *columns,
                          size_t count, rs_error *err)
{
    rs_header full = {0};
    const rs_status status = begin(writer, header, columns, count, &full, err);
    rs_header_free(&full);
    writer->rows = 0;
    return status;
}

static rs_status send(rs_writer *w, rs_error *err)
{
    const size_t count = w->used;
    w->used = 0;
    w->sent = true;
    return rs_output_write(&w->output, w->text, count, err);
}

/* Returns the end of the text. */
static char *format_row(const rs_writer *w, const double *row, char *text)
{
    const char separator = w->format == RS_FORMAT_CSV ? ',' : ' ';
    for (size_t c = 0; c < w->printed.count; c++) {
        text += rs_number_format(row[c], text);
        *text++ = separator;
    }
    text[-1] = '\n';
    return text;
}

static rs_status put_row(rs_writer *w, const double *row, rs_error *err)
{
    w->used = (size_t)(format_row(w, row, w->text + w->used) - w->text);
    w->in_table = w->in_table || w->used >= BLOCK;
    return w->used >= BLOCK ? send(w, err) : RS_OK;
}

static rs_status end_text(rs_writer *w, rs_error *err)
{
    w->used = (size_t)(stpcpy(w->text + w->used, "# end\n") - w->text);
    w->in_table = false;
    RS_TRY(send(w, err));
    if (fflush(w->output.file) != 0)
        return RS_FATAL(err, "%s: cannot write: %s", w->output.path, strerror(errno));
    return RS_OK;
}

static rs_status put_held_table(rs_writer *w, size_t t, rs_error *err)
{
    const rs_held_table *const table = &w->held.tables[t];
    RS_TRY(begin_text(w, &table->header, &table->columns, err));
    double *const row = calloc(table->columns.count, sizeof *row);
    rs_status status = row != NULL ? RS_OK : RS_NO_MEMORY(err);
    for (size_t r = 0; r < table->rows && status == RS_OK; r++) {
        status = rs_held_read(&w->held, t, r, row, err);
        if (status == RS_OK)
            status = put_row(w, row, err);
    }
    free(row);
    return status == RS_OK && !w->open ? end_text(w, err) : status;
}

static rs_status put_held(rs_writer *w, rs_error *err)
{
    w->holding = false;
    RS_TRY(rs_held_join(&w->held, err));
    for (size_t t = 0; t < w->held.count; t++)
        RS_TRY(put_held_table(w, t, err));
    rs_held_free(&w->held);
    return RS_OK;
}

static rs_status count_row(rs_writer *w, const double *row, rs_error *err)
{
    w->rows++;
    for (size_t c = 0; c < w->columns.count; c++)
        if (isnan(row[c]))
            return RS_FAIL(err, "%s is not a number in row %zu of the result",
                           w->columns.entries[c].key, w->rows);
    return RS_OK;
}

rs_status rs_writer_row(rs_writer *writer, const double *row, rs_error *err)
{
    const size_t count = writer->columns.count;
    RS_TRY(count_row(writer, row, err));
    /* A large box is no model of a sweep, and must not depend on room for a second copy. */
    if (writer->format != RS_FORMAT_HDF5 && writer->held.count == 1 &&
        writer->rows * count * sizeof *row > RS_SPOOL_MEMORY)
        RS_TRY(put_held(writer, err));
    return writer->holding ? rs_held_row(&writer->held, row, err) : put_row(writer, row, err);
}

/* The threads format PART rows at a time, and write them in turn. */
static rs_status put_parts(rs_writer *w, const double *rows, size_t count, int threads,
                           rs_error *err)
{
    const size_t width = w->columns.count, room = (PART * width + 1) * RS_NUMBER_MAX;
    w->in_table = true;
    RS_TRY(send(w, err));
    char *const texts = malloc((size_t)threads * room);
    if (texts == NULL)
        return RS_NO_MEMORY(err);
    rs_status status = RS_OK;
#pragma omp parallel for ordered schedule(static, 1) num_threads(threads) default(none)            \
    shared(w, rows, count, width, room, texts, status, err)
    for (size_t first = 0; first < count; first += PART) {
        char *const text = texts + (size_t)omp_get_thread_num() * room, *end = text;
        for (size_t r = first; r < count && r < first + PART; r++)
            end = format_row(w, rows + r * width, end);
#pragma omp ordered
        if (status == RS_OK)
            status = rs_output_write(&w->output, text, (size_t)(end - text), err);
    }
    free(texts);
    return status;
}

rs_status rs_writer_rows(rs_writer *writer, const double *rows, size_t count, int threads,
                         rs_error *err)
{
    const bool shared = !writer->holding && count > PART;
    for (size_t r = 0; r < count; r++)
        RS_TRY((shared ? count_row : rs_writer_row)(writer, rows + r * writer->columns.count, err));
    return shared ? put_parts(writer, rows, count, threads, err) : RS_OK;
}

rs_status rs_writer_end(rs_writer *writer, rs_error *err)
{
    writer->open = false;
    return writer->holding ? RS_OK : end_text(writer, err);
}

/* After a failure, a stream still gets the tables that were whole. */
static rs_status finish_held(rs_writer *w, rs_status status, rs_error *err)
{
    rs_error ignored = {0};
    if (status == RS_OK)
        return put_held(w, err);
    if (w->output.draft == NULL)
        (void)put_held(w, &ignored);
    return status;
}

/* A history line that no "# end" follows is what tells a reader. */
static void mark_stream_cut(rs_writer *w)
{
    if (!w->sent || w->output.draft != NULL || w->output.file == NULL)
        return;
    (void)fputs("\n\n", w->output.file);
    rs_print_history(w->output.file, w->command);
    mark_cut(w);
}

rs_status rs_writer_close(rs_writer *writer, rs_status status, rs_error *err)
{
    if (writer == NULL)
        return status;
    const bool marked = writer->in_table;
    rs_error ignored = {0};
    if (drop_unfinished(writer, status == RS_OK ? err : &ignored) != RS_OK && status == RS_OK)
        status = RS_FAILED;
    if (writer->holding && writer->format != RS_FORMAT_HDF5)
        status = finish_held(writer, status, err);
    if (!marked && (status != RS_OK || err->input_cut))
        mark_stream_cut(writer);
    if (status == RS_OK)
        status = writer->held.count > 0 ? rs_held_commit_hdf5(&writer->held, &writer->output, err)
                                        : rs_output_commit(&writer->output, err);
    rs_output_discard(&writer->output);
    rs_header_free(&writer->columns);
    rs_header_free(&writer->printed);
    rs_held_free(&writer->held);
    free(writer->command);
    free(writer->text);
    free(writer);
    return status;
}

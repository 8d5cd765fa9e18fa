#include "table/writer.h"

#include "base/number.h"
#include "base/output.h"
#include "table/ecsv.h"
#include "table/hdf5.h"
#include "table/hdf5_sink.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = 1 << 16 };

struct rs_writer {
    rs_output output;
    rs_format format;
    char *command;
    rs_header columns; /* of the open table, as name and unit */
    size_t tables, rows;
    bool in_table, sent; /* whether any text has left */
    char *text;          /* what has not */
    size_t used;
    rs_hdf5_sink *sink; /* takes the rows instead */
};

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
    w->command = strdup(command);
    const rs_status status =
        w->command != NULL ? rs_output_open(&w->output, path, err) : RS_NO_MEMORY(err);
    if (status != RS_OK)
        return rs_writer_close(w, status, err);
    *writer = w;
    return RS_OK;
}

/* Whatever the text holds, it stays on one line. */
static void print_line(FILE *file, const char *key, const char *sign, const char *text)
{
    (void)fprintf(file, "# %s%s", key, sign);
    for (const char *c = text; *c != '\0'; c++)
        (void)fputc((unsigned char)*c < ' ' ? '?' : *c, file);
    (void)fputc('\n', file);
}

static void print_names(FILE *file, const char *start, const char *separator,
                        const rs_header *columns)
{
    for (size_t c = 0; c < columns->count; c++)
        (void)fprintf(file, "%s%s", c == 0 ? start : separator, columns->entries[c].key);
    (void)fputc('\n', file);
}

/* With `named`, the units stay right when a spreadsheet moves the columns. */
static void print_units(FILE *file, const rs_header *columns, bool named)
{
    (void)fputs("# units:", file);
    for (size_t c = 0; c < columns->count; c++) {
        const rs_entry *const column = &columns->entries[c];
        (void)fprintf(file, " %s%s%s", named ? column->key : "", named ? "=" : "",
                      *column->value != '\0' ? column->value : "-");
    }
    (void)fputc('\n', file);
}

static void print_comments(FILE *file, const rs_header *header)
{
    const rs_entry *const end = header->entries + header->count;
    for (const rs_entry *e = header->entries; e < end; e++)
        if (strcmp(e->key, RS_NOTE) != 0 && strcmp(e->key, RS_HISTORY) != 0)
            print_line(file, e->key, " = ", e->value);
    static const char *const lists[] = {RS_NOTE, RS_HISTORY};
    for (size_t i = 0; i < RS_LENGTH(lists); i++)
        for (const rs_entry *e = header->entries; e < end; e++)
            if (strcmp(e->key, lists[i]) == 0)
                print_line(file, e->key, ": ", e->value);
}

static void print_header(FILE *file, const rs_writer *w, const rs_header *header,
                         const rs_column *columns)
{
    if (w->tables > 0)
        (void)fputs("\n\n", file);
    if (w->format == RS_FORMAT_ECSV) {
        rs_ecsv_print(file, header, columns, w->columns.count);
        print_names(file, "", " ", &w->columns);
    } else if (w->format == RS_FORMAT_CSV) {
        print_names(file, "", ",", &w->columns);
        print_units(file, &w->columns, true);
        print_comments(file, header);
    } else {
        print_names(file, "# ", " ", &w->columns);
        print_units(file, &w->columns, false);
        print_comments(file, header);
        print_names(file, "# ", " ", &w->columns);
    }
}

/* The header waits in the buffer with the first rows, so an early failure prints nothing. */
static rs_status begin_text(rs_writer *w, const rs_header *header, const rs_column *columns,
                            rs_error *err)
{
    free(w->text);
    w->text = NULL;
    FILE *const file = open_memstream(&w->text, &w->used);
    if (file == NULL)
        return RS_NO_MEMORY(err);
    print_header(file, w, header, columns);
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        return RS_NO_MEMORY(err);
    char *const text = realloc(w->text, w->used + BLOCK + (w->columns.count + 1) * RS_NUMBER_MAX);
    if (text == NULL)
        return RS_NO_MEMORY(err);
    w->text = text;
    return RS_OK;
}

static rs_status begin(rs_writer *w, const rs_header *header, const rs_column *columns,
                       size_t count, rs_header *full, rs_error *err)
{
    if (w->sink != NULL)
        return RS_FAIL(
            err, "%s: an HDF5 file holds one table; write several as text, or each to its own file",
            w->output.path);
    rs_header_free(&w->columns);
    for (size_t c = 0; c < count; c++)
        RS_TRY(rs_header_add(&w->columns, columns[c].name, columns[c].unit, err));
    if (header != NULL)
        RS_TRY(rs_header_copy(full, header, err));
    RS_TRY(rs_header_add(full, RS_HISTORY, w->command, err));
    if (w->format == RS_FORMAT_HDF5)
        return rs_hdf5_sink_open(full, &w->columns, &w->sink, err);
    return begin_text(w, full, columns, err);
}

rs_status rs_writer_begin(rs_writer *writer, const rs_header *header, const rs_column *columns,
                          size_t count, rs_error *err)
{
    rs_header full = {0};
    const rs_status status = begin(writer, header, columns, count, &full, err);
    rs_header_free(&full);
    writer->tables++;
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

rs_status rs_writer_row(rs_writer *writer, const double *row, rs_error *err)
{
    const size_t count = writer->columns.count;
    writer->rows++;
    for (size_t c = 0; c < count; c++)
        if (isnan(row[c]))
            return RS_FAIL(err, "%s is not a number in row %zu of the result",
                           writer->columns.entries[c].key, writer->rows);
    if (writer->sink != NULL)
        return rs_hdf5_sink_row(writer->sink, row, err);
    const char separator = writer->format == RS_FORMAT_CSV ? ',' : ' ';
    char *end = writer->text + writer->used;
    for (size_t c = 0; c < count; c++) {
        end += rs_number_format(row[c], end);
        *end++ = separator;
    }
    end[-1] = '\n';
    writer->used = (size_t)(end - writer->text);
    writer->in_table = writer->in_table || writer->used >= BLOCK;
    return writer->used >= BLOCK ? send(writer, err) : RS_OK;
}

rs_status rs_writer_end(rs_writer *writer, rs_error *err)
{
    if (writer->sink != NULL)
        return RS_OK;
    writer->used = (size_t)(stpcpy(writer->text + writer->used, "# end\n") - writer->text);
    writer->in_table = false;
    RS_TRY(send(writer, err));
    if (fflush(writer->output.file) != 0)
        return RS_FAIL(err, "%s: cannot write: %s", writer->output.path, strerror(errno));
    return RS_OK;
}

/* A history line that no "# end" follows is what tells a reader. */
static void mark_cut(rs_writer *w)
{
    if (!w->sent || w->output.draft != NULL || w->output.file == NULL)
        return;
    if (!w->in_table) {
        (void)fputs("\n\n", w->output.file);
        print_line(w->output.file, RS_HISTORY, ": ", w->command);
    }
    (void)fputs("# cut short by an error\n", w->output.file);
    (void)fflush(w->output.file);
}

rs_status rs_writer_close(rs_writer *writer, rs_status status, rs_error *err)
{
    if (writer == NULL)
        return status;
    if (status == RS_OK && writer->sink != NULL)
        status = rs_hdf5_sink_write(writer->sink, &writer->output, err);
    if (status == RS_OK) {
        status = rs_output_commit(&writer->output, err);
    } else {
        mark_cut(writer);
        rs_output_discard(&writer->output);
    }
    rs_hdf5_sink_free(writer->sink);
    rs_header_free(&writer->columns);
    free(writer->command);
    free(writer->text);
    free(writer);
    return status;
}

#include "table/reader.h"

#include "base/constants.h"
#include "table/keys.h"
#include "table/source.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct rs_reader {
    rs_source source;
    rs_read_options options;
    const rs_source_kind *kind;
    void *self;
    size_t tables, rows;
    rs_row_block ahead; /* those that the source has given, and the caller not yet taken */
    bool begun;
    rs_column columns[RS_COLUMNS_MAX];
    double row[RS_COLUMNS_MAX];
};

static const rs_setting settings[] = {
    {"columns", RS_TEXT, offsetof(rs_read_options, columns), "NAMES",
     .help = "name the input's columns and units, as in z:km,T,-,lnrho"},
    {"teff", RS_REAL, offsetof(rs_read_options, teff), "KELVIN",
     .help = "effective temperature of a model that does not state it", .quantity = RS_TEMPERATURE,
     .sign = RS_POSITIVE},
    {"logg", RS_REAL, offsetof(rs_read_options, logg), "NUMBER",
     .help = "log10 of the gravity of such a model"},
    {"radius", RS_REAL, offsetof(rs_read_options, radius), "LENGTH",
     .help = "radius at z = 0, for an input that gives r or r/R", .quantity = RS_DISTANCE,
     .sign = RS_POSITIVE},
    {"athena-length", RS_REAL, offsetof(rs_read_options, athena_length), "LENGTH",
     .help = "unit of length of a run of Athena++ that states none", .quantity = RS_DISTANCE,
     .sign = RS_POSITIVE},
    {"athena-density", RS_REAL, offsetof(rs_read_options, athena_density), "G/CM3",
     .help = "its unit of density, likewise", .sign = RS_POSITIVE},
    {"athena-velocity", RS_REAL, offsetof(rs_read_options, athena_velocity), "SPEED",
     .help = "its unit of speed, likewise", .quantity = RS_SPEED, .sign = RS_POSITIVE},
};

const rs_group rs_reader_group = {"Input", settings, RS_LENGTH(settings)};

rs_status rs_source_offer(rs_source *source, const rs_column *columns, size_t count, rs_error *err)
{
    source->offered = count;
    for (size_t c = 0; c < count; c++)
        if (source->shown[c])
            RS_TRY(rs_header_add(&source->columns, columns[c].name, columns[c].unit, err));
    return RS_OK;
}

static void release_kind(rs_reader *reader)
{
    if (reader->self != NULL && reader->kind->release != NULL)
        reader->kind->release(reader->self);
    free(reader->self);
}

static rs_status choose_kind(rs_reader *reader, const rs_source_kind *const *kinds, rs_error *err)
{
    bool mine = false;
    for (size_t k = 0; kinds[k] != NULL && !mine; k++) {
        release_kind(reader);
        reader->kind = kinds[k];
        reader->self = calloc(1, kinds[k]->size);
        if (reader->self == NULL)
            return RS_NO_MEMORY(err);
        mine = kinds[k]->recognise == NULL;
        if (!mine)
            RS_TRY(kinds[k]->recognise(&reader->source, reader->self, &mine, err));
    }
    return RS_OK;
}

rs_status rs_reader_open_as(rs_status (*open)(const char *, rs_lines **, rs_error *),
                            const char *path, const rs_header *given,
                            const rs_source_kind *const *kinds, rs_reader **reader, rs_error *err)
{
    rs_reader *const r = calloc(1, sizeof *r);
    if (r == NULL)
        return RS_NO_MEMORY(err);
    r->source.options = &r->options;
    r->source.given = given;
    rs_status status = rs_settings_resolve(&rs_reader_group, NULL, given, &r->options, err);
    if (status == RS_OK)
        status = open(path, &r->source.lines, err);
    if (status == RS_OK)
        status = choose_kind(r, kinds, err);
    if (status != RS_OK)
        rs_reader_close(r);
    *reader = status == RS_OK ? r : NULL;
    return status;
}

/* Rows that nobody wants may be damaged. False if there is no way past one. */
static bool leave_table(rs_reader *reader)
{
    rs_source *const source = &reader->source;
    for (rs_row_block rows; reader->rows < source->rows;) {
        const long line = source->line;
        rs_error ignored = {0};
        if (rs_reader_rows(reader, SIZE_MAX, &rows, &ignored) != RS_OK && source->line == line)
            return false;
    }
    memset(source->ignored, 0, source->columns.count * sizeof *source->ignored);
    rs_header_free(&source->header);
    rs_header_free(&source->columns);
    source->origin = RS_FROM_PERSON;
    reader->rows = source->rows = 0;
    return true;
}

static rs_status apply_options(rs_reader *reader, rs_error *err)
{
    const rs_read_options *const options = &reader->options;
    rs_header *const header = &reader->source.header;
    if (!isnan(options->logg))
        RS_TRY(rs_header_set_number(header, "g", pow(10, options->logg), err));
    if (isnan(options->teff))
        return RS_OK;
    RS_TRY(rs_header_set_number(header, "teff", options->teff, err));
    return rs_header_set_number(header, "flux", RS_SIGMA * pow(options->teff, 4), err);
}

rs_status rs_reader_next(rs_reader *reader, bool *found, rs_error *err)
{
    const rs_header *const columns = &reader->source.columns;
    *found = false;
    if (!leave_table(reader) || (reader->kind->single && reader->begun))
        return RS_OK;
    reader->begun = true;
    const rs_status status = reader->kind->next(&reader->source, reader->self, err);
    *found = status == RS_OK && columns->count > 0;
    reader->source.rows = *found ? reader->source.rows : 0;
    RS_TRY(status);
    if (!*found && reader->tables == 0)
        return RS_FAIL(err, "%s: the input is empty; it should hold a table or a model",
                       rs_reader_name(reader));
    if (columns->count > RS_COLUMNS_MAX)
        return RS_FAIL(err, "%s: more columns than the limit of %d", rs_reader_name(reader),
                       RS_COLUMNS_MAX);
    for (size_t c = 0; c < columns->count; c++)
        reader->columns[c] = (rs_column){columns->entries[c].key, columns->entries[c].value};
    rs_keys_settle(&reader->source.header);
    reader->tables += *found;
    return apply_options(reader, err);
}

const char *rs_reader_name(const rs_reader *reader)
{
    return rs_lines_name(reader->source.lines);
}

const rs_header *rs_reader_header(const rs_reader *reader)
{
    return &reader->source.header;
}

const rs_column *rs_reader_columns(const rs_reader *reader, size_t *count)
{
    *count = reader->source.columns.count;
    return reader->columns;
}

const rs_read_options *rs_reader_options(const rs_reader *reader)
{
    return &reader->options;
}

rs_origin rs_reader_origin(const rs_reader *reader)
{
    return reader->source.origin;
}

void rs_reader_ignore(rs_reader *reader, size_t column)
{
    reader->source.ignored[column] = true;
}

static rs_status read_ahead(rs_reader *reader, rs_error *err)
{
    rs_source *const source = &reader->source;
    if (reader->kind->rows != NULL)
        RS_TRY(reader->kind->rows(source, reader->self, reader->rows, &reader->ahead, err));
    if (reader->ahead.count > 0)
        return RS_OK;
    RS_TRY(reader->kind->row(source, reader->self, reader->rows, reader->row, err));
    for (size_t c = 0, kept = 0; c < source->offered; kept += source->shown[c++])
        reader->row[kept] = reader->row[c];
    reader->ahead =
        (rs_row_block){.cells = reader->row, .count = reader->rows < source->rows, .across = 1};
    return RS_OK;
}

rs_status rs_reader_rows(rs_reader *reader, size_t most, rs_row_block *rows, rs_error *err)
{
    rs_row_block *const ahead = &reader->ahead;
    *rows = (rs_row_block){.count = 0};
    if (ahead->count == 0 && reader->rows < reader->source.rows)
        RS_TRY(read_ahead(reader, err));
    if (ahead->count == 0)
        return RS_OK;
    *rows = *ahead;
    rows->count = ahead->count < most ? ahead->count : most;
    ahead->cells += rows->count * ahead->along;
    ahead->count -= rows->count;
    reader->rows += rows->count;
    return RS_OK;
}

void rs_reader_unread(rs_reader *reader, size_t count)
{
    reader->ahead.cells -= count * reader->ahead.along;
    reader->ahead.count += count;
    reader->rows -= count;
}

rs_status rs_reader_row(rs_reader *reader, const double **row, rs_error *err)
{
    rs_row_block one;
    *row = NULL;
    RS_TRY(rs_reader_rows(reader, 1, &one, err));
    for (size_t c = 0; one.across > 1 && c < reader->source.columns.count; c++)
        reader->row[c] = one.cells[c * one.across];
    *row = one.across > 1 ? reader->row : one.cells;
    return RS_OK;
}

rs_status rs_reader_blame(const rs_reader *reader, rs_error *err)
{
    if (reader->source.line > 0)
        rs_error_prefix(err, "%s:%ld", rs_reader_name(reader),
                        reader->source.line - (long)reader->ahead.count);
    else
        rs_error_prefix(err, "%s: row %zu", rs_reader_name(reader), reader->rows);
    return RS_FAILED;
}

void rs_reader_close(rs_reader *reader)
{
    if (reader == NULL)
        return;
    release_kind(reader);
    rs_header_free(&reader->source.header);
    rs_header_free(&reader->source.columns);
    rs_hdf5_close(&reader->source.hdf5);
    rs_arena_free(&reader->source.arena);
    rs_lines_close(reader->source.lines);
    free(reader);
}

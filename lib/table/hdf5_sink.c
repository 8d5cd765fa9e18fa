#include "table/hdf5_sink.h"

#include "base/spool.h"
#include "table/hdf5.h"
#include "table/lattice.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BATCH = 4096 };

typedef struct {
    rs_spool spool;
    double batch[BATCH];
} column_store;

struct rs_hdf5_sink {
    rs_header header;
    const rs_header *columns;
    column_store *stores;
    rs_column *fields; /* the columns that are not axes */
    uint64_t *offsets;
    size_t rows;
    const rs_entry *axis[3]; /* among the columns, or NULL */
    rs_lattice lattice;
    bool grid; /* the rows so far fit one */
};

rs_status rs_hdf5_sink_open(const rs_header *header, const rs_header *columns, rs_hdf5_sink **sink,
                            rs_error *err)
{
    static const char *const axes[] = {"x", "y", "z"};
    rs_hdf5_sink *const s = *sink = calloc(1, sizeof *s);
    if (s == NULL)
        return RS_NO_MEMORY(err);
    s->columns = columns;
    s->stores = calloc(columns->count, sizeof *s->stores);
    s->fields = calloc(columns->count, sizeof *s->fields);
    s->offsets = calloc(columns->count, sizeof *s->offsets);
    if (s->stores == NULL || s->fields == NULL || s->offsets == NULL)
        return RS_NO_MEMORY(err);
    for (int d = 0; d < 3; d++)
        s->axis[d] = rs_header_find(columns, axes[d]);
    s->grid = s->axis[2] != NULL;
    return rs_header_copy(&s->header, header, err);
}

static rs_status flush(rs_hdf5_sink *s, size_t count, rs_error *err)
{
    for (size_t c = 0; c < s->columns->count; c++)
        RS_TRY(
            rs_spool_write(&s->stores[c].spool, s->rows - count, s->stores[c].batch, count, err));
    return RS_OK;
}

rs_status rs_hdf5_sink_row(rs_hdf5_sink *sink, const double *row, rs_error *err)
{
    double point[3];
    for (int d = 0; d < 3; d++)
        point[d] = sink->axis[d] != NULL ? row[sink->axis[d] - sink->columns->entries] : 0;
    sink->grid = sink->grid && rs_lattice_add(&sink->lattice, point, err) == RS_OK;
    for (size_t c = 0; c < sink->columns->count; c++)
        sink->stores[c].batch[sink->rows % BATCH] = row[c];
    return ++sink->rows % BATCH == 0 ? flush(sink, BATCH, err) : RS_OK;
}

static bool is_field(const rs_hdf5_sink *s, size_t c)
{
    const rs_entry *const column = &s->columns->entries[c];
    return !s->grid || (column != s->axis[0] && column != s->axis[1] && column != s->axis[2]);
}

static rs_hdf5_layout lay_out(rs_hdf5_sink *s)
{
    rs_error no_grid = {0};
    s->grid = s->grid && rs_lattice_finish(&s->lattice, &no_grid) == RS_OK;
    rs_hdf5_layout layout = {.header = &s->header, .n = {1, 1, s->rows}, .columns = s->fields};
    for (int d = 0; d < 3 && s->grid; d++) {
        layout.n[d] = s->lattice.n[d];
        layout.axes[d] = s->lattice.axis[d];
    }
    for (size_t c = 0; c < s->columns->count; c++)
        if (is_field(s, c))
            s->fields[layout.count++] =
                (rs_column){s->columns->entries[c].key, s->columns->entries[c].value};
    return layout;
}

static rs_status fill(rs_hdf5_sink *s, int fd, const char *name, rs_error *err)
{
    const uint64_t *offset = s->offsets;
    for (size_t c = 0; c < s->columns->count; offset += is_field(s, c++)) {
        double *const values = s->stores[c].batch;
        for (size_t done = 0; done < s->rows && is_field(s, c); done += BATCH) {
            const size_t count = s->rows - done < BATCH ? s->rows - done : BATCH;
            RS_TRY(rs_spool_read(&s->stores[c].spool, done, values, count, err));
            if (!rs_write_at(fd, *offset + done * sizeof *values, values, count * sizeof *values))
                return RS_FAIL(err, "%s: cannot write: %s", name, strerror(errno));
        }
    }
    return RS_OK;
}

static rs_status copy_out(int fd, rs_output *output, rs_error *err)
{
    char block[1 << 16];
    for (ssize_t got = 0; (got = read(fd, block, sizeof block)) != 0;) {
        if (got < 0)
            return RS_FAIL(err, "cannot read a temporary file: %s", strerror(errno));
        RS_TRY(rs_output_write(output, block, (size_t)got, err));
    }
    return RS_OK;
}

/* HDF5 seeks, so a pipe gets a copy of a temporary file. */
static rs_status write_to_stream(rs_hdf5_sink *s, const rs_hdf5_layout *layout, rs_output *output,
                                 rs_error *err)
{
    int fd = -1;
    char path[RS_SCRATCH_PATH_MAX];
    RS_TRY(rs_scratch_create(path, &fd, err));
    rs_status status = rs_hdf5_create(path, layout, s->offsets, err);
    (void)unlink(path);
    if (status == RS_OK)
        status = fill(s, fd, path, err);
    if (status == RS_OK)
        status = copy_out(fd, output, err);
    (void)close(fd);
    return status;
}

rs_status rs_hdf5_sink_commit(rs_hdf5_sink *sink, rs_output *output, rs_error *err)
{
    RS_TRY(flush(sink, sink->rows % BATCH, err));
    const rs_hdf5_layout layout = lay_out(sink);
    if (output->draft == NULL) {
        RS_TRY(write_to_stream(sink, &layout, output, err));
        return rs_output_commit(output, err);
    }
    RS_TRY(rs_hdf5_create(output->draft, &layout, sink->offsets, err));
    RS_TRY(fill(sink, fileno(output->file), output->path, err));
    return rs_hdf5_commit(output, &layout, err);
}

void rs_hdf5_sink_free(rs_hdf5_sink *sink)
{
    if (sink == NULL)
        return;
    for (size_t c = 0; sink->stores != NULL && c < sink->columns->count; c++)
        rs_spool_free(&sink->stores[c].spool);
    rs_header_free(&sink->header);
    rs_lattice_free(&sink->lattice);
    free(sink->stores);
    free(sink->fields);
    free(sink->offsets);
    free(sink);
}

/* The datasets of an HDF5 file as the columns of a table, read a plane at a time. */
#include "table/hdf5_input.h"

static rs_status recognise(rs_source *source, void *self, bool *mine, rs_error *err)
{
    (void)self;
    return rs_hdf5_input_find(source, mine, err);
}

#ifdef RS_HAVE_HDF5

#include "table/keys.h"
#include "table/lattice.h"
#include "table/names.h"

#include <math.h>
#include <string.h>

enum { BATCH = 4096, PLANE_MAX = 1 << 28 };

typedef struct {
    rs_dataset data;
    int axis;       /* 0 to 2, or -1 for a field */
    double *values; /* of an axis */
} dataset;

typedef struct {
    dataset *sets; /* one for each column */
    size_t n[3];
    size_t planes; /* that are read together */
    double *cells; /* of those planes, column by column */
    size_t room;   /* for one column */
} hdf5_source;

static herr_t add_name(hid_t group, const char *name, const H5L_info_t *info, void *names)
{
    (void)group, (void)info;
    rs_error ignored = {0};
    if (rs_header_find(names, name) != NULL)
        return 0;
    return ((rs_header *)names)->count > RS_COLUMNS_MAX ||
                   rs_header_add(names, name, "", &ignored) != RS_OK
               ? -1
               : 0;
}

/* Axes first, then the order that the file states, then any other dataset. */
static rs_status list_names(rs_source *source, rs_header *names, rs_error *err)
{
    static const char *const axes[][2] = {{"x", "X"}, {"y", "Y"}, {"z", "Z"}};
    rs_header *const header = &source->header;
    rs_hdf5_file *const file = &source->hdf5;
    const bool capitals =
        rs_dataset_open(file, "z").rank == 0 && rs_dataset_open(file, "Z").rank > 0;
    for (int d = 0; d < 3; d++)
        RS_TRY(rs_header_add(names, axes[d][capitals], "", err));
    for (size_t i = 0; i < header->count; i++)
        if (strcmp(header->entries[i].key, RS_HDF5_COLUMNS_KEY) == 0)
            RS_TRY(rs_header_set(names, header->entries[i].value, "", err));
    rs_header_remove(header, RS_HDF5_COLUMNS_KEY);
    if (rs_h5.H5Literate(file->id, H5_INDEX_NAME, H5_ITER_INC, NULL, add_name, names) < 0)
        return RS_FAIL(err, "the file is damaged, or has more than %d datasets", RS_COLUMNS_MAX);
    return RS_OK;
}

/* The first three datasets are x, y and z. Without a field of higher rank they are plain columns.
 */
static rs_status find_shape(hdf5_source *h, size_t count, rs_error *err)
{
    bool grid = false;
    h->n[0] = h->n[1] = 1;
    for (size_t i = count; i-- > 0;) {
        grid |= h->sets[i].data.rank > 1;
        h->n[2] = h->sets[i].data.rank > 0 ? h->sets[i].data.shape[0] : h->n[2];
        h->sets[i].axis = -1;
    }
    if (grid && h->sets[2].data.rank != 1)
        return RS_FAIL(err, "there is no dataset z with the heights of the grid; add one");
    for (int d = 0; d < 3 && grid; d++) {
        h->sets[d].axis = d;
        h->n[d] = h->sets[d].data.rank == 1 ? h->sets[d].data.shape[0] : 1;
        if (h->n[d] == 0 || h->n[d] > RS_AXIS_MAX || h->n[0] * h->n[1] > PLANE_MAX)
            return RS_FAIL(err, "the grid is empty, or beyond the limits in radstep-table(5)");
    }
    h->planes = 1 + BATCH / (h->n[0] * h->n[1]);
    return RS_OK;
}

static bool has_grid_shape(const hdf5_source *h, const dataset *set)
{
    const hsize_t *const s = set->data.shape;
    const size_t plane = h->n[0] * h->n[1];
    return s[0] == h->n[2] &&
           ((set->data.rank == 1 && plane == 1) || (set->data.rank == 2 && s[1] == plane) ||
            (set->data.rank == 3 && s[1] == h->n[1] && s[2] == h->n[0]));
}

static rs_status add_column(rs_source *source, const hdf5_source *h, const char *name, dataset *set,
                            rs_error *err)
{
    if (set->axis >= 0) {
        RS_TRY(RS_TAKE(&source->arena, set->values, h->n[set->axis], err));
        RS_TRY(rs_dataset_read(&set->data, name, NULL, NULL, set->values, err));
    }
    rs_header attributes = {0};
    rs_status status = rs_hdf5_attributes(set->data.id, &attributes, err);
    const char *unit = rs_keys_get(&attributes, RS_HDF5_UNITS_KEY);
    unit = unit != NULL ? unit : rs_keys_get(&attributes, "unit");
    if (status == RS_OK)
        status = rs_header_add(&source->columns, name, unit != NULL ? unit : "", err);
    rs_header_free(&attributes);
    return status;
}

static rs_status open_columns(rs_source *source, hdf5_source *h, rs_header *names, rs_error *err)
{
    RS_TRY(list_names(source, names, err));
    RS_TRY(RS_TAKE(&source->arena, h->sets, names->count, err));
    for (size_t i = 0; i < names->count; i++) {
        const char *const name = names->entries[i].key;
        if (rs_name_sense(name).meaning != RS_IS_OTHER)
            RS_TRY(rs_dataset_check_link(source->hdf5.id, name, err));
        h->sets[i].data = rs_dataset_open(&source->hdf5, name);
    }
    RS_TRY(find_shape(h, names->count, err));
    source->rows = h->n[0] * h->n[1] * h->n[2];
    for (size_t i = 0; i < names->count; i++) {
        const char *const name = names->entries[i].key;
        dataset *const set = &h->sets[source->columns.count];
        *set = h->sets[i];
        const bool field = set->axis < 0 && has_grid_shape(h, set);
        const bool axis = set->axis == 2 || (set->axis >= 0 && h->n[set->axis] > 1);
        if (set->data.rank > 1 && !field)
            return RS_FAIL(err,
                           "%s does not have the shape (nz, ny, nx) = (%zu, %zu, %zu) of the axes",
                           name, h->n[2], h->n[1], h->n[0]);
        if (field || axis)
            RS_TRY(add_column(source, h, name, set, err));
    }
    if (source->columns.count == 0)
        return RS_FAIL(err, "the root group has no arrays of numbers");
    h->room = h->planes * h->n[0] * h->n[1];
    return RS_TAKE(&source->arena, h->cells, h->room * source->columns.count, err);
}

static rs_status open_table(rs_source *source, hdf5_source *h, rs_error *err)
{
    double version = 0;
    RS_TRY(rs_hdf5_attributes(source->hdf5.id, &source->header, err));
    RS_TRY(rs_header_get_number(&source->header, RS_HDF5_VERSION_KEY, &version, err));
    if (version > RS_HDF5_VERSION)
        return RS_FAIL(err,
                       "the format version is %g, and this radstep reads up to %d; get a newer one",
                       version, RS_HDF5_VERSION);
    rs_header_remove(&source->header, RS_HDF5_VERSION_KEY);
    source->origin = version > 0 ? RS_FROM_RADSTEP : RS_FROM_PERSON;
    rs_header names = {0};
    const rs_status status = open_columns(source, h, &names, err);
    rs_header_free(&names);
    return status;
}

static rs_status next_table(rs_source *source, void *self, rs_error *err)
{
    return rs_within(rs_lines_name(source->lines), open_table(source, self, err), err);
}

static void spread_axis(const hdf5_source *h, const dataset *set, size_t first, size_t planes,
                        double *cells)
{
    for (size_t k = first; k < first + planes; k++)
        for (size_t j = 0; j < h->n[1]; j++)
            for (size_t i = 0; i < h->n[0]; i++)
                *cells++ = set->values[set->axis == 0 ? i : set->axis == 1 ? j : k];
}

static rs_status read_column(const rs_source *source, const hdf5_source *h, size_t c, size_t first,
                             size_t planes, rs_error *err)
{
    const dataset *const set = &h->sets[c];
    const char *const name = source->columns.entries[c].key;
    const size_t area = h->n[0] * h->n[1];
    const hsize_t start[3] = {first, 0, 0};
    const hsize_t shape[3] = {planes, set->data.shape[1], set->data.shape[2]};
    double *const cells = h->cells + c * h->room;
    if (set->axis >= 0)
        spread_axis(h, set, first, planes, cells);
    else
        RS_TRY(rs_dataset_read(&set->data, name, start, shape, cells, err));
    for (size_t p = 0, end = source->ignored[c] ? 0 : planes * area; p < end; p++)
        if (isnan(cells[p]))
            return RS_FAIL(err, "%s[%zu, %zu, %zu] is NaN; mend it", name, first + p / area,
                           p % area / h->n[0], p % h->n[0]);
    return RS_OK;
}

static rs_status next_rows(rs_source *source, void *self, size_t index, rs_row_block *rows,
                           rs_error *err)
{
    const hdf5_source *const h = self;
    const size_t area = h->n[0] * h->n[1], first = index / area;
    const size_t planes = h->n[2] - first < h->planes ? h->n[2] - first : h->planes;
    for (size_t c = 0; c < source->columns.count; c++)
        RS_TRY(rs_within(rs_lines_name(source->lines),
                         read_column(source, h, c, first, planes, err), err));
    *rows =
        (rs_row_block){.cells = h->cells, .count = planes * area, .along = 1, .across = h->room};
    return RS_OK;
}

const rs_source_kind rs_hdf5_source = {.size = sizeof(hdf5_source),
                                       .single = true,
                                       .recognise = recognise,
                                       .next = next_table,
                                       .rows = next_rows};

#else

const rs_source_kind rs_hdf5_source = {.size = 1, .recognise = recognise};

#endif

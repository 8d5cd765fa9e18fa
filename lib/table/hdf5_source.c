/* The datasets of an HDF5 file as the columns of a table, read a plane at a time. */
#include "table/hdf5.h"
#include "table/source.h"

static rs_status recognise(rs_source *source, void *self, bool *mine, rs_error *err)
{
    (void)self;
    *mine = rs_lines_start_with(source->lines, "\x89HDF\r\n\x1a\n", 8);
    if (!*mine || rs_hdf5_available(err) == RS_OK)
        return RS_OK;
    rs_error_prefix(err, "%s", rs_lines_name(source->lines));
    return RS_FAILED;
}

#ifdef RS_HAVE_HDF5

#include "base/spool.h"
#include "table/hdf5_attributes.h"
#include "table/lattice.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BATCH = 4096, PLANE_MAX = 1 << 28 };

typedef struct {
    hid_t id, space;
    int rank;
    hsize_t shape[H5S_MAX_RANK];
    double *values; /* an axis whole, or a field's current planes */
    int axis;       /* 0 to 2, or -1 for a field */
} dataset;

typedef struct {
    rs_hdf5 h5;
    hid_t file;
    rs_header names; /* of the datasets to try */
    dataset *sets;   /* one for each column */
    size_t count;
    size_t n[3], at[3];
    size_t planes, held, served; /* how many are read together; points in memory, and used */
} hdf5_source;

static rs_status copy_input(rs_lines *lines, int fd, rs_error *err)
{
    for (size_t done = 0, count = 1; count > 0; done += count) {
        const char *bytes = NULL;
        RS_TRY(rs_lines_block(lines, &bytes, &count, err));
        RS_TRY(rs_scratch_write(fd, done, bytes, count, err));
    }
    return RS_OK;
}

/* HDF5 seeks, so a pipe goes to a temporary file first. */
static rs_status open_file(rs_lines *lines, hdf5_source *h, rs_error *err)
{
    if (rs_lines_is_file(lines)) {
        h->file = h->h5.H5Fopen(rs_lines_name(lines), H5F_ACC_RDONLY, H5P_DEFAULT);
    } else {
        int fd = -1;
        char path[RS_SCRATCH_PATH_MAX];
        RS_TRY(rs_scratch_create(path, &fd, err));
        const rs_status status = copy_input(lines, fd, err);
        h->file = status == RS_OK ? h->h5.H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT) : -1;
        (void)unlink(path);
        (void)close(fd);
        RS_TRY(status);
    }
    if (h->file < 0)
        return RS_FAIL(err, "HDF5 cannot open the file; it is cut short, damaged or being written");
    return RS_OK;
}

static herr_t add_name(hid_t group, const char *name, const H5L_info_t *info, void *names)
{
    (void)group;
    rs_error ignored = {0};
    if (info->type != H5L_TYPE_HARD || rs_header_find(names, name) != NULL)
        return 0;
    return ((rs_header *)names)->count > RS_COLUMNS_MAX ||
                   rs_header_add(names, name, "", &ignored) != RS_OK
               ? -1
               : 0;
}

/* Axes first, then the order that the file states, then any other dataset. */
static rs_status list_names(rs_header *header, hdf5_source *h, rs_error *err)
{
    RS_TRY(rs_header_add(&h->names, "x", "", err));
    RS_TRY(rs_header_add(&h->names, "y", "", err));
    RS_TRY(rs_header_add(&h->names, "z", "", err));
    for (size_t i = 0; i < header->count; i++)
        if (strcmp(header->entries[i].key, RS_HDF5_COLUMNS_KEY) == 0)
            RS_TRY(rs_header_set(&h->names, header->entries[i].value, "", err));
    rs_header_remove(header, RS_HDF5_COLUMNS_KEY);
    if (h->h5.H5Literate(h->file, H5_INDEX_NAME, H5_ITER_INC, NULL, add_name, &h->names) < 0)
        return RS_FAIL(err, "the file is damaged, or has more than %d datasets", RS_COLUMNS_MAX);
    h->sets = calloc(h->names.count, sizeof *h->sets);
    return h->sets != NULL ? RS_OK : RS_NO_MEMORY(err);
}

static void close_dataset(const rs_hdf5 *h5, dataset *set)
{
    rs_hdf5_release(h5, set->space);
    rs_hdf5_release(h5, set->id);
    free(set->values);
    *set = (dataset){0};
}

/* Anything but an array of numbers is left closed, with a rank of 0. */
static void open_dataset(const hdf5_source *h, const char *name, dataset *set)
{
    const rs_hdf5 *const h5 = &h->h5;
    set->id = h5->H5Dopen2(h->file, name, H5P_DEFAULT);
    set->space = h5->H5Dget_space(set->id);
    set->rank = h5->H5Sget_simple_extent_dims(set->space, set->shape, NULL);
    const hid_t type = h5->H5Dget_type(set->id);
    const H5T_class_t class = h5->H5Tget_class(type);
    rs_hdf5_release(h5, type);
    if (set->rank < 1 || (class != H5T_FLOAT && class != H5T_INTEGER))
        close_dataset(h5, set);
}

/* The first three datasets are x, y and z. Without a field of higher rank they are plain columns.
 */
static rs_status find_shape(hdf5_source *h, rs_error *err)
{
    bool grid = false;
    h->n[0] = h->n[1] = 1;
    for (size_t i = h->names.count; i-- > 0;) {
        grid |= h->sets[i].rank > 1;
        h->n[2] = h->sets[i].rank > 0 ? h->sets[i].shape[0] : h->n[2];
        h->sets[i].axis = -1;
    }
    if (grid && h->sets[2].rank != 1)
        return RS_FAIL(err, "there is no dataset z with the heights of the grid; add one");
    for (int d = 0; d < 3 && grid; d++) {
        h->sets[d].axis = d;
        h->n[d] = h->sets[d].rank == 1 ? h->sets[d].shape[0] : 1;
        if (h->n[d] == 0 || h->n[d] > RS_AXIS_MAX || h->n[0] * h->n[1] > PLANE_MAX)
            return RS_FAIL(err, "the grid is empty, or beyond the limits in radstep-table(5)");
    }
    h->planes = 1 + BATCH / (h->n[0] * h->n[1]);
    return RS_OK;
}

static bool has_grid_shape(const hdf5_source *h, const dataset *set)
{
    const hsize_t *const s = set->shape;
    const size_t plane = h->n[0] * h->n[1];
    return s[0] == h->n[2] &&
           ((set->rank == 1 && plane == 1) || (set->rank == 2 && s[1] == plane) ||
            (set->rank == 3 && s[1] == h->n[1] && s[2] == h->n[0]));
}

static rs_status add_column(rs_source *source, hdf5_source *h, const char *name, dataset *set,
                            rs_error *err)
{
    const size_t size = set->axis >= 0 ? h->n[set->axis] : h->planes * h->n[0] * h->n[1];
    set->values = malloc(size * sizeof *set->values);
    if (set->values == NULL)
        return RS_NO_MEMORY(err);
    if (set->axis >= 0 && h->h5.H5Dread(set->id, *h->h5.H5T_NATIVE_DOUBLE_g, H5S_ALL, H5S_ALL,
                                        H5P_DEFAULT, set->values) < 0)
        return RS_FAIL(err, "cannot read %s; the file is damaged", name);
    rs_header attributes = {0};
    rs_status status = rs_hdf5_attributes(&h->h5, set->id, &attributes, err);
    const char *const unit = rs_header_get(&attributes, RS_HDF5_UNITS_KEY);
    if (status == RS_OK)
        status = rs_header_add(&source->columns, name, unit != NULL ? unit : "", err);
    rs_header_free(&attributes);
    return status;
}

static rs_status open_columns(rs_source *source, hdf5_source *h, rs_error *err)
{
    for (size_t i = 0; i < h->names.count; i++)
        open_dataset(h, h->names.entries[i].key, &h->sets[i]);
    RS_TRY(find_shape(h, err));
    for (size_t i = 0; i < h->names.count; i++) {
        const dataset set = h->sets[i];
        const char *const name = h->names.entries[i].key;
        const bool unused_axis = set.axis >= 0 && set.axis < 2 && h->n[set.axis] == 1;
        if (set.rank > 1 && (set.axis >= 0 || !has_grid_shape(h, &set)))
            return RS_FAIL(err,
                           "%s does not have the shape (nz, ny, nx) = (%zu, %zu, %zu) of the axes",
                           name, h->n[2], h->n[1], h->n[0]);
        if (set.rank == 0 || unused_axis || (set.axis < 0 && !has_grid_shape(h, &set))) {
            close_dataset(&h->h5, &h->sets[i]);
            continue;
        }
        h->sets[i] = (dataset){0};
        h->sets[h->count] = set;
        RS_TRY(add_column(source, h, name, &h->sets[h->count++], err));
    }
    return h->count > 0 ? RS_OK : RS_FAIL(err, "the root group has no arrays of numbers");
}

static rs_status open_table(rs_source *source, hdf5_source *h, rs_error *err)
{
    double version = 0;
    RS_TRY(rs_hdf5_load(&h->h5, err));
    RS_TRY(open_file(source->lines, h, err));
    RS_TRY(rs_hdf5_attributes(&h->h5, h->file, &source->header, err));
    RS_TRY(rs_header_get_number(&source->header, RS_HDF5_VERSION_KEY, &version, err));
    if (version > RS_HDF5_VERSION)
        return RS_FAIL(err,
                       "the format version is %g, and this radstep reads up to %d; get a newer one",
                       version, RS_HDF5_VERSION);
    rs_header_remove(&source->header, RS_HDF5_VERSION_KEY);
    source->origin = version > 0 ? RS_FROM_RADSTEP : RS_FROM_PERSON;
    RS_TRY(list_names(&source->header, h, err));
    return open_columns(source, h, err);
}

static rs_status next_table(rs_source *source, void *self, bool *found, rs_error *err)
{
    hdf5_source *const h = self;
    *found = h->file == 0;
    if (!*found || open_table(source, h, err) == RS_OK)
        return RS_OK;
    rs_error_prefix(err, "%s", rs_lines_name(source->lines));
    return RS_FAILED;
}

static bool read_planes(const hdf5_source *h, const dataset *set, size_t planes)
{
    const rs_hdf5 *const h5 = &h->h5;
    const hsize_t start[3] = {h->at[2], 0, 0}, shape[3] = {planes, set->shape[1], set->shape[2]};
    const hid_t memory = h5->H5Screate_simple(set->rank, shape, NULL);
    const bool done =
        h5->H5Sselect_hyperslab(set->space, H5S_SELECT_SET, start, NULL, shape, NULL) >= 0 &&
        h5->H5Dread(set->id, *h5->H5T_NATIVE_DOUBLE_g, memory, set->space, H5P_DEFAULT,
                    set->values) >= 0;
    rs_hdf5_release(h5, memory);
    return done;
}

static rs_status read_fields(const rs_source *source, hdf5_source *h, rs_error *err)
{
    const size_t left = h->n[2] - h->at[2], planes = left < h->planes ? left : h->planes;
    for (size_t c = 0; c < h->count; c++)
        if (h->sets[c].axis < 0 && !read_planes(h, &h->sets[c], planes))
            return RS_FAIL(err, "%s: cannot read %s; the file is damaged or cut short",
                           rs_lines_name(source->lines), source->columns.entries[c].key);
    h->held = planes * h->n[0] * h->n[1];
    h->served = 0;
    return RS_OK;
}

static rs_status next_row(rs_source *source, void *self, double *row, bool *found, rs_error *err)
{
    hdf5_source *const h = self;
    *found = h->at[2] < h->n[2];
    if (!*found)
        return RS_OK;
    if (h->served == h->held)
        RS_TRY(read_fields(source, h, err));
    for (size_t c = 0; c < h->count; c++) {
        const dataset *const set = &h->sets[c];
        row[c] = set->values[set->axis >= 0 ? h->at[set->axis] : h->served];
        if (isnan(row[c]) && !source->ignored[c])
            return RS_FAIL(err, "%s: %s[%zu, %zu, %zu] is NaN; mend it",
                           rs_lines_name(source->lines), source->columns.entries[c].key, h->at[2],
                           h->at[1], h->at[0]);
    }
    h->served++;
    int d = 0;
    for (; d < 2 && h->at[d] + 1 == h->n[d]; d++)
        h->at[d] = 0;
    h->at[d]++;
    return RS_OK;
}

static void release(void *self)
{
    hdf5_source *const h = self;
    for (size_t i = 0; h->sets != NULL && i < h->names.count; i++)
        close_dataset(&h->h5, &h->sets[i]);
    rs_hdf5_release(&h->h5, h->file);
    rs_header_free(&h->names);
    free(h->sets);
}

const rs_source_kind rs_hdf5_source = {sizeof(hdf5_source), recognise, next_table, next_row,
                                       release};

#else

const rs_source_kind rs_hdf5_source = {1, recognise, NULL, NULL, NULL};

#endif

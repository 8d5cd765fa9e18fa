#include "table/hdf5_arrays.h"

#ifdef RS_HAVE_HDF5

#include "base/number.h"
#include "table/hdf5_library.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A failure spoils every call after it, so it is enough to note that there was one. */
typedef struct {
    hid_t file, text_type, dataset_options;
    bool failed;
} maker;

static hid_t checked(maker *m, hid_t result)
{
    m->failed |= result < 0;
    return result;
}

/* A count of 0 makes a scalar. */
static void put_attribute(maker *m, hid_t owner, const char *name, hid_t type, hsize_t count,
                          const void *values)
{
    const hid_t space =
        count > 0 ? rs_h5.H5Screate_simple(1, &count, NULL) : rs_h5.H5Screate(H5S_SCALAR);
    const hid_t attribute = rs_h5.H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    checked(m, rs_h5.H5Awrite(attribute, type, values));
    rs_hdf5_release(attribute);
    rs_hdf5_release(space);
}

static void put_setting(maker *m, const rs_entry *entry)
{
    double number = NAN;
    if (*rs_number_parse(entry->value, &number) == '\0' && isfinite(number))
        put_attribute(m, m->file, entry->key, *rs_h5.H5T_NATIVE_DOUBLE_g, 0, &number);
    else
        put_attribute(m, m->file, entry->key, m->text_type, 0, &entry->value);
}

static bool is_reserved(const char *key)
{
    return strcmp(key, RS_HDF5_VERSION_KEY) == 0 || strcmp(key, RS_HDF5_COLUMNS_KEY) == 0;
}

/* `texts` has room for every entry. */
static void put_header(maker *m, const rs_header *header, const char **texts)
{
    for (size_t i = 0; i < header->count; i++) {
        const rs_entry *const entry = &header->entries[i];
        if (is_reserved(entry->key) || rs_header_find(header, entry->key) != entry)
            continue;
        if (strcmp(entry->key, RS_HISTORY) != 0 && strcmp(entry->key, RS_NOTE) != 0) {
            put_setting(m, entry);
            continue;
        }
        size_t count = 0;
        for (size_t j = i; j < header->count; j++)
            if (strcmp(header->entries[j].key, entry->key) == 0)
                texts[count++] = header->entries[j].value;
        put_attribute(m, m->file, entry->key, m->text_type, count, texts);
    }
}

/* Returns where the values lie; NULL leaves them to be written there. */
static uint64_t put_dataset(maker *m, rs_column column, int rank, const hsize_t *shape,
                            const double *values)
{
    const hid_t type = *rs_h5.H5T_NATIVE_DOUBLE_g,
                space = rs_h5.H5Screate_simple(rank, shape, NULL);
    const hid_t dataset =
        checked(m, rs_h5.H5Dcreate2(m->file, column.name, type, space, H5P_DEFAULT,
                                    m->dataset_options, H5P_DEFAULT));
    if (values != NULL)
        checked(m, rs_h5.H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    put_attribute(m, dataset, RS_HDF5_UNITS_KEY, m->text_type, 0, &column.unit);
    const haddr_t offset = rs_h5.H5Dget_offset(dataset);
    m->failed |= offset == HADDR_UNDEF && shape[0] > 0;
    rs_hdf5_release(dataset);
    rs_hdf5_release(space);
    return offset;
}

static void put_contents(maker *m, const rs_hdf5_layout *layout, const char **texts,
                         uint64_t *offsets)
{
    static const rs_column axes[] = {{"x", "cm"}, {"y", "cm"}, {"z", "cm"}};
    const bool grid = layout->axes[2] != NULL;
    const hsize_t shape[] = {layout->n[2], layout->n[1], layout->n[0]};
    const int version = RS_HDF5_VERSION;
    put_attribute(m, m->file, RS_HDF5_VERSION_KEY, *rs_h5.H5T_NATIVE_INT_g, 0, &version);
    if (layout->header != NULL)
        put_header(m, layout->header, texts);
    for (int d = 0; d < 3 && grid; d++)
        put_dataset(m, axes[d], 1, &shape[2 - d], layout->axes[d]);
    for (size_t c = 0; c < layout->count; c++) {
        offsets[c] = put_dataset(m, layout->columns[c], grid ? 3 : 1, shape, NULL);
        texts[c] = layout->columns[c].name;
    }
    put_attribute(m, m->file, RS_HDF5_COLUMNS_KEY, m->text_type, layout->count, texts);
}

/* No times are recorded, so the same state gives the same bytes. */
static void open_file(maker *m, const char *path)
{
    errno = 0;
    m->text_type = rs_h5.H5Tcopy(*rs_h5.H5T_C_S1_g);
    checked(m, rs_h5.H5Tset_size(m->text_type, H5T_VARIABLE));
    checked(m, rs_h5.H5Tset_cset(m->text_type, H5T_CSET_UTF8));
    m->dataset_options = rs_h5.H5Pcreate(*rs_h5.H5P_CLS_DATASET_CREATE_ID_g);
    checked(m, rs_h5.H5Pset_alloc_time(m->dataset_options, H5D_ALLOC_TIME_EARLY));
    checked(m, rs_h5.H5Pset_fill_time(m->dataset_options, H5D_FILL_TIME_NEVER));
    checked(m, rs_h5.H5Pset_obj_track_times(m->dataset_options, false));
    const hid_t options = rs_h5.H5Pcreate(*rs_h5.H5P_CLS_FILE_CREATE_ID_g);
    checked(m, rs_h5.H5Pset_obj_track_times(options, false));
    checked(m, rs_h5.H5Pset_attr_creation_order(options, H5P_CRT_ORDER_TRACKED));
    const hid_t access = rs_hdf5_access();
    m->file = checked(m, rs_h5.H5Fcreate(path, H5F_ACC_TRUNC, options, access));
    rs_hdf5_release(access);
    rs_hdf5_release(options);
}

/* Frees `texts` too. */
static rs_status close_file(maker *m, const char *path, const char **texts, rs_error *err)
{
    if (m->file >= 0)
        checked(m, rs_h5.H5Fclose(m->file));
    const int cause = errno;
    rs_hdf5_release(m->text_type);
    rs_hdf5_release(m->dataset_options);
    free(texts);
    if (m->failed)
        return RS_FAIL(err, "%s: cannot write HDF5: %s", path,
                       cause != 0 ? strerror(cause) : "the library refused");
    return RS_OK;
}

rs_status rs_hdf5_create(const char *path, const rs_hdf5_layout *layout, uint64_t *offsets,
                         rs_error *err)
{
    maker m = {0};
    RS_TRY(rs_hdf5_available(err));
    const size_t entries = layout->header != NULL ? layout->header->count : 0;
    const char **const texts = calloc(entries + layout->count + 1, sizeof *texts);
    if (texts == NULL)
        return RS_NO_MEMORY(err);
    open_file(&m, path);
    if (!m.failed)
        put_contents(&m, layout, texts, offsets);
    return close_file(&m, path, texts, err);
}

rs_status rs_hdf5_create_arrays(const char *path, const rs_hdf5_contents *contents, rs_error *err)
{
    maker m = {0};
    RS_TRY(rs_hdf5_available(err));
    const char **const texts = calloc(contents->header->count + 1, sizeof *texts);
    if (texts == NULL)
        return RS_NO_MEMORY(err);
    open_file(&m, path);
    if (!m.failed)
        put_header(&m, contents->header, texts);
    for (size_t a = 0; a < contents->count && !m.failed; a++) {
        rs_hdf5_array *const array = &contents->arrays[a];
        hsize_t shape[RS_HDF5_RANK_MAX];
        for (int d = 0; d < RS_HDF5_RANK_MAX; d++)
            shape[d] = array->shape[d];
        if (array->rank > 0)
            array->offset = put_dataset(&m, array->column, array->rank, shape, NULL);
    }
    return close_file(&m, path, texts, err);
}

#else

rs_status rs_hdf5_create(const char *path, const rs_hdf5_layout *layout, uint64_t *offsets,
                         rs_error *err)
{
    (void)path;
    (void)layout;
    (void)offsets;
    return rs_hdf5_available(err);
}

rs_status rs_hdf5_create_arrays(const char *path, const rs_hdf5_contents *contents, rs_error *err)
{
    (void)path;
    (void)contents;
    return rs_hdf5_available(err);
}

#endif

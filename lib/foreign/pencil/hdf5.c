/* Snapshots as one HDF5 file: a dataset for each variable under data/, and the grid under grid/. */
#include "table/hdf5.h"
#include "base/input.h"
#include "foreign/pencil/snapshot.h"

#ifdef RS_HAVE_HDF5

#include "table/hdf5_library.h"

#include <stdlib.h>

typedef struct {
    rs_hdf5 h5;
    hid_t file, variables[RS_PC_VARIABLES];
} container;

/* False unless the dataset is there, with exactly `count` numbers. */
static bool read_whole(const container *c, const char *name, double *values, size_t count)
{
    const rs_hdf5 *const h5 = &c->h5;
    const hid_t set = h5->H5Dopen2(c->file, name, H5P_DEFAULT);
    const hid_t space = set < 0 ? -1 : h5->H5Dget_space(set);
    const bool read =
        space >= 0 && h5->H5Sget_simple_extent_npoints(space) == (hssize_t)count &&
        h5->H5Dread(set, *h5->H5T_NATIVE_DOUBLE_g, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
    rs_hdf5_release(h5, space);
    rs_hdf5_release(h5, set);
    return read;
}

/* The first variable sets the size of the grid, and the others must have it. */
static rs_status open_variable(rs_pencil_snapshot *s, int v, rs_error *err)
{
    container *const c = s->self;
    const rs_run_path name = rs_run_path_in("data", "%s", rs_pencil_names[v]);
    c->variables[v] = c->h5.H5Dopen2(c->file, name.text, H5P_DEFAULT);
    s->has[v] = c->variables[v] >= 0;
    if (!s->has[v])
        return RS_OK;
    hsize_t size[H5S_MAX_RANK] = {0};
    const hid_t space = c->h5.H5Dget_space(c->variables[v]);
    bool fits = space >= 0 && c->h5.H5Sget_simple_extent_dims(space, size, NULL) == 3;
    rs_hdf5_release(&c->h5, space);
    for (int a = 0; a < 3 && fits; a++) {
        s->m[a] = s->m[a] == 0 ? size[2 - a] : s->m[a];
        fits = s->m[a] == size[2 - a];
    }
    return fits ? RS_OK
                : RS_FAIL(err, "%s: %s does not have the shape of the grid", s->file.text,
                          name.text);
}

static bool read_grid(rs_pencil_snapshot *s, const container *c)
{
    bool whole = true;
    for (int a = 0; a < 3 && whole; a++)
        whole = read_whole(c, rs_run_path_in("grid", "%c", "xyz"[a]).text, s->axis[a], s->m[a]) &&
                read_whole(c, rs_run_path_in("grid", "d%c", "xyz"[a]).text, &s->spacing[a], 1);
    return whole;
}

/* With lomit_add_data the grid and the settings are only in grid.h5. */
static rs_status open_grid(rs_pencil_snapshot *s, const container *own, rs_error *err)
{
    container other = {.h5 = own->h5, .file = -1};
    const container *from = own;
    double ghosts = 0;
    if (!read_whole(own, "settings/nghost", &ghosts, 1)) {
        other.file = rs_hdf5_open(&own->h5, rs_run_path_in(s->run->data.text, "grid.h5").text);
        from = &other;
    }
    if (!read_whole(from, "settings/nghost", &ghosts, 1) ||
        !rs_run_count(ghosts, 1, 16, &s->ghosts))
        s->ghosts = RS_PENCIL_GHOSTS;
    rs_status status = rs_pencil_snapshot_size(s, s->file.text, err);
    if (status == RS_OK && !read_grid(s, from))
        status = RS_FAIL(err, "%s: has no grid/x, y and z that fit its variables", s->file.text);
    rs_hdf5_release(&own->h5, other.file);
    return status;
}

static rs_status open_hdf5(rs_pencil_snapshot *s, rs_error *err)
{
    size_t size = 0;
    container *const c = s->self = calloc(1, sizeof *c);
    if (c == NULL)
        return RS_NO_MEMORY(err);
    RS_TRY(rs_run_file_size(s->file.text, &size, err));
    RS_TRY(rs_hdf5_load(&c->h5, err));
    RS_TRY(rs_input_announce(s->file.text, err));
    c->file = rs_hdf5_open(&c->h5, s->file.text);
    if (c->file < 0)
        return RS_FAIL(err,
                       "%s: cut short at %zu bytes, or still being written; copy it again, or read "
                       "an earlier VARn.h5",
                       s->file.text, size);
    for (int v = 0; v < RS_PC_VARIABLES; v++)
        RS_TRY(open_variable(s, v, err));
    if (s->m[0] == 0 || !read_whole(c, "time", &s->time, 1))
        return RS_FAIL(err, "%s: has no time, or an unknown set of variables under data/",
                       s->file.text);
    return open_grid(s, c, err);
}

static rs_status read_plane(rs_pencil_snapshot *s, rs_pencil_variable variable, size_t k,
                            double *values, rs_error *err)
{
    const container *const c = s->self;
    const rs_hdf5 *const h5 = &c->h5;
    const hsize_t start[3] = {k, 0, 0}, count[3] = {1, s->m[1], s->m[0]};
    const hid_t in_file = h5->H5Dget_space(c->variables[variable]);
    const hid_t in_memory = h5->H5Screate_simple(3, count, NULL);
    const bool read =
        h5->H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, count, NULL) >= 0 &&
        h5->H5Dread(c->variables[variable], *h5->H5T_NATIVE_DOUBLE_g, in_memory, in_file,
                    H5P_DEFAULT, values) >= 0;
    rs_hdf5_release(h5, in_memory);
    rs_hdf5_release(h5, in_file);
    return read ? RS_OK
                : RS_FAIL(err, "%s: cannot read data/%s; the file is damaged", s->file.text,
                          rs_pencil_names[variable]);
}

static void close_hdf5(void *self)
{
    container *const c = self;
    for (int v = 0; v < RS_PC_VARIABLES; v++)
        rs_hdf5_release(&c->h5, c->variables[v]);
    rs_hdf5_release(&c->h5, c->file);
    free(c);
}

const rs_pencil_layout rs_pencil_hdf5 = {
    .open = open_hdf5, .plane = read_plane, .close = close_hdf5};

#else

static rs_status refuse(rs_pencil_snapshot *s, rs_error *err)
{
    (void)rs_hdf5_available(err);
    rs_error_prefix(err, "%s", s->file.text);
    return RS_FAILED;
}

const rs_pencil_layout rs_pencil_hdf5 = {.open = refuse};

#endif

/* The atmospheres of RH 1.5D, in HDF5 and SI units. A field has the shape (nt, nx, ny, nz), and the
 * populations of hydrogen have their levels after nt. Each time becomes a table. */
#include "foreign/sources.h"
#include "table/hdf5_input.h"

#ifdef RS_HAVE_HDF5

#include <stdlib.h>
#include <string.h>

enum { X, Y, Z, TEMPERATURE, HYDROGEN, ELECTRONS, VELOCITY, SETS };
enum { SLAB = 1 << 21, LEVELS_MAX = 100 }; /* the points that are read together */

static const struct {
    const char *dataset;
    rs_column column;
} sets[SETS] = {{"x", {"x", "m"}},
                {"y", {"y", "m"}},
                {"z", {"z", "m"}},
                {"temperature", {"T", "K"}},
                {"hydrogen_populations", {"n_H", "1/m3"}},
                {"electron_density", {"n_e", "1/m3"}},
                {"velocity_z", {"uz", "m/s"}}};

typedef struct {
    rs_hdf5 h5;
    rs_dataset data[SETS]; /* closed where there is no such column */
    double *values[SETS];  /* an axis whole, or a slab of a field, z fastest */
    double *level;
    hsize_t n[3], time, planes; /* the last in a full slab */
    hsize_t first, held, point; /* the planes of this slab, and the next point of the table */
} rh_source;

static rs_status recognise(rs_source *source, void *self, bool *mine, rs_error *err)
{
    rh_source *const r = self;
    RS_TRY(rs_hdf5_input_find(source, mine, err));
    if (!*mine)
        return RS_OK;
    RS_TRY(rs_hdf5_load(&r->h5, err));
    for (int s = 0; s < SETS; s++)
        rs_dataset_open(&r->h5, source->hdf5_file, sets[s].dataset, &r->data[s]);
    *mine = r->data[TEMPERATURE].rank == 4 && r->data[HYDROGEN].rank == 5;
    return RS_OK;
}

static bool has_shape(const rh_source *r, int s)
{
    const rs_dataset *const set = &r->data[s];
    const hsize_t *const box = r->data[TEMPERATURE].shape;
    if (s < Z)
        return set->rank == 1 && set->shape[0] == r->n[s];
    if (s == Z && set->rank == 2)
        return set->shape[0] == box[0] && set->shape[1] == r->n[Z];
    return set->rank == 4 + (s == HYDROGEN) && set->shape[0] == box[0] &&
           (s != Z || r->n[X] * r->n[Y] == 1) && (s != HYDROGEN || set->shape[1] <= LEVELS_MAX) &&
           memcmp(set->shape + set->rank - 3, r->n, sizeof r->n) == 0;
}

static rs_status prepare(rh_source *r, rs_error *err)
{
    memcpy(r->n, r->data[TEMPERATURE].shape + 1, sizeof r->n);
    for (int d = X; d <= Z; d++)
        if (r->n[d] == 0 || r->n[d] > RS_LAYERS_MAX || r->n[X] * r->n[Y] > 16 * (hsize_t)SLAB)
            return RS_FAIL(err, "the grid is empty, or beyond the limits in radstep-models(5)");
    const hsize_t plane = r->n[X] * r->n[Y];
    r->planes = SLAB / plane < r->n[Z] ? 1 + SLAB / plane : r->n[Z];
    r->level = calloc(plane * r->planes, sizeof(double));
    for (int s = 0; s < SETS; s++) {
        if ((s < Z && r->n[s] == 1) || (s > HYDROGEN && r->data[s].rank == 0)) {
            rs_dataset_close(&r->h5, &r->data[s]);
            continue;
        }
        if (!has_shape(r, s))
            return RS_FAIL(err, "%s does not suit the shape of temperature%s", sets[s].dataset,
                           s == Z ? "; all columns must share their heights" : "");
        r->values[s] = calloc(s <= Z ? r->n[s] : plane * r->planes, sizeof(double));
        if (r->values[s] == NULL || r->level == NULL)
            return RS_NO_MEMORY(err);
    }
    return RS_OK;
}

static rs_status read_axes(rh_source *r, rs_error *err)
{
    for (int s = X; s <= Y; s++)
        if (r->values[s] != NULL)
            RS_TRY(rs_dataset_read(&r->h5, &r->data[s], sets[s].dataset, NULL, NULL, r->values[s],
                                   err));
    hsize_t start[4] = {r->time}, shape[4] = {1, 1, 1, 1};
    shape[r->data[Z].rank - 1] = r->n[Z];
    return rs_dataset_read(&r->h5, &r->data[Z], "z", start, shape, r->values[Z], err);
}

static rs_status next_table(rs_source *source, void *self, bool *found, rs_error *err)
{
    rh_source *const r = self;
    const bool first = r->planes == 0;
    r->time += !first;
    r->first = r->held = r->point = 0;
    *found = r->time < r->data[TEMPERATURE].shape[0];
    if (!*found)
        return RS_OK;
    if ((first && prepare(r, err) != RS_OK) || read_axes(r, err) != RS_OK)
        return RS_FAIL(err, "%s: %s", rs_lines_name(source->lines), err->text);
    for (int s = 0; s < SETS; s++)
        if (r->values[s] != NULL)
            RS_TRY(rs_header_add(&source->columns, sets[s].column.name, sets[s].column.unit, err));
    const rs_foreign star = rs_foreign_blank(source);
    RS_TRY(rs_foreign_introduce(source, "an atmosphere of RH 1.5D", err));
    return rs_foreign_record(&star, err);
}

static rs_status read_slab(rh_source *r, int s, rs_error *err)
{
    const size_t count = r->n[X] * r->n[Y] * r->held;
    const int rank = r->data[s].rank;
    hsize_t start[5] = {r->time}, shape[5] = {1, 1};
    start[rank - 1] = r->first;
    memcpy(shape + rank - 3, (const hsize_t[]){r->n[X], r->n[Y], r->held}, sizeof r->n);
    memset(r->values[s], 0, count * sizeof(double));
    for (hsize_t level = 0; level < (s == HYDROGEN ? r->data[s].shape[1] : 1); level++) {
        start[1] = level;
        RS_TRY(rs_dataset_read(&r->h5, &r->data[s], sets[s].dataset, start, shape, r->level, err));
        for (size_t i = 0; i < count; i++)
            r->values[s][i] += r->level[i];
    }
    return RS_OK;
}

static rs_status next_row(rs_source *source, void *self, double *row, bool *found, rs_error *err)
{
    rh_source *const r = self;
    const hsize_t at[3] = {r->point % r->n[X], r->point / r->n[X] % r->n[Y],
                           r->point / (r->n[X] * r->n[Y])};
    *found = at[Z] < r->n[Z];
    if (!*found)
        return RS_OK;
    if (at[Z] == r->first + r->held) {
        r->first = at[Z];
        r->held = r->n[Z] - at[Z] < r->planes ? r->n[Z] - at[Z] : r->planes;
        for (int s = TEMPERATURE; s < SETS; s++)
            if (r->values[s] != NULL && read_slab(r, s, err) != RS_OK)
                return RS_FAIL(err, "%s: %s", rs_lines_name(source->lines), err->text);
    }
    const hsize_t place = (at[X] * r->n[Y] + at[Y]) * r->held + at[Z] - r->first;
    for (int s = 0; s < SETS; s++)
        if (r->values[s] != NULL)
            *row++ = r->values[s][s <= Z ? at[s] : place];
    r->point++;
    return RS_OK;
}

static void release(void *self)
{
    rh_source *const r = self;
    for (int s = 0; s < SETS; s++) {
        rs_dataset_close(&r->h5, &r->data[s]);
        free(r->values[s]);
    }
    free(r->level);
}

const rs_source_kind rs_rh_source = {.size = sizeof(rh_source),
                                     .recognise = recognise,
                                     .next = next_table,
                                     .row = next_row,
                                     .release = release};

#endif

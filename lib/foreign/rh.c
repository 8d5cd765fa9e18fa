/* The atmospheres of RH 1.5D, in HDF5 and SI units. A field has the shape (nt, nx, ny, nz), and the
 * populations of hydrogen have their levels after nt. RH solves each column by itself, so x and y
 * need not be lengths, and each column may have its own z. Where the columns do make a box, each
 * time becomes a table; otherwise each column does. */
#include "foreign/foreign.h"
#include "table/hdf5_input.h"

#ifdef RS_HAVE_HDF5

#include <math.h>
#include <string.h>

enum { X, Y, Z, TEMPERATURE, HYDROGEN, ELECTRONS, VELOCITY, VELOCITY_X, VELOCITY_Y, SETS };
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
                {"velocity_z", {"uz", "m/s"}},
                {"velocity_x", {"ux", "m/s"}},
                {"velocity_y", {"uy", "m/s"}}};

typedef struct {
    rs_dataset data[SETS];
    double *values[SETS]; /* an axis whole, or a slab of a field, z fastest; NULL for none */
    double *level;
    const char *flaw;       /* why the columns make no box, or NULL */
    hsize_t whole[3], n[3]; /* the points of the file, and of the table */
    hsize_t corner[2];      /* the table's first column in the file */
    hsize_t time, planes;   /* the last in a full slab */
    hsize_t first, held;    /* the planes of this slab */
} rh_source;

static rs_status recognise(rs_source *source, void *self, bool *mine, rs_error *err)
{
    rh_source *const r = self;
    RS_TRY(rs_hdf5_input_find(source, mine, err));
    if (!*mine)
        return RS_OK;
    for (int s = 0; s < SETS; s++)
        r->data[s] = rs_dataset_open(&source->hdf5, sets[s].dataset);
    *mine = r->data[TEMPERATURE].rank == 4 && r->data[HYDROGEN].rank == 5;
    for (int s = Z; s < SETS && *mine; s++)
        RS_TRY(rs_within(rs_lines_name(source->lines),
                         rs_dataset_check_link(source->hdf5.id, sets[s].dataset, err), err));
    return RS_OK;
}

static bool has_shape(const rh_source *r, int s)
{
    const rs_dataset *const set = &r->data[s];
    const hsize_t times = r->data[TEMPERATURE].shape[0];
    if (s <= Z && set->rank == 1)
        return set->shape[0] == r->whole[s];
    if (s == Z && set->rank == 2)
        return set->shape[0] == times && set->shape[1] == r->whole[Z];
    return s >= Z && set->rank == 4 + (s == HYDROGEN) && set->shape[0] == times &&
           (s != HYDROGEN || set->shape[1] <= LEVELS_MAX) &&
           memcmp(set->shape + set->rank - 3, r->whole, sizeof r->whole) == 0;
}

static rs_status prepare(rs_arena *arena, rh_source *r, rs_error *err)
{
    const hsize_t *const n = memcpy(r->whole, r->data[TEMPERATURE].shape + 1, sizeof r->whole);
    for (int d = X; d <= Z; d++)
        if (n[d] == 0 || n[d] > RS_LAYERS_MAX || n[X] * n[Y] > 16 * (hsize_t)SLAB)
            return RS_FAIL(err, "the grid is empty, or beyond the limits in radstep-models(5)");
    const hsize_t plane = n[X] * n[Y];
    r->planes = SLAB / plane < n[Z] ? 1 + SLAB / plane : n[Z];
    const size_t slab = plane * r->planes > n[Z] ? plane * r->planes : n[Z];
    RS_TRY(RS_TAKE(arena, r->level, slab, err));
    for (int s = 0; s < SETS; s++) {
        if ((s < Z && (n[s] == 1 || !has_shape(r, s))) || (s > HYDROGEN && r->data[s].rank == 0))
            continue;
        if (!has_shape(r, s))
            return RS_FAIL(err, "%s does not suit the shape of temperature", sets[s].dataset);
        RS_TRY(RS_TAKE(arena, r->values[s], s <= Z ? n[s] : slab, err));
    }
    return RS_OK;
}

static rs_status read_heights(const rh_source *r, hsize_t i, hsize_t j, double *z, rs_error *err)
{
    const int rank = r->data[Z].rank;
    hsize_t start[4] = {r->time, i, j}, shape[4] = {1, 1, 1, 1};
    start[rank - 1] = 0;
    shape[rank - 1] = r->whole[Z];
    return rs_dataset_read(&r->data[Z], "z", start, shape, z, err);
}

/* Even steps in metres. An index has steps of 1, and another unit gives cells that are far
 * narrower than they are high. */
static bool is_length(const double *x, size_t n, double dz)
{
    const double step = (x[n - 1] - x[0]) / (double)(n - 1);
    bool even = isfinite(step) && fabs(step) != 1 && fabs(step) > dz / 100;
    for (size_t i = 1; i < n && even; i++)
        even = fabs(x[i] - x[i - 1] - step) < 0.01 * fabs(step);
    return even;
}

/* Why the columns of this time make no box, or NULL if they do. */
static rs_status find_flaw(rh_source *r, const char **flaw, rs_error *err)
{
    const hsize_t *const n = r->whole;
    const double *const z = r->values[Z];
    RS_TRY(read_heights(r, 0, 0, r->values[Z], err));
    *flaw = NULL;
    for (int s = X; s <= Y; s++) {
        double *const x = r->values[s];
        if (x != NULL)
            RS_TRY(rs_dataset_read(&r->data[s], sets[s].dataset, NULL, NULL, x, err));
        if (n[s] > 1 && (x == NULL || !is_length(x, n[s], fabs(z[n[Z] - 1] - z[0]) / (double)n[Z])))
            *flaw = "x and y are not a grid in metres";
    }
    for (hsize_t i = 0; i < n[X] && r->data[Z].rank == 4; i++) {
        for (hsize_t j = 0; j < n[Y] && *flaw == NULL; j++) {
            RS_TRY(read_heights(r, i, j, r->level, err));
            *flaw = memcmp(r->level, z, n[Z] * sizeof *z) != 0 ? "each has its own heights" : NULL;
        }
    }
    return RS_OK;
}

/* On to the next column or time. */
static void advance(rh_source *r)
{
    for (int d = Y; d >= X; d--) {
        r->corner[d] += r->n[d];
        if (r->corner[d] < r->whole[d])
            return;
        r->corner[d] = 0;
    }
    r->time++;
}

static rs_status open_table(rs_arena *arena, rh_source *r, rs_error *err)
{
    if (r->planes == 0)
        RS_TRY(prepare(arena, r, err));
    if (r->corner[X] == 0 && r->corner[Y] == 0)
        RS_TRY(find_flaw(r, &r->flaw, err));
    for (int d = X; d <= Z; d++)
        r->n[d] = d < Z && r->flaw != NULL ? 1 : r->whole[d];
    return read_heights(r, r->corner[X], r->corner[Y], r->values[Z], err);
}

static bool is_column(const rh_source *r, int s)
{
    return r->values[s] != NULL && (s >= Z || r->n[s] > 1);
}

/* RH has no use for the star, but radstep's own files name it. */
static rs_status read_star(const rs_source *source, rs_foreign *star, rs_error *err)
{
    rs_header attributes = {0};
    const rs_status status = rs_hdf5_attributes(source->hdf5.id, &attributes, err);
    if (rs_header_find(&attributes, "alpha-fe") != NULL) {
        star->teff = rs_header_number(&attributes, "teff");
        star->g = rs_header_number(&attributes, "g");
        star->hydrogen = rs_header_number(&attributes, "hydrogen");
        star->metals = rs_header_number(&attributes, "metals");
        star->feh = rs_header_number(&attributes, "feh");
        star->alpha_fe = rs_header_number(&attributes, "alpha-fe");
    }
    rs_header_free(&attributes);
    return status;
}

static rs_status next_table(rs_source *source, void *self, rs_error *err)
{
    rh_source *const r = self;
    if (r->planes > 0)
        advance(r);
    r->first = r->held = 0;
    if (r->time >= r->data[TEMPERATURE].shape[0])
        return RS_OK;
    RS_TRY(rs_within(rs_lines_name(source->lines), open_table(&source->arena, r, err), err));
    for (int s = 0; s < SETS; s++)
        if (is_column(r, s))
            RS_TRY(rs_header_add(&source->columns, sets[s].column.name, sets[s].column.unit, err));
    source->rows = r->n[X] * r->n[Y] * r->n[Z];
    rs_foreign star = {0};
    RS_TRY(rs_foreign_begin(source, &star, "an atmosphere of RH 1.5D", err));
    RS_TRY(rs_within(rs_lines_name(source->lines), read_star(source, &star, err), err));
    if (r->flaw != NULL)
        RS_TRY(rs_note(&source->header, err, "its %zu x %zu columns are read one by one, as %s",
                       (size_t)r->whole[X], (size_t)r->whole[Y], r->flaw));
    return rs_foreign_record(&star, err);
}

static rs_status read_slab(rh_source *r, int s, rs_error *err)
{
    const size_t count = r->n[X] * r->n[Y] * r->held;
    const int rank = r->data[s].rank;
    hsize_t start[5] = {r->time}, shape[5] = {1, 1};
    memcpy(start + rank - 3, (const hsize_t[]){r->corner[X], r->corner[Y], r->first}, sizeof r->n);
    memcpy(shape + rank - 3, (const hsize_t[]){r->n[X], r->n[Y], r->held}, sizeof r->n);
    memset(r->values[s], 0, count * sizeof(double));
    for (hsize_t level = 0; level < (s == HYDROGEN ? r->data[s].shape[1] : 1); level++) {
        start[1] = s == HYDROGEN ? level : start[1];
        RS_TRY(rs_dataset_read(&r->data[s], sets[s].dataset, start, shape, r->level, err));
        for (size_t i = 0; i < count; i++)
            r->values[s][i] += r->level[i];
    }
    return RS_OK;
}

static rs_status next_row(rs_source *source, void *self, size_t index, double *row, rs_error *err)
{
    rh_source *const r = self;
    const hsize_t at[3] = {index % r->n[X], index / r->n[X] % r->n[Y], index / (r->n[X] * r->n[Y])};
    if (at[Z] == r->first + r->held) {
        r->first = at[Z];
        r->held = r->flaw != NULL || r->n[Z] - at[Z] < r->planes ? r->n[Z] - at[Z] : r->planes;
        for (int s = TEMPERATURE; s < SETS; s++)
            if (r->values[s] != NULL && read_slab(r, s, err) != RS_OK)
                return RS_FAIL(err, "%s: %s", rs_lines_name(source->lines), err->text);
    }
    const hsize_t place = (at[X] * r->n[Y] + at[Y]) * r->held + at[Z] - r->first;
    for (int s = 0; s < SETS; s++)
        if (is_column(r, s))
            *row++ = r->values[s][s <= Z ? at[s] : place];
    return RS_OK;
}

const rs_source_kind rs_rh_source = {
    .size = sizeof(rh_source), .recognise = recognise, .next = next_table, .row = next_row};

#endif

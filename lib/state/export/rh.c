/* The atmosphere of RH 1.5D: HDF5 in SI units. A field has the shape (nt, nx, ny, nz), with the top
 * first, and the populations of hydrogen have their levels after nt. */
#include "state/export/export.h"

#include "base/array.h"
#include "base/constants.h"
#include "opacity/spectral/frequencies.h"
#include "state/magnetic.h"
#include "table/hdf5_arrays.h"

#include <math.h>
#include <string.h>

/* Five bound levels and the protons, as in RH's own atom. */
enum { LEVELS = 6 };

enum { X, Y, Z, SNAPSHOT, T, ELECTRONS, HYDROGEN, UX, UY, UZ, BX, BY, BZ, VTURB, ARRAYS };

/* (2 pi m_e k / h^2)^(3/2), in cgs. */
static const double SAHA = 2.4146830e15;

typedef struct {
    const rs_export *export;
    rs_hdf5_array arrays[ARRAYS];
    size_t points;
    double *plane;
    double *t, *electrons, *rho, *values; /* whole fields, in the file's order */
} rh_file;

/* In cgs over `unit`. */
static rs_status load(const rh_file *f, rs_export_quantity quantity, double unit, double *field,
                      rs_error *err)
{
    const size_t *const n = f->export->state->n;
    for (size_t depth = 0; depth < n[RS_Z]; depth++) {
        RS_TRY(rs_export_plane(f->export, quantity, depth, f->plane, err));
        for (size_t j = 0; j < n[RS_Y]; j++)
            for (size_t i = 0; i < n[RS_X]; i++)
                field[(i * n[RS_Y] + j) * n[RS_Z] + depth] = f->plane[j * n[RS_X] + i] / unit;
    }
    return RS_OK;
}

/* By Saha and Boltzmann. The levels share all the nuclei, since RH forms its own molecules. */
static double share_of_level(int level, double t, double electrons)
{
    const double energy = RS_RYDBERG * RS_KELVIN_CM / t;
    double weights[LEVELS], sum = 0;
    for (int n = 1; n <= LEVELS; n++)
        sum += weights[n - 1] =
            n < LEVELS ? 2 * n * n * exp(energy * (1.0 / (n * n) - 1))
                       : 2 * SAHA * t * sqrt(t) * exp(-energy) / fmax(electrons, 1e-100);
    return weights[level] / sum;
}

static rs_status put_gas(const rh_file *f, const rs_hdf5_draft *draft, rs_error *err)
{
    const double nuclei = f->export->composition.hydrogen / (RS_HYDROGEN_WEIGHT * RS_ATOMIC_MASS);
    RS_TRY(load(f, RS_EXPORT_T, 1, f->t, err));
    RS_TRY(load(f, RS_EXPORT_ELECTRONS, 1e-6, f->electrons, err));
    RS_TRY(load(f, RS_EXPORT_RHO, 1, f->rho, err));
    RS_TRY(rs_hdf5_draft_put(draft, &f->arrays[T], 0, f->t, f->points, err));
    RS_TRY(rs_hdf5_draft_put(draft, &f->arrays[ELECTRONS], 0, f->electrons, f->points, err));
    for (int level = 0; level < LEVELS; level++) {
        for (size_t i = 0; i < f->points; i++)
            f->values[i] =
                1e6 * nuclei * f->rho[i] * share_of_level(level, f->t[i], 1e-6 * f->electrons[i]);
        RS_TRY(rs_hdf5_draft_put(draft, &f->arrays[HYDROGEN], (size_t)level * f->points, f->values,
                                 f->points, err));
    }
    return RS_OK;
}

static rs_status put_all(const rs_hdf5_draft *draft, const void *context, rs_error *err)
{
    const rh_file *const f = context;
    const rs_state *const state = f->export->state;
    RS_TRY(put_gas(f, draft, err));
    RS_TRY(rs_hdf5_draft_put(draft, &f->arrays[SNAPSHOT], 0, &(double){0}, 1, err));
    for (int d = RS_X; d <= RS_Z; d++) {
        const size_t n = state->n[d];
        for (size_t i = 0; i < n; i++)
            f->values[i] = state->axis[d][d == RS_Z ? n - 1 - i : i] / 100;
        RS_TRY(rs_hdf5_draft_put(draft, &f->arrays[X + d], 0, f->values, n, err));
        RS_TRY(load(f, (rs_export_quantity)(RS_EXPORT_UX + d), 100, f->values, err));
        RS_TRY(rs_hdf5_draft_put(draft, &f->arrays[UX + d], 0, f->values, f->points, err));
        if (!rs_state_is_magnetic(state))
            continue;
        RS_TRY(load(f, (rs_export_quantity)(RS_EXPORT_BX + d), 1e4, f->values, err));
        RS_TRY(rs_hdf5_draft_put(draft, &f->arrays[BX + d], 0, f->values, f->points, err));
    }
    if (isnan(f->export->options.vturb))
        return RS_OK;
    for (size_t i = 0; i < f->points; i++)
        f->values[i] = f->export->options.vturb / 100;
    return rs_hdf5_draft_put(draft, &f->arrays[VTURB], 0, f->values, f->points, err);
}

/* RH reads has_B, and helita the sizes. The star's are in cgs, and only for reading the file back.
 */
static rs_status describe(const rs_export *export, rs_header *header, rs_error *err)
{
    const rs_state *const state = export->state;
    const rs_physics *const physics = &state->physics;
    const struct {
        const char *key;
        double value;
    } keys[] = {{"has_B", rs_state_is_magnetic(state)},
                {"nt", 1},
                {"nx", (double)state->n[RS_X]},
                {"ny", (double)state->n[RS_Y]},
                {"nz", (double)state->n[RS_Z]},
                {"teff", export->teff},
                {"g", physics->g},
                {"hydrogen", export->composition.hydrogen},
                {"metals", export->composition.metals},
                {"feh", physics->feh},
                {"alpha-fe", physics->alpha_fe}};
    for (size_t i = 0; i < RS_LENGTH(keys); i++)
        if (!isnan(keys[i].value))
            RS_TRY(rs_header_set_number(header, keys[i].key, keys[i].value, err));
    for (size_t i = 0; i < state->header.count; i++)
        if (strcmp(state->header.entries[i].key, RS_HISTORY) == 0)
            RS_TRY(rs_header_add(header, RS_HISTORY, state->header.entries[i].value, err));
    return RS_OK;
}

static rs_status write_file(const rs_export *export, rs_arena *arena, rs_header *header,
                            rs_output *output, rs_error *err)
{
    const size_t nx = export->state->n[RS_X], ny = export->state->n[RS_Y];
    const size_t nz = export->state->n[RS_Z];
#define FIELD(name, unit)                                                                          \
    {                                                                                              \
        .column = {name, unit}, .rank = 4, .shape = { 1, nx, ny, nz }                              \
    }
    rh_file f = {
        .export = export,
        .points = nx * ny * nz,
        .arrays = {[X] = {.column = {"x", "m"}, .rank = 1, .shape = {nx}},
                   [Y] = {.column = {"y", "m"}, .rank = 1, .shape = {ny}},
                   [Z] = {.column = {"z", "m"}, .rank = 2, .shape = {1, nz}},
                   [SNAPSHOT] = {.column = {"snapshot_number", "1"}, .rank = 1, .shape = {1}},
                   [T] = FIELD("temperature", "K"),
                   [ELECTRONS] = FIELD("electron_density", "1 / m3"),
                   [HYDROGEN] = {.column = {"hydrogen_populations", "1 / m3"},
                                 .rank = 5,
                                 .shape = {1, LEVELS, nx, ny, nz}},
                   [UX] = FIELD("velocity_x", "m / s"),
                   [UY] = FIELD("velocity_y", "m / s"),
                   [UZ] = FIELD("velocity_z", "m / s"),
                   [BX] = FIELD("B_x", "T"),
                   [BY] = FIELD("B_y", "T"),
                   [BZ] = FIELD("B_z", "T"),
                   [VTURB] = FIELD("velocity_turbulent", "m / s")}};
#undef FIELD
    RS_TRY(RS_TAKE(arena, f.plane, 2 * nx * ny, err));
    RS_TRY(RS_TAKE(arena, f.t, f.points, err));
    RS_TRY(RS_TAKE(arena, f.electrons, f.points, err));
    RS_TRY(RS_TAKE(arena, f.rho, f.points, err));
    RS_TRY(RS_TAKE(arena, f.values, f.points, err));
    for (int a = BX; a <= VTURB; a++)
        if (a == VTURB ? isnan(export->options.vturb) : !rs_state_is_magnetic(export->state))
            f.arrays[a].rank = 0;
    RS_TRY(describe(export, header, err));
    const rs_hdf5_contents contents = {
        .header = header, .arrays = f.arrays, .count = ARRAYS, .fill = put_all, .context = &f};
    return rs_hdf5_write_arrays(&contents, output, err);
}

rs_status rs_rh_write(const rs_export *export, rs_output *output, rs_error *err)
{
    if (export->composition.hydrogen == 0)
        return RS_FAIL(err, "RH counts all of the gas against hydrogen, and this model has none");
    rs_arena arena = {0};
    rs_header header = {0};
    const rs_status status = write_file(export, &arena, &header, output, err);
    rs_header_free(&header);
    rs_arena_free(&arena);
    return status;
}

#include "image/scattered.h"

#include "base/constants.h"
#include "model/slab.h"
#include "physics/thermal_light.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Gauss cosines, as a static model has. */
enum { COSINES = 4 };

/* A band must scatter a little for its source function to show its J. */
#define MOST_ABSORBED 0.999

/* Parts share a solution if their optics are this close all along the column, as the quantiles of a
 * wavelength with few lines are. S / B changes by half as much at most. */
static const double ALIKE = 1e-3;

typedef struct {
    const rs_atmosphere *gas;
    const rs_channel *channel;
    const rs_atmosphere *departures;
    rs_angles angles;
    bool stored; /* the departures hold the state's own J until they are found */
} medium;

/* One thread's column. */
typedef struct {
    size_t pixel;
    rs_slab_problem slab;
    rs_part_optics *optics; /* [row][part], where kappa is per cm */
    double *factor;         /* for each row */
} scattering_column;

static void take_column(const medium *m, size_t pixel, scattering_column *column)
{
    const rs_atmosphere *const a = m->gas;
    const size_t parts = m->channel->parts;
    column->pixel = pixel;
    for (size_t k = 0; k < column->slab.n; k++) {
        const double *const f = rs_atmosphere_point(a, pixel, k);
        const double lnrho = f[RS_GAS_LN_RHO_T] - f[RS_GAS_LN_T];
        const double density =
            exp(lnrho + (a->fields > RS_GAS_LN_FACTOR ? f[RS_GAS_LN_FACTOR] : 0));
        rs_part_optics *const here = column->optics + k * parts;
        rs_channel_at(m->channel, lnrho, f[RS_GAS_LN_T], here);
        for (size_t part = 0; part < parts; part++)
            here[part].kappa *= density;
    }
}

/* The caps belong to the cells at the ends. */
static void fill_rows(const medium *m, const scattering_column *column, size_t part)
{
    const rs_atmosphere *const a = m->gas;
    const rs_slab_problem *const slab = &column->slab;
    double before = 0;
    for (size_t k = 0; k < slab->n; k++) {
        const rs_part_optics here = column->optics[k * m->channel->parts + part];
        const double below = k > 0 ? (a->z[k] - a->z[k - 1]) / 2 : a->two_faced * a->cap;
        const double above = k + 1 < slab->n ? (a->z[k + 1] - a->z[k]) / 2 : a->cap;
        slab->rows[k] = (rs_slab_row){.depth = below * (before + here.kappa),
                                      .thickness = (below + above) * here.kappa,
                                      .epsilon = here.epsilon,
                                      .b = here.planck};
        before = here.kappa;
    }
}

/* A part has the share of what enters that it has of the emission at that end. A static model
 * was solved under a dark sky, whatever a run would choose for it. */
static void fill_end(const medium *m, size_t pixel, int side, const rs_slab_problem *slab)
{
    const rs_physics *const physics = &m->gas->state->physics;
    const size_t k = side == RS_TOP ? slab->n - 1 : 0;
    const double t4 = exp(4 * rs_atmosphere_point(m->gas, pixel, k)[RS_GAS_LN_T]);
    const double share = slab->rows[k].b / (RS_SIGMA / RS_PI * t4);
    const bool dark = m->gas->ray_bc[side] == RS_RAY_DARK ||
                      (side == RS_TOP && physics->ray_bc[side] == RS_RAY_UNSET);
    const double flux = m->gas->ray_bc[side] == RS_RAY_SOURCE ? 0 : physics->flux;
    for (int p = 0; p < m->angles.count; p++) {
        const double given = dark ? (side == RS_TOP ? -1 : 1) * rs_physics_incident(physics)
                                  : 3 * m->angles.pairs[p].mu * flux / (4 * RS_PI);
        slab->ends[side][p] = (rs_slab_end){.given = share * given, .local = !dark, .open = 1};
    }
}

static void solve_column(const medium *m, size_t pixel, const rs_slab_problem *slab)
{
    fill_end(m, pixel, RS_BOTTOM, slab);
    fill_end(m, pixel, RS_TOP, slab);
    rs_slab_solve(slab);
}

static double departure_of(const rs_slab_row *row, double source)
{
    return log(fmax(source / row->b, row->epsilon));
}

static bool alike(const medium *m, const scattering_column *column, size_t one, size_t other)
{
    for (size_t k = 0; k < column->slab.n; k++) {
        const rs_part_optics *const here = column->optics + k * m->channel->parts;
        const rs_part_optics a = here[one], b = here[other];
        if (!(a.planck == b.planck && fabs(b.kappa - a.kappa) <= ALIKE * a.kappa &&
              fabs(b.epsilon - a.epsilon) <= ALIKE * a.epsilon))
            return false;
    }
    return true;
}

static void find_column(const medium *m, const scattering_column *column)
{
    const rs_slab_problem *const slab = &column->slab;
    for (size_t part = 0, solved = 0; part < m->channel->parts; part++) {
        if (part == 0 || !alike(m, column, solved, part)) {
            fill_rows(m, column, solved = part);
            solve_column(m, column->pixel, slab);
            for (size_t k = 0; k < slab->n; k++)
                column->factor[k] = departure_of(&slab->rows[k], slab->rows[k].s);
        }
        for (size_t k = 0; k < slab->n; k++)
            *rs_atmosphere_point(&m->departures[part], column->pixel, k) = column->factor[k];
    }
}

/* Puts a band's J in the column's own light in place of its departures. */
static void find_mean_intensity(const medium *m, const scattering_column *column, size_t part)
{
    const rs_slab_problem *const slab = &column->slab;
    const size_t pixel = column->pixel;
    fill_rows(m, column, part);
    for (size_t k = 0; k < slab->n; k++)
        slab->rows[k].epsilon = fmin(slab->rows[k].epsilon, MOST_ABSORBED);
    solve_column(m, pixel, slab);
    for (size_t k = 0; k < slab->n; k++) {
        const rs_slab_row *const row = &slab->rows[k];
        *rs_atmosphere_point(&m->departures[part], pixel, k) =
            fmax((row->s - row->epsilon * row->b) / (1 - row->epsilon), DBL_MIN);
    }
}

/* The run's J has the light that came sideways. The column's own only shares it among the bands. */
static void share_column(const medium *m, const scattering_column *column)
{
    const rs_slab_problem *const slab = &column->slab;
    const size_t parts = m->channel->parts, pixel = column->pixel;
    double *const factor = column->factor;
    for (size_t k = 0; k < slab->n; k++)
        factor[k] = *rs_atmosphere_point(m->departures, pixel, k);
    for (size_t part = 0; parts > 1 && part < parts; part++)
        find_mean_intensity(m, column, part);
    for (size_t k = 0; k < slab->n; k++) {
        double sum = DBL_MIN;
        for (size_t part = 0; part < parts; part++)
            sum += *rs_atmosphere_point(&m->departures[part], pixel, k);
        factor[k] /= sum;
    }
    for (size_t part = 0; part < parts; part++) {
        fill_rows(m, column, part);
        for (size_t k = 0; k < slab->n; k++) {
            const rs_slab_row *const row = &slab->rows[k];
            double *const value = rs_atmosphere_point(&m->departures[part], pixel, k);
            *value =
                departure_of(row, row->epsilon * row->b + (1 - row->epsilon) * factor[k] * *value);
        }
    }
}

/* Every thread of the team must meet the loop, even one that found no memory. */
static bool share_columns(const medium *m)
{
    rs_arena arena = {0};
    const size_t nz = m->gas->n[RS_Z];
    scattering_column column = {
        .optics = rs_arena_take(&arena, nz * m->channel->parts, sizeof *column.optics),
        .factor = rs_arena_take(&arena, nz, sizeof *column.factor)};
    const bool ready = !arena.exhausted && rs_slab_create(nz, &m->angles, &arena, &column.slab);
#pragma omp for schedule(dynamic, 16)
    for (size_t pixel = 0; pixel < rs_atmosphere_pixels(m->gas); pixel++) {
        if (!ready)
            continue;
        take_column(m, pixel, &column);
        (m->stored ? share_column : find_column)(m, &column);
    }
    rs_arena_free(&arena);
    return ready;
}

static rs_status load_mean_intensity(const rs_atmosphere *into, rs_error *err)
{
    const rs_state *const state = into->state;
    const size_t pixels = rs_atmosphere_pixels(into);
    double *const plane = calloc(pixels, sizeof *plane);
    rs_status status = plane != NULL ? RS_OK : RS_NO_MEMORY(err);
    for (size_t k = 0; status == RS_OK && k < into->n[RS_Z]; k++) {
        status = rs_state_plane(state, RS_E_RAD, rs_atmosphere_own_plane(into, k), plane, err);
        for (size_t p = 0; p < pixels; p++)
            *rs_atmosphere_point(into, p, k) = state->physics.c_light / (4 * RS_PI) * plane[p];
    }
    free(plane);
    return status;
}

rs_status rs_scattered_find(const rs_atmosphere *gas, const rs_channel *channel,
                            rs_atmosphere departures[RS_BANDS_MAX], rs_error *err)
{
    const rs_state *const state = gas->state;
    const size_t pixels = rs_atmosphere_pixels(gas);
    medium m = {.gas = gas,
                .channel = channel,
                .departures = departures,
                .stored = state->has[RS_E_RAD] && !state->edited && channel->wavelength == 0};
    RS_TRY(rs_angles_choose(&(rs_physics){.rays = RS_UNSET, .angles = COSINES}, 1, &m.angles, err));
    for (size_t part = 0; part < channel->parts; part++) {
        departures[part] = *gas;
        departures[part].fields = 1;
        departures[part].columns = calloc(pixels * gas->n[RS_Z], 2 * sizeof(double));
        if (departures[part].columns == NULL)
            return RS_NO_MEMORY(err);
    }
    if (m.stored)
        RS_TRY(load_mean_intensity(departures, err));
    bool done = true;
#pragma omp parallel if (pixels > 1) default(none) shared(m) reduction(&& : done)
    done = share_columns(&m);
    for (size_t part = 0; done && part < channel->parts; part++)
        rs_atmosphere_add_slopes(&departures[part]);
    return done ? RS_OK : RS_NO_MEMORY(err);
}

void rs_scattered_free(rs_atmosphere departures[RS_BANDS_MAX])
{
    for (size_t part = 0; part < RS_BANDS_MAX; part++) {
        free(departures[part].columns);
        departures[part] = (rs_atmosphere){0};
    }
}

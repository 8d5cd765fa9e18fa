/* The mean of the gas over a step, from a Taylor series in time (Lax & Wendroff 1960):
 *
 *     W + T / 2 + dt dT/dt / 6,    T = dt dW/dt
 *
 * W is the density, velocity, pressure and energy per gram. Only fluxes are made of that mean, so
 * it need conserve nothing, and plain differences of the cells' own values serve. T has upwind ones
 * of third order for what the flow carries, and central ones of fourth order for sound. Its rate
 * has central ones of second order, and the coefficients of the start. */
#ifndef RS_HYDRO_PREDICTOR_SIMD_H
#define RS_HYDRO_PREDICTOR_SIMD_H

#include "hydro/window_simd.h"

/* By a von Neumann analysis, these two make the step as stable as three Runge-Kutta stages. The
 * first takes the place of 1 / 6 for sound, whose short waves the differences of second order
 * underrate. The second is the part of upwinding's damping that the pressure gets. */
#define SECOND_TERM_OF_SOUND R(1.0 / 3)
#define PRESSURE_DAMPING R(0.5)

/* A shock counts in full once the pressures on the two sides of a cell differ by this many times
 * its own. */
#define STRONG_SHOCK R(2)

enum { CHANGES = W_HEAT + 1, CHANGE_PLANES = 3 };

typedef struct {
    window w;
    real *changes; /* T, for CHANGE_PLANES planes of the tile and a row on each side */
} predictor;

static ptrdiff_t changes_size(const rs_cells *cells, ptrdiff_t rows)
{
    return CHANGE_PLANES * (rows + 2) * CHANGES * window_room(cells);
}

R_INLINE real *change_row(const predictor *c, ptrdiff_t r, ptrdiff_t k)
{
    const ptrdiff_t plane = (k + CHANGE_PLANES) % CHANGE_PLANES;
    return c->changes + (plane * (c->w.rows + 2) + r + 1) * CHANGES * c->w.room;
}

/* The step over the spacing along each axis, or 0 along one that the box lacks. */
R_INLINE void steps_by_spacing(const window *w, ptrdiff_t k, real steps[3])
{
    const rs_stage_level *const level = &w->job->levels[k];
    const double *const box = w->cells->mesh.box.d;
    const double d[3] = {box[RS_X], box[RS_Y], level->below + level->above};
    for (int a = 0; a < 3; a++)
        steps[a] = d[a] > 0 ? (real)(w->job->stage->dt / d[a]) : 0;
}

/* Twelve times the slope, and the fourth difference, from four differences in a line. */
R_INLINE vr slope_of(const vr d[4])
{
    return R(7) * (d[1] + d[2]) - (d[0] + d[3]);
}

R_INLINE vr fourth_of(const vr d[4])
{
    return R(3) * (d[1] - d[2]) + (d[3] - d[0]);
}

/* Sets T in row r of plane k, and returns its RS_SHOCK_COURANT. */
static __attribute__((noinline)) vr find_changes(const predictor *c, ptrdiff_t r, ptrdiff_t k)
{
    const window *const w = &c->w;
    const ptrdiff_t room = w->room, nx = w->cells->nx, y = w->halo > 0 ? CELL_VALUES * room : 0;
    const real *const row = window_row(w, r, k);
    const real *const lines[3][5] = {{row - 2, row - 1, row, row + 1, row + 2},
                                     {row - 2 * y, row - y, row, row + y, row + 2 * y},
                                     {window_row(w, r, k - 2), window_row(w, r, k - 1), row,
                                      window_row(w, r, k + 1), window_row(w, r, k + 2)}};
    const real dt = (real)w->job->stage->dt;
    real *const change = change_row(c, r, k), steps[3];
    steps_by_spacing(w, k, steps);
    vr largest = r_set(0);
    for (ptrdiff_t i = 0; i < nx; i += RL) {
        const vr rho = r_load(row + W_RHO * room + i), sound = r_load(row + W_SOUND * room + i);
        const vr inverse_rho = r_rough_inverse(rho);
        vr t[CHANGES], expansion = NOTHING, ripple = NOTHING, jump = r_set(0);
        vr courant = R(1.0 / 12) * (steps[RS_X] + steps[RS_Y] + steps[RS_Z]) * sound;
        R_UNROLL
        for (int v = 0; v < CHANGES; v++)
            t[v] = NOTHING;
        R_UNROLL
        for (int a = 0; a < 3; a++) {
            const real twelfth = R(1.0 / 12) * steps[a];
            const vr flow = twelfth * r_load(row + (W_U + a) * room + i), speed = r_abs(flow);
            courant += speed;
            const vr upwind[5] = {-(speed + flow), R(4) * speed + R(8) * flow, R(-6) * speed,
                                  R(4) * speed - R(8) * flow, flow - speed};
            R_UNROLL
            for (int v = 0; v < CHANGES; v++) {
                vr q[5];
                R_UNROLL
                for (int n = 0; n < 5; n++)
                    q[n] =
                        r_load(lines[a][n] + (v == W_P && a == RS_Z ? W_IMBALANCE : v) * room + i);
                R_UNROLL
                for (int n = 0; n < 5 && v != W_P; n++)
                    t[v] += upwind[n] * q[n];
                if (v == W_U + a)
                    expansion += twelfth * (R(8) * (q[3] - q[1]) - (q[4] - q[0]));
                if (v == W_P) {
                    vr d[4];
                    R_UNROLL
                    for (int n = 0; n < 4; n++)
                        d[n] = a == RS_Z ? q[n + 1] : q[n + 1] - q[n];
                    const vr slope = slope_of(d), fourth = fourth_of(d);
                    t[W_P] -= flow * slope + speed * fourth;
                    t[W_U + a] -= twelfth * inverse_rho * slope;
                    ripple += twelfth * fourth;
                    jump = r_max(jump, r_abs(d[1] + d[2]));
                }
                t[v] = r_pin(t[v]);
            }
        }
        const vr p = r_load(row + W_P * room + i);
        const vr strength = r_min(jump * r_rough_inverse(STRONG_SHOCK * p), r_set(1));
        largest = r_max(largest, r_select(r_first(nx - i), strength * courant, r_set(0)));
        expansion += PRESSURE_DAMPING * ripple * inverse_rho * r_rough_inverse(sound);
        t[W_RHO] -= rho * expansion;
        t[W_HEAT] -= p * inverse_rho * expansion;
        t[W_P] += dt * r_load(row + (W_U + RS_Z) * room + i) * r_load(row + W_WEIGHT * room + i) -
                  rho * sound * sound * expansion;
        R_UNROLL
        for (int v = 0; v < CHANGES; v++)
            r_store(change + v * room + i, t[v]);
    }
    for (int v = 0; v < CHANGES; v++) {
        change[v * room - 1] = change[v * room + nx - 1];
        change[v * room + nx] = change[v * room];
    }
    return R(12) * largest;
}

/* Stores the mean of row r in plane k. Returns the greatest part by which it has another density or
 * heat than the start. */
static __attribute__((noinline)) vr put_mean(const predictor *c, ptrdiff_t r, ptrdiff_t k)
{
    const window *const w = &c->w;
    const rs_fluid *const fluid = w->job->fluid;
    const rs_stage *const stage = w->job->stage;
    const ptrdiff_t room = w->room, nx = w->cells->nx, y = w->halo > 0 ? CHANGES * room : 0;
    const ptrdiff_t start = rs_cells_at(w->cells, 0, w->j0 + r, k);
    const real *const row = window_row(w, r, k), *const change = change_row(c, r, k);
    const real *const sides[3][2] = {{change - 1, change + 1},
                                     {change - y, change + y},
                                     {change_row(c, r, k - 1), change_row(c, r, k + 1)}};
    const real *const heat = fluid->heat;
    const real dt = (real)stage->dt, heating = (real)w->job->levels[k].heating;
    const real gravity = (real)w->job->levels[k].gravity;
    const real moves = rs_cells_on_wall(w->cells, k) ? 0 : 1;
    real steps[3];
    steps_by_spacing(w, k, steps);
    vr largest = r_set(0);
    for (ptrdiff_t i = 0; i < nx; i += RL) {
        if (i % MARGIN == 0)
            gas_fetch(stage->out, start + i + w->cells->pitch);
        if (i % MARGIN == 0 && heat != NULL)
            __builtin_prefetch(heat + start + i + w->cells->pitch, 0, 2);
        const vr rho = r_load(row + W_RHO * room + i), e = r_load(row + W_HEAT * room + i);
        const vr inverse_rho = r_rough_inverse(rho);
        vr t[CHANGES], expansion = NOTHING;
        R_UNROLL
        for (int v = 0; v < CHANGES; v++)
            t[v] = R(0.5) * r_load(change + v * room + i);
        t[W_U + RS_Z] -= R(2) * SECOND_TERM_OF_SOUND * dt * gravity * inverse_rho * t[W_RHO];
        R_UNROLL
        for (int a = 0; a < 3; a++) {
            const vr flow = R(0.5 / 6) * steps[a] * r_load(row + (W_U + a) * room + i);
            const real sound = R(0.5) * SECOND_TERM_OF_SOUND * steps[a];
            R_UNROLL
            for (int v = 0; v < CHANGES; v++) {
                const vr rise =
                    r_load(sides[a][1] + v * room + i) - r_load(sides[a][0] + v * room + i);
                if (v == W_U + a)
                    expansion += sound * rise;
                if (v == W_P)
                    t[W_U + a] -= sound * inverse_rho * rise;
                else
                    t[v] -= flow * rise;
            }
        }
        const vr power = heat != NULL ? heating + r_load(heat + start + i) : r_set(heating);
        t[W_RHO] -= rho * expansion;
        t[W_HEAT] += inverse_rho * (R(0.5) * dt * power - r_load(row + W_P * room + i) * expansion);
        const vr_mask live = r_first(nx - i);
        largest = r_max(largest, r_select(live,
                                          r_max(r_abs(t[W_RHO]) * inverse_rho,
                                                r_abs(t[W_HEAT]) * r_rough_inverse(e)),
                                          r_set(0)));
        const vr mean = r_select(live, rho + t[W_RHO], rho);
        vr energy = r_select(live, e + t[W_HEAT], e);
        R_UNROLL
        for (int a = 0; a < 3; a++) {
            vr u = r_load(row + (W_U + a) * room + i) + t[W_U + a];
            if (a != RS_Z && fluid->acceleration[a] != NULL)
                u += R(0.5) * dt * r_load((const real *)fluid->acceleration[a] + start + i);
            u = r_select(live, a == RS_Z ? moves * u : u, r_set(0));
            energy += R(0.5) * u * u;
            r_store((real *)stage->out[RS_MOMENTUM + a] + start + i, mean * u);
        }
        r_store((real *)stage->out[RS_RHO] + start + i, mean);
        r_store((real *)stage->out[RS_HEAT_AND_MOTION] + start + i, mean * energy);
    }
    return largest;
}

/* With the window up to plane k + 3, and T up to plane k. */
static void predict_plane(const predictor *c, ptrdiff_t k)
{
    const window *const w = &c->w;
    vr found[RS_PREDICTION_VALUES] = {{0}};
    for (ptrdiff_t r = 0; r < w->rows; r++) {
        found[RS_SHOCK_COURANT] = r_max(found[RS_SHOCK_COURANT], find_changes(c, r, k + 1));
        found[RS_PREDICTED_CHANGE] = r_max(found[RS_PREDICTED_CHANGE], put_mean(c, r, k));
    }
    for (ptrdiff_t j = w->j0; j < w->j0 + w->rows; j += RS_STRIP)
        for (int n = 0; n < RS_PREDICTION_VALUES; n++)
            rs_sums_of(w->cells, k, j / RS_STRIP)[n] = r_largest(found[n]);
}

static void predict_tile(const rs_stage_job *job, const rs_stage_tile *tile)
{
    const unsigned mode = r_flush_begin();
    predictor c = {.w = window_of(job, tile)};
    const rs_cells *const cells = c.w.cells;
    const ptrdiff_t rows = c.w.rows, beside = c.w.halo > 0;
    c.changes = c.w.planes + window_size(cells, rows);
    for (ptrdiff_t ahead = tile->k0 - RS_GHOSTS, k1 = tile->k0 + 1; ahead < k1 + RS_GHOSTS;
         ahead++) {
        if (ahead == k1 && k1 < tile->k1 && rs_claims_next(tile->claims))
            k1++;
        window_advance(&c.w, ahead);
        window_load(&c.w, ahead, c.w.halo, beside);
        const ptrdiff_t k = ahead - RS_GHOSTS;
        if (k >= tile->k0)
            predict_plane(&c, k);
        for (ptrdiff_t r = -beside; k + 2 >= tile->k0 && r < rows + beside; r++)
            if (k < tile->k0 || r < 0 || r == rows)
                (void)find_changes(&c, r, k + 1);
    }
    r_flush_end(mode);
}

#endif

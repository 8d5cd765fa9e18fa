/* From the fluxes round a row of cells, and its sources, to its new values. */
#ifndef RS_HYDRO_UPDATE_SIMD_H
#define RS_HYDRO_UPDATE_SIMD_H

#include "hydro/floor_simd.h"
#include "hydro/window_simd.h"

/* Rows of fluxes on the low and the high side; NULL along an unused axis. */
typedef struct {
    const real *along[3][2];
} row_fluxes;

/* Forces other than that along z, and every source of energy that the budget counts. The work of
 * radiation is one, unless that has its own energy to pay with. */
R_INLINE vr outer_sources(const window *w, const real *cell, ptrdiff_t at, vr rate[RS_VARIABLES])
{
    const rs_fluid *const fluid = w->job->fluid;
    const rs_physics *const physics = &fluid->physics;
    const vr rho = r_load(cell);
    const vr ux = r_load(cell + W_U * w->room), uy = r_load(cell + (W_U + RS_Y) * w->room);
    vr power = (real)rs_physics_alpha_heating(physics, 1) * r_load(cell + W_P * w->room);
    if (physics->shear != 0 || physics->coriolis) {
        rate[RS_UX] += (real)(2 * physics->omega) * rho * uy;
        rate[RS_UY] -= (real)((2 - physics->shear) * physics->omega) * rho * ux;
        power += (real)(physics->shear * physics->omega) * rho * ux * uy;
    }
    R_UNROLL
    for (int a = RS_X; a <= RS_Z; a++) {
        if (fluid->acceleration[a] == NULL)
            continue;
        const vr force = rho * r_load((const real *)fluid->acceleration[a] + at);
        if (!fluid->carries)
            power += force * r_load(cell + (W_U + a) * w->room);
        if (a != RS_Z)
            rate[RS_MOMENTUM + a] += force;
    }
    return power;
}

/* Updates E in the vector at i of a row, and returns the work that it does on the gas. Like
 * gravity, which it may nearly balance, it works on the mass that crosses the faces. */
R_INLINE vr update_radiation(const window *w, const row_fluxes *f, const real inverse[3],
                             ptrdiff_t k, ptrdiff_t start, ptrdiff_t i)
{
    const rs_stage *const stage = w->job->stage;
    const rs_zlevel *const level = rs_cells_level(w->cells, k);
    const ptrdiff_t at = start + i, radiation = RS_RADIATION * w->room + i;
    vr work = r_set(0), rate = r_set(0);
    for (int a = 0; a < 3; a++) {
        if (f->along[a][0] == NULL)
            continue;
        const real lower = a == RS_Z ? (real)(level->below / level->width) : R(0.5);
        work += r_load((const real *)w->job->fluid->acceleration[a] + at) *
                (lower * r_load(f->along[a][0] + i) + (1 - lower) * r_load(f->along[a][1] + i));
        rate +=
            inverse[a] * (r_load(f->along[a][0] + radiation) - r_load(f->along[a][1] + radiation));
    }
    const vr base = r_load((const real *)stage->base[RS_RADIATION] + at);
    const vr moved = r_load((const real *)stage->in[RS_RADIATION] + at) - base;
    r_store((real *)stage->out[RS_RADIATION] + at,
            r_select(r_first(w->cells->nx - i),
                     base + (real)stage->part * (moved + (real)stage->dt * (rate - work)), base));
    return work;
}

R_INLINE void add_lorentz_force(const window *w, const row_fluxes *f, const real inverse[3],
                                const real *cell, ptrdiff_t i, vr rate[RS_VARIABLES])
{
    R_UNROLL
    for (int c = 0; c < 3; c++) {
        const ptrdiff_t stress = (F_STRESS + c) * w->room + i;
        vr force = NOTHING;
        R_UNROLL
        for (int a = 0; a < 3; a++)
            if (f->along[a][0] != NULL)
                force += inverse[a] *
                         (r_load(f->along[a][0] + stress) - r_load(f->along[a][1] + stress));
        rate[RS_MOMENTUM + c] += r_load(cell + W_RELUCTIVITY * w->room + i) * force;
    }
}

/* Gravity works on the mass that crosses each face, so that the potential energy is kept too. */
static __attribute__((noinline)) void update_row(const window *w, ptrdiff_t r, ptrdiff_t k,
                                                 const row_fluxes *given, row_sums *total)
{
    const row_fluxes f = *given;
    const rs_fluid *const fluid = w->job->fluid;
    const rs_stage *const stage = w->job->stage;
    const rs_stage_level *const plane = &w->job->levels[k];
    const double *const d = w->cells->mesh.box.d;
    const real inverse[3] = {d[RS_X] > 0 ? (real)(1 / d[RS_X]) : 0,
                             d[RS_Y] > 0 ? (real)(1 / d[RS_Y]) : 0, (real)plane->inverse_width};
    const real lift[2] = {(real)(plane->lift[0] * plane->inverse_width),
                          (real)(plane->lift[1] * plane->inverse_width)};
    const real part = (real)stage->part, dt = (real)stage->dt;
    void *const *const in = stage->predicted ? stage->base : stage->in;
    const real heating = (real)plane->heating, coldest = (real)plane->coldest;
    const bool on_wall = rs_cells_on_wall(w->cells, k);
    const bool last = stage->last && !MAGNETIC; /* the field's work is still to come */
    const bool driven = fluid->physics.omega != 0 || fluid->acceleration[RS_Z] != NULL;
    const real *const heat = fluid->heat;
    const real *const cell = window_row(w, r, k);
    const ptrdiff_t start = rs_cells_at(w->cells, 0, w->j0 + r, k), room = w->room;
    const ptrdiff_t nx = w->cells->nx, ahead = w->cells->pitch;
    row_sums sums = *total;
    for (ptrdiff_t i = 0; i < nx; i += RL) {
        const vr_mask live = r_first(nx - i);
        if (i % MARGIN == 0) {
            gas_fetch(stage->base, start + i + ahead);
            gas_fetch(stage->out, start + i + ahead);
        }
        if (i % MARGIN == 0 && heat != NULL)
            __builtin_prefetch(heat + start + i + ahead, 0, 2);
        vr rate[RS_VARIABLES] = {{0}}, base[RS_VARIABLES], out[RS_VARIABLES];
        R_UNROLL
        for (int a = 0; a < 3; a++) {
            if (f.along[a][0] == NULL)
                continue;
            R_UNROLL
            for (int v = 0; v < RS_VARIABLES; v++)
                rate[v] += inverse[a] * (r_load(f.along[a][0] + v * room + i) -
                                         r_load(f.along[a][1] + v * room + i));
        }
        if (MAGNETIC)
            add_lorentz_force(w, &f, inverse, cell, i, rate);
        rate[RS_UZ] = on_wall ? r_set(0) : rate[RS_UZ] - r_load(cell + W_WEIGHT * room + i);
        vr power = r_set(heating);
        if (driven) {
            const vr outer = outer_sources(w, cell + i, start + i, rate);
            sums.power += r_select(live, outer, r_set(0));
            power += outer;
            if (fluid->carries)
                power += update_radiation(w, &f, inverse, k, start, i);
        }
        rate[RS_HEAT_AND_MOTION] += (heat != NULL ? power + r_load(heat + start + i) : power) -
                                    lift[0] * r_load(f.along[RS_Z][0] + i) -
                                    lift[1] * r_load(f.along[RS_Z][1] + i);
        R_UNROLL
        for (int v = 0; v < RS_VARIABLES; v++) {
            base[v] = r_load((const real *)stage->base[v] + start + i);
            const vr moved = r_load((const real *)in[v] + start + i) - base[v];
            out[v] = r_select(live, base[v] + part * (moved + dt * rate[v]), base[v]);
        }
        sums.broken |= r_not_above(out[RS_RHO], R(0.01) * base[RS_RHO]) |
                       is_unbounded(out[RS_HEAT_AND_MOTION]);
        if (last)
            keep_warm(base, r_set(coldest), live, out, &sums);
        R_UNROLL
        for (int v = 0; v < RS_VARIABLES; v++)
            r_store((real *)stage->out[v] + start + i, out[v]);
    }
    *total = sums;
}

#endif

#include "radiation/diffusion.h"

#include "base/constants.h"
#include "mesh/loops_simd.h"

typedef struct {
    vr k, s;
} emitter_vector;

R_INLINE emitter_vector emitter_at(const rs_ray_job *job, ptrdiff_t at)
{
    const vr k = r_load((const real *)job->k + at);
    return (emitter_vector){.k = k, .s = r_load((const real *)job->ks + at) / k};
}

/* Those one cell along x from the vector at i of a row, which is periodic. */
R_INLINE emitter_vector emitter_beside(const rs_ray_job *job, ptrdiff_t nx, ptrdiff_t row,
                                       ptrdiff_t i, int by)
{
    const real *const k = (const real *)job->k + row, *const ks = (const real *)job->ks + row;
    const ptrdiff_t other_end = by < 0 ? nx - 1 : 0;
    const vr absorption = load_beside(k + i, i, nx, by, k[other_end]);
    return (emitter_vector){.k = absorption,
                            .s = load_beside(ks + i, i, nx, by, ks[other_end]) / absorption};
}

/* From one cell to the next, whose centres lie so far from their face. Both find the same bits. */
R_INLINE vr flux_between(emitter_vector from, emitter_vector to, real before, real after)
{
    return R(4 * RS_PI / 3) * (from.s - to.s) / r_fma(from.k, r_set(before), to.k * after);
}

R_INLINE void add(void *field, ptrdiff_t at, vr value)
{
    if (field != NULL)
        r_store((real *)field + at, r_load((const real *)field + at) + value);
}

static void conduct(const void *context, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_cells *const cells = ((const rs_diffusion *)context)->cells;
    const rs_ray_job copy = *((const rs_diffusion *)context)->job, *const job = &copy;
    const rs_zlevel *const level = rs_cells_level(cells, k);
    const bool first = cells->first + k == 0, last = cells->first + k == job->diffusive;
    const real under = first ? 0 : (real)level[-1].above, below = (real)level->below;
    const real above = (real)level->above, over = last ? 0 : (real)level[1].below;
    const real inverse_width = (real)(1 / level->width), side = last ? below * inverse_width : 1;
    const real to_row = first && job->ends[RS_BOTTOM].fed ? 1 : below * inverse_width;
    const double *const d = cells->mesh.box.d;
    const real half[2] = {(real)(0.5 * d[RS_X]), (real)(0.5 * d[RS_Y])};
    const real gain[2] = {side / (real)d[RS_X], d[RS_Y] > 0 ? side / (real)d[RS_Y] : 0};
    const ptrdiff_t nx = cells->nx, plane = cells->plane;
    for (ptrdiff_t j = 0; j < cells->ny; j++) {
        const ptrdiff_t row = rs_cells_at(cells, 0, j, k);
        const ptrdiff_t behind = rs_cells_at(cells, 0, rs_cells_held_row(cells, j - 1), k);
        const ptrdiff_t ahead = rs_cells_at(cells, 0, rs_cells_held_row(cells, j + 1), k);
        for (ptrdiff_t i = 0; i < nx; i += RL) {
            const ptrdiff_t at = row + i;
            const emitter_vector own = emitter_at(job, at);
            vr f[3][2] = {
                {flux_between(emitter_beside(job, nx, row, i, -1), own, half[RS_X], half[RS_X]),
                 flux_between(own, emitter_beside(job, nx, row, i, 1), half[RS_X], half[RS_X])},
                {r_set(0), r_set(0)},
                {first ? r_set((real)job->ends[RS_BOTTOM].flux)
                       : flux_between(emitter_at(job, at - plane), own, under, below),
                 last ? r_set(0) : flux_between(own, emitter_at(job, at + plane), above, over)}};
            if (d[RS_Y] > 0) {
                f[RS_Y][0] = flux_between(emitter_at(job, behind + i), own, half[RS_Y], half[RS_Y]);
                f[RS_Y][1] = flux_between(own, emitter_at(job, ahead + i), half[RS_Y], half[RS_Y]);
            }
            const vr_mask live = r_first(nx - i);
            add(job->heat, at,
                r_select(live,
                         gain[RS_X] * (f[RS_X][0] - f[RS_X][1]) +
                             gain[RS_Y] * (f[RS_Y][0] - f[RS_Y][1]) +
                             inverse_width * (f[RS_Z][0] - f[RS_Z][1]),
                         r_set(0)));
            if (job->spare == NULL)
                continue;
            const vr upward = f[RS_Z][0] + to_row * (f[RS_Z][1] - f[RS_Z][0]);
            const vr weight = job->unweighted ? r_set(1) : own.k;
            add(job->flux, at, r_select(live, upward, r_set(0)));
            R_UNROLL
            for (int a = 0; a < 3; a++)
                add(job->force[a], at,
                    r_select(live,
                             weight * (a == RS_Z ? upward : R(0.5) * side * (f[a][0] + f[a][1])),
                             r_set(0)));
        }
    }
    r_flush_end(mode);
}

const rs_diffusion_kernels RS_REAL_NAME(rs_diffusion) = {.conduct = conduct};

/* The values on a cell's two faces, from five cells in a line. */
#ifndef RS_HYDRO_CONSERVATIVE_WENO_SIMD_H
#define RS_HYDRO_CONSERVATIVE_WENO_SIMD_H

#include "base/real_simd.h"
#include "hydro/conservative/stage.h"

/* What is kept of each cell. The first FACE_VALUES are found on the faces. W_HEAT is per gram in a
 * cell and per volume on a face: most of it can be latent, and then it is far smoother per gram. */
enum { W_RHO, W_U, W_P = W_U + 3, W_HEAT, FACE_VALUES };
enum { W_GAMMA1 = FACE_VALUES, W_WEIGHT, W_IMBALANCE, CELL_VALUES };

/* A face's density, pressure and heat stay within these factors of its cell's. */
#define LEAST_ON_FACE R(0.3)
#define MOST_ON_FACE R(2.5)

/* As a part of the cell's own value, or for a velocity of the root of its heat. */
#define SLIGHT R(1e-4)

/* This is fifth-order WENO with the weights of WENO-Z (Borges et al. 2008), 1 + (tau / beta)^2. But
 * beta is the sum of a stencil's absolute differences, and tau the fourth difference. That takes
 * half the work, and with no squares of the data it suits cgs units in single precision.
 *
 * It comes in two halves. Each is a long chain of operations, and a processor keeps up twice as
 * many of them if it meets one value's second half after the next value's first. */
typedef struct {
    vr behind, ahead; /* third differences */
    vr ratio[3];      /* tau / beta */
    vr linear[2];     /* six times the steps to the low and the high face, to third order */
} stencils;

/* From the four differences. Those under `slight` count as smooth, so that small waves obey the
 * linear scheme. */
R_INLINE stencils weigh(const vr d[4], vr slight)
{
    const vr middle = d[2] - d[1];
    const vr behind = (d[1] - d[0]) - middle, ahead = middle - (d[3] - d[2]);
    const vr tau = r_abs(behind - ahead);
    const vr least = R(1e-5) * tau + slight;
    const vr inner[2] = {r_abs(d[1]) + least, r_abs(d[2]) + least};
    return (stencils){.behind = behind,
                      .ahead = ahead,
                      .ratio = {tau * r_rough_inverse(r_abs(d[0]) + inner[0]),
                                tau * r_rough_inverse(inner[0] + inner[1]),
                                tau * r_rough_inverse(r_abs(d[3]) + inner[1])},
                      .linear = {R(-2) * d[1] - d[2], R(2) * d[2] + d[1]}};
}

/* Six times the steps from the cell's mean to its low and its high face. */
R_INLINE void blend(const stencils *s, vr *low, vr *high)
{
    const vr a0 = R(1) + s->ratio[0] * s->ratio[0], a2 = R(1) + s->ratio[2] * s->ratio[2];
    const vr from_behind = a0 * s->behind, from_ahead = a2 * s->ahead;
    /* The linear weights are 1 : 6 : 3 for the high face. Here all are halved. */
    const vr common = R(3) * (R(1) + s->ratio[1] * s->ratio[1]) + R(0.5) * (a0 + a2);
    *high = s->linear[1] + (from_behind + R(1.5) * from_ahead) * r_rough_inverse(a2 + common);
    *low = s->linear[0] - (R(1.5) * from_behind + from_ahead) * r_rough_inverse(a0 + common);
}

/* Five rows of cells in a line, each with its CELL_VALUES `room` apart. */
typedef struct {
    const real *cells[5];
    ptrdiff_t room;
    bool ideal;
    real heat_by_p;
    const rs_upright *upright; /* along z; otherwise NULL */
} line;

R_INLINE void differences(const line *l, int value, ptrdiff_t i, bool vertical, vr d[4])
{
    R_UNROLL
    for (int n = 0; n < 4; n++)
        d[n] = vertical && value == W_P ? r_load(l->cells[n + 1] + W_IMBALANCE * l->room + i)
                                        : r_load(l->cells[n + 1] + value * l->room + i) -
                                              r_load(l->cells[n] + value * l->room + i);
}

/* `extra` is what uneven heights add, or NULL. */
R_INLINE stencils stencils_of(const line *l, int value, ptrdiff_t i, bool vertical,
                              real (*extra)[4], vr slight_speed)
{
    vr d[4];
    differences(l, value, i, vertical, d);
    stencils s =
        weigh(d, value >= W_U && value < W_P ? slight_speed
                                             : SLIGHT * r_load(l->cells[2] + value * l->room + i));
    R_UNROLL
    for (int n = 0; n < 8; n++)
        if (extra != NULL)
            s.linear[n / 4] += extra[n / 4][n % 4] * d[n % 4];
    return s;
}

/* Gives the lanes that `stray` marks the cell's mean on both faces; along z, as an isothermal gas
 * would have it there. The two pressures bear the whole weight however short the scale height, or
 * the cell would fall for ever and drain those above it. */
static __attribute__((noinline)) void flatten(const line *l, ptrdiff_t i, vr_mask stray, real *low,
                                              real *high)
{
    const ptrdiff_t room = l->room;
    const real *const own = l->cells[2] + i;
    const vr p = r_load(own + W_P * room);
    vr p_low = p, p_high = p;
    if (l->upright != NULL) {
        p_low += (real)l->upright->below * r_load(own + W_WEIGHT * room);
        p_high -= (real)l->upright->above * r_load(own + W_WEIGHT * room);
        const vr lack = r_max(LEAST_ON_FACE * p - r_min(p_low, p_high), r_set(0));
        p_low += lack;
        p_high += lack;
    }
    for (int value = 0; value < FACE_VALUES; value++) {
        const vr mean = r_load(own + value * room) * (value == W_HEAT ? r_load(own) : r_set(1));
        vr lo = value == W_P ? p_low : mean, hi = value == W_P ? p_high : mean;
        if (value == W_RHO || value == W_HEAT) {
            lo *= r_min(p_low / p, r_set(MOST_ON_FACE));
            hi *= r_min(p_high / p, r_set(MOST_ON_FACE));
        }
        r_store(low + value * room + i, r_select(stray, lo, r_load(low + value * room + i)));
        r_store(high + value * room + i, r_select(stray, hi, r_load(high + value * room + i)));
    }
}

/* Along z only the departure from hydrostatic balance is reconstructed, as in Kaeppeli & Mishra
 * (2016), so that a column in balance has one pressure on both sides of every face.
 *
 * A cell whose faces would stray too far, or differ in speed by more than the root of 2 p / rho, is
 * flattened. What leaves a cell is then in proportion to what it has. */
R_INLINE void reconstruct_as(const line *given, ptrdiff_t count, real *low, real *high,
                             bool vertical, bool uneven, bool ideal)
{
    const line copy = *given, *const l = &copy;
    const ptrdiff_t room = l->room;
    real weights[2][4] = {{0}}, (*const extra)[4] = uneven ? weights : NULL;
    for (int n = 0; uneven && n < 8; n++)
        weights[n / 4][n % 4] = (real)(6 * l->upright->uneven[n / 4][n % 4]);
    const real below = vertical ? (real)l->upright->below : 0;
    const real above = vertical ? (real)l->upright->above : 0;
    const real *const own = l->cells[2];
    const int values = ideal ? W_HEAT : FACE_VALUES;
    stencils next = stencils_of(l, W_RHO, 0, vertical, extra, r_set(0));
    for (ptrdiff_t i = 0; i < count; i += RL) {
        const vr slight_speed = SLIGHT * r_crude_root(r_load(own + W_HEAT * room + i));
        vr fastest = r_set(0), margin = r_set(0);
        R_UNROLL
        for (int value = 0; value < values; value++) {
            const stencils now = next;
            next = value + 1 < values
                       ? stencils_of(l, value + 1, i, vertical, extra, slight_speed)
                       : stencils_of(l, W_RHO, i + RL, vertical, extra, slight_speed);
            vr down, up;
            blend(&now, &down, &up);
            const vr mean = r_load(own + value * room + i);
            const bool lifted = vertical && value == W_P;
            const vr weight = lifted ? r_load(own + W_WEIGHT * room + i) : r_set(0);
            const vr lo = (lifted ? mean + below * weight : mean) + R(1.0 / 6) * down;
            const vr hi = (lifted ? mean - above * weight : mean) + R(1.0 / 6) * up;
            r_store(low + value * room + i, value == W_HEAT ? lo * r_load(low + i) : lo);
            r_store(high + value * room + i, value == W_HEAT ? hi * r_load(high + i) : hi);
            if (ideal && value == W_P) {
                r_store(low + W_HEAT * room + i, l->heat_by_p * lo);
                r_store(high + W_HEAT * room + i, l->heat_by_p * hi);
            }
            if (value >= W_U && value < W_P)
                fastest = r_max(fastest, r_abs(up - down));
            else
                margin = r_min(margin, r_min(r_min(lo, hi) - LEAST_ON_FACE * mean,
                                             MOST_ON_FACE * mean - r_max(lo, hi)));
        }
        const vr_mask stray =
            r_less(margin, r_set(0)) | r_less(R(36 * 2) * r_load(own + W_P * room + i),
                                              r_load(own + W_RHO * room + i) * fastest * fastest);
        if (__builtin_expect(r_any(stray), 0))
            flatten(given, i, stray, low, high);
    }
}

R_INLINE void reconstruct_gas(const line *l, ptrdiff_t count, real *low, real *high, bool ideal)
{
    if (l->upright == NULL)
        reconstruct_as(l, count, low, high, false, false, ideal);
    else if (l->upright->is_uneven)
        reconstruct_as(l, count, low, high, true, true, ideal);
    else
        reconstruct_as(l, count, low, high, true, false, ideal);
}

static __attribute__((noinline)) void reconstruct(const line *l, ptrdiff_t count, real *low,
                                                  real *high)
{
    if (l->ideal)
        reconstruct_gas(l, count, low, high, true);
    else
        reconstruct_gas(l, count, low, high, false);
}

#endif

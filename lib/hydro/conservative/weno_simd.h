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

/* From the four differences, the steps from the cell's mean to its low and its high face.
 *
 * This is fifth-order WENO with the weights of WENO-Z (Borges et al. 2008), 1 + (tau / beta)^2. But
 * beta is the sum of a stencil's absolute differences, and tau the fourth difference. That takes
 * half the work, and with no squares of the data it suits cgs units in single precision.
 * Differences under `slight` count as smooth, so that small waves obey the linear scheme. */
R_INLINE void weno(const vr d[4], vr slight, vr *low, vr *high)
{
    const vr middle = d[2] - d[1];
    const vr behind = (d[1] - d[0]) - middle, ahead = middle - (d[3] - d[2]);
    const vr tau = r_abs(behind - ahead);
    const vr least = R(1e-5) * tau + slight;
    const vr inner[2] = {r_abs(d[1]) + least, r_abs(d[2]) + least};
    const vr r0 = tau * r_rough_inverse(r_abs(d[0]) + inner[0]);
    const vr r1 = tau * r_rough_inverse(inner[0] + inner[1]);
    const vr r2 = tau * r_rough_inverse(r_abs(d[3]) + inner[1]);
    const vr a0 = R(1) + r0 * r0, a1 = R(1) + r1 * r1, a2 = R(1) + r2 * r2;
    const vr from_behind = a0 * behind, from_ahead = a2 * ahead;
    /* The linear weights are 1 : 6 : 3 for the high face. Each sum is 6 times the step. */
    const vr common = (R(6) * a1 + a0) + a2;
    const vr up = (R(2) * from_behind + R(3) * from_ahead) * r_rough_inverse(R(2) * a2 + common) +
                  (R(2) * d[2] + d[1]);
    const vr down =
        -(R(3) * from_behind + R(2) * from_ahead) * r_rough_inverse(R(2) * a0 + common) -
        (R(2) * d[1] + d[2]);
    *high = up;
    *low = down;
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

/* Along z only the departure from hydrostatic balance is reconstructed, as in Kaeppeli & Mishra
 * (2016), so that a column in balance has one pressure on both sides of every face.
 *
 * A cell whose faces would stray too far, or differ from it by more than the speed of sound, keeps
 * its mean on both. What leaves a cell is then in proportion to what it has. */
R_INLINE void reconstruct_as(const line *l, ptrdiff_t count, real *low, real *high, bool vertical,
                             bool uneven)
{
    const ptrdiff_t room = l->room;
    real extra[2][4] = {{0}};
    for (int n = 0; uneven && n < 8; n++)
        extra[n / 4][n % 4] = (real)(6 * l->upright->uneven[n / 4][n % 4]);
    const real below = vertical ? (real)l->upright->below : 0;
    const real above = vertical ? (real)l->upright->above : 0;
    const real *const own = l->cells[2];
    for (ptrdiff_t i = 0; i < count; i += RL) {
        const vr rho = r_load(own + W_RHO * room + i), p = r_load(own + W_P * room + i);
        const vr weight = vertical ? r_load(own + W_WEIGHT * room + i) : r_set(0);
        vr fastest = r_set(0);
        vr_mask stray = r_less(fastest, fastest);
        R_UNROLL
        for (int value = 0; value < FACE_VALUES; value++) {
            if (value == W_HEAT && l->ideal) {
                r_store(low + W_HEAT * room + i, l->heat_by_p * r_load(low + W_P * room + i));
                r_store(high + W_HEAT * room + i, l->heat_by_p * r_load(high + W_P * room + i));
                break;
            }
            vr d[4], down, up;
            differences(l, value, i, vertical, d);
            const vr mean = r_load(own + value * room + i);
            const bool speed = value >= W_U && value < W_P;
            weno(d, SLIGHT * (speed ? r_crude_root(r_load(own + W_HEAT * room + i)) : mean), &down,
                 &up);
            R_UNROLL
            for (int n = 0; n < 4; n++) {
                if (!uneven)
                    break;
                down += extra[0][n] * d[n];
                up += extra[1][n] * d[n];
            }
            const bool lifted = vertical && value == W_P;
            const vr lo = (lifted ? mean + below * weight : mean) + R(1.0 / 6) * down;
            const vr hi = (lifted ? mean - above * weight : mean) + R(1.0 / 6) * up;
            r_store(low + value * room + i, value == W_HEAT ? lo * r_load(low + i) : lo);
            r_store(high + value * room + i, value == W_HEAT ? hi * r_load(high + i) : hi);
            if (speed)
                fastest = r_max(fastest, r_abs(up - down));
            else
                stray |= r_less(r_min(lo, hi), LEAST_ON_FACE * mean) |
                         r_less(MOST_ON_FACE * mean, r_max(lo, hi));
        }
        stray |= r_less(R(36 * 8) * p, rho * fastest * fastest);
        if (__builtin_expect(!r_any(stray), 1))
            continue;
        for (int value = 0; value < FACE_VALUES; value++) {
            const vr mean = r_load(own + value * room + i) * (value == W_HEAT ? rho : r_set(1));
            const vr most = (R(1) - LEAST_ON_FACE) * p;
            const bool lifted = vertical && value == W_P;
            const vr lo = lifted ? mean + r_clamp(below * weight, -most, most) : mean;
            const vr hi = lifted ? mean - r_clamp(above * weight, -most, most) : mean;
            r_store(low + value * room + i, r_select(stray, lo, r_load(low + value * room + i)));
            r_store(high + value * room + i, r_select(stray, hi, r_load(high + value * room + i)));
        }
    }
}

static __attribute__((noinline)) void reconstruct(const line *given, ptrdiff_t count, real *low,
                                                  real *high)
{
    const line l = *given;
    if (l.upright == NULL)
        reconstruct_as(&l, count, low, high, false, false);
    else if (l.upright->is_uneven)
        reconstruct_as(&l, count, low, high, true, true);
    else
        reconstruct_as(&l, count, low, high, true, false);
}

#endif

/* Neighbouring points nearly always share one cell of the table, or two. So each cell that a vector
 * touches is evaluated for all its lanes, which is far cheaper than gathering 16 coefficients. */
#include "base/simd.h"
#include "opacity/tabulated.h"

RS_INLINE vd cubic(const double c[4], vd x)
{
    return c[0] + x * (c[1] + x * (c[2] + x * c[3]));
}

/* Drops a NaN. */
RS_INLINE vd clamp(const rs_patch_axis *axis, vd x)
{
    return v_min(v_max(x, v_set(axis->low)), v_set(axis->high));
}

/* ln kappa, at least in the lanes whose bits are in `wanted`, and finite in all. Adds to `doubtful`
 * those that may lie outside. */
RS_INLINE vd evaluate(const rs_patches *p, vd lnrho, vd lnt, unsigned wanted, unsigned *doubtful)
{
    const vd unbounded = (lnrho + p->shift) - p->tilt * lnt;
    const vd t = clamp(&p->t, lnt), r = clamp(&p->r, unbounded);
    *doubtful |= wanted & (v_bits(t != lnt) | v_bits(r != unbounded));
    double each_t[VL], each_r[VL];
    v_store(each_t, t);
    v_store(each_r, r);
    vd result = {0};
    while (wanted != 0) {
        const int lane = __builtin_ctz(wanted);
        const size_t i = rs_patch_cell(&p->t, each_t[lane]), j = rs_patch_cell(&p->r, each_r[lane]);
        const size_t cell = i * (p->r.count - 1) + j;
        const rs_patch *const patch = &p->cells[cell];
        const vd dt = t - p->t.nodes[i], dr = r - p->r.nodes[j];
        const vd value = cubic(patch->c[0], dr) +
                         dt * (cubic(patch->c[1], dr) +
                               dt * (cubic(patch->c[2], dr) + dt * cubic(patch->c[3], dr)));
        const vmask within =
            (v_min(dt, dr) >= 0) & (v_max(t - p->t.nodes[i + 1], r - p->r.nodes[j + 1]) < 0);
        result = v_select(within, value, result);
        *doubtful |= p->holes[cell] ? wanted & v_bits(within) : 0;
        wanted &= ~v_bits(within);
    }
    return result;
}

RS_INLINE vd ln_kappa(const rs_tabulated *law, vd lnrho, vd lnt, unsigned lanes, unsigned *doubtful)
{
    const unsigned hot = lanes & v_bits(lnt > law->from);
    const unsigned cool = lanes & ~(hot & v_bits(lnt >= law->to));
    if (hot == 0 || cool == 0)
        return evaluate(&law->parts[hot != 0 ? RS_HOT : RS_COOL], lnrho, lnt, lanes, doubtful);
    const vd low = evaluate(&law->parts[RS_COOL], lnrho, lnt, cool, doubtful);
    const vd high = evaluate(&law->parts[RS_HOT], lnrho, lnt, hot, doubtful);
    const vd x = v_max((lnt - law->from) / (law->to - law->from), v_set(0));
    return v_select(lnt >= law->to, high, low + x * x * (3 - 2 * x) * (high - low));
}

ptrdiff_t RS_SIMD(rs_tabulated_row)(const rs_opacity *opacity, ptrdiff_t n, const double *lnrho,
                                    const double *lnt, double *kappa)
{
    const rs_tabulated *const law = (const rs_tabulated *)opacity;
    ptrdiff_t outside = 0;
    for (ptrdiff_t i = 0; i < n; i += VL) {
        const unsigned lanes = (1U << (n - i < VL ? n - i : VL)) - 1;
        const vd rho = v_load(lnrho + i), t = v_load(lnt + i);
        unsigned doubtful = 0;
        const vd value = ln_kappa(law, rho, t, lanes, &doubtful);
        for (; doubtful != 0; doubtful &= doubtful - 1) {
            const ptrdiff_t at = i + __builtin_ctz(doubtful);
            outside += rs_tabulated_gap(law, lnrho[at], lnt[at]) != RS_UNSET;
        }
        v_store(kappa + i, value + 0 * (rho + t)); /* passes a NaN on */
    }
    for (ptrdiff_t i = 0; i < n; i += VL)
        v_store(kappa + i, v_exp(v_load(kappa + i)));
    return outside;
}

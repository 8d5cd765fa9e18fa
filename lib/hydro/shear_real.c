#include "hydro/shear.h"

#include "base/real_simd.h"

R_INLINE vr between(vr x, vr a, vr b)
{
    return r_clamp(x, r_min(a, b), r_max(a, b));
}

enum { STENCIL = 7, MIDDLE = STENCIL / 2 };

/* What the last part `c` of the middle cell holds, to seventh order, in Newton's form. The two
 * highest terms are dropped where a jump lies at the end of the stencil. Where the profile does not
 * bend evenly it is held to what keeps the result monotonic. */
R_INLINE vr passing(const real *middle, ptrdiff_t pitch, vr c, const vr w[STENCIL - 1],
                    vr_mask positive)
{
    vr d[STENCIL][STENCIL]; /* d[n][m] is the nth difference from cell m on */
    R_UNROLL
    for (int m = 0; m < STENCIL; m++)
        d[0][m] = r_load(middle + (m - MIDDLE) * pitch);
    R_UNROLL
    for (int n = 1; n < STENCIL; n++) {
        R_UNROLL
        for (int m = 0; m + n < STENCIL; m++)
            d[n][m] = d[n - 1][m + 1] - d[n - 1][m];
    }
    const vr zero = r_set(0), own = d[0][3];
    const vr_mask smooth = r_less(r_abs(d[6][0]), R(2) * r_abs(d[4][1]) + r_abs(d[3][2]));
    const vr excess = w[0] * d[1][3] + w[1] * d[2][2] + w[2] * d[3][2] + w[3] * d[4][1] +
                      r_select(smooth, w[4] * d[5][1] + w[5] * d[6][0], zero);
    const vr_mask even = r_less(zero, r_min(r_min(d[2][1], d[2][2]), d[2][3])) |
                         r_less(r_max(r_max(d[2][1], d[2][2]), d[2][3]), zero);
    const vr most = between(c * d[1][3], zero, (R(1) - c) * d[1][2]);
    const vr passed = c * own + r_select(even, excess, between(excess, zero, most));
    return r_select(positive, r_clamp(passed, zero, (R(0.999) + R(0.001) * c) * own), passed);
}

void RS_REAL_NAME(rs_remap)(const rs_remap_job *job)
{
    const unsigned mode = r_flush_begin();
    const ptrdiff_t pitch = job->from_pitch, rows = job->rows, to_pitch = job->to_pitch;
    const real crossing = (real)job->crossing;
    for (ptrdiff_t i = 0; i < job->columns; i += RL) {
        const vr c = r_load((const real *)job->parts + i);
        const vr whole = r_load((const real *)job->wholes + i);
        const vr_mask positive = r_less(r_set(0), r_load((const real *)job->positive + i));
        const vr_mask live = r_first(job->columns - i);
        vr w[STENCIL - 1] = {R(0.5) * c * (R(1) - c)};
        R_UNROLL
        for (int n = 1; n < STENCIL - 1; n++) {
            const int node = n % 2 == 0 ? n / 2 + 1 : -(n + 1) / 2;
            w[n] = w[n - 1] * ((real)node - c) / (real)(n + 2);
        }
        const real *const from = (const real *)job->from + i;
        real *const to = (real *)job->to + i;
        vr entering = r_set(0);
        for (ptrdiff_t j = -1; j < rows; j++) {
            const vr leaving = passing(from + j * pitch, pitch, c, w, positive);
            const vr moved = crossing == 0
                                 ? r_load(from + j * pitch) + (entering - leaving)
                                 : crossing * (entering + whole * r_load(from + (j - 1) * pitch));
            if (j >= 0)
                r_store(to + j * to_pitch, r_select(live, moved, r_load(to + j * to_pitch)));
            entering = leaving;
        }
    }
    r_flush_end(mode);
}

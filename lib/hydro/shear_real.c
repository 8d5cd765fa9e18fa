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

/* The least density of either part of a cell, over its mean. */
#define THINNEST_PART R(0.25)

/* The same of a value per gram, where the cell's `mass` has the profile of `passing`. The lighter
 * part is the one that is weighed, since its error is the smaller. */
R_INLINE vr passing_by_gram(const real *middle, const real *mass, ptrdiff_t pitch, vr c,
                            const vr w[STENCIL - 1], const vr inverse[2])
{
    const vr_mask none = r_less(c, c);
    const vr rho = r_load(mass), own = r_load(middle);
    const vr grams = r_clamp(passing(mass, pitch, c, w, none), THINNEST_PART * c * rho,
                             rho - THINNEST_PART * (R(1) - c) * rho);
    const vr excess = passing(middle, pitch, c, w, none) - c * own;
    return grams * own + excess * r_select(r_less(c, r_set(R(0.5))), grams * inverse[0],
                                           (rho - grams) * inverse[1]);
}

/* A vector of columns. */
typedef struct {
    vr c, w[STENCIL - 1];
    vr_mask live;
    real *from, *to;
} column_vector;

R_INLINE void put_row(const rs_remap_job *job, const column_vector *v, ptrdiff_t j, vr value)
{
    real *const to = v->to + j * job->to_pitch;
    if (j >= 0)
        r_store(to, r_select(v->live, value, r_load(to)));
}

R_INLINE void remap_by_gram(const rs_remap_job *job, const column_vector *v, const real *masses)
{
    const ptrdiff_t pitch = job->from_pitch;
    const vr tiny = r_set(R(1e-20));
    const vr inverse[2] = {R(1) / r_max(v->c, tiny), R(1) / r_max(R(1) - v->c, tiny)};
    for (ptrdiff_t j = -1 - MIDDLE; j < job->rows + MIDDLE; j++) {
        const vr mass = r_load(masses + j * pitch);
        r_store(v->from + j * pitch,
                r_select(r_less(r_set(0), mass), r_load(v->from + j * pitch) / mass, r_set(0)));
    }
    vr entering = r_set(0);
    for (ptrdiff_t j = -1; j < job->rows; j++) {
        const real *const own = v->from + j * pitch, *const mass = masses + j * pitch;
        const vr leaving = passing_by_gram(own, mass, pitch, v->c, v->w, inverse);
        put_row(job, v, j, r_load(own) * r_load(mass) + (entering - leaving));
        entering = leaving;
    }
}

R_INLINE void remap_plainly(const rs_remap_job *job, const column_vector *v, vr whole,
                            vr_mask positive)
{
    const ptrdiff_t pitch = job->from_pitch;
    const real crossing = (real)job->crossing;
    vr entering = r_set(0);
    for (ptrdiff_t j = -1; j < job->rows; j++) {
        const real *const own = v->from + j * pitch;
        const vr leaving = passing(own, pitch, v->c, v->w, positive);
        put_row(job, v, j,
                crossing == 0 ? r_load(own) + (entering - leaving)
                              : crossing * (entering + whole * r_load(own - pitch)));
        entering = leaving;
    }
}

void RS_REAL_NAME(rs_remap)(const rs_remap_job *given)
{
    const unsigned mode = r_flush_begin();
    const rs_remap_job job = *given;
    for (ptrdiff_t i = 0; i < job.columns; i += RL) {
        const vr c = r_load((const real *)job.parts + i);
        column_vector v = {.c = c,
                           .w = {R(0.5) * c * (R(1) - c)},
                           .live = r_first(job.columns - i),
                           .from = (real *)job.from + i,
                           .to = (real *)job.to + i};
        R_UNROLL
        for (int n = 1; n < STENCIL - 1; n++) {
            const int node = n % 2 == 0 ? n / 2 + 1 : -(n + 1) / 2;
            v.w[n] = v.w[n - 1] * ((real)node - c) / (real)(n + 2);
        }
        if (job.masses != NULL)
            remap_by_gram(&job, &v, (const real *)job.masses + i);
        else
            remap_plainly(&job, &v, r_load((const real *)job.wholes + i),
                          r_less(r_set(0), r_load((const real *)job.positive + i)));
    }
    r_flush_end(mode);
}

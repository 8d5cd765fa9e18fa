/* With p = u - B as a vector over the rays, a sweep down reduces all that lies above a face to
 * v = Y p + g. Each face keeps [Y g], a matrix of m rows and m + 1 columns. This is the form of
 * Rybicki & Hummer (1991), which loses no digits in thick or thin gas. */
#include "model/slab.h"

#include <string.h>

bool rs_slab_create(size_t n, const rs_angles *angles, rs_arena *arena, rs_slab_problem *slab)
{
    const size_t m = (size_t)angles->count;
    *slab =
        (rs_slab_problem){.angles = angles,
                          .n = n,
                          .rows = rs_arena_take(arena, n, sizeof *slab->rows),
                          .ends = {rs_arena_take(arena, m, sizeof(rs_slab_end)),
                                   rs_arena_take(arena, m, sizeof(rs_slab_end))},
                          .work = rs_arena_take(arena, (n + 1) * m * (m + 1), sizeof *slab->work)};
    return !arena->exhausted;
}

/* That of the face under row k; the one after the last is for scratch. */
static double *face(const rs_slab_problem *slab, size_t k)
{
    const size_t m = (size_t)slab->angles->count;
    return slab->work + k * m * (m + 1);
}

/* Replaces x by the inverse of a times x. The matrices are dominated by their diagonals, so they
 * need no pivots. Both have rows of m + 1. */
static void divide(size_t m, double *restrict a, double *restrict x)
{
    for (size_t i = 0; i < m; i++) {
        double *const pivot_a = a + i * (m + 1), *const pivot_x = x + i * (m + 1);
        const double inverse = 1 / pivot_a[i];
        for (size_t j = 0; j <= m; j++) {
            pivot_a[j] *= inverse;
            pivot_x[j] *= inverse;
        }
        for (size_t r = 0; r < m; r++) {
            const double factor = a[r * (m + 1) + i];
            for (size_t j = 0; r != i && j <= m; j++) {
                a[r * (m + 1) + j] -= factor * pivot_a[j];
                x[r * (m + 1) + j] -= factor * pivot_x[j];
            }
        }
    }
}

/* Adds of_u (u - B) - of_s (S - B) to the equation of ray i. `albedo` is over the sum of the
 * weights. */
static void add_exchange(const rs_angles *angles, double albedo, size_t i, double of_u, double of_s,
                         double *matrix)
{
    const size_t m = (size_t)angles->count;
    double *const line = matrix + i * (m + 1);
    line[i] += of_u;
    for (size_t j = 0; j < m; j++)
        line[j] -= of_s * albedo * angles->pairs[j].weight;
}

static void add_end(const rs_slab_problem *slab, int side, double albedo, double *matrix)
{
    const size_t m = (size_t)slab->angles->count;
    const double b = slab->rows[side == RS_TOP ? slab->n - 1 : 0].b;
    for (size_t i = 0; i < m; i++) {
        const rs_slab_end *const end = &slab->ends[side][i];
        add_exchange(slab->angles, albedo, i, end->open, end->local, matrix);
        matrix[i * (m + 1) + m] +=
            (side == RS_TOP ? end->given : -end->given) + (end->open - end->local) * b;
    }
}

/* From v under row k by that row's p, to the same by the p of the row below. */
static void cross_face(const rs_slab_problem *slab, size_t k)
{
    const size_t m = (size_t)slab->angles->count;
    double *const y = face(slab, k), *const divisor = face(slab, slab->n);
    const double fall = slab->rows[k - 1].b - slab->rows[k].b;
    for (size_t j = 0; j < m; j++) {
        const double path = slab->rows[k].depth / slab->angles->pairs[j].mu;
        for (size_t i = 0; i < m; i++) {
            divisor[i * (m + 1) + j] = (i == j) + y[i * (m + 1) + j] * path;
            y[i * (m + 1) + m] += y[i * (m + 1) + j] * fall;
        }
    }
    divide(m, divisor, y);
}

static void sweep_down(const rs_slab_problem *slab, double weight)
{
    const size_t m = (size_t)slab->angles->count, bytes = m * (m + 1) * sizeof *slab->work;
    memset(face(slab, slab->n), 0, bytes);
    for (size_t k = slab->n; k-- > 0;) {
        const double albedo = (1 - slab->rows[k].epsilon) / weight;
        double *const y = memcpy(face(slab, k), face(slab, k + 1), bytes);
        if (k + 1 == slab->n)
            add_end(slab, RS_TOP, albedo, y);
        for (size_t i = 0; i < m; i++) {
            const double path = slab->rows[k].thickness / slab->angles->pairs[i].mu;
            add_exchange(slab->angles, albedo, i, path, path, y);
        }
        if (k > 0)
            cross_face(slab, k);
        else
            add_end(slab, RS_BOTTOM, albedo, y);
    }
    divide(m, memcpy(face(slab, slab->n), face(slab, 0), bytes), face(slab, 0));
}

static void step_up(const rs_slab_problem *slab, size_t k, const double *below, double *p)
{
    const size_t m = (size_t)slab->angles->count;
    for (size_t i = 0; i < m; i++) {
        const double *const line = face(slab, k) + i * (m + 1);
        double v = line[m];
        for (size_t j = 0; k > 0 && j < m; j++)
            v += line[j] * below[j];
        p[i] = k == 0 ? -v
                      : below[i] + (slab->rows[k - 1].b - slab->rows[k].b) -
                            slab->rows[k].depth / slab->angles->pairs[i].mu * v;
    }
}

void rs_slab_solve(const rs_slab_problem *slab)
{
    const double weight = rs_angles_moment(slab->angles, 0);
    double p[2][RS_ANGLES_MAX] = {{0}};
    sweep_down(slab, weight);
    for (size_t k = 0; k < slab->n; k++) {
        rs_slab_row *const row = &slab->rows[k];
        step_up(slab, k, p[1 - k % 2], p[k % 2]);
        double sum = 0;
        for (int i = 0; i < slab->angles->count; i++)
            sum += slab->angles->pairs[i].weight * p[k % 2][i];
        row->s = row->b + (1 - row->epsilon) * sum / weight;
    }
}

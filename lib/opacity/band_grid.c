#include "opacity/band_grid.h"

#include <math.h>
#include <stdlib.h>

rs_band_axis rs_band_axis_of(double low, double high, size_t steps)
{
    const double step = M_LN10 * (high - low) / (double)steps;
    return (rs_band_axis){.first = M_LN10 * low - step, .step = step, .count = steps + 3};
}

rs_status rs_band_grid_create(size_t bands, rs_band_axis t, rs_band_axis rho, rs_band_grid *grid,
                              rs_error *err)
{
    *grid = (rs_band_grid){.bands = bands,
                           .t = t,
                           .rho = rho,
                           .ln_kappa = calloc(t.count * rho.count * bands, sizeof *grid->ln_kappa),
                           .share = calloc(t.count * bands, sizeof *grid->share)};
    return grid->ln_kappa != NULL && grid->share != NULL ? RS_OK : RS_NO_MEMORY(err);
}

/* The spline adds an eighth of the second difference to each value; this takes it off first. */
static void sharpen(double *values, size_t count, size_t stride)
{
    double before = values[0];
    for (size_t i = 1; i + 1 < count; i++) {
        const double here = values[i * stride];
        values[i * stride] -= (before - 2 * here + values[(i + 1) * stride]) / 8;
        before = here;
    }
}

void rs_band_grid_finish(rs_band_grid *grid)
{
    const size_t bands = grid->bands, row = grid->rho.count * bands;
    for (size_t k = 0; k < row; k++)
        sharpen(grid->ln_kappa + k, grid->t.count, row);
    for (size_t i = 0; i < grid->t.count; i++) {
        double *const share = grid->share + i * bands, sum = 0;
        for (size_t b = 0; b < bands; b++) {
            sharpen(grid->ln_kappa + i * row + b, grid->rho.count, bands);
            sum += share[b];
        }
        for (size_t b = 0; b < bands; b++)
            share[b] /= sum;
    }
}

void rs_band_grid_free(rs_band_grid *grid)
{
    free(grid->ln_kappa);
    free(grid->share);
    *grid = (rs_band_grid){0};
}

/* Returns the first of three nodes. A NaN counts as the low edge. */
static size_t locate(const rs_band_axis *axis, double x, double weights[3])
{
    const double last = (double)(axis->count - 2), place = (x - axis->first) / axis->step;
    const double within = place > 1 ? (place < last ? place : last) : 1;
    const int first = (int)(within - 0.5);
    const double past = within - 0.5 - first;
    weights[0] = 0.5 * (1 - past) * (1 - past);
    weights[1] = 0.5 + past * (1 - past);
    weights[2] = 0.5 * past * past;
    return (size_t)first;
}

static double blend(const double weights[3], const double *values, size_t stride)
{
    return weights[0] * values[0] + weights[1] * values[stride] + weights[2] * values[2 * stride];
}

void rs_band_grid_at(const rs_band_grid *grid, double lnrho, double lnt, double *kappa,
                     double *share)
{
    double in_t[3], in_rho[3];
    const size_t bands = grid->bands, row = grid->rho.count * bands;
    const size_t i = locate(&grid->t, lnt, in_t), j = locate(&grid->rho, lnrho, in_rho);
    for (size_t b = 0; b < bands; b++) {
        const double *const corner = grid->ln_kappa + i * row + j * bands + b;
        const double rows[3] = {blend(in_rho, corner, bands), blend(in_rho, corner + row, bands),
                                blend(in_rho, corner + 2 * row, bands)};
        kappa[b] = exp(blend(in_t, rows, 1));
        share[b] = blend(in_t, grid->share + i * bands + b, bands);
    }
}

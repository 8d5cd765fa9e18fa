/* The bands' opacities and shares on an even grid in ln T and ln rho, as quadratic B-splines. These
 * need nine nodes, have continuous slopes, and keep the shares positive and their sum at 1. */
#ifndef RS_OPACITY_BAND_GRID_H
#define RS_OPACITY_BAND_GRID_H

#include "base/error.h"

/* The first and last nodes lie a step outside the range that is served. */
typedef struct {
    double first, step;
    size_t count;
} rs_band_axis;

/* Owns its arrays. `rs_band_grid g = {0}` is empty. */
typedef struct {
    size_t bands;
    rs_band_axis t, rho;
    double *ln_kappa; /* [t][rho][band] */
    double *share;    /* [t][band] */
} rs_band_grid;

/* Serves the range between two logarithms to base 10, in this many steps. */
rs_band_axis rs_band_axis_of(double low, double high, size_t steps);

static inline double rs_band_node(const rs_band_axis *axis, size_t i)
{
    return axis->first + axis->step * (double)i;
}

/* Makes room. The caller sets the values at the nodes, and then calls rs_band_grid_finish. `grid`
 * needs freeing whatever the status. */
rs_status rs_band_grid_create(size_t bands, rs_band_axis t, rs_band_axis rho, rs_band_grid *grid,
                              rs_error *err);
void rs_band_grid_finish(rs_band_grid *grid);
void rs_band_grid_free(rs_band_grid *grid);

void rs_band_grid_at(const rs_band_grid *grid, double lnrho, double lnt, double *kappa,
                     double *share);

#endif

#include "opacity/band_resample.h"

#include "gas/eos.h"
#include "opacity/band_law.h"
#include "opacity/bicubic.h"

#include <gsl/gsl_spline.h>
#include <math.h>
#include <stdlib.h>

static rs_status find_pressures(const rs_physics *physics, const rs_band_grid *grid, double *lnp,
                                rs_error *err)
{
    rs_eos *eos = NULL;
    RS_TRY(rs_eos_create(physics, &eos, err));
    for (size_t i = 0; i < grid->t.count; i++)
        for (size_t j = 0; j < grid->rho.count; j++)
            *lnp++ = log(rs_eos_at(eos, rs_band_node(&grid->rho, j), rs_band_node(&grid->t, i)).p);
    rs_eos_free(eos);
    return RS_OK;
}

static rs_status set_opacities(const rs_band_table *table, size_t band, const double *lnp,
                               rs_band_grid *grid, rs_error *err)
{
    rs_kap_grid nodes;
    rs_patches patches = {0};
    rs_status status =
        rs_band_law_grid(table, table->ln_kappa + band * table->rows * table->columns, &nodes, err);
    if (status == RS_OK)
        status = rs_patches_make(&nodes, &patches, err);
    for (size_t k = 0; status == RS_OK && k < grid->t.count * grid->rho.count; k++)
        grid->ln_kappa[k * grid->bands + band] =
            rs_patches_at(&patches, lnp[k], rs_band_node(&grid->t, k / grid->rho.count)).kappa;
    rs_patches_free(&patches);
    rs_kap_grid_free(&nodes);
    return status;
}

static rs_status set_shares(const rs_band_table *table, size_t band, rs_band_grid *grid,
                            rs_error *err)
{
    double *const ln_share = calloc(table->rows, sizeof *ln_share);
    gsl_spline *const curve = gsl_spline_alloc(gsl_interp_steffen, table->rows);
    for (size_t i = 0; ln_share != NULL && i < table->rows; i++)
        ln_share[i] = rs_band_law_ln_share(table, band, i);
    const bool made = ln_share != NULL && curve != NULL &&
                      gsl_spline_init(curve, table->log_t, ln_share, table->rows) == 0;
    for (size_t i = 0; made && i < grid->t.count; i++) {
        const double log_t = fmin(fmax(rs_band_node(&grid->t, i) / M_LN10, table->log_t[0]),
                                  table->log_t[table->rows - 1]);
        grid->share[i * grid->bands + band] = exp(gsl_spline_eval(curve, log_t, NULL));
    }
    gsl_spline_free(curve);
    free(ln_share);
    return made ? RS_OK : RS_NO_MEMORY(err);
}

rs_status rs_band_resample(const rs_physics *physics, const rs_band_table *table,
                           rs_band_grid *grid, rs_error *err)
{
    RS_TRY(rs_band_grid_create(table->bands,
                               rs_band_axis_of(table->log_t[0], table->log_t[table->rows - 1], 300),
                               rs_band_axis_of(-20, 0, 120), grid, err));
    double *const lnp = calloc(grid->t.count * grid->rho.count, sizeof *lnp);
    rs_status status = lnp != NULL ? find_pressures(physics, grid, lnp, err) : RS_NO_MEMORY(err);
    for (size_t b = 0; status == RS_OK && b < table->bands; b++) {
        status = set_opacities(table, b, lnp, grid, err);
        if (status == RS_OK)
            status = set_shares(table, b, grid, err);
    }
    free(lnp);
    if (status == RS_OK)
        rs_band_grid_finish(grid);
    return status;
}

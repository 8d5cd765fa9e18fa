/* Opacity laws from a table of bands. Its pressure is that of the gas in `physics`. */
#ifndef RS_OPACITY_BAND_LAW_H
#define RS_OPACITY_BAND_LAW_H

#include "opacity/formats/bands_muram.h"
#include "opacity/kap_grid.h"
#include "opacity/opacity.h"

/* Whether the `opacity` setting names such a table. */
bool rs_band_law_named(const char *name);

/* The Rosseland mean over the bands of the table that physics->opacity names. */
rs_status rs_band_law_mean(const rs_physics *physics, rs_opacity **opacity, rs_error *err);

/* The law of one block of `table`, [row][column]. Borrows nothing. */
rs_status rs_band_law_create(const rs_physics *physics, const rs_band_table *table,
                             const double *ln_kappa, rs_opacity **opacity, rs_error *err);

/* That block as a grid whose columns are log p. It needs freeing whatever the status. */
rs_status rs_band_law_grid(const rs_band_table *table, const double *ln_kappa, rs_kap_grid *grid,
                           rs_error *err);

/* ln of a band's part of the Planck function in that row. */
double rs_band_law_ln_share(const rs_band_table *table, size_t band, size_t row);

#endif

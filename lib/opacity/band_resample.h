/* Bands from a table, whose pressure is that of the gas in `physics`. */
#ifndef RS_OPACITY_BAND_RESAMPLE_H
#define RS_OPACITY_BAND_RESAMPLE_H

#include "opacity/band_grid.h"
#include "opacity/formats/bands_muram.h"
#include "physics/physics.h"

/* `grid` needs freeing whatever the status. */
rs_status rs_band_resample(const rs_physics *physics, const rs_band_table *table,
                           rs_band_grid *grid, rs_error *err);

#endif

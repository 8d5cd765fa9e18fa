/* The rows of a box round a buried convection zone. They suit the swollen atmosphere that the zone
 * will make, and not the static one that the run starts from. */
#ifndef RS_MODEL_ZONE_ROWS_H
#define RS_MODEL_ZONE_ROWS_H

#include "model/column.h"

/* Fills the `rows` of a wish whose zone is found. The caller frees them, even on failure. */
rs_status rs_zone_rows(const rs_state *state, rs_rows_wanted *wanted, rs_error *err);

/* The same where the surface's own zone swells it: the state's rows, and headroom over them. */
rs_status rs_zone_rows_above(const rs_state *state, rs_rows_wanted *wanted, rs_error *err);

#endif

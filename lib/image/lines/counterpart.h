/* The 1-D model that a box is compared with. */
#ifndef RS_IMAGE_LINES_COUNTERPART_H
#define RS_IMAGE_LINES_COUNTERPART_H

#include "state/state.h"

/* What mlt-atmos builds for the box's Teff, gravity, gas and opacity. Fails if it is no star.
 * `column` starts zeroed, and needs freeing even on failure. */
rs_status rs_counterpart_build(const rs_state *box, rs_state *column, rs_error *err);

#endif

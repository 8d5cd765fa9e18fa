/* The heights and the number of points that suit a model whose user named none. */
#ifndef RS_STATE_SURFACE_H
#define RS_STATE_SURFACE_H

#include "state/state.h"

/* The reach of a surface box, in pressure scale heights from the photosphere. */
enum { RS_SURFACE_BELOW = 5, RS_SURFACE_ABOVE = 4 };

/* Like rs_surface_box, but for a run: it also cuts our own envelopes, and an atmosphere that no
 * grid of moderate size resolves from end to end. */
rs_status rs_surface_for_run(const rs_state *state, double *z_min, double *z_max, bool *cut,
                             rs_error *err);

/* How many evenly spaced points resolve the state between two heights. */
rs_status rs_surface_points(const rs_state *state, double z_min, double z_max, size_t *nz,
                            rs_error *err);

#endif

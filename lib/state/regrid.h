/* Putting a state on the uniform grid of a run. */
#ifndef RS_STATE_REGRID_H
#define RS_STATE_REGRID_H

#include "state/state.h"

/* What a user asked for; RS_UNSET and NAN keep what the state has. */
typedef struct {
    long nx, ny, nz;
    double lx, ly, z_min, z_max;
    bool balance; /* restore hydrostatic balance under the state's physics */
} rs_grid_request;

extern const rs_group rs_grid_group;

/* Point i of a direction is at origin + i d. Unused directions have n = 1 and d = 0. */
typedef struct {
    size_t n[3];
    double origin[3], d[3];
} rs_box;

/* Finds the box of a run and, where that differs from the state's grid, replaces the state with
 * one interpolated to it. A column stays a column, for the run to spread sideways. A state that
 * needs no change keeps its bits. `moved` tells whether the heights or the stratification changed.
 */
rs_status rs_regrid(rs_state *state, const rs_grid_request *request, rs_box *box, bool *moved,
                    rs_error *err);

/* The box of a state with uniform = true. A box written out and read back has the same bits. */
rs_box rs_state_box(const rs_state *state);

/* The heights to simulate in a model that reaches far below its surface, such as a whole star.
 * Returns false, and the state's own range, when it does not. */
bool rs_surface_box(const rs_state *state, double *z_min, double *z_max);

#endif

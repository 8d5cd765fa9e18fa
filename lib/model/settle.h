/* Brings a column at rest into equilibrium on its own heights, with the rays, the bands and the
 * table of the gas that its run will have. Each call notes in the header what it changed. */
#ifndef RS_MODEL_SETTLE_H
#define RS_MODEL_SETTLE_H

#include "model/column.h"

/* A box of our choice is open below if convection carries over this part of the flux there. */
#define RS_OPEN_ABOVE 0.5

/* The part of a star's flux that convection carries through the bottom, and where it carries most.
 */
typedef struct {
    double bottom, most;
} rs_convected;

/* A star keeps the pressure at its bottom, and the adiabat there if it convects. `wanted` is NULL
 * to keep its heights. `convected` receives the part of the flux that enters by convection. */
rs_status rs_settle_star(rs_state *state, const rs_rows_wanted *wanted, rs_convected *convected,
                         rs_error *err);

/* A disc keeps its Teff if alpha heats it, and otherwise its mass. */
rs_status rs_settle_disc(rs_state *state, rs_error *err);

/* Hydrostatic balance alone, which keeps the mass and each row's heat. Unless `always`, it is made
 * exact only where it already holds as nearly as the rows can tell. */
rs_status rs_settle_weight(rs_state *state, bool always, bool radiation, rs_error *err);

#endif

/* The grid that a request and a state imply together. */
#ifndef RS_STATE_BOX_H
#define RS_STATE_BOX_H

#include "state/regrid.h"

/* Refuses a grid that is absurd or reaches outside the state, and says what it chose. */
rs_status rs_box_choose(const rs_state *state, const rs_grid_request *request, rs_box *box,
                        rs_error *err);

/* The part of that which sets x and y. A new direction with no width given has cells of `cube`. */
rs_status rs_box_widen(const rs_grid_request *request, double cube, rs_box *box, rs_error *err);

/* Whether the box spans the one period of a state that is periodic in z. */
bool rs_box_wraps(const rs_state *state, const rs_box *box);

/* Sets the keys dx, dy and dz of the directions in use, and removes the others. */
rs_status rs_box_record(const rs_box *box, rs_header *header, rs_error *err);

/* Refuses a number of points that no direction can have; `name` is that of its setting. */
rs_status rs_box_check_count(const char *name, long count, long fewest, rs_error *err);

/* Refuses a bottom that is not below the top. Either may be NAN. */
rs_status rs_box_check_heights(double z_min, double z_max, rs_error *err);

#endif

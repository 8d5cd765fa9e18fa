/* The box of a sheared disc with a magnetic field, which the magnetorotational instability will
 * make turbulent. */
#ifndef RS_MODEL_MRI_BOX_H
#define RS_MODEL_MRI_BOX_H

#include "model/placing.h"

/* Whether a start is of that kind, and leaves its heights to us. */
rs_status rs_mri_box_suits(const rs_state *state, const rs_start_context *o, bool *suits,
                           rs_error *err);

/* Moves the column to rows through both halves of the disc, with room above them for the gas
 * that the field will lift. That starts at a floor of the density, and ends in a sponge;
 * this sets those that are 0. Fills in what `o->grid` leaves open sideways, and gives the seed
 * flow. */
rs_status rs_mri_box_place(rs_state *state, rs_start_context *o, rs_rolls *seed, rs_error *err);

#endif

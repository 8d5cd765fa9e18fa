/* The magnetic field of a shearing box (Stone & Gardiner 2010). Every rank makes each call. */
#ifndef RS_HYDRO_SHEAR_FIELD_H
#define RS_HYDRO_SHEAR_FIELD_H

#include "hydro/shear.h"

/* These four are for sides that slide. The first fills the shear's `field_ghosts`. */
void rs_shear_field_ghosts(const rs_fluid *fluid, void *const b[3]);

/* Gives the edges of the low side the mean of their own electric field and that of the high side,
 * which the tiles have left in `seam`. */
void rs_shear_match_emf(const rs_fluid *fluid);

/* Gives the high side that field in turn, so that the net flux along each axis is kept. */
void rs_shear_emf_ghosts(const rs_fluid *fluid);

/* Takes the first column of `seam` from the low side into `passed`. */
void rs_shear_pass_work(const rs_fluid *fluid);

/* Carries and stretches the field for a time, in a box of any dimensions. */
void rs_shear_advect_field(const rs_fluid *fluid, double dt);

/* The magnetic energy per area if there is shear, and otherwise 0. The work of the shear on the
 * field in a step is the change of this, plus what the stages count as lost by the field. */
double rs_shear_field_energy(const rs_fluid *fluid);

#endif

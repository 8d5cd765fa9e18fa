/* The settings feh and alpha-fe, which are another way to give metals. */
#ifndef RS_GAS_METALLICITY_H
#define RS_GAS_METALLICITY_H

#include "physics/physics.h"

/* Settles the composition in `physics`, which holds the values of `header` and `given`. A given
 * setting overrides those of the header that it conflicts with. */
rs_status rs_metallicity_resolve(const rs_header *header, const rs_header *given,
                                 rs_physics *physics, rs_error *err);

/* [Fe/H], as given or else from the mass fractions; from -99, without metals, to 99. */
double rs_metallicity_of(const rs_physics *physics);

/* Whether `given` sets the metals, in either way. */
bool rs_metallicity_given(const rs_header *given);

/* Refuses a composition for which the built-in lines, if they are used, were not fitted. */
rs_status rs_metallicity_check_fits(const rs_physics *physics, rs_error *err);

#endif

/* Bringing a column to rest on the scheme's own grid. The fluid is a column in double precision,
 * on one rank. */
#ifndef RS_HYDRO_CONSERVATIVE_SETTLE_H
#define RS_HYDRO_CONSERVATIVE_SETTLE_H

#include "hydro/conservative/descent.h"

/* The fall of pressure up to row k, less the weight that it should bear; `weight` receives the size
 * of that. The fluid must be evaluated. */
double rs_settle_imbalance(const rs_fluid *fluid, ptrdiff_t k, double *weight);

/* Whether it is as near to hydrostatic balance as second-order differences can tell. */
bool rs_settle_nearly_balanced(rs_fluid *fluid);

/* Changes the density so that balance is exact, keeping the energy per gram and the whole mass.
 * Nothing is changed if there is no such column. */
rs_status rs_settle_weight(rs_fluid *fluid, bool *settled, rs_error *err);

/* Puts a descent on the fluid's own heights into it, and then solves for the column that also
 * carries the star's flux through every face. The pressure stays at the end `anchor`. `miss` is the
 * largest part of the flux that is missed. */
rs_status rs_settle_flux(rs_fluid *fluid, const rs_descent *descent, int anchor, double *miss,
                         rs_error *err);

#endif

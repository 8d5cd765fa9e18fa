/* The equation of state as polynomials on small patches of ln rho and ln T. They hold to about 1e-9
 * at a tenth of its cost, and so serve to load and save a run in single precision.
 *
 * A patch is interpolated when first asked for, through Chebyshev-Lobatto nodes, which it shares
 * with its neighbours along their edges. It depends on nothing but the gas, so every thread, rank
 * and restart sees the same. Where the gas is too rough for that accuracy there is no patch. */
#ifndef RS_HYDRO_GAS_FIT_H
#define RS_HYDRO_GAS_FIT_H

#include "gas/eos.h"

typedef struct rs_gas_fit rs_gas_fit;

/* Borrows the gas. NULL without memory. */
rs_gas_fit *rs_gas_fit_create(const rs_eos *eos);
void rs_gas_fit_free(rs_gas_fit *fit);

/* The energy per gram. These two are thread-safe, and return false where there is no patch. */
bool rs_gas_fit_energy(rs_gas_fit *fit, double lnrho, double lnt, double *e);

/* Its inverse to 1e-11, from a guess in `lnt`; and of `gas`, the members p, e, s and n_e. */
bool rs_gas_fit_invert(rs_gas_fit *fit, double rho, double lnrho, double e, double *lnt,
                       rs_thermo *gas);

#endif

/* The gas at one point, as the rules for the time step see it. */
#ifndef RS_STABILITY_POINT_H
#define RS_STABILITY_POINT_H

#include "gas/eos.h"
#include "opacity/opacity.h"

/* Doubles only, so that ranks can share it as an array. */
typedef struct {
    double z, rho, t, p;
    double ell;                      /* mean free path */
    double c_gamma, c_s;             /* speeds of photon diffusion and of adiabatic sound */
    double gamma;                    /* cp / cv */
    double compression;              /* Gamma3 - 1 */
    double kappa_by_t;               /* d ln kappa / d ln T */
    double by_radiation, by_heating; /* d ln T / dt */
    double g_rad;
    double speed[3]; /* |u| along each axis */
    double nu_shock;
    double below, above; /* optical depth of the cell on either side, over dz / ell */
} rs_gas_point;

/* Gas at rest among its like, in which radiation takes away what the heating brings. `flux` is
 * F_rad, and `kappa` has its boost. */
rs_gas_point rs_point_at_rest(const rs_physics *physics, double z, double lnrho, double lnt,
                              const rs_thermo *thermo, rs_kappa kappa, double flux);

#endif

/* The scales of radiative cooling at fixed pressure. At fixed density they are cp / cv times
 * higher. ell = 1 / (kappa rho). */
#ifndef RS_PHYSICS_COOLING_H
#define RS_PHYSICS_COOLING_H

/* The photon diffusion speed, 16 sigma T^3 / (rho cp). */
double rs_cooling_speed(double rho, double t, double cp);

/* The radiative diffusivity, c_gamma ell / 3. */
double rs_cooling_diffusivity(double c_gamma, double ell);

#endif

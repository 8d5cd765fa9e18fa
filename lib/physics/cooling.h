/* How fast radiation damps a temperature wave of wavenumber k in uniform gas at fixed pressure.
 * At fixed density the rates are cp / cv times higher. ell = 1 / (kappa rho). */
#ifndef RS_PHYSICS_COOLING_H
#define RS_PHYSICS_COOLING_H

/* The photon diffusion speed, 16 sigma T^3 / (rho cp). */
double rs_cooling_speed(double rho, double t, double cp);

/* The radiative diffusivity, c_gamma ell / 3. */
double rs_cooling_diffusivity(double c_gamma, double ell);

/* In the Eddington approximation: (c_gamma / ell) (k ell)^2 / (3 + (k ell)^2). */
double rs_cooling_eddington(double c_gamma, double ell, double k);

/* Spiegel's (1957) exact rate: (c_gamma / ell) (1 - arctan(k ell) / (k ell)). */
double rs_cooling_exact(double c_gamma, double ell, double k);

#endif

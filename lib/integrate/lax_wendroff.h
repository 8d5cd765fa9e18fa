/* A step of the gas in one stage, whose fluxes are those of its predicted mean over the step. It is
 * of second order in time, and takes under half the time of Runge-Kutta's three stages. */
#ifndef RS_INTEGRATE_LAX_WENDROFF_H
#define RS_INTEGRATE_LAX_WENDROFF_H

#include "integrate/runge_kutta.h"

/* As rs_system_advance, with the heating of the start. False if the gas needs that instead: for its
 * physics, or because it changes too fast somewhere. Every rank makes the call. */
bool rs_lax_wendroff_advance(rs_system *system, double dt, rs_advanced *moved);

#endif

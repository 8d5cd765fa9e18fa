/* The strong-stability-preserving third-order Runge-Kutta scheme of Shu & Osher (1988). */
#ifndef RS_INTEGRATE_RUNGE_KUTTA_H
#define RS_INTEGRATE_RUNGE_KUTTA_H

#include "hydro/stage.h"
#include "integrate/system.h"

/* Means over the step. RS_SUM_WARMED is an energy, and the flags are those of any stage. */
typedef struct {
    double sums[RS_STAGE_SUMS];
    double crossing[2], stress; /* as the system has them */
    bool stiffened; /* cooling became unstable within the step, as where a shock forms */
} rs_advanced;

/* Puts the gas of an evaluated system after dt into its first register, and leaves `u` as it is.
 * If `stagewise`, each stage evaluates it again. Every rank makes the call. */
rs_advanced rs_system_advance(rs_system *system, double dt, bool stagewise);

/* Makes the first register the gas, and the staged field its field. */
void rs_fluid_accept(rs_fluid *fluid);

#endif

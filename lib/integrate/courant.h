/* The default step, which implicit cooling leaves to the gas alone. Every rank gets the same bits.
 */
#ifndef RS_INTEGRATE_COURANT_H
#define RS_INTEGRATE_COURANT_H

#include "integrate/limit.h"
#include "integrate/system.h"

/* Courant's rule for the fastest signal of an evaluated system, with its margin. The limits below
 * bound it too. */
rs_step rs_courant_step(const rs_system *system);

/* How far the stability region of the Runge-Kutta scheme reaches along the real axis. */
#define RS_RK3_REACH 2.512745

/* One over the longest step is this many times the flow's cells per second. It is the limit of
 * third-order Runge-Kutta on fifth-order upwind differences. */
#define RS_UPWIND_RATE 0.697

/* The flow itself may cross this many cells in that step. Nearer the linear limit, WENO's stencils
 * at a jump amplify noise, and a stage takes more from a cell than it has. */
#define RS_MOST_CELLS 0.8

/* One over the longest step, for sound of unit speed on cells of these sizes; 0 is an unused one.
 */
double rs_sound_rate(const double d[3]);

/* One over the step that viscosity and resistivity allow in a plane of the box. */
double rs_viscous_rate(const rs_system *system, ptrdiff_t plane);

/* The steps in which an epicycle turns, and radiation moves the gas of a plane, by little. */
rs_step rs_epicyclic_step(const rs_physics *physics);
rs_step rs_accelerated_step(const rs_system *system, ptrdiff_t plane);

#endif

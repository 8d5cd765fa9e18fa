/* The sponge and the floors, on a fluid. Every rank makes the call. */
#ifndef RS_EVOLVE_CONSERVATIVE_GUARDS_H
#define RS_EVOLVE_CONSERVATIVE_GUARDS_H

#include "evolve/guards.h"
#include "hydro/conservative/fluid.h"

/* Adds to the accounts of `guards`, whose rows it does not use. */
void rs_fluid_guard(const rs_fluid *fluid, double dt, rs_guards *guards);

#endif

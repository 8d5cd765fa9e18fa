/* Forces that a step learns only at its end, as in the velocity Verlet method. Every rank makes
 * each call.
 *
 * The stages feel the radiative force of the step's start. Where it bears much of the weight, that
 * lag drives sound waves faster than any real instability; so half of it is taken back, and half of
 * that at the end is given. */
#ifndef RS_INTEGRATE_KICK_H
#define RS_INTEGRATE_KICK_H

#include "hydro/fluid.h"
#include "mesh/threads.h"

/* Accelerates the gas `u` for dt by the force that was last evaluated, and keeps its heat. Returns
 * the work, per area; or, if there is a field `owed`, adds it to that instead. */
double rs_kick(const rs_fluid *fluid, void *const u[RS_VARIABLES], double dt, void *owed);

/* Takes that from the radiation's energy. */
void rs_kick_repay(const rs_fluid *fluid, void *owed);

/* Pushes the gas for dt by the gradient of the field `pressure`, which also works on it. The first
 * register holds the gas of the step's start, with its ghosts. */
void rs_kick_by_pressure(const rs_fluid *fluid, void *pressure, double dt);

/* The rest is for the kernels. */

typedef struct {
    const rs_fluid *fluid;
    void *const *u;
    double dt;
    void *owed;
    const void *pressure;
} rs_kick_job;

/* Their context is that job. */
typedef struct {
    rs_plane_task *kick; /* gives the work as mesh/sums.h has it */
    rs_plane_task *repay, *press;
} rs_kick_kernels;

RS_REAL_DECLARE(const rs_kick_kernels, rs_kicks);

#endif

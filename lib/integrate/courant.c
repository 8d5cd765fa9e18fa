#include "integrate/courant.h"

#include <math.h>

/* The most that an epicycle turns in a step, in radians. Runge-Kutta takes angle^4 / 12 of its
 * energy in each, which is then 0.3% in 100 orbits. */
#define MOST_TURN 0.04

/* The part of the von Neumann limit for the worst cell that a step takes. No box has a shorter
 * limit than that cell, so the margin need only cover its change within the step. */
#define COURANT 0.95

/* Where the force of radiation is centred in time, what gravity leaves of it may move the gas by
 * half a cell in a step. That binds only on rows over a scale height apart. */
#define NET_FORCE 1.0

#define CHECKERBOARD 0.4245 /* 16 / 15, over the reach of the Runge-Kutta scheme */

/* A von Neumann analysis of sound in slow flow gives the larger of two rates: that of the damped
 * checkerboard, and that of waves about four cells long, which this norm fits within 1%. */
double rs_sound_rate(const double d[3])
{
    static const double norm = 2.27, wave = 0.752;
    if (d[RS_X] == 0)
        return RS_UPWIND_RATE / d[RS_Z];
    double sum = 0, powers = 0;
    for (int a = 0; a < 3; a++) {
        sum += d[a] > 0 ? 1 / d[a] : 0;
        powers += d[a] > 0 ? pow(d[a], -norm) : 0;
    }
    return fmax(CHECKERBOARD * sum, wave * pow(powers, 1 / norm));
}

double rs_viscous_rate(const rs_system *system, ptrdiff_t plane)
{
    const double *const box = system->fluid.cells.mesh.box.d;
    const double d[3] = {box[RS_X], box[RS_Y], rs_cells_spacing(&system->fluid.cells, plane)};
    const rs_physics *const physics = &system->fluid.physics;
    double sum = 0, largest = 0;
    for (int a = 0; a < 3 && physics->nu + physics->eta > 0; a++) {
        sum += d[a] > 0 ? 4 / (d[a] * d[a]) : 0;
        largest = fmax(largest, d[a] > 0 ? 4 / (d[a] * d[a]) : 0);
    }
    return fmax(physics->nu * (sum + largest / 3), physics->eta * sum) / RS_RK3_REACH;
}

rs_step rs_epicyclic_step(const rs_physics *physics)
{
    const double rate = physics->shear != 0 || physics->coriolis
                            ? physics->omega * sqrt(fabs(4 - 2 * physics->shear))
                            : 0;
    return (rs_step){.dt = MOST_TURN / rate, .limit = RS_LIMIT_ACCURACY};
}

rs_step rs_accelerated_step(const rs_system *system, ptrdiff_t plane)
{
    const double acceleration = rs_system_plane(system, plane)[RS_PLANE_ACCELERATION];
    return (rs_step){.dt = (system->fluid.carries ? NET_FORCE : rs_paper_courant.pres) *
                           sqrt(rs_cells_spacing(&system->fluid.cells, plane) / acceleration),
                     .limit = RS_LIMIT_PRESSURE,
                     .z = system->fluid.cells.levels[plane].z};
}

rs_step rs_courant_step(const rs_system *system)
{
    rs_step least = rs_epicyclic_step(&system->fluid.physics);
    for (ptrdiff_t k = 0; k < system->fluid.cells.total; k++) {
        const double signal = rs_system_plane(system, k)[RS_PLANE_SIGNAL],
                     viscous = rs_viscous_rate(system, k);
        least = rs_step_least(least, rs_accelerated_step(system, k));
        least = rs_step_least(
            least, (rs_step){.dt = 1 / (signal + viscous),
                             .limit = viscous > signal ? RS_LIMIT_VISCOSITY : RS_LIMIT_SOUND,
                             .z = system->fluid.cells.levels[k].z});
    }
    least.dt *= COURANT;
    return least;
}

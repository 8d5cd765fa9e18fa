/* The kernels of an evaluation that give the rays their gas, a plane at a time. */
#ifndef RS_INTEGRATE_EMISSION_H
#define RS_INTEGRATE_EMISSION_H

#include "integrate/system.h"

typedef struct {
    const rs_system *system;
    void *const *u;
    int band, batch; /* the first band of this pass, and how many it has */
    int bands;
    bool midway;      /* as for rs_system_reheat */
    bool forces;      /* the force is wanted, if the system has one */
    bool rates;       /* and so are the rates that limit the step */
    double drag_step; /* that of rs_system_drag, or 0 */
    rs_angles cones;  /* the system's angles, with those of one cosine merged */
    double exchange;  /* rs_system_exchange */
} rs_emission;

/* RS_WORK_K or RS_WORK_KS, for band n of a batch. */
static inline void *rs_batch_field(const rs_system *system, int n, int work)
{
    return n == 0 ? system->work[work] : system->batched[2 * (n - 1) + work];
}

/* What a batch gives for a plane: the sums of rho and of each band's kappa rho; then maxima. */
enum {
    RS_EMIT_DENSITY,
    RS_EMIT_ABSORPTION,
    RS_EMIT_SIDEWAYS = RS_EMIT_ABSORPTION + RS_BATCH_MAX,
    RS_EMIT_FREE_PATH,
    RS_EMIT_SIGNAL,
    RS_EMIT_GAMMA1,
    RS_EMIT_COOLING,
    RS_EMIT_COUPLING,
    RS_EMIT_STEEP,
    RS_EMIT_HOTTEST,
    RS_EMIT_BARRIER,
    RS_EMITS
};

/* Their context is an rs_emission. Each leaves its numbers as mesh/sums.h has them. */
typedef struct {
    /* Sets the work fields for a batch. The first clears the heating and the force, and alone
     * finds the signal and Gamma1. Without radiation that is all. */
    rs_plane_task *emit;
    /* If the fluid stores E: adds what the rays found in a band to the heating and to J0. */
    rs_plane_task *gather;
} rs_emission_kernels;

RS_REAL_DECLARE(const rs_emission_kernels, rs_emission);

#endif

/* A small disturbance of a system of the conservative scheme that is held in place. The real
 * stepper advances the gas with and without it. Every rank makes each call. */
#ifndef RS_AUDIT_PROBE_H
#define RS_AUDIT_PROBE_H

#include "audit/seams.h"
#include "integrate/system.h"

/* A mode that too long a step breeds turns by over 60 degrees in it. One that keeps more of itself
 * is slow. */
#define RS_PROBE_SLOW 0.5

/* Where slow modes count, those that neither grow nor decay can still add up to this much, in
 * e-folds a step. */
#define RS_PROBE_DRIFT 0.015

enum { RS_PROBE_BASE, RS_PROBE_STEPPED, RS_PROBE_SHAPE, RS_PROBE_SCALE, RS_PROBE_SETS };

/* The variables are the gas's, and then those of any magnetic field. */
enum { RS_PROBE_FIELD = RS_VARIABLES, RS_PROBE_VARIABLES = RS_PROBE_FIELD + 3 };

/* Owns the fields, and borrows the system. */
typedef struct {
    rs_system *system;
    int variables;
    void *sets[RS_PROBE_SETS][RS_PROBE_VARIABLES];
    double amplitude, dt;
    bool counts_slow;
    bool slow;      /* the shape is mostly one that no step too long would breed */
    double z;       /* where it is largest */
    bool holds_gas; /* the base is the system's own gas */
} rs_probe;

/* The rms of the second difference of u_z along x, over the speed of sound. */
double rs_roughness(const rs_system *system);

/* It needs freeing either way, which puts the system back as it was, evaluated. The size of the
 * disturbance suits the flow of `whole`: the system, or the box that it stands for. */
rs_status rs_probe_create(rs_probe *probe, rs_system *system, const rs_system *whole,
                          rs_error *err);
void rs_probe_free(rs_probe *probe);

/* Keeps the disturbance out of them. */
void rs_probe_avoid(const rs_probe *probe, rs_seams seams);

/* Slow growth is mostly real, as convection is. But a column that a mixing length holds still has
 * none, save what the lag of its heating breeds, and needs a second look for that. */
static inline bool rs_probe_lags(const rs_probe *probe)
{
    return probe->system->mixing.coefficient > 0;
}

/* Makes the shape noise; another `series` gives other noise. Unless `counts_slow`, the steps that
 * follow take out what changes slowly. */
void rs_probe_randomise(rs_probe *probe, unsigned series, bool counts_slow);

/* Sets the length of the steps that follow. False if one breaks even the undisturbed gas. */
bool rs_probe_set_step(rs_probe *probe, double dt);

/* Takes a step, and replaces the shape by what that makes of it. False if the gas broke. */
bool rs_probe_apply(const rs_probe *probe);

/* Takes a step, and returns the e-folds by which the shape grew; INFINITY if the gas broke. */
double rs_probe_step(rs_probe *probe);

#endif

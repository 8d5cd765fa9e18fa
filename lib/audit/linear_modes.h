/* The modes of one step, from Arnoldi's method on the real stepper. In double precision a small
 * enough disturbance of a column, or of a box at rest, is linear, as one of a rough box is not.
 * Every rank makes each call. */
#ifndef RS_AUDIT_LINEAR_MODES_H
#define RS_AUDIT_LINEAR_MODES_H

#include "audit/arnoldi.h"
#include "audit/probe.h"

typedef struct rs_cell_metric rs_cell_metric;

/* Borrows the probe, and owns the rest. */
typedef struct {
    rs_probe *probe;
    rs_cell_metric *metric; /* of each cell */
    rs_arnoldi arnoldi;
} rs_linear_modes;

/* The mode that grows most in a step of dt. */
typedef struct {
    double dt;
    double excess;         /* of its gain over that of a stable mode; INFINITY if the gas broke */
    double complex factor; /* by which a step multiplies it */
    double z;              /* where most of its energy is */
    bool thorough;         /* no mode is likely to be hidden behind it */
} rs_leading_mode;

/* It needs freeing either way. */
rs_status rs_linear_modes_create(rs_linear_modes *modes, rs_probe *probe, rs_error *err);
void rs_linear_modes_free(rs_linear_modes *modes);

/* Starts from the mode that it found last. A mode that clearly grows takes 6 to 18 steps to
 * find, and any other answer 24 or more. */
rs_leading_mode rs_linear_modes_lead(rs_linear_modes *modes, double dt);

#endif

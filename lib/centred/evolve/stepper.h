/* Taking one step by whichever path is asked for or cheaper. Every rank makes each call. */
#ifndef RS_CENTRED_EVOLVE_STEPPER_H
#define RS_CENTRED_EVOLVE_STEPPER_H

#include "centred/evolve/control.h"
#include "centred/evolve/imex.h"
#include "integrate/search.h"

#include <stdio.h>

/* A small grid is kept in memory, and a large one in a temporary file. */
typedef struct {
    double *fields[RS_VARIABLES];
    FILE *file;
    bool whole;
    double time;
    long step;
    rs_guards guards;
} rs_centred_backup;

/* Borrows the flow, whose arena has the rest. Its owner closes the backup's file. */
typedef struct rs_centred_stepper {
    rs_centred *flow;
    rs_step_options options;
    long step;                   /* over all the runs of the state */
    double *rates[RS_VARIABLES]; /* scratch between steps */
    rs_control *control;
    rs_guards guards;
    rs_imex *imex; /* made when first needed */
    struct {
        double dt;         /* that the tolerance last allowed */
        double iterations; /* that a step last took; 0 before the first */
    } record;              /* of the implicit path */
    rs_centred_backup backup;
} rs_centred_stepper;

/* Takes up the memory in `header`, which is NULL on all ranks but the first. */
rs_status rs_centred_stepper_create(rs_centred_stepper *stepper, rs_centred *flow,
                                    const rs_step_options *options, const rs_header *header,
                                    rs_error *err);

/* The step that would be tried next, on the way to time `until`. */
rs_step_report rs_centred_stepper_plan(rs_centred_stepper *stepper, double until);

/* Steps towards time `until`, landing on it exactly, and leaves the flow evaluated. With
 * `flux`, a radiating flow that does not keep its vertical flux leaves it in rates[RS_LNT]. */
rs_status rs_centred_stepper_step(rs_centred_stepper *stepper, double until, bool flux,
                                  rs_step_report *report, rs_error *err);

/* Keeps the state, if there is room; and puts it back, evaluated, if every rank can. */
void rs_centred_stepper_keep(rs_centred_stepper *stepper);
bool rs_centred_stepper_restore(rs_centred_stepper *stepper);

/* Sets the keys from which rs_centred_stepper_create goes on to the same bits. */
rs_status rs_centred_stepper_record(rs_centred_stepper *stepper, rs_header *header, rs_error *err);

/* Applies the sponge and the floors. The flow needs evaluating afterwards. */
void rs_centred_guard(rs_guards *guards, rs_centred *flow, double dt);

/* Measures the longest stable explicit step of an evaluated flow, which comes back as it was. */
rs_status rs_centred_measure(rs_centred *flow, double row[RS_MEASURES], rs_error *err);

#endif

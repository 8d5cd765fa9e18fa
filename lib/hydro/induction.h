/* From the electric field on the edges to the new magnetic field, and to the work that it does on
 * the gas. Every rank makes each call. */
#ifndef RS_HYDRO_INDUCTION_H
#define RS_HYDRO_INDUCTION_H

#include "hydro/stage.h"
#include "mesh/threads.h"

/* Completes a stage whose tiles are done, and adds to the sums of their strips. */
void rs_induction_take(const rs_stage_job *job);

/* Changes the fluid's own field by -dt curl E, for an E whose ghosts are filled. */
void rs_induction_apply(const rs_fluid *fluid, double dt);

/* For the kernels, whose items are planes: out = b + part (in - b - dt curl E). */
typedef struct {
    const rs_fluid *fluid;
    const rs_stage *stage;
    void *const *in, *const *out;
} rs_induction_job;

typedef struct {
    rs_task *resist;    /* adds eta J to E */
    rs_task *seam_work; /* leaves in the shear's `seam` the work on the first faces in x */
    rs_task *work;
    rs_task *induce;
} rs_induction_kernels;

RS_REAL_DECLARE(const rs_induction_kernels, rs_induction);

#endif

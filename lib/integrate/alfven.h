/* What a magnetic field does to the step, and the limit on the Alfven speed that keeps thin gas
 * from holding it. Every rank makes each call. */
#ifndef RS_INTEGRATE_ALFVEN_H
#define RS_INTEGRATE_ALFVEN_H

#include "integrate/system.h"
#include "mesh/threads.h"

/* Ends an evaluation of the system's own gas: fills the field's ghosts, chooses its limit, and
 * raises each plane's signal to that of the fast wave. */
void rs_alfven_evaluate(rs_system *system);

/* Sets what the field remembers, and a note of where the limit acts. */
rs_status rs_alfven_record(const rs_system *system, rs_header *header, rs_error *err);

/* What is found of each plane, in the system's `waves`: two sums, and then maxima. The speeds are
 * squared, and have no limit. */
enum {
    RS_WAVE_DENSITY,
    RS_WAVE_FIELD,
    RS_WAVE_ALFVEN,
    RS_WAVE_SOUND,
    RS_WAVE_FLOW,
    RS_WAVE_SIGNAL,
    RS_WAVE_VALUES
};

/* The kernel. Its context is the system, and its items are planes. */
typedef struct {
    rs_task *planes;
} rs_alfven_kernels;

RS_REAL_DECLARE(const rs_alfven_kernels, rs_alfven);

#endif

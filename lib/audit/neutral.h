/* The step of the conservative scheme at which its fastest mode neither grows nor decays. It comes
 * from the real stepper, so it holds wherever sound, flow and cooling meet. */
#ifndef RS_AUDIT_NEUTRAL_H
#define RS_AUDIT_NEUTRAL_H

#include "audit/seams.h"
#include "integrate/limit.h"
#include "integrate/system.h"

/* Whether that takes only some eighty steps, however rough the estimate is: in a column, or in a
 * few columns at rest, in double precision. Every rank makes the call. */
bool rs_neutral_is_quick(const rs_system *system);

/* Corrects the estimate in `step`. Returns false, and leaves it, if that would take over a minute
 * or more memory than there is, or does not converge. `system` is evaluated, and is left so. Every
 * rank makes the call. */
bool rs_neutral_step(rs_system *system, rs_step *step);

/* The same for a system that stands for the larger box `whole`, by the modes that keep out of
 * these seams. */
bool rs_neutral_step_for(rs_system *system, const rs_system *whole, rs_seams seams, rs_step *step);

#endif

/* States on the grid of the run that is audited. Each needs freeing either way. */
#ifndef RS_AUDIT_PLANNED_H
#define RS_AUDIT_PLANNED_H

#include "audit/plan.h"

/* With the physics and header of `from`, but zeroed axes and no fields. */
rs_status rs_planned_like(const rs_state *from, const size_t n[3], rs_state *state, rs_error *err);

/* The whole state, with all its fields. */
rs_status rs_planned_copy(const rs_state *state, rs_state *copy, rs_error *err);

/* Whether the plan keeps the state's own cells, and all of them. */
bool rs_plan_is_own(const rs_plan *plan, const rs_sample *sample);

/* The sample's state at the plan's heights. Sideways a box keeps its points, whatever their new
 * spacing, and a column stays one, to be spread over `box`. */
rs_status rs_planned_state(const rs_sample *sample, const rs_plan *plan, rs_state *state,
                           rs_box *box, rs_error *err);

#endif

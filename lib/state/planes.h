/* Sharing the planes of a state among the cores. */
#ifndef RS_STATE_PLANES_H
#define RS_STATE_PLANES_H

#include "state/state.h"

/* Threads call it at once, each with `work` of its own. It cannot warn. */
typedef rs_status rs_state_task(const void *context, size_t k, double *work, rs_error *err);

/* Does the task for every plane, with room for `planes` planes of work. The failure that is
 * reported is that of the lowest plane. */
rs_status rs_state_each_plane(const rs_state *state, size_t planes, rs_state_task *task,
                              const void *context, rs_error *err);

#endif

/* Which scheme a run takes when its user names none. These calls are for one rank alone. */
#ifndef RS_HYDRO_CHOICE_H
#define RS_HYDRO_CHOICE_H

#include "hydro/conservative/start.h"

/* RS_SCHEME_CENTRED or RS_SCHEME_CONSERVATIVE. `pinned` says that the user fixed the step or its
 * rule, or takes no step. The state is not changed. */
rs_scheme_kind rs_scheme_choose(const rs_state *state, const rs_grid_request *grid,
                                const rs_start_request *request, bool pinned);

#endif

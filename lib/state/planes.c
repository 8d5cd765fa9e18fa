#include "state/planes.h"

#include <stdlib.h>

/* A smaller state is done before a second thread has started. */
enum { POINTS_TO_SHARE = 16384 };

rs_status rs_state_each_plane(const rs_state *state, size_t planes, rs_state_task *task,
                              const void *context, rs_error *err)
{
    const size_t area = state->n[RS_X] * state->n[RS_Y], nz = state->n[RS_Z];
    size_t failed = nz;
    rs_status status = RS_OK;
#pragma omp parallel if (area * nz >= POINTS_TO_SHARE) default(none)                               \
    shared(area, nz, planes, task, context, err, failed, status)
    {
        double *const work = calloc(planes * area, sizeof *work);
        rs_error own = {0};
#pragma omp for schedule(dynamic)
        for (size_t k = 0; k < nz; k++) {
            const rs_status result =
                work != NULL ? task(context, k, work, &own) : RS_NO_MEMORY(&own);
            if (result == RS_OK)
                continue;
#pragma omp critical(rs_state_each_plane)
            if (k < failed) {
                failed = k;
                status = result;
                rs_error_set(err, "%s", own.text);
            }
        }
        free(work);
    }
    return status;
}

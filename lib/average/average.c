#include "average/average.h"

#include "state/magnetic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double length_of(const rs_state *state, int axis)
{
    return state->axis[axis][state->n[axis] - 1] - state->axis[axis][0];
}

static rs_status start(rs_average *average, const rs_state *state, rs_error *err)
{
    const size_t nz = state->n[RS_Z];
    *average = (rs_average){.name = strdup(state->name),
                            .n = {state->n[RS_X], state->n[RS_Y], nz},
                            .length = {length_of(state, RS_X), length_of(state, RS_Y)},
                            .z = calloc(nz, sizeof *average->z)};
    if (average->name == NULL || average->z == NULL)
        return RS_NO_MEMORY(err);
    memcpy(average->z, state->axis[RS_Z], nz * sizeof *average->z);
    return RS_OK;
}

/* The slack is for coordinates that were printed with six digits. */
static bool differ(double one, double other, double scale)
{
    return fabs(one - other) > 1e-5 * scale;
}

static rs_status check_grid(const rs_average *average, const rs_state *state, rs_error *err)
{
    static const char remedy[] = "average the snapshots of one run, or give --each";
    const size_t *const n = state->n, *const first = average->n;
    if (memcmp(n, first, sizeof average->n) != 0)
        return RS_FAIL(err,
                       "%s: its grid of %zu x %zu x %zu differs from the %zu x %zu x %zu of %s; %s",
                       state->name, n[RS_X], n[RS_Y], n[RS_Z], first[RS_X], first[RS_Y],
                       first[RS_Z], average->name, remedy);
    for (int axis = RS_X; axis <= RS_Y; axis++)
        if (differ(length_of(state, axis), average->length[axis], average->length[axis]))
            return RS_FAIL(err, "%s: its grid differs from that of %s in the spacing of %c; %s",
                           state->name, average->name, "xy"[axis], remedy);
    for (size_t k = 0; k < n[RS_Z]; k++)
        if (differ(state->axis[RS_Z][k], average->z[k], length_of(state, RS_Z)))
            return RS_FAIL(err, "%s: its grid has z = %.8g where that of %s has %.8g; %s",
                           state->name, state->axis[RS_Z][k], average->name, average->z[k], remedy);
    return RS_OK;
}

rs_status rs_average_add(rs_average *average, rs_radiation *radiation, const rs_state *state,
                         bool recompute, rs_error *err)
{
    RS_TRY(average->z == NULL ? start(average, state, err) : check_grid(average, state, err));
    average->magnetic |= rs_state_is_magnetic(state);
    const size_t nz = average->n[RS_Z];
    rs_plane_means *const means = calloc(nz, sizeof *means);
    if (means == NULL)
        return RS_NO_MEMORY(err);
    rs_status status = rs_means_take(radiation, state, recompute, means, err);
    if (status == RS_OK)
        status = rs_record_add(&average->record, state, &radiation->depth.light,
                               (const double *)means, nz * RS_MEANS, err);
    free(means);
    return status;
}

void rs_average_free(rs_average *average)
{
    free(average->name);
    free(average->z);
    rs_record_free(&average->record);
    *average = (rs_average){0};
}

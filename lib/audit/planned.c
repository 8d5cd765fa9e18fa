#include "audit/planned.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Gas that is the same all along a direction has the same limit in a few cells as in many. */
enum { FEW_CELLS = 4, HEIGHTS_MAX = 1000000 };

rs_status rs_planned_like(const rs_state *from, const size_t n[3], rs_state *state, rs_error *err)
{
    *state = (rs_state){0};
    RS_TRY(rs_state_create(from->name, n, state, err));
    state->physics = from->physics;
    state->time = from->time;
    state->uniform = from->uniform;
    state->edited = from->edited;
    state->kept_law = from->kept_law;
    state->chosen_opacity = from->chosen_opacity;
    return rs_header_copy(&state->header, &from->header, err);
}

/* Interpolates a plane to the height z, above the plane `below`, and repeats it along a new y. */
static rs_status put_plane(const rs_state *from, rs_field field, size_t below, rs_state *state,
                           size_t k, double *planes, rs_error *err)
{
    const size_t area = from->n[RS_X] * from->n[RS_Y], wide = state->n[RS_X] * state->n[RS_Y];
    const double *const z = from->axis[RS_Z] + below, rise = state->axis[RS_Z][k] - z[0];
    double *const upper = planes + (area > wide ? area : wide);
    RS_TRY(rs_state_plane(from, field, below, planes, err));
    if (rise != 0)
        RS_TRY(rs_state_plane(from, field, below + 1, upper, err));
    for (size_t p = 0; p < area && rise != 0; p++)
        planes[p] += rise / (z[1] - z[0]) * (upper[p] - planes[p]);
    for (size_t p = area; p < wide; p++)
        planes[p] = planes[p - area];
    state->has[field] = true;
    return rs_state_put(state, field, k, planes, err);
}

/* Fills the fields before `end`, at the heights that `state` has. */
static rs_status fill(const rs_state *from, rs_field end, rs_state *state, rs_error *err)
{
    const size_t area = from->n[RS_X] * from->n[RS_Y], wide = state->n[RS_X] * state->n[RS_Y];
    const size_t top = from->n[RS_Z] - 1;
    double *const planes = calloc(2 * area + wide, sizeof *planes);
    rs_status status = planes != NULL ? RS_OK : RS_NO_MEMORY(err);
    for (size_t k = 0, below = 0; k < state->n[RS_Z] && status == RS_OK; k++) {
        const double z = state->axis[RS_Z][k];
        while (below < top && from->axis[RS_Z][below + 1] <= z)
            below++;
        below -= below == top && z > from->axis[RS_Z][top];
        for (rs_field field = 0; field < end && status == RS_OK; field++)
            if (from->has[field])
                status = put_plane(from, field, below, state, k, planes, err);
    }
    free(planes);
    return status;
}

rs_status rs_planned_copy(const rs_state *state, rs_state *copy, rs_error *err)
{
    RS_TRY(rs_planned_like(state, state->n, copy, err));
    for (int axis = RS_X; axis <= RS_Z; axis++)
        memcpy(copy->axis[axis], state->axis[axis], state->n[axis] * sizeof(double));
    return fill(state, RS_FIELDS, copy, err);
}

static bool keeps_heights(const rs_plan *plan)
{
    return (plan->dz_source == RS_DZ_OWN || plan->dz_source == RS_DZ_CELLS) &&
           plan->coarsening == 1;
}

bool rs_plan_is_own(const rs_plan *plan, const rs_sample *sample)
{
    bool own = keeps_heights(plan) && plan->end - plan->first == sample->count &&
               plan->dims == sample->dims;
    for (int axis = RS_X; axis + 1 < plan->dims; axis++)
        own = own && plan->d[axis] == sample->d[axis];
    return own;
}

/* Steps up from the bottom by the plan's spacing, and returns how many heights there are. `z` may
 * be NULL. */
static size_t list_heights(const rs_sample *sample, const rs_plan *plan, double *z)
{
    const rs_height *const levels = sample->levels;
    const double top = levels[plan->end - 1].z;
    size_t count = 0, k = plan->first;
    for (double at = levels[k].z, d[3]; count <= HEIGHTS_MAX;) {
        if (z != NULL)
            z[count] = at;
        count++;
        while (k + 1 < plan->end && levels[k + 1].z <= at)
            k++;
        rs_plan_spacing(plan, sample, k, d);
        if (keeps_heights(plan) ? k + 1 == plan->end : at + d[RS_Z] > top + 1e-6 * d[RS_Z])
            break;
        at = keeps_heights(plan) ? levels[k + 1].z : at + d[RS_Z];
    }
    return count;
}

rs_status rs_planned_state(const rs_sample *sample, const rs_plan *plan, rs_state *state,
                           rs_box *box, rs_error *err)
{
    const rs_state *const from = sample->state;
    size_t n[3] = {1, 1, list_heights(sample, plan, NULL)};
    *state = (rs_state){0};
    if (n[RS_Z] < FEW_CELLS || n[RS_Z] > HEIGHTS_MAX)
        return RS_FAIL(
            err,
            "the planned run needs %d to %d heights; change its spacing or its box, or give "
            "--scheme centred, whose analysis is local",
            FEW_CELLS, HEIGHTS_MAX);
    *box = (rs_box){.n = {1, 1, n[RS_Z]}};
    double d[3];
    rs_plan_spacing(plan, sample, plan->first, d);
    for (int axis = RS_X; axis + 1 < plan->dims; axis++) {
        box->n[axis] = from->n[axis] > 1                                ? from->n[axis]
                       : plan->n[axis] > 1 && plan->n[axis] < FEW_CELLS ? plan->n[axis]
                                                                        : FEW_CELLS;
        box->d[axis] = d[axis];
        box->origin[axis] = from->axis[axis][0];
        n[axis] = sample->dims > 1 ? box->n[axis] : 1;
    }
    RS_TRY(rs_planned_like(from, n, state, err));
    for (int axis = RS_X; axis <= RS_Y; axis++)
        for (size_t i = 0; i < n[axis]; i++)
            state->axis[axis][i] = box->origin[axis] + (double)i * box->d[axis];
    double *const z = state->axis[RS_Z];
    (void)list_heights(sample, plan, z);
    box->origin[RS_Z] = z[0];
    box->d[RS_Z] = (z[n[RS_Z] - 1] - z[0]) / (double)(n[RS_Z] - 1);
    state->uniform = plan->dz_source != RS_DZ_HP && plan->dz_source != RS_DZ_CELLS;
    return fill(from, RS_BOOST, state, err);
}

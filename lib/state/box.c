#include "state/box.h"

#include "state/surface.h"

#include <math.h>

static const char *const SPACING_KEYS[3] = {"dx", "dy", "dz"};
static const char AXIS_NAMES[] = "xyz";

/* Lengths that differ by less than this part are the same. */
static const double ROUNDING = 1e-9;

static const double MOST_POINTS = 1e12;
enum { MOST_PER_DIRECTION = 1 << 22 };

static bool reproduces(const double *coordinates, size_t n, double d)
{
    for (size_t i = 1; i < n; i++)
        if (coordinates[i] != coordinates[0] + (double)i * d)
            return false;
    return true;
}

static double spacing(const rs_state *state, int axis)
{
    const size_t n = state->n[axis];
    const double *coordinates = state->axis[axis];
    if (n == 1)
        return 0;
    rs_error ignored = {0}; /* a key that is no number leaves `recorded` at 0 */
    double recorded = 0;
    if (rs_header_get_number(&state->header, SPACING_KEYS[axis], &recorded, &ignored) == RS_OK &&
        reproduces(coordinates, n, recorded))
        return recorded;
    return (coordinates[n - 1] - coordinates[0]) / (double)(n - 1);
}

rs_box rs_state_box(const rs_state *state)
{
    rs_box box;
    for (int axis = RS_X; axis <= RS_Z; axis++) {
        box.n[axis] = state->n[axis];
        box.origin[axis] = state->axis[axis][0];
        box.d[axis] = spacing(state, axis);
    }
    return box;
}

rs_status rs_box_record(const rs_box *box, rs_header *header, rs_error *err)
{
    for (int axis = RS_X; axis <= RS_Z; axis++)
        if (box->n[axis] > 1)
            RS_TRY(rs_header_set_number(header, SPACING_KEYS[axis], box->d[axis], err));
        else
            rs_header_remove(header, SPACING_KEYS[axis]);
    return RS_OK;
}

rs_status rs_box_check_count(const char *name, long count, long fewest, rs_error *err)
{
    if (count != RS_UNSET && count < fewest)
        return RS_USAGE(err, "--%s %ld is too few points; give at least %ld", name, count, fewest);
    if (count > MOST_PER_DIRECTION)
        return RS_FAIL(err, "--%s %ld makes a grid too large for memory; give at most %d", name,
                       count, MOST_PER_DIRECTION);
    return RS_OK;
}

rs_status rs_box_check_heights(double z_min, double z_max, rs_error *err)
{
    if (z_min >= z_max)
        return RS_USAGE(err, "the box would run from z = %s to %s; put --z-min below --z-max",
                        rs_say(z_min, RS_DISTANCE).text, rs_say(z_max, RS_DISTANCE).text);
    return RS_OK;
}

static bool periodic_z(const rs_state *state)
{
    return state->physics.bc[RS_BOTTOM] == RS_BC_PERIODIC;
}

static bool same_length(double a, double b, double scale)
{
    return fabs(a - b) <= ROUNDING * scale;
}

bool rs_box_wraps(const rs_state *state, const rs_box *box)
{
    const double period = (double)state->n[RS_Z] * spacing(state, RS_Z);
    return periodic_z(state) && state->uniform &&
           same_length((double)box->n[RS_Z] * box->d[RS_Z], period, period);
}

static rs_status choose_heights(const rs_state *state, const rs_grid_request *request,
                                double *z_min, double *z_max, rs_error *err)
{
    const double *z = state->axis[RS_Z];
    const double beyond = periodic_z(state) && state->uniform ? spacing(state, RS_Z) : 0;
    bool cut = false;
    *z_min = z[0];
    *z_max = z[state->n[RS_Z] - 1];
    if (isnan(request->z_min) || isnan(request->z_max))
        RS_TRY(rs_surface_for_run(state, z_min, z_max, &cut, err));
    if (cut && request->z_min >= *z_max)
        *z_max = z[state->n[RS_Z] - 1];
    if (cut && request->z_max <= *z_min)
        *z_min = z[0];
    *z_min = isnan(request->z_min) ? *z_min : request->z_min;
    *z_max = isnan(request->z_max) ? *z_max + beyond : request->z_max;
    RS_TRY(rs_box_check_heights(*z_min, *z_max, err));
    if (cut)
        rs_warn(err,
                "%s: taking the surface box from z = %s to %s; --z-min and --z-max choose another",
                state->name, rs_say(*z_min, RS_DISTANCE).text, rs_say(*z_max, RS_DISTANCE).text);
    return RS_OK;
}

static rs_status check_inside(const rs_state *state, double bottom, double top, rs_error *err)
{
    const double lowest = state->axis[RS_Z][0], highest = state->axis[RS_Z][state->n[RS_Z] - 1];
    const double slack = ROUNDING * (top - bottom);
    if (bottom >= lowest - slack && top <= highest + slack)
        return RS_OK;
    return RS_FAIL(err,
                   "%s: the box from z = %s to %s reaches outside the model, and nothing is "
                   "extrapolated; keep --z-min and --z-max between %.10g and %.10g cm",
                   state->name, rs_say(bottom, RS_DISTANCE).text, rs_say(top, RS_DISTANCE).text,
                   lowest, highest);
}

/* `box` starts as the state's own, and keeps its bits when the request amounts to the same. */
static rs_status choose_vertical(const rs_state *state, const rs_grid_request *request, rs_box *box,
                                 rs_error *err)
{
    const size_t walls = periodic_z(state) ? 0 : 1;
    double z_min = 0, z_max = 0;
    RS_TRY(choose_heights(state, request, &z_min, &z_max, err));
    const double length = z_max - z_min;
    if (walls || !state->uniform)
        RS_TRY(check_inside(state, z_min, z_max, err));
    size_t nz = (size_t)request->nz;
    if (request->nz == RS_UNSET && state->uniform) {
        nz = (size_t)fmin(fmax(round(length / box->d[RS_Z]), 2 - (double)walls), MOST_POINTS);
        nz += walls;
    } else if (request->nz == RS_UNSET) {
        RS_TRY(rs_surface_points(state, z_min, z_max, &nz, err));
        rs_warn(err, "%s: heights are uneven, so using a uniform grid of %zu points; --nz sets it",
                state->name, nz);
    }
    const double dz = length / (double)(nz - walls);
    if (state->uniform && nz == box->n[RS_Z] && same_length(z_min, box->origin[RS_Z], length) &&
        same_length(dz, box->d[RS_Z], dz))
        return RS_OK;
    if (dz <= ROUNDING * fmax(fabs(z_min), fabs(z_max)) / 1e3)
        return RS_FAIL(err, "cells of %s are lost in rounding at z = %s; widen the box",
                       rs_say(dz, RS_DISTANCE).text, rs_say(z_max, RS_DISTANCE).text);
    box->n[RS_Z] = nz;
    box->origin[RS_Z] = z_min;
    box->d[RS_Z] = dz;
    if (rs_box_wraps(state, box))
        return RS_OK;
    return check_inside(state, z_min, z_min + (double)(nz - 1) * dz, err);
}

/* A new direction with no length of its own gets cells of size `cube`. */
static rs_status choose_sideways(int axis, long count, double length, double cube, rs_box *box,
                                 rs_error *err)
{
    const size_t old_n = box->n[axis], n = count == RS_UNSET ? old_n : (size_t)count;
    const double old_d = box->d[axis], old_length = (double)old_n * old_d;
    if (n == 1 && count == RS_UNSET && !isnan(length))
        return RS_USAGE(err, "--l%c is the width of a direction that has one point; add --n%c",
                        AXIS_NAMES[axis], AXIS_NAMES[axis]);
    if (n == old_n && (n == 1 || isnan(length) || same_length(length, old_length, length)))
        return RS_OK;
    if (isnan(length))
        length = old_length;
    const double edge = old_n > 1 ? box->origin[axis] - old_d / 2 : 0;
    box->n[axis] = n;
    box->d[axis] = n == 1 ? 0 : length > 0 ? length / (double)n : cube;
    box->origin[axis] = n == 1 ? 0 : edge + box->d[axis] / 2;
    return RS_OK;
}

rs_status rs_box_choose(const rs_state *state, const rs_grid_request *request, rs_box *box,
                        rs_error *err)
{
    RS_TRY(rs_box_check_count("nx", request->nx, 1, err));
    RS_TRY(rs_box_check_count("ny", request->ny, 1, err));
    RS_TRY(rs_box_check_count("nz", request->nz, 2, err));
    if (state->n[RS_Z] < 2)
        return RS_FAIL(err, "%s: has a single height; a run needs at least two", state->name);
    *box = rs_state_box(state);
    RS_TRY(choose_vertical(state, request, box, err));
    return rs_box_widen(request, box->d[RS_Z], box, err);
}

rs_status rs_box_widen(const rs_grid_request *request, double cube, rs_box *box, rs_error *err)
{
    RS_TRY(choose_sideways(RS_X, request->nx, request->lx, cube, box, err));
    RS_TRY(choose_sideways(RS_Y, request->ny, request->ly, box->d[RS_X], box, err));
    if (box->n[RS_Y] > 1 && box->n[RS_X] == 1)
        return RS_USAGE(err, "a 2-D grid has x and z; give --nx above 1, or --ny 1");
    if ((double)box->n[RS_X] * (double)box->n[RS_Y] * (double)box->n[RS_Z] > MOST_POINTS)
        return RS_FAIL(err, "a grid of %zu x %zu x %zu is too large for memory; use fewer points",
                       box->n[RS_X], box->n[RS_Y], box->n[RS_Z]);
    return RS_OK;
}

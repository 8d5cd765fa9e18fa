#include "model/placing.h"

#include "mesh/mesh.h"
#include "model/zone_rows.h"
#include "state/box.h"
#include "state/surface.h"

#include <math.h>
#include <stdlib.h>

/* A box of more scale heights than this is no surface box. */
#define MOST_SCALES 14

static rs_status check_within(const rs_state *state, const rs_grid_request *grid, rs_error *err)
{
    const double *const z = state->axis[RS_Z];
    const double lowest = z[0], highest = z[state->n[RS_Z] - 1];
    RS_TRY(rs_box_check_heights(isnan(grid->z_min) ? lowest : grid->z_min,
                                isnan(grid->z_max) ? highest : grid->z_max, err));
    if (grid->z_min < lowest || grid->z_max > highest)
        return RS_FAIL(
            err,
            "%s: the box reaches outside the model, and nothing is extrapolated; keep --z-min and "
            "--z-max between %.10g and %.10g cm",
            state->name, lowest, highest);
    return RS_OK;
}

/* Whether the box that the centred scheme would take is one of the surface. */
static rs_status usual_box_serves(const rs_state *state, bool *serves, rs_error *err)
{
    rs_model_column model;
    double z_min = 0, z_max = 0;
    bool cut = false;
    RS_TRY(rs_surface_for_run(state, &z_min, &z_max, &cut, err));
    RS_TRY(rs_model_column_create(state, &model, err));
    const rs_strata *const strata = &model.strata;
    *serves = rs_strata_at(strata, strata->lnp, z_min) - rs_strata_at(strata, strata->lnp, z_max) <
                  MOST_SCALES &&
              rs_strata_at(strata, strata->tau, z_max) < 0.1;
    rs_model_column_free(&model);
    return RS_OK;
}

static bool smoothly_spaced(const rs_state *state)
{
    const double *const z = state->axis[RS_Z];
    for (size_t k = 2; k < state->n[RS_Z]; k++)
        if (fabs(log((z[k] - z[k - 1]) / (z[k - 1] - z[k - 2]))) > 0.4)
            return false;
    return state->n[RS_Z] > RS_GHOSTS;
}

static rs_status place_evenly(rs_state *state, const rs_start_context *o, bool *moved,
                              rs_error *err)
{
    const rs_grid_request vertical = {.nx = RS_UNSET,
                                      .ny = RS_UNSET,
                                      .nz = o->grid.nz,
                                      .lx = NAN,
                                      .ly = NAN,
                                      .z_min = o->grid.z_min,
                                      .z_max = o->grid.z_max,
                                      .balance = o->grid.balance};
    const rs_ray_bc top = state->physics.ray_bc[RS_TOP];
    const bool settles = (o->star || o->disc) && !o->request->keep;
    rs_error quiet = {.warn =
                          settles ? NULL : err->warn}; /* of a balance that is about to be mended */
    rs_box box;
    const rs_status status = rs_regrid(state, &vertical, &box, moved, &quiet);
    if (status != RS_OK)
        rs_error_set(err, "%s", quiet.text);
    state->physics.ray_bc[RS_TOP] = top;
    return status;
}

static rs_status keep_proportions(rs_state *state, const rs_start_context *o, bool *moved,
                                  rs_error *err)
{
    const size_t n = state->n[RS_Z];
    size_t count = o->grid.nz == RS_UNSET ? 0 : (size_t)o->grid.nz;
    *moved = o->given || (count != 0 && count != n);
    if (!*moved)
        return RS_OK;
    double *z = NULL;
    RS_TRY(check_within(state, &o->grid, err));
    RS_TRY(rs_heights_refine(
        n, state->axis[RS_Z], isnan(o->grid.z_min) ? state->axis[RS_Z][0] : o->grid.z_min,
        isnan(o->grid.z_max) ? state->axis[RS_Z][n - 1] : o->grid.z_max, &count, &z, err));
    rs_box box = rs_state_box(state);
    box.n[RS_Z] = count;
    const rs_status status = rs_state_move(state, &box, z, err);
    free(z);
    return status;
}

rs_status rs_start_place(rs_state *state, const rs_start_context *o, rs_rows_wanted *wanted,
                         bool *moved, rs_error *err)
{
    const rs_heights_kind asked = o->request->heights;
    const bool model = o->star || o->disc, counted = o->grid.nz != RS_UNSET;
    bool even = asked == RS_HEIGHTS_UNSET
                    ? state->uniform || (model ? (o->given || counted) && o->request->dims < 2
                                               : !smoothly_spaced(state))
                    : asked == RS_HEIGHTS_UNIFORM;
    rs_zone zone = {.found = false};
    if (o->star && o->boxed && o->request->radiation && state->physics.radiation_energy &&
        !o->given && !(even && state->uniform))
        RS_TRY(rs_zone_find(state, &zone, err));
    bool serves = !zone.found;
    if (serves && even && o->star && !o->given && !state->uniform)
        RS_TRY(usual_box_serves(state, &serves, err));
    if (even && serves)
        return place_evenly(state, o, moved, err);
    if (!even && !state->uniform && !model)
        return keep_proportions(state, o, moved, err);
    if (state->n[RS_X] > 1 || !(state->physics.g > 0 || state->physics.omega > 0) ||
        state->physics.bc[RS_BOTTOM] == RS_BC_PERIODIC)
        return RS_USAGE(err,
                        "%s: heights are stretched to suit a column under gravity, which this is "
                        "not; give --z-grid uniform",
                        state->name);
    RS_TRY(check_within(state, &o->grid, err));
    *wanted = (rs_rows_wanted){.fineness = even       ? NULL
                                           : o->boxed ? &rs_box_fineness
                                                      : &rs_column_fineness,
                               .count = counted ? (size_t)o->grid.nz
                                        : even  ? 128
                                                : 0,
                               .z_min = o->grid.z_min,
                               .z_max = o->grid.z_max,
                               .zone = zone};
    *moved = true;
    if (wanted->zone.found) {
        RS_TRY(rs_zone_flatten(state, &wanted->zone, err));
        RS_TRY(rs_zone_rows(state, wanted, err));
    }
    return rs_column_place(state, wanted, err);
}

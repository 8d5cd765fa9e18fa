#include "model/start.h"

#include "base/constants.h"
#include "hydro/upflows.h"
#include "model/mri_box.h"
#include "model/placing.h"
#include "model/settle.h"
#include "model/zone_rows.h"
#include "physics/thermal_light.h"
#include "radiation/angles.h"
#include "state/box.h"
#include "table/assumed.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Cells sideways and the width of a box of our choice, in scale heights at the photosphere. */
#define CELL_WIDTH 0.42
static const long usual_points[2] = {128, 80}; /* in 2-D and 3-D */

/* A star in bands has less contrast than a grey one, and needs this many columns across the same
 * 3-D box to resolve that of the Sun. */
enum { POINTS_WITH_BANDS = 96 };

/* Over a buried convection zone: the columns in 2-D and 3-D, and the width over the zone's depth.
 */
static const long zone_points[2] = {96, 32};
static const double zone_widths[2] = {4, 2};

/* In scale heights, the swelling of a convecting surface that its usual rows have room for. */
#define SLIGHT_SWELLING 1.0

/* The fastest seed flow, as a Mach number. */
#define FASTEST_SEED 0.25

/* Single precision needs each step to change the deepest gas by more than its rounding. This is the
 * least flux for that, over rho e c there. */
#define LEAST_FOR_SINGLE 2e-5

/* It also loses the gas's heat in the rounding of radiation's, at 1e7 times the gas's pressure.
 * This is the most at the start, since waves thin a top that has no floor a hundredfold. */
#define BRIGHTEST_FOR_SINGLE 2e4

bool rs_start_is_ours(const rs_state *state)
{
    const char *const scheme = rs_header_get(&state->header, "scheme");
    return scheme != NULL && strcmp(scheme, "conservative") == 0 &&
           rs_header_find(&state->header, "step") != NULL;
}

int rs_start_precision(const rs_state *state)
{
    const char *const name =
        rs_start_is_ours(state) ? rs_header_get(&state->header, RS_PRECISION_KEY) : NULL;
    return name == NULL ? RS_UNSET : strcmp(name, "single") == 0 ? RS_SINGLE : RS_DOUBLE;
}

rs_model_kind rs_model_of(const rs_state *state)
{
    if (!rs_header_find(&state->header, "teff") && !rs_header_find(&state->header, "sigma"))
        return RS_MODEL_NONE;
    if (state->physics.g == 0)
        return RS_MODEL_DISC;
    return state->physics.flux > 0 ? RS_MODEL_STAR : RS_MODEL_NONE;
}

static rs_status column_moves(const rs_state *state, bool *moving, rs_error *err)
{
    for (size_t k = 0; k < state->n[RS_Z] && state->n[RS_X] == 1; k++) {
        for (int v = RS_UX; v <= RS_UZ; v++) {
            double u = 0;
            RS_TRY(rs_state_plane(state, (rs_field)v, k, &u, err));
            *moving = *moving || u != 0;
        }
    }
    return RS_OK;
}

static rs_status classify(const rs_state *state, rs_start_context *o, rs_error *err)
{
    const rs_physics *const physics = &state->physics;
    bool moving = false;
    RS_TRY(column_moves(state, &moving, err));
    const bool walled =
        physics->bc[RS_BOTTOM] != RS_BC_PERIODIC && physics->ray_bc[RS_BOTTOM] != RS_RAY_PERIODIC;
    o->resting = state->n[RS_X] == 1 && !moving && walled && !rs_start_is_ours(state) &&
                 (physics->g > 0 || physics->omega > 0);
    o->star = o->resting && rs_model_of(state) == RS_MODEL_STAR;
    o->disc = o->resting && rs_model_of(state) == RS_MODEL_DISC;
    o->boxed = o->grid.nx == RS_UNSET ? state->n[RS_X] > 1 || o->request->dims > 1 : o->grid.nx > 1;
    o->given = !isnan(o->grid.z_min) || !isnan(o->grid.z_max);
    if (strcmp(physics->opacity, RS_OPACITY_COLUMN) != 0 || state->chosen_opacity)
        return RS_OK;
    o->needs_law = o->request->radiation && (o->boxed || o->star || moving || o->request->stirred);
    return RS_OK;
}

/* An input's own kappa belongs to its heights, not to the gas that passes through them. */
static rs_status choose_law(rs_state *state, rs_error *err)
{
    double *const kappa = calloc(state->n[RS_Z], sizeof *kappa);
    if (kappa == NULL)
        return RS_NO_MEMORY(err);
    const rs_status status = rs_state_profile(state, RS_KAPPA, kappa, err);
    bool constant = true;
    for (size_t k = 1; k < state->n[RS_Z]; k++)
        constant = constant && fabs(kappa[k] - kappa[0]) <= 1e-12 * kappa[0];
    if (constant)
        (void)snprintf(state->physics.opacity, sizeof state->physics.opacity, "%.15g", kappa[0]);
    else
        (void)snprintf(state->physics.opacity, sizeof state->physics.opacity, RS_OPACITY_CONTINUUM);
    free(kappa);
    state->has[RS_TAU] = false;
    if (constant || status != RS_OK)
        return status;
    const size_t first = state->header.count;
    RS_TRY(rs_assume(&state->header, err,
                     "the continuum opacity, since the input's kappa would stay in place as the "
                     "gas moves; give --opacity, which may be column"));
    rs_assumed_say(&state->header, first, state->name, err);
    return RS_OK;
}

static rs_status bring_to_rest(rs_state *state, rs_start_context *o, const rs_rows_wanted *wanted,
                               rs_error *err)
{
    rs_physics *const physics = &state->physics;
    const bool ours = wanted->fineness != NULL || wanted->count > 0;
    const bool free_ends = ours && !o->given && strcmp(physics->opacity, RS_OPACITY_COLUMN) != 0;
    if (o->star && physics->ray_bc[RS_TOP] == RS_RAY_UNSET) {
        rs_model_column model;
        RS_TRY(rs_model_column_create(state, &model, err));
        if (free_ends || model.strata.tau[model.strata.n - 1] < 0.01)
            physics->ray_bc[RS_TOP] = RS_RAY_DARK;
        rs_model_column_free(&model);
    }
    if (!o->resting || o->request->keep)
        return RS_OK;
    const rs_ray_bc *const light = physics->ray_bc;
    const bool anchored = light[RS_TOP] == RS_RAY_UNSET || light[RS_TOP] == RS_RAY_DARK ||
                          light[RS_TOP] == RS_RAY_HOLD;
    const bool fed = light[RS_BOTTOM] == RS_RAY_UNSET || light[RS_BOTTOM] == RS_RAY_PLUS_FLUX ||
                     light[RS_BOTTOM] == RS_RAY_FLUX;
    if (o->star && o->request->radiation && anchored && fed && physics->heating == 0 &&
        physics->alpha == 0)
        return rs_settle_star(state, free_ends ? wanted : NULL, &o->convected, err);
    if (o->disc && o->request->radiation && (physics->heating > 0 || physics->alpha > 0) &&
        rs_header_find(&state->header, "teff") != NULL)
        return rs_settle_disc(state, err);
    return rs_settle_weight(state, o->star || o->disc, o->request->radiation, err);
}

/* Static diffusion leaves out the energy of the radiation, and that which moves with the gas. */
static rs_status check_static(const rs_state *state, const rs_model_column *model, rs_error *err)
{
    const rs_layers *const layers = &model->layers;
    for (size_t k = layers->n; k-- > 0;) {
        const rs_thermo gas = rs_eos_at(layers->eos, layers->lnrho[k], layers->lnt[k]);
        const double ratio =
            RS_RADIATION_CONSTANT * pow(gas.t, 4) / (exp(layers->lnrho[k]) * gas.cv * gas.t);
        const double tau = state->physics.g > 0 || layers->z[k] >= 0 ? layers->tau[k] : 0;
        if (ratio > 1 && tau * gas.c_s > RS_LIGHT)
            return RS_FAIL(err,
                           "%s: static diffusion cannot describe it below z = %s, where radiation "
                           "holds more heat than the gas and sound outruns its diffusion; "
                           "--keep-model runs it all the same",
                           state->name, rs_say(layers->z[k], RS_DISTANCE).text);
    }
    return RS_OK;
}

static rs_precision usual_precision(const rs_state *state, const rs_model_column *model,
                                    bool floored)
{
    const rs_layers *const layers = &model->layers;
    const rs_physics *const physics = &state->physics;
    double flux = physics->flux, most = 0;
    for (size_t k = 0; k < layers->n; k++) {
        const rs_thermo gas = rs_eos_at(layers->eos, layers->lnrho[k], layers->lnt[k]);
        if (physics->radiation_energy && !floored &&
            rs_physics_p_rad(physics, gas.t) > BRIGHTEST_FOR_SINGLE * gas.p)
            return RS_DOUBLE;
        most = fmax(most, exp(layers->lnrho[k]) * gas.e * gas.c_s);
        if (k > 0)
            flux += (layers->z[k] - layers->z[k - 1]) * (rs_physics_heating(physics, layers->z[k]) +
                                                         rs_physics_alpha_heating(physics, gas.p));
    }
    return (physics->g > 0 || physics->omega > 0) && flux > LEAST_FOR_SINGLE * most ? RS_SINGLE
                                                                                    : RS_DOUBLE;
}

/* --dims asks for a box as wide as its usual points make it, however many are given. */
static rs_status widen(rs_state *state, rs_start_context *o, const rs_zone *zone, rs_start *start,
                       rs_error *err)
{
    rs_grid_request *const grid = &o->grid;
    const rs_box own = rs_state_box(state);
    const long dims = o->request->dims;
    const double cube = state->uniform && dims < 2 ? own.d[RS_Z]
                        : state->physics.g > 0     ? CELL_WIDTH * start->scale
                                                   : 2 * own.d[RS_Z];
    start->chosen = dims > 1 && state->n[RS_X] == 1;
    if (start->chosen) {
        const long points = (zone->found ? zone_points : usual_points)[dims == 3];
        const double width = zone->found ? zone_widths[dims == 3] * (zone->top - zone->bottom)
                                         : cube * (double)points;
        grid->lx = !isnan(grid->lx) ? grid->lx : !isnan(grid->ly) ? grid->ly : width;
        bool banded = false;
        if (dims == 3 && o->star && o->request->radiation && !zone->found)
            RS_TRY(rs_bands_asked(&state->physics, &banded, err));
        grid->nx = grid->nx != RS_UNSET ? grid->nx
                   : grid->ny > 1       ? grid->ny
                   : banded             ? POINTS_WITH_BANDS
                                        : points;
    }
    if (dims == 3 && state->n[RS_Y] == 1 && grid->ny == RS_UNSET)
        grid->ny = grid->nx != RS_UNSET ? grid->nx : (long)state->n[RS_X];
    if (start->chosen && dims == 3 && isnan(grid->ly))
        grid->ly = grid->lx;
    start->box = own;
    RS_TRY(rs_box_widen(grid, cube, &start->box, err));
    const long has = rs_box_dims(start->box.n);
    if (dims != RS_UNSET && dims != has)
        return RS_USAGE(
            err, "--dims is %ld, but the state with --nx and --ny makes a grid of %ld; drop --dims",
            dims, has);
    bool same = true;
    for (int a = RS_X; a <= RS_Y; a++)
        same = same && own.n[a] == start->box.n[a] && own.d[a] == start->box.d[a];
    if (state->n[RS_X] == 1 || same)
        return RS_OK;
    return rs_state_move(state, &start->box, state->uniform ? NULL : state->axis[RS_Z], err);
}

static void find_coarsest(const rs_physics *physics, const rs_model_column *model, rs_start *start)
{
    const rs_layers *const layers = &model->layers;
    start->coarsest = 0;
    for (size_t k = 1; k < layers->n; k++) {
        const double z = 0.5 * (layers->z[k] + layers->z[k - 1]);
        const double fall =
            fabs(rs_physics_gravity(physics, z)) * (layers->z[k] - layers->z[k - 1]);
        const double scales = 2 * fall /
                              (exp(model->lnsupport[k] - layers->lnrho[k]) +
                               exp(model->lnsupport[k - 1] - layers->lnrho[k - 1]));
        if (scales > start->coarsest) {
            start->coarsest = scales;
            start->z_coarsest = z;
        }
    }
}

/* Rolls of about the size of granules, under the photosphere. */
static rs_rolls surface_rolls(double photosphere, double scale, double mach)
{
    return (rs_rolls){.middle = photosphere - 2 * scale,
                      .reach = 2.5 * scale,
                      .wavelength = 9 * scale,
                      .mach = mach};
}

/* Rolls that fill a buried zone, and are as wide as they are high. */
static rs_rolls zone_rolls(const rs_zone *zone)
{
    const double depth = zone->top - zone->bottom;
    return (rs_rolls){.middle = zone->bottom + depth / 2,
                      .reach = 0.4 * depth,
                      .wavelength = 1.5 * depth,
                      .least_scale = depth,
                      .mach = fmin(zone->mach, FASTEST_SEED)};
}

static rs_status measure(const rs_state *state, const rs_start_context *o, const rs_zone *zone,
                         rs_start *start, rs_error *err)
{
    rs_model_column model;
    RS_TRY(rs_model_column_create(state, &model, err));
    const int own = o->request->precision != RS_UNSET ? o->request->precision
                    : state->n[RS_X] > 1              ? rs_start_precision(state)
                                                      : RS_UNSET;
    const double photosphere = rs_strata_photosphere(&model.strata);
    start->scale = rs_strata_at(&model.strata, model.hp, photosphere);
    if (o->star)
        rs_model_column_add_radiation(&model);
    find_coarsest(&state->physics, &model, start);
    const double mach = o->convected.most > RS_OPEN_ABOVE
                            ? fmin(rs_model_column_mach(&model, state->physics.flux), FASTEST_SEED)
                            : 0.02;
    start->rolls = surface_rolls(photosphere, start->scale, mach);
    start->precision = own != RS_UNSET ? (rs_precision)own
                       : o->boxed && o->request->radiation
                           ? usual_precision(state, &model, zone->found)
                           : RS_DOUBLE;
    const bool checked = !state->physics.radiation_energy && (o->star || o->disc) &&
                         o->request->radiation && !o->request->keep;
    const rs_status status = checked ? check_static(state, &model, err) : RS_OK;
    rs_model_column_free(&model);
    return status;
}

/* The noise that it starts with outweighs any want of balance, and the field will soon bear the gas
 * that its rows are too coarse for. */
static rs_status prepare_mri_box(rs_state *state, rs_start_context *o, rs_start *start,
                                 rs_error *err)
{
    const rs_zone none = {.found = false};
    rs_rolls seed;
    RS_TRY(rs_mri_box_place(state, o, &seed, err));
    rs_header_remove(&state->header, RS_WALL_KEY);
    RS_TRY(measure(state, o, &none, start, err));
    start->moved = true;
    start->rolls = seed;
    start->coarsest = 0;
    if (o->request->radiation && o->request->precision == RS_UNSET)
        start->precision = RS_SINGLE; /* as for any disc that is heated */
    RS_TRY(widen(state, o, &none, start, err));
    return rs_physics_choose_boundaries(&state->physics, start->box.origin[RS_Z], err);
}

/* Over an open bottom the photosphere is held down instead. */
static bool needs_headroom(const rs_start_context *o, const rs_rows_wanted *wanted, double scale)
{
    return wanted->zone.swelling > SLIGHT_SWELLING * scale && wanted->fineness != NULL &&
           wanted->count == 0 && !(wanted->steered && o->convected.bottom > RS_OPEN_ABOVE);
}

static rs_status prepare(rs_state *state, const rs_grid_request *grid,
                         const rs_start_request *request, rs_rows_wanted *wanted, rs_start *start,
                         rs_error *err)
{
    rs_start_context o = {.request = request, .grid = *grid};
    *start = (rs_start){.moved = false};
    RS_TRY(rs_box_check_count("nx", grid->nx, 1, err));
    RS_TRY(rs_box_check_count("ny", grid->ny, 1, err));
    RS_TRY(rs_box_check_count("nz", grid->nz, RS_GHOSTS + 1, err));
    if (state->n[RS_Z] < 2)
        return RS_FAIL(err, "%s: has a single height; a run needs at least two", state->name);
    RS_TRY(classify(state, &o, err));
    if (o.needs_law)
        RS_TRY(choose_law(state, err));
    bool mri = false;
    RS_TRY(rs_mri_box_suits(state, &o, &mri, err));
    if (mri)
        return prepare_mri_box(state, &o, start, err);
    RS_TRY(rs_start_place(state, &o, wanted, &start->moved, err));
    wanted->boxed = o.boxed;
    wanted->steered =
        request->dims > 1 && !request->unsteered && isnan(state->physics.inflow_entropy) &&
        (state->physics.bc[RS_BOTTOM] == RS_BC_UNSET || state->physics.bc[RS_BOTTOM] == RS_BC_OPEN);
    const char *const walls = rs_header_get(&state->header, "bc");
    const bool was_open = walls != NULL && strncmp(walls, "open", 4) == 0;
    if (start->moved || state->edited || !rs_start_is_ours(state) ||
        was_open != (state->physics.bc[RS_BOTTOM] == RS_BC_OPEN))
        rs_header_remove(&state->header, RS_WALL_KEY);
    RS_TRY(measure(state, &o, &wanted->zone, start, err));
    /* The column of a box must hold still in the light of that box's rays. */
    const long rays = state->physics.rays;
    if (o.boxed && state->physics.angles == RS_UNSET)
        state->physics.rays =
            rs_angles_of_column(&state->physics, request->dims == 3 || o.grid.ny > 1 ? 3 : 2);
    RS_TRY(bring_to_rest(state, &o, wanted, err));
    state->physics.rays = rays;
    RS_TRY(measure(state, &o, &wanted->zone, start, err));
    if (wanted->zone.found)
        start->rolls = zone_rolls(&wanted->zone);
    else if (needs_headroom(&o, wanted, start->scale))
        RS_TRY(rs_zone_rows_above(state, wanted, err));
    if (wanted->rows.n > 0)
        RS_TRY(rs_column_take_rows(state, wanted, err));
    RS_TRY(widen(state, &o, &wanted->zone, start, err));
    const bool ours = start->chosen && state->physics.bc[RS_BOTTOM] == RS_BC_UNSET;
    if (ours && o.convected.bottom > RS_OPEN_ABOVE)
        state->physics.bc[RS_BOTTOM] = RS_BC_OPEN;
    start->steers = state->physics.flux > 0 && request->radiation && !wanted->zone.found &&
                    (state->physics.bc[RS_BOTTOM] == RS_BC_OPEN
                         ? start->chosen && isnan(state->physics.inflow_entropy)
                         : ours && state->physics.g > 0);
    RS_TRY(rs_upflows_adopt(state, err));
    return rs_physics_choose_boundaries(&state->physics, start->box.origin[RS_Z], err);
}

rs_status rs_start_prepare(rs_state *state, const rs_grid_request *grid,
                           const rs_start_request *request, rs_start *start, rs_error *err)
{
    rs_rows_wanted wanted = {.fineness = NULL};
    const rs_status status = prepare(state, grid, request, &wanted, start, err);
    free(wanted.rows.z);
    return status;
}

#include "model/mri_box.h"

#include "base/constants.h"
#include "base/header_list.h"

#include <math.h>

/* Lengths are in the midplane's scale height H = c / omega, with c^2 = p / rho. The shear draws the
 * eddies out along y, so cells may be longer there (Hawley, Gammie & Balbus 1995). */
#define ROWS_PER_SCALE 16
static const double widths[2] = {1, 4};
static const long points[2] = {16, 32};
#define LEAST_PHOTOSPHERE 2.0

/* The field comes to bear a deep atmosphere, whose eddies are larger. So the box reaches this far
 * over the model's photosphere, and z = STRETCH sinh(s / STRETCH) for even steps of s. */
#define HEADROOM 4.0
#define STRETCH 2.2

/* The floor: over the midplane's density, and at most as the optical depth of a scale height. */
#define FLOOR 1e-5
#define FLOOR_TAU 1e-3

/* The torque that a wind would carry off spins up the thin gas at a lid, until that holds the step.
 * So a sponge of this depth takes it, at this many times omega. */
#define SPONGE 1.0
#define SPONGE_RATE 25

/* Over c. An unheated disc cools in a few orbits, so the instability has to start from this much to
 * saturate first. */
#define NOISE 0.1

/* The fewest rows to the wavelength of a mode that grows as it should, and the least growth rate of
 * such a mode, over omega, that goes without a warning. */
#define RESOLVED 6
#define SLOW_GROWTH 0.25

rs_status rs_mri_box_suits(const rs_state *state, const rs_start_context *o, bool *suits,
                           rs_error *err)
{
    *suits = false;
    if (!o->disc || o->request->dims < 2 || !(state->physics.shear > 0) || o->given)
        return RS_OK;
    for (int a = RS_X; a <= RS_Z && !*suits; a++) {
        RS_TRY(rs_state_any(state, (rs_field)(RS_BX + a), suits, err));
        *suits = *suits || o->request->field[a] != 0;
    }
    return RS_OK;
}

static rs_status fill_rows(rs_state *state, const rs_model_column *model, rs_error *err)
{
    const rs_strata *const strata = &model->strata;
    const size_t top = strata->n - 1;
    const bool half = strata->z[0] >= 0;
    for (size_t k = 0; k < state->n[RS_Z]; k++) {
        const double z = half ? fabs(state->axis[RS_Z][k]) : state->axis[RS_Z][k];
        const double beyond = fmax(fmax(z - strata->z[top], half ? 0 : strata->z[0] - z), 0);
        const double lnrho =
            fmax(rs_strata_at(strata, model->layers.lnrho, z) - beyond / strata->hp[top],
                 log(state->physics.rho_floor));
        const double lnt = rs_strata_at(strata, strata->lnt, z);
        const double kappa = rs_strata_at(strata, model->layers.kappa, z);
        RS_TRY(rs_state_put(state, RS_LNRHO, k, &lnrho, err));
        RS_TRY(rs_state_put(state, RS_LNT, k, &lnt, err));
        if (state->has[RS_KAPPA])
            RS_TRY(rs_state_put(state, RS_KAPPA, k, &kappa, err));
    }
    state->has[RS_E_RAD] = false;
    return RS_OK;
}

/* A mode that is longer than the fastest grows at about sqrt(3) k v_A. */
static rs_status check_resolution(const rs_state *state, const rs_start_context *o, double rho,
                                  rs_error *err)
{
    const double *const middle = state->axis[RS_Z] + state->n[RS_Z] / 2,
                        dz = middle[0] - middle[-1];
    double bz = 0;
    RS_TRY(rs_state_plane(state, RS_BZ, 0, &bz, err));
    bz = fabs(bz + o->request->field[RS_Z]);
    const double growth =
        sqrt(3) * 2 * RS_PI / (RESOLVED * dz) * bz / sqrt(4 * RS_PI * rho) / state->physics.omega;
    if (bz > 0 && growth < SLOW_GROWTH)
        rs_warn(err,
                "%s: these rows resolve the MRI of the midplane only from bz = %.2g G, so it will "
                "grow late or not at all; give a stronger field, or a larger --nz",
                state->name, bz * SLOW_GROWTH / growth);
    return RS_OK;
}

static void choose_sides(rs_grid_request *grid, long dims, double scale)
{
    grid->lx = isnan(grid->lx) ? widths[RS_X] * scale : grid->lx;
    grid->nx = grid->nx == RS_UNSET ? points[RS_X] : grid->nx;
    if (dims < 3)
        return;
    grid->ly = isnan(grid->ly) ? widths[RS_Y] * scale : grid->ly;
    grid->ny = grid->ny == RS_UNSET ? grid->nx * points[RS_Y] / points[RS_X] : grid->ny;
}

static rs_status move_to_rows(rs_state *state, const rs_start_context *o, double scale, double top,
                              rs_error *err)
{
    const bool even = o->request->heights == RS_HEIGHTS_UNIFORM;
    const double unit = STRETCH * scale, reach = even ? top : unit * asinh(top / unit);
    const size_t n = o->grid.nz != RS_UNSET ? (size_t)o->grid.nz
                                            : 2 * (size_t)ceil(ROWS_PER_SCALE * reach / scale);
    const rs_box box = {
        .n = {1, 1, n}, .origin = {0, 0, -top}, .d = {0, 0, 2 * top / (double)(n - 1)}};
    double *const z = rs_array_create(n);
    if (z == NULL)
        return RS_NO_MEMORY(err);
    for (size_t k = 0; k < n; k++)
        z[k] = unit * sinh(reach / unit * (2 * (double)k - (double)(n - 1)) / (double)(n - 1));
    const rs_status status = rs_state_move(state, &box, even ? NULL : z, err);
    rs_array_free(z);
    return status;
}

static rs_status place(rs_state *state, const rs_model_column *model, rs_start_context *o,
                       rs_rolls *seed, rs_error *err)
{
    const rs_strata *const strata = &model->strata;
    rs_physics *const physics = &state->physics;
    const double rho = exp(rs_strata_at(strata, model->layers.lnrho, 0));
    const double sound = sqrt(exp(rs_strata_at(strata, model->lnsupport, 0)) / rho);
    const double scale = sound / physics->omega;
    const double top =
        fmax(rs_strata_photosphere(strata), LEAST_PHOTOSPHERE * scale) + HEADROOM * scale;
    if (physics->rho_floor == 0)
        physics->rho_floor =
            fmin(FLOOR * rho, FLOOR_TAU / (model->layers.kappa[strata->n - 1] * scale));
    if (physics->sponge == 0) {
        physics->sponge = SPONGE * scale;
        physics->sponge_rate = SPONGE_RATE * physics->omega;
    }
    if (physics->ray_bc[RS_BOTTOM] == RS_RAY_MIRROR) {
        physics->bc[RS_BOTTOM] = physics->bc[RS_TOP];
        physics->ray_bc[RS_BOTTOM] = physics->ray_bc[RS_TOP];
    }
    *seed = (rs_rolls){.noise = NOISE * sound};
    choose_sides(&o->grid, o->request->dims, scale);
    RS_TRY(move_to_rows(state, o, scale, top, err));
    RS_TRY(fill_rows(state, model, err));
    RS_TRY(check_resolution(state, o, rho, err));
    return rs_header_note(&state->header, "start", err,
                          "a box for the MRI, through the whole disc, whose scale height is %s",
                          rs_say(scale, RS_DISTANCE).text);
}

rs_status rs_mri_box_place(rs_state *state, rs_start_context *o, rs_rolls *seed, rs_error *err)
{
    rs_model_column model;
    RS_TRY(rs_model_column_create(state, &model, err));
    rs_model_column_add_radiation(&model);
    const rs_status status = place(state, &model, o, seed, err);
    rs_model_column_free(&model);
    return status;
}

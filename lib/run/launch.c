#include "run/launch.h"

#include "centred/flow.h"
#include "hydro/mixing_length.h"
#include "model/magnetise.h"
#include "state/layers.h"
#include "state/magnetic.h"

#include <math.h>

/* With more scale heights than this to a row, the scheme bears a cell's weight but no longer its
 * stratification. */
#define COARSE_ROWS 1.4

/* The first word of each of these choices is "auto". */
static int chosen(int choice)
{
    return choice > 0 ? choice - 1 : RS_UNSET;
}

static rs_status check_centred(const rs_run_options *options, rs_error *err)
{
    const char *const foreign = options->dims > 1 ? "--dims"
                                : chosen(options->z_grid) == RS_HEIGHTS_STRETCHED
                                    ? "--z-grid stretched"
                                : chosen(options->precision) == RS_SINGLE ? "--precision single"
                                : options->steer                          ? "--steer"
                                : options->transfer == RS_TRANSFER_STEP   ? "--transfer step"
                                                                          : NULL;
    return foreign != NULL
               ? RS_USAGE(err, "the centred scheme has no %s; " RS_LEAVE_CENTRED, foreign)
               : RS_OK;
}

static bool adds_field(const rs_run_options *options)
{
    return options->field[RS_X] != 0 || options->field[RS_Y] != 0 || options->field[RS_Z] != 0;
}

/* A header's own may wait for a field. */
static bool asks_for_eta(const rs_state *state)
{
    return state->physics.eta > 0 && state->physics.eta != rs_header_number(&state->header, "eta");
}

static rs_status refuse_field(const rs_state *state, const rs_run_options *options, rs_error *err)
{
    bool any = adds_field(options) || asks_for_eta(state);
    for (int a = RS_X; a <= RS_Z && !any; a++)
        RS_TRY(rs_state_any(state, (rs_field)(RS_BX + a), &any, err));
    return any ? RS_USAGE(err, "the centred scheme has no magnetic field; " RS_LEAVE_CENTRED)
               : RS_OK;
}

static rs_status place_field(rs_state *state, const rs_run_options *options, bool resumed,
                             rs_launch *launch, rs_error *err)
{
    rs_field_request request = {.precision = launch->start.precision, .resumed = resumed};
    for (int a = RS_X; a <= RS_Z && !resumed; a++)
        request.added[a] = options->field[a];
    RS_TRY(rs_magnetise(state, &request, err));
    launch->magnetic = rs_state_is_magnetic(state);
    if (asks_for_eta(state) && !launch->magnetic)
        return RS_USAGE(err,
                        "--eta has no effect without a magnetic field; leave it out, or add one "
                        "with --bx, --by or --bz");
    return RS_OK;
}

static rs_status place_centred(rs_state *state, const rs_run_options *options, rs_launch *launch,
                               rs_error *err)
{
    RS_TRY(check_centred(options, err));
    RS_TRY(refuse_field(state, options, err));
    const bool own_rows = !state->uniform && options->grid.nz == RS_UNSET;
    launch->new_star = rs_model_of(state) == RS_MODEL_STAR &&
                       rs_header_find(&state->header, "step") == NULL && state->time == 0;
    RS_TRY(rs_regrid(state, &options->grid, &launch->start.box, &launch->start.moved, err));
    if (launch->start.moved)
        rs_centred_forget(&state->header);
    if (!launch->new_star || !own_rows)
        return RS_OK;
    rs_layers layers;
    RS_TRY(rs_layers_create(state, &layers, err));
    for (size_t k = 1; k < layers.n; k++)
        launch->unresolved |= layers.tau[k] < 0.3 && layers.tau[k - 1] > 3;
    rs_layers_free(&layers);
    return RS_OK;
}

static rs_status place_conservative(rs_state *state, const rs_run_options *options, rs_start *start,
                                    rs_error *err)
{
    const rs_start_request request = {
        .dims = options->dims > 0 ? options->dims : RS_UNSET,
        .heights = (rs_heights_kind)chosen(options->z_grid),
        .precision = options->find_dt ? RS_DOUBLE : chosen(options->precision),
        .keep = options->keep_model,
        .radiation = options->step.radiation != RS_RADIATION_OFF,
        .stirred = options->noise > 0,
        .field = {options->field[RS_X], options->field[RS_Y], options->field[RS_Z]},
        .unsteered = options->steer_given && !options->steer};
    rs_centred_forget(&state->header);
    const bool fresh = !rs_start_is_ours(state);
    RS_TRY(rs_start_prepare(state, &options->grid, &request, start, err));
    if ((fresh || start->moved) && start->coarsest > COARSE_ROWS)
        rs_warn(err,
                "%s: the rows near z = %s are %.2g pressure scale heights apart, so the gas "
                "there will not keep its density or temperature; give a larger --nz",
                state->name, rs_say(start->z_coarsest, RS_DISTANCE).text, start->coarsest);
    return RS_OK;
}

/* Radiation counts where it is trapped, and has most of the pressure. */
static double sound_speed(const rs_layers *layers, size_t k)
{
    const rs_thermo thermo = rs_eos_at(layers->eos, layers->lnrho[k], layers->lnt[k]);
    const rs_mixing_gas gas = rs_mixing_gas_of(&thermo, exp(layers->lnrho[k]), layers->kappa[k]);
    const rs_mixing_gas both = rs_mixing_with_radiation(layers->physics, &gas);
    return layers->tau[k] > 1 && both.p > 2 * gas.p ? sqrt(both.gamma1 * both.p / both.rho)
                                                    : thermo.c_s;
}

/* Rows at the floor of the density stand for a vacuum. */
static rs_status find_crossing(const rs_state *state, double *time, rs_error *err)
{
    rs_layers layers;
    RS_TRY(rs_layers_create(state, &layers, err));
    *time = 0;
    for (size_t k = 0; k < layers.n; k++) {
        const double width =
            0.5 * (layers.z[k + 1 < layers.n ? k + 1 : k] - layers.z[k > 0 ? k - 1 : k]);
        if (k == 0 || exp(layers.lnrho[k]) > 2 * state->physics.rho_floor)
            *time += width / sound_speed(&layers, k);
    }
    rs_layers_free(&layers);
    return RS_OK;
}

rs_status rs_launch_prepare(rs_state *state, const rs_run_options *options, bool resumed,
                            rs_launch *launch, rs_error *err)
{
    *launch = (rs_launch){.scheme = rs_state_scheme(state)};
    state->physics.scheme = launch->scheme;
    const bool centred = launch->scheme == RS_SCHEME_CENTRED;
    if (resumed)
        launch->start =
            (rs_start){.box = rs_state_box(state),
                       .precision = rs_start_precision(state) == RS_SINGLE ? RS_SINGLE : RS_DOUBLE};
    else if (centred)
        RS_TRY(place_centred(state, options, launch, err));
    else
        RS_TRY(place_conservative(state, options, &launch->start, err));
    if (!centred)
        RS_TRY(place_field(state, options, resumed, launch, err));
    launch->split = centred ? rs_centred_split(&state->physics) : RS_SPLIT_STRIPS;
    RS_TRY(find_crossing(state, &launch->crossing, err));
    launch->settling = rs_settling_new(&launch->start.box, &state->physics, launch->crossing);
    const bool changed = launch->start.moved || launch->start.chosen || state->resampled ||
                         state->edited || (adds_field(options) && !resumed);
    return rs_settling_recall(&launch->settling, state, changed, err);
}

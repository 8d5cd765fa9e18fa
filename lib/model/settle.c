#include "model/settle.h"

#include "base/constants.h"
#include "base/header_list.h"
#include "hydro/common_lookup.h"
#include "hydro/fluid.h"
#include "model/equilibrium.h"
#include "model/medium.h"

#include <stdio.h>
#include <stdlib.h>

/* Of the last correction: of the start, and of the survey that places its rows. */
#define TOLERANCE 1e-9
#define ROUGH_TOLERANCE 1e-3

/* The surface lies at this optical depth, which is above any ionisation front. */
#define SURFACE_TAU 0.1

/* The part of the weight that radiation bears in a zone at Eddington's limit. */
#define NEAR_EDDINGTON 0.98

/* A start whose mean T or mass differs from its model's by more gets a warning, beside the note. */
#define NOTABLE_IN_T 0.03
#define NOTABLE_IN_MASS 0.1

/* In scale heights, the most that the rows of a box may move the photosphere of its star. */
#define FARTHEST_SHIFT 2.0

/* A run steps its mixing length in time, which a greater iota would make needlessly stiff. */
#define ADIABATIC_IOTA 25

/* A state's column as its run will see it. Owns everything. */
typedef struct {
    rs_equilibrium column;
    rs_layers layers;
    rs_physics physics;
    rs_angles angles;
    rs_bands *bands;
    rs_lookup own_table;
} run_column;

static void run_column_free(run_column *run)
{
    if (run->column.table != NULL && run->column.table != &run->own_table)
        rs_common_lookup_return(run->column.table);
    rs_lookup_free(&run->own_table);
    rs_bands_free(run->bands);
    rs_layers_free(&run->layers);
    free(run->column.rows);
}

static rs_status find_law(const rs_state *state, rs_mixing_law *law, rs_error *err)
{
    rs_convection convection;
    RS_TRY(rs_convection_of(state, &convection, err));
    convection.xi = fmax(convection.xi, 1); /* or the flux would start with an endless slope */
    *law = rs_convection_law(&convection, ADIABATIC_IOTA);
    return RS_OK;
}

static void fill_rows(run_column *run)
{
    const rs_layers *const layers = &run->layers;
    const size_t top = layers->n - 1;
    const bool two_faced = run->physics.ray_bc[RS_BOTTOM] == RS_RAY_DARK;
    for (size_t k = 0; k <= top; k++) {
        const double tau = layers->tau[k] - layers->tau[top];
        run->column.rows[k] = (rs_equilibrium_row){
            .z = layers->z[k],
            .lnrho = layers->lnrho[k],
            .lnt = layers->lnt[k],
            .kappa = layers->kappa[k],
            .boost = rs_physics_boost(
                &run->physics, two_faced ? fmin(tau, layers->tau[0] - layers->tau[k]) : tau)};
    }
}

static rs_status add_light(const rs_state *state, run_column *run, rs_error *err)
{
    const rs_layers *const layers = &run->layers;
    RS_TRY(rs_angles_choose(&run->physics, 1, &run->angles, err));
    RS_TRY(rs_bands_create(&run->physics, &state->header, layers->n, layers->z, layers->lnrho,
                           layers->lnt, &run->bands, err));
    run->column.angles = &run->angles;
    run->column.bands = run->bands;
    /* The light that keeps the gas at each end as hot as it is, while the flux passes. */
    const double cosine =
        sqrt(rs_angles_moment(&run->angles, 2) / rs_angles_moment(&run->angles, 0));
    const double carrying = 3 * cosine * run->physics.flux / (4 * RS_PI);
    const double top = RS_SIGMA / RS_PI * exp(4 * layers->lnt[layers->n - 1]) - carrying;
    run->column.incident[RS_BOTTOM] = RS_SIGMA / RS_PI * exp(4 * layers->lnt[0]) + carrying;
    run->column.incident[RS_TOP] = run->physics.rays == 2 ? top : fmax(top, 0);
    return RS_OK;
}

/* Needs freeing either way. */
static rs_status run_column_create(const rs_state *state, bool radiation, run_column *run,
                                   rs_error *err)
{
    *run = (run_column){.physics = state->physics};
    rs_equilibrium *const column = &run->column;
    RS_TRY(rs_physics_choose_boundaries(&run->physics, state->axis[RS_Z][0], err));
    RS_TRY(rs_layers_create(state, &run->layers, err));
    *column = (rs_equilibrium){.physics = &run->physics,
                               .eos = run->layers.eos,
                               .opacity = run->layers.law,
                               .n = run->layers.n,
                               .rows = calloc(run->layers.n, sizeof *column->rows)};
    if (column->rows == NULL)
        return RS_NO_MEMORY(err);
    fill_rows(run);
    RS_TRY(find_law(state, &column->mixing, err));
    if (radiation)
        RS_TRY(add_light(state, run, err));
    column->table = run->bands == NULL ? rs_common_lookup_take(&run->physics, RS_DOUBLE) : NULL;
    if (column->table == NULL) {
        column->table = &run->own_table;
        RS_TRY(rs_lookup_create(column->table, column->eos, column->opacity, run->bands, RS_DOUBLE,
                                err));
    }
    return rs_equilibrium_evaluate(column, err);
}

static rs_status keep_law(const run_column *run, rs_state *state, rs_error *err)
{
    const rs_mixing_law law = run->column.mixing;
    return rs_header_set_numbers(&state->header, RS_MIXING_KEY, (double[]){law.coefficient, law.xi},
                                 2, err);
}

/* Puts the gas into the state, and drops the columns that no longer hold. */
static rs_status keep(const run_column *run, rs_state *state, rs_error *err)
{
    for (int field = RS_KAPPA + 1; field < RS_FIELDS; field++)
        state->has[field] = false;
    for (size_t k = 0; k < run->column.n; k++) {
        const rs_equilibrium_row *const row = &run->column.rows[k];
        RS_TRY(rs_state_put(state, RS_LNRHO, k, &row->lnrho, err));
        RS_TRY(rs_state_put(state, RS_LNT, k, &row->lnt, err));
        RS_TRY(rs_state_put(state, RS_BOOST, k, &row->boost, err));
    }
    state->has[RS_BOOST] = true;
    RS_TRY(keep_law(run, state, err));
    return rs_bands_record(run->bands, &state->header, err);
}

/* Whether each face is in balance within the error of second-order differences. The force of
 * radiation may be 2% off, as other rays would make it. */
static bool nearly_balanced(const run_column *run)
{
    for (size_t k = 1; k < run->column.n; k++) {
        const rs_equilibrium_row *const low = &run->column.rows[k - 1], *const high = low + 1;
        const double h = (high->z - low->z) / 2;
        double weights[2];
        for (int j = 0; j < 2; j++)
            weights[j] = h * (exp(low[j].lnrho) * rs_physics_gravity(&run->physics, low[j].z) -
                              low[j].force);
        const double size = fabs(weights[0]) + fabs(weights[1]);
        const double error = pow(low->lnrho - high->lnrho, 2) + pow(size / low->p, 2) +
                             fabs(weights[0] - weights[1]) / low->p;
        if (!(fabs(low->p - high->p - weights[0] - weights[1]) <=
              size * error + 0.02 * fmin(2 * h * fabs(high->force), size) + 1e-6 * low->p))
            return false;
    }
    return true;
}

static rs_status balance(run_column *run, rs_state *state, bool always, bool *found, rs_error *err)
{
    const rs_equilibrium_goal goal = {
        .anchor = RS_ANCHOR_MASS, .hydrostatic = true, .tolerance = TOLERANCE};
    *found = false;
    RS_TRY(keep_law(run, state, err));
    if (always || nearly_balanced(run))
        RS_TRY(rs_equilibrium_solve(&run->column, &goal, found, err));
    if (!*found)
        return RS_OK;
    RS_TRY(keep(run, state, err));
    return rs_header_note(&state->header, "start", err,
                          "rho was changed for exact hydrostatic balance; --keep-model leaves it");
}

rs_status rs_settle_weight(rs_state *state, bool always, bool radiation, rs_error *err)
{
    run_column run;
    bool found = false;
    rs_status status = run_column_create(state, radiation, &run, err);
    if (status == RS_OK)
        status = balance(&run, state, always, &found, err);
    run_column_free(&run);
    return status;
}

/* Refuses a star that has no hydrostatic balance at some face, whatever the density above it. */
static rs_status check_standing(const run_column *run, const char *name, rs_error *err)
{
    for (size_t k = run->column.n - 1; k > 0; k--) {
        const rs_equilibrium_row *const low = &run->column.rows[k - 1], *const high = low + 1;
        const double weight = exp(low->lnrho) * run->physics.g;
        if (weight * (high->z - low->z) > 2 * low->p)
            return RS_FAIL(err,
                           "%s: the rows below z = %s are too far apart for a column to stand on "
                           "them; give a larger --nz, or leave it out",
                           name, rs_say(high->z, RS_DISTANCE).text);
        if (low->force > weight)
            return RS_FAIL(err,
                           "%s: static diffusion cannot describe it below z = %s, where radiation "
                           "outweighs gravity; --no-radiation-pressure leaves that force out",
                           name, rs_say(high->z, RS_DISTANCE).text);
    }
    return RS_OK;
}

/* A shell that radiation bears floats at a height that hangs on the last digits of the flux. */
static rs_status check_unlifted(const run_column *run, const char *name, rs_error *err)
{
    for (size_t k = run->column.n - 1; k > 0 && run->column.rows[k].tau < 1; k--) {
        const rs_equilibrium_row *const row = &run->column.rows[k];
        if (row->force > exp(row->lnrho) * rs_physics_gravity(&run->physics, row->z))
            return RS_FAIL(err,
                           "%s: a flat box has no atmosphere at rest for it, since radiation lifts "
                           "the transparent gas at z = %s; --keep-model runs it all the same",
                           name, rs_say(row->z, RS_DISTANCE).text);
    }
    return RS_OK;
}

static rs_status start_unsettled(run_column *run, rs_state *state, rs_error *err)
{
    bool found = false;
    if (run->physics.radiation_energy)
        RS_TRY(check_unlifted(run, state->name, err));
    RS_TRY(balance(run, state, true, &found, err));
    if (!found && run->physics.g > 0)
        RS_TRY(check_standing(run, state->name, err));
    rs_warn(err,
            "%s: no column in thermal equilibrium was found on these rows, so the run starts from "
            "the model's T, and its flux will drift",
            state->name);
    return RS_OK;
}

/* How far a column is from its model, over the heights that they share. */
typedef struct {
    double mean; /* difference of ln T, by mass */
    double mass; /* over the model's */
    const rs_equilibrium_row *worst;
} departure;

/* A front that has moved by less than a row counts as in place. */
static departure measure_departure(const rs_equilibrium *column, const rs_model_column *model)
{
    const rs_strata *const strata = &model->strata;
    const rs_equilibrium_row *const first = column->rows, *const last = first + column->n - 1;
    departure found = {.worst = first};
    double most = -INFINITY, mass = 0, model_mass = 0;
    for (const rs_equilibrium_row *row = first; row <= last; row++) {
        if (row->z < strata->z[0] || row->z > strata->z[strata->n - 1])
            continue;
        const double below = row[-(row > first)].z, above = row[row < last].z;
        const double lnt[3] = {rs_strata_at(strata, strata->lnt, below),
                               rs_strata_at(strata, strata->lnt, row->z),
                               rs_strata_at(strata, strata->lnt, above)};
        const double off = fmax(row->lnt - fmax(fmax(lnt[0], lnt[1]), lnt[2]),
                                fmin(fmin(lnt[0], lnt[1]), lnt[2]) - row->lnt);
        found.worst = off > most ? row : found.worst;
        most = fmax(most, off);
        found.mean += (above - below) * exp(row->lnrho) * fabs(row->lnt - lnt[1]);
        mass += (above - below) * exp(row->lnrho);
        model_mass += (above - below) * exp(rs_strata_at(strata, model->layers.lnrho, row->z));
    }
    found.mean /= mass;
    found.mass = mass / model_mass;
    return found;
}

static rs_status report_departure(departure found, const rs_strata *model, rs_state *state,
                                  rs_error *err)
{
    const double z = found.worst->z;
    char text[RS_MESSAGE_MAX / 2];
    (void)snprintf(text, sizeof text,
                   "the column was solved again on the run's rows and rays. It has %.3f times the "
                   "model's mass; T differs by %.1f%% on average, and most at z = %s, with %.0f K "
                   "for %.0f K; --keep-model leaves it",
                   found.mass, 100 * expm1(found.mean), rs_say(z, RS_DISTANCE).text,
                   exp(found.worst->lnt), exp(rs_strata_at(model, model->lnt, z)));
    if (found.mean > NOTABLE_IN_T || fabs(log(found.mass)) > NOTABLE_IN_MASS)
        rs_warn(err, "%s: %s", state->name, text);
    return rs_header_note(&state->header, "start", err, "%s", text);
}

/* Rows that do not resolve the photosphere change the depth of the convection zone and its adiabat,
 * as do other rays, bands or codes. The mixing length makes up for that, though the paper's iota is
 * the user's own. The ways are tried in turn: to keep the deep adiabat, to keep a convective
 * surface in its place among the rows, to keep just the surface over a zone at Eddington's limit,
 * whose mass is then far from the model's, and to keep only the pressure at one end. */
static rs_status solve_star(rs_equilibrium *column, bool lagrangian, bool *found, rs_error *err)
{
    const size_t top = column->n - 1, end = lagrangian ? top : 0;
    const double half = column->mixing.coefficient > 0 ? column->physics->flux / 2 : -INFINITY;
    const bool adjustable = column->mixing.xi == 0;
    size_t surface = 0;
    bool convects = false, lifted = false;
    for (; surface < top && column->rows[surface].tau > SURFACE_TAU; surface++) {
        const rs_equilibrium_row *const row = &column->rows[surface];
        convects = convects || row->f_rad < half;
        lifted = lifted || row->force > NEAR_EDDINGTON * exp(row->lnrho) * column->physics->g;
    }
    const bool serves[] = {adjustable && column->rows[0].f_rad < half, convects && !lagrangian,
                           lifted && !lagrangian, true};
    rs_equilibrium_goal ways[] = {
        {.anchor = RS_ANCHOR_ADIABAT, .row = end},
        {.anchor = adjustable ? RS_ANCHOR_ADIABAT : RS_ANCHOR_PRESSURE, .row = surface},
        {.anchor = RS_ANCHOR_PRESSURE, .row = surface},
        {.anchor = RS_ANCHOR_PRESSURE, .row = end}};
    *found = false;
    for (size_t i = 0; !*found && i < RS_LENGTH(ways); i++) {
        ways[i].lagrangian = lagrangian;
        ways[i].tolerance = lagrangian ? ROUGH_TOLERANCE : TOLERANCE;
        if (serves[i])
            RS_TRY(rs_equilibrium_solve(column, &ways[i], found, err));
    }
    return RS_OK;
}

static rs_convected convected_in(const rs_equilibrium *column)
{
    const double flux = column->physics->flux;
    rs_convected part = {.bottom = 1 - column->rows[0].f_rad / flux, .most = 0};
    for (size_t k = 0; k < column->n; k++)
        part.most = fmax(part.most, fmin(1 - column->rows[k].f_rad / flux, 1));
    return part;
}

/* Solves the star with rows that move, to learn where the run's are needed. */
static rs_status survey_star(run_column *run, rs_state *state, rs_rows_wanted *wanted, bool *found,
                             rs_error *err)
{
    rs_equilibrium *const column = &run->column;
    const double before = rs_equilibrium_photosphere(column), flux = run->physics.flux;
    RS_TRY(solve_star(column, true, found, err));
    const rs_convected part = convected_in(column);
    wanted->convected = part.most * flux;
    wanted->steered = wanted->steered && part.bottom > RS_OPEN_ABOVE;
    if (!*found)
        return RS_OK;
    const double shift = before - rs_equilibrium_photosphere(column);
    for (size_t k = 0; k < column->n; k++)
        state->axis[RS_Z][k] = column->rows[k].z + shift;
    state->uniform = false;
    return keep(run, state, err);
}

/* The rows of a box are not meant to resolve a supergiant's ionisation front, and may have no
 * equilibrium near the star's. Its own convection will find one, so it starts from the survey. */
static rs_status start_from_survey(rs_state *state, rs_error *err)
{
    RS_TRY(rs_settle_weight(state, true, true, err));
    return rs_header_note(&state->header, "start", err,
                          "the column was solved again on finer rows than the run's, and on its "
                          "rays; --keep-model leaves it");
}

static rs_status finish_star(run_column *run, rs_state *state, const rs_model_column *model,
                             bool surveyed_box, rs_convected *convected, rs_error *err)
{
    rs_equilibrium *const column = &run->column;
    const double surface = rs_equilibrium_photosphere(column);
    const double scale = rs_strata_at(&model->strata, model->hp, surface);
    const rs_convected given = convected_in(column);
    bool found = false;
    RS_TRY(solve_star(column, false, &found, err));
    const bool near =
        found && fabs(rs_equilibrium_photosphere(column) - surface) < FARTHEST_SHIFT * scale;
    if (column->mixing.coefficient > 0)
        *convected = surveyed_box && !near ? given : convected_in(column);
    if (surveyed_box && !near)
        return start_from_survey(state, err);
    if (!found)
        return start_unsettled(run, state, err);
    RS_TRY(keep(run, state, err));
    return report_departure(measure_departure(column, model), &model->strata, state, err);
}

static rs_status fit_rows(rs_state *state, rs_rows_wanted wanted, bool *surveyed, rs_error *err)
{
    const rs_rows_wanted fine = {.fineness = &rs_column_fineness, .zone = wanted.zone};
    RS_TRY(rs_column_refit(state, &fine, err));
    run_column run;
    rs_status status = run_column_create(state, true, &run, err);
    if (status == RS_OK)
        status = survey_star(&run, state, &wanted, surveyed, err);
    run_column_free(&run);
    return status == RS_OK ? rs_column_refit(state, &wanted, err) : status;
}

rs_status rs_settle_star(rs_state *state, const rs_rows_wanted *wanted, rs_convected *convected,
                         rs_error *err)
{
    rs_model_column model;
    RS_TRY(rs_model_column_create(state, &model, err));
    run_column run = {.bands = NULL};
    bool surveyed = false;
    rs_status status = wanted != NULL ? fit_rows(state, *wanted, &surveyed, err) : RS_OK;
    /* Only rows of our own choice are sure to be fine enough to stand on. */
    const bool boxed =
        surveyed && wanted->boxed && wanted->count == 0 && state->physics.radiation_energy;
    if (status == RS_OK)
        status = run_column_create(state, true, &run, err);
    if (status == RS_OK)
        status = finish_star(&run, state, &model, boxed, convected, err);
    run_column_free(&run);
    rs_model_column_free(&model);
    return status;
}

/* Near a bend of the S-curve there may be no equilibrium of the model's mass, but there is one of
 * its Teff. A disc whose heating the user has changed is meant to start out of balance. */
static rs_status solve_disc(run_column *run, rs_state *state, const rs_model_column *model,
                            rs_error *err)
{
    rs_equilibrium *const column = &run->column;
    const rs_physics *const physics = &run->physics;
    const double teff = rs_header_number(&state->header, "teff");
    const double sigma = rs_header_number(&state->header, "sigma");
    const double alpha = fmax(rs_header_number(&state->header, "alpha"), 0);
    const double heating = fmax(rs_header_number(&state->header, "heating"), 0);
    bool found = false;
    if (alpha != physics->alpha || heating != physics->heating)
        return balance(run, state, true, &found, err);
    const double faces = physics->ray_bc[RS_BOTTOM] == RS_RAY_DARK ? 2 : 1;
    const rs_equilibrium_goal goal = {.anchor = alpha > 0 ? RS_ANCHOR_HEATING : RS_ANCHOR_MASS,
                                      .value = alpha > 0 ? faces * RS_SIGMA * pow(teff, 4) : 0,
                                      .tolerance = TOLERANCE};
    RS_TRY(rs_equilibrium_solve(column, &goal, &found, err));
    if (!found)
        return start_unsettled(run, state, err);
    RS_TRY(keep(run, state, err));
    const departure moved = measure_departure(column, model);
    if (sigma > 0 && alpha > 0)
        RS_TRY(rs_header_set_number(&state->header, "sigma", sigma * moved.mass, err));
    return report_departure(moved, &model->strata, state, err);
}

rs_status rs_settle_disc(rs_state *state, rs_error *err)
{
    rs_model_column model;
    RS_TRY(rs_model_column_create(state, &model, err));
    run_column run;
    rs_status status = run_column_create(state, true, &run, err);
    if (status == RS_OK)
        status = solve_disc(&run, state, &model, err);
    run_column_free(&run);
    rs_model_column_free(&model);
    return status;
}

#include "run/audit/study.h"

#include "audit/codes/code.h"
#include "audit/mosaic.h"
#include "state/surface.h"

#include <math.h>
#include <stdlib.h>

/* The centred scheme chooses no box, and a column that is spread sideways needs only a few points.
 */
enum { FEW_POINTS = 4 };

/* A box of cells whose width is given has this many each way, unless their count is too. */
enum { POINTS_OF_GIVEN_WIDTH = 32 };

static int dims_of(const rs_state *state)
{
    return rs_box_dims(state->n);
}

/* Whether the request names a grid that rh-run cannot be asked for. It can give a column, but not a
 * box, cells of any width. */
static bool has_spacing(const rs_study *study)
{
    const rs_plan_request *const request = &study->request;
    const bool sideways = isnan(request->dx) ? !isnan(request->dy) : study->input->n[RS_X] > 1;
    const bool narrowed = request->dims != RS_UNSET && request->dims < dims_of(study->input);
    return narrowed || !isnan(request->dz) || !isnan(request->dz_hp) ||
           !isnan(request->dz_hp_top) || sideways || request->own_cells;
}

static rs_status set_count(rs_header *options, const char *key, long count, rs_error *err)
{
    return count != RS_UNSET ? rs_header_set_number(options, key, (double)count, err) : RS_OK;
}

/* rh-run has no --tau-max, so it is given the height of that depth, and keeps a model's stretching.
 */
static rs_status set_bottom_by_depth(rs_study *study, rs_error *err)
{
    rs_plan_request request = study->request;
    rs_sample sample = {0};
    rs_plan plan;
    rs_error quiet = {0};
    request.own_cells = true;
    rs_status status = RS_OK;
    if (rs_plan_create(study->input, &request, &sample, &plan, &quiet) != RS_OK)
        status = RS_FAIL(err, "%s", quiet.text);
    else
        status =
            rs_header_set_number(&study->run.options, "z-min", sample.levels[plan.first].z, err);
    rs_sample_free(&sample);
    return status == RS_OK && !study->input->uniform
               ? rs_header_set(&study->run.options, "z-grid", "stretched", err)
               : status;
}

/* A bound beyond the model is moved to its end, and the plan warns of that. */
static rs_status set_bounds(rs_study *study, const rs_header *given, rs_error *err)
{
    static const char *const keys[] = {"z-min", "z-max"};
    const double *const z = study->input->axis[RS_Z];
    const double ends[] = {z[0], z[study->input->n[RS_Z] - 1]};
    const double asked[] = {study->request.z_min, study->request.z_max};
    for (int side = RS_BOTTOM; side <= RS_TOP; side++) {
        if (side == RS_BOTTOM ? asked[side] < ends[side] : asked[side] > ends[side])
            RS_TRY(rs_header_set_number(&study->run.options, keys[side], ends[side], err));
        else if (!isnan(asked[side]))
            RS_TRY(rs_header_set(&study->run.options, keys[side], rs_header_get(given, keys[side]),
                                 err));
    }
    return isnan(study->request.tau_max) ? RS_OK : set_bottom_by_depth(study, err);
}

static rs_status set_sides(const rs_plan_request *request, int dims, rs_header *options,
                           rs_error *err)
{
    static const char *const counts[] = {"nx", "ny"}, *const widths[] = {"lx", "ly"};
    const long n[] = {request->nx, request->ny};
    const double d[] = {request->dx, isnan(request->dy) ? request->dx : request->dy};
    for (int axis = RS_X; axis <= RS_Y; axis++) {
        const bool sized = !isnan(d[axis]) && axis + 1 < dims;
        const long count = sized && n[axis] == RS_UNSET ? POINTS_OF_GIVEN_WIDTH : n[axis];
        RS_TRY(set_count(options, counts[axis], count, err));
        if (sized)
            RS_TRY(rs_header_set_number(options, widths[axis], (double)count * d[axis], err));
    }
    return RS_OK;
}

/* The options that the request shares with rh-run. With a spacing of its own, that is --dims. */
static rs_status choose_run(rs_study *study, const rs_header *given, rs_error *err)
{
    const rs_plan_request *const request = &study->request;
    rs_header *const options = &study->run.options;
    const int own = dims_of(study->input);
    const int dims = rs_plan_dims(request, &study->input->physics, own);
    if (rs_state_scheme(study->input) == RS_SCHEME_CENTRED) {
        RS_TRY(rs_header_set(options, "scheme", "centred", err));
        const long counts[] = {request->nx, request->ny};
        for (int axis = own - 1; axis < dims - 1 && axis <= RS_Y; axis++)
            RS_TRY(set_count(options, axis == RS_X ? "nx" : "ny",
                             counts[axis] > 1 ? counts[axis] : FEW_POINTS, err));
        return RS_OK;
    }
    const bool shares = request->code == &rs_conservative_code && !has_spacing(study);
    if (dims > own && !(shares && request->dims == RS_UNSET && request->nx > 1))
        RS_TRY(set_count(options, "dims", dims, err));
    if (!shares)
        return RS_OK;
    RS_TRY(set_sides(request, dims, options, err));
    return set_bounds(study, given, err);
}

/* Plans the run's own start: all its cells, with the box's width. */
static rs_status plan_start(const rs_dry_run *run, rs_plan_request request, rs_sample *sample,
                            rs_plan *plan, rs_error *err)
{
    const rs_box *const box = &run->session.launch.start.box;
    request.start = &run->session.launch.start;
    request.own_cells = request.whole = true;
    request.z_min = request.z_max = request.tau_max = NAN;
    request.dims = rs_box_dims(box->n);
    request.nx = (long)box->n[RS_X];
    request.ny = (long)box->n[RS_Y];
    if (run->start.n[RS_X] == 1) {
        request.dx = request.dims > 1 ? box->d[RS_X] : NAN;
        request.dy = request.dims > 2 ? box->d[RS_Y] : NAN;
    }
    return rs_plan_create(&run->start, &request, sample, plan, err);
}

/* Gives a model the run's bounds, where the request has none. The paper's spacing, from the top of
 * the model, goes with the whole of it. */
static rs_status bound_like_run(rs_study *study, rs_plan_request *request, rs_error *err)
{
    const rs_state *const input = study->input, *const start = &study->run.start;
    const bool has_bottom = !isnan(request->z_min) || !isnan(request->tau_max);
    if (request->own_cells || !isnan(request->dz_hp_top) || input->uniform || input->n[RS_X] > 1 ||
        (has_bottom && !isnan(request->z_max)))
        return RS_OK;
    const double lowest = input->axis[RS_Z][0], highest = input->axis[RS_Z][input->n[RS_Z] - 1];
    double bottom = lowest, top = highest;
    bool cut = false;
    if (rs_dry_run_launch(&study->run, input, NULL)) {
        bottom = fmax(start->axis[RS_Z][0], lowest);
        top = fmin(start->axis[RS_Z][start->n[RS_Z] - 1], highest);
    } else {
        RS_TRY(rs_surface_for_run(input, &bottom, &top, &cut, err));
    }
    request->whole = true;
    if (!has_bottom && !(request->z_max <= bottom))
        request->z_min = bottom;
    if (isnan(request->z_max) && !(request->z_min >= top))
        request->z_max = top;
    return RS_OK;
}

static rs_status plan_conservative(rs_study *study, rs_error *err)
{
    const rs_state *const input = study->input;
    rs_plan_request request = study->request;
    const bool wanted = !has_spacing(study);
    const bool as_run = wanted && rs_dry_run_launch(&study->run, input, err);
    if (as_run) {
        rs_plan_warn_of_bounds(input, &request, err);
        RS_TRY(plan_start(&study->run, request, &study->sample, &study->plan, err));
    } else {
        RS_TRY(bound_like_run(study, &request, err));
        request.own_cells |= input->n[RS_X] > 1 || rs_start_is_ours(input);
        request.whole |= request.own_cells;
        RS_TRY(rs_plan_create(input, &request, &study->sample, &study->plan, err));
    }
    const double *const z = input->axis[RS_Z];
    study->plan.surface_box =
        isnan(study->request.z_min) && isnan(study->request.tau_max) &&
        study->sample.levels[study->plan.first].z > z[0] + 0.1 * (z[input->n[RS_Z] - 1] - z[0]);
    if (wanted && !as_run)
        rs_warn(err, "auditing the model as it is, since rh-run cannot start from it: %s",
                study->run.refusal.text);
    return RS_OK;
}

rs_status rs_study_create(const rs_state *input, const rs_header *given,
                          const rs_plan_request *request, bool every_row, rs_study *study,
                          rs_error *err)
{
    *study = (rs_study){.input = input, .request = *request};
    RS_TRY(rs_code_choose(input, given, &study->request, err));
    RS_TRY(choose_run(study, given, err));
    RS_TRY(study->request.code == &rs_conservative_code
               ? plan_conservative(study, err)
               : rs_plan_create(input, &study->request, &study->sample, &study->plan, err));
    return rs_audit_create(&study->sample, &study->plan, every_row, &study->audit, err);
}

void rs_study_free(rs_study *study)
{
    rs_audit_free(&study->audit);
    rs_sample_free(&study->sample);
    rs_dry_run_free(&study->run);
    free(study->request.settings);
    *study = (rs_study){0};
}

void rs_study_step(rs_study *study)
{
    if (rs_dry_run_launch(&study->run, study->input, NULL))
        rs_dry_run_step(&study->run);
}

/* The mosaic is cut from the run's start, which options of the audit's own would have moved. Wider
 * cells would mix its patches. */
static bool mosaic_serves(const rs_study *study, const rs_header *options)
{
    return study->audit.mosaic.fields != NULL && study->run.options.count == 0 &&
           rs_header_find(options, "nx") == NULL && rs_header_find(options, "ny") == NULL;
}

rs_step rs_study_limit_with(const rs_study *study, const rs_header *options, bool *estimated)
{
    const bool mosaic = mosaic_serves(study, options);
    rs_study other = {0};
    rs_error quiet = {0};
    rs_step limit = {.dt = 0};
    if (rs_header_copy(&other.run.options, options, &quiet) == RS_OK &&
        rs_dry_run_launch(&other.run, mosaic ? &study->audit.mosaic : study->input, NULL) &&
        plan_start(&other.run, study->request, &other.sample, &other.plan, &quiet) == RS_OK) {
        other.plan.trial = true;
        if (mosaic)
            other.plan.seams = rs_mosaic_seams(study->input->n);
        if (rs_audit_create(&other.sample, &other.plan, false, &other.audit, &quiet) == RS_OK)
            limit = other.audit.sharp;
    }
    *estimated = other.audit.doubt == RS_DOUBT_ESTIMATE;
    rs_study_free(&other);
    return limit;
}

double rs_study_steps(const rs_study *study, double dt, double t_end)
{
    const double now = study->input->time;
    return ceil((t_end > now ? t_end - now : t_end) / dt);
}

#include "centred/evolve/stepper.h"

#include "centred/evolve/explicit.h"
#include "mesh/comm.h"

#include <math.h>

enum { RETRIES_MAX = 40, HALVINGS_MAX = 12 };

/* How far a solve reduces its error: as a share of the tolerance, and with a fixed step, where no
 * tolerance applies and the order of the scheme should show. */
#define REDUCTION_BY_TOLERANCE 1.0
#define REDUCTION_FIXED 1e-7

/* Cells crossed in the first step, at the speed gained in it. */
#define FIRST_COURANT 0.25

static rs_status recall(rs_centred_stepper *stepper, const rs_header *header, rs_error *err)
{
    RS_TRY(rs_stepper_count(header, &stepper->step, err));
    RS_TRY(rs_implicit_recall(header, &stepper->record.dt, &stepper->record.iterations, err));
    return rs_guards_recall(&stepper->guards, header, err);
}

rs_status rs_centred_stepper_create(rs_centred_stepper *stepper, rs_centred *flow,
                                    const rs_step_options *options, const rs_header *header,
                                    rs_error *err)
{
    *stepper = (rs_centred_stepper){.flow = flow, .options = rs_step_options_filled(options)};
    RS_TRY(rs_comm_agree(recall(stepper, header, err), err));
    rs_comm_broadcast(&stepper->step, sizeof stepper->step, 0);
    rs_comm_broadcast(&stepper->record, sizeof stepper->record, 0);
    rs_comm_broadcast(&stepper->guards, sizeof stepper->guards, 0);
    rs_grid_fields_like(&flow->gas.grid, flow->gas.f, stepper->rates);
    RS_TRY(rs_control_create(flow, options->rule, &stepper->control, err));
    rs_control_restore(stepper->control, flow, header, stepper->step);
    return RS_OK;
}

rs_status rs_centred_stepper_record(rs_centred_stepper *stepper, rs_header *header, rs_error *err)
{
    RS_TRY(rs_control_save(stepper->control, stepper->flow, header, err));
    RS_TRY(rs_header_set_number(header, "step", (double)stepper->step, err));
    RS_TRY(rs_implicit_record(header, stepper->record.dt, stepper->record.iterations, err));
    return rs_guards_record(&stepper->guards, header, err);
}

/* Gas that starts from rest at a jump has neither speed nor shock viscosity yet for the rule to
 * see, so its first step is held to what its acceleration allows. */
static rs_step first_step(const rs_centred_stepper *stepper)
{
    const rs_grid *const grid = &stepper->flow->gas.grid;
    double fastest = 0;
    rs_centred_rates(stepper->flow, false, stepper->rates);
    for (int a = 0; a < 3; a++) {
        for (ptrdiff_t r = 0; grid->stride[a] != 0 && r < grid->rows; r++) {
            const double *const rate = stepper->rates[RS_UX + a] + rs_grid_row(grid, r);
            for (ptrdiff_t i = 0; i < grid->row_length; i++)
                fastest = fabs(rate[i]) > fastest * grid->mesh->box.d[a]
                              ? fabs(rate[i]) / grid->mesh->box.d[a]
                              : fastest;
        }
    }
    rs_comm_max(&fastest, 1);
    return (rs_step){sqrt(FIRST_COURANT / fastest), RS_LIMIT_ACCURACY, 0};
}

rs_step_report rs_centred_stepper_plan(rs_centred_stepper *stepper, double until)
{
    const rs_step_options *const options = &stepper->options;
    const rs_centred *const flow = stepper->flow;
    const bool fixed = !isnan(options->dt);
    const rs_step given = {options->dt, RS_LIMIT_NONE, 0};
    rs_steps steps = {given, given};
    if (!fixed || options->radiation == RS_RADIATION_AUTO)
        steps = rs_control_next(stepper->control, flow, stepper->step);
    if (!fixed && stepper->step == 0) {
        const rs_step first = first_step(stepper);
        steps = (rs_steps){rs_step_least(steps.explicit_step, first),
                           rs_step_least(steps.implicit_step, first)};
    }
    steps.implicit_step =
        rs_step_least(steps.implicit_step, (rs_step){stepper->record.dt, RS_LIMIT_ACCURACY, 0});
    return rs_step_choose(options, steps,
                          rs_implicit_cost(flow->gas.mesh.dims, stepper->record.iterations),
                          flow->gas.time, until);
}

static rs_status unsolved(const rs_step_report *report, double dt, rs_error *err)
{
    return RS_FAIL(
        err, "the implicit solve failed %ld times, down to a step of %s; try --radiation explicit",
        report->retries, rs_say(dt, RS_TIME).text);
}

/* Shortens the step until it is solved within the tolerance. */
static rs_status adapt_implicitly(rs_centred_stepper *stepper, rs_step_report *report,
                                  rs_error *err)
{
    const double tolerance = stepper->options.tolerance;
    for (; report->retries < RETRIES_MAX; report->retries++) {
        const rs_imex_result result = rs_imex_advance(
            stepper->imex, report->step.dt, fmin(REDUCTION_BY_TOLERANCE * tolerance, 0.01));
        const double allowed = 0.9 * cbrt(tolerance / result.error);
        report->iterations += result.iterations;
        if (result.solved && result.error <= tolerance) {
            report->change = result.change;
            stepper->record.iterations = (double)result.iterations;
            /* A step that was cut short says little about a longer one. */
            const double grown = report->step.dt * fmin(allowed, report->retries > 0 ? 1 : 4);
            const bool cut = report->step.limit == RS_LIMIT_NONE && allowed > 1;
            stepper->record.dt = cut ? fmax(grown, stepper->record.dt) : grown;
            return RS_OK;
        }
        rs_imex_undo(stepper->imex);
        report->step = (rs_step){report->step.dt * fmax(allowed, 0.2), RS_LIMIT_ACCURACY, 0};
    }
    return unsolved(report, report->step.dt, err);
}

/* A fixed step that cannot be solved is covered in shorter ones. */
static rs_status cover_implicitly(rs_centred_stepper *stepper, rs_step_report *report,
                                  rs_error *err)
{
    const long whole = 1L << HALVINGS_MAX;
    for (long done = 0, part = whole; done < whole;) {
        const double dt = report->step.dt * (double)part / (double)whole;
        const rs_imex_result result = rs_imex_advance(stepper->imex, dt, REDUCTION_FIXED);
        report->iterations += result.iterations;
        if (result.solved) {
            report->change = fmax(report->change, result.change);
            done += part;
            if (done < whole)
                rs_centred_evaluate(stepper->flow, true);
            part *= done % (4 * part) == 0 ? 2 : 1;
        } else {
            rs_imex_undo(stepper->imex);
            report->retries++;
            part /= 2;
            if (part == 0)
                return unsolved(report, dt, err);
        }
    }
    return RS_OK;
}

static rs_status advance(rs_centred_stepper *stepper, rs_step_report *report, rs_error *err)
{
    if (report->implicit)
        return isnan(stepper->options.dt) ? adapt_implicitly(stepper, report, err)
                                          : cover_implicitly(stepper, report, err);
    report->change = rs_explicit_advance(stepper->flow, report->step.dt, stepper->rates, NULL);
    rs_implicit_fade(&stepper->record.dt, &stepper->record.iterations);
    return RS_OK;
}

rs_status rs_centred_stepper_step(rs_centred_stepper *stepper, double until, bool flux,
                                  rs_step_report *report, rs_error *err)
{
    rs_centred *const flow = stepper->flow;
    *report = rs_centred_stepper_plan(stepper, until);
    if (report->implicit && stepper->imex == NULL &&
        rs_imex_create(flow, stepper->rates, &stepper->imex, err) != RS_OK) {
        RS_TRY(rs_step_options_fall_back(&stepper->options, err));
        *report = rs_centred_stepper_plan(stepper, until);
    }
    if (!isfinite(report->step.dt))
        return RS_FAIL(err, "nothing gives the step a finite length; give --dt");
    const double start = flow->gas.time;
    RS_TRY(advance(stepper, report, err));
    flow->gas.time = rs_step_landing(start, report->step.dt, until);
    rs_centred_guard(&stepper->guards, flow, report->step.dt);
    double *const kept = flow->flux[RS_Z];
    flow->flux[RS_Z] = flux && kept == NULL ? stepper->rates[RS_LNT] : kept;
    rs_centred_evaluate(flow, true);
    flow->flux[RS_Z] = kept;
    stepper->step++;
    return RS_OK;
}

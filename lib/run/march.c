/* The loop over steps. */
#include "grid/comm.h"
#include "run/archive.h"
#include "run/session.h"

#include <math.h>

static bool has_series(const rs_session *session)
{
    return session->job->options->series[0] != '\0';
}

static bool has_snapshots(const rs_session *session)
{
    return session->job->options->snapshots[0] != '\0';
}

static rs_status add_row(rs_session *session, const rs_step_report *report, rs_error *err)
{
    double totals[RS_TOTALS];
    rs_totals_find(session->stepper.flow, session->row_totals, totals);
    return rs_comm_agree(rs_comm_rank() == 0 ? rs_series_row(&session->series, &session->stepper,
                                                             report, totals, err)
                                             : RS_OK,
                         err);
}

static rs_status open_series(rs_session *session, rs_error *err)
{
    const rs_run_job *const job = session->job;
    const size_t rows = (size_t)session->stepper.flow->gas.mesh.rows;
    if ((session->row_totals = rs_array_create(RS_TOTALS * rows)) == NULL)
        return RS_NO_MEMORY(err);
    if (rs_comm_rank() != 0)
        return RS_OK;
    return job->resumed ? rs_series_resume(&session->series, job->options->series,
                                           session->stepper.step, job->command, err)
                        : rs_series_start(&session->series, job->options->series,
                                          job->models_done > 0, job->command, err);
}

/* Snapshots fall on whole multiples of their interval, so a resumed run finds the same times. */
static double next_snapshot(const rs_session *session)
{
    const double every = session->job->options->snapshot_every;
    return isnan(every) ? INFINITY
                        : every * (floor(session->stepper.flow->gas.time / every + 1e-9) + 1);
}

static double next_stop(const rs_session *session)
{
    const double t_end = session->job->options->t_end;
    const double snapshot = next_snapshot(session);
    return isnan(t_end) || snapshot < t_end * (1 - 1e-12) ? snapshot : t_end;
}

static bool at_end(const rs_session *session)
{
    const rs_run_options *const options = session->job->options;
    return session->stepper.flow->gas.time >= options->t_end ||
           (options->steps != RS_UNSET &&
            session->stepper.step - session->first_step >= options->steps);
}

/* From 0 at `start` to 1 at the end. */
static double progress(const rs_session *session, double start, long start_step)
{
    const rs_run_options *const options = session->job->options;
    const double steps = (double)options->steps - (double)(start_step - session->first_step);
    const double by_steps =
        options->steps == RS_UNSET ? 0 : (double)(session->stepper.step - start_step) / steps;
    return fmax(by_steps, (session->stepper.flow->gas.time - start) / (options->t_end - start));
}

static bool asked_to_stop(const rs_session *session)
{
    double stop = has_snapshots(session) && *session->job->stop != 0;
    if (has_snapshots(session))
        rs_comm_max(&stop, 1);
    return stop != 0;
}

static void warn_of_long_step(rs_session *session, const rs_step_report *last, const rs_error *err)
{
    rs_stepper *const stepper = &session->stepper;
    char limit[RS_MESSAGE_MAX];
    if (!isnan(stepper->options.dt) &&
        rs_control_breaks(stepper->control, stepper->flow, stepper->options.dt, last->implicit,
                          limit, sizeof limit))
        rs_warn(err, "--dt is %s; the result may be unstable", limit);
}

static rs_status begin(rs_session *session, bool steps, rs_error *err)
{
    if (has_snapshots(session))
        RS_TRY(rs_comm_agree(
            rs_comm_rank() == 0 ? rs_archive_clear(session->job->options, err) : RS_OK, err));
    if (has_series(session))
        RS_TRY(rs_comm_agree(open_series(session, err), err));
    if (has_series(session) && !session->job->resumed) {
        const rs_step_report plan = rs_stepper_plan(&session->stepper, next_stop(session));
        RS_TRY(add_row(session, &plan, err));
    }
    if (steps)
        rs_backup_take(&session->backup, &session->stepper);
    return has_snapshots(session) && !session->job->resumed ? rs_session_snapshot(session, err)
                                                            : RS_OK;
}

static rs_status take_step(rs_session *session, double until, rs_step_report *report, rs_error *err)
{
    if (rs_stepper_step(&session->stepper, until, report, err) != RS_OK)
        return rs_session_rescue(session, report, err->text, err);
    session->longest = fmax(session->longest, report->step.dt);
    if (rs_session_blown(session, report, at_end(session)))
        return rs_session_rescue(session, report, NULL, err);
    if (rs_flow_check(session->stepper.flow, err) != RS_OK)
        return rs_session_rescue(session, report, err->text, err);
    rs_session_back_up(session, report);
    return RS_OK;
}

rs_status rs_session_march(rs_session *session, rs_error *err)
{
    const rs_run_job *const job = session->job;
    const rs_stepper *const stepper = &session->stepper;
    const double start = stepper->flow->gas.time;
    const long start_step = stepper->step;
    bool done = at_end(session);

    RS_TRY(begin(session, !done, err));
    while (!done) {
        const double until = next_stop(session);
        rs_step_report report;
        RS_TRY(take_step(session, until, &report, err));
        done = at_end(session);
        if (has_series(session) && (done || stepper->step % job->options->series_every == 0))
            RS_TRY(add_row(session, &report, err));
        if (done)
            warn_of_long_step(session, &report, err);
        const bool stop = !done && asked_to_stop(session);
        if (has_snapshots(session) && (stop || done || stepper->flow->gas.time == until))
            RS_TRY(rs_session_snapshot(session, err));
        if (stop)
            return RS_FAIL(err, "stopped by a signal at t = %s, in %s; add --resume to go on",
                           rs_say(stepper->flow->gas.time, RS_TIME).text,
                           rs_archive_name(job->options, stepper->step).text);
        if (job->progress != NULL)
            job->progress(job->context, progress(session, start, start_step));
    }
    return RS_OK;
}

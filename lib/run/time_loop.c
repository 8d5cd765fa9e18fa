/* The loop over steps. */
#include "mesh/comm.h"
#include "run/archive.h"
#include "run/budget.h"
#include "run/scheme.h"
#include "table/hdf5.h"

#include <math.h>

static bool has_series(const rs_session *session)
{
    return session->options.series[0] != '\0';
}

static bool has_snapshots(const rs_session *session)
{
    return session->options.snapshots[0] != '\0';
}

static rs_status add_row(rs_session *session, const rs_step_report *report, rs_error *err)
{
    double totals[RS_TOTALS];
    const rs_run_status now = rs_session_status(session);
    rs_series_entry entry = {
        .step = now.step, .time = now.time, .report = report, .totals = totals, .added = now.added};
    rs_session_totals(session, totals, entry.extras);
    return rs_comm_agree(rs_comm_rank() == 0 ? rs_series_put(&session->series, &entry, err) : RS_OK,
                         err);
}

/* Snapshots fall on whole multiples of their interval, so a resumed run finds the same times. */
static double next_snapshot(const rs_session *session)
{
    const double every = session->options.snapshot_every;
    return isnan(every) ? INFINITY
                        : every * (floor(rs_session_status(session).time / every + 1e-9) + 1);
}

static double next_stop(const rs_session *session)
{
    const double t_end = session->options.t_end;
    const double snapshot = next_snapshot(session);
    return isnan(t_end) || snapshot < t_end * (1 - 1e-12) ? snapshot : t_end;
}

static bool at_end(const rs_session *session)
{
    const rs_run_options *const options = &session->options;
    return rs_session_status(session).time >= options->t_end ||
           (options->steps != RS_UNSET &&
            rs_session_status(session).step - session->first_step >= options->steps);
}

/* From 0 at `start` to 1 at the end. */
static double progress(const rs_session *session, double start, long start_step)
{
    const rs_run_options *const options = &session->options;
    const double steps = (double)options->steps - (double)(start_step - session->first_step);
    const double by_steps = options->steps == RS_UNSET
                                ? 0
                                : (double)(rs_session_status(session).step - start_step) / steps;
    return fmax(by_steps, (rs_session_status(session).time - start) / (options->t_end - start));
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
    const double dt = session->options.step.dt;
    char limit[RS_MESSAGE_MAX];
    if (!isnan(dt) && session->scheme->breaks(session, dt, last->implicit, limit, sizeof limit))
        rs_warn(err, "--dt is %s; the result may be unstable", limit);
}

/* The length of a run that ends by --steps is known only once its step is planned. */
static rs_status check_snapshots(rs_session *session, rs_error *err)
{
    const rs_run_options *const options = &session->options;
    if (isnan(options->snapshot_every))
        return RS_OK;
    const double steps = options->steps == RS_UNSET ? INFINITY : (double)options->steps;
    const double dt = steps > RS_SNAPSHOTS_MAX && isfinite(steps)
                          ? session->scheme->plan(session, INFINITY).step.dt
                          : INFINITY;
    const double span = fmin(options->t_end - rs_session_status(session).time, steps * dt);
    const double count = fmin(steps, span / options->snapshot_every);
    if (count > RS_SNAPSHOTS_MAX)
        return RS_USAGE(err,
                        "the run would write %.3g snapshots, and the limit is %.0f; give a longer "
                        "--snapshot-every",
                        count, RS_SNAPSHOTS_MAX);
    return RS_OK;
}

/* A resumed run has its first snapshot, unless it was killed before that got its XDMF. */
static bool lacks_snapshot(const rs_session *session)
{
    const rs_run_options *const options = &session->options;
    if (!has_snapshots(session) || !session->resumed)
        return has_snapshots(session);
    bool lacks =
        options->snapshot_format == RS_SNAPSHOT_HDF5 &&
        rs_hdf5_lacks_description(rs_archive_name(options, rs_session_status(session).step).text);
    rs_comm_broadcast(&lacks, sizeof lacks, 0);
    return lacks;
}

/* The series goes to the disk first, so that it is never behind a snapshot. */
static rs_status write_snapshot(rs_session *session, rs_error *err)
{
    const rs_path_name name = rs_archive_name(&session->options, rs_session_status(session).step);
    rs_status status = rs_series_sync(&session->series, err);
    if (status == RS_OK && session->header != NULL)
        status = rs_header_set_number(session->header, RS_FIRST_STEP_KEY,
                                      (double)session->first_step, err);
    RS_TRY(rs_comm_agree(status, err));
    status = rs_session_save(session, name.text, rs_format_of_name(name.text), err);
    if (session->header != NULL)
        rs_header_remove(session->header, RS_FIRST_STEP_KEY);
    return status;
}

static rs_status open_files(rs_session *session, rs_error *err)
{
    const bool open = rs_session_status(session).physics->bc[RS_BOTTOM] == RS_BC_OPEN;
    const int extras =
        1 << RS_EXTRA_ENERGY_ERROR |
        (open ? 1 << RS_EXTRA_INFLOW_ENTROPY | 1 << RS_EXTRA_STEERING : 0) |
        (session->launch.magnetic ? 1 << RS_EXTRA_MAGNETIC | 1 << RS_EXTRA_B_MAX |
                                        1 << RS_EXTRA_DIV_B | 1 << RS_EXTRA_LIMITER_ENERGY
                                  : 0);
    if (has_snapshots(session))
        RS_TRY(rs_archive_clear(&session->options, err));
    return has_series(session)
               ? rs_series_open(&session->series, session->job, &session->series_plan, extras, err)
               : RS_OK;
}

static rs_status begin(rs_session *session, bool steps, rs_error *err)
{
    RS_TRY(check_snapshots(session, err));
    if (steps || has_series(session))
        RS_TRY(rs_budget_open(session, err));
    RS_TRY(rs_comm_agree(rs_comm_rank() == 0 ? open_files(session, err) : RS_OK, err));
    if (has_series(session) && !session->resumed &&
        session->series_plan.start != RS_SERIES_CONTINUE) {
        const rs_step_report plan = session->scheme->plan(session, next_stop(session));
        RS_TRY(add_row(session, &plan, err));
    }
    if (steps)
        session->scheme->keep(session);
    return lacks_snapshot(session) ? write_snapshot(session, err) : RS_OK;
}

static rs_status take_step(rs_session *session, double until, rs_step_report *report, rs_error *err)
{
    if (rs_session_step(session, until, report, err) != RS_OK)
        return rs_session_rescue(session, report, err->text, err);
    if (rs_session_blown(session, report, at_end(session)))
        return rs_session_rescue(session, report, NULL, err);
    if (rs_budget_watch(session, at_end(session), err) != RS_OK)
        return rs_session_rescue(session, report, err->text, err);
    rs_session_back_up(session, report);
    return RS_OK;
}

rs_status rs_session_evolve(rs_session *session, rs_error *err)
{
    const rs_run_job *const job = session->job;
    const double start = rs_session_status(session).time;
    const long start_step = rs_session_status(session).step;
    bool done = at_end(session);

    rs_verdict_drop(session);
    RS_TRY(begin(session, !done, err));
    while (!done) {
        const double until = next_stop(session);
        rs_step_report report;
        RS_TRY(take_step(session, until, &report, err));
        done = at_end(session);
        if (has_series(session) &&
            (done || rs_session_status(session).step % session->options.series_every == 0))
            RS_TRY(add_row(session, &report, err));
        if (done)
            warn_of_long_step(session, &report, err);
        const bool stop = !done && asked_to_stop(session);
        if (has_snapshots(session) && (stop || done || rs_session_status(session).time == until))
            RS_TRY(write_snapshot(session, err));
        if (stop)
            return RS_FATAL(
                err, "stopped by a signal at t = %s, in %s; add --resume to go on",
                rs_say(rs_session_status(session).time, RS_TIME).text,
                rs_archive_name(&session->options, rs_session_status(session).step).text);
        const double fraction = done ? 1 : progress(session, start, start_step);
        rs_forecast_update(&session->forecast, rs_session_status(session).step - start_step,
                           fraction, job->inform);
        if (job->progress != NULL)
            job->progress(job->context, fraction);
    }
    return RS_OK;
}

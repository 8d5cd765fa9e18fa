/* Starting and stepping a run. results.c reads from it. */
#include "api/run.h"

#include "audit/planned.h"
#include "base/options.h"
#include "run/budget.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static rs_status refuse_loop_options(const rs_header *given, rs_error *err)
{
    static const char *const names[] = {
        "t-end",     "steps",          "crossings",       "find-dt", "series",   "series-every",
        "snapshots", "snapshot-every", "snapshot-format", "resume",  "overwrite"};
    for (size_t i = 0; i < RS_LENGTH(names); i++)
        if (rs_header_find(given, names[i]) != NULL)
            return RS_USAGE(err,
                            "--%s is for rh-run's own loop; leave it out, and call "
                            "radstep_run_advance and radstep_run_write",
                            names[i]);
    return RS_OK;
}

static rs_status start(radstep_run *run, const radstep_state *state, const rs_header *given,
                       rs_error *err)
{
    RS_TRY(refuse_loop_options(given, err));
    RS_TRY(rs_planned_copy(&state->state, &run->state, err));
    RS_TRY(rs_public_adopt(state, given, &run->state, err));
    run->job.command = run->command;
    run->session.job = &run->job;
    RS_TRY(rs_session_prepare(&run->session, &run->state, given, err));
    RS_TRY(rs_session_open(&run->session, &run->state, err));
    run->session.first_step = rs_session_status(&run->session).step;
    return rs_budget_open(&run->session, err);
}

static rs_status create(const radstep_state *state, const char *options, radstep_run **run,
                        rs_error *err)
{
    RS_NEED(run, err);
    *run = NULL;
    RS_NEED(state, err);
    radstep_run *const made = calloc(1, sizeof *made);
    if (made == NULL)
        return RS_NO_MEMORY(err);
    (void)snprintf(made->command, sizeof made->command, "radstep_run %s",
                   options != NULL ? options : "");
    for (char *c = made->command; (c = strpbrk(c, "\r\n")) != NULL;)
        *c = ' ';
    rs_header given = {0};
    rs_status status = rs_options_parse(options, rs_run_groups, &given, err);
    if (status == RS_OK)
        status = RS_ALONE(start(made, state, &given, err));
    rs_header_free(&given);
    if (status == RS_OK)
        *run = made;
    else
        radstep_run_free(made);
    return status;
}

radstep_status radstep_run_create(const radstep_state *state, const char *options,
                                  radstep_run **run)
{
    return RS_PUBLIC(create(state, options, run, rs_call_error()));
}

void radstep_run_free(radstep_run *run)
{
    if (run == NULL)
        return;
    if (run->session.scheme != NULL)
        run->session.scheme->close(&run->session);
    rs_state_free(&run->state);
    free(run);
}

rs_status rs_public_run_check(const radstep_run *run, rs_error *err)
{
    RS_NEED(run, err);
    return run->broken ? RS_FAIL(err, "a step of this run has failed; create another") : RS_OK;
}

double radstep_run_time(const radstep_run *run)
{
    return run != NULL ? rs_session_status(&run->session).time : NAN;
}

static rs_status step(radstep_run *run, double until, rs_error *err)
{
    RS_TRY(rs_public_run_check(run, err));
    if (!(until > radstep_run_time(run)))
        return RS_USAGE(
            err, "the run is at t = %.9g s, on the state's own clock; give a later time than %.9g",
            radstep_run_time(run), until);
    rs_session *const session = &run->session;
    run->view.count = 0;
    run->broken = true;
    RS_TRY(rs_session_step(session, until, &run->last, err));
    if (rs_session_blown(session, &run->last, false))
        return RS_FAIL(
            err, "the run blew up at t = %s; %s", rs_say(radstep_run_time(run), RS_TIME).text,
            isnan(session->options.step.dt) ? session->scheme->remedy : "shorten dt, or drop it");
    RS_TRY(rs_budget_watch(session, false, err));
    run->broken = false;
    return RS_OK;
}

radstep_status radstep_run_step(radstep_run *run, double until)
{
    return RS_PUBLIC(step(run, until, rs_call_error()));
}

static rs_status advance(radstep_run *run, double until, rs_error *err)
{
    RS_TRY(rs_public_run_check(run, err));
    if (!isfinite(until))
        return RS_USAGE(err, "the time to advance to is %g; give a finite one", until);
    if (until < radstep_run_time(run))
        return step(run, until, err); /* which says why not */
    while (radstep_run_time(run) < until)
        RS_TRY(step(run, until, err));
    return RS_OK;
}

radstep_status radstep_run_advance(radstep_run *run, double until)
{
    return RS_PUBLIC(advance(run, until, rs_call_error()));
}

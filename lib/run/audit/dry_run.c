#include "run/audit/dry_run.h"

#include "audit/planned.h"
#include "base/text.h"
#include "run/scheme.h"

#include <math.h>

/* A step of so many cells takes about a tenth of a second. */
enum { MOST_TO_STEP = 1 << 17 };

/* A warning of the run may advise its own options, and so must say whose it is. */
static _Thread_local const rs_error *listener;

static void forward_warning(const char *text)
{
    rs_warn(listener, "in rh-run: %s", text);
}

bool rs_dry_run_launch(rs_dry_run *run, const rs_state *input, const rs_error *err)
{
    if (run->stage == RS_NOT_LAUNCHED) {
        listener = err;
        run->refusal = (rs_error){.warn = err != NULL ? forward_warning : NULL};
        const bool ready =
            rs_planned_copy(input, &run->start, &run->refusal) == RS_OK &&
            rs_session_prepare(&run->session, &run->start, &run->options, &run->refusal) == RS_OK;
        run->stage = ready ? RS_LAUNCHED : RS_REFUSED;
        run->refusal.warn = NULL;
    }
    return run->stage != RS_REFUSED;
}

/* The first step, as it is planned or, with `take`, as it turns out. */
static rs_status first_step(rs_session *session, rs_state *start, bool take, rs_step_report *report,
                            rs_error *err)
{
    rs_status status = rs_session_open(session, start, err);
    if (status == RS_OK && take)
        status = session->scheme->step(session, INFINITY, report, err);
    else if (status == RS_OK)
        *report = session->scheme->plan(session, INFINITY);
    session->scheme->close(session);
    return status;
}

/* A step of a whole box takes seconds. Where the box is spread from a column, a few of its columns
 * give the same plan, and show as well whether the step would have to be taken again, shorter. */
static bool goes_as_planned(rs_dry_run *run)
{
    const size_t *const n = run->session.launch.start.box.n;
    rs_session planned = run->session;
    rs_start *const narrow = &planned.launch.start;
    rs_rolls_narrow(&narrow->rolls, &narrow->box);
    if (run->start.n[RS_X] > 1 || n[RS_X] == narrow->box.n[RS_X] || n[RS_Y] == narrow->box.n[RS_Y])
        return false;
    rs_session tried = run->session;
    tried.launch.start.box = narrow->box;
    rs_step_report report = {0};
    rs_error quiet = {0};
    return first_step(&tried, &run->start, true, &report, &quiet) == RS_OK && report.retries == 0 &&
           first_step(&planned, &run->start, false, &run->first, &quiet) == RS_OK;
}

/* A large box that merely goes on has had its step chosen by the control of its last one. */
static bool goes_on(const rs_dry_run *run)
{
    const rs_start *const start = &run->session.launch.start;
    const size_t *const n = run->start.n;
    return n[RS_X] * n[RS_Y] * n[RS_Z] > MOST_TO_STEP && rs_start_is_ours(&run->start) &&
           !start->moved && !run->start.edited;
}

void rs_dry_run_step(rs_dry_run *run)
{
    if (run->stage != RS_LAUNCHED)
        return;
    const bool stepped =
        goes_as_planned(run) ||
        first_step(&run->session, &run->start, !goes_on(run), &run->first, &run->refusal) == RS_OK;
    run->stage = stepped ? RS_STEPPED : RS_REFUSED;
    if (!stepped)
        run->first = (rs_step_report){0};
}

void rs_dry_run_free(rs_dry_run *run)
{
    rs_header_free(&run->options);
    rs_state_free(&run->start);
}

rs_command rs_say_command(const rs_header *options)
{
    rs_command command = {.text = "rh-run"};
    for (size_t i = 0; i < options->count; i++)
        rs_text_append(command.text, sizeof command.text, " ", "--%s %s", options->entries[i].key,
                       options->entries[i].value);
    return command;
}

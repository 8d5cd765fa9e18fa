#include "stability/advice/default_run.h"

#include "stability/advice/remedy.h"
#include "stability/codes/code.h"
#include "stability/planned.h"

#include <math.h>
#include <stdio.h>

typedef struct {
    char command[32];
    rs_plan_request request;
    rs_state state;
    rs_sample sample;
    rs_plan plan;
    rs_audit audit;
} default_run;

static rs_status start(default_run *run, const rs_state *state, rs_error *err)
{
    const rs_grid_request grid = rs_plan_grid(&run->request);
    rs_box box;
    bool moved = false;
    RS_TRY(rs_planned_copy(state, &run->state, err));
    RS_TRY(run->request.code != NULL ? run->request.code->prepare(&run->state, &run->request, err)
                                     : rs_regrid(&run->state, &grid, &box, &moved, err));
    if (run->request.code != NULL && !run->request.own_cells)
        return RS_FAIL(err, "it refuses this model, and says why");
    run->request.whole = true;
    RS_TRY(rs_plan_create(&run->state, &run->request, &run->sample, &run->plan, err));
    run->plan.trial = true;
    return rs_audit_create(&run->sample, &run->plan, false, &run->audit, err);
}

static void write_step(rs_page *page, const char *command, const rs_audit *audit)
{
    rs_remedy implicit = {0};
    rs_error ignored = {0}; /* then the explicit step stands alone */
    char more[128] = "";
    const bool corrected = audit->corrected.dt > 0;
    const double dt = corrected ? audit->corrected.dt : audit->code.dt;
    const double to_beat = corrected ? dt / RS_SAFETY : audit->ruled;
    if (rs_remedy_implicit(audit, &implicit, &ignored) == RS_OK && implicit.gain > 0 &&
        implicit.step.dt >= RS_USEFUL_GAIN * to_beat)
        (void)snprintf(more, sizeof more, ", or up to %s once it turns to implicit radiation",
                       rs_say(RS_SAFETY * implicit.step.dt, RS_TIME).text);
    const bool conservative = audit->plan->code != NULL;
    rs_page_write(page, "Default", RS_REPORT_LABELS,
                  "%s takes the %s scheme on %zu rows, with steps of %s%s%s.%s", command,
                  conservative ? "conservative" : "centred", audit->count, rs_say(dt, RS_TIME).text,
                  corrected ? " whose cooling is implicit along z" : "", more,
                  conservative && audit->plan->dims > audit->sample->dims
                      ? " That is for gas at rest; its flow will shorten them."
                      : "");
}

void rs_report_default_run(rs_page *page, const rs_audit *audit)
{
    const rs_state *const state = audit->sample->state;
    const bool widened = audit->plan->dims > audit->sample->dims;
    rs_error quiet = {0}; /* the run's own warnings are not the audit's */
    default_run run = {.command = "rh-run"};
    if (rs_plan_request_resolve(NULL, &run.request, &quiet) != RS_OK)
        return;
    run.request.dims = widened ? audit->plan->dims : RS_UNSET;
    if (widened)
        (void)snprintf(run.command, sizeof run.command, "rh-run --dims %d", audit->plan->dims);
    const bool conservative = rs_state_scheme(state) == RS_SCHEME_CONSERVATIVE;
    run.request.code = conservative ? &rs_conservative_code : NULL;
    const bool same = run.request.code == audit->plan->code && audit->plan->integrator == RS_RK3 &&
                      (conservative ? audit->plan->as_run
                                    : state->uniform && rs_plan_is_own(audit->plan, audit->sample));
    if (same || start(&run, state, &quiet) == RS_OK)
        write_step(page, run.command, same ? audit : &run.audit);
    else
        rs_page_write(page, "Default", RS_REPORT_LABELS, "%s does not start: %s.", run.command,
                      quiet.text);
    if (!same && audit->bands < 2 && run.audit.bands > 1)
        rs_conservative_code.remark(&run.audit, page);
    rs_audit_free(&run.audit);
    rs_sample_free(&run.sample);
    rs_state_free(&run.state);
}

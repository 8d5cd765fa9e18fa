#include "run/audit/rehearsal.h"

#include "run/scheme.h"
#include "stability/planned.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A warning of the run may advise its own options, and so must say whose it is. */
static _Thread_local const rs_error *listener;

static void relay(const char *text)
{
    rs_warn(listener, "in rh-run: %s", text);
}

static rs_status launch(rs_rehearsal *run, const rs_state *input, rs_error *err)
{
    rs_grid_request grid;
    RS_TRY(rs_run_options_resolve(&run->options, &run->resolved, err));
    RS_TRY(rs_settings_resolve(&rs_grid_group, NULL, &run->options, &grid, err));
    RS_TRY(rs_planned_copy(input, &run->start, err));
    return rs_launch_prepare(&run->start, &grid, &run->resolved, false, &run->launch, err);
}

bool rs_rehearsal_launch(rs_rehearsal *run, const rs_state *input, const rs_error *err)
{
    if (run->stage == RS_NOT_LAUNCHED) {
        listener = err;
        run->refusal = (rs_error){.warn = err != NULL ? relay : NULL};
        run->stage = launch(run, input, &run->refusal) == RS_OK ? RS_LAUNCHED : RS_REFUSED;
        run->refusal.warn = NULL;
    }
    return run->stage != RS_REFUSED;
}

void rs_rehearsal_step(rs_rehearsal *run)
{
    if (run->stage != RS_LAUNCHED)
        return;
    const rs_run_scheme *const scheme =
        run->launch.scheme == RS_SCHEME_CONSERVATIVE ? &rs_conservative_run : &rs_centred_run;
    const rs_run_job job = {.options = &run->resolved};
    rs_session session = {.job = &job, .header = &run->start.header};
    const bool stepped =
        scheme->open(&session, &run->start, &run->launch, &run->refusal) == RS_OK &&
        scheme->step(&session, INFINITY, &run->first, &run->refusal) == RS_OK;
    scheme->close(&session);
    run->stage = stepped ? RS_STEPPED : RS_REFUSED;
    if (!stepped)
        run->first = (rs_step_report){0};
}

void rs_rehearsal_free(rs_rehearsal *run)
{
    rs_header_free(&run->options);
    rs_state_free(&run->start);
}

rs_command rs_say_command(const rs_header *options)
{
    rs_command command = {.text = "rh-run"};
    for (const rs_entry *e = options->entries; e < options->entries + options->count; e++) {
        const size_t used = strlen(command.text);
        (void)snprintf(command.text + used, sizeof command.text - used, " --%s %s", e->key,
                       e->value);
    }
    return command;
}

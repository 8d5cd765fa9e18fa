#ifndef RS_API_RUN_H
#define RS_API_RUN_H

#include "api/state.h"
#include "run/scheme.h"

struct radstep_run {
    rs_state state; /* a copy of the caller's, on the run's grid */
    rs_session session;
    rs_run_job job; /* has only the command */
    rs_step_report last;
    rs_view view; /* for radstep_run_get; without columns once the fields have been touched */
    bool broken;  /* a step failed, and may have left anything in the fields */
    char command[RS_TEXT_MAX]; /* for the history */
};

/* Refuses a run that is NULL or broken. */
rs_status rs_public_run_check(const radstep_run *run, rs_error *err);

#endif

/* A run under way; private to this folder. Every rank makes each call. */
#ifndef RS_RUN_SESSION_H
#define RS_RUN_SESSION_H

#include "run/backup.h"
#include "run/run.h"
#include "run/series.h"

/* Where a run started, which a snapshot remembers so that `--steps` holds across a resume. */
#define RS_FIRST_STEP_KEY "first-step"

/* On ranks other than the first, `job` has only its options, `resumed`, `output` and `stop`. */
typedef struct {
    const rs_run_job *job;
    rs_header *header; /* NULL on those ranks */
    bool hdf5_result;
    rs_stepper stepper;
    long first_step;
    rs_series series;
    double *row_totals;
    rs_backup backup;
    double longest;     /* step so far */
    long suspect_steps; /* in a row, too long and with large changes */
} rs_session;

/* Steps to the end of the run, with its series and snapshots. */
rs_status rs_session_march(rs_session *session, rs_error *err);

rs_status rs_session_result(rs_session *session, rs_error *err);
rs_status rs_session_snapshot(rs_session *session, rs_error *err);

/* Whether the step just taken shows that the run has blown up.  */
bool rs_session_blown(rs_session *session, const rs_step_report *report, bool last);

/* Keeps the state, if it is time to and the state is good. */
void rs_session_back_up(rs_session *session, const rs_step_report *report);

/* Saves the last good state, and fails with the story. `cause` may be NULL, or err->text. */
rs_status rs_session_rescue(rs_session *session, const rs_step_report *report, const char *cause,
                            rs_error *err);

/* Writes the state to a file of its own. */
rs_status rs_session_save(rs_session *session, const char *path, bool hdf5, rs_error *err);

#endif

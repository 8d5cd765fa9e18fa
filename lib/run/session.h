/* A run under way; private to this folder. Every rank makes each call. */
#ifndef RS_RUN_SESSION_H
#define RS_RUN_SESSION_H

#include "run/backup.h"
#include "run/run.h"
#include "run/series.h"

/* Where a run started, which a snapshot remembers so that `--steps` holds across a resume. */
#define RS_FIRST_STEP_KEY "first-step"

/* Energies per area, over all the runs of a state. Doubles only, so that a header can hold them. */
typedef struct {
    double base;               /* the energy at the start, less what the safeguards had added */
    double supplied, radiated; /* since then... */
    double time;               /* ...up to this time, where the fluxes are only sampled */
    double supplying, radiating;
    double energy; /* when it was recorded, to tell whether the gas has been changed since */
} rs_energy_account;

typedef struct {
    bool open, sampled;
    rs_energy_account account;
    double supplying, radiating; /* now */
    double excursions[2];        /* steps with gas outside the opacity table: all, and in a row */
    long watched;                /* the step of the last look at that */
    double first_error, first_radiated, first_excursions; /* at the start of this run */
} rs_ledger;

enum { RS_STEPS_BETWEEN_WATCHES = 8 }; /* at the most */

typedef struct rs_conservative_state rs_conservative_state;

/* On ranks other than the first, `job` has only its options, `resumed`, `output` and `stop`. */
typedef struct {
    const rs_run_job *job;
    rs_header *header; /* NULL on those ranks */
    bool hdf5_result;
    rs_stepper stepper;
    long first_step;
    rs_series_plan series_plan;
    rs_series series;
    double *row_totals;
    rs_backup backup;
    double longest;                      /* step so far */
    long suspect_steps;                  /* in a row, too long and with large changes */
    rs_conservative_state *conservative; /* in place of `stepper`, for that scheme */
    rs_ledger ledger;
    long ailing_steps; /* in a row, far shorter than the longest */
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

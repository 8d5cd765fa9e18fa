/* A run under way; whether rh-run, a program that uses the library or an audit steps it. Every rank
 * makes each call. */
#ifndef RS_RUN_SESSION_H
#define RS_RUN_SESSION_H

#include "run/forecast.h"
#include "run/run.h"
#include "run/series.h"

/* Where a run started, which a snapshot remembers so that `--steps` holds across a resume. */
#define RS_FIRST_STEP_KEY "first-step"

/* Energies per area, over all the runs of a state. */
typedef struct {
    double base;                 /* the energy at the start, less what the safeguards had added */
    double supplied, radiated;   /* since then... */
    double time;                 /* ...up to this time */
    double supplying, radiating; /* at that time, where the fluxes are only sampled */
    double energy;  /* when it was recorded, to tell whether the gas has been changed since */
    double guarded; /* what the safeguards had added by `time` */
} rs_energy_account;

typedef struct {
    bool open;
    rs_energy_account account;
    double supplying, radiating; /* now */
    double excursions, streak;   /* steps with gas outside the opacity table: all, and in a row */
    long watched;                /* the step of the last look at that */
    double first_error, first_radiated, first_excursions; /* at the start of this run */
} rs_budget;

typedef struct {
    double energy;     /* per area; a part of RS_ENERGY */
    double largest;    /* |B| */
    double divergence; /* the largest |div B| times the least size of its cell, over that */
} rs_field_totals;

enum { RS_STEPS_BETWEEN_WATCHES = 8 }; /* at the most */

typedef struct rs_run_scheme rs_run_scheme;
typedef struct rs_conservative_state rs_conservative_state;

/* Rank 0 sets the members down to `forecast`, and sends them to the others. */
typedef struct {
    rs_run_options options;
    rs_launch launch;
    int ranks; /* that work on it */
    bool resumed, hdf5_result;
    long first_step;
    rs_series_plan series_plan;
    rs_forecast forecast;

    const rs_run_job *job; /* for its files and messages; on the other ranks it has only `stop` */
    const rs_run_scheme *scheme;
    rs_header *header; /* NULL on those ranks */
    rs_series series;
    struct {
        double time;
        long step;
    } backup;                            /* of the good state that the scheme keeps */
    double longest;                      /* step so far */
    long suspect_steps;                  /* in a row, too long and with large changes */
    rs_conservative_state *conservative; /* the scheme has one of these two */
    struct rs_centred_stepper *centred;
    rs_budget budget;
    rs_field_totals field; /* as of the scheme's last `totals` */
    rs_settling settling;
    long stalled_steps; /* in a row, far shorter than the longest */
} rs_session;

/* Sets the options and the launch of a new run from `given`, and moves the state to its grid. */
rs_status rs_session_prepare(rs_session *session, rs_state *state, const rs_header *given,
                             rs_error *err);

/* Loads `state`, which is NULL on all ranks but the first, and borrows its header. The session
 * needs the scheme's `close` either way. */
rs_status rs_session_open(rs_session *session, rs_state *state, rs_error *err);

/* One step, which is entered in the accounts. */
rs_status rs_session_step(rs_session *session, double until, rs_step_report *report, rs_error *err);

/* The totals of a row of the series, and its extras. */
void rs_session_totals(rs_session *session, double totals[RS_TOTALS],
                       double extras[RS_SERIES_EXTRAS]);

/* Whether there is a steady state to reach: energy is supplied, and radiation takes it away. */
bool rs_session_can_settle(const rs_session *session);

/* The verdict on that is a note in the header, which `note` renews. It also warns of what the
 * energy budget does not account for. The other two calls are not collective. */
rs_status rs_verdict_note(rs_session *session, rs_error *err);
void rs_verdict_drop(rs_session *session);
const char *rs_verdict_text(const rs_session *session); /* NULL without one */

/* Steps to the end of the run, with its series and snapshots. */
rs_status rs_session_evolve(rs_session *session, rs_error *err);

rs_status rs_session_result(rs_session *session, rs_error *err);

/* Whether the step just taken shows that the run has blown up.  */
bool rs_session_blown(rs_session *session, const rs_step_report *report, bool last);

/* Keeps the state, if it is time to and the state is good. */
void rs_session_back_up(rs_session *session, const rs_step_report *report);

/* Saves the last good state, and fails with the story. `cause` may be NULL, or err->text. */
rs_status rs_session_rescue(rs_session *session, const rs_step_report *report, const char *cause,
                            rs_error *err);

/* Writes the state to a file of its own. */
rs_status rs_session_save(rs_session *session, const char *path, rs_format format, rs_error *err);

#endif

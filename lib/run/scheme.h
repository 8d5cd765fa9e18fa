/* A scheme, as a run sees it: a table of functions on the session, which holds its state. All else
 * in this folder serves every scheme. Every rank makes each call. */
#ifndef RS_RUN_SCHEME_H
#define RS_RUN_SCHEME_H

#include "integrate/search.h"
#include "run/session.h"
#include "run/view.h"

typedef struct {
    const rs_mesh *mesh;
    const rs_physics *physics;
    double time;
    long step;
    const double *added; /* the accounts of the safeguards */
    int steering;        /* an rs_steer */
    bool steerable;
    double steering_heat; /* per area, in the last step */
} rs_run_status;

struct rs_run_scheme {
    /* `state` is NULL on all ranks but the first. It needs closing either way. */
    rs_status (*open)(rs_session *session, const rs_state *state, rs_error *err);
    void (*close)(rs_session *session);
    rs_run_status (*status_of)(const rs_session *session);

    rs_step_report (*plan)(rs_session *session, double until);
    /* A scheme that `conserves` reports what the step supplied and radiated. Any other calls
     * rs_budget_sample now and then. */
    bool conserves;
    rs_status (*step)(rs_session *session, double until, rs_step_report *report, rs_error *err);
    rs_status (*measure)(rs_session *session, double row[RS_MEASURES], rs_error *err);
    /* As rs_control_breaks. */
    bool (*breaks)(rs_session *session, double dt, bool implicit, char *text, size_t size);

    /* Also brings the budget's rates and the session's `field` up to date. */
    void (*totals)(rs_session *session, double totals[RS_TOTALS]);
    /* The part of the gas that lies outside its opacity table; `err` then names one place. */
    double (*outside)(const rs_session *session, rs_error *err);

    /* Sets its own keys for an exact restart, and prepares the view. */
    rs_status (*show)(rs_session *session, rs_header *header, rs_view *view, rs_error *err);

    /* For a run that blows up: keeping a good state, going back to it, where the fault is, and what
     * to try when the step is not to blame. */
    void (*keep)(rs_session *session);
    bool (*restore)(rs_session *session);
    rs_place (*worst)(const rs_session *session);
    const char *remedy;
};

extern const rs_run_scheme rs_centred_run, rs_conservative_run;

static inline rs_run_status rs_session_status(const rs_session *session)
{
    return session->scheme->status_of(session);
}

/* Brings the header up to date, and the view. */
rs_status rs_session_view(rs_session *session, rs_view *view, rs_error *err);

#endif

/* What an audit needs to know of a code and its scheme. Each is one file of this folder, with a row
 * in code.c. */
#ifndef RS_AUDIT_CODES_CODE_H
#define RS_AUDIT_CODES_CODE_H

#include "audit/audit.h"
#include "audit/prose.h"

/* The step that a code's own rules allow at one point. */
typedef struct {
    double dt;
    const char *cause; /* a phrase, such as "its rule for sound (cdt)" */
} rs_allowance;

/* A change to a code's settings. */
typedef struct {
    const char *name, *effect;
    char lines[4][160]; /* to paste; "" for none */
    rs_allowance step;  /* that it then takes */
    double limit;       /* on the step, where the change lengthens it; otherwise 0 */
    bool corrects;      /* it mends a fault, and so need not gain */
} rs_advice;

enum { RS_ADVICE_MAX = 4 };

typedef struct {
    size_t count;
    rs_advice list[RS_ADVICE_MAX];
} rs_advice_list;

/* How far our model of a run can be trusted. The settings of every other code start with it, and
 * code.c fills it: from what the reader told rs_run_logged_step, rs_run_not_modelled and
 * rs_run_cannot_run, and from the settings incomplete, unguarded and logged_dt, which every code
 * has without a row in its group. */
typedef struct {
    bool incomplete;   /* the run has terms that the audit leaves out */
    bool unguarded;    /* and the user has not vouched that they are slow: no verdict */
    double logged;     /* the step that the run really took, in seconds; 0 if unknown */
    bool edited;       /* it took it with other settings */
    const char *names; /* of those terms, or NULL; this and the next borrow the state's header */
    const char *fault; /* why the code would not run, or NULL */
} rs_omissions;

typedef struct rs_code rs_code;

/* `d` is the size of a cell, and 0 in an unused direction. */
struct rs_code {
    const char *name, *title; /* for --code, and for a sentence */

    bool captures; /* its heating is a difference of fluxes, and needs no resolved photosphere */

    /* The first three may be NULL. This one fits the plan and the request's settings together. */
    rs_status (*complete_plan)(const rs_sample *sample, const rs_plan_request *request,
                               rs_plan *plan, rs_error *err);
    rs_ray_chooser *choose_rays; /* NULL for the centred scheme's */
    /* As rs_stratum_add, for each point that the audit has. */
    double (*add_point)(const rs_audit *audit, rs_stratum *stratum, const rs_discretisation *scheme,
                        const rs_gas_point *point, double fastest);
    /* Sets audit->sharp from the strata, which it may correct. */
    rs_status (*find_limit)(rs_audit *audit, const rs_discretisation *scheme, rs_error *err);
    /* Adds to the report; may be NULL. */
    void (*remark)(const rs_audit *audit, rs_page *page);

    /* The rest is NULL for radstep, which steps at RS_SAFETY of the limit. */
    const char *key;       /* of the header entry that holds a run's settings */
    const char *pasting;   /* a sentence on where its advice goes */
    const rs_group *group; /* those settings, under the code's own names in lower case */
    size_t size;           /* of their struct */
    rs_allowance (*rule)(const void *settings, const rs_physics *physics, const double d[3],
                         const rs_gas_point *point);
    /* |u_y| of a shearing box at x, or NAN for the state's own shear about its middle; may be NULL.
     */
    double (*shear_flow)(const void *settings, double x);
    bool holds_shear; /* its u_y includes that flow, so that the two may cancel */
    rs_status (*advise)(const rs_audit *audit, rs_advice_list *advice, rs_error *err);
};

extern const rs_code rs_centred_code, rs_conservative_code, rs_pencil_code, rs_muram_code,
    rs_athena_code;

/* --code and --code-settings. */
extern const rs_group rs_code_group;

/* Sets the request's code, and its settings: the defaults < the state's header < `given`. The
 * caller frees `request->settings` either way. */
rs_status rs_code_choose(const rs_state *state, const rs_header *given, rs_plan_request *request,
                         rs_error *err);

/* Sets the audit's `code` and `code_cause`, and each row's dt_code. */
void rs_code_find_step(rs_audit *audit);

/* The step that the audited code would take with other settings. */
rs_allowance rs_code_step_with(const rs_audit *audit, const void *settings);

/* The values are the codes in tables. */
typedef enum { RS_STEP_SOUND, RS_STEP_WASTEFUL, RS_STEP_UNSAFE, RS_STEP_UNKNOWN } rs_verdict;

rs_verdict rs_code_verdict(const rs_audit *audit);

/* The step in the run's own record, in seconds; 0 for none. */
double rs_code_logged_step(const rs_audit *audit);

/* Whether that record is of the audited settings and cells, so that dt_code must match it. */
bool rs_code_is_checked(const rs_audit *audit);

/* Why the verdict is RS_STEP_UNKNOWN, as a clause; "" for any other. */
typedef struct {
    char text[RS_MESSAGE_MAX];
} rs_reason;

rs_reason rs_code_why_unknown(const rs_audit *audit);

/* The rest serves the codes. */

static inline rs_allowance rs_allowance_least(rs_allowance a, rs_allowance b)
{
    return b.dt < a.dt ? b : a;
}

/* For a code whose limit needs no set of lattice rays. */
rs_ray_chooser rs_no_rays;

/* The sum of 1 / d^power over the directions in use. */
double rs_cells_power(const double d[3], int power);

/* To three digits, downwards, so that advice as printed is no bolder than as worked out. */
double rs_round_down(double value);

#endif

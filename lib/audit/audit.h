/* Every rule for the time step, at every height of a planned run. */
#ifndef RS_AUDIT_AUDIT_H
#define RS_AUDIT_AUDIT_H

#include "audit/plan.h"
#include "centred/stability/paper.h"
#include "centred/stability/sharp.h"
#include "integrate/system.h"

/* The grey opacities of means.h. */
typedef enum { RS_PLANCK_MEAN, RS_ROSSELAND_MEAN, RS_MEANS } rs_grey_mean;

/* One height. Each of the paper's steps is the least in the plane; `point`, and the two parts of
 * dt_rad, are those of the point where dt_rad is. */
typedef struct {
    const rs_height *level;
    rs_gas_point point;
    double dz, beta_tau;
    rs_paper paper;
    double shock_mean;        /* the step for the plane's mean shock viscosity */
    double dt_code;           /* that the code's own settings give */
    double by_mean[RS_MEANS]; /* dt_sharp with each; 0 for one that is not known */
} rs_audit_row;

/* The values are the codes in tables. */
typedef enum { RS_NO_PROBLEM, RS_PROBLEM_A, RS_PROBLEM_B } rs_problem;

/* Why the sharp rule may miss the true limit. The values are the codes in tables. */
typedef enum {
    RS_SURE,
    RS_DOUBT_STEEP,
    RS_DOUBT_PATCHY,
    RS_DOUBT_PRESSURE,
    RS_DOUBT_ESTIMATE
} rs_doubt;

/* Owns its arrays and its system, and borrows the sample and the plan. */
typedef struct {
    const rs_sample *sample;
    const rs_plan *plan;
    size_t count;
    rs_audit_row *rows;
    rs_stratum *strata;
    size_t worst, deep; /* the rows of dt_sharp, and of the least dt_rad */
    rs_step sharp, paper;
    double dt_sound, dt_athena; /* by the paper's rules */
    rs_step uncooled;           /* the scheme's limit but for cooling, or else dt_sound */
    double stiffness;           /* that over the limit */
    rs_problem problem;
    rs_doubt doubt;
    rs_step code;           /* that the code's own settings give */
    const char *code_cause; /* which of its rules that is, as a phrase */
    bool mixed_frame;       /* the code's radiation moves with the gas, and so may be trapped */
    bool carries;           /* a default run of radstep needs radiation's energy */
    long rays;              /* 0 if they do not bear on the step */
    int bands;              /* 0 or 1 for grey */
    double ruled; /* the limit as a run of radstep estimates it; otherwise that of `sharp` */
    /* That an explicit and a default run of the conservative scheme take; otherwise 0. */
    rs_step explicit_step, courant_step;
    double alfven_limit; /* of the run; 0 without a field */
    bool every_row;
    /* rs_means_compare sets these, and frees the system that the conservative scheme leaves it. */
    bool compared;
    rs_step by_mean[RS_MEANS];
    rs_system *system;
    double *planes;  /* that system's, as it was first evaluated */
    rs_state mosaic; /* that stood for a wide box of that scheme; otherwise zeroed */
} rs_audit;

/* Without `every_row` the strata are right only as far as the limit depends on them. `audit`
 * needs freeing either way. */
rs_status rs_audit_create(const rs_sample *sample, const rs_plan *plan, bool every_row,
                          rs_audit *audit, rs_error *err);
void rs_audit_free(rs_audit *audit);

/* Point `which` of a row, as it is in the planned run, and the size of its cell. */
rs_gas_point rs_audit_point(const rs_audit *audit, size_t row, size_t which, double d[3]);

/* The place, counted in rows, where the optical depth from above first reaches tau; negative when
 * that is outside the box. */
double rs_audit_find_depth(const rs_audit *audit, double tau);

/* Interpolates a member of the rows, or its logarithm if that exists, at such a place. */
typedef double rs_row_value(const rs_audit_row *row);
double rs_audit_interpolate(const rs_audit *audit, double place, rs_row_value *value);

/* One sentence, or NULL for RS_SURE. */
const char *rs_doubt_text(rs_doubt doubt);

#endif

/* radstep: radiation hydrodynamics, and its time step. The manual is radstep(3).
 *
 * Units are cgs, and z is height. `options` are written as for the programs, as in
 * "--g 2.7e4 --opacity stellar --dims 3", and may be NULL. Arrays belong to the caller, and
 * are not retained. Threads may work concurrently on different objects, and may share one
 * that they pass as const. Each radstep_*_free accepts NULL. */
#ifndef RADSTEP_H
#define RADSTEP_H

#include <stddef.h>

#define RADSTEP_VERSION "0.3.0"

#ifdef __cplusplus
extern "C" {
#endif

/* The values are the programs' exit codes. */
typedef enum {
    RADSTEP_OK = 0,
    RADSTEP_FAILED = 1, /* bad data, or a failed computation */
    RADSTEP_MISUSE = 2  /* an invalid option or argument */
} radstep_status;

/* The version of the loaded library, which may be newer than RADSTEP_VERSION. */
const char *radstep_version(void);

/* From this thread's last call that returns a status: one line on why it failed, and a line for
 * each warning. They are "" if there is none, and valid until its next such call. */
const char *radstep_error(void);
const char *radstep_warnings(void);

/* A 1-D, 2-D or 3-D model on a grid, with its physics. */
typedef struct radstep_state radstep_state;

/* Reads any file that the programs read; "-" is standard input. */
radstep_status radstep_state_read(const char *path, const char *options, radstep_state **state);

/* Makes a column at rest from n heights, in ascending or descending order. */
radstep_status radstep_state_create(const char *options, size_t n, const double *z,
                                    const double *rho, const double *temperature,
                                    radstep_state **state);
void radstep_state_free(radstep_state *state);

/* The number of values of "x", "y", "z", or a field such as "rho", "T" or "bz"; 0 if absent. */
size_t radstep_state_count(const radstep_state *state, const char *name);

/* Copies those n values. x varies fastest, then y, then z in ascending order. */
radstep_status radstep_state_get(const radstep_state *state, const char *name, size_t n,
                                 double *values);

/* The value of a header key, such as "g" or "teff", or NULL. It belongs to the state. */
const char *radstep_state_setting(const radstep_state *state, const char *name);
double radstep_state_time(const radstep_state *state);

/* An equation of state and an opacity. */
typedef struct radstep_gas radstep_gas;

/* The options override the physics of `like`, or the defaults if that is NULL. */
radstep_status radstep_gas_create(const radstep_state *like, const char *options,
                                  radstep_gas **gas);
void radstep_gas_free(radstep_gas *gas);

/* A quantity such as "p", "cp", "c_s" or "kappa" at n points. */
radstep_status radstep_gas_evaluate(const radstep_gas *gas, const char *name, size_t n,
                                    const double *rho, const double *temperature, double *values);

/* The audit of the time step. Create one, and use it at every step. */
typedef struct radstep_audit radstep_audit;

/* Takes the options of dt-audit(1) for the physics and the planned run. `like` is as above. */
radstep_status radstep_audit_create(const radstep_state *like, const char *options,
                                    radstep_audit **audit);
void radstep_audit_free(radstep_audit *audit);

/* Sets *dt to the longest stable explicit step of a column of n heights, in ascending or descending
 * order, or to 0 on failure. It has no safety factor. */
radstep_status radstep_audit_column(radstep_audit *audit, size_t n, const double *z,
                                    const double *rho, const double *temperature, double *dt);

/* Supplies, for the next column only, one of "ux", "uy" and "uz", of "bx", "by" and "bz" in gauss,
 * or the caller's own "kappa", "p", "cp" or "gamma1". */
radstep_status radstep_audit_give(radstep_audit *audit, const char *name, size_t n,
                                  const double *values);

/* Audits a state as dt-audit(1) does. The state must outlive all queries of the result. */
radstep_status radstep_audit_state(radstep_audit *audit, const radstep_state *state, double *dt);

/* What limited the step in the last audit, such as "optically thin cooling", or "" if it failed. */
const char *radstep_audit_limit(const radstep_audit *audit);

/* A number such as "dt_paper", "dt_sound" or "z_limit". */
radstep_status radstep_audit_value(const radstep_audit *audit, const char *name, double *value);

/* A profile such as "dt_sharp", "dt_thin" or "tau", in the order of the heights that were given. */
radstep_status radstep_audit_profile(radstep_audit *audit, const char *name, size_t n,
                                     double *values);

/* The report of dt-audit(1), with its remedies. It is valid until the next audit or report. */
radstep_status radstep_audit_report(radstep_audit *audit, const char **text);

/* A simulation that the caller steps. */
typedef struct radstep_run radstep_run;

/* Starts from a copy of the state. Takes the options of rh-run(1), except those for the end of the
 * run and for output files. */
radstep_status radstep_run_create(const radstep_state *state, const char *options,
                                  radstep_run **run);
void radstep_run_free(radstep_run *run);

/* Takes one step that ends no later than `until`, which may be infinite; or advances to `until`.
 * The simulation time continues that of the initial state. */
radstep_status radstep_run_step(radstep_run *run, double until);
radstep_status radstep_run_advance(radstep_run *run, double until);
double radstep_run_time(const radstep_run *run);

/* A quantity of rh-run's time series, such as "dt", "mass" or "luminosity". */
radstep_status radstep_run_value(radstep_run *run, const char *name, double *value);

/* As for a state, with every column that rh-run writes. */
size_t radstep_run_count(const radstep_run *run, const char *name);
radstep_status radstep_run_get(radstep_run *run, const char *name, size_t n, double *values);

/* Writes the state atomically, in the format that the extension implies. */
radstep_status radstep_run_write(radstep_run *run, const char *path);

#ifdef __cplusplus
}
#endif

#endif

/* library STATE: times the calls of radstep.h on a state, and on the gas of its first column. */
#include "clock.h"
#include "radstep.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { AUDITS = 200, STEPS = 3, GAS_POINTS = 100000 };

static double last;

/* Prints the seconds since the last line, for each of `count`. */
static void report(const char *what, radstep_status status, size_t count)
{
    if (status != RADSTEP_OK) {
        (void)fprintf(stderr, "library: %s: %s\n", what, radstep_error());
        exit(EXIT_FAILURE);
    }
    printf("  %-44s %10.2g\n", what, (bench_clock() - last) / (double)count);
    last = bench_clock();
}

static void time_gas(const radstep_state *state, size_t n, const double *rho, const double *t,
                     double *values)
{
    radstep_gas *gas = NULL;
    const size_t count = n < GAS_POINTS ? n : GAS_POINTS;
    report("radstep_gas_create", radstep_gas_create(state, NULL, &gas), 1);
    report("radstep_gas_evaluate, cp at a point",
           radstep_gas_evaluate(gas, "cp", count, rho, t, values), count);
    report("radstep_gas_evaluate, kappa at a point",
           radstep_gas_evaluate(gas, "kappa", count, rho, t, values), count);
    radstep_gas_free(gas);
}

/* Leaves the first column at the start of `rho` and `t`. */
static void time_audit(const radstep_state *state, size_t n, double *rho, double *t, double *z)
{
    const size_t nz = radstep_state_count(state, "z");
    for (size_t k = 0; k < nz; k++) {
        rho[k] = rho[k * (n / nz)];
        t[k] = t[k * (n / nz)];
    }
    radstep_audit *audit = NULL;
    double dt = 0;
    radstep_status status = radstep_state_get(state, "z", nz, z);
    if (status == RADSTEP_OK)
        status = radstep_audit_create(state, "--scheme centred --dims 3", &audit);
    report("radstep_audit_create", status, 1);
    report("radstep_audit_column, at first", radstep_audit_column(audit, nz, z, rho, t, &dt), 1);
    for (int i = 0; i < AUDITS && status == RADSTEP_OK; i++)
        status = radstep_audit_column(audit, nz, z, rho, t, &dt);
    report("radstep_audit_column, again", status, AUDITS);
    radstep_audit_free(audit);
}

static void time_run(const radstep_state *state)
{
    radstep_run *run = NULL;
    radstep_status status = radstep_run_create(state, NULL, &run);
    report("radstep_run_create", status, 1);
    for (int i = 0; i < STEPS && status == RADSTEP_OK; i++)
        status = radstep_run_step(run, INFINITY);
    report("radstep_run_step", status, STEPS);
    double mass = 0;
    report("radstep_run_value", radstep_run_value(run, "mass", &mass), 1);
    const size_t n = radstep_run_count(run, "rho");
    double *const values = calloc(n, sizeof *values);
    report("radstep_run_get, rho", radstep_run_get(run, "rho", n, values), 1);
    report("radstep_run_get, then uz", radstep_run_get(run, "uz", n, values), 1);
    report("radstep_run_get, then T", radstep_run_get(run, "T", n, values), 1);
    free(values);
    radstep_run_free(run);
}

int main(int argc, char **argv)
{
    radstep_state *state = NULL;
    last = bench_clock();
    report("radstep_state_read", radstep_state_read(argc > 1 ? argv[1] : "-", NULL, &state), 1);
    const size_t n = radstep_state_count(state, "rho");
    double *const rho = calloc(3 * n, sizeof *rho);
    if (rho == NULL)
        return EXIT_FAILURE;
    report("radstep_state_get, rho", radstep_state_get(state, "rho", n, rho), 1);
    report("radstep_state_get, T", radstep_state_get(state, "T", n, rho + n), 1);
    time_gas(state, n, rho, rho + n, rho + 2 * n);
    time_audit(state, n, rho, rho + n, rho + 2 * n);
    time_run(state);
    free(rho);
    radstep_state_free(state);
    return EXIT_SUCCESS;
}

/* The public calls, through radstep.h alone. */
#include "check.h"
#include "radstep.h"

#include <fenv.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { N = 40 };

/* CODATA 2018 */
static const double SIGMA = 5.670374419e-5, GAS_CONSTANT = 8.31446262e7;
static const double KAPPA = 0.34, HOT = 5e4, CP = 2.5 * 8.31446262e7 / 0.6;
#define STAR "--g 2.7e4 --opacity 0.34"

#define OK(call) CHECK((call) == RADSTEP_OK || !puts(radstep_error()))
#define REFUSED(call, status, words) CHECK((call) == (status) && strstr(radstep_error(), words))

typedef struct {
    double z[N], rho[N], t[N];
} column;

/* Isothermal. Each cell is `growth` times the one below. */
static column atmosphere(double growth)
{
    column c = {.z = {0}};
    for (int k = 0; k < N; k++) {
        c.z[k] = k > 0 ? c.z[k - 1] + 2e7 * pow(growth, k) : 0;
        c.rho[k] = 1e-9 * exp(-c.z[k] * 0.6 * 2.7e4 / (GAS_CONSTANT * HOT));
        c.t[k] = HOT;
    }
    return c;
}

static double step_of(radstep_audit *audit, const column *c)
{
    double dt = NAN;
    OK(radstep_audit_column(audit, N, c->z, c->rho, c->t, &dt));
    return dt;
}

static double value_of(const radstep_audit *audit, const char *name)
{
    double value = NAN;
    OK(radstep_audit_value(audit, name, &value));
    return value;
}

static void test_gas(void)
{
    radstep_gas *gas = NULL;
    const double rho = 1e-9, cold = -1;
    double value = 0;
    OK(radstep_gas_create(NULL, "--mu=1.2 --gamma '7/5'\n--no-upwind --opacity 0.34", &gas));
    OK(radstep_gas_evaluate(gas, "c_s", 1, &rho, &HOT, &value));
    CHECK_CLOSE(value, sqrt(1.4 * GAS_CONSTANT * HOT / 1.2), 1e-6);
    OK(radstep_gas_evaluate(gas, "kappa", 1, &rho, &HOT, &value));
    CHECK_CLOSE(value, KAPPA, 1e-12);
    REFUSED(radstep_gas_evaluate(gas, "cs", 1, &rho, &HOT, &value), RADSTEP_MISUSE, "c_s");
    REFUSED(radstep_gas_evaluate(gas, "p", 1, &rho, &cold, &value), RADSTEP_FAILED, "T is -1");
    radstep_gas_free(gas);
}

static void test_bad_options(void)
{
    static const char *const cases[][2] = {
        {"--dimz 3", "did you mean --dims"}, {"--dz", "needs a value"},
        {"--dz --g 1", "needs a value"},     {"dims 3", "unexpected"},
        {"--opacity 'x", "not closed"},      {"--g -1", "--g: must be"},
        {"--no-upwind=1", "no value"},       {"--gamma 1", "above 1"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        radstep_audit *audit = NULL;
        REFUSED(radstep_audit_create(NULL, cases[i][0], &audit), RADSTEP_MISUSE, cases[i][1]);
        CHECK(audit == NULL);
    }
}

/* The paper's thin rule is four cooling times, kappa 16 sigma T^3 / cp each. */
static void test_column(radstep_audit *audit)
{
    const column up = atmosphere(1);
    column down;
    for (int k = 0; k < N; k++) {
        down.z[k] = up.z[N - 1 - k];
        down.rho[k] = up.rho[N - 1 - k];
        down.t[k] = HOT;
    }
    double thin[N], z[N];
    const double dt = step_of(audit, &up);
    CHECK(strcmp(radstep_audit_limit(audit), "optically thin cooling") == 0);
    CHECK(step_of(audit, &down) == dt);
    OK(radstep_audit_profile(audit, "dt_thin", N, thin));
    OK(radstep_audit_profile(audit, "z", N, z));
    CHECK_CLOSE(thin[3], 4 * CP / (16 * SIGMA * pow(HOT, 3) * KAPPA), 1e-6);
    CHECK(z[0] == down.z[0]);
    CHECK(value_of(audit, "dt_sharp") == dt);
    const char *report = NULL;
    OK(radstep_audit_report(audit, &report));
    CHECK(strstr(report, "Remedies") != NULL);
}

static void test_given_fields(radstep_audit *audit)
{
    const column c = atmosphere(1);
    double values[N];
    const double dt = step_of(audit, &c), sound = value_of(audit, "dt_sound");
    for (int k = 0; k < N; k++)
        values[k] = KAPPA / 2;
    OK(radstep_audit_give(audit, "kappa", N, values));
    CHECK_CLOSE(step_of(audit, &c), 2 * dt, 0.01);
    CHECK(step_of(audit, &c) == dt);

    for (int k = 0; k < N; k++)
        values[k] = sqrt(CP * HOT * 2 / 3); /* the speed of sound */
    OK(radstep_audit_give(audit, "uz", N, values));
    (void)step_of(audit, &c);
    CHECK_CLOSE(value_of(audit, "dt_sound"), sound / 2, 1e-6);

    double none = 1;
    OK(radstep_audit_give(audit, "uz", N - 1, values));
    REFUSED(radstep_audit_column(audit, N, c.z, c.rho, c.t, &none), RADSTEP_MISUSE, "39 values");
    CHECK(none == 0);
}

/* Where nothing cools, sound crosses the smallest cell first, however deep that lies. */
static void test_uneven_heights(void)
{
    const column c = atmosphere(1.05);
    radstep_audit *audit = NULL;
    double dz[N];
    OK(radstep_audit_create(NULL, "--g 2.7e4 --opacity 1e-6", &audit));
    const double dt = step_of(audit, &c);
    OK(radstep_audit_profile(audit, "dz", N, dz));
    CHECK_CLOSE(dz[N / 2], (c.z[N / 2 + 1] - c.z[N / 2 - 1]) / 2, 0.03);
    CHECK(strcmp(radstep_audit_limit(audit), "sound") == 0);
    /* RK3 is stable up to sqrt(3), and sixth-order differences reach k dz = 1.586. */
    CHECK_CLOSE(dt, sqrt(3) / 1.586 * c.z[1] / sqrt(CP * HOT * 2 / 3), 0.2);
    radstep_audit_free(audit);
}

static void test_bad_columns(radstep_audit *audit)
{
    column c = atmosphere(1);
    double dt = 0;
    REFUSED(radstep_audit_column(audit, 1, c.z, c.rho, c.t, &dt), RADSTEP_MISUSE, "two heights");
    REFUSED(radstep_audit_column(audit, N, c.z, NULL, c.t, &dt), RADSTEP_MISUSE, "NULL");
    c.z[9] = c.z[8];
    REFUSED(radstep_audit_column(audit, N, c.z, c.rho, c.t, &dt), RADSTEP_FAILED, "point 10 of");
    c.t[4] = NAN;
    REFUSED(radstep_audit_column(audit, N, c.z, c.rho, c.t, &dt), RADSTEP_FAILED, "T is nan");
    REFUSED(radstep_audit_value(audit, "dt_sharp", &dt), RADSTEP_MISUSE, "no result");
}

static void test_state(radstep_audit *audit)
{
    const column c = atmosphere(1);
    radstep_state *state = NULL;
    double rho[N], dt = 0;
    OK(radstep_state_create(STAR " --scheme centred", N, c.z, c.rho, c.t, &state));
    OK(radstep_state_get(state, "rho", N, rho));
    CHECK_CLOSE(rho[7], c.rho[7], 1e-14);
    OK(radstep_audit_state(audit, state, &dt));
    CHECK(dt == step_of(audit, &c));
    REFUSED(radstep_state_get(state, "rho", 2, rho), RADSTEP_MISUSE, "has 40 values");
    REFUSED(radstep_state_get(state, "tau", N, rho), RADSTEP_FAILED, "has no tau");
    radstep_state_free(state);

    const char *const stream = "tests/released/stored/stream.txt";
    REFUSED(radstep_state_read(stream, NULL, &state), RADSTEP_FAILED, "--model 1");
    REFUSED(radstep_state_read(stream, "--model 3", &state), RADSTEP_FAILED, "it holds 2");
    OK(radstep_state_read(stream, "--model 2 --mu 1", &state));
    CHECK(strtod(radstep_state_setting(state, "teff"), NULL) == 30000);
    CHECK(strcmp(radstep_state_setting(state, "mu"), "1") == 0);
    radstep_state_free(state);

    OK(radstep_state_read("tests/released/stored/run/step-0000000004.txt", NULL, &state));
    CHECK(radstep_state_count(state, "x") == 4 && radstep_state_count(state, "T") == 4UL * 16);
    CHECK(radstep_state_time(state) == 0.14182396472721773);
    radstep_state_free(state);
}

static void test_warnings_and_environment(void)
{
    const column c = atmosphere(1);
    radstep_audit *audit = NULL;
    double dt = 0;
    OK(radstep_audit_create(NULL, "--opacity 0.34 --z-max 1e12", &audit));
    (void)feclearexcept(FE_ALL_EXCEPT);
    OK(radstep_audit_column(audit, N, c.z, c.rho, c.t, &dt));
    CHECK(fetestexcept(FE_INVALID | FE_DIVBYZERO) == 0);
    CHECK(strstr(radstep_warnings(), "nothing beyond is audited\n") != NULL);
    radstep_audit_free(audit);
}

/* Leaves the step at `result`, or 0 if it ever changed. */
static void *audit_often(void *result)
{
    const column c = atmosphere(1);
    double *const first = result;
    for (int pass = 0; pass < 20; pass++) {
        radstep_audit *audit = NULL;
        double dt = 0;
        (void)radstep_audit_create(NULL, "--g 2.7e4 --opacity stellar", &audit);
        (void)radstep_audit_column(audit, N, c.z, c.rho, c.t, &dt);
        *first = pass == 0 || dt == *first ? dt : 0;
        radstep_audit_free(audit);
    }
    return NULL;
}

static void test_threads(void)
{
    enum { THREADS = 4 };
    pthread_t threads[THREADS];
    double alone = 0, together[THREADS];
    (void)audit_often(&alone);
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_create(&threads[i], NULL, audit_often, &together[i]) == 0);
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_join(threads[i], NULL) == 0 && together[i] == alone && alone > 0);
}

int main(void)
{
    radstep_audit *audit = NULL;
    if (!OK(radstep_audit_create(NULL, STAR, &audit)))
        return check_result();
    test_column(audit);
    test_given_fields(audit);
    test_bad_columns(audit);
    test_state(audit);
    radstep_audit_free(audit);
    test_uneven_heights();
    test_gas();
    test_bad_options();
    test_warnings_and_environment();
    test_threads();
    return check_result();
}

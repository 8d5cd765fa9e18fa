/* Stepping a run, through radstep.h alone. */
#include "check.h"
#include "radstep.h"

#include <string.h>

enum { NX = 4, NY = 6, NZ = 24, POINTS = NX * NY * NZ };

static double value_of(radstep_run *run, const char *name)
{
    double value = NAN;
    CHECK(radstep_run_value(run, name, &value) == RADSTEP_OK);
    return value;
}

static void test_grid(const radstep_state *star, radstep_run *run)
{
    double x[NX], y[NY], z[NZ], column[NZ], box[POINTS];
    CHECK(radstep_run_count(run, "T") == POINTS && radstep_run_count(run, "y") == NY);
    CHECK(radstep_run_get(run, "x", NX, x) == RADSTEP_OK);
    CHECK(radstep_run_get(run, "y", NY, y) == RADSTEP_OK);
    CHECK(radstep_run_get(run, "z", NZ, z) == RADSTEP_OK);
    CHECK_CLOSE(x[NX - 1] - x[0], 3e8, 1e-12);
    CHECK_CLOSE(y[NY - 1] - y[0], 2.5e8, 1e-12);
    CHECK_CLOSE(z[NZ - 1], 5e8, 1e-12);
    CHECK(radstep_state_get(star, "T", NZ, column) == RADSTEP_OK);
    CHECK(radstep_run_get(run, "T", POINTS, box) == RADSTEP_OK);
    CHECK_CLOSE(box[7 * NX * NY + 5], column[7], 1e-12);
    CHECK(radstep_run_get(run, "T", NZ, box) == RADSTEP_MISUSE);
    CHECK(radstep_run_get(run, "temp", POINTS, box) == RADSTEP_MISUSE);
}

static void test_steps(radstep_run *run)
{
    const double mass = value_of(run, "mass");
    CHECK(radstep_run_step(run, INFINITY) == RADSTEP_OK);
    CHECK(value_of(run, "step") == 1 && value_of(run, "dt") == radstep_run_time(run));
    CHECK(radstep_run_advance(run, 0.5) == RADSTEP_OK && radstep_run_time(run) == 0.5);
    CHECK(radstep_run_advance(run, 0.5) == RADSTEP_OK);
    CHECK_CLOSE(value_of(run, "mass"), mass, 1e-9);
    CHECK(radstep_run_step(run, 0.5) == RADSTEP_MISUSE);
    CHECK(radstep_run_advance(run, 0.4) == RADSTEP_MISUSE);
    CHECK(radstep_run_advance(run, INFINITY) == RADSTEP_MISUSE);
}

static void test_failure(const radstep_state *star)
{
    radstep_run *run = NULL;
    double value = 0;
    CHECK(radstep_run_create(star, "--t-end 5", &run) == RADSTEP_MISUSE && run == NULL);
    CHECK(radstep_run_create(star, "--radiation explicit --dt 5", &run) == RADSTEP_OK);
    CHECK(radstep_run_advance(run, 1e3) == RADSTEP_FAILED);
    CHECK(strstr(radstep_error(), "blew up") != NULL);
    CHECK(radstep_run_value(run, "mass", &value) == RADSTEP_FAILED);
    radstep_run_free(run);
}

int main(void)
{
    radstep_state *star = NULL;
    radstep_run *run = NULL;
    CHECK(radstep_state_read("tests/released/stored/star.txt", NULL, &star) == RADSTEP_OK);
    if (CHECK(radstep_run_create(
                  star, "--scheme centred --radiation explicit --nx 4 --ny 6 --lx 4Mm --ly 3Mm",
                  &run) == RADSTEP_OK)) {
        test_grid(star, run);
        test_steps(run);
    }
    radstep_run_free(run);
    test_failure(star);
    radstep_state_free(star);
    return check_result();
}

/* Runs a model for ten more seconds, prints its luminosity after each, and writes the result.
 *
 *     cc run.c $(pkg-config --cflags --libs radstep) -o run
 *     mlt-atmos --teff 20000 --g 2.7e4 | ./run - last.txt '--nx 16 --noise 0.1km/s'
 */
#include <radstep.h>

#include <stdio.h>

static radstep_status evolve(radstep_run *run)
{
    const double start = radstep_run_time(run);
    radstep_status status = RADSTEP_OK;
    printf("# time luminosity\n");
    for (int second = 1; second <= 10 && status == RADSTEP_OK; second++) {
        double luminosity = 0;
        status = radstep_run_advance(run, start + second);
        (void)fputs(radstep_warnings(), stderr);
        if (status == RADSTEP_OK)
            status = radstep_run_value(run, "luminosity", &luminosity);
        if (status == RADSTEP_OK)
            printf("%.9g %.9g\n", radstep_run_time(run), luminosity);
    }
    return status;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        (void)fputs("usage: run INPUT OUTPUT [OPTIONS]\n", stderr);
        return RADSTEP_MISUSE;
    }
    radstep_state *state = NULL;
    radstep_run *run = NULL;
    radstep_status status = radstep_state_read(argv[1], NULL, &state);
    if (status == RADSTEP_OK)
        status = radstep_run_create(state, argv[3], &run);
    (void)fputs(radstep_warnings(), stderr);
    if (status == RADSTEP_OK)
        status = evolve(run);
    if (status == RADSTEP_OK)
        status = radstep_run_write(run, argv[2]);
    if (status != RADSTEP_OK)
        (void)fprintf(stderr, "run: %s\n", radstep_error());
    radstep_run_free(run);
    radstep_state_free(state);
    return (int)status;
}

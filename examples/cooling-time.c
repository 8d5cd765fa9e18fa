/* Prints the thin cooling time and the radiative diffusivity through a model.
 *
 *     cc cooling-time.c $(pkg-config --cflags --libs radstep) -o cooling-time
 *     mlt-atmos --teff 10000 --g 2.7e4 | ./cooling-time
 */
#include <radstep.h>

#include <stdio.h>
#include <stdlib.h>

static const double SIGMA = 5.670374419e-5;

static void check(radstep_status status)
{
    (void)fputs(radstep_warnings(), stderr);
    if (status != RADSTEP_OK) {
        (void)fprintf(stderr, "cooling-time: %s\n", radstep_error());
        exit((int)status);
    }
}

int main(int argc, char **argv)
{
    radstep_state *state = NULL;
    radstep_gas *gas = NULL;
    check(radstep_state_read(argc > 1 ? argv[1] : "-", NULL, &state));
    check(radstep_gas_create(state, NULL, &gas));

    const size_t n = radstep_state_count(state, "z");
    double *const z = calloc(5 * n, sizeof *z);
    if (z == NULL)
        return EXIT_FAILURE;
    double *const rho = z + n, *const t = z + 2 * n, *const cp = z + 3 * n,
                  *const kappa = z + 4 * n;
    check(radstep_state_get(state, "z", n, z));
    check(radstep_state_get(state, "rho", n, rho));
    check(radstep_state_get(state, "T", n, t));
    check(radstep_gas_evaluate(gas, "cp", n, rho, t, cp));
    check(radstep_gas_evaluate(gas, "kappa", n, rho, t, kappa));

    printf("# z t_thin chi\n");
    for (size_t k = 0; k < n; k++) {
        const double ell = 1 / (kappa[k] * rho[k]);
        const double c_gamma = 16 * SIGMA * t[k] * t[k] * t[k] / (rho[k] * cp[k]);
        printf("%.9g %.9g %.9g\n", z[k], ell / c_gamma, c_gamma * ell / 3);
    }
    free(z);
    radstep_gas_free(gas);
    radstep_state_free(state);
    return EXIT_SUCCESS;
}

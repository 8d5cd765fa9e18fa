/* Uses libcore to print the thin cooling time and the radiative diffusivity through a model.
 *
 *     cc cooling-time.c $(pkg-config --cflags --libs radstep) -o cooling-time
 *     mlt-atmos --teff 10000 --g 2.7e4 | ./cooling-time
 */
#include <base/constants.h>
#include <model/state.h>
#include <physics/eos.h>
#include <physics/opacity.h>

#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void print_height(const rs_eos *eos, const rs_opacity *opacity, double z, double lnrho,
                         double lnt)
{
    const double rho = exp(lnrho), cp = rs_eos_at(eos, lnrho, lnt).cp;
    const double ell = 1 / (rs_opacity_at(opacity, lnrho, lnt).kappa * rho);
    const double c_gamma = 16 * RS_SIGMA * exp(3 * lnt) / (rho * cp);
    printf("%.9g %.9g %.9g\n", z, ell / c_gamma, c_gamma * ell / 3);
}

static rs_status print_profile(const rs_state *state, const rs_eos *eos, const rs_opacity *opacity,
                               rs_error *err)
{
    const size_t n = state->n[RS_Z];
    double *const lnrho = calloc(2 * n, sizeof *lnrho);
    if (lnrho == NULL)
        return RS_NO_MEMORY(err);
    double *const lnt = lnrho + n;
    rs_status status = rs_state_profile(state, RS_LNRHO, lnrho, err);
    if (status == RS_OK)
        status = rs_state_profile(state, RS_LNT, lnt, err);
    if (status == RS_OK)
        printf("# z t_thin chi\n");
    for (size_t k = 0; k < n && status == RS_OK; k++)
        print_height(eos, opacity, state->axis[RS_Z][k], lnrho[k], lnt[k]);
    free(lnrho);
    return status;
}

static rs_status print_first_table(rs_reader *reader, rs_error *err)
{
    bool found = false;
    rs_state state;
    RS_TRY(rs_reader_next(reader, &found, err));
    RS_TRY(rs_state_read(reader, NULL, &state, err));
    rs_eos *eos = NULL;
    rs_opacity *opacity = NULL;
    rs_status status = rs_eos_create(&state.physics, &eos, err);
    if (status == RS_OK)
        status = rs_opacity_create(&state.physics, &opacity, err);
    if (status == RS_OK)
        status = opacity != NULL ? print_profile(&state, eos, opacity, err)
                                 : RS_FAIL(err, "the model names no opacity law");
    rs_opacity_free(opacity);
    rs_eos_free(eos);
    rs_state_free(&state);
    return status;
}

int main(int argc, char **argv)
{
    gsl_set_error_handler_off(); /* libcore checks GSL's statuses itself */
    rs_error err = {0};
    rs_reader *reader = NULL;
    rs_status status = rs_reader_open(argc > 1 ? argv[1] : "-", NULL, &reader, &err);
    if (status == RS_OK)
        status = print_first_table(reader, &err);
    rs_reader_close(reader);
    if (status != RS_OK)
        (void)fprintf(stderr, "cooling-time: %s\n", err.text);
    return (int)status;
}

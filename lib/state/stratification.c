#include "state/stratification.h"

#include <gsl/gsl_interp.h>
#include <math.h>
#include <stdlib.h>

enum { GHOSTS = 3 };

#define AT(member) offsetof(rs_code_units, member)

static const rs_setting settings[] = {
    {"unit-length", RS_REAL, AT(length), "LENGTH", "its unit_length", "1", RS_DISTANCE,
     .sign = RS_POSITIVE},
    {"unit-velocity", RS_REAL, AT(velocity), "SPEED", "its unit_velocity", "1", RS_SPEED,
     .sign = RS_POSITIVE},
    {"unit-density", RS_REAL, AT(density), "G/CM3", "its unit_density", "1", .sign = RS_POSITIVE},
    {"unit-temperature", RS_REAL, AT(temperature), "K", "its unit_temperature", "1", RS_TEMPERATURE,
     .sign = RS_POSITIVE},
};

const rs_group rs_code_units_group = {"The Pencil Code's units, for --format pencil", settings,
                                      RS_LENGTH(settings)};

static double height(const rs_state *state, ptrdiff_t k)
{
    const double *const z = state->axis[RS_Z];
    const size_t last = state->n[RS_Z] - 1;
    return z[0] + (z[last] - z[0]) * (double)k / (double)last;
}

/* The code takes no notice of the file's heights. Steffen's spline adds no extremum. */
static rs_status even_profile(const rs_state *state, rs_field field, double *even, double *own,
                              rs_error *err)
{
    const size_t n = state->n[RS_Z];
    const double *const z = state->axis[RS_Z];
    RS_TRY(rs_state_profile(state, field, state->uniform ? even : own, err));
    if (state->uniform)
        return RS_OK;
    gsl_interp *const spline = gsl_interp_alloc(gsl_interp_steffen, n);
    if (spline == NULL)
        return RS_NO_MEMORY(err);
    (void)gsl_interp_init(spline, z, own, n);
    for (size_t k = 0; k < n; k++)
        even[k] =
            gsl_interp_eval(spline, z, own, fmin(height(state, (ptrdiff_t)k), z[n - 1]), NULL);
    gsl_interp_free(spline);
    return RS_OK;
}

/* Beyond an end the column repeats, is mirrored, or else goes on with its slope. */
static double with_ghosts(const double *values, ptrdiff_t n, const rs_bc bc[2], ptrdiff_t k)
{
    if (k >= 0 && k < n)
        return values[k];
    const ptrdiff_t end = k < 0 ? 0 : n - 1;
    const rs_bc rule = bc[k < 0 ? RS_BOTTOM : RS_TOP];
    return rule == RS_BC_PERIODIC ? values[(k + n) % n]
           : rule == RS_BC_EVEN   ? values[2 * end - k]
                                  : 2 * values[end] - values[2 * end - k];
}

static rs_status write_rows(const rs_state *state, const rs_code_units *units, double *block,
                            rs_output *output, rs_error *err)
{
    const ptrdiff_t n = (ptrdiff_t)state->n[RS_Z];
    rs_physics physics = state->physics;
    RS_TRY(rs_physics_choose_boundaries(&physics, state->axis[RS_Z][0], err));
    RS_TRY(even_profile(state, RS_LNRHO, block, block + 2 * n, err));
    RS_TRY(even_profile(state, RS_LNT, block + n, block + 2 * n, err));
    for (ptrdiff_t k = -GHOSTS; k < n + GHOSTS; k++) {
        char row[128];
        const int length =
            snprintf(row, sizeof row, "%24.16e %24.16e %24.16e\n", height(state, k) / units->length,
                     with_ghosts(block, n, physics.bc, k) - log(units->density),
                     with_ghosts(block + n, n, physics.bc, k) - log(units->temperature));
        RS_TRY(rs_output_write(output, row, (size_t)length, err));
    }
    return RS_OK;
}

rs_status rs_stratification_write(const rs_state *state, const rs_code_units *units,
                                  rs_output *output, rs_error *err)
{
    if (state->n[RS_Z] <= GHOSTS)
        return RS_FAIL(err, "the Pencil Code needs more than %d heights, and the model has %zu",
                       GHOSTS, state->n[RS_Z]);
    double *const block = calloc(3 * state->n[RS_Z], sizeof *block);
    const rs_status status =
        block != NULL ? write_rows(state, units, block, output, err) : RS_NO_MEMORY(err);
    free(block);
    return status;
}

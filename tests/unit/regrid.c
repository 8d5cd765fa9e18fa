/* Regridding, on fields whose values are known everywhere. */
#include "state/regrid.h"
#include "base/constants.h"
#include "check.h"
#include "state/box.h"

#include <stdlib.h>
#include <string.h>

static const rs_grid_request KEEP = {RS_UNSET, RS_UNSET, RS_UNSET, NAN, NAN, NAN, NAN, false};

typedef double formula(double x, double z);

static double wave(double x, double z)
{
    return 0.1 * sin(2 * RS_PI * x) * cos(2 * RS_PI * z);
}

static double front(double x, double z)
{
    (void)x;
    return z < 0.5 ? 1 : 0;
}

/* A shock in rough gas, between 0 and 1. */
static double rough_front(double x, double z)
{
    return 0.98 * front(x, z) + 0.01 * (1 + cos(19 * RS_PI * z));
}

static double slope(double x, double z)
{
    (void)x;
    return -3 * z;
}

static double ripple(double x, double z)
{
    return wave(x + 0.25, z);
}

/* A state on the unit square with ln rho = f, at 10000 K. */
static rs_state make(size_t nx, size_t nz, bool periodic_z, formula *f)
{
    rs_error err = {0};
    rs_state state;
    double lnrho[64], lnt[64];
    if (!CHECK(rs_state_create("test", (size_t[]){nx, 1, nz}, &state, &err) == RS_OK))
        exit(1);
    state.uniform = true;
    state.physics.eos = RS_EOS_IDEAL;
    (void)snprintf(state.physics.opacity, RS_TEXT_MAX, "stellar");
    if (periodic_z)
        state.physics.bc[RS_BOTTOM] = state.physics.bc[RS_TOP] = RS_BC_PERIODIC;
    for (size_t k = 0; k < nz; k++) {
        state.axis[RS_Z][k] = (double)k / (double)(periodic_z ? nz : nz - 1);
        for (size_t i = 0; i < nx; i++) {
            state.axis[RS_X][i] = nx > 1 ? ((double)i + 0.5) / (double)nx : 0;
            lnrho[i] = f(state.axis[RS_X][i], state.axis[RS_Z][k]);
            lnt[i] = log(1e4);
        }
        CHECK(rs_state_put(&state, RS_LNRHO, k, lnrho, &err) == RS_OK &&
              rs_state_put(&state, RS_LNT, k, lnt, &err) == RS_OK);
    }
    return state;
}

/* Regrids and frees the state; gives the greatest difference of ln rho from f. */
static double misfit(rs_state state, const rs_grid_request *request, formula *f, rs_box *box)
{
    rs_error err = {0};
    bool moved = false;
    double plane[1024], worst = INFINITY;
    if (CHECK(rs_regrid(&state, request, box, &moved, &err) == RS_OK)) {
        worst = 0;
        for (size_t k = 0; k < state.n[RS_Z]; k++) {
            CHECK(rs_state_plane(&state, RS_LNRHO, k, plane, &err) == RS_OK);
            for (size_t i = 0; i < state.n[RS_X] * state.n[RS_Y]; i++) {
                const double x = state.axis[RS_X][i % state.n[RS_X]];
                worst = fmax(worst, fabs(plane[i] - f(x, state.axis[RS_Z][k])));
            }
        }
        const rs_box again = rs_state_box(&state);
        CHECK(again.d[RS_Z] == box->d[RS_Z] && again.origin[RS_Z] == box->origin[RS_Z]);
    }
    rs_state_free(&state);
    return worst;
}

static void check_order(void)
{
    rs_grid_request request = KEEP;
    request.nx = 50;
    request.ny = 3;
    request.nz = 71;
    rs_box box;
    const double coarse = misfit(make(16, 17, false, wave), &request, wave, &box);
    const double fine = misfit(make(32, 33, false, wave), &request, wave, &box);
    CHECK(coarse / fine > 32 && fine < 1e-6);
    CHECK(box.d[RS_X] == 0.02 && box.d[RS_Y] == 0.02 && box.origin[RS_X] == 0.01);
    request.lx = 2; /* two copies side by side */
    CHECK(misfit(make(32, 33, false, wave), &request, wave, &box) < 1e-6);
}

static void check_columns(void)
{
    rs_grid_request request = KEEP;
    rs_box box;
    request.nx = 8;
    CHECK(misfit(make(1, 33, false, ripple), &request, ripple, &box) == 0);
    CHECK(box.n[RS_X] == 8 && box.d[RS_X] == 1.0 / 32 && box.d[RS_Y] == 0);
    request.nz = 100;
    CHECK(misfit(make(1, 32, true, ripple), &request, ripple, &box) < 1e-6);
    CHECK_CLOSE(box.d[RS_Z], 0.01, 1e-14);

    rs_state uneven = make(1, 40, false, slope);
    rs_error err = {0};
    uneven.uniform = false;
    for (size_t k = 0; k < 40; k++) {
        const double z = uneven.axis[RS_Z][k] *= uneven.axis[RS_Z][k], lnrho = slope(0, z);
        CHECK(rs_state_put(&uneven, RS_LNRHO, k, &lnrho, &err) == RS_OK);
    }
    CHECK(misfit(uneven, &KEEP, slope, &box) < 1e-12 && box.n[RS_Z] == 128);
}

static double one_half(double x, double z)
{
    (void)x;
    (void)z;
    return 0.5;
}

static void check_front_does_not_ring(void)
{
    rs_grid_request request = KEEP;
    rs_box box;
    request.nz = 333;
    CHECK(misfit(make(1, 20, false, front), &request, one_half, &box) <= 0.5);
    CHECK(misfit(make(1, 20, false, rough_front), &request, one_half, &box) <= 0.5 + 1e-12);
}

static void check_balance(void)
{
    rs_state state = make(1, 33, false, ripple);
    rs_grid_request request = KEEP;
    rs_error err = {0};
    rs_box box;
    bool moved = false;
    double lnrho[33];
    request.balance = true;
    state.physics.g = 3 * RS_GAS_CONSTANT * 1e4 / state.physics.mu; /* Hp = 1/3 */
    CHECK(rs_regrid(&state, &request, &box, &moved, &err) == RS_OK && moved);
    CHECK(rs_state_profile(&state, RS_LNRHO, lnrho, &err) == RS_OK);
    for (size_t k = 0; k < 33; k++)
        CHECK_NEAR(lnrho[k] - lnrho[0], slope(0, state.axis[RS_Z][k]), 1e-9);
    rs_state_free(&state);
}

static void check_exact_spacing(void)
{
    rs_state state = make(1, 7, false, slope);
    rs_error err = {0};
    const rs_box written = {{1, 1, 7}, {0, 0, 1e6 / 3}, {0, 0, 0.1}};
    for (size_t k = 0; k < 7; k++)
        state.axis[RS_Z][k] = written.origin[RS_Z] + (double)k * 0.1;
    CHECK(rs_state_box(&state).d[RS_Z] != 0.1);
    CHECK(rs_box_record(&written, &state.header, &err) == RS_OK);
    CHECK(rs_state_box(&state).d[RS_Z] == 0.1);
    CHECK(rs_header_set(&state.header, "dz", "0.2", &err) == RS_OK);
    CHECK_CLOSE(rs_state_box(&state).d[RS_Z], 0.1, 1e-9);
    rs_state_free(&state);
}

static bool refused(size_t nx, rs_grid_request request, const char *cause)
{
    rs_state state = make(nx, 16, false, wave);
    rs_error err = {0};
    rs_box box;
    bool moved = false;
    const rs_status status = rs_regrid(&state, &request, &box, &moved, &err);
    rs_state_free(&state);
    return status != RS_OK && strstr(err.text, cause);
}

static void check_refusals(void)
{
    const long no = RS_UNSET;
    CHECK(refused(1, (rs_grid_request){no, no, no, NAN, NAN, NAN, 1.01, false}, "outside"));
    CHECK(refused(1, (rs_grid_request){no, no, no, NAN, NAN, 0.7, 0.2, false}, "below --z-max"));
    CHECK(refused(1, (rs_grid_request){no, 8, no, NAN, NAN, NAN, NAN, false}, "x and z"));
    CHECK(refused(1, (rs_grid_request){no, no, no, 1, NAN, NAN, NAN, false}, "add --nx"));
    CHECK(refused(1, (rs_grid_request){no, no, no, NAN, NAN, NAN, NAN, true}, "needs gravity"));
    CHECK(refused(1, (rs_grid_request){no, no, 1L << 40, NAN, NAN, NAN, NAN, false}, "memory"));
    CHECK(refused(8, (rs_grid_request){9000, 9000, 9000, NAN, NAN, NAN, NAN, false}, "memory"));
}

int main(void)
{
    check_order();
    check_columns();
    check_front_does_not_ring();
    check_balance();
    check_exact_spacing();
    check_refusals();
    return check_result();
}

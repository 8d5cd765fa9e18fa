#include "image/atmosphere.h"

#include "image/cubic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static rs_status choose_boundaries(rs_atmosphere *a, rs_error *err)
{
    const rs_state *const state = a->state;
    rs_physics physics = state->physics;
    RS_TRY(rs_physics_choose_boundaries(&physics, state->axis[RS_Z][0], err));
    const bool mirror = physics.ray_bc[RS_BOTTOM] == RS_RAY_MIRROR;
    a->mirrored = mirror ? state->n[RS_Z] - 1 : 0;
    a->ray_bc[RS_TOP] = physics.ray_bc[RS_TOP];
    a->ray_bc[RS_BOTTOM] = physics.ray_bc[mirror ? RS_TOP : RS_BOTTOM];
    a->two_faced = a->ray_bc[RS_BOTTOM] == RS_RAY_DARK;
    return RS_OK;
}

static void lay_out(rs_atmosphere *a)
{
    const rs_state *const state = a->state;
    const double *const z = state->axis[RS_Z];
    const size_t nz = state->n[RS_Z];
    for (size_t k = 0; k < a->n[RS_Z]; k++)
        a->z[k] = k < a->mirrored ? 2 * z[0] - z[nz - 1 - k] : z[k - a->mirrored];
    for (int axis = RS_X; axis <= RS_Y; axis++) {
        const size_t last = state->n[axis] - 1;
        if (last > 0)
            a->d[axis] = (state->axis[axis][last] - state->axis[axis][0]) / (double)last;
    }
    if (a->n[RS_Y] > 1)
        a->slide = fmod(state->physics.shear * state->physics.omega * state->time *
                            (double)a->n[RS_X] * a->d[RS_X] / a->d[RS_Y],
                        (double)a->n[RS_Y]);
}

/* `plane` has room for three. */
static rs_status load_plane(rs_atmosphere *a, size_t k, bool lawless, double *plane, rs_error *err)
{
    const size_t count = rs_atmosphere_pixels(a);
    const size_t own = rs_atmosphere_own_plane(a, k);
    double *const lnt = plane, *const lnrho = lnt + count, *const kappa = lnrho + count;
    RS_TRY(rs_state_plane(a->state, RS_LNT, own, lnt, err));
    RS_TRY(rs_state_plane(a->state, RS_LNRHO, own, lnrho, err));
    if (lawless)
        RS_TRY(rs_state_plane(a->state, RS_KAPPA, own, kappa, err));
    for (size_t p = 0; p < count; p++) {
        double *const fields = rs_atmosphere_point(a, p, k);
        fields[RS_GAS_LN_T] = lnt[p];
        fields[RS_GAS_LN_RHO_T] = lnrho[p] + lnt[p];
        if (lawless)
            fields[RS_GAS_LN_FACTOR] = log(kappa[p]);
    }
    return RS_OK;
}

/* The horizontal mean of kappa rho. */
static double mean_extinction(const rs_atmosphere *a, const rs_opacity *grey, size_t k)
{
    double sum = 0;
    for (size_t p = 0; p < rs_atmosphere_pixels(a); p++) {
        const double *const f = rs_atmosphere_point(a, p, k);
        const double lnrho = f[RS_GAS_LN_RHO_T] - f[RS_GAS_LN_T];
        sum += (grey != NULL ? rs_opacity_at(grey, lnrho, f[RS_GAS_LN_T]).kappa : 1) *
               exp(lnrho + (a->fields > RS_GAS_LN_FACTOR ? f[RS_GAS_LN_FACTOR] : 0));
    }
    return sum / (double)rs_atmosphere_pixels(a);
}

/* As a run sets it at its start: by the mean optical depth from the nearer face. */
static void boost_by_depth(const rs_atmosphere *a, const rs_opacity *grey, double *boost)
{
    const size_t nz = a->n[RS_Z];
    double total = 0, above = 0;
    for (size_t k = nz; k-- > 0;) {
        const double here = mean_extinction(a, grey, k);
        total += k + 1 < nz ? 0.5 * (here + above) * (a->z[k + 1] - a->z[k]) : 0;
        boost[k] = total;
        above = here;
    }
    for (size_t k = 0; k < nz; k++)
        boost[k] = rs_physics_boost(&a->state->physics,
                                    a->two_faced ? fmin(boost[k], total - boost[k]) : boost[k]);
}

/* A state's own profile holds unless the boost's settings have changed since it was written. */
static rs_status add_boost(rs_atmosphere *a, const rs_opacity *grey, double *boost, rs_error *err)
{
    const rs_state *const state = a->state;
    if (state->has[RS_BOOST] && rs_physics_same_boost(&state->physics, &state->header)) {
        RS_TRY(rs_state_profile(state, RS_BOOST, boost + a->mirrored, err));
        for (size_t k = 0; k < a->mirrored; k++)
            boost[k] = boost[a->n[RS_Z] - 1 - k];
    } else {
        boost_by_depth(a, grey, boost);
    }
    for (size_t p = 0; p < rs_atmosphere_pixels(a); p++)
        for (size_t k = 0; k < a->n[RS_Z]; k++)
            rs_atmosphere_point(a, p, k)[RS_GAS_LN_FACTOR] += log(boost[k]);
    return RS_OK;
}

/* The optical depth that the state gives its top plane, or else the half cell under an open top. */
static rs_status find_cap(rs_atmosphere *a, const rs_opacity *grey, double *work, rs_error *err)
{
    const rs_state *const state = a->state;
    const size_t top = a->n[RS_Z] - 1;
    a->cap = state->physics.bc[RS_TOP] == RS_BC_OPEN ? 0.5 * (a->z[top] - a->z[top - 1]) : 0;
    if (!state->has[RS_TAU])
        return RS_OK;
    RS_TRY(rs_state_plane(state, RS_TAU, state->n[RS_Z] - 1, work, err));
    double tau = 0;
    for (size_t p = 0; p < rs_atmosphere_pixels(a); p++)
        tau += work[p] / (double)rs_atmosphere_pixels(a);
    if (tau > 0)
        a->cap = tau / mean_extinction(a, grey, top);
    return RS_OK;
}

static rs_status divide_by_kappa(rs_atmosphere *a, size_t k, double *kappa, rs_error *err)
{
    RS_TRY(rs_state_plane(a->state, RS_KAPPA, rs_atmosphere_own_plane(a, k), kappa, err));
    for (size_t p = 0; p < rs_atmosphere_pixels(a); p++)
        rs_atmosphere_point(a, p, k)[RS_GAS_LN_FACTOR] -= log(kappa[p]);
    return RS_OK;
}

static void add_slopes_of(rs_atmosphere *a, size_t first, size_t end)
{
    const size_t pixels = rs_atmosphere_pixels(a);
#pragma omp parallel for if (pixels > 1) default(none) shared(a, first, end, pixels)
    for (size_t p = 0; p < pixels; p++)
        for (size_t k = 0; k < a->n[RS_Z]; k++)
            for (size_t f = first; f < end; f++)
                rs_atmosphere_point(a, p, k)[a->fields + f] = rs_cubic_slope(
                    a->z, rs_atmosphere_point(a, p, 0) + f, 2 * a->fields, a->n[RS_Z], k);
}

void rs_atmosphere_add_slopes(rs_atmosphere *a)
{
    add_slopes_of(a, 0, a->fields < RS_GAS_SPEED ? a->fields : RS_GAS_SPEED);
}

/* `speed` has room for two planes. */
static rs_status project_plane(rs_atmosphere *a, size_t k, const double towards[3], double *speed,
                               rs_error *err)
{
    const size_t pixels = rs_atmosphere_pixels(a);
    double *const component = speed + pixels;
    memset(speed, 0, pixels * sizeof *speed);
    for (int axis = RS_X; axis <= RS_Z; axis++) {
        const double part = axis == RS_Z && k < a->mirrored ? -towards[axis] : towards[axis];
        if (fabs(part) < 1e-12)
            continue;
        RS_TRY(rs_state_plane(a->state, (rs_field)(RS_UX + axis), rs_atmosphere_own_plane(a, k),
                              component, err));
        for (size_t p = 0; p < pixels; p++)
            speed[p] += part * component[p];
    }
    for (size_t p = 0; p < pixels; p++)
        rs_atmosphere_point(a, p, k)[RS_GAS_SPEED] = speed[p];
    return RS_OK;
}

rs_status rs_atmosphere_project(rs_atmosphere *a, const double towards[3], rs_error *err)
{
    double *const work = calloc(2 * rs_atmosphere_pixels(a), sizeof *work);
    rs_status status = work != NULL ? RS_OK : RS_NO_MEMORY(err);
    for (size_t k = 0; k < a->n[RS_Z] && status == RS_OK; k++)
        status = project_plane(a, k, towards, work, err);
    free(work);
    if (towards[RS_Z] < 1) /* a vertical ray has no station between two planes */
        add_slopes_of(a, RS_GAS_SPEED, RS_GAS_FIELDS);
    return status;
}

/* Light with laws of its own needs a column of kappa only to find the cap and the boost. */
static rs_status fill(rs_atmosphere *a, const rs_channels *light, double *work, rs_error *err)
{
    const rs_opacity *const grey = light->grey;
    lay_out(a);
    for (size_t k = 0; k < a->n[RS_Z]; k++)
        RS_TRY(load_plane(a, k, grey == NULL, work, err));
    if (a->state->physics.opacity_boost != 1)
        RS_TRY(add_boost(a, grey, work, err));
    RS_TRY(find_cap(a, grey, work, err));
    for (size_t k = 0; grey == NULL && light->spectral && k < a->n[RS_Z]; k++)
        RS_TRY(divide_by_kappa(a, k, work, err));
    for (int axis = RS_X; light->resolved && axis <= RS_Y; axis++)
        if (a->n[axis] == 1)
            RS_TRY(rs_state_any(a->state, (rs_field)(RS_UX + axis), &a->flows[axis], err));
    rs_atmosphere_add_slopes(a);
    return RS_OK;
}

rs_status rs_atmosphere_load(const rs_state *state, const rs_channels *light,
                             rs_atmosphere *atmosphere, rs_error *err)
{
    rs_atmosphere *const a = atmosphere;
    const bool plain = light->grey != NULL && state->physics.opacity_boost == 1;
    *a = (rs_atmosphere){.state = state,
                         .n = {state->n[RS_X], state->n[RS_Y]},
                         .parts = light->parts,
                         .fields = light->resolved ? RS_GAS_FIELDS
                                   : plain         ? RS_GAS_LN_FACTOR
                                                   : RS_GAS_SPEED};
    RS_TRY(choose_boundaries(a, err));
    a->n[RS_Z] = state->n[RS_Z] + a->mirrored;
    a->z = calloc(a->n[RS_Z], sizeof *a->z);
    a->columns = calloc(rs_atmosphere_pixels(a) * a->n[RS_Z], 2 * a->fields * sizeof *a->columns);
    double *const work = calloc(3 * rs_atmosphere_pixels(a) + a->n[RS_Z], sizeof *work);
    const rs_status status = a->z != NULL && a->columns != NULL && work != NULL
                                 ? fill(a, light, work, err)
                                 : RS_NO_MEMORY(err);
    free(work);
    return status;
}

void rs_atmosphere_free(rs_atmosphere *atmosphere)
{
    free(atmosphere->z);
    free(atmosphere->columns);
    *atmosphere = (rs_atmosphere){0};
}

#include "average/means.h"

#include "hydro/flow.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double enthalpy(const rs_thermo *gas, double rho)
{
    return gas->e + gas->p / rho;
}

/* Entropy and enthalpy count from the first point's, so that small fluctuations keep their digits.
 */
static rs_plane_means plane_means(const rs_eos *eos, double *const f[RS_VARIABLES], size_t count)
{
    const rs_thermo first = rs_eos_at(eos, f[RS_LNRHO][0], f[RS_LNT][0]);
    const double h_first = enthalpy(&first, exp(f[RS_LNRHO][0]));
    rs_plane_means m = {{0}};
    double h_sum = 0;
    for (size_t i = 0; i < count; i++) {
        const rs_thermo gas = rs_eos_at(eos, f[RS_LNRHO][i], f[RS_LNT][i]);
        const double rho = exp(f[RS_LNRHO][i]), s = gas.s - first.s;
        const double h = enthalpy(&gas, rho) - h_first;
        const double ux = f[RS_UX][i], uy = f[RS_UY][i], uz = f[RS_UZ][i];
        const double speed2 = ux * ux + uy * uy + uz * uz;
        h_sum += h;
        m.of[RS_MEAN_RHO] += rho;
        m.of[RS_MEAN_T] += gas.t;
        m.of[RS_MEAN_P] += gas.p;
        m.of[RS_MEAN_S] += s;
        m.of[RS_MEAN_CP] += gas.cp;
        m.of[RS_MEAN_ENERGY] += rho * gas.e;
        m.of[RS_MEAN_SPEED2] += speed2;
        m.of[RS_MEAN_S_VARIANCE] += s * s;
        m.of[RS_MEAN_MASS_FLUX] += rho * uz;
        m.of[RS_MEAN_ENTHALPY] += rho * uz * h;
        m.of[RS_MEAN_KINETIC] += 0.5 * rho * uz * speed2;
    }
    for (int q = 0; q < RS_MEANS; q++)
        m.of[q] /= (double)count;
    m.of[RS_MEAN_ENTHALPY] -= m.of[RS_MEAN_MASS_FLUX] * h_sum / (double)count;
    m.of[RS_MEAN_S_VARIANCE] =
        fmax(m.of[RS_MEAN_S_VARIANCE] - m.of[RS_MEAN_S] * m.of[RS_MEAN_S], 0);
    m.of[RS_MEAN_S] += first.s;
    return m;
}

/* `work` holds RS_VARIABLES planes, and at least a column. */
static rs_status gas_means(const rs_state *state, const rs_eos *eos, double *work,
                           rs_plane_means *means, rs_error *err)
{
    const size_t count = state->n[RS_X] * state->n[RS_Y];
    double *f[RS_VARIABLES];
    for (size_t k = 0; k < state->n[RS_Z]; k++) {
        for (size_t v = 0; v < RS_VARIABLES; v++) {
            f[v] = work + v * count;
            RS_TRY(rs_state_plane(state, (rs_field)v, k, f[v], err));
        }
        means[k] = plane_means(eos, f, count);
    }
    RS_TRY(rs_state_profile(state, RS_F_RAD, work, err));
    for (size_t k = 0; k < state->n[RS_Z]; k++)
        means[k].of[RS_MEAN_RADIATIVE] = work[k];
    return RS_OK;
}

static double plane_flux(const rs_flow *flow, ptrdiff_t k)
{
    const rs_mesh *const mesh = &flow->gas.mesh;
    double sum = 0;
    for (ptrdiff_t j = 0; j < mesh->n[RS_Y]; j++)
        for (ptrdiff_t i = 0; i < mesh->n[RS_X]; i++)
            sum += flow->flux[RS_Z][rs_mesh_at(mesh, i, j, k)];
    return sum / (double)(mesh->n[RS_X] * mesh->n[RS_Y]);
}

/* Linear between the two planes of the flow that lie round height z. */
static double flux_at(const rs_flow *flow, double z)
{
    const rs_box *const box = &flow->gas.mesh.box;
    const double place = fmax((z - box->origin[RS_Z]) / box->d[RS_Z], 0);
    const double below = fmin(floor(place), (double)box->n[RS_Z] - 2), part = place - below;
    return (1 - part) * plane_flux(flow, (ptrdiff_t)below) +
           part * plane_flux(flow, (ptrdiff_t)below + 1);
}

/* Rays need even spacing, for which an uneven state is replaced as rh-run would replace it. */
static rs_status even_out(rs_state *state, rs_box *box, rs_error *err)
{
    double z_min = NAN, z_max = NAN;
    bool moved = false;
    if (rs_surface_box(state, &z_min, &z_max))
        return RS_FAIL(err, "reaches too deep for rays on an even grid; pass it through "
                            "rh-run --steps 0 first, which takes its surface");
    const rs_grid_request as_it_is = {.nx = RS_UNSET,
                                      .ny = RS_UNSET,
                                      .nz = RS_UNSET,
                                      .lx = NAN,
                                      .ly = NAN,
                                      .z_min = NAN,
                                      .z_max = NAN};
    rs_error quiet = {0}; /* its warnings are advice for a run */
    if (rs_regrid(state, &as_it_is, box, &moved, &quiet) != RS_OK)
        return RS_FAIL(err, "%s", quiet.text);
    return RS_OK;
}

/* `z` has room for the state's heights. */
static rs_status solve_transfer(rs_state *state, double *z, rs_plane_means *means, rs_error *err)
{
    const size_t nz = state->n[RS_Z];
    const bool uniform = state->uniform;
    memcpy(z, state->axis[RS_Z], nz * sizeof *z);
    rs_box box;
    if (uniform)
        box = rs_state_box(state);
    else
        RS_TRY(even_out(state, &box, err));
    rs_flow *flow = NULL;
    RS_TRY(rs_flow_create(state, &box, &(rs_flow_options){.radiation = true, .keep_flux = true},
                          &flow, err));
    for (size_t k = 0; k < nz; k++)
        means[k].of[RS_MEAN_RADIATIVE] =
            uniform ? plane_flux(flow, (ptrdiff_t)k) : flux_at(flow, z[k]);
    rs_flow_free(flow);
    return RS_OK;
}

rs_status rs_means_take(rs_state *state, bool recompute, rs_plane_means *means, rs_error *err)
{
    rs_eos *eos = NULL;
    RS_TRY(rs_eos_create(&state->physics, &eos, err));
    double *const work =
        calloc(RS_VARIABLES * state->n[RS_X] * state->n[RS_Y] + state->n[RS_Z], sizeof *work);
    rs_status status = work != NULL ? gas_means(state, eos, work, means, err) : RS_NO_MEMORY(err);
    rs_eos_free(eos);
    if (status == RS_OK && (recompute || state->edited || !state->has[RS_F_RAD])) {
        status = solve_transfer(state, work, means, err);
        if (status != RS_OK)
            rs_error_prefix(err, "%s", state->name);
    }
    free(work);
    return status;
}

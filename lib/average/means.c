#include "average/means.h"

#include "average/magnetic.h"
#include "gas/eos.h"
#include "physics/thermal_light.h"
#include "state/magnetic.h"
#include "state/planes.h"

#include <math.h>
#include <stdlib.h>

enum { SPARE = RS_BZ + 1, PLANES };

static double enthalpy(const rs_thermo *gas, double rho)
{
    return gas->e + gas->p / rho;
}

/* Entropy and enthalpy count from the first point's, so that small fluctuations keep their digits.
 */
static rs_plane_means plane_means(const rs_eos *eos, double *const f[RS_VARIABLES], size_t count)
{
    rs_thermo first, batch[RS_EOS_BATCH];
    rs_eos_batch(eos, 1, f[RS_LNRHO], f[RS_LNT], true, &first);
    const double h_first = enthalpy(&first, exp(f[RS_LNRHO][0]));
    rs_plane_means m = {0};
    double h_sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (i % RS_EOS_BATCH == 0)
            rs_eos_batch(eos, count - i < RS_EOS_BATCH ? count - i : RS_EOS_BATCH, f[RS_LNRHO] + i,
                         f[RS_LNT] + i, true, batch);
        const rs_thermo gas = batch[i % RS_EOS_BATCH];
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
        m.of[RS_MEAN_UZ2] += uz * uz;
        m.of[RS_MEAN_S_VARIANCE] += s * s;
        m.of[RS_MEAN_MASS_FLUX] += rho * uz;
        m.of[RS_MEAN_MOMENTUM_FLUX] += rho * uz * uz;
        m.of[RS_MEAN_UPFLOW] += rho * fmax(uz, 0);
        m.of[RS_MEAN_UPFLOW_S] += rho * fmax(uz, 0) * gas.s;
        m.of[RS_MEAN_ENTHALPY] += rho * uz * h;
        m.of[RS_MEAN_KINETIC] += 0.5 * rho * uz * speed2;
    }
    for (int q = 0; q < RS_MEANS; q++)
        m.of[q] /= (double)count;
    m.of[RS_MEAN_ENTHALPY] -= m.of[RS_MEAN_MASS_FLUX] * h_sum / (double)count;
    m.of[RS_MEAN_S_VARIANCE] =
        fmax(m.of[RS_MEAN_S_VARIANCE] - m.of[RS_MEAN_S] * m.of[RS_MEAN_S], 0);
    const double drift = m.of[RS_MEAN_MASS_FLUX] / m.of[RS_MEAN_RHO];
    m.of[RS_MEAN_MOMENTUM_FLUX] =
        count > 1 ? fmax(m.of[RS_MEAN_MOMENTUM_FLUX] - m.of[RS_MEAN_MASS_FLUX] * drift, 0) : 0;
    m.of[RS_MEAN_S] += first.s;
    return m;
}

/* Adds the terms of radiation's energy in plane k. A state without E_rad has a T^4. */
static rs_status add_radiation(const rs_state *state, size_t k, double *const f[PLANES],
                               rs_plane_means *m, rs_error *err)
{
    const size_t count = state->n[RS_X] * state->n[RS_Y];
    const double drift = m->of[RS_MEAN_MASS_FLUX] / m->of[RS_MEAN_RHO];
    RS_TRY(rs_state_plane(state, RS_E_RAD, k, f[SPARE], err));
    for (size_t i = 0; i < count; i++) {
        const double e = state->has[RS_E_RAD]
                             ? f[SPARE][i]
                             : 3 * rs_physics_p_rad(&state->physics, exp(f[RS_LNT][i]));
        m->of[RS_MEAN_ENERGY] += e / (double)count;
        m->of[RS_MEAN_ADVECTED] += 4 * e * (f[RS_UZ][i] - drift) / (3 * (double)count);
    }
    return RS_OK;
}

static bool radiation_heats(const rs_physics *physics)
{
    return physics->alpha > 0 && physics->alpha_pressure == RS_ALPHA_TOTAL;
}

/* Radiation's share of the stress depends on kappa: that of `law`, or without one the state's. */
static rs_status add_viscous(const rs_state *state, const rs_eos *eos, const rs_opacity *law,
                             size_t k, double *const f[PLANES], rs_plane_means *m, rs_error *err)
{
    const size_t count = state->n[RS_X] * state->n[RS_Y];
    RS_TRY(rs_state_plane(state, RS_KAPPA, k, f[SPARE], err));
    for (size_t i = 0; i < count; i++) {
        const double lnrho = f[RS_LNRHO][i], lnt = f[RS_LNT][i];
        const double kappa = law != NULL ? rs_opacity_at(law, lnrho, lnt).kappa : f[SPARE][i];
        m->of[RS_MEAN_VISCOUS] +=
            rs_physics_viscous_heating(&state->physics, exp(lnrho), rs_eos_at(eos, lnrho, lnt).p,
                                       exp(lnt), kappa) /
            (double)count;
    }
    return RS_OK;
}

typedef struct {
    const rs_state *state;
    const rs_eos *eos;
    const rs_opacity *law;
    rs_plane_means *means;
} gas_job;

/* `work` holds PLANES planes. */
static rs_status gas_means(const void *context, size_t k, double *work, rs_error *err)
{
    const gas_job *const job = context;
    const rs_state *const state = job->state;
    const size_t count = state->n[RS_X] * state->n[RS_Y];
    rs_plane_means *const m = &job->means[k];
    double *f[PLANES];
    for (size_t v = 0; v < PLANES; v++)
        f[v] = work + v * count;
    for (size_t v = 0; v < (rs_state_is_magnetic(state) ? SPARE : RS_VARIABLES); v++)
        RS_TRY(rs_state_plane(state, (rs_field)v, k, f[v], err));
    *m = plane_means(job->eos, f, count);
    if (radiation_heats(&state->physics))
        RS_TRY(add_viscous(state, job->eos, job->law, k, f, m, err));
    else
        m->of[RS_MEAN_VISCOUS] = rs_physics_alpha_heating(&state->physics, m->of[RS_MEAN_P]);
    if (state->physics.radiation_energy)
        RS_TRY(add_radiation(state, k, f, m, err));
    if (rs_state_is_magnetic(state))
        rs_magnetic_means(&state->physics, f, count, m);
    return RS_OK;
}

static rs_status light_means(rs_radiation *radiation, const rs_state *state, bool recompute,
                             double *profile, rs_plane_means *means, rs_error *err)
{
    const size_t nz = state->n[RS_Z];
    if (state->n[RS_X] * state->n[RS_Y] == 1) {
        RS_TRY(rs_state_profile(state, RS_F_CONV, profile, err));
        for (size_t k = 0; k < nz; k++)
            means[k].of[RS_MEAN_MIXING] = profile[k];
    }
    RS_TRY(rs_radiation_depth(radiation, state, recompute, profile, err));
    for (size_t k = 0; k < nz; k++) {
        means[k].of[RS_MEAN_TAU] = profile[k];
        means[k].of[RS_MEAN_TAU_TYPICAL] = exp(profile[nz + k]);
    }
    RS_TRY(rs_radiation_flux(radiation, state, recompute, profile, err));
    for (size_t k = 0; k < nz; k++)
        means[k].of[RS_MEAN_RADIATIVE] = profile[k];
    return RS_OK;
}

rs_status rs_means_take(rs_radiation *radiation, const rs_state *state, bool recompute,
                        rs_plane_means *means, rs_error *err)
{
    rs_eos *eos = NULL;
    RS_TRY(rs_eos_create(&state->physics, &eos, err));
    double *const work = calloc(2 * state->n[RS_Z], sizeof *work);
    rs_opacity *law = NULL;
    rs_status status = work != NULL ? RS_OK : RS_NO_MEMORY(err);
    if (status == RS_OK && radiation_heats(&state->physics) && !state->has[RS_KAPPA])
        status = rs_opacity_create(&state->physics, &law, err);
    const gas_job job = {.state = state, .eos = eos, .law = law, .means = means};
    if (status == RS_OK)
        status = rs_state_each_plane(state, PLANES, gas_means, &job, err);
    rs_opacity_free(law);
    rs_eos_free(eos);
    if (status == RS_OK && work != NULL)
        status = light_means(radiation, state, recompute, work, means, err);
    free(work);
    return status;
}

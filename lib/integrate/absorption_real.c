#include "integrate/absorption.h"

#include "hydro/shear.h"
#include "integrate/band_simd.h"
#include "integrate/signal_simd.h"

/* Turns what the rays have summed into an acceleration times c. Bands give their total flux, which
 * the Rosseland mean weighs: their own force would drive a wind from the top of any hot star. */
R_INLINE vr force_weight(const rs_emission *job, ptrdiff_t k, ptrdiff_t at)
{
    const rs_system *const system = job->system;
    if (system->matter.bands == NULL)
        return R(1) / r_load((const real *)job->u[RS_RHO] + at);
    const gas_vector gas = gas_load(job->u, at, (real)rs_fluid_coldest(&system->fluid, k));
    table_place place;
    table_find(system->fluid.lookup, gas.rho, gas.e, &place);
    vr rise;
    const vr kappa = (real)system->boost[system->fluid.cells.first + k] *
                     r_exp2(table_sloped(&place, RS_LOOK_KAPPA, &rise));
    return system->fronts ? kappa * r_load((const real *)system->clearing + at) : kappa;
}

/* Adds to the heating what rs_physics_viscous_heating has beyond the gas's own part. */
static void heat_by_stress(const rs_emission *job, ptrdiff_t k)
{
    const rs_system *const system = job->system;
    const rs_fluid *const fluid = &system->fluid;
    const gas_laws laws = gas_laws_of(fluid);
    const real coldest = (real)rs_fluid_coldest(fluid, k);
    const real per_source = (real)(4 * RS_PI / (3 * fluid->physics.c_light));
    const real period = (real)(system->boost[fluid->cells.first + k] / fluid->physics.omega);
    for (ptrdiff_t strip = 0; strip < fluid->cells.strips; strip++) {
        vr sum = r_set(0);
        EACH_VECTOR_OF_STRIP (&fluid->cells, k, strip, at) {
            const gas_vector gas = gas_load(job->u, at, coldest);
            table_place place;
            table_find(laws.lookup, gas.rho, gas.e, &place);
            vr gamma1;
            const vr p = gas.rho * gas_p_over_rho(&laws, &place, gas.e, &gamma1);
            const vr p_rad = per_source * thermal_at(&laws, &place, gas.e).s;
            const vr kappa = system->kappa != NULL ? r_load((const real *)system->kappa + at)
                                                   : r_exp2(table_value(&place, RS_LOOK_KAPPA));
            const vr depth2 = (period * kappa * gas.rho) * (period * kappa * (p + p_rad));
            const vr heating = ONLY_LIVE((real)rs_physics_alpha_heating(&fluid->physics, 1) *
                                         p_rad * (depth2 / (R(1) + depth2)));
            r_store((real *)fluid->heat + at, r_load((const real *)fluid->heat + at) + heating);
            sum += heating;
        }
        rs_sums_of(&fluid->cells, k, strip)[RS_ABSORB_STRESS] = r_sum(sum);
    }
}

/* E just beyond a side of row j. */
static real beyond_side(const rs_fluid *fluid, ptrdiff_t j, ptrdiff_t k, int side)
{
    const rs_cells *const cells = &fluid->cells;
    if (fluid->shear == NULL)
        return ((const real *)fluid
                    ->u[RS_RADIATION])[rs_cells_at(cells, side == 0 ? cells->nx - 1 : 0, j, k)];
    const real *const ghosts = rs_plane_stack_at(cells, fluid->shear->ghosts, 0, j, k + RS_GHOSTS);
    return ghosts[RS_RADIATION * RS_SEAM_GHOSTS + RS_GHOSTS - 1 + side];
}

/* An inclined ray passes several columns between two planes. Where those are an optical depth apart
 * its force on a short wave can have the wrong sign, and so gives way to the gradient of E / 3. */
static void press_sideways(const rs_emission *job, ptrdiff_t k)
{
    const rs_system *const system = job->system;
    const rs_fluid *const fluid = &system->fluid;
    const rs_cells *const cells = &fluid->cells;
    const real spacing = (real)rs_cells_spacing(cells, cells->first + k);
    for (ptrdiff_t j = 0; j < cells->ny; j++) {
        const ptrdiff_t start = rs_cells_at(cells, 0, j, k);
        const ptrdiff_t rows[2] = {(rs_cells_held_row(cells, j - 1) - j) * cells->pitch,
                                   (rs_cells_held_row(cells, j + 1) - j) * cells->pitch};
        const real sides[2] = {beyond_side(fluid, j, k, 0), beyond_side(fluid, j, k, 1)};
        for (ptrdiff_t i = 0; i < cells->nx; i += RL) {
            const ptrdiff_t at = start + i;
            const real *const e = (const real *)fluid->u[RS_RADIATION] + at;
            const vr falls[2] = {load_beside(e, i, cells->nx, -1, sides[0]) -
                                     load_beside(e, i, cells->nx, 1, sides[1]),
                                 r_load(e + rows[0]) - r_load(e + rows[1])};
            const vr rho = r_load((const real *)job->u[RS_RHO] + at);
            const vr depth = spacing * (system->matter.bands != NULL
                                            ? rho * force_weight(job, k, at)
                                            : r_load((const real *)system->work[RS_WORK_K] + at));
            const vr opaque = depth * depth / (R(1) + depth * depth);
            for (int a = RS_X; a <= RS_Y && fluid->acceleration[a] != NULL; a++) {
                real *const force = (real *)fluid->acceleration[a] + at;
                const vr pressed = falls[a] / ((real)(6 * cells->mesh.box.d[a]) * rho);
                r_store(force,
                        r_select(r_first(cells->nx - i),
                                 r_load(force) + opaque * (pressed - r_load(force)), r_set(0)));
            }
        }
    }
}

/* Diffusion is of first order in time, so the step also follows the faster sound of waves that trap
 * radiation only over this many cells. */
#define TRAPPING_CELLS 64.0

static double carried_signal(const rs_emission *job, ptrdiff_t k)
{
    const rs_fluid *const fluid = &job->system->fluid;
    const gas_laws laws = gas_laws_of(fluid);
    const signal_rates rates = signal_rates_of(job->system, k);
    const real coldest = (real)rs_fluid_coldest(fluid, k),
               trapping =
                   (real)(TRAPPING_CELLS * rs_system_trapping(job->system, fluid->cells.first + k));
    vr fastest = r_set(0);
    EACH_VECTOR (&fluid->cells, k, at) {
        const gas_vector gas = gas_load(job->u, at, coldest);
        vr gamma1;
        const vr p = gas_pressure(&laws, &gas, &gamma1);
        const vr sound =
            gas_sound_with_radiation(gamma1 * p * gas.inverse_rho, gas.rho,
                                     r_load((const real *)fluid->u[RS_RADIATION] + at), trapping);
        fastest = r_max(fastest, signal_of(&gas, sound, &rates, LIVE(at)));
    }
    return r_largest(fastest);
}

static void absorb(const void *context, ptrdiff_t k)
{
    const rs_emission *const job = context;
    const unsigned mode = r_flush_begin();
    const rs_system *const system = job->system;
    const rs_cells *const cells = &system->fluid.cells;
    const real *const warming = system->work[RS_WORK_WARMING];
    const real heating = (real)rs_fluid_heating(&system->fluid, k),
               slowness = (real)(1 / system->fluid.physics.c_light);
    const rs_physics *const physics = &system->fluid.physics;
    const real gravity =
        system->fluid.carries ? (real)rs_physics_gravity(physics, rs_cells_level(cells, k)->z) : 0;
    vr found[RS_ABSORBS] = {{0}};
    rs_sums_clear(cells, k);
    if (physics->alpha != 0 && physics->omega != 0 && physics->alpha_pressure == RS_ALPHA_TOTAL)
        heat_by_stress(job, k);
    EACH_VECTOR (cells, k, at) {
        const vr heat = r_load((const real *)system->fluid.heat + at),
                 per_heat = r_load(warming + at);
        found[RS_ABSORB_CHANGE] =
            r_max(found[RS_ABSORB_CHANGE], ONLY_LIVE(r_abs(heat + heating) * per_heat));
        found[RS_ABSORB_LOSS] = r_max(found[RS_ABSORB_LOSS], ONLY_LIVE(-heat * per_heat));
        if (!job->forces)
            continue;
        const vr weight = slowness * force_weight(job, k, at);
        for (int a = 0; a < 3; a++) {
            if (system->fluid.acceleration[a] == NULL)
                continue;
            real *const force = (real *)system->fluid.acceleration[a] + at;
            r_store(force, ONLY_LIVE(weight * r_load(force)));
            if (a == RS_Z || !system->fluid.carries)
                found[RS_ABSORB_ACCELERATION] =
                    r_max(found[RS_ABSORB_ACCELERATION],
                          ONLY_LIVE(r_abs(r_load(force) - (a == RS_Z ? gravity : 0))));
        }
    }
    for (int n = RS_ABSORB_CHANGE; n < RS_ABSORBS; n++)
        rs_sums_of(cells, k, 0)[n] = r_largest(found[n]);
    if (system->fluid.carries && job->forces && cells->nx > 1)
        press_sideways(job, k);
    if (system->fluid.carries && job->rates)
        rs_sums_of(cells, k, 0)[RS_ABSORB_SIGNAL] = carried_signal(job, k);
    r_flush_end(mode);
}

const rs_absorption_kernels RS_REAL_NAME(rs_absorption) = {.absorb = absorb};

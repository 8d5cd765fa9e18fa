#include "integrate/emission.h"

#include "hydro/shear.h"
#include "integrate/band_simd.h"
#include "integrate/coupling.h"
#include "integrate/signal_simd.h"

#include <string.h>

/* Along a ray whose half cells have the optical depth t, a wave of k radians a cell decays at the
 * thin rate times sin^2(k / 2) / (sin^2(k / 2) + t^2). Near k = pi that is the rate of a cell which
 * loses `own` and gives each neighbour `shared`. */
R_INLINE void cooling_of(const rs_angles *cones, const real *reach, vr absorption, vr *own,
                         vr *shared)
{
    vr whole = r_set(0), twice = r_set(0);
    for (int c = 0; c < cones->count; c++) {
        const vr t = absorption * reach[c];
        const vr kept = r_rough_inverse(R(1) + t * t);
        whole += (real)cones->pairs[c].weight * kept;
        twice += (real)cones->pairs[c].weight * kept * kept;
    }
    *own = R(0.5) * (whole + twice);
    *shared = R(0.25) * (whole - twice);
}

/* The length l in Eddington's rate of cooling, 1 / (1 + (kappa rho l)^2), for the sideways waves
 * that the shifts of the rays blur least. They have about 1.3 radians a cell. Level rays blur none.
 */
static double sideways_length(const rs_system *system)
{
    const rs_cells *const cells = &system->fluid.cells;
    const double wave = system->transport.angles.along_x > 0 ? 2 : 1.3;
    double squares = 1e-30;
    for (int a = RS_X; a <= RS_Y; a++)
        squares += cells->mesh.box.d[a] > 0 ? pow(wave / cells->mesh.box.d[a], 2) : 0;
    return sqrt(3 / squares);
}

static void clear(const rs_cells *cells, void *field, ptrdiff_t k)
{
    if (field != NULL)
        memset(rs_cells_plane(cells, field, k), 0,
               (size_t)(cells->ny * cells->pitch) * sizeof(real));
}

/* What is the same for a whole plane. */
typedef struct {
    const rs_emission *job;
    gas_laws laws;
    signal_rates rates;
    real coldest, boost, across, opaque, length2;
    real reach[RS_ANGLES_MAX]; /* through half a cell, on each cone */
} emitter;

/* Radiation that is slower to meet the gas than this part of a step exerts no drag on it. The
 * source function of its dE/dt would drown the rest in rounding. */
#define LEAST_MEETING R(RS_REAL_BYTES == 4 ? 1e-3 : 1e-9)

/* A band's J, as scattering.h has it. */
R_INLINE vr band_mean(const rs_emission *job, ptrdiff_t at, vr share)
{
    const rs_system *const system = job->system;
    vr shared = (real)(system->fluid.physics.c_light / (4 * RS_PI)) *
                r_load((const real *)system->fluid.u[RS_RADIATION] + at);
    if (system->excess == NULL)
        return share * shared;
    for (int b = 0; b < job->bands; b++)
        shared -= r_load((const real *)system->excess[b] + at);
    return share * shared + r_load((const real *)system->excess[job->band] + at);
}

/* A band's source function, where the fluid stores E. Adds its excess over J to J0 - J, and clears
 * the band's heating. */
R_INLINE vr mixed_source(const rs_emission *job, ptrdiff_t at, const band_vector *band, vr epsilon,
                         vr planck)
{
    const rs_system *const system = job->system;
    real *const change = (real *)system->coupling[RS_COUPLE_CHANGE] + at;
    const vr mean = band_mean(job, at, band->share), lit = r_max(mean, r_set(0));
    r_store(change,
            epsilon * (planck - lit) + (lit - mean) + (job->band > 0 ? r_load(change) : r_set(0)));
    r_store((real *)system->coupling[RS_COUPLE_HEAT] + at, r_set(0));
    const vr source = epsilon * planck + (R(1) - epsilon) * lit;
    if (job->drag_step == 0)
        return source;
    const real least = LEAST_MEETING / (real)(system->fluid.physics.c_light * job->drag_step);
    return source - (real)(2 / job->exchange) * band->share *
                        r_load((const real *)system->coupling[RS_COUPLE_INERTIA] + at) /
                        (band->k + least);
}

/* Starts a band's term of RS_COUPLE_DARKENING, which is K eps (J0 - B) times the `steepness` of the
 * absorption, as far as the cell is thin. `gather` adds the part that the rays find. */
R_INLINE void begin_darkening(const emitter *e, ptrdiff_t at, const band_vector *band, vr epsilon,
                              vr planck, vr steepness)
{
    const rs_emission *const job = e->job;
    real *const sum = (real *)job->system->coupling[RS_COUPLE_DARKENING] + at;
    const vr weight = steepness * epsilon / (R(1) + e->length2 * band->k * band->k);
    const vr scattered = (real)job->exchange * band->k * (R(1) - epsilon) *
                         (r_max(band_mean(job, at, band->share), r_set(0)) - planck);
    r_store((real *)job->system->coupling[RS_COUPLE_BAND_WEIGHT] + at, weight);
    r_store(sum, weight * scattered + (job->band > 0 ? r_load(sum) : r_set(0)));
}

/* Adds to `found` how fast a band cools the gas, whose `thin` rate is that without scattering. */
R_INLINE void find_rates(const emitter *e, vr_mask live, const band_vector *band, vr thin,
                         vr epsilon, vr found[RS_EMITS])
{
    vr own, shared;
    cooling_of(&e->job->cones, e->reach, band->k, &own, &shared);
    /* Scattered light follows the wave, and returns to the gas what does not escape. */
    if (e->job->system->fluid.scatters)
        thin *= epsilon / (epsilon + (R(1) - epsilon) * (own + R(2) * shared));
    const vr depth = band->k * e->across;
    const vr lateral = thin * r_rough_inverse(R(1) + depth * depth);
    found[RS_EMIT_SIDEWAYS] = r_max(found[RS_EMIT_SIDEWAYS], lateral);
    found[RS_EMIT_COOLING] = r_max(found[RS_EMIT_COOLING], thin * own);
    found[RS_EMIT_COUPLING] = r_max(found[RS_EMIT_COUPLING], thin * shared);
    found[RS_EMIT_STEEP] =
        r_max(found[RS_EMIT_STEEP], r_select(live, band->steepness * band->share * own, r_set(0)));
}

/* Puts the work fields of one vector, and adds it to `found`. */
R_INLINE void emit_vector(const emitter *e, ptrdiff_t at, vr_mask live, const gas_vector *gas,
                          const table_place *place, vr found[RS_EMITS])
{
    const rs_emission *const job = e->job;
    void *const *const work = job->system->work;
    vr inverse_cv;
    const vr t = gas_temperature(&e->laws, place, gas->e, &inverse_cv), s = gas_source(t);
    const vr per_gram = inverse_cv * r_rough_inverse(t);
    const band_vector band =
        gas_band(job->system, place, job->band, at, gas->rho, r_rough_inverse(per_gram), e->boost);
    const vr epsilon = gas_epsilon(job->system, place, job->band), planck = band.share * s;
    r_store((real *)work[RS_WORK_K] + at, band.k);
    r_store((real *)work[RS_WORK_KS] + at,
            band.k * (job->system->coupling != NULL ? mixed_source(job, at, &band, epsilon, planck)
                                                    : planck));
    found[RS_EMIT_DENSITY] += r_select(live, gas->rho, r_set(0));
    found[RS_EMIT_ABSORPTION] += r_select(live, band.k, r_set(0));
    if (job->band == 0) {
        const vr_mask barrier =
            live & r_less(band.steepness, r_set(0)) & r_less(r_set(e->opaque), band.k);
        r_store((real *)work[RS_WORK_WARMING] + at, per_gram * gas->inverse_rho);
        found[RS_EMIT_HOTTEST] = r_max(found[RS_EMIT_HOTTEST], r_select(live, gas->e, r_set(0)));
        found[RS_EMIT_BARRIER] =
            r_max(found[RS_EMIT_BARRIER], r_select(barrier, r_rough_inverse(gas->e), r_set(0)));
    }
    if (job->system->coupling != NULL && job->midway)
        begin_darkening(e, at, &band, epsilon, planck,
                        band.steepness + gas_epsilon_steepness(job->system, place, job->band,
                                                               r_rough_inverse(per_gram)));
    if (!job->rates)
        return;
    const vr thin = R(16 * RS_PI) * (band.k * gas->inverse_rho) * band.response * (s * per_gram);
    find_rates(e, live, &band, r_select(live, thin, r_set(0)), epsilon, found);
}

/* `count` values from `start`, which are at most PLACES vectors. */
R_INLINE void emit_piece(const emitter *e, ptrdiff_t start, ptrdiff_t count, vr found[RS_EMITS])
{
    const rs_emission *const job = e->job;
    gas_vector gas[PLACES];
    table_place places[PLACES];
    for (ptrdiff_t n = 0; n * RL < count; n++) {
        gas[n] = gas_load(job->u, start + n * RL, e->coldest);
        table_find(e->laws.lookup, gas[n].rho, gas[n].e, &places[n]);
        table_fetch(&places[n], RS_LOOK_T);
        if (job->system->matter.bands != NULL)
            table_fetch(&places[n], RS_LOOK_BANDS + 2 * job->band + 1);
    }
    for (ptrdiff_t n = 0; n * RL < count; n++) {
        const vr_mask live = r_first(count - n * RL);
        if (job->band == 0 && job->rates) {
            vr gamma1;
            const vr p = gas_p_over_rho(&e->laws, &places[n], gas[n].e, &gamma1);
            const vr signal = signal_of(&gas[n], r_sqrt(gamma1 * p), &e->rates, live);
            found[RS_EMIT_GAMMA1] = r_max(found[RS_EMIT_GAMMA1], r_select(live, gamma1, r_set(0)));
            found[RS_EMIT_SIGNAL] = r_max(found[RS_EMIT_SIGNAL], signal);
        }
        if (job->system->radiation)
            emit_vector(e, start + n * RL, live, &gas[n], &places[n], found);
    }
}

static void emit(const void *context, ptrdiff_t k)
{
    const rs_emission *const job = context;
    const unsigned mode = r_flush_begin();
    const rs_system *const system = job->system;
    const rs_cells *const cells = &system->fluid.cells;
    emitter e;
    e.job = job;
    e.laws = gas_laws_of(&system->fluid);
    e.rates = signal_rates_of(system, k);
    e.coldest = (real)rs_fluid_coldest(&system->fluid, k);
    e.boost = (real)system->boost[cells->first + k];
    e.opaque = (real)(1 / rs_cells_spacing(cells, cells->first + k));
    e.length2 = job->midway ? (real)shortest_length2(cells, k) : 0;
    e.across = (real)sideways_length(system);
    for (int c = 0; c < job->cones.count; c++) {
        const double mu = job->cones.pairs[c].mu;
        e.reach[c] = (real)(0.5 * (mu > 0 ? rs_cells_spacing(cells, cells->first + k) / mu
                                          : cells->mesh.box.d[RS_X]));
    }
    vr found[RS_EMITS] = {{0}};
    rs_sums_clear(cells, k);
    for (ptrdiff_t j = 0; j < cells->ny; j++) {
        for (ptrdiff_t i = 0; i < cells->nx; i += PIECE)
            emit_piece(&e, rs_cells_at(cells, i, j, k),
                       cells->nx - i < PIECE ? cells->nx - i : PIECE, found);
        const bool ends = j + 1 == rs_cells_strip_end(cells, j / RS_STRIP);
        for (int n = 0; ends && n < RS_EMIT_SIDEWAYS; n++) {
            rs_sums_of(cells, k, j / RS_STRIP)[n] = r_sum(found[n]);
            found[n] = r_set(0);
        }
    }
    for (int n = RS_EMIT_SIDEWAYS; n < RS_EMITS; n++)
        rs_sums_of(cells, k, 0)[n] = r_largest(found[n]);
    if (job->band == 0) {
        clear(cells, system->fluid.heat, k);
        for (int a = 0; a < 3 && job->forces; a++)
            clear(cells, system->fluid.acceleration[a], k);
    }
    r_flush_end(mode);
}

static void gather(const void *context, ptrdiff_t k)
{
    const rs_emission *const job = context;
    const rs_system *const system = job->system;
    real *const heat = system->fluid.heat, *const change = system->coupling[RS_COUPLE_CHANGE];
    EACH_VECTOR (&system->fluid.cells, k, at) {
        const vr band = r_load((const real *)system->coupling[RS_COUPLE_HEAT] + at);
        const vr exchange =
            (real)job->exchange * r_load((const real *)system->work[RS_WORK_K] + at);
        r_store(heat + at, r_load(heat + at) + band);
        r_store(change + at, r_load(change + at) + band / exchange);
        if (!job->midway)
            continue;
        real *const darkening = (real *)system->coupling[RS_COUPLE_DARKENING] + at;
        r_store(darkening,
                r_load(darkening) +
                    band * r_load((const real *)system->coupling[RS_COUPLE_BAND_WEIGHT] + at));
    }
}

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
        const vr sides[2] = {r_set(beyond_side(fluid, j, k, 0)),
                             r_set(beyond_side(fluid, j, k, 1))};
        for (ptrdiff_t i = 0; i < cells->nx; i += RL) {
            const ptrdiff_t at = start + i;
            const real *const e = (const real *)fluid->u[RS_RADIATION] + at;
            const vr falls[2] = {r_select(r_first(1 - i), sides[0], r_load(e - 1)) -
                                     r_select(r_first(cells->nx - 1 - i), r_load(e + 1), sides[1]),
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

const rs_emission_kernels RS_REAL_NAME(rs_emission) = {
    .emit = emit, .gather = gather, .absorb = absorb};

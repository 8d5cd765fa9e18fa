#include "hydro/conservative/emission.h"

#include "hydro/conservative/gas_simd.h"

#include <string.h>

typedef struct {
    real sound, flow[3];
} signal_rates;

static signal_rates signal_rates_of(const rs_cells *cells, ptrdiff_t k)
{
    const double *const box = cells->mesh.box.d;
    const double d[3] = {box[RS_X], box[RS_Y], rs_cells_spacing(cells, cells->first + k)};
    signal_rates rates = {.sound = (real)rs_sound_rate(d)};
    for (int a = 0; a < 3; a++)
        rates.flow[a] = d[a] > 0 ? (real)(RS_UPWIND_RATE / d[a]) : 0;
    return rates;
}

R_INLINE vr signal_of(const gas_laws *laws, const table_place *place, const gas_vector *gas,
                      const signal_rates *rates, vr *stiffest)
{
    vr gamma1;
    const vr p = gas_p_over_rho(laws, place, gas->e, &gamma1);
    *stiffest = r_max(*stiffest, gamma1);
    vr rate = rates->sound * r_sqrt(gamma1 * p);
    R_UNROLL
    for (int a = 0; a < 3; a++)
        rate += rates->flow[a] * r_abs(gas->u[a]);
    return rate;
}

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
 * that the shifts of the rays blur least. They have about 1.3 radians a cell. */
static double sideways_length(const rs_cells *cells)
{
    double squares = 1e-30;
    for (int a = RS_X; a <= RS_Y; a++)
        squares += cells->mesh.box.d[a] > 0 ? pow(1.3 / cells->mesh.box.d[a], 2) : 0;
    return sqrt(3 / squares);
}

static void clear(const rs_cells *cells, void *field, ptrdiff_t k)
{
    if (field != NULL)
        memset(rs_cells_plane(cells, field, k), 0, (size_t)cells->plane * sizeof(real));
}

static void emit(const rs_emission *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_fluid *const fluid = job->fluid;
    const rs_cells *const cells = &fluid->cells;
    const gas_laws laws = gas_laws_of(fluid);
    const signal_rates rates = signal_rates_of(cells, k);
    const real coldest = (real)rs_fluid_coldest(fluid, k),
               boost = (real)fluid->boost[cells->first + k];
    void *const *const work = rs_fluid_work(fluid);
    const bool first = job->band == 0, shines = fluid->radiation;
    real reach[RS_ANGLES_MAX];
    for (int c = 0; c < job->cones.count; c++)
        reach[c] = (real)(0.5 * rs_cells_spacing(cells, cells->first + k) / job->cones.pairs[c].mu);
    vr signal = r_set(0), gamma1 = r_set(0), cooling = r_set(0), coupling = r_set(0),
       sideways = r_set(0), spread = r_set(0), steep = r_set(0);
    const real across = (real)sideways_length(cells);
    EACH_VECTOR (cells, k, at) {
        const gas_vector gas = gas_load(job->u, at, coldest);
        table_place place;
        table_find(laws.lookup, gas.rho, gas.e, &place);
        if (first)
            signal = r_select(
                LIVE(at), r_max(signal, signal_of(&laws, &place, &gas, &rates, &gamma1)), signal);
        if (!shines)
            continue;
        vr inverse_cv, own, shared;
        const vr t = gas_temperature(&laws, &place, gas.e, &inverse_cv), s = gas_source(t);
        const vr per_gram = inverse_cv * r_rough_inverse(t);
        const band_vector band =
            gas_band(fluid, &place, job->band, at, gas.rho, r_rough_inverse(per_gram), boost);
        r_store((real *)work[RS_WORK_K] + at, band.k);
        r_store((real *)work[RS_WORK_KS] + at, band.k * band.share * s);
        if (first)
            r_store((real *)work[RS_WORK_WARMING] + at, per_gram * gas.inverse_rho);
        cooling_of(&job->cones, reach, band.k, &own, &shared);
        const vr thin = r_select(
            LIVE(at), R(16 * RS_PI) * (band.k * gas.inverse_rho) * band.response * (s * per_gram),
            r_set(0));
        cooling = r_max(cooling, thin * own);
        coupling = r_max(coupling, thin * shared);
        const vr depth = band.k * across;
        const vr lateral = thin * r_rough_inverse(R(1) + depth * depth);
        sideways = r_max(sideways, lateral);
        spread += lateral;
        steep = r_select(LIVE(at), r_max(steep, band.steepness * band.share * own), steep);
    }
    double *const peaks = fluid->peaks + RS_PEAKS * (cells->first + k);
    if (first) {
        peaks[RS_PEAK_SIGNAL] = r_largest(signal);
        peaks[RS_PEAK_GAMMA1] = r_largest(gamma1);
        clear(cells, fluid->heat, k);
        for (int a = 0; a < 3; a++)
            clear(cells, fluid->push[a], k);
    }
    peaks[RS_PEAK_COOLING] += r_largest(cooling);
    peaks[RS_PEAK_STEEP] += r_largest(steep);
    peaks[RS_PEAK_COUPLING] += r_largest(coupling);
    /* A wave that is long in z needs a thick layer. Where a few cells stand out from their plane
     * they are a thin, wrinkled one, and most of their cooling is along z after all. */
    const double lateral = r_largest(sideways);
    peaks[RS_PEAK_SIDEWAYS] +=
        fmax(0.4 * lateral, fmin(lateral, 2 * r_sum(spread) / rs_cells_area(cells)));
    r_flush_end(mode);
}

static void absorb(const rs_emission *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_fluid *const fluid = job->fluid;
    const rs_cells *const cells = &fluid->cells;
    const real *const warming = rs_fluid_work(fluid)[RS_WORK_WARMING];
    const real heating = (real)rs_fluid_heating(fluid, k),
               slowness = (real)(1 / fluid->physics.c_light);
    vr change = r_set(0), loss = r_set(0), push = r_set(0);
    EACH_VECTOR (cells, k, at) {
        const vr rate =
            r_abs(r_load((const real *)fluid->heat + at) + heating) * r_load(warming + at);
        change = r_select(LIVE(at), r_max(change, rate), change);
        loss = r_select(LIVE(at),
                        r_max(loss, -r_load((const real *)fluid->heat + at) * r_load(warming + at)),
                        loss);
        for (int a = 0; fluid->push[RS_Z] != NULL && a < 3; a++) {
            if (fluid->push[a] == NULL)
                continue;
            real *const force = (real *)fluid->push[a] + at;
            const vr gain = slowness * r_load(force) / r_load((const real *)job->u[RS_RHO] + at);
            r_store(force, r_select(LIVE(at), gain, r_set(0)));
            push = r_max(push, r_abs(r_load(force)));
        }
    }
    double *const peaks = fluid->peaks + RS_PEAKS * (cells->first + k);
    /* Thin gas that cools does so faster still when a rise of T makes it more opaque. */
    peaks[RS_PEAK_COOLING] += peaks[RS_PEAK_STEEP] * r_largest(loss);
    peaks[RS_PEAK_CHANGE] = r_largest(change);
    peaks[RS_PEAK_PUSH] = r_largest(push);
    r_flush_end(mode);
}

/* The budget needs more digits than single precision has. */
typedef double wide __attribute__((vector_size(RL * sizeof(double))));

static void tally(const rs_fluid *fluid, ptrdiff_t k, double *out)
{
    const gas_laws laws = gas_laws_of(fluid);
    const real coldest = (real)rs_fluid_coldest(fluid, k);
    wide exact[2] = {{0}};
    vr all[RS_TALLIES] = {{0}};
    EACH_VECTOR (&fluid->cells, k, at) {
        const gas_vector gas = gas_load(fluid->u, at, coldest);
        table_place place;
        vr gamma1, inverse_cv;
        table_find(laws.lookup, gas.rho, gas.e, &place);
        const vr p = gas_p_over_rho(&laws, &place, gas.e, &gamma1);
        const vr t = gas_temperature(&laws, &place, gas.e, &inverse_cv);
        const vr speed2 =
            gas.u[RS_X] * gas.u[RS_X] + gas.u[RS_Y] * gas.u[RS_Y] + gas.u[RS_Z] * gas.u[RS_Z];
        const vr values[RS_TALLIES] = {gas.rho,
                                       r_load((const real *)fluid->u[RS_HEAT_AND_MOTION] + at),
                                       R(0.5) * gas.rho * speed2,
                                       speed2,
                                       r_sqrt(gamma1 * p),
                                       gas.rho * p,
                                       gas.inverse_rho,
                                       gas.rho,
                                       R(1) / t,
                                       t,
                                       speed2};
        R_UNROLL
        for (int n = 0; n < RS_TALLIES; n++) {
            const vr value = r_select(LIVE(at), values[n], r_set(0));
            if (n < RS_TALLY_KINETIC)
                exact[n] += __builtin_convertvector(value, wide);
            all[n] = n < RS_TALLY_SUMS ? all[n] + value : r_max(all[n], value);
        }
    }
    for (int n = 0; n < RS_TALLIES; n++) {
        out[n] = n < RS_TALLY_KINETIC ? 0 : n < RS_TALLY_SUMS ? r_sum(all[n]) : r_largest(all[n]);
        for (int lane = 0; n < RS_TALLY_KINETIC && lane < RL; lane++)
            out[n] += exact[n][lane];
    }
}

const rs_emission_kernels RS_REAL_NAME(rs_emission) = {
    .emit = emit, .absorb = absorb, .tally = tally};

#include "integrate/cooling.h"

#include "integrate/band_simd.h"

#define GET(field) r_load((const real *)job->f[RS_COOL_##field] + at)
#define PUT(field, value) r_store((real *)job->f[RS_COOL_##field] + at, value)

/* A cell alone is solved for to this part of its energy, in at most so many tries. */
#define LOCAL_ACCURACY R(0.01)
enum { LOCAL_TRIES = 16 };

/* It keeps this part of the energy of the last linearisation, since a linear solve can leave both
 * the energy and the emission negative. */
#define LEAST_KEPT R(0.5)

/* A wave counts as resolved if it is this many times as long as the shortest. */
#define RESOLVED R(4)

/* The e-folds of the shortest wave's decay that the bands' grey response may leave explicit. Two
 * would be unstable. */
#define UNDAMPED R(1.5)

/* What is the same for a whole plane. */
typedef struct {
    const rs_cool_job *job;
    gas_laws laws;
    int bands;
    real boost, heating, alpha;
    real length2;    /* 3 / k^2, for the shortest wave */
    real escape2[2]; /* that, and the same for a resolved wave; but light leaves an end freely */
} cool_plane;

static cool_plane plane_of(const rs_cool_job *job, ptrdiff_t k)
{
    const rs_system *const system = job->system;
    const rs_cells *const cells = &system->fluid.cells;
    const real length2 = (real)shortest_length2(cells, k);
    const bool end = cells->first + k == 0 || cells->first + k == cells->total - 1;
    return (cool_plane){.job = job,
                        .laws = gas_laws_of(&system->fluid),
                        .bands = rs_bands_count(system->matter.bands),
                        .boost = (real)system->boost[cells->first + k],
                        .heating = (real)rs_fluid_heating(&system->fluid, k),
                        .alpha = (real)rs_physics_alpha_heating(&system->fluid.physics, 1),
                        .length2 = length2,
                        .escape2 = {end ? 0 : length2, end ? 0 : RESOLVED * RESOLVED * length2}};
}

/* Means of kappa rho over the bands, weighted by their part of a change of S. */
typedef struct {
    vr direct, steepness;      /* and d ln kappa / d ln T in that */
    vr thick, thick_steepness; /* the same for the harmonic mean */
    vr escaping[2];            /* of what escapes from the shortest wave, and from a resolved one */
} band_means;

R_INLINE band_means means_of(const cool_plane *p, ptrdiff_t at, vr rho, vr cv_t,
                             const table_place *place)
{
    const rs_system *const system = p->job->system;
    if (p->bands == 1) {
        const band_vector grey = gas_band(system, place, 0, at, rho, cv_t, p->boost);
        const vr k = grey.response * grey.k;
        return (band_means){.direct = k,
                            .steepness = grey.steepness,
                            .thick = grey.k / grey.response,
                            .thick_steepness = grey.steepness,
                            .escaping = {k, k}};
    }
    band_means sum = {.direct = {0}};
    vr weights[2] = {{0}};
    for (int b = 0; b < p->bands; b++) {
        const band_vector band = gas_band(system, place, b, at, rho, cv_t, p->boost);
        const vr emits = band.response * band.k, conducts = band.response / band.k;
        sum.direct += emits;
        sum.steepness += emits * band.steepness;
        sum.thick += conducts;
        sum.thick_steepness += conducts * band.steepness;
        R_UNROLL
        for (int n = 0; n < 2; n++) {
            const vr escapes = r_rough_inverse(R(1) + p->escape2[n] * band.k * band.k);
            weights[n] += escapes * band.response;
            sum.escaping[n] += escapes * emits;
        }
    }
    const vr thick = R(1) / sum.thick;
    return (band_means){.direct = sum.direct,
                        .steepness = sum.steepness * r_rough_inverse(sum.direct),
                        .thick = thick,
                        .thick_steepness = sum.thick_steepness * thick,
                        .escaping = {sum.escaping[0] / weights[0], sum.escaping[1] / weights[1]}};
}

/* The stiffness s of a cell is dt times the rate at which the shortest wave decays, or that at
 * which S would change. The predictor is the net heating over 1 + s, so no stage runs out of heat.
 * The end of the step has the weight (1 + s) / (2 + s), which damps a wave by 1 + s + s^2 / 2: that
 * is second order where gas cools slowly, and never overshoots.
 *
 * One grey response stands for the bands. Were it too strong, it would slow every change of T, as a
 * larger heat capacity does. So it is that of a resolved wave, and nears that of the shortest as
 * far as stability needs. */
R_INLINE void prepare_vector(const cool_plane *p, ptrdiff_t at, const gas_vector *gas,
                             const table_place *place)
{
    const rs_cool_job *const job = p->job;
    const real dt = (real)job->dt;
    const thermal_vector old = thermal_at(&p->laws, place, gas->e);
    const band_means k = means_of(p, at, gas->rho, old.cv_t, place);
    const vr heat = r_load((const real *)job->system->fluid.heat + at);
    const vr inverse = r_rough_inverse(k.direct);
    const vr loss =
        r_clamp(-heat * inverse * r_rough_inverse(R(4 * RS_PI) * old.s), r_set(0), r_set(1));
    const vr power = R(1) + R(0.25) * r_max(k.steepness, r_set(0)) * loss;
    const vr capacity = gas->rho * old.cv_t / (4 * dt * old.s * power);
    vr net = heat + p->heating, gamma1;
    if (p->alpha != 0)
        net += p->alpha * gas->rho * gas_p_over_rho(&p->laws, place, gas->e, &gamma1);
    const vr slowness =
        R(0.25 / RS_PI) * capacity * (r_rough_inverse(k.escaping[0]) + p->length2 * k.thick);
    const vr thin =
        k.escaping[0] + r_min(UNDAMPED * slowness, r_set(1)) * (k.escaping[1] - k.escaping[0]);
    const vr stiffness =
        r_max(r_rough_inverse(slowness),
              4 * dt * r_abs(net) * gas->inverse_rho * r_rough_inverse(r_min(gas->e, old.cv_t)));
    const vr rest = net * (stiffness * r_rough_inverse(R(1) + stiffness));
    const vr theta = R(1) - r_rough_inverse(R(2) + stiffness);
    const vr predictor = job->moved != NULL ? GET(X) : heat - rest;
    r_store((real *)job->system->fluid.heat + at, predictor);
    PUT(X, predictor);
    PUT(HEAT, heat - predictor);
    const vr mean = r_max(old.s + R(0.25 / RS_PI) * heat * inverse, r_set(0));
    PUT(MEAN, mean);
    PUT(DRIFT, R(0.25) * k.thick_steepness * r_rough_inverse(power * r_max(old.s, mean)));
    PUT(THIN, thin);
    PUT(THICK, k.thick);
    PUT(CAPACITY, capacity / theta);
    PUT(START, old.s);
    PUT(POWER, power);
    PUT(SOURCE, old.s);
    PUT(THETA, theta);
    PUT(ABOUT, gas->e);
}

static void prepare(const rs_cool_job *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const cool_plane p = plane_of(job, k);
    const real coldest = (real)rs_fluid_coldest(&job->system->fluid, k);
    const rs_cells *const cells = &job->system->fluid.cells;
    for (ptrdiff_t j = 0; j < cells->ny; j++) {
        for (ptrdiff_t i = 0; i < cells->nx; i += PIECE) {
            const ptrdiff_t start = rs_cells_at(cells, i, j, k);
            gas_piece piece;
            piece_find(job->system, job->start, coldest, start, cells->nx - i, 0, p.bands, &piece);
            for (ptrdiff_t n = 0; n < piece.vectors; n++)
                prepare_vector(&p, start + n * RL, &piece.gas[n], &piece.places[n]);
        }
    }
    r_flush_end(mode);
}

static void drift(const rs_cool_job *job, ptrdiff_t k)
{
    const rs_cells *const cells = &job->system->fluid.cells;
    const real *const mean = job->f[RS_COOL_MEAN];
    const ptrdiff_t below = cells->first + k > job->layer.lowest ? -cells->plane : 0;
    const ptrdiff_t above = cells->first + k < job->layer.highest ? cells->plane : 0;
    EACH_VECTOR (cells, k, at)
        PUT(DRIFT, drift_factor(GET(DRIFT), r_load(mean + at + below) - r_load(mean + at + above)));
}

static void compress(const rs_cool_job *job, ptrdiff_t k)
{
    EACH_VECTOR (&job->system->fluid.cells, k, at)
        PUT(ENERGY, GET(ABOUT) * r_load((const real *)job->moved[RS_RHO] + at));
}

/* Of a change of ln T that relaxes by s e-folds in a step, a first-order method misses about the
 * part s / (2 + 2 s). The heating of a solve is s times its change. A very stiff change ends in
 * equilibrium, and has no error if that is found on the true rays. */
R_INLINE vr error_of(const rs_cool_job *job, ptrdiff_t at)
{
    const vr source = GET(THETA) * GET(POWER) * GET(START),
             size = r_abs(GET(X)) + R(1e-20) * source;
    const vr s = r_min(r_abs(GET(HEAT)) * r_rough_inverse(GET(CAPACITY) * size), r_set(R(1e9)));
    return size * s *
           r_rough_inverse((R(4) * source + R(2) * size) * (R(1) + s) *
                           (job->iterated ? R(2) + s : r_set(2)));
}

/* The emission at that energy, and its derivative by the energy. Its logarithmic slope in S is n at
 * S0, and 1 far from that. */
R_INLINE vr emission_at(const rs_cool_job *job, const gas_laws *laws, ptrdiff_t at, vr rho, vr e,
                        vr *slope)
{
    table_place place;
    table_find(laws->lookup, rho, e, &place);
    const thermal_vector gas = thermal_at(laws, &place, e);
    const vr start = GET(START), n = GET(POWER), rise = gas.s - start;
    const vr part = start / (start + (n - R(1)) * r_max(-rise, r_set(0)));
    *slope = R(4) * n * part * part * gas.s / gas.cv_t;
    return r_select(r_less(rise, r_set(0)), part * gas.s, start + n * rise);
}

/* A solve leaves a cell with the energy e, and the radiation with another idea of its emission.
 * Were the cell to go on alone, with the conductance of the shortest wave, the two would meet. That
 * is where it is linearised next, which keeps Newton's method from hopping across an ionisation.
 * The lanes that are `far` get there by Newton's method and bisection. Returns d. */
R_INLINE vr linearise(const cool_plane *p, ptrdiff_t at, vr rho, vr e, vr_mask far, vr *mismatch)
{
    const rs_cool_job *const job = p->job;
    const vr per_energy = rho / ((real)job->dt * GET(THETA)), seen = GET(SOURCE);
    const vr load = per_energy * (R(1) / GET(THIN) + p->length2 * GET(THICK)) / R(4 * RS_PI);
    vr about = GET(ABOUT), low = LEAST_KEPT * about, high = r_max(e + seen / load, low), slope;
    vr emission = emission_at(job, &p->laws, at, rho, about, &slope);
    vr_mask open = far;
    for (int n = 0; n < LOCAL_TRIES && r_any(open); n++) {
        const vr excess = emission - seen + load * (about - e),
                 next = about - excess / (slope + load);
        low = r_select(r_less(excess, r_set(0)), about, low);
        high = r_select(r_less(excess, r_set(0)), high, r_min(high, about));
        const vr middle = r_sqrt(low) * r_sqrt(high);
        const vr_mask within = r_not_above(low, next) & r_not_above(next, high);
        const vr moved = r_select(open, r_select(within, next, middle), about);
        open &= r_less(LOCAL_ACCURACY * about, r_abs(moved - about));
        about = moved;
        emission = emission_at(job, &p->laws, at, rho, about, &slope);
    }
    const vr excess = emission + slope * (e - about) - seen;
    PUT(ABOUT, about);
    PUT(CAPACITY, r_select(far, per_energy / slope, GET(CAPACITY)));
    const vr off = r_max(r_abs(emission - seen) / emission, r_abs(e - about) / about);
    *mismatch = r_max(*mismatch, r_select(far, off, r_set(0)));
    return r_select(far, GET(THETA) * excess, r_set(0));
}

static void update(const rs_cool_job *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_cells *const cells = &job->system->fluid.cells;
    const cool_plane p = plane_of(job, k);
    const real dt = (real)job->dt, trust = (real)job->trust;
    real *const energy = job->moved[RS_HEAT_AND_MOTION];
    for (ptrdiff_t strip = 0; strip < cells->strips; strip++) {
        vr squares = r_set(0), mismatch = r_set(0);
        EACH_VECTOR_OF_STRIP (cells, k, strip, at) {
            const gas_vector gas = gas_load(job->moved, at, 0);
            const vr gain = ONLY_LIVE(dt * GET(HEAT));
            const vr e = (r_load(energy + at) + gain - gas.kinetic) * gas.inverse_rho;
            r_store(energy + at, r_load(energy + at) + gain);
            if (job->first) {
                PUT(X, ONLY_LIVE(gas.rho * (e - GET(ABOUT)) / (dt * GET(CAPACITY))));
                continue;
            }
            const vr error = error_of(job, at);
            const vr_mask far = r_not_above(trust * GET(ABOUT), r_abs(e - GET(ABOUT))) & LIVE(at);
            squares += ONLY_LIVE(gas.rho * error * error);
            PUT(SOURCE, GET(SOURCE) + GET(X) / GET(THETA));
            PUT(X, r_any(far) ? linearise(&p, at, gas.rho, e, far, &mismatch) : r_set(0));
        }
        rs_sums_of(cells, k, strip)[RS_COOL_ERROR] = r_sum(squares);
        rs_sums_of(cells, k, strip)[RS_COOL_MISMATCH] = r_largest(mismatch);
    }
    r_flush_end(mode);
}

static void emit(const rs_cool_job *job, ptrdiff_t k)
{
    const rs_system *const system = job->system;
    const cool_plane p = plane_of(job, k);
    const real coldest = (real)rs_fluid_coldest(&system->fluid, k);
    void *const *const work = system->work;
    EACH_VECTOR (&system->fluid.cells, k, at) {
        band_vector band = {.k = GET(THIN), .response = r_set(1)};
        if (system->matter.bands != NULL) {
            const gas_vector gas = gas_load(job->start, at, coldest);
            table_place place;
            table_find(p.laws.lookup, gas.rho, gas.e, &place);
            band = gas_band(system, &place, job->band, at, gas.rho,
                            thermal_at(&p.laws, &place, gas.e).cv_t, p.boost);
        }
        r_store((real *)work[RS_WORK_K] + at, band.k);
        r_store((real *)work[RS_WORK_KS] + at,
                band.k * band.response * r_load((const real *)job->change + at));
    }
}

const rs_cool_kernels RS_REAL_NAME(rs_cool) = {
    .prepare = prepare, .drift = drift, .compress = compress, .update = update, .emit = emit};

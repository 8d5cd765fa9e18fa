#include "integrate/emission.h"

#include "integrate/band_simd.h"
#include "integrate/coupling.h"
#include "integrate/signal_simd.h"

#include <string.h>

/* Of waves that are long in z, the fastest decays at the thin rate over (1 + kappa rho l)^2. This
 * is l. By a von Neumann analysis of the shifted rays, which blur waves of over about 1.3 radians a
 * cell, that is at most 15% too slow on cells of any shape. Level rays blur none. */
static double sideways_length(const rs_system *system)
{
    const rs_cells *const cells = &system->fluid.cells;
    const double wave = system->transport.angles.along_x > 0 ? 2.4 : 1.3;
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
    int cones;
    real reach[RS_ANGLES_MAX], weight[RS_ANGLES_MAX]; /* through half a cell, on each cone */
} emitter;

/* Along a ray whose half cells have the optical depth t, a wave of k radians a cell decays at the
 * thin rate times sin^2(k / 2) / (sin^2(k / 2) + t^2). Near k = pi that is the rate of a cell which
 * loses `own` and gives each neighbour `shared`. */
R_INLINE void cooling_of(const emitter *e, vr absorption, vr *own, vr *shared)
{
    vr whole = r_set(0), twice = r_set(0);
    for (int c = 0; c < e->cones; c++) {
        const vr t = absorption * e->reach[c];
        const vr kept = r_rough_inverse(R(1) + t * t), weighed = e->weight[c] * kept;
        whole += weighed;
        twice += weighed * kept;
    }
    *own = R(0.5) * (whole + twice);
    *shared = R(0.25) * (whole - twice);
}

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

/* The rates of a cell, summed over bands. */
typedef struct {
    vr sideways, cooling, coupling, steep;
} cell_rates;

/* How fast a band cools the gas, whose `thin` rate is that without scattering. `epsilon` is NULL if
 * nothing scatters. It is added to `sum`, unless the band is the `first`. */
R_INLINE void add_rates(const emitter *e, const band_vector *band, vr thin, const vr *epsilon,
                        bool first, cell_rates *sum)
{
    vr own, shared;
    cooling_of(e, band->k, &own, &shared);
    /* Scattered light follows the wave, and returns to the gas what does not escape. */
    if (epsilon != NULL)
        thin *= *epsilon / (*epsilon + (R(1) - *epsilon) * (own + R(2) * shared));
    const vr kept = r_rough_inverse(R(1) + band->k * e->across), zero = r_set(0);
    sum->sideways = (first ? zero : sum->sideways) + thin * kept * kept;
    sum->cooling = (first ? zero : sum->cooling) + thin * own;
    sum->coupling = (first ? zero : sum->coupling) + thin * shared;
    sum->steep = (first ? zero : sum->steep) + band->steepness * band->share * own;
}

R_INLINE void keep_greater(vr *found, vr_mask live, vr value)
{
    *found = r_max(*found, r_select(live, value, r_set(0)));
}

/* What the bands of a vector share. */
typedef struct {
    vr_mask live;
    vr s, cv_t;
    vr thin; /* the rate at which thin gas cools, over kappa rho */
} emitting_vector;

R_INLINE emitting_vector begin_vector(const emitter *e, ptrdiff_t at, vr_mask live,
                                      const gas_vector *gas, const table_place *place,
                                      vr found[RS_EMITS])
{
    vr inverse_cv;
    const vr t = gas_temperature(&e->laws, place, gas->e, &inverse_cv), s = gas_source(t);
    const vr per_gram = inverse_cv * r_rough_inverse(t), warming = per_gram * gas->inverse_rho;
    if (e->job->band == 0) {
        r_store((real *)e->job->system->work[RS_WORK_WARMING] + at, warming);
        keep_greater(&found[RS_EMIT_HOTTEST], live, gas->e);
    }
    found[RS_EMIT_DENSITY] += r_select(live, gas->rho, r_set(0));
    return (emitting_vector){.live = live,
                             .s = s,
                             .cv_t = r_rough_inverse(per_gram),
                             .thin = R(16 * RS_PI) * (s * per_gram) * gas->inverse_rho};
}

/* Puts the work fields of band n of the batch, and adds it to the rates. Each loop is short, so
 * that a processor can overlap its turns. */
R_INLINE void emit_band(const emitter *e, int n, ptrdiff_t start, const gas_piece *piece,
                        const emitting_vector *vectors, cell_rates *rates, vr found[RS_EMITS])
{
    const rs_emission *const job = e->job;
    const rs_system *const system = job->system;
    const int b = job->band + n;
    real *const k = (real *)rs_batch_field(system, n, RS_WORK_K) + start;
    real *const ks = (real *)rs_batch_field(system, n, RS_WORK_KS) + start;
    band_vector bands[PLACES];
    vr epsilon[PLACES], absorption = found[RS_EMIT_ABSORPTION + n], path = found[RS_EMIT_FREE_PATH];
    for (ptrdiff_t v = 0; v < piece->vectors; v++)
        bands[v] = gas_band(system, &piece->places[v], b, start + v * RL, piece->gas[v].rho,
                            vectors[v].cv_t, e->boost);
    for (ptrdiff_t v = 0; v < piece->vectors; v++) {
        r_store(k + v * RL, bands[v].k);
        r_store(ks + v * RL, bands[v].k * (bands[v].share * vectors[v].s));
        absorption += r_select(vectors[v].live, bands[v].k, r_set(0));
        keep_greater(&path, vectors[v].live, r_rough_inverse(bands[v].k));
    }
    found[RS_EMIT_ABSORPTION + n] = absorption;
    found[RS_EMIT_FREE_PATH] = path;
    for (ptrdiff_t v = 0; b == 0 && v < piece->vectors; v++)
        keep_greater(&found[RS_EMIT_BARRIER],
                     vectors[v].live & r_less(bands[v].steepness, r_set(0)) &
                         r_less(r_set(e->opaque), bands[v].k),
                     r_rough_inverse(piece->gas[v].e));
    for (ptrdiff_t v = 0; system->coupling != NULL && v < piece->vectors; v++) {
        const ptrdiff_t at = start + v * RL;
        const vr planck = bands[v].share * vectors[v].s;
        epsilon[v] = gas_epsilon(system, &piece->places[v], b);
        r_store(ks + v * RL, bands[v].k * mixed_source(job, at, &bands[v], epsilon[v], planck));
        if (job->midway)
            begin_darkening(e, at, &bands[v], epsilon[v], planck,
                            bands[v].steepness + gas_epsilon_steepness(system, &piece->places[v], b,
                                                                       vectors[v].cv_t));
    }
    for (ptrdiff_t v = 0; job->rates && v < piece->vectors; v++)
        add_rates(e, &bands[v], vectors[v].thin * bands[v].k * bands[v].response,
                  system->fluid.scatters ? &epsilon[v] : NULL, n == 0, &rates[v]);
}

/* Of the `left` values from `start`, as many as make a piece. */
R_INLINE void emit_piece(const emitter *e, ptrdiff_t start, ptrdiff_t left, vr found[RS_EMITS])
{
    const rs_emission *const job = e->job;
    gas_piece piece;
    emitting_vector vectors[PLACES];
    cell_rates rates[PLACES];
    piece_find(job->system, job->u, e->coldest, start, left, job->band, job->batch, &piece);
    for (ptrdiff_t v = 0; job->band == 0 && job->rates && v < piece.vectors; v++) {
        const vr_mask live = r_first(left - v * RL);
        vr gamma1;
        const vr p = gas_p_over_rho(&e->laws, &piece.places[v], piece.gas[v].e, &gamma1);
        const vr signal = signal_of(&piece.gas[v], r_sqrt(gamma1 * p), &e->rates, live);
        keep_greater(&found[RS_EMIT_GAMMA1], live, gamma1);
        found[RS_EMIT_SIGNAL] = r_max(found[RS_EMIT_SIGNAL], signal);
    }
    if (!job->system->radiation)
        return;
    for (ptrdiff_t v = 0; v < piece.vectors; v++)
        vectors[v] = begin_vector(e, start + v * RL, r_first(left - v * RL), &piece.gas[v],
                                  &piece.places[v], found);
    for (int n = 0; n < job->batch; n++)
        emit_band(e, n, start, &piece, vectors, rates, found);
    for (ptrdiff_t v = 0; job->rates && v < piece.vectors; v++) {
        keep_greater(&found[RS_EMIT_SIDEWAYS], vectors[v].live, rates[v].sideways);
        keep_greater(&found[RS_EMIT_COOLING], vectors[v].live, rates[v].cooling);
        keep_greater(&found[RS_EMIT_COUPLING], vectors[v].live, rates[v].coupling);
        keep_greater(&found[RS_EMIT_STEEP], vectors[v].live, rates[v].steep);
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
    e.cones = job->cones.count;
    for (int c = 0; c < job->cones.count; c++) {
        e.weight[c] = (real)job->cones.pairs[c].weight;
        const double mu = job->cones.pairs[c].mu;
        e.reach[c] = (real)(0.5 * (mu > 0 ? rs_cells_spacing(cells, cells->first + k) / mu
                                          : cells->mesh.box.d[RS_X]));
    }
    vr found[RS_EMITS] = {{0}};
    rs_sums_clear(cells, k);
    for (ptrdiff_t j = 0; j < cells->ny; j++) {
        for (ptrdiff_t i = 0; i < cells->nx; i += PIECE)
            emit_piece(&e, rs_cells_at(cells, i, j, k), cells->nx - i, found);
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

const rs_emission_kernels RS_REAL_NAME(rs_emission) = {.emit = emit, .gather = gather};

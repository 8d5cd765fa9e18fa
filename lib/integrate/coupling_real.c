#include "integrate/coupling_simd.h"

/* A cell's gas is solved for to this part of its energy, in at most so many tries. */
#define LOCAL_ACCURACY R(1e-3)
enum { LOCAL_TRIES = 24 };

/* Each try changes its energy by at most this factor, and none is under this part of the start's.
 */
#define LARGEST_FACTOR R(2)
#define LEAST_KEPT R(1e-3)

/* The extinction is raised to exceed what gas and light store by this factor, as where lines cool
 * thin gas. The capacity of the linear problem is over their difference, and a greater one would
 * leave its heating to rounding. */
#define LEAST_SPARE R(RS_REAL_BYTES == 4 ? 1.001 : 1.0000001)

/* What is the same for a whole plane. */
typedef struct {
    const rs_couple_job *job;
    gas_laws laws;
    real boost, coldest, length2;
    real dt, per_mean; /* J over E */
    real exchange;     /* K over kappa rho */
    real inertia;      /* 4 pi / (c dt), or 0 if the light is steady */
} couple_plane;

static couple_plane plane_of(const rs_couple_job *job, ptrdiff_t k)
{
    const rs_system *const system = job->system;
    const rs_fluid *const fluid = &system->fluid;
    const double per_mean = fluid->physics.c_light / (4 * RS_PI);
    return (couple_plane){.job = job,
                          .laws = gas_laws_of(fluid),
                          .boost = (real)system->boost[fluid->cells.first + k],
                          .coldest = (real)rs_fluid_coldest(fluid, k),
                          .length2 = (real)shortest_length2(&fluid->cells, k),
                          .dt = (real)job->dt,
                          .per_mean = (real)per_mean,
                          .exchange = (real)rs_system_exchange(system),
                          .inertia = fluid->carries ? (real)(1 / (per_mean * job->dt)) : 0};
}

/* The gas that was evaluated. */
typedef struct {
    gas_vector gas;
    table_place place;
    thermal_vector thermal;
} start_vector;

R_INLINE void start_at(const couple_plane *p, ptrdiff_t at, start_vector *start)
{
    start->gas = gas_load(p->job->start, at, p->coldest);
    table_find(p->laws.lookup, start->gas.rho, start->gas.e, &start->place);
    start->thermal = thermal_at(&p->laws, &start->place, start->gas.e);
}

typedef struct {
    vr thick, steepness; /* the Rosseland mean with the extinction of time, and its slope in ln T */
    vr extinction, absorption; /* K and A */
    vr stiffness;
} medium_vector;

/* In K and A each band counts as far as the shortest wave of its light escapes from the gas. J0 - S
 * is then H0 / K in thick gas and in thin, as it is when grey.
 *
 * Warmer gas may also lose more by its new opacity, as where an edge that light heats is ionised.
 * That `darkening` can far exceed the rise of B, and is added to both. */
R_INLINE medium_vector medium_at(const couple_plane *p, ptrdiff_t at, const start_vector *start,
                                 vr darkening)
{
    const rs_system *const system = p->job->system;
    const real lag = p->inertia / p->exchange;
    vr conduction = r_set(0), steep = r_set(0);
    vr weights = r_set(0), extinction = r_set(0), absorption = r_set(0);
    for (int b = 0; b < rs_bands_count(system->matter.bands); b++) {
        const band_vector band =
            gas_band(system, &start->place, b, at, start->gas.rho, start->thermal.cv_t, p->boost);
        const vr k = band.k + lag, conducts = band.response / k;
        const vr weight = band.response / (R(1) + p->length2 * band.k * band.k);
        conduction += conducts;
        steep += conducts * band.steepness * (band.k / k);
        weights += weight;
        extinction += weight * band.k;
        absorption += weight * band.k * gas_epsilon(system, &start->place, b);
    }
    const vr more = r_max(-darkening, r_set(0)) / (R(4) * start->thermal.s);
    const vr a = p->exchange * r_max(absorption / weights, r_set(LEAST_ABSORPTION)) + more;
    return (medium_vector){
        .thick = R(1) / conduction,
        .steepness = steep / conduction,
        .extinction = p->exchange * r_max(extinction / weights, r_set(LEAST_ABSORPTION)) + more,
        .absorption = a,
        .stiffness =
            4 * p->dt * (a * start->gas.inverse_rho) * (start->thermal.s / start->thermal.cv_t)};
}

/* As in cooling_real.c, the stages feel the net heating over 1 + s. */
static void predict(const rs_couple_job *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_fluid *const fluid = &job->system->fluid;
    const couple_plane p = plane_of(job, k);
    const real heating = (real)rs_fluid_heating(fluid, k),
               alpha = (real)rs_physics_alpha_heating(&fluid->physics, 1);
    EACH_VECTOR (&fluid->cells, k, at) {
        start_vector start;
        start_at(&p, at, &start);
        const medium_vector medium = medium_at(&p, at, &start, r_set(0));
        vr gamma1;
        const vr given = heating + alpha * start.gas.rho *
                                       gas_p_over_rho(&p.laws, &start.place, start.gas.e, &gamma1);
        const vr net = LOAD(fluid->heat) - medium.extinction * GET(CHANGE) + given;
        const vr stiffness = r_max(medium.stiffness, 4 * p.dt * r_abs(net) * start.gas.inverse_rho /
                                                         r_min(start.gas.e, start.thermal.cv_t));
        STORE(fluid->heat, ONLY_LIVE(net / (R(1) + stiffness) - given));
        PUT(WORK, r_set(0));
    }
    r_flush_end(mode);
}

static void withdraw(const rs_couple_job *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_fluid *const fluid = &job->system->fluid;
    const couple_plane p = plane_of(job, k);
    void *const energy = job->moved[RS_HEAT_AND_MOTION];
    EACH_VECTOR (&fluid->cells, k, at) {
        const gas_vector gas = gas_load(job->moved, at, p.coldest);
        vr gamma1;
        PUT(PRESSURE, gas_pressure(&p.laws, &gas, &gamma1));
        PUT(ENERGY, gas.rho * gas_load(fluid->u, at, p.coldest).e);
        STORE(energy, LOAD(energy) - ONLY_LIVE(p.dt * LOAD(fluid->heat)));
    }
    r_flush_end(mode);
}

static void prepare(const rs_couple_job *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_fluid *const fluid = &job->system->fluid;
    const rs_cells *const cells = &fluid->cells;
    const couple_plane p = plane_of(job, k);
    const real *const radiation = fluid->u[RS_RADIATION];
    const ptrdiff_t below = cells->first + k > 0 ? -cells->plane : 0;
    const ptrdiff_t above = cells->first + k + 1 < cells->total ? cells->plane : 0;
    EACH_VECTOR (cells, k, at) {
        start_vector start;
        start_at(&p, at, &start);
        const medium_vector medium = medium_at(&p, at, &start, ONLY_LIVE(GET(DARKENING)));
        const vr larger = r_max(start.thermal.s, p.per_mean * LOAD(radiation));
        PUT(EXTINCTION, medium.thick);
        PUT(DRIFT, drift_factor(R(0.25) * medium.steepness / larger,
                                p.per_mean * (LOAD(radiation + below) - LOAD(radiation + above))));
        PUT(ABSORPTION, medium.absorption);
        PUT(RATE, LOAD(fluid->heat) - medium.extinction * GET(CHANGE));
        PUT(START, start.thermal.s);
        PUT(STIFFNESS, medium.stiffness);
        PUT(ABOUT, start.gas.e);
    }
    r_flush_end(mode);
}

/* What the gas gains for a given dJ, and its derivative by that. */
typedef struct {
    vr gain, slope;
} gas_response;

/* Solves rho (e - e*) / dt = drive - loss (B(e) - B0), by Newton's method and bisection. The gain
 * is taken from the last linearisation, where nothing cancels; its slope is that by `drive`. */
R_INLINE gas_response respond(const couple_plane *p, ptrdiff_t at, vr rho, vr moved, vr drive,
                              vr loss, vr_mask live)
{
    const rs_couple_job *const job = p->job;
    const vr per_energy = rho / p->dt;
    const vr least = r_max(LEAST_KEPT * gas_load(job->system->fluid.u, at, p->coldest).e,
                           r_min(r_set(p->coldest), moved));
    vr about = GET(ABOUT), low = r_set(0), high = r_set(INFINITY);
    gas_response out;
    for (int n = 1;; n++) {
        table_place place;
        table_find(p->laws.lookup, rho, about, &place);
        const thermal_vector gas = thermal_at(&p->laws, &place, about);
        const vr rise = R(4) * gas.s / gas.cv_t;
        out.slope = per_energy / (per_energy + loss * rise);
        out.gain = out.slope * (drive - loss * (gas.s - GET(START) + rise * (moved - about)));
        const vr next = r_clamp(moved + out.gain / per_energy, r_max(about / LARGEST_FACTOR, least),
                                LARGEST_FACTOR * about);
        live &= r_less(LOCAL_ACCURACY * about, r_abs(next - about));
        if (n == LOCAL_TRIES || !r_any(live)) {
            /* Gas that the stages have chilled cannot lose what it would have at its start. */
            out.gain = r_max(out.gain, (least - moved) * per_energy);
            PUT(ABOUT, next);
            return out;
        }
        low = r_select(r_less(about, next), about, low);
        high = r_select(r_less(about, next), high, about);
        const vr_mask within = r_less(low, next) & r_less(next, high);
        about = r_select(live, r_select(within, next, R(0.5) * (low + high)), about);
    }
}

/* Of a change of S by `size` that relaxes by s e-folds in a step, the part of ln T that a
 * first-order method misses. A very stiff one ends in equilibrium. */
R_INLINE vr error_of(vr size, vr s, vr source)
{
    const vr stiffness = r_min(s, r_set(R(1e9)));
    return size / (R(4) * source + R(2) * size) * stiffness /
           ((R(1) + stiffness) * (R(2) + stiffness));
}

/* With the weight (1 + s) / (2 + s), a step damps by 1 + s + s^2 / 2. */
R_INLINE vr weight_of_end(vr s)
{
    return R(1) - R(1) / (R(2) + s);
}

/* Solves the gas for the dJ so far. Gas and radiation then want more than the rays have brought, by
 * an excess that grows with J at the slope M. So d is -excess / M, and 1 / C is 1 / M - 1 / K.
 * Leaves the gas's gain for dJ + d, with which the two share exactly what has been brought. */
R_INLINE void linearise_vector(const couple_plane *p, ptrdiff_t at, vr_mask live,
                               vr found[RS_COUPLE_SUMS])
{
    const rs_couple_job *const job = p->job;
    const rs_fluid *const fluid = &job->system->fluid;
    const vr a = GET(ABSORPTION), radiation = LOAD(fluid->u[RS_RADIATION]);
    vr error = r_set(0);
    if (!job->first) {
        const vr size = r_abs(GET(X)) + R(1e-20) * GET(START);
        error = error_of(size, r_abs(GET(HEAT)) / (GET(CAPACITY) * size), GET(START));
        PUT(CHANGE, GET(CHANGE) + GET(X) + GET(HEAT) / (p->exchange * GET(EXTINCTION)));
        STORE(fluid->heat, LOAD(fluid->heat) + GET(HEAT));
    }
    const vr change = GET(CHANGE);
    const gas_vector moved = gas_load(job->moved, at, 0);
    const vr e = (LOAD(job->moved[RS_HEAT_AND_MOTION]) - moved.kinetic) * moved.inverse_rho;
    const vr both = GET(STIFFNESS) + (fluid->carries ? a / p->inertia : r_set(R(1e9)));
    const vr absorbs = a * weight_of_end(both);
    gas_response gas = respond(p, at, moved.rho, e, GET(RATE) + absorbs * change,
                               a * weight_of_end(GET(STIFFNESS)), live);
    gas.slope *= absorbs;
    const vr stored =
        fluid->carries ? p->inertia * change - (LOAD(job->moved[RS_RADIATION]) - radiation) / p->dt
                       : r_set(0);
    error = r_max(error, error_of(R(4) * r_abs(GET(ABOUT) - e), both, GET(ABOUT)));
    found[RS_COUPLE_ERROR] += r_select(live, moved.rho * error * error, r_set(0));
    const vr slope = p->inertia + gas.slope;
    const vr k = r_max(p->exchange * GET(EXTINCTION), LEAST_SPARE * slope);
    const vr d = r_select(live, (LOAD(fluid->heat) - gas.gain - stored) / slope, r_set(0));
    PUT(EXTINCTION, k / p->exchange);
    PUT(CAPACITY, slope * (k / (k - slope)));
    PUT(X, d);
    PUT(HEAT, gas.gain + gas.slope * d);
    /* The gas's heat must end near its linearisation, even after making up for negative light. */
    const vr light = fluid->carries ? radiation + (change + d) / p->per_mean : r_set(0);
    const vr wanted = moved.rho * GET(ABOUT);
    const vr off = moved.rho * e + p->dt * GET(HEAT) + r_min(light, r_set(0)) - wanted;
    const vr astray = r_select(r_less(r_abs(off), R(0.5) * wanted), r_set(0), r_set(1));
    const vr scale = p->per_mean * radiation + r_abs(change) + GET(START);
    found[RS_COUPLE_MISMATCH] =
        r_max(found[RS_COUPLE_MISMATCH], r_select(live, astray + r_abs(d) / scale, r_set(0)));
}

static void put_sums(const rs_cells *cells, ptrdiff_t k, ptrdiff_t strip,
                     const vr found[RS_COUPLE_SUMS])
{
    rs_sums_of(cells, k, strip)[RS_COUPLE_ERROR] = r_sum(found[RS_COUPLE_ERROR]);
    rs_sums_of(cells, k, strip)[RS_COUPLE_MISMATCH] = r_largest(found[RS_COUPLE_MISMATCH]);
}

static void linearise(const rs_couple_job *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_cells *const cells = &job->system->fluid.cells;
    const couple_plane p = plane_of(job, k);
    for (ptrdiff_t strip = 0; strip < cells->strips; strip++) {
        vr found[RS_COUPLE_SUMS] = {{0}};
        EACH_VECTOR_OF_STRIP (cells, k, strip, at)
            linearise_vector(&p, at, LIVE(at), found);
        put_sums(cells, k, strip, found);
    }
    r_flush_end(mode);
}

static void emit(const rs_system *system, const void *change, ptrdiff_t k)
{
    EACH_VECTOR (&system->fluid.cells, k, at) {
        const vr extinction = LOAD(system->coupling[RS_COUPLE_EXTINCTION]);
        STORE(system->work[RS_WORK_K], extinction);
        STORE(system->work[RS_WORK_KS], extinction * LOAD(change));
    }
}

/* The change of the pressure is held to this part of it, for it counts only where it is small. */
#define MOST_PRESSURE R(0.2)

/* Light that a solve would leave negative is made up from the gas. */
static void settle(const rs_couple_job *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_fluid *const fluid = &job->system->fluid;
    const couple_plane p = plane_of(job, k);
    const bool carried = p.inertia > 0;
    void *const light = carried ? job->moved[RS_RADIATION] : fluid->u[RS_RADIATION];
    EACH_VECTOR (&fluid->cells, k, at) {
        const vr before = LOAD(fluid->u[RS_RADIATION]);
        const vr solved = before + ONLY_LIVE((GET(CHANGE) + GET(X)) / p.per_mean);
        const vr radiation = r_max(solved, r_set(0));
        PUT(INERTIA, (radiation - LOAD(light)) / p.dt);
        STORE(light, radiation);
        void *const energy = job->moved[RS_HEAT_AND_MOTION];
        const vr lacking = carried ? radiation - solved : r_set(0);
        STORE(energy, LOAD(energy) + ONLY_LIVE(p.dt * GET(HEAT) - lacking));
        const gas_vector gas = gas_load(job->moved, at, p.coldest);
        vr gamma1;
        const vr pressure = gas_pressure(&p.laws, &gas, &gamma1);
        const vr most = MOST_PRESSURE * r_min(pressure, GET(PRESSURE));
        PUT(PRESSURE, r_clamp(pressure - GET(PRESSURE), -most, most));
    }
    r_flush_end(mode);
}

const rs_couple_kernels RS_REAL_NAME(rs_couple) = {.predict = predict,
                                                   .withdraw = withdraw,
                                                   .prepare = prepare,
                                                   .linearise = linearise,
                                                   .settle = settle,
                                                   .emit = emit};

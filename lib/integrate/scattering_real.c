#include "integrate/scattering.h"

#include "integrate/coupling_simd.h"

/* Keeps C finite in gas that does not scatter. */
#define LEAST_ALBEDO R(1e-12)

/* Keeps the scale of errors positive in a band that the gas does not emit. */
#define LEAST_SHARE R(1e-6)

/* x0 = (1 - eps) (J - B), unless broken gas left no number there. */
R_INLINE vr first_guess(const rs_scatter_job *job, ptrdiff_t at)
{
    if (!job->warm)
        return r_set(0);
    const vr opacity = (real)job->exchange * GET(EXTINCTION);
    const vr x = LOAD(job->system->excess[job->band]) * opacity / (opacity + GET(CAPACITY));
    return r_select(r_less(r_abs(x), r_set(INFINITY)), x, r_set(0));
}

static void pose(const void *context, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_scatter_job *const job = context;
    const rs_system *const system = job->system;
    const gas_laws laws = gas_laws_of(&system->fluid);
    const real coldest = (real)rs_fluid_coldest(&system->fluid, k),
               boost = (real)system->boost[system->fluid.cells.first + k],
               exchange = (real)job->exchange;
    EACH_VECTOR (&system->fluid.cells, k, at) {
        const gas_vector gas = gas_load(job->u, at, coldest);
        table_place place;
        table_find(laws.lookup, gas.rho, gas.e, &place);
        const thermal_vector thermal = thermal_at(&laws, &place, gas.e);
        const band_vector band =
            gas_band(system, &place, job->band, at, gas.rho, thermal.cv_t, boost);
        const vr epsilon = gas_epsilon(system, &place, job->band), planck = band.share * thermal.s;
        PUT(EXTINCTION, band.k);
        PUT(CAPACITY, exchange * band.k * (epsilon / r_max(R(1) - epsilon, r_set(LEAST_ALBEDO))));
        PUT(START, r_max(planck, LEAST_SHARE * thermal.s));
        PUT(ABOUT, planck);
        PUT(X, ONLY_LIVE(planck));
        PUT(RATE, r_set(0));
        STORE(system->work[RS_WORK_K], band.k);
        STORE(system->work[RS_WORK_KS], band.k * (planck + ONLY_LIVE(first_guess(job, at))));
    }
    r_flush_end(mode);
}

static void drive(const void *context, ptrdiff_t k)
{
    const rs_scatter_job *const job = context;
    EACH_VECTOR (&job->system->fluid.cells, k, at)
        PUT(X, ONLY_LIVE(GET(RATE) / GET(CAPACITY) - first_guess(job, at)));
}

/* J - S is the heating over K. */
static void keep(const void *context, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_scatter_job *const job = context;
    const rs_system *const system = job->system;
    const real exchange = (real)job->exchange,
               per_mean = (real)(4 * RS_PI / system->fluid.physics.c_light);
    void *const radiation = system->fluid.u[RS_RADIATION];
    EACH_VECTOR (&system->fluid.cells, k, at) {
        const vr planck = GET(ABOUT),
                 scattered = job->exact ? GET(X) + first_guess(job, at) : GET(X) - planck;
        const vr excess = r_max(
            ONLY_LIVE(scattered + (GET(RATE) + GET(HEAT)) / (exchange * GET(EXTINCTION))), -planck);
        if (system->excess != NULL)
            STORE(system->excess[job->band], excess);
        if (job->steady)
            STORE(radiation,
                  per_mean * (planck + excess) + (job->band > 0 ? LOAD(radiation) : r_set(0)));
    }
    r_flush_end(mode);
}

const rs_scatter_kernels RS_REAL_NAME(rs_scatter) = {.pose = pose, .drive = drive, .keep = keep};

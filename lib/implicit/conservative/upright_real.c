/* The ladder of rays/ladder.h, with the gas's heat capacity in series with each rung. */
#include "implicit/conservative/upright.h"

#include "hydro/conservative/flashes.h"
#include "hydro/conservative/gas_simd.h"

#define COSINE R(RS_UPRIGHT_COSINE)

enum { WIDEST = RS_VECTOR_BYTES / RS_REAL_BYTES };

/* Beside what is carried, a cell keeps these: its gain is part (v - rest). */
enum { PART = RS_UPRIGHT_CURRENT + 1, REST };

R_INLINE real *scratch(const rs_upright_job *job, int which, ptrdiff_t k)
{
    return (real *)job->fluid->registers[1][which] + k * job->fluid->cells.plane;
}

/* This rank's stiff planes. What is carried lies in one plane, at the face that a sweep has got to.
 */
R_INLINE void own_planes(const rs_upright_job *job, ptrdiff_t *first, ptrdiff_t *last)
{
    const rs_cells *const cells = &job->fluid->cells;
    *first = job->lowest > cells->first ? job->lowest - cells->first : 0;
    *last = job->highest - cells->first < cells->nz ? job->highest - cells->first : cells->nz - 1;
}

/* A row can end before its last vector when that is narrower than the widest. */
#define EACH_COLUMN(cells, begin, end, at)                                                         \
    for (ptrdiff_t at = (begin)*WIDEST, i_ = at % (cells)->pitch; at < (end)*WIDEST;               \
         at += RL, i_ = i_ + RL < (cells)->pitch ? i_ + RL : 0)                                    \
        if (i_ < (cells)->nx)

/* The part of a relative change of T that is corrected. It is turned into heat with the old cv, so
 * gas that leaves an ionisation would get back more than it lost, and never cool. The change is
 * therefore held to `linear`, that of e over cv T, but for what `squeezed`, the relative change of
 * rho, can add. A large one counts only as far as radiation made it. */
R_INLINE vr trusted(vr change, vr linear, vr squeezed, vr radiated)
{
    const vr slack = R(0.25) * r_abs(squeezed);
    const vr most = r_clamp(r_abs(radiated), r_set(R(0.25)), r_set(R(1)));
    return r_clamp(r_clamp(change, linear - slack, linear + slack), -most, most);
}

/* Whether a cell that `gained` so much per gram is a flash. Its heating then does not answer a
 * change of T, and a correction would keep it hot. */
R_INLINE vr_mask tempered(const gas_laws *laws, const table_place *place, vr e, vr gained)
{
    vr gamma1;
    return r_less(R(0.99 * RS_FLASH_BY_PRESSURE) * gas_p_over_rho(laws, place, e, &gamma1),
                  r_abs(gained));
}

static void down(const rs_upright_job *job, ptrdiff_t begin, ptrdiff_t end)
{
    const unsigned mode = r_flush_begin();
    const rs_fluid *const fluid = job->fluid;
    const rs_cells *const cells = &fluid->cells;
    const gas_laws laws = gas_laws_of(fluid);
    const int bands = rs_bands_count(fluid->bands);
    const real rate = (real)(16 * RS_PI * RS_UPRIGHT_WEIGHT * job->dt);
    real *const resistance = scratch(job, RS_UPRIGHT_RESISTANCE, 0), *const source = scratch(
                                                                         job, RS_UPRIGHT_SOURCE, 0);
    ptrdiff_t first = 0, last = 0;
    own_planes(job, &first, &last);
    for (ptrdiff_t k = last; k >= first; k--) {
        const rs_storey *const storey = rs_cells_storey(cells, k);
        const real coldest = (real)rs_fluid_coldest(fluid, k),
                   boost = (real)fluid->boost[cells->first + k];
        const real above = (real)storey->above / COSINE, below = (real)storey->below / COSINE;
        const bool flashes = fluid->peaks[RS_PEAKS * (cells->first + k) + RS_PEAK_FLASHES] != 0;
        const bool top = cells->first + k == job->highest;
        EACH_COLUMN (cells, begin, end, at) {
            const ptrdiff_t cell = k * cells->plane + at;
            const gas_vector now = gas_load(fluid->registers[0], cell, coldest),
                             old = gas_load(fluid->u, cell, coldest);
            table_place place;
            vr inverse_cv, thin = r_set(0), steep = r_set(0), conduction = r_set(0);
            table_find(laws.lookup, now.rho, now.e, &place);
            const vr after = gas_temperature(&laws, &place, now.e, &inverse_cv);
            table_find(laws.lookup, old.rho, old.e, &place);
            const vr t = gas_temperature(&laws, &place, old.e, &inverse_cv), s = gas_source(t),
                     cv_t = t / inverse_cv;
            for (int b = 0; b < bands; b++) {
                const band_vector band = gas_band(fluid, &place, b, cell, old.rho, cv_t, boost);
                thin += band.response * band.k;
                steep += band.response * band.k * band.steepness;
                conduction += band.response * r_rough_inverse(band.k);
            }
            const vr thick = r_rough_inverse(conduction);
            const vr heat = r_load((const real *)fluid->heat + cell);
            const vr eager = s * gas_eagerness(heat, s, thin, steep);
            const vr radiated = (real)job->dt * heat * old.inverse_rho * r_rough_inverse(cv_t);
            const vr change = R(4) * eager *
                              trusted(after / t - R(1), (now.e - old.e) / cv_t,
                                      now.rho * old.inverse_rho - R(1), radiated);
            vr rung =
                (above + below) * thin / (R(1) + rate * (thin * old.inverse_rho) * (eager / cv_t));
            if (flashes)
                rung = r_select(tempered(&laws, &place, old.e, radiated * cv_t), r_set(0), rung);
            const vr total = (top ? r_set(1) : r_load(resistance + at)) + thick * above;
            const vr beyond = top ? r_set(0) : r_load(source + at);
            const vr kept = R(1) / (R(1) + rung * total), part = rung * total * kept;
            r_store(scratch(job, PART, k) + at, r_select(r_first(cells->nx - i_), part, r_set(0)));
            r_store(scratch(job, REST, k) + at, (change - beyond) / total);
            r_store(resistance + at, total * kept + thick * below);
            r_store(source + at, beyond + part * (change - beyond));
        }
    }
    r_flush_end(mode);
}

static void up(const rs_upright_job *job, ptrdiff_t begin, ptrdiff_t end)
{
    const unsigned mode = r_flush_begin();
    const rs_cells *const cells = &job->fluid->cells;
    real *const current = scratch(job, RS_UPRIGHT_CURRENT, 0);
    ptrdiff_t first = 0, last = 0;
    own_planes(job, &first, &last);
    for (ptrdiff_t k = first; k <= last; k++) {
        const real factor =
            (real)(4 * RS_PI * RS_UPRIGHT_WEIGHT * job->dt / rs_cells_storey(cells, k)->width) *
            COSINE;
        real *const energy =
            (real *)job->fluid->registers[0][RS_HEAT_AND_MOTION] + k * cells->plane;
        const bool bottom = cells->first + k == job->lowest;
        EACH_COLUMN (cells, begin, end, at) {
            const vr v = bottom ? r_set(0) : r_load(current + at);
            const vr gain =
                r_load(scratch(job, PART, k) + at) * (v - r_load(scratch(job, REST, k) + at));
            r_store(current + at, v - gain);
            r_store(energy + at, r_load(energy + at) + factor * gain);
        }
    }
    r_flush_end(mode);
}

const rs_upright_kernels RS_REAL_NAME(rs_upright) = {.down = down, .up = up};

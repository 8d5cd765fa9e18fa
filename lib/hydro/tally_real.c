#include "hydro/tally.h"

#include "hydro/gas_simd.h"

static void tally_strip(const rs_fluid *fluid, ptrdiff_t k, ptrdiff_t strip)
{
    double *const out = rs_sums_of(&fluid->cells, k, strip);
    const gas_laws laws = gas_laws_of(fluid);
    const real coldest = (real)rs_fluid_coldest(fluid, k);
    wide exact[RS_TALLY_KINETIC] = {{0}};
    vr all[RS_TALLIES] = {{0}};
    EACH_VECTOR_OF_STRIP (&fluid->cells, k, strip, at) {
        const gas_vector gas = gas_load(fluid->u, at, coldest);
        table_place place;
        vr gamma1, inverse_cv;
        table_find(laws.lookup, gas.rho, gas.e, &place);
        const vr p = gas_p_over_rho(&laws, &place, gas.e, &gamma1);
        const vr t = gas_temperature(&laws, &place, gas.e, &inverse_cv);
        const vr speed2 =
            gas.u[RS_X] * gas.u[RS_X] + gas.u[RS_Y] * gas.u[RS_Y] + gas.u[RS_Z] * gas.u[RS_Z];
        const vr values[RS_TALLIES] = {
            gas.rho,
            r_load((const real *)fluid->u[RS_HEAT_AND_MOTION] + at),
            fluid->carries ? r_load((const real *)fluid->u[RS_RADIATION] + at) : r_set(0),
            R(0.5) * gas.rho * speed2,
            speed2,
            r_sqrt(gamma1 * p),
            gas.rho * p,
            gas.inverse_rho,
            gas.rho,
            R(1) / t,
            t,
            speed2,
            table_value(&place, RS_LOOK_EDGE)};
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

static void tally_plane(const void *context, ptrdiff_t k)
{
    const rs_fluid *const fluid = context;
    for (ptrdiff_t strip = 0; strip < fluid->cells.strips; strip++)
        tally_strip(fluid, k, strip);
}

const rs_tally_kernels RS_REAL_NAME(rs_tally) = {.plane = tally_plane};

/* The floor under the heat of the gas that a stage has moved, and what the stage reports of it. */
#ifndef RS_HYDRO_FLOOR_SIMD_H
#define RS_HYDRO_FLOOR_SIMD_H

#include "hydro/gas_simd.h"

typedef struct {
    vr power, warmed;
    vr_mask broken, chilled;
} row_sums;

R_INLINE vr_mask is_unbounded(vr energy)
{
    return r_not_above(r_set(R(1e37)), r_abs(energy));
}

R_INLINE vr kinetic_of(const vr u[RS_VARIABLES])
{
    const vr inverse = R(0.5) / u[RS_RHO];
    return u[RS_UX] * inverse * u[RS_UX] + u[RS_UY] * inverse * u[RS_UY] +
           u[RS_UZ] * inverse * u[RS_UZ];
}

R_INLINE void keep_warm(const vr base[RS_VARIABLES], vr coldest, vr_mask live, vr out[RS_VARIABLES],
                        row_sums *sums)
{
    const vr kinetic = kinetic_of(out);
    const vr least = r_max(LEAST_HEAT * kinetic, coldest * out[RS_RHO]);
    const vr_mask cold = r_less(out[RS_HEAT_AND_MOTION], kinetic + least) & live;
    if (__builtin_expect(!r_any(cold), 1))
        return;
    const vr warm = r_select(cold, kinetic + least, out[RS_HEAT_AND_MOTION]);
    const vr added = warm - out[RS_HEAT_AND_MOTION];
    sums->warmed += r_select(cold, added, r_set(0));
    /* Hypersonic gas loses its little heat to any error, so it counts only if that is large. */
    sums->chilled |= cold & (r_less(R(0.1) * kinetic + R(8) * least,
                                    base[RS_HEAT_AND_MOTION] - kinetic_of(base)) |
                             r_less(R(1e-3) * kinetic + R(8) * least, added));
    out[RS_HEAT_AND_MOTION] = warm;
}

#endif

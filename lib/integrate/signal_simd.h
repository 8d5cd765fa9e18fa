/* One over the step that waves and flow allow in each cell. */
#ifndef RS_INTEGRATE_SIGNAL_SIMD_H
#define RS_INTEGRATE_SIGNAL_SIMD_H

#include "hydro/gas_simd.h"
#include "integrate/courant.h"

typedef struct {
    real sound, flow[3];
} signal_rates;

R_INLINE signal_rates signal_rates_of(const rs_system *system, ptrdiff_t k)
{
    const rs_cells *const cells = &system->fluid.cells;
    const double *const box = cells->mesh.box.d;
    const double d[3] = {box[RS_X], box[RS_Y], rs_cells_spacing(cells, cells->first + k)};
    signal_rates rates = {.sound = (real)system->sound_rate[cells->first + k]};
    for (int a = 0; a < 3; a++)
        rates.flow[a] = d[a] > 0 ? (real)(RS_UPWIND_RATE / d[a]) : 0;
    return rates;
}

R_INLINE vr flow_rate(const gas_vector *gas, const signal_rates *rates)
{
    vr flow = r_set(0);
    R_UNROLL
    for (int a = 0; a < 3; a++)
        flow += rates->flow[a] * r_abs(gas->u[a]);
    return flow;
}

R_INLINE vr signal_of(const gas_vector *gas, vr sound, const signal_rates *rates, vr_mask live)
{
    const vr flow = flow_rate(gas, rates);
    const vr rate =
        r_max(rates->sound * sound + flow, R(1 / (RS_MOST_CELLS * RS_UPWIND_RATE)) * flow);
    return r_select(live, rate, r_set(0));
}

#endif

#include "integrate/runge_kutta.h"

#include "integrate/courant.h"

static double stiffest(const rs_system *system)
{
    double rate = 0;
    for (ptrdiff_t k = 0; k < system->fluid.cells.total; k++)
        rate = fmax(rate, rs_plane_stiffness(rs_system_plane(system, k)));
    return rate;
}

rs_advanced rs_system_advance(rs_system *system, double dt, bool stagewise)
{
    static const double parts[3] = {1, 0.25, 2.0 / 3}, weights[3] = {1.0 / 6, 1.0 / 6, 2.0 / 3};
    const double bearable = stagewise ? fmax(RS_RK3_REACH / dt, 2 * stiffest(system)) : 0;
    rs_advanced out = {.crossing = {0, 0}};
    void *const *in = system->fluid.u;
    for (int n = 0; n < 3 && out.sums[RS_SUM_BROKEN] == 0; n++) {
        const rs_stage stage = {.base = system->fluid.u,
                                .in = in,
                                .out = system->fluid.registers[n % 2],
                                .part = parts[n],
                                .dt = dt,
                                .last = n == 2};
        double sums[RS_STAGE_SUMS];
        if (n > 0 && stagewise) {
            rs_system_evaluate(system, in, NULL);
            out.stiffened |= stiffest(system) > bearable;
        }
        rs_stage_take(system->fluid.stager, &stage, sums);
        for (int s = 0; s < RS_STAGE_SUMS; s++)
            out.sums[s] += (s == RS_SUM_WARMED ? 1 : weights[n]) * sums[s];
        for (int side = RS_BOTTOM; side <= RS_TOP; side++)
            out.crossing[side] += weights[n] * system->crossing[side];
        out.stress += weights[n] * rs_system_stress(system);
        in = stage.out;
    }
    return out;
}

void rs_fluid_accept(rs_fluid *fluid)
{
    for (int v = 0; v < rs_fluid_evolved(fluid); v++) {
        void *const old = fluid->u[v];
        fluid->u[v] = fluid->registers[0][v];
        fluid->registers[0][v] = old;
    }
    for (int a = 0; fluid->magnetic && a < 3; a++) {
        void *const old = fluid->field.b[a];
        fluid->field.b[a] = fluid->field.staged[a];
        fluid->field.staged[a] = old;
    }
}

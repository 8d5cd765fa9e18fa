#include "evolve/explicit.h"

#include <math.h>

typedef struct {
    const rs_gas *gas;
    double *const *rates;
    double factor;
    double *largest; /* for each thread */
} update;

static void update_rows(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    const update *const u = context;
    const rs_mesh *const mesh = &u->gas->mesh;
    const rs_row_kernels *const kernels = RS_SIMD_PICK(rs_rows);
    double largest = u->largest[thread];
    for (ptrdiff_t r = begin; r < end; r++) {
        const ptrdiff_t at = rs_mesh_row(mesh, r);
        for (int v = 0; v < RS_VARIABLES; v++) {
            if (u->gas->f[v] == NULL)
                continue;
            const double change = u->factor * kernels->advance(mesh->row_length, u->factor,
                                                               u->rates[v] + at, u->gas->f[v] + at);
            if (change > largest && (v <= RS_LNT || isinf(change)))
                largest = change;
        }
    }
    u->largest[thread] = largest;
}

static void subtract(const rs_gas *gas, double *const *drift, double *const *rates)
{
    for (int v = 0; v < RS_VARIABLES; v++)
        for (ptrdiff_t r = 0; gas->f[v] != NULL && r < gas->mesh.rows; r++) {
            const ptrdiff_t at = rs_mesh_row(&gas->mesh, r);
            (void)RS_SIMD_PICK(rs_rows)->advance(gas->mesh.row_length, -1, drift[v] + at,
                                                 rates[v] + at);
        }
}

static double advance(rs_flow *flow, double dt, double *const rates[RS_VARIABLES],
                      double *const drift[RS_VARIABLES])
{
    static const double keep[] = {0, -5.0 / 9, -153.0 / 128};
    static const double weight[] = {1.0 / 3, 15.0 / 16, 8.0 / 15};
    static const double reached[] = {1.0 / 3, 3.0 / 4, 1};
    const rs_mesh *const mesh = &flow->gas.mesh;
    const double start = flow->gas.time;
    double largest[RS_THREADS_MAX];
    rs_threads_zero(mesh, largest);
    for (size_t stage = 0; stage < RS_LENGTH(keep); stage++) {
        if (stage > 0)
            rs_flow_evaluate(flow, false);
        rs_flow_rates(flow, keep[stage], true, rates);
        if (drift != NULL)
            subtract(&flow->gas, drift, rates);
        const update u = {&flow->gas, rates, weight[stage] * dt, largest};
        rs_mesh_share(mesh, mesh->rows, update_rows, &u);
        flow->gas.time = drift != NULL ? start : start + reached[stage] * dt;
    }
    return rs_threads_largest(mesh, largest);
}

double rs_explicit_advance(rs_flow *flow, double dt, double *const rates[RS_VARIABLES])
{
    return advance(flow, dt, rates, NULL);
}

double rs_explicit_step_held(rs_flow *flow, double dt, double *const rates[RS_VARIABLES],
                             double *const drift[RS_VARIABLES])
{
    const double change = advance(flow, dt, rates, drift);
    rs_flow_evaluate(flow, false);
    return change;
}

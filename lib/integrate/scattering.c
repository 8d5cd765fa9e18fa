#include "integrate/scattering.h"

#include "integrate/coupling.h"

/* Steady light is found to this many times the rounding, and its colour to this part. */
#define STEADY 4.0
#define COLOUR 1e-6

void rs_scattering_solve(const rs_system *system, void *const u[RS_VARIABLES], int band,
                         const rs_ray_job *rays, bool steady)
{
    const rs_cells *const cells = &system->fluid.cells;
    const rs_scatter_kernels *const kernels = RS_REAL_PICK(rs_scatter, cells->precision);
    const rs_scatter_job job = {.system = system,
                                .u = u,
                                .exchange = rs_system_exchange(system),
                                .band = band,
                                .steady = steady,
                                .exact = steady || cells->mesh.dims == 1,
                                .warm = steady && system->revisits && system->excess != NULL};
    rs_implicit_problem problem = rs_coupling_problem(system);
    rs_range_share(cells, &problem.layer, kernels->pose, &job);
    if (job.exact) {
        rs_ray_job thermal = rs_system_ray_job(system);
        thermal.heat = system->coupling[RS_COUPLE_RATE];
        for (int side = RS_BOTTOM; side <= RS_TOP; side++)
            thermal.ends[side] = rays->ends[side];
        rs_transport_solve(&system->transport, &thermal, (double[2]){0, 0});
        rs_range_share(cells, &problem.layer, kernels->drive, &job);
        problem.accuracy = fmax(STEADY * problem.floor, steady ? 0 : COLOUR);
    }
    (void)rs_cooling_iterate(system, &problem, &(rs_cooling_result){0});
    rs_range_share(cells, &problem.layer, kernels->keep, &job);
}

#include "integrate/kick.h"

#include "mesh/exchange.h"
#include "mesh/sums.h"

static void each_plane(const rs_kick_job *job, rs_plane_task *kernel)
{
    const rs_cells *const cells = &job->fluid->cells;
    rs_mesh_share_planes(&cells->mesh, 0, cells->nz, kernel, job);
}

static const rs_kick_kernels *kernels_of(const rs_fluid *fluid)
{
    return RS_REAL_PICK(rs_kicks, fluid->cells.precision);
}

double rs_kick(const rs_fluid *fluid, void *const u[RS_VARIABLES], double dt, void *owed)
{
    const rs_sums_kind kind = {.count = 1, .added = 1};
    double work = 0;
    each_plane(&(rs_kick_job){.fluid = fluid, .u = u, .dt = dt, .owed = owed},
               kernels_of(fluid)->kick);
    rs_sums_by_plane(&fluid->cells, kind, fluid->tallies);
    rs_sums_integrate(&fluid->cells, kind, fluid->tallies, &work);
    return work;
}

void rs_kick_repay(const rs_fluid *fluid, void *owed)
{
    each_plane(&(rs_kick_job){.fluid = fluid, .u = fluid->u, .owed = owed},
               kernels_of(fluid)->repay);
}

void rs_kick_by_pressure(const rs_fluid *fluid, void *pressure, double dt)
{
    rs_cells_exchange(&fluid->cells, &pressure, 1);
    each_plane(&(rs_kick_job){.fluid = fluid, .u = fluid->u, .dt = dt, .pressure = pressure},
               kernels_of(fluid)->press);
}

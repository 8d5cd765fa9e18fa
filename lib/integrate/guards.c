#include "integrate/guards.h"

#include "hydro/cell.h"
#include "mesh/sums.h"
#include "mesh/threads.h"

#include <math.h>

_Static_assert((int)RS_ACCOUNTS <= (int)RS_PARTIALS, "a strip has room for the accounts");

typedef struct {
    const rs_fluid *fluid;
    double dt;
} guard_job;

static double sponge_rate(const rs_fluid *fluid, double z)
{
    const rs_cells *const cells = &fluid->cells;
    return rs_sponge_rate(
        &fluid->physics, (double[]){z - cells->levels[0].z, cells->levels[cells->total - 1].z - z});
}

static double energy_at(const rs_fluid *fluid, ptrdiff_t at, double potential)
{
    return rs_cells_get(&fluid->cells, fluid->u[RS_HEAT_AND_MOTION], at) +
           potential * rs_cells_get(&fluid->cells, fluid->u[RS_RHO], at);
}

/* The part of its fall that gas keeps. The floor makes gas without end, which would rain through a
 * star's headroom, or a magnetised disc's, faster than anything real. So it is held, and is free
 * from twice that density. */
static double falling_part(const rs_fluid *fluid, const rs_cell *cell, ptrdiff_t k)
{
    const rs_physics *const physics = &fluid->physics;
    const bool held = fluid->magnetic || (physics->radiation_energy && physics->g > 0);
    const double gravity = rs_physics_gravity(physics, rs_cells_level(&fluid->cells, k)->z);
    const bool rains = held && gravity * cell->u[RS_Z] < 0;
    return rains && cell->rho < 2 * physics->rho_floor ? fmax(cell->rho / physics->rho_floor - 1, 0)
                                                       : 1;
}

static void guard_cell(const rs_fluid *fluid, ptrdiff_t at, double kept, double potential,
                       double added[RS_ACCOUNTS])
{
    const rs_physics *const physics = &fluid->physics;
    if (kept == 1 && physics->t_floor == 0 &&
        rs_cells_get(&fluid->cells, fluid->u[RS_RHO], at) >= 2 * physics->rho_floor)
        return;
    rs_cell cell = rs_fluid_cell(fluid, fluid->u, at);
    double before = energy_at(fluid, at, potential);
    if (kept < 1) {
        for (int a = 0; a < 3; a++)
            cell.u[a] *= kept;
        rs_fluid_set(fluid, at, cell);
        added[RS_SPONGE_ENERGY] += energy_at(fluid, at, potential) - before;
        before = energy_at(fluid, at, potential);
    }
    const double t = physics->t_floor > 0 ? rs_fluid_look(fluid, RS_LOOK_T, cell.rho, cell.e) : 0;
    const double rho = cell.rho, part = falling_part(fluid, &cell, at / fluid->cells.plane);
    const bool under = !(rho >= physics->rho_floor && t >= physics->t_floor);
    if (!under && part == 1)
        return;
    cell.u[RS_Z] *= part;
    if (under) {
        const double lnt = fmax(rs_fluid_lnt(fluid, cell), log(physics->t_floor));
        cell.rho = fmax(rho, physics->rho_floor);
        cell.e = rs_eos_at(fluid->eos, log(cell.rho), lnt).e;
        /* New gas that moved with the old would let a field speed up an emptying cell for ever. */
        for (int a = 0; fluid->magnetic && a < 3; a++)
            cell.u[a] *= rho / cell.rho;
    }
    rs_fluid_set(fluid, at, cell);
    added[RS_FLOOR_MASS] += cell.rho - rho;
    added[RS_FLOOR_ENERGY] += energy_at(fluid, at, potential) - before;
}

static void guard_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const guard_job *const j = context;
    const rs_fluid *const fluid = j->fluid;
    const rs_cells *const cells = &fluid->cells;
    const bool floors = fluid->physics.t_floor > 0 || fluid->physics.rho_floor > 0;
    for (ptrdiff_t k = begin; k < end; k++) {
        const rs_zlevel *const level = rs_cells_level(cells, k);
        const double kept = exp(-j->dt * sponge_rate(fluid, level->z));
        const double potential = rs_physics_potential(&fluid->physics, level->z);
        rs_sums_clear(cells, k);
        for (ptrdiff_t strip = 0; (floors || kept < 1) && strip < cells->strips; strip++)
            EACH_CELL_OF_STRIP (cells, k, strip, at)
                guard_cell(fluid, at, kept, potential, rs_sums_of(cells, k, strip));
    }
}

void rs_fluid_guard(const rs_fluid *fluid, double dt, rs_guards *guards)
{
    const rs_physics *const physics = &fluid->physics;
    if (physics->sponge == 0 && physics->t_floor == 0 && physics->rho_floor == 0)
        return;
    double added[RS_ACCOUNTS];
    rs_mesh_share(&fluid->cells.mesh, fluid->cells.nz, guard_planes,
                  &(guard_job){.fluid = fluid, .dt = dt});
    const rs_sums_kind kind = {.count = RS_ACCOUNTS, .added = RS_ACCOUNTS};
    rs_sums_by_plane(&fluid->cells, kind, fluid->tallies);
    rs_sums_integrate(&fluid->cells, kind, fluid->tallies, added);
    for (int a = 0; a < RS_ACCOUNTS; a++)
        guards->added[a] += added[a];
}

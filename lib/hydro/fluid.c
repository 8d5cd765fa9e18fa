#include "hydro/fluid.h"

#include "base/constants.h"
#include "base/root.h"
#include "hydro/magnetic.h"
#include "hydro/shear.h"
#include "hydro/stage.h"
#include "mesh/exchange.h"
#include "mesh/field.h"

#include <math.h>

/* Gas is kept from having less energy per gram than this many times g dz; or than the second, where
 * radiation may bear nearly all its weight. It bears no real gas as cold as the third, about 1000
 * K. */
#define COLDEST 0.05
#define COLDEST_WHEN_BORNE 1e-4
#define NEVER_BORNE 1e11

rs_status rs_fluid_allocate(rs_fluid *fluid, rs_error *err)
{
    static const char *const registers[2] = {"first register", "second register"};
    rs_cells *const cells = &fluid->cells;
    RS_TRY(rs_cells_afford(cells, 3UL * RS_VARIABLES, err));
    const rs_field_spec gas = {.name = "gas",
                               .components = RS_CARRIED,
                               .omitted = 1U << rs_fluid_stored(fluid),
                               .persistent = true};
    RS_TRY(rs_field_add(cells, gas, &fluid->u, err));
    for (int r = 0; r < 2; r++)
        RS_TRY(rs_field_add(
            cells, (rs_field_spec){.name = registers[r], .components = rs_fluid_evolved(fluid)},
            &fluid->registers[r], err));
    if (fluid->magnetic)
        RS_TRY(rs_magnetic_allocate(fluid, err));
    fluid->trapping = rs_arena_take(&cells->arena, (size_t)cells->total, sizeof(double));
    fluid->tallies =
        rs_arena_take(&cells->arena, RS_PARTIALS * (size_t)cells->total, sizeof(double));
    fluid->stager = rs_stager_create(fluid);
    fluid->workload = rs_workload_create(cells);
    const bool slides = fluid->physics.shear != 0 && cells->ny > 1;
    const bool made =
        (!slides || (fluid->shear = rs_shear_create(cells, fluid->magnetic)) != NULL) &&
        !cells->arena.exhausted && fluid->stager != NULL && fluid->workload != NULL;
    return made ? RS_OK : RS_NO_MEMORY(err);
}

void rs_fluid_free(rs_fluid *fluid)
{
    rs_stager_free(fluid->stager);
    rs_workload_free(fluid->workload);
    rs_shear_free(&fluid->cells, fluid->shear);
    rs_cells_free(&fluid->cells);
}

void rs_fluid_balance(rs_fluid *fluid)
{
    const ptrdiff_t *const cuts = rs_workload_review(fluid->workload);
    if (cuts == NULL)
        return;
    rs_cells_repartition(&fluid->cells, cuts);
    rs_stager_plan(fluid->stager);
}

double rs_fluid_slide(const rs_fluid *fluid)
{
    const rs_box *const box = &fluid->cells.mesh.box;
    if (fluid->shear == NULL)
        return 0;
    const double width = (double)box->n[RS_X] * box->d[RS_X], ny = (double)box->n[RS_Y];
    const double rows =
        fluid->physics.shear * fluid->physics.omega * width * fluid->time / box->d[RS_Y];
    return fmod(fmod(rows, ny) + ny, ny);
}

double rs_fluid_heating(const rs_fluid *fluid, ptrdiff_t k)
{
    const rs_zlevel *const level = rs_cells_level(&fluid->cells, k);
    const double reach = fluid->physics.z_heat > 0 ? fluid->physics.z_heat : INFINITY;
    const double heated =
        fmin(level->above, reach - level->z) + fmin(level->below, reach + level->z);
    return fluid->physics.heating * fmax(heated, 0) / level->width;
}

double rs_fluid_coldest(const rs_fluid *fluid, ptrdiff_t k)
{
    const rs_zlevel *const level = rs_cells_level(&fluid->cells, k);
    const double gravity = fabs(rs_physics_gravity(&fluid->physics, level->z));
    const double coldest = COLDEST * level->width * gravity;
    if (!fluid->carries)
        return coldest;
    const double real_gas = fluid->physics.eos != RS_EOS_IDEAL ? NEVER_BORNE : 0;
    return fmax(COLDEST_WHEN_BORNE * level->width * gravity, fmin(coldest, real_gas));
}

static double entropy_excess(double lnt, void *context)
{
    const rs_fluid *const fluid = context;
    const double lnrho =
        rs_eos_lnrho(fluid->eos, log(fluid->surroundings.pressure[RS_BOTTOM]), lnt);
    return rs_eos_at(fluid->eos, lnrho, lnt).s - fluid->physics.inflow_entropy;
}

void rs_fluid_renew_inflow(rs_fluid *fluid)
{
    const double lnt = rs_root_near(entropy_excess, fluid, log(2e4), 0.2, 12, 1e-12);
    fluid->inflow = (rs_inflow){0};
    if (isnan(lnt))
        return;
    const double lnrho =
        rs_eos_lnrho(fluid->eos, log(fluid->surroundings.pressure[RS_BOTTOM]), lnt);
    const rs_thermo gas = rs_eos_at(fluid->eos, lnrho, lnt);
    fluid->inflow = (rs_inflow){.rho = exp(lnrho),
                                .heat = exp(lnrho) * gas.e,
                                .gamma1 = gas.gamma1,
                                .cp = gas.cp,
                                .t = gas.t,
                                .radiation = 4 * RS_SIGMA / fluid->physics.c_light * pow(gas.t, 4)};
}

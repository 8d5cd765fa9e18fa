#include "run/fluid_view.h"

#include "hydro/cell.h"
#include "hydro/magnetic.h"
#include "mesh/comm.h"
#include "mesh/threads.h"
#include "physics/thermal_light.h"
#include "state/magnetic.h"

#include <math.h>

enum { FLUX_FIELD, TAU_FIELD, DEPTH_TAG = 46 };

/* From one end of the box. `depth` holds a plane, and is handed from rank to rank. */
typedef struct {
    const rs_system *system;
    int side;
    double *depth;
} descent;

static void descend_row(const descent *job, ptrdiff_t j, ptrdiff_t k)
{
    const rs_system *const system = job->system;
    const rs_cells *const cells = &system->fluid.cells;
    const rs_zlevel *const level = rs_cells_level(cells, k);
    void *const tau = system->fluid.registers[0][TAU_FIELD];
    const bool down = job->side == RS_TOP;
    double *const depth = job->depth + j * cells->nx;
    for (ptrdiff_t i = 0, at = rs_cells_at(cells, 0, j, k); i < cells->nx; i++, at++) {
        const rs_cell cell = rs_fluid_cell(&system->fluid, system->fluid.u, at);
        const double absorption = system->boost[cells->first + k] * cell.rho *
                                  rs_system_kappa(system, at, cell.rho, cell.e);
        const double here = depth[i] + absorption * (down ? level->above : level->below);
        rs_cells_put(cells, tau, at, down ? here : fmin(here, rs_cells_get(cells, tau, at)));
        depth[i] += absorption * level->width;
    }
}

static void descend_rows(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const descent *const job = context;
    const ptrdiff_t nz = job->system->fluid.cells.nz;
    for (ptrdiff_t n = 0; n < nz; n++)
        for (ptrdiff_t j = begin; j < end; j++)
            descend_row(job, j, job->side == RS_TOP ? nz - 1 - n : n);
}

/* Lowers tau to the optical depth from that end. */
static void descend(const rs_system *system, int side, double *depth)
{
    const rs_cells *const cells = &system->fluid.cells;
    const size_t points = (size_t)(cells->nx * cells->ny);
    const int step = side == RS_TOP ? -1 : 1;
    for (size_t p = 0; p < points; p++)
        depth[p] = 0;
    if (!rs_mesh_end(&cells->mesh, side))
        rs_comm_receive(depth, points, rs_comm_rank() - step * cells->mesh.ranks[RS_Y], DEPTH_TAG);
    rs_comm_wait();
    rs_mesh_share(&cells->mesh, cells->ny, descend_rows,
                  &(descent){.system = system, .side = side, .depth = depth});
    if (!rs_mesh_end(&cells->mesh, 1 - side))
        rs_comm_send(depth, points, rs_comm_rank() + step * cells->mesh.ranks[RS_Y], DEPTH_TAG);
    rs_comm_wait();
}

static void view_field(const rs_fluid *fluid, const ptrdiff_t index[3], double all[RS_SHOWN])
{
    const rs_cells *const cells = &fluid->cells;
    const rs_zlevel *const level = rs_cells_level(cells, index[RS_Z]);
    double faces[3][2];
    rs_magnetic_faces(fluid, index, faces);
    for (int a = 0; a < 3; a++) {
        all[RS_SHOW_BX + a] = rs_between_faces(faces[a][0], faces[a][1],
                                               a == RS_Z ? level->below / level->width : 0.5);
        all[RS_SHOW_BX_FACE + a] = faces[a][0];
    }
    all[RS_SHOW_BX_END] = index[RS_X] + 1 == cells->nx ? faces[RS_X][1] : 0;
    all[RS_SHOW_BZ_END] = cells->first + index[RS_Z] + 1 == cells->total ? faces[RS_Z][1] : 0;
}

/* What the cell holds, without its equation of state. */
static void view_flow(const rs_system *system, const ptrdiff_t index[3], rs_cell cell,
                      double all[RS_SHOWN])
{
    const ptrdiff_t i = index[RS_X], j = index[RS_Y], k = index[RS_Z];
    const rs_cells *const cells = &system->fluid.cells;
    const ptrdiff_t at = rs_cells_at(cells, i, j, k);
    all[RS_SHOW_X] = rs_mesh_coordinate(&cells->mesh, RS_X, i);
    all[RS_SHOW_Y] = rs_mesh_coordinate(&cells->mesh, RS_Y, j);
    all[RS_SHOW_Z] = rs_cells_level(cells, k)->z;
    all[RS_SHOW_RHO] = cell.rho;
    all[RS_SHOW_TAU] = rs_cells_get(cells, system->fluid.registers[0][TAU_FIELD], at);
    all[RS_SHOW_UX] = cell.u[RS_X];
    all[RS_SHOW_UY] = cell.u[RS_Y];
    all[RS_SHOW_UZ] = cell.u[RS_Z];
    all[RS_SHOW_E_RAD] =
        system->coupling != NULL ? rs_cells_get(cells, system->fluid.u[RS_RADIATION], at) : 0;
    all[RS_SHOW_F_RAD] = rs_cells_get(cells, system->fluid.registers[0][FLUX_FIELD], at);
    if (system->fluid.magnetic)
        view_field(&system->fluid, index, all);
}

static bool needs_gas(const rs_view *view)
{
    static const bool flow[RS_SHOWN] = {
        [RS_SHOW_X] = true,     [RS_SHOW_Y] = true,    [RS_SHOW_Z] = true,  [RS_SHOW_RHO] = true,
        [RS_SHOW_TAU] = true,   [RS_SHOW_UX] = true,   [RS_SHOW_UY] = true, [RS_SHOW_UZ] = true,
        [RS_SHOW_E_RAD] = true, [RS_SHOW_F_RAD] = true};
    for (size_t c = 0; c < view->count; c++)
        if (!flow[view->kinds[c]] && view->kinds[c] < RS_SHOW_BX)
            return true;
    return false;
}

/* The other columns, from the n-th point of the batch. */
static void view_gas(const rs_system *system, ptrdiff_t k, ptrdiff_t at, double rho,
                     const rs_cell_batch *batch, size_t n, double all[RS_SHOWN])
{
    const rs_cells *const cells = &system->fluid.cells;
    const rs_zlevel *const level = rs_cells_level(cells, k);
    const double lnrho = batch->lnrho[n], lnt = batch->lnt[n], t = exp(lnt);
    const double boost = system->boost[cells->first + k];
    const rs_thermo *const gas = &batch->gas[n];
    const double plain = system->kappa != NULL
                             ? rs_cells_get(cells, system->kappa, at)
                             : rs_opacity_at(system->matter.opacity, lnrho, lnt).kappa;
    const double *const stirred = system->convection + k,
                        rise = (stirred[1] - stirred[0]) / level->width;
    const rs_physics *const physics = &system->fluid.physics;
    const double stress = rs_physics_viscous_heating(physics, rho, gas->p, t, boost * plain) -
                          rs_physics_alpha_heating(physics, gas->p);
    all[RS_SHOW_T] = t;
    all[RS_SHOW_P] = gas->p;
    all[RS_SHOW_KAPPA] = boost * plain;
    all[RS_SHOW_S] = gas->s;
    all[RS_SHOW_Q_RAD] =
        system->radiation ? rs_cells_get(cells, system->fluid.heat, at) + rise - stress : 0;
    all[RS_SHOW_N_E] = gas->n_e;
    all[RS_SHOW_BOOST] = boost;
    all[RS_SHOW_KAPPA_PLAIN] = plain;
    all[RS_SHOW_LNRHO] = lnrho;
    all[RS_SHOW_LNT] = lnt;
    all[RS_SHOW_F_CONV] = stirred[0] + rise * level->below;
    all[RS_SHOW_ULPS] =
        cells->precision == RS_DOUBLE ? rs_fluid_ulps(&system->fluid, at, lnrho, gas->e) : 0;
}

static void view_points(const rs_view *view, const ptrdiff_t first[3], size_t n,
                        double all[][RS_SHOWN])
{
    const rs_system *const system = view->source;
    const ptrdiff_t j = first[RS_Y], k = first[RS_Z];
    const ptrdiff_t at = rs_cells_at(&system->fluid.cells, first[RS_X], j, k);
    rs_cell cells[RS_EOS_BATCH] = {{.rho = 0}};
    for (ptrdiff_t i = 0; i < (ptrdiff_t)n; i++) {
        cells[i] = rs_fluid_cell(&system->fluid, system->fluid.u, at + i);
        view_flow(system, (ptrdiff_t[]){first[RS_X] + i, j, k}, cells[i], all[i]);
    }
    if (!needs_gas(view))
        return;
    rs_cell_batch batch;
    rs_fluid_thermo(&system->fluid, n, cells, &batch);
    for (size_t i = 0; i < n; i++)
        view_gas(system, k, at + (ptrdiff_t)i, cells[i].rho, &batch, i, all[i]);
}

static double height(const rs_view *view, size_t plane)
{
    return ((const rs_system *)view->source)->fluid.cells.levels[plane].z;
}

rs_status rs_system_view(rs_system *system, rs_view *view, rs_error *err)
{
    const rs_cells *const cells = &system->fluid.cells;
    const bool boosted = system->fluid.physics.opacity_boost != 1,
               plain = boosted && system->kappa != NULL;
    *view = (rs_view){.mesh = &cells->mesh,
                      .source = system,
                      .points = view_points,
                      .height = height,
                      .magnetic = system->fluid.magnetic,
                      .sliding = system->fluid.shear != NULL};
    rs_view_choose(view, (const bool[RS_SHOWN]){
                             [RS_SHOW_BOOST] = !(boosted && system->fluid.physics.boost_tau > 0),
                             [RS_SHOW_KAPPA_PLAIN] = !plain,
                             [RS_SHOW_NU_SHOCK] = plain,
                             [RS_SHOW_E_RAD] = system->coupling == NULL,
                             [RS_SHOW_F_CONV] = !(system->mixing.coefficient > 0),
                             [RS_SHOW_ULPS] = cells->precision != RS_DOUBLE,
                             [RS_SHOW_N_E] = system->fluid.physics.eos == RS_EOS_IDEAL});
    rs_system_evaluate(system, system->fluid.u, system->fluid.registers[0][FLUX_FIELD]);
    double *const depth = rs_array_create((size_t)(cells->nx * cells->ny));
    const rs_status status = rs_comm_agree(depth != NULL ? RS_OK : RS_NO_MEMORY(err), err);
    if (status == RS_OK && depth != NULL) {
        descend(system, RS_TOP, depth);
        if (rs_system_two_faced(system))
            descend(system, RS_BOTTOM, depth);
    }
    rs_array_free(depth);
    return status;
}

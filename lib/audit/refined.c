#include "audit/refined.h"

#include "hydro/cell.h"
#include "mesh/sums.h"
#include "mesh/threads.h"

#include <math.h>

/* Cooling that takes less than this part of a wave in a step needs no more than its estimate. */
#define NEGLIGIBLE_COOLING 0.3

/* In even gas many modes are nearly as fast, and the iteration falls this short of the first. The
 * estimate is exact there, and so stands wherever the two agree so well. */
#define ITERATION_ERROR 0.025

/* Sound travels through a rough plane, and so meets a signal this far from its mean to its worst.
 * This is fitted to measured limits. */
#define WORST_PART 0.5

static double signal_at(const rs_system *system, ptrdiff_t at, const double d[3], double sound_rate)
{
    const rs_cell cell = rs_fluid_cell(&system->fluid, system->fluid.u, at);
    const rs_lookup_place place = rs_fluid_place(&system->fluid, cell.rho, cell.e);
    double rate =
        sound_rate * sqrt(rs_fluid_look_at(&system->fluid, &place, RS_LOOK_GAMMA1, cell.e) *
                          rs_fluid_look_at(&system->fluid, &place, RS_LOOK_P, cell.e));
    for (int a = 0; a < 3; a++)
        rate += d[a] > 0 ? RS_UPWIND_RATE * fabs(cell.u[a]) / d[a] : 0;
    return rate;
}

static void sum_signals(const void *context, ptrdiff_t k)
{
    const rs_system *const system = context;
    const rs_cells *const cells = &system->fluid.cells;
    const double *const box = cells->mesh.box.d;
    const double d[3] = {box[RS_X], box[RS_Y], rs_cells_spacing(cells, cells->first + k)};
    const double sound_rate = rs_sound_rate(d);
    rs_sums_clear(cells, k);
    for (ptrdiff_t strip = 0; strip < cells->strips; strip++)
        EACH_CELL_OF_STRIP (cells, k, strip, at)
            *rs_sums_of(cells, k, strip) += signal_at(system, at, d, sound_rate);
}

void rs_conservative_average_signals(const rs_system *system, double worst_part)
{
    const rs_cells *const cells = &system->fluid.cells;
    rs_mesh_share_planes(&cells->mesh, 0, cells->nz, sum_signals, system);
    rs_sums_by_plane(cells, (rs_sums_kind){.count = 1, .added = 1}, system->fluid.tallies);
    for (ptrdiff_t k = 0; k < cells->total; k++) {
        double *const signal = rs_system_plane(system, k) + RS_PLANE_SIGNAL;
        *signal -=
            (1 - worst_part) * fmax(*signal - system->fluid.tallies[k] / rs_cells_area(cells), 0);
    }
}

void rs_signals_by_column(const rs_system *system, double *scores)
{
    const rs_cells *const cells = &system->fluid.cells;
    const double *const box = cells->mesh.box.d;
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        const double d[3] = {box[RS_X], box[RS_Y], rs_cells_spacing(cells, k)};
        double *score = scores;
        EACH_CELL (cells, k, at) {
            const double signal = signal_at(system, at, d, system->sound_rate[k]);
            *score = k == 0 || signal > *score ? signal : *score;
            score++;
        }
    }
}

static double fastest_plane(const rs_system *system)
{
    double fastest = 0;
    for (ptrdiff_t k = 0; k < system->fluid.cells.total; k++)
        fastest = fmax(fastest, rs_plane_cooling(rs_system_plane(system, k)));
    return fastest;
}

bool rs_cooling_matters(const rs_system *system)
{
    return fastest_plane(system) * rs_conservative_limits(system).sharp.dt > NEGLIGIBLE_COOLING;
}

rs_fastest_cooling rs_cooling_mode_of(rs_system *system, rs_seams seams)
{
    return rs_cooling_matters(system) ? rs_fastest_cooling_find(system, seams)
                                      : (rs_fastest_cooling){.rate = 0};
}

rs_explicit_limits rs_conservative_refined(rs_system *system)
{
    return rs_conservative_refined_with(system,
                                        rs_cooling_mode_of(system, (rs_seams){.margin = 0}));
}

rs_explicit_limits rs_conservative_refined_with(rs_system *system, rs_fastest_cooling mode)
{
    const double estimate = rs_conservative_cooling_part(system), fastest = fastest_plane(system);
    const bool differs =
        mode.rate > 0 && fabs(mode.rate / (estimate * fastest) - 1) > ITERATION_ERROR;
    if (system->fluid.cells.nx > 1)
        rs_conservative_average_signals(system, WORST_PART);
    rs_explicit_limits limits =
        rs_conservative_limits_with(system, differs ? mode.rate / fastest : estimate);
    if (differs && rs_limit_cools(limits.sharp.limit))
        limits.sharp.z = mode.z;
    return limits;
}

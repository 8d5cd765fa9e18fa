/* Power iteration on the response of the heating to the energy. The shadows of a steep opacity give
 * that response complex modes, which Chebyshev's acceleration would breed. */
#include "audit/fastest_cooling.h"

#include "mesh/comm.h"
#include "mesh/deviate.h"

#include <math.h>
#include <string.h>

/* Of the energy, in the cell where the shape is largest. */
#define AMPLITUDE 1e-8
#define AMPLITUDE_IN_SINGLE 3e-4

enum { PASSES = 32, PASSES_TO_RANK = 3 };

typedef struct {
    rs_system *system;
    void *energy; /* with the disturbance */
    void *heat;   /* without it */
    void *shape;  /* as a part of each cell's energy */
    double amplitude;
    rs_seams seams;
} iteration;

/* The fastest modes are near a checkerboard in z, and in x too where rays run along it. */
static void perturb(const iteration *it, double noise)
{
    const rs_cells *const cells = &it->system->fluid.cells;
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        double sign = (cells->first + k) % 2 == 0 ? 1 : -1;
        uint64_t index = rs_cells_index(cells, k);
        EACH_CELL (cells, k, at) {
            rs_cells_put(cells, it->shape, at,
                         rs_in_seam(&it->seams, cells, at) ? 0
                                                           : sign + noise * rs_deviate(0, index++));
            sign = it->system->transport.angles.along_x > 0 ? -sign : sign;
        }
    }
}

static void evaluate_disturbed(const iteration *it)
{
    rs_system *const system = it->system;
    const rs_cells *const cells = &system->fluid.cells;
    const void *const energy = system->fluid.u[RS_HEAT_AND_MOTION];
    void *u[RS_VARIABLES];
    memcpy(u, system->fluid.u, sizeof u);
    u[RS_HEAT_AND_MOTION] = it->energy;
    for (ptrdiff_t k = 0; k < cells->nz; k++)
        EACH_CELL (cells, k, at)
            rs_cells_put(cells, it->energy, at,
                         rs_cells_get(cells, energy, at) *
                             (1 + it->amplitude * rs_cells_get(cells, it->shape, at)));
    rs_system_evaluate(system, u, NULL);
}

/* Replaces the shape by its cooling, scaled to a peak of 1. The rate is Rayleigh's quotient. */
static rs_fastest_cooling pass(const iteration *it)
{
    const rs_system *const system = it->system;
    const rs_cells *const cells = &system->fluid.cells;
    const void *const energy = system->fluid.u[RS_HEAT_AND_MOTION];
    double sums[2] = {0, 0};
    rs_fastest_cooling peak = {.rate = 0};
    evaluate_disturbed(it);
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        EACH_CELL (cells, k, at) {
            if (rs_in_seam(&it->seams, cells, at))
                continue;
            const double shape = rs_cells_get(cells, it->shape, at);
            const double cooling =
                (rs_cells_get(cells, it->heat, at) - rs_cells_get(cells, system->fluid.heat, at)) /
                (it->amplitude * rs_cells_get(cells, energy, at));
            sums[0] += shape * cooling;
            sums[1] += shape * shape;
            rs_cells_put(cells, it->shape, at, cooling);
            if (fabs(cooling) > peak.rate)
                peak = (rs_fastest_cooling){fabs(cooling), rs_cells_level(cells, k)->z};
        }
    }
    rs_comm_sum(sums, 2);
    rs_comm_best(peak.rate, &peak, sizeof peak);
    for (ptrdiff_t k = 0; k < cells->nz; k++)
        EACH_CELL (cells, k, at)
            rs_cells_put(cells, it->shape, at, rs_cells_get(cells, it->shape, at) / peak.rate);
    return (rs_fastest_cooling){.rate = peak.rate > 0 ? sums[0] / sums[1] : 0, .z = peak.z};
}

/* Starts from an evaluated system, and leaves it evaluated with the disturbance. */
static rs_fastest_cooling iterate(rs_system *system, rs_seams seams, int passes, double noise,
                                  const void **shape)
{
    const rs_cells *const cells = &system->fluid.cells;
    void *const *const room = system->fluid.registers[0];
    const iteration it = {.system = system,
                          .energy = room[0],
                          .heat = room[1],
                          .shape = room[2],
                          .seams = seams,
                          .amplitude =
                              cells->precision == RS_SINGLE ? AMPLITUDE_IN_SINGLE : AMPLITUDE};
    rs_cells_copy(cells, it.energy, system->fluid.u[RS_HEAT_AND_MOTION]);
    rs_cells_copy(cells, it.heat, system->fluid.heat);
    perturb(&it, noise);
    system->revisits = true;
    rs_fastest_cooling mode = pass(&it);
    for (int n = 1; n < passes && mode.rate != 0; n++)
        mode = pass(&it);
    system->revisits = false;
    *shape = it.shape;
    return mode;
}

rs_fastest_cooling rs_fastest_cooling_find(rs_system *system, rs_seams seams)
{
    const void *shape = NULL;
    const double iota = system->mixing.coefficient; /* the mixing length is implicit */
    system->mixing.coefficient = 0;
    rs_system_evaluate(system, system->fluid.u, NULL);
    const rs_fastest_cooling mode = iterate(system, seams, PASSES, 0.5, &shape);
    system->mixing.coefficient = iota;
    rs_system_evaluate(system, system->fluid.u, NULL);
    return mode;
}

void rs_cooling_by_column(rs_system *system, double *scores)
{
    const rs_cells *const cells = &system->fluid.cells;
    const void *shape = NULL;
    (void)iterate(system, (rs_seams){.margin = 0}, PASSES_TO_RANK, 0, &shape);
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        double *score = scores;
        EACH_CELL (cells, k, at) {
            const double size = fabs(rs_cells_get(cells, shape, at));
            *score = k == 0 || size > *score ? size : *score;
            score++;
        }
    }
}

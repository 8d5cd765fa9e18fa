#include "evolve/conservative/steering.h"

#include "base/header_list.h"
#include "grid/comm.h"
#include "grid/sums.h"
#include "grid/threads.h"
#include "hydro/conservative/cell.h"
#include "hydro/conservative/emission.h"

#include <math.h>

/* Times in crossings: for convection to start, of the response, of the running mean, and before the
 * inflow may be held. */
#define WAIT 2.5
#define RESPONSE 3.0
#define MEMORY 3.0
#define LEAST_AGE 12.0

/* In ln F: the most that counts, where steering stops, where it starts again, and what is settled.
 */
#define LARGEST_EXCESS 0.25
#define NEAR 0.004
#define ADRIFT 0.025
#define SETTLED 0.02

/* The deep gas starts this many pressure scale heights under its least entropy. */
#define JUMP_SCALES 1.0

enum { NUMBERS = sizeof(rs_steering) / sizeof(double), STEPS_BETWEEN_HEATING = 16 };

static rs_thermo mean_gas(const rs_fluid *fluid, const double *plane)
{
    const rs_cell cell = {.rho = plane[RS_TALLY_MASS],
                          .e = (plane[RS_TALLY_ENERGY] - plane[RS_TALLY_KINETIC]) /
                               plane[RS_TALLY_MASS]};
    return rs_eos_at(fluid->eos, log(cell.rho), rs_fluid_lnt(fluid, cell));
}

/* The entropy of the photosphere rises by about 1.4 R / mu for each e-fold of the flux, and the
 * jump beneath it nearly as the flux to the power 1.3. */
static void survey(rs_steering *steering, const rs_fluid *fluid)
{
    const rs_cells *const cells = &fluid->cells;
    const double *const planes = rs_fluid_tally(fluid), *const top =
                                                            planes +
                                                            RS_TALLIES * (cells->total - 1);
    ptrdiff_t lowest = 0;
    rs_thermo surface = mean_gas(fluid, planes);
    steering->crossing = 0;
    for (ptrdiff_t k = 0; k < cells->total; k++) {
        const rs_thermo gas = mean_gas(fluid, planes + RS_TALLIES * k);
        steering->crossing += cells->storeys[k].width / planes[RS_TALLIES * k + RS_TALLY_SOUND];
        lowest = gas.s < surface.s ? k : lowest;
        surface = gas.s < surface.s ? gas : surface;
    }
    steering->gain = 1.4 * surface.p / (planes[RS_TALLIES * lowest + RS_TALLY_MASS] * surface.t) +
                     1.3 * fmax(fluid->physics.inflow_entropy - surface.s, 0);
    while (lowest > 0 &&
           mean_gas(fluid, planes + RS_TALLIES * lowest).p < exp(JUMP_SCALES) * surface.p)
        lowest--;
    steering->deep = cells->storeys[lowest].z;
    steering->top_rate = 1 / (top[RS_TALLY_MASS] * top[RS_TALLY_SOUND] * steering->crossing);
}

rs_status rs_steering_start(rs_steering *steering, const rs_fluid *fluid, int steer,
                            const rs_header *header, rs_error *err)
{
    *steering = (rs_steering){.mode = RS_STEER_OFF};
    if (!rs_fluid_open(fluid))
        return steer == 1
                   ? RS_USAGE(err, "--steer adjusts what enters an open bottom; add --bc open")
                   : RS_OK;
    RS_TRY(rs_comm_agree(
        rs_header_get_numbers(header, RS_STEERING_KEY, &steering->mode, NUMBERS, err), err));
    /* The walls' memory is dropped when the heights change, and then these figures are stale too.
     */
    bool known = steering->crossing > 0 && rs_header_find(header, RS_WALL_KEY) != NULL;
    rs_comm_broadcast(steering, sizeof *steering, 0);
    rs_comm_broadcast(&known, sizeof known, 0);
    if (!known)
        survey(steering, fluid);
    if (steer == 0 || (steer == 1 && steering->mode == RS_STEER_OFF))
        steering->mode = steer;
    if (steering->mode != RS_STEER_OFF && !(fluid->radiation && fluid->physics.flux > 0))
        return RS_USAGE(
            err, "steering needs radiation and a flux to aim at; give --teff, or --no-steer");
    return RS_OK;
}

static void heat_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rs_fluid *const fluid = context;
    const rs_cells *const cells = &fluid->cells;
    for (ptrdiff_t k = begin; k < end; k++) {
        const double per_gram = fluid->tallies[cells->first + k];
        void *const energy = fluid->u[RS_HEAT_AND_MOTION];
        rs_sums_clear(cells, k);
        for (ptrdiff_t course = 0; per_gram != 0 && course < cells->courses; course++) {
            double added = 0;
            EACH_CELL_OF_COURSE (cells, k, course, at) {
                const double before = rs_cells_get(cells, energy, at);
                rs_cells_put(cells, energy, at,
                             before + per_gram * rs_cells_get(cells, fluid->u[RS_RHO], at));
                added += rs_cells_get(cells, energy, at) - before;
            }
            *rs_sums_of(cells, k, course) = added;
        }
    }
}

/* New inflow would take many crossings to reach the surface. So the deep gas is given the same
 * entropy at once, as heat that the budget counts. */
static double heat_deep(const rs_steering *steering, const rs_fluid *fluid)
{
    const rs_cells *const cells = &fluid->cells;
    const double *const planes = rs_fluid_tally(fluid);
    for (ptrdiff_t k = 0; k < cells->total; k++) {
        const double *const plane = planes + RS_TALLIES * k;
        const double e = (plane[RS_TALLY_ENERGY] - plane[RS_TALLY_KINETIC]) / plane[RS_TALLY_MASS];
        fluid->tallies[k] =
            cells->storeys[k].z <= steering->deep
                ? steering->pending * rs_fluid_look(fluid, RS_LOOK_T, plane[RS_TALLY_MASS], e)
                : 0;
    }
    double added = 0;
    rs_mesh_share(&cells->mesh, cells->nz, heat_planes, fluid);
    const rs_sums_kind kind = {.count = 1, .added = 1};
    rs_sums_by_plane(cells, kind, fluid->tallies);
    rs_sums_integrate(cells, kind, fluid->tallies, &added);
    return added;
}

double rs_steering_apply(rs_steering *steering, rs_fluid *fluid, long step, double dt, double mass,
                         double flux)
{
    if (!rs_fluid_open(fluid))
        return 0;
    const double passed = dt / steering->crossing;
    fluid->memory.pressure[RS_TOP] *=
        exp(fmin(fmax(dt * steering->top_rate * mass, -passed), passed));
    if (!(fluid->physics.flux > 0 && flux > 0))
        return 0;
    const double excess =
        fmin(fmax(log(flux / fluid->physics.flux), -LARGEST_EXCESS), LARGEST_EXCESS);
    steering->age += passed;
    steering->excess +=
        (excess - steering->excess) * fmin(passed / (steering->age < WAIT ? 0.5 : MEMORY), 1);
    if (steering->mode == RS_STEER_ON && steering->age > LEAST_AGE && fabs(steering->excess) < NEAR)
        steering->mode = RS_STEER_HELD;
    if (steering->mode == RS_STEER_HELD && fabs(steering->excess) > ADRIFT)
        steering->mode = RS_STEER_ON;
    if (steering->mode == RS_STEER_ON && steering->age > WAIT)
        steering->pending -= steering->gain * excess * passed / RESPONSE;
    if (steering->pending == 0 || step % STEPS_BETWEEN_HEATING != 0)
        return 0;
    const double added = heat_deep(steering, fluid);
    fluid->physics.inflow_entropy += steering->pending;
    steering->pending = 0;
    rs_fluid_renew_inflow(fluid);
    return added;
}

bool rs_steering_settled(const rs_steering *steering)
{
    return steering->age > WAIT + RESPONSE + MEMORY && fabs(steering->excess) < SETTLED;
}

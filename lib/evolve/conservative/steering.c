#include "evolve/conservative/steering.h"

#include "base/header_list.h"
#include "evolve/conservative/deep.h"
#include "grid/comm.h"
#include "hydro/conservative/cell.h"
#include "hydro/conservative/emission.h"

#include <math.h>

/* Times in crossings: for convection to start, of the response, of the running mean, and before the
 * inflow may be held. */
#define WAIT 2.5
#define RESPONSE 3.0
#define MEMORY 3.0
#define LEAST_AGE 12.0

/* Whether a run has settled is judged by a mean over this part of the time since the wait, once
 * that is longer than the running mean's. */
#define LASTING_PART 0.25

/* The time in which steering damps the mean vertical flow between walls. */
#define CALM 0.25

/* In ln F: the most that counts, where steering stops, where it starts again, and what is settled.
 */
#define LARGEST_EXCESS 0.25
#define NEAR 0.004
#define ADRIFT 0.025
#define SETTLED 0.02

/* The deep gas starts this many pressure scale heights under its least entropy. */
#define JUMP_SCALES 1.0

/* Between walls, a jump of entropy under this many R / mu marks a star that is not steered. */
#define LEAST_JUMP 0.5

enum { NUMBERS = sizeof(rs_steering) / sizeof(double), STEPS_BETWEEN_HEATING = 16 };

static rs_thermo mean_gas(const rs_fluid *fluid, const double *plane)
{
    const rs_cell cell = {.rho = plane[RS_TALLY_MASS],
                          .e = (plane[RS_TALLY_ENERGY] - plane[RS_TALLY_KINETIC]) /
                               plane[RS_TALLY_MASS]};
    return rs_eos_at(fluid->eos, log(cell.rho), rs_fluid_lnt(fluid, cell));
}

/* Sets the plane of least entropy at the top of the convection zone, and returns the jump from
 * there to the zone's greatest. A radiative bottom may have less still. */
static double entropy_jump(const rs_fluid *fluid, const double *planes, ptrdiff_t *lowest)
{
    double greatest = -INFINITY, jump = 0;
    *lowest = 0;
    for (ptrdiff_t k = 0; k < fluid->cells.total; k++) {
        const double s = mean_gas(fluid, planes + RS_TALLIES * k).s;
        greatest = fmax(greatest, s);
        *lowest = greatest - s > jump ? k : *lowest;
        jump = fmax(jump, greatest - s);
    }
    return jump;
}

/* The entropy of the photosphere rises by about 1.4 R / mu for each e-fold of the flux, and the
 * jump beneath it nearly as the flux to the power 1.3. */
static void survey(rs_steering *steering, const rs_fluid *fluid)
{
    const rs_cells *const cells = &fluid->cells;
    const double *const planes = rs_fluid_tally(fluid);
    const double *const top = planes + RS_TALLIES * (cells->total - 1);
    steering->crossing = 0;
    for (ptrdiff_t k = 0; k < cells->total; k++)
        steering->crossing += cells->storeys[k].width / planes[RS_TALLIES * k + RS_TALLY_SOUND];
    steering->top_rate = 1 / (top[RS_TALLY_MASS] * top[RS_TALLY_SOUND] * steering->crossing);

    ptrdiff_t lowest = 0;
    double jump = entropy_jump(fluid, planes, &lowest);
    const rs_thermo surface = mean_gas(fluid, planes + RS_TALLIES * lowest);
    if (rs_fluid_open(fluid))
        jump = fmax(fluid->physics.inflow_entropy - surface.s, 0);
    const double per_fold = surface.p / (planes[RS_TALLIES * lowest + RS_TALLY_MASS] * surface.t);
    steering->gain =
        rs_fluid_open(fluid) || jump > LEAST_JUMP * per_fold ? 1.4 * per_fold + 1.3 * jump : 0;
    while (lowest > 0 &&
           mean_gas(fluid, planes + RS_TALLIES * lowest).p < exp(JUMP_SCALES) * surface.p)
        lowest--;
    steering->deep = cells->storeys[lowest].z;
}

bool rs_steering_watches(const rs_fluid *fluid)
{
    return rs_fluid_open(fluid) || (fluid->cells.nx > 1 && fluid->radiation &&
                                    fluid->physics.flux > 0 && fluid->physics.g > 0);
}

rs_status rs_steering_start(rs_steering *steering, const rs_fluid *fluid, int steer,
                            const rs_header *header, rs_error *err)
{
    *steering = (rs_steering){.mode = RS_STEER_OFF};
    if (!rs_steering_watches(fluid))
        return steer == 1
                   ? RS_USAGE(err, "--steer needs a star's box or an open bottom; add --bc open")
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

double rs_steering_apply(rs_steering *steering, rs_fluid *fluid, long step, double dt, double mass,
                         double flux)
{
    if (!rs_steering_watches(fluid))
        return 0;
    const double passed = dt / steering->crossing;
    if (rs_fluid_open(fluid))
        fluid->memory.pressure[RS_TOP] *=
            exp(fmin(fmax(dt * steering->top_rate * mass, -passed), passed));
    if (!(fluid->physics.flux > 0 && flux > 0))
        return 0;
    const double excess =
        fmin(fmax(log(flux / fluid->physics.flux), -LARGEST_EXCESS), LARGEST_EXCESS);
    steering->age += passed;
    const double memory = steering->age < WAIT ? 0.5 : MEMORY;
    steering->excess += (excess - steering->excess) * fmin(passed / memory, 1);
    steering->lasting += (excess - steering->lasting) *
                         fmin(passed / fmax(memory, LASTING_PART * (steering->age - WAIT)), 1);
    if (steering->mode == RS_STEER_ON && steering->age > LEAST_AGE && fabs(steering->excess) < NEAR)
        steering->mode = RS_STEER_HELD;
    if (steering->mode == RS_STEER_HELD && fabs(steering->excess) > ADRIFT)
        steering->mode = RS_STEER_ON;
    if (steering->mode == RS_STEER_ON && steering->age > WAIT)
        steering->pending -= steering->gain * excess * passed / RESPONSE;
    if (steering->pending == 0 || step % STEPS_BETWEEN_HEATING != 0)
        return 0;
    /* New inflow would take many crossings to reach the surface, and a box between walls hundreds
     * to relax. Nothing else damps the ringing of that, which the heat would feed. */
    double added = rs_deep_heat(fluid, steering->deep, steering->pending);
    if (rs_fluid_open(fluid)) {
        fluid->physics.inflow_entropy += steering->pending;
        rs_fluid_renew_inflow(fluid);
    } else {
        added += rs_deep_calm(fluid, -expm1(-STEPS_BETWEEN_HEATING * passed / CALM));
    }
    steering->pending = 0;
    return added;
}

bool rs_steering_settled(const rs_steering *steering)
{
    return steering->age > WAIT + RESPONSE + MEMORY && fabs(steering->lasting) < SETTLED;
}

#include "integrate/mixing.h"

#include "hydro/mixing_length.h"

#include <math.h>

enum { PASSES_MAX = 30 };

/* The part of the energy by which a flux is differentiated. */
#define NUDGE 1e-9

/* The part of a cell's energy that one step of Newton's method may move. */
#define MOST_CHANGE 0.05

/* In e-folds of radiative cooling in a step. */
#define BOTH_STIFF 32.0

/* The gas of row k, with its energy times `factor`. */
static rs_mixing_gas gas_in(const rs_system *system, void *const u[RS_VARIABLES], ptrdiff_t k,
                            double factor)
{
    const ptrdiff_t at = k * system->fluid.cells.plane;
    const rs_cell cell = rs_fluid_cell(&system->fluid, u, at);
    const double e = factor * cell.e;
    return rs_mixing_gas_in(&system->fluid.physics, system->fluid.lookup, cell.rho, e,
                            system->boost[k] * rs_system_kappa(system, at, cell.rho, e));
}

/* The upward flux through the face under row k. */
static double face_flux(const rs_system *system, ptrdiff_t k, const rs_mixing_gas *below,
                        const rs_mixing_gas *above)
{
    const rs_mixing_face face = rs_mixing_between(system->mixing, &system->fluid.physics,
                                                  &system->fluid.cells.levels[k], below, above);
    return face.upward * rs_bubbles_flux(&face.bubbles, rs_bubbles_x(&face.bubbles, face.excess));
}

/* No steady flux exceeds sigma T^4. What does is left to the implicit correction, or it would empty
 * its cell first. Where the heat is radiation's, thin gas can draw on no more than it absorbs. */
double rs_mixing_find(rs_system *system, void *const u[RS_VARIABLES])
{
    if (system->mixing.coefficient == 0)
        return 0;
    rs_mixing_gas below = gas_in(system, u, 0, 1);
    for (ptrdiff_t k = 1; k < system->fluid.cells.nz; k++) {
        const rs_mixing_gas above = gas_in(system, u, k, 1);
        const double flux = face_flux(system, k, &below, &above);
        const double depth = fmin(below.kappa * below.rho, above.kappa * above.rho) *
                             system->fluid.cells.levels[k].below;
        const double steady = RS_SIGMA * pow(fmax(below.t, above.t), 4) *
                              (system->fluid.carries ? fmin(depth, 1) : 1);
        system->convection[k] = copysign(fmin(fabs(flux), steady), flux);
        below = above;
    }
    const bool imposed = rs_system_ray_job(system).ends[RS_BOTTOM].kind == RS_LIGHT_FLUX;
    system->convection[0] =
        imposed ? fmin(system->convection[1], rs_system_bottom_flux(system)) : 0;
    return system->convection[0];
}

/* Convection and radiation are solved for one after the other. Where radiation is very stiff in a
 * convective layer, as in luminous A and F stars, short sound waves then grow at Courant's step. At
 * half of it they do not. */
rs_step rs_mixing_limit(const rs_system *system, rs_step step)
{
    for (ptrdiff_t k = 1; system->mixing.coefficient != 0 && k < system->fluid.cells.nz; k++)
        if (system->convection[k] != 0 &&
            step.dt * rs_plane_cooling(rs_system_plane(system, k)) > BOTH_STIFF) {
            step.dt /= 2;
            break;
        }
    return step;
}

static void add_to(const rs_cells *cells, void *field, ptrdiff_t k, double value)
{
    rs_cells_put(cells, field, k * cells->plane,
                 rs_cells_get(cells, field, k * cells->plane) + value);
}

void rs_mixing_heat(rs_system *system)
{
    const rs_cells *const cells = &system->fluid.cells;
    for (ptrdiff_t k = 0; system->mixing.coefficient != 0 && k < cells->nz; k++)
        add_to(cells, system->fluid.heat, k,
               (system->convection[k] - system->convection[k + 1]) / cells->levels[k].width);
}

/* What row k holds per area and per unit of ln e: in its gas, and in the radiation that it carries.
 */
typedef struct {
    double gas, total;
} heat_capacity;

static heat_capacity capacity_of(const rs_system *system, ptrdiff_t k)
{
    const rs_fluid *const fluid = &system->fluid;
    const ptrdiff_t at = k * fluid->cells.plane;
    const rs_cell cell = rs_fluid_cell(fluid, fluid->u, at);
    const double width = fluid->cells.levels[k].width, gas = cell.rho * cell.e * width;
    if (!fluid->carries)
        return (heat_capacity){.gas = gas, .total = gas};
    const double warming = rs_fluid_look(fluid, RS_LOOK_T, cell.rho, (1 + NUDGE) * cell.e) /
                               rs_fluid_look(fluid, RS_LOOK_T, cell.rho, cell.e) -
                           1;
    const double light = rs_cells_get(&fluid->cells, fluid->u[RS_RADIATION], at) * width;
    return (heat_capacity){.gas = gas, .total = gas + 4 * light * warming / NUDGE};
}

/* Gives row k that energy per area. Gas and radiation warm alike. */
static void warm(const rs_system *system, ptrdiff_t k, double energy)
{
    const rs_fluid *const fluid = &system->fluid;
    const heat_capacity capacity = capacity_of(system, k);
    const double heat = energy / fluid->cells.levels[k].width, part = capacity.gas / capacity.total;
    add_to(&fluid->cells, fluid->u[RS_HEAT_AND_MOTION], k, part * heat);
    if (fluid->carries)
        add_to(&fluid->cells, fluid->u[RS_RADIATION], k, (1 - part) * heat);
}

/* One step of Newton's method on the fluxes that the energy has had so far, which are in
 * `convection`. Returns the largest change of a flux, over the largest flux. */
static double improve(rs_system *system, double dt)
{
    const rs_cells *const cells = &system->fluid.cells;
    const ptrdiff_t n = cells->nz;
    double *const used = system->convection, *const change = used + n + 1,
                  *const link = change + n + 1;
    rs_mixing_gas below = gas_in(system, system->fluid.u, 0, 1);
    change[0] = link[0] = change[n] = 0;
    for (ptrdiff_t k = 1; k < n; k++) {
        const rs_mixing_gas above = gas_in(system, system->fluid.u, k, 1);
        const double flux = face_flux(system, k, &below, &above);
        double lower = 0, upper = 0;
        if (flux != 0) {
            const double nudge = copysign(NUDGE, flux);
            const rs_mixing_gas warmer = gas_in(system, system->fluid.u, k - 1, 1 + nudge);
            const rs_mixing_gas cooler = gas_in(system, system->fluid.u, k, 1 - nudge);
            lower = dt * (face_flux(system, k, &warmer, &above) - flux) /
                    (nudge * capacity_of(system, k - 1).total);
            upper = dt * (face_flux(system, k, &below, &cooler) - flux) /
                    (nudge * capacity_of(system, k).total);
        }
        lower = fmax(lower, 0); /* which keeps the pivots positive */
        upper = fmax(upper, 0);
        const double pivot = 1 + lower * (1 - link[k - 1]) + upper;
        link[k] = upper / pivot;
        change[k] = (flux - used[k] + lower * change[k - 1]) / pivot;
        below = above;
    }
    double largest = 0, scale = 0, part = 1;
    for (ptrdiff_t k = n - 1; k >= 0; k--) {
        change[k] += link[k] * change[k + 1];
        if (change[k] != change[k + 1])
            part = fmin(part, MOST_CHANGE * capacity_of(system, k).total /
                                  (dt * fabs(change[k] - change[k + 1])));
    }
    for (ptrdiff_t k = 0; k < n; k++) {
        used[k] += part * change[k];
        if (change[k] != change[k + 1])
            warm(system, k, part * dt * (change[k] - change[k + 1]));
        largest = fmax(largest, fabs(change[k]));
        scale = fmax(scale, fabs(used[k]));
    }
    return scale > 0 ? largest / scale : 0;
}

void rs_mixing_correct(rs_system *system, double dt)
{
    for (int pass = 0; system->mixing.coefficient != 0 && pass < PASSES_MAX; pass++)
        if (improve(system, dt) < 1e-3)
            break;
}

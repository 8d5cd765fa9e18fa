/* Whenever the shape is mostly slow, as convection is or a wave that steepens, it is replaced by
 * half its change in a step. This removes what is slow, and keeps the size of a mode that changes
 * its sign. */
#include "audit/probe.h"

#include "hydro/cell.h"
#include "hydro/shear.h"
#include "integrate/mixing.h"
#include "integrate/runge_kutta.h"
#include "mesh/comm.h"
#include "mesh/deviate.h"
#include "mesh/field.h"

#include <math.h>

/* The disturbance's peak is far above round-off, and below the curvature of any real column. In a
 * rough flow it is this part of the roughness: a smaller one can grow at a kink of the limiters,
 * which a real run leaves behind at once. */
#define LEAST_AMPLITUDE 1e-8
#define LEAST_IN_SINGLE 1e-4
#define ROUGH_PART 0.3
#define MOST_AMPLITUDE 0.02 /* a larger one would no longer cool as a small one does */

#define GAS_SETS "probe"
#define FIELD_SETS "magnetic probe"

#define EACH_VALUE(p, v, at)                                                                       \
    for (int v = 0; v < (p)->variables; v++)                                                       \
        for (ptrdiff_t k_ = 0; k_ < (p)->system->fluid.cells.nz; k_++)                             \
            EACH_CELL (&(p)->system->fluid.cells, k_, at)

/* The system's own. */
static void *live(const rs_probe *p, int v)
{
    const rs_fluid *const fluid = &p->system->fluid;
    return v < RS_PROBE_FIELD ? fluid->u[v] : fluid->field.b[v - RS_PROBE_FIELD];
}

static double get(const rs_probe *p, int set, int v, ptrdiff_t at)
{
    return rs_cells_get(&p->system->fluid.cells, p->sets[set][v], at);
}

static void put(const rs_probe *p, int set, int v, ptrdiff_t at, double value)
{
    rs_cells_put(&p->system->fluid.cells, p->sets[set][v], at, value);
}

/* What a disturbance of unit size is for each variable. */
static void find_scales(const rs_probe *p)
{
    const rs_system *const system = p->system;
    EACH_VALUE (p, v, at) {
        const rs_cell cell = rs_fluid_cell(&system->fluid, system->fluid.u, at);
        const double sound = sqrt(rs_fluid_look(&system->fluid, RS_LOOK_P, cell.rho, cell.e));
        const bool moves =
            v < RS_MOMENTUM || v >= RS_PROBE_FIELD ||
            ((system->fluid.magnetic || system->fluid.cells.mesh.box.n[v - RS_MOMENTUM] > 1) &&
             !(v == RS_UZ && rs_cells_on_wall(&system->fluid.cells, k_)));
        put(p, RS_PROBE_SCALE, v, at,
            moves * cell.rho *
                (v == RS_RHO               ? 1
                 : v == RS_HEAT_AND_MOTION ? sound * sound
                 : v >= RS_PROBE_FIELD     ? sound * sqrt(4 * RS_PI / cell.rho)
                                           : sound));
    }
}

static double u_z(const rs_fluid *fluid, ptrdiff_t at)
{
    return rs_cells_get(&fluid->cells, fluid->u[RS_UZ], at) /
           rs_cells_get(&fluid->cells, fluid->u[RS_RHO], at);
}

double rs_roughness(const rs_system *system)
{
    const rs_fluid *const fluid = &system->fluid;
    const rs_cells *const cells = &fluid->cells;
    double squares = 0;
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        for (ptrdiff_t j = 0; j < cells->ny; j++) {
            const ptrdiff_t row = rs_cells_at(cells, 0, j, k), last = cells->nx - 1;
            for (ptrdiff_t i = 0; i <= last; i++) {
                const rs_cell cell = rs_fluid_cell(fluid, fluid->u, row + i);
                const double bend = -2 * cell.u[RS_Z] + u_z(fluid, row + (i > 0 ? i - 1 : last)) +
                                    u_z(fluid, row + (i < last ? i + 1 : 0));
                squares += bend * bend / rs_fluid_look(fluid, RS_LOOK_P, cell.rho, cell.e);
            }
        }
    }
    rs_comm_sum(&squares, 1);
    return sqrt(squares / (rs_cells_area(cells) * (double)cells->total));
}

/* Steps the base with `size` times the shape on it, into the system's gas. */
static bool step_from(const rs_probe *p, double size)
{
    rs_system *const system = p->system;
    for (int v = RS_PROBE_FIELD; v < p->variables; v++) /* for the top face */
        rs_cells_copy(&system->fluid.cells, live(p, v), p->sets[RS_PROBE_BASE][v]);
    EACH_VALUE (p, v, at)
        rs_cells_put(&system->fluid.cells, live(p, v), at,
                     get(p, RS_PROBE_BASE, v, at) +
                         size * get(p, RS_PROBE_SCALE, v, at) * get(p, RS_PROBE_SHAPE, v, at));
    rs_system_evaluate(system, system->fluid.u, NULL);
    if (rs_system_advance(system, p->dt, rs_system_stagewise(system)).sums[RS_SUM_BROKEN] != 0)
        return false;
    rs_fluid_accept(&system->fluid);
    rs_mixing_correct(system, p->dt);
    rs_shear_advect(&system->fluid, p->dt, false);
    return true;
}

static rs_status add_sets(rs_probe *probe, rs_field_spec spec, int first, int count, rs_error *err)
{
    void **fields = NULL;
    spec.components = RS_PROBE_SETS * count;
    RS_TRY(rs_comm_agree(rs_field_add(&probe->system->fluid.cells, spec, &fields, err), err));
    for (int c = 0; c < spec.components; c++)
        probe->sets[c / count][first + c % count] = fields[c];
    return RS_OK;
}

rs_status rs_probe_create(rs_probe *probe, rs_system *system, const rs_system *whole, rs_error *err)
{
    const rs_cells *const cells = &system->fluid.cells;
    const double least = cells->precision == RS_SINGLE ? LEAST_IN_SINGLE : LEAST_AMPLITUDE;
    *probe = (rs_probe){.system = system,
                        .variables = system->fluid.magnetic ? RS_PROBE_VARIABLES : RS_VARIABLES,
                        .amplitude =
                            fmax(least, fmin(ROUGH_PART * rs_roughness(whole), MOST_AMPLITUDE))};
    RS_TRY(add_sets(probe, (rs_field_spec){.name = GAS_SETS}, 0, RS_VARIABLES, err));
    if (system->fluid.magnetic)
        RS_TRY(add_sets(probe, (rs_field_spec){.name = FIELD_SETS, .staggering = RS_ON_FACES},
                        RS_PROBE_FIELD, 3, err));
    for (int v = 0; v < probe->variables; v++)
        rs_cells_copy(cells, probe->sets[RS_PROBE_BASE][v], live(probe, v));
    probe->holds_gas = system->revisits = true;
    find_scales(probe);
    return RS_OK;
}

void rs_probe_avoid(const rs_probe *probe, rs_seams seams)
{
    EACH_VALUE (probe, v, at)
        if (rs_in_seam(&seams, &probe->system->fluid.cells, at))
            put(probe, RS_PROBE_SCALE, v, at, 0);
}

void rs_probe_free(rs_probe *probe)
{
    rs_system *const system = probe->system;
    system->revisits = false; /* the run's own bits must not depend on the probe */
    if (probe->holds_gas) {
        for (int v = 0; v < probe->variables; v++)
            rs_cells_copy(&system->fluid.cells, live(probe, v), probe->sets[RS_PROBE_BASE][v]);
        rs_system_evaluate(system, system->fluid.u, NULL);
    }
    rs_field_remove(&system->fluid.cells, GAS_SETS);
    rs_field_remove(&system->fluid.cells, FIELD_SETS);
}

void rs_probe_randomise(rs_probe *probe, unsigned series, bool counts_slow)
{
    const rs_cells *const cells = &probe->system->fluid.cells;
    for (int v = 0; v < probe->variables; v++) {
        const double size = v < RS_PROBE_FIELD ? 0.25 : 0; /* noise would have divergence */
        for (ptrdiff_t k = 0; k < cells->nz; k++) {
            uint64_t index = rs_cells_index(cells, k);
            EACH_CELL (cells, k, at)
                put(probe, RS_PROBE_SHAPE, v, at,
                    size * rs_deviate((uint64_t)series * RS_VARIABLES + (uint64_t)v, index++));
        }
    }
    probe->counts_slow = counts_slow;
    probe->slow = false;
}

bool rs_probe_set_step(rs_probe *probe, double dt)
{
    probe->dt = dt;
    if (!step_from(probe, 0))
        return false;
    for (int v = 0; v < probe->variables; v++)
        rs_cells_copy(&probe->system->fluid.cells, probe->sets[RS_PROBE_STEPPED][v],
                      live(probe, v));
    return true;
}

/* What the last step made of the shape. */
static double response(const rs_probe *p, int v, ptrdiff_t at)
{
    const double scale = p->amplitude * get(p, RS_PROBE_SCALE, v, at);
    const double apart =
        rs_cells_get(&p->system->fluid.cells, live(p, v), at) - get(p, RS_PROBE_STEPPED, v, at);
    return scale > 0 ? apart / scale : 0;
}

bool rs_probe_apply(const rs_probe *probe)
{
    if (!step_from(probe, probe->amplitude))
        return false;
    EACH_VALUE (probe, v, at)
        put(probe, RS_PROBE_SHAPE, v, at, response(probe, v, at));
    return true;
}

/* The new shape is scaled to a peak of 1. */
double rs_probe_step(rs_probe *probe)
{
    const rs_cells *const cells = &probe->system->fluid.cells;
    enum { BEFORE, BOTH, AFTER, SUMS };
    double sums[SUMS] = {0};
    struct {
        double size, z;
    } peak = {.size = 0};
    if (!step_from(probe, probe->amplitude))
        return INFINITY;
    EACH_VALUE (probe, v, at) {
        const double was =
            get(probe, RS_PROBE_SCALE, v, at) > 0 ? get(probe, RS_PROBE_SHAPE, v, at) : 0;
        const double stepped = response(probe, v, at);
        const double shape = probe->slow ? 0.5 * (stepped - was) : stepped;
        put(probe, RS_PROBE_SHAPE, v, at, shape);
        sums[BEFORE] += was * was;
        sums[BOTH] += was * stepped;
        sums[AFTER] += shape * shape;
        if (fabs(shape) > peak.size) {
            peak.size = fabs(shape);
            peak.z = rs_cells_level(cells, k_)->z;
        }
    }
    rs_comm_sum(sums, SUMS);
    rs_comm_best(peak.size, &peak, sizeof peak);
    EACH_VALUE (probe, v, at)
        put(probe, RS_PROBE_SHAPE, v, at, get(probe, RS_PROBE_SHAPE, v, at) / peak.size);
    probe->slow = !probe->counts_slow && sums[BOTH] > RS_PROBE_SLOW * sums[BEFORE];
    probe->z = peak.z;
    return 0.5 * log(sums[AFTER] / sums[BEFORE]) - (probe->counts_slow ? RS_PROBE_DRIFT : 0);
}

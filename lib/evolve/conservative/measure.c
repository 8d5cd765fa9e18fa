/* The real stepper advances the gas with and without a small disturbance, and bisection finds the
 * step at which the difference stops growing. Whenever that is mostly slow, as convection is or
 * a wave that steepens, it is replaced by half its change in a step. This removes what is slow, and
 * keeps the size of a mode that changes its sign. */
#include "evolve/conservative/measure.h"

#include "evolve/conservative/advance.h"
#include "grid/comm.h"
#include "grid/deviate.h"
#include "hydro/conservative/cell.h"
#include "hydro/conservative/shear.h"
#include "stability/conservative.h"
#include "stability/refined.h"

#include <math.h>

/* The disturbance's peak is far above round-off, and below the curvature of any real column. In a
 * rough flow it is this part of the roughness: a smaller one can grow at a kink of the limiters,
 * which a real run leaves behind at once. */
#define LEAST_AMPLITUDE 1e-8
#define ROUGH_PART 0.3
#define MOST_AMPLITUDE 0.02 /* a larger one would no longer cool as a small one does */

/* A mode that too long a step breeds turns by over 60 degrees in it. One that keeps more of itself
 * is slow. */
#define SLOW 0.5

#define STRIDE 1.2
#define PRECISION 2e-3
#define RUNAWAY 25.0 /* e-folds that need no more proof */

enum { STEPS = 480, SETTLING = 240, MOST_STRIDES = 60 };
enum { BASE, STEPPED, SHAPE, SCALE, SETS };

typedef struct {
    rs_fluid *fluid;
    double amplitude;
    void *sets[SETS][RS_VARIABLES];
} probe;

/* What a step does to the shape: the e-folds of its size, and the part of it that stays. */
typedef struct {
    double folds, kept;
} growth;

#define EACH_VALUE(cells, v, at)                                                                   \
    for (int v = 0; v < RS_VARIABLES; v++)                                                         \
        for (ptrdiff_t k_ = 0; k_ < (cells)->nz; k_++)                                             \
            EACH_CELL (cells, k_, at)

static double *values(const probe *p, int set, int v)
{
    return p->sets[set][v];
}

/* What a disturbance of unit size is for each variable. */
static void find_scales(const probe *p)
{
    const rs_fluid *const fluid = p->fluid;
    EACH_VALUE (&fluid->cells, v, at) {
        const rs_cell cell = rs_fluid_cell(fluid, fluid->u, at);
        const double sound = sqrt(rs_fluid_look(fluid, RS_LOOK_P, cell.rho, cell.e));
        const bool moves =
            v < RS_MOMENTUM || (fluid->cells.mesh.box.n[v - RS_MOMENTUM] > 1 &&
                                !(v == RS_UZ && rs_cells_on_wall(&fluid->cells, k_)));
        values(p, SCALE, v)[at] = moves * cell.rho *
                                  (v == RS_RHO               ? 1
                                   : v == RS_HEAT_AND_MOTION ? sound * sound
                                                             : sound);
    }
}

/* The rms of the second difference of u_z along x, over the speed of sound. */
static double roughness(const rs_fluid *fluid)
{
    const rs_cells *const cells = &fluid->cells;
    double squares = 0;
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        EACH_CELL (cells, k, at) {
            const ptrdiff_t i = (at - k * cells->plane) % cells->pitch;
            const rs_cell cell = rs_fluid_cell(fluid, fluid->u, at);
            double bend = -2 * cell.u[RS_Z];
            for (ptrdiff_t n = i - 1; n <= i + 1; n += 2)
                bend += rs_fluid_cell(fluid, fluid->u, at - i + rs_wrap(n, cells->nx)).u[RS_Z];
            squares += bend * bend / rs_fluid_look(fluid, RS_LOOK_P, cell.rho, cell.e);
        }
    }
    rs_comm_sum(&squares, 1);
    return sqrt(squares / (rs_cells_area(cells) * (double)cells->total));
}

/* Steps the base with `size` times the shape on it, into the fluid's gas. */
static bool step_from(const probe *p, double size, double dt)
{
    rs_fluid *const fluid = p->fluid;
    EACH_VALUE (&fluid->cells, v, at)
        ((double *)fluid->u[v])[at] =
            values(p, BASE, v)[at] + size * values(p, SCALE, v)[at] * values(p, SHAPE, v)[at];
    rs_fluid_evaluate(fluid, fluid->u, NULL);
    if (rs_fluid_advance(fluid, dt, true).sums[RS_SUM_BROKEN] != 0)
        return false;
    rs_fluid_accept(fluid);
    rs_shear_advect(fluid, dt, false);
    return true;
}

/* Takes the new shape from the fluid, or with `filter` half its change, and scales it to a peak of
 * 1. */
static growth observe(const probe *p, bool filter)
{
    const rs_cells *const cells = &p->fluid->cells;
    enum { BEFORE, BOTH, AFTER, SUMS };
    double sums[SUMS] = {0}, peak = 0;
    EACH_VALUE (cells, v, at) {
        const double scale = p->amplitude * values(p, SCALE, v)[at];
        double *const shape = values(p, SHAPE, v) + at;
        const double was = scale > 0 ? *shape : 0;
        const double stepped =
            scale > 0 ? (((double *)p->fluid->u[v])[at] - values(p, STEPPED, v)[at]) / scale : 0;
        *shape = filter ? 0.5 * (stepped - was) : stepped;
        sums[BEFORE] += was * was;
        sums[BOTH] += was * stepped;
        sums[AFTER] += *shape * *shape;
        peak = fmax(peak, fabs(*shape));
    }
    rs_comm_sum(sums, SUMS);
    rs_comm_max(&peak, 1);
    EACH_VALUE (cells, v, at)
        values(p, SHAPE, v)[at] /= peak;
    return (growth){.folds = 0.5 * log(sums[AFTER] / sums[BEFORE]),
                    .kept = sums[BOTH] / sums[BEFORE]};
}

static bool unstable(const probe *p, double dt)
{
    const rs_cells *const cells = &p->fluid->cells;
    for (ptrdiff_t n = 0; n < RS_VARIABLES * cells->nz; n++) {
        const int v = (int)(n % RS_VARIABLES);
        uint64_t index = rs_cells_index(cells, n / RS_VARIABLES);
        EACH_CELL (cells, n / RS_VARIABLES, at)
            values(p, SHAPE, v)[at] = 0.25 * rs_deviate((uint64_t)v, index++);
    }
    if (!step_from(p, 0, dt))
        return true;
    for (int v = 0; v < RS_VARIABLES; v++)
        rs_cells_copy(cells, p->sets[STEPPED][v], p->fluid->u[v]);
    double all = 0, late = 0;
    growth last = {.kept = 0};
    for (int n = 0; n < STEPS && fabs(all) < RUNAWAY; n++) {
        if (!step_from(p, p->amplitude, dt))
            return true;
        last = observe(p, last.kept > SLOW);
        all += last.folds;
        late += n >= SETTLING ? last.folds : 0;
    }
    return !(fabs(all) < RUNAWAY) ? !(all < 0) : late > 0;
}

static rs_status search(const probe *p, double guess, double *limit, rs_error *err)
{
    const bool from_above = unstable(p, guess);
    const double stride = from_above ? 1 / STRIDE : STRIDE;
    double near = guess;
    for (int tries = 0; unstable(p, near * stride) == from_above; tries++) {
        if (tries == MOST_STRIDES)
            return RS_FAIL(
                err, "no step from %s to %s changes what grows, so there is no limit to measure",
                rs_say(guess, RS_TIME).text, rs_say(near, RS_TIME).text);
        near *= stride;
    }
    double below = fmin(near, near * stride), above = fmax(near, near * stride);
    while (above > below * (1 + PRECISION)) {
        const double middle = sqrt(above * below);
        *(unstable(p, middle) ? &above : &below) = middle;
    }
    *limit = sqrt(above * below);
    return RS_OK;
}

rs_status rs_fluid_measure(rs_fluid *fluid, double row[RS_MEASURES], rs_error *err)
{
    const rs_cells *const cells = &fluid->cells;
    probe p = {.fluid = fluid,
               .amplitude =
                   fmax(LEAST_AMPLITUDE, fmin(ROUGH_PART * roughness(fluid), MOST_AMPLITUDE))};
    rs_fluid_evaluate(fluid, fluid->u, NULL);
    row[RS_DT_SHARP] = rs_conservative_refined(fluid).sharp.dt;
    row[RS_DT_PAPER] = rs_conservative_paper(fluid, true).dt;
    /* The mixing length is implicit, and no part of the explicit stepper. */
    const double iota = fluid->memory.iota;
    const bool each_stage = fluid->each_stage;
    fluid->each_stage = rs_fluid_stagewise(fluid);
    fluid->memory.iota = 0;
    rs_status status = rs_cells_afford(cells, (SETS + 4) * RS_VARIABLES, err);
    for (int set = 0; set < SETS && status == RS_OK; set++)
        status = rs_cells_fields(cells, p.sets[set], RS_VARIABLES) ? RS_OK : RS_NO_MEMORY(err);
    if ((status = rs_comm_agree(status, err)) == RS_OK) {
        for (int v = 0; v < RS_VARIABLES; v++)
            rs_cells_copy(cells, p.sets[BASE][v], fluid->u[v]);
        find_scales(&p);
        status = search(&p, row[RS_DT_SHARP], &row[RS_DT_MEASURED], err);
        for (int v = 0; v < RS_VARIABLES; v++)
            rs_cells_copy(cells, fluid->u[v], p.sets[BASE][v]);
    }
    fluid->memory.iota = iota;
    fluid->each_stage = each_stage;
    for (int set = 0; set < SETS; set++)
        rs_cells_release(cells, p.sets[set], RS_VARIABLES);
    return status;
}

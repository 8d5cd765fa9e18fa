#include "hydro/conservative/settle.h"

#include "base/constants.h"
#include "hydro/conservative/mixing.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Newton's method takes a dense Jacobian, which beyond this many rows costs more than it gains. */
enum { MOST_FOR_NEWTON = 600, NEWTON_PASSES = 40, HALVINGS = 8, WEIGHINGS = 50 };

#define NUDGE 1e-7     /* of ln e, for the Jacobian */
#define LONGEST 0.1    /* change of ln e in a pass */
#define CONVERGED 1e-9 /* rms of the residuals */

static rs_cell cell_of(const rs_fluid *fluid, ptrdiff_t k)
{
    return rs_fluid_cell(fluid, fluid->u, k * fluid->cells.plane);
}

static double gravity_at(const rs_fluid *fluid, ptrdiff_t k)
{
    const double push = fluid->push[RS_Z] != NULL
                            ? rs_cells_get(&fluid->cells, fluid->push[RS_Z], k * fluid->cells.plane)
                            : 0;
    return rs_physics_gravity(&fluid->physics, fluid->cells.storeys[k].z) - push;
}

static double pressure_of(const rs_fluid *fluid, rs_cell cell)
{
    return cell.rho * rs_fluid_look(fluid, RS_LOOK_P, cell.rho, cell.e);
}

bool rs_settle_nearly_balanced(rs_fluid *fluid)
{
    rs_fluid_evaluate(fluid, fluid->u, NULL);
    for (ptrdiff_t k = 1; k < fluid->cells.nz; k++) {
        const rs_cell low = cell_of(fluid, k - 1), high = cell_of(fluid, k);
        const double h = fluid->cells.storeys[k].below;
        const double weights[2] = {h * low.rho * gravity_at(fluid, k - 1),
                                   h * high.rho * gravity_at(fluid, k)};
        const double p = pressure_of(fluid, low),
                     imbalance = p - pressure_of(fluid, high) - weights[0] - weights[1];
        const double size = fabs(weights[0]) + fabs(weights[1]);
        const double steps =
            pow(log(low.rho / high.rho), 2) + pow(size / p, 2) + fabs(weights[0] - weights[1]) / p;
        const double light = fluid->push[RS_Z] != NULL
                                 ? 0.02 * fabs(1 - gravity_at(fluid, k) / fluid->physics.g)
                                 : 0;
        if (!(fabs(imbalance) <= size * (steps + fmin(light, 0.02)) + 1e-6 * p))
            return false;
    }
    return true;
}

/* Sets the column from the top down, with the push of the last evaluation scaled to its opacity by
 * `light`, if that is given. Returns its mass, or NAN if it cannot stand. */
static double hang(const rs_fluid *fluid, double p_top, const double *e, const double *light)
{
    const rs_cells *const cells = &fluid->cells;
    double load = p_top, mass = 0, rho = cell_of(fluid, cells->nz - 1).rho;
    for (ptrdiff_t k = cells->nz - 1; k >= 0; k--) {
        const rs_storey *const storey = &cells->storeys[k];
        const double above = k + 1 < cells->nz ? storey->above : 0;
        double gravity = gravity_at(fluid, k);
        for (int pass = 0; pass < (light != NULL ? 8 : 1); pass++) {
            if (light != NULL)
                gravity = rs_physics_gravity(&fluid->physics, storey->z) -
                          light[k] * rs_fluid_kappa(fluid, k * cells->plane, rho, e[k]);
            rho = rs_fluid_bearing(fluid, load, above * gravity, e[k], rho);
            if (isnan(rho))
                return NAN;
        }
        const rs_cell cell = {.rho = rho, .e = e[k]};
        rs_fluid_set(fluid, k * cells->plane, cell);
        load = pressure_of(fluid, cell) + rho * gravity * storey->below;
        mass += rho * storey->width;
    }
    return mass;
}

static void find_light(const rs_fluid *fluid, double *light)
{
    for (ptrdiff_t k = 0; k < fluid->cells.nz; k++) {
        const rs_cell cell = cell_of(fluid, k);
        light[k] = (rs_physics_gravity(&fluid->physics, fluid->cells.storeys[k].z) -
                    gravity_at(fluid, k)) /
                   rs_fluid_kappa(fluid, k * fluid->cells.plane, cell.rho, cell.e);
    }
}

rs_status rs_settle_weight(rs_fluid *fluid, bool *settled, rs_error *err)
{
    const ptrdiff_t n = fluid->cells.nz;
    double *const e = calloc(2 * (size_t)n, sizeof *e), *const rho = e + n;
    if (e == NULL)
        return RS_NO_MEMORY(err);
    double wanted = 0, ratio = 0, p_top = pressure_of(fluid, cell_of(fluid, n - 1));
    for (ptrdiff_t k = 0; k < n; k++) {
        e[k] = cell_of(fluid, k).e;
        rho[k] = cell_of(fluid, k).rho;
        wanted += rho[k] * fluid->cells.storeys[k].width;
    }
    /* The force of radiation follows the flux, which a change of the density upsets until the heat
     * has moved. So it is held at the start's. */
    rs_fluid_evaluate(fluid, fluid->u, NULL);
    for (int pass = 0; pass < WEIGHINGS && fabs(ratio - 1) > 1e-14; pass++) {
        ratio = wanted / hang(fluid, p_top, e, NULL);
        p_top *= ratio;
    }
    *settled = fabs(ratio - 1) < 0.01;
    for (ptrdiff_t k = 0; !*settled && k < n; k++)
        rs_fluid_set(fluid, k * fluid->cells.plane, (rs_cell){.rho = rho[k], .e = e[k]});
    free(e);
    return RS_OK;
}

typedef struct {
    rs_fluid *fluid;
    const rs_descent *descent;
    double *lne, *tried, *best, *e, *light, *residual, *nudged;
    double miss;
} problem;

/* One equation for each row, in the form that is nearest to linear: the balance of a thin cell, or
 * else of the face above it. There either radiation carries all the flux and the gas is stable, or
 * the gradient is what convection needs for the rest; the lesser of the two misfits must vanish.
 * Returns their rms, which is infinite for a column that cannot stand. */
static double residuals(problem *p, const double *lne, double *out)
{
    rs_fluid *const fluid = p->fluid;
    const rs_cells *const cells = &fluid->cells;
    const rs_descent *const d = p->descent;
    const double flux = fluid->physics.flux;
    for (ptrdiff_t k = 0; k < cells->nz; k++)
        p->e[k] = exp(lne[k]);
    if (isnan(hang(fluid, exp(d->lnp[d->n - 1]), p->e, rs_fluid_pushed(fluid) ? p->light : NULL)))
        return INFINITY;
    rs_fluid_evaluate(fluid, fluid->u, NULL);
    ptrdiff_t thin = cells->nz - 1;
    while (thin > 1 && d->tau[thin - 1] < 0.01 && d->stirred[thin - 2] == 0)
        thin--;
    double surplus = 0, squares = 0;
    p->miss = 0;
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        const double gained =
            rs_cells_get(cells, fluid->heat, k * cells->plane) * cells->storeys[k].width;
        surplus -= gained / flux;
        p->miss = fmax(p->miss, fabs(surplus));
        out[k] = k >= thin ? gained / (flux * 4 * (d->tau[k - 1] - d->tau[k])) : surplus;
        if (k < thin && fluid->memory.iota > 0) {
            const rs_eddy below = rs_eddy_of(fluid, cell_of(fluid, k).rho, p->e[k]);
            const rs_eddy above = rs_eddy_of(fluid, cell_of(fluid, k + 1).rho, p->e[k + 1]);
            const double rest = fluid->convection[k + 1] - surplus * flux;
            const double needed =
                pow(fmax(rest, 0) / rs_mixing_flux(fluid, 1, &below, &above), 1 / fluid->memory.xi);
            out[k] = fmin(rest / flux,
                          needed - rs_mixing_excess(fluid, &cells->storeys[k + 1], &below, &above));
        }
        squares += out[k] * out[k];
    }
    return isfinite(squares) ? sqrt(squares / (double)cells->nz) : INFINITY;
}

/* Leaves Newton's step in `residual`; false if there is none. */
static bool newton_step(problem *p, gsl_matrix *jacobian, gsl_permutation *order)
{
    const size_t n = p->descent->n;
    for (size_t k = 0; k < n; k++) {
        memcpy(p->tried, p->lne, n * sizeof *p->lne);
        p->tried[k] += NUDGE;
        if (!isfinite(residuals(p, p->tried, p->nudged)))
            return false;
        for (size_t row = 0; row < n; row++)
            gsl_matrix_set(jacobian, row, k, (p->residual[row] - p->nudged[row]) / NUDGE);
    }
    int sign = 0;
    gsl_linalg_LU_decomp(jacobian, order, &sign);
    for (size_t k = 0; k < n; k++)
        if (!isnormal(gsl_matrix_get(jacobian, k, k)))
            return false;
    gsl_vector_view step = gsl_vector_view_array(p->residual, n);
    return gsl_linalg_LU_svx(jacobian, order, &step.vector) == 0;
}

/* The misfit may rise on the way, as faces turn convective; but the column must stand. */
static bool go_along(problem *p, double before)
{
    const size_t n = p->descent->n;
    double largest = LONGEST;
    for (size_t k = 0; k < n; k++)
        largest = fmax(largest, fabs(p->residual[k]));
    for (int halving = 0; halving < HALVINGS; halving++) {
        for (size_t k = 0; k < n; k++)
            p->tried[k] = p->lne[k] + ldexp(LONGEST / largest, -halving) * p->residual[k];
        if (residuals(p, p->tried, p->nudged) < (halving < HALVINGS / 2 ? 2 * before : INFINITY)) {
            memcpy(p->lne, p->tried, n * sizeof *p->lne);
            return true;
        }
    }
    return false;
}

static void solve(problem *p, gsl_matrix *jacobian, gsl_permutation *order)
{
    const size_t bytes = p->descent->n * sizeof *p->lne;
    double least = INFINITY;
    memcpy(p->best, p->lne, bytes);
    for (int pass = 0; jacobian != NULL && pass < NEWTON_PASSES; pass++) {
        const double size = residuals(p, p->lne, p->residual);
        if (getenv("RSDBG"))
            fprintf(stderr, "pass %d size %g miss %g\n", pass, size, p->miss);
        if (size < least || size < CONVERGED)
            memcpy(p->best, p->lne, bytes);
        least = fmin(least, size);
        if (!(size > CONVERGED && isfinite(size)) || !newton_step(p, jacobian, order) ||
            !go_along(p, size))
            break;
        find_light(p->fluid, p->light);
    }
    if (!isfinite(residuals(p, p->best, p->residual)))
        p->miss = INFINITY;
}

rs_status rs_settle_flux(rs_fluid *fluid, const rs_descent *descent, double *miss, rs_error *err)
{
    const size_t n = descent->n;
    double *const block = calloc(7 * n, sizeof *block);
    gsl_matrix *const jacobian = n <= MOST_FOR_NEWTON ? gsl_matrix_alloc(n, n) : NULL;
    gsl_permutation *const order = gsl_permutation_alloc(n);
    const bool made = block != NULL && order != NULL;
    if (made) {
        problem p = {.fluid = fluid,
                     .descent = descent,
                     .lne = block,
                     .tried = block + n,
                     .e = block + 2 * n,
                     .light = block + 3 * n,
                     .residual = block + 4 * n,
                     .nudged = block + 5 * n,
                     .best = block + 6 * n};
        for (size_t k = 0; k < n; k++) {
            p.lne[k] = log(descent->e[k]);
            rs_fluid_set(fluid, (ptrdiff_t)k * fluid->cells.plane,
                         (rs_cell){.rho = descent->rho[k], .e = descent->e[k]});
        }
        rs_fluid_evaluate(fluid, fluid->u, NULL);
        find_light(fluid, p.light);
        solve(&p, jacobian, order);
        *miss = p.miss;
    }
    gsl_permutation_free(order);
    gsl_matrix_free(jacobian);
    free(block);
    return made ? RS_OK : RS_NO_MEMORY(err);
}

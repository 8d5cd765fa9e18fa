#include "hydro/cell.h"

#include "base/constants.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

static double kinetic(const double u[3])
{
    return 0.5 * (u[RS_X] * u[RS_X] + u[RS_Y] * u[RS_Y] + u[RS_Z] * u[RS_Z]);
}

rs_cell rs_fluid_cell(const rs_fluid *fluid, void *const u[RS_VARIABLES], ptrdiff_t at)
{
    const rs_cells *const cells = &fluid->cells;
    rs_cell cell = {.rho = rs_cells_get(cells, u[RS_RHO], at)};
    for (int a = 0; a < 3; a++)
        cell.u[a] = rs_cells_get(cells, u[RS_MOMENTUM + a], at) / cell.rho;
    cell.e = rs_cells_get(cells, u[RS_HEAT_AND_MOTION], at) / cell.rho - kinetic(cell.u);
    if (cell.e <= 0)
        cell.e = fmax(1e-14 * kinetic(cell.u), rs_fluid_coldest(fluid, at / cells->plane));
    return cell;
}

static void conserve(rs_cell cell, double values[RS_VARIABLES])
{
    values[RS_RHO] = cell.rho;
    values[RS_HEAT_AND_MOTION] = cell.rho * (cell.e + kinetic(cell.u));
    for (int a = 0; a < 3; a++)
        values[RS_MOMENTUM + a] = cell.rho * cell.u[a];
}

static void put_all(const rs_fluid *fluid, ptrdiff_t at, const double values[RS_VARIABLES])
{
    for (int v = 0; v < RS_VARIABLES; v++)
        rs_cells_put(&fluid->cells, fluid->u[v], at, values[v]);
}

void rs_fluid_set(const rs_fluid *fluid, ptrdiff_t at, rs_cell cell)
{
    double values[RS_VARIABLES];
    conserve(cell, values);
    put_all(fluid, at, values);
}

/* `ulps` is one whole number, whose digits count the places for each variable in turn, from minus
 * half their radix. The energy has all the rest. */
static const struct {
    int variable;
    double radix;
} digits[RS_VARIABLES] = {
    {RS_RHO, 512}, {RS_UX, 8}, {RS_UY, 8}, {RS_UZ, 8}, {RS_HEAT_AND_MOTION, 0x1p32}};

static int64_t bits_of(double value)
{
    int64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static double nudged(double value, double places)
{
    const int64_t bits = bits_of(value) + (int64_t)places;
    double moved = 0;
    memcpy(&moved, &bits, sizeof moved);
    return fabs(value) > 1e-290 ? moved : value;
}

double rs_fluid_ulps(const rs_fluid *fluid, ptrdiff_t at, double lnrho, double e)
{
    rs_cell cell = rs_fluid_cell(fluid, fluid->u, at);
    double read[RS_VARIABLES], ulps = 0;
    cell.e = e;
    conserve(cell, read);
    read[RS_RHO] = exp(lnrho);
    for (int n = RS_VARIABLES - 1; n >= 0; n--) {
        const int v = digits[n].variable;
        const double own = rs_cells_get(&fluid->cells, fluid->u[v], at);
        const double places = own * read[v] > 0 ? (double)(bits_of(own) - bits_of(read[v])) : 0;
        ulps = ulps * digits[n].radix + (fabs(places) < digits[n].radix / 2 ? places : 0);
    }
    return ulps;
}

void rs_fluid_read(const rs_fluid *fluid, ptrdiff_t at, const double variables[RS_VARIABLES],
                   double e, double ulps)
{
    double places[RS_VARIABLES] = {0}, values[RS_VARIABLES];
    for (int n = 0; n < RS_VARIABLES && ulps != 0; n++) {
        places[digits[n].variable] = remainder(ulps, digits[n].radix);
        ulps = round(ulps / digits[n].radix);
    }
    rs_cell cell = {.rho = nudged(exp(variables[RS_LNRHO]), places[RS_RHO]),
                    .e = e,
                    .u = {variables[RS_UX], variables[RS_UY], variables[RS_UZ]}};
    conserve(cell, values);
    for (int v = RS_HEAT_AND_MOTION; v < RS_VARIABLES; v++)
        values[v] = nudged(values[v], places[v]);
    put_all(fluid, at, values);
}

double rs_fluid_lnt(const rs_fluid *fluid, rs_cell cell)
{
    const double lnt = log(rs_fluid_look(fluid, RS_LOOK_T, cell.rho, cell.e));
    return fluid->physics.eos == RS_EOS_IDEAL ? lnt
                                              : rs_gas_lnt(fluid->eos, log(cell.rho), cell.e, lnt);
}

/* The table is so near that two steps of Newton's method reach round-off. A cell whose second step
 * is not small, as beyond the table, is solved with safeguards. */
static void refine(const rs_fluid *fluid, size_t n, const double *e, rs_cell_batch *batch)
{
    static const double longest[] = {0.1, 1e-7};
    for (size_t pass = 0; pass < RS_LENGTH(longest); pass++) {
        rs_eos_batch(fluid->eos, n, batch->lnrho, batch->lnt, false, batch->gas);
        for (size_t i = 0; i < n; i++) {
            const rs_thermo *const gas = &batch->gas[i];
            const double step = (e[i] - gas->e) / (gas->cv * gas->t);
            batch->lnt[i] = fabs(step) < longest[pass]
                                ? batch->lnt[i] + step
                                : rs_gas_lnt(fluid->eos, batch->lnrho[i], e[i], batch->lnt[i]);
        }
    }
}

static rs_gas_fit *fit_of(const rs_fluid *fluid)
{
    return fluid->physics.eos != RS_EOS_IDEAL ? fluid->lookup->fit : NULL;
}

/* Solves the gas itself for the `count` cells of the batch at `places`. */
static void solve(const rs_fluid *fluid, size_t count, const size_t *places, const rs_cell *cells,
                  rs_cell_batch *batch)
{
    rs_cell_batch some = {.lnrho = {0}};
    double e[RS_EOS_BATCH];
    for (size_t i = 0; i < count; i++) {
        some.lnrho[i] = batch->lnrho[places[i]];
        some.lnt[i] = batch->lnt[places[i]];
        e[i] = cells[places[i]].e;
    }
    if (fluid->physics.eos != RS_EOS_IDEAL)
        refine(fluid, count, e, &some);
    rs_eos_batch(fluid->eos, count, some.lnrho, some.lnt, true, some.gas);
    for (size_t i = 0; i < count; i++) {
        batch->lnt[places[i]] = some.lnt[i];
        batch->gas[places[i]] = some.gas[i];
    }
}

void rs_fluid_thermo(const rs_fluid *fluid, size_t n, const rs_cell *cells, rs_cell_batch *batch)
{
    rs_gas_fit *const fit = fit_of(fluid);
    for (size_t i = 0; i < n; i++) {
        batch->lnrho[i] = log(cells[i].rho);
        batch->lnt[i] = log(rs_fluid_look(fluid, RS_LOOK_T, cells[i].rho, cells[i].e));
    }
    size_t unfitted[RS_EOS_BATCH], count = 0;
    for (size_t i = 0; i < n; i++)
        if (fit == NULL || !rs_gas_fit_invert(fit, cells[i].rho, batch->lnrho[i], cells[i].e,
                                              &batch->lnt[i], &batch->gas[i]))
            unfitted[count++] = i;
    if (count > 0)
        solve(fluid, count, unfitted, cells, batch);
}

void rs_fluid_energies(const rs_fluid *fluid, size_t n, const double *lnrho, const double *lnt,
                       double *e)
{
    rs_gas_fit *const fit = fit_of(fluid);
    double its_lnrho[RS_EOS_BATCH], its_lnt[RS_EOS_BATCH];
    size_t unfitted[RS_EOS_BATCH], count = 0;
    for (size_t i = 0; i < n; i++) {
        if (fit != NULL && rs_gas_fit_energy(fit, lnrho[i], lnt[i], &e[i]))
            continue;
        its_lnrho[count] = lnrho[i];
        its_lnt[count] = lnt[i];
        unfitted[count++] = i;
    }
    if (count == 0)
        return;
    rs_thermo gas[RS_EOS_BATCH];
    rs_eos_batch(fluid->eos, count, its_lnrho, its_lnt, false, gas);
    for (size_t i = 0; i < count; i++)
        e[unfitted[i]] = gas[i].e;
}

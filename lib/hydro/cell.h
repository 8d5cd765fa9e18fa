/* Single cells of a fluid, in double precision, for what is not worth a kernel. These calls are not
 * collective. */
#ifndef RS_HYDRO_CELL_H
#define RS_HYDRO_CELL_H

#include "base/constants.h"
#include "hydro/fluid.h"

typedef struct {
    double rho, e, u[3];
} rs_cell;
rs_cell rs_fluid_cell(const rs_fluid *fluid, void *const u[RS_VARIABLES], ptrdiff_t at);
void rs_fluid_set(const rs_fluid *fluid, ptrdiff_t at, rs_cell cell);

/* What a table must hold beside ln rho, ln T and u for the cell to be read back exactly in double
 * precision: how many last places each conserved variable is from what those give. Here and
 * below, `e` is the energy per gram that rs_fluid_energies finds from the table's ln rho and ln T.
 */
double rs_fluid_ulps(const rs_fluid *fluid, ptrdiff_t at, double lnrho, double e);

/* Sets a cell from a table's row. */
void rs_fluid_read(const rs_fluid *fluid, ptrdiff_t at, const double variables[RS_VARIABLES],
                   double e, double ulps);

/* RS_LOOK_P, RS_LOOK_GAMMA1, RS_LOOK_T or RS_LOOK_CP_T, as the kernels have them. One place serves
 * for all four; an ideal gas needs none. */
static inline rs_lookup_place rs_fluid_place(const rs_fluid *fluid, double rho, double e)
{
    return fluid->physics.eos != RS_EOS_IDEAL ? rs_lookup_find(fluid->lookup, rho, e)
                                              : (rs_lookup_place){.cell = NULL};
}

static inline double rs_fluid_look_at(const rs_fluid *fluid, const rs_lookup_place *place,
                                      rs_look what, double e)
{
    const double gamma = fluid->physics.gamma;
    return place->cell != NULL      ? rs_lookup_value(place, what)
           : what == RS_LOOK_P      ? (gamma - 1) * e
           : what == RS_LOOK_GAMMA1 ? gamma
           : what == RS_LOOK_T      ? (gamma - 1) * fluid->physics.mu / RS_GAS_CONSTANT * e
                                    : gamma * e;
}

static inline double rs_fluid_look(const rs_fluid *fluid, rs_look what, double rho, double e)
{
    const rs_lookup_place place = rs_fluid_place(fluid, rho, e);
    return rs_fluid_look_at(fluid, &place, what, e);
}

/* ln T of a cell, by the gas itself. */
double rs_fluid_lnt(const rs_fluid *fluid, rs_cell cell);

/* The same for up to RS_EOS_BATCH cells, with their ln rho, and p, e, s and n_e of their gas. All
 * hold to the precision of the fluid. */
typedef struct {
    double lnrho[RS_EOS_BATCH], lnt[RS_EOS_BATCH];
    rs_thermo gas[RS_EOS_BATCH];
} rs_cell_batch;
void rs_fluid_thermo(const rs_fluid *fluid, size_t n, const rs_cell *cells, rs_cell_batch *batch);

/* Its inverse: the energies per gram of as many points. */
void rs_fluid_energies(const rs_fluid *fluid, size_t n, const double *lnrho, const double *lnt,
                       double *e);

#endif

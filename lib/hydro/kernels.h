/* The vector kernels of the gas. Each works on one row, or a tile of rows. */
#ifndef RS_HYDRO_KERNELS_H
#define RS_HYDRO_KERNELS_H

#include "grid/gas.h"

/* What the right-hand side reads and writes. */
typedef struct {
    const rs_gas *gas;
    const double *density;    /* even beyond a wall, which makes the mass flux odd */
    const double *root_k, *q; /* q is NULL to leave out Q_rad */
    const double *flux[3];    /* all NULL without radiation pressure */
    /* With factor = 0, `out` receives the rates. Otherwise it holds the stage before, and becomes
     * the next: f + carry (f - out) + factor rates. With carry = 0 it is not read. */
    double *out[RS_VARIABLES];
    double carry, factor;
    /* By this rank's k. A wall's point has half a cell, and so one face that counts twice. */
    const double *gravity, *heating, *open, *below, *above;
    const double *shear_flow; /* by i; NULL when it advects nothing */
} rs_rhs;

/* Rows [j, j_end) of planes [k, k_end). A column is the one row of plane 0. */
typedef struct {
    ptrdiff_t j, j_end, k, k_end;
    rs_eos_rows thermo; /* scratch for one row */
} rs_tile;

/* When it steps, returns the largest change of ln rho or ln T, or infinity if one is not finite. */
typedef double rs_rates_kernel(const rs_rhs *rhs, const rs_tile *tile);
RS_SIMD_DECLARE(rs_rates_kernel, rs_rates_tile);

typedef struct {
    /* Turns kappa in `root_k` into sqrt(boost kappa rho), and sets the source function. */
    void (*emit)(ptrdiff_t count, const double *lnrho, const double *lnt, double boost,
                 double *root_k, double *source);

    void (*exponential)(ptrdiff_t count, const double *logarithm, double *value);

    /* max(-div u, 0), and its running five-point mean in each direction times `scale`. */
    void (*compression)(const rs_gas *gas, ptrdiff_t at, double *out);
    void (*smooth)(const rs_mesh *mesh, const double *row, double scale, double *out,
                   double *scratch);

    /* value += factor rate */
    void (*add)(ptrdiff_t count, double factor, const double *rate, double *value);
} rs_row_kernels;

RS_SIMD_DECLARE(const rs_row_kernels, rs_rows);

#endif

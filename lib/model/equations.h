/* The discrete equations of equilibrium.h and their linearisation; for the solver's own files. */
#ifndef RS_MODEL_EQUATIONS_H
#define RS_MODEL_EQUATIONS_H

#include "model/equilibrium.h"
#include "model/slab.h"

#include <gsl/gsl_matrix.h>

/* The unknowns of a row: ln rho; ln T, or ln e with a table; the convective part of the flux
 * through the face below; the height; and then the moment K of each band. Their equations are
 * hydrostatic balance, energy, the mixing length, the mass between rows, and the transfer. The last
 * two are always met exactly, and serve only the Jacobian. */
enum { RS_EQ_DENSITY, RS_EQ_HEAT, RS_EQ_CONVECTION, RS_EQ_HEIGHT, RS_EQ_BANDS };
enum { RS_EQ_GAS = RS_EQ_CONVECTION }; /* so many of them fix the gas */

/* The step of a derivative by finite differences. */
#define RS_EQ_NUDGE 1e-7

typedef struct {
    rs_mixing_gas gas;
    double density, heating; /* these and the extinction go with the cell's present volume */
    double extinction[RS_BANDS_MAX], epsilon[RS_BANDS_MAX];
    double planck[RS_BANDS_MAX]; /* each band's share of B */
} rs_eq_gas;

/* A band's weighted sums over the ray pairs. u and v are half the sum and half the difference of a
 * pair's intensities. */
typedef struct {
    double source;     /* S itself, which is not summed */
    double j, edge, k; /* of u, mu u and mu^2 u */
    double excess;     /* of u - S */
    double h;          /* of mu v, at the face below */
} rs_eq_moments;

typedef struct {
    double x[RS_EQ_HEIGHT];
    double mass;        /* per area, from the row below */
    double depth_share; /* the part of the column's mass that lies over the row below */
    double last_step;   /* of the heat */
    rs_eq_gas here, nudged[RS_EQ_GAS];
    double depth[RS_BANDS_MAX]; /* the optical depth from the row below */
    double carried;             /* the part of the flux that the mixing law gives that face */
    double upward;              /* the direction of that flux; 0 where the face is stable */
    double f_rad;               /* through the same face */
    double gain;                /* of heat from radiation, per area */
    double acceleration;        /* by radiation */
    double q, v, r;             /* of the ray last traced: u - S, the face's v, and dq / dv */
    rs_eq_moments light[RS_BANDS_MAX];
} rs_eq_row;

typedef struct {
    const rs_equilibrium *column;
    const rs_equilibrium_goal *goal;
    rs_mixing_law mixing;
    size_t n;
    int bands;
    double pinned; /* the pressure of the goal's row */
    double flux;   /* the scale of all fluxes */
    double *z;
    rs_zlevel *levels;
    rs_eq_row *rows;      /* and one more for the top face */
    rs_slab_problem slab; /* has no rows unless the gas scatters */
    rs_arena arena;
    /* The linear system. */
    size_t width; /* unknowns in a row */
    gsl_matrix *matrix;
    gsl_vector_uint *pivots;
    double *residual;
    double *border; /* its derivative by the logarithm of the parameter that an anchor frees */
} rs_equations;

bool rs_equations_scatter(const rs_equilibrium *column);

/* The gas of row k at these two unknowns. */
void rs_equations_gas(const rs_equations *eq, size_t k, const double *x, rs_eq_gas *out);

/* The optical depth in a band between row k and the one below. */
double rs_equations_depth(const rs_equations *eq, size_t k, const rs_eq_gas *below,
                          const rs_eq_gas *above, int band);

/* What the mixing law gives for `part`, the convective unknown of that face. The two are equal in
 * equilibrium. */
double rs_equations_carried(const rs_equations *eq, size_t k, const rs_eq_gas *below,
                            const rs_eq_gas *above, double part);

/* How a ray pair meets an end: v = given + inward (local S - open u), less the flux that is
 * convected through it times `by_flux`. */
typedef struct {
    double given, local, open, by_flux;
} rs_eq_end;

rs_eq_end rs_equations_end(const rs_equations *eq, int side, double mu, int band);

/* The weight of the face above in the flux at row k. */
double rs_equations_upper_share(const rs_equations *eq, size_t k);

/* From the gas of each row, finds its other members. `accelerate` is false to keep that one. */
void rs_equations_evaluate(const rs_equations *eq, bool accelerate);

/* These two need an evaluation, and the second needs `residual` too. `inertia` is the local time of
 * relaxation over the step in pseudo-time; 0 gives Newton's method. */
void rs_equations_residuals(const rs_equations *eq, double *out);
void rs_equations_linearise(const rs_equations *eq, double inertia);

/* Takes the column's rows, and evaluates them without convection. */
void rs_equations_load(rs_equations *eq);

/* Iterates from the column's rows, by Newton's method or by relaxation. False if that fails. */
bool rs_equations_solve(rs_equations *eq, bool relax);

#endif

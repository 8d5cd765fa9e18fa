/* One Runge-Kutta stage of the gas: out = base + part (in - base + dt d(in)/dt). The magnetic
 * field's base is its `b`, and its out is `staged`. */
#ifndef RS_HYDRO_STAGE_H
#define RS_HYDRO_STAGE_H

#include "hydro/fluid.h"
#include "hydro/weno.h"
#include "mesh/claims.h"

typedef struct {
    void *const *base, *const *in, *const *out;
    double part, dt;
    bool predicted; /* `in` is from rs_stage_predict, and in - base is left out */
    bool last;      /* gas that is too cold is warmed to the least that the scheme can hold */
} rs_stage;

/* Means over the horizontal area. */
enum {
    RS_SUM_POWER,                    /* of heating, of the force of radiation and of the shear */
    RS_SUM_WARMED,                   /* the energy that the last stage added to cold gas */
    RS_SUM_LIMITED,                  /* the power that the limit on the Alfven speed adds */
    RS_SUM_MASS,                     /* upward fluxes through the RS_BOTTOM and RS_TOP */
    RS_SUM_ENERGY = RS_SUM_MASS + 2, /* with the potential energy and the Poynting flux */
    RS_SUM_BROKEN =
        RS_SUM_ENERGY + 2, /* above 0: a density is not positive, or a value not finite */
    RS_SUM_CHILLED,        /* above 0: gas that was warm has lost all its heat */
    RS_STAGE_SUMS
};

/* Borrows the fluid. NULL when memory is short. */
rs_stager *rs_stager_create(const rs_fluid *fluid);
void rs_stager_free(rs_stager *stager);

/* Must follow a change of this rank's planes. */
void rs_stager_plan(rs_stager *stager);

/* Every rank makes the call. */
void rs_stage_take(rs_stager *stager, const rs_stage *stage, double sums[RS_STAGE_SUMS]);

/* Whether the gas has no physics that the predictor lacks. */
bool rs_stage_can_predict(const rs_fluid *fluid);

/* Maxima over the box: of the part by which the mean has another density or heat than the start,
 * and of the Courant number, summed over the axes, times the strength of a shock there, from 0
 * to 1. */
enum { RS_PREDICTED_CHANGE, RS_SHOCK_COURANT, RS_PREDICTION_VALUES };

/* Puts the mean of the gas over the next dt into `mean`, for less than half the cost of a stage.
 * Every rank makes the call. */
void rs_stage_predict(rs_stager *stager, double dt, void *const *mean,
                      double found[RS_PREDICTION_VALUES]);

/* The rest is for the kernels. */

/* What depends on height alone, for a plane or a ghost plane. */
typedef struct {
    ptrdiff_t source;    /* the plane whose gas it has: its own, or that which an end mirrors */
    double depth;        /* from the source down to the ghost */
    double mid_gravity;  /* halfway between them, less `gravity` */
    double half_rise;    /* half the height from the source of the plane below */
    double below, above; /* from the row to its faces, as if no wall cut the cell */
    double gravity, heating, coldest;
    double inverse_width;
    double lift[2]; /* the potential from the lower face to the row, and on to the upper */
    rs_weno weno;
} rs_stage_level;

typedef struct {
    const rs_fluid *fluid;
    const rs_stage *stage;
    const rs_stage_level *levels; /* by this rank's k */
    void *const *field;           /* the magnetic field that goes with `in` */
    double mean_p, mean_u;        /* just inside an open bottom */
} rs_stage_job;

/* Whole strips of rows, which one thread takes from plane k0 up for as long as it can claim them,
 * and at most to below k1. */
typedef struct {
    ptrdiff_t j0, j1, k0, k1;
    rs_claims *claims;
    void *scratch;
} rs_stage_tile;

typedef void rs_tile_kernel(const rs_stage_job *job, const rs_stage_tile *tile);

typedef struct {
    size_t (*scratch_bytes)(const rs_cells *cells, ptrdiff_t rows);
    /* Leaves RS_STAGE_SUMS for each strip, as mesh/sums.h has them. */
    rs_tile_kernel *tile;
    /* Leaves RS_PREDICTION_VALUES likewise. NULL with a magnetic field. */
    rs_tile_kernel *predict;
    /* Sets mean_p and mean_u. */
    void (*bottom_means)(rs_stage_job *job);
} rs_stage_kernels;

RS_REAL_DECLARE(const rs_stage_kernels, rs_stage);
RS_REAL_DECLARE(const rs_stage_kernels, rs_magnetic_stage);

#endif

/* Implicit radiative heating. Every rank makes each call.
 *
 * With Q and the opacity from the start of the step, the theta method is
 *
 *     E - E* = dt (Q + L theta (S(E) - S0))
 *
 * where E* is the energy after the gas has moved. Newton's method solves it, with
 * radiation/implicit.h for each linearisation. The effort follows the stiffness: planes that cool
 * slowly are left explicit, a stiff layer takes one sweep along z, and gas that is stiff sideways
 * too takes as many iterations on the true rays as it needs. */
#ifndef RS_INTEGRATE_COOLING_H
#define RS_INTEGRATE_COOLING_H

#include "integrate/system.h"
#include "radiation/implicit.h"

typedef struct {
    double dt;
    rs_plane_range layer; /* that is implicit; none if its lowest plane is above its highest */
    bool iterates;
    double sideways; /* e-folds in the step, of the fastest wave that is long in z */
    double accuracy; /* of the solve, in the worst cell's ln T; the caller sets it */
} rs_cooling_plan;

/* What a step of dt needs, for an evaluated system. With `all`, the whole box is iterated. */
rs_cooling_plan rs_cooling_choose(const rs_system *system, double dt, bool all);

static inline bool rs_cooling_is_implicit(const rs_cooling_plan *plan)
{
    return plan->layer.lowest <= plan->layer.highest;
}

/* Borrows the system, whose cells own its fields. */
typedef struct {
    rs_system *system;         /* NULL until it is made */
    void **f;                  /* RS_COOL_FIELDS */
    void *start[RS_VARIABLES]; /* the gas that was linearised */
} rs_cooling;

rs_status rs_cooling_init(rs_cooling *cooling, rs_system *system, rs_error *err);

/* Before the gas moves: linearises it, and leaves in the system's heating only the part that each
 * cell would get if it relaxed alone. That predictor gives the stages their pressure. */
void rs_cooling_predict(rs_cooling *cooling, const rs_cooling_plan *plan);

/* Optional, after the gas has `moved`: evaluates the system and linearises it again, at the new
 * density and the old energy per gram. Stiff gas then ends in equilibrium with its new opacity. */
void rs_cooling_refresh(rs_cooling *cooling, const rs_cooling_plan *plan,
                        void *const moved[RS_VARIABLES]);

typedef struct {
    bool solved;
    long iterations;
    double crossing[2]; /* what it adds to the upward flux through each end */
    double error;       /* an estimate of the rms by mass that the step's length leaves in ln T */
} rs_cooling_result;

/* After the gas has `moved`: adds the rest of the heating to it. */
rs_cooling_result rs_cooling_correct(rs_cooling *cooling, const rs_cooling_plan *plan,
                                     void *const moved[RS_VARIABLES]);

/* What coupling.h shares. In ln S: the rounding of the system's precision, and a plan's accuracy.
 */
double rs_cooling_rounding(const rs_system *system);
double rs_cooling_accuracy(const rs_system *system, const rs_cooling_plan *plan);

/* Solves a linear problem, and adds its iterations and its flux to `result`. False if it fails. */
bool rs_cooling_iterate(const rs_system *system, const rs_implicit_problem *problem,
                        rs_cooling_result *result);

/* The rest is for the kernels. */

enum {
    RS_COOL_THIN, /* the first five are those of rs_implicit_problem */
    RS_COOL_THICK,
    RS_COOL_CAPACITY,
    RS_COOL_X,
    RS_COOL_HEAT,
    RS_COOL_START,  /* S at the start, S0 */
    RS_COOL_POWER,  /* n = d ln emission / d ln S there, with the opacity's change */
    RS_COOL_SOURCE, /* the emission that the radiation has seen so far */
    RS_COOL_THETA,  /* the weight of the step's end; x is that times a change of the emission */
    RS_COOL_ABOUT,  /* the energy per gram about which S is linear */
    RS_COOL_MEAN,   /* J at the start */
    RS_COOL_DRIFT,  /* d ln kappa / dS, and then the drift of radiation/implicit.h */
    RS_COOL_ENERGY, /* of the gas that is refreshed, which is at rest: */
    RS_COOL_ZERO,
    RS_COOL_FIELDS
};

typedef struct {
    const rs_system *system;
    void *const *start; /* the gas that was evaluated */
    void *const *moved, *const *f;
    rs_plane_range layer;
    double dt;
    bool iterated;
    bool first;   /* no solve has been made yet */
    double trust; /* S is taken as linear within this part of the energy */
    int band;
    const void *change;
} rs_cool_job;

/* The sum of rho times the squared error in ln T, and the largest mismatch in ln S. */
enum { RS_COOL_ERROR, RS_COOL_MISMATCH, RS_COOL_SUMS };

typedef void rs_cool_kernel(const rs_cool_job *job, ptrdiff_t k);

typedef struct {
    /* Linearises; and sets the predictor, unless the gas has moved. */
    rs_cool_kernel *prepare;
    /* Completes RS_COOL_DRIFT. */
    rs_cool_kernel *drift;
    /* Sets RS_COOL_ENERGY. */
    rs_cool_kernel *compress;
    /* Adds the heating of the last solve to the energy, and sets the next problem. */
    rs_cool_kernel *update;
    /* Sets the rays' fields for a change of S, in a band. */
    rs_cool_kernel *emit;
} rs_cool_kernels;

RS_REAL_DECLARE(const rs_cool_kernels, rs_cool);

#endif

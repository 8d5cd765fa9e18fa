/* The implicit step of gas that scatters light, or carries its energy. Every rank makes each call.
 *
 * The state holds the mean intensity J, as E = 4 pi J / c. An evaluation finds, from the source
 * function eps B + (1 - eps) J, the heating H0 of gas and radiation together, and a formal mean
 * intensity J0. With K = 4 pi kappa rho, the radiation's share of H0 is K (J0 - J), and the gas has
 * the rest, Q0. Over a step, with A = eps K and stars for what the flow has left,
 *
 *     rho (e - e*) / dt = Q0 + A (theta' dJ - theta dB)
 *          (E - E*) / dt = H0 + L x - rho (e - e*) / dt
 *
 * The change of the intensity is found by the backward Euler method, in which time adds 1 / (c dt)
 * to the extinction. x is the change of that problem's source function, and J - J0 = x + L x / K.
 * All but L is local, so each of Newton's iterations is the problem of radiation/implicit.h.
 *
 * With bands, L has the Rosseland mean and A the Planck mean of what escapes. That grey response is
 * never weaker than the bands' own, and equals it in thin gas and in thick. H0 has all the bands.
 */
#ifndef RS_INTEGRATE_COUPLING_H
#define RS_INTEGRATE_COUPLING_H

#include "integrate/cooling.h"

/* Gives a system that has its other fields these too. Not collective. */
rs_status rs_coupling_allocate(rs_system *system, rs_error *err);

/* Before the gas moves: leaves in the system's heating what each cell's gas would get if it relaxed
 * alone. */
void rs_coupling_predict(rs_system *system, double dt);

/* After it has moved into the first register: takes that heating back, evaluates the system at the
 * new density and the old energy per gram, and solves. `u` stays as it is. */
rs_cooling_result rs_coupling_solve(rs_system *system, const rs_cooling_plan *plan);

/* Gives the gas and the radiation what that has found, and makes them the system's. */
void rs_coupling_accept(rs_system *system, double dt);

/* A grey problem for the whole box on these fields, with no drift and no iteration. */
rs_implicit_problem rs_coupling_problem(const rs_system *system);

/* The rest is for the kernels. Coefficients are per volume and per unit of J. */

enum {
    RS_COUPLE_EXTINCTION, /* kappa rho; the first five are those of rs_implicit_problem */
    RS_COUPLE_DRIFT,
    RS_COUPLE_CAPACITY,
    RS_COUPLE_X,
    RS_COUPLE_HEAT,       /* between solves, what the gas gains; in an evaluation, a band's H0 */
    RS_COUPLE_CHANGE,     /* dJ so far; an evaluation leaves J0 - J */
    RS_COUPLE_ABSORPTION, /* A */
    RS_COUPLE_RATE,       /* Q0 */
    RS_COUPLE_START,      /* B at the start */
    RS_COUPLE_STIFFNESS,  /* dt times the rate at which the gas alone would relax to J */
    RS_COUPLE_ABOUT,      /* the energy per gram about which B is linear */
    RS_COUPLE_ZERO,       /* the momenta of the gas that is evaluated */
    RS_COUPLE_PRESSURE,   /* what the solve has added to the gas's */
    RS_COUPLE_WORK,       /* of the kicks, which the radiation owes */
    RS_COUPLE_FIELDS,
    RS_COUPLE_ENERGY = RS_COUPLE_ABOUT, /* before that, its energy per volume */
    /* rs_system_reheat leaves the rise of the heating with ln T that is due to the opacity. */
    RS_COUPLE_DARKENING = RS_COUPLE_ABSORPTION,
    RS_COUPLE_BAND_WEIGHT = RS_COUPLE_START,
    RS_COUPLE_INERTIA = RS_COUPLE_X /* after the solve, (E - E*) / dt */
};

typedef struct {
    const rs_system *system;
    void *const *start; /* the gas that was evaluated */
    void *const *moved;
    double dt;
    bool first; /* no solve has been made yet */
} rs_couple_job;

/* The sum of rho times the squared error in ln T, and the largest mismatch in ln J. */
enum { RS_COUPLE_ERROR, RS_COUPLE_MISMATCH, RS_COUPLE_SUMS };

typedef void rs_couple_kernel(const rs_couple_job *job, ptrdiff_t k);

typedef struct {
    rs_couple_kernel *predict;
    rs_couple_kernel *withdraw;  /* the predicted heating; and sets RS_COUPLE_ENERGY */
    rs_couple_kernel *prepare;   /* the coefficients */
    rs_couple_kernel *linearise; /* takes in the last solve, sets the next, and gives those sums */
    rs_couple_kernel *settle;    /* writes the solution */
    /* Sets the rays' fields for a change of S. */
    void (*emit)(const rs_system *system, const void *change, ptrdiff_t k);
} rs_couple_kernels;

RS_REAL_DECLARE(const rs_couple_kernels, rs_couple);

#endif

/* The source function of a plane-parallel slab that scatters coherently and isotropically.
 *
 * The rays obey Feautrier's equation as in a run, with S = epsilon B + (1 - epsilon) J and
 * J the weighted mean of u. All the rays of a row are eliminated together, so there is no
 * iteration, however small epsilon is. */
#ifndef RS_MODEL_SLAB_H
#define RS_MODEL_SLAB_H

#include "base/array.h"
#include "radiation/angles.h"

typedef struct {
    double depth;      /* optical, from the row below */
    double thickness;  /* optical, of its cell */
    double epsilon, b; /* b is the Planck function */
    double s;          /* the result */
} rs_slab_row;

/* How a ray pair meets an end: v = given + inward (local S - open u). */
typedef struct {
    double given, local, open;
} rs_slab_end;

typedef struct {
    const rs_angles *angles; /* borrowed */
    size_t n;
    rs_slab_row *rows;    /* from the bottom up */
    rs_slab_end *ends[2]; /* for each pair of rays */
    double *work;
} rs_slab_problem;

/* The caller then fills the rows and the ends. False when memory is short. */
bool rs_slab_create(size_t n, const rs_angles *angles, rs_arena *arena, rs_slab_problem *slab);

void rs_slab_solve(const rs_slab_problem *slab);

#endif

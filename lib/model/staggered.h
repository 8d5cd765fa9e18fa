/* A state's magnetic field on the faces of the conservative scheme's cells. It is worked on a plane
 * at a time, and by one rank alone. */
#ifndef RS_MODEL_STAGGERED_H
#define RS_MODEL_STAGGERED_H

#include "mesh/cells.h"
#include "state/magnetic.h"

/* Owns its arena, and borrows the state. */
typedef struct {
    rs_state *state;
    size_t nx, ny, nz, area;
    double d[2];       /* 0 along a direction that has one point */
    rs_zlevel *levels; /* nz */
    bool periodic;     /* in z */
    bool sliding;      /* f(x + Lx, y) = f(x, y + slide dy), so the last face in x is its own */
    double slide;
    double *lower[3], *upper[3]; /* the faces of the cells of one plane */
    double *scratch[4];          /* planes */
    rs_arena arena;
} rs_staggered;

/* For a state whose boundaries are chosen. Needs freeing either way. */
rs_status rs_staggered_create(rs_state *state, rs_staggered *grid, rs_error *err);
void rs_staggered_free(rs_staggered *grid);

/* Between the state and `lower` and `upper`. Of the upper faces, only those that are no other
 * cell's lower ones are stored. */
rs_status rs_staggered_load(const rs_staggered *grid, size_t k, rs_error *err);
rs_status rs_staggered_store(const rs_staggered *grid, size_t k, rs_error *err);

/* div B in cell p of plane k, which is loaded. */
double rs_staggered_divergence(const rs_staggered *grid, size_t k, size_t p);

/* Gives the faces whatever the values at the rows have and they lack: all of the field if the state
 * has no faces, and otherwise a user's edits. `changed` tells whether there was any. The values at
 * the rows are lost, until rs_staggered_to_rows. */
rs_status rs_staggered_from_rows(const rs_staggered *grid, bool *changed, rs_error *err);

/* Sets the values at the rows from the faces, after adding a uniform field to those. */
rs_status rs_staggered_to_rows(const rs_staggered *grid, const double added[3], rs_error *err);

#endif

/* Finds the shape of a grid from the coordinates of its rows as they pass, x fastest. */
#ifndef RS_TABLE_LATTICE_H
#define RS_TABLE_LATTICE_H

#include "base/error.h"

#include <stdbool.h>

enum { RS_AXIS_MAX = 10000000 }; /* points in one direction */

/* Owns its axes. `rs_lattice l = {0}` is empty. x and y rise; z may rise or fall. */
typedef struct {
    double *axis[3];
    size_t n[3], capacity[3];
    size_t at[3];   /* of the last point */
    bool closed[3]; /* n is final */
} rs_lattice;

/* The messages name no place. A point that is refused leaves the axes as they were. */
rs_status rs_lattice_add(rs_lattice *lattice, const double point[3], rs_error *err);

/* Fails unless the last plane is whole. */
rs_status rs_lattice_finish(const rs_lattice *lattice, rs_error *err);

void rs_lattice_free(rs_lattice *lattice);

#endif

/* A state from a caller's arrays. */
#ifndef RS_API_COLUMN_H
#define RS_API_COLUMN_H

#include "state/state.h"

/* Borrowed. The heights rise or fall. */
typedef struct {
    size_t n;
    const double *z, *rho, *temperature;
} rs_arrays;

/* The state has default physics, and needs freeing either way. */
rs_status rs_arrays_to_state(const rs_arrays *arrays, rs_state *state, rs_error *err);

/* Adds a field that is in the order of those arrays. */
rs_status rs_arrays_put(const rs_arrays *arrays, rs_field field, const double *values,
                        rs_state *state, rs_error *err);

bool rs_arrays_fall(const rs_arrays *arrays);

/* Refuses, by name and place, a value that is not finite or does not have the sign. */
rs_status rs_values_check(const char *name, size_t n, const double *values, rs_sign sign,
                          rs_error *err);

#endif

/* The standard error of the mean of a series whose neighbours are correlated. */
#ifndef RS_AVERAGE_CORRELATION_H
#define RS_AVERAGE_CORRELATION_H

#include <stddef.h>

typedef struct {
    double error;
    double independent; /* how many uncorrelated values would give that error; n at most */
} rs_uncertainty;

/* For n >= 2 values at even times, from which it subtracts their mean. */
rs_uncertainty rs_uncertainty_of(double *series, size_t n);

#endif

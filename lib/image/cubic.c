#include "image/cubic.h"

#include <math.h>

/* `slope`, if it has the sign of `secant`, but no more than twice that. */
static double limited(double slope, double secant)
{
    return slope * secant <= 0 ? 0 : fabs(slope) > 2 * fabs(secant) ? 2 * secant : slope;
}

double rs_cubic_slope(const double *x, const double *y, size_t stride, size_t n, size_t i)
{
    if (n == 2)
        return (y[stride] - y[0]) / (x[1] - x[0]);
    const size_t middle = i == 0 ? 1 : i == n - 1 ? n - 2 : i;
    const double *const at = y + middle * stride;
    const double h_before = x[middle] - x[middle - 1], h_after = x[middle + 1] - x[middle];
    const double before = (*at - *(at - stride)) / h_before, after = (at[stride] - *at) / h_after;
    const double bend = (after - before) / (h_before + h_after);
    if (i < middle)
        return limited(before - bend * h_before, before);
    if (i > middle)
        return limited(after + bend * h_after, after);
    return limited(limited(before + bend * h_before, before), after);
}

#include "average/correlation.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

static double covariance(const double *x, size_t n, size_t lag)
{
    double sum = 0;
    for (size_t i = lag; i < n; i++)
        sum += x[i] * x[i - lag];
    return sum / (double)n;
}

/* The variance of the mean is the sum of the covariances over all lags, over n. Distant lags hold
 * only noise, so the sum stops before the first pair of lags whose total is not positive (Geyer
 * 1992, Statistical Science 7, 473). Subtracting the series' own mean has taken that same variance
 * from each of the 2 lags + 1 terms, which the last factor puts back. */
rs_uncertainty rs_uncertainty_of(double *series, size_t n)
{
    const double mean = gsl_stats_mean(series, 1, n), count = (double)n;
    for (size_t i = 0; i < n; i++)
        series[i] -= mean;
    const double variance = covariance(series, n, 0), uncorrelated = variance / (count - 1);
    if (!(variance > 0))
        return (rs_uncertainty){.error = 0, .independent = count};
    size_t lags = 1;
    double sum = variance + 2 * covariance(series, n, 1);
    for (; lags + 2 <= n / 2; lags += 2) {
        const double pair = covariance(series, n, lags + 1) + covariance(series, n, lags + 2);
        if (pair <= 0)
            break;
        sum += 2 * pair;
    }
    const double left = count - (double)lags;
    const double of_mean = fmax(n > 2 ? sum * count / (left * (left - 1)) : 0, uncorrelated);
    return (rs_uncertainty){.error = sqrt(of_mean),
                            .independent = fmax(count * uncorrelated / of_mean, 1)};
}

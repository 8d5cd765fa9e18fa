#include "physics/cooling.h"

#include "base/constants.h"

#include <math.h>

double rs_cooling_speed(double rho, double t, double cp)
{
    return 16 * RS_SIGMA * t * t * t / (rho * cp);
}

double rs_cooling_diffusivity(double c_gamma, double ell)
{
    return c_gamma * ell / 3;
}

double rs_cooling_eddington(double c_gamma, double ell, double k)
{
    const double x = k * ell;
    return c_gamma / ell / (1 + 3 / (x * x));
}

double rs_cooling_exact(double c_gamma, double ell, double k)
{
    const double x = fabs(k * ell), x2 = x * x;
    if (x > 0.03)
        return c_gamma / ell * (1 - atan(x) / x);
    /* The series, where that difference would cancel. */
    return c_gamma / ell * x2 * (1.0 / 3 - x2 * (1.0 / 5 - x2 * (1.0 / 7 - x2 / 9)));
}

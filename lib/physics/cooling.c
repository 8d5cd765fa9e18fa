#include "physics/cooling.h"

#include "base/constants.h"

double rs_cooling_speed(double rho, double t, double cp)
{
    return 16 * RS_SIGMA * t * t * t / (rho * cp);
}

double rs_cooling_diffusivity(double c_gamma, double ell)
{
    return c_gamma * ell / 3;
}

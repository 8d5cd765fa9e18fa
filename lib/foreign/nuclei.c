#include "foreign/nuclei.h"

#include "base/constants.h"

#include <math.h>

/* The weights of the metals follow the valley of stability, to 2% for those that matter. */
rs_weighed rs_weigh_elements(const double number[RS_ELEMENTS + 1])
{
    const double hydrogen = RS_HYDROGEN_WEIGHT * number[1];
    double metals = 0;
    for (int z = 3; z <= RS_ELEMENTS; z++)
        metals += number[z] * (2 * z + z * z / 170.0);
    const double weight = hydrogen + RS_HELIUM_WEIGHT * number[2] + metals;
    return (rs_weighed){.weight = weight, .hydrogen = hydrogen / weight, .metals = metals / weight};
}

double rs_nuclei_per_unit(double hydrogen, double metals)
{
    return hydrogen / RS_HYDROGEN_WEIGHT + (1 - hydrogen - metals) / RS_HELIUM_WEIGHT + metals / 16;
}

/* K = n(H2) / n(H)^2 in cm3, for a rigid rotor that vibrates harmonically. */
static double molecule_constant(double t)
{
    const double binding = 51966, rotation = 85.35, vibration = 5987; /* in kelvin */
    const double mass = RS_HYDROGEN_WEIGHT * RS_ATOMIC_MASS;
    const double volume = pow(RS_PLANCK * RS_PLANCK / (RS_PI * mass * RS_BOLTZMANN * t), 1.5);
    return volume / 4 * t / (2 * rotation) / -expm1(-vibration / t) * exp(fmin(binding / t, 300));
}

/* With x of the n nuclei free hydrogen atoms, (h - x) / 2 = K n x^2 and heavy = n (1 - (h - x) /
 * 2).
 */
double rs_nuclei_among(double heavy, double t, double h)
{
    const double a = molecule_constant(t) * heavy + 0.25, b = (1 - h) / 2, c = h * (2 - h) / 4;
    const double x = 2 * c / (b + sqrt(b * b + 4 * a * c));
    return c > 0 ? heavy / (1 - (h - x) / 2) : heavy;
}

double rs_heavy_among(double nuclei, double t, double h)
{
    const double x = 2 * h / (1 + sqrt(1 + 8 * molecule_constant(t) * nuclei * h));
    return nuclei * (1 - (h - x) / 2);
}

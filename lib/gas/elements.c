#include "gas/elements.h"

#include "base/constants.h"

/* These and the abundances are those of Grevesse & Sauval (1998). */
static const rs_composition sun = {.hydrogen = 0.7346, .metals = 0.0169};

const rs_element rs_metals[RS_METALS] = {
    [RS_CARBON] = {.mass = 12.011, .abundance = 8.52, .energy = 11.260, .atom = 9.3, .ion = 5.9},
    [RS_NITROGEN] = {.mass = 14.007, .abundance = 7.92, .energy = 14.534, .atom = 4.1, .ion = 8.9},
    [RS_OXYGEN] = {.mass = 15.999, .abundance = 8.83, .energy = 13.618, .atom = 8.9, .ion = 4},
    [RS_NEON] = {.mass = 20.180, .abundance = 8.08, .energy = 21.565, .atom = 1, .ion = 5.8},
    [RS_SODIUM] = {.mass = 22.990, .abundance = 6.33, .energy = 5.139, .atom = 2, .ion = 1},
    [RS_MAGNESIUM] = {.mass = 24.305, .abundance = 7.58, .energy = 7.646, .atom = 1.02, .ion = 2},
    [RS_ALUMINIUM] = {.mass = 26.982, .abundance = 6.47, .energy = 5.986, .atom = 5.8, .ion = 1},
    [RS_SILICON] = {.mass = 28.085, .abundance = 7.55, .energy = 8.152, .atom = 9.5, .ion = 5.7},
    [RS_SULPHUR] = {.mass = 32.06, .abundance = 7.33, .energy = 10.360, .atom = 8.9, .ion = 4.2},
    [RS_POTASSIUM] = {.mass = 39.098, .abundance = 5.12, .energy = 4.341, .atom = 2, .ion = 1},
    [RS_CALCIUM] = {.mass = 40.078, .abundance = 6.36, .energy = 6.113, .atom = 1.07, .ion = 2.1},
    [RS_CHROMIUM] = {.mass = 51.996, .abundance = 5.67, .energy = 6.767, .atom = 9.4, .ion = 6.7},
    [RS_IRON] = {.mass = 55.845, .abundance = 7.50, .energy = 7.902, .atom = 27.8, .ion = 43.4},
    [RS_NICKEL] = {.mass = 58.693, .abundance = 6.25, .energy = 7.640, .atom = 30.7, .ion = 10.8},
};

rs_nuclei rs_nuclei_of(rs_composition given)
{
    const double x = isnan(given.hydrogen) ? fmin(sun.hydrogen, 1 - given.metals) : given.hydrogen;
    const double z = isnan(given.metals) ? fmin(sun.metals, 1 - x) : given.metals;
    rs_nuclei nuclei = {.hydrogen = x / RS_HYDROGEN_WEIGHT,
                        .helium = fmax(1 - x - z, 0) / RS_HELIUM_WEIGHT};
    double mass = 0;
    for (int m = 0; m < RS_METALS; m++) {
        nuclei.metals[m] = pow(10, rs_metals[m].abundance);
        mass += nuclei.metals[m] * rs_metals[m].mass;
    }
    for (int m = 0; m < RS_METALS; m++)
        nuclei.metals[m] *= z / mass;
    return nuclei;
}

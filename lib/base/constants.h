/* cgs; CODATA 2018, which is newer than GSL's values. */
#ifndef RS_BASE_CONSTANTS_H
#define RS_BASE_CONSTANTS_H

#define RS_PI 3.14159265358979323846
#define RS_SIGMA 5.670374419e-5       /* Stefan-Boltzmann */
#define RS_GAS_CONSTANT 8.314462618e7 /* per mole */
#define RS_LIGHT 2.99792458e10
#define RS_BOLTZMANN 1.380649e-16
#define RS_PLANCK 6.62607015e-27
#define RS_ATOMIC_MASS 1.66053906660e-24
#define RS_GRAVITATION 6.6743e-8
#define RS_RADIATION_CONSTANT (4 * RS_SIGMA / RS_LIGHT)
#define RS_HYDROGEN_WEIGHT 1.008 /* in atomic mass units */
#define RS_HELIUM_WEIGHT 4.0026

/* The nominal values of the IAU. */
#define RS_SOLAR_MASS 1.98840987e33
#define RS_SOLAR_RADIUS 6.957e10

#endif

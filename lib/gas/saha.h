/* Hydrogen and helium in ionisation equilibrium, with metals that stay neutral. Amounts are
 * particles per atomic mass unit of gas. */
#ifndef RS_GAS_SAHA_H
#define RS_GAS_SAHA_H

#include "gas/eos_family.h"

/* Ionisation energies over Boltzmann's constant, from their values in eV. */
#define RS_KELVIN_PER_EV 11604.51812155008
#define RS_T_HYDROGEN (13.598434599702 * RS_KELVIN_PER_EV)
#define RS_T_HELIUM_1 (24.587389011 * RS_KELVIN_PER_EV)
#define RS_T_HELIUM_2 (54.4177655282 * RS_KELVIN_PER_EV)

typedef struct {
    double hydrogen, helium, metals;
    double nuclei;     /* their sum */
    double ln_quantum; /* ln of m_u (2 pi m_e k / h^2)^(3/2) */
} rs_saha_mixture;

typedef struct {
    double electrons;
    double hydrogen[2], helium[3]; /* the fraction with each charge */
    double chi_rho, chi_t, cv;
} rs_saha_point;

typedef rs_saha_point rs_saha_point_function(const rs_saha_mixture *mix, double lnrho, double lnt);

typedef struct {
    rs_eos base;
    rs_saha_mixture mix;
    rs_saha_point_function *point;
} rs_saha;

rs_status rs_saha_create(const rs_physics *physics, rs_eos **eos, rs_error *err);

RS_SIMD_DECLARE(rs_eos_row_function, rs_saha_row);
RS_SIMD_DECLARE(rs_saha_point_function, rs_saha_solve);

#endif

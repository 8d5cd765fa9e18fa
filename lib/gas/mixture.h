/* A mixture in chemical equilibrium: H2, H and H+, helium's three stages, and metals that
 * lose one electron. Dense gas has pressure ionisation, degeneracy and Coulomb forces. Amounts are
 * particles per atomic mass unit of gas. */
#ifndef RS_GAS_MIXTURE_H
#define RS_GAS_MIXTURE_H

#include "gas/dense_gas.h"
#include "gas/elements.h"
#include "gas/saha.h"

/* The energy that parts H2 from its ground state, over Boltzmann's constant. */
#define RS_T_MOLECULE (4.47807 * RS_KELVIN_PER_EV)

/* The metals, followed by absent ones that fill a vector. */
enum { RS_METAL_LANES = (RS_METALS + RS_PAD - 1) / RS_PAD * RS_PAD };

/* Electrons, H2, hydrogen's two stages, helium's three and each metal's two, likewise. */
enum {
    RS_LIGHT_SPECIES = 7,
    RS_SPECIES_LANES = (RS_LIGHT_SPECIES + 2 * RS_METALS + RS_PAD - 1) / RS_PAD * RS_PAD
};

typedef struct {
    double nuclei[RS_METAL_LANES], per_nuclei[RS_METAL_LANES]; /* both 0 where there are none */
    double ln_weights[RS_METAL_LANES]; /* of ion and electron, over the atom's */
    double t_ion[RS_METAL_LANES];      /* the energy of ionisation, in K */
    double total;                      /* of the nuclei */
} rs_mixture_metals;

typedef struct {
    rs_nuclei nuclei;
    rs_mixture_metals metals;
    double ln_quantum; /* ln of m_u (2 pi m_e k / h^2)^(3/2) */
    double ln_pair;    /* ln of 4 (m_H / 2 m_e)^(3/2), for H + H = H2 */
    double most_electrons, ln_most_electrons;
    double ln_screening; /* ln of Debye's Lambda in fully ionised gas at n = 1 and T5 = 1 */
    rs_dense_gas dense;
} rs_mixture_constants;

typedef struct {
    double electrons, molecules;
    double hydrogen[2], helium[3], metals[RS_METALS][2]; /* by charge */
    double particles;                                    /* all of these */
    double pressure;                         /* p / (rho R T), which in thin gas is `particles` */
    double energy;                           /* e / R */
    double excess_entropy;                   /* over R */
    double lowering;                         /* of an atom's ionisation energy, over k T */
    double molecule_states, molecule_energy; /* H2's partition function, and its slope in ln T */
    double chi_rho, chi_t, cv;
} rs_mixture_point;

typedef void rs_mixture_point_function(const rs_mixture_constants *recipe, double lnrho, double lnt,
                                       rs_mixture_point *point);

/* The sum of amount (ln_weight - ln amount) over the species. */
typedef double rs_mixture_mixing_function(const double *amount, const double *ln_weight);

typedef struct {
    rs_eos base;
    rs_mixture_constants recipe;
    rs_mixture_point_function *point;
    rs_mixture_point_function *point_at_pressure; /* takes ln p for ln rho, and holds in thin gas */
    rs_mixture_mixing_function *mixing;
    double ln_weight[RS_SPECIES_LANES]; /* ln of states times (mass / m_e)^(3/2) */
} rs_mixture;

/* Holds no resources. */
rs_mixture rs_mixture_of(rs_composition composition);

/* Free electrons in a cm3. */
double rs_mixture_electrons(const rs_mixture *gas, double lnrho, double lnt);

rs_status rs_mixture_create(const rs_physics *physics, rs_eos **eos, rs_error *err);

RS_SIMD_DECLARE(rs_eos_row_function, rs_mixture_row);
RS_SIMD_DECLARE(rs_eos_batch_function, rs_mixture_batch);
RS_SIMD_DECLARE(rs_mixture_point_function, rs_mixture_solve);
RS_SIMD_DECLARE(rs_mixture_point_function, rs_mixture_solve_at_pressure);
RS_SIMD_DECLARE(rs_mixture_mixing_function, rs_mixture_mixing);

#endif

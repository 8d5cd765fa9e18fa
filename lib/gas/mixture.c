/* Everything follows from one free energy, which the amounts of the species make least. */
#include "gas/mixture.h"

#include "base/constants.h"

#include <stdlib.h>
#include <string.h>

enum { PASSES_MAX = 60 };
static const double LNRHO_TOLERANCE = 1e-12;

static const double mass_electron = 5.48579909065e-4; /* in atomic mass units */

static const double coulomb_kelvin_cm = 1.671009e-3; /* e^2 / k */

static const rs_dense_gas dense_gas = {
#include "gas/dense_gas_fit.inc"
};

static double ln_weight(double mass, double states)
{
    return log(states) + 1.5 * log(mass / mass_electron);
}

/* In the order of entropy_at. The states of H2 depend on T, and are counted there. */
static void weigh_species(double *weights)
{
    const double light[RS_LIGHT_SPECIES] = {
        ln_weight(mass_electron, 2),      ln_weight(2 * RS_HYDROGEN_WEIGHT, 1),
        ln_weight(RS_HYDROGEN_WEIGHT, 2), ln_weight(RS_HYDROGEN_WEIGHT, 1),
        ln_weight(RS_HELIUM_WEIGHT, 1),   ln_weight(RS_HELIUM_WEIGHT, 2),
        ln_weight(RS_HELIUM_WEIGHT, 1)};
    memcpy(weights, light, sizeof light);
    for (int m = 0; m < RS_METALS; m++) {
        const double mass = rs_elements[rs_metals[m].z].mass;
        weights[RS_LIGHT_SPECIES + 2 * m] = ln_weight(mass, rs_metals[m].atom);
        weights[RS_LIGHT_SPECIES + 2 * m + 1] = ln_weight(mass, rs_metals[m].ion);
    }
}

/* Sackur and Tetrode's, summed over the species. */
static double entropy_at(const rs_mixture *gas, const rs_mixture_point *at, double lnrho,
                         double lnt)
{
    double amount[RS_SPECIES_LANES] = {at->electrons,   at->molecules, at->hydrogen[0],
                                       at->hydrogen[1], at->helium[0], at->helium[1],
                                       at->helium[2]};
    memcpy(amount + RS_LIGHT_SPECIES, at->metals, sizeof at->metals);
    const double shared = 2.5 + gas->recipe.ln_quantum + 1.5 * lnt - lnrho;
    return RS_GAS_CONSTANT *
           (at->particles * shared + at->excess_entropy + gas->mixing(amount, gas->ln_weight) +
            at->molecules * (at->molecule_energy + log(at->molecule_states)));
}

/* All but the entropy. */
static rs_thermo thermo_of(const rs_mixture_point *at, double lnrho, double lnt)
{
    const double t = exp(lnt), rho = exp(lnrho);
    return (rs_thermo){.p = RS_GAS_CONSTANT * at->pressure * t * rho,
                       .e = RS_GAS_CONSTANT * at->energy,
                       .s = NAN,
                       .cv = at->cv,
                       .chi_rho = at->chi_rho,
                       .chi_t = at->chi_t,
                       .mu = 1 / at->pressure,
                       .t = t,
                       .n_e = at->electrons * rho / RS_ATOMIC_MASS};
}

static rs_thermo mixture_at(const rs_eos *eos, double lnrho, double lnt)
{
    const rs_mixture *const gas = (const rs_mixture *)eos;
    rs_mixture_point at;
    gas->point(&gas->recipe, lnrho, lnt, &at);
    rs_thermo thermo = thermo_of(&at, lnrho, lnt);
    thermo.s = entropy_at(gas, &at, lnrho, lnt);
    return thermo;
}

/* Returns ln rho. */
static double solve_at_pressure(const rs_mixture *gas, double lnp, double lnt, rs_mixture_point *at)
{
    gas->point_at_pressure(&gas->recipe, lnp, lnt, at);
    const double goal = lnp - lnt - log(RS_GAS_CONSTANT);
    double lnrho = goal - log(at->pressure), low = log(RS_IDEAL_DENSITY), high = INFINITY;
    /* Newton's method, which bisects where it would leave what is known to hold the root. */
    for (int pass = 0; lnrho > low && pass < PASSES_MAX; pass++) {
        gas->point(&gas->recipe, lnrho, lnt, at);
        const double step = (goal - lnrho - log(at->pressure)) / at->chi_rho;
        if (!(fabs(step) > LNRHO_TOLERANCE))
            break;
        *(step > 0 ? &low : &high) = lnrho;
        lnrho = lnrho + step > low && lnrho + step < high ? lnrho + step : 0.5 * (low + high);
    }
    return lnrho;
}

static double mixture_lnrho(const rs_eos *eos, double lnp, double lnt)
{
    rs_mixture_point at;
    return solve_at_pressure((const rs_mixture *)eos, lnp, lnt, &at);
}

static rs_thermo mixture_at_pressure(const rs_eos *eos, double lnp, double lnt, double *lnrho)
{
    const rs_mixture *const gas = (const rs_mixture *)eos;
    rs_mixture_point at;
    *lnrho = solve_at_pressure(gas, lnp, lnt, &at);
    return thermo_of(&at, *lnrho, lnt);
}

static rs_mixture_metals metals_of(const rs_nuclei *nuclei)
{
    rs_mixture_metals metals = {.total = 0};
    for (int m = 0; m < RS_METALS; m++) {
        metals.nuclei[m] = nuclei->metals[m];
        metals.per_nuclei[m] = nuclei->metals[m] > 0 ? 1 / nuclei->metals[m] : 0;
        metals.ln_weights[m] = log(2 * rs_metals[m].ion / rs_metals[m].atom);
        metals.t_ion[m] = rs_elements[rs_metals[m].z].energy[0] * RS_KELVIN_PER_EV;
        metals.total += nuclei->metals[m];
    }
    return metals;
}

rs_mixture rs_mixture_of(rs_composition composition)
{
    const double electron = mass_electron * RS_ATOMIC_MASS;
    rs_mixture_constants recipe = {
        .nuclei = rs_nuclei_of(composition),
        .ln_quantum = log(RS_ATOMIC_MASS) +
                      1.5 * log(2 * RS_PI * electron * RS_BOLTZMANN / (RS_PLANCK * RS_PLANCK)),
        .ln_pair = log(4) + 1.5 * log(RS_HYDROGEN_WEIGHT / (2 * mass_electron)),
        .dense = dense_gas};
    recipe.metals = metals_of(&recipe.nuclei);
    recipe.most_electrons = recipe.nuclei.hydrogen + 2 * recipe.nuclei.helium + recipe.metals.total;
    recipe.ln_most_electrons = log(recipe.most_electrons);
    const double squares =
        2 + 2 * recipe.nuclei.helium / recipe.most_electrons; /* z^2 an electron */
    recipe.ln_screening =
        0.5 * log(4 * RS_PI * squares / RS_ATOMIC_MASS) + 1.5 * log(coulomb_kelvin_cm / 1e5);
    rs_mixture gas = {.base = {.at = mixture_at,
                               .lnrho = mixture_lnrho,
                               .row = RS_SIMD_PICK(rs_mixture_row),
                               .at_pressure = mixture_at_pressure,
                               .batch = RS_SIMD_PICK(rs_mixture_batch)},
                      .recipe = recipe,
                      .point = RS_SIMD_PICK(rs_mixture_solve),
                      .point_at_pressure = RS_SIMD_PICK(rs_mixture_solve_at_pressure),
                      .mixing = RS_SIMD_PICK(rs_mixture_mixing)};
    weigh_species(gas.ln_weight);
    return gas;
}

double rs_mixture_electrons(const rs_mixture *gas, double lnrho, double lnt)
{
    rs_mixture_point at;
    gas->point(&gas->recipe, lnrho, lnt, &at);
    return at.electrons * exp(lnrho) / RS_ATOMIC_MASS;
}

rs_status rs_mixture_create(const rs_physics *physics, rs_eos **eos, rs_error *err)
{
    rs_mixture *const gas = malloc(sizeof *gas);
    if (gas == NULL)
        return RS_NO_MEMORY(err);
    *gas = rs_mixture_of(rs_physics_composition(physics));
    *eos = &gas->base;
    return RS_OK;
}

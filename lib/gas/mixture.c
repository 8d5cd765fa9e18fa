/* Everything follows from one free energy, that of ideal gases whose amounts make it least. */
#include "gas/mixture.h"

#include "base/constants.h"

#include <stdlib.h>

static const double mass_electron = 5.48579909065e-4; /* in atomic mass units */

/* Sackur and Tetrode's entropy over R, less what all particles share. */
static double entropy(double amount, double mass, double states)
{
    return amount > 1e-100 ? amount * log(states * mass * sqrt(mass) / amount) : 0;
}

static double entropy_at(const rs_mixture_recipe *recipe, const rs_mixture_point *at, double lnrho,
                         double lnt)
{
    const double shared = 2.5 + recipe->ln_quantum + 1.5 * (lnt - log(mass_electron)) - lnrho;
    double sum = at->particles * shared + at->molecules * at->molecule_energy +
                 entropy(at->electrons, mass_electron, 2) +
                 entropy(at->molecules, 2 * RS_HYDROGEN_WEIGHT, at->molecule_states) +
                 entropy(at->hydrogen[0], RS_HYDROGEN_WEIGHT, 2) +
                 entropy(at->hydrogen[1], RS_HYDROGEN_WEIGHT, 1) +
                 entropy(at->helium[0], RS_HELIUM_WEIGHT, 1) +
                 entropy(at->helium[1], RS_HELIUM_WEIGHT, 2) +
                 entropy(at->helium[2], RS_HELIUM_WEIGHT, 1);
    for (int m = 0; m < RS_METALS; m++)
        sum += entropy(at->metals[m][0], rs_metals[m].mass, rs_metals[m].atom) +
               entropy(at->metals[m][1], rs_metals[m].mass, rs_metals[m].ion);
    return RS_GAS_CONSTANT * sum;
}

/* The energy is zero for molecules and the other elements' atoms at rest, and so always positive.
 */
static double energy_at(const rs_mixture_recipe *recipe, const rs_mixture_point *at, double t)
{
    double sum = (1.5 * at->particles + at->molecules * at->molecule_energy) * t +
                 (at->hydrogen[0] + at->hydrogen[1]) * (RS_T_MOLECULE / 2) +
                 at->hydrogen[1] * RS_T_HYDROGEN + (at->helium[1] + at->helium[2]) * RS_T_HELIUM_1 +
                 at->helium[2] * RS_T_HELIUM_2;
    for (int m = 0; m < RS_METALS; m++)
        sum += at->metals[m][1] * recipe->metals.t_ion[m];
    return RS_GAS_CONSTANT * sum;
}

static rs_thermo mixture_at(const rs_eos *eos, double lnrho, double lnt)
{
    const rs_mixture *const gas = (const rs_mixture *)eos;
    rs_mixture_point at;
    gas->point(&gas->recipe, lnrho, lnt, &at);
    const double t = exp(lnt);
    return (rs_thermo){.p = RS_GAS_CONSTANT * at.particles * t * exp(lnrho),
                       .e = energy_at(&gas->recipe, &at, t),
                       .s = entropy_at(&gas->recipe, &at, lnrho, lnt),
                       .cv = at.cv,
                       .chi_rho = at.chi_rho,
                       .chi_t = at.chi_t,
                       .mu = 1 / at.particles,
                       .t = t};
}

/* Newton's method cannot stray, because chi_rho stays between 0.7 and 1. */
static double mixture_lnrho(const rs_eos *eos, double lnp, double lnt)
{
    const rs_mixture *const gas = (const rs_mixture *)eos;
    const double ln_particles = lnp - lnt - log(RS_GAS_CONSTANT);
    double lnrho = ln_particles - log(gas->recipe.most_electrons), step = INFINITY;
    for (int pass = 0; pass < 20 && fabs(step) > 1e-7; pass++) {
        rs_mixture_point at;
        gas->point(&gas->recipe, lnrho, lnt, &at);
        step = (ln_particles - lnrho - log(at.particles)) / at.chi_rho;
        lnrho += step;
    }
    return lnrho;
}

static rs_mixture_metals metals_of(const rs_nuclei *nuclei)
{
    rs_mixture_metals metals = {.total = 0};
    for (int m = 0; m < RS_METALS; m++) {
        metals.nuclei[m] = nuclei->metals[m];
        metals.per_nuclei[m] = nuclei->metals[m] > 0 ? 1 / nuclei->metals[m] : 0;
        metals.ln_weights[m] = log(2 * rs_metals[m].ion / rs_metals[m].atom);
        metals.t_ion[m] = rs_metals[m].energy * RS_KELVIN_PER_EV;
        metals.total += nuclei->metals[m];
    }
    return metals;
}

rs_mixture rs_mixture_of(rs_composition composition)
{
    const double electron = mass_electron * RS_ATOMIC_MASS;
    rs_mixture_recipe recipe = {
        .nuclei = rs_nuclei_of(composition),
        .ln_quantum = log(RS_ATOMIC_MASS) +
                      1.5 * log(2 * RS_PI * electron * RS_BOLTZMANN / (RS_PLANCK * RS_PLANCK)),
        .ln_pair = log(4) + 1.5 * log(RS_HYDROGEN_WEIGHT / (2 * mass_electron))};
    recipe.metals = metals_of(&recipe.nuclei);
    recipe.most_electrons = recipe.nuclei.hydrogen + 2 * recipe.nuclei.helium + recipe.metals.total;
    return (rs_mixture){
        .base = {.at = mixture_at, .lnrho = mixture_lnrho, .row = RS_SIMD_PICK(rs_mixture_row)},
        .recipe = recipe,
        .point = RS_SIMD_PICK(rs_mixture_solve)};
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
    *gas = rs_mixture_of((rs_composition){physics->hydrogen, physics->metals});
    *eos = &gas->base;
    return RS_OK;
}

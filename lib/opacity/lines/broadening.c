#include "opacity/lines/broadening.h"

#include "base/constants.h"
#include "opacity/continuum/light_ions.h"
#include "opacity/spectral/frequencies.h"

static const double MICROTURBULENCE = 2e5; /* cm/s */

/* Of T in the van der Waals width: that of Anstee and O'Mara's usual alpha, 1/4. */
static const double WAALS_POWER = 0.375;

/* Fitted: the median of Barklem's widths over Unsoeld's, for the lines of his table. */
static const double UNSOELD_ENHANCEMENT = 1.3;

static bool find_molecule(int formula, rs_line_carrier *carrier)
{
    const rs_molecule molecule = rs_molecule_find(formula);
    int z[RS_MOLECULE_ATOMS_MAX];
    if (molecule == RS_MOLECULES || rs_molecule_atoms(molecule, z) != 2)
        return false;
    *carrier = (rs_line_carrier){.is_molecule = true,
                                 .index = (int)molecule,
                                 .mass = rs_elements[z[0]].mass + rs_elements[z[1]].mass};
    return true;
}

bool rs_line_carrier_find(rs_line_species species, rs_line_carrier *carrier)
{
    if (!rs_species_is_atom(species))
        return species.charge == 0 && find_molecule(species.formula, carrier);
    if (species.formula < 1 || species.formula > RS_Z_MAX || species.charge < 0 ||
        species.charge >= RS_CHARGES || species.charge >= species.formula)
        return false;
    *carrier = (rs_line_carrier){.index = species.formula,
                                 .charge = species.charge,
                                 .mass = rs_elements[species.formula].mass};
    return true;
}

/* The square of the effective principal quantum number of a level, whose energy is in eV. As in
 * Kurucz's programs, a level above the first limit counts as n = 5. */
static double principal_squared(rs_line_species atom, double energy)
{
    const double bound = rs_elements[atom.formula].energy[atom.charge] - energy;
    const double core = atom.charge + 1;
    return bound > 0 ? fmin(RS_RYDBERG / RS_PER_CM_PER_EV * core * core / bound, 1000) : 25;
}

/* The classical oscillator's natural width, and the hydrogenic estimates of Unsoeld (1955) and of
 * Kurucz & Avrett (1981). A molecule is given the widths of a compact atom. */
void rs_line_complete_damping(rs_spectral_line *line)
{
    double stark = 1e-7, waals = 1e-8;
    if (rs_species_is_atom(line->species)) {
        const double core = line->species.charge + 1;
        const double lower = principal_squared(line->species, line->chi);
        const double upper =
            principal_squared(line->species, line->chi + line->wavenumber / RS_PER_CM_PER_EV);
        const double growth = upper > lower ? upper * upper - lower * lower : lower * lower;
        stark = 1e-8 * upper * upper * sqrt(upper);
        waals = UNSOELD_ENHANCEMENT * 4.5e-9 * pow(2.5 * growth / (core * core), 0.4);
    }
    if (line->gamma_rad == 0)
        line->gamma_rad = (float)(0.2223 * line->wavenumber * line->wavenumber);
    if (line->gamma_stark == 0)
        line->gamma_stark = (float)stark;
    if (line->gamma_waals == 0)
        line->gamma_waals = (float)waals;
}

/* He and H2 count by their polarisabilities and speeds. */
rs_colliders rs_colliders_of(const rs_populations *gas)
{
    const double atoms = gas->amount[0][RS_Z_H] + 0.42 * gas->amount[0][RS_Z_HE] +
                         0.85 * gas->chemistry.amount[RS_H2];
    return (rs_colliders){.stark = gas->n_e * pow(gas->t / 1e4, 1.0 / 6),
                          .waals =
                              atoms * gas->rho / RS_ATOMIC_MASS * pow(gas->t / 1e4, WAALS_POWER)};
}

/* Anstee & O'Mara (1995): gamma goes as the mean relative speed to the power 1 - alpha. */
double rs_line_abo_factor(const rs_spectral_line *line, double mass, double lnt)
{
    if (line->sigma == 0)
        return 1;
    const double power = (1 - (double)line->alpha) / 2, ln_t4 = lnt - 4 * M_LN10;
    return exp((power - WAALS_POWER) * ln_t4) * (1 + power * RS_HYDROGEN_WEIGHT / mass);
}

rs_line_section rs_line_section_at(const rs_spectral_line *line, double mass, double t)
{
    return rs_line_section_with(line, mass, t, MICROTURBULENCE);
}

rs_line_section rs_line_section_with(const rs_spectral_line *line, double mass, double t,
                                     double vturb)
{
    const double speed = sqrt(2 * RS_GAS_CONSTANT * t / mass + vturb * vturb);
    const double per_hertz = 1 / (line->wavenumber * speed); /* over the Doppler width */
    const double exponent = M_LN10 * line->log_gf - RS_KELVIN_CM * RS_PER_CM_PER_EV / t * line->chi;
    const double per_gamma = per_hertz * (1 / (4 * RS_PI));
    return (rs_line_section){.height = RS_LINE_CROSS_SECTION * RS_LIGHT /
                                       (RS_SQRT_PI * RS_ATOMIC_MASS) * per_hertz *
                                       (exponent > -200 ? exp(exponent) : 0),
                             .doppler = speed * (1 / RS_LIGHT),
                             .natural = (float)(line->gamma_rad * per_gamma),
                             .stark = (float)(line->gamma_stark * per_gamma),
                             .waals = (float)(line->gamma_waals * per_gamma)};
}

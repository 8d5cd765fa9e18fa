/* The strength and the shape of a metal line in LTE. */
#ifndef RS_OPACITY_LINES_BROADENING_H
#define RS_OPACITY_LINES_BROADENING_H

#include "gas/populations.h"
#include "opacity/lines/list.h"
#include "opacity/lines/voigt.h"

/* Where the populations keep a species. */
typedef struct {
    bool is_molecule;
    int index, charge; /* the index is z, or that of the molecule */
    double mass;       /* in atomic mass units */
} rs_line_carrier;

/* False unless it is an atom, one of its first two ions, or a diatomic molecule of the gas. */
bool rs_line_carrier_find(rs_line_species species, rs_line_carrier *carrier);

/* Particles per atomic mass unit of gas, over their partition function. */
static inline double rs_carrier_per_state(const rs_line_carrier *carrier, const rs_populations *gas)
{
    return carrier->is_molecule ? gas->chemistry.per_state[carrier->index]
                                : gas->per_state[carrier->charge][carrier->index];
}

/* Estimates each gamma that is 0. The gas must have the species. */
void rs_line_complete_damping(rs_spectral_line *line);

/* What the gammas of a line are multiplied by, in 1/cm3. */
typedef struct {
    double stark, waals;
} rs_colliders;

rs_colliders rs_colliders_of(const rs_populations *gas);

/* The factor on the van der Waals colliders for a line's own alpha, and to first order for its
 * reduced mass; 1 for a line without a cross section. */
double rs_line_abo_factor(const rs_spectral_line *line, double mass, double lnt);

/* A line at one temperature. */
typedef struct {
    double height;  /* times rs_carrier_per_state and H, the opacity before stimulated emission */
    double doppler; /* the Doppler width over the wavenumber */
    float natural, stark, waals; /* the parts of Voigt's a; the last two are per collider */
} rs_line_section;

/* With the microturbulence of the opacity, 2 km/s, or with another. */
rs_line_section rs_line_section_at(const rs_spectral_line *line, double mass, double t);
rs_line_section rs_line_section_with(const rs_spectral_line *line, double mass, double t,
                                     double vturb);

static inline double rs_line_damping(const rs_line_section *section, rs_colliders colliders)
{
    return section->natural + section->stark * colliders.stark + section->waals * colliders.waals;
}

#endif

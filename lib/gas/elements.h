/* The elements of the mixture, and how much of each a gas holds. */
#ifndef RS_GAS_ELEMENTS_H
#define RS_GAS_ELEMENTS_H

#include "physics/composition.h"

typedef enum {
    RS_CARBON,
    RS_NITROGEN,
    RS_OXYGEN,
    RS_NEON,
    RS_SODIUM,
    RS_MAGNESIUM,
    RS_ALUMINIUM,
    RS_SILICON,
    RS_SULPHUR,
    RS_POTASSIUM,
    RS_CALCIUM,
    RS_CHROMIUM,
    RS_IRON,
    RS_NICKEL,
    RS_METALS
} rs_metal;

typedef struct {
    double mass;      /* in atomic mass units */
    double abundance; /* in the Sun: log10 of the atoms for 1e12 of hydrogen */
    double energy;    /* of the first ionisation, in eV */
    double atom, ion; /* partition functions, where the element ionises in a photosphere */
} rs_element;

extern const rs_element rs_metals[RS_METALS];

/* Nuclei per atomic mass unit of gas. */
typedef struct {
    double hydrogen, helium, metals[RS_METALS];
} rs_nuclei;

/* The metals keep their solar proportions. A NAN stands for the value at the Sun's surface, or for
 * as much as the other fraction leaves room for. */
rs_nuclei rs_nuclei_of(rs_composition given);

#endif

/* Counting the nuclei and the particles of a gas whose electrons are known. */
#ifndef RS_FOREIGN_NUCLEI_H
#define RS_FOREIGN_NUCLEI_H

enum { RS_ELEMENTS = 99 };

typedef struct {
    double weight;           /* of the mean nucleus, in atomic mass units */
    double hydrogen, metals; /* mass fractions */
} rs_weighed;

/* `number` is by atomic number, and `weight` is right if it sums to 1. */
rs_weighed rs_weigh_elements(const double number[RS_ELEMENTS + 1]);

/* Nuclei in an atomic mass unit of gas, with metals as heavy as oxygen. */
double rs_nuclei_per_unit(double hydrogen, double metals);

/* Between the nuclei in a cm3 and its `heavy` particles, which are atoms, ions and molecules of H2.
 * A share h of the nuclei are hydrogen. */
double rs_nuclei_among(double heavy, double t, double h);
double rs_heavy_among(double nuclei, double t, double h);

#endif

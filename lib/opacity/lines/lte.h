/* The opacity of single lines in LTE, from populations that are tabulated on demand. */
#ifndef RS_OPACITY_LINES_LTE_H
#define RS_OPACITY_LINES_LTE_H

#include "opacity/lines/broadening.h"
#include "opacity/spectral/lazy_table.h"

/* log10 of the nuclei for 1e12 of hydrogen, by z. NAN leaves an element as the gas has it. */
typedef struct {
    double of[RS_Z_LANES];
} rs_abundances;

enum { RS_CARRIERS_MAX = RS_CHARGES * RS_Z_MAX + RS_MOLECULES };

typedef struct {
    const rs_line_list *list; /* borrowed */
    rs_composition composition;
    double nuclei[RS_Z_LANES]; /* per atomic mass unit, with the abundances that were set */
    double vturb;
    rs_line_carrier carriers[RS_CARRIERS_MAX];
    size_t carrier_count;
    size_t *carrier_of; /* each line */
    rs_lazy_table *table;
} rs_lte_lines;

/* Every line must have a carrier and its damping. The abundances change the lines and the
 * molecules, but not the electrons. Needs freeing even on failure. */
rs_status rs_lte_lines_create(const rs_line_list *list, rs_composition composition,
                              const rs_abundances *abundances, double vturb, rs_lte_lines *lines,
                              rs_error *err);

/* Accepts a zeroed one. */
void rs_lte_lines_free(rs_lte_lines *lines);

/* On the scale of rs_abundances. */
double rs_lte_abundance(const rs_lte_lines *lines, int z);

/* The gas at one point. */
typedef struct {
    double lnt;
    double values[RS_CARRIERS_MAX + 2 * RS_PAD];
} rs_lte_gas;

/* Thread-safe. */
void rs_lte_gas_at(const rs_lte_lines *lines, double lnrho, double lnt, rs_lte_gas *gas);

/* At a distance v from its centre, as a speed, the line's opacity before stimulated emission is
 * height H(damping, v / width). */
typedef struct {
    double height; /* cm2/g */
    double width;  /* cm/s */
    double damping;
} rs_line_shape;

rs_line_shape rs_lte_shape(const rs_lte_lines *lines, size_t line, const rs_lte_gas *gas);

#endif

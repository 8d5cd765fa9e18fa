/* The units that people put in the heading of a column. */
#ifndef RS_TABLE_UNIT_H
#define RS_TABLE_UNIT_H

#include <stdbool.h>

/* Powers of cm, g, s and K. */
typedef struct {
    int length, mass, time, temperature;
} rs_dimension;

/* Reads "km", "g cm^-3", "1e-7 g/cm3", "erg/(g K)", "SI" and the like as a factor to cgs. Returns
 * false for an unknown unit, or one of another dimension. "", "-" and a bare number suit any. */
bool rs_unit_factor(const char *text, rs_dimension dimension, double *factor);

/* The factor to cgs of a unit of any dimension, or NAN if it is unknown. */
double rs_unit_size(const char *text);

#endif

/* Units, numbers that carry them, and lists of those. Values are cgs. */
#ifndef RS_BASE_UNITS_H
#define RS_BASE_UNITS_H

#include "base/error.h"

/* Powers of cm, g, s and K. */
typedef struct {
    int length, mass, time, temperature;
} rs_dimension;

/* factor 10^power in cgs. The power can join a number's own exponent, so that 4.7ms has the bits of
 * 4.7e-3. */
typedef struct {
    double factor;
    int power;
    rs_dimension dimension;
} rs_unit;

/* Where a unit stands. */
typedef enum {
    RS_IN_HEADING, /* all that follows a slash divides, as in "erg/g K" */
    RS_IN_NAME,    /* all but the first unit divides, as in "rho_g_cm3" */
    RS_IN_SUFFIX   /* as in a heading, but in its own letter case, and with mm, ms, h, d and A */
} rs_unit_place;

/* Reads a product such as "km", "g cm^-3", "1e-7 g/cm3" or "erg/(g K)"; false if it is none. */
bool rs_unit_parse(const char *text, rs_unit_place place, rs_unit *unit);

/* The factor to cgs of a column's unit, which may also be "SI". False for an unknown unit, or one
 * of another dimension. "", "-" and a bare number suit any. */
bool rs_unit_factor(const char *text, rs_dimension dimension, double *factor);

/* The same for a magnetic field, whose dimension has half powers, and whose G is no gram. */
bool rs_unit_gauss(const char *text, double *factor);

/* The same for any dimension; NAN for an unknown unit. */
double rs_unit_size(const char *text);

/* Decides which suffixes a number may carry; RS_PLAIN takes none. */
typedef enum {
    RS_PLAIN,
    RS_DISTANCE,
    RS_TIME,
    RS_SPEED,
    RS_MASS,
    RS_MASS_RATE,
    RS_TEMPERATURE,
    RS_WAVELENGTH,
    RS_MAGNETIC_FIELD
} rs_quantity;

enum { RS_LIST_MAX = 1000000 };

/* Owns its values. */
typedef struct {
    double *values;
    size_t count;
} rs_list;

/* A finite number or a fraction such as 5/3, and perhaps a suffix. */
rs_status rs_quantity_parse(const char *text, rs_quantity quantity, double *value, rs_error *err);

/* Items parted by commas, each a number, "from:to:step" or "from:to:xFACTOR". `list` needs freeing
 * only on success. */
rs_status rs_list_parse(const char *text, rs_quantity quantity, rs_list *list, rs_error *err);
void rs_list_free(rs_list *list);

/* Three digits in the unit that a person would pick, such as "4.75 ms" or "-24 Mm". Returned by
 * value, for use inside a call: printf("%s", rs_say(dt, RS_TIME).text). */
typedef struct {
    char text[40];
} rs_phrase;
rs_phrase rs_say(double value, rs_quantity quantity);

#endif

/* Numbers with unit suffixes, and lists of them. Values are cgs. */
#ifndef RS_BASE_UNITS_H
#define RS_BASE_UNITS_H

#include "base/error.h"

/* Decides which suffixes a number may carry; RS_PLAIN takes none. */
typedef enum {
    RS_PLAIN,
    RS_DISTANCE,
    RS_TIME,
    RS_SPEED,
    RS_MASS,
    RS_MASS_RATE,
    RS_TEMPERATURE,
    RS_WAVELENGTH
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

#include "base/units.h"

#include "base/constants.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Julian */
#define YEAR 3.15576e7

enum { NUMBER_TEXT_MAX = 128 };

/* A unit is factor times 10^power in cgs. The power joins the number's own exponent, so that 4.7ms
 * has the bits of 4.7e-3. */
typedef struct {
    const char *name;
    rs_quantity quantity;
    int power;
    double factor;
    double said_from; /* rs_say takes it from this size in cgs up; negative for never */
} unit;

static const unit units[] = {
    {"", RS_PLAIN, 0, 1, 0},
    {"cm", RS_DISTANCE, 0, 1, 0},
    {"m", RS_DISTANCE, 2, 1, 1e2},
    {"km", RS_DISTANCE, 5, 1, 1e5},
    {"Mm", RS_DISTANCE, 8, 1, 1e8},
    {"Gm", RS_DISTANCE, 11, 1, -1},
    {"Rsun", RS_DISTANCE, 0, RS_SOLAR_RADIUS, 1e11},
    {"au", RS_DISTANCE, 0, 1.495978707e13, -1},
    {"ns", RS_TIME, -9, 1, 1e-9},
    {"us", RS_TIME, -6, 1, 1e-6},
    {"ms", RS_TIME, -3, 1, 1e-3},
    {"s", RS_TIME, 0, 1, 0},
    {"s", RS_TIME, 0, 1, 1},
    {"min", RS_TIME, 0, 60, -1},
    {"ks", RS_TIME, 3, 1, 1e3},
    {"h", RS_TIME, 0, 3600, -1},
    {"d", RS_TIME, 0, 86400, 1e6},
    {"yr", RS_TIME, 0, YEAR, YEAR},
    {"cm/s", RS_SPEED, 0, 1, 0},
    {"m/s", RS_SPEED, 2, 1, 1e2},
    {"km/s", RS_SPEED, 5, 1, 1e5},
    {"g", RS_MASS, 0, 1, 0},
    {"kg", RS_MASS, 3, 1, -1},
    {"Msun", RS_MASS, 0, RS_SOLAR_MASS, 1e30},
    {"g/s", RS_MASS_RATE, 0, 1, 0},
    {"kg/s", RS_MASS_RATE, 3, 1, -1},
    {"Msun/yr", RS_MASS_RATE, 0, RS_SOLAR_MASS / YEAR, -1},
    {"K", RS_TEMPERATURE, 0, 1, 0},
    {"kK", RS_TEMPERATURE, 3, 1, -1},
    {"A", RS_WAVELENGTH, -8, 1, -1},
    {"Angstrom", RS_WAVELENGTH, -8, 1, -1},
    {"nm", RS_WAVELENGTH, -7, 1, 0},
    {"um", RS_WAVELENGTH, -4, 1, 1e-3},
    {"micron", RS_WAVELENGTH, -4, 1, -1},
    {"mm", RS_WAVELENGTH, -1, 1, 0.1},
    {"cm", RS_WAVELENGTH, 0, 1, 1},
    {"m", RS_WAVELENGTH, 2, 1, -1},
};

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

/* Letter case is free, except where it parts milli from mega. */
static const unit *find_unit(const char *suffix, rs_quantity quantity)
{
    if (*suffix == '\0')
        return &units[0];
    const bool case_matters = strcasecmp(suffix, "mm") == 0 || strcasecmp(suffix, "ms") == 0;
    for (const unit *u = units; u < units + RS_LENGTH(units); u++)
        if (u->quantity == quantity && (case_matters ? strcmp : strcasecmp)(suffix, u->name) == 0)
            return u;
    return NULL;
}

static rs_status refuse_suffix(const char *text, const char *suffix, rs_quantity quantity,
                               rs_error *err)
{
    if (*suffix == ',')
        return RS_FAIL(err, "'%.80s' is not one number; give one value, with a decimal point",
                       text);
    if (quantity == RS_PLAIN)
        return RS_FAIL(err, "'%.80s' is not a number; give it in cgs, with no unit", text);
    char names[NUMBER_TEXT_MAX] = "";
    size_t used = 0;
    for (const unit *u = units + 1; u < units + RS_LENGTH(units); u++)
        if (u->quantity == quantity && strcmp(u->name, u[-1].name) != 0)
            used += (size_t)snprintf(names + used, sizeof names - used, " %s", u->name);
    return RS_FAIL(err, "'%.80s' has an unknown unit; use one of%s", text, names);
}

/* Copies `text` without the blanks round it, reading a typographic minus and Fortran's exponent. */
static bool tidy(const char *text, char copy[NUMBER_TEXT_MAX])
{
    static const char minus[] = "\xe2\x88\x92";
    size_t n = 0;
    for (const char *c = skip_blanks(text); *c != '\0'; c++) {
        if (n + 1 == NUMBER_TEXT_MAX)
            return false;
        if (strncmp(c, minus, strlen(minus)) == 0) {
            copy[n++] = '-';
            c += strlen(minus) - 1;
        } else if ((*c == 'd' || *c == 'D') && c[1] != '\0' && strchr("+-0123456789", c[1])) {
            copy[n++] = 'e';
        } else {
            copy[n++] = *c;
        }
    }
    while (n > 0 && isspace((unsigned char)copy[n - 1]))
        n--;
    copy[n] = '\0';
    return true;
}

/* The number in the first `length` characters of `text`, times 10^power, rounded once. */
static double shifted(const char *text, size_t length, int power)
{
    size_t digits = strcspn(text, "eE");
    double exponent = 0, value = 0;
    if (digits < length)
        rs_number_parse(text + digits + 1, &exponent);
    else
        digits = length;
    char moved[2 * NUMBER_TEXT_MAX];
    (void)snprintf(moved, sizeof moved, "%.*se%d", (int)digits, text,
                   (int)fmax(fmin(exponent, 9999), -9999) + power);
    rs_number_parse(moved, &value);
    return value;
}

rs_status rs_quantity_parse(const char *text, rs_quantity quantity, double *value, rs_error *err)
{
    char copy[NUMBER_TEXT_MAX];
    double number = 0, divisor = 1;
    const char *const end = tidy(text, copy) ? rs_number_parse(copy, &number) : copy;
    if (end == copy)
        return RS_FAIL(err, "'%.80s' is not a number", text);
    const char *suffix = skip_blanks(end);
    if (*suffix == '/') {
        const char *const below = skip_blanks(suffix + 1);
        const char *const after = rs_number_parse(below, &divisor);
        suffix = after == below ? suffix : skip_blanks(after);
    }
    const unit *const u = find_unit(suffix, quantity);
    if (u == NULL)
        return refuse_suffix(text, suffix, quantity, err);
    if (u->power != 0 && isfinite(number))
        number = shifted(copy, (size_t)(end - copy), u->power);
    number = number * u->factor / divisor;
    if (!isfinite(number) || !isfinite(divisor))
        return RS_FAIL(err, "'%.80s' is not a finite number", text);
    *value = number;
    return RS_OK;
}

static double three_digits(double value)
{
    char text[RS_NUMBER_MAX];
    (void)snprintf(text, sizeof text, "%.2e", value);
    return strtod(text, NULL);
}

rs_phrase rs_say(double value, rs_quantity quantity)
{
    const double size = isfinite(value) ? three_digits(fabs(value)) : 0;
    const unit *best = NULL;
    for (const unit *u = units; u < units + RS_LENGTH(units); u++)
        if (u->quantity == quantity && u->said_from >= 0 && u->said_from <= size &&
            (best == NULL || u->said_from > best->said_from))
            best = u;
    if (best == NULL)
        best = &units[0];
    const double shown = three_digits(value / (best->factor * pow(10, best->power))) + 0.0;
    rs_phrase phrase;
    (void)snprintf(phrase.text, sizeof phrase.text, "%.6g%s%s", shown,
                   *best->name != '\0' ? " " : "", best->name);
    return phrase;
}

/* The numbers with suffixes of units.h. */
#include "base/units.h"

#include "base/number.h"
#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { NUMBER_TEXT_MAX = 128, SAID_MAX = 8 };

/* The suffixes that each quantity may carry, and those that rs_say takes from a size in cgs up. */
static const struct {
    const char *suffixes;
    struct {
        const char *suffix;
        double from;
    } said[SAID_MAX];
} quantities[] = {
    [RS_PLAIN] = {"", {{"", 0}}},
    [RS_DISTANCE] = {"cm m km Mm Gm Rsun au",
                     {{"cm", 0}, {"m", 1e2}, {"km", 1e5}, {"Mm", 1e8}, {"Rsun", 1e11}}},
    [RS_TIME] = {"ns us ms s min ks h d yr",
                 {{"s", 0},
                  {"ns", 1e-9},
                  {"us", 1e-6},
                  {"ms", 1e-3},
                  {"s", 1},
                  {"ks", 1e3},
                  {"d", 1e6},
                  {"yr", 3.15576e7}}},
    [RS_SPEED] = {"cm/s m/s km/s", {{"cm/s", 0}, {"m/s", 1e2}, {"km/s", 1e5}}},
    [RS_MASS] = {"g kg Msun", {{"g", 0}, {"Msun", 1e30}}},
    [RS_MASS_RATE] = {"g/s kg/s Msun/yr", {{"g/s", 0}}},
    [RS_TEMPERATURE] = {"K kK", {{"K", 0}}},
    [RS_WAVELENGTH] = {"mA pm A Angstrom nm um micron mm cm m",
                       {{"mA", 0}, {"nm", 2e-8}, {"um", 1e-3}, {"mm", 0.1}, {"cm", 1}}},
    [RS_MAGNETIC_FIELD] = {"G kG gauss mT T tesla", {{"G", 0}, {"kG", 1e3}}},
};

static const char *skip_blanks(const char *text)
{
    return text + rs_text_span(text, "");
}

/* Letter case is free, except where it parts milli from mega. */
static bool find_unit(const char *suffix, rs_quantity quantity, rs_unit *unit)
{
    const bool case_matters = strcasecmp(suffix, "mm") == 0 || strcasecmp(suffix, "ms") == 0;
    char names[NUMBER_TEXT_MAX], *rest = names;
    (void)snprintf(names, sizeof names, " %s", quantities[quantity].suffixes); /* "" comes first */
    for (const char *name; (name = strsep(&rest, " ")) != NULL;)
        if ((case_matters ? strcmp : strcasecmp)(suffix, name) == 0)
            return rs_unit_parse(name, RS_IN_SUFFIX, unit);
    return false;
}

static rs_status refuse_suffix(const char *text, const char *suffix, rs_quantity quantity,
                               rs_error *err)
{
    if (*suffix == ',')
        return RS_FAIL(err, "'%.80s' is not one number; give one value, with a decimal point",
                       text);
    if (quantity == RS_PLAIN)
        return RS_FAIL(err, "'%.80s' is not a number; give it in cgs, with no unit", text);
    return RS_FAIL(err, "'%.80s' has an unknown unit; use one of %s", text,
                   quantities[quantity].suffixes);
}

/* The number in the first `length` characters of `text`, times 10^power, rounded once. */
static double shifted(const char *text, size_t length, int power)
{
    size_t digits = strcspn(text, "eEdD");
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
    const bool fits = snprintf(copy, sizeof copy, "%s", text) < NUMBER_TEXT_MAX;
    const char *const start = rs_text_trim(copy), *const end = rs_number_parse(start, &number);
    if (!fits || end == start)
        return RS_FAIL(err, "'%.80s' is not a number", text);
    const char *suffix = skip_blanks(end);
    if (*suffix == '/') {
        const char *const below = skip_blanks(suffix + 1);
        const char *const after = rs_number_parse(below, &divisor);
        suffix = after == below ? suffix : skip_blanks(after);
    }
    rs_unit unit;
    if (!find_unit(suffix, quantity, &unit))
        return refuse_suffix(text, suffix, quantity, err);
    if (unit.power != 0 && isfinite(number))
        number = shifted(start, (size_t)(end - start), unit.power);
    number = number * unit.factor / divisor;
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
    const char *suffix = "";
    for (size_t i = 0; i < SAID_MAX && quantities[quantity].said[i].suffix != NULL; i++)
        if (quantities[quantity].said[i].from <= size)
            suffix = quantities[quantity].said[i].suffix;
    rs_unit unit;
    (void)rs_unit_parse(suffix, RS_IN_SUFFIX, &unit);
    const double shown = three_digits(value / (unit.factor * pow(10, unit.power))) + 0.0;
    rs_phrase phrase;
    (void)snprintf(phrase.text, sizeof phrase.text, "%.6g%s%s", shown, *suffix != '\0' ? " " : "",
                   suffix);
    return phrase;
}

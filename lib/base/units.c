#include "base/units.h"

#include "base/constants.h"
#include "base/number.h"
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { UNIT_MAX = 64 };

#define FORCE .length = 1, .mass = 1, .time = -2
#define ENERGY .length = 2, .mass = 1, .time = -2
#define PRESSURE .length = -1, .mass = 1, .time = -2

/* Each unit has its spellings, parted by blanks. The words with no dimension add no factor, as in
 * "ln(g/cm3)". In a heading, the `suffix` units are more often names, or Mm in lower case. */
#define UNIT(spellings, size, ten, ...)                                                            \
    .names = spellings, .unit = {.factor = (size), .power = (ten), .dimension = {__VA_ARGS__}}
static const struct {
    const char *names;
    rs_unit unit;
    bool suffix;
} units[] = {
    {UNIT("mA", 1, -11, .length = 1), .suffix = true},
    {UNIT("pm", 1, -10, .length = 1), .suffix = true},
    {UNIT("A", 1, -8, .length = 1), .suffix = true},
    {UNIT("Angstrom", 1, -8, .length = 1)},
    {UNIT("nm", 1, -7, .length = 1)},
    {UNIT("um micron", 1, -4, .length = 1)},
    {UNIT("mm", 1, -1, .length = 1), .suffix = true},
    {UNIT("cm", 1, 0, .length = 1)},
    {UNIT("m", 1, 2, .length = 1)},
    {UNIT("km", 1, 5, .length = 1)},
    {UNIT("Mm", 1, 8, .length = 1)},
    {UNIT("Gm", 1, 11, .length = 1), .suffix = true},
    {UNIT("Rsun R_sun solRad", RS_SOLAR_RADIUS, 0, .length = 1)},
    {UNIT("au", 1.495978707e13, 0, .length = 1)},
    {UNIT("cc", 1, 0, .length = 3)},
    {UNIT("g gm", 1, 0, .mass = 1)},
    {UNIT("kg", 1, 3, .mass = 1)},
    {UNIT("Msun", RS_SOLAR_MASS, 0, .mass = 1)},
    {UNIT("ns", 1, -9, .time = 1)},
    {UNIT("us", 1, -6, .time = 1)},
    {UNIT("ms", 1, -3, .time = 1), .suffix = true},
    {UNIT("s sec", 1, 0, .time = 1)},
    {UNIT("min", 60, 0, .time = 1), .suffix = true},
    {UNIT("ks", 1, 3, .time = 1)},
    {UNIT("h", 3600, 0, .time = 1), .suffix = true},
    {UNIT("d", 86400, 0, .time = 1), .suffix = true},
    {UNIT("yr", 3.15576e7, 0, .time = 1)}, /* Julian */
    {UNIT("K kelvin", 1, 0, .temperature = 1)},
    {UNIT("kK", 1, 3, .temperature = 1)},
    {UNIT("MK", 1, 6, .temperature = 1)},
    {UNIT("gcc", 1, 0, .length = -3, .mass = 1)},
    {UNIT("kms", 1, 5, .length = 1, .time = -1)},
    {UNIT("dyn dyne dynes", 1, 0, FORCE)},
    {UNIT("N", 1, 5, FORCE)},
    {UNIT("erg", 1, 0, ENERGY)},
    {UNIT("J", 1, 7, ENERGY)},
    {UNIT("W", 1, 7, .length = 2, .mass = 1, .time = -3)},
    {UNIT("Ba", 1, 0, PRESSURE)},
    {UNIT("Pa", 1, 1, PRESSURE)},
    {UNIT("hPa", 1, 3, PRESSURE)},
    {UNIT("kPa", 1, 4, PRESSURE)},
    {UNIT("MPa", 1, 7, PRESSURE)},
    {UNIT("GPa", 1, 10, PRESSURE)},
    {UNIT("bar", 1, 6, PRESSURE)},
    {UNIT("atm", 1.01325e6, 0, PRESSURE)},
    {UNIT("G gauss", 1, 0, 0), .suffix = true},
    {UNIT("kG", 1, 3, 0), .suffix = true},
    {UNIT("mT", 1, 1, 0), .suffix = true},
    {UNIT("T tesla", 1, 4, 0), .suffix = true},
    {UNIT("amu cgs ln lg log dex", 1, 0, 0)},
};

/* Takes the unit whose name starts here. In a heading letter case is free, except where it could
 * turn milli into mega. */
static bool read_word(const char **text, rs_unit_place place, rs_unit *term)
{
    const char *const word = *text;
    for (size_t i = 0; i < RS_LENGTH(units); i++) {
        for (const char *name = units[i].names; *name != '\0'; name += *name == ' ') {
            const size_t length = strcspn(name, " ");
            if ((place == RS_IN_SUFFIX ? strncmp(name, word, length) == 0
                                       : !units[i].suffix && strncasecmp(name, word, length) == 0 &&
                                             !(*name == 'M' && *word == 'm')) &&
                !isalpha((unsigned char)word[length])) {
                *term = units[i].unit;
                *text += length;
                return true;
            }
            name += length;
        }
    }
    return false;
}

static bool take(const char **text, const char *sign)
{
    const bool found = strncmp(*text, sign, strlen(sign)) == 0;
    *text += found ? strlen(sign) : 0;
    return found;
}

/* Reads "3", "-3", "^-3", "**3", "^{-3}" or superscripts, if there is a power. */
static int read_power(const char **text)
{
    static const char *const superscripts[] = {"\u00b9", "\u00b2", "\u00b3"};
    const char *c = *text + strspn(*text, "^*${");
    c += c != *text && *c == '(';
    const size_t signed_by = rs_number_sign_length(c);
    const int sign = take(&c, "\u207b") || (signed_by > 0 && *c != '+') ? -1 : 1;
    c += signed_by;
    int power = -1;
    for (int digits = 0; digits < 2 && isdigit((unsigned char)*c); digits++)
        power = 10 * (digits > 0 ? power : 0) + (*c++ - '0');
    for (int i = 0; i < 3 && power < 0; i++)
        power = take(&c, superscripts[i]) ? i + 1 : -1;
    *text = power < 0 ? *text : c;
    return power < 0 ? 1 : sign * power;
}

static double size_of(rs_unit unit)
{
    return unit.factor * pow(10, unit.power);
}

bool rs_unit_parse(const char *text, rs_unit_place place, rs_unit *unit)
{
    *unit = (rs_unit){.factor = 1};
    if (strlen(text) > UNIT_MAX)
        return false;
    int side = 1;
    for (const char *c = text; *(c += rs_text_span(c, "_*.()[]{}$")) != '\0';) {
        side = *c == '/' ? -1 : side;
        if (take(&c, "/") || take(&c, "\u00b7"))
            continue;
        rs_unit term = {0};
        const char *const start = c;
        const bool word = isalpha((unsigned char)*c);
        if (word ? !read_word(&c, place, &term) : (c = rs_number_parse(c, &term.factor)) == start)
            return false;
        const int power = side * read_power(&c);
        const double factor = pow(term.factor, abs(power));
        unit->factor = power < 0 ? unit->factor / factor : unit->factor * factor;
        unit->power += power * term.power;
        unit->dimension.length += power * term.dimension.length;
        unit->dimension.mass += power * term.dimension.mass;
        unit->dimension.time += power * term.dimension.time;
        unit->dimension.temperature += power * term.dimension.temperature;
        side = place == RS_IN_NAME && word ? -1 : side;
    }
    return isfinite(size_of(*unit)) && size_of(*unit) > 0;
}

static bool same_dimension(rs_dimension a, rs_dimension b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

static bool is_blank(const char *text)
{
    return text[strspn(text, "-[]() ")] == '\0';
}

bool rs_unit_factor(const char *text, rs_dimension dimension, double *factor)
{
    *factor = 1;
    if (strcasecmp(text, "SI") == 0)
        *factor = pow(1e2, dimension.length) * pow(1e3, dimension.mass);
    if (is_blank(text) || strcasecmp(text, "SI") == 0)
        return true;
    for (rs_unit_place place = RS_IN_HEADING; place <= RS_IN_NAME; place++) {
        rs_unit unit;
        if (rs_unit_parse(text, place, &unit) &&
            (same_dimension(unit.dimension, dimension) ||
             same_dimension(unit.dimension, (rs_dimension){0}))) {
            *factor = size_of(unit);
            return true;
        }
    }
    return false;
}

bool rs_unit_gauss(const char *text, double *factor)
{
    char one[UNIT_MAX];
    rs_error ignored = {0};
    const char *const start = text + strspn(text, "[( ");
    (void)snprintf(one, sizeof one, "%s%.*s", isdigit((unsigned char)*start) ? "" : "1",
                   (int)strcspn(start, "])"), start);
    *factor = strcasecmp(text, "SI") == 0 ? 1e4 : 1;
    return is_blank(text) || strcasecmp(text, "SI") == 0 || strcasecmp(text, "cgs") == 0 ||
           (rs_quantity_parse(one, RS_MAGNETIC_FIELD, factor, &ignored) == RS_OK && *factor > 0);
}

double rs_unit_size(const char *text)
{
    rs_unit unit;
    return is_blank(text) ? 1 : rs_unit_parse(text, RS_IN_HEADING, &unit) ? size_of(unit) : NAN;
}

#include "table/unit.h"

#include "base/constants.h"
#include "base/error.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { UNIT_MAX = 64 };

typedef struct {
    const char *name;
    double factor;
    rs_dimension dimension;
} unit;

/* The words with no dimension add no factor, as in "ln(g/cm3)". */
static const unit units[] = {
    {"cm", 1, {1, 0, 0, 0}},
    {"m", 1e2, {1, 0, 0, 0}},
    {"km", 1e5, {1, 0, 0, 0}},
    {"Mm", 1e8, {1, 0, 0, 0}},
    {"Rsun", RS_SOLAR_RADIUS, {1, 0, 0, 0}},
    {"solRad", RS_SOLAR_RADIUS, {1, 0, 0, 0}},
    {"g", 1, {0, 1, 0, 0}},
    {"gm", 1, {0, 1, 0, 0}},
    {"kg", 1e3, {0, 1, 0, 0}},
    {"s", 1, {0, 0, 1, 0}},
    {"sec", 1, {0, 0, 1, 0}},
    {"K", 1, {0, 0, 0, 1}},
    {"kelvin", 1, {0, 0, 0, 1}},
    {"kK", 1e3, {0, 0, 0, 1}},
    {"MK", 1e6, {0, 0, 0, 1}},
    {"cc", 1, {3, 0, 0, 0}},
    {"gcc", 1, {-3, 1, 0, 0}},
    {"kms", 1e5, {1, 0, -1, 0}},
    {"dyn", 1, {1, 1, -2, 0}},
    {"dyne", 1, {1, 1, -2, 0}},
    {"dynes", 1, {1, 1, -2, 0}},
    {"N", 1e5, {1, 1, -2, 0}},
    {"erg", 1, {2, 1, -2, 0}},
    {"J", 1e7, {2, 1, -2, 0}},
    {"W", 1e7, {2, 1, -3, 0}},
    {"Ba", 1, {-1, 1, -2, 0}},
    {"Pa", 10, {-1, 1, -2, 0}},
    {"kPa", 1e4, {-1, 1, -2, 0}},
    {"bar", 1e6, {-1, 1, -2, 0}},
    {"hPa", 1e3, {-1, 1, -2, 0}},
    {"MPa", 1e7, {-1, 1, -2, 0}},
    {"GPa", 1e10, {-1, 1, -2, 0}},
    {"atm", 1.01325e6, {-1, 1, -2, 0}},
    {"amu", 1, {0}},
    {"lg", 1, {0}},
    {"cgs", 1, {0}},
    {"ln", 1, {0}},
    {"log", 1, {0}},
    {"dex", 1, {0}},
};

/* Letter case is free, except where it could turn mega into milli. */
static const unit *find_unit(const char *name, size_t length)
{
    for (size_t i = 0; i < RS_LENGTH(units); i++)
        if (strlen(units[i].name) == length && strncasecmp(units[i].name, name, length) == 0)
            return units[i].name[0] == 'M' && name[0] == 'm' ? NULL : &units[i];
    return NULL;
}

/* Reads "3", "-3", "^-3", "**3" or "^{-3}", if there is one. */
static int read_power(const char **text)
{
    const char *c = *text + strspn(*text, "^*${");
    c += c != *text && *c == '(';
    const int sign = *c == '-' ? -1 : 1;
    c += *c == '-' || *c == '+';
    if (!isdigit((unsigned char)*c))
        return 1;
    int power = *c++ - '0';
    if (isdigit((unsigned char)*c))
        power = 10 * power + (*c++ - '0');
    *text = c;
    return sign * power;
}

static bool read_word(const char **text, unit *term)
{
    size_t length = 0;
    while (isalpha((unsigned char)(*text)[length]))
        length++;
    if (strncasecmp(*text, "R_sun", 5) == 0) {
        *term = *find_unit("Rsun", 4);
        *text += 5;
        return true;
    }
    const unit *const found = find_unit(*text, length);
    if (found != NULL)
        *term = *found;
    *text += length;
    return found != NULL;
}

static bool read_term(const char **text, unit *term)
{
    if (isalpha((unsigned char)**text))
        return read_word(text, term);
    const char *const start = *text;
    *text = rs_number_parse(start, &term->factor);
    return *text != start;
}

/* All that follows a slash divides, as in "erg/g K". With `sloppy`, all but the first unit does,
 * as in the name "rho_g_cm3". */
static bool read_product(const char *text, bool sloppy, unit *product)
{
    *product = (unit){.factor = 1};
    int side = 1;
    for (const char *c = text; *(c += strspn(c, " _*.()[]{}$")) != '\0';) {
        if (*c == '/') {
            side = -1;
            c++;
            continue;
        }
        unit term = {0};
        if (!read_term(&c, &term))
            return false;
        const int power = side * read_power(&c);
        product->factor *= pow(term.factor, power);
        product->dimension.length += power * term.dimension.length;
        product->dimension.mass += power * term.dimension.mass;
        product->dimension.time += power * term.dimension.time;
        product->dimension.temperature += power * term.dimension.temperature;
        if (sloppy && term.name != NULL)
            side = -1;
    }
    return isfinite(product->factor) && product->factor > 0;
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
    for (int sloppy = 0; sloppy < 2 && strlen(text) <= UNIT_MAX; sloppy++) {
        unit product;
        if (read_product(text, sloppy, &product) &&
            (same_dimension(product.dimension, dimension) ||
             same_dimension(product.dimension, (rs_dimension){0}))) {
            *factor = product.factor;
            return true;
        }
    }
    return false;
}

double rs_unit_size(const char *text)
{
    unit product;
    if (is_blank(text))
        return 1;
    return strlen(text) <= UNIT_MAX && read_product(text, false, &product) ? product.factor : NAN;
}

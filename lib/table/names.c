#include "table/names.h"

#include "base/error.h"

#include <ctype.h>
#include <string.h>

enum { NAME_LENGTH_MAX = 48 };

/* `usual` holds spellings in lower case and without punctuation, each between two blanks. */
static const struct {
    const char *exact, *usual, *unit;
    rs_dimension dimension;
} meanings[RS_IS_OTHER] = {
    [RS_IS_X] = {"x", " x ", "cm", {1, 0, 0, 0}},
    [RS_IS_Y] = {"y", " y ", "cm", {1, 0, 0, 0}},
    [RS_IS_HEIGHT] = {"z", " z h height heightz altitude geometricheight ", "cm", {1, 0, 0, 0}},
    [RS_IS_DEPTH] = {"depth", " depth geometricdepth ", "cm", {1, 0, 0, 0}},
    [RS_IS_RADIUS] = {"r", " r radius ", "cm", {1, 0, 0, 0}},
    [RS_IS_RADIUS_FRACTION] = {"r/R", " rr rrstar rdivr ", "1", {0}},
    [RS_IS_DENSITY] = {"rho", " rho density dens den massdensity \u03c1 ", "g/cm3", {-3, 1, 0, 0}},
    [RS_IS_TEMPERATURE] = {"T", " t tt temp temperature tgas ", "K", {0, 0, 0, 1}},
    [RS_IS_PRESSURE] = {"p",
                        " p pp pg pgas pres press pressure gaspressure ",
                        "dyn/cm2",
                        {-1, 1, -2, 0}},
    [RS_IS_UX] = {"ux", " ux vx velx ", "cm/s", {1, 0, -1, 0}},
    [RS_IS_UY] = {"uy", " uy vy vely ", "cm/s", {1, 0, -1, 0}},
    [RS_IS_UZ] = {"uz", " uz vz velz ", "cm/s", {1, 0, -1, 0}},
    [RS_IS_KAPPA] = {"kappa",
                     " kappa kap opacity kappar kappaross kapparos kapparosseland rosseland kross "
                     "abross \u03ba ",
                     "cm2/g",
                     {2, -1, 0, 0}},
    [RS_IS_KAPPA_PLAIN] = {"kappa_plain", " kappaplain ", "cm2/g", {2, -1, 0, 0}},
    [RS_IS_BOOST] = {"boost", " boost ", "1", {0}},
    [RS_IS_TAU] = {"tau", " tau taur tauross opticaldepth \u03c4 ", "1", {0}},
    [RS_IS_FLUX] = {"F_rad", " frad ", "erg/cm2/s", {0, 1, -3, 0}},
    [RS_IS_NU_SHOCK] = {"nu_shock", " nushock ", "cm2/s", {2, 0, -1, 0}},
    [RS_IS_CP] = {"cp", " cp ", "erg/g/K", {2, 0, -2, -1}},
    [RS_IS_GAMMA1] = {"gamma1", " gamma1 ", "1", {0}},
};

static const struct {
    const char *prefix;
    rs_scale scale;
} scales[] = {
    {"", RS_LINEAR}, {"ln", RS_LN}, {"log10", RS_LOG10}, {"log", RS_LOG10}, {"lg", RS_LOG10}};

/* Makes " word " from the letters and digits of a name. */
static void make_key(const char *name, size_t length, char *key)
{
    *key++ = ' ';
    for (size_t i = 0; i < length; i++)
        if (isalnum((unsigned char)name[i]) || (unsigned char)name[i] >= 0x80)
            *key++ = (char)tolower((unsigned char)name[i]);
    *key++ = ' ';
    *key = '\0';
}

static rs_meaning find_meaning(const char *key)
{
    int m = 0;
    while (m < RS_IS_OTHER && strstr(meanings[m].usual, key) == NULL)
        m++;
    return (rs_meaning)m;
}

static rs_spelling judge_spelling(const char *name, size_t length, const char *exact)
{
    if (strlen(exact) == length && strncmp(name, exact, length) == 0)
        return RS_EXACT;
    return length == 1 ? RS_DOUBTFUL : RS_USUAL;
}

static rs_name understand_word(const char *name, size_t length)
{
    char key[NAME_LENGTH_MAX + 3];
    for (size_t s = 0; s < RS_LENGTH(scales); s++) {
        const size_t skip = strlen(scales[s].prefix);
        make_key(name, length, key);
        if (strncmp(key + 1, scales[s].prefix, skip) != 0)
            continue;
        key[skip] = ' ';
        const rs_meaning m = find_meaning(key + skip);
        if (m != RS_IS_OTHER)
            return (rs_name){m, scales[s].scale,
                             judge_spelling(name + skip, length - skip, meanings[m].exact), ""};
    }
    return (rs_name){.meaning = RS_IS_OTHER, .unit = ""};
}

rs_name rs_name_understand(const char *name)
{
    const size_t length = strlen(name);
    if (length > NAME_LENGTH_MAX)
        return understand_word(name, 0);
    const rs_name whole = understand_word(name, length);
    for (size_t cut = 1; cut + 1 < length && whole.meaning == RS_IS_OTHER; cut++) {
        if (strchr("_/, ", name[cut]) == NULL)
            continue;
        rs_name part = understand_word(name, cut);
        part.unit = name + cut + 1;
        part.unit += strncmp(part.unit, "in ", 3) == 0 || strncmp(part.unit, "in_", 3) == 0 ? 3 : 0;
        double factor = 0;
        if (part.meaning != RS_IS_OTHER &&
            isalpha((unsigned char)part.unit[strspn(part.unit, " (")]) &&
            rs_unit_factor(part.unit, meanings[part.meaning].dimension, &factor))
            return part;
    }
    return whole;
}

rs_dimension rs_meaning_dimension(rs_meaning meaning)
{
    return meanings[meaning].dimension;
}

const char *rs_meaning_unit(rs_meaning meaning)
{
    return meanings[meaning].unit;
}

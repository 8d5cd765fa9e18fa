#include "table/names.h"

#include "base/error.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { NAME_LENGTH_MAX = 48 };

#define GAUSS "G"

/* `usual` holds spellings in lower case and without punctuation, each between two blanks. */
static const struct {
    const char *exact, *usual, *unit;
    rs_dimension dimension;
} meanings[RS_MEANINGS] = {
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
    [RS_IS_TAU] = {"tau",
                   " tau taur tauros tauross taurosseland opticaldepth rosselanddepth "
                   "rosselandopticaldepth \u03c4 ",
                   "1",
                   {0}},
    [RS_IS_FLUX] = {"F_rad", " frad ", "erg/cm2/s", {0, 1, -3, 0}},
    [RS_IS_NU_SHOCK] = {"nu_shock", " nushock ", "cm2/s", {2, 0, -1, 0}},
    [RS_IS_CP] = {"cp", " cp ", "erg/g/K", {2, 0, -2, -1}},
    [RS_IS_GAMMA1] = {"gamma1", " gamma1 ", "1", {0}},
    [RS_IS_BX] = {"bx", " bx ", GAUSS, {0}},
    [RS_IS_BY] = {"by", " by ", GAUSS, {0}},
    [RS_IS_BZ] = {"bz", " bz ", GAUSS, {0}},
    [RS_IS_OTHER] = {"", "", "", {0}},
    [RS_IS_TAU_MONO] = {"tau_500",
                        " tauc taucont taucontinuum taustd tauref taulambda taulam taunu tauv ",
                        "1",
                        {0}},
    [RS_IS_COLUMN_MASS] =
        {"column_mass",
         " m cmass colmass columnmass masscolumn mcol rhox columnmassdensity masscolumndensity ",
         "g/cm2",
         {-2, 1, 0, 0}},
    [RS_IS_ELECTRON_DENSITY] = {"n_e",
                                " ne nel nelec xne electrondensity electronnumberdensity ",
                                "1/cm3",
                                {-3, 0, 0, 0}},
    [RS_IS_ELECTRON_PRESSURE] = {"p_e",
                                 " pe pel pelec electronpressure ",
                                 "dyn/cm2",
                                 {-1, 1, -2, 0}},
    [RS_IS_HYDROGEN_DENSITY] = {"n_H",
                                " nh nhtot nhtotal hydrogendensity ",
                                "1/cm3",
                                {-3, 0, 0, 0}},
    [RS_IS_MU] = {"mu", " mu meanmolecularweight \u03bc ", "1", {0}},
    [RS_IS_HYDROGEN] = {"hydrogen", " hydrogen h1 xmassfractionh ", "1", {0}},
    [RS_IS_METALS] = {"metals", " metals zmassfractionmetals ", "1", {0}},
    [RS_IS_CONVECTIVE_FLUX] = {"F_conv", " fconv ", "erg/cm2/s", {0, 1, -3, 0}},
    [RS_IS_CV] = {"cv", " cv ", "erg/g/K", {2, 0, -2, -1}},
    [RS_IS_RATE] = {"rad_rate", " radrate ", "1/s", {0, 0, -1, 0}},
    [RS_IS_ULPS] = {"ulps", " ulps ", "1", {0}},
    [RS_IS_RADIATION_ENERGY] = {"E_rad", " erad ", "erg/cm3", {-1, 1, -2, 0}},
    [RS_IS_BX_FACE] = {"bx_face", " bxface ", GAUSS, {0}},
    [RS_IS_BY_FACE] = {"by_face", " byface ", GAUSS, {0}},
    [RS_IS_BZ_FACE] = {"bz_face", " bzface ", GAUSS, {0}},
    [RS_IS_BX_END] = {"bx_end", " bxend ", GAUSS, {0}},
    [RS_IS_BZ_END] = {"bz_end", " bzend ", GAUSS, {0}},
    [RS_IS_PLANCK_MEAN] = {"kappa_planck",
                           " kappaplanck kappap kappapl kapplanck kplanck planck planckmean "
                           "planckopacity \u03bap ",
                           "cm2/g",
                           {2, -1, 0, 0}},
};

static const struct {
    const char *prefix;
    rs_scale scale;
} scales[] = {{"", RS_LINEAR},   {"ln", RS_LN},    {"log10", RS_LOG10},
              {"log", RS_LOG10}, {"lg", RS_LOG10}, {"l", RS_LOG10}};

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

/* Such as " tau500nm ". Other endings, as in tau_cool, may name a time. */
static bool names_wavelength(const char *key)
{
    static const char *const stems[] = {"tau", "opticaldepth", "opticaldepthat", "\u03c4"};
    for (size_t i = 0; i < RS_LENGTH(stems); i++) {
        const char *const rest = rs_text_after(key, stems[i]);
        if (rest != NULL && isdigit((unsigned char)*rest))
            return true;
    }
    return false;
}

static rs_meaning find_meaning(const char *key)
{
    for (int m = 0; m < RS_MEANINGS; m++)
        if (strstr(meanings[m].usual, key) != NULL)
            return (rs_meaning)m;
    return names_wavelength(key) ? RS_IS_TAU_MONO : RS_IS_OTHER;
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
        const bool depth = m == RS_IS_TAU || m == RS_IS_TAU_MONO; /* alone has l, as in ltau */
        if (m != RS_IS_OTHER && (skip != 1 || depth))
            return (rs_name){m, scales[s].scale,
                             judge_spelling(name + skip, length - skip, meanings[m].exact), ""};
    }
    return (rs_name){.meaning = RS_IS_OTHER, .unit = ""};
}

rs_name rs_name_sense(const char *name)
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
            rs_meaning_factor(part.meaning, part.unit, &factor))
            return part;
    }
    return whole;
}

static rs_scale scale_of_unit(const char *unit)
{
    for (const char *c = unit; *c != '\0'; c++) {
        if (c > unit && isalpha((unsigned char)c[-1]))
            continue;
        if (rs_text_after(c, "ln") != NULL)
            return RS_LN;
        if (rs_text_after(c, "log") || rs_text_after(c, "lg") || rs_text_after(c, "dex"))
            return RS_LOG10;
    }
    return RS_LINEAR;
}

rs_name rs_column_sense(const rs_column *column)
{
    rs_name sense = rs_name_sense(column->name);
    if (*sense.unit == '\0')
        sense.unit = column->unit;
    if (sense.scale == RS_LINEAR)
        sense.scale = scale_of_unit(sense.unit);
    /* What stands in the brackets of "tau (500 nm)" or "tau(Ross)" is no unit. */
    if (sense.meaning == RS_IS_TAU && strcmp(sense.unit, "1") != 0 &&
        scale_of_unit(sense.unit) == RS_LINEAR) {
        sense.meaning = strpbrk(sense.unit, "0123456789") != NULL ? RS_IS_TAU_MONO : RS_IS_TAU;
        sense.unit = "";
    }
    return sense;
}

rs_dimension rs_meaning_dimension(rs_meaning meaning)
{
    return meanings[meaning].dimension;
}

bool rs_meaning_factor(rs_meaning meaning, const char *unit, double *factor)
{
    return strcmp(meanings[meaning].unit, GAUSS) == 0
               ? rs_unit_gauss(unit, factor)
               : rs_unit_factor(unit, meanings[meaning].dimension, factor);
}

const char *rs_meaning_unit(rs_meaning meaning)
{
    return meanings[meaning].unit;
}

/* The model files of MOOG: the type, a title, the count of depths, for most types a reference
 * wavelength, a row for each depth, the microturbulence and the abundances. */
#include "base/constants.h"
#include "base/number.h"
#include "base/text.h"
#include "foreign/foreign.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { COLUMNS_MAX = 9 };

/* A letter for each column: m is the column mass, r the Rosseland depth, c the depth at the
 * reference wavelength, T, p and e the temperature and the gas's and the
 * electrons' pressure, D the density, k the Rosseland mean, and a dot one of no use. */
typedef struct {
    const char *name, *columns;
    bool wavelength;
} model_type;

static const model_type types[] = {
    {"KURUCZ", "mTpek", false},   {"KURTYPE", "mTpe", true},      {"KUR-PADOVA", "cT.epD", true},
    {"BEGN", "rTpe.k", false},    {"NEWMARCS", "cTepD", true},    {"WEBMARCS", ".r..Tep", true},
    {"WEB2MARC", ".cTepm", true}, {"NEXTGEN", "cTpeD...k", true}, {"GENERIC", "cTpe", true},
};

static const model_type *type_named(const char *line)
{
    for (size_t i = 0; i < RS_LENGTH(types); i++) {
        const char *const rest = rs_text_after(line, types[i].name);
        if (rest != NULL && (*rest == '\0' || isspace((unsigned char)*rest)))
            return &types[i];
    }
    return NULL;
}

/* A whole number after any label, as in "NTAU  72"; NAN for another line. */
static double count_in(const char *line)
{
    double count = NAN;
    return rs_foreign_integers(line + strcspn(line, "0123456789"), &count, 1, 1) ? count : NAN;
}

/* The title may be blank. */
static bool starts(const char *const line[RS_FOREIGN_WINDOW])
{
    return type_named(line[0]) != NULL && (count_in(line[1]) >= 2 || count_in(line[2]) >= 2);
}

/* The first number from `least` to `most` that follows one of the labels, which end with NULL. */
static double labelled(const char *title, const char *const *labels, double least, double most)
{
    for (const char *at = title; *at != '\0'; at++) {
        if (at > title && isalpha((unsigned char)at[-1]))
            continue;
        for (const char *const *label = labels; *label != NULL; label++) {
            const char *const rest = rs_text_after(at, *label);
            double value = NAN;
            if (rest != NULL)
                (void)rs_number_parse(rest + rs_text_span(rest, "=:])"), &value);
            if (value >= least && value <= most)
                return value;
        }
    }
    return NAN;
}

/* MOOG ignores the title, but the programs that write it say "Teff=5777 log g=4.44" in some
 * spelling, or "5777/4.44/0.0". */
static void read_title(const char *title, rs_foreign *model)
{
    double teff = labelled(title, (const char *const[]){"teff", "t", NULL}, 1e3, 1e6);
    double logg = labelled(title, (const char *const[]){"gravity", "logg", "g", NULL}, -2, 10);
    double first = NAN, second = NAN;
    const char *const slash = rs_number_parse(title + strcspn(title, "0123456789"), &first);
    if (*slash == '/')
        (void)rs_number_parse(slash + 1 + strspn(slash + 1, " "), &second);
    if (isnan(logg) && first >= 1e3 && first <= 1e6 && second >= -2 && second <= 10) {
        teff = first;
        logg = second;
    }
    model->teff = teff;
    model->g = pow(10, logg);
    if (rs_text_after(title, "radstep") == NULL) /* in other titles Z may be a logarithm */
        return;
    model->hydrogen = labelled(title, (const char *const[]){"x", NULL}, 0, 1);
    model->metals = labelled(title, (const char *const[]){"z", NULL}, 0, 1);
    model->alpha_fe = labelled(title, (const char *const[]){"alpha/fe", NULL}, -2, 2);
}

static rs_status read_head(rs_foreign *model, const model_type **type, size_t *depths,
                           rs_error *err)
{
    char *line = NULL;
    double wavelength = 0;
    RS_TRY(rs_foreign_line(model, &line, err));
    *type = type_named(line);
    RS_TRY(rs_lines_next(model->lines, &line, err));
    read_title(line != NULL ? line : "", model);
    RS_TRY(rs_foreign_line(model, &line, err));
    if (*type == NULL || isnan(count_in(line)))
        return RS_FAIL_AT(model->lines, err,
                          "MOOG's count of depths should be here, after its type and a title");
    RS_TRY(rs_foreign_count(model, count_in(line), depths, err));
    return (*type)->wavelength ? rs_foreign_list(model, &wavelength, 1, 1, err) : RS_OK;
}

static rs_status read_depth(rs_foreign *model, const char *columns, rs_error *err)
{
    static const char letters[] = "mrcTpeDk";
    static const rs_foreign_quantity meant[] = {RS_F_COLUMN_MASS, RS_F_TAU,   RS_F_TAU_500,
                                                RS_F_T,           RS_F_P_GAS, RS_F_ELECTRONS,
                                                RS_F_RHO,         RS_F_KAPPA};
    double x[COLUMNS_MAX], *v = NULL;
    RS_TRY(rs_foreign_list(model, x, strlen(columns), strlen(columns), err));
    RS_TRY(rs_foreign_add(model, &v, err));
    for (size_t c = 0; columns[c] != '\0'; c++)
        if (columns[c] != '.')
            v[meant[strchr(letters, columns[c]) - letters]] = x[c];
    return RS_OK;
}

/* MOOG's own rules tell a logarithm from a number, and the electrons' pressure from their density.
 */
static void settle_scales(rs_foreign *model)
{
    const double *const top = model->layers[0].v, *const low = model->layers[model->count - 1].v;
    const bool logarithm[RS_F_QUANTITIES] = {
        [RS_F_TAU] = top[RS_F_TAU] < 0,
        [RS_F_TAU_500] = top[RS_F_TAU_500] < 0,
        [RS_F_P_GAS] = low[RS_F_P_GAS] / top[RS_F_P_GAS] < 10 || low[RS_F_P_GAS] < 20,
        [RS_F_ELECTRONS] = low[RS_F_ELECTRONS] / top[RS_F_ELECTRONS] < 20};
    for (size_t k = 0; k < model->count; k++)
        for (int q = 0; q < RS_F_QUANTITIES; q++)
            if (logarithm[q])
                model->layers[k].v[q] = pow(10, model->layers[k].v[q]);
    const bool pressure = low[RS_F_ELECTRONS] < 1e7;
    for (size_t k = 0; k < model->count && pressure; k++)
        model->layers[k].v[RS_F_ELECTRONS] /= RS_BOLTZMANN * model->layers[k].v[RS_F_T];
}

/* After the microturbulence comes "NATOMS count [M/H]", which scales the metals of Asplund et al.
 * (2009). */
static rs_status read_metallicity(rs_foreign *model, rs_error *err)
{
    const double helium_to_hydrogen = 0.2485 / 0.7381, metals_to_hydrogen = 0.0134 / 0.7381;
    char *line = NULL;
    double x[2];
    do
        RS_TRY(rs_foreign_line(model, &line, err));
    while (!isalpha((unsigned char)*line));
    if (rs_number_fields(line + strcspn(line, "0123456789"), x, 2, NULL) < 2 || !(fabs(x[1]) < 20))
        return RS_FAIL_AT(model->lines, err,
                          "MOOG's NATOMS should be here, with a count and [M/H]");
    model->feh = x[1];
    if (model->hydrogen > 0 && model->metals >= 0)
        return RS_OK;
    const double metals = metals_to_hydrogen * pow(10, x[1]);
    model->hydrogen = 1 / (1 + helium_to_hydrogen + metals);
    model->metals = metals * model->hydrogen;
    return rs_note(model->header, err, "X and Z derived from [M/H] = %g", x[1]);
}

static rs_status read_model(rs_foreign *model, rs_error *err)
{
    const model_type *type = NULL;
    size_t depths = 0;
    RS_TRY(read_head(model, &type, &depths, err));
    while (model->count < depths)
        RS_TRY(read_depth(model, type->columns, err));
    settle_scales(model);
    RS_TRY(read_metallicity(model, err));
    model->partial = true;
    if (model->g > 0)
        return rs_note(model->header, err, "g taken from the title; --logg sets it");
    return rs_foreign_has(model, RS_F_COLUMN_MASS) ? rs_foreign_gravity(model, err) : RS_OK;
}

const rs_foreign_format rs_moog_format = {"a model for MOOG", starts, read_model};

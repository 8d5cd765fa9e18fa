#include "state/state_columns.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MEANING(m) (1ULL << (m))
#define HEIGHTS                                                                                    \
    (MEANING(RS_IS_HEIGHT) | MEANING(RS_IS_DEPTH) | MEANING(RS_IS_RADIUS) |                        \
     MEANING(RS_IS_RADIUS_FRACTION))

/* Beyond the rounding of exp and log, and so a real edit. */
#define EDIT_TOLERANCE 1e-13

/* Far beyond any gas, yet T^4 and products of a few such numbers stay finite. */
#define LN_MAX 115.0

typedef enum { ANY_SIGN, NOT_NEGATIVE, POSITIVE } sign_rule;

static const struct {
    rs_meaning meaning;
    sign_rule sign;
} fields[RS_FIELDS] = {
    [RS_LNRHO] = {RS_IS_DENSITY, POSITIVE},
    [RS_LNT] = {RS_IS_TEMPERATURE, POSITIVE},
    [RS_UX] = {RS_IS_UX, ANY_SIGN},
    [RS_UY] = {RS_IS_UY, ANY_SIGN},
    [RS_UZ] = {RS_IS_UZ, ANY_SIGN},
    [RS_KAPPA] = {RS_IS_KAPPA, POSITIVE},
    [RS_BOOST] = {RS_IS_BOOST, POSITIVE},
    [RS_TAU] = {RS_IS_TAU, NOT_NEGATIVE},
    [RS_F_RAD] = {RS_IS_FLUX, ANY_SIGN},
    [RS_NU_SHOCK] = {RS_IS_NU_SHOCK, ANY_SIGN},
    [RS_OWN_P] = {RS_IS_PRESSURE, POSITIVE},
    [RS_OWN_CP] = {RS_IS_CP, POSITIVE},
    [RS_OWN_GAMMA1] = {RS_IS_GAMMA1, POSITIVE},
    [RS_F_CONV] = {RS_IS_CONVECTIVE_FLUX, ANY_SIGN},
    [RS_ALFVEN_X] = {RS_IS_ALFVEN_X, ANY_SIGN},
    [RS_ALFVEN_Y] = {RS_IS_ALFVEN_Y, ANY_SIGN},
    [RS_ALFVEN_Z] = {RS_IS_ALFVEN_Z, ANY_SIGN},
    [RS_OWN_CV] = {RS_IS_CV, POSITIVE},
    [RS_OWN_RATE] = {RS_IS_RATE, ANY_SIGN},
    [RS_ULPS] = {RS_IS_ULPS, ANY_SIGN},
};

/* The best column for each meaning and scale, with the name of an equally good one. */
typedef struct {
    rs_reader *reader;
    rs_state_column best[RS_MEANINGS][RS_LOG10 + 1];
    const char *rival[RS_MEANINGS][RS_LOG10 + 1];
} survey;

static void survey_columns(survey *s)
{
    size_t count = 0;
    const rs_column *const columns = rs_reader_columns(s->reader, &count);
    for (size_t c = 0; c < count; c++) {
        const rs_name sense = rs_column_sense(&columns[c]);
        if (sense.meaning == RS_IS_OTHER ||
            (sense.meaning > RS_IS_OTHER &&
             (sense.meaning < RS_IS_CONVECTIVE_FLUX || sense.spelling != RS_EXACT))) {
            if (rs_reader_origin(s->reader) == RS_FROM_PERSON)
                rs_reader_ignore(s->reader, c);
            continue;
        }
        rs_state_column *const best = &s->best[sense.meaning][sense.scale];
        if (best->name == NULL || sense.spelling < best->sense.spelling) {
            *best = (rs_state_column){.name = columns[c].name, .index = c, .sense = sense};
            s->rival[sense.meaning][sense.scale] = NULL;
        } else if (sense.spelling == best->sense.spelling) {
            s->rival[sense.meaning][sense.scale] = columns[c].name;
        }
    }
}

static rs_status accept(const survey *s, const rs_state_column *found, rs_state_column *column,
                        rs_error *err)
{
    const char *const file = rs_reader_name(s->reader);
    const rs_meaning meaning = found->sense.meaning;
    const char *const rival = s->rival[meaning][found->sense.scale];
    if (rival != NULL)
        return RS_FAIL(err, "%s: the columns %s and %s mean the same; rename or remove one", file,
                       found->name, rival);
    const char *const unit = found->sense.unit;
    *column = *found;
    if (!rs_unit_factor(unit, rs_meaning_dimension(meaning), &column->factor))
        return RS_FAIL(err,
                       "%s: the unit '%s' of %s is unknown, or not one like %s; name another with "
                       "--columns",
                       file, unit, found->name, rs_meaning_unit(meaning));
    column->ln_factor = log(column->factor);
    return RS_OK;
}

/* Takes the first column with one of the meanings, unless a later one is less doubtful. */
static rs_status pick(const survey *s, unsigned long long meanings, rs_state_column *column,
                      rs_error *err)
{
    const rs_state_column *found = NULL;
    for (int m = 0; m < RS_MEANINGS; m++) {
        for (int scale = RS_LINEAR; scale <= RS_LOG10 && (meanings & MEANING(m)); scale++) {
            const rs_state_column *const c = &s->best[m][scale];
            if (c->name != NULL && (found == NULL || (found->sense.spelling == RS_DOUBTFUL &&
                                                      c->sense.spelling != RS_DOUBTFUL)))
                found = c;
        }
    }
    return found != NULL ? accept(s, found, column, err) : RS_OK;
}

static rs_status missing(const survey *s, const char *what, const char *names, rs_error *err)
{
    char list[160] = "";
    size_t count = 0, used = 0;
    const rs_column *const columns = rs_reader_columns(s->reader, &count);
    for (size_t c = 0; c < count && used < sizeof list; c++)
        used += (size_t)snprintf(list + used, sizeof list - used, " %s", columns[c].name);
    return RS_FAIL(err,
                   "%s: no column for %s (%s) among:%s%s; add one, or rename them with --columns",
                   rs_reader_name(s->reader), what, names, list, used < sizeof list ? "" : "...");
}

static rs_status pick_axes(const survey *s, rs_state_column axis[3], rs_error *err)
{
    rs_state_column *const z = &axis[RS_Z];
    RS_TRY(pick(s, HEIGHTS, z, err));
    if (z->name == NULL)
        return missing(s, "height", "z, depth or r", err);
    if (z->sense.meaning == RS_IS_DEPTH)
        z->factor = -z->factor;
    if (z->sense.meaning == RS_IS_RADIUS_FRACTION) {
        z->factor *= rs_reader_options(s->reader)->radius;
        if (isnan(z->factor))
            return RS_FAIL(err, "%s: %s needs the star's radius; give it, as in --radius 1Rsun",
                           rs_reader_name(s->reader), z->name);
    }
    /* X and Y are mass fractions, unless the height is Z. */
    for (int d = RS_X; d <= RS_Y; d++) {
        const rs_state_column *const c = &s->best[RS_IS_X + d][RS_LINEAR];
        if (c->name != NULL && (c->sense.spelling != RS_DOUBTFUL || z->name[0] == 'Z'))
            RS_TRY(accept(s, c, &axis[d], err));
    }
    return RS_OK;
}

/* A pressure alone is not taken for thermodynamics of the table's own, unless it is a model's. */
static bool has_own_thermodynamics(const survey *s, const rs_header *given)
{
    if (rs_header_find(given, "mu") || rs_header_find(given, "gamma") ||
        rs_header_find(given, "eos"))
        return false;
    const rs_origin origin = rs_reader_origin(s->reader);
    return origin == RS_FROM_MODEL || origin == RS_FROM_CODE ||
           (origin == RS_FROM_PERSON &&
            (s->best[RS_IS_CP][RS_LINEAR].name || s->best[RS_IS_GAMMA1][RS_LINEAR].name));
}

rs_status rs_state_columns_find(rs_reader *reader, const rs_header *given,
                                rs_state_columns *columns, rs_error *err)
{
    survey s = {.reader = reader};
    *columns = (rs_state_columns){0};
    rs_state_column *const field = columns->field;
    survey_columns(&s);
    RS_TRY(pick_axes(&s, columns->axis, err));
    const bool own = has_own_thermodynamics(&s, given);
    for (int f = 0; f < RS_FIELDS; f++)
        if (own || f < RS_OWN_P || (f > RS_OWN_GAMMA1 && f != RS_OWN_CV))
            RS_TRY(pick(&s, MEANING(fields[f].meaning), &field[f], err));
    RS_TRY(pick(&s, MEANING(RS_IS_KAPPA_PLAIN), &field[RS_KAPPA], err));
    for (int f = RS_LNRHO; f <= RS_LNT; f++) {
        const rs_state_column *const ln = &s.best[fields[f].meaning][RS_LN];
        if (ln->name != NULL && field[f].sense.scale == RS_LINEAR)
            RS_TRY(accept(&s, ln, &columns->exact[f], err));
    }
    columns->from_pressure = field[RS_LNRHO].name == NULL;
    if (columns->from_pressure)
        RS_TRY(pick(&s, MEANING(RS_IS_PRESSURE), &field[RS_LNRHO], err));
    if (field[RS_LNRHO].name == NULL)
        return missing(&s, "density", "rho, lnrho, logrho or p", err);
    return field[RS_LNT].name != NULL ? RS_OK : missing(&s, "temperature", "T, lnT or logT", err);
}

static rs_status read_value(const rs_state_column *c, const double *row, sign_rule sign,
                            double *value, rs_error *err)
{
    const double cell = row[c->index];
    const rs_scale scale = c->sense.scale;
    *value = c->factor * (scale == RS_LINEAR ? cell : scale == RS_LN ? exp(cell) : pow(10, cell));
    if (!isfinite(*value))
        return RS_FAIL(err, "%s is %g, which is out of range; mend it, or check the column's name",
                       c->name, cell);
    if ((sign == POSITIVE && *value <= 0) || (sign == NOT_NEGATIVE && *value < 0))
        return RS_FAIL(err,
                       "%s is %g, but must be positive; mend it, or name a column of logarithms "
                       "ln%s or log%s",
                       c->name, cell, c->name, c->name);
    return RS_OK;
}

static rs_status read_logarithm(const rs_state_column *c, const double *row, double *value,
                                rs_error *err)
{
    const double cell = row[c->index];
    if (c->sense.scale == RS_LINEAR) {
        RS_TRY(read_value(c, row, POSITIVE, value, err));
        *value = log(*value);
    } else {
        *value = (c->sense.scale == RS_LN ? cell : cell * M_LN10) + c->ln_factor;
    }
    if (!(fabs(*value) < LN_MAX))
        return RS_FAIL(err, "%s is %g, which no gas has; mend it, or check the column's name",
                       c->name, cell);
    return RS_OK;
}

rs_status rs_state_columns_convert(const rs_state_columns *columns, const rs_eos *eos,
                                   const double *row, rs_point *point, size_t *edited,
                                   rs_error *err)
{
    double *const field = point->field;
    for (int d = RS_X; d <= RS_Z; d++)
        if (columns->axis[d].name != NULL)
            RS_TRY(read_value(&columns->axis[d], row, ANY_SIGN, &point->at[d], err));
    for (int f = RS_LNRHO; f <= RS_LNT; f++) {
        RS_TRY(read_logarithm(&columns->field[f], row, &field[f], err));
        if (columns->exact[f].name == NULL)
            continue;
        double exact = 0;
        RS_TRY(read_logarithm(&columns->exact[f], row, &exact, err));
        if (fabs(exact - field[f]) <= EDIT_TOLERANCE)
            field[f] = exact;
        else
            ++*edited;
    }
    if (columns->from_pressure)
        field[RS_LNRHO] = rs_eos_lnrho(eos, field[RS_LNRHO], field[RS_LNT]);
    for (int f = RS_UX; f < RS_FIELDS; f++)
        if (columns->field[f].name != NULL)
            RS_TRY(read_value(&columns->field[f], row, fields[f].sign, &field[f], err));
    return RS_OK;
}

#include "state/state_columns.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MEANING(m) (1ULL << (m))
#define HEIGHTS                                                                                    \
    (MEANING(RS_IS_HEIGHT) | MEANING(RS_IS_DEPTH) | MEANING(RS_IS_RADIUS) |                        \
     MEANING(RS_IS_RADIUS_FRACTION))
#define ELECTRONS (MEANING(RS_IS_ELECTRON_DENSITY) | MEANING(RS_IS_ELECTRON_PRESSURE))
#define DEPTHS (MEANING(RS_IS_TAU) | MEANING(RS_IS_TAU_MONO))
#define AUXILIARY                                                                                  \
    (ELECTRONS | MEANING(RS_IS_MU) | MEANING(RS_IS_HYDROGEN) | MEANING(RS_IS_METALS) |             \
     MEANING(RS_IS_PLANCK_MEAN))

/* A radius below this many cm is in some other unit. */
#define LEAST_STAR 1e5

static const rs_meaning field_meanings[RS_FIELDS] = {
    [RS_LNRHO] = RS_IS_DENSITY,
    [RS_LNT] = RS_IS_TEMPERATURE,
    [RS_UX] = RS_IS_UX,
    [RS_UY] = RS_IS_UY,
    [RS_UZ] = RS_IS_UZ,
    [RS_BX] = RS_IS_BX,
    [RS_BY] = RS_IS_BY,
    [RS_BZ] = RS_IS_BZ,
    [RS_KAPPA] = RS_IS_KAPPA,
    [RS_BOOST] = RS_IS_BOOST,
    [RS_TAU] = RS_IS_TAU,
    [RS_F_RAD] = RS_IS_FLUX,
    [RS_NU_SHOCK] = RS_IS_NU_SHOCK,
    [RS_OWN_P] = RS_IS_PRESSURE,
    [RS_OWN_CP] = RS_IS_CP,
    [RS_OWN_GAMMA1] = RS_IS_GAMMA1,
    [RS_F_CONV] = RS_IS_CONVECTIVE_FLUX,
    [RS_OWN_CV] = RS_IS_CV,
    [RS_OWN_RATE] = RS_IS_RATE,
    [RS_ULPS] = RS_IS_ULPS,
    [RS_E_RAD] = RS_IS_RADIATION_ENERGY,
    [RS_BX_FACE] = RS_IS_BX_FACE,
    [RS_BY_FACE] = RS_IS_BY_FACE,
    [RS_BZ_FACE] = RS_IS_BZ_FACE,
    [RS_BX_END] = RS_IS_BX_END,
    [RS_BZ_END] = RS_IS_BZ_END,
};

/* The best column for each meaning and scale, with the name of an equally good one. */
typedef struct {
    rs_reader *reader;
    bool outside; /* from a person or a model */
    rs_state_column best[RS_MEANINGS][RS_LOG10 + 1];
    const char *rival[RS_MEANINGS][RS_LOG10 + 1];
} column_survey;

static void survey_columns(column_survey *s)
{
    size_t count = 0;
    const rs_column *const columns = rs_reader_columns(s->reader, &count);
    for (size_t c = 0; c < count; c++) {
        const rs_name sense = rs_column_sense(&columns[c]);
        /* A bad cell in one of these matters only if the column turns out to be needed. */
        if (sense.meaning >= RS_IS_OTHER && rs_reader_origin(s->reader) == RS_FROM_PERSON)
            rs_reader_ignore(s->reader, c);
        if (sense.meaning == RS_IS_OTHER ||
            (sense.meaning >= RS_IS_CONVECTIVE_FLUX && sense.spelling != RS_EXACT))
            continue;
        rs_state_column *const best = &s->best[sense.meaning][sense.scale];
        if (best->name == NULL || sense.spelling < best->sense.spelling) {
            *best = (rs_state_column){.name = columns[c].name, .index = c, .sense = sense};
            s->rival[sense.meaning][sense.scale] = NULL;
        } else if (sense.spelling == best->sense.spelling) {
            s->rival[sense.meaning][sense.scale] = columns[c].name;
        }
    }
}

static rs_status accept(const column_survey *s, const rs_state_column *found,
                        rs_state_column *column, rs_error *err)
{
    const char *const file = rs_reader_name(s->reader);
    const rs_meaning meaning = found->sense.meaning;
    const char *const rival = s->rival[meaning][found->sense.scale];
    if (rival != NULL && meaning != RS_IS_TAU_MONO) /* which may be for several wavelengths */
        return RS_FAIL(err, "%s: the columns %s and %s mean the same; rename or remove one", file,
                       found->name, rival);
    const char *const unit = found->sense.unit;
    *column = *found;
    if (rs_meaning_factor(meaning, unit, &column->factor)) {
        column->ln_factor = log(column->factor);
        return RS_OK;
    }
    rs_error_set(err, "%s: the unit '%s' of %s is unknown, or not one like %s", file, unit,
                 found->name, rs_meaning_unit(meaning));
    const bool utf8 = strstr(err->text, unit) != NULL; /* a message has ? for any other byte */
    return RS_FAIL(err, "%s; %s", err->text,
                   utf8 ? "name another with --columns" : "save the file as UTF-8");
}

/* Takes the first column with one of the meanings, unless a later one is less doubtful. */
static rs_status pick(const column_survey *s, unsigned long long meanings, rs_state_column *column,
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

static rs_status missing(const column_survey *s, const char *what, const char *names, rs_error *err)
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

double rs_state_columns_radius(const rs_reader *reader)
{
    double radius = rs_reader_options(reader)->radius;
    const char *const stated = rs_header_get(rs_reader_header(reader), "radius");
    rs_error ignored = {0};
    if (isnan(radius) && stated != NULL && rs_reader_origin(reader) == RS_FROM_PERSON &&
        (rs_quantity_parse(stated, RS_DISTANCE, &radius, &ignored) != RS_OK || radius < LEAST_STAR))
        return NAN;
    return radius;
}

bool rs_state_columns_lack_height(const rs_state_columns *columns)
{
    return !(HEIGHTS & MEANING(columns->axis[RS_Z].sense.meaning));
}

bool rs_state_columns_only_auxiliary(rs_meaning meaning)
{
    return AUXILIARY & MEANING(meaning);
}

static bool has_any(const column_survey *s, unsigned long long meanings)
{
    for (int m = 0; m < RS_MEANINGS; m++)
        for (int scale = RS_LINEAR; scale <= RS_LOG10 && (meanings & MEANING(m)); scale++)
            if (s->best[m][scale].name != NULL)
                return true;
    return false;
}

/* Takes the first of these sets of meanings that the table has. The list ends with 0. */
static rs_status pick_first(const column_survey *s, const unsigned long long *choices,
                            rs_state_column *column, rs_error *err)
{
    for (; *choices != 0 && column->name == NULL; choices++)
        RS_TRY(pick(s, *choices, column, err));
    return RS_OK;
}

/* Beside X and a scale of depth, Z is the metals. */
static rs_status pick_scale(const column_survey *s, rs_state_column *z, rs_error *err)
{
    static const unsigned long long scales[] = {MEANING(RS_IS_COLUMN_MASS), DEPTHS,
                                                MEANING(RS_IS_PRESSURE), 0};
    RS_TRY(pick(s, HEIGHTS, z, err));
    const bool metals =
        z->name != NULL && strcmp(z->name, "Z") == 0 && s->best[RS_IS_X][RS_LINEAR].name != NULL &&
        s->outside && s->best[RS_IS_X][RS_LINEAR].sense.spelling == RS_DOUBTFUL &&
        !has_any(s, MEANING(RS_IS_UZ)) && has_any(s, DEPTHS | MEANING(RS_IS_COLUMN_MASS));
    if (metals)
        *z = (rs_state_column){0};
    if (z->name == NULL && s->outside) {
        RS_TRY(pick_first(s, scales, z, err));
        z->factor = -z->factor;
    }
    return z->name != NULL ? RS_OK : missing(s, "height", "z, depth, r, tau or column_mass", err);
}

static rs_status pick_axes(const column_survey *s, rs_state_column axis[3], rs_error *err)
{
    rs_state_column *const z = &axis[RS_Z];
    RS_TRY(pick_scale(s, z, err));
    if (!(HEIGHTS & MEANING(z->sense.meaning)))
        return RS_OK;
    if (z->sense.meaning == RS_IS_DEPTH)
        z->factor = -z->factor;
    if (z->sense.meaning == RS_IS_RADIUS_FRACTION) {
        z->factor *= rs_state_columns_radius(s->reader);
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

/* One that cannot be told from another, or is in a strange unit, is left out. */
static void pick_auxiliaries(const column_survey *s, rs_state_columns *columns)
{
    static const unsigned long long meanings[RS_AUXILIARIES] = {
        [RS_AUX_ELECTRONS] = ELECTRONS,
        [RS_AUX_MU] = MEANING(RS_IS_MU),
        [RS_AUX_HYDROGEN] = MEANING(RS_IS_HYDROGEN),
        [RS_AUX_METALS] = MEANING(RS_IS_METALS)};
    rs_error ignored = {0};
    for (int aux = 0; aux < RS_AUXILIARIES; aux++)
        if (pick(s, meanings[aux], &columns->aux[aux], &ignored) != RS_OK)
            columns->aux[aux] = (rs_state_column){0};
    size_t count = 0;
    const rs_column *const all = rs_reader_columns(s->reader, &count);
    for (size_t c = 0; c < count; c++) {
        const char *const name = all[c].name;
        const rs_auxiliary aux = *name == 'X' ? RS_AUX_HYDROGEN : RS_AUX_METALS;
        if ((strcmp(name, "X") == 0 || strcmp(name, "Z") == 0) && !columns->aux[aux].name &&
            columns->axis[RS_X].name != name && columns->axis[RS_Z].name != name)
            columns->aux[aux] = (rs_state_column){.name = name, .index = c, .factor = 1};
    }
}

static bool is_own(rs_field f)
{
    return (f >= RS_OWN_P && f <= RS_OWN_GAMMA1) || f == RS_OWN_CV;
}

static rs_status pick_fields(const column_survey *s, rs_state_columns *columns, rs_error *err)
{
    rs_state_column *const field = columns->field;
    const bool ours = rs_reader_origin(s->reader) == RS_FROM_RADSTEP;
    for (rs_field f = 0; f < RS_FIELDS; f++)
        if (!(ours && is_own(f)))
            RS_TRY(pick(s, MEANING(field_meanings[f]), &field[f], err));
    for (int a = RS_X; a <= RS_Z; a++)
        if (field[RS_BX_FACE + a].name != NULL && field[RS_BX + a].name == NULL)
            return RS_FAIL(err, "%s: has %s but no b%c; add that, as the mean of each two faces",
                           rs_reader_name(s->reader), field[RS_BX_FACE + a].name, "xyz"[a]);
    if (field[RS_TAU].name == NULL && s->outside)
        RS_TRY(pick(s, MEANING(RS_IS_TAU_MONO), &field[RS_TAU], err));
    RS_TRY(pick(s, MEANING(RS_IS_KAPPA_PLAIN), &field[RS_KAPPA], err));
    for (int f = RS_LNRHO; f <= RS_LNT; f++) {
        const rs_state_column *const ln = &s->best[field_meanings[f]][RS_LN];
        if (ln->name != NULL && field[f].sense.scale == RS_LINEAR)
            RS_TRY(accept(s, ln, &columns->exact[f], err));
    }
    return RS_OK;
}

rs_status rs_state_columns_find(rs_reader *reader, const rs_header *given,
                                rs_state_columns *columns, rs_error *err)
{
    static const unsigned long long densities[] = {
        MEANING(RS_IS_HYDROGEN_DENSITY), MEANING(RS_IS_PRESSURE), MEANING(RS_IS_COLUMN_MASS), 0};
    const rs_origin origin = rs_reader_origin(reader);
    column_survey s = {.reader = reader,
                       .outside = origin == RS_FROM_PERSON || origin == RS_FROM_MODEL};
    *columns = (rs_state_columns){0};
    rs_state_column *const density = &columns->field[RS_LNRHO];
    survey_columns(&s);
    RS_TRY(pick_axes(&s, columns->axis, err));
    RS_TRY(pick_fields(&s, columns, err));
    if (rs_header_find(given, "mu") || rs_header_find(given, "gamma") ||
        rs_header_find(given, "eos"))
        columns->field[RS_OWN_CP] = columns->field[RS_OWN_CV] = columns->field[RS_OWN_GAMMA1] =
            (rs_state_column){0};
    if (s.outside)
        pick_auxiliaries(&s, columns);
    RS_TRY(pick_first(&s, densities, density, err));
    if (density->name == NULL)
        *density = columns->aux[RS_AUX_ELECTRONS];
    if (density->name == NULL)
        return missing(&s, "density", "rho, lnrho, logrho, p, n_H or n_e", err);
    return columns->field[RS_LNT].name != NULL ? RS_OK
                                               : missing(&s, "temperature", "T, lnT or logT", err);
}

/* A line list as one of our own tables. */
#include "base/units.h"
#include "opacity/lines/list_format.h"
#include "opacity/spectral/frequencies.h"
#include "table/source.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

enum {
    AIR,
    VACUUM,
    SPECIES,
    CHI,
    LOG_GF,
    SIGMA,
    ALPHA,
    RADIATIVE,
    STARK,
    WAALS,
    EW,
    FLUX_EW,
    NAMES
};

static const char *const names[NAMES] = {
    "air",           "vacuum",          "species",         "chi", "loggf",  "sigma", "alpha",
    "log_gamma_rad", "log_gamma_stark", "log_gamma_waals", "ew",  "flux_ew"};

#define ABSENT SIZE_MAX

typedef struct {
    size_t column[NAMES];
    double unit; /* of the wavelength, in cm */
    double per_ev;
    double ew_unit[2]; /* of EW and FLUX_EW, in cm; 0 if it is no length */
} table_layout;

static bool has_word(const char *row, const char *word)
{
    const size_t length = strlen(word);
    for (const char *at = row; *at != '\0'; at++)
        if ((at == row || !isalnum((unsigned char)at[-1])) && strncasecmp(at, word, length) == 0 &&
            !isalnum((unsigned char)at[length]))
            return true;
    return false;
}

static bool shows(const char *row)
{
    return (has_word(row, names[AIR]) || has_word(row, names[VACUUM])) &&
           has_word(row, names[SPECIES]) && (has_word(row, names[CHI]) || has_word(row, "loggf"));
}

/* In cm, or 0 if it is no length. */
static double length_unit(const char *text, double usual)
{
    rs_unit unit;
    if (*text == '\0')
        return usual;
    if (strcasecmp(text, "A") == 0)
        return RS_ANGSTROM;
    return rs_unit_parse(text, RS_IN_SUFFIX, &unit) &&
                   memcmp(&unit.dimension, &(rs_dimension){.length = 1}, sizeof unit.dimension) == 0
               ? unit.factor * pow(10, unit.power)
               : 0;
}

static rs_status read_units(const char *length, const char *energy, table_layout *at, rs_error *err)
{
    if ((at->unit = length_unit(length, RS_ANGSTROM)) == 0)
        return RS_FAIL(err, "the wavelength is in %s; give it in A, nm, um or cm", length);

    if (*energy == '\0' || strcasecmp(energy, "eV") == 0)
        at->per_ev = 1;
    else if (rs_unit_factor(energy, (rs_dimension){.length = -1}, &at->per_ev))
        at->per_ev = RS_PER_CM_PER_EV / at->per_ev;
    else
        return RS_FAIL(err, "chi is in %s; give it in eV or 1/cm", energy);
    return RS_OK;
}

/* As "Log gf" and "loggf" have. */
static bool same_letters(const char *one, const char *other)
{
    for (;; one++, other++) {
        one += strspn(one, " _-");
        other += strspn(other, " _-");
        if (*one == '\0' || tolower((unsigned char)*one) != tolower((unsigned char)*other))
            return *one == *other;
    }
}

static rs_status find_columns(rs_reader *reader, table_layout *at, rs_error *err)
{
    size_t count;
    const rs_column *const columns = rs_reader_columns(reader, &count);
    for (size_t k = 0; k < NAMES; k++)
        at->column[k] = ABSENT;
    for (size_t i = 0; i < count; i++) {
        size_t k = 0;
        while (k < NAMES && !same_letters(columns[i].name, names[k]))
            k++;
        if (k < NAMES)
            at->column[k] = i;
        if (k > LOG_GF)
            rs_reader_ignore(reader, i);
    }
    const size_t wavelength = at->column[at->column[VACUUM] != ABSENT ? VACUUM : AIR];
    if (wavelength == ABSENT)
        return RS_FAIL(err, "a table of lines needs a column air or vacuum");
    for (size_t k = SPECIES; k <= LOG_GF; k++)
        if (at->column[k] == ABSENT)
            return RS_FAIL(err, "a table of lines needs a column %s", names[k]);
    for (size_t k = EW; k <= FLUX_EW; k++)
        at->ew_unit[k - EW] = at->column[k] == ABSENT
                                  ? 0
                                  : length_unit(columns[at->column[k]].unit, 1e-3 * RS_ANGSTROM);
    return read_units(columns[wavelength].unit, columns[at->column[CHI]].unit, at, err);
}

static rs_status add_row(rs_list_reading *reading, const table_layout *at, const double *row,
                         rs_error *err)
{
    double cell[NAMES], log_share;
    for (size_t k = 0; k < NAMES; k++)
        cell[k] = at->column[k] == ABSENT || isnan(row[at->column[k]]) ? 0 : row[at->column[k]];
    rs_spectral_line line = {
        .wavenumber = 1 / (at->column[VACUUM] != ABSENT ? cell[VACUUM] * at->unit
                                                        : rs_vacuum_from_air(cell[AIR] * at->unit)),
        .chi = (float)(cell[CHI] / at->per_ev),
        .log_gf = (float)cell[LOG_GF],
        .ew = (float)(cell[EW] * at->ew_unit[0]),
        .flux_ew = (float)(cell[FLUX_EW] * at->ew_unit[1]),
    };
    if (!rs_species_from_code(cell[SPECIES], &line.species, &log_share))
        return RS_FAIL(err, "%.10g is not MOOG's code of a species, as 26.1 is of Fe II",
                       cell[SPECIES]);
    rs_line_set_damping(&line, cell[RADIATIVE], cell[STARK], cell[WAALS]);
    if (cell[SIGMA] < 0 || fabs(cell[ALPHA]) >= 2)
        return RS_FAIL(err, "sigma = %g and alpha = %g are no cross section and exponent",
                       cell[SIGMA], cell[ALPHA]);
    if (cell[SIGMA] > 0)
        rs_line_set_cross_section(&line, cell[SIGMA], cell[ALPHA]);
    return rs_list_add(reading, &line, log_share, err);
}

static rs_status read_tables(rs_list_reading *reading, rs_reader *reader, rs_error *err)
{
    for (;;) {
        bool found;
        RS_TRY(rs_reader_next(reader, &found, err));
        if (!found)
            return RS_OK;
        table_layout at;
        RS_TRY(rs_within(rs_reader_name(reader), find_columns(reader, &at, err), err));
        for (;;) {
            const double *row;
            RS_TRY(rs_reader_row(reader, &row, err));
            if (row == NULL)
                break;
            if (add_row(reading, &at, row, err) != RS_OK)
                return rs_reader_blame(reader, err);
        }
    }
}

static rs_status read_table(rs_list_reading *reading, rs_error *err)
{
    rs_reader *reader;
    RS_TRY(rs_reader_open_as(rs_lines_open, rs_lines_name(reading->text), NULL,
                             (const rs_source_kind *const[]){&rs_text_source, NULL}, &reader, err));
    const rs_status status = read_tables(reading, reader, err);
    rs_reader_close(reader);
    return status;
}

const rs_list_format rs_table_list = {.shows = shows, .read = read_table};

/* Kurucz's line lists: the 160 columns of atoms, and the shorter rows of diatomic molecules. */
#include "opacity/lines/list_format.h"
#include "opacity/spectral/frequencies.h"

#include <math.h>
#include <string.h>

#define NANOMETRE 1e-7

enum { WAVELENGTH, LOG_GF, CODE, ENERGY_1, J_1, ENERGY_2, J_2, FIELDS };

typedef struct {
    size_t from, width;
} column_span;

typedef struct {
    column_span field[FIELDS];
    size_t point; /* the column of the decimal point of log gf */
} kurucz_layout;

static const kurucz_layout atomic = {
    .field = {{0, 11}, {11, 7}, {18, 6}, {24, 12}, {36, 5}, {52, 12}, {64, 5}}, .point = 14};
static const kurucz_layout molecular = {
    .field = {{0, 10}, {10, 7}, {48, 4}, {22, 10}, {17, 5}, {37, 11}, {32, 5}}, .point = 13};

static const column_span radiative = {80, 6}, stark = {86, 6}, waals = {92, 6};
static const column_span hyperfine_share = {109, 6}, isotope_share = {118, 6},
                         mass_number = {68, 2};

typedef struct {
    const char *text;
    size_t length;
    size_t lost; /* of the leading blanks, as some copies and editors do */
    const kurucz_layout *layout;
    double field[FIELDS];
} record;

static double number_at(const record *row, column_span at, double blank)
{
    if (at.from == 0)
        return rs_list_field(row->text, row->length, 0, at.width - row->lost, blank);
    return rs_list_field(row->text, row->length, at.from - row->lost, at.width, blank);
}

static bool read_as(const kurucz_layout *form, size_t point, record *row)
{
    if (point > form->point || point + 5 < form->point)
        return false;
    row->layout = form;
    row->lost = form->point - point;
    for (size_t i = 0; i < FIELDS; i++) {
        row->field[i] = number_at(row, form->field[i], NAN);
        if (!isfinite(row->field[i]))
            return false;
    }
    return true;
}

static bool read_record(const char *text, record *row)
{
    const char *const first = strchr(text, '.');
    const char *const second = first != NULL ? strchr(first + 1, '.') : NULL;
    *row = (record){.text = text, .length = strlen(text)};
    return second != NULL && (read_as(&atomic, (size_t)(second - text), row) ||
                              read_as(&molecular, (size_t)(second - text), row));
}

static bool shows(const char *text)
{
    record row;
    return read_record(text, &row);
}

/* A molecule's row has the mass number of one of its atoms. */
static double molecule_log_share(rs_line_species species, double mass)
{
    double best = NAN;
    for (int rest = species.formula; rest > 0 && mass >= 1 && mass < 100; rest /= 100)
        best = fmax(best, rs_isotope_log_share(rest % 100, (int)mass));
    return best > -6 ? best : 0;
}

/* The wavenumber is that of the wavelength as written. `in_air` counts the lines that their levels
 * show to be in air, less those in vacuum. */
static rs_status add_row(rs_list_reading *reading, const char *text, long *in_air, rs_error *err)
{
    record row;
    if (!read_record(text, &row))
        return RS_FAIL(err, "this row of a Kurucz list is cut or damaged: it needs a wavelength, "
                            "log gf, a species and two levels, each in its columns");
    /* The levels stand in the order of their parity, and a predicted one is negative. */
    const double one = fabs(row.field[ENERGY_1]), other = fabs(row.field[ENERGY_2]);
    const double wavelength = row.field[WAVELENGTH] * NANOMETRE, code = row.field[CODE];
    rs_spectral_line line = {
        .wavenumber = 1 / wavelength,
        .chi = (float)((one < other ? one : other) / RS_PER_CM_PER_EV),
        .log_gf = (float)row.field[LOG_GF],
    };
    if (!rs_species_from_formula(floor(code), (int)(100 * (code - floor(code)) + 0.5),
                                 &line.species))
        return RS_FAIL(err, "%g is not Kurucz's code of a species, as 26.01 is of Fe II", code);

    /* Air shortens a wavelength by 2.7e-4 to 3.2e-4. */
    const double shortened = 1 - wavelength * fabs(one - other);
    if (wavelength > 200 * NANOMETRE)
        *in_air += (fabs(shortened - 3e-4) < 1e-4) - (fabs(shortened) < 1e-4);

    if (row.layout == &molecular)
        return rs_list_add(reading, &line,
                           molecule_log_share(line.species, number_at(&row, mass_number, 0)), err);
    const double gamma[] = {number_at(&row, radiative, 0), number_at(&row, stark, 0),
                            number_at(&row, waals, 0)};
    const double log_share =
        number_at(&row, hyperfine_share, 0) + number_at(&row, isotope_share, 0);
    if (isnan(gamma[0] + gamma[1] + gamma[2] + log_share))
        return RS_FAIL(err, "this row of a Kurucz list is cut or damaged, in its damping "
                            "constants or its isotope's share");
    rs_line_set_damping(&line, gamma[0], gamma[1], gamma[2]);
    return rs_list_add(reading, &line, log_share, err);
}

static rs_status read_kurucz(rs_list_reading *reading, rs_error *err)
{
    long in_air = 0;
    for (bool first = true;; first = false) {
        char *row;
        RS_TRY(rs_list_next_row(reading, &row, err));
        if (row == NULL)
            break;
        if (first && !shows(row))
            rs_list_skip_title(reading, row, err);
        else
            RS_TRY(rs_list_blame(reading, add_row(reading, row, &in_air, err), err));
    }
    for (size_t i = 0; in_air >= 0 && i < reading->list.count; i++) {
        double *const wavenumber = &reading->list.lines[i].wavenumber;
        *wavenumber = 1 / rs_vacuum_from_air(1 / *wavenumber);
    }
    return rs_list_check_end(reading, err);
}

const rs_list_format rs_kurucz_list = {.shows = shows, .read = read_kurucz};

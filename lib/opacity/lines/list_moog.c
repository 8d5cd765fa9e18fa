/* MOOG's line lists: wavelength in air, species, chi, gf or its logarithm, and perhaps damping,
 * a dissociation energy and an equivalent width in mA. */
#include "base/number.h"
#include "opacity/lines/list_format.h"
#include "opacity/spectral/frequencies.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum {
    WAVELENGTH,
    SPECIES,
    CHI,
    STRENGTH,
    NEEDED,
    DAMPING = NEEDED,
    DISSOCIATION,
    EW,
    FIELDS,
    WIDTH = 10
};

/* So many lines are hardly all stronger than gf = 1. */
enum { FEW_LINES = 20 };

static bool is_aligned(const char *row)
{
    const size_t length = strlen(row);
    return length >= (size_t)NEEDED * WIDTH && isdigit((unsigned char)row[WIDTH - 1]) &&
           isdigit((unsigned char)row[NEEDED * WIDTH - 1]);
}

/* Free format, or else fields of ten columns, which may touch. */
static bool read_fields(const char *row, double field[FIELDS])
{
    const size_t length = strlen(row);
    field[DAMPING] = field[EW] = 0;
    const size_t count = rs_number_list(row, field, FIELDS, NULL);
    if (count >= NEEDED && count < FIELDS && is_aligned(row)) /* which may have blank fields */
        field[EW] = rs_list_field(row, length, (size_t)EW * WIDTH, WIDTH, NAN);
    if (count >= NEEDED)
        return true;
    for (size_t i = 0; i < FIELDS; i++) {
        field[i] = rs_list_field(row, length, i * WIDTH, WIDTH, NAN);
        if (i < NEEDED && isnan(field[i]))
            return false;
    }
    return true;
}

static bool shows(const char *row)
{
    double field[FIELDS], log_share;
    rs_line_species species;
    return read_fields(row, field) && fabs(field[WAVELENGTH]) >= 10 &&
           rs_species_from_code(field[SPECIES], &species, &log_share);
}

/* MOOG tells by its size whether the number is C6, gamma, or a factor on Unsold's value, which is
 * dropped here. A negative one is a logarithm. */
static float waals_gamma(double number)
{
    const double value = number < 0 ? pow(10, number) : number;
    if (!(value > 0 && value < 1e-4))
        return 0;
    return (float)(value < 1e-15 ? 17 * pow(rs_perturber_speed(), 0.6) * pow(value, 0.4) : value);
}

static rs_status add_row(rs_list_reading *reading, const char *row, rs_error *err)
{
    double field[FIELDS], log_share;
    if (!read_fields(row, field))
        return RS_FAIL(err, "this row of a MOOG list is cut or damaged: it needs a wavelength, a "
                            "species, chi and log gf");
    rs_spectral_line line = {
        .wavenumber = 1 / rs_vacuum_from_air(fabs(field[WAVELENGTH]) * RS_ANGSTROM),
        .chi = (float)field[CHI],
        .log_gf = (float)field[STRENGTH],
        .gamma_waals = waals_gamma(field[DAMPING]),
        .ew = field[EW] > 0 ? (float)(1e-3 * RS_ANGSTROM * field[EW]) : 0,
        .joined = field[WAVELENGTH] < 0,
    };
    if (!rs_species_from_code(field[SPECIES], &line.species, &log_share))
        return RS_FAIL(err, "%.10g is not MOOG's code of a species, as 26.1 is of Fe II",
                       field[SPECIES]);
    return rs_list_add(reading, &line, log_share, err);
}

/* Whether the strength has an exponent, as gf does and its logarithm does not. */
static bool has_exponent(const char *row)
{
    double field[FIELDS];
    const char *strength;
    if (rs_number_list(row, field, NEEDED, NULL) == NEEDED)
        (void)rs_number_list(row, field, STRENGTH, &strength);
    else
        strength = row + (size_t)STRENGTH * WIDTH;
    strength += strspn(strength, " \t,;");
    const char after = strength[strspn(strength, "+.0123456789")];
    return after != '\0' && strchr("eEdD", after) != NULL;
}

/* The file does not say whether it has gf or log gf, nor eV or 1/cm. */
static void settle_units(const rs_list_reading *reading, bool exponents, const rs_error *err)
{
    const rs_line_list *const list = &reading->list;
    float least = INFINITY, most = -INFINITY;
    bool wavenumbers = false;
    for (size_t i = 0; i < list->count; i++) {
        const rs_spectral_line *const line = &list->lines[i];
        least = line->log_gf < least ? line->log_gf : least;
        most = line->log_gf > most ? line->log_gf : most;
        wavenumbers = wavenumbers || (line->species.charge <= 1 && line->chi > 200);
    }
    const bool linear = least > 0 && (list->count >= FEW_LINES || exponents || most > 2);
    if (least > 0 && !linear)
        rs_warn(err, "%s: no strength is negative; they are taken as log gf, not gf",
                rs_lines_name(reading->text));
    for (size_t i = 0; i < list->count; i++) {
        if (linear)
            list->lines[i].log_gf = log10f(list->lines[i].log_gf);
        if (wavenumbers)
            list->lines[i].chi /= (float)RS_PER_CM_PER_EV;
    }
}

static rs_status read_moog(rs_list_reading *reading, rs_error *err)
{
    bool exponents = false;
    size_t aligned = 0;
    for (bool first = true;; first = false) {
        char *row;
        RS_TRY(rs_list_next_row(reading, &row, err));
        if (row == NULL)
            break;
        double number[2];
        const bool title = reading->list.count == 0 && !shows(row) &&
                           (first || rs_number_list(row, number, 2, NULL) < 2);
        if (title) {
            rs_list_skip_title(reading, row, err);
            continue;
        }
        RS_TRY(rs_list_blame(reading, add_row(reading, row, err), err));
        exponents = exponents || (reading->list.count < FEW_LINES && has_exponent(row));
        aligned += is_aligned(row);
    }
    if (aligned + 1 >= reading->list.count)
        RS_TRY(rs_list_check_end(reading, err));
    settle_units(reading, exponents, err);
    return RS_OK;
}

const rs_list_format rs_moog_list = {.shows = shows, .read = read_moog};

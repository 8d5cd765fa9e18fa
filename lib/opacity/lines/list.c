#include "opacity/lines/list.h"

#include "base/array.h"
#include "base/constants.h"
#include "base/number.h"
#include "base/text.h"
#include "opacity/lines/list_format.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define SHORTEST_IN_AIR (2000 * RS_ANGSTROM)
#define BOHR_RADIUS 5.29177211e-9

/* A mail from VALD has its request first. */
enum { HEADING_ROWS_MAX = 200 };

/* Longer than any row of fixed columns. */
enum { ROW_MAX = 256 };

/* Of standard air at a wavelength in vacuum: Birch & Downs (1994), as the IAU and VALD use it. */
static double refractive_index(double wavelength)
{
    const double s = 1e-4 / wavelength;
    return 1 + 8.34254e-5 + 2.406147e-2 / (130 - s * s) + 1.5998e-4 / (38.9 - s * s);
}

double rs_air_from_vacuum(double wavelength)
{
    return wavelength > SHORTEST_IN_AIR ? wavelength / refractive_index(wavelength) : wavelength;
}

double rs_vacuum_from_air(double wavelength)
{
    if (!(wavelength > SHORTEST_IN_AIR))
        return wavelength;
    double vacuum = wavelength;
    for (int i = 0; i < 3; i++) /* each gains four digits */
        vacuum = wavelength * refractive_index(vacuum);
    return vacuum;
}

double rs_perturber_speed(void)
{
    return sqrt(8 * RS_BOLTZMANN * 1e4 / (RS_PI * RS_HYDROGEN_WEIGHT * RS_ATOMIC_MASS));
}

/* Anstee & O'Mara (1995), eq. 3, which gives the half width. */
void rs_line_set_cross_section(rs_spectral_line *line, double sigma, double alpha)
{
    const double speed = rs_perturber_speed();
    line->sigma = (float)sigma;
    line->alpha = (float)alpha;
    line->gamma_waals = (float)(2 * pow(4 / RS_PI, alpha / 2) * tgamma(2 - alpha / 2) * speed *
                                sigma * BOHR_RADIUS * BOHR_RADIUS * pow(speed / 1e6, -alpha));
}

static float gamma_of(double logarithm)
{
    return logarithm == 0 ? 0 : expf((float)(M_LN10 * logarithm));
}

void rs_line_set_damping(rs_spectral_line *line, double radiative, double stark, double waals)
{
    line->gamma_rad = gamma_of(radiative);
    line->gamma_stark = stark < 0 ? gamma_of(stark) : 0;
    if (waals > 20)
        rs_line_set_cross_section(line, floor(waals), waals - floor(waals));
    else if (waals < 0)
        line->gamma_waals = gamma_of(waals);
}

double rs_list_field(const char *row, size_t length, size_t from, size_t width, double blank)
{
    const size_t end = from + width < length ? from + width : length;
    while (from < end && row[from] == ' ')
        from++, width--;
    if (from >= end)
        return blank;
    char field[RS_NUMBER_MAX];
    if (end - from < width || width >= sizeof field)
        return NAN;
    memcpy(field, row + from, width);
    field[width] = '\0';
    double value;
    const char *const rest = rs_number_parse(field, &value);
    return rest != field && (*rest == '\0' || rest[strspn(rest, " ")] == '\0') ? value : NAN;
}

/* Text from a web page has no-break spaces, each of which stands for one column. */
static rs_status next_text(rs_lines *text, char **row, rs_error *err)
{
    RS_TRY(rs_lines_next(text, row, err));
    char *to = *row != NULL ? strchr(*row, 0xc2) : NULL;
    for (const char *from = to; from != NULL && (*to = *from) != '\0'; from++, to++)
        if (rs_text_blank_length(from) == 2)
            *to = ' ', from++;
    return RS_OK;
}

rs_status rs_list_next_row(rs_list_reading *reading, char **row, rs_error *err)
{
    for (;;) {
        const char *ahead;
        size_t count;
        RS_TRY(rs_lines_peek(reading->text, ROW_MAX, &ahead, &count, err));
        if (count > 0 && count < ROW_MAX)
            reading->unterminated = ahead[count - 1] != '\n' && ahead[count - 1] != '\r';
        RS_TRY(next_text(reading->text, row, err));
        if (*row == NULL)
            return RS_OK;
        const char *const first = *row + strspn(*row, " \t,;");
        if (*first == '\0' || *first == '#')
            continue;
        if (reading->list.count == 1 || reading->last_length < reading->shortest)
            reading->shortest = reading->last_length;
        reading->last_length = strlen(*row);
        return RS_OK;
    }
}

void rs_list_skip_title(const rs_list_reading *reading, const char *row, const rs_error *err)
{
    int decimals = 0;
    for (const char *c = row; (c = strchr(c, '.')) != NULL; c++)
        decimals += isdigit((unsigned char)c[1]) != 0;
    if (decimals >= 3)
        rs_warn(err, "%s:%ld: taking this row as a title; if it is a line, it is damaged",
                rs_lines_name(reading->text), rs_lines_number(reading->text));
}

rs_status rs_list_check_end(const rs_list_reading *reading, rs_error *err)
{
    if (reading->unterminated && reading->last_length < reading->shortest)
        return RS_FAIL_AT(reading->text, err,
                          "the list is cut in the middle of this row; if it is whole, end it with "
                          "a line break");
    return RS_OK;
}

rs_status rs_list_blame(const rs_list_reading *reading, rs_status status, rs_error *err)
{
    if (status != RS_OK)
        rs_error_prefix(err, "%s:%ld", rs_lines_name(reading->text),
                        rs_lines_number(reading->text));
    return status;
}

rs_status rs_list_add(rs_list_reading *reading, const rs_spectral_line *line, double log_share,
                      rs_error *err)
{
    if (!(line->wavenumber > 1e-6 && line->wavenumber < 1e10))
        return RS_FAIL(err, "no line has a wavelength of %g A", 1 / RS_ANGSTROM / line->wavenumber);
    /* Some lists of molecules count from a level just above the lowest. */
    if (!(line->chi > -1 && line->chi < 1e6))
        return RS_FAIL(err, "no level has an excitation energy of %g", (double)line->chi);
    if (!(fabsf(line->log_gf) < 1e3F && isfinite(log_share)))
        return RS_FAIL(err, "no line has a strength of %g", line->log_gf + log_share);
    if (!isfinite(line->gamma_rad + line->gamma_stark + line->gamma_waals))
        return RS_FAIL(err, "a damping constant is out of range");

    rs_line_list *const list = &reading->list;
    RS_TRY(RS_GROW(list->lines, reading->capacity, list->count + 1, err));
    RS_TRY(RS_GROW(reading->log_share, reading->share_capacity, list->count + 1, err));
    reading->log_share[list->count] = (float)log_share;
    list->lines[list->count++] = *line;
    return RS_OK;
}

static rs_status recognise(rs_lines *text, const rs_list_format **format, rs_error *err)
{
    static const rs_list_format *const formats[] = {&rs_vald_list, &rs_table_list, &rs_kurucz_list,
                                                    &rs_moog_list};
    bool empty = true;
    for (int i = 0; i < HEADING_ROWS_MAX; i++) {
        char *row;
        RS_TRY(next_text(text, &row, err));
        if (row == NULL)
            break;
        empty = empty && row[rs_text_span(row, "")] == '\0';
        for (size_t k = 0; k < RS_LENGTH(formats); k++) {
            *format = formats[k];
            if (formats[k]->shows(row))
                return RS_OK;
        }
    }
    if (empty)
        return RS_FAIL(err, "%s: the line list is empty", rs_lines_name(text));
    return RS_FAIL(err,
                   "%s: is not a line list of MOOG, Kurucz or VALD, nor a table with the columns "
                   "air (or vacuum), species, chi and loggf; see radstep-lines(5)",
                   rs_lines_name(text));
}

static rs_status read_list(rs_list_reading *reading, rs_error *err)
{
    const rs_list_format *format;
    rs_lines_mark(reading->text);
    RS_TRY(recognise(reading->text, &format, err));
    rs_lines_rewind(reading->text);
    RS_TRY(format->read(reading, err));
    if (reading->list.count == 0)
        return RS_FAIL_AT(reading->text, err, "the list ends before its first line");
    for (size_t i = 0; i < reading->list.count; i++) {
        rs_spectral_line *const line = &reading->list.lines[i];
        line->log_gf += reading->log_share[i];
        line->chi = line->chi > 0 ? line->chi : 0;
        if (line->log_gf > 5)
            return RS_FAIL(err, "%s: the line at %.3f A has log gf = %g, which no line reaches",
                           rs_lines_name(reading->text),
                           rs_air_from_vacuum(1 / line->wavenumber) / RS_ANGSTROM,
                           (double)line->log_gf);
    }
    return RS_OK;
}

rs_status rs_line_list_read(const char *path, rs_line_list *list, rs_error *err)
{
    struct stat facts;
    const bool found = stat(path, &facts) == 0;
    if (strcmp(path, "-") == 0 || (found && !S_ISREG(facts.st_mode)))
        return RS_FAIL(err, "%s: a line list must be a file, since later programs read it again",
                       path);
    if (!found)
        return RS_FAIL(err, "%s: cannot open the line list: %s", path, strerror(errno));
    rs_list_reading reading = {0};
    RS_TRY(rs_lines_open(path, &reading.text, err));
    const rs_status status = read_list(&reading, err);
    rs_lines_close(reading.text);
    free(reading.log_share);
    if (status != RS_OK)
        rs_line_list_free(&reading.list);
    *list = reading.list;
    return status;
}

void rs_line_list_free(rs_line_list *list)
{
    free(list->lines);
    *list = (rs_line_list){0};
}

#include "image/passband.h"

#include "base/array.h"
#include "base/text.h"
#include "opacity/spectral/frequencies.h"
#include "opacity/spectrum.h"
#include "table/assumed.h"
#include "table/heading.h"
#include "table/reader.h"

#include <gsl/gsl_pow_int.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* In ln wavelength. The midpoint rule then errs by 0.1% on the Rayleigh-Jeans tail. */
static const double WIDEST = 0.0351;

/* Measured curves dip below zero by up to this part of their peak. */
static const double NOISE = 0.01;

/* The part of the whole weight under which a wavelength is not worth its rays. */
static const double NEGLIGIBLE = 1e-7;

typedef struct {
    double wavelength, response;
} sample;

/* Linear between its samples, and 0 outside them. */
typedef struct {
    sample *samples;
    size_t count, capacity;
} curve;

/* The first column whose name starts with one of `stems`, or `count`. */
static size_t find_column(const rs_column *columns, size_t count, const char *const *stems)
{
    for (size_t c = 0; c < count; c++)
        for (const char *const *stem = stems; *stem != NULL; stem++)
            if (rs_text_after(columns[c].name, *stem) != NULL)
                return c;
    return count;
}

static rs_status choose_columns(const rs_reader *reader, const char *response, size_t at[2],
                                rs_error *err)
{
    size_t count = 0;
    const rs_column *const columns = rs_reader_columns(reader, &count);
    const size_t named = find_column(columns, count, (const char *const[]){"wave", "lam", NULL});
    at[0] = named < count ? named : 0;
    at[1] = *response != '\0' ? count
            : count == 2
                ? 1 - at[0]
                : find_column(columns, count, (const char *const[]){"resp", "trans", "thr", NULL});
    char names[RS_MESSAGE_MAX / 2] = "";
    for (size_t c = 0; c < count; c++) {
        if (c == at[0])
            continue;
        /* The letter case counts only where it must, as between Johnson's R and Sloan's r. */
        if (strcmp(columns[c].name, response) == 0 ||
            (at[1] == count && strcasecmp(columns[c].name, response) == 0))
            at[1] = c;
        rs_text_append(names, sizeof names, " ", "%s", columns[c].name);
    }
    if (count < 2)
        return RS_FAIL(err, "%s: a passband needs the two columns wavelength and response",
                       rs_reader_name(reader));
    if (at[1] == count || at[1] == at[0])
        return RS_USAGE(err, "%s: has no column %s; give --response one of: %s",
                        rs_reader_name(reader), *response != '\0' ? response : "response", names);
    return RS_OK;
}

static int by_wavelength(const void *one, const void *other)
{
    const double a = ((const sample *)one)->wavelength, b = ((const sample *)other)->wavelength;
    return (a > b) - (a < b);
}

/* The rows may run either way, and two at one wavelength make a step. */
static rs_status read_samples(rs_reader *reader, const size_t at[2], curve *c, rs_error *err)
{
    size_t count = 0;
    (void)rs_reader_columns(reader, &count);
    for (size_t i = 0; i < count; i++)
        if (i != at[0] && i != at[1])
            rs_reader_ignore(reader, i);
    for (int trend = 0;;) {
        const double *row = NULL;
        RS_TRY(rs_reader_row(reader, &row, err));
        if (row == NULL) {
            for (size_t i = 0; trend < 0 && i < c->count / 2; i++) {
                const sample first = c->samples[i];
                c->samples[i] = c->samples[c->count - 1 - i];
                c->samples[c->count - 1 - i] = first;
            }
            return RS_OK;
        }
        const sample next = {.wavelength = row[at[0]], .response = row[at[1]]};
        const int step = c->count > 0 ? by_wavelength(&next, &c->samples[c->count - 1]) : 0;
        const bool sound =
            next.wavelength > 1e-30 && next.wavelength < 1e30 && isfinite(next.response);
        if (!sound || step * trend < 0) {
            rs_error_set(err, sound ? "the wavelengths turn back here; sort the rows"
                                    : "a wavelength must be positive, and a response finite");
            return rs_reader_blame(reader, err);
        }
        trend = step != 0 ? step : trend;
        RS_TRY(RS_GROW(c->samples, c->capacity, c->count + 1, err));
        c->samples[c->count++] = next;
    }
}

/* The integral of R lambda^power between two wavelengths. Simpson's rule is exact on a straight
 * piece for the powers 1 and 2, and good to 1e-5 for -1 in steps of a tenth. */
static double moment(const curve *c, double from, double to, int power)
{
    double sum = 0;
    for (const sample *s = c->samples; s + 1 < c->samples + c->count; s++) {
        const double end = fmin(s[1].wavelength, to);
        double high = fmax(s[0].wavelength, from);
        while (high < end) {
            const double low = high;
            high = fmin(1.1 * low, end);
            for (int i = 0; i <= 2; i++) {
                const double x = low + 0.5 * i * (high - low);
                const double part = (x - s[0].wavelength) / (s[1].wavelength - s[0].wavelength);
                sum += (i == 1 ? 4 : 1) * (high - low) / 6 * gsl_pow_int(x, power) *
                       (s[0].response + part * (s[1].response - s[0].response));
            }
        }
    }
    return sum;
}

static rs_status clip_noise(curve *c, rs_error *err)
{
    double peak = 0;
    for (size_t i = 0; i < c->count; i++)
        peak = fmax(peak, c->samples[i].response);
    for (sample *s = c->samples; s < c->samples + c->count; s++) {
        if (s->response < -NOISE * peak)
            return RS_FAIL(err, "the response is %g at %g, but cannot be negative", s->response,
                           s->wavelength);
        s->response = s->response > 0 ? s->response / peak : 0;
    }
    return moment(c, 0, INFINITY, 1) > 0
               ? RS_OK
               : RS_FAIL(err, "a passband needs two wavelengths or more, and a response above 0");
}

/* In cm; NAN if it is no length. */
static double unit_size(const char *text)
{
    static const char *const angstrom[] = {"\u00c5", "\u212b", "AA", "ang", NULL};
    static const char *const micron[] = {"\u00b5m", "\u03bcm", "mic", NULL};
    const rs_column word = {.name = text};
    if (find_column(&word, 1, angstrom) == 0)
        text = "Angstrom";
    else if (find_column(&word, 1, micron) == 0)
        text = "um";
    rs_unit unit;
    if ((!rs_unit_parse(text, RS_IN_SUFFIX, &unit) && !rs_unit_parse(text, RS_IN_HEADING, &unit)) ||
        memcmp(&unit.dimension, &(rs_dimension){.length = 1}, sizeof unit.dimension) != 0)
        return NAN;
    return unit.factor * pow(10, unit.power);
}

/* Filters are published in all of these. From 1000 to 3000, the ultraviolet in Angstrom cannot be
 * told from the infrared in nm. */
static const char *likely_unit(double pivot)
{
    return pivot >= 1e-5 && pivot <= 1e-2 ? "cm"
           : pivot >= 0.1 && pivot < 100  ? "um"
           : pivot >= 100 && pivot < 1000 ? "nm"
           : pivot >= 3000                ? "Angstrom"
                                          : NULL;
}

static rs_status find_unit(const rs_column *column, rs_passband *band, double *size, rs_error *err)
{
    static const char remedy[] = "name the columns as in \"wavelength_nm response\"";
    const char *const suffix = strpbrk(column->name, "_/");
    const bool stated = strspn(column->unit, "-1") < strlen(column->unit);
    *size = unit_size(stated ? column->unit : suffix != NULL ? suffix + 1 : "");
    if (!isnan(*size))
        return RS_OK;
    if (stated)
        return RS_FAIL(err, "the wavelength is in %s, which is no length; %s", column->unit,
                       remedy);
    const char *const unit = likely_unit(band->pivot);
    if (unit == NULL)
        return RS_FAIL(err, "wavelengths near %.4g do not tell their unit; %s", band->pivot,
                       remedy);
    *size = unit_size(unit);
    return strcmp(unit, "cm") == 0
               ? RS_OK
               : rs_assume(&band->about, err, "the passband's wavelengths are in %s; or %s", unit,
                           remedy);
}

/* The lines have one distribution in each interval of the opacity, so no piece crosses an edge.
 * Each gets one wavelength, at the centroid of its weight. */
static rs_status lay_nodes(const curve *c, rs_passband *band, rs_error *err)
{
    rs_frequencies intervals;
    rs_frequencies_fill(&intervals);
    const double whole = moment(c, 0, INFINITY, 1);
    const double inside = moment(c, RS_SPECTRUM_SHORTEST, RS_SPECTRUM_LONGEST, 1);
    if (!(inside >= (1 - NEGLIGIBLE) * whole))
        return RS_FAIL(err, "the passband, around %s, reaches beyond %s to %s; check its unit",
                       rs_say(band->pivot, RS_WAVELENGTH).text,
                       rs_say(RS_SPECTRUM_SHORTEST, RS_WAVELENGTH).text,
                       rs_say(RS_SPECTRUM_LONGEST, RS_WAVELENGTH).text);
    rs_list *const nodes = &band->wavelengths;
    size_t room[2] = {0};
    for (size_t i = intervals.count; i-- > 0;) {
        const int pieces = (int)ceil(intervals.width[i] / WIDEST);
        const double step = intervals.width[i] / pieces;
        for (int p = 0; p < pieces; p++) {
            const double from = exp(p * step) / intervals.edge[i + 1], to = from * exp(step);
            const double weight = moment(c, from, to, 1);
            if (weight <= NEGLIGIBLE * whole)
                continue;
            RS_TRY(RS_GROW(nodes->values, room[0], nodes->count + 1, err));
            RS_TRY(RS_GROW(band->weights, room[1], nodes->count + 1, err));
            nodes->values[nodes->count] = moment(c, from, to, 2) / weight;
            band->weights[nodes->count++] = weight / whole;
        }
    }
    return RS_OK;
}

static rs_status digest(curve *c, const rs_column *wavelength, rs_passband *band, rs_error *err)
{
    double size = NAN;
    RS_TRY(clip_noise(c, err));
    band->pivot = sqrt(moment(c, 0, INFINITY, 1) / moment(c, 0, INFINITY, -1));
    RS_TRY(find_unit(wavelength, band, &size, err));
    band->pivot *= size;
    for (size_t i = 0; i < c->count; i++)
        c->samples[i].wavelength *= size;
    return lay_nodes(c, band, err);
}

static rs_status read_table(rs_reader *reader, const char *response, curve *c, rs_passband *band,
                            rs_error *err)
{
    const char *const name = rs_reader_name(reader);
    size_t at[2], count = 0;
    bool found = false;
    RS_TRY(rs_reader_next(reader, &found, err));
    RS_TRY(choose_columns(reader, response, at, err));
    RS_TRY(read_samples(reader, at, c, err));
    const rs_column *const columns = rs_reader_columns(reader, &count);
    RS_TRY(rs_header_set(&band->about, "passband", name, err));
    if (count > 2)
        RS_TRY(rs_header_set(&band->about, "response", columns[at[1]].name, err));
    RS_TRY(rs_within(name, digest(c, &columns[at[0]], band, err), err));
    rs_assumed_say(&band->about, 0, name, err);
    RS_TRY(rs_reader_next(reader, &found, err));
    return found ? RS_FAIL(err, "%s: holds several tables; give a file with one passband", name)
                 : RS_OK;
}

rs_status rs_passband_read(const char *path, const char *response, rs_passband *band, rs_error *err)
{
    rs_header given = {0};
    rs_reader *reader = NULL;
    curve c = {0};
    rs_status status = rs_header_set(&given, RS_UNNAMED_COLUMNS, "wavelength,response", err);
    if (status == RS_OK)
        status = rs_reader_open(path, &given, &reader, err);
    if (status == RS_OK)
        status = read_table(reader, response, &c, band, err);
    rs_reader_close(reader);
    rs_header_free(&given);
    free(c.samples);
    return status;
}

void rs_passband_free(rs_passband *band)
{
    rs_list_free(&band->wavelengths);
    free(band->weights);
    rs_header_free(&band->about);
    *band = (rs_passband){0};
}

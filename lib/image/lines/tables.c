#include "image/lines/tables.h"

#include "image/lines/feature.h"
#include "image/lines/selection.h"

#include <stdio.h>
#include <string.h>

/* A bisector has a row at each such part of the line's depth. */
enum { LEVELS = 40 };

/* Every table of lines has the first two before its own columns, and the last three after them. */
enum { BEFORE = 2, AFTER = 3, COLUMNS_MAX = BEFORE + 4 + AFTER };

/* To six digits, without those that rounding to a float has added. */
static double as_listed(float value)
{
    const double scale = value > 0 ? pow(10, 5 - floor(log10((double)value))) : 1;
    return round(value * scale) / scale;
}

static rs_status begin_lines(const rs_column *own, size_t count, const rs_header *header,
                             rs_writer *writer, rs_error *err)
{
    static const rs_column after[AFTER] = {{"air", "cm"}, {"species", "1"}, {"chi", "eV"}};
    rs_column columns[COLUMNS_MAX] = {{"wavelength", "cm"}, {"cos", "1"}};
    memcpy(columns + BEFORE, own, count * sizeof *own);
    memcpy(columns + BEFORE + count, after, sizeof after);
    return rs_writer_begin(writer, header, columns, BEFORE + count + AFTER, err);
}

static rs_status write_line(const rs_spectral_line *line, double cos, const double *own,
                            size_t count, rs_writer *writer, rs_error *err)
{
    const double after[AFTER] = {rs_air_from_vacuum(1 / line->wavenumber),
                                 (10.0 * line->species.formula + line->species.charge) / 10,
                                 as_listed(line->chi)};
    double row[COLUMNS_MAX] = {1 / line->wavenumber, cos};
    memcpy(row + BEFORE, own, count * sizeof *own);
    memcpy(row + BEFORE + count, after, sizeof after);
    return rs_writer_row(writer, row, err);
}

typedef struct {
    const rs_synthesis *synthesis;
    rs_writer *writer;
    rs_line_names blended; /* or otherwise without a row */
    size_t rows;
} spectrum_output;

/* Speeds are counted from the window's strongest line. */
static rs_status write_profile(spectrum_output *out, const rs_window *window, size_t view,
                               rs_arena *arena, rs_error *err)
{
    const rs_synthesis *const s = out->synthesis;
    const rs_list *const asked = &s->request->wavelengths;
    const rs_line_extent *strongest = window->lines;
    for (size_t l = 0; l < window->line_count; l++)
        strongest = window->lines[l].strength > strongest->strength ? &window->lines[l] : strongest;
    rs_line_profile profile;
    RS_TRY(rs_profile_observe(s, window, view, arena, &profile, err));
    for (size_t i = 0; i < profile.count; i++, out->rows++) {
        const double wavelength =
            asked->count > 0 ? asked->values[i] : rs_wavelength_of_speed(profile.at[i]);
        const double row[] = {wavelength,
                              rs_profile_cos(s->request, view),
                              profile.continuum[i] * (1 - profile.depth[i]),
                              1 - profile.depth[i],
                              rs_air_from_vacuum(wavelength),
                              1 / s->list->lines[strongest->line].wavenumber,
                              profile.at[i] - strongest->centre};
        RS_TRY(rs_writer_row(out->writer, row, err));
    }
    return RS_OK;
}

static rs_status write_feature(spectrum_output *out, const rs_line_extent *extent, size_t view,
                               const rs_feature *feature, rs_error *err)
{
    const rs_synthesis_request *const request = out->synthesis->request;
    const rs_spectral_line *const line = &out->synthesis->list->lines[extent->line];
    const double per_speed = 1 / (RS_LIGHT * line->wavenumber), cos = rs_profile_cos(request, view);
    for (int level = LEVELS - 1; level > 0; level--) {
        const double part = (double)level / LEVELS;
        double blue, red;
        if ((request->summary && 2 * level != LEVELS) ||
            !rs_feature_cut(feature, part, &blue, &red))
            continue;
        const double width = (red - blue) * per_speed, shift = (blue + red) / 2 - extent->centre;
        if (request->summary) {
            const double own[] = {rs_feature_area(feature) * per_speed, 1 - feature->depth, width,
                                  shift};
            RS_TRY(write_line(line, cos, own, RS_LENGTH(own), out->writer, err));
        } else {
            const double own[] = {1 - part * feature->depth, shift, width};
            RS_TRY(write_line(line, cos, own, RS_LENGTH(own), out->writer, err));
        }
        out->rows++;
    }
    return RS_OK;
}

typedef struct {
    rs_line_profile profile;
    gsl_interp *spline;
    rs_feature *features;
} measured_view;

static rs_status write_features(spectrum_output *out, const rs_window *window, measured_view *views,
                                rs_arena *arena, rs_error *err)
{
    const rs_synthesis *const s = out->synthesis;
    const size_t count = rs_profiles_of(s->request);
    for (size_t v = 0; v < count; v++) {
        RS_TRY(rs_profile_observe(s, window, v, arena, &views[v].profile, err));
        RS_TRY(RS_TAKE(arena, views[v].features, window->line_count, err));
        if ((views[v].spline = rs_profile_spline(&views[v].profile)) == NULL)
            return RS_NO_MEMORY(err);
        rs_features_find(&views[v].profile, views[v].spline, window, views[v].features);
    }
    for (size_t l = 0; l < window->line_count; l++) {
        const rs_spectral_line *const line = &s->list->lines[window->lines[l].line];
        if (!rs_synthesis_wants(s->request, 1 / line->wavenumber))
            continue;
        bool missing = false;
        for (size_t v = 0; v < count; v++) {
            const size_t before = out->rows;
            RS_TRY(write_feature(out, &window->lines[l], v, &views[v].features[l], err));
            missing = missing || out->rows == before;
        }
        if (missing)
            rs_line_names_add(&out->blended, line);
    }
    return RS_OK;
}

static rs_status write_window(spectrum_output *out, const rs_window *window, rs_arena *arena,
                              rs_error *err)
{
    const rs_synthesis_request *const request = out->synthesis->request;
    const size_t count = rs_profiles_of(request);
    if (!request->summary && !request->bisector) {
        for (size_t v = 0; v < count; v++)
            RS_TRY(write_profile(out, window, v, arena, err));
        return RS_OK;
    }
    measured_view *views = NULL;
    RS_TRY(RS_TAKE(arena, views, count, err));
    const rs_status status = write_features(out, window, views, arena, err);
    for (size_t v = 0; v < count; v++)
        gsl_interp_free(views[v].spline);
    return status;
}

static rs_status begin_spectrum(const rs_synthesis_request *request, const rs_header *header,
                                rs_writer *writer, rs_error *err)
{
    const rs_column light =
        request->integrate ? (rs_column){"F", "erg/cm3/s"} : (rs_column){"I", "erg/cm3/s/sr"};
    const rs_column relative = {request->integrate ? "F_rel" : "I_rel", "1"};
    const rs_column summary[] = {{"ew", "cm"}, {"core", "1"}, {"fwhm", "cm"}, {"shift", "cm/s"}};
    const rs_column bisector[] = {relative, {"shift", "cm/s"}, {"width", "cm"}};
    const rs_column profile[] = {
        {"wavelength", "cm"}, {"cos", "1"},        light, relative, {"air", "cm"},
        {"line", "cm"},       {"velocity", "cm/s"}};
    if (request->summary)
        return begin_lines(summary, RS_LENGTH(summary), header, writer, err);
    if (request->bisector)
        return begin_lines(bisector, RS_LENGTH(bisector), header, writer, err);
    return rs_writer_begin(writer, header, profile, RS_LENGTH(profile), err);
}

rs_status rs_spectrum_write(const rs_synthesis *s, const rs_header *header, rs_writer *writer,
                            rs_error *err)
{
    spectrum_output out = {.synthesis = s, .writer = writer};
    RS_TRY(begin_spectrum(s->request, header, writer, err));
    for (size_t w = 0; w < s->window_count; w++) {
        rs_arena arena = {0};
        const rs_status status = write_window(&out, &s->windows[w], &arena, err);
        rs_arena_free(&arena);
        RS_TRY(status);
    }
    if (out.rows == 0)
        return RS_FAIL(err, "no line stands apart in the spectrum, so none can be measured; "
                            "the profiles show what there is");
    if (out.blended.count > 0)
        rs_warn(err, "blended, and so counted in the row of a stronger neighbour: %s",
                out.blended.text);
    return rs_writer_end(writer, err);
}

rs_status rs_abundances_write(const rs_synthesis *s, const rs_measured_lines *measured,
                              const rs_measured_lines *in_1d, const rs_header *header,
                              rs_writer *writer, rs_error *err)
{
    static const rs_column columns[] = {
        {"ew", "cm"}, {"abundance", "1"}, {"abundance_1d", "1"}, {"correction", "1"}};
    const size_t count = in_1d->count > 0 ? RS_LENGTH(columns) : 2;
    rs_line_names failed = {0};
    RS_TRY(begin_lines(columns, count, header, writer, err));
    for (size_t m = 0; m < measured->count; m++) {
        const rs_spectral_line *const line = &s->list->lines[measured->lines[m].extent.line];
        const double found = measured->lines[m].found;
        const double plain = in_1d->count > 0 ? in_1d->lines[m].found : 0;
        const double own[] = {as_listed(line->ew), found, plain, found - plain};
        if (isnan(found - plain))
            rs_line_names_add(&failed, line);
        else
            RS_TRY(write_line(line, rs_profile_cos(s->request, 0), own, count, writer, err));
    }
    char why[RS_MESSAGE_MAX];
    (void)snprintf(why, sizeof why, "found no abundance that gives the width of %s%s", failed.text,
                   s->exposures > 1 ? "; if the first snapshot is unlike the rest, give --from"
                                    : "");
    if (failed.count == measured->count)
        return RS_FAIL(err, "%s", why);
    if (failed.count > 0)
        rs_warn(err, "%s", why);
    return rs_writer_end(writer, err);
}

/* The tables of rh-spectrum: profiles, bisectors, and a point for each line. */
#include "base/text.h"
#include "opacity/lines/list.h"
#include "plot/figure.h"

#include <math.h>

/* Profiles are drawn as far as the deepest has this part of its depth. */
static const double SHOWN = 0.01;

/* In cm/s. A spectrum that is wider than this is drawn against its wavelength. */
static const double ONE_LINE = 1e7;

/* What a family of curves draws. A curve is a run of rows with one `line` and cos. */
typedef struct {
    const char *x, *y, *line;
} line_curves;

static const char *relative_light(const rs_sheet *sheet)
{
    return rs_sheet_has(sheet, "F_rel") ? "F_rel" : "I_rel";
}

static bool differs(const rs_sheets *sheets, const char *name)
{
    const rs_values first = rs_sheet_column(sheets->sheet, name);
    for (size_t i = 0; first.first != NULL && i < sheets->count; i++) {
        const rs_values own = rs_sheet_column(&sheets->sheet[i], name);
        if (rs_values_vary(own) || (own.first != NULL && rs_value(own, 0) != rs_value(first, 0)))
            return true;
    }
    return false;
}

static size_t curve_rows(const rs_sheet *sheet, const char *line, size_t row)
{
    const size_t rows = rs_values_run(rs_sheet_column(sheet, line), row, sheet->rows);
    return rs_values_run(rs_sheet_column(sheet, "cos"), row, row + rows);
}

/* From MOOG's code; nothing if it is none. */
static void add_species(double code, char label[RS_LABEL_MAX])
{
    rs_line_species species;
    char name[RS_SPECIES_NAME_MAX];
    double log_share;
    if (!rs_species_from_code(code, &species, &log_share))
        return;
    rs_species_name(species, name);
    rs_text_append(label, RS_LABEL_MAX, ", ", "%s", name);
}

static void name_curve(const rs_sheets *sheets, size_t i, const char *line, size_t row,
                       char label[RS_LABEL_MAX])
{
    const rs_values species = rs_sheet_column(&sheets->sheet[i], "species");
    const rs_values cos = rs_sheet_column(&sheets->sheet[i], "cos");
    const rs_values vacuum = rs_sheet_column(&sheets->sheet[i], line);
    rs_sheet_label(sheets, i, label);
    if (species.first != NULL)
        add_species(rs_value(species, row), label);
    if (vacuum.first != NULL && (species.first != NULL || differs(sheets, line))) {
        const double own = rs_value(vacuum, row), air = rs_air_from_vacuum(own);
        rs_text_append(label, RS_LABEL_MAX, species.first != NULL ? " " : ", ", "%.2f A (%s)",
                       air / RS_ANGSTROM, air < own ? "air" : "vacuum");
    }
    if (cos.first != NULL && differs(sheets, "cos"))
        rs_text_append(label, RS_LABEL_MAX, ", ", "cos = %g", rs_value(cos, row));
}

/* Many curves are told apart by colour: by the first of these that differs among them. */
static const char *shade_of(const rs_sheets *sheets, const char *line)
{
    const char *const names[] = {"chi", line, "cos"};
    for (size_t i = 0; i < RS_LENGTH(names); i++)
        if (differs(sheets, names[i]))
            return names[i];
    return "table";
}

/* Leaves the panel to be drawn. */
static rs_status add_curves(rs_canvas *canvas, const rs_sheets *sheets, line_curves of,
                            rs_error *err)
{
    const char *const shade = shade_of(sheets, of.line);
    size_t curves = 0;
    for (const rs_sheet *sheet = sheets->sheet; sheet < sheets->sheet + sheets->count; sheet++)
        for (size_t row = 0; row < sheet->rows; curves++)
            row += curve_rows(sheet, of.line, row);
    for (size_t i = 0, curve = 0; i < sheets->count; i++) {
        const rs_sheet *const sheet = &sheets->sheet[i];
        const rs_values colour = rs_sheet_column(sheet, shade);
        rs_values x, y;
        RS_TRY(rs_sheet_need(sheet, of.x, &x, err));
        RS_TRY(rs_sheet_need(sheet, of.y, &y, err));
        if (i == 0) {
            rs_canvas_begin(canvas, 1, 1, 820, 560);
            rs_canvas_panel(canvas, "", rs_axis_of(x.column),
                            rs_axis_named(*of.y == 'F' ? "flux over the continuum"
                                                       : "intensity over the continuum",
                                          y.column));
            canvas->y.scale = RS_SCALE_LINEAR;
            canvas->colour =
                rs_axis_of(colour.first != NULL ? colour.column : (rs_column){shade, ""});
            canvas->colour.scale = RS_SCALE_LINEAR;
        }
        for (size_t row = 0, rows = 0; row < sheet->rows; row += rows, curve++) {
            char label[RS_LABEL_MAX];
            name_curve(sheets, i, of.line, row, label);
            rows = curve_rows(sheet, of.line, row);
            if (curves <= RS_COLOURS)
                rs_canvas_curve(canvas, rs_values_part(x, row, rows), rs_values_part(y, row, rows),
                                (rs_pen){.title = label, .colour = (rs_colour)curve});
            else
                rs_canvas_shaded(canvas, rs_values_part(x, row, rows), rs_values_part(y, row, rows),
                                 colour.first != NULL ? rs_value(colour, row) : (double)i + 1);
        }
    }
    return RS_OK;
}

/* The greatest speed at which any profile departs by more than `depth` from its continuum. */
static double furthest(const rs_sheets *sheets, double depth, double *deepest)
{
    double speed = 0;
    for (const rs_sheet *sheet = sheets->sheet; sheet < sheets->sheet + sheets->count; sheet++) {
        const rs_values x = rs_sheet_column(sheet, "velocity");
        const rs_values y = rs_sheet_column(sheet, relative_light(sheet));
        for (size_t row = 0; x.first != NULL && y.first != NULL && row < sheet->rows; row++) {
            *deepest = fmax(*deepest, fabs(1 - rs_value(y, row)));
            if (fabs(1 - rs_value(y, row)) > depth)
                speed = fmax(speed, fabs(rs_value(x, row)));
        }
    }
    return speed;
}

static rs_status draw_profiles(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err)
{
    double deepest = 0;
    const double whole = furthest(sheets, -1, &deepest);
    const double shown = fmin(1.2 * furthest(sheets, SHOWN * deepest, &deepest), whole);
    const bool spectrum = shown > ONE_LINE && !differs(sheets, "line");
    const line_curves of = {
        .x = spectrum ? "air" : "velocity", .y = relative_light(sheets->sheet), .line = "line"};
    RS_TRY(add_curves(canvas, sheets, of, err));
    if (!spectrum && shown > 0 && *canvas->request->x_range == '\0') {
        canvas->x.min = fmax(-shown, canvas->x.least);
        canvas->x.max = fmin(shown, canvas->x.most);
    }
    return rs_canvas_draw(canvas, err);
}

static rs_status draw_bisectors(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err)
{
    const line_curves of = {.x = "shift", .y = relative_light(sheets->sheet), .line = "wavelength"};
    RS_TRY(add_curves(canvas, sheets, of, err));
    return rs_canvas_draw(canvas, err);
}

/* The values of y in the rows that have the same `by` as `row`, and gaps elsewhere. Sets nothing if
 * an earlier row has it too. */
static bool pick_rows(rs_values by, size_t row, rs_values y, double *picked)
{
    for (size_t i = 0; i < row; i++)
        if (rs_value(by, i) == rs_value(by, row))
            return false;
    for (size_t i = 0; i < y.count; i++)
        picked[i] = rs_value(by, i) == rs_value(by, row) ? rs_value(y, i) : NAN;
    return true;
}

/* A colour for each table and each angle, or at one angle for each species. */
static rs_status draw_points(rs_canvas *canvas, const rs_sheets *sheets, const char *across,
                             const char *up, rs_error *err)
{
    const bool angles = differs(sheets, "cos");
    for (size_t i = 0, set = 0; i < sheets->count; i++) {
        const rs_sheet *const sheet = &sheets->sheet[i];
        rs_values x, y, by;
        double *picked = NULL;
        RS_TRY(rs_sheet_need(sheet, across, &x, err));
        RS_TRY(rs_sheet_need(sheet, up, &y, err));
        RS_TRY(rs_sheet_need(sheet, angles ? "cos" : "species", &by, err));
        RS_TRY(RS_TAKE(canvas->page->scratch, picked, sheet->rows, err));
        if (i == 0) {
            rs_canvas_panel(canvas, "", rs_axis_of(x.column), rs_axis_of(y.column));
            canvas->x.scale = RS_SCALE_LINEAR;
        }
        for (size_t row = 0; row < sheet->rows && set < RS_LAYERS_MAX; row++) {
            if (!pick_rows(by, row, y, picked))
                continue;
            char label[RS_LABEL_MAX];
            rs_sheet_label(sheets, i, label);
            if (angles)
                rs_text_append(label, sizeof label, ", ", "cos = %g", rs_value(by, row));
            else
                add_species(rs_value(by, row), label);
            const rs_pen pen = {
                .title = label, .colour = (rs_colour)(set++ % RS_COLOURS), .stroke = RS_DOTS};
            rs_canvas_curve(canvas, x, (rs_values){.first = picked, .count = y.count, .stride = 1},
                            pen);
        }
    }
    return rs_canvas_draw(canvas, err);
}

static rs_status draw_summary(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err)
{
    rs_canvas_begin(canvas, 2, 2, 560, 440);
    RS_TRY(draw_points(canvas, sheets, "ew", "fwhm", err));
    return draw_points(canvas, sheets, "core", "shift", err);
}

static rs_status draw_abundances(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err)
{
    rs_canvas_begin(canvas, 2, 2, 560, 440);
    RS_TRY(draw_points(canvas, sheets, "chi", "abundance", err));
    return draw_points(canvas, sheets, "ew", "abundance", err);
}

rs_figure *rs_figure_of_lines(const rs_sheet *sheet)
{
    if (!rs_sheet_has(sheet, "air") || !rs_sheet_has(sheet, "cos"))
        return NULL;
    return rs_sheet_has(sheet, "velocity")    ? draw_profiles
           : rs_sheet_has(sheet, "fwhm")      ? draw_summary
           : rs_sheet_has(sheet, "shift")     ? draw_bisectors
           : rs_sheet_has(sheet, "abundance") ? draw_abundances
                                              : NULL;
}

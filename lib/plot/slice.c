/* A plane of a 2-D or 3-D state, with the surface where tau = 1. */
#include "base/text.h"
#include "plot/figure.h"
#include "table/names.h"

#include <math.h>
#include <string.h>

rs_status rs_slice_parse(const char *text, rs_plane *plane, rs_names *fields, rs_error *err)
{
    *plane = (rs_plane){'y', NAN};
    RS_TRY(rs_names_parse(text, fields, err));
    size_t kept = 0;
    for (size_t i = 0; i < fields->count; i++) {
        const char *const item = fields->names[i];
        if (strchr(item, '=') == NULL) {
            fields->names[kept++] = item;
            continue;
        }
        if (strchr("xyz", item[0]) == NULL || item[1] != '=' || !isnan(plane->at))
            return RS_USAGE(
                err, "--slice: cannot cut at '%.80s'; give one of x=, y= or z= a length", item);
        plane->axis = item[0];
        if (rs_quantity_parse(item + 2, RS_DISTANCE, &plane->at, err) != RS_OK)
            return RS_USAGE(err, "--slice: %s", err->text);
    }
    fields->count = kept;
    return RS_OK;
}

/* Rows run along `across` first, so each vertical column is every `width`th row. */
static rs_status draw_surfaces(rs_canvas *canvas, const rs_sheet *sheet, rs_values across,
                               rs_values z, rs_error *err)
{
    const rs_values tau = rs_sheet_column(sheet, "tau");
    const size_t width = rs_values_run(z, 0, z.count);
    if (tau.first == NULL || z.count % width != 0)
        return RS_OK;
    const size_t layers = canvas->layer_count;
    double *heights = NULL;
    RS_TRY(RS_TAKE(canvas->page->scratch, heights, 2 * width, err));
    for (size_t i = 0; i < width; i++) {
        double at[2] = {NAN, NAN};
        rs_values column = {z.first + i * z.stride, z.count / width, width * z.stride, z.column};
        rs_values depth = column;
        depth.first = tau.first + i * tau.stride;
        (void)rs_photospheres(column, depth, at);
        heights[i] = at[0];
        heights[width + i] = at[1];
    }
    across.count = width;
    for (size_t side = 0; side < 2; side++)
        rs_canvas_curve(canvas, across, (rs_values){heights + side * width, width, 1, z.column},
                        (rs_pen){NULL, RS_BLACK, RS_HALO});
    if (canvas->layer_count > layers)
        rs_text_append(canvas->title, sizeof canvas->title, "; ", "line: tau = 1");
    return RS_OK;
}

static void describe(const rs_sheet *sheet, char title[RS_LABEL_MAX])
{
    char time[RS_LABEL_MAX] = "", cut[RS_LABEL_MAX] = "";
    if (!isnan(rs_header_number(&sheet->header, "time")))
        rs_axis_say((rs_column){"time", "s"}, rs_header_number(&sheet->header, "time"), time);
    const rs_values plane = rs_sheet_column(sheet, (char[]){sheet->cut, 0});
    if (plane.first != NULL)
        rs_axis_say(plane.column, rs_value(plane, 0), cut);
    (void)snprintf(title, RS_LABEL_MAX, "%.70s%s%.70s", time,
                   *time != '\0' && *cut != '\0' ? ", " : "", cut);
}

static rs_values across_of(const rs_sheet *sheet)
{
    return rs_sheet_column(sheet, sheet->cut == 'x' ? "y" : "x");
}

static rs_values up_of(const rs_sheet *sheet)
{
    return rs_sheet_column(sheet, sheet->cut == 'z' ? "y" : "z");
}

static double extent(rs_values values)
{
    return fabs(rs_value(values, values.count - 1) - rs_value(values, 0));
}

/* Slices of a wide box, as a star's is, go one above the other. */
static void lay_out(rs_canvas *canvas, const rs_sheet *sheet, size_t panels)
{
    const double shape = extent(up_of(sheet)) / extent(across_of(sheet));
    if (shape < 0.6 && panels < 4)
        rs_canvas_begin(canvas, panels, 1, 900, 125 + lround(690 * fmax(shape, 0.25)));
    else
        rs_canvas_begin(canvas, panels, panels == 4 ? 2 : panels < 3 ? panels : 3, 560, 480);
}

static rs_status draw_field(rs_canvas *canvas, const rs_sheet *sheet, const char *name,
                            rs_error *err)
{
    const rs_values across = across_of(sheet), up = up_of(sheet);
    rs_values field;
    RS_TRY(rs_sheet_need(sheet, name, &field, err));
    char title[RS_LABEL_MAX];
    describe(sheet, title);
    rs_canvas_panel(canvas, title, rs_axis_of(across.column), rs_axis_of(up.column));
    canvas->to_scale = true;
    RS_TRY(rs_canvas_map(canvas, across, up, field, err));
    bool lines = false;
    if (rs_name_sense(name).meaning >= RS_IS_BX && rs_name_sense(name).meaning <= RS_IS_BZ)
        RS_TRY(rs_draw_field_lines(canvas, sheet, &lines, err));
    if (lines)
        rs_text_append(canvas->title, sizeof canvas->title, "; ", "grey: field lines");
    if (sheet->cut != 'z')
        RS_TRY(draw_surfaces(canvas, sheet, across, up, err));
    return rs_canvas_draw(canvas, err);
}

/* The shear winds a disc's field along y. */
static const char *usual_fields(const rs_sheet *sheet)
{
    if (!rs_values_vary(rs_sheet_column(sheet, "uz")))
        return "T,rho,bz";
    return rs_header_number(&sheet->header, "shear") > 0 ? "T,uz,by" : "T,uz,bz";
}

rs_status rs_figure_slice(rs_canvas *canvas, const rs_sheet *sheet, rs_error *err)
{
    rs_plane plane;
    rs_names fields;
    RS_TRY(rs_slice_parse(canvas->request->slice, &plane, &fields, err));
    if (sheet->cut == 0 && plane.axis != 'y')
        return RS_FAIL(err, "%s: a 2-D state has only its own plane; leave %c= out of --slice",
                       sheet->name, plane.axis);
    canvas->page->uses->y = fields.count == 0;
    if (fields.count == 0)
        RS_TRY(rs_names_parse(canvas->request->y, &fields, err));
    if (fields.count == 0)
        rs_names_present(usual_fields(rs_canvas_typical(canvas, sheet)), sheet, &fields);
    if (fields.count == 0)
        return RS_FAIL(err, "%s: no column T or rho; name a field with --slice", sheet->name);
    lay_out(canvas, sheet, fields.count);
    for (size_t i = 0; i < fields.count; i++)
        RS_TRY(draw_field(canvas, sheet, fields.names[i], err));
    return RS_OK;
}

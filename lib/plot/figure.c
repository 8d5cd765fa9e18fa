/* Choosing the figure from the columns. */
#include "plot/figure.h"

#include <string.h>

rs_status rs_names_parse(const char *text, rs_names *names, rs_error *err)
{
    *names = (rs_names){0};
    (void)snprintf(names->text, sizeof names->text, "%s", text);
    for (char *rest = names->text; rest != NULL;) {
        const char *const name = strsep(&rest, ", ");
        if (*name != '\0' && names->count == RS_LAYERS_MAX)
            return RS_USAGE(err, "more than the limit of %d columns to draw", RS_LAYERS_MAX);
        if (*name != '\0')
            names->names[names->count++] = name;
    }
    return RS_OK;
}

void rs_names_present(const char *text, const rs_sheet *sheet, rs_names *names)
{
    rs_error ignored = {0};
    (void)rs_names_parse(text, names, &ignored);
    size_t kept = 0;
    for (size_t i = 0; i < names->count; i++)
        if (rs_sheet_has(sheet, names->names[i]))
            names->names[kept++] = names->names[i];
    names->count = kept;
}

static bool is_sweep(const rs_sheet *sheet)
{
    return !rs_sheet_has(sheet, "z") &&
           (rs_sheet_has(sheet, "teff") || rs_sheet_has(sheet, "sigma"));
}

/* A state's or a series' usual columns, or else the first few after the horizontal axis. */
static rs_status draw_usual_columns(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err)
{
    const rs_sheet *const sheet = sheets->sheet;
    const bool series = rs_sheet_has(sheet, "time") && rs_sheet_has(sheet, "dt");
    const bool moving = rs_values_vary(rs_sheet_column(sheet, "uz"));
    rs_names y;
    rs_names_present(series   ? "dt,luminosity,energy,u_max,T_max,mass"
                     : moving ? "T,rho,s,uz"
                              : "T,rho,s,kappa",
                     sheet, &y);
    y.count = y.count > 4 ? 4 : y.count;
    if (series || (rs_sheet_has(sheet, "z") && y.count > 0))
        return rs_figure_columns(canvas, sheets, &y, err);
    rs_values x;
    rs_axis axis;
    RS_TRY(rs_figure_depth(canvas, sheets, sheet, &x, &axis, err));
    y.count = 0;
    for (size_t i = 0; i < sheet->columns.count && y.count < 6; i++)
        if (strcmp(sheet->columns.entries[i].key, x.column.name) != 0)
            y.names[y.count++] = sheet->columns.entries[i].key;
    if (y.count == 0)
        return RS_FAIL(err, "%s: the table has one column, and a curve needs two", sheet->name);
    return rs_figure_columns(canvas, sheets, &y, err);
}

static rs_status draw(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err)
{
    const rs_plot_request *const request = canvas->request;
    const rs_sheet *const sheet = sheets->sheet, *const last = sheet + sheets->count - 1;
    if (sheets->passed_over > 0)
        rs_warn(err, "drawing the last of %zu states", sheets->passed_over + 1);
    if (rs_sheet_is_grid(last) && (*request->x == '\0' || *request->slice != '\0'))
        return rs_figure_slice(canvas, last, err);
    if (*request->slice != '\0')
        return RS_FAIL(err, "%s: not a 2-D or 3-D state, so it has no slice; use --y", last->name);
    const bool natural = *request->y == '\0';
    if (natural && *request->x == '\0' && rs_sheet_has(sheet, "unstable") && is_sweep(sheet))
        return rs_figure_s_curve(canvas, sheets, err);
    if (*request->map != '\0' || (is_sweep(sheet) && (!natural || rs_sheet_has(sheet, "dt_paper"))))
        return rs_figure_sweep(canvas, sheets, err);
    if (natural && rs_sheet_has(sheet, "z") && rs_sheet_has(sheet, "dt_rad"))
        return rs_figure_limits(canvas, sheets, err);
    if (natural && rs_sheet_has(sheet, "F_enth"))
        return rs_figure_fluxes(canvas, sheets, err);
    if (natural)
        return draw_usual_columns(canvas, sheets, err);
    rs_names y;
    RS_TRY(rs_names_parse(request->y, &y, err));
    return rs_figure_columns(canvas, sheets, &y, err);
}

rs_status rs_figure_draw(const rs_page *page, const rs_plot_request *request,
                         const rs_sheets *sheets, rs_error *err)
{
    if (*request->y != '\0' && request->y[strspn(request->y, ", ")] == '\0')
        return RS_USAGE(err, "--y names no column");
    rs_canvas canvas = {.page = page, .request = request};
    RS_TRY(draw(&canvas, sheets, err));
    rs_canvas_end(&canvas);
    return RS_OK;
}

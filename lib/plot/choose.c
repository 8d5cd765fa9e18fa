/* Choosing the figure from the columns. */
#include "plot/figure.h"

#include <string.h>

static bool is_sweep(const rs_sheet *sheet)
{
    return !rs_sheet_has(sheet, "z") && !rs_sheet_has(sheet, "step") &&
           (rs_sheet_has(sheet, "teff") || rs_sheet_has(sheet, "sigma"));
}

/* A state's or a series' usual columns, or else the first few after the horizontal axis. */
static rs_status draw_usual_columns(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err)
{
    const rs_sheet *const sheet = sheets->sheet;
    const bool series = rs_sheet_has(sheet, "time") && rs_sheet_has(sheet, "dt");
    const bool moving = rs_values_vary(rs_sheet_column(rs_canvas_typical(canvas, sheet), "uz"));
    rs_names y;
    rs_names_present(series   ? "dt,luminosity,energy,u_max,T_max,mass"
                     : moving ? "T,rho,s,uz"
                              : "T,rho,s,kappa",
                     sheet, &y);
    y.count = y.count > 4 ? 4 : y.count;
    if (series && rs_sheet_has(sheet, "energy_error"))
        rs_names_present("dt,luminosity,energy,u_max,T_max,energy_error", sheet, &y);
    if (series && rs_sheet_has(sheet, "magnetic"))
        rs_names_present("dt,luminosity,energy,u_max,T_max,energy_error,magnetic,b_max", sheet, &y);
    else if (!series && y.count > 0 && rs_sheet_has(sheet, "bz"))
        rs_names_present("T,rho,ux,uy,uz,bx,by,bz", sheet, &y);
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

/* A column has no scatter over its surfaces to show. */
static rs_status draw_levels(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err)
{
    const rs_sheet *const typical = rs_canvas_typical(canvas, sheets->sheet);
    rs_names y;
    rs_names_present(rs_values_vary(rs_sheet_column(typical, "T_rms")) ? "T,p,T_rms,uz_rms,b_rms"
                                                                       : "T,p,rho,z",
                     sheets->sheet, &y);
    return rs_figure_columns(canvas, sheets, &y, err);
}

/* NULL for tables that are not rh-image's, rh-spectrum's or rh-opacity's, and for a spectrum of
 * flux, which is a plain curve. */
static rs_figure *figure_of_light(const rs_sheets *sheets)
{
    const rs_sheet *const sheet = sheets->sheet;
    if (rs_sheet_has(sheet, "x") && rs_sheet_has(sheet, "y") && rs_sheet_has(sheet, "I") &&
        !rs_sheet_has(sheet, "z"))
        return rs_figure_images;
    if (rs_figure_of_lines(sheet) != NULL)
        return rs_figure_of_lines(sheet);
    if (rs_sheet_lists_opacities(sheet))
        return rs_figure_opacities;
    if (rs_light_curve_key(sheets) != NULL)
        return rs_figure_light_curve;
    return rs_sheet_has(sheet, "I_rel") && rs_sheet_has(sheet, "cos") ? rs_figure_limb : NULL;
}

static rs_status draw(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err)
{
    const rs_plot_request *const request = canvas->request;
    const rs_sheet *const sheet = sheets->sheet, *const last = sheet + sheets->count - 1;
    if (sheets->passed_over > 0)
        rs_warn(err, "drawing the last of %zu states; -o NAME.gif makes a film",
                sheets->passed_over + 1);
    if (rs_sheet_is_grid(last) && (*request->x == '\0' || *request->slice != '\0'))
        return rs_figure_slice(canvas, last, err);
    if (*request->slice != '\0')
        return RS_FAIL(err, "%s: not a 2-D or 3-D state, so it has no slice; use --y", last->name);
    const bool natural = *request->y == '\0';
    rs_figure *const light = natural && *request->x == '\0' ? figure_of_light(sheets) : NULL;
    if (light != NULL)
        return light(canvas, sheets, err);
    if (natural && rs_sheet_is_on_tau(sheet))
        return draw_levels(canvas, sheets, err);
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
    canvas->page->uses->y = true;
    RS_TRY(rs_names_parse(request->y, &y, err));
    return rs_figure_columns(canvas, sheets, &y, err);
}

rs_status rs_figure_draw(const rs_plot_page *page, const rs_plot_request *request,
                         const rs_sheets *sheets, rs_error *err)
{
    if (*request->y != '\0' && request->y[strspn(request->y, ", ")] == '\0')
        return RS_USAGE(err, "--y names no column");
    if (page->medium == RS_MEDIUM_GIF)
        return rs_film_draw(page, request, sheets, draw, err);
    rs_canvas canvas = {.page = page, .request = request};
    RS_TRY(draw(&canvas, sheets, err));
    rs_canvas_end(&canvas);
    return RS_OK;
}

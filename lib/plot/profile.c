/* Columns against height, pressure or time: stratifications, fluxes, series and any other table. */
#include "plot/figure.h"

#include <math.h>
#include <string.h>

size_t rs_photospheres(rs_values x, rs_values tau, double at[2])
{
    size_t count = 0;
    for (size_t i = 1; i < tau.count; i++) {
        const double a = rs_value(tau, i - 1), b = rs_value(tau, i);
        if ((a < 1) == (b < 1))
            continue;
        const double part = a > 0 && b > 0 ? log(a) / log(a / b) : (a - 1) / (a - b);
        count += count < 2;
        at[count - 1] = rs_value(x, i - 1) + part * (rs_value(x, i) - rs_value(x, i - 1));
    }
    return count;
}

void rs_mark_photospheres(rs_canvas *canvas, rs_values x, rs_values y, rs_values tau, rs_pen pen)
{
    double at_x[2], at_y[2];
    const size_t count = rs_photospheres(x, tau, at_x);
    (void)rs_photospheres(y, tau, at_y);
    rs_canvas_curve(canvas, (rs_values){.first = at_x, .count = count, .stride = 1},
                    (rs_values){.first = at_y, .count = count, .stride = 1}, pen);
}

/* Up to two header keys that tell the tables apart. */
static size_t telling_keys(const rs_sheets *sheets, const char *keys[2])
{
    static const char *const swept[] = {"teff", "g", "sigma", "heating", "time"};
    size_t count = 0;
    for (size_t i = 0; i < RS_LENGTH(swept) && count < 2; i++)
        if (rs_sheets_differ(sheets, swept[i]))
            keys[count++] = swept[i];
    const rs_header *const header = &sheets->sheet->header;
    for (size_t i = 0; i < header->count && count == 0; i++)
        if (rs_sheets_differ(sheets, header->entries[i].key))
            keys[count++] = header->entries[i].key;
    return count;
}

void rs_sheet_label(const rs_sheets *sheets, size_t i, char label[RS_LABEL_MAX])
{
    const rs_sheet *const sheet = &sheets->sheet[i];
    const char *keys[2];
    char said[2][RS_LABEL_MAX] = {"", ""};
    const size_t count = telling_keys(sheets, keys);
    for (size_t k = 0; k < count; k++)
        rs_axis_say((rs_column){keys[k], ""}, rs_header_number(&sheet->header, keys[k]), said[k]);
    const char *const slash = strrchr(sheet->name, '/');
    if (count > 0 || sheets->count == 1)
        (void)snprintf(label, RS_LABEL_MAX, "%.70s%s%.70s", said[0], count > 1 ? ", " : "",
                       said[1]);
    else if (strcmp(sheets->sheet[0].name, sheets->sheet[sheets->count - 1].name) != 0)
        (void)snprintf(label, RS_LABEL_MAX, "%s", slash != NULL ? slash + 1 : sheet->name);
    else
        (void)snprintf(label, RS_LABEL_MAX, "table %zu", i + 1);
}

/* Against height, the surface of such a model would be squeezed into a corner. */
static bool is_deep(const rs_sheet *sheet)
{
    const rs_values p = rs_sheet_column(sheet, "p"), z = rs_sheet_column(sheet, "z");
    if (p.count < 3 || z.count < 3 || rs_sheet_is_grid(sheet))
        return false;
    const size_t n = z.count - 1;
    const double gaps = (rs_value(z, 1) - rs_value(z, 0)) / (rs_value(z, n) - rs_value(z, n - 1));
    return fabs(gaps - 1) > 1e-3 && rs_value(p, 0) > 1e8 * rs_value(p, n) &&
           !(rs_header_number(&sheet->header, "omega") > 0);
}

rs_status rs_figure_depth(const rs_canvas *canvas, const rs_sheets *sheets, const rs_sheet *sheet,
                          rs_values *x, rs_axis *axis, rs_error *err)
{
    const rs_sheet *const first = sheets->sheet;
    const char *name = canvas->request->x;
    canvas->page->uses->x = true;
    if (*name == '\0')
        name = rs_sheet_is_on_tau(first)     ? "tau"
               : is_deep(first)              ? "p"
               : rs_sheet_has(first, "z")    ? "z"
               : rs_sheet_has(first, "time") ? "time"
                                             : first->columns.entries[0].key;
    RS_TRY(rs_sheet_need(sheet, name, x, err));
    *axis = rs_axis_of(x->column);
    const double wavelength = rs_header_number(&first->header, "wavelength");
    if (strcmp(name, "tau") == 0 && wavelength > 0)
        (void)snprintf(axis->label, sizeof axis->label, "optical depth at %s",
                       rs_wavelength_say(wavelength).text);
    return RS_OK;
}

static rs_stroke stroke_for(const rs_sheet *sheet)
{
    return rs_sheet_is_grid(sheet) ? RS_DOTS : sheet->rows < 30 ? RS_BEADED : RS_SOLID;
}

/* With a band of one standard error, where the table has a column NAME_err. */
static void draw_curve(rs_canvas *canvas, const rs_sheet *sheet, rs_values x, rs_values y,
                       rs_pen pen)
{
    char name[RS_LABEL_MAX];
    (void)snprintf(name, sizeof name, "%s_err", y.column.name);
    rs_canvas_errors(canvas, x, y, rs_sheet_column(sheet, name), pen.colour);
    rs_canvas_curve(canvas, x, y, pen);
}

/* An error in the budget means little but beside what was radiated meanwhile. */
static void scale_to_radiated(rs_axis *axis, const rs_sheet *sheet)
{
    const rs_values time = rs_sheet_column(sheet, "time"),
                    loss = rs_sheet_column(sheet, "luminosity");
    double radiated = 0;
    for (size_t i = 1; i < time.count && i < loss.count; i++)
        radiated += 0.5 * (rs_value(loss, i - 1) + rs_value(loss, i)) *
                    (rs_value(time, i) - rs_value(time, i - 1));
    if (!(radiated > 0 && isfinite(radiated)))
        return;
    axis->divisor = radiated / 100;
    (void)snprintf(axis->unit, sizeof axis->unit, "%% of all radiated");
}

static void mark_photosphere(rs_canvas *canvas, const rs_sheet *sheet, rs_values x, rs_values y,
                             bool named)
{
    const char *const tau = rs_sheet_has(sheet, "tau_typical") ? "tau_typical" : "tau";
    if (!rs_sheet_is_grid(sheet))
        rs_mark_photospheres(canvas, x, y, rs_sheet_column(sheet, tau),
                             (rs_pen){named ? "tau = 1" : NULL, RS_BLACK, RS_DOTS});
}

rs_status rs_panel_overlay(rs_canvas *canvas, const rs_sheets *sheets, const char *name,
                           rs_error *err)
{
    const bool few = sheets->count <= RS_COLOURS, first_panel = canvas->blocks == 0;
    const char *keys[2];
    const bool keyed = telling_keys(sheets, keys) > 0;
    for (size_t i = 0; i < sheets->count; i++) {
        const rs_sheet *const sheet = &sheets->sheet[i];
        rs_values x, y;
        rs_axis axis;
        RS_TRY(rs_figure_depth(canvas, sheets, sheet, &x, &axis, err));
        RS_TRY(rs_sheet_need(sheet, name, &y, err));
        if (i == 0) {
            rs_canvas_panel(canvas, "", axis, rs_axis_of(y.column));
            canvas->colour = rs_axis_of((rs_column){keyed ? keys[0] : "table", ""});
        }
        if (!few) {
            rs_canvas_shaded(canvas, x, y,
                             keyed ? rs_header_number(&sheet->header, keys[0]) : (double)i + 1);
            continue;
        }
        char label[RS_LABEL_MAX];
        rs_sheet_label(sheets, i, label);
        draw_curve(canvas, sheet, x, y, (rs_pen){label, (rs_colour)i, stroke_for(sheet)});
        mark_photosphere(canvas, sheet, x, y, first_panel && i + 1 == sheets->count);
    }
    return rs_canvas_draw(canvas, err);
}

/* Columns of one table in one panel. */
static rs_status draw_together(rs_canvas *canvas, const rs_sheets *sheets, const char *label,
                               const char *const *names, size_t count, rs_error *err)
{
    const rs_sheet *const sheet = sheets->sheet;
    rs_values x, y;
    rs_axis axis;
    RS_TRY(rs_figure_depth(canvas, sheets, sheet, &x, &axis, err));
    RS_TRY(rs_sheet_need(sheet, names[0], &y, err));
    const bool first_panel = canvas->blocks == 0;
    rs_axis up = count == 1 ? rs_axis_of(y.column) : rs_axis_named(label, y.column);
    if (count > 1 && *label != '\0') /* the parts of a sum */
        up.scale = RS_SCALE_LINEAR;
    rs_canvas_panel(canvas, "", axis, up);
    rs_canvas_band(canvas, x, rs_sheet_column(sheet, "convective"), 0.5,
                   first_panel ? "convective" : NULL);
    for (size_t i = 0; i < count; i++) {
        RS_TRY(rs_sheet_need(sheet, names[i], &y, err));
        const rs_pen pen = {count > 1 ? names[i] : NULL, (rs_colour)(i % RS_COLOURS),
                            i % 4 < 2 || stroke_for(sheet) != RS_SOLID ? stroke_for(sheet)
                                                                       : RS_DASHED};
        draw_curve(canvas, sheet, x, y, pen);
    }
    if (count == 1 && strcmp(names[0], "energy_error") == 0)
        scale_to_radiated(&canvas->y, sheet);
    if (count == 1)
        mark_photosphere(canvas, sheet, x, y, first_panel);
    return rs_canvas_draw(canvas, err);
}

/* The end of the run of columns from `start` that have one unit, and so share a panel. */
static size_t panel_end(const rs_sheets *sheets, const rs_names *y, size_t start)
{
    const rs_axis first = rs_axis_of(rs_sheet_column(sheets->sheet, y->names[start]).column);
    size_t end = start + 1;
    while (sheets->count == 1 && end < y->count &&
           strcmp(rs_axis_of(rs_sheet_column(sheets->sheet, y->names[end]).column).unit,
                  first.unit) == 0)
        end++;
    return end;
}

rs_status rs_figure_columns(rs_canvas *canvas, const rs_sheets *sheets, const rs_names *y,
                            rs_error *err)
{
    size_t panels = 0;
    for (size_t start = 0; start < y->count; start = panel_end(sheets, y, start))
        panels++;
    rs_canvas_begin(canvas, panels, panels > 1 ? 2 : 1,
                    (panels > 1 ? 520 : 760) + (sheets->count > 2 ? 160 : 0),
                    panels > 1 ? 380 : 480);
    for (size_t start = 0, end = 0; start < y->count; start = end) {
        end = panel_end(sheets, y, start);
        if (sheets->count > 1)
            RS_TRY(rs_panel_overlay(canvas, sheets, y->names[start], err));
        else
            RS_TRY(draw_together(canvas, sheets, "", y->names + start, end - start, err));
    }
    return RS_OK;
}

rs_status rs_figure_fluxes(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err)
{
    const struct {
        const char *label, *names;
    } panels[] = {{"", "T"},
                  {"", "s"},
                  {"flux", rs_values_vary(rs_sheet_column(sheets->sheet, "F_adv"))
                               ? "F_rad,F_conv,F_tot,F_heat,F_adv,F_poynting"
                               : "F_rad,F_conv,F_tot,F_heat,F_poynting"},
                  {"flux", "F_enth,F_kin,F_G,F_D"},
                  {"magnetic field", "b_rms,bx_mean,by_mean,bz_mean"},
                  {"stress", rs_header_number(&sheets->sheet->header, "omega") > 0
                                 ? "maxwell,reynolds"
                                 : ""}};
    const char *labels[RS_LENGTH(panels)];
    rs_names y[RS_LENGTH(panels)];
    if (sheets->count > 1) {
        rs_names_present("T,u_rms,F_rad,F_conv,F_enth", sheets->sheet, y);
        y->count = y->count > 4 ? 4 : y->count;
        return rs_figure_columns(canvas, sheets, y, err);
    }
    size_t count = 0;
    for (size_t i = 0; i < RS_LENGTH(panels); i++) {
        rs_names_present(panels[i].names, sheets->sheet, &y[count]);
        labels[count] = panels[i].label;
        count += y[count].count > 0;
    }
    rs_canvas_begin(canvas, count, count > 1 ? 2 : 1, 540, 380);
    for (size_t i = 0; i < count; i++)
        RS_TRY(draw_together(canvas, sheets, labels[i], y[i].names, y[i].count, err));
    return RS_OK;
}

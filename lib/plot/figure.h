/* The figures. Each writes the whole of its script, from rs_canvas_begin to rs_canvas_end. */
#ifndef RS_PLOT_FIGURE_H
#define RS_PLOT_FIGURE_H

#include "plot/canvas.h"

/* Draws the figure that the request asks for, or else the natural one for these tables. */
rs_status rs_figure_draw(const rs_plot_page *page, const rs_plot_request *request,
                         const rs_sheets *sheets, rs_error *err);

/* Names parted by commas; `names` points into `text`. */
typedef struct {
    char text[RS_TEXT_MAX];
    const char *names[RS_LAYERS_MAX];
    size_t count;
} rs_names;

rs_status rs_names_parse(const char *text, rs_names *names, rs_error *err);

/* Those of the names in `text` that are columns of `sheet`. */
void rs_names_present(const char *text, const rs_sheet *sheet, rs_names *names);

/* Parts --slice into its plane and its fields. */
rs_status rs_slice_parse(const char *text, rs_plane *plane, rs_names *fields, rs_error *err);

/* The heights, or other values of `x`, at which tau passes 1: at most one on each side of a disc.
 */
size_t rs_photospheres(rs_values x, rs_values tau, double at[2]);

/* Marks those places on the curve of y against x. */
void rs_mark_photospheres(rs_canvas *canvas, rs_values x, rs_values y, rs_values tau, rs_pen pen);

/* Draws them over the map of a 2-D state that has a magnetic field in its plane. */
rs_status rs_draw_field_lines(rs_canvas *canvas, const rs_sheet *sheet, bool *drawn, rs_error *err);

/* What tells one table from the others, such as "Teff = 5000 K". */
void rs_sheet_label(const rs_sheets *sheets, size_t i, char label[RS_LABEL_MAX]);

/* --x, or else the height, or the pressure in a model that reaches far below its surface. */
rs_status rs_figure_depth(const rs_canvas *canvas, const rs_sheets *sheets, const rs_sheet *sheet,
                          rs_values *x, rs_axis *axis, rs_error *err);

/* One panel with one column of every table against the depth. */
rs_status rs_panel_overlay(rs_canvas *canvas, const rs_sheets *sheets, const char *name,
                           rs_error *err);

rs_status rs_figure_columns(rs_canvas *canvas, const rs_sheets *sheets, const rs_names *y,
                            rs_error *err);

/* Draws one figure, from rs_canvas_begin on. */
typedef rs_status rs_figure(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err);

rs_figure rs_figure_limits, rs_figure_fluxes, rs_figure_sweep, rs_figure_s_curve, rs_figure_images,
    rs_figure_limb, rs_figure_light_curve, rs_figure_opacities;
rs_status rs_figure_slice(rs_canvas *canvas, const rs_sheet *sheet, rs_error *err);

/* Tables of one time make a frame, and the frames go in order of time. */
rs_status rs_film_draw(const rs_plot_page *page, const rs_plot_request *request,
                       const rs_sheets *sheets, rs_figure *figure, rs_error *err);

/* NULL for a table that is not rh-spectrum's. */
rs_figure *rs_figure_of_lines(const rs_sheet *sheet);

/* Whether it is one of rh-opacity's tables, and not of a 2-D or 3-D state. */
bool rs_sheet_lists_opacities(const rs_sheet *sheet);

/* The key in which tables of one summary or flux each differ, such as "time"; NULL for others. */
const char *rs_light_curve_key(const rs_sheets *sheets);

#endif

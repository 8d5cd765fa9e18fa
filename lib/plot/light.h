/* The figures of rh-image's tables. They are drawn as those of figure.h are. */
#ifndef RS_PLOT_LIGHT_H
#define RS_PLOT_LIGHT_H

#include "plot/figure.h"

/* Whether a table is a map x y I. */
bool rs_sheet_is_image(const rs_sheet *sheet);

rs_status rs_figure_images(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err);
rs_status rs_figure_limb(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err);

/* The key in which tables of one summary or flux each differ, such as "time"; NULL for others. */
const char *rs_light_curve_key(const rs_sheets *sheets);
rs_status rs_figure_light_curve(rs_canvas *canvas, const rs_sheets *sheets, rs_error *err);

#endif

/* The formats that list their opacities point by point, or have no axes of their own. */
#ifndef RS_OPACITY_FORMATS_POINTWISE_H
#define RS_OPACITY_FORMATS_POINTWISE_H

#include "base/lines.h"
#include "opacity/formats/isotherms.h"
#include "opacity/formats/kap_file.h"

extern const rs_kap_format rs_kap_tops, rs_kap_mixv, rs_kap_kurucz, rs_kap_semenov;

/* Takes the input into `file`, as its one table, if it is a grid in Fortran's unformatted records.
 */
rs_status rs_kap_take_records(rs_lines *lines, rs_kap_file *file, rs_error *err);

/* Has `collect` gather a table's points, and makes a grid of them with `arrange`. */
typedef rs_status rs_kap_collector(const rs_kap_table *table, rs_kap_points *points, rs_error *err);
typedef rs_status rs_kap_arranger(const rs_kap_points *points, rs_kap_grid *grid, rs_error *err);
rs_status rs_kap_read_points(const rs_kap_table *table, rs_kap_collector *collect,
                             rs_kap_arranger *arrange, rs_kap_grid *grid, rs_error *err);

/* The arranger for points that lie on a grid. */
rs_status rs_kap_points_grid(const rs_kap_points *points, rs_kap_grid *grid, rs_error *err);

/* Whether the line is `count` numbers and nothing else. */
bool rs_kap_just(const char *line, double *values, size_t count);

#endif

/* One composition's opacities as a table gives them. Logarithms are base 10. */
#ifndef RS_PHYSICS_SHEET_H
#define RS_PHYSICS_SHEET_H

#include "base/error.h"

#include <stdbool.h>

enum { RS_SHEET_SIDE_MAX = 10000, RS_SHEET_NODES_MAX = 1000000 };

/* log R = log rho - 3 log T + 18 */
typedef enum { RS_BY_RHO, RS_BY_R } rs_sheet_axis;

/* Owns its arrays. `rs_sheet s = {0}` is empty. */
typedef struct {
    rs_sheet_axis axis;
    size_t rows, columns, room;
    double *log_t, *log_r; /* of the rows and of the columns; log_r may be log rho */
    double *log_kappa;     /* row by row; NAN where a value is missing */
} rs_sheet;

/* These start an empty sheet, with the columns given or evenly spaced. */
rs_status rs_sheet_begin(rs_sheet *sheet, size_t columns, const double *log_r, rs_error *err);
rs_status rs_sheet_begin_even(rs_sheet *sheet, double columns, double from, double to,
                              rs_error *err);

/* Appends a row. Columns beyond `count`, and the markers that tables use, become NAN. */
rs_status rs_sheet_add(rs_sheet *sheet, double log_t, const double *values, size_t count,
                       rs_error *err);

/* Whether this log kappa is 9.999, NaN, or too large in size to be meant. */
bool rs_sheet_is_marker(double log_kappa);

/* Makes both axes rise, and refuses a sheet that is out of order or too small to interpolate. */
rs_status rs_sheet_finish(rs_sheet *sheet, rs_error *err);

bool rs_sheet_same_columns(const rs_sheet *one, const rs_sheet *other);
bool rs_sheet_same_rows(const rs_sheet *one, const rs_sheet *other);

void rs_sheet_free(rs_sheet *sheet);

#endif

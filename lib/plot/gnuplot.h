#ifndef RS_PLOT_GNUPLOT_H
#define RS_PLOT_GNUPLOT_H

#include "base/output.h"

/* Copies the whole of a temporary file. */
rs_status rs_gnuplot_copy(FILE *from, rs_output *to, rs_error *err);

/* Runs the gnuplot on PATH, with no shell, on `script`, a temporary file. Writes to `picture` what
 * it draws, and nothing if it fails. */
rs_status rs_gnuplot_run(FILE *script, rs_output *picture, rs_error *err);

#endif

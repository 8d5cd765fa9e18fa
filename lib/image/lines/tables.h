/* rh-spectrum's tables, from what the windows of a synthesis hold. */
#ifndef RS_IMAGE_LINES_TABLES_H
#define RS_IMAGE_LINES_TABLES_H

#include "image/lines/abundance.h"
#include "table/writer.h"

/* Profiles, a summary or bisectors, as requested. One warning names the lines that get no row. */
rs_status rs_spectrum_write(const rs_synthesis *s, const rs_header *header, rs_writer *writer,
                            rs_error *err);

/* `in_1d` is the same lines in the 1-D model, or has none. */
rs_status rs_abundances_write(const rs_synthesis *s, const rs_measured_lines *measured,
                              const rs_measured_lines *in_1d, const rs_header *header,
                              rs_writer *writer, rs_error *err);

#endif

/* A table of the coefficients of limb darkening, with a row for each star and wavelength. */
#ifndef RS_IMAGE_DARKENING_TABLE_H
#define RS_IMAGE_DARKENING_TABLE_H

#include "image/photometry.h"
#include "image/request.h"
#include "table/writer.h"

typedef struct rs_darkening_table rs_darkening_table;

/* Borrows the request and the writer. `table` needs freeing even on failure. */
rs_status rs_darkening_table_create(const rs_image_request *request, rs_writer *writer,
                                    rs_darkening_table **table, rs_error *err);

/* Successive snapshots of one star are averaged, unless the request is for each. A failure leaves
 * the table as it was. */
rs_status rs_darkening_table_add(rs_darkening_table *table, rs_scene *scene, rs_error *err);

/* Writes the last star, and ends the table. */
rs_status rs_darkening_table_end(rs_darkening_table *table, rs_error *err);

/* Accepts NULL. */
void rs_darkening_table_free(rs_darkening_table *table);

#endif

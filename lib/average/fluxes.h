/* The table of mean fluxes, and the Kelvin-Helmholtz time. */
#ifndef RS_AVERAGE_FLUXES_H
#define RS_AVERAGE_FLUXES_H

#include "average/average.h"
#include "table/writer.h"

/* Writes one whole table. The average must hold a snapshot. */
rs_status rs_fluxes_write(const rs_average *average, rs_writer *writer, rs_error *err);

#endif

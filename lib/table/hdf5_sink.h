/* Gathers the rows of one table for rs_writer, and writes them as HDF5, column by column. */
#ifndef RS_TABLE_HDF5_SINK_H
#define RS_TABLE_HDF5_SINK_H

#include "base/header.h"
#include "base/output.h"

typedef struct rs_hdf5_sink rs_hdf5_sink;

/* Copies `header`. `columns` holds names and units, and must outlive the sink, which needs freeing
 * whatever the status. */
rs_status rs_hdf5_sink_open(const rs_header *header, const rs_header *columns, rs_hdf5_sink **sink,
                            rs_error *err);
rs_status rs_hdf5_sink_row(rs_hdf5_sink *sink, const double *row, rs_error *err);

/* Rows that fill a grid are stored in its shape, and a file of them gets XDMF beside it. */
rs_status rs_hdf5_sink_commit(rs_hdf5_sink *sink, rs_output *output, rs_error *err);

/* Accepts NULL. */
void rs_hdf5_sink_free(rs_hdf5_sink *sink);

#endif

/* An audit as tables. */
#ifndef RS_STABILITY_TABLES_H
#define RS_STABILITY_TABLES_H

#include "stability/audit.h"
#include "table/writer.h"

/* A whole table with a row for each height, of an audit made with `every_row`. */
rs_status rs_audit_write_profile(const rs_audit *audit, rs_writer *writer, rs_error *err);

/* A table with a row for each model. Zero it, add the models, and call rs_writer_end. */
typedef struct {
    const rs_column *swept; /* the two settings that lead each row, or NULL */
    size_t models;
} rs_summary;

rs_status rs_summary_add(rs_summary *summary, const rs_audit *audit, rs_writer *writer,
                         rs_error *err);

#endif

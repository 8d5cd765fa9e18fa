/* What the two parts of the conservative scheme's audit share. */
#ifndef RS_AUDIT_CODES_CONSERVATIVE_H
#define RS_AUDIT_CODES_CONSERVATIVE_H

#include "audit/audit.h"

/* The row that is nearest to z. */
size_t rs_audit_row_near(const rs_audit *audit, double z);

/* The limit of a row, by its nearest plane in the audit's system. None is below `all`, the limit of
 * the whole, which allows for the room that a wave needs and must be at the height of a row. */
rs_step rs_conservative_row(const rs_audit *audit, size_t row, rs_step all);

/* Whether the audit's system is a column whose limit is worth measuring. */
bool rs_conservative_is_short_column(const rs_audit *audit);

/* For rs_means_compare, which has adopted the audit's own limit as the Rosseland mean's. It leaves
 * the system fit only to be freed. */
rs_status rs_conservative_compare(rs_audit *audit, rs_error *err);

/* Gives the audit's system the rates of its first evaluation again. */
void rs_conservative_recall_planes(const rs_audit *audit);

#endif

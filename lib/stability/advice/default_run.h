/* The part of a report that says what rh-run would do with the state, given no option of its own.
 */
#ifndef RS_STABILITY_ADVICE_DEFAULT_RUN_H
#define RS_STABILITY_ADVICE_DEFAULT_RUN_H

#include "stability/advice/prose.h"
#include "stability/audit.h"

void rs_report_default_run(rs_page *page, const rs_audit *audit);

#endif

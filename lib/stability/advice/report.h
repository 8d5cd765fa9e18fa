/* An audit in plain words: what limits the step, what to beware of, and what would help. */
#ifndef RS_STABILITY_ADVICE_REPORT_H
#define RS_STABILITY_ADVICE_REPORT_H

#include "base/output.h"
#include "stability/audit.h"

/* `t_end` is NAN for none. */
rs_status rs_report_write(const rs_audit *audit, double t_end, rs_output *output, rs_error *err);

#endif

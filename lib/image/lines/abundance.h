/* Abundances from observed equivalent widths. Each measured line is computed at three abundances,
 * which the first snapshot brings near to the answer, so a stream needs to be read only once. */
#ifndef RS_IMAGE_LINES_ABUNDANCE_H
#define RS_IMAGE_LINES_ABUNDANCE_H

#include "image/lines/synthesis.h"

typedef struct {
    rs_line_extent extent;
    double ew;     /* observed, as a speed */
    double offset; /* of the middle trial from the gas's own abundance, in dex */
    double found;  /* the abundance; NAN if none gives that width */
} rs_measured_line;

/* In the order of the list, and in the synthesis's arena. */
typedef struct {
    rs_measured_line *lines;
    size_t count;
} rs_measured_lines;

/* Makes the plan of a synthesis that has loaded its first state, and leaves its windows empty. */
rs_status rs_abundances_plan(rs_synthesis *s, rs_measured_lines *measured, rs_error *err);

/* Sets `found`, from what the windows hold. */
rs_status rs_abundances_find(const rs_synthesis *s, const rs_measured_lines *measured,
                             rs_error *err);

#endif

/* The search for the longest stable step, by trials of a scheme's real stepper. */
#ifndef RS_INTEGRATE_SEARCH_H
#define RS_INTEGRATE_SEARCH_H

#include "base/error.h"
#include "table/column.h"

#include <stdbool.h>

/* The row that --find-dt writes. */
enum { RS_DT_MEASURED, RS_DT_SHARP, RS_DT_PAPER, RS_MEASURES };

extern const rs_column rs_measure_columns[RS_MEASURES];

typedef struct {
    bool (*unstable)(void *context, double dt); /* whether a small disturbance grows at that step */
    void *context;
    double stride;       /* the factor between steps that are tried for a bracket */
    double precision;    /* relative, of the bisection */
    double first_stride; /* if over 1, that factor starts from this and is squared each time */
} rs_step_search;

/* Multiplies `bracket[0]` by `stride`, or divides it if that step is known to be `unstable`, until
 * the next, which is left in `bracket[1]`, lies across the limit. */
rs_status rs_search_bracket(const rs_step_search *search, bool unstable, double bracket[2],
                            rs_error *err);

/* The limit between two steps, in either order, by bisection of ln dt. */
double rs_search_bisect(const rs_step_search *search, const double bracket[2]);

#endif

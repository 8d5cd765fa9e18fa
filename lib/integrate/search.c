#include "integrate/search.h"

#include "base/units.h"

#include <math.h>

enum { MOST_STRIDES = 100 };

const rs_column rs_measure_columns[RS_MEASURES] = {
    {"dt_measured", "s"}, {"dt_sharp", "s"}, {"dt_paper", "s"}};

rs_status rs_search_bracket(const rs_step_search *search, bool unstable, double bracket[2],
                            rs_error *err)
{
    const double start = bracket[0];
    double stride = search->first_stride > 1 ? search->first_stride : search->stride;
    for (int tries = 0; tries <= MOST_STRIDES; tries++) {
        bracket[1] = unstable ? bracket[0] / stride : bracket[0] * stride;
        stride = fmin(stride * stride, search->stride);
        if (search->unstable(search->context, bracket[1]) != unstable)
            return RS_OK;
        bracket[0] = bracket[1];
    }
    return RS_FAIL(err, "no step from %s to %s is %s, so there is no limit to measure",
                   rs_say(start, RS_TIME).text, rs_say(bracket[0], RS_TIME).text,
                   unstable ? "stable" : "unstable");
}

double rs_search_bisect(const rs_step_search *search, const double bracket[2])
{
    double below = fmin(bracket[0], bracket[1]), above = fmax(bracket[0], bracket[1]);
    while (above > below * (1 + search->precision)) {
        const double middle = sqrt(above * below);
        *(search->unstable(search->context, middle) ? &above : &below) = middle;
    }
    return sqrt(above * below);
}

#include "image/lines/feature.h"

#include "base/root.h"

/* Places that are tried for the core, on either side of the deepest point. */
enum { CORE_TRIALS = 32 };

rs_feature rs_feature_of(const rs_line_profile *profile, const gsl_interp *spline, size_t first,
                         size_t last)
{
    size_t deepest = first;
    for (size_t i = first; i <= last; i++)
        if (fabs(profile->depth[i]) > fabs(profile->depth[deepest]))
            deepest = i;
    rs_feature feature = {.profile = profile, .spline = spline, .first = first, .last = last};
    const double from = profile->at[deepest > first ? deepest - 1 : first];
    const double to = profile->at[deepest < last ? deepest + 1 : last];
    for (int i = 0; i <= 2 * CORE_TRIALS; i++) {
        const double at = from + (to - from) * i / (2 * CORE_TRIALS);
        const double depth = rs_profile_depth(profile, spline, at);
        if (fabs(depth) >= fabs(feature.depth)) {
            feature.core = at;
            feature.depth = depth;
        }
    }
    return feature;
}

/* The next point after `first` that parts two features, or else the last. */
static size_t next_gap(const rs_line_profile *profile, size_t first)
{
    double peak = 0;
    size_t gap = first;
    for (size_t i = first; i < profile->count; i++) {
        const double depth = fabs(profile->depth[i]), least = fabs(profile->depth[gap]);
        if (2 * least < peak && 2 * least < depth)
            return gap;
        if (depth > peak || depth < least)
            gap = i;
        peak = fmax(peak, depth);
    }
    return profile->count - 1;
}

void rs_features_find(const rs_line_profile *profile, const gsl_interp *spline,
                      const rs_window *window, rs_feature *features)
{
    const rs_line_extent *line = window->lines, *const end = line + window->line_count;
    const size_t final = profile->count - 1;
    for (size_t first = 0, last = 0; line < end; first = last) {
        do
            last = next_gap(profile, last);
        while (last < final &&
               (profile->at[last] < line->centre || profile->at[last] >= end[-1].centre));
        const rs_line_extent *strongest = line;
        for (; line < end && (last == final || line->centre <= profile->at[last]); line++)
            strongest = line->strength > strongest->strength ? line : strongest;
        features[strongest - window->lines] = rs_feature_of(profile, spline, first, last);
    }
}

double rs_feature_area(const rs_feature *feature)
{
    const double *const at = feature->profile->at, *const depth = feature->profile->depth;
    const size_t first = feature->first, last = feature->last;
    double area = gsl_interp_eval_integ(feature->spline, at, depth, at[first], at[last], NULL);
    if (first == 0)
        area += depth[first] * (feature->core - at[first]);
    if (last == feature->profile->count - 1)
        area += depth[last] * (at[last] - feature->core);
    return area;
}

typedef struct {
    const rs_feature *feature;
    double part;
} feature_level;

static double excess(double at, void *context)
{
    const feature_level *const level = context;
    const rs_feature *const feature = level->feature;
    return rs_profile_depth(feature->profile, feature->spline, at) / feature->depth - level->part;
}

/* Walks in from the end `outer` of the feature. */
static double crossing(feature_level level, size_t outer)
{
    const rs_feature *const feature = level.feature;
    const double *const at = feature->profile->at, tolerance = 1; /* cm/s */
    const bool blue = outer == feature->first;
    if (!(excess(at[outer], &level) < 0))
        return NAN;
    for (size_t inner = outer;; outer = inner) {
        inner = blue ? inner + 1 : inner - 1;
        const double next = blue ? fmin(at[inner], feature->core) : fmax(at[inner], feature->core);
        if (excess(next, &level) >= 0)
            return rs_root_between(excess, &level, at[outer], next, tolerance);
    }
}

bool rs_feature_cut(const rs_feature *feature, double part, double *blue, double *red)
{
    if (feature->depth == 0)
        return false;
    const feature_level level = {.feature = feature, .part = part};
    *blue = crossing(level, feature->first);
    *red = crossing(level, feature->last);
    return !isnan(*blue + *red);
}

/* What an observer measures in a profile. Everything is in the speeds of window.h. */
#ifndef RS_IMAGE_LINES_FEATURE_H
#define RS_IMAGE_LINES_FEATURE_H

#include "image/lines/profile.h"

/* A line or a blend, in absorption or in emission. */
typedef struct {
    const rs_line_profile *profile;
    const gsl_interp *spline;
    size_t first, last; /* its points; 0 and 0 for none */
    double core, depth; /* where it departs most from the continuum, and by how much */
} rs_feature;

/* The feature that spans these points. */
rs_feature rs_feature_of(const rs_line_profile *profile, const gsl_interp *spline, size_t first,
                         size_t last);

/* Parts the profile between lines, wherever it comes back to under half the depth of what lies on
 * either side. Each feature goes to the place in `features` of its strongest line; there is a place
 * for each line of the window, and they start zeroed. */
void rs_features_find(const rs_line_profile *profile, const gsl_interp *spline,
                      const rs_window *window, rs_feature *features);

/* Its equivalent width. Beyond an end of the profile the wing falls as the distance squared. */
double rs_feature_area(const rs_feature *feature);

/* The outermost places at which it has this part of its depth. False if a side has none. */
bool rs_feature_cut(const rs_feature *feature, double part, double *blue, double *red);

#endif

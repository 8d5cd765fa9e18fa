/* The mean spectrum of a window, as an observer gets it: at one angle or from the whole star, and
 * broadened by rotation, macroturbulence and the instrument. */
#ifndef RS_IMAGE_LINES_PROFILE_H
#define RS_IMAGE_LINES_PROFILE_H

#include "image/lines/synthesis.h"

#include <gsl/gsl_interp.h>

typedef struct {
    size_t count;
    const double *at;
    double *continuum; /* the intensity, or the flux */
    double *depth;     /* 1 - I / I_c */
} rs_line_profile;

/* How far the broadening spreads a line each way, in cm/s; 0 without any. */
double rs_blur_of(const rs_synthesis_request *request);

/* One for each cos of the request, or just the flux. */
static inline size_t rs_profiles_of(const rs_synthesis_request *request)
{
    return request->integrate ? 1 : request->cos.count;
}

/* The cos of one of those in a table, which is 0 for the flux. */
static inline double rs_profile_cos(const rs_synthesis_request *request, size_t view)
{
    return request->integrate ? 0 : request->cos.values[view];
}

/* At the window's wavelengths, or if it is broadened at those asked for or at others that suit it.
 * The arrays are the window's or in `arena`. */
rs_status rs_profile_observe(const rs_synthesis *s, const rs_window *window, size_t view,
                             rs_arena *arena, rs_line_profile *profile, rs_error *err);

/* The cubic spline through its depths, for gsl_interp_free; NULL when memory is short. */
gsl_interp *rs_profile_spline(const rs_line_profile *profile);

/* Beyond the ends their depths hold. */
double rs_profile_depth(const rs_line_profile *profile, const gsl_interp *spline, double at);

#endif

#include "image/lines/profile.h"

/* The Gaussian is followed to this many standard deviations. */
static const double SIGMAS = 4.5;

enum { TAPS_LEAST = 40, STRIPS_PER_TAP = 8, POINTS_ON_CHORD = 32 };

/* Macroturbulence has the profile exp(-(v / vmacro)^2), and the instrument a full width of c / R.
 */
static double sigma_of(const rs_synthesis_request *request)
{
    const double instrument =
        isnan(request->resolution) ? 0 : RS_LIGHT / request->resolution / sqrt(8 * M_LN2);
    return hypot(request->vmacro / M_SQRT2, instrument);
}

double rs_blur_of(const rs_synthesis_request *request)
{
    return request->vsini + SIGMAS * sigma_of(request);
}

gsl_interp *rs_profile_spline(const rs_line_profile *profile)
{
    gsl_interp *const spline = gsl_interp_alloc(gsl_interp_cspline, profile->count);
    if (spline != NULL)
        (void)gsl_interp_init(spline, profile->at, profile->depth, profile->count);
    return spline;
}

double rs_profile_depth(const rs_line_profile *profile, const gsl_interp *spline, double at)
{
    return gsl_interp_eval(spline, profile->at, profile->depth,
                           fmin(fmax(at, profile->at[0]), profile->at[profile->count - 1]), NULL);
}

/* Weights at even shifts, from -half to half steps. They sum to 1. */
typedef struct {
    double step;
    size_t half;
    double *weights;
} blur_kernel;

/* The polynomial that is 1 at one of the angles and 0 at the others. */
static double lagrange(const rs_list *cos, size_t view, double mu)
{
    double product = 1;
    for (size_t i = 0; i < cos->count; i++)
        if (i != view)
            product *= (mu - cos->values[i]) / (cos->values[view] - cos->values[i]);
    return product;
}

/* The intensity over the disc is the polynomial in mu through the views. A rigid rotator has one
 * shift on each chord x = sin(t), along which mu = cos(t) cos(phi) and the area is cos(t) mu dphi
 * dt.
 */
static void add_rotation(const rs_synthesis *s, size_t view, const blur_kernel *kernel,
                         double *weights)
{
    const size_t strips = STRIPS_PER_TAP * kernel->half;
    for (size_t i = 0; i < strips; i++) {
        const double t = RS_PI * (((double)i + 0.5) / (double)strips - 0.5);
        double sum = 0;
        for (int j = 0; j < POINTS_ON_CHORD; j++) {
            const double mu = cos(t) * cos(RS_PI / 2 * (j + 0.5) / POINTS_ON_CHORD);
            sum += cos(t) * mu * lagrange(&s->cos, view, mu);
        }
        const double place = (double)kernel->half + s->request->vsini * sin(t) / kernel->step;
        const size_t tap = (size_t)place;
        weights[tap] += sum * ((double)tap + 1 - place);
        weights[tap + 1] += sum * (place - (double)tap);
    }
}

static rs_status make_kernel(const rs_synthesis *s, const rs_window *window, size_t view,
                             rs_arena *arena, blur_kernel *kernel, rs_error *err)
{
    const double blur = rs_blur_of(s->request), sigma = sigma_of(s->request);
    kernel->step = blur / TAPS_LEAST;
    for (size_t l = 0; l < window->line_count; l++)
        kernel->step = fmin(kernel->step, window->lines[l].step);
    kernel->half = (size_t)(blur / kernel->step) + 2;
    const size_t taps = 2 * kernel->half + 1, spread = (size_t)(SIGMAS * sigma / kernel->step);
    double *rotation = NULL, sum = 0;
    RS_TRY(RS_TAKE(arena, rotation, taps, err));
    RS_TRY(RS_TAKE(arena, kernel->weights, taps, err));
    if (s->request->vsini > 0)
        add_rotation(s, view, kernel, rotation);
    else
        rotation[kernel->half] = 1;
    for (size_t i = spread; i + spread < taps; i++)
        for (size_t j = i - spread; rotation[i] != 0 && j <= i + spread; j++) {
            const double x = j == i ? 0 : ((double)j - (double)i) * kernel->step / sigma;
            const double weight = rotation[i] * exp(-x * x / 2);
            kernel->weights[j] += weight;
            sum += weight;
        }
    for (size_t i = 0; i < taps; i++)
        kernel->weights[i] /= sum;
    return RS_OK;
}

/* Adds the continuum of one view to `sum`, and its depression in place of the depth. */
static rs_status add_blurred(const rs_synthesis *s, const rs_window *window, size_t view,
                             double weight, rs_arena *arena, rs_line_profile *sum, rs_error *err)
{
    rs_line_profile sharp = {.count = window->count,
                             .at = window->at,
                             .continuum = window->continuum + view * window->count};
    blur_kernel kernel;
    RS_TRY(make_kernel(s, window, view, arena, &kernel, err));
    RS_TRY(RS_TAKE(arena, sharp.depth, sharp.count, err));
    for (size_t i = 0; i < sharp.count; i++)
        if (sharp.continuum[i] > 0)
            sharp.depth[i] = window->depression[view * sharp.count + i] / sharp.continuum[i];
    gsl_interp *const spline = rs_profile_spline(&sharp);
    if (spline == NULL)
        return RS_NO_MEMORY(err);
    for (size_t i = 0; i < sum->count; i++) {
        const double continuum =
            weight * sharp.continuum[gsl_interp_bsearch(sharp.at, sum->at[i], 0, sharp.count - 1)];
        sum->continuum[i] += continuum;
        for (size_t tap = 0; tap <= 2 * kernel.half; tap++)
            sum->depth[i] +=
                continuum * kernel.weights[tap] *
                rs_profile_depth(&sharp, spline,
                                 sum->at[i] + ((double)tap - (double)kernel.half) * kernel.step);
    }
    gsl_interp_free(spline);
    return RS_OK;
}

/* A window has room for its lines to be spread twice, so the result is whole over half of that. */
static rs_status choose_wavelengths(const rs_synthesis *s, const rs_window *window, rs_arena *arena,
                                    rs_line_profile *profile, rs_error *err)
{
    const rs_synthesis_request *const request = s->request;
    const double blur = rs_blur_of(request);
    rs_window shown = *window;
    if (blur > 0 && request->wavelengths.count > 0 && !request->summary && !request->bisector) {
        RS_TRY(rs_window_place(&shown, &request->wavelengths, arena, err));
    } else if (blur > 0) {
        shown.low += blur;
        shown.high -= blur;
        RS_TRY(rs_window_lay(&shown, blur, arena, err));
    }
    *profile = (rs_line_profile){.count = shown.count, .at = shown.at};
    RS_TRY(RS_TAKE(arena, profile->continuum, shown.count, err));
    return RS_TAKE(arena, profile->depth, shown.count, err);
}

rs_status rs_profile_observe(const rs_synthesis *s, const rs_window *window, size_t view,
                             rs_arena *arena, rs_line_profile *profile, rs_error *err)
{
    RS_TRY(choose_wavelengths(s, window, arena, profile, err));
    const bool flux = s->flux_weights != NULL, blurred = rs_blur_of(s->request) > 0;
    for (size_t v = view; v < (flux ? s->cos.count : view + 1); v++) {
        const double weight = (flux ? s->flux_weights[v] : 1) / (double)s->exposures;
        if (blurred)
            RS_TRY(add_blurred(s, window, v, weight, arena, profile, err));
        for (size_t i = 0; !blurred && i < window->count; i++) {
            profile->continuum[i] += weight * window->continuum[v * window->count + i];
            profile->depth[i] += weight * window->depression[v * window->count + i];
        }
    }
    for (size_t i = 0; i < profile->count; i++)
        profile->depth[i] =
            profile->continuum[i] > 0 ? profile->depth[i] / profile->continuum[i] : 0;
    return RS_OK;
}

/* A passband has some twenty wavelengths, whose maps are nearly linear functions of each other. So
 * one of them, the proxy, is traced through the whole map, and the rest only through a sample. The
 * regression estimator of survey sampling then gives the band's mean:
 *
 *     <I> = <I>_sample + slope (<proxy> - <proxy>_sample)
 *
 * It is exact where the sample holds every pixel, as for a 1-D model. */
#include "image/photometry.h"

#include <gsl/gsl_pow_int.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* Rays at one cosine, which its azimuths share. */
enum { SAMPLED = 256 };

/* From this many pixels on, the four azimuths each trace the proxy through one corner of every two
 * by two, and otherwise through all. */
enum { CROWDED = 4096, ALL = 4 };

enum { MOMENTS = 3 };

rs_brightness rs_brightness_of(const double *map, size_t pixels)
{
    const double mean = gsl_stats_mean(map, 1, pixels);
    return (rs_brightness){
        .intensity = mean,
        .contrast = mean > 0 ? gsl_stats_sd_with_fixed_mean(map, 1, pixels, mean) / mean : 0};
}

void rs_passband_blend(const rs_passband *band, size_t length, double *values)
{
    for (size_t i = 0; i < length; i++) {
        double sum = 0;
        for (size_t w = 0; w < band->wavelengths.count; w++)
            sum += band->weights[w] * values[w * length + i];
        values[i] = sum;
    }
}

typedef struct {
    rs_view_angle angle;
    size_t cos; /* its place in the list */
    double share;
    /* The rest serves a passband. */
    size_t first, sampled; /* the sample's places in the shuffled order of the pixels */
    double *proxy, *band;  /* on the sample */
    size_t corner;
    double moments[MOMENTS]; /* of the proxy, over the pixels that are traced */
} view;

typedef struct {
    const rs_photometer *photometer;
    rs_scene *scene;
    size_t pixels, count;
    view *views;
    double *maps;
    size_t proxy, stride;
    const view *present;
} light_survey;

static size_t common_factor(size_t a, size_t b)
{
    while (b > 0) {
        const size_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Multiples of the golden section spread any run of places evenly over the map. */
static size_t shuffling_stride(size_t pixels)
{
    size_t stride = (size_t)(0.5 * (sqrt(5) - 1) * (double)pixels) + 1;
    while (common_factor(stride, pixels) != 1)
        stride++;
    return stride;
}

static rs_status lay_views(light_survey *s, rs_arena *arena, rs_error *err)
{
    const rs_photometer *const p = s->photometer;
    RS_TRY(RS_TAKE(arena, s->views, p->cos->count * (s->pixels > 1 ? RS_AZIMUTHS_MAX : 1), err));
    for (size_t i = 0, first = 0; i < p->cos->count; i++) {
        const double cos = p->cos->values[i];
        double azimuths[RS_AZIMUTHS_MAX] = {p->azimuth}, shares[RS_AZIMUTHS_MAX] = {1};
        const size_t count =
            isnan(p->azimuth) ? rs_sight_azimuths(&s->scene->atmosphere, cos, azimuths, shares) : 1;
        for (size_t a = 0; a < count; a++) {
            view *const v = &s->views[s->count++];
            *v =
                (view){.angle = {.cos = cos, .azimuth = azimuths[a]}, .cos = i, .share = shares[a]};
            if (p->band == NULL)
                continue;
            v->corner = count == ALL && s->pixels >= CROWDED ? a : ALL;
            v->first = first;
            v->sampled = (size_t)fmin(SAMPLED * shares[a], (double)s->pixels);
            first += v->sampled;
            RS_TRY(RS_TAKE(arena, v->proxy, 2 * v->sampled, err));
            v->band = v->proxy + v->sampled;
        }
    }
    return RS_OK;
}

static void add(rs_brightness *sum, double share, rs_brightness seen)
{
    sum->intensity += share * seen.intensity;
    sum->contrast += share * seen.contrast;
}

static rs_status see_channels(const light_survey *s, const view *v, rs_brightness *seen,
                              rs_error *err)
{
    const rs_scene *const scene = s->scene;
    RS_TRY(rs_scene_image(scene, v->angle, s->maps, err));
    for (size_t c = scene->first; c < scene->end; c++)
        add(&seen[v->cos * scene->light.count + c], v->share,
            rs_brightness_of(s->maps + c * s->pixels, s->pixels));
    return RS_OK;
}

static void sample_pixel(rs_ray *ray, const void *context, rs_tally tally)
{
    const light_survey *const s = context;
    const view *const v = s->present;
    const size_t nx = s->scene->atmosphere.n[RS_X];
    const size_t place = (ray->pixel * s->stride + v->first) % s->pixels;
    const bool sampled = place < v->sampled;
    const bool traced =
        v->corner == ALL || v->corner == ray->pixel % nx % 2 + ray->pixel / nx % 2 * 2;
    for (size_t c = s->scene->first; c < s->scene->end; c++) {
        if (!sampled && !(traced && c == s->proxy))
            continue;
        const double intensity = rs_ray_emergent(ray, &s->scene->light.channels[c]);
        if (sampled)
            v->band[place] += s->photometer->band->weights[c] * intensity;
        if (sampled && c == s->proxy)
            v->proxy[place] = intensity;
        for (int power = 0; traced && c == s->proxy && power < MOMENTS; power++)
            tally.sums[power] += gsl_pow_int(intensity, power);
    }
}

static rs_status sample_band(light_survey *s, view *v, rs_error *err)
{
    const rs_trace_job job = {.atmosphere = &s->scene->atmosphere,
                              .angle = v->angle,
                              .fineness = s->scene->fineness,
                              .visit = sample_pixel,
                              .context = s,
                              .count = MOMENTS};
    s->present = v;
    return rs_trace(&job, 1, v->moments, err);
}

/* The variance is corrected as the mean is. A proxy that varies only by rounding tells nothing. */
static rs_brightness regress(const view *v)
{
    const size_t n = v->sampled;
    const rs_brightness x = rs_brightness_of(v->proxy, n), y = rs_brightness_of(v->band, n);
    if (!(x.contrast > 1e-6 && y.contrast > 0))
        return y;
    const double sd_x = x.contrast * x.intensity, sd_y = y.contrast * y.intensity;
    const double whole = v->moments[1] / v->moments[0];
    const double spread = v->moments[2] / v->moments[0] - whole * whole;
    const double slope = gsl_stats_correlation(v->proxy, 1, v->band, 1, n) * sd_y / sd_x;
    const double mean = y.intensity + slope * (whole - x.intensity);
    const double variance = sd_y * sd_y + slope * slope * (spread - sd_x * sd_x);
    return (rs_brightness){.intensity = mean, .contrast = sqrt(fmax(variance, 0)) / mean};
}

/* The wavelength that halves the band's weight. */
static size_t choose_proxy(const rs_passband *band)
{
    size_t w = 0;
    for (double sum = band->weights[0]; sum < 0.5 && w + 1 < band->wavelengths.count;)
        sum += band->weights[++w];
    return w;
}

/* Gas that scatters is solved anew for each selection of channels, so that loop is the outer one.
 */
static rs_status take_survey(light_survey *s, rs_arena *arena, rs_brightness *seen, rs_error *err)
{
    const rs_passband *const band = s->photometer->band;
    const size_t outputs = band != NULL ? 1 : s->scene->light.count;
    RS_TRY(lay_views(s, arena, err));
    if (band == NULL)
        RS_TRY(RS_TAKE(arena, s->maps, outputs * s->pixels, err));
    for (size_t i = 0; i < outputs * s->photometer->cos->count; i++)
        seen[i] = (rs_brightness){0};
    for (size_t first = 0; first < s->scene->light.count; first = s->scene->end) {
        RS_TRY(rs_scene_select(s->scene, first, err));
        for (view *v = s->views; v < s->views + s->count; v++)
            RS_TRY(band != NULL ? sample_band(s, v, err) : see_channels(s, v, seen, err));
    }
    for (const view *v = s->views; band != NULL && v < s->views + s->count; v++)
        add(&seen[v->cos], v->share, regress(v));
    return RS_OK;
}

rs_status rs_photometer_read(const rs_photometer *photometer, rs_scene *scene, rs_brightness *seen,
                             rs_error *err)
{
    const size_t pixels = rs_atmosphere_pixels(&scene->atmosphere);
    light_survey s = {.photometer = photometer,
                      .scene = scene,
                      .pixels = pixels,
                      .proxy = photometer->band != NULL ? choose_proxy(photometer->band) : 0,
                      .stride = shuffling_stride(pixels)};
    rs_arena arena = {0};
    const rs_status status = take_survey(&s, &arena, seen, err);
    rs_arena_free(&arena);
    return status;
}

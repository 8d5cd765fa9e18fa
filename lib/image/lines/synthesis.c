#include "image/lines/synthesis.h"

#include "image/lines/beam.h"

#include <gsl/gsl_integration.h>
#include <stdlib.h>
#include <string.h>

/* Wavelengths within this many cm/s share one continuum. */
static const double CONTINUUM_SPAN = 3e7;

/* The continuum's optical depth below which lines are not seen. */
static const double DEEPEST = 12;

/* Points whose gas is looked up in a row, which the processor then overlaps. */
enum { LOOKUPS = 8 };

/* Beams that go down a ray together, and share those lookups. */
enum { BEAMS = 8 };

/* One column in so many is traced; these lattices are square. Without a wish of the user's, a view
 * of full weight keeps at least the first number of rays, and any view the second. */
enum { THIN_INTENSITY = 5, THIN_FLUX = 17, THIN_ABUNDANCE = 37 };
enum { RAYS_USUAL = 240, RAYS_LEAST = 48 };

/* Stretches that are traced together, each with its sums for every block of pixels. */
enum { BATCH_MAX = 64, SUMS = RS_BEAM_MAX + 1 };

/* The wavelengths of a window that go down a ray in one beam. */
struct rs_beam_stretch {
    rs_window *window;
    size_t first, count;
    size_t channel;
    size_t *members; /* of the window's lines, those that reach it */
    size_t member_count;
};

static rs_status choose_views(rs_synthesis *s, rs_error *err)
{
    s->cos = s->request->cos;
    if (!s->request->integrate)
        return RS_OK;
    s->cos.count = RS_EMERGENT_ANGLES;
    RS_TRY(RS_TAKE(&s->arena, s->cos.values, s->cos.count, err));
    RS_TRY(RS_TAKE(&s->arena, s->flux_weights, s->cos.count, err));
    gsl_integration_glfixed_table *const rule = gsl_integration_glfixed_table_alloc(s->cos.count);
    if (rule == NULL)
        return RS_NO_MEMORY(err);
    for (size_t i = 0; i < s->cos.count; i++) {
        (void)gsl_integration_glfixed_point(0, 1, i, &s->cos.values[i], &s->flux_weights[i], rule);
        s->flux_weights[i] *= 2 * RS_PI * s->cos.values[i];
    }
    gsl_integration_glfixed_table_free(rule);
    return RS_OK;
}

rs_status rs_synthesis_load(rs_synthesis *s, const rs_state *state, rs_error *err)
{
    if (s->cos.count == 0) {
        s->probe = 1 / s->list->lines[s->list->count / 2].wavenumber;
        s->scene.fineness = s->request->fineness;
        s->scene.request = (rs_light_request){.wavelengths = {.values = &s->probe, .count = 1},
                                              .spectrum = s->request->spectrum,
                                              .resolved = true};
        RS_TRY(choose_views(s, err));
    }
    RS_TRY(rs_scene_load(&s->scene, state, err));
    const rs_composition composition = rs_physics_composition(&state->physics);
    if (s->lines.table != NULL && rs_composition_same(s->lines.composition, composition))
        return RS_OK;
    rs_lte_lines_free(&s->lines);
    return rs_lte_lines_create(s->list, composition, &s->request->abundances, s->vturb, &s->lines,
                               err);
}

/* Returns how many there are. `members` may be NULL. */
static size_t find_members(const rs_beam_stretch *stretch, size_t *members)
{
    const rs_window *const window = stretch->window;
    const double *const at = window->at + stretch->first;
    size_t count = 0;
    for (size_t l = 0; l < window->line_count; l++) {
        const rs_line_extent *const line = &window->lines[l];
        const double reach = rs_line_span(line);
        if (line->centre + reach < at[0] || line->centre - reach > at[stretch->count - 1])
            continue;
        if (members != NULL)
            members[count] = l;
        count++;
    }
    return count;
}

/* Cuts a window into spans of one continuum, and those into stretches. Only counts them, while the
 * arrays are NULL. */
static void cut(rs_synthesis *s, rs_window *window, rs_list *continua)
{
    const double *const at = window->at;
    for (size_t first = 0, end = 0; first < window->count;) {
        while (end < window->count && at[end] - at[first] <= CONTINUUM_SPAN)
            end++;
        const double middle = rs_wavelength_of_speed((at[first] + at[end - 1]) / 2);
        if (continua->values == NULL)
            continua->count++;
        else if (continua->count == 0 || continua->values[continua->count - 1] != middle)
            continua->values[continua->count++] = middle;
        for (size_t count = 0; first < end; first += count, s->stretch_count++) {
            count = end - first < RS_BEAM_MAX ? end - first : RS_BEAM_MAX;
            if (s->stretches != NULL)
                s->stretches[s->stretch_count] = (rs_beam_stretch){.window = window,
                                                                   .first = first,
                                                                   .count = count,
                                                                   .channel = continua->count - 1};
        }
    }
}

rs_status rs_synthesis_plan(rs_synthesis *s, rs_window *windows, size_t count, rs_error *err)
{
    rs_list continua = {0};
    double values = 0;
    s->windows = windows;
    s->window_count = count;
    s->stretches = NULL;
    s->stretch_count = 0;
    for (rs_window *window = windows; window < windows + count; window++) {
        const size_t size = s->cos.count * window->count;
        if ((values += (double)size) > 10.0 * RS_LIST_MAX)
            return RS_FAIL(err,
                           "the wavelengths times the angles exceed the limit of %d; choose a "
                           "range with --air or --wavelength, or fewer --cos",
                           10 * RS_LIST_MAX);
        RS_TRY(RS_TAKE(&s->arena, window->continuum, size, err));
        RS_TRY(RS_TAKE(&s->arena, window->depression, size, err));
        cut(s, window, &continua);
    }
    RS_TRY(RS_TAKE(&s->arena, s->stretches, s->stretch_count, err));
    RS_TRY(RS_TAKE(&s->arena, continua.values, continua.count, err));
    s->stretch_count = continua.count = 0;
    for (size_t w = 0; w < count; w++)
        cut(s, &windows[w], &continua);
    for (rs_beam_stretch *one = s->stretches; one < s->stretches + s->stretch_count; one++) {
        one->member_count = find_members(one, NULL);
        RS_TRY(RS_TAKE(&s->arena, one->members, one->member_count + 1, err));
        (void)find_members(one, one->members);
    }
    return rs_scene_retune(&s->scene, continua, err);
}

/* Without a law the atmosphere's factor is kappa, and no boost. */
double rs_line_weight(const rs_ray *ray, const rs_channel *channel, size_t point)
{
    const rs_optics *const gas = &ray->at_points;
    const double scale = rs_planck_scale(channel->wavelength);
    return (channel->law != NULL ? gas->density[point] : exp(gas->lnrho[point])) * scale /
           (scale + gas->planck[point]);
}

typedef struct {
    const rs_synthesis *synthesis;
    const rs_beam_stretch *stretches;
    size_t count;
    const rs_beam_kernels *kernels;
    const rs_voigt_table *voigt;
} stretch_batch;

static void add_lines(const stretch_batch *batch, const rs_beam_stretch *stretch, const rs_ray *ray,
                      size_t p, const rs_lte_gas *gas, rs_beam *beam)
{
    const rs_synthesis *const s = batch->synthesis;
    const rs_window *const window = stretch->window;
    const rs_optics *const optics = &ray->at_points;
    const double weight =
        rs_line_weight(ray, &s->scene.light.channels[stretch->channel], p) / optics->extinction[p];
    const double origin = window->at[stretch->first] + optics->speed[p];
    for (size_t m = 0; m < stretch->member_count; m++) {
        const rs_line_extent *const line = &window->lines[stretch->members[m]];
        const bool scaled = s->list->lines[line->line].species.formula == window->element;
        rs_line_shape shape = rs_lte_shape(&s->lines, line->line, gas);
        shape.height *= scaled ? weight * window->scale : weight;
        batch->kernels->add(beam, batch->voigt, shape, line->centre - origin);
    }
}

/* Of `count` stretches from `first` on, which share the ray's continuum. `excess` is its I - S. */
static void add_depressions(const stretch_batch *batch, size_t first, size_t count,
                            const rs_ray *ray, const double *excess, double *sums)
{
    const rs_beam_stretch *const stretches = batch->stretches + first;
    const rs_optics *const optics = &ray->at_points;
    rs_lte_gas gas[LOOKUPS];
    rs_beam beams[BEAMS];
    for (size_t b = 0; b < count; b++)
        rs_beam_start(&beams[b], stretches[b].window->at + stretches[b].first, stretches[b].count);
    for (size_t p = 0; p < ray->count && (p == 0 || ray->tau[p - 1] < DEEPEST); p++) {
        for (size_t q = p; p % LOOKUPS == 0 && q < p + LOOKUPS && q < ray->count; q++)
            rs_lte_gas_at(&batch->synthesis->lines, optics->lnrho[q], optics->lnt[q], &gas[q - p]);
        const size_t before = p > 0 ? p - 1 : 0;
        const double length = ray->distance[p] - ray->distance[before];
        const rs_beam_step step = {.above = optics->extinction[before] * length,
                                   .below = optics->extinction[p] * length,
                                   .excess = excess[p] + optics->source[p] - optics->planck[p]};
        for (size_t b = 0; b < count; b++) {
            add_lines(batch, &stretches[b], ray, p, &gas[p % LOOKUPS], &beams[b]);
            batch->kernels->advance(&beams[b], step);
        }
    }
    for (size_t b = 0; b < count; b++)
        for (size_t i = 0; i < beams[b].count; i++)
            sums[(first + b) * SUMS + 1 + i] += beams[b].depression[i];
}

/* Each stretch sums its continuum, and then its depressions. */
static void visit(rs_ray *ray, const void *context, rs_tally tally)
{
    const stretch_batch *const batch = context;
    for (size_t first = 0, end = 0; first < batch->count; first = end) {
        const size_t channel = batch->stretches[first].channel;
        rs_ray_follow(ray, &batch->synthesis->scene.light.channels[channel], false);
        const double continuum = rs_ray_upward(ray, tally.scratch);
        for (;
             end < batch->count && end < first + BEAMS && batch->stretches[end].channel == channel;
             end++)
            tally.sums[end * SUMS] += continuum;
        add_depressions(batch, first, end - first, ray, tally.scratch, tally.sums);
    }
}

static rs_status expose_batch(const stretch_batch *batch, rs_trace_job job, size_t view,
                              double weight, rs_error *err)
{
    double *const means = calloc(batch->count, SUMS * sizeof *means);
    if (means == NULL)
        return RS_NO_MEMORY(err);
    job.context = batch;
    job.count = batch->count * SUMS;
    const rs_status status = rs_trace(&job, weight, means, err);
    for (size_t i = 0; i < batch->count; i++) {
        const rs_beam_stretch *const stretch = &batch->stretches[i];
        const size_t first = view * stretch->window->count + stretch->first;
        for (size_t w = 0; w < stretch->count; w++) {
            stretch->window->continuum[first + w] += means[i * SUMS];
            stretch->window->depression[first + w] += means[i * SUMS + 1 + w];
        }
    }
    free(means);
    return status;
}

/* The views near the limb cost the most, and count the least in the flux. */
static size_t thinning(const rs_synthesis *s, size_t view, bool rough)
{
    const rs_synthesis_request *const request = s->request;
    const size_t pixels = rs_atmosphere_pixels(&s->scene.atmosphere);
    const size_t nx = s->scene.atmosphere.n[RS_X]; /* up to which every row has a ray */
    if (rough)
        return pixels / RAYS_LEAST;
    if (request->thin != RS_UNSET)
        return (size_t)request->thin < nx ? (size_t)request->thin : nx;
    const double usual = fmin(!request->integrate       ? THIN_INTENSITY
                              : request->find_abundance ? THIN_ABUNDANCE
                                                        : THIN_FLUX,
                              (double)pixels / RAYS_USUAL);
    const double weight =
        request->integrate ? fmin(s->flux_weights[view] * RS_EMERGENT_ANGLES / RS_PI, 1) : 1;
    return (size_t)fmin(usual / weight, (double)pixels / RAYS_LEAST);
}

/* The stretches from `first` to before `end`, in one direction. */
static rs_status expose_towards(rs_synthesis *s, rs_trace_job job, size_t first, size_t end,
                                size_t view, double weight, rs_error *err)
{
    const double sine = sqrt(1 - job.angle.cos * job.angle.cos);
    const double turn = job.angle.azimuth * RS_PI / 180;
    const double towards[3] = {sine * cos(turn), sine * sin(turn), job.angle.cos};
    RS_TRY(rs_atmosphere_project(&s->scene.atmosphere, towards, err));
    stretch_batch batch = {
        .synthesis = s, .kernels = RS_SIMD_PICK(rs_beam_kernels), .voigt = rs_voigt_tabulated()};
    for (; first < end; first += batch.count) {
        batch.stretches = s->stretches + first;
        batch.count = end - first < BATCH_MAX ? end - first : BATCH_MAX;
        RS_TRY(expose_batch(&batch, job, view, weight, err));
    }
    return RS_OK;
}

/* Each direction takes other columns than the last. */
static rs_status expose_views(rs_synthesis *s, size_t first, size_t end, bool rough, rs_error *err)
{
    const rs_synthesis_request *const request = s->request;
    rs_trace_job job = {
        .atmosphere = &s->scene.atmosphere, .fineness = s->scene.fineness, .visit = visit};
    for (size_t view = 0; view < s->cos.count; view++) {
        double azimuths[RS_AZIMUTHS_MAX] = {request->azimuth}, weights[RS_AZIMUTHS_MAX] = {1};
        job.angle.cos = s->cos.values[view];
        job.thin = thinning(s, view, rough);
        size_t count = 1;
        if (isnan(request->azimuth))
            count = rs_sight_azimuths(job.atmosphere, job.angle.cos, azimuths, weights);
        for (size_t a = 0; a < (rough ? 1 : count); a++) {
            job.angle.azimuth = azimuths[a];
            job.phase = a + (request->integrate ? RS_AZIMUTHS_MAX * view : 0);
            RS_TRY(expose_towards(s, job, first, end, view, rough ? 1 : weights[a], err));
        }
    }
    return RS_OK;
}

rs_status rs_synthesis_expose(rs_synthesis *s, bool rough, rs_error *err)
{
    for (size_t first = 0, end = 0; first < s->stretch_count; first = end) {
        RS_TRY(rs_scene_select(&s->scene, s->stretches[first].channel, err));
        while (end < s->stretch_count && s->stretches[end].channel < s->scene.end)
            end++;
        RS_TRY(expose_views(s, first, end, rough, err));
    }
    s->exposures++;
    return RS_OK;
}

void rs_synthesis_clear(rs_synthesis *s)
{
    for (const rs_window *window = s->windows; window < s->windows + s->window_count; window++) {
        memset(window->continuum, 0, s->cos.count * window->count * sizeof *window->continuum);
        memset(window->depression, 0, s->cos.count * window->count * sizeof *window->depression);
    }
    s->exposures = 0;
}

void rs_synthesis_free(rs_synthesis *s)
{
    rs_scene_free(&s->scene);
    rs_lte_lines_free(&s->lines);
    rs_arena_free(&s->arena);
    *s = (rs_synthesis){0};
}

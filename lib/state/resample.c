#include "state/resample.h"

#include "base/array.h"

#include <float.h>
#include <gsl/gsl_interp.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { WIDTH = 6 };

/* The old points round a new one. */
typedef struct {
    size_t count, left; /* the new point lies between entries `left` and `left` + 1 */
    ptrdiff_t first;    /* index of entry 0, before wrapping */
    size_t index[WIDTH];
    double weight[WIDTH];
} stencil;

typedef struct {
    const rs_state *from;
    rs_state *to;
    const rs_sampling *sampling;
    stencil *sideways[2];
    double *old_plane, *half_done, *new_plane;
    double *ring[WIDTH]; /* old planes on the new horizontal grid */
    ptrdiff_t held[WIDTH];
    double means[WIDTH]; /* of those planes, before they were moved */
    gsl_interp *uneven;  /* for heights that are not evenly spaced */
} resampler;

static size_t wrap(ptrdiff_t i, size_t n)
{
    const ptrdiff_t rest = i % (ptrdiff_t)n;
    return (size_t)(rest < 0 ? rest + (ptrdiff_t)n : rest);
}

/* Lagrange's weights at `place`, which is counted in old cells. */
static stencil stencil_at(double place, size_t n, bool periodic)
{
    stencil s = {.count = periodic || n > WIDTH ? WIDTH : n};
    const ptrdiff_t cell = (ptrdiff_t)floor(periodic ? place : fmin(place, (double)n - 2));
    s.first = cell - (WIDTH / 2 - 1);
    if (!periodic)
        s.first = (ptrdiff_t)fmin(fmax((double)s.first, 0), (double)(n - s.count));
    s.left = (size_t)(cell - s.first);
    for (size_t a = 0; a < s.count; a++) {
        s.index[a] = wrap(s.first + (ptrdiff_t)a, n);
        s.weight[a] = 1;
        for (size_t b = 0; b < s.count; b++)
            if (b != a)
                s.weight[a] *= (place - (double)s.first - (double)b) / ((double)a - (double)b);
    }
    return s;
}

/* The coordinate of new point i in the old state. */
static double coordinate(const resampler *r, int axis, size_t i)
{
    const rs_sampling *sampling = &r->sampling[axis];
    const double *old = r->from->axis[axis], x = sampling->at != NULL
                                                     ? sampling->at[i]
                                                     : sampling->origin + (double)i * sampling->d;
    return sampling->periodic ? x : fmin(fmax(x, old[0]), old[r->from->n[axis] - 1]);
}

static stencil locate(const resampler *r, int axis, size_t i)
{
    const size_t n = r->from->n[axis];
    const double *old = r->from->axis[axis], x = coordinate(r, axis, i);
    if (n == 1)
        return (stencil){.count = 1, .weight = {1}};
    if (r->sampling[axis].periodic)
        return stencil_at((x - old[0]) / (old[n - 1] - old[0]) * (double)(n - 1), n, true);
    const size_t cell = gsl_interp_bsearch(old, x, 0, n - 1);
    return stencil_at((double)cell + (x - old[cell]) / (old[cell + 1] - old[cell]), n, false);
}

/* The least second difference where all have one sign, as round a smooth peak; otherwise 0. */
static double common_bend(const stencil *s, const double values[WIDTH])
{
    double least = INFINITY, most = -INFINITY;
    for (size_t a = 2; a < s->count; a++) {
        const double bend = (values[a] - values[a - 1]) - (values[a - 1] - values[a - 2]);
        least = bend < least ? bend : least;
        most = bend > most ? bend : most;
    }
    return s->count < 3 ? 0 : least > 0 ? least : most < 0 ? most : 0;
}

/* The result lies between its neighbours, so that a front does not ring. Only a smooth peak or
 * trough may pass them, by four times what a parabola of its least bend could. */
static double blend(const stencil *s, const double values[WIDTH])
{
    const double base = values[s->left], step = values[s->left + 1] - base;
    double change = 0;
    bool rises = false, falls = false;
    for (size_t a = 0; a < s->count; a++) {
        change += s->weight[a] * (values[a] - base);
        rises |= a > 0 && values[a] > values[a - 1];
        falls |= a > 0 && values[a] < values[a - 1];
    }
    if (change * (change - step) <= 0)
        return base + change;
    const double beyond = rises && falls ? -0.5 * common_bend(s, values) : 0;
    return base +
           fmin(fmax(change, fmin(step, 0) + fmin(beyond, 0)), fmax(step, 0) + fmax(beyond, 0));
}

static void resample_line(const resampler *r, int axis, const double *old, double *line,
                          size_t stride)
{
    const size_t old_count = r->from->n[axis], count = r->to->n[axis];
    if (count == 1) {
        double sum = 0;
        for (size_t i = 0; i < old_count; i++)
            sum += old[i * stride];
        line[0] = sum / (double)old_count;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const stencil *s = &r->sideways[axis][i];
        double values[WIDTH] = {0};
        for (size_t a = 0; a < s->count; a++)
            values[a] = old[s->index[a] * stride];
        line[i * stride] = blend(s, values);
    }
}

/* In their logarithms, so that E_rad = a T^4 stays so. */
static bool is_logarithmic(rs_field field)
{
    return field == RS_KAPPA || field == RS_E_RAD;
}

static rs_status load_plane(resampler *r, rs_field field, size_t k, double *plane, rs_error *err)
{
    const size_t *old = r->from->n, nx = r->to->n[RS_X];
    RS_TRY(rs_state_plane(r->from, field, k, r->old_plane, err));
    if (is_logarithmic(field))
        for (size_t i = 0; i < old[RS_X] * old[RS_Y]; i++)
            r->old_plane[i] = log(fmax(r->old_plane[i], DBL_MIN));
    for (size_t j = 0; j < old[RS_Y]; j++)
        resample_line(r, RS_X, r->old_plane + j * old[RS_X], r->half_done + j * nx, 1);
    for (size_t i = 0; i < nx; i++)
        resample_line(r, RS_Y, r->half_done + i, plane + i, nx);
    return RS_OK;
}

/* Steffen's monotonic cubic, which rows that nearly coincide do not upset. */
static double blend_uneven(const resampler *r, const stencil *s, const double values[WIDTH],
                           double z)
{
    const double *heights = r->from->axis[RS_Z] + s->first;
    gsl_interp_init(r->uneven, heights, values, s->count);
    return gsl_interp_eval(r->uneven, heights, values, z, NULL);
}

static double blend_heights(const resampler *r, const stencil *s, const double values[WIDTH],
                            size_t k)
{
    return r->uneven ? blend_uneven(r, s, values, coordinate(r, RS_Z, k)) : blend(s, values);
}

/* A net magnetic flux may be far less than the error of interpolating its parts. */
static void set_mean(double *plane, size_t count, double mean)
{
    const double lost = mean - gsl_stats_mean(plane, 1, count);
    for (size_t i = 0; i < count; i++)
        plane[i] += lost;
}

static rs_status make_plane(resampler *r, rs_field field, size_t k, rs_error *err)
{
    const stencil s = locate(r, RS_Z, k);
    const bool magnetic = field >= RS_BX && field <= RS_BZ;
    const double *planes[WIDTH];
    double means[WIDTH] = {0};
    for (size_t a = 0; a < s.count; a++) {
        const size_t slot = wrap(s.first + (ptrdiff_t)a, WIDTH);
        if (r->held[slot] != (ptrdiff_t)s.index[a]) {
            RS_TRY(load_plane(r, field, s.index[a], r->ring[slot], err));
            if (magnetic)
                r->means[slot] =
                    gsl_stats_mean(r->old_plane, 1, r->from->n[RS_X] * r->from->n[RS_Y]);
        }
        means[a] = r->means[slot];
        r->held[slot] = (ptrdiff_t)s.index[a];
        planes[a] = r->ring[slot];
    }
    for (size_t i = 0; i < r->to->n[RS_X] * r->to->n[RS_Y]; i++) {
        double values[WIDTH] = {0};
        for (size_t a = 0; a < s.count; a++)
            values[a] = planes[a][i];
        const double value = blend_heights(r, &s, values, k);
        r->new_plane[i] = is_logarithmic(field) ? exp(value) : value;
    }
    if (magnetic)
        set_mean(r->new_plane, r->to->n[RS_X] * r->to->n[RS_Y], blend_heights(r, &s, means, k));
    return rs_state_put(r->to, field, k, r->new_plane, err);
}

static rs_status make_fields(resampler *r, rs_arena *arena, rs_error *err)
{
    const size_t *const old = r->from->n, *const n = r->to->n;
    RS_TRY(RS_TAKE(arena, r->old_plane, old[RS_X] * old[RS_Y], err));
    RS_TRY(RS_TAKE(arena, r->half_done, n[RS_X] * old[RS_Y], err));
    RS_TRY(RS_TAKE(arena, r->new_plane, n[RS_X] * n[RS_Y], err));
    for (size_t slot = 0; slot < WIDTH; slot++)
        RS_TRY(RS_TAKE(arena, r->ring[slot], n[RS_X] * n[RS_Y], err));
    for (int axis = RS_X; axis <= RS_Y; axis++) {
        RS_TRY(RS_TAKE(arena, r->sideways[axis], n[axis], err));
        for (size_t i = 0; i < n[axis]; i++)
            r->sideways[axis][i] = locate(r, axis, i);
    }
    for (rs_field field = RS_LNRHO; field < RS_FIELDS; field++) {
        if (!r->from->has[field] || (field > RS_KAPPA && field != RS_E_RAD))
            continue;
        for (size_t slot = 0; slot < WIDTH; slot++)
            r->held[slot] = -1;
        for (size_t k = 0; k < r->to->n[RS_Z]; k++)
            RS_TRY(make_plane(r, field, k, err));
        r->to->has[field] = true;
    }
    return RS_OK;
}

rs_status rs_resample(const rs_state *from, const rs_sampling sampling[3], rs_state *to,
                      rs_error *err)
{
    const size_t old_nz = from->n[RS_Z];
    resampler r = {.from = from, .to = to, .sampling = sampling};
    if (!from->uniform && old_nz > 2 &&
        (r.uneven = gsl_interp_alloc(gsl_interp_steffen, old_nz < WIDTH ? old_nz : WIDTH)) == NULL)
        return RS_NO_MEMORY(err);
    rs_arena arena = {0};
    const rs_status status = make_fields(&r, &arena, err);
    gsl_interp_free(r.uneven);
    rs_arena_free(&arena);
    return status;
}

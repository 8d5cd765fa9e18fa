#include "image/lines/survey.h"

#include <stdlib.h>

enum { COLUMNS_SURVEYED = 16 };

/* In Doppler widths: the step between wavelengths, and the core of the most saturated line. */
static const double STEP = 1.0 / 3, CORE = 4;

/* The optical depth in its damping wing at which a line has faded; and in cm/s, the furthest that
 * one is followed. */
static const double FADED = 1e-3, WING_MOST = 0.025 * RS_LIGHT;

/* The optical depth above the top at which a line's core begins to show it. */
static const double ABOVE_MOST = 0.3;

/* The greatest rms speed of any plane. */
static rs_status find_flow(const rs_state *state, double *plane, double *flow, rs_error *err)
{
    const size_t pixels = state->n[RS_X] * state->n[RS_Y];
    for (size_t k = 0; k < state->n[RS_Z]; k++) {
        double sum = 0;
        for (int field = RS_UX; field <= RS_UZ; field++) {
            RS_TRY(rs_state_plane(state, (rs_field)field, k, plane, err));
            for (size_t p = 0; p < pixels; p++)
                sum += plane[p] * plane[p];
        }
        *flow = fmax(*flow, sqrt(sum / (double)pixels));
    }
    return RS_OK;
}

/* Of the gas that would lie above the top: the scale height of the density just under it. A slab
 * whose density hardly rises inward has none but its cap. */
static double thickness_above(const rs_ray *ray)
{
    const double *const lnrho = ray->at_points.lnrho;
    for (size_t p = 1; p < ray->count; p++)
        if (lnrho[p] > lnrho[0] + 1)
            return ray->distance[p] / (lnrho[p] - lnrho[0]);
    return -ray->distance[0];
}

/* Adds the `share` of a vertical ray. For now `wing` sums the wing's optical depth times the
 * distance squared, `above` sums logarithms, and `step` is the least Doppler width. */
static void add_column(const rs_synthesis *s, const rs_ray *ray, double share,
                       rs_line_extent *extents)
{
    const rs_optics *const optics = &ray->at_points;
    const double thickness = thickness_above(ray);
    rs_lte_gas gas = {0};
    for (size_t p = 0; p + 1 < ray->count && (p == 0 || ray->tau[p] < 1); p++) {
        const double weight = rs_line_weight(ray, s->scene.light.channels, p);
        const double length = ray->distance[p + 1] - ray->distance[p];
        rs_lte_gas_at(&s->lines, optics->lnrho[p], optics->lnt[p], &gas);
        for (rs_line_extent *line = extents; line < extents + s->list->count; line++) {
            const rs_line_shape shape = rs_lte_shape(&s->lines, line->line, &gas);
            const double depth = share * shape.height * weight * length;
            line->strength += depth;
            line->wing += depth * shape.damping * shape.width * shape.width / RS_SQRT_PI;
            line->step = fmin(line->step, shape.width);
            if (p == 0)
                line->above += share * log(shape.height * weight * thickness + 1e-300);
        }
    }
}

static rs_status survey(const rs_synthesis *s, rs_line_extent *extents, rs_arena *arena,
                        rs_error *err)
{
    const rs_atmosphere *const a = &s->scene.atmosphere;
    const size_t pixels = rs_atmosphere_pixels(a);
    const size_t columns = pixels < COLUMNS_SURVEYED ? pixels : COLUMNS_SURVEYED;
    rs_sight sight;
    rs_ray ray;
    double flow = 0, *const plane = rs_arena_take(arena, pixels, sizeof *plane);
    if (!rs_sight_create(a, (rs_view_angle){.cos = 1}, 1, arena, &sight) ||
        !rs_ray_create(&sight, arena, &ray))
        return RS_NO_MEMORY(err);
    RS_TRY(find_flow(a->state, plane, &flow, err));
    for (size_t l = 0; l < s->list->count; l++)
        extents[l] =
            (rs_line_extent){.line = l,
                             .centre = rs_speed_of_wavelength(1 / s->list->lines[l].wavenumber),
                             .step = INFINITY};
    for (size_t i = 0; i < columns; i++) {
        rs_ray_aim(&ray, rs_sample_pixel(pixels, i, columns));
        rs_ray_follow(&ray, s->scene.light.channels, false);
        add_column(s, &ray, 1 / (double)columns, extents);
    }
    for (rs_line_extent *line = extents; line < extents + s->list->count; line++) {
        line->above = exp(line->above);
        line->wing = fmin(sqrt(line->wing / FADED), WING_MOST);
        line->core = CORE * line->step + flow;
        line->step *= STEP / (double)s->request->fineness;
    }
    return RS_OK;
}

rs_status rs_lines_survey(rs_synthesis *s, rs_line_extent **extents, rs_error *err)
{
    RS_TRY(RS_TAKE(&s->arena, *extents, s->list->count, err));
    rs_arena arena = {0};
    const rs_status status = survey(s, *extents, &arena, err);
    rs_arena_free(&arena);
    return status;
}

static int by_centre(const void *left, const void *right)
{
    const rs_line_extent *const a = left, *const b = right;
    return a->centre != b->centre ? (a->centre > b->centre) - (a->centre < b->centre)
                                  : (a->line > b->line) - (a->line < b->line);
}

void rs_extents_sort(rs_line_extent *extents, size_t count)
{
    qsort(extents, count, sizeof *extents, by_centre);
}

double rs_line_wing(const rs_line_extent *line, double scale)
{
    return fmin(line->wing * sqrt(scale), WING_MOST);
}

bool rs_forms_above(const rs_line_extent *line, double scale)
{
    return scale * line->above > ABOVE_MOST;
}

#include "model/zone_rows.h"

#include "base/root.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Rows are this part of a scale height apart, or a half in transparent gas. That is more than in a
 * cool star, as T goes only as the fourth root of the column mass, and has no front. */
#define SPACING 0.3
#define TRANSPARENT_SPACING 0.5

/* The widest and the narrowest spacing, over the zone's depth. */
#define WIDEST (1.0 / 20)
#define NARROWEST (1.0 / 60)

/* In the zone's swelling, over the top of the static star: how far the rows keep that spacing, and
 * how far they go on, for the gas that it throws up. */
#define LIFT 2.0
#define THROW 14.0

/* Up there, the part by which one cell is higher than the last, and the most that it may be. */
#define GRADING 0.08
#define STEEPEST 0.25

/* With fewer the zone has under four. */
enum { FEWEST_ROWS = 16 };

/* Rows whose spacing grows by a constant factor. */
typedef struct {
    size_t count;
    double first, height; /* the spacing that they start from, and what they are to span */
} progression;

static double span_excess(double lnfactor, void *context)
{
    const progression *const rows = context;
    double span = 0;
    for (size_t k = 1; k <= rows->count; k++)
        span += rows->first * exp((double)k * lnfactor);
    return span / rows->height - 1;
}

static progression headroom_over(const rs_rows *rows, const rs_zone *zone)
{
    const double first = rows->z[rows->n - 1] - rows->z[rows->n - 2];
    const double height = (THROW - LIFT) * zone->swelling;
    return (progression){.count = (size_t)round(log1p(GRADING * height / first) / GRADING),
                         .first = first,
                         .height = height};
}

static rs_status extend(rs_rows *rows, progression more, rs_error *err)
{
    double *const z = realloc(rows->z, (rows->n + more.count) * sizeof *z);
    if (z == NULL)
        return RS_NO_MEMORY(err);
    const double lnfactor =
        more.count == 0 || span_excess(0, &more) > 0
            ? 0
            : fmin(rs_root_between(span_excess, &more, 0, STEEPEST, 1e-9), STEEPEST);
    for (size_t k = rows->n; k < rows->n + more.count; k++)
        z[k] = z[k - 1] + (z[k - 1] - z[k - 2]) * exp(lnfactor);
    *rows = (rs_rows){.n = rows->n + more.count, .z = z};
    return RS_OK;
}

/* A given count keeps the proportions of the rows that would be chosen. */
static rs_status stretch(const rs_strata *strata, double top, rs_rows_wanted *wanted, rs_error *err)
{
    const rs_zone *const zone = &wanted->zone;
    const double depth = zone->top - zone->bottom;
    const rs_fineness fineness = {.coarsest = SPACING,
                                  .surface = SPACING,
                                  .transparent = TRANSPARENT_SPACING,
                                  .finest = SPACING,
                                  .widest = WIDEST * depth,
                                  .narrowest = NARROWEST * depth};
    rs_rows *const rows = &wanted->rows;
    RS_TRY(rs_heights_stretch(strata, &fineness, zone->floor, top, &rows->n, &rows->z, err));
    if (wanted->count == 0)
        return extend(rows, headroom_over(rows, zone), err);
    const size_t added = headroom_over(rows, zone).count;
    const size_t above = wanted->count * added / (rows->n + added);
    free(rows->z);
    *rows = (rs_rows){.n = wanted->count - above};
    RS_TRY(rs_heights_stretch(strata, &fineness, zone->floor, top, &rows->n, &rows->z, err));
    progression more = headroom_over(rows, zone);
    more.count = above;
    return extend(rows, more, err);
}

rs_status rs_zone_rows(const rs_state *state, rs_rows_wanted *wanted, rs_error *err)
{
    if (wanted->count > 0 && wanted->count < FEWEST_ROWS)
        return RS_FAIL(err,
                       "%s: its convection zone and headroom need %d rows or more; give a larger "
                       "--nz, or leave it out",
                       state->name, FEWEST_ROWS);
    rs_model_column model;
    RS_TRY(rs_model_column_create(state, &model, err));
    rs_model_column_add_radiation(&model);
    const rs_zone *const zone = &wanted->zone;
    const double top = rs_column_top(&model.strata, &state->physics);
    const double ends[2] = {zone->floor, top + THROW * zone->swelling};
    for (size_t k = 0; k < model.strata.n; k++)
        model.hp[k] += zone->swelling;
    wanted->rows.n = wanted->fineness == NULL ? wanted->count : 0;
    const rs_status status =
        wanted->fineness == NULL
            ? rs_heights_refine(2, ends, ends[0], ends[1], &wanted->rows.n, &wanted->rows.z, err)
            : stretch(&model.strata, top + LIFT * zone->swelling, wanted, err);
    rs_model_column_free(&model);
    return status;
}

rs_status rs_zone_rows_above(const rs_state *state, rs_rows_wanted *wanted, rs_error *err)
{
    rs_rows *const rows = &wanted->rows;
    if ((rows->z = calloc(state->n[RS_Z], sizeof *rows->z)) == NULL)
        return RS_NO_MEMORY(err);
    rows->n = state->n[RS_Z];
    memcpy(rows->z, state->axis[RS_Z], rows->n * sizeof *rows->z);
    return extend(rows, headroom_over(rows, &wanted->zone), err);
}

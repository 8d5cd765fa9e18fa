#include "audit/mosaic.h"

#include "audit/planned.h"
#include "audit/refined.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A patch is PATCH cells wide, or PATCH_IN_PLANE in 2-D. Neighbours are blended for SEAM cells to
 * either side of where they meet, since a jump would breed modes of its own. */
enum { PATCHES = 4, PATCH = 8, PATCH_IN_PLANE = 32, SEAM = 2 };

/* One horizontal direction. If the box is narrow there, one patch has all of it. */
typedef struct {
    size_t whole, patches, width;
} tiling;

typedef struct {
    tiling along[2];
    size_t centres[PATCHES][2]; /* in the whole box */
} patchwork;

static size_t width_for(const size_t n[3])
{
    return n[RS_Y] > 1 ? PATCH : PATCH_IN_PLANE;
}

static patchwork lay_out(const size_t n[3])
{
    const size_t width = width_for(n);
    const bool cut[2] = {n[RS_X] > 2 * width, n[RS_Y] > 2 * width};
    patchwork plan = {0};
    for (int a = RS_X; a <= RS_Y; a++)
        plan.along[a] = (tiling){.whole = n[a],
                                 .patches = !cut[a]      ? 1
                                            : cut[1 - a] ? PATCHES / 2
                                                         : PATCHES,
                                 .width = cut[a] ? width : n[a]};
    return plan;
}

static size_t points_of(const tiling *t)
{
    return t->patches * t->width;
}

bool rs_mosaic_pays(const rs_box *box)
{
    const patchwork plan = lay_out(box->n);
    return 2 * points_of(&plan.along[RS_X]) * points_of(&plan.along[RS_Y]) <=
           box->n[RS_X] * box->n[RS_Y];
}

rs_seams rs_mosaic_seams(const size_t n[3])
{
    const patchwork plan = lay_out(n);
    return (rs_seams){
        .patches = {(double)plan.along[RS_X].patches, (double)plan.along[RS_Y].patches},
        .margin = SEAM / (double)width_for(n)};
}

/* Whether a column is in the unblended core of a patch. */
static bool in_core(const patchwork *plan, size_t patch, size_t column)
{
    const size_t at[2] = {column % plan->along[RS_X].whole, column / plan->along[RS_X].whole};
    for (int a = RS_X; a <= RS_Y; a++) {
        const tiling *const t = &plan->along[a];
        const size_t apart = (at[a] + t->whole - plan->centres[patch][a]) % t->whole;
        const size_t reach = t->width / 2 - SEAM;
        if (t->patches > 1 && apart >= reach && t->whole - apart >= reach)
            return false;
    }
    return true;
}

/* Centres a patch on the best column that no earlier one holds. */
static void place(patchwork *plan, size_t patch, const double *scores)
{
    const size_t nx = plan->along[RS_X].whole;
    double best = -INFINITY;
    for (size_t column = 0; column < nx * plan->along[RS_Y].whole; column++) {
        bool better = scores[column] > best;
        for (size_t earlier = 0; better && earlier < patch; earlier++)
            better = !in_core(plan, earlier, column);
        if (!better)
            continue;
        best = scores[column];
        plan->centres[patch][RS_X] = column % nx;
        plan->centres[patch][RS_Y] = column / nx;
    }
}

/* One patch is always that of the fastest signal. */
static void choose(patchwork *plan, rs_system *system, double *scores)
{
    size_t patch = 0;
    if (rs_cooling_matters(system)) {
        rs_cooling_by_column(system, scores);
        for (; patch < PATCHES - 1; patch++)
            place(plan, patch, scores);
    }
    rs_signals_by_column(system, scores);
    for (; patch < PATCHES; patch++)
        place(plan, patch, scores);
}

/* What a point of the mosaic takes from its own patch or from the nearer neighbour. */
typedef struct {
    size_t patch;
    ptrdiff_t offset; /* from that patch's centre */
    double weight;
} share;

static share share_of(const tiling *t, size_t i, bool own)
{
    const ptrdiff_t width = (ptrdiff_t)t->width, offset = (ptrdiff_t)(i % t->width) - width / 2;
    const double inside = (double)width / 2 - fabs((double)offset + 0.5);
    const double other = t->patches > 1 ? fmax(0.5 - inside / (2 * SEAM), 0) : 0;
    if (own)
        return (share){.patch = i / t->width, .offset = offset, .weight = 1 - other};
    return (share){.patch = (i / t->width + (offset < 0 ? t->patches - 1 : 1)) % t->patches,
                   .offset = offset < 0 ? offset + width : offset - width,
                   .weight = other};
}

static double blend(const patchwork *plan, const double *plane, size_t i, size_t j)
{
    const tiling *const along = plan->along;
    double sum = 0;
    for (int corner = 0; corner < 4; corner++) {
        const share parts[2] = {share_of(&along[RS_X], i, corner % 2 == 0),
                                share_of(&along[RS_Y], j, corner < 2)};
        const size_t *const centre =
            plan->centres[parts[RS_Y].patch * along[RS_X].patches + parts[RS_X].patch];
        size_t at[2];
        for (int a = RS_X; a <= RS_Y; a++)
            at[a] = (size_t)((ptrdiff_t)(centre[a] + 2 * along[a].whole) + parts[a].offset) %
                    along[a].whole;
        sum += parts[RS_X].weight * parts[RS_Y].weight *
               plane[at[RS_Y] * along[RS_X].whole + at[RS_X]];
    }
    return sum;
}

/* `planes` has room for one of each state's. */
static rs_status fill(const patchwork *plan, const rs_state *state, rs_state *mosaic,
                      double *planes, rs_error *err)
{
    const size_t *const n = mosaic->n;
    double *const blended = planes + state->n[RS_X] * state->n[RS_Y];
    for (int a = RS_X; a <= RS_Z; a++)
        memcpy(mosaic->axis[a], state->axis[a], n[a] * sizeof(double));
    for (rs_field field = 0; field < RS_BX_FACE; field++) {
        for (size_t k = 0; k < n[RS_Z] && state->has[field] && field != RS_ULPS; k++) {
            RS_TRY(rs_state_plane(state, field, k, planes, err));
            for (size_t p = 0; p < n[RS_X] * n[RS_Y]; p++)
                blended[p] = blend(plan, planes, p % n[RS_X], p / n[RS_X]);
            RS_TRY(rs_state_put(mosaic, field, k, blended, err));
        }
    }
    return RS_OK;
}

rs_status rs_mosaic_create(const rs_state *state, rs_system *system, rs_state *mosaic,
                           rs_error *err)
{
    patchwork plan = lay_out(state->n);
    const size_t n[3] = {points_of(&plan.along[RS_X]), points_of(&plan.along[RS_Y]),
                         state->n[RS_Z]};
    RS_TRY(rs_planned_like(state, n, mosaic, err));
    mosaic->resampled = true;
    /* Its mean gas is not the box's, from which the bands and the boundaries follow. */
    RS_TRY(rs_system_record(system, &mosaic->header, err));
    double *const planes = calloc(2 * state->n[RS_X] * state->n[RS_Y], sizeof *planes);
    if (planes == NULL)
        return RS_NO_MEMORY(err);
    choose(&plan, system, planes);
    const rs_status status = fill(&plan, state, mosaic, planes, err);
    free(planes);
    return status;
}

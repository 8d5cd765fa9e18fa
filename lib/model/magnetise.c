#include "model/magnetise.h"

#include "base/constants.h"
#include "hydro/magnetic.h"
#include "model/projection.h"

#include <math.h>

/* div B is measured as in a run's series: its largest value times the least size of that cell, over
 * the largest field. Rounding lets it drift in a run, though not so far as these. */
static const double drift[] = {[RS_SINGLE] = 1e-3, [RS_DOUBLE] = 1e-11};
#define ROUND_OFF 1e-15

/* The rms change by cleaning, over the rms field: from which it is told, and told of a field that
 * we have interpolated ourselves; and from which a field is taken for a mistake. */
#define WORTH_A_NOTE 1e-5
#define WORTH_A_NOTE_IF_MOVED 0.02
#define MOST_CHANGE 0.25

typedef struct {
    double divergence, z; /* by that measure, and where */
    double square;        /* the integral of B^2, as rs_staggered_project counts it */
    double mean[3];
} field_survey;

static rs_status take_survey(const rs_staggered *grid, field_survey *found, rs_error *err)
{
    double largest = 0, volume = 0;
    *found = (field_survey){.divergence = 0};
    for (size_t k = 0; k < grid->nz; k++) {
        const double width = grid->levels[k].width;
        double size = width;
        for (int a = RS_X; a <= RS_Y; a++)
            size = grid->d[a] > 0 ? fmin(size, grid->d[a]) : size;
        RS_TRY(rs_staggered_load(grid, k, err));
        for (size_t p = 0; p < grid->area; p++) {
            const double divergence = size * fabs(rs_staggered_divergence(grid, k, p));
            double square = 0;
            for (int a = RS_X; a <= RS_Z; a++) {
                const double lower = grid->lower[a][p], upper = grid->upper[a][p];
                square += (lower * lower + upper * upper) / 2;
                found->mean[a] += width * (lower + upper) / 2;
            }
            found->z = divergence > found->divergence ? grid->levels[k].z : found->z;
            found->divergence = fmax(found->divergence, divergence);
            found->square += width * square;
            largest = fmax(largest, square);
            volume += width;
        }
    }
    found->divergence = largest > 0 ? found->divergence / sqrt(largest) : 0;
    for (int a = RS_X; a <= RS_Z; a++)
        found->mean[a] /= volume;
    return isfinite(found->square)
               ? RS_OK
               : RS_FAIL(err, "%s: the field is too strong for any gas; check its unit",
                         grid->state->name);
}

static rs_status clean(const rs_staggered *grid, const field_survey *before, rs_error *err)
{
    const rs_state *const state = grid->state;
    double square = 0;
    field_survey after;
    RS_TRY(rs_staggered_project(grid, &square, err));
    RS_TRY(take_survey(grid, &after, err));
    if (after.divergence > ROUND_OFF) /* long waves on a fine grid lose a few digits */
        RS_TRY(rs_staggered_project(grid, &square, err));
    const double change = sqrt(square / before->square);
    if (change < (state->resampled ? WORTH_A_NOTE_IF_MOVED : WORTH_A_NOTE))
        return RS_OK;
    rs_error size = {0};
    rs_error_set(&size, "%s: div B%s is up to %.2g of the largest field per cell, at z = %s",
                 state->name, state->resampled ? " on the new grid" : "", before->divergence,
                 rs_say(before->z, RS_DISTANCE).text);
    if (change > MOST_CHANGE && (!state->resampled || grid->area == 1))
        return RS_FAIL(err, "%s, and removing it would change the field by %.0f%%; %s", size.text,
                       100 * change,
                       grid->area == 1 ? "a column needs the same bz at every height"
                                       : "check that bx, by and bz go with x, y and z");
    rs_warn(err, "%s; removing it changed the field by %.2g%% rms", size.text, 100 * change);
    return RS_OK;
}

/* --bz is easily repeated on a continuation by mistake. */
static void tell_of_sum(const rs_state *state, const double mean[3], const double added[3],
                        const rs_error *err)
{
    for (int a = RS_X; a <= RS_Z; a++)
        if (added[a] != 0 && fabs(mean[a]) > 1e-3 * fabs(added[a]))
            rs_warn(err,
                    "%s: had a mean b%c of %.4g G, and now has %.4g G; leave --b%c out to go on "
                    "with its own",
                    state->name, "xyz"[a], mean[a], mean[a] + added[a], "xyz"[a]);
}

static rs_status stagger(const rs_staggered *grid, const rs_field_request *request, rs_error *err)
{
    bool changed = false;
    field_survey found;
    RS_TRY(rs_staggered_from_rows(grid, &changed, err));
    RS_TRY(take_survey(grid, &found, err));
    const double allowed = changed || grid->area == 1 ? ROUND_OFF : drift[request->precision];
    if (found.divergence > allowed && !request->resumed)
        RS_TRY(clean(grid, &found, err));
    const double *const added = request->added;
    if ((changed && !grid->state->resampled) || added[RS_X] != 0 || added[RS_Y] != 0)
        rs_header_remove(&grid->state->header, RS_BEYOND_KEY);
    if (added[RS_X] != 0 && grid->state->physics.shear != 0)
        rs_warn(err,
                "%s: the shear winds a net bx into a by that grows without end, by %.3g G an orbit",
                grid->state->name, fabs(2 * RS_PI * grid->state->physics.shear * added[RS_X]));
    tell_of_sum(grid->state, found.mean, request->added, err);
    return rs_staggered_to_rows(grid, request->added, err);
}

rs_status rs_magnetise(rs_state *state, const rs_field_request *request, rs_error *err)
{
    bool any = false;
    for (int a = RS_X; a <= RS_Z; a++) {
        bool has = false;
        RS_TRY(rs_state_any(state, (rs_field)(RS_BX + a), &has, err));
        state->has[RS_BX + a] = has;
        state->has[RS_BX_FACE + a] &= has;
        any = any || has || request->added[a] != 0;
    }
    if (!any)
        return RS_OK;
    rs_staggered grid;
    rs_status status = rs_staggered_create(state, &grid, err);
    if (status == RS_OK)
        status = stagger(&grid, request, err);
    rs_staggered_free(&grid);
    return status;
}

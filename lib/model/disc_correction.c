#include "model/disc_correction.h"

#include <math.h>

/* In ln sigma or ln T at the midplane. After a shot that was further from its equilibrium, as where
 * transparent gas convects, that equilibrium is the better guess at the next. */
static const double POOR_SHOT = 0.05;

/* A correction that changes more from point to point may be that of another branch. */
static const double SAME_BRANCH = 0.1;

/* Factors by which no correction changes sigma; the second where the midplane is over that depth.
 */
static const double REACH = 1.6, REACH_IF_OPAQUE = 1.1, OPAQUE = 100;

/* So many points are solved in turn, from a shot, whatever the number of threads. */
enum { STRETCH = 20 };

static bool needs_correction(const rs_disc *disc)
{
    return rs_disc_needs_rays(disc) && disc->medium->physics.alpha > 0;
}

rs_status rs_shot_correct(rs_disc *disc, double sigma, rs_disc_shot *shot, rs_error *err)
{
    if (!needs_correction(disc))
        return RS_OK;
    rs_disc_shot solved = *shot;
    RS_TRY(rs_disc_solve(disc, sigma, &solved, err));
    if (disc->solved)
        *shot = solved;
    return RS_OK;
}

static bool may_cross(const rs_curve_range *range, const rs_disc_shot *a, const rs_disc_shot *b)
{
    const double reach = fmin(a->tau_mid, b->tau_mid) > OPAQUE ? REACH_IF_OPAQUE : REACH;
    return fmax(a->sigma, b->sigma) * reach > range->low &&
           fmin(a->sigma, b->sigma) / reach < range->high;
}

rs_status rs_curve_correct_near(rs_disc *disc, const rs_curve_range *range, rs_curve *curve,
                                rs_error *err)
{
    bool before = false;
    for (size_t i = 0; i < curve->count; i++) {
        rs_curve_point *const point = &curve->points[i];
        const bool after = i + 1 < curve->count && may_cross(range, &point->shot, &point[1].shot);
        if (before || after)
            RS_TRY(rs_shot_correct(disc, 0, &point->shot, err));
        before = after;
    }
    return RS_OK;
}

static rs_status correct_in_turn(rs_disc *disc, rs_curve_point *points, size_t count, rs_error *err)
{
    bool continues = false;
    for (rs_curve_point *point = points; point < points + count; point++) {
        const double t_mid = point->shot.t_mid;
        rs_disc_shot next = point->shot;
        if (continues)
            RS_TRY(rs_disc_continue(disc, &point[-1].shot, &next, err));
        if (continues && disc->solved &&
            fabs(next.correction - point[-1].shot.correction) < SAME_BRANCH)
            point->shot = next;
        else
            RS_TRY(rs_shot_correct(disc, 0, &point->shot, err));
        continues = disc->solved && fmax(fabs(point->shot.correction),
                                         fabs(log(point->shot.t_mid / t_mid))) > POOR_SHOT;
    }
    return RS_OK;
}

static void correct_stretch(rs_corrector *corrector, rs_curve_point *points, size_t count)
{
    const rs_disc *const like = corrector->like;
    rs_disc disc;
    rs_error error = {0};
    rs_status status = rs_disc_create(like->medium, &like->top, like->radius, &disc, &error);
    if (status == RS_OK) {
        status = correct_in_turn(&disc, points, count, &error);
        rs_disc_free(&disc);
    }
#pragma omp critical(rs_corrector)
    if (status != RS_OK) {
        corrector->status = status;
        corrector->error = error;
    }
}

void rs_corrector_take(rs_corrector *corrector, const rs_curve *curve, bool complete)
{
    rs_curve_point *const points = curve->points + corrector->taken;
    const size_t count = curve->count - corrector->taken;
    if (!needs_correction(corrector->like) || (count < STRETCH && !complete))
        return;
    corrector->taken += count;
#pragma omp task firstprivate(corrector, points, count)
    correct_stretch(corrector, points, count);
}

#include "model/disc_curve.h"

#include "base/constants.h"
#include "base/root.h"

#include <math.h>
#include <stdlib.h>

const char *const rs_branch_names[] = {"cold", "unstable", "hot", "all", NULL};

/* Hydrogen ionises, and so the curve folds, well within these temperatures. */
static const double COLDEST_TEFF = 1500, HOTTEST_TEFF = 25000, HOTTEST_MIDPLANE = 1e5;
static const double IONISED_MIDPLANE = 1e4;

/* Steps in the plane, and the most that ln sigma or ln T may change in one. */
static const double LONGEST_STEP = 0.05, SHORTEST_STEP = 1e-5, LARGEST_CHANGE = 0.12;

/* In the plane; the shots themselves are no more accurate. */
static const double TOLERANCE = 1e-8;

enum { MOST_POINTS = 3000, MOST_RAISES = 40 };

rs_status rs_equilibria_add(rs_equilibria *list, const rs_equilibrium *point, rs_error *err)
{
    if (list->count == list->capacity) {
        const size_t capacity = list->capacity ? 2 * list->capacity : 256;
        rs_equilibrium *points = realloc(list->points, capacity * sizeof *points);
        if (!points)
            return RS_NO_MEMORY(err);
        list->points = points;
        list->capacity = capacity;
    }
    list->points[list->count++] = *point;
    return RS_OK;
}

void rs_equilibria_free(rs_equilibria *list)
{
    free(list->points);
    *list = (rs_equilibria){0};
}

double rs_disc_measure_of(const rs_disc_shot *shot, rs_disc_measure measure)
{
    return measure == RS_BY_SIGMA ? shot->sigma : exp(shot->lnteff);
}

static bool by_alpha(const rs_disc *disc)
{
    return disc->medium->physics.alpha > 0;
}

static double distance(const rs_disc_shot *a, const rs_disc_shot *b)
{
    return hypot(b->lnteff - a->lnteff, b->lnheight - a->lnheight);
}

static double bearing(const rs_disc_shot *from, const rs_disc_shot *to)
{
    return atan2(to->lnheight - from->lnheight, to->lnteff - from->lnteff);
}

/* The curve is followed by finding where it leaves a small circle, which no fold or kink upsets. */
typedef struct {
    rs_disc *disc;
    const rs_disc_shot *centre;
    double radius; /* negative to go towards the hot end */
} circle;

static rs_disc_shot shoot_at_angle(const circle *c, double angle)
{
    return rs_disc_shoot(c->disc, c->centre->lnteff + fabs(c->radius) * cos(angle),
                         c->centre->lnheight + fabs(c->radius) * sin(angle), false);
}

/* Discs that are too tall for their flux lie to the right on the way to the cool end. */
static double leftness(double angle, void *context)
{
    const circle *c = context;
    return -copysign(1, c->radius) * shoot_at_angle(c, angle).imbalance;
}

static rs_disc_shot follow(rs_disc *disc, const rs_disc_shot *from, double heading, double radius)
{
    if (!by_alpha(disc))
        return rs_disc_shoot(disc, from->lnteff, from->lnheight - radius, false);
    if (fabs(radius) < SHORTEST_STEP / 100)
        return *from;
    circle c = {disc, from, radius};
    const double angle = rs_root_near(leftness, &c, heading, 0.05, 2.8, TOLERANCE / fabs(radius));
    return shoot_at_angle(&c, angle);
}

static double imbalance_at_height(double lnheight, void *context)
{
    const circle *c = context;
    return rs_disc_shoot(c->disc, c->centre->lnteff, lnheight, false).imbalance;
}

/* Raises Teff until the measure passes `high`, or to the last at which a disc is found. */
static rs_disc_shot hottest_by_alpha(rs_disc *disc, rs_disc_measure measure, double high)
{
    rs_disc_shot best = {.imbalance = NAN};
    rs_disc_shot trial = {.lnteff = log(HOTTEST_TEFF)};
    trial.lnheight = log(rs_disc_height_guess(disc, trial.lnteff));
    for (int i = 0; i < MOST_RAISES; i++) {
        circle c = {disc, &trial, 0};
        const double lnheight =
            rs_root_near(imbalance_at_height, &c, trial.lnheight, 0.05, 8, TOLERANCE / 100);
        trial = rs_disc_shoot(disc, trial.lnteff, lnheight, false);
        if (!(fabs(trial.imbalance) < 1e-3))
            break;
        best = trial;
        if (rs_disc_measure_of(&best, measure) > high)
            break;
        trial.lnteff += 0.25;
    }
    return best;
}

static rs_disc_shot hottest_by_heating(rs_disc *disc, double high)
{
    const double reach = rs_disc_heated_height(disc);
    const double lnteff = log(disc->medium->physics.heating * reach / RS_SIGMA) / 4;
    const double first = log(rs_disc_height_guess(disc, lnteff));
    rs_disc_shot best = {.imbalance = NAN};
    for (int i = 0; i < 4 * MOST_RAISES; i++) {
        const rs_disc_shot trial = rs_disc_shoot(disc, lnteff, first + 0.1 * i, false);
        if (isnan(trial.imbalance))
            continue;
        best = trial;
        const bool past_folds = best.t_mid > HOTTEST_MIDPLANE && best.tau_mid > 1;
        if (best.sigma > (past_folds ? high : 1e4 * high))
            break;
    }
    return best;
}

static bool cool_enough(const rs_disc *disc, const rs_disc_shot *shot, rs_disc_measure measure,
                        double low)
{
    if (rs_disc_measure_of(shot, measure) >= low)
        return false;
    if (by_alpha(disc))
        return shot->lnteff < log(COLDEST_TEFF);
    return shot->tau_mid < 0.1 || shot->sigma < low / 100;
}

static rs_status walk(rs_disc *disc, rs_disc_measure measure, double low, rs_equilibria *curve,
                      rs_error *err)
{
    double heading = 1.25 * RS_PI, step = LONGEST_STEP / 2;
    rs_disc_shot here = curve->points[0].shot;
    while (curve->count < MOST_POINTS && !cool_enough(disc, &here, measure, low)) {
        const rs_equilibrium next = {.shot = follow(disc, &here, heading, step)};
        const double change =
            fmax(fabs(log(next.shot.sigma / here.sigma)), fabs(log(next.shot.t_mid / here.t_mid)));
        if (!(change <= LARGEST_CHANGE) && step > SHORTEST_STEP) {
            step /= 2;
            continue;
        }
        if (isnan(change))
            break;
        RS_TRY(rs_equilibria_add(curve, &next, err));
        heading = bearing(&here, &next.shot);
        here = next.shot;
        step = fmin(step * fmin(0.7 * LARGEST_CHANGE / change, 2), LONGEST_STEP);
        step = fmax(step, SHORTEST_STEP);
    }
    return RS_OK;
}

/* A search along the curve on both sides of one of its points. */
typedef struct {
    rs_disc *disc;
    const rs_equilibrium *point;
    rs_disc_measure measure;
    double value, sign;
} search;

static rs_disc_shot along(const search *s, double radius)
{
    const rs_disc_shot *from = &s->point->shot, *to = &s->point[radius < 0 ? -1 : 1].shot;
    if (fabs(radius) == distance(from, to))
        return *to;
    return follow(s->disc, from, bearing(from, to), radius);
}

static double offset_along(double radius, void *context)
{
    const search *s = context;
    const rs_disc_shot shot = along(s, radius);
    return s->sign * log(rs_disc_measure_of(&shot, s->measure) / s->value);
}

/* Moves each point at which sigma turns to the very extreme. */
static void sharpen_turns(rs_disc *disc, rs_equilibria *curve)
{
    for (size_t i = 1; i + 1 < curve->count; i++) {
        rs_equilibrium *point = &curve->points[i];
        const double sigma = point->shot.sigma;
        const double before = point[-1].shot.sigma - sigma, after = point[1].shot.sigma - sigma;
        if (before * after <= 0)
            continue;
        search s = {disc, point, RS_BY_SIGMA, sigma, copysign(1, after)};
        const double back = distance(&point->shot, &point[-1].shot);
        const double ahead = distance(&point->shot, &point[1].shot);
        const rs_disc_shot extreme =
            along(&s, rs_minimum_between(offset_along, &s, -back, 0, ahead, (back + ahead) / 100));
        if (!isnan(extreme.imbalance))
            point->shot = extreme;
        point->turning = true;
    }
}

/* Where sigma grows towards the cool end, gas that warms at fixed sigma is heated more than it is
 * cooled. The stable piece before the first turn is the hot branch. */
static void name_branches(rs_equilibria *curve)
{
    bool turned = false, folds = false;
    for (size_t i = 0; i < curve->count; i++)
        folds |= curve->points[i].turning;
    for (size_t i = 0; i < curve->count; i++) {
        rs_equilibrium *point = &curve->points[i];
        const rs_equilibrium *piece = i + 1 < curve->count ? point : point - 1;
        turned |= point->turning;
        point->place = (double)i;
        if (piece[1].shot.sigma > piece[0].shot.sigma)
            point->branch = RS_BRANCH_UNSTABLE;
        else if (folds ? turned : point->shot.t_mid < IONISED_MIDPLANE)
            point->branch = RS_BRANCH_COLD;
        else
            point->branch = RS_BRANCH_HOT;
    }
}

rs_status rs_curve_trace(rs_disc *disc, rs_disc_measure measure, double low, double high,
                         rs_equilibria *curve, rs_error *err)
{
    const rs_equilibrium hottest = {.shot = by_alpha(disc) ? hottest_by_alpha(disc, measure, high)
                                                           : hottest_by_heating(disc, high)};
    curve->count = 0;
    if (!isnan(hottest.shot.imbalance)) {
        RS_TRY(rs_equilibria_add(curve, &hottest, err));
        RS_TRY(walk(disc, measure, low, curve, err));
    }
    if (curve->count < 2)
        return RS_FAIL(err, "no thermal equilibrium: the thin gas at the top cannot radiate its "
                            "heating at any temperature, or radiation pressure blows it away; "
                            "heat less, or cut it off with --z-max or --p-top");
    sharpen_turns(disc, curve);
    name_branches(curve);
    return RS_OK;
}

rs_status rs_curve_solve(rs_disc *disc, const rs_equilibria *curve, rs_disc_measure measure,
                         double value, rs_equilibria *found, rs_error *err)
{
    for (size_t i = curve->count - 1; i-- > 0;) {
        const rs_equilibrium *point = &curve->points[i];
        if ((rs_disc_measure_of(&point[0].shot, measure) > value) ==
            (rs_disc_measure_of(&point[1].shot, measure) > value))
            continue;
        search s = {disc, point, measure, value, 1};
        const double length = distance(&point[0].shot, &point[1].shot);
        const double radius = rs_root_between(offset_along, &s, 0, length, TOLERANCE * length);
        const rs_equilibrium solution = {along(&s, radius), point->place + radius / length,
                                         point->branch, false};
        if (fabs(rs_disc_measure_of(&solution.shot, measure) / value - 1) < 1e-3) /* not a jump */
            RS_TRY(rs_equilibria_add(found, &solution, err));
    }
    return RS_OK;
}

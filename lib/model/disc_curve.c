#include "model/disc_curve.h"

#include "base/constants.h"
#include "base/root.h"
#include "model/disc_correction.h"
#include "model/disc_range.h"

#include <math.h>
#include <stdlib.h>

const char *const rs_branch_names[] = {"cold", "unstable", "hot", "all", NULL};

/* Hydrogen ionises, and so the curve folds, well within these temperatures. */
static const double COLDEST_TEFF = 1500, HOTTEST_TEFF = 25000, HOTTEST_MIDPLANE = 1e5;
static const double IONISED_MIDPLANE = 1e4;

/* How the curve is followed. The midplane's T shows a fold, so sigma needs small steps only where
 * the points are to be rows. */
typedef struct {
    double longest;      /* step in the plane */
    double sigma, t_mid; /* the most that their logarithms may change in one */
    double imbalance;    /* that a point may be left with */
} stride;

static const stride CLOSE = {.longest = 0.05, .sigma = 0.12, .t_mid = 0.12, .imbalance = 1e-6};
static const stride WIDE = {.longest = 0.2, .sigma = 0.8, .t_mid = 0.2, .imbalance = 1e-4};
static const double SHORTEST_STEP = 1e-5;
/* Where dust evaporates T truly jumps, and a shot that fails is slow to do so. */
static const double SHORTEST_AT_DUST = 2e-3, SHORTEST_IF_FAILED = 0.02;

/* In radians: the most by which a search first turns, and by which a bend is expected to go on. */
static const double FIRST_TURN = 0.05;

/* Of a solution, in the plane and in its imbalance; the shots themselves are no more accurate. */
static const double TOLERANCE = 1e-8;

/* A search that is left with a greater miss has ended at a jump, and not at a solution. */
static const double JUMP = 1e-3;

/* The integrator's error can leave this miss in a guess whose shell the iron bump lifts. */
static const double NOISE = 0.1;

/* Teff falls along the curve, but for small folds. None is sought beyond this factor. */
static const double WIDEST_FOLD = 1.25;

enum { MOST_POINTS = 3000, MOST_RAISES = 40, MOST_RETREATS = 6 };

/* The points of a curve that is being followed never move, as its corrector needs. */
rs_status rs_curve_add(rs_curve *list, const rs_curve_point *point, rs_error *err)
{
    if (list->count == list->capacity) {
        const size_t capacity = list->capacity ? 2 * list->capacity : MOST_POINTS;
        rs_curve_point *points = realloc(list->points, capacity * sizeof *points);
        if (!points)
            return RS_NO_MEMORY(err);
        list->points = points;
        list->capacity = capacity;
    }
    list->points[list->count++] = *point;
    return RS_OK;
}

void rs_curve_free(rs_curve *list)
{
    free(list->points);
    *list = (rs_curve){0};
}

double rs_disc_measure_of(const rs_disc_shot *shot, rs_disc_measure measure)
{
    return measure == RS_BY_SIGMA ? shot->sigma : shot->teff;
}

static bool by_alpha(const rs_disc *disc)
{
    return disc->medium->physics.alpha > 0;
}

/* A shot that rays will correct need only be this near. */
static double attainable(const rs_disc *disc, double tolerance)
{
    return rs_disc_needs_rays(disc) && by_alpha(disc) ? fmax(tolerance, 3e-4) : tolerance;
}

static const stride *stride_for(const rs_disc *disc, const rs_curve_range *range)
{
    return range->drawn || !by_alpha(disc) ? &CLOSE : &WIDE;
}

/* Whether the curve is drawn with no range of the user's. */
static bool is_whole(const rs_curve_range *range)
{
    return range->drawn && !(range->low < range->high);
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
    double radius;    /* negative to go towards the hot end */
    double imbalance; /* a search ends at once at a shot with less */
    rs_disc_shot last;
} circle;

/* A search mostly ends where it shot last, and that shot is not made again. */
static rs_disc_shot shoot(circle *c, double lnteff, double lnheight)
{
    if (lnteff != c->last.lnteff || lnheight != c->last.lnheight)
        c->last = rs_disc_shoot(c->disc, lnteff, lnheight, false);
    return c->last;
}

static rs_disc_shot shoot_at_angle(circle *c, double angle)
{
    return shoot(c, c->centre->lnteff + fabs(c->radius) * cos(angle),
                 c->centre->lnheight + fabs(c->radius) * sin(angle));
}

static double beyond(double miss, double tolerance)
{
    return fabs(miss) < tolerance ? 0 : miss;
}

/* Discs that are too tall for their flux lie to the right on the way to the cool end. */
static double leftness(double angle, void *context)
{
    circle *c = context;
    return -copysign(1, c->radius) * beyond(shoot_at_angle(c, angle).imbalance, c->imbalance);
}

/* `slope` is that of the imbalance across the curve. It sizes the first turn from the heading
 * unless it is 0, and is brought up to date. */
static rs_disc_shot follow(rs_disc *disc, const rs_disc_shot *from, double heading, double radius,
                           double imbalance, double *slope)
{
    if (!by_alpha(disc))
        return rs_disc_shoot(disc, from->lnteff, from->lnheight - radius, false);
    if (fabs(radius) < SHORTEST_STEP / 100)
        return *from;
    circle c = {
        .disc = disc, .centre = from, .radius = radius, .imbalance = attainable(disc, imbalance)};
    const double miss = fabs(leftness(heading, &c) / radius);
    const double turn = fmin(miss / *slope, FIRST_TURN);
    const double angle = rs_root_near(leftness, &c, heading, turn, 2.8, TOLERANCE / fabs(radius));
    if (fabs(angle - heading) > 0)
        *slope = miss / fabs(angle - heading);
    return shoot_at_angle(&c, angle);
}

static double imbalance_at_height(double lnheight, void *context)
{
    circle *c = context;
    return beyond(shoot(c, c->centre->lnteff, lnheight).imbalance, c->imbalance);
}

/* The equilibrium at this Teff, sought from that height; its imbalance is NAN if none is found. */
static rs_disc_shot balance_height(rs_disc *disc, double lnteff, double lnheight, double imbalance)
{
    const rs_disc_shot guess = {.lnteff = lnteff, .lnheight = lnheight};
    circle c = {.disc = disc, .centre = &guess, .imbalance = imbalance};
    const rs_disc_shot shot = shoot(
        &c, lnteff, rs_root_near(imbalance_at_height, &c, lnheight, 0.05, 8, TOLERANCE / 100));
    return fabs(shot.imbalance) < (rs_disc_needs_rays(disc) ? NOISE : JUMP)
               ? shot
               : (rs_disc_shot){.imbalance = NAN};
}

/* ln Teff up to which equilibria are sought unasked. Heating by the total pressure folds the curve
 * again, so it is followed to Eddington's accretion rate. */
static double usual_hottest(const rs_disc *disc, const rs_curve_range *range)
{
    const bool folds = disc->medium->physics.alpha_pressure == RS_ALPHA_TOTAL &&
                       (range->measure == RS_BY_SIGMA || is_whole(range));
    return log(fmax(HOTTEST_TEFF, folds ? rs_disc_eddington_teff(disc) : 0));
}

/* Finds a first disc, cooler than usual where radiation would blow that one away. Then raises Teff
 * until the measure has passed the range, or to the last at which a disc can exist. */
static rs_disc_shot hottest_by_alpha(rs_disc *disc, const rs_curve_range *range)
{
    const double raise = 0.25, imbalance = stride_for(disc, range)->imbalance;
    const double eddington = log(rs_disc_eddington_flux(disc) / RS_SIGMA) / 4;
    const double usual = fmin(usual_hottest(disc, range), eddington);
    rs_disc_shot best = {.imbalance = NAN};
    for (int i = 0; i < MOST_RAISES && isnan(best.imbalance); i++) {
        const double lnteff = usual - i * raise;
        best = balance_height(disc, lnteff, log(rs_disc_height_guess(disc, lnteff)), imbalance);
    }
    double growth = 0, step = raise; /* the first is of ln height with ln Teff */
    for (int i = 0; i < MOST_RAISES && !isnan(best.imbalance) && best.lnteff < eddington; i++) {
        if (best.lnteff >= usual && rs_disc_measure_of(&best, range->measure) > range->high)
            break;
        const double lnteff = fmin(best.lnteff + step, eddington), rise = lnteff - best.lnteff;
        const rs_disc_shot next =
            balance_height(disc, lnteff, best.lnheight + growth * rise, imbalance);
        if (isnan(next.imbalance)) { /* the guess may have been too low to bear the radiation */
            step /= 2;
            if (step < raise / 16)
                break;
            continue;
        }
        step = fmin(2 * step, raise);
        growth = (next.lnheight - best.lnheight) / rise;
        best = next;
    }
    return best;
}

rs_disc_shot rs_curve_repeatable(rs_disc *disc, rs_disc_shot shot)
{
    const double retreat = 0.05, balanced = 0.01, teff = shot.teff;
    for (int i = 0; i < MOST_RETREATS && by_alpha(disc) && rs_disc_needs_rays(disc); i++) {
        if (fabs(rs_disc_shoot(disc, shot.lnteff, shot.lnheight, true).imbalance) < balanced)
            break;
        const rs_disc_shot cooler =
            balance_height(disc, shot.lnteff - retreat, shot.lnheight, WIDE.imbalance);
        if (isnan(cooler.imbalance))
            break;
        shot = cooler;
    }
    shot.teff = teff;
    return shot;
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

/* A protoplanetary ring is far above Eddington's rate before its hydrogen ionises, so its curve
 * goes on to a hundredth of that rate. */
static double usual_coldest(const rs_disc *disc)
{
    const bool real = disc->medium->physics.defaults == RS_PHYSICS_REALISTIC;
    return real ? fmin(COLDEST_TEFF, rs_disc_eddington_teff(disc) / sqrt(10)) : COLDEST_TEFF;
}

static bool cool_enough(const rs_disc *disc, const rs_disc_shot *shot, const rs_curve_range *range)
{
    if (rs_disc_measure_of(shot, range->measure) >= range->low)
        return false;
    if (!by_alpha(disc))
        return shot->tau_mid < 0.1 || shot->sigma < range->low / 100;
    const bool by_teff = range->measure == RS_BY_TEFF && !is_whole(range);
    const double coldest = is_whole(range) ? usual_coldest(disc) : COLDEST_TEFF;
    return exp(shot->lnteff) < fmax(coldest, by_teff ? range->low / WIDEST_FOLD : 0);
}

/* The change from one equilibrium to the next, over the most that is allowed. */
static double part_of_stride(const stride *most, const rs_disc_shot *from, const rs_disc_shot *to)
{
    return fmax(fabs(log(to->sigma / from->sigma)) / most->sigma,
                fabs(log(to->t_mid / from->t_mid)) / most->t_mid);
}

/* Where dust evaporates, thin gas has several temperatures and shots jump between them. The curve
 * ends there. `corrector` may be NULL. */
static rs_status walk(rs_disc *disc, const rs_curve_range *range, rs_curve *curve,
                      rs_corrector *corrector, rs_error *err)
{
    const stride *const most = stride_for(disc, range);
    double heading = 1.25 * RS_PI, step = most->longest / 2, bend = 0, slope = 0;
    rs_disc_shot here = curve->points[0].shot;
    while (curve->count < 2 || (curve->count < MOST_POINTS && !cool_enough(disc, &here, range))) {
        const rs_curve_point next = {
            .shot = follow(disc, &here, heading + bend, step, most->imbalance, &slope)};
        const double change = part_of_stride(most, &here, &next.shot);
        const bool at_dust = here.teff < RS_COOLEST_PHOTOSPHERE;
        const double shortest = !at_dust        ? SHORTEST_STEP
                                : isnan(change) ? SHORTEST_IF_FAILED
                                                : SHORTEST_AT_DUST;
        if (!(change <= 1) && step > shortest) {
            step /= 2;
            continue;
        }
        if (isnan(change) || (fabs(next.shot.imbalance) > JUMP && at_dust))
            break;
        RS_TRY(rs_curve_add(curve, &next, err));
        if (corrector != NULL)
            rs_corrector_take(corrector, curve, false);
        bend = remainder(bearing(&here, &next.shot) - heading, 2 * RS_PI);
        bend = fabs(bend) < FIRST_TURN ? bend : 0;
        heading = bearing(&here, &next.shot);
        here = next.shot;
        step = fmax(fmin(step * fmin(0.7 / change, 2), most->longest), shortest);
    }
    return RS_OK;
}

static rs_status walk_and_correct(rs_disc *disc, const rs_curve_range *range, rs_curve *curve,
                                  rs_error *err)
{
    rs_corrector corrector = {.like = disc};
    rs_status status = RS_OK;
#pragma omp parallel
#pragma omp master
    {
        status = walk(disc, range, curve, &corrector, err);
        rs_corrector_take(&corrector, curve, true);
    }
    if (status == RS_OK && corrector.status != RS_OK) {
        rs_error_set(err, "%s", corrector.error.text);
        return corrector.status;
    }
    return status;
}

/* A search along the curve on both sides of one of its points. */
typedef struct {
    rs_disc *disc;
    const rs_curve_point *point;
    rs_disc_measure measure;
    double value, sign;
    double imbalance; /* that an equilibrium may be left with */
    double radius;    /* of the last one found, which shows the way to the next */
    double slope;     /* as for `follow` */
    rs_disc_shot last;
} search;

static rs_disc_shot along(search *s, double radius)
{
    const rs_disc_shot *from = &s->point->shot, *to = &s->point[radius < 0 ? -1 : 1].shot;
    if (radius == 0)
        return *from;
    if (fabs(radius) == distance(from, to))
        return *to;
    if (radius != s->radius) {
        const bool shown = radius * s->radius > 0 && !isnan(s->last.imbalance);
        s->last = follow(s->disc, from, bearing(from, shown ? &s->last : to), radius, s->imbalance,
                         &s->slope);
        s->last.correction = from->correction + (to->correction - from->correction) * fabs(radius) /
                                                    distance(from, to);
        s->last.sigma *= exp(s->last.correction);
        s->radius = radius;
    }
    return s->last;
}

static double offset_along(double radius, void *context)
{
    search *s = context;
    const rs_disc_shot shot = along(s, radius);
    return s->sign * log(rs_disc_measure_of(&shot, s->measure) / s->value);
}

static double miss_along(double radius, void *context)
{
    const search *const s = context;
    return beyond(offset_along(radius, context), attainable(s->disc, TOLERANCE / 10));
}

static void sharpen_turn(rs_disc *disc, rs_curve_point *point)
{
    search s = {.disc = disc,
                .point = point,
                .measure = RS_BY_SIGMA,
                .value = point->shot.sigma,
                .sign = copysign(1, point[1].shot.sigma - point->shot.sigma),
                .imbalance = CLOSE.imbalance};
    const double back = distance(&point->shot, &point[-1].shot);
    const double ahead = distance(&point->shot, &point[1].shot);
    const rs_disc_shot extreme =
        along(&s, rs_minimum_between(offset_along, &s, -back, 0, ahead, (back + ahead) / 100));
    if (!isnan(extreme.imbalance))
        point->shot = extreme;
}

/* Whether the very place of the turn near this point can decide a solution or its branch. */
static bool turn_matters(const rs_curve_point *point, const rs_curve_range *range)
{
    const double here = rs_disc_measure_of(&point->shot, range->measure);
    const double before = rs_disc_measure_of(&point[-1].shot, range->measure) / here;
    const double after = rs_disc_measure_of(&point[1].shot, range->measure) / here;
    const double reach = exp(fmax(fabs(log(before)), fabs(log(after))));
    return range->drawn || (here * reach > range->low && here / reach < range->high);
}

/* Marks each point at which sigma turns, and moves it to the very extreme. */
static void find_turns(rs_disc *disc, const rs_curve_range *range, rs_curve *curve)
{
    for (size_t i = 1; i + 1 < curve->count; i++) {
        rs_curve_point *point = &curve->points[i];
        const double sigma = point->shot.sigma;
        point->turning = (point[-1].shot.sigma - sigma) * (point[1].shot.sigma - sigma) > 0;
        if (point->turning && turn_matters(point, range))
            sharpen_turn(disc, point);
    }
}

/* Whether sigma turns here as hydrogen recombines, and not for some cause in far hotter gas. */
static bool ends_hot_branch(const rs_disc *disc, const rs_curve_point *point)
{
    const rs_disc_shot *const shot = &point->shot;
    const bool by_gas = disc->medium->physics.alpha_pressure == RS_ALPHA_GAS;
    return point->turning && (!by_alpha(disc) || (shot->lnteff < log(HOTTEST_TEFF) &&
                                                  (by_gas || shot->t_mid < HOTTEST_MIDPLANE)));
}

/* The branch of a shot between point i and the next. Where sigma grows towards the cool end, gas
 * that warms at fixed sigma is heated more than it is cooled. What is stable before hydrogen's
 * first turn is the hot branch. */
static rs_branch branch_of(const rs_disc *disc, const rs_curve *curve, size_t i,
                           const rs_disc_shot *shot)
{
    const rs_curve_point *piece = &curve->points[i + 1 < curve->count ? i : i - 1];
    if (piece[1].shot.sigma > piece[0].shot.sigma)
        return RS_BRANCH_UNSTABLE;
    for (size_t turn = 0; turn < curve->count; turn++)
        if (ends_hot_branch(disc, &curve->points[turn]))
            return turn <= i ? RS_BRANCH_COLD : RS_BRANCH_HOT;
    return shot->t_mid < IONISED_MIDPLANE ? RS_BRANCH_COLD : RS_BRANCH_HOT;
}

rs_status rs_curve_trace(rs_disc *disc, const rs_curve_range *range, rs_curve *curve, rs_error *err)
{
    const rs_curve_point hottest = {.shot = by_alpha(disc) ? hottest_by_alpha(disc, range)
                                                           : hottest_by_heating(disc, range->high)};
    curve->count = 0;
    if (!isnan(hottest.shot.imbalance)) {
        RS_TRY(rs_curve_add(curve, &hottest, err));
        RS_TRY(range->drawn ? walk_and_correct(disc, range, curve, err)
                            : walk(disc, range, curve, NULL, err));
    }
    if (curve->count < 2)
        return RS_FAIL(err, "no thermal equilibrium: the thin gas at the top cannot radiate its "
                            "heating at any temperature, or radiation pressure blows it away; "
                            "heat less, or cut it off with --z-max or --p-top");
    if (!range->drawn && range->measure == RS_BY_SIGMA)
        RS_TRY(rs_curve_correct_near(disc, range, curve, err));
    find_turns(disc, range, curve);
    for (size_t i = 0; i < curve->count; i++) {
        if (range->drawn && curve->points[i].turning)
            RS_TRY(rs_shot_correct(disc, 0, &curve->points[i].shot, err));
        curve->points[i].place = (double)i;
        curve->points[i].branch = branch_of(disc, curve, i, &curve->points[i].shot);
    }
    return RS_OK;
}

rs_status rs_curve_solve(rs_disc *disc, const rs_curve *curve, const rs_curve_range *range,
                         double value, rs_curve *found, rs_error *err)
{
    const rs_disc_measure measure = range->measure;
    for (size_t i = curve->count - 1; i-- > 0;) {
        const rs_curve_point *point = &curve->points[i];
        if ((rs_disc_measure_of(&point[0].shot, measure) > value) ==
            (rs_disc_measure_of(&point[1].shot, measure) > value))
            continue;
        search s = {.disc = disc,
                    .point = point,
                    .measure = measure,
                    .value = value,
                    .sign = 1,
                    .imbalance = TOLERANCE};
        const double length = distance(&point[0].shot, &point[1].shot);
        const double radius = rs_root_between(miss_along, &s, 0, length, TOLERANCE * length);
        const rs_disc_shot shot = along(&s, radius);
        rs_curve_point solution = {.shot = shot,
                                   .place = point->place + radius / length,
                                   .branch = branch_of(disc, curve, i, &shot)};
        if (!(fabs(rs_disc_measure_of(&shot, measure) / value - 1) < JUMP))
            continue;
        solution.shot.teff = measure == RS_BY_TEFF ? value : shot.teff;
        if (range->drawn)
            RS_TRY(rs_shot_correct(disc, measure == RS_BY_SIGMA ? value : 0, &solution.shot, err));
        RS_TRY(rs_curve_add(found, &solution, err));
    }
    return RS_OK;
}

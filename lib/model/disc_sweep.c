#include "model/disc_sweep.h"

#include "base/constants.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The gas left out above the top, in g/cm2 and as a part of sigma. */
static const double TOP_COLUMN = 1e-5, TOP_PART = 1e-6;

typedef struct {
    const rs_disc_request *request;
    rs_writer *writer;
    const rs_progress *progress;
    rs_disc disc;
    rs_equilibria curve, found;
    rs_disc_measure measure;
    size_t count; /* of the measure's values */
} sweep;

static size_t flux_count(const rs_disc_request *request)
{
    return request->mdot.count + request->teff.count;
}

static rs_status check_alpha(const rs_disc_request *request, rs_error *err)
{
    const bool sigma = request->sigma.count > 0, flux = flux_count(request) > 0;
    if (request->heating.count > 0)
        return RS_USAGE(err, "alpha and heating are two ways to heat a disc; give one");
    if (sigma && flux)
        return RS_USAGE(err, "with alpha, sigma and the flux follow from each other; give only "
                             "one of --sigma, --mdot and --teff");
    if (!sigma && !flux && !request->s_curve)
        return RS_USAGE(err, "with --alpha give --sigma, --mdot, --teff or --s-curve");
    return RS_OK;
}

static rs_status check_heating(const rs_disc_request *request, const rs_physics *physics,
                               rs_error *err)
{
    if (request->s_curve)
        return RS_USAGE(err, "an S-curve needs heating that answers to the gas; give --alpha");
    if (request->sigma.count == 0)
        return RS_USAGE(err, "give --sigma, the surface density of both halves in g/cm2");
    if (request->heating.count + flux_count(request) == 0 && isnan(request->isothermal))
        return RS_USAGE(err, "nothing heats the disc; give --heating, --mdot, --teff or --alpha, "
                             "or ask for --isothermal");
    const bool needs_reach = isnan(request->isothermal) || flux_count(request) > 0;
    if (needs_reach && physics->z_heat == 0 && isnan(rs_disc_wall(&request->extent)))
        return RS_USAGE(err, "heating at every height has no end; give --z-heat or --z-max");
    return RS_OK;
}

rs_status rs_disc_request_check(const rs_disc_request *request, const rs_physics *physics,
                                rs_error *err)
{
    const double wall = rs_disc_wall(&request->extent);
    if (!(physics->omega > 0))
        return RS_USAGE(err,
                        "without rotation nothing holds a disc together; give --omega above 0");
    if (physics->g > 0 || physics->flux > 0)
        return RS_USAGE(err, "a disc has the gravity omega^2 z and makes its own flux; leave out "
                             "g and flux");
    if ((request->heating.count > 0) + (request->mdot.count > 0) + (request->teff.count > 0) > 1)
        return RS_USAGE(err, "give only one of --heating, --mdot and --teff");
    if (wall <= 0)
        return RS_USAGE(err, "z-max is not above the midplane, which is at z = 0; raise it");
    if (physics->ray_bc[RS_BOTTOM] == RS_RAY_SOURCE &&
        (request->extent.whole || fabs(request->extent.heights.z_min) > 0))
        return RS_USAGE(err, "the ray boundary S suits only a half disc; start at z = 0, or give "
                             "--ray-bc 0");
    if (!isnan(wall) && !isnan(request->p_top))
        return RS_USAGE(err, "the wall at z-max sets the pressure at the top; leave out --p-top");
    if (!isnan(request->isothermal) && (request->s_curve || request->sigma.count == 0))
        return RS_USAGE(err, "an isothermal disc needs --sigma, and has no S-curve");
    return physics->alpha > 0 ? check_alpha(request, err) : check_heating(request, physics, err);
}

static double teff_of(const sweep *s, size_t i)
{
    const rs_disc_request *request = s->request;
    if (request->teff.count > 0)
        return request->teff.values[i];
    return pow(request->mdot.values[i] / rs_disc_mdot(1, s->disc.medium->physics.omega), 0.25);
}

static double value_of(const sweep *s, size_t i)
{
    return s->measure == RS_BY_SIGMA ? s->request->sigma.values[i] : teff_of(s, i);
}

static const char *measure_name(const sweep *s)
{
    return s->measure == RS_BY_SIGMA ? "sigma" : "teff";
}

static void find_range(const sweep *s, double *low, double *high)
{
    *low = INFINITY;
    *high = 0;
    for (size_t i = 0; i < s->count; i++) {
        *low = fmin(*low, value_of(s, i));
        *high = fmax(*high, value_of(s, i));
    }
}

static rs_status write_curve(sweep *s, rs_error *err)
{
    double low = 0, high = 0;
    find_range(s, &low, &high);
    for (size_t i = 0; i < s->count; i++)
        RS_TRY(rs_curve_solve(&s->disc, &s->curve, s->measure, value_of(s, i), &s->found, err));
    for (size_t i = 0; i < s->curve.count; i++) {
        const double value = rs_disc_measure_of(&s->curve.points[i].shot, s->measure);
        if (s->count < 2 || (value > low && value < high))
            RS_TRY(rs_equilibria_add(&s->found, &s->curve.points[i], err));
    }
    if (s->found.count == 0)
        return RS_FAIL(err, "no equilibrium has %s between %g and %g; leave the range out",
                       measure_name(s), low, high);
    return rs_curve_write(&s->disc, &s->found, s->writer, err);
}

/* Such as "1 cold (midplane 3565 K), 2 unstable (midplane 9000 K)". */
static void list_solutions(const rs_equilibria *found, char *text, size_t size)
{
    text[0] = '\0';
    for (size_t i = 0; i < found->count; i++) {
        const size_t used = strlen(text);
        snprintf(text + used, size - used, "%s%zu %s (midplane %.0f K)", i ? ", " : "", i + 1,
                 rs_branch_names[found->points[i].branch], found->points[i].shot.t_mid);
    }
}

static rs_status explain_none(const sweep *s, double value, rs_error *err)
{
    double low = INFINITY, high = 0;
    for (size_t i = 0; i < s->curve.count; i++) {
        low = fmin(low, rs_disc_measure_of(&s->curve.points[i].shot, s->measure));
        high = fmax(high, rs_disc_measure_of(&s->curve.points[i].shot, s->measure));
    }
    if (value > high)
        return RS_FAIL(err,
                       "no equilibrium has %s = %g: they end at %.4g, past which no structure "
                       "holds against its own radiation; lower it",
                       measure_name(s), value, high);
    return RS_FAIL(err,
                   "no equilibrium has %s = %g: they %s %.4g, where thin gas cannot radiate "
                   "its heating; raise it, or heat less",
                   measure_name(s), value, value < low ? "end at" : "jump over", fmax(value, low));
}

static bool wanted(const rs_disc_request *request, const rs_equilibria *found, size_t i)
{
    return (request->solution == RS_UNSET || (size_t)request->solution == i + 1) &&
           (request->branch == RS_BRANCH_ALL || request->branch == found->points[i].branch);
}

static rs_status write_solutions(sweep *s, double value, rs_error *err)
{
    rs_equilibria *found = &s->found;
    found->count = 0;
    RS_TRY(rs_curve_solve(&s->disc, &s->curve, s->measure, value, found, err));
    if (found->count == 0)
        return explain_none(s, value, err);
    char solutions[RS_MESSAGE_MAX / 2];
    list_solutions(found, solutions, sizeof solutions);
    size_t chosen = 0;
    for (size_t i = 0; i < found->count; i++)
        chosen += wanted(s->request, found, i);
    if (chosen == 0)
        return RS_FAIL(err, "%s = %g has no such solution, only %s; change --branch or --solution",
                       measure_name(s), value, solutions);
    if (chosen > 1)
        rs_warn(err,
                "%s = %g has %zu solutions: %s; writing %zu, unless --branch or --solution "
                "picks one",
                measure_name(s), value, found->count, solutions, chosen);
    for (size_t i = 0; i < found->count; i++) {
        const rs_equilibrium *point = &found->points[i];
        const double sigma = s->measure == RS_BY_SIGMA ? value : point->shot.sigma;
        if (wanted(s->request, found, i))
            RS_TRY(rs_disc_write(&s->disc, point, sigma, &s->request->extent, s->writer, err));
    }
    return RS_OK;
}

/* A start far hotter than its heating can keep it shrinks away from the walls. The gas left there
 * cools by expansion until no grid resolves it, unless a floor below the final temperatures holds.
 */
static void guard_start(const sweep *s, rs_physics *physics)
{
    const double teff = pow(physics->heating * rs_disc_heated_height(&s->disc) / RS_SIGMA, 0.25);
    const bool shrinks = teff > 0 && exp(s->disc.lnt_fixed) > 3 * teff;
    if (!s->request->own_floor)
        physics->t_floor = shrinks ? round(0.6 * teff) : 0;
    if (!s->request->own_upwind)
        physics->upwind = shrinks;
}

static rs_status write_isothermal(sweep *s, double sigma, rs_error *err)
{
    rs_equilibrium start = {0};
    RS_TRY(rs_disc_isothermal(&s->disc, sigma, s->request->isothermal, &start.shot, err));
    guard_start(s, &s->disc.medium->physics);
    return rs_disc_write(&s->disc, &start, sigma, &s->request->extent, s->writer, err);
}

/* Every value of the measure at the present heating, which is number `round` of `rounds`. */
static rs_status write_round(sweep *s, size_t round, size_t rounds, rs_error *err)
{
    const rs_physics *physics = &s->disc.medium->physics;
    const bool isothermal = !isnan(s->request->isothermal);
    if (!isothermal && physics->alpha == 0 && physics->heating == 0)
        return RS_FAIL(err, "a disc with no heating has no equilibrium, but cools for ever; give "
                            "--heating above 0, or --isothermal");
    double low = 0, high = 0;
    find_range(s, &low, &high);
    if (!isothermal)
        RS_TRY(rs_curve_trace(&s->disc, s->measure, low, high, &s->curve, err));
    if (s->request->s_curve)
        return write_curve(s, err);
    for (size_t i = 0; i < s->count; i++) {
        RS_TRY((isothermal ? write_isothermal : write_solutions)(s, value_of(s, i), err));
        s->progress->report(s->progress->context,
                            (double)(round * s->count + i + 1) / (double)(rounds * s->count));
    }
    return RS_OK;
}

static rs_status write_rounds(sweep *s, rs_error *err)
{
    const rs_disc_request *request = s->request;
    rs_physics *physics = &s->disc.medium->physics;
    const size_t rounds = physics->alpha > 0 ? 0 : request->heating.count + flux_count(request);
    if (rounds == 0)
        return write_round(s, 0, 1, err);
    for (size_t i = 0; i < rounds; i++) {
        physics->heating = request->heating.count > 0
                               ? request->heating.values[i]
                               : RS_SIGMA * pow(teff_of(s, i), 4) / rs_disc_heated_height(&s->disc);
        const rs_status status = write_round(s, i, rounds, err);
        if (status != RS_OK && rounds > 1)
            rs_error_prefix(err, "heating = %g", physics->heating);
        RS_TRY(status);
    }
    return RS_OK;
}

rs_status rs_disc_sweep(const rs_disc_request *request, rs_medium *medium, rs_writer *writer,
                        const rs_progress *progress, rs_error *err)
{
    sweep s = {.request = request, .writer = writer, .progress = progress};
    s.measure = request->sigma.count > 0 ? RS_BY_SIGMA : RS_BY_TEFF;
    s.count = request->sigma.count > 0 ? request->sigma.count : flux_count(request);
    rs_disc_top top = {rs_disc_wall(&request->extent), request->p_top, TOP_COLUMN};
    for (size_t i = 0; i < request->sigma.count; i++)
        top.column = fmin(top.column, TOP_PART * request->sigma.values[i]);
    RS_TRY(rs_disc_create(medium, &top, &s.disc, err));
    const rs_status status = write_rounds(&s, err);
    rs_equilibria_free(&s.curve);
    rs_equilibria_free(&s.found);
    rs_disc_free(&s.disc);
    return status;
}

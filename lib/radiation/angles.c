#include "radiation/angles.h"

#include "base/constants.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_pow_int.h>
#include <math.h>

enum { RINGS_MAX = 32 };

/* One cone of rays finds the flux of a real photosphere within 2 to 4%, and two within 0.5%. The
 * second is worth its cost where the opacity is real, or the grid small. */
static int usual_cones(const rs_physics *physics, int dims)
{
    return dims < 3 || physics->defaults == RS_PHYSICS_REALISTIC ? 2 : 1;
}

/* Cosines and weights of a hemisphere. */
typedef struct {
    int count;
    double mu[RINGS_MAX], weight[RINGS_MAX];
} rings;

static const rings paper_pair = {.count = 1, .mu = {1}, .weight = {1.0 / 3}};

/* Gauss's rule on (0, 1), or Radau's, which has the vertical as its last cosine. The others of that
 * are Gauss-Jacobi nodes for the weight 1 - mu. */
static rs_status quadrature(int count, bool vertical, rings *out, rs_error *err)
{
    gsl_integration_fixed_workspace *const rule = gsl_integration_fixed_alloc(
        gsl_integration_fixed_jacobi, (size_t)count, 0, 1, vertical ? 1 : 0, 0);
    if (rule == NULL)
        return RS_NO_MEMORY(err);
    double rest = 1;
    for (int r = 0; r < count; r++) {
        out->mu[r] = gsl_integration_fixed_nodes(rule)[r];
        out->weight[r] = gsl_integration_fixed_weights(rule)[r] / (vertical ? 1 - out->mu[r] : 1);
        rest -= out->weight[r];
    }
    gsl_integration_fixed_free(rule);
    out->count = count + vertical;
    if (vertical) {
        out->mu[count] = 1;
        out->weight[count] = rest;
    }
    return RS_OK;
}

static double whole_or(double x)
{
    return fabs(x) < 1e-12 ? 0 : x;
}

/* Azimuths are evenly spaced, and every other ring is turned by half their spacing. In 2-D a pair
 * stands for its mirror image in the plane too. Fewer than three cannot turn and stay isotropic. */
static void spread(const rings *cosines, int azimuths, int dims, double turn, rs_angles *set)
{
    set->count = 0;
    for (int r = 0; r < cosines->count; r++) {
        const double mu = cosines->mu[r];
        const double tangent = sqrt(1 - mu * mu) / mu;
        const int around = mu < 1 && dims > 1 ? azimuths : 1;
        for (int a = 0; a < around; a++) {
            const double first = dims == 2 ? 0.25 : 0.5 * (r % 2);
            const double phi = 2 * RS_PI * (a + first) / around + (around > 2 ? turn : 0);
            set->pairs[set->count++] =
                (rs_angle){.mu = mu,
                           .slope = {dims > 1 ? whole_or(tangent * cos(phi)) : 0,
                                     dims > 2 ? whole_or(tangent * sin(phi)) : 0},
                           .weight = cosines->weight[r] / around};
        }
    }
}

/* The paper's discs are balanced on its two rays, so a column of one keeps them. */
static bool wants_two_rays(const rs_physics *physics)
{
    return physics->rays == 2 || (physics->rays == RS_UNSET && physics->omega > 0 &&
                                  physics->flux == 0 && physics->defaults != RS_PHYSICS_REALISTIC);
}

static rs_status column_rings(const rs_physics *physics, rings *out, rs_error *err)
{
    const long pairs = physics->rays == RS_UNSET ? 1 + usual_cones(physics, 1) : physics->rays / 2;
    if (physics->angles >= RINGS_MAX || pairs >= RINGS_MAX)
        return RS_USAGE(err, "a column takes at most %d angles, or %d rays", RINGS_MAX - 1,
                        2 * RINGS_MAX - 2);
    if (physics->angles != RS_UNSET)
        return quadrature((int)physics->angles, false, out, err);
    *out = paper_pair;
    return wants_two_rays(physics) ? RS_OK : quadrature((int)pairs - 1, true, out, err);
}

static int cones_of(int pairs)
{
    int cones = (int)fmax(1, floor(sqrt((pairs - 1) / 2.0)));
    while ((pairs - 1) % cones != 0)
        cones--;
    return cones;
}

static long box_rays(const rs_physics *physics, int dims)
{
    return physics->rays == RS_UNSET ? 2 + 8 * usual_cones(physics, dims) : physics->rays;
}

/* Whether a box has the paper's rays: its vertical pair alone, which carries no heat sideways, or
 * both axes of a plane. */
static bool on_axes(long rays, int dims)
{
    return rays == 2 || (rays == 4 && dims == 2);
}

long rs_angles_of_column(const rs_physics *physics, int dims)
{
    const long rays = box_rays(physics, dims);
    return on_axes(rays, dims) || rays > 2L * RS_ANGLES_MAX ? 2 : 2 + 2 * cones_of((int)rays / 2);
}

/* Six rays in 3-D lie on Eddington's one cone. More have the vertical pair, and as many cones as
 * leave each some two azimuths for every cone. */
static rs_status box_rings(int pairs, int dims, rings *out, int *azimuths, rs_error *err)
{
    *azimuths = pairs;
    *out = on_axes(2L * pairs, dims) ? paper_pair
                                     : (rings){.count = 1, .mu = {1 / sqrt(3)}, .weight = {1}};
    if (pairs <= dims)
        return RS_OK;
    const int cones = cones_of(pairs);
    *azimuths = (pairs - 1) / cones;
    return quadrature(cones, true, out, err);
}

rs_status rs_angles_choose(const rs_physics *physics, int dims, rs_angles *set, rs_error *err)
{
    const long rays = box_rays(physics, dims);
    if (rays % 2 != 0 || (rays < 2L * dims && rays != 2) || rays > 2L * RS_ANGLES_MAX)
        return RS_USAGE(
            err, "there is no set of %ld rays in %d-D; give 2, or an even --rays from %d to %d",
            rays, dims, 2 * dims, 2 * RS_ANGLES_MAX);
    if (dims > 1 && physics->angles != RS_UNSET)
        return RS_USAGE(err, "angles is for a column; in %d-D give --rays", dims);
    rings cosines;
    int azimuths = 1;
    RS_TRY(dims == 1 ? column_rings(physics, &cosines, err)
                     : box_rings((int)rays / 2, dims, &cosines, &azimuths, err));
    spread(&cosines, azimuths, dims,
           isfinite(physics->ray_turn) ? physics->ray_turn * RS_PI / 180 : 0, set);
    set->along_x = dims == 2 && rays == 4 ? paper_pair.weight[0] : 0;
    return RS_OK;
}

double rs_angles_moment(const rs_angles *set, int power)
{
    double sum = 0;
    for (int p = 0; p < set->count; p++)
        sum += set->pairs[p].weight * gsl_pow_int(set->pairs[p].mu, power);
    return sum;
}

#include "audit/sample.h"

#include "audit/codes/code.h"
#include "audit/sample_scan.h"
#include "base/constants.h"
#include "state/layers.h"
#include "state/regrid.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_TO_SOLVE = 8 };

bool rs_rays_suit(const rs_physics *physics, int dims)
{
    const long rays = physics->rays;
    return (dims == 1 || physics->angles == RS_UNSET) &&
           (rays == RS_UNSET || rays == 2L * dims || (dims == 3 && rays > 6));
}

/* `means` has the horizontal means of one field after another. */
static double mean_of(const rs_sample *sample, const double *means, rs_field field, size_t k,
                      double fallback)
{
    return sample->state->has[field] ? means[field * sample->count + k] : fallback;
}

bool rs_sample_has_own_gas(const rs_state *state)
{
    return state->has[RS_OWN_P] || state->has[RS_OWN_CP] || state->has[RS_OWN_GAMMA1];
}

static rs_status surface_flux(const rs_sample *sample, const double *means, double *flux,
                              rs_error *err)
{
    const rs_physics *const physics = &sample->physics;
    const size_t top = sample->count - 1;
    const double z_top = sample->state->axis[RS_Z][top];
    const double heated = physics->z_heat > 0 ? fmin(physics->z_heat, fabs(z_top)) : fabs(z_top);
    double teff = 0;
    RS_TRY(rs_header_get_number(&sample->state->header, "teff", &teff, err));
    *flux = physics->flux > 0 ? physics->flux
            : teff > 0        ? RS_SIGMA * pow(teff, 4)
                       : fabs(mean_of(sample, means, RS_F_RAD, top, physics->heating * heated));
    return RS_OK;
}

static double boost_at(const rs_sample *sample, const double *means, size_t k)
{
    const rs_physics *const physics = &sample->physics;
    if (physics->opacity_boost == 1)
        return 1;
    const double by_depth = rs_physics_boost(physics, sample->levels[k].tau_plain);
    return rs_physics_same_boost(physics, &sample->state->header)
               ? mean_of(sample, means, RS_BOOST, k, by_depth)
               : by_depth;
}

static void read_level(rs_sample *sample, const rs_layers *layers, const double *means, size_t k)
{
    double values[RS_FIELDS];
    for (rs_field field = 0; field < RS_FIELDS; field++)
        values[field] = mean_of(sample, means, field, k, 0);
    values[RS_LNRHO] = layers->lnrho[k];
    values[RS_LNT] = layers->lnt[k];
    values[RS_KAPPA] = layers->kappa[k];
    rs_error ignored = {0}; /* until the box is known */
    rs_height *const level = &sample->levels[k];
    *level = (rs_height){.z = layers->z[k],
                         .tau_plain = layers->tau[k],
                         .ln_k = log(layers->kappa[k]) + layers->lnrho[k],
                         .contrast = 1,
                         .outside = layers->law && rs_opacity_check(layers->law, layers->lnrho[k],
                                                                    layers->lnt[k], &ignored)};
    if (sample->two_faced)
        level->tau_plain =
            fmin(layers->tau[k], layers->tau[0] - layers->tau[k] + layers->tau[layers->n - 1]);
    level->boost = boost_at(sample, means, k);
    rs_gas_point *const point = &sample->points[k * sample->per_level];
    *point = rs_sample_point(sample, layers, k, values,
                             rs_eos_at(layers->eos, layers->lnrho[k], layers->lnt[k]));
    level->speed = hypot(hypot(point->speed[RS_X], point->speed[RS_Y]), point->speed[RS_Z]);
    level->nu_shock = point->nu_shock;
    level->rho = point->rho;
    level->p = point->p;
}

/* Each cell's depth has the geometric mean of its ends, as along the rays. */
static void integrate_depth(rs_sample *sample, double outside)
{
    rs_height *const levels = sample->levels;
    const size_t top = sample->count - 1;
    levels[top].tau = outside * levels[top].boost;
    for (size_t k = top; k-- > 0;)
        levels[k].tau = levels[k + 1].tau + (levels[k + 1].z - levels[k].z) *
                                                exp((levels[k].ln_k + levels[k + 1].ln_k) / 2) *
                                                sqrt(levels[k].boost * levels[k + 1].boost);
    const double total = levels[0].tau + levels[top].tau;
    for (size_t k = 0; k <= top && sample->two_faced; k++)
        levels[k].tau = fmin(levels[k].tau, total - levels[k].tau);
}

/* -dz / d ln v, from the parabola through three levels. */
static double scale_height(const rs_height *levels, size_t count, size_t k, bool density)
{
    const size_t first = k == 0 || count < 3 ? 0 : k + 1 < count ? k - 1 : k - 2;
    double slopes[2] = {0, 0};
    for (size_t i = 0; i < 2 && first + i + 1 < count; i++) {
        const rs_height *const a = &levels[first + i], *const b = a + 1;
        slopes[i] = log(density ? b->rho / a->rho : b->p / a->p) / (b->z - a->z);
    }
    const rs_height *const a = &levels[first];
    double slope = slopes[0];
    if (count > 2)
        slope += (slopes[1] - slopes[0]) * (2 * levels[k].z - a[0].z - a[1].z) / (a[2].z - a[0].z);
    return slope != 0 ? -1 / slope : INFINITY;
}

/* Hp is p / (rho g_eff) where gravity is known, and a whole star's g holds only at its surface. */
static void find_scale_heights(rs_sample *sample)
{
    const bool own = rs_sample_has_own_gas(sample->state);
    for (size_t k = 0; k < sample->count; k++) {
        rs_height *const level = &sample->levels[k];
        const double gravity = rs_physics_gravity(&sample->physics, level->z);
        const double g_eff = fabs(gravity) - sample->points[k * sample->per_level].g_rad;
        const double from_slope = fabs(scale_height(sample->levels, sample->count, k, false));
        const bool known = g_eff > 0 && !(own && isfinite(from_slope));
        level->hp = known ? level->p / (level->rho * g_eff) : from_slope;
        level->hrho = scale_height(sample->levels, sample->count, k, true);
        if (gravity < 0 && isfinite(level->hrho))
            level->hrho = -level->hrho;
        if (gravity == 0 && sample->physics.omega > 0 && level->z == 0)
            level->hp = level->hrho = INFINITY;
    }
}

static rs_status fill(rs_sample *sample, const rs_layers *layers, double *means,
                      const rs_sample_request *how, rs_error *err)
{
    for (rs_field field = RS_UX; field < RS_FIELDS; field++)
        if (sample->state->has[field] && field != RS_KAPPA)
            RS_TRY(rs_state_profile(sample->state, field, means + field * sample->count, err));
    RS_TRY(surface_flux(sample, means, &sample->flux, err));
    for (size_t k = 0; k < sample->count; k++) {
        read_level(sample, layers, means, k);
        sample->evaluated = sample->evaluated && !sample->levels[k].outside;
    }
    find_scale_heights(sample);
    if (sample->evaluated)
        RS_TRY(rs_sample_solve(sample, err));
    else if (sample->dims > 1)
        RS_TRY(rs_sample_scan(sample, layers, how, err));
    integrate_depth(sample, layers->tau[sample->count - 1]);
    for (size_t k = 0; k < sample->count && how->tau_holds; k++)
        sample->levels[k].tau = mean_of(sample, means, RS_TAU, k, sample->levels[k].tau);
    return RS_OK;
}

/* Whether the centred scheme's own solver can evaluate the state. */
static bool can_solve(const rs_state *state)
{
    const rs_physics *const physics = &state->physics;
    return state->uniform && physics->bands <= 1 && physics->bc[RS_BOTTOM] != RS_BC_OPEN &&
           physics->bc[RS_TOP] != RS_BC_OPEN;
}

static rs_status outline(const rs_state *state, const rs_sample_request *how, rs_sample *sample,
                         rs_error *err)
{
    const rs_box box = rs_state_box(state);
    const int dims = rs_box_dims(box.n);
    const bool runs = how->solve && box.n[RS_Z] >= FEWEST_TO_SOLVE && !rs_sample_has_own_gas(state);
    *sample = (rs_sample){
        .state = state,
        .physics = state->physics,
        .dims = dims,
        .d = {box.d[RS_X], box.d[RS_Y], state->uniform ? box.d[RS_Z] : 0},
        .evaluated = how->code == &rs_centred_code && can_solve(state) && (dims > 1 || runs),
        .count = box.n[RS_Z],
        .per_level = dims > 1 ? RS_POINTS_PER_PLANE : 1,
    };
    if (!rs_rays_suit(&sample->physics, dims))
        sample->physics.rays = sample->physics.angles = RS_UNSET;
    RS_TRY(rs_physics_choose_boundaries(&sample->physics, box.origin[RS_Z], err));
    sample->two_faced = sample->physics.ray_bc[RS_BOTTOM] == RS_RAY_DARK;
    sample->levels = calloc(sample->count, sizeof *sample->levels);
    sample->points = calloc(sample->count * sample->per_level, sizeof *sample->points);
    return sample->levels && sample->points ? RS_OK : RS_NO_MEMORY(err);
}

rs_status rs_sample_take(const rs_state *state, const rs_sample_request *how, rs_sample *sample,
                         rs_error *err)
{
    rs_layers layers;
    RS_TRY(outline(state, how, sample, err));
    RS_TRY(rs_layers_create(state, &layers, err));
    double *const means = calloc(RS_FIELDS * sample->count, sizeof *means);
    const rs_status status =
        means != NULL ? fill(sample, &layers, means, how, err) : RS_NO_MEMORY(err);
    free(means);
    rs_layers_free(&layers);
    return status;
}

rs_status rs_sample_check(const rs_sample *sample, size_t first, size_t end, rs_error *err)
{
    size_t k = first;
    while (k < end && !sample->levels[k].outside)
        k++;
    if (k == end)
        return RS_OK;
    rs_layers layers;
    RS_TRY(rs_layers_create(sample->state, &layers, err));
    (void)rs_opacity_check(layers.law, layers.lnrho[k], layers.lnt[k], err);
    rs_error_prefix(err, "at z = %s", rs_say(layers.z[k], RS_DISTANCE).text);
    rs_layers_free(&layers);
    return RS_FAILED;
}

/* At an end, the spacing goes on changing by the same factor from cell to cell. */
double rs_sample_cell(const rs_sample *sample, size_t k)
{
    const double *const z = sample->state->axis[RS_Z];
    const size_t last = sample->count - 1;
    if (sample->d[RS_Z] > 0 || last < 2)
        return sample->d[RS_Z] > 0 ? sample->d[RS_Z] : z[last] - z[0];
    if (k > 0 && k < last)
        return (z[k + 1] - z[k - 1]) / 2;
    const double outer = k == 0 ? z[1] - z[0] : z[last] - z[last - 1];
    const double inner = k == 0 ? z[2] - z[1] : z[last - 1] - z[last - 2];
    return outer * sqrt(fmax(outer / inner, 0.5));
}

void rs_sample_free(rs_sample *sample)
{
    free(sample->levels);
    free(sample->points);
    sample->levels = NULL;
    sample->points = NULL;
}

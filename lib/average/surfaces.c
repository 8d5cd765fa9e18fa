#include "average/surfaces.h"

#include "gas/eos.h"
#include "state/magnetic.h"
#include "table/keys.h"

#include <math.h>
#include <stdlib.h>

/* The usual levels: ten to a decade, from 1e-6 to 1e8. */
enum { PER_DECADE = 10, LEVEL_OF_ONE = 6 * PER_DECADE, USUAL = 14 * PER_DECADE + 1 };

enum { TAU, Z, RHO, T, P, S, U_RMS, UZ_RMS, UZ_MEAN, T_RMS, Z_RMS, GAS_COLUMNS };
enum { B_MEAN = GAS_COLUMNS, B_RMS, BZ_MEAN, COLUMNS };

static const rs_column columns[COLUMNS] = {
    {"tau", "1"},     {"z", "cm"},       {"rho", "g/cm3"},   {"T", "K"},          {"p", "dyn/cm2"},
    {"s", "erg/g/K"}, {"u_rms", "cm/s"}, {"uz_rms", "cm/s"}, {"uz_mean", "cm/s"}, {"T_rms", "K"},
    {"z_rms", "cm"},  {"b_mean", "G"},   {"b_rms", "G"},     {"bz_mean", "G"}};

typedef enum {
    LEVEL_REACHED, /* the part of the columns that are so deep */
    LEVEL_INSIDE,  /* and the part in which the grid resolves so small a depth */
    LEVEL_Z,
    LEVEL_RHO,
    LEVEL_T,
    LEVEL_P,
    LEVEL_S,
    LEVEL_UZ,
    LEVEL_UZ2,
    LEVEL_SPEED2,
    LEVEL_B,
    LEVEL_B2,
    LEVEL_BZ,
    LEVEL_Z_VARIANCE, /* over the surface */
    LEVEL_T_VARIANCE,
    LEVEL_MEANS
} level_mean;

typedef struct {
    const rs_channel *channel;
    const rs_list *levels;
    rs_eos *eos;
    size_t components; /* of u, and then of any B */
    double *u[6];      /* the state's planes, one after another */
} depth_sampler;

static double between(const double *values, size_t p, double part)
{
    return values[p] + part * (values[p + 1] - values[p]);
}

/* Linear between the state's planes, at a place below station s. */
static void add_motion(const depth_sampler *c, const rs_ray *ray, size_t s, double distance,
                       double *sums)
{
    const rs_atmosphere *const a = ray->sight->atmosphere;
    const double *const at = ray->sight->distance;
    const size_t k = a->state->n[RS_Z] - 1 - s, pixels = rs_atmosphere_pixels(a);
    const double part = k > 0 ? fmax((distance - at[s]) / (at[s + 1] - at[s]), 0) : 0;
    double u[6] = {0};
    for (size_t n = 0; n < c->components; n++) {
        const double *const above = c->u[n] + k * pixels + ray->pixel;
        u[n] = part > 0 ? *above + part * (*(above - pixels) - *above) : *above;
    }
    const double *const b = u + 3, b2 = b[RS_X] * b[RS_X] + b[RS_Y] * b[RS_Y] + b[RS_Z] * b[RS_Z];
    for (int axis = RS_X; axis <= RS_Z; axis++)
        sums[LEVEL_SPEED2] += u[axis] * u[axis];
    sums[LEVEL_UZ] += u[RS_Z];
    sums[LEVEL_UZ2] += u[RS_Z] * u[RS_Z];
    sums[LEVEL_B] += sqrt(b2);
    sums[LEVEL_B2] += b2;
    sums[LEVEL_BZ] += b[RS_Z];
}

/* The points of one column whose gas is yet to be found, a level each. */
typedef struct {
    size_t count;
    double lnrho[RS_EOS_BATCH], lnt[RS_EOS_BATCH];
    double *sums[RS_EOS_BATCH];
} pending_gas;

static void add_gas(const depth_sampler *c, pending_gas *pending)
{
    rs_thermo gas[RS_EOS_BATCH];
    rs_eos_batch(c->eos, pending->count, pending->lnrho, pending->lnt, true, gas);
    for (size_t i = 0; i < pending->count; i++) {
        double *const sums = pending->sums[i];
        sums[LEVEL_RHO] += exp(pending->lnrho[i]);
        sums[LEVEL_T] += gas[i].t;
        sums[LEVEL_P] += gas[i].p;
        sums[LEVEL_S] += gas[i].s;
        sums[LEVEL_T_VARIANCE] += gas[i].t * gas[i].t;
    }
    pending->count = 0;
}

/* How far through the step from point p the depth is tau, if kappa rho is exponential in it. */
static double part_of_step(const rs_ray *ray, size_t p, double tau)
{
    const double part = fmin((tau - ray->tau[p]) / (ray->tau[p + 1] - ray->tau[p]), 1);
    const double rise = ray->at_points.extinction[p + 1] / ray->at_points.extinction[p] - 1;
    return !(part > 0) ? 0 : fabs(rise) > 1e-6 ? log1p(part * rise) / log1p(rise) : part;
}

static void sample_column(rs_ray *ray, const void *context, rs_tally tally)
{
    const depth_sampler *const c = context;
    const rs_atmosphere *const a = ray->sight->atmosphere;
    rs_ray_follow(ray, c->channel, true);
    const double *const tau = ray->tau, top = tau[ray->point_of[0]];
    const double deepest = tau[ray->count - 1] / (a->two_faced ? 2 : 1) * (1 + 1e-9);
    const double shallowest = top + 0.1 * (tau[ray->point_of[1]] - top);
    size_t p = ray->point_of[0], s = 0;
    pending_gas pending = {.count = 0};
    for (size_t l = 0; l < c->levels->count && c->levels->values[l] <= deepest; l++) {
        const double level = c->levels->values[l];
        double *const sums = tally.sums + l * LEVEL_MEANS;
        while (p + 2 < ray->count && tau[p + 1] < level)
            p++;
        while (s + 1 < a->state->n[RS_Z] && ray->point_of[s + 1] <= p)
            s++;
        const double part = part_of_step(ray, p, level), distance = between(ray->distance, p, part);
        sums[LEVEL_REACHED] += 1;
        sums[LEVEL_INSIDE] += level >= shallowest;
        const double z = a->z[a->n[RS_Z] - 1] - distance;
        sums[LEVEL_Z] += z;
        sums[LEVEL_Z_VARIANCE] += z * z;
        add_motion(c, ray, s, distance, sums);
        pending.lnrho[pending.count] = between(ray->at_points.lnrho, p, part);
        pending.lnt[pending.count] = between(ray->at_points.lnt, p, part);
        pending.sums[pending.count++] = sums;
        if (pending.count == RS_EOS_BATCH)
            add_gas(c, &pending);
    }
    add_gas(c, &pending);
}

/* From the mean square; what rounding alone leaves is none. */
static double variance(double square, double mean)
{
    return square - mean * mean > 1e-13 * square ? square - mean * mean : 0;
}

/* LEVEL_MEANS values for each level. In a disc the surfaces are those of the upper half. */
static rs_status take_means(const rs_scene *scene, depth_sampler *c, double *means, rs_error *err)
{
    const rs_state *const state = scene->atmosphere.state;
    const size_t pixels = rs_atmosphere_pixels(&scene->atmosphere), nz = state->n[RS_Z];
    RS_TRY(rs_eos_create(&state->physics, &c->eos, err));
    for (size_t axis = RS_X; axis < c->components; axis++) {
        c->u[axis] = c->u[RS_X] + axis * pixels * nz;
        for (size_t k = 0; k < nz; k++)
            RS_TRY(
                rs_state_plane(state, (rs_field)(RS_UX + axis), k, c->u[axis] + k * pixels, err));
    }
    const rs_trace_job job = {.atmosphere = &scene->atmosphere,
                              .angle = {.cos = 1},
                              .fineness = scene->fineness,
                              .visit = sample_column,
                              .context = c,
                              .count = c->levels->count * LEVEL_MEANS};
    RS_TRY(rs_trace(&job, 1, means, err));
    for (double *m = means; m < means + job.count; m += LEVEL_MEANS) {
        m[LEVEL_Z_VARIANCE] = variance(m[LEVEL_Z_VARIANCE], m[LEVEL_Z]);
        m[LEVEL_T_VARIANCE] = variance(m[LEVEL_T_VARIANCE], m[LEVEL_T]);
    }
    return RS_OK;
}

static rs_list levels_of(const rs_surfaces *surfaces, double usual[USUAL])
{
    for (int l = 0; l < USUAL; l++)
        usual[l] = pow(10, (double)(l - LEVEL_OF_ONE) / PER_DECADE);
    return surfaces->levels->count > 0 ? *surfaces->levels
                                       : (rs_list){.values = usual, .count = USUAL};
}

static rs_status include(rs_surfaces *s, const rs_state *state, depth_sampler *c, double *means,
                         rs_error *err)
{
    const size_t width = c->levels->count * LEVEL_MEANS;
    RS_TRY(take_means(s->scene, c, means, err));
    if (s->levels->count > 0 && means[width - LEVEL_MEANS + LEVEL_REACHED] < 1)
        return RS_FAIL(err, "%s: not every column reaches tau = %g; leave it out of --levels",
                       state->name, c->levels->values[c->levels->count - 1]);
    return rs_record_add(&s->record, state, &s->scene->light, means, width, err);
}

rs_status rs_surfaces_add(rs_surfaces *surfaces, const rs_state *state, rs_error *err)
{
    double usual[USUAL];
    const rs_list levels = levels_of(surfaces, usual);
    const size_t points = state->n[RS_X] * state->n[RS_Y] * state->n[RS_Z];
    bool quiet = true; /* what shows through the bottom does not change a depth */
    RS_TRY(rs_scene_load(surfaces->scene, state, err));
    RS_TRY(rs_scene_check(surfaces->scene, &quiet, err));
    const size_t components = rs_state_is_magnetic(state) ? 6 : 3;
    surfaces->magnetic =
        components > 3 || (surfaces->magnetic && surfaces->record.snapshots.count > 0);
    double *const work = calloc(components * points + levels.count * LEVEL_MEANS, sizeof *work);
    depth_sampler c = {.channel = surfaces->scene->light.channels,
                       .levels = &levels,
                       .components = components,
                       .u = {work}};
    const rs_status status = work != NULL
                                 ? include(surfaces, state, &c, work + components * points, err)
                                 : RS_NO_MEMORY(err);
    rs_eos_free(c.eos);
    free(work);
    return status;
}

/* The levels that are written. */
typedef struct {
    const double *tau;
    size_t first, end, width;
} selection;

static void fill(const void *context, const double *means, double *cells)
{
    const selection *const chosen = context;
    for (size_t l = chosen->first; l < chosen->end; l++, cells += chosen->width) {
        const double *const m = means + l * LEVEL_MEANS;
        cells[TAU] = chosen->tau[l];
        cells[Z] = m[LEVEL_Z];
        cells[RHO] = m[LEVEL_RHO];
        cells[T] = m[LEVEL_T];
        cells[P] = m[LEVEL_P];
        cells[S] = m[LEVEL_S];
        cells[U_RMS] = sqrt(m[LEVEL_SPEED2]);
        cells[UZ_RMS] = sqrt(m[LEVEL_UZ2]);
        cells[UZ_MEAN] = m[LEVEL_UZ];
        cells[T_RMS] = sqrt(m[LEVEL_T_VARIANCE]);
        cells[Z_RMS] = sqrt(m[LEVEL_Z_VARIANCE]);
        if (chosen->width == GAS_COLUMNS)
            continue;
        cells[B_MEAN] = m[LEVEL_B];
        cells[B_RMS] = sqrt(m[LEVEL_B2]);
        cells[BZ_MEAN] = m[LEVEL_BZ];
    }
}

static double part(const rs_surfaces *s, size_t level, level_mean which)
{
    return s->record.sums[level * LEVEL_MEANS + which] / (double)s->record.snapshots.count;
}

rs_status rs_surfaces_write(rs_surfaces *surfaces, rs_writer *writer, rs_error *err)
{
    rs_surfaces *const s = surfaces;
    double usual[USUAL];
    const rs_list levels = levels_of(s, usual);
    selection chosen = {
        .tau = levels.values, .end = levels.count, .width = s->magnetic ? COLUMNS : GAS_COLUMNS};
    while (chosen.end > 0 && part(s, chosen.end - 1, LEVEL_REACHED) < 1)
        chosen.end--;
    while (chosen.first < chosen.end && part(s, chosen.first, LEVEL_INSIDE) < 0.5)
        chosen.first++;
    if (chosen.first == chosen.end && s->levels->count == 0)
        return RS_FAIL(err, "no depth from %g to %g lies within every column; use --on z", usual[0],
                       usual[USUAL - 1]);
    if (chosen.first > 0 && s->levels->count > 0) {
        rs_warn(err, "tau = %g lies at or above the top of the grid, whose values it gets",
                levels.values[chosen.first - 1]);
        chosen.first = 0;
    }
    RS_TRY(rs_header_set(&s->record.snapshots.header, RS_AVERAGE_KEY, "tau", err));
    const rs_mean_table table = {.columns = columns,
                                 .width = chosen.width,
                                 .rows = chosen.end - chosen.first,
                                 .telling = T,
                                 .fill = fill,
                                 .context = &chosen};
    return rs_mean_table_write(&table, &s->record, writer, err);
}

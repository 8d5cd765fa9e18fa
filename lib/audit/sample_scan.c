#include "audit/sample_scan.h"

#include "audit/codes/code.h"
#include "base/constants.h"
#include "state/planes.h"

#include <math.h>

/* A plane keeps the point that has the highest of each of these rates. */
enum { COOLING, PAPER, MOTION, SHOCK, PRESSURE, PHOTONS, HEATING, OWN_RULE, RATES };
_Static_assert((int)RATES == (int)RS_POINTS_PER_PLANE, "a place for each point");

/* Where a model gives no cv, that follows from its Gamma1 and our chi_rho. */
static void adopt_own(const bool has[RS_FIELDS], const double own[RS_FIELDS], rs_thermo *thermo)
{
    const double rho = exp(own[RS_LNRHO]), p = has[RS_OWN_P] ? own[RS_OWN_P] : thermo->p;
    const double per_degree = p / (rho * exp(own[RS_LNT]));
    const double gamma1 = has[RS_OWN_GAMMA1] ? own[RS_OWN_GAMMA1] : thermo->gamma1;
    const bool both = has[RS_OWN_CP] && has[RS_OWN_CV];
    const double gamma =
        fmax(both ? own[RS_OWN_CP] / own[RS_OWN_CV] : gamma1 / thermo->chi_rho, 1.01);
    const double chi_rho = both ? gamma1 / gamma : thermo->chi_rho;
    const double implied = has[RS_OWN_GAMMA1] ? per_degree * gamma / (gamma - 1) : 0;
    thermo->cp = has[RS_OWN_CP] ? own[RS_OWN_CP] : fmax(implied, thermo->cp * p / thermo->p);
    thermo->cv = thermo->cp / gamma;
    thermo->gamma3 = 1 + sqrt((gamma - 1) * chi_rho * per_degree / thermo->cv);
    thermo->c_s = sqrt(gamma1 * p / rho);
    thermo->p = p;
}

rs_gas_point rs_sample_point(const rs_sample *sample, const rs_layers *layers, size_t k,
                             const double values[RS_FIELDS], rs_thermo thermo)
{
    const bool *const has = sample->state->has;
    const double lnrho = values[RS_LNRHO], lnt = values[RS_LNT];
    if (rs_sample_has_own_gas(sample->state))
        adopt_own(has, values, &thermo);
    rs_kappa kappa = layers->law ? rs_opacity_at(layers->law, lnrho, lnt)
                                 : (rs_kappa){.kappa = values[RS_KAPPA]};
    kappa.kappa *= sample->levels[k].boost;
    rs_gas_point point = rs_point_at_rest(&sample->physics, layers->z[k], lnrho, lnt, &thermo,
                                          kappa, has[RS_F_RAD] ? values[RS_F_RAD] : sample->flux);
    for (int axis = RS_X; axis <= RS_Z; axis++) {
        point.speed[axis] = fabs(values[RS_UX + axis]);
        point.alfven[axis] = fabs(values[RS_BX + axis]) / sqrt(4 * RS_PI * point.rho);
    }
    point.nu_shock = values[RS_NU_SHOCK];
    point.heating_rate = fabs(values[RS_OWN_RATE]);
    return point;
}

static void find_rates(const rs_sample *sample, const rs_sample_request *how, const double d[3],
                       const rs_gas_point *point, double rates[RATES])
{
    const double curvature = rs_cells_power(d, 2), thin = point->c_gamma / point->ell;
    const double opaque = 1 / (point->ell * point->ell * curvature);
    rates[COOLING] = point->gamma * thin / (1 + opaque * sample->dims / 4);
    rates[PAPER] = thin / (rs_paper_courant.thin + 3 * rs_paper_courant.thick * opaque);
    rates[MOTION] = sqrt((point->c_s * point->c_s + rs_point_alfven_squared(point)) * curvature);
    for (int axis = RS_X; axis <= RS_Z; axis++)
        rates[MOTION] += d[axis] > 0 ? point->speed[axis] / d[axis] : 0;
    rates[SHOCK] = point->nu_shock;
    rates[PRESSURE] = point->g_rad;
    rates[PHOTONS] = point->c_gamma;
    rates[HEATING] = point->heating_rate > 0 ? point->heating_rate : 1 / point->rho;
    rates[OWN_RULE] = how->code->rule != NULL
                          ? 1 / how->code->rule(how->settings, &sample->physics, d, point).dt
                          : thin;
}

/* The speed along y with the shearing box's own flow, at the point i of a row. */
static double sheared_speed(const rs_sample *sample, const rs_sample_request *how, size_t i,
                            double uy)
{
    if (sample->dims < 3)
        return fabs(uy);
    const double *const x = sample->state->axis[RS_X];
    const double centre = (x[0] + x[sample->state->n[RS_X] - 1]) / 2;
    const bool theirs = how->code->shear_flow != NULL;
    const double flow = theirs ? how->code->shear_flow(how->settings, x[i]) : NAN;
    const double own = -sample->physics.shear * sample->physics.omega * (x[i] - centre);
    return how->code->holds_shear ? fabs(uy + own) : fabs(uy) + (isnan(flow) ? fabs(own) : flow);
}

static void scan_plane(rs_sample *sample, const rs_layers *layers, const rs_sample_request *how,
                       size_t k, const double *planes)
{
    const size_t nx = sample->state->n[RS_X], area = nx * sample->state->n[RS_Y];
    const double d[3] = {nx > 1 ? sample->d[RS_X] : 0, area > nx ? sample->d[RS_Y] : 0,
                         rs_sample_cell(sample, k)};
    double highest[RATES] = {0}, mean[RATES] = {0}, squares = 0, absorption = 0;
    rs_thermo batch[RS_EOS_BATCH];
    for (size_t p = 0; p < area; p++) {
        if (p % RS_EOS_BATCH == 0)
            rs_eos_batch(layers->eos, area - p < RS_EOS_BATCH ? area - p : RS_EOS_BATCH,
                         planes + RS_LNRHO * area + p, planes + RS_LNT * area + p, false, batch);
        double values[RS_FIELDS], rates[RATES];
        for (size_t field = 0; field < RS_FIELDS; field++)
            values[field] = sample->state->has[field] ? planes[field * area + p] : 0;
        rs_gas_point point = rs_sample_point(sample, layers, k, values, batch[p % RS_EOS_BATCH]);
        for (int axis = RS_X; axis <= RS_Z; axis++)
            squares += point.speed[axis] * point.speed[axis];
        point.speed[RS_Y] = sheared_speed(sample, how, p % nx, values[RS_UY]);
        find_rates(sample, how, d, &point, rates);
        for (size_t i = 0; i < RATES; i++) {
            if (p == 0 || rates[i] > highest[i]) {
                highest[i] = rates[i];
                sample->points[k * sample->per_level + i] = point;
            }
            mean[i] += rates[i] / (double)area;
        }
        absorption += 1 / point.ell;
    }
    rs_height *const level = &sample->levels[k];
    const int chief = highest[MOTION] > highest[PAPER] ? MOTION : PAPER;
    level->speed = sqrt(squares / (double)area);
    level->nu_shock = mean[SHOCK];
    level->ln_k = log(absorption / ((double)area * level->boost));
    level->contrast = highest[chief] / mean[chief];
}

typedef struct {
    rs_sample *sample;
    const rs_layers *layers;
    const rs_sample_request *how;
} scan_job;

static rs_status read_and_scan(const void *context, size_t k, double *planes, rs_error *err)
{
    const scan_job *const job = context;
    const rs_state *const state = job->sample->state;
    const size_t area = state->n[RS_X] * state->n[RS_Y];
    for (rs_field field = 0; field < RS_FIELDS; field++)
        if (state->has[field])
            RS_TRY(rs_state_plane(state, field, k, planes + field * area, err));
    scan_plane(job->sample, job->layers, job->how, k, planes);
    return RS_OK;
}

rs_status rs_sample_scan(rs_sample *sample, const rs_layers *layers, const rs_sample_request *how,
                         rs_error *err)
{
    const scan_job job = {.sample = sample, .layers = layers, .how = how};
    return rs_state_each_plane(sample->state, RS_FIELDS, read_and_scan, &job, err);
}

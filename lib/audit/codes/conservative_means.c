/* The conservative scheme's limits with the grey means. The scheme itself cannot run with the
 * Planck mean, so what cannot be measured is carried over from what was, by the estimate of each
 * plane. */
#include "audit/codes/conservative.h"
#include "audit/means.h"
#include "audit/neutral.h"
#include "hydro/cell.h"
#include "integrate/explicit_limit.h"
#include "mesh/threads.h"

#include <math.h>
#include <stdlib.h>

/* The decay of the shortest waves of T, as parts of that in thin gas. See RS_PLANE_COOLING. */
typedef struct {
    double own, shared;
} decay_parts;

/* `depth` is that of half a cell along the ray. */
static void add_ray(decay_parts *sum, double weight, double depth)
{
    const double kept = 1 / (1 + depth * depth);
    sum->own += weight * kept * (1 + kept) / 2;
    sum->shared += weight * kept * (1 - kept) / 4;
}

static decay_parts decay_at(const rs_system *system, ptrdiff_t k, double absorption)
{
    const rs_angles *const rays = &system->transport.angles;
    const rs_cells *const cells = &system->fluid.cells;
    decay_parts sum = {0};
    for (const rs_angle *ray = rays->pairs; ray < rays->pairs + rays->count; ray++)
        add_ray(&sum, ray->weight, absorption * rs_cells_spacing(cells, k) / (2 * ray->mu));
    add_ray(&sum, rays->along_x, absorption * cells->mesh.box.d[RS_X] / 2);
    return sum;
}

/* Raises the plane's rates to those of a cell. Gas that scatters has kappa_P = epsilon kappa_R. */
static void add_cell(const rs_system *system, bool planck, ptrdiff_t k, ptrdiff_t at)
{
    const rs_fluid *const fluid = &system->fluid;
    const rs_cell gas = rs_fluid_cell(fluid, fluid->u, at);
    const double t = rs_fluid_look(fluid, RS_LOOK_T, gas.rho, gas.e), nudge = 1e-6 * gas.e;
    const double cv = nudge / (rs_fluid_look(fluid, RS_LOOK_T, gas.rho, gas.e + nudge) - t);
    const rs_look look = (rs_look)fluid->lookup->epsilon;
    const double log2_epsilon = look != 0 ? rs_fluid_look(fluid, look, gas.rho, gas.e) : 0;
    const double factor =
        planck ? rs_planck_factor(system->matter.opacity, gas.rho, t) : exp2(log2_epsilon / 2);
    const double kappa = factor * system->boost[k] * rs_system_kappa(system, at, gas.rho, gas.e);
    const double thin = factor * 16 * RS_SIGMA * t * t * t * kappa / cv;
    const decay_parts parts = decay_at(system, k, kappa * gas.rho);
    double *const plane = rs_system_plane(system, k);
    plane[RS_PLANE_COOLING] = fmax(plane[RS_PLANE_COOLING], thin * parts.own);
    plane[RS_PLANE_COUPLING] = fmax(plane[RS_PLANE_COUPLING], thin * parts.shared);
}

typedef struct {
    const rs_system *system;
    bool planck;
} mean_job;

static void cool_plane(const void *context, ptrdiff_t k)
{
    const mean_job *const job = context;
    double *const plane = rs_system_plane(job->system, k);
    plane[RS_PLANE_COOLING] = plane[RS_PLANE_COUPLING] = 0;
    EACH_CELL (&job->system->fluid.cells, k, at)
        add_cell(job->system, job->planck, k, at);
}

static void cool_by_mean(const rs_system *system, bool planck)
{
    const rs_cells *const cells = &system->fluid.cells;
    rs_mesh_share_planes(&cells->mesh, 0, cells->nz, cool_plane,
                         &(mean_job){.system = system, .planck = planck});
}

/* `limit` is known for planes whose estimates were `before`, and are now `after`. An estimate under
 * that limit is known to be too short by at least as much. If all are over it, all are too long. */
static rs_step carry_over(double limit, const rs_step *before, const rs_step *after, size_t planes)
{
    double least = INFINITY;
    rs_step found = {.dt = INFINITY};
    for (size_t k = 0; k < planes; k++)
        least = fmin(least, before[k].dt);
    for (size_t k = 0; k < planes; k++) {
        rs_step step = after[k];
        step.dt *= limit / fmin(before[k].dt, fmax(least, limit));
        found = rs_step_least(found, step);
    }
    return found;
}

static void keep(rs_audit *audit, rs_grey_mean mean, rs_step limit)
{
    limit.z = audit->rows[rs_audit_row_near(audit, limit.z)].level->z;
    audit->by_mean[mean] = limit;
    for (size_t r = 0; r < audit->count; r++)
        audit->rows[r].by_mean[mean] = rs_conservative_row(audit, r, limit).dt;
}

/* The table of a system in bands has the grey opacity too. */
static void turn_grey(rs_audit *audit, rs_step *before, rs_step *after)
{
    rs_system *const system = audit->system;
    rs_conservative_planes(system, before);
    system->matter.bands = NULL;
    rs_system_evaluate(system, system->fluid.u, NULL);
    rs_conservative_planes(system, after);
    rs_step limit = carry_over(audit->sharp.dt, before, after, (size_t)system->fluid.cells.total);
    if (rs_conservative_is_short_column(audit))
        (void)rs_neutral_step(system, &limit); /* or else that stands */
    keep(audit, RS_ROSSELAND_MEAN, limit);
}

rs_status rs_conservative_compare(rs_audit *audit, rs_error *err)
{
    rs_system *const system = audit->system;
    rs_bands *const bands = system->matter.bands;
    const size_t planes = (size_t)system->fluid.cells.total;
    rs_step *const before = calloc(2 * planes, sizeof *before);
    if (before == NULL)
        return RS_NO_MEMORY(err);
    rs_step *const after = before + planes;
    rs_conservative_recall_planes(audit);
    if (bands != NULL)
        turn_grey(audit, before, after);
    if (rs_opacity_has_planck(system->matter.opacity)) {
        cool_by_mean(system, false);
        rs_conservative_planes(system, before);
        cool_by_mean(system, true);
        rs_conservative_planes(system, after);
        keep(audit, RS_PLANCK_MEAN,
             carry_over(audit->by_mean[RS_ROSSELAND_MEAN].dt, before, after, planes));
    }
    system->matter.bands = bands;
    free(before);
    return RS_OK;
}

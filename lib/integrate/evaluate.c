/* The radiation of a system, and the rates that limit its step. */
#include "hydro/cell.h"
#include "hydro/shear.h"
#include "integrate/absorption.h"
#include "integrate/alfven.h"
#include "integrate/coupling.h"
#include "integrate/diffusive.h"
#include "integrate/emission.h"
#include "integrate/fronts.h"
#include "integrate/mixing.h"
#include "integrate/scattering.h"
#include "mesh/exchange.h"
#include "mesh/sums.h"
#include "mesh/threads.h"
#include "physics/thermal_light.h"

#include <math.h>
#include <string.h>

_Static_assert((int)RS_EMITS <= (int)RS_PARTIALS, "a strip has room for what a batch gives");

static rs_light light_at(const rs_system *system, int side)
{
    const double flux = system->fluid.physics.flux;
    const double inward = side == RS_BOTTOM ? flux : -flux;
    switch (system->fluid.physics.ray_bc[side]) {
    case RS_RAY_SOURCE:
        return (rs_light){.kind = RS_LIGHT_LOCAL};
    case RS_RAY_PLUS_FLUX:
    case RS_RAY_MINUS_FLUX:
        if ((system->fluid.physics.ray_bc[side] == RS_RAY_PLUS_FLUX) != (side == RS_BOTTOM))
            return (rs_light){.kind = RS_LIGHT_LOCAL, .flux = -inward};
        if (side == RS_TOP)
            return (rs_light){.kind = RS_LIGHT_LOCAL, .flux = inward};
        return (rs_light){
            .kind = RS_LIGHT_FLUX, .flux = rs_system_bottom_flux(system), .fed = true};
    case RS_RAY_FLUX:
        return (rs_light){.kind = RS_LIGHT_FLUX,
                          .flux = side == RS_BOTTOM ? rs_system_bottom_flux(system) : flux,
                          .fed = true};
    case RS_RAY_HOLD:
        return (rs_light){.kind = RS_LIGHT_GIVEN, .level = system->held[side]};
    case RS_RAY_MIRROR:
        return (rs_light){.kind = RS_LIGHT_FLUX};
    case RS_RAY_PERIODIC:
        return (rs_light){.kind = RS_LIGHT_WRAPPED};
    default:
        return (rs_light){.kind = RS_LIGHT_GIVEN,
                          .level = rs_physics_incident(&system->fluid.physics)};
    }
}

rs_ray_job rs_system_ray_job(const rs_system *system)
{
    void *const *const work = system->work;
    return (rs_ray_job){.k = work[RS_WORK_K],
                        .ks = work[RS_WORK_KS],
                        .scratch = {work[RS_WORK_SCRATCH], work[RS_WORK_SCRATCH + 1]},
                        .ends = {light_at(system, RS_BOTTOM), light_at(system, RS_TOP)},
                        .slide = lround(rs_fluid_slide(&system->fluid)) %
                                 (long)system->fluid.cells.mesh.box.n[RS_Y]};
}

/* What enters at an end is shared among the bands as the gas there would share it: its light by
 * their emission, and its flux by their conductivity. */
static void share_light(const rs_system *system, int band, rs_light ends[2])
{
    for (int side = RS_BOTTOM; side <= RS_TOP && system->matter.bands != NULL; side++) {
        ends[side].level *= system->band_parts[side][0][band];
        ends[side].flux *= system->band_parts[side][1][band];
    }
}

static void find_band_parts(rs_system *system, void *const u[RS_VARIABLES], int side)
{
    const rs_cells *const cells = &system->fluid.cells;
    const ptrdiff_t k = side == RS_BOTTOM ? 0 : cells->nz - 1;
    const int count = rs_bands_count(system->matter.bands);
    const ptrdiff_t stride = (ptrdiff_t)cells->mesh.box.n[RS_Y]; /* a diagonal is sample enough */
    double gas[3], total = 0;
    rs_sums_clear(cells, 0);
    for (ptrdiff_t j = 0; j < cells->ny; j++) {
        double *const sums = rs_sums_of(cells, 0, j / RS_STRIP);
        for (ptrdiff_t i = (cells->mesh.first[RS_Y] + j) % stride; i < cells->nx; i += stride) {
            const rs_cell cell = rs_fluid_cell(&system->fluid, u, rs_cells_at(cells, i, j, k));
            sums[0] += cell.rho;
            sums[1] += cell.e;
            sums[2]++;
        }
    }
    rs_sums_join(cells, 1, (rs_sums_kind){.count = 3, .added = 3}, gas);
    const double rho = gas[0] / gas[2], e = gas[1] / gas[2];
    double *const emitted = system->band_parts[side][0], *const carried =
                                                             system->band_parts[side][1];
    for (int b = 0; b < count; b++) {
        const rs_look kappa = (rs_look)(RS_LOOK_BANDS + 2 * b);
        emitted[b] = rs_lookup_at(system->fluid.lookup, kappa + 1, rho, e);
        carried[b] = emitted[b] * exp2(-rs_lookup_at(system->fluid.lookup, kappa, rho, e));
        total += carried[b];
    }
    for (int b = 0; b < count; b++)
        carried[b] /= total;
}

static rs_angles merge_cones(const rs_angles *angles)
{
    rs_angles cones = {0};
    for (int p = 0; p < angles->count; p++) {
        if (p == 0 || angles->pairs[p].mu != angles->pairs[p - 1].mu)
            cones.pairs[cones.count++].mu = angles->pairs[p].mu;
        cones.pairs[cones.count - 1].weight += angles->pairs[p].weight;
    }
    if (angles->along_x > 0)
        cones.pairs[cones.count++] = (rs_angle){.mu = 0, .weight = angles->along_x};
    return cones;
}

static void each_plane(const rs_emission *job, rs_plane_task *kernel)
{
    const rs_cells *const cells = &job->system->fluid.cells;
    rs_mesh_share_planes(&cells->mesh, 0, cells->nz, kernel, job);
}

static void emit(const rs_emission *job)
{
    const rs_system *const system = job->system;
    const rs_cells *const cells = &system->fluid.cells;
    each_plane(job, RS_REAL_PICK(rs_emission, cells->precision)->emit);
    rs_sums_join(cells, cells->nz, (rs_sums_kind){.count = RS_EMITS, .added = RS_EMIT_SIDEWAYS},
                 system->fluid.tallies);
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        const double *const found = system->fluid.tallies + RS_EMITS * k;
        double *const plane = rs_system_plane(system, cells->first + k);
        plane[RS_PLANE_SIGNAL] += found[RS_EMIT_SIGNAL];
        plane[RS_PLANE_GAMMA1] += found[RS_EMIT_GAMMA1];
        plane[RS_PLANE_COOLING] += found[RS_EMIT_COOLING];
        plane[RS_PLANE_COUPLING] += found[RS_EMIT_COUPLING];
        plane[RS_PLANE_STEEP] += found[RS_EMIT_STEEP];
        for (int n = 0; n < job->batch; n++) {
            const double absorption = found[RS_EMIT_ABSORPTION + n] / rs_cells_area(cells);
            plane[RS_PLANE_ABSORPTION] =
                job->band + n > 0 ? fmin(plane[RS_PLANE_ABSORPTION], absorption) : absorption;
        }
        plane[RS_PLANE_DENSITY] = found[RS_EMIT_DENSITY] / rs_cells_area(cells);
        plane[RS_PLANE_SIDEWAYS] += found[RS_EMIT_SIDEWAYS];
        plane[RS_PLANE_HOTTEST] += found[RS_EMIT_HOTTEST];
        plane[RS_PLANE_BARRIER] += found[RS_EMIT_BARRIER];
    }
}

static void absorb(const rs_emission *job)
{
    const rs_system *const system = job->system;
    const rs_cells *const cells = &system->fluid.cells;
    const rs_fluid *const fluid = &system->fluid;
    if (fluid->carries && job->forces)
        rs_cells_exchange(cells, &fluid->u[RS_RADIATION], 1);
    if (fluid->carries && job->forces && fluid->shear != NULL)
        rs_shear_ghosts(&(rs_stage_job){.fluid = fluid, .stage = &(rs_stage){.in = fluid->u}});
    each_plane(job, RS_REAL_PICK(rs_absorption, cells->precision)->absorb);
    rs_sums_join(cells, cells->nz, (rs_sums_kind){.count = RS_ABSORBS, .added = RS_ABSORB_CHANGE},
                 system->fluid.tallies);
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        const double *const found = system->fluid.tallies + RS_ABSORBS * k;
        double *const plane = rs_system_plane(system, cells->first + k);
        /* Thin gas that cools does so faster still when a rise of T makes it more opaque. A cell
         * whose half has the depth t loses as t / (1 + t^2), so that gain ends at t = 1. */
        plane[RS_PLANE_COOLING] += fmax(4 * rs_plane_thinness(plane) - 3, 0) *
                                   plane[RS_PLANE_STEEP] * found[RS_ABSORB_LOSS];
        plane[RS_PLANE_CHANGE] = found[RS_ABSORB_CHANGE];
        plane[RS_PLANE_ACCELERATION] = found[RS_ABSORB_ACCELERATION];
        plane[RS_PLANE_SIGNAL] = fmax(plane[RS_PLANE_SIGNAL], found[RS_ABSORB_SIGNAL]);
        plane[RS_PLANE_STRESS] = found[RS_ABSORB_STRESS] / rs_cells_area(cells);
    }
}

typedef enum { LIGHT_KEPT, LIGHT_COLOURED, LIGHT_STEADY } lighting;

typedef struct {
    void *const *u;
    void *flux;
    lighting light;
    bool midway;   /* as for rs_system_reheat */
    bool rates;    /* that limit the step are wanted */
    bool gas_only; /* no rays */
    double drag_step;
} evaluation;

static void radiate(rs_system *system, rs_emission *job, const evaluation *wanted)
{
    const rs_cells *const cells = &system->fluid.cells;
    rs_ray_job rays = rs_system_ray_job(system);
    rays.heat = system->coupling != NULL ? system->coupling[RS_COUPLE_HEAT] : system->fluid.heat;
    job->exchange = rs_system_exchange(system);
    rays.flux = wanted->flux;
    if (job->forces)
        memcpy(rays.force, system->fluid.acceleration, sizeof rays.force);
    rays.unweighted = system->matter.bands != NULL;
    if (rays.flux != NULL || job->forces)
        rays.spare = system->spare;
    const double stirred = wanted->midway ? system->convection[0] : rs_mixing_find(system, job->u);
    rays.ends[RS_BOTTOM].flux -= stirred;
    for (int side = RS_BOTTOM; side <= RS_TOP && system->matter.bands != NULL; side++)
        find_band_parts(system, job->u, side);
    for (int b = 0; wanted->light != LIGHT_KEPT && b < job->bands; b++) {
        rs_ray_job band = rays;
        share_light(system, b, band.ends);
        rs_scattering_solve(system, job->u, b, &band, wanted->light == LIGHT_STEADY);
    }
    for (job->band = 0; job->band < job->bands; job->band += job->batch) {
        job->batch = (int)fmin(system->batch, job->bands - job->band);
        emit(job);
        const ptrdiff_t diffusive = job->rates ? rs_diffusive_planes(system, system->fluid.tallies)
                                               : system->diffusive[job->band];
        for (int n = 0; n < job->batch; n++) {
            rs_ray_job band = rays;
            band.k = rs_batch_field(system, n, RS_WORK_K);
            band.ks = rs_batch_field(system, n, RS_WORK_KS);
            band.diffusive = system->diffusive[job->band + n] = diffusive;
            share_light(system, job->band + n, band.ends);
            rs_transport_solve(&system->transport, &band, system->crossing);
        }
        if (system->coupling != NULL)
            each_plane(job, RS_REAL_PICK(rs_emission, cells->precision)->gather);
    }
    system->crossing[RS_BOTTOM] += stirred;
    rs_mixing_heat(system);
    absorb(job);
    if (job->forces)
        rs_cells_exchange(cells, &system->fluid.acceleration[RS_Z], 1);
}

static void evaluate_once(rs_system *system, const evaluation *wanted)
{
    const rs_cells *const cells = &system->fluid.cells;
    rs_emission job = {.system = system,
                       .u = wanted->u,
                       .bands = rs_bands_count(system->matter.bands),
                       .midway = wanted->midway,
                       .forces = !wanted->midway && !wanted->gas_only &&
                                 system->fluid.acceleration[RS_Z] != NULL,
                       .rates = wanted->rates,
                       .drag_step = wanted->drag_step,
                       .cones = merge_cones(&system->transport.angles)};
    memset(system->planes, 0, (size_t)(RS_PLANE_VALUES * cells->total) * sizeof *system->planes);
    memset(system->crossing, 0, sizeof system->crossing);
    if (wanted->flux != NULL)
        memset(wanted->flux, 0, (size_t)(cells->nz * cells->plane) * cells->bytes);
    if (system->radiation && !wanted->gas_only)
        radiate(system, &job, wanted);
    else
        emit(&job);
    rs_sums_over_slabs(cells, system->planes, (size_t)(RS_PLANE_VALUES * cells->total));
    rs_sums_over_slabs(cells, system->crossing, 2);
    for (ptrdiff_t k = 0; system->fluid.carries && k < cells->total; k++)
        system->fluid.trapping[k] = rs_system_trapping(system, k);
}

/* Fronts are found from the gas alone. They are looked for first if there were some last time,
 * which changes only the cost. */
static void evaluate(rs_system *system, const evaluation *wanted)
{
    const bool expected = system->fronts;
    system->fronts = false;
    evaluate_once(system, expected ? &(evaluation){.u = wanted->u, .gas_only = true} : wanted);
    system->fronts = system->radiation && rs_fronts_find(system, wanted->u);
    if (expected || system->fronts)
        evaluate_once(system, wanted);
}

void rs_system_evaluate(rs_system *system, void *const u[RS_VARIABLES], void *flux)
{
    const lighting light = system->relaxes          ? LIGHT_STEADY
                           : system->excess != NULL ? LIGHT_COLOURED
                                                    : LIGHT_KEPT;
    evaluate(system, &(evaluation){.u = u, .flux = flux, .light = light, .rates = true});
    if (system->fluid.magnetic && u == system->fluid.u)
        rs_alfven_evaluate(system);
}

void rs_system_light(rs_system *system)
{
    evaluate(system, &(evaluation){.u = system->fluid.u, .light = LIGHT_STEADY});
}

void rs_system_reheat(rs_system *system, void *const u[RS_VARIABLES])
{
    evaluate(system, &(evaluation){.u = u, .midway = true});
}

void rs_system_drag(rs_system *system, double dt)
{
    evaluate(system,
             &(evaluation){.u = system->fluid.u, .drag_step = system->fluid.carries ? dt : 0});
}

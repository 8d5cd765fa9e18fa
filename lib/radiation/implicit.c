#include "radiation/eddington.h"

#include "mesh/exchange.h"
#include "mesh/sums.h"

#include <math.h>

enum { ITERATIONS_MAX = 200 };

/* However loose the accuracy, the largest error of the first guess is reduced to this part. So a
 * small wave cools as truly as a large one. */
#define LEAST_REDUCTION 0.03

/* Up to this stiffness sideways, the columns alone are the better preconditioner. */
#define LINES_SUFFICE 24.0

static void summed(const rs_line_job *job, rs_plane_kernel *kernel, double sums[RS_CG_SUMS])
{
    const rs_sums_kind kind = {.count = RS_CG_SUMS, .added = RS_CG_SUMS - 1};
    rs_eddington_pass(job, kernel);
    rs_sums_by_plane(job->eddington->cells, kind, job->eddington->planes);
    rs_sums_integrate(job->eddington->cells, kind, job->eddington->planes, sums);
}

/* Adds L on the search direction to the image. */
static void radiate(const rs_line_job *job, rs_oblique *rays, double crossing[2])
{
    const rs_implicit_problem *const problem = job->problem;
    rs_ray_job dark = problem->rays;
    dark.flux = dark.force[RS_X] = dark.force[RS_Y] = dark.force[RS_Z] = dark.spare = NULL;
    dark.heat = job->eddington->cg[RS_CG_IMAGE];
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        dark.ends[side] = (rs_light){.kind = dark.ends[side].kind};
    for (int band = 0; band < problem->bands; band++) {
        dark.diffusive = problem->diffusive != NULL ? problem->diffusive[band] : 0;
        problem->emit(problem->context, band, job->eddington->cg[RS_CG_SEARCH]);
        rs_oblique_solve(rays, &dark, crossing);
    }
}

/* Flexible conjugate gradients (Notay 2000), since bands make L a little unsymmetric. */
static bool iterate(rs_line_job *job, rs_oblique *rays, rs_implicit_result *result)
{
    const rs_line_kernels *const kernels = RS_REAL_PICK(rs_line, job->eddington->cells->precision);
    double goal = job->problem->accuracy, curvature = 0, sums[RS_CG_SUMS];
    rs_eddington_pass(job, kernels->begin);
    for (; result->iterations < ITERATIONS_MAX; result->iterations++) {
        double crossing[2] = {0, 0};
        rs_eddington_solve(job, (double[2]){0, 0});
        job->prepared = true;
        summed(job, kernels->weigh, sums);
        if (!isfinite(sums[RS_CG_WITH_RESIDUAL]))
            return false;
        if (result->iterations == 0)
            goal = fmin(goal, fmax(LEAST_REDUCTION * sums[RS_CG_LARGEST], job->problem->floor));
        if (sums[RS_CG_LARGEST] <= goal)
            break;
        job->factor = curvature > 0 ? -sums[RS_CG_WITH_IMAGE] / curvature : 0;
        rs_eddington_pass(job, kernels->turn);
        radiate(job, rays, crossing);
        summed(job, kernels->close, sums);
        curvature = sums[RS_CG_WITH_IMAGE];
        if (!(curvature > 0))
            return false;
        job->factor = sums[RS_CG_WITH_RESIDUAL] / curvature;
        rs_eddington_pass(job, kernels->go);
        for (int side = RS_BOTTOM; side <= RS_TOP; side++)
            result->crossing[side] += job->factor * crossing[side];
    }
    /* What remains of the residual diffuses on the coarsest grid alone, which conserves energy. */
    job->finest = job->coarsest;
    rs_eddington_solve(job, result->crossing);
    rs_eddington_pass(job, kernels->finish);
    return result->iterations < ITERATIONS_MAX;
}

rs_implicit_result rs_implicit_solve(rs_eddington *eddington, rs_oblique *rays,
                                     const rs_implicit_problem *problem)
{
    rs_implicit_result result = {.converged = true};
    rs_line_job job = {.eddington = eddington,
                       .problem = problem,
                       .coarsest = problem->accuracy > 0 && problem->sideways > LINES_SUFFICE
                                       ? eddington->count - 1
                                       : 0};
    rs_eddington_borrow(eddington, problem);
    if (job.coarsest > 0 && eddington->cells->halo > 0)
        rs_cells_exchange(eddington->cells, &problem->thick, 1);
    if (problem->accuracy > 0)
        result.converged = iterate(&job, rays, &result);
    else
        rs_eddington_solve(&job, result.crossing);
    if (problem->drift != NULL)
        rs_eddington_solve(
            &(rs_line_job){.eddington = eddington, .problem = problem, .drifts = true},
            result.crossing);
    rs_sums_over_slabs(eddington->cells, result.crossing, 2);
    return result;
}

void rs_range_share(const rs_cells *cells, const rs_plane_range *layer, rs_plane_task *task,
                    const void *context)
{
    ptrdiff_t begin = 0, end = 0;
    rs_range_planes(cells, layer, &begin, &end);
    rs_mesh_share_planes(&cells->mesh, begin, end, task, context);
}

#include "mesh/workload.h"

#include "mesh/comm.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The median of this many passes ignores an interruption, and soon follows a change. */
enum { PASSES = 9 };

/* A move takes about 3% of a step, and must soon repay that. */
#define LEAST_GAIN 0.01

struct rs_workload {
    const rs_cells *cells;
    double seconds[PASSES];
    long noted;      /* since the last review */
    ptrdiff_t *cuts; /* after the costs */
    double costs[];  /* of a plane in each slab, and one more number */
};

rs_workload *rs_workload_create(const rs_cells *cells)
{
    const size_t count = (size_t)cells->mesh.ranks[RS_Z] + 1;
    rs_workload *const workload =
        calloc(1, sizeof *workload + count * (sizeof(double) + sizeof(ptrdiff_t)));
    if (workload != NULL)
        *workload = (rs_workload){.cells = cells, .cuts = (void *)(workload->costs + count)};
    return workload;
}

void rs_workload_free(rs_workload *workload)
{
    free(workload);
}

void rs_workload_note(rs_workload *workload, double seconds)
{
    workload->seconds[workload->noted++ % PASSES] = seconds;
}

/* Each further plane goes to the slab that would be first to finish it. */
void rs_workload_share(ptrdiff_t planes, int slabs, const double *costs, ptrdiff_t most,
                       ptrdiff_t *cuts)
{
    ptrdiff_t *const counts = cuts + 1;
    for (int s = 0; s < slabs; s++)
        counts[s] = RS_GHOSTS;
    for (ptrdiff_t given = (ptrdiff_t)RS_GHOSTS * slabs; given < planes; given++) {
        int first = 0;
        double soonest = INFINITY;
        for (int s = 0; s < slabs; s++) {
            const double finish = costs[s] * (double)(counts[s] + 1);
            if (counts[s] < most && finish < soonest) {
                soonest = finish;
                first = s;
            }
        }
        counts[first]++;
    }
    cuts[0] = 0;
    for (int s = 0; s < slabs; s++)
        cuts[s + 1] += cuts[s];
}

static double slowest(int slabs, const double *costs, const ptrdiff_t *cuts)
{
    double longest = 0;
    for (int s = 0; s < slabs; s++)
        longest = fmax(longest, costs[s] * (double)(cuts[s + 1] - cuts[s]));
    return longest;
}

/* A slab is as slow as its slowest rank. The last number finds the least capacity of any. */
const ptrdiff_t *rs_workload_review(rs_workload *workload)
{
    const rs_cells *const cells = workload->cells;
    const int slabs = cells->mesh.ranks[RS_Z];
    double *const costs = workload->costs;
    if (slabs == 1 || workload->noted < PASSES)
        return NULL;
    workload->noted = 0;
    memset(costs, 0, (size_t)slabs * sizeof *costs);
    costs[cells->mesh.place[RS_Z]] =
        gsl_stats_median(workload->seconds, 1, PASSES) / (double)cells->nz;
    costs[slabs] = -(double)cells->capacity;
    rs_comm_max(costs, (size_t)slabs + 1);
    rs_workload_share(cells->total, slabs, costs, (ptrdiff_t)-costs[slabs], workload->cuts);
    const double now = slowest(slabs, costs, cells->cuts);
    return slowest(slabs, costs, workload->cuts) < (1 - LEAST_GAIN) * now ? workload->cuts : NULL;
}

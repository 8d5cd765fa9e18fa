#include "implicit/conservative/upright.h"

#include "base/constants.h"
#include "grid/relay.h"
#include "grid/sums.h"

/* A plane is stiff if its fastest wave decays by more than this many e-folds in the step. */
#define STIFF 1.0

typedef struct {
    const rs_upright_job *job;
    bool down, up;
} sweep;

static void sweep_columns(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const sweep *const s = context;
    const rs_upright_kernels *const kernels =
        RS_REAL_PICK(rs_upright, s->job->fluid->cells.precision);
    if (s->down)
        kernels->down(s->job, begin, end);
    if (s->up)
        kernels->up(s->job, begin, end);
}

static void run(const rs_upright_job *job, rs_relay relay, sweep s)
{
    const rs_cells *const cells = &job->fluid->cells;
    relay.item = RS_VECTOR_BYTES / sizeof(double);
    relay.items = cells->ny * cells->pitch * (ptrdiff_t)cells->bytes / RS_VECTOR_BYTES;
    relay.size = relay.item * (size_t)relay.items;
    for (int p = 0; p < relay.planes; p++)
        relay.out[p] = relay.in[p] =
            job->fluid->registers[1][s.down ? RS_UPRIGHT_RESISTANCE + p : RS_UPRIGHT_CURRENT];
    rs_relay_run(&cells->mesh, &relay, sweep_columns, &s);
}

/* Returns the flux that the highest stiff plane gives off, where this rank has that. */
static double correct_own(const rs_upright_job *job)
{
    const rs_cells *const cells = &job->fluid->cells;
    const bool over = job->highest >= cells->first + cells->nz, under = job->lowest < cells->first;
    const bool whole = !over && !under;
    run(job, (rs_relay){.from = RS_TOP, .receives = over, .sends = under, .planes = 2},
        (sweep){.job = job, .down = true, .up = whole});
    if (!whole)
        run(job, (rs_relay){.from = RS_BOTTOM, .receives = under, .sends = over, .planes = 1},
            (sweep){.job = job, .up = true});
    double lost = 0;
    if (over)
        return lost;
    rs_sums_clear(cells, 0);
    rs_sums_add_plane(cells, job->fluid->registers[1][RS_UPRIGHT_CURRENT],
                      4 * RS_PI * RS_UPRIGHT_WEIGHT * RS_UPRIGHT_COSINE / rs_cells_area(cells), 0);
    rs_sums_join(cells, 1, (rs_sums_kind){.count = 1, .added = 1}, &lost);
    return lost;
}

double rs_upright_correct(const rs_fluid *fluid, double dt)
{
    const rs_cells *const cells = &fluid->cells;
    rs_upright_job job = {.fluid = fluid, .dt = dt, .lowest = cells->total, .highest = -1};
    for (ptrdiff_t k = 0; k < cells->total; k++) {
        const double *const peaks = fluid->peaks + RS_PEAKS * k;
        if (dt * rs_peaks_cooling(peaks) > STIFF) {
            job.lowest = job.highest < 0 ? (k > 0 ? k - 1 : 0) : job.lowest;
            job.highest = k + 1 < cells->total ? k + 1 : k;
        }
    }
    double lost = job.highest >= cells->first && job.lowest < cells->first + cells->nz
                      ? correct_own(&job)
                      : 0;
    rs_sums_over_slabs(cells, &lost, 1);
    return lost;
}

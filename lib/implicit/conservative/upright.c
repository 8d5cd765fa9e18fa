#include "implicit/conservative/upright.h"

#include "grid/comm.h"
#include "grid/threads.h"

/* A plane is stiff if its fastest wave decays by more than this many e-folds in the step. */
#define STIFF 1.0

enum { UPRIGHT_TAG = 47 };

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

static void run(const rs_upright_job *job, bool down, bool up)
{
    const rs_cells *const cells = &job->fluid->cells;
    rs_mesh_share(&cells->mesh,
                  cells->ny * cells->pitch * (ptrdiff_t)cells->bytes / RS_VECTOR_BYTES,
                  sweep_columns, &(sweep){.job = job, .down = down, .up = up});
}

static void pass(const rs_fluid *fluid, int which, int towards, bool send)
{
    const size_t size = (size_t)fluid->cells.plane * fluid->cells.bytes / sizeof(double);
    if (send)
        rs_comm_send(fluid->registers[1][which], size, rs_comm_rank() + towards, UPRIGHT_TAG);
    else
        rs_comm_receive(fluid->registers[1][which], size, rs_comm_rank() + towards, UPRIGHT_TAG);
    rs_comm_wait();
}

static double correct_own(const rs_upright_job *job)
{
    const rs_fluid *const fluid = job->fluid;
    const bool over = job->highest >= fluid->cells.first + fluid->cells.nz,
               under = job->lowest < fluid->cells.first;
    for (int which = RS_UPRIGHT_RESISTANCE; over && which <= RS_UPRIGHT_SOURCE; which++)
        pass(fluid, which, 1, false);
    run(job, true, !under);
    if (under) {
        for (int which = RS_UPRIGHT_RESISTANCE; which <= RS_UPRIGHT_SOURCE; which++)
            pass(fluid, which, -1, true);
        pass(fluid, RS_UPRIGHT_CURRENT, -1, false);
        run(job, false, true);
    }
    if (over)
        pass(fluid, RS_UPRIGHT_CURRENT, 1, true);
    return over ? 0 : RS_REAL_PICK(rs_upright, fluid->cells.precision)->lost(job);
}

double rs_upright_correct(const rs_fluid *fluid, double dt)
{
    const rs_cells *const cells = &fluid->cells;
    rs_upright_job job = {.fluid = fluid, .dt = dt, .lowest = cells->total, .highest = -1};
    for (ptrdiff_t k = 0; k < cells->total; k++) {
        const double *const peaks = fluid->peaks + RS_PEAKS * k;
        if (dt * (peaks[RS_PEAK_COOLING] + 2 * peaks[RS_PEAK_COUPLING]) > STIFF) {
            job.lowest = job.highest < 0 ? (k > 0 ? k - 1 : 0) : job.lowest;
            job.highest = k + 1 < cells->total ? k + 1 : k;
        }
    }
    double lost = job.highest >= cells->first && job.lowest < cells->first + cells->nz
                      ? correct_own(&job)
                      : 0;
    rs_comm_sum(&lost, 1);
    return lost;
}

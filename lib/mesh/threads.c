#include "mesh/threads.h"

#include <math.h>
#include <omp.h>
#include <stdatomic.h>
#include <string.h>

/* With fewer points for each thread, work stealing loses more in cache misses than it gains. */
enum { POINTS_TO_STEAL = 32768 };

/* A part is no shorter than this fraction of a run, since tiles cost something to start. */
enum { FINEST_PARTS = 16 };

/* One thread's items. Cores differ in speed, and more so when shared, so others may take some. */
typedef struct {
    _Alignas(64) atomic_ptrdiff_t next;
    ptrdiff_t end, least;
} item_range;

/* Takes half of what is left at a time. */
static void work_through(item_range *r, rs_task *task, const void *context, int thread)
{
    ptrdiff_t begin = atomic_load(&r->next);
    while (begin < r->end) {
        const ptrdiff_t half = (r->end - begin) / 2;
        const ptrdiff_t end = half < r->least ? r->end : begin + half;
        if (atomic_compare_exchange_weak(&r->next, &begin, end)) {
            task(context, begin, end, thread);
            begin = atomic_load(&r->next);
        }
    }
}

static void share_by_stealing(int threads, ptrdiff_t count, rs_task *task, const void *context)
{
    item_range runs[RS_THREADS_MAX];
    for (int t = 0; t < threads; t++) {
        atomic_init(&runs[t].next, count * t / threads);
        runs[t].end = count * (t + 1) / threads;
        runs[t].least =
            count > (ptrdiff_t)FINEST_PARTS * threads ? count / threads / FINEST_PARTS : 1;
    }
#pragma omp parallel num_threads(threads) default(none) shared(threads, runs, task, context)
    {
        const int thread = omp_get_thread_num();
        for (int other = 0; other < threads; other++)
            work_through(&runs[(thread + other) % threads], task, context, thread);
    }
}

bool rs_mesh_cached(const rs_mesh *mesh)
{
    return rs_mesh_points(mesh) < (ptrdiff_t)POINTS_TO_STEAL * mesh->threads;
}

void rs_mesh_share(const rs_mesh *mesh, ptrdiff_t count, rs_task *task, const void *context)
{
    /* Even a team of one costs a tenth of a column's step. */
    if (mesh->threads == 1) {
        task(context, 0, count, 0);
        return;
    }
    if (!rs_mesh_cached(mesh)) {
        share_by_stealing(mesh->threads, count, task, context);
        return;
    }
#pragma omp parallel num_threads(mesh->threads) default(none) shared(count, task, context)
    {
        const int thread = omp_get_thread_num();
        const int team = omp_get_num_threads();
        task(context, count * thread / team, count * (thread + 1) / team, thread);
    }
}

typedef struct {
    double *to;
    const double *from;
} copy_job;

static void copy_part(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const copy_job *const c = context;
    memcpy(c->to + begin, c->from + begin, (size_t)(end - begin) * sizeof *c->to);
}

void rs_mesh_copy(const rs_mesh *mesh, void *to, const void *from, size_t doubles)
{
    rs_mesh_share(mesh, (ptrdiff_t)doubles, copy_part, &(copy_job){.to = to, .from = from});
}

double *rs_threads_zero(const rs_mesh *mesh, double largest[RS_THREADS_MAX])
{
    return memset(largest, 0, (size_t)mesh->threads * sizeof *largest);
}

double rs_threads_largest(const rs_mesh *mesh, const double largest[RS_THREADS_MAX])
{
    double all = 0;
    for (int thread = 0; thread < mesh->threads; thread++)
        all = fmax(all, largest[thread]);
    return all;
}

typedef struct {
    rs_plane_task *task;
    const void *context;
    ptrdiff_t first;
} plane_pass;

static void pass_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const plane_pass *const pass = context;
    for (ptrdiff_t k = begin; k < end; k++)
        pass->task(pass->context, pass->first + k);
}

void rs_mesh_share_planes(const rs_mesh *mesh, ptrdiff_t begin, ptrdiff_t end, rs_plane_task *task,
                          const void *context)
{
    if (begin < end)
        rs_mesh_share(mesh, end - begin, pass_planes,
                      &(plane_pass){.task = task, .context = context, .first = begin});
}

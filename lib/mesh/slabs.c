#include "mesh/slabs.h"

#include "mesh/threads.h"

#include <omp.h>
#include <sched.h>
#include <stdatomic.h>

/* With fewer items for each thread, too much time goes in filling the pipe. */
enum { ITEMS_BY_THREAD = 2 };

/* After this many polls the other thread may have no core, and is offered this one. */
enum { SPINS_BEFORE_YIELD = 4096 };

struct rs_slab_progress {
    _Alignas(64) atomic_long handed[2]; /* in the sweep from each side */
};

bool rs_slabs_pay(const rs_mesh *mesh, ptrdiff_t items)
{
    return mesh->threads > 1 && rs_mesh_cached(mesh) &&
           items >= (ptrdiff_t)ITEMS_BY_THREAD * mesh->threads;
}

void rs_slabs_share(const rs_mesh *mesh, rs_slab_task *task, const void *context)
{
    rs_slab_progress progress[RS_THREADS_MAX];
    for (int t = 0; t < mesh->threads; t++)
        for (int from = RS_BOTTOM; from <= RS_TOP; from++)
            atomic_init(&progress[t].handed[from], 0);
#pragma omp parallel num_threads(mesh->threads) default(none) shared(progress, task, context)
    {
        const int place = omp_get_thread_num(), count = omp_get_num_threads();
        task(context, &(rs_slab){.place = place, .count = count, .progress = progress});
    }
}

void rs_slab_await(const rs_slab *slab, int from)
{
    if (rs_slab_end(slab, from))
        return;
    rs_slab_progress *const own = &slab->progress[slab->place], *const other =
                                                                    own + (from == RS_TOP ? 1 : -1);
    const long done = atomic_load_explicit(&own->handed[from], memory_order_relaxed);
    for (long polls = 0; atomic_load_explicit(&other->handed[from], memory_order_acquire) <= done;
         polls++)
        if (polls > SPINS_BEFORE_YIELD)
            (void)sched_yield();
}

void rs_slab_hand_on(const rs_slab *slab, int from)
{
    atomic_fetch_add_explicit(&slab->progress[slab->place].handed[from], 1, memory_order_release);
}

/* Threads that share a sweep along z as ranks do: each keeps to its own planes, and hands its
 * columns on to the next. What a small grid holds then never leaves a core's cache. */
#ifndef RS_MESH_SLABS_H
#define RS_MESH_SLABS_H

#include "mesh/mesh.h"

typedef struct rs_slab_progress rs_slab_progress;

/* One thread's share of the planes that are swept. */
typedef struct {
    int place, count; /* from the bottom */
    rs_slab_progress *progress;
} rs_slab;

/* Whether this pays for a sweep of so many groups of columns. */
bool rs_slabs_pay(const rs_mesh *mesh, ptrdiff_t items);

/* Runs the task once on each thread, and waits for them all. */
typedef void rs_slab_task(const void *context, const rs_slab *slab);
void rs_slabs_share(const rs_mesh *mesh, rs_slab_task *task, const void *context);

/* Whether no slab lies on that side, RS_BOTTOM or RS_TOP. */
static inline bool rs_slab_end(const rs_slab *slab, int side)
{
    return slab->place == (side == RS_BOTTOM ? 0 : slab->count - 1);
}

/* In a sweep from the side `from`, every slab takes the same items in the same order. Before each
 * it waits until the slab on that side has handed it on. */
void rs_slab_await(const rs_slab *slab, int from);
void rs_slab_hand_on(const rs_slab *slab, int from);

#endif

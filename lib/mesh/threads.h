/* Sharing work among the threads of a rank. */
#ifndef RS_MESH_THREADS_H
#define RS_MESH_THREADS_H

#include "mesh/mesh.h"

/* Shares `count` independent items among the threads, and waits for them all. A thread may be
 * given any number of runs. */
typedef void rs_task(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread);
void rs_mesh_share(const rs_mesh *mesh, ptrdiff_t count, rs_task *task, const void *context);

/* The same for the planes from `begin` to before `end`, one at a time. */
typedef void rs_plane_task(const void *context, ptrdiff_t k);
void rs_mesh_share_planes(const rs_mesh *mesh, ptrdiff_t begin, ptrdiff_t end, rs_plane_task *task,
                          const void *context);

/* Whether each thread's points are so few that they should stay in its core's cache. Thread t of n
 * is then given the items from count t / n, and no others. */
bool rs_mesh_cached(const rs_mesh *mesh);

/* memcpy, on all threads. */
void rs_mesh_copy(const rs_mesh *mesh, void *to, const void *from, size_t doubles);

/* For a maximum that each thread keeps in its own element: the start, and the result. */
double *rs_threads_zero(const rs_mesh *mesh, double largest[RS_THREADS_MAX]);
double rs_threads_largest(const rs_mesh *mesh, const double largest[RS_THREADS_MAX]);

#endif

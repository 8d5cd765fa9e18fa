/* Loops over the vectors of a field, for kernels. */
#ifndef RS_MESH_LOOPS_SIMD_H
#define RS_MESH_LOOPS_SIMD_H

#include "base/real_simd.h"
#include "mesh/sums.h"

/* Sums for the budget need more digits than single precision has. */
typedef double wide __attribute__((vector_size(RL * sizeof(double))));

/* The vectors of plane k, or of a strip of its rows; LIVE marks the lanes that lie within the row.
 */
#define EACH_VECTOR(cells, k, at)                                                                  \
    for (ptrdiff_t row_ = 0; row_ < (cells)->ny; row_++)                                           \
        for (ptrdiff_t at = rs_cells_at(cells, 0, row_, k), end_ = at + (cells)->nx; at < end_;    \
             at += RL)
#define EACH_VECTOR_OF_STRIP(cells, k, strip, at)                                                  \
    for (ptrdiff_t row_ = RS_STRIP * (strip), rows_ = rs_cells_strip_end(cells, strip);            \
         row_ < rows_; row_++)                                                                     \
        for (ptrdiff_t at = rs_cells_at(cells, 0, row_, k), end_ = at + (cells)->nx; at < end_;    \
             at += RL)
#define LIVE(at) r_first(end_ - (at))
#define ONLY_LIVE(value) r_select(LIVE(at), value, r_set(0))

/* The neighbours along x, `by` -1 or 1, of the vector `own` at i of a row of nx. The row's end has
 * `beyond` for its neighbour. */
R_INLINE vr load_beside(const real *own, ptrdiff_t i, ptrdiff_t nx, int by, real beyond)
{
    return by < 0 ? r_select(r_first(1 - i), r_set(beyond), r_load(own - 1))
                  : r_select(r_first(nx - 1 - i), r_load(own + 1), r_set(beyond));
}

#endif

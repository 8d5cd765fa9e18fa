/* The gas of either scheme as the columns of a state table. */
#ifndef RS_RUN_VIEW_H
#define RS_RUN_VIEW_H

#include "base/array.h"
#include "gas/eos.h"
#include "mesh/mesh.h"
#include "table/column.h"

/* The columns that a state may have, in their order. */
enum {
    RS_SHOW_X,
    RS_SHOW_Y,
    RS_SHOW_Z,
    RS_SHOW_RHO,
    RS_SHOW_T,
    RS_SHOW_P,
    RS_SHOW_KAPPA,
    RS_SHOW_TAU,
    RS_SHOW_UX,
    RS_SHOW_UY,
    RS_SHOW_UZ,
    RS_SHOW_S,
    RS_SHOW_Q_RAD,
    RS_SHOW_F_RAD,
    RS_SHOW_NU_SHOCK,
    RS_SHOW_BOOST,
    RS_SHOW_KAPPA_PLAIN,
    RS_SHOW_LNRHO,
    RS_SHOW_LNT,
    RS_SHOW_F_CONV,
    RS_SHOW_ULPS,
    RS_SHOW_E_RAD,
    RS_SHOW_N_E,
    RS_SHOW_BX,
    RS_SHOW_BY,
    RS_SHOW_BZ,
    RS_SHOW_BX_FACE,
    RS_SHOW_BY_FACE,
    RS_SHOW_BZ_FACE,
    RS_SHOW_BX_END,
    RS_SHOW_BZ_END,
    RS_SHOWN
};

/* Valid until the gas changes. */
typedef struct rs_view {
    const rs_mesh *mesh;
    const void *source;
    /* The chosen columns at up to RS_EOS_BATCH of this rank's points, along x from (i, j, k). One
     * that it never sets is 0. Threads call it at once. */
    void (*points)(const struct rs_view *view, const ptrdiff_t first[3], size_t n,
                   double all[][RS_SHOWN]);
    double (*height)(const struct rs_view *view, size_t plane); /* NULL on an even grid */
    bool magnetic, sliding; /* it has a field; and that has its own last faces in x */
    rs_column columns[RS_SHOWN];
    int kinds[RS_SHOWN];
    size_t count;
    size_t coordinates; /* the first columns */
} rs_view;

/* Completes a view that has its members before `columns`. It leaves out the columns that are
 * `hidden`, and the coordinates and faces that the grid does not need. */
void rs_view_choose(rs_view *view, const bool hidden[RS_SHOWN]);

/* The same view with one of its columns alone, which may cost less. */
rs_view rs_view_narrow(const rs_view *view, size_t column);

/* Where the value of column c at the p-th point goes: cells[p * along + c * across]. */
typedef struct {
    double *cells;
    size_t along, across;
} rs_view_room;

/* The points from `begin` to `end` of this rank's part of its plane k, on the calling thread. */
void rs_view_part(const rs_view *view, ptrdiff_t k, ptrdiff_t begin, ptrdiff_t end,
                  rs_view_room room);

/* All its rows, on all threads. Neither call is collective. */
void rs_view_plane(const rs_view *view, ptrdiff_t k, double *rows);

#endif

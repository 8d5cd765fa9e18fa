/* The magnetic field of a fluid: its memory, its ghosts and its totals. Every rank makes each call,
 * but for those on single cells. */
#ifndef RS_HYDRO_MAGNETIC_H
#define RS_HYDRO_MAGNETIC_H

#include "hydro/fluid.h"
#include "mesh/threads.h"

/* The header's key for the field's `beyond`. */
#define RS_BEYOND_KEY "field-beyond"

/* The cells own what it makes. */
rs_status rs_magnetic_allocate(rs_fluid *fluid, rs_error *err);

/* The doubles in each of the field's `rows`, which have a vector to spare. */
static inline size_t rs_magnetic_row(const rs_cells *cells)
{
    return ((size_t)cells->pitch * cells->bytes + RS_VECTOR_BYTES) / sizeof(double);
}

rs_status rs_magnetic_recall(rs_fluid *fluid, const rs_header *header, rs_error *err);
rs_status rs_magnetic_record(const rs_fluid *fluid, rs_header *header, rs_error *err);

/* Fills the ghosts of `b`: those of other ranks and of sliding sides, and Bx and By in the plane
 * beyond each end. An evaluated system has them filled. */
void rs_magnetic_ghosts(const rs_fluid *fluid, void *const b[3]);

/* The field through the lower and the upper faces of this rank's cell, once the ghosts are filled.
 * The last face between sliding sides is not stored, and follows from div B = 0. */
void rs_magnetic_faces(const rs_fluid *fluid, const ptrdiff_t index[3], double faces[3][2]);

typedef struct {
    double energy;     /* per area; this alone needs no ghosts */
    double largest;    /* |B| */
    double divergence; /* the largest |div B| times the least side of its cell, over that */
} rs_magnetic_totals;

/* Zeros for a fluid with no field. */
rs_magnetic_totals rs_magnetic_tally(const rs_fluid *fluid);

/* For the kernel, whose context is the fluid and whose items are planes: a sum of B^2, and maxima.
 */
enum { RS_FIELD_SQUARES, RS_FIELD_STRONGEST, RS_FIELD_DIVERGENCE, RS_FIELD_TALLIES };

typedef struct {
    rs_plane_task *plane;
} rs_magnetic_kernels;

RS_REAL_DECLARE(const rs_magnetic_kernels, rs_magnetic);

#endif

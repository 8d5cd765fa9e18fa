/* Where the patches of a mosaic are blended. That gas is none of the real box's, and can cool
 * faster than any of it. */
#ifndef RS_AUDIT_SEAMS_H
#define RS_AUDIT_SEAMS_H

#include "mesh/cells.h"

#include <math.h>

/* Zeroed, it is a box with none. */
typedef struct {
    double patches[2]; /* along x and y */
    double margin;     /* the part of a patch that is blended at either end */
} rs_seams;

/* A box with seams is on one rank. */
static inline bool rs_in_seam(const rs_seams *seams, const rs_cells *cells, ptrdiff_t at)
{
    for (int a = RS_X; a <= RS_Y; a++) {
        if (seams->patches[a] <= 1)
            continue;
        const ptrdiff_t i =
            a == RS_X ? at % cells->plane % cells->pitch : at % cells->plane / cells->pitch;
        const double place = ((double)i + 0.5) * seams->patches[a] / (double)cells->mesh.n[a];
        if (fabs(place - rint(place)) < seams->margin)
            return true;
    }
    return false;
}

#endif

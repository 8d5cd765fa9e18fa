/* Columns of some planes of a shearing box, each carried along y by its own distance. Every rank
 * makes each call. */
#ifndef RS_HYDRO_CARRIAGE_H
#define RS_HYDRO_CARRIAGE_H

#include "hydro/shear.h"

/* Each source has as many segments. */
typedef struct {
    const rs_cells *cells;
    const rs_shear *shear;
    rs_plane_stack from[RS_CARRIED], to;
    rs_plane_stack masses[RS_CARRIED]; /* of rs_remap_job, for every source or for none */
    int sources, segments;
    ptrdiff_t columns, planes;
    ptrdiff_t beyond; /* rows to make at each side of this rank's */
    /* If this is not 0, `to` gets that times what crosses each row's lower face, in rows. No column
     * may then move by a whole row. */
    double crossing;
} rs_carriage;

/* Adds the next column: to(j) = from(j - by). If it `joins`, it may continue the last segment. */
void rs_carriage_add(rs_carriage *c, ptrdiff_t from, double by, bool positive, bool joins);

/* Adds the column at any x, which beyond a side is that of the box's sliding image. */
void rs_carriage_add_image(rs_carriage *c, ptrdiff_t x, double slide, bool positive);

/* Adds the RS_SEAM_GHOSTS columns beyond the two sides. */
void rs_carriage_add_ghosts(rs_carriage *c, double slide, bool positive);

void rs_carriage_move(const rs_carriage *c);

#endif

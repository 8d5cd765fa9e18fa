/* The fields of a mesh, by name and staggering. The mesh owns them: it counts their memory, moves
 * them between ranks and frees them. Kernels take their plain pointers. */
#ifndef RS_MESH_FIELD_H
#define RS_MESH_FIELD_H

#include "mesh/cells.h"

/* Value (i, j, k) of a field on faces lies on the lower face of that cell. The sides are periodic,
 * so only the top of a bounded box adds a face, which is in plane nz. A vector on faces
 * has each component on those that it crosses, and one on edges on those that it runs along. */
typedef enum {
    RS_AT_CENTRES,
    RS_ON_X_FACES,
    RS_ON_Y_FACES,
    RS_ON_Z_FACES,
    RS_ON_FACES,
    RS_ON_EDGES
} rs_staggering;

static inline bool rs_reaches_top(rs_staggering staggering)
{
    return staggering >= RS_ON_Z_FACES;
}

typedef struct {
    const char *name; /* borrowed */
    rs_staggering staggering;
    int components;   /* 0 counts as 1 */
    unsigned omitted; /* bit c leaves component c NULL, as for an axis that the grid lacks */
    bool persistent;  /* rs_cells_repartition keeps its values; otherwise it is scratch */
    bool one_plane;   /* and its ghosts, in place of the whole height */
} rs_field_spec;

/* An entry of the mesh's list. */
struct rs_named_field {
    rs_field_spec spec;
    rs_named_field *next;
    void *components[];
};

/* Adds a zeroed field, or fails if its name is taken or memory is short. `*components` is the
 * mesh's own array of pointers. Its entries may be swapped with those of another field of the same
 * shape, as a Runge-Kutta stage does; the mesh itself never changes them. */
rs_status rs_field_add(const rs_cells *cells, rs_field_spec spec, void ***components,
                       rs_error *err);

/* That array, or NULL if there is no such field. */
void **rs_field_find(const rs_cells *cells, const char *name);

/* Frees a field before its mesh, if there is one of that name. */
void rs_field_remove(const rs_cells *cells, const char *name);

/* This rank's planes of a component: nz, and one more where it has the top face. */
ptrdiff_t rs_field_planes(const rs_cells *cells, const void *values);

/* The coordinates of this rank's value (i, j, k). */
void rs_field_position(const rs_cells *cells, rs_staggering staggering, const ptrdiff_t index[3],
                       double position[3]);

#endif

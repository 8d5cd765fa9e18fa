/* Means on surfaces of equal optical depth, over each snapshot and then over time. */
#ifndef RS_AVERAGE_SURFACES_H
#define RS_AVERAGE_SURFACES_H

#include "average/record.h"
#include "image/scene.h"

/* Set the first two members, and free the record. */
typedef struct {
    rs_scene *scene;       /* borrowed; its light has one channel */
    const rs_list *levels; /* borrowed and rising; if empty, all the usual ones that the gas has */
    rs_record record;
    bool magnetic; /* some snapshot in it has a field */
} rs_surfaces;

rs_status rs_surfaces_add(rs_surfaces *surfaces, const rs_state *state, rs_error *err);

/* Writes one whole table. There must be a snapshot. */
rs_status rs_surfaces_write(rs_surfaces *surfaces, rs_writer *writer, rs_error *err);

#endif

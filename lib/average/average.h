/* The time mean of the horizontal means of snapshots, each with the same weight. */
#ifndef RS_AVERAGE_AVERAGE_H
#define RS_AVERAGE_AVERAGE_H

#include "average/means.h"
#include "average/record.h"

/* Owns everything that it points to. `rs_average a = {0}` is empty. */
typedef struct {
    rs_record record; /* of an rs_plane_means for each height */
    bool magnetic;    /* some snapshot has a field */
    /* The rest is the first snapshot's. */
    char *name;
    size_t n[3];
    double length[2]; /* from the first point to the last, in x and y */
    double *z;
} rs_average;

/* Refuses a snapshot on another grid than the first. The rest is as for rs_means_take. */
rs_status rs_average_add(rs_average *average, rs_radiation *radiation, const rs_state *state,
                         bool recompute, rs_error *err);

/* Writes one whole table. The average must hold a snapshot. */
rs_status rs_fluxes_write(rs_average *average, rs_writer *writer, rs_error *err);

/* Leaves it empty. */
void rs_average_free(rs_average *average);

#endif

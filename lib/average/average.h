/* The time mean of the horizontal means of snapshots, each with the same weight. */
#ifndef RS_AVERAGE_AVERAGE_H
#define RS_AVERAGE_AVERAGE_H

#include "average/means.h"

/* Owns everything that it points to. `rs_average a = {0}` is empty. */
typedef struct {
    long snapshots;
    double earliest, latest;
    rs_plane_means *sums; /* over the snapshots, at each height */
    /* The rest is the first snapshot's. */
    char *name;
    rs_header history; /* with the keys that name the model */
    rs_physics physics;
    size_t n[3];
    double length[2]; /* from the first point to the last, in x and y */
    double *z;
    bool warned;              /* that a later one has other physics */
    struct rs_record *record; /* each snapshot's means, for the errors */
} rs_average;

/* Refuses a snapshot on another grid than the first. The rest is as for rs_means_take. */
rs_status rs_average_add(rs_average *average, struct rs_radiation *radiation, rs_state *state,
                         bool recompute, rs_error *err);

static inline double rs_average_of(const rs_average *average, rs_mean quantity, size_t k)
{
    return average->sums[k].of[quantity] / (double)average->snapshots;
}

/* Leaves it empty. */
void rs_average_free(rs_average *average);

#endif

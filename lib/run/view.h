/* A flow as the columns of a state table. Every rank makes each call. */
#ifndef RS_RUN_VIEW_H
#define RS_RUN_VIEW_H

#include "evolve/stepper.h"

enum { RS_VIEW_COLUMNS_MAX = 19 };

/* Valid until the flow changes: it keeps tau and F_rad in the stepper's scratch. */
typedef struct {
    const rs_flow *flow;
    const double *tau, *flux;
    rs_column columns[RS_VIEW_COLUMNS_MAX];
    int kinds[RS_VIEW_COLUMNS_MAX];
    size_t count;
    size_t coordinates; /* the first columns */
} rs_view;

rs_status rs_view_prepare(rs_view *view, const rs_stepper *stepper, rs_error *err);

/* The rows of this rank's part of its plane k. This call is not collective. */
void rs_view_plane(const rs_view *view, ptrdiff_t k, double *rows);

#endif

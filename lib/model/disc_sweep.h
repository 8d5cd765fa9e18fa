/* From what a user gives for a disc to its tables. */
#ifndef RS_MODEL_DISC_SWEEP_H
#define RS_MODEL_DISC_SWEEP_H

#include "model/disc_table.h"

/* At most one of heating, mdot and teff has values. */
typedef struct {
    rs_list sigma, heating, mdot, teff;
    double isothermal, p_top; /* NAN unless given */
    bool s_curve;
    bool own_floor, own_upwind; /* the user has set t-floor, or upwind */
    rs_branch branch;
    long solution; /* counted from 1, the coolest; or RS_UNSET */
    rs_disc_extent extent;
} rs_disc_request;

/* Hears how far a sweep is, from 0 to 1. */
typedef struct {
    void (*report)(const void *context, double fraction);
    const void *context;
} rs_progress;

/* Refuses a request that gives too little or too much to fix a disc. */
rs_status rs_disc_request_check(const rs_disc_request *request, const rs_physics *physics,
                                rs_error *err);

/* Writes every table that a checked request asks for. Changes the medium's heating. */
rs_status rs_disc_sweep(const rs_disc_request *request, rs_medium *medium, rs_writer *writer,
                        const rs_progress *progress, rs_error *err);

#endif

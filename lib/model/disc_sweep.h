/* From what a user gives for a disc to its tables. */
#ifndef RS_MODEL_DISC_SWEEP_H
#define RS_MODEL_DISC_SWEEP_H

#include "model/disc_request.h"

typedef struct {
    /* Takes each model's status, with a message that names the model. RS_OK lets the sweep go on.
     */
    rs_status (*count)(rs_status status, rs_error *err);
    void (*progress)(const void *context, double fraction);
    const void *context;
} rs_sweep_listener;

/* Writes every table that the request asks for. Changes the heating of its medium. */
rs_status rs_disc_sweep(const rs_disc_request *request, rs_medium *medium, rs_writer *writer,
                        const rs_sweep_listener *listener, rs_error *err);

#endif

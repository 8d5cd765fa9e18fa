/* From a stream of states to rh-spectrum's tables. */
#ifndef RS_IMAGE_LINES_SPECTROGRAPH_H
#define RS_IMAGE_LINES_SPECTROGRAPH_H

#include "image/lines/request.h"
#include "table/writer.h"

typedef struct rs_spectrograph rs_spectrograph;

/* Reads the lines, and borrows the rest. Needs freeing even on failure. */
rs_status rs_spectrograph_create(const rs_synthesis_request *request, rs_writer *writer,
                                 rs_spectrograph **spectrograph, rs_error *err);

/* Adds a state to the mean, or writes its own table if each is to have one. */
rs_status rs_spectrograph_add(rs_spectrograph *spectrograph, const rs_state *state, rs_error *err);

/* Writes the mean, if there is one. */
rs_status rs_spectrograph_flush(rs_spectrograph *spectrograph, rs_error *err);

/* Accepts NULL. */
void rs_spectrograph_free(rs_spectrograph *spectrograph);

#endif

/* From a stream of states to rh-image's tables: maps, limb darkening, its fits, or fluxes. */
#ifndef RS_IMAGE_CAMERA_H
#define RS_IMAGE_CAMERA_H

#include "image/request.h"
#include "table/writer.h"

typedef struct rs_camera rs_camera;

/* Borrows the request and the writer. `camera` needs freeing even on failure. */
rs_status rs_camera_create(const rs_image_request *request, rs_writer *writer, rs_camera **camera,
                           rs_error *err);

/* Writes the state's maps, or adds it to the means. */
rs_status rs_camera_add(rs_camera *camera, const rs_state *state, rs_error *err);

/* Writes the means, if any are waiting. */
rs_status rs_camera_flush(rs_camera *camera, rs_error *err);

/* Accepts NULL. */
void rs_camera_free(rs_camera *camera);

#endif

/* A small periodic box that stands for a wide one. The modes that too long a step breeds are only a
 * few columns wide, so it is made of the patches where cooling and signals are fastest. */
#ifndef RS_AUDIT_MOSAIC_H
#define RS_AUDIT_MOSAIC_H

#include "audit/seams.h"
#include "integrate/system.h"

/* Whether the box is wide enough for that to save time. */
bool rs_mosaic_pays(const rs_box *box);

/* Those of the mosaic of a box with these points. */
rs_seams rs_mosaic_seams(const size_t n[3]);

/* `system` is that of `state`, on one rank. It is evaluated, but is not left so. A field has no
 * faces in the mosaic, which needs freeing either way. */
rs_status rs_mosaic_create(const rs_state *state, rs_system *system, rs_state *mosaic,
                           rs_error *err);

#endif

#ifndef RS_PHYSICS_BOUNDARIES_H
#define RS_PHYSICS_BOUNDARIES_H

#include "physics/physics.h"

/* Refuses what only the conservative scheme can run: an open bottom, and bands. */
rs_status rs_physics_check_centred(const rs_physics *physics, rs_error *err);

#endif

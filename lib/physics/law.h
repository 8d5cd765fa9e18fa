/* What the text of the `opacity` setting stands for. */
#ifndef RS_PHYSICS_LAW_H
#define RS_PHYSICS_LAW_H

#include "physics/composition.h"
#include "physics/opacity.h"

/* Tries a number, a preset's name, a file, and last a list of files. */
rs_status rs_law_create(const char *name, rs_composition wanted, rs_opacity **opacity,
                        rs_error *err);

#endif

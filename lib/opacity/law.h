/* What the text of the `opacity` setting stands for. */
#ifndef RS_OPACITY_LAW_H
#define RS_OPACITY_LAW_H

#include "opacity/opacity.h"
#include "physics/composition.h"

/* Tries a number, the continuum, a preset's name, a formula's keys, a file, and last a list of
 * files. */
rs_status rs_law_create(const char *name, rs_composition wanted, rs_opacity **opacity,
                        rs_error *err);

#endif

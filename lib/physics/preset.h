/* Opacity presets: libconfuse files that hold the coefficients of a formula. */
#ifndef RS_PHYSICS_PRESET_H
#define RS_PHYSICS_PRESET_H

#include "physics/formula.h"

/* Whether a preset of this name comes with the programs, and where. */
bool rs_preset_find(const char *name, char path[RS_TEXT_MAX]);

rs_status rs_preset_read(const char *path, rs_formula_terms *terms, rs_error *err);

#endif

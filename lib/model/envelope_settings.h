/* What the settings mean for a static envelope: each has its effect, is refused, or is said to be
 * for a run. */
#ifndef RS_MODEL_ENVELOPE_SETTINGS_H
#define RS_MODEL_ENVELOPE_SETTINGS_H

#include "model/medium.h"

/* Whether the physics is realistic, and the gas or its opacity follows from a composition. */
bool rs_envelope_real_gas(const rs_physics *physics);

bool rs_envelope_white_dwarf(double g);

/* As rs_medium_create, for all white dwarfs if g is that of one, and else for all other stars.
 * What is assumed is said, and added to `notes`. Any g in `given` is passed over. */
rs_status rs_envelope_medium(const rs_header *given, double g, rs_medium *medium, rs_header *notes,
                             rs_error *err);

#endif

/* Settings that would have no effect. */
#ifndef RS_BASE_IDLE_H
#define RS_BASE_IDLE_H

#include "base/header.h"

/* Refuses the setting `name`, if `given` has it as an option. A config file may serve many
 * commands, so a key of one gets a warning. `why` follows "has no effect", and ends with the
 * remedy. */
rs_status rs_setting_idle(const rs_header *given, const char *name, const char *why, rs_error *err);

#endif

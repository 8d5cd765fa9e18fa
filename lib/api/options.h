/* Options in one text, written as on a command line. */
#ifndef RS_API_OPTIONS_H
#define RS_API_OPTIONS_H

#include "base/settings.h"

/* Sets them in `given`, which the caller frees whatever the status. `text` may be NULL, and
 * `groups` ends with NULL. */
rs_status rs_options_parse(const char *text, const rs_group *const *groups, rs_header *given,
                           rs_error *err);

#endif

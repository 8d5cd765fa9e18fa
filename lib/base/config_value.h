/* The values of a config file; for config.c. */
#ifndef RS_BASE_CONFIG_VALUE_H
#define RS_BASE_CONFIG_VALUE_H

#include "base/error.h"

#include <stdbool.h>

enum { RS_CONFIG_NAME_MAX = 64 };

typedef struct {
    const char *at;
    long line, last_used_line;
} rs_config_cursor;

void rs_config_advance(rs_config_cursor *c, size_t count);

/* Passes blanks, line ends and comments; `filler` also passes what may end a statement. */
void rs_config_skip_space(rs_config_cursor *c);
void rs_config_skip_filler(rs_config_cursor *c);

/* The length of the name that starts here, or 0. */
size_t rs_config_name_length(const char *text);

/* Reads one item, which if bare ends at any of `stops`; with NULL, an item or a list. `text` is for
 * the caller to free whatever the status. The messages are to follow the setting's name. */
rs_status rs_config_value(rs_config_cursor *c, const char *stops, char **text, rs_error *err);

#endif

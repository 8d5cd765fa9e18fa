/* Files in libconfuse's syntax, as people save them: in UTF-8 or UTF-16, with any line ending, any
 * letter case in names, and values such as S+F:S-F or 1 Mm left unquoted. */
#ifndef RS_BASE_CONFIG_H
#define RS_BASE_CONFIG_H

#include "base/header.h"

enum { RS_CONFIG_BYTES_MAX = 1 << 22, RS_CONFIG_ENTRIES_MAX = 10000 };

/* Appends each setting, with its line, to `entries`, which the caller frees whatever the status.
 * Keys are in lower case with '-' for '_', and "SECTION.key" inside `SECTION { }`. The items of a
 * list in braces are joined by commas. Not thread-safe, because libconfuse is not. */
rs_status rs_config_read(const char *path, rs_header *entries, rs_error *err);

/* The same for UTF-8 whose lines end in LF; `name` is for messages. */
rs_status rs_config_parse(const char *name, const char *text, rs_header *entries, rs_error *err);

#endif

/* Notes of what was assumed about an input and changes the answer. Each names the options that
 * would replace it. */
#ifndef RS_TABLE_ASSUMED_H
#define RS_TABLE_ASSUMED_H

#include "base/header.h"

/* Each adds a note. Only an assumption starts with "assumed: ". */
rs_status rs_assume(rs_header *header, rs_error *err, const char *format, ...) RS_PRINTF(3, 4);
rs_status rs_note(rs_header *header, rs_error *err, const char *format, ...) RS_PRINTF(3, 4);

/* Whether some assumption holds this text. */
bool rs_assumed_mentions(const rs_header *header, const char *text);

/* Removes each assumption that names an option in `given`. */
void rs_assumed_withdraw(rs_header *header, const rs_header *given);

/* Warns of each assumption from entry `first` on. */
void rs_assumed_say(const rs_header *header, size_t first, const char *name, const rs_error *err);

#endif

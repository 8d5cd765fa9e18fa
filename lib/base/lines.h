/* The lines of a text file, ended by LF, CRLF or CR, and perhaps compressed by gzip. A byte-order
 * mark makes it UTF-16; any other file is taken as UTF-8, and its bytes pass unchanged. */
#ifndef RS_BASE_LINES_H
#define RS_BASE_LINES_H

#include "base/error.h"
#include "base/limit.h"

#include <stdbool.h>

enum { RS_LINE_MAX = RS_LIMIT(1 << 20, 1024) }; /* bytes */

typedef struct rs_lines rs_lines;

/* NULL and "-" mean stdin. A pipe is never asked for more than the next line needs. */
rs_status rs_lines_open(const char *path, rs_lines **lines, rs_error *err);

/* No text, only a name: for a source that opens its own files. */
rs_status rs_lines_named(const char *name, rs_lines **lines, rs_error *err);

/* Points `line` at the next line, without its ending, or at NULL after the last. The caller may
 * change the text, which holds until the next call. Binary data is an error. */
rs_status rs_lines_next(rs_lines *lines, char **line, rs_error *err);

/* The same for a row of a table, where a line break within a quoted cell reads as a blank. */
rs_status rs_lines_next_record(rs_lines *lines, char **line, rs_error *err);

/* The remaining lines as one text of at most `limit` bytes, each cut at the first of the characters
 * in `comments` and ended by LF. The caller frees it on success. `load` opens and closes a file. */
rs_status rs_lines_gather(rs_lines *lines, long limit, const char *comments, char **text,
                          rs_error *err);
rs_status rs_lines_load(const char *path, long limit, const char *comments, char **text,
                        rs_error *err);

const char *rs_lines_name(const rs_lines *lines);
long rs_lines_number(const rs_lines *lines); /* of the last line read, from 1 */

/* Sets a message that starts with "name:line: ". */
void rs_lines_error(const rs_lines *lines, rs_error *err, const char *format, ...) RS_PRINTF(3, 4);
#define RS_FAIL_AT(lines, err, ...) (rs_lines_error(lines, err, __VA_ARGS__), (rs_status)RS_FAILED)

/* To look ahead, even in a pipe: what is read after `mark` stays in memory until `rewind` returns
 * there. Marks do not nest. */
void rs_lines_mark(rs_lines *lines);
void rs_lines_rewind(rs_lines *lines);

/* For work on many lines at once: finds up to `most` of the next lines that end in LF and can be
 * had without waiting. `starts` gets theirs, and that of the line after. They are left unread,
 * until `pass` moves over the first `count` of them. */
rs_status rs_lines_ahead(rs_lines *lines, size_t most, const char **starts, size_t *count,
                         rs_error *err);
void rs_lines_pass(rs_lines *lines, const char *const *starts, size_t count);

/* For binary formats: whether the unread input starts with these bytes (at most 16 of a new file),
 * and the next block of it, which is empty at the end. */
bool rs_lines_start_with(const rs_lines *lines, const char *bytes, size_t count);
rs_status rs_lines_block(rs_lines *lines, const char **bytes, size_t *count, rs_error *err);

/* The unread input, left unread: at least `wanted` bytes unless it ends first, and at most 64 MiB.
 */
rs_status rs_lines_peek(rs_lines *lines, size_t wanted, const char **bytes, size_t *count,
                        rs_error *err);

/* Whether the name is that of a regular file, not compressed, which can be opened again. */
bool rs_lines_is_file(const rs_lines *lines);

/* Accepts NULL. */
void rs_lines_close(rs_lines *lines);

#endif

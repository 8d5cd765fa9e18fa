#include "base/lines.h"

#include "base/array.h"
#include "base/bytes.h"
#include "base/signature.h"

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = RS_LIMIT(1 << 16, 1000), SIGNATURE = 16, MARKED_MAX = 64 << 20 };

struct rs_lines {
    char *name;
    rs_bytes *bytes; /* NULL for a name alone */
    bool utf16;
    iconv_t decoder; /* from that to UTF-8 */
    bool ended, after_cr;
    char raw[BLOCK]; /* read, and not decoded yet */
    size_t raw_count;
    char *text; /* decoded and terminated; unread from `at` to `end` */
    size_t at, end, capacity;
    long number;
    struct {
        bool set, after_cr;
        size_t at;
        long number;
    } mark;
    char *line; /* the caller's copy; only the pages that are used take memory */
};

/* Drops what has been read, and leaves room for a block even if decoding doubles it. */
static rs_status make_room(rs_lines *lines, rs_error *err)
{
    const size_t done = lines->mark.set ? lines->mark.at : lines->at;
    if (done > 0)
        memmove(lines->text, lines->text + done, lines->end - done + 1);
    lines->at -= done;
    lines->end -= done;
    lines->mark.at = 0;
    if (lines->end > MARKED_MAX)
        return RS_FAIL_AT(lines, err, "over %d MiB of text without data; shorten the comments",
                          MARKED_MAX >> 20);
    return RS_GROW(lines->text, lines->capacity, lines->end + 2 * (size_t)BLOCK, err);
}

static rs_status read_raw(rs_lines *lines, rs_error *err)
{
    size_t got = 0;
    RS_TRY(rs_within(lines->name,
                     rs_bytes_read(lines->bytes, lines->raw + lines->raw_count,
                                   BLOCK - lines->raw_count, &got, err),
                     err));
    lines->ended = got == 0;
    lines->raw_count += got;
    return RS_OK;
}

/* Moves `raw` to the text, but for a character that the next read will complete. */
static rs_status decode(rs_lines *lines, rs_error *err)
{
    RS_TRY(make_room(lines, err));
    char *in = lines->raw, *out = lines->text + lines->end;
    size_t room = lines->capacity - lines->end;
    if (!lines->utf16) {
        out = (char *)memcpy(out, in, lines->raw_count) + lines->raw_count;
        lines->raw_count = 0;
    } else if (iconv(lines->decoder, &in, &lines->raw_count, &out, &room) == (size_t)-1 &&
               (errno != EINVAL || lines->ended)) {
        return RS_FAIL(err, "%s: the UTF-16 text is damaged or cut short; save it again, as UTF-8",
                       lines->name);
    }
    memmove(lines->raw, in, lines->raw_count);
    *out = '\0';
    lines->end = (size_t)(out - lines->text);
    return RS_OK;
}

static rs_status fill(rs_lines *lines, rs_error *err)
{
    RS_TRY(read_raw(lines, err));
    return decode(lines, err);
}

static rs_status start(rs_lines *lines, rs_error *err)
{
    while (lines->raw_count < SIGNATURE && !lines->ended)
        RS_TRY(read_raw(lines, err));
    if (memcmp(lines->raw, "\xff\xfe", 2) == 0 || memcmp(lines->raw, "\xfe\xff", 2) == 0) {
        lines->decoder = iconv_open("UTF-8", "UTF-16");
        lines->utf16 = (intptr_t)lines->decoder != -1;
        if (!lines->utf16)
            return RS_FAIL(err, "%s: this system's iconv has no UTF-16; save the file as UTF-8",
                           lines->name);
    }
    return decode(lines, err);
}

rs_status rs_lines_named(const char *name, rs_lines **lines, rs_error *err)
{
    rs_lines *const l = calloc(1, sizeof *l);
    if (l == NULL)
        return RS_NO_MEMORY(err);
    l->name = strdup(name);
    l->text = calloc(1, 1);
    l->line = malloc(RS_LINE_MAX + 1);
    l->ended = true;
    if (l->name == NULL || l->text == NULL || l->line == NULL) {
        rs_lines_close(l);
        return RS_NO_MEMORY(err);
    }
    *lines = l;
    return RS_OK;
}

rs_status rs_lines_open(const char *path, rs_lines **lines, rs_error *err)
{
    const bool standard = path == NULL || strcmp(path, "-") == 0;
    rs_lines *l = NULL;
    RS_TRY(rs_lines_named(standard ? "stdin" : path, &l, err));
    l->ended = false;
    const rs_status status = rs_bytes_open(standard ? NULL : path, &l->bytes, err) == RS_OK
                                 ? start(l, err)
                                 : RS_FAIL(err, "%s: %s", l->name, err->text);
    if (status == RS_OK)
        *lines = l;
    else
        rs_lines_close(l);
    return status;
}

static rs_status refuse_binary(const rs_lines *lines, rs_error *err)
{
    const char *const what = rs_signature_describe(lines->text + lines->at, lines->end - lines->at);
    return what == NULL ? RS_OK : RS_FAIL(err, "%s: the file %s", lines->name, what);
}

/* Reads on until the line at `at` is whole, of which `length` bytes are known. */
static rs_status measure_line(rs_lines *lines, size_t *length, rs_error *err)
{
    for (;;) {
        if (lines->after_cr && lines->at < lines->end) {
            lines->at += lines->text[lines->at] == '\n';
            lines->after_cr = false;
        }
        *length += strcspn(lines->text + lines->at + *length, "\r\n");
        if (lines->at + *length < lines->end || lines->ended || *length > RS_LINE_MAX)
            return RS_OK;
        RS_TRY(fill(lines, err));
    }
}

static bool parts_cells(char c)
{
    return c == ',' || c == ';' || c == '\t';
}

/* Where the quoted cell starts that the first `length` bytes leave open; NULL if there is none. */
static const char *open_quote(const char *text, size_t length)
{
    const char *opening = NULL;
    if (memchr(text, '"', length) == NULL || text[strspn(text, " \t")] == '#')
        return NULL;
    char before = ',';
    for (const char *c = text; c < text + length; c++) {
        if (*c == '"' && opening == NULL && parts_cells(before))
            opening = c;
        else if (*c == '"' && opening != NULL && c[1] == '"')
            c++;
        else if (*c == '"')
            opening = NULL;
        if (*c != ' ')
            before = *c;
    }
    return opening;
}

/* Lengthens the line at `at` over the breaks in its quoted cells (RFC 4180). A quote that is not
 * closed at the end of a cell is a stray one, and so are two ditto marks. */
static rs_status measure_record(rs_lines *lines, size_t *length, rs_error *err)
{
    enum { BREAKS_MAX = 200 };
    const char *opening = open_quote(lines->text + lines->at, *length);
    const bool bare = opening != NULL && opening + 1 == lines->text + lines->at + *length;
    size_t longer = *length;
    for (int i = 0; opening != NULL && i < BREAKS_MAX; i++) {
        if (lines->at + longer == lines->end || lines->text[lines->at + longer] == '\0')
            return RS_OK;
        const size_t start = ++longer;
        RS_TRY(measure_line(lines, &longer, err));
        const char *const text = lines->text + lines->at;
        const char *quote = memchr(text + start, '"', longer - start);
        while (quote != NULL && quote[1] == '"')
            quote = memchr(quote + 2, '"', (size_t)(text + longer - quote - 2));
        if (quote == NULL)
            continue;
        if ((quote + 1 < text + longer && !parts_cells(quote[1])) ||
            (bare && parts_cells(quote[-1])))
            return RS_OK;
        *length = longer;
        opening = open_quote(text, longer);
    }
    return RS_OK;
}

static void join_lines(rs_lines *lines)
{
    for (char *c = lines->line; (c = strpbrk(c, "\r\n")) != NULL; *c = ' ')
        lines->number += *c == '\n' || c[1] != '\n';
}

static rs_status take_line(rs_lines *lines, bool record, char **line, rs_error *err)
{
    *line = NULL;
    if (lines->number == 0)
        RS_TRY(refuse_binary(lines, err));
    size_t length = 0;
    RS_TRY(measure_line(lines, &length, err));
    if (lines->at == lines->end)
        return RS_OK;
    const size_t plain = length;
    if (record)
        RS_TRY(measure_record(lines, &length, err));
    lines->number++;
    if (length > RS_LINE_MAX)
        return RS_FAIL_AT(lines, err, "the line is longer than the limit of %d bytes", RS_LINE_MAX);
    const char *const text = lines->text + lines->at;
    const bool terminated = lines->at + length < lines->end;
    if (terminated && text[length] == '\0')
        return RS_FAIL_AT(lines, err,
                          "binary data of no known kind, or UTF-16 with no byte-order mark; save "
                          "the file as text, in UTF-8");
    lines->after_cr = text[length] == '\r';
    lines->at += length + terminated;
    memcpy(lines->line, text, length);
    lines->line[length - (length > 0 && text[length - 1] == '\x1a')] = '\0'; /* DOS's end of file */
    if (length > plain)
        join_lines(lines);
    /* Joining files leaves their byte-order marks at the start of any line. */
    *line = lines->line;
    while (**line == '\xef' && strncmp(*line, "\xef\xbb\xbf", 3) == 0)
        *line += 3;
    return RS_OK;
}

rs_status rs_lines_next(rs_lines *lines, char **line, rs_error *err)
{
    return take_line(lines, false, line, err);
}

rs_status rs_lines_next_record(rs_lines *lines, char **line, rs_error *err)
{
    return take_line(lines, true, line, err);
}

rs_status rs_lines_gather(rs_lines *lines, long limit, const char *comments, char **text,
                          rs_error *err)
{
    size_t size = 0;
    FILE *const out = open_memstream(text, &size);
    if (out == NULL)
        return RS_NO_MEMORY(err);
    rs_status status = RS_OK;
    for (char *line = NULL; status == RS_OK;) {
        if ((status = rs_lines_next(lines, &line, err)) != RS_OK || line == NULL)
            break;
        line[strcspn(line, comments)] = '\0';
        if (fputs(line, out) < 0 || fputc('\n', out) < 0)
            status = RS_NO_MEMORY(err);
        else if (ftell(out) > limit)
            status =
                RS_FAIL_AT(lines, err, "past the limit of %ld MiB for such a file", limit >> 20);
    }
    if (fclose(out) != 0)
        status = RS_NO_MEMORY(err);
    if (status != RS_OK) {
        free(*text);
        *text = NULL;
    }
    return status;
}

rs_status rs_lines_load(const char *path, long limit, const char *comments, char **text,
                        rs_error *err)
{
    rs_lines *lines = NULL;
    RS_TRY(rs_lines_open(path, &lines, err));
    const rs_status status = rs_lines_gather(lines, limit, comments, text, err);
    rs_lines_close(lines);
    return status;
}

const char *rs_lines_name(const rs_lines *lines)
{
    return lines->name;
}

long rs_lines_number(const rs_lines *lines)
{
    return lines->number;
}

void rs_lines_error(const rs_lines *lines, rs_error *err, const char *format, ...)
{
    char text[RS_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    rs_error_set(err, "%s:%ld: %s", lines->name, lines->number, text);
}

void rs_lines_mark(rs_lines *lines)
{
    lines->mark.set = true;
    lines->mark.after_cr = lines->after_cr;
    lines->mark.at = lines->at;
    lines->mark.number = lines->number;
}

void rs_lines_rewind(rs_lines *lines)
{
    lines->mark.set = false;
    lines->after_cr = lines->mark.after_cr;
    lines->at = lines->mark.at;
    lines->number = lines->mark.number;
}

bool rs_lines_start_with(const rs_lines *lines, const char *bytes, size_t count)
{
    return lines->end - lines->at >= count && memcmp(lines->text + lines->at, bytes, count) == 0;
}

rs_status rs_lines_peek(rs_lines *lines, size_t wanted, const char **bytes, size_t *count,
                        rs_error *err)
{
    while (lines->end - lines->at < wanted && !lines->ended)
        RS_TRY(fill(lines, err));
    *bytes = lines->text + lines->at;
    *count = lines->end - lines->at;
    return RS_OK;
}

rs_status rs_lines_ahead(rs_lines *lines, size_t most, const char **starts, size_t *count,
                         rs_error *err)
{
    size_t size = 0;
    lines->mark.set = false;
    RS_TRY(rs_lines_peek(lines, rs_lines_is_file(lines) ? RS_LINE_MAX / 2 : 0, starts, &size, err));
    const char *const end = *starts + (size < RS_LINE_MAX ? size : RS_LINE_MAX);
    *starts += lines->after_cr && **starts == '\n';
    for (*count = 0; *count < most; ++*count) {
        const char *const last = memchr(starts[*count], '\n', (size_t)(end - starts[*count]));
        if (last == NULL)
            break;
        starts[*count + 1] = last + 1;
    }
    return RS_OK;
}

void rs_lines_pass(rs_lines *lines, const char *const *starts, size_t count)
{
    if (count == 0)
        return;
    lines->at = (size_t)(starts[count] - lines->text);
    lines->after_cr = false;
    lines->number += (long)count;
}

rs_status rs_lines_block(rs_lines *lines, const char **bytes, size_t *count, rs_error *err)
{
    RS_TRY(rs_lines_peek(lines, 1, bytes, count, err));
    lines->at = lines->end;
    return RS_OK;
}

bool rs_lines_is_file(const rs_lines *lines)
{
    return lines->bytes != NULL && rs_bytes_are_file(lines->bytes);
}

void rs_lines_close(rs_lines *lines)
{
    if (lines == NULL)
        return;
    rs_bytes_close(lines->bytes);
    if (lines->utf16)
        (void)iconv_close(lines->decoder);
    free(lines->name);
    free(lines->text);
    free(lines->line);
    free(lines);
}

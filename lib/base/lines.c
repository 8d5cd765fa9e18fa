#include "base/lines.h"

#include "base/bytes.h"
#include "base/signature.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = RS_LIMIT(1 << 16, 1000), SIGNATURE = 16, MARKED_MAX = 64 << 20 };

typedef enum { BYTES, UTF16_LITTLE, UTF16_BIG } encoding;

struct rs_lines {
    char *name;
    rs_bytes *bytes; /* NULL for a name alone */
    encoding encoding;
    bool ended, after_cr;
    unsigned char raw[BLOCK]; /* UTF-16 that is not decoded yet */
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

static size_t put_utf8(unsigned long code, char *out)
{
    static const unsigned char lead[] = {0x00, 0xc0, 0xe0, 0xf0};
    const size_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    for (size_t i = more; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)(lead[more] | code);
    return more + 1;
}

static unsigned long code_unit(const rs_lines *lines, size_t at)
{
    const size_t high = lines->encoding == UTF16_LITTLE;
    return (unsigned long)lines->raw[at + high] << 8 | lines->raw[at + 1 - high];
}

static void decode(rs_lines *lines)
{
    size_t at = 0;
    for (; at + 2 <= lines->raw_count; at += 2) {
        unsigned long code = code_unit(lines, at);
        if (code >> 10 == 0xd800 >> 10) {
            if (at + 4 > lines->raw_count)
                break;
            at += 2;
            code = 0x10000 + ((code & 0x3ff) << 10 | (code_unit(lines, at) & 0x3ff));
        }
        lines->end += put_utf8(code, lines->text + lines->end);
    }
    lines->raw_count -= at;
    memmove(lines->raw, lines->raw + at, lines->raw_count);
    lines->text[lines->end] = '\0';
}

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
    const size_t needed = lines->end + 2 * (size_t)BLOCK;
    if (needed <= lines->capacity)
        return RS_OK;
    char *const text = realloc(lines->text, 2 * needed);
    if (text == NULL)
        return RS_NO_MEMORY(err);
    lines->text = text;
    lines->capacity = 2 * needed;
    return RS_OK;
}

static rs_status fill(rs_lines *lines, rs_error *err)
{
    RS_TRY(make_room(lines, err));
    const bool direct = lines->encoding == BYTES;
    void *const to = direct ? (void *)(lines->text + lines->end) : lines->raw + lines->raw_count;
    size_t got = 0;
    if (rs_bytes_read(lines->bytes, to, BLOCK - lines->raw_count, &got, err) != RS_OK)
        return RS_FAIL(err, "%s: %s", lines->name, err->text);
    lines->ended = got == 0;
    *(direct ? &lines->end : &lines->raw_count) += got;
    decode(lines);
    return RS_OK;
}

/* Without a byte-order mark, UTF-16 shows as a zero beside each ASCII character. */
static encoding guess_encoding(const rs_lines *lines)
{
    const char *const t = lines->text;
    if (rs_lines_start_with(lines, "\xff\xfe", 2))
        return UTF16_LITTLE;
    if (rs_lines_start_with(lines, "\xfe\xff", 2))
        return UTF16_BIG;
    if (lines->end < 4 || (t[0] == 0) != (t[2] == 0) || (t[1] == 0) != (t[3] == 0) ||
        (t[0] == 0) == (t[1] == 0))
        return BYTES;
    return t[1] == 0 ? UTF16_LITTLE : UTF16_BIG;
}

static rs_status start(rs_lines *lines, rs_error *err)
{
    while (lines->end < SIGNATURE && !lines->ended)
        RS_TRY(fill(lines, err));
    lines->encoding = guess_encoding(lines);
    if (lines->encoding == BYTES)
        return RS_OK;
    /* Reads that were too short to tell can leave a few bytes more than a block. */
    char extra[SIGNATURE];
    const size_t extra_count = lines->end > BLOCK ? lines->end - BLOCK : 0;
    lines->raw_count = lines->end - extra_count;
    memcpy(extra, lines->text + lines->raw_count, extra_count);
    memcpy(lines->raw, lines->text, lines->raw_count);
    lines->end = 0;
    decode(lines);
    memcpy(lines->raw + lines->raw_count, extra, extra_count);
    lines->raw_count += extra_count;
    return RS_OK;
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
                          "binary data of no known kind; save the file as text, in UTF-8");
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
    free(lines->name);
    free(lines->text);
    free(lines->line);
    free(lines);
}

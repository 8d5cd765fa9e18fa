/* libconfuse ends a bare value at '+', ',' or a blank, and miscounts lines after a comment. So the
 * file is cut into statements here, and libconfuse reads the values that use its quoting. */
#include "base/config.h"

#include "base/lines.h"
#include "base/text.h"

#include <confuse.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_MAX_LENGTH = 64 };

typedef struct {
    const char *at;
    long line, last_used_line;
    char section[NAME_MAX_LENGTH + 1];
    rs_header *entries;
} scanner;

static bool starts(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static void advance(scanner *s, size_t count)
{
    for (; count > 0; count--)
        s->line += *s->at++ == '\n';
}

/* An unclosed comment is not one, and so is refused as a statement. */
static size_t comment_length(const char *text)
{
    if (*text == '#' || starts(text, "//"))
        return strcspn(text, "\n");
    if (!starts(text, "/*"))
        return 0;
    for (const char *c = text + 2; *c != '\0'; c++)
        if (c[0] == '*' && c[1] == '/')
            return (size_t)(c + 2 - text);
    return 0;
}

/* A ';' ends a statement, but first on a line it begins a comment, as in INI files. */
static void skip_filler(scanner *s)
{
    for (size_t n = 1; n > 0; advance(s, n)) {
        if (*s->at == ';' && s->line > s->last_used_line)
            n = strcspn(s->at, "\n");
        else
            n = *s->at != '\0' && strchr(" \t\n\f;,", *s->at) ? 1 : comment_length(s->at);
    }
}

static size_t name_length(const char *text)
{
    size_t n = 0;
    while (n <= NAME_MAX_LENGTH &&
           (isalnum((unsigned char)text[n]) || text[n] == '-' || text[n] == '_'))
        n++;
    return n <= NAME_MAX_LENGTH && isalpha((unsigned char)*text) ? n : 0;
}

static bool starts_statement(const char *text)
{
    const size_t n = name_length(text);
    return n > 0 && text[n + strspn(text + n, " \t")] == '=';
}

/* These three give 0 for a value that is empty or not closed. */
static size_t quoted_length(const char *text)
{
    size_t n = 1;
    while (text[n] != '\0' && text[n] != *text)
        n += text[n] == '\\' && text[n + 1] != '\0' ? 2 : 1;
    return text[n] != '\0' ? n + 1 : 0;
}

static size_t bare_length(const char *text, const char *stops)
{
    size_t length = 0;
    for (size_t n = 0; text[n] != '\0' && !strchr(stops, text[n]); n++) {
        if (text[n] == ' ' || text[n] == '\t')
            continue;
        if (n > length &&
            (starts(text + n, "//") || starts(text + n, "/*") || starts_statement(text + n)))
            break;
        length = n + 1;
    }
    return length;
}

static size_t item_length(const char *text, const char *stops)
{
    if (*text == '"' || *text == '\'')
        return quoted_length(text);
    if (!starts(text, "${"))
        return bare_length(text, stops);
    const size_t n = strcspn(text, "}\n");
    return text[n] == '}' ? n + 1 + bare_length(text + n + 1, stops) : 0;
}

static void ignore_message(cfg_t *cfg, const char *format, va_list arguments)
{
    (void)cfg, (void)format, (void)arguments;
}

/* Resolves the quotes, escapes and ${VARIABLES} of one item. */
static rs_status unquote(const char *text, size_t length, FILE *value, rs_error *err)
{
    cfg_opt_t options[] = {CFG_STR("v", "", CFGF_NONE), CFG_END()};
    const char *const quote = *text == '$' ? "\"" : "";
    char *const statement = malloc(length + 8);
    cfg_t *const cfg = statement != NULL ? cfg_init(options, CFGF_NONE) : NULL;
    bool read = false;
    if (cfg != NULL) {
        (void)snprintf(statement, length + 8, "v=%s%.*s%s", quote, (int)length, text, quote);
        cfg_set_error_function(cfg, ignore_message);
        read = cfg_parse_buf(cfg, statement) == CFG_SUCCESS;
        if (read)
            (void)fputs(cfg_getstr(cfg, "v"), value);
        cfg_free(cfg);
    }
    free(statement);
    return read ? RS_OK : RS_FAIL(err, "has a bad escape; put the value in single quotes");
}

static rs_status read_item(scanner *s, const char *stops, FILE *value, rs_error *err)
{
    const bool quoted = *s->at == '"' || *s->at == '\'' || starts(s->at, "${");
    const size_t length = item_length(s->at, stops);
    if (length == 0)
        return RS_FAIL(err, quoted ? "has a quote that is never closed" : "has no value");
    if (quoted)
        RS_TRY(unquote(s->at, length, value, err));
    else
        (void)fwrite(s->at, 1, length, value);
    advance(s, length);
    return RS_OK;
}

static rs_status read_value(scanner *s, FILE *value, rs_error *err)
{
    advance(s, strspn(s->at, " \t"));
    if (*s->at != '{')
        return read_item(s, "\n#;}", value, err);
    advance(s, 1);
    for (bool first = true; skip_filler(s), *s->at != '}'; first = false) {
        if (*s->at == '\0' || starts_statement(s->at))
            return RS_FAIL(err, "has a '{' that is never closed");
        if (!first)
            (void)fputc(',', value);
        RS_TRY(read_item(s, "\n#;},", value, err));
    }
    advance(s, 1);
    return RS_OK;
}

static rs_status read_setting(scanner *s, const char *name, rs_error *err)
{
    if (s->entries->count >= RS_CONFIG_ENTRIES_MAX)
        return RS_FAIL(err, "more than the limit of %d settings", RS_CONFIG_ENTRIES_MAX);
    char key[2 * NAME_MAX_LENGTH + 2], *text = NULL;
    size_t size = 0;
    (void)snprintf(key, sizeof key, "%s%s%s", s->section, *s->section != '\0' ? "." : "", name);
    FILE *const value = open_memstream(&text, &size);
    if (value == NULL)
        return RS_NO_MEMORY(err);
    const long line = s->line;
    rs_status status = read_value(s, value, err);
    if (fclose(value) != 0)
        status = RS_NO_MEMORY(err);
    else if (status != RS_OK)
        rs_error_set(err, "%s %s", name, err->text);
    else
        status = rs_header_add(s->entries, key, text, err);
    free(text);
    if (status == RS_OK)
        s->entries->entries[s->entries->count - 1].line = line;
    else
        s->line = line;
    return status;
}

static rs_status read_statement(scanner *s, rs_error *err)
{
    if (*s->at == '}' && *s->section != '\0') {
        *s->section = '\0';
        advance(s, 1);
        return RS_OK;
    }
    const size_t length = name_length(s->at), gap = strspn(s->at + length, " \t\n");
    const char sign = s->at[length + gap];
    if (length == 0 || !(sign == '=' || (sign == '{' && *s->section == '\0'))) {
        const size_t shown = strcspn(s->at, "\n");
        return RS_FAIL(err, "cannot read '%.*s'; write NAME = VALUE, or begin a comment with #",
                       shown < 60 ? (int)shown : 60, s->at);
    }
    char name[NAME_MAX_LENGTH + 1] = "";
    for (size_t i = 0; i < length; i++)
        name[i] = (char)(s->at[i] == '_' ? '-' : tolower((unsigned char)s->at[i]));
    advance(s, length + gap + 1);
    if (sign == '=')
        return read_setting(s, name, err);
    memcpy(s->section, name, sizeof name);
    return RS_OK;
}

rs_status rs_config_parse(const char *name, const char *text, rs_header *entries, rs_error *err)
{
    scanner s = {.at = text, .line = 1, .entries = entries};
    while (skip_filler(&s), *s.at != '\0') {
        if (read_statement(&s, err) != RS_OK)
            return RS_FAIL(err, "%s:%ld: %s", name, s.line, err->text);
        s.last_used_line = s.line;
    }
    if (*s.section != '\0')
        return RS_FAIL(err, "%s:%ld: the section %s is never closed; add '}'", name, s.line,
                       s.section);
    return RS_OK;
}

static rs_status copy_lines(rs_lines *lines, FILE *text, rs_error *err)
{
    for (size_t size = 0;;) {
        char *line = NULL;
        RS_TRY(rs_lines_next(lines, &line, err));
        if (line == NULL)
            return RS_OK;
        if (strpbrk(line, "\"'") == NULL) /* what is in quotes stays as it is */
            rs_text_plain(line);
        size += strlen(line) + 1;
        if (size > RS_CONFIG_BYTES_MAX)
            return RS_FAIL_AT(lines, err, "past the limit of %d MiB for a file of settings",
                              RS_CONFIG_BYTES_MAX >> 20);
        if (fprintf(text, "%s%s", rs_lines_number(lines) > 1 ? "\n" : "", line) < 0)
            return RS_NO_MEMORY(err);
    }
}

rs_status rs_config_read(const char *path, rs_header *entries, rs_error *err)
{
    rs_lines *lines = NULL;
    RS_TRY(rs_lines_open(path, &lines, err));
    char *text = NULL;
    size_t size = 0;
    FILE *const copy = open_memstream(&text, &size);
    rs_status status = copy != NULL ? copy_lines(lines, copy, err) : RS_NO_MEMORY(err);
    if (copy != NULL && fclose(copy) != 0)
        status = RS_NO_MEMORY(err);
    if (status == RS_OK)
        status = rs_config_parse(rs_lines_name(lines), text, entries, err);
    free(text);
    rs_lines_close(lines);
    return status;
}

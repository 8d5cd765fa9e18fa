#include "base/config_value.h"

#include <confuse.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool starts(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

void rs_config_advance(rs_config_cursor *c, size_t count)
{
    for (; count > 0; count--)
        c->line += *c->at++ == '\n';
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

void rs_config_skip_space(rs_config_cursor *c)
{
    for (size_t n = 1; n > 0; rs_config_advance(c, n))
        n = *c->at != '\0' && strchr(" \t\n\f", *c->at) ? 1 : comment_length(c->at);
}

/* A ';' ends a statement, but first on a line it begins a comment, as in INI files. */
void rs_config_skip_filler(rs_config_cursor *c)
{
    for (size_t n = 1; n > 0; rs_config_advance(c, n)) {
        if (*c->at == ';' && c->line > c->last_used_line)
            n = strcspn(c->at, "\n");
        else
            n = *c->at != '\0' && strchr(" \t\n\f;,", *c->at) ? 1 : comment_length(c->at);
    }
}

size_t rs_config_name_length(const char *text)
{
    size_t n = 0;
    while (n <= RS_CONFIG_NAME_MAX &&
           (isalnum((unsigned char)text[n]) || text[n] == '-' || text[n] == '_'))
        n++;
    return n <= RS_CONFIG_NAME_MAX && isalpha((unsigned char)*text) ? n : 0;
}

static bool starts_statement(const char *text)
{
    size_t n = rs_config_name_length(text);
    if (n > 0 && text[n] == '|')
        n += 1 + rs_config_name_length(text + n + 1);
    const char *const sign = text + n + strspn(text + n, " \t");
    return n > 0 &&
           (*sign == '=' || starts(sign, "+=") || starts(text, "include(") || *sign == '{');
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

/* libconfuse reads whole numbers in hexadecimal and in binary too. */
static void put_bare(const char *text, size_t length, FILE *value)
{
    const int base = starts(text, "0x") ? 16 : starts(text, "0b") ? 2 : 0;
    const size_t digits =
        base > 0 ? strspn(text + 2, base > 2 ? "0123456789abcdefABCDEF" : "01") : 0;
    if (digits > 0 && digits + 2 == length)
        (void)fprintf(value, "%llu", strtoull(text + 2, NULL, base));
    else
        (void)fwrite(text, 1, length, value);
}

static rs_status read_item(rs_config_cursor *c, const char *stops, FILE *value, rs_error *err)
{
    const bool quoted = *c->at == '"' || *c->at == '\'' || starts(c->at, "${");
    const size_t length = item_length(c->at, stops);
    if (length == 0)
        return RS_FAIL(err, quoted ? "has a quote that is never closed" : "has no value");
    if (quoted)
        RS_TRY(unquote(c->at, length, value, err));
    else
        put_bare(c->at, length, value);
    rs_config_advance(c, length);
    return RS_OK;
}

static rs_status read_value(rs_config_cursor *c, FILE *value, rs_error *err)
{
    const long line = c->line;
    rs_config_skip_space(c);
    if (c->line > line && starts_statement(c->at))
        return RS_FAIL(err, "has no value");
    if (*c->at != '{')
        return read_item(c, "\n#;}", value, err);
    rs_config_advance(c, 1);
    for (bool first = true; rs_config_skip_filler(c), *c->at != '}'; first = false) {
        if (*c->at == '\0' || starts_statement(c->at))
            return RS_FAIL(err, "has a '{' that is never closed");
        if (!first)
            (void)fputc(',', value);
        RS_TRY(read_item(c, "\n#;},", value, err));
    }
    rs_config_advance(c, 1);
    return RS_OK;
}

rs_status rs_config_value(rs_config_cursor *c, const char *stops, char **text, rs_error *err)
{
    size_t size = 0;
    *text = NULL;
    FILE *const value = open_memstream(text, &size);
    if (value == NULL)
        return RS_NO_MEMORY(err);
    const rs_status status =
        stops != NULL ? read_item(c, stops, value, err) : read_value(c, value, err);
    return fclose(value) == 0 ? status : RS_NO_MEMORY(err);
}

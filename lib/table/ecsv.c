#include "table/ecsv.h"

#include "base/number.h"
#include "base/text.h"
#include "table/heading.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A YAML comment: astropy drops it together with "# end" when it writes the table again. */
#define PROMISE "# # The table is whole if its last line says end."

enum { KEY_MAX = 64 };

typedef struct {
    rs_source *source;
    bool names; /* are wanted */
    char section[KEY_MAX], key[KEY_MAX];
} parser;

bool rs_ecsv_starts(const char *line)
{
    return strncmp(line, "# %ECSV", 7) == 0;
}

static rs_status take_value(parser *p, char *value, rs_error *err)
{
    rs_header *const columns = &p->source->columns;
    if (strcmp(p->section, "meta") == 0 && strcmp(p->key, "meta") != 0)
        return rs_header_add(&p->source->header, p->key, value, err);
    if (strcmp(p->section, "datatype") != 0 || !p->names)
        return RS_OK;
    if (strcmp(p->key, "name") == 0)
        return rs_header_add(columns, value, "", err);
    if (strcmp(p->key, "unit") == 0 && columns->count > 0)
        return rs_heading_give_unit(columns, columns->count - 1, value, err);
    return RS_OK;
}

/* Each of these two copies a scalar to `out`, and returns what follows it. */
static const char *copy_quoted(const char *c, char *out)
{
    const char quote = *c++;
    for (; *c != '\0' && (*c != quote || c[1] == quote); c++) {
        c += *c == quote || (quote == '"' && *c == '\\' && c[1] != '\0');
        if (*c == '\n') { /* a folded line */
            *out++ = ' ';
            c += strspn(c + 1, " ");
        } else {
            *out++ = *c;
        }
    }
    *out = '\0';
    return c + (*c != '\0');
}

static const char *copy_plain(const char *c, bool in_brackets, char *out)
{
    const char *const ends = in_brackets ? "\n,]}" : "\n";
    do
        *out++ = *c++;
    while (strchr(ends, *c) == NULL && !(*c == ':' && strchr(" \n", c[1]) != NULL));
    *out = '\0';
    return c;
}

/* Reads YAML as a run of keys and values, which is all the structure that is needed here. */
static rs_status parse(parser *p, const char *text, char *scalar, rs_error *err)
{
    size_t depth = 0;
    for (const char *c = text; *c != '\0';) {
        if (strchr(" \n,{}[]", *c) != NULL || (c[0] == '-' && c[1] == ' ')) {
            depth += *c == '{' || *c == '[';
            depth -= depth > 0 && (*c == '}' || *c == ']');
            c++;
        } else if (*c == '!' || *c == '#') { /* a tag or a comment */
            c += strcspn(c, *c == '!' ? " \n" : "\n");
        } else {
            const bool outermost = c == text || c[-1] == '\n';
            c = *c == '\'' || *c == '"' ? copy_quoted(c, scalar) : copy_plain(c, depth > 0, scalar);
            if (*c != ':') {
                RS_TRY(take_value(p, rs_text_trim(scalar), err));
                continue;
            }
            c++;
            (void)snprintf(p->key, KEY_MAX, "%s", scalar);
            if (outermost)
                memcpy(p->section, p->key, KEY_MAX);
        }
    }
    return RS_OK;
}

rs_status rs_ecsv_read(const rs_header *lines, rs_source *source, rs_error *err)
{
    size_t size = 1;
    for (size_t i = 0; i < lines->count; i++)
        size += strlen(lines->entries[i].value);
    char *const text = calloc(2, size); /* the second half holds one scalar at a time */
    if (text == NULL)
        return RS_NO_MEMORY(err);
    char *end = text;
    for (size_t i = 1; i < lines->count; i++) {
        const char *const line = lines->entries[i].value;
        if (strcmp(line, PROMISE) == 0)
            source->origin = RS_FROM_RADSTEP;
        end = stpcpy(end, line + 1 + (line[1] == ' '));
        *end++ = '\n';
    }
    parser p = {.source = source, .names = source->columns.count == 0};
    const rs_status status = parse(&p, text, text + size, err);
    free(text);
    return status;
}

/* YAML 1.1 takes "1e+12" for a string, and "1.0e+12" for a number. */
static void print_scalar(FILE *file, const char *text)
{
    double value = 0;
    const int mantissa = (int)strcspn(text, "e");
    if (*text != '\0' && *rs_number_parse(text, &value) == '\0' && isfinite(value)) {
        const bool bare = text[mantissa] == 'e' && strchr(text, '.') == NULL;
        (void)fprintf(file, "%.*s%s%s", mantissa, text, bare ? ".0" : "", text + mantissa);
        return;
    }
    (void)fputc('\'', file);
    for (const char *c = text; *c != '\0'; c++) {
        if (*c == '\'')
            (void)fputc('\'', file);
        (void)fputc((unsigned char)*c < ' ' ? '?' : *c, file);
    }
    (void)fputc('\'', file);
}

/* astropy frowns on a second slash, so "erg/cm2/s" becomes "erg/(cm2 s)". */
static void print_unit(FILE *file, const char *unit)
{
    const char *const slash = strchr(unit, '/');
    if (slash == strrchr(unit, '/')) {
        (void)fputs(unit, file);
        return;
    }
    (void)fprintf(file, "%.*s/(", (int)(slash - unit), unit);
    for (const char *c = slash + 1; *c != '\0'; c++)
        (void)fputc(*c == '/' ? ' ' : *c, file);
    (void)fputc(')', file);
}

static void print_list(FILE *file, const rs_header *header, const char *key)
{
    if (rs_header_find(header, key) != NULL)
        (void)fprintf(file, "# - %s:\n", key);
    for (size_t i = 0; i < header->count; i++) {
        if (strcmp(header->entries[i].key, key) != 0)
            continue;
        (void)fputs("#   - ", file);
        print_scalar(file, header->entries[i].value);
        (void)fputc('\n', file);
    }
}

void rs_ecsv_print(FILE *file, const rs_header *header, const rs_column *columns, size_t count)
{
    (void)fputs("# %ECSV 1.0\n# ---\n" PROMISE "\n# datatype:\n", file);
    for (size_t c = 0; c < count; c++) {
        (void)fprintf(file, "# - {name: '%s', ", columns[c].name);
        if (columns[c].unit[0] != '\0' && strcmp(columns[c].unit, "1") != 0) {
            (void)fputs("unit: ", file);
            print_unit(file, columns[c].unit);
            (void)fputs(", ", file);
        }
        (void)fputs("datatype: float64}\n", file);
    }
    (void)fputs("# meta: !!omap\n", file);
    for (size_t i = 0; i < header->count; i++) {
        const rs_entry *const entry = &header->entries[i];
        if (strcmp(entry->key, RS_HISTORY) == 0 || strcmp(entry->key, RS_NOTE) == 0)
            continue;
        (void)fprintf(file, "# - {%s: ", entry->key);
        print_scalar(file, entry->value);
        (void)fputs("}\n", file);
    }
    print_list(file, header, RS_NOTE);
    print_list(file, header, RS_HISTORY);
}

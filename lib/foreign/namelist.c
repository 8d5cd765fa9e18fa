#include "foreign/namelist.h"

#include "base/lines.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ASSIGNMENTS_MAX = 200000, ELEMENT_MAX = 1000000, TEXT_MAX = 16 << 20 };

typedef struct {
    rs_namelist *list;
    const char *at;
    rs_assignment next; /* where the next value goes */
    bool in_group;
    bool vacant; /* no value has come since the last comma or equals sign */
} parser;

static void skip_blanks(parser *p)
{
    for (;; p->at++) {
        if (*p->at == '!')
            p->at += strcspn(p->at, "\n");
        if (!isspace((unsigned char)*p->at))
            return;
        p->next.line += *p->at == '\n';
    }
}

static size_t name_length(const char *text)
{
    size_t n = 0;
    while (isalnum((unsigned char)text[n]) || text[n] == '_' || text[n] == '%')
        n++;
    return n;
}

static void take_name(parser *p, char name[RS_NAMELIST_WORD])
{
    const size_t length = name_length(p->at);
    size_t n = 0;
    for (; n < length && n + 1 < RS_NAMELIST_WORD; n++)
        name[n] = (char)tolower((unsigned char)p->at[n]);
    name[n] = '\0';
    p->at += length;
}

static void enter_group(parser *p)
{
    static const char *const endings[] = {"_init_pars", "_run_pars", "init_pars", "run_pars"};
    char *const group = p->next.group;
    p->at++;
    take_name(p, group);
    p->in_group = *group != '\0' && strcmp(group, "end") != 0;
    p->next.name[0] = '\0';
    for (size_t i = 0; i < RS_LENGTH(endings); i++) {
        const size_t length = strlen(group), ending = strlen(endings[i]);
        if (length >= ending && strcmp(group + length - ending, endings[i]) == 0)
            group[length - ending] = '\0';
    }
}

/* Takes "name =" or "name(3) =", if that is what comes. */
static bool take_target(parser *p)
{
    const char *after = p->at + name_length(p->at);
    after += strspn(after, " \t");
    const char *const subscript = *after == '(' ? after + 1 : NULL;
    if (subscript != NULL) {
        after += strcspn(after, ")\n");
        after += strspn(after, ") \t");
    }
    if (!isalpha((unsigned char)*p->at) || *after != '=')
        return false;
    const long element = subscript != NULL ? strtol(subscript, NULL, 10) : 1;
    take_name(p, p->next.name);
    p->next.first = element >= 1 && element <= ELEMENT_MAX ? element - 1 : 0;
    p->at = after + 1;
    p->vacant = true;
    return true;
}

/* A string may go on in the next line, and holds its own quote as two. */
static bool take_string(parser *p, size_t *length)
{
    const char quote = *p->at++;
    for (; *p->at != '\0'; p->at++) {
        if (*p->at == quote && *++p->at != quote)
            return true;
        p->next.line += *p->at == '\n';
        if (*p->at != '\n' && *length + 1 < RS_NAMELIST_WORD)
            p->next.value[(*length)++] = *p->at;
    }
    return false;
}

static rs_status append(rs_namelist *list, const rs_assignment *assignment, rs_error *err)
{
    if (list->count == ASSIGNMENTS_MAX)
        return RS_FAIL(err, "%s: more than %d values", assignment->file, ASSIGNMENTS_MAX);
    if (list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 64;
        rs_assignment *const grown = realloc(list->assignments, capacity * sizeof *grown);
        if (grown == NULL)
            return RS_NO_MEMORY(err);
        list->assignments = grown;
        list->capacity = capacity;
    }
    list->assignments[list->count++] = *assignment;
    return RS_OK;
}

static rs_status take_value(parser *p, rs_error *err)
{
    rs_assignment *const a = &p->next;
    const long line = a->line;
    if (a->name[0] == '\0')
        return RS_FAIL(err, "%s:%ld: expected name = value", a->file, line);
    const size_t digits = strspn(p->at, "0123456789");
    const bool repeats = digits > 0 && digits < 7 && p->at[digits] == '*';
    a->count = repeats ? strtol(p->at, NULL, 10) : 1;
    p->at += repeats ? digits + 1 : 0;
    size_t length = 0;
    const bool quoted = *p->at == '\'' || *p->at == '"';
    if (quoted && !take_string(p, &length))
        return RS_FAIL(err, "%s:%ld: the text of %s has no closing quote", a->file, line, a->name);
    for (; !quoted && !isspace((unsigned char)*p->at) && !strchr(",/!", *p->at); p->at++)
        if (length + 1 < RS_NAMELIST_WORD)
            a->value[length++] = *p->at;
    while (length > 0 && a->value[length - 1] == ' ')
        length--;
    a->value[length] = '\0';
    if (quoted || length > 0)
        RS_TRY(append(p->list, a, err));
    a->first += a->count;
    p->vacant = false;
    return RS_OK;
}

/* With `bare`, what stands outside the groups counts too. */
static rs_status parse(parser *p, bool bare, rs_error *err)
{
    for (skip_blanks(p); *p->at != '\0'; skip_blanks(p)) {
        if (*p->at == '&') {
            enter_group(p);
        } else if (!p->in_group && !bare) {
            p->at += strcspn(p->at, "\n");
        } else if (*p->at == '/') {
            p->in_group = false;
            p->at++;
        } else if (*p->at == ',') {
            p->next.first += p->vacant;
            p->vacant = true;
            p->at++;
        } else if (!take_target(p)) {
            RS_TRY(take_value(p, err));
        }
    }
    if (p->in_group && !bare)
        return RS_FAIL(err, "%s: cut short: its last group has no closing /", p->next.file);
    return RS_OK;
}

rs_status rs_namelist_parse(rs_namelist *list, const char *text, const char *source, rs_error *err)
{
    return parse(&(parser){.list = list, .at = text, .next = {.file = source, .line = 1}}, true,
                 err);
}

static rs_status gather(rs_lines *lines, FILE *text, rs_error *err)
{
    for (;;) {
        char *line = NULL;
        RS_TRY(rs_lines_next(lines, &line, err));
        if (line == NULL)
            return RS_OK;
        if (ftell(text) > TEXT_MAX)
            return RS_FAIL_AT(lines, err, "too long for a namelist");
        if (fprintf(text, "%s\n", line) < 0)
            return RS_NO_MEMORY(err);
    }
}

rs_status rs_namelist_read(rs_namelist *list, const char *path, rs_error *err)
{
    rs_lines *lines = NULL;
    RS_TRY(rs_lines_open(path, &lines, err));
    char *text = NULL;
    size_t size = 0;
    FILE *const stream = open_memstream(&text, &size);
    rs_status status = stream != NULL ? gather(lines, stream, err) : RS_NO_MEMORY(err);
    if (stream != NULL && fclose(stream) != 0 && status == RS_OK)
        status = RS_NO_MEMORY(err);
    if (status == RS_OK)
        status = parse(&(parser){.list = list, .at = text, .next = {.file = path, .line = 1}},
                       false, err);
    free(text);
    rs_lines_close(lines);
    return status;
}

const rs_assignment *rs_namelist_find(const rs_namelist *list, const char *key, long element)
{
    const char *const slash = strchr(key, '/'), *const name = slash != NULL ? slash + 1 : key;
    const size_t group = slash != NULL ? (size_t)(slash - key) : 0;
    for (size_t i = list->count; i-- > 0;) {
        const rs_assignment *const a = &list->assignments[i];
        if (strcmp(a->name, name) == 0 && strlen(a->group) == group &&
            strncmp(a->group, key, group) == 0 && element >= a->first &&
            element - a->first < a->count)
            return a;
    }
    return NULL;
}

const char *rs_namelist_text(const rs_namelist *list, const char *key, long element,
                             const char *fallback)
{
    const rs_assignment *const a = rs_namelist_find(list, key, element);
    return a != NULL ? a->value : fallback;
}

double rs_namelist_element(rs_namelist *list, const char *key, long element, double fallback)
{
    const rs_assignment *const a = rs_namelist_find(list, key, element);
    double value = fallback;
    if (a == NULL || (rs_number_field(a->value, &value) != a->value && isfinite(value)))
        return value;
    list->malformed = list->malformed != NULL ? list->malformed : a;
    return fallback;
}

double rs_namelist_number(rs_namelist *list, const char *key, double fallback)
{
    return rs_namelist_element(list, key, 0, fallback);
}

int rs_namelist_logical(const char *value)
{
    const int letter = tolower((unsigned char)value[*value == '.']);
    return letter == 't' ? 1 : letter == 'f' ? 0 : -1;
}

bool rs_namelist_flag(rs_namelist *list, const char *key, bool fallback)
{
    const rs_assignment *const a = rs_namelist_find(list, key, 0);
    const int truth = a != NULL ? rs_namelist_logical(a->value) : fallback;
    if (truth < 0 && list->malformed == NULL)
        list->malformed = a;
    return truth < 0 ? fallback : truth > 0;
}

rs_status rs_namelist_check(const rs_namelist *list, rs_error *err)
{
    const rs_assignment *const a = list->malformed;
    return a == NULL
               ? RS_OK
               : RS_FAIL(err, "%s:%ld: %s cannot be '%s'", a->file, a->line, a->name, a->value);
}

void rs_namelist_free(rs_namelist *list)
{
    free(list->assignments);
    *list = (rs_namelist){0};
}

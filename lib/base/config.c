/* libconfuse ends a bare value at '+', ',' or a blank, and miscounts lines after a comment. So the
 * file is cut into statements here, and config_value.c has it read the values that use its quoting.
 */
#include "base/config.h"

#include "base/config_value.h"
#include "base/lines.h"
#include "base/text.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { DEPTH_MAX = 10, INCLUDES_MAX = 100 };

/* One file. An included one starts in the section of the statement that names it. */
typedef struct {
    rs_config_cursor c;
    const char *name;
    char *text;     /* owned, unless the file is the outermost */
    bool inherited; /* the section is the including file's */
    char path[PATH_MAX];
} config_file;

typedef struct {
    config_file files[DEPTH_MAX + 1];
    size_t depth, includes;
    char section[RS_CONFIG_NAME_MAX + 1];
    rs_header *entries;
} scanner;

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

/* `text` needs freeing whatever the status. */
static rs_status load(const char *path, char **text, rs_error *err)
{
    rs_lines *lines = NULL;
    size_t size = 0;
    *text = NULL;
    RS_TRY(rs_lines_open(path, &lines, err));
    FILE *const copy = open_memstream(text, &size);
    rs_status status = copy != NULL ? copy_lines(lines, copy, err) : RS_NO_MEMORY(err);
    if (copy != NULL && fclose(copy) != 0)
        status = RS_NO_MEMORY(err);
    rs_lines_close(lines);
    return status;
}

static bool is_file(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode) && strcmp(path, "-") != 0;
}

/* Looks in the working directory, as libconfuse does, and then beside the including file. */
static rs_status include(scanner *s, const char *name, rs_error *err)
{
    if (s->depth == DEPTH_MAX || ++s->includes > INCLUDES_MAX)
        return RS_FAIL(err,
                       "past the limit of %d included files, %d deep; does one include itself?",
                       INCLUDES_MAX, DEPTH_MAX);
    const char *const from = s->files[s->depth].name, *const slash = strrchr(from, '/');
    char path[PATH_MAX];
    const int folder = is_file(name) || *name == '/' || slash == NULL ? 0 : (int)(slash + 1 - from);
    if (snprintf(path, sizeof path, "%.*s%s", folder, from, name) >= PATH_MAX || !is_file(path))
        return RS_FAIL(err, "there is no file %.200s to include", name);
    config_file *const file = &s->files[s->depth + 1];
    *file = (config_file){.name = file->path, .inherited = *s->section != '\0'};
    memcpy(file->path, path, sizeof path);
    if (load(path, &file->text, err) != RS_OK) {
        free(file->text);
        return RS_FAILED;
    }
    file->c = (rs_config_cursor){.at = file->text, .line = 1};
    s->depth++;
    return RS_OK;
}

static rs_status read_include(scanner *s, rs_config_cursor *c, rs_error *err)
{
    char *name = NULL;
    rs_config_skip_space(c);
    rs_status status = rs_config_value(c, "\n)", &name, err);
    rs_config_skip_space(c);
    if (status != RS_OK || *c->at != ')') {
        status = RS_FAIL(err, "write an include as include(\"FILE\")");
    } else {
        rs_config_advance(c, 1);
        status = include(s, name, err);
    }
    free(name);
    return status;
}

static rs_status extend(rs_entry *list, const char *more, rs_error *err)
{
    const size_t used = strlen(list->value), size = used + strlen(more) + 2;
    if (size > RS_CONFIG_BYTES_MAX)
        return RS_FAIL(err, "%s is longer than the limit", list->key);
    char *const longer = realloc(list->value, size);
    if (longer == NULL)
        return RS_NO_MEMORY(err);
    (void)snprintf(longer + used, size - used, "%s%s", used > 0 && *more != '\0' ? "," : "", more);
    list->value = longer;
    return RS_OK;
}

/* An entry of an included file has the line of the outermost include. */
static rs_status store(scanner *s, const char *key, const char *value, bool append, long line,
                       rs_error *err)
{
    rs_header *const entries = s->entries;
    for (size_t i = entries->count; append && i-- > 0;)
        if (strcmp(entries->entries[i].key, key) == 0)
            return extend(&entries->entries[i], value, err);
    if (entries->count >= RS_CONFIG_ENTRIES_MAX)
        return RS_FAIL(err, "more than the limit of %d settings", RS_CONFIG_ENTRIES_MAX);
    RS_TRY(rs_header_add(entries, key, value, err));
    entries->entries[entries->count - 1].line = s->depth > 0 ? s->files[0].c.line : line;
    return RS_OK;
}

static rs_status read_setting(scanner *s, rs_config_cursor *c, const char *section,
                              const char *name, rs_error *err)
{
    char key[2 * RS_CONFIG_NAME_MAX + 2], *text = NULL;
    const bool append = *c->at == '+';
    const long line = c->line;
    (void)snprintf(key, sizeof key, "%s%s%s", section, *section != '\0' ? "." : "", name);
    rs_config_advance(c, append ? 2 : 1);
    const rs_status status = rs_config_value(c, NULL, &text, err) == RS_OK
                                 ? store(s, key, text, append, line, err)
                                 : RS_FAIL(err, "%s %s", name, err->text);
    free(text);
    if (status != RS_OK)
        c->line = line;
    return status;
}

/* Takes a name, bare or in quotes, in lower case and with - for _. Leaves it empty if none is here.
 */
static void read_name(rs_config_cursor *c, char name[RS_CONFIG_NAME_MAX + 1])
{
    const size_t quoted = *c->at == '"' || *c->at == '\'';
    const char *const start = c->at + quoted;
    size_t length = rs_config_name_length(start);
    length = quoted && start[length] != *c->at ? 0 : length;
    for (size_t i = 0; i < length; i++)
        name[i] = (char)(start[i] == '_' ? '-' : tolower((unsigned char)start[i]));
    name[length] = '\0';
    rs_config_advance(c, length > 0 ? length + 2 * quoted : 0);
}

/* A section may have a title, which means nothing here. */
static bool opens_section(rs_config_cursor *c)
{
    char *title = NULL;
    if (*c->at != '{')
        (void)rs_config_value(c, " \t\n{", &title, &(rs_error){0});
    free(title);
    rs_config_skip_space(c);
    return *c->at == '{';
}

static rs_status read_statement(scanner *s, rs_error *err)
{
    config_file *const file = &s->files[s->depth];
    rs_config_cursor *const c = &file->c;
    const rs_config_cursor start = *c;
    if (*c->at == '}' && *s->section != '\0' && !file->inherited) {
        *s->section = '\0';
        rs_config_advance(c, 1);
        return RS_OK;
    }
    char name[RS_CONFIG_NAME_MAX + 1], owner[RS_CONFIG_NAME_MAX + 1] = "";
    read_name(c, name);
    if (*c->at == '|' && *s->section == '\0') {
        memcpy(owner, name, sizeof owner);
        rs_config_advance(c, 1);
        read_name(c, name);
    }
    rs_config_skip_space(c);
    if (*name != '\0' && (*c->at == '=' || strncmp(c->at, "+=", 2) == 0))
        return read_setting(s, c, *owner != '\0' ? owner : s->section, name, err);
    const bool includes = strcmp(name, "include") == 0 && *c->at == '(';
    if (includes || (*name != '\0' && *s->section == '\0' && *owner == '\0' && opens_section(c))) {
        rs_config_advance(c, 1);
        if (!includes)
            memcpy(s->section, name, sizeof name);
        return includes ? read_include(s, c, err) : RS_OK;
    }
    *c = start;
    const size_t shown = strcspn(c->at, "\n");
    return RS_FAIL(err, "cannot read '%.*s'; write NAME = VALUE, or begin a comment with #",
                   shown < 60 ? (int)shown : 60, c->at);
}

static rs_status read_files(scanner *s, rs_error *err)
{
    for (;;) {
        config_file *const file = &s->files[s->depth];
        rs_config_skip_filler(&file->c);
        if (*file->c.at != '\0') {
            if (read_statement(s, err) != RS_OK)
                return RS_FAIL(err, "%s:%ld: %s", file->name, file->c.line, err->text);
            file->c.last_used_line = file->c.line;
        } else if (*s->section != '\0' && !file->inherited) {
            return RS_FAIL(err, "%s:%ld: the section %s is never closed; add '}'", file->name,
                           file->c.line, s->section);
        } else if (s->depth > 0) {
            free(s->files[s->depth--].text);
        } else {
            return RS_OK;
        }
    }
}

rs_status rs_config_parse(const char *name, const char *text, rs_header *entries, rs_error *err)
{
    scanner s = {.files = {{.c = {.at = text, .line = 1}, .name = name}}, .entries = entries};
    const rs_status status = read_files(&s, err);
    while (s.depth > 0)
        free(s.files[s.depth--].text);
    return status;
}

rs_status rs_config_read(const char *path, rs_header *entries, rs_error *err)
{
    char *text = NULL;
    rs_status status = load(path, &text, err);
    if (status == RS_OK)
        status = rs_config_parse(path == NULL || strcmp(path, "-") == 0 ? "stdin" : path, text,
                                 entries, err);
    free(text);
    return status;
}

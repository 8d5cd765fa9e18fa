/* -c and --print-config. One file may serve a whole pipeline: a program passes over the settings
 * and sections of the others, and refuses a name that none of them has. */
#include "parts.h"

#include "base/config.h"
#include "base/spelling.h"

#include <ctype.h>
#include <string.h>

/* With `owner` NULL, any program will do. */
static bool in_pipeline(const char *owner, const char *name, rs_guess *guess)
{
    for (const cli_known *known = cli_pipeline; known->program != NULL; known++) {
        if (owner != NULL && strcmp(known->program, owner) != 0)
            continue;
        if (strcmp(known->name, name) == 0)
            return true;
        rs_guess_offer(guess, known->name);
    }
    return false;
}

static rs_status check_section(const char *section, rs_error *err)
{
    rs_guess guess = {.word = section};
    for (const cli_known *known = cli_pipeline; known->program != NULL; known++) {
        if (strcmp(known->program, section) == 0)
            return RS_OK;
        rs_guess_offer(&guess, known->program);
    }
    if (guess.nearest != NULL)
        return RS_USAGE(err, "unknown section '%s'; did you mean %s?", section, guess.nearest);
    return RS_USAGE(err, "unknown section '%s'; name it after a program", section);
}

static rs_status check_foreign(const cli_menu *menu, const char *section, const char *name,
                               rs_error *err)
{
    rs_guess guess = {.word = name};
    if (section != NULL)
        RS_TRY(check_section(section, err));
    for (size_t i = 0; section == NULL && i < menu->count; i++)
        rs_guess_offer(&guess, menu->settings[i]->name);
    if (in_pipeline(section, name, &guess))
        return RS_OK;
    if (guess.nearest != NULL)
        return RS_USAGE(err, "unknown setting '%s'; did you mean %s?", name, guess.nearest);
    return RS_USAGE(err, "unknown setting '%s'; %s --print-config lists them", name,
                    section != NULL ? section : menu->program->name);
}

/* A list that sweeps a model builder reaches the later programs one value at a time, in headers. */
static bool sweeps_another(const rs_setting *setting, const char *value)
{
    if (setting->type != RS_REAL || strpbrk(value, ",:") == NULL)
        return false;
    for (const cli_known *known = cli_pipeline; known->program != NULL; known++)
        if (known->list && strcmp(known->name, setting->name) == 0)
            return true;
    return false;
}

static rs_status apply(const cli_menu *menu, const rs_entry *entry, rs_header *given, rs_error *err)
{
    char section[RS_TEXT_MAX];
    const char *const dot = strchr(entry->key, '.');
    const char *const name = dot != NULL ? dot + 1 : entry->key;
    (void)snprintf(section, sizeof section, "%.*s", dot != NULL ? (int)(dot - entry->key) : 0,
                   entry->key);
    /* rh-run-mpi reads the section of rh-run. */
    const bool ours = strncmp(menu->program->name, section, strlen(section)) == 0;
    if (dot != NULL && strcmp(menu->program->name, section) != 0)
        RS_TRY(check_section(section, err));
    const rs_setting *const setting = ours ? cli_find(menu, name) : NULL;
    if (setting == NULL)
        return check_foreign(menu, dot != NULL ? section : NULL, name, err);
    if (dot == NULL && sweeps_another(setting, entry->value)) {
        rs_warn(err, "%s = %.80s is a list, and is left to the input", name, entry->value);
        return RS_OK;
    }
    if (*entry->value == '\0' && setting->type == RS_LIST) { /* {} takes back what was set */
        rs_header_remove(given, name);
        return RS_OK;
    }
    if (rs_setting_put(setting, entry->value, given, err) != RS_OK)
        return RS_USAGE(err, "%s: %s", name, err->text);
    given->entries[rs_header_find(given, name) - given->entries].line = entry->line;
    return RS_OK;
}

/* A program's own section wins over the rest of the file, wherever it stands. */
static rs_status apply_all(const cli_menu *menu, const char *path, const rs_header *entries,
                           rs_header *given, rs_error *err)
{
    for (int in_section = 0; in_section < 2; in_section++) {
        for (size_t i = 0; i < entries->count; i++) {
            const rs_entry *const entry = &entries->entries[i];
            if ((strchr(entry->key, '.') != NULL) != in_section)
                continue;
            if (apply(menu, entry, given, err) != RS_OK)
                return RS_USAGE(err, "%s:%ld: %s", path, entry->line, err->text);
            const rs_entry *const first = rs_header_find(entries, entry->key);
            if (strcmp(first->value, entry->value) != 0)
                rs_warn(err, "%s:%ld: %s is also set on line %ld; the later value holds", path,
                        entry->line, entry->key, first->line);
        }
    }
    return RS_OK;
}

rs_status cli_read_config(const cli_menu *menu, const char *path, rs_header *given, rs_error *err)
{
    rs_header entries = {0};
    rs_status status = rs_config_read(path, &entries, err);
    if (status == RS_OK)
        status = apply_all(menu, path, &entries, given, err);
    rs_header_free(&entries);
    return status;
}

/* Quotes whatever libconfuse would not take as one word. */
static void put_value(const char *value, FILE *out)
{
    const char *c = value;
    while (isalnum((unsigned char)*c) || (*c != '\0' && strchr("-._:", *c) != NULL))
        c++;
    if (*c == '\0') {
        (void)fputs(value, out);
        return;
    }
    (void)fputc('"', out);
    for (c = value; *c != '\0'; c++) {
        if (iscntrl((unsigned char)*c))
            (void)fprintf(out, "\\%03o", (unsigned char)*c);
        else
            (void)fprintf(out, strchr("\"\\$", *c) != NULL ? "\\%c" : "%c", *c);
    }
    (void)fputc('"', out);
}

/* A default is printed as a comment: read back as a setting, it would override a header or the
 * choice that the program makes from the other settings. */
static rs_status print_setting(const rs_setting *setting, const rs_header *given, FILE *out,
                               rs_error *err)
{
    rs_header fallback = {0};
    const char *const text =
        setting->fallback == NULL && setting->type == RS_FLAG ? "false" : setting->fallback;
    if (text != NULL)
        RS_TRY(rs_setting_put(setting, text, &fallback, err));
    const char *const chosen = rs_header_get(given, setting->name);
    const char *const value = chosen != NULL ? chosen : rs_header_get(&fallback, setting->name);
    (void)fprintf(out, "%s%s =", chosen != NULL ? "" : "# ", setting->name);
    if (value != NULL) {
        (void)fputc(' ', out);
        put_value(value, out);
    }
    (void)fputc('\n', out);
    rs_header_free(&fallback);
    return RS_OK;
}

rs_status cli_print_config(const cli_menu *menu, const rs_header *given, FILE *out, rs_error *err)
{
    const cli_program *const program = menu->program;
    (void)fprintf(out, "# Settings for %s -c, in cgs. %s\n", program->name,
                  program->reads ? "Those in comments are left to the input or the default."
                                 : "Those in comments are left to the program.");
    for (size_t i = 0; i < menu->count; i++) {
        if (i == 0 || menu->groups[i] != menu->groups[i - 1])
            (void)fprintf(out, "\n## %s\n", menu->groups[i]->title);
        RS_TRY(print_setting(menu->settings[i], given, out, err));
    }
    return RS_OK;
}

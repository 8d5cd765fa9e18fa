/* The command line. getopt_long would take any prefix of a name, so that adding an option could
 * change what an old script means. */
#include "parts.h"

#include "base/idle.h"
#include "base/spelling.h"

#include <stdlib.h>
#include <string.h>

enum { OPTION_MAX = 80 };

const cli_switch cli_switches[] = {
    {{.name = "config",
      .type = RS_TEXT,
      .argument = "FILE",
      .letter = 'c',
      .help = "read settings from FILE; may be repeated"},
     CLI_RUN},
    {{.name = "print-config", .type = RS_FLAG, .help = "print the settings as a file for -c"},
     CLI_PRINT_CONFIG},
    {{.name = "list-options", .type = RS_FLAG, .help = "list the options for scripts"},
     CLI_LIST_OPTIONS},
    {{.name = "help", .type = RS_FLAG, .letter = 'h', .help = "print this help"}, CLI_HELP},
    {{.name = "version", .type = RS_FLAG, .letter = 'V', .help = "print the version"}, CLI_VERSION},
};

typedef struct {
    const cli_menu *menu;
    char **next; /* the words not yet read, up to argv's NULL */
    cli_arguments *arguments;
} parser;

/* Settings, then switches, then NULL. */
static const rs_setting *option_at(const cli_menu *menu, size_t i)
{
    if (i < menu->count)
        return menu->settings[i];
    return i - menu->count < RS_LENGTH(cli_switches) ? &cli_switches[i - menu->count].option : NULL;
}

static const rs_setting *by_name(const cli_menu *menu, const char *name)
{
    const rs_setting *option = NULL;
    for (size_t i = 0; (option = option_at(menu, i)) != NULL; i++)
        if (strcmp(option->name, name) == 0)
            break;
    return option;
}

static const rs_setting *by_letter(const cli_menu *menu, char letter)
{
    const rs_setting *option = NULL;
    for (size_t i = 0; (option = option_at(menu, i)) != NULL; i++)
        if (option->letter == letter)
            break;
    return option;
}

static rs_status unknown(const cli_menu *menu, const char *dashes, const char *name, rs_error *err)
{
    const bool negated = strncmp(name, "no-", 3) == 0;
    rs_guess guess = {.word = negated ? name + 3 : name};
    const rs_setting *option = NULL;
    for (size_t i = 0; (option = option_at(menu, i)) != NULL; i++)
        if (!negated || option->type == RS_FLAG)
            rs_guess_offer(&guess, option->name);
    for (const cli_known *known = cli_pipeline; known->program != NULL; known++)
        if (strcmp(known->name, name) == 0 && by_name(menu, name) == NULL && guess.nearest == NULL)
            return RS_USAGE(err, "unknown option %s%s; it belongs to %s", dashes, name,
                            known->program);
    if (guess.nearest == NULL)
        return RS_USAGE(err, "unknown option %s%.80s; see %s --help", dashes, name,
                        menu->program->name);
    return RS_USAGE(err, "unknown option %s%s; did you mean --%s%s?", dashes, name,
                    negated ? "no-" : "", guess.nearest);
}

/* `value` is what was joined to the option, or NULL. */
static rs_status take(parser *p, const rs_setting *option, const char *value, rs_error *err)
{
    cli_arguments *const arguments = p->arguments;
    if (value == NULL && option->type == RS_FLAG)
        value = "true";
    else if (value == NULL && *p->next != NULL && strncmp(*p->next, "--", 2) != 0)
        value = *p->next++;
    if (value == NULL || *value == '\0')
        return RS_USAGE(err, "--%s needs a value; see %s --help", option->name,
                        p->menu->program->name);
    for (const cli_switch *s = cli_switches; s < cli_switches + RS_LENGTH(cli_switches); s++) {
        if (option != &s->option)
            continue;
        if (s->action == CLI_RUN)
            arguments->configs[arguments->config_count++] = value;
        else
            arguments->action = s->action;
        return RS_OK;
    }
    if (rs_setting_put(option, value, &arguments->given, err) != RS_OK)
        return RS_USAGE(err, "--%s: %s", option->name, err->text);
    return RS_OK;
}

static rs_status long_option(parser *p, const char *word, rs_error *err)
{
    char name[OPTION_MAX];
    const size_t length = strcspn(word, "=");
    (void)snprintf(name, sizeof name, "%.*s", length < OPTION_MAX ? (int)length : OPTION_MAX, word);
    const char *const value = word[length] == '=' ? word + length + 1 : NULL;
    const rs_setting *option = by_name(p->menu, name);
    if (option != NULL)
        return take(p, option, value, err);
    option = strncmp(name, "no-", 3) == 0 ? cli_find(p->menu, name + 3) : NULL;
    if (option == NULL || option->type != RS_FLAG)
        return unknown(p->menu, "--", name, err);
    if (value != NULL)
        return RS_USAGE(err, "--%s takes no value", name);
    return take(p, option, "false", err);
}

static rs_status short_options(parser *p, const char *word, rs_error *err)
{
    if (by_name(p->menu, word) != NULL) /* -omega is a slip, and not -o mega */
        return unknown(p->menu, "-", word, err);
    for (const char *c = word; *c != '\0'; c++) {
        const rs_setting *const option = by_letter(p->menu, *c);
        if (option == NULL)
            return unknown(p->menu, "-", word, err);
        if (option->type != RS_FLAG)
            return take(p, option, c[1] != '\0' ? c + 1 : NULL, err);
        RS_TRY(take(p, option, NULL, err));
    }
    return RS_OK;
}

static rs_status operand(const parser *p, const char *word, rs_error *err)
{
    const cli_program *const program = p->menu->program;
    if (!program->reads)
        return RS_USAGE(err, "unexpected '%.80s': this program reads no files; see %s --help", word,
                        program->name);
    if (*word == '\0')
        return RS_USAGE(err, "a file name is empty; use - for stdin");
    p->arguments->files[p->arguments->file_count++] = word;
    return RS_OK;
}

rs_status cli_parse(const cli_menu *menu, int argc, char **argv, cli_arguments *arguments,
                    rs_error *err)
{
    *arguments = (cli_arguments){.files = calloc((size_t)argc + 1, sizeof(char *)),
                                 .configs = calloc((size_t)argc + 1, sizeof(char *))};
    if (arguments->files == NULL || arguments->configs == NULL)
        return RS_NO_MEMORY(err);
    parser p = {menu, argv + (argc > 0), arguments};
    bool options = true;
    while (*p.next != NULL && arguments->action != CLI_HELP && arguments->action != CLI_VERSION) {
        const char *const word = *p.next++;
        if (!options || word[0] != '-' || word[1] == '\0')
            RS_TRY(operand(&p, word, err));
        else if (word[1] != '-')
            RS_TRY(short_options(&p, word + 1, err));
        else if (word[2] != '\0')
            RS_TRY(long_option(&p, word + 2, err));
        else
            options = false;
    }
    return RS_OK;
}

rs_status cli_refuse_idle(const cli_call *call, bool idle, const char *names, const char *why,
                          rs_error *err)
{
    for (const char *rest = names; idle && *rest != '\0'; rest += strspn(rest, " ")) {
        char name[OPTION_MAX];
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(rest, " "), rest);
        rest += strlen(name);
        const char *const value = rs_header_get(call->typed, name);
        if (value != NULL && strcmp(value, "false") != 0) /* which takes back a config's flag */
            return rs_setting_idle(call->typed, name, why, err);
    }
    return RS_OK;
}

void cli_arguments_free(cli_arguments *arguments)
{
    rs_header_free(&arguments->given);
    free(arguments->files);
    free(arguments->configs);
}

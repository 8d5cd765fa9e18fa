/* The command as one line of ASCII that bash reads back to the same words. */
#include "parts.h"

#include <ctype.h>
#include <string.h>

static bool is_bare(const char *word)
{
    for (const char *c = word; *c != '\0'; c++)
        if (!isalnum((unsigned char)*c) && strchr("%+,-./:=@_", *c) == NULL)
            return false;
    return *word != '\0';
}

static bool needs_escapes(const char *word)
{
    for (const char *c = word; *c != '\0'; c++)
        if (!isprint((unsigned char)*c) || *c == '\'')
            return true;
    return false;
}

static void put_word(const char *word, FILE *out)
{
    if (!needs_escapes(word)) {
        (void)fprintf(out, is_bare(word) ? " %s" : " '%s'", word);
        return;
    }
    (void)fputs(" $'", out);
    for (const char *c = word; *c != '\0'; c++) {
        if (*c == '\n')
            (void)fputs("\\n", out);
        else if (!isprint((unsigned char)*c))
            (void)fprintf(out, "\\%03o", (unsigned char)*c);
        else
            (void)fprintf(out, *c == '\'' || *c == '\\' ? "\\%c" : "%c", *c);
    }
    (void)fputc('\'', out);
}

void cli_quote_command(const char *name, int argc, char **argv, char command[CLI_COMMAND_MAX])
{
    static const char more[] = " ...";
    const size_t room = CLI_COMMAND_MAX - sizeof more;
    memset(command, 0, CLI_COMMAND_MAX);
    FILE *const out = fmemopen(command, room, "w");
    if (out == NULL)
        return;
    (void)fputs(name, out);
    size_t whole = strlen(name);
    int i = 1;
    for (; i < argc; i++) {
        put_word(argv[i], out);
        if (fflush(out) != 0 || strlen(command) + 1 >= room)
            break;
        whole = strlen(command);
    }
    (void)fclose(out);
    if (i < argc)
        memcpy(command + whole, more, sizeof more);
}

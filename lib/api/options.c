#include "api/options.h"

#include "base/spelling.h"

#include <ctype.h>
#include <string.h>

static const char *skip_blanks(const char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    return text;
}

/* Copies the next word, in which quotes keep blanks, and moves past it. */
static rs_status take_word(const char **next, char word[RS_TEXT_MAX], rs_error *err)
{
    size_t length = 0;
    char quote = '\0';
    const char *c = *next;
    for (; *c != '\0' && (quote != '\0' || !isspace((unsigned char)*c)); c++) {
        if (*c == quote)
            quote = '\0';
        else if (quote == '\0' && (*c == '"' || *c == '\''))
            quote = *c;
        else if (length + 1 < RS_TEXT_MAX)
            word[length++] = *c;
        else
            return RS_USAGE(err, "an option is longer than %d characters", RS_TEXT_MAX - 1);
    }
    word[length] = '\0';
    *next = skip_blanks(c);
    return quote == '\0' ? RS_OK : RS_USAGE(err, "the options have a %c that is not closed", quote);
}

static const rs_setting *find(const rs_group *const *groups, const char *name)
{
    const rs_setting *setting = NULL;
    for (; *groups != NULL && setting == NULL; groups++)
        setting = rs_settings_find(*groups, name);
    return setting;
}

static rs_status unknown(const rs_group *const *groups, const char *name, rs_error *err)
{
    rs_guess guess = {.word = name};
    for (; *groups != NULL; groups++)
        for (size_t i = 0; i < (*groups)->count; i++)
            rs_guess_offer(&guess, (*groups)->settings[i].name);
    if (guess.nearest != NULL)
        return RS_USAGE(err, "unknown option --%s; did you mean --%s?", name, guess.nearest);
    return RS_USAGE(err, "unknown option --%.80s; radstep(3) says which this call takes", name);
}

static rs_status put(const rs_setting *setting, const char *value, rs_header *given, rs_error *err)
{
    if (*value == '\0')
        return RS_USAGE(err, "--%s needs a value", setting->name);
    if (rs_setting_put(setting, value, given, err) != RS_OK)
        return RS_USAGE(err, "--%s: %s", setting->name, err->text);
    return RS_OK;
}

static rs_status take_option(const char **next, const rs_group *const *groups, rs_header *given,
                             rs_error *err)
{
    char word[RS_TEXT_MAX];
    RS_TRY(take_word(next, word, err));
    if (strncmp(word, "--", 2) != 0)
        return RS_USAGE(err, "unexpected '%.80s'; write options as in --dz 50km", word);
    char *joined = word + 2;
    const char *const name = strsep(&joined, "=");
    const rs_setting *const setting = find(groups, name);
    if (setting == NULL) {
        const rs_setting *const flag = strncmp(name, "no-", 3) == 0 ? find(groups, name + 3) : NULL;
        if (flag == NULL || flag->type != RS_FLAG)
            return unknown(groups, name, err);
        return joined == NULL ? put(flag, "false", given, err)
                              : RS_USAGE(err, "--%s takes no value", name);
    }
    if (joined != NULL || setting->type == RS_FLAG)
        return put(setting, joined != NULL ? joined : "true", given, err);
    word[0] = '\0';
    if (strncmp(*next, "--", 2) != 0)
        RS_TRY(take_word(next, word, err));
    return put(setting, word, given, err);
}

rs_status rs_options_parse(const char *text, const rs_group *const *groups, rs_header *given,
                           rs_error *err)
{
    for (const char *next = skip_blanks(text != NULL ? text : ""); *next != '\0';)
        RS_TRY(take_option(&next, groups, given, err));
    return RS_OK;
}

#include "base/text.h"

#include "base/error.h"

#include <string.h>
#include <strings.h>

char *rs_text_trim(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        text[--length] = '\0';
    return text + strspn(text, " \t");
}

/* Returns the bytes used; `plain` becomes 0 for a character that has no width. */
static size_t plain_character(const char *text, char *plain)
{
    static const struct {
        const char *fancy;
        char plain;
    } forms[] = {
        {"\u00a0", ' '},  {"\u2009", ' '},  {"\u202f", ' '}, {"\u3000", ' '}, {"\u200b", 0},
        {"\ufeff", 0},    {"\u2212", '-'},  {"\u2013", '-'}, {"\u207b", '-'}, {"\u00b9", '1'},
        {"\u00b2", '2'},  {"\u00b3", '3'},  {"\u00b7", ' '}, {"\u201c", '"'}, {"\u201d", '"'},
        {"\u2018", '\''}, {"\u2019", '\''}, {"\xa0", ' '},   {"\xb2", '2'},   {"\xb3", '3'},
    }; /* the last three are Latin-1 */
    for (size_t i = 0; i < RS_LENGTH(forms); i++) {
        const size_t length = strlen(forms[i].fancy);
        if (strncmp(text, forms[i].fancy, length) == 0) {
            *plain = forms[i].plain;
            return length;
        }
    }
    return 0;
}

void rs_text_plain(char *text)
{
    char *out = text;
    while (*text != '\0') {
        const bool ascii = (unsigned char)*text < 0x80;
        char plain = 0;
        const size_t used = ascii ? 0 : plain_character(text, &plain);
        text += used;
        if (plain != 0)
            *out++ = plain;
        if (used > 0)
            continue;
        do /* keep the bytes of any other UTF-8 character together */
            *out++ = *text++;
        while (!ascii && ((unsigned char)*text & 0xc0) == 0x80);
    }
    *out = '\0';
}

/* The bytes of the printable character that starts here, or 0. */
static size_t printable_length(const unsigned char *c)
{
    static const unsigned long least[] = {0, 0xa0, 0x800, 0x10000};
    if (*c < 0x80)
        return (*c >= ' ' && *c != 0x7f) || *c == '\t';
    const size_t more = *c >= 0xf0 ? 3 : *c >= 0xe0 ? 2 : 1;
    unsigned long code = *c & (0x7fU >> (more + 1));
    for (size_t i = 1; i <= more; i++) {
        if ((c[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (c[i] & 0x3f);
    }
    const bool barred = code >> 11 == 0xd800 >> 11 || code >> 1 == 0xfffe >> 1 || code > 0x10ffff;
    return *c >= 0xc0 && *c < 0xf8 && code >= least[more] && !barred ? more + 1 : 0;
}

void rs_text_printable(char *text)
{
    while (*text != '\0') {
        const size_t length = printable_length((const unsigned char *)text);
        if (length == 0)
            *text = '?';
        text += length;
    }
}

const char *rs_text_after(const char *text, const char *prefix)
{
    text += strspn(text, " \t");
    const size_t length = strlen(prefix);
    return strncasecmp(text, prefix, length) == 0 ? text + length : NULL;
}

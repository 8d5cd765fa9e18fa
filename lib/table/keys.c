#include "table/keys.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { NAME_MAX_LENGTH = 63 };

size_t rs_key_name_length(const char *text)
{
    size_t n = 0;
    while (isalnum((unsigned char)text[n]) || text[n] == '-' || text[n] == '_')
        n++;
    return isalpha((unsigned char)*text) && n <= NAME_MAX_LENGTH ? n : 0;
}

void rs_keys_settle(rs_header *header)
{
    rs_header_remove(header, "");
    for (size_t i = header->count; i-- > 0;) { /* of two spellings, the later counts */
        char *const key = header->entries[i].key, plain[NAME_MAX_LENGTH + 1] = "";
        const size_t length = rs_key_name_length(key);
        if (key[length] != '\0')
            continue;
        for (size_t c = 0; c < length; c++)
            plain[c] = (char)(key[c] == '_' ? '-' : tolower((unsigned char)key[c]));
        const bool repeats = strcmp(plain, RS_NOTE) == 0 || strcmp(plain, RS_HISTORY) == 0;
        if (strcmp(plain, key) != 0 && (repeats || rs_header_find(header, plain) == NULL))
            memcpy(key, plain, length);
    }
}

const char *rs_keys_get(const rs_header *header, const char *key)
{
    for (size_t i = 0; i < header->count; i++)
        if (strcasecmp(header->entries[i].key, key) == 0)
            return header->entries[i].value;
    return NULL;
}

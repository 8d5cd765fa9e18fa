#include "base/header_list.h"

#include "base/number.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

rs_status rs_header_set_numbers(rs_header *header, const char *key, const double *values,
                                size_t count, rs_error *err)
{
    char text[RS_HEADER_LIST_MAX * RS_NUMBER_MAX + 1] = "";
    size_t used = 0;
    for (size_t n = 0; n < count && n < RS_HEADER_LIST_MAX; n++) {
        used += rs_number_format(values[n], text + used);
        text[used++] = n + 1 < count ? ' ' : '\0';
    }
    return rs_header_set(header, key, text, err);
}

rs_status rs_header_get_numbers(const rs_header *header, const char *key, double *values,
                                size_t count, rs_error *err)
{
    const char *text = rs_header_get(header, key);
    for (size_t n = 0; text != NULL && n < count; n++) {
        const char *const start = text + strspn(text, " ");
        text = rs_number_parse(start, &values[n]);
        if (text == start || !isfinite(values[n]) || (n + 1 == count && *text != '\0'))
            return RS_FAIL(err, "the header's %s should be %zu numbers; delete it to go on without",
                           key, count);
    }
    return RS_OK;
}

void rs_header_drop_note(rs_header *header, const char *topic)
{
    const size_t length = strlen(topic);
    for (size_t i = 0; i < header->count; i++) {
        const char *const value = header->entries[i].value;
        if (strcmp(header->entries[i].key, RS_NOTE) == 0 && strncmp(value, topic, length) == 0 &&
            strncmp(value + length, ": ", 2) == 0)
            header->entries[i].key[0] = '\0';
    }
    rs_header_remove(header, "");
}

rs_status rs_header_note(rs_header *header, const char *topic, rs_error *err, const char *format,
                         ...)
{
    char text[RS_MESSAGE_MAX];
    const size_t used = (size_t)snprintf(text, sizeof text, "%s: ", topic);
    rs_header_drop_note(header, topic);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + used, sizeof text - used, format, arguments);
    va_end(arguments);
    return rs_header_add(header, RS_NOTE, text, err);
}

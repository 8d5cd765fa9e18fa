/* The lists of names of figure.h. */
#include "plot/figure.h"

#include <string.h>

rs_status rs_names_parse(const char *text, rs_names *names, rs_error *err)
{
    *names = (rs_names){0};
    (void)snprintf(names->text, sizeof names->text, "%s", text);
    for (char *rest = names->text; rest != NULL;) {
        const char *const name = strsep(&rest, ", ");
        if (*name != '\0' && names->count == RS_LAYERS_MAX)
            return RS_USAGE(err, "more than the limit of %d columns to draw", RS_LAYERS_MAX);
        if (*name != '\0')
            names->names[names->count++] = name;
    }
    return RS_OK;
}

void rs_names_present(const char *text, const rs_sheet *sheet, rs_names *names)
{
    rs_error ignored = {0};
    (void)rs_names_parse(text, names, &ignored);
    size_t kept = 0;
    for (size_t i = 0; i < names->count; i++)
        if (rs_sheet_has(sheet, names->names[i]))
            names->names[kept++] = names->names[i];
    names->count = kept;
}

/* The settings that a program offers. */
#include "parts.h"

#include <string.h>

const rs_setting *cli_find(const cli_menu *menu, const char *name)
{
    for (size_t i = 0; i < menu->count; i++)
        if (strcmp(menu->settings[i]->name, name) == 0)
            return menu->settings[i];
    return NULL;
}

rs_status cli_add_group(cli_menu *menu, const rs_group *group, rs_error *err)
{
    for (size_t i = 0; i < group->count; i++) {
        if (cli_find(menu, group->settings[i].name) != NULL)
            continue;
        if (menu->count == CLI_SETTINGS_MAX)
            return RS_FAIL(err, "the program declares more than %d settings", CLI_SETTINGS_MAX);
        menu->settings[menu->count] = &group->settings[i];
        menu->groups[menu->count++] = group;
    }
    return RS_OK;
}

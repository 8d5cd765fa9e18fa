#include "opacity/idealised.h"

#include "base/number.h"
#include "opacity/preset.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool holds_formula(const char *path)
{
    rs_preset preset;
    rs_error ignored = {0};
    if (rs_preset_read(path, &preset, &ignored) != RS_OK)
        return false;
    const bool formula = preset.tables == NULL;
    free(preset.tables);
    return formula;
}

bool rs_opacity_is_idealised(const char *name)
{
    double constant = 0;
    char path[RS_TEXT_MAX];
    struct stat facts;
    if (*name == '\0')
        return false;
    if (*rs_number_parse(name, &constant) == '\0')
        return true;
    if (strchr(name, '/') == NULL && rs_preset_find(name, path))
        return holds_formula(path);
    if (stat(name, &facts) != 0)
        return name[strcspn(name, "=/")] == '=';
    return S_ISREG(facts.st_mode) && holds_formula(name);
}

#include "base/idle.h"

rs_status rs_setting_idle(const rs_header *given, const char *name, const char *why, rs_error *err)
{
    const rs_entry *const entry = rs_header_find(given, name);
    if (entry == NULL)
        return RS_OK;
    if (entry->line == 0)
        return RS_USAGE(err, "--%s has no effect %s", name, why);
    rs_warn(err, "the config's %s has no effect %s", name, why);
    return RS_OK;
}

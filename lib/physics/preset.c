#include "physics/preset.h"

#include <confuse.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool holds_preset(const char *root, const char *folder, const char *name,
                         char path[RS_TEXT_MAX])
{
    const int length = snprintf(path, RS_TEXT_MAX, "%s%s/opacities/%s.conf", root, folder, name);
    return length < RS_TEXT_MAX && access(path, R_OK) == 0;
}

/* Looks from an installed or moved bin/, and then from a folder of build/. */
static bool beside_program(const char *name, char path[RS_TEXT_MAX])
{
    char program[RS_TEXT_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) <= 0)
        return false;
    char *const slash = strrchr(program, '/');
    if (slash != NULL)
        *slash = '\0';
    return holds_preset(program, "/../share/radstep", name, path) ||
           holds_preset(program, "/../../share", name, path) ||
           holds_preset(program, "/../../../share", name, path);
}

bool rs_preset_find(const char *name, char path[RS_TEXT_MAX])
{
    if (strchr(name, '/') != NULL)
        return false;
#ifdef RS_DATADIR
    return beside_program(name, path) || holds_preset(RS_DATADIR, "", name, path);
#else
    return beside_program(name, path);
#endif
}

static double number(cfg_t *file, const char *key, double fallback)
{
    return cfg_size(file, key) > 0 ? cfg_getfloat(file, key) : fallback;
}

static rs_power_law power_law(cfg_t *file, const char *key_a, const char *key_b)
{
    const double a = number(file, key_a, 0), b = number(file, key_b, 0);
    return (rs_power_law){log(number(file, "kappa0", 1)) - a * log(number(file, "rho0", 1)) -
                              b * log(number(file, "T0", 1)),
                          a, b};
}

rs_status rs_preset_read(const char *path, rs_formula_terms *terms, rs_error *err)
{
    cfg_opt_t keys[] = {CFG_FLOAT("kappa0", 0, CFGF_NODEFAULT),
                        CFG_FLOAT("rho0", 0, CFGF_NODEFAULT),
                        CFG_FLOAT("T0", 0, CFGF_NODEFAULT),
                        CFG_FLOAT("a", 0, CFGF_NODEFAULT),
                        CFG_FLOAT("b", 0, CFGF_NODEFAULT),
                        CFG_FLOAT("a-hminus", 0, CFGF_NODEFAULT),
                        CFG_FLOAT("b-hminus", 0, CFGF_NODEFAULT),
                        CFG_FLOAT("kappa-es", 0, CFGF_NODEFAULT),
                        CFG_END()};
    cfg_t *const file = cfg_init(keys, CFGF_NOCASE);
    if (file == NULL)
        return RS_NO_MEMORY(err);
    const bool parsed = cfg_parse(file, path) == CFG_SUCCESS;
    *terms = (rs_formula_terms){.scattering = number(file, "kappa-es", 0),
                                .has_kramers = cfg_size(file, "kappa0") > 0,
                                .has_hminus = cfg_size(file, "b-hminus") > 0,
                                .kramers = power_law(file, "a", "b"),
                                .hminus = power_law(file, "a-hminus", "b-hminus")};
    cfg_free(file);
    return parsed ? RS_OK : RS_FAIL(err, "%s: not an opacity preset; see radstep-opacity(5)", path);
}

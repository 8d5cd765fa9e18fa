#include "opacity/law.h"

#include "base/number.h"
#include "base/text.h"
#include "opacity/formats/bands_muram.h"
#include "opacity/preset.h"
#include "opacity/published.h"
#include "opacity/spectral/continuum.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A law is made again by each program of a pipeline, so it cannot come from a pipe. */
static rs_status open_file(const char *path, rs_kap_file *file, rs_error *err)
{
    struct stat facts;
    if (stat(path, &facts) != 0)
        return RS_FAIL(err, "opacity table %s: %s; check its path", path, strerror(errno));
    if (!S_ISREG(facts.st_mode))
        return RS_FAIL(err, "opacity %s: not a regular file; give the path of a saved table", path);
    if (rs_band_table_at(path))
        return RS_FAIL(err, "%s: a band table cannot be blended; give it to --opacity alone", path);
    return rs_kap_open(strcmp(path, "-") == 0 ? "./-" : path, file, err);
}

/* A relative name in the list starts from the folder of the file `beside`. */
static rs_status each_listed(const char *beside, const char *list, rs_law_visitor *visit,
                             void *context, rs_error *err)
{
    char *const copy = strdup(list);
    rs_status status = copy != NULL ? RS_OK : RS_NO_MEMORY(err);
    for (char *rest = copy, *name; status == RS_OK && (name = strsep(&rest, ",")) != NULL;) {
        name = rs_text_trim(name);
        const char *const slash = *name != '/' ? strrchr(beside, '/') : NULL;
        char path[RS_TEXT_MAX];
        if (rs_continuum_named(name))
            status = RS_FAIL(err, "the continuum cannot be blended; give it to --opacity alone");
        else if (snprintf(path, sizeof path, "%.*s%s",
                          slash != NULL ? (int)(slash + 1 - beside) : 0, beside,
                          name) >= RS_TEXT_MAX)
            status = RS_FAIL(err, "the path of %.60s... is too long", name);
        else if (*name != '\0')
            status = visit(path, context, err);
    }
    free(copy);
    return status;
}

typedef struct {
    rs_kap_file files[RS_KAP_FILES_MAX];
    size_t count;
} tables;

static rs_status open_table(const char *path, void *context, rs_error *err)
{
    tables *const all = context;
    if (all->count == RS_KAP_FILES_MAX)
        return RS_FAIL(err, "past the limit of %d opacity files", RS_KAP_FILES_MAX);
    rs_kap_file *const file = &all->files[all->count++];
    RS_TRY(open_file(path, file, err));
    if (file->format == NULL)
        return RS_FAIL(err, "%s: not an opacity table; only tables can be blended", path);
    return RS_OK;
}

static rs_status from_list(const char *beside, const char *list, rs_composition wanted,
                           rs_opacity **opacity, rs_error *err)
{
    tables *const all = calloc(1, sizeof *all);
    if (all == NULL)
        return RS_NO_MEMORY(err);
    rs_status status = each_listed(beside, list, open_table, all, err);
    if (status == RS_OK)
        status = all->count > 0 ? rs_published_create(all->files, all->count, wanted, opacity, err)
                                : RS_FAIL(err, "the list of opacity tables is empty; name one");
    for (size_t i = 0; i < all->count; i++)
        rs_kap_close(&all->files[i]);
    free(all);
    return status;
}

static rs_status from_preset(const char *path, rs_composition wanted, rs_opacity **opacity,
                             rs_error *err)
{
    rs_preset preset;
    RS_TRY(rs_preset_read(path, &preset, err));
    const rs_status status = preset.tables != NULL
                                 ? from_list(path, preset.tables, wanted, opacity, err)
                                 : rs_formula_create(&preset.terms, opacity, err);
    free(preset.tables);
    return status;
}

static rs_status from_file(const char *path, rs_composition wanted, rs_opacity **opacity,
                           rs_error *err)
{
    rs_kap_file file = {0};
    rs_status status = open_file(path, &file, err);
    if (status == RS_OK)
        status = file.format != NULL ? rs_published_create(&file, 1, wanted, opacity, err)
                                     : from_preset(path, wanted, opacity, err);
    rs_kap_close(&file);
    return status;
}

typedef enum { NUMBER, CONTINUUM, PRESET, FORMULA, ONE_FILE, LIST, UNKNOWN } law_kind;

/* `preset` receives the file of one. */
static law_kind kind_of(const char *name, char preset[RS_TEXT_MAX])
{
    double number = 0;
    struct stat facts;
    if (*rs_number_parse(name, &number) == '\0')
        return NUMBER;
    if (rs_continuum_named(name))
        return CONTINUUM;
    if (strchr(name, '/') == NULL && rs_preset_find(name, preset))
        return PRESET;
    if (stat(name, &facts) == 0)
        return ONE_FILE;
    if (name[strcspn(name, "=/")] == '=')
        return FORMULA;
    return strchr(name, ',') != NULL ? LIST : errno != ENOENT ? ONE_FILE : UNKNOWN;
}

rs_status rs_law_create(const char *name, rs_composition wanted, const char *lines,
                        rs_opacity **opacity, rs_error *err)
{
    rs_formula_terms terms = {0};
    char preset[RS_TEXT_MAX];
    switch (kind_of(name, preset)) {
    case NUMBER:
        (void)rs_number_parse(name, &terms.scattering);
        if (!(terms.scattering > 0 && isfinite(terms.scattering)))
            return RS_USAGE(err, "opacity %s is not a positive number; give it in cm2/g", name);
        return rs_formula_create(&terms, opacity, err);
    case CONTINUUM:
        return rs_continuum_create(wanted, lines, opacity, err);
    case PRESET:
        return from_preset(preset, wanted, opacity, err);
    case FORMULA:
        RS_TRY(rs_preset_parse(name, &terms, err));
        return rs_formula_create(&terms, opacity, err);
    case ONE_FILE:
        return from_file(name, wanted, opacity, err);
    case LIST:
        return from_list("", name, wanted, opacity, err);
    case UNKNOWN:
        break;
    }
    return rs_preset_unknown(name, err);
}

/* Whether the file is a preset, and was read. Its size spares reading a table to find that out. */
static bool read_if_preset(const char *path, rs_preset *preset)
{
    enum { PRESET_BYTES_MAX = 1 << 16 };
    struct stat facts;
    rs_error no_preset = {0};
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode) && facts.st_size <= PRESET_BYTES_MAX &&
           rs_preset_read(path, preset, &no_preset) == RS_OK;
}

bool rs_law_is_idealised(const char *name)
{
    char shipped[RS_TEXT_MAX];
    const law_kind kind = *name != '\0' ? kind_of(name, shipped) : UNKNOWN;
    rs_preset preset = {0};
    if ((kind != PRESET && kind != ONE_FILE) ||
        !read_if_preset(kind == PRESET ? shipped : name, &preset))
        return kind == NUMBER || kind == FORMULA;
    const bool formula = preset.tables == NULL;
    free(preset.tables);
    return formula;
}

rs_status rs_law_each_file(const char *name, rs_law_visitor *visit, void *context, rs_error *err)
{
    char shipped[RS_TEXT_MAX];
    const law_kind kind = strcmp(name, RS_OPACITY_COLUMN) != 0 ? kind_of(name, shipped) : NUMBER;
    if (kind == LIST)
        return each_listed("", name, visit, context, err);
    if (kind != ONE_FILE && kind != UNKNOWN)
        return RS_OK;
    RS_TRY(visit(name, context, err));
    rs_preset preset = {0};
    if (!read_if_preset(name, &preset) || preset.tables == NULL)
        return RS_OK;
    const rs_status status = each_listed(name, preset.tables, visit, context, err);
    free(preset.tables);
    return status;
}

#include "opacity/law.h"

#include "base/number.h"
#include "base/text.h"
#include "opacity/continuum/continuum.h"
#include "opacity/formats/bands_muram.h"
#include "opacity/preset.h"
#include "opacity/published.h"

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

/* A relative name starts from the folder of the file `beside`. */
static rs_status open_table(const char *beside, const char *name, rs_kap_file *file, rs_error *err)
{
    if (rs_continuum_named(name))
        return RS_FAIL(err, "the continuum cannot be blended; give it to --opacity alone");
    const char *const slash = *name != '/' ? strrchr(beside, '/') : NULL;
    char path[RS_TEXT_MAX];
    if (snprintf(path, sizeof path, "%.*s%s", slash != NULL ? (int)(slash + 1 - beside) : 0, beside,
                 name) >= RS_TEXT_MAX)
        return RS_FAIL(err, "the path of %.60s... is too long", name);
    RS_TRY(open_file(path, file, err));
    if (file->format == NULL)
        return RS_FAIL(err, "%s: not an opacity table; only tables can be blended", path);
    return RS_OK;
}

static rs_status open_tables(const char *beside, char *list, rs_kap_file *files, size_t *count,
                             rs_error *err)
{
    for (char *name; (name = strsep(&list, ",")) != NULL;) {
        name = rs_text_trim(name);
        if (*count == RS_KAP_FILES_MAX)
            return RS_FAIL(err, "past the limit of %d opacity files", RS_KAP_FILES_MAX);
        if (*name != '\0')
            RS_TRY(open_table(beside, name, &files[(*count)++], err));
    }
    return *count > 0 ? RS_OK : RS_FAIL(err, "the list of opacity tables is empty; name one");
}

/* Takes the list, which is from malloc. */
static rs_status from_list(const char *beside, char *list, rs_composition wanted,
                           rs_opacity **opacity, rs_error *err)
{
    rs_kap_file *const files = calloc(RS_KAP_FILES_MAX, sizeof *files);
    size_t count = 0;
    rs_status status = list != NULL && files != NULL ? open_tables(beside, list, files, &count, err)
                                                     : RS_NO_MEMORY(err);
    if (status == RS_OK)
        status = rs_published_create(files, count, wanted, opacity, err);
    for (size_t i = 0; i < count; i++)
        rs_kap_close(&files[i]);
    free(files);
    free(list);
    return status;
}

static rs_status from_preset(const char *path, rs_composition wanted, rs_opacity **opacity,
                             rs_error *err)
{
    rs_preset preset;
    RS_TRY(rs_preset_read(path, &preset, err));
    if (preset.tables != NULL)
        return from_list(path, preset.tables, wanted, opacity, err);
    return rs_formula_create(&preset.terms, opacity, err);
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

rs_status rs_law_create(const char *name, rs_composition wanted, rs_opacity **opacity,
                        rs_error *err)
{
    rs_formula_terms constant = {0};
    if (*rs_number_parse(name, &constant.scattering) == '\0') {
        if (!(constant.scattering > 0 && isfinite(constant.scattering)))
            return RS_USAGE(err, "opacity %s is not a positive number; give it in cm2/g", name);
        return rs_formula_create(&constant, opacity, err);
    }
    if (rs_continuum_named(name))
        return rs_continuum_create(wanted, opacity, err);
    char path[RS_TEXT_MAX];
    if (strchr(name, '/') == NULL && rs_preset_find(name, path))
        return from_preset(path, wanted, opacity, err);
    struct stat facts;
    if (name[strcspn(name, "=/")] == '=' && stat(name, &facts) != 0) {
        RS_TRY(rs_preset_parse(name, &constant, err));
        return rs_formula_create(&constant, opacity, err);
    }
    if (stat(name, &facts) == 0 || (errno != ENOENT && strchr(name, ',') == NULL))
        return from_file(name, wanted, opacity, err);
    if (strchr(name, ',') != NULL)
        return from_list("", strdup(name), wanted, opacity, err);
    return rs_preset_unknown(name, err);
}

#include "foreign/run_folder.h"

#include "base/input.h"
#include "base/number.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const rs_source_kind *rs_run_folder_kind(const char *path)
{
    if (path == NULL || strcmp(path, "-") == 0)
        return NULL;
    return rs_pencil_claims(path)   ? &rs_pencil_source
           : rs_muram_claims(path)  ? &rs_muram_source
           : rs_athena_claims(path) ? &rs_athena_source
                                    : NULL;
}

static const rs_column columns[RS_CELLS] = {
    {"x", "cm"},        {"y", "cm"},           {"z", "cm"},       {"rho", "g/cm3"},
    {"T", "K"},         {"ux", "cm/s"},        {"uy", "cm/s"},    {"uz", "cm/s"},
    {"kappa", "cm2/g"}, {"p", "dyn/cm2"},      {"cp", "erg/g/K"}, {"cv", "erg/g/K"},
    {"gamma1", "1"},    {"nu_shock", "cm2/s"}, {"bx", "G"},       {"by", "G"},
    {"bz", "G"},        {"rad_rate", "1/s"}};

rs_status rs_run_offer(rs_source *source, size_t points, rs_error *err)
{
    source->origin = RS_FROM_CODE;
    source->rows = points;
    source->shown[RS_CELL_Z] = source->shown[RS_CELL_RHO] = source->shown[RS_CELL_T] = true;
    return rs_source_offer(source, columns, RS_CELLS, err);
}

rs_status rs_run_check(const rs_source *source, const char *file, const double *cell, rs_error *err)
{
    for (int c = 0; c < RS_CELLS; c++)
        if (source->shown[c] &&
            !(isfinite(cell[c]) && (cell[c] > 0 || (c != RS_CELL_RHO && c != RS_CELL_T))))
            return RS_FAIL(
                err, "%s: %s is %g at z = %g cm; if the run blew up, read an earlier snapshot",
                file, columns[c].name, cell[c], cell[RS_CELL_Z]);
    return RS_OK;
}

rs_run_path rs_run_path_in(const char *folder, const char *format, ...)
{
    rs_run_path name, path;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(name.text, sizeof name.text, format, arguments);
    va_end(arguments);
    if (name.text[0] == '/' || strcmp(folder, ".") == 0)
        return name;
    const size_t length = strlen(folder);
    const char *const slash = length > 0 && folder[length - 1] == '/' ? "" : "/";
    if (length == 0 ||
        snprintf(path.text, sizeof path.text, "%s%s%s", folder, slash, name.text) >= RS_TEXT_MAX)
        path.text[0] = '\0';
    return path;
}

const char *rs_run_path_name(const char *path)
{
    const char *name = strchr(path, '\0');
    while (name > path && name[-1] == '/')
        name--;
    while (name > path && name[-1] != '/')
        name--;
    return name;
}

rs_run_path rs_run_path_folder(const char *path)
{
    const char *const name = rs_run_path_name(path);
    if (name[strspn(name, "./")] == '\0')
        return rs_run_path_in(path, "..");
    if (name == path)
        return (rs_run_path){"."};
    return rs_run_path_in(".", "%.*s", (int)(name - path), path);
}

bool rs_run_has_file(const char *folder, const char *name)
{
    struct stat facts;
    return stat(rs_run_path_in(folder, "%s", name).text, &facts) == 0 && S_ISREG(facts.st_mode);
}

bool rs_run_is_folder(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISDIR(facts.st_mode);
}

double rs_run_modified(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0
               ? (double)facts.st_mtim.tv_sec + 1e-9 * (double)facts.st_mtim.tv_nsec
               : NAN;
}

rs_status rs_run_file_size(const char *path, size_t *size, rs_error *err)
{
    struct stat facts;
    if (stat(path, &facts) != 0)
        return RS_FAIL(err, "%s: %s", path, strerror(errno));
    *size = (size_t)facts.st_size;
    return S_ISREG(facts.st_mode) ? RS_OK : RS_FAIL(err, "%s: not a regular file", path);
}

/* No file stays open, since a run may have more of them than a process may. */
rs_status rs_run_file_read(const char *path, size_t offset, void *bytes, size_t count,
                           rs_error *err)
{
    RS_TRY(rs_input_announce(path, err));
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    size_t done = 0;
    ssize_t got = fd < 0 ? -1 : 1;
    while (fd >= 0 && done < count && (got > 0 || (got < 0 && errno == EINTR))) {
        got = pread(fd, (char *)bytes + done, count - done, (off_t)(offset + done));
        done += got > 0 ? (size_t)got : 0;
    }
    const int cause = errno;
    if (fd >= 0)
        (void)close(fd);
    if (done == count)
        return RS_OK;
    return got < 0 ? RS_FAIL(err, "%s: cannot read: %s", path, strerror(cause))
                   : RS_FAIL(err, "%s: cut short; copy it again", path);
}

rs_status rs_run_file_numbers(const char *path, double *values, size_t room, size_t *found,
                              rs_error *err)
{
    char *text = NULL;
    *found = 0;
    RS_TRY(rs_lines_load(path, RS_RUN_TEXT_MAX, "", &text, err));
    for (char *rest = text, *word; *found < room && (word = strsep(&rest, " \t\n,")) != NULL;) {
        double value = NAN;
        if (*word != '\0')
            values[(*found)++] = *rs_number_parse(word, &value) == '\0' ? value : NAN;
    }
    free(text);
    return RS_OK;
}

bool rs_run_count(double value, size_t least, size_t most, size_t *count)
{
    if (!(value >= (double)least && value <= (double)most && value == floor(value)))
        return false;
    *count = (size_t)value;
    return true;
}

rs_status rs_run_logged_step(rs_header *header, double dt, bool edited, rs_error *err)
{
    if (!(dt > 0 && isfinite(dt)))
        return RS_OK;
    return rs_header_set_number(header, edited ? RS_EARLIER_STEP : RS_LOGGED_STEP, dt, err);
}

rs_status rs_run_not_modelled(rs_header *header, const char *names, rs_error *err)
{
    if (*names == '\0')
        return RS_OK;
    RS_TRY(rs_header_set(header, RS_NOT_MODELLED, names, err));
    return rs_assume(header, err,
                     "these are left out, with any limit that they set on the step: %s", names);
}

rs_status rs_run_cannot_run(rs_header *header, const char *reason, rs_error *err)
{
    return *reason != '\0' ? rs_header_set(header, RS_CANNOT_RUN, reason, err) : RS_OK;
}

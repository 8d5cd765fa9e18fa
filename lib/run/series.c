#include "run/series.h"

#include "base/number.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LEADING = 5, COUNTS = 2, COLUMNS = LEADING + RS_TOTALS + COUNTS + RS_ACCOUNTS };
enum { MOST_COLUMNS = COLUMNS + RS_SERIES_EXTRAS };

static rs_column column_at(int c)
{
    static const rs_column own[LEADING + COUNTS] = {
        {"step", "1"},     {"time", "s"},       {"dt", "s"},     {"limit", "1"},
        {"z_limit", "cm"}, {"iterations", "1"}, {"retries", "1"}};
    static const rs_column extras[RS_SERIES_EXTRAS] = {
        {"energy_error", "erg/cm2"}, {"inflow_entropy", "erg/g/K"}, {"steering", "1"}};
    if (c >= COLUMNS)
        return extras[c - COLUMNS];
    if (c < LEADING)
        return own[c];
    if (c < LEADING + RS_TOTALS)
        return rs_total_columns[c - LEADING];
    return c < COLUMNS - RS_ACCOUNTS ? own[c - RS_TOTALS]
                                     : rs_account_columns[c - (COLUMNS - RS_ACCOUNTS)];
}

static rs_status cannot_write(const rs_series *series, rs_error *err)
{
    return RS_FATAL(err, "%s: cannot write: %s", series->path, strerror(errno));
}

static void put_line(const rs_series *series, bool units)
{
    FILE *const file = series->file;
    (void)fputs(units ? "# units:" : "#", file);
    for (int c = 0; c < COLUMNS + series->extras; c++)
        (void)fprintf(file, " %s", units ? column_at(c).unit : column_at(c).name);
    (void)fputc('\n', file);
}

static rs_status start(rs_series *series, const char *path, bool append, int extras,
                       const char *command, rs_error *err)
{
    *series =
        (rs_series){.file = fopen(path, append ? "ae" : "we"), .path = path, .extras = extras};
    if (series->file == NULL)
        return cannot_write(series, err);
    rs_header header = {0};
    const rs_status status = rs_limit_legend(&header, err);
    (void)fputs(append ? "\n\n" : "", series->file);
    put_line(series, false);
    put_line(series, true);
    for (size_t i = 0; i < header.count; i++)
        (void)fprintf(series->file, "# %s = %s\n", header.entries[i].key, header.entries[i].value);
    rs_header_free(&header);
    (void)fprintf(series->file, "# %s: %s\n", RS_HISTORY, command);
    put_line(series, false);
    return fflush(series->file) == 0 ? status : cannot_write(series, err);
}

/* Where the last whole row up to `step` ends; 0 if there is none, and -1 for another kind of file.
 */
static off_t end_of_step(FILE *file, long step, int *extras)
{
    static const char names[] = "# step time dt ";
    char *line = NULL;
    size_t capacity = 0;
    off_t end = 0;
    off_t read = 0;
    for (ssize_t length = 0; (length = getline(&line, &capacity, file)) > 0;) {
        if (read == 0 && strncmp(line, names, sizeof names - 1) != 0)
            end = -1;
        for (int c = 0; read == 0 && c < RS_SERIES_EXTRAS; c++)
            *extras += strstr(line, column_at(COLUMNS + c).name) != NULL;
        read += length;
        if (end < 0 || line[length - 1] != '\n' ||
            (*line != '#' && strtod(line, NULL) > (double)step))
            break;
        if (*line != '#')
            end = read;
    }
    free(line);
    return end;
}

/* It goes on with the columns that it has. */
static rs_status resume(rs_series *series, const char *path, long step, int extras,
                        const char *command, rs_error *err)
{
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return start(series, path, false, extras, command, err);
    *series = (rs_series){.file = fopen(path, "r+e"), .path = path};
    if (series->file == NULL)
        return cannot_write(series, err);
    const off_t end = end_of_step(series->file, step, &series->extras);
    if (end < 0)
        return RS_FAIL(err, "%s is not a time series of rh-run; name another with --series", path);
    if (end == 0) {
        (void)fclose(series->file);
        return start(series, path, false, extras, command, err);
    }
    if (fseeko(series->file, end, SEEK_SET) != 0 || ftruncate(fileno(series->file), end) != 0)
        return cannot_write(series, err);
    return RS_OK;
}

rs_status rs_series_open(rs_series *series, const char *path, bool append, long step, int extras,
                         const char *command, rs_error *err)
{
    return step == RS_UNSET ? start(series, path, append, extras, command, err)
                            : resume(series, path, step, extras, command, err);
}

rs_status rs_series_put(rs_series *series, const rs_series_entry *entry, rs_error *err)
{
    const rs_step_report *const report = entry->report;
    const int columns = COLUMNS + series->extras;
    double row[MOST_COLUMNS] = {(double)entry->step, entry->time, report->step.dt,
                                report->step.limit, report->step.z};
    memcpy(row + COLUMNS, entry->extras, sizeof entry->extras);
    memcpy(row + LEADING, entry->totals, RS_TOTALS * sizeof *row);
    row[LEADING + RS_TOTALS] = (double)report->iterations;
    row[LEADING + RS_TOTALS + 1] = (double)report->retries;
    memcpy(row + COLUMNS - RS_ACCOUNTS, entry->added, RS_ACCOUNTS * sizeof *row);
    char line[MOST_COLUMNS * RS_NUMBER_MAX] = "";
    size_t length = 0;
    for (int c = 0; c < columns; c++) {
        if (isnan(row[c]))
            return RS_FAIL(err, "%s: %s is not a number at step %ld", series->path,
                           column_at(c).name, entry->step);
        length += rs_number_format(row[c], line + length);
        line[length++] = c + 1 < columns ? ' ' : '\n';
    }
    const time_t now = time(NULL);
    if (fwrite(line, 1, length, series->file) != length ||
        (now != series->flushed && fflush(series->file) != 0))
        return cannot_write(series, err);
    series->flushed = now;
    return RS_OK;
}

rs_status rs_series_sync(rs_series *series, rs_error *err)
{
    if (series->file != NULL &&
        (fflush(series->file) != 0 || (fsync(fileno(series->file)) != 0 && errno != EINVAL)))
        return cannot_write(series, err);
    return RS_OK;
}

rs_status rs_series_close(rs_series *series, rs_status status, rs_error *err)
{
    if (series->file == NULL)
        return status;
    if (status == RS_OK)
        (void)fputs("# end\n", series->file);
    const bool written = ferror(series->file) == 0;
    if ((fclose(series->file) != 0 || !written) && status == RS_OK)
        status = cannot_write(series, err);
    series->file = NULL;
    return status;
}

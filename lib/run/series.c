#include "run/series.h"

#include "base/number.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LEADING = 5, COUNTS = 2, COLUMNS = LEADING + RS_TOTALS + COUNTS + RS_ACCOUNTS };

static rs_column column_at(int c)
{
    static const rs_column own[LEADING + COUNTS] = {
        {"step", "1"},     {"time", "s"},       {"dt", "s"},     {"limit", "1"},
        {"z_limit", "cm"}, {"iterations", "1"}, {"retries", "1"}};
    if (c < LEADING)
        return own[c];
    if (c < LEADING + RS_TOTALS)
        return rs_total_columns[c - LEADING];
    return c < COLUMNS - RS_ACCOUNTS ? own[c - RS_TOTALS]
                                     : rs_account_columns[c - (COLUMNS - RS_ACCOUNTS)];
}

static rs_status cannot_write(const rs_series *series, rs_error *err)
{
    return RS_FAIL(err, "%s: cannot write: %s", series->path, strerror(errno));
}

static void put_line(FILE *file, bool units)
{
    (void)fputs(units ? "# units:" : "#", file);
    for (int c = 0; c < COLUMNS; c++)
        (void)fprintf(file, " %s", units ? column_at(c).unit : column_at(c).name);
    (void)fputc('\n', file);
}

rs_status rs_series_start(rs_series *series, const char *path, bool append, const char *command,
                          rs_error *err)
{
    *series = (rs_series){fopen(path, append ? "ae" : "we"), path, 0};
    if (series->file == NULL)
        return cannot_write(series, err);
    rs_header header = {0};
    const rs_status status = rs_limit_legend(&header, err);
    (void)fputs(append ? "\n\n" : "", series->file);
    put_line(series->file, false);
    put_line(series->file, true);
    for (size_t i = 0; i < header.count; i++)
        (void)fprintf(series->file, "# %s = %s\n", header.entries[i].key, header.entries[i].value);
    rs_header_free(&header);
    (void)fprintf(series->file, "# %s: %s\n", RS_HISTORY, command);
    put_line(series->file, false);
    return fflush(series->file) == 0 ? status : cannot_write(series, err);
}

/* Where the last whole row up to `step` ends; 0 if there is none, and -1 for another kind of file.
 */
static off_t end_of_step(FILE *file, long step)
{
    static const char start[] = "# step time dt ";
    char *line = NULL;
    size_t capacity = 0;
    off_t end = 0;
    off_t read = 0;
    for (ssize_t length = 0; (length = getline(&line, &capacity, file)) > 0;) {
        if (read == 0 && strncmp(line, start, sizeof start - 1) != 0)
            end = -1;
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

rs_status rs_series_resume(rs_series *series, const char *path, long step, const char *command,
                           rs_error *err)
{
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return rs_series_start(series, path, false, command, err);
    *series = (rs_series){fopen(path, "r+e"), path, 0};
    if (series->file == NULL)
        return cannot_write(series, err);
    const off_t end = end_of_step(series->file, step);
    if (end < 0)
        return RS_FAIL(err, "%s is not a time series of rh-run; name another with --series", path);
    if (end == 0) {
        (void)fclose(series->file);
        return rs_series_start(series, path, false, command, err);
    }
    if (fseeko(series->file, end, SEEK_SET) != 0 || ftruncate(fileno(series->file), end) != 0)
        return cannot_write(series, err);
    return RS_OK;
}

rs_status rs_series_row(rs_series *series, const rs_stepper *stepper, const rs_step_report *report,
                        const double totals[RS_TOTALS], rs_error *err)
{
    double row[COLUMNS] = {(double)stepper->step, stepper->flow->gas.time, report->step.dt,
                           report->step.limit, report->step.z};
    memcpy(row + LEADING, totals, RS_TOTALS * sizeof *row);
    row[LEADING + RS_TOTALS] = (double)report->iterations;
    row[LEADING + RS_TOTALS + 1] = (double)report->retries;
    memcpy(row + COLUMNS - RS_ACCOUNTS, stepper->guards.added, sizeof stepper->guards.added);
    char line[COLUMNS * RS_NUMBER_MAX];
    size_t length = 0;
    for (int c = 0; c < COLUMNS; c++) {
        if (isnan(row[c]))
            return RS_FAIL(err, "%s: %s is not a number at step %ld", series->path,
                           column_at(c).name, stepper->step);
        length += rs_number_format(row[c], line + length);
        line[length++] = c + 1 < COLUMNS ? ' ' : '\n';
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

#include "run/series.h"

#include "base/number.h"
#include "base/output.h"
#include "base/text.h"
#include "run/archive.h"
#include "table/print.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LEADING = 5, COUNTS = 2, COLUMNS = LEADING + RS_TOTALS + COUNTS + RS_ACCOUNTS };
enum { MOST_COLUMNS = COLUMNS + RS_SERIES_EXTRAS };

const rs_column rs_extra_columns[RS_SERIES_EXTRAS] = {{"energy_error", "erg/cm2"},
                                                      {"inflow_entropy", "erg/g/K"},
                                                      {"steering", "1"},
                                                      {"magnetic", "erg/cm2"},
                                                      {"b_max", "G"},
                                                      {"div_b", "1"},
                                                      {"limiter_energy", "erg/cm2"}};

static bool has_column(const rs_series *series, int c)
{
    return c < COLUMNS || (series->extras & 1 << (c - COLUMNS)) != 0;
}

static rs_column column_at(int c)
{
    static const rs_column own[LEADING + COUNTS] = {
        {"step", "1"},     {"time", "s"},       {"dt", "s"},     {"limit", "1"},
        {"z_limit", "cm"}, {"iterations", "1"}, {"retries", "1"}};
    if (c >= COLUMNS)
        return rs_extra_columns[c - COLUMNS];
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
    for (int c = 0; c < MOST_COLUMNS; c++)
        if (has_column(series, c))
            (void)fprintf(file, " %s", units ? column_at(c).unit : column_at(c).name);
    (void)fputc('\n', file);
}

int rs_series_extras_in(const char *line)
{
    if (rs_text_after(line, "# step time dt ") == NULL)
        return RS_UNSET;
    int extras = 0;
    for (int c = COLUMNS; c < MOST_COLUMNS; c++)
        extras |= (strstr(line, column_at(c).name) != NULL) << (c - COLUMNS);
    return extras;
}

static rs_status put_heading(const rs_series *series, const char *command, rs_error *err)
{
    rs_header header = {0};
    const rs_status status = rs_limit_legend(&header, err);
    put_line(series, false);
    put_line(series, true);
    for (size_t i = 0; i < header.count; i++)
        (void)fprintf(series->file, "# %s = %s\n", header.entries[i].key, header.entries[i].value);
    rs_header_free(&header);
    (void)fprintf(series->file, "# %s: %s\n", RS_HISTORY, command);
    put_line(series, false);
    return status;
}

/* Two runs would interleave their rows. */
static rs_status open_file(rs_series *series, rs_error *err)
{
    if ((series->file = fopen(series->path, "ae")) == NULL)
        return cannot_write(series, err);
    if (!rs_output_in_place(series->path) && !rs_archive_lock(fileno(series->file)))
        return RS_FATAL(err, "%s is in use by another run; wait for it, or give another --series",
                        series->path);
    return RS_OK;
}

/* The names are those of GNU's numbered backups. */
static rs_status set_aside(rs_series *series, const rs_run_job *job, rs_error *err)
{
    char file[PATH_MAX], name[PATH_MAX + 32];
    if (realpath(series->path, file) == NULL)
        return cannot_write(series, err);
    long number = 0;
    do
        (void)snprintf(name, sizeof name, "%s.~%ld~", file, ++number);
    while (access(name, F_OK) == 0);
    if (rename(file, name) != 0)
        return cannot_write(series, err);
    rs_error note = {0};
    rs_error_set(&note,
                 "%s does not lead up to this run, and is kept as %s; --overwrite replaces it",
                 series->path, strrchr(name, '/') + 1);
    if (job->inform != NULL)
        job->inform(note.text);
    (void)fclose(series->file);
    return open_file(series, err);
}

rs_status rs_series_open(rs_series *series, const rs_run_job *job, const rs_series_plan *plan,
                         int extras, rs_error *err)
{
    const bool goes_on = plan->start == RS_SERIES_CONTINUE || plan->start == RS_SERIES_RESUME;
    *series = (rs_series){.path = job->options->series, .extras = goes_on ? plan->extras : extras};
    RS_TRY(open_file(series, err));
    if (plan->start == RS_SERIES_SET_ASIDE)
        RS_TRY(set_aside(series, job, err));
    if (!rs_output_in_place(series->path) && ftruncate(fileno(series->file), plan->keep) != 0)
        return cannot_write(series, err);
    if (plan->unmarked)
        (void)fputs("# " RS_CUT_MARK "\n", series->file);
    if (plan->start == RS_SERIES_CONTINUE)
        (void)fprintf(series->file, "# " RS_SERIES_CONTINUED ": %s\n", job->command);
    if (!goes_on && plan->keep > 0)
        (void)fputs("\n\n", series->file);
    if (!goes_on)
        RS_TRY(put_heading(series, job->command, err));
    return fflush(series->file) == 0 ? RS_OK : cannot_write(series, err);
}

rs_status rs_series_put(rs_series *series, const rs_series_entry *entry, rs_error *err)
{
    const rs_step_report *const report = entry->report;
    double row[MOST_COLUMNS] = {(double)entry->step, entry->time, report->step.dt,
                                report->step.limit, report->step.z};
    memcpy(row + COLUMNS, entry->extras, sizeof entry->extras);
    memcpy(row + LEADING, entry->totals, RS_TOTALS * sizeof *row);
    row[LEADING + RS_TOTALS] = (double)report->iterations;
    row[LEADING + RS_TOTALS + 1] = (double)report->retries;
    memcpy(row + COLUMNS - RS_ACCOUNTS, entry->added, RS_ACCOUNTS * sizeof *row);
    char line[MOST_COLUMNS * RS_NUMBER_MAX] = "";
    size_t length = 0;
    for (int c = 0; c < MOST_COLUMNS; c++) {
        if (!has_column(series, c))
            continue;
        if (isnan(row[c]))
            return RS_FAIL(err, "%s: %s is not a number at step %ld", series->path,
                           column_at(c).name, entry->step);
        length += rs_number_format(row[c], line + length);
        line[length++] = ' ';
    }
    line[length - 1] = '\n';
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

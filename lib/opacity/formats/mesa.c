/* The tables of MESA's kap module: a title, a line of names above their values, a line that defines
 * log R, the columns, and the rows. */
#include "base/number.h"
#include "base/text.h"
#include "opacity/formats/kap_file.h"

enum { FORM, VERSION, HYDROGEN, METALS, COLUMNS, R_MIN, R_MAX, ROWS, T_MIN, T_MAX, FACTS };

static size_t next_filled(const rs_kap_file *file, size_t i)
{
    do
        i++;
    while (i < file->line_count && *file->lines[i] == '\0');
    return i;
}

static const char *line_at(const rs_kap_file *file, size_t i)
{
    return i < file->line_count ? file->lines[i] : "";
}

static rs_status read_facts(const rs_kap_file *file, size_t names, double facts[FACTS],
                            rs_error *err)
{
    const char *const line = line_at(file, next_filled(file, names));
    if (rs_number_fields(line, facts, FACTS, NULL) == FACTS && facts[FORM] == 1)
        return RS_OK;
    return RS_FAIL(err,
                   "%s:%zu: not a MESA table of form 1; give one with fixed metals, such as "
                   "gs98_z0.02_x0.7.data",
                   file->name, names + 2);
}

static rs_status mesa_list(rs_kap_file *file, rs_error *err)
{
    for (size_t i = 0; i < file->line_count; i++) {
        const char *const line = file->lines[i];
        if (rs_text_after(line, "form") == NULL || rs_kap_after(line, "logTs") == NULL)
            continue;
        double facts[FACTS];
        RS_TRY(read_facts(file, i, facts, err));
        RS_TRY(rs_kap_add(file, i, (rs_composition){facts[HYDROGEN], facts[METALS]}, false, err));
    }
    return RS_OK;
}

static rs_status mesa_read(const rs_kap_table *table, rs_kap_grid *grid, rs_error *err)
{
    const rs_kap_file *const file = table->file;
    double facts[FACTS];
    RS_TRY(read_facts(file, table->first, facts, err));
    size_t i = next_filled(file, next_filled(file, table->first)), count = 0;
    if (rs_kap_after(line_at(file, i), "logR") == NULL)
        return RS_FAIL(err, "%s:%zu: the axis of the columns is not understood; it must be logR",
                       file->name, i + 1);
    i = next_filled(file, i);
    RS_TRY(rs_kap_at(file, i, rs_kap_columns(line_at(file, i), grid, err), err));
    if ((double)grid->columns != facts[COLUMNS])
        return RS_FAIL(err, "%s:%zu: %zu columns where the heading has %g; fetch the file again",
                       file->name, i + 1, grid->columns, facts[COLUMNS]);
    while ((double)grid->rows < facts[ROWS]) {
        i = next_filled(file, i);
        if (i >= table->end)
            return RS_FAIL(err, "%s:%zu: cut short after %zu of %g rows; fetch the file again",
                           file->name, table->end, grid->rows, facts[ROWS]);
        RS_TRY(rs_kap_at(file, i, rs_kap_row(file->lines[i], false, grid, &count, err), err));
    }
    return RS_OK;
}

const rs_kap_format rs_kap_mesa = {mesa_list, mesa_read};

/* The rows of a text table, and where one table ends and the next begins. */
#include "base/text.h"
#include "table/heading.h"
#include "table/preamble.h"
#include "table/print.h"

#include <math.h>
#include <string.h>

/* The rows and cells that are parsed together. */
enum { ROWS_MAX = 4096, CELLS_MAX = 1 << 16 };

/* A second thread pays after so many rows, and for so many cells at once. */
enum { LONG_TABLE = 1 << 15, CELLS_TO_SHARE = 1 << 13 };

typedef struct {
    char separator;
    bool after_ours;        /* the table before this one was written by radstep */
    bool point, sure_comma; /* the decimal marks seen so far */
    bool doubtful;          /* some mark may part thousands */
    long comma_line;        /* where a comma first served as one */
    long inside_until;      /* a line that is known to belong to this table */
    size_t plain;           /* the last rows that were bare numbers, one on each line */
    rs_line_cells cells;
    const char *starts[ROWS_MAX + 1];
    double values[CELLS_MAX];
} text_source;

static rs_status cut_short(const rs_source *source, rs_error *err)
{
    err->input_cut = true;
    return RS_FAIL_AT(source->lines, err,
                      "the table was cut short, with no '# end'; see whether the program that "
                      "wrote it failed");
}

static rs_status next_table(rs_source *source, void *self, rs_error *err)
{
    text_source *const t = self;
    const bool first = rs_lines_number(source->lines) == 0;
    rs_preamble_end end = RS_NO_TABLE;
    RS_TRY(rs_preamble_read(source, &t->cells, &end, &t->separator, err));
    if (end == RS_NO_ROWS && (t->after_ours || source->origin == RS_FROM_RADSTEP))
        return cut_short(source, err);
    if (end == RS_NO_ROWS)
        return RS_FAIL_AT(source->lines, err, "no rows of numbers%s",
                          first ? "; give a table, or a model in a known format"
                                : " follow this heading");
    if (end == RS_NO_TABLE)
        rs_header_free(&source->columns);
    source->rows = end == RS_ROWS ? SIZE_MAX : 0;
    t->after_ours = source->origin == RS_FROM_RADSTEP;
    t->point = t->doubtful = t->sure_comma = false;
    t->comma_line = 0;
    t->plain = 0;
    return RS_OK;
}

static rs_status check_marks(const rs_source *source, text_source *t, rs_error *err)
{
    t->point |= t->cells.point;
    t->doubtful |= t->cells.doubtful;
    t->sure_comma |= t->cells.sure_comma || t->cells.separator == ';';
    if (t->cells.comma && t->comma_line == 0)
        t->comma_line = rs_lines_number(source->lines);
    if (t->point && t->comma_line > 0 && t->doubtful)
        return RS_FAIL_AT(source->lines, err,
                          "numbers have both points and commas in them (a comma first on line "
                          "%ld); use one decimal mark, and no thousands separators",
                          t->comma_line);
    return RS_OK;
}

static rs_status close_table(rs_source *source, const text_source *t, rs_error *err)
{
    source->rows = 0;
    if (t->comma_line > 0 && !t->sure_comma)
        return RS_FAIL(err,
                       "%s:%ld: a comma may mark decimals or part thousands here; write numbers "
                       "with a decimal point",
                       rs_lines_name(source->lines), t->comma_line);
    return RS_OK;
}

static bool fits(const rs_source *source, const rs_line_cells *cells)
{
    return rs_cells_fit(cells, source->columns.count);
}

/* A last row that stops short in a table of ours is the sign of a crash, not of a typing slip. */
static rs_status refuse_width(const rs_source *source, size_t cells, rs_error *err)
{
    rs_lines_error(source->lines, err, "the row has %zu cells, but the table has %zu columns",
                   cells, source->columns.count);
    char *line = NULL;
    rs_error ignored = {0};
    if (source->origin == RS_FROM_RADSTEP &&
        rs_lines_next(source->lines, &line, &ignored) == RS_OK && line == NULL)
        return cut_short(source, err);
    return RS_FAILED;
}

static rs_status take_cells(const rs_source *source, text_source *t, double *row, rs_error *err)
{
    const rs_line_cells *const cells = &t->cells;
    if (!fits(source, cells))
        return refuse_width(source, cells->filled, err);
    for (size_t c = 0; c < source->columns.count; c++) {
        row[c] = cells->value[c];
        if (!isnan(row[c]) || source->ignored[c])
            continue;
        const char *const name = source->columns.entries[c].key, *const text = cells->text[c];
        if (*text == '\0')
            return RS_FAIL_AT(source->lines, err, "%s is empty; fill it in, or remove the row",
                              name);
        return RS_FAIL_AT(source->lines, err, "%s is '%.40s', not a number; %s", name, text,
                          strchr(text, ',') != NULL ? "leave out thousands separators"
                                                    : "mend it, or remove the row");
    }
    return check_marks(source, t, err);
}

static bool is_blank(const char *line)
{
    return line[strspn(line, " \t,;\"")] == '\0';
}

static rs_status holds_names(const rs_source *source, text_source *t, const char *text, bool *names,
                             rs_error *err)
{
    rs_header found = {0};
    const rs_status status = rs_heading_names(text, 1, RS_COLUMNS_MAX, &t->cells, &found, err);
    bool same = found.count == source->columns.count;
    for (size_t c = 0; same && c < found.count; c++)
        same = strcmp(found.entries[c].key, source->columns.entries[c].key) == 0;
    *names = same || (t->cells.numbers == 0 && 2 * rs_heading_known(&found) > found.count);
    rs_header_free(&found);
    return status;
}

typedef enum { MORE_ROWS, NEW_TABLE, FOOTNOTES } sequel;

/* Reads from the mark to the next row of numbers, to see what the text in between is. */
static rs_status look_ahead(const rs_source *source, text_source *t, sequel *what, rs_error *err)
{
    rs_lines_rewind(source->lines);
    rs_lines_mark(source->lines);
    for (*what = FOOTNOTES; *what == FOOTNOTES;) {
        char *line = NULL;
        RS_TRY(rs_lines_next_record(source->lines, &line, err));
        if (line == NULL)
            return RS_OK;
        const char *const comment = rs_comment_text(line);
        bool names = false;
        RS_TRY(holds_names(source, t, comment != NULL ? comment : line, &names, err));
        rs_cells_detect(&t->cells, comment != NULL ? "" : line);
        if (names)
            *what = NEW_TABLE;
        else if (t->cells.numbers > 0 &&
                 (2 * t->cells.numbers > t->cells.filled || fits(source, &t->cells)))
            *what = MORE_ROWS;
    }
    t->inside_until = rs_lines_number(source->lines);
    return RS_OK;
}

/* In a table that a person made, blank lines part two tables only if names follow them. */
static rs_status pass_gap(rs_source *source, text_source *t, long blanks, rs_error *err)
{
    sequel what = MORE_ROWS;
    RS_TRY(look_ahead(source, t, &what, err));
    if (what != FOOTNOTES)
        rs_lines_rewind(source->lines);
    if (what == FOOTNOTES || (what == NEW_TABLE && blanks >= 2))
        return close_table(source, t, err);
    return RS_OK;
}

static rs_status take_comment(rs_source *source, const text_source *t, const char *comment,
                              rs_error *err)
{
    if (strcmp(comment, "end") == 0)
        return close_table(source, t, err);
    const bool ecsv = rs_text_after(comment, "ECSV");
    const bool heading = ecsv || rs_text_after(comment, RS_HISTORY ":");
    if (strcmp(comment, RS_CUT_MARK) != 0 && !(source->origin == RS_FROM_RADSTEP && heading))
        return RS_OK;
    const rs_status status = cut_short(source, err);
    if (ecsv) /* the next table needs its first line */
        rs_lines_rewind(source->lines);
    return status;
}

static bool is_ruler(const char *line)
{
    return line[strspn(line, " \t|+-=_`")] == '\0' &&
           (strstr(line, "---") != NULL || strstr(line, "===") != NULL ||
            strstr(line, "```") != NULL);
}

/* Lines that hold no number may be a ruler, or the names again at the top of a page. */
static rs_status take_other(rs_source *source, text_source *t, char *line, double *row, bool *found,
                            rs_error *err)
{
    const char *const comment = rs_comment_text(line);
    if (comment != NULL)
        return take_comment(source, t, comment, err);
    bool harmless = is_ruler(line);
    rs_cells_split(&t->cells, line, t->separator);
    if (!fits(source, &t->cells))
        rs_cells_detect_among(&t->cells, line, source->columns.count);
    if (t->cells.numbers == 0 && !harmless) {
        RS_TRY(holds_names(source, t, line, &harmless, err));
        rs_cells_split(&t->cells, line, t->separator);
    }
    *found = !harmless && t->cells.filled > 0;
    return *found ? take_cells(source, t, row, err) : RS_OK;
}

static void note_points(text_source *t, const char *text, const char *end)
{
    if (!t->point && memchr(text, '.', (size_t)(end - text)) != NULL)
        t->point = t->doubtful = true; /* unexamined, for speed */
}

static rs_status find_row(rs_source *source, text_source *t, double *row, bool *found,
                          rs_error *err)
{
    const bool ours = source->origin == RS_FROM_RADSTEP;
    for (long blanks = 0; source->rows > 0 && !*found;) {
        char *line = NULL;
        rs_lines_mark(source->lines);
        RS_TRY(rs_lines_next_record(source->lines, &line, err));
        if (line == NULL)
            return ours ? cut_short(source, err) : close_table(source, t, err);
        source->line = rs_lines_number(source->lines);
        const char *const end = t->comma_line == 0
                                    ? rs_cells_quick(line, t->separator, row, source->columns.count)
                                    : NULL;
        t->plain = end != NULL && *end == '\0' ? t->plain + 1 : 0;
        if (t->plain > 0) {
            note_points(t, line, end);
            *found = true;
        } else if (is_blank(line)) {
            blanks++;
        } else if (blanks > 0 && !ours && source->line > t->inside_until) {
            RS_TRY(pass_gap(source, t, blanks, err));
        } else {
            RS_TRY(take_other(source, t, line, row, found, err));
        }
    }
    return RS_OK;
}

/* A bad row leaves the table open, and any other failure ends it. */
static rs_status next_row(rs_source *source, void *self, size_t index, double *row, rs_error *err)
{
    bool found = false;
    const rs_status status = find_row(source, self, row, &found, err);
    source->rows = found ? SIZE_MAX : index;
    return status;
}

/* Parses the lines that have been found, and returns how many come before any other kind. */
static size_t parse_plain(text_source *t, size_t count, size_t width)
{
    const bool worth = t->plain >= LONG_TABLE && count * width >= CELLS_TO_SHARE;
    size_t plain = count;
#pragma omp parallel for if (worth) reduction(min : plain) default(none) shared(t, count, width)
    for (size_t r = 0; r < count; r++) {
        const char *const end =
            rs_cells_quick(t->starts[r], t->separator, t->values + r * width, width);
        if ((end == NULL || end[*end == '\r'] != '\n') && r < plain)
            plain = r;
    }
    return plain;
}

/* It tries no more lines than have just been plain, so that no work is done in vain many times. */
static rs_status next_rows(rs_source *source, void *self, size_t index, rs_row_block *rows,
                           rs_error *err)
{
    text_source *const t = self;
    const size_t width = source->columns.count;
    const size_t room = CELLS_MAX / width < ROWS_MAX ? CELLS_MAX / width : ROWS_MAX;
    size_t count = 0;
    if (t->plain == 0)
        return RS_OK;
    source->rows = index; /* a failure ends the table */
    RS_TRY(
        rs_lines_ahead(source->lines, t->plain < room ? t->plain : room, t->starts, &count, err));
    count = parse_plain(t, count, width);
    note_points(t, t->starts[0], t->starts[count]);
    rs_lines_pass(source->lines, t->starts, count);
    t->plain += count;
    source->rows = SIZE_MAX;
    source->line = rs_lines_number(source->lines);
    *rows = (rs_row_block){.cells = t->values, .count = count, .along = width, .across = 1};
    return RS_OK;
}

const rs_source_kind rs_text_source = {
    .size = sizeof(text_source), .next = next_table, .row = next_row, .rows = next_rows};

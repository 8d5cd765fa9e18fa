#include "table/heading.h"

#include "base/text.h"
#include "table/names.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LABEL_MAX = 256 };

static bool opens_bracket(const char *text)
{
    return *text == '[' || *text == '(';
}

static bool is_logarithm(const char *word, size_t length)
{
    static const char *const words[] = {"ln", "lg", "log", "log10"};
    for (size_t i = 0; i < RS_LENGTH(words); i++)
        if (strlen(words[i]) == length && strncasecmp(word, words[i], length) == 0)
            return true;
    return false;
}

static char *drop_brackets(char *text)
{
    text = rs_text_trim(text);
    const size_t length = strlen(text);
    if (length < 2 || !opens_bracket(text) || strchr(")]", text[length - 1]) == NULL)
        return text;
    text[length - 1] = '\0';
    return rs_text_trim(text + 1);
}

/* Parts "T [K]" and "log(T) (K)" into name and unit; "log(T/K)" is all name. */
static rs_status add_label(rs_header *columns, char *label, const char *marks, rs_error *err)
{
    size_t cut = strcspn(label, marks);
    if (label[cut] == '(' && is_logarithm(label, strcspn(label, " (")) &&
        label[strcspn(label, " (") + (label[cut - 1] == ' ')] == '(')
        cut += 1 + strcspn(label + cut + 1, marks);
    char name[LABEL_MAX];
    (void)snprintf(name, sizeof name, "%.*s", (int)cut, label);
    char *const unit = label + cut + (label[cut] != '\0' && !opens_bracket(label + cut));
    return rs_header_add(columns, rs_text_trim(name), drop_brackets(unit), err);
}

static bool is_unit_of(const char *name, const char *text)
{
    const rs_meaning meaning = rs_name_sense(name).meaning;
    double factor = 0;
    return meaning != RS_IS_OTHER && isalpha((unsigned char)text[opens_bracket(text)]) &&
           !is_logarithm(text, strlen(text)) && rs_meaning_factor(meaning, text, &factor);
}

/* Between blanks, "log" goes with the next word, and "[km]" with the one before. With `bare`, so
 * does "km". */
static size_t join_label(const rs_line_cells *cells, size_t i, bool bare, char label[LABEL_MAX])
{
    char *const *const text = cells->text;
    (void)snprintf(label, LABEL_MAX, "%s", text[i]);
    while (++i < cells->filled && cells->separator == ' ' &&
           (opens_bracket(text[i]) || is_logarithm(text[i - 1], strlen(text[i - 1])) ||
            (bare && is_unit_of(label, text[i]))))
        rs_text_append(label, LABEL_MAX, " ", "%s", text[i]);
    return i;
}

static rs_status add_labels(const rs_line_cells *cells, const char *marks, bool bare,
                            rs_header *columns, rs_error *err)
{
    for (size_t i = 0; i < cells->filled;) {
        char label[LABEL_MAX];
        i = join_label(cells, i, bare, label);
        RS_TRY(add_label(columns, label, marks, err));
    }
    return RS_OK;
}

static bool split_at(rs_line_cells *cells, const char *line, char separator)
{
    if (separator != ' ' && strchr(line, separator) == NULL)
        return false;
    rs_cells_split(cells, line, separator);
    return cells->filled > 0;
}

/* An m alone is more often the unit than the column mass, and "by" a word than a field. */
static bool is_prose(const char *name)
{
    return (tolower((unsigned char)*name) == 'm' && !isalpha((unsigned char)name[1])) ||
           strcasecmp(name, "by") == 0;
}

/* A table of spectral lines has no quantity of a state. */
static bool is_of_line(const char *name)
{
    return strcasecmp(name, "species") == 0 || strcasecmp(name, "air") == 0 ||
           strcasecmp(name, "vacuum") == 0;
}

size_t rs_heading_known(const rs_header *columns)
{
    size_t known = 0;
    for (size_t i = 0; i < columns->count; i++) {
        const char *const name = columns->entries[i].key;
        known +=
            (rs_name_sense(name).meaning != RS_IS_OTHER && !is_prose(name)) || is_of_line(name);
    }
    return known;
}

rs_status rs_heading_names(const char *line, size_t least, size_t most, rs_line_cells *cells,
                           rs_header *columns, rs_error *err)
{
    size_t best = 0;
    for (const char *s = RS_SEPARATORS; *s != '\0'; s++) {
        if (!split_at(cells, line, *s) || cells->filled < least ||
            2 * cells->numbers > cells->filled)
            continue;
        rs_header trial = {0};
        rs_status status = add_labels(cells, "[(", false, &trial, err);
        if (status == RS_OK && trial.count > most) {
            rs_header_free(&trial);
            status = add_labels(cells, "[(", true, &trial, err);
        }
        /* A separator other than the blank is there on purpose, and wins a tie. */
        const size_t score = trial.count >= least && trial.count <= most
                                 ? 2 * rs_heading_known(&trial) + 1 + (*s != ' ')
                                 : 0;
        if (score > best) {
            best = score;
            rs_header_free(columns);
            *columns = trial;
        } else {
            rs_header_free(&trial);
        }
        RS_TRY(status);
    }
    return RS_OK;
}

rs_status rs_heading_weigh(const char *line, rs_line_cells *cells, size_t *known, size_t *width,
                           rs_error *err)
{
    rs_header columns = {0};
    const rs_status status = rs_heading_names(line, 1, RS_COLUMNS_MAX + 1, cells, &columns, err);
    *known = rs_heading_known(&columns);
    *width = columns.count;
    rs_header_free(&columns);
    return status;
}

/* Not the "5777 K" or "log g 4.44" of a title. */
static bool is_plain_unit(const char *text)
{
    return isalpha((unsigned char)*text) && strchr(text, '.') == NULL && rs_unit_size(text) > 0;
}

/* Makes one cell of "g cm-3". */
static void join_powers(rs_line_cells *cells)
{
    size_t kept = 1;
    for (size_t i = 1; i < cells->filled; i++) {
        char *const last = cells->text[kept - 1], *const end = last + strlen(last);
        if (is_plain_unit(cells->text[i]) && strchr(cells->text[i], '-') != NULL) {
            memset(end, ' ', (size_t)(cells->text[i] - end));
        } else {
            cells->text[kept] = cells->text[i];
            cells->value[kept++] = cells->value[i];
        }
    }
    cells->count = cells->filled = kept;
}

static bool mostly_units(const rs_line_cells *cells)
{
    size_t units = 0;
    for (size_t i = 0; i < cells->filled; i++) {
        const char *const text = cells->text[i];
        if (cells->value[i] != 1 && !isnan(cells->value[i]))
            return false;
        units += cells->value[i] != 1 && text[strspn(text, "-")] != '\0' &&
                 (opens_bracket(text) || is_plain_unit(text));
    }
    return units >= 2 || 2 * units > cells->filled;
}

bool rs_heading_is_units(const char *line, size_t count, bool declared, rs_line_cells *cells)
{
    /* Blanks come last here, since a unit may hold some. */
    for (size_t i = strlen(RS_SEPARATORS); i-- > 0;) {
        if (!split_at(cells, line, RS_SEPARATORS[i]))
            continue;
        if (cells->separator == ' ' && cells->filled > count && cells->numbers == 0)
            join_powers(cells);
        if (cells->filled <= count && count <= cells->count && (declared || mostly_units(cells)))
            return true;
    }
    return false;
}

rs_status rs_heading_give_unit(rs_header *columns, size_t index, char *unit, rs_error *err)
{
    char **const slot = &columns->entries[index].value;
    if (**slot != '\0')
        return RS_OK;
    char *const copy = strdup(drop_brackets(unit));
    if (copy == NULL)
        return RS_NO_MEMORY(err);
    free(*slot);
    *slot = copy;
    return RS_OK;
}

rs_status rs_heading_mentions(const char *line, rs_line_cells *cells, rs_header *columns,
                              rs_error *err)
{
    size_t column[RS_MEANINGS] = {0}; /* counted from 1 */
    for (size_t c = columns->count; c > 0; c--)
        column[rs_name_sense(columns->entries[c - 1].key).meaning] = c;
    rs_cells_split(cells, line, ' ');
    for (size_t i = 0; i + 1 < cells->filled; i++) {
        const bool in = i + 2 < cells->filled && strcasecmp(cells->text[i + 1], "in") == 0;
        char unit[LABEL_MAX];
        (void)snprintf(unit, sizeof unit, "%s", cells->text[i + 1 + in]);
        unit[strcspn(unit, ",;:")] = '\0';
        if (!(in || opens_bracket(unit)) || !is_unit_of(cells->text[i], unit))
            continue;
        const size_t c = column[rs_name_sense(cells->text[i]).meaning];
        if (c > 0)
            RS_TRY(rs_heading_give_unit(columns, c - 1, unit, err));
    }
    return RS_OK;
}

rs_status rs_heading_option(const char *text, rs_line_cells *cells, rs_header *columns,
                            rs_error *err)
{
    rs_cells_split(cells, text, strchr(text, ',') != NULL ? ',' : ' ');
    if (cells->filled == 0 || cells->numbers > 0)
        return RS_USAGE(
            err, "'%.80s' is not a list of columns; write it as in --columns z:km,T,-,lnrho", text);
    return add_labels(cells, "[(:=*", false, columns, err);
}

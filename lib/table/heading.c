#include "table/heading.h"

#include "base/text.h"
#include "table/names.h"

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

/* Between blanks, "log" goes with the next word, and "[km]" with the one before. */
static size_t join_label(const rs_cells *cells, size_t i, char label[LABEL_MAX])
{
    char *const *const text = cells->text;
    (void)snprintf(label, LABEL_MAX, "%s", text[i]);
    while (++i < cells->filled && cells->separator == ' ' &&
           (opens_bracket(text[i]) || is_logarithm(text[i - 1], strlen(text[i - 1])))) {
        const size_t used = strlen(label);
        (void)snprintf(label + used, LABEL_MAX - used, " %s", text[i]);
    }
    return i;
}

static rs_status add_labels(const rs_cells *cells, const char *marks, rs_header *columns,
                            rs_error *err)
{
    for (size_t i = 0; i < cells->filled;) {
        char label[LABEL_MAX];
        i = join_label(cells, i, label);
        RS_TRY(add_label(columns, label, marks, err));
    }
    return RS_OK;
}

static bool split_at(rs_cells *cells, const char *line, char separator)
{
    if (separator != ' ' && strchr(line, separator) == NULL)
        return false;
    rs_cells_split(cells, line, separator);
    return cells->filled > 0;
}

size_t rs_heading_known(const rs_header *columns)
{
    size_t known = 0;
    for (size_t i = 0; i < columns->count; i++)
        known += rs_name_understand(columns->entries[i].key).meaning != RS_IS_OTHER;
    return known;
}

rs_status rs_heading_names(const char *line, size_t least, size_t most, rs_cells *cells,
                           rs_header *columns, rs_error *err)
{
    size_t best = 0;
    for (const char *s = RS_SEPARATORS; *s != '\0'; s++) {
        if (!split_at(cells, line, *s) || cells->filled < least ||
            2 * cells->numbers > cells->filled)
            continue;
        rs_header trial = {0};
        const rs_status status = add_labels(cells, "[(", &trial, err);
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

rs_status rs_heading_weigh(const char *line, rs_cells *cells, size_t *known, size_t *width,
                           rs_error *err)
{
    rs_header columns = {0};
    const rs_status status = rs_heading_names(line, 1, RS_COLUMNS_MAX + 1, cells, &columns, err);
    *known = rs_heading_known(&columns);
    *width = columns.count;
    rs_header_free(&columns);
    return status;
}

static bool mostly_units(const rs_cells *cells)
{
    size_t units = 0;
    for (size_t i = 0; i < cells->filled; i++) {
        const char *const text = cells->text[i];
        if (cells->value[i] != 1 && !isnan(cells->value[i]))
            return false;
        units += cells->value[i] != 1 && text[strspn(text, "-")] != '\0' &&
                 (opens_bracket(text) || rs_unit_size(text) > 0);
    }
    return units >= 2 || 2 * units > cells->filled;
}

bool rs_heading_is_units(const char *line, size_t count, bool declared, rs_cells *cells)
{
    /* Blanks come last here, since a unit may hold some. */
    for (size_t i = strlen(RS_SEPARATORS); i-- > 0;)
        if (split_at(cells, line, RS_SEPARATORS[i]) && cells->filled <= count &&
            count <= cells->count && (declared || mostly_units(cells)))
            return true;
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

rs_status rs_heading_option(const char *text, rs_cells *cells, rs_header *columns, rs_error *err)
{
    rs_cells_split(cells, text, strchr(text, ',') != NULL ? ',' : ' ');
    if (cells->filled == 0 || cells->numbers > 0)
        return RS_USAGE(
            err, "'%.80s' is not a list of columns; write it as in --columns z:km,T,-,lnrho", text);
    return add_labels(cells, "[(:=*", columns, err);
}

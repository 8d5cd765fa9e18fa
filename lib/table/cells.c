#include "table/cells.h"

#include "base/number.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum { NUMERAL_MAX = 64 };

bool rs_cells_comment(const char *text)
{
    static const char *const errors[] = {"#N/A",  "#VALUE!", "#DIV/0!", "#REF!",
                                         "#NUM!", "#NAME?",  "#NULL!"};
    for (size_t i = 0; i < RS_LENGTH(errors) && *text == '#'; i++)
        if (strncmp(text, errors[i], strlen(errors[i])) == 0)
            return false;
    return *text == '#' || *text == '%' || *text == '!';
}

static char *cell_end(char *cell, char separator)
{
    bool quoted = false;
    size_t depth = 0;
    char *c = cell;
    for (; *c != '\0'; c++) {
        if (*c == '"')
            quoted = !quoted;
        if (quoted)
            continue;
        if (*c == '#' && (c == cell || rs_text_blank_length(c - 1) > 0) && rs_cells_comment(c)) {
            *c = '\0';
            break;
        }
        depth += *c == '(' || *c == '[';
        depth -= depth > 0 && (*c == ')' || *c == ']');
        if (depth == 0 && (separator == ' ' ? rs_text_blank_length(c) > 0 : *c == separator))
            break;
    }
    return c;
}

static char *unquote(char *cell)
{
    cell = rs_text_trim(cell);
    const size_t length = strlen(cell);
    if (length < 2 || (*cell != '"' && *cell != '\'') || cell[length - 1] != *cell)
        return cell;
    cell[length - 1] = '\0';
    return rs_text_trim(cell + 1);
}

static void add(rs_line_cells *cells, char *text, double value, bool number)
{
    if (cells->count > RS_COLUMNS_MAX)
        return;
    cells->text[cells->count] = text;
    cells->value[cells->count++] = value;
    cells->numbers += number;
    if (*text != '\0')
        cells->filled = cells->count;
}

static bool could_part_thousands(const char *text)
{
    text += rs_number_sign_length(text);
    const size_t before = strspn(text, "0123456789");
    return before >= 1 && before <= 3 && *text != '0' &&
           (text[before] == ',' || text[before] == '.') && strlen(text + before + 1) == 3 &&
           strspn(text + before + 1, "0123456789") == 3;
}

static bool add_with_comma(rs_line_cells *cells, char *text)
{
    char numeral[NUMERAL_MAX];
    const size_t length = strlen(text), comma = strcspn(text, ",");
    if (length >= sizeof numeral || comma == 0 || comma + 1 >= length)
        return false;
    memcpy(numeral, text, length + 1);
    numeral[comma] = '.';
    double value = 0;
    if (*rs_number_parse(numeral, &value) != '\0')
        return false;
    cells->comma = true;
    *(could_part_thousands(text) ? &cells->doubtful : &cells->sure_comma) = true;
    add(cells, text, value, true);
    return true;
}

/* A date such as 2024-01-05 is not three numbers run together. */
static bool add_numbers(rs_line_cells *cells, char *text)
{
    double *const values = cells->value + cells->count;
    const char *rest = NULL;
    const size_t count = rs_number_fields(text, values, RS_COLUMNS_MAX + 1 - cells->count, &rest);
    if (count == 0 || *rest != '\0' ||
        (count > 1 && (cells->separator != ' ' || strpbrk(text, ".eEdD") == NULL)))
        return false;
    cells->point |= strchr(text, '.') != NULL;
    cells->doubtful |= could_part_thousands(text);
    for (size_t i = 0; i < count; i++)
        add(cells, text, values[i], true);
    return true;
}

void rs_cells_split(rs_line_cells *cells, const char *line, char separator)
{
    cells->separator = separator;
    cells->count = cells->filled = cells->numbers = 0;
    cells->point = cells->comma = cells->doubtful = cells->sure_comma = false;
    memcpy(cells->copy, line, strlen(line) + 1);
    for (char *cell = cells->copy; cell != NULL && cells->count <= RS_COLUMNS_MAX;) {
        if (separator == ' ')
            cell += rs_text_span(cell, "");
        char *const end = cell_end(cell, separator);
        if (separator == ' ' && end == cell)
            break;
        char *const next = *end == '\0' ? NULL : end + 1 + (rs_text_blank_length(end) > 1);
        *end = '\0';
        char *const text = unquote(cell);
        if (!add_numbers(cells, text) && !add_with_comma(cells, text))
            add(cells, text, NAN, false);
        cell = next;
    }
}

void rs_cells_detect(rs_line_cells *cells, const char *line)
{
    char best = ' ';
    long best_score = 0;
    for (const char *s = RS_SEPARATORS; *s != '\0'; s++) {
        if (*s != ' ' && strchr(line, *s) == NULL)
            continue;
        rs_cells_split(cells, line, *s);
        if (cells->filled == 0)
            return;
        const long score = 3 * (long)cells->numbers - (long)cells->filled;
        if (*s == ' ' || score > best_score ||
            (score == best_score && *s == '\t' && cells->count > cells->filled)) {
            best = *s;
            best_score = score;
        }
    }
    if (cells->separator != best)
        rs_cells_split(cells, line, best);
}

bool rs_cells_fit(const rs_line_cells *cells, size_t width)
{
    return cells->filled <= width && width <= cells->count;
}

void rs_cells_detect_among(rs_line_cells *cells, const char *line, size_t width)
{
    rs_cells_detect(cells, line);
    const char detected = cells->separator;
    const size_t numbers = cells->numbers;
    if (width == 0 || numbers == 0 || rs_cells_fit(cells, width))
        return;
    for (const char *s = RS_SEPARATORS; *s != '\0'; s++) {
        rs_cells_split(cells, line, *s);
        if (cells->numbers >= (*s == ' ' ? numbers : 1) && rs_cells_fit(cells, width))
            return;
    }
    rs_cells_split(cells, line, detected);
}

const char *rs_cells_quick(const char *line, char separator, double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        while (*line == ' ' || (*line == '\t' && separator == ' '))
            line++;
        const char *const end = rs_number_parse(line, &values[i]);
        if (end == line || isnan(values[i]))
            return NULL;
        if (i + 1 == count)
            return *end == ' ' || *end == '\t' ? end + strspn(end, " \t") : end;
        if (*end != separator && !(*end == '\t' && separator == ' '))
            return NULL;
        line = end + 1;
    }
    return NULL;
}

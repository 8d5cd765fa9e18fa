#include "table/preamble.h"

#include "base/number.h"
#include "base/text.h"
#include "table/ecsv.h"
#include "table/heading.h"
#include "table/keys.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { KEY_MAX = 256, KEYS_MAX = 1000, NAMES_SURE = 2 };

#define UNITS "units"

typedef struct {
    rs_source *source;
    rs_line_cells *cells;
    rs_header texts; /* lines that may hold names or units; the key is UNITS for declared units */
    rs_header yaml;  /* the comments of an ECSV file */
    bool ecsv;       /* they have been read */
    size_t lines, bytes, keys;
    size_t last_width;   /* the words on the last of `texts` */
    size_t named_width;  /* and on the last that surely holds names */
    size_t likely_width; /* and on the last that starts with the name that the reader expects */
    long named_line;
    const rs_entry *names; /* the one of `texts` that was chosen for them */
} preamble;

char *rs_comment_text(char *line)
{
    char *text = line + strspn(line, " \t");
    const bool quoted = *text == '"';
    if (!rs_cells_comment(text + quoted))
        return NULL;
    size_t length = strlen(text);
    while (strchr(" \t,;", text[length - 1]) != NULL)
        length--;
    if (quoted && text[length - 1] != '"') { /* only the first of several cells */
        text[1] = '"';
        return text + 1;
    }
    text[length - quoted] = '\0';
    text += quoted;
    return text + strspn(text, "#%! \t");
}

/* Takes "key = value". A key that is no plain name stands in quotes, or has a blank after it. */
static rs_status take_setting(preamble *p, char *text, bool *taken, rs_error *err)
{
    const bool quoted = *text == '"' && strchr(text + 1, '"') != NULL;
    const char *const name = text + quoted;
    const size_t length = strcspn(name, quoted ? "\"" : " \t=");
    char *const end = text + length + (quoted ? 2 : 0), *const sign = end + strspn(end, " \t");
    const bool plain = rs_key_name_length(name) == length;
    *taken = false;
    if (length == 0 || length >= KEY_MAX || *sign != '=' || !(plain || quoted || sign > end))
        return RS_OK;
    *taken = plain || quoted; /* "z[km] = height" may yet give a unit */
    char key[KEY_MAX];
    (void)snprintf(key, sizeof key, "%.*s", (int)length, name);
    if (++p->keys > KEYS_MAX)
        return RS_FAIL_AT(p->source->lines, err, "more settings than the limit of %d", KEYS_MAX);
    rs_header *const header = &p->source->header;
    rs_header_remove(header, key);
    RS_TRY(rs_header_add(header, key, rs_text_trim(sign + 1), err));
    header->entries[header->count - 1].line = rs_lines_number(p->source->lines);
    return RS_OK;
}

static rs_status keep_text(preamble *p, const char *key, const char *text, rs_error *err)
{
    RS_TRY(rs_header_add(&p->texts, key, text, err));
    const long line = p->texts.entries[p->texts.count - 1].line = rs_lines_number(p->source->lines);
    size_t known = 0;
    RS_TRY(rs_heading_weigh(text, p->cells, &known, &p->last_width, err));
    const char *const usual = rs_header_get(p->source->given, RS_UNNAMED_COLUMNS);
    if (usual != NULL && strncasecmp(text + (*text == '"'), usual, strcspn(usual, ",")) == 0)
        p->likely_width = p->last_width;
    if (known >= NAMES_SURE) {
        p->named_width = p->last_width;
        p->named_line = line;
    }
    return RS_OK;
}

/* Any line but a setting, unless more follows the setting's number: "Teff = 5777 K, log g = 4.4".
 */
static bool may_be_title(const char *text)
{
    const char *value = text + rs_key_name_length(text);
    value += strspn(value, " \t");
    if (*value != '=')
        return true;
    value += 1 + strspn(value + 1, " \t");
    double number = 0;
    const char *const end = rs_number_parse(value, &number);
    return end > value && *end != '\0';
}

static rs_status take_text(preamble *p, char *text, rs_error *err)
{
    const char *rest = rs_text_after(text, RS_HISTORY ":");
    if (rest != NULL) {
        p->source->origin = RS_FROM_RADSTEP;
        return rs_header_add(&p->source->header, RS_HISTORY, rest + strspn(rest, " "), err);
    }
    if ((rest = rs_text_after(text, RS_NOTE ":")) != NULL)
        return rs_header_add(&p->source->header, RS_NOTE, rest + strspn(rest, " "), err);
    if ((rest = rs_text_after(text, UNITS ":")) != NULL)
        return keep_text(p, UNITS, rest, err);
    if ((rest = rs_text_after(text, "columns:")) != NULL)
        return keep_text(p, "", rest, err);
    bool taken = false, title = false;
    if (may_be_title(text))
        RS_TRY(rs_title_read(text, &p->source->header, &title, err));
    if (!title)
        RS_TRY(take_setting(p, text, &taken, err));
    return taken || *text == '\0' ? RS_OK : keep_text(p, "", text, err);
}

/* 0 while it is unknown. */
static size_t width_of(const preamble *p)
{
    return p->source->columns.count > 0 ? p->source->columns.count
           : p->named_width > 0         ? p->named_width
                                        : p->likely_width;
}

static size_t count_words(const rs_line_cells *cells)
{
    size_t given = 0;
    for (size_t i = 0; i < cells->filled; i++)
        given += *cells->text[i] != '\0';
    return given - cells->numbers;
}

/* A line with words is a row, and perhaps a bad one, only below names that it suits. A number
 * alone is most often the count of rows. */
static bool is_row(preamble *p, const char *line)
{
    const rs_line_cells *const c = p->cells;
    const size_t width = width_of(p);
    rs_cells_detect_among(p->cells, line, width);
    if (c->numbers == 0)
        return false;
    if (c->numbers == c->filled)
        return c->filled > 1 || p->last_width == 1;
    if (p->source->columns.count > 0 && c->numbers <= count_words(c))
        return false;
    const bool suits = width > 0 && (rs_cells_fit(c, width) ||
                                     (c->numbers + 1 >= width && 2 * c->numbers > c->filled));
    return (suits || p->source->origin == RS_FROM_RADSTEP) &&
           !rs_heading_is_units(line, width, false, p->cells);
}

static rs_status take_line(preamble *p, char *line, rs_preamble_end *end, rs_error *err)
{
    if (line[strspn(line, " \t,;\"")] == '\0')
        return RS_OK;
    *end = RS_NO_ROWS;
    p->bytes += strlen(line);
    if (++p->lines > RS_PREAMBLE_LINES_MAX || p->bytes > RS_PREAMBLE_BYTES_MAX)
        return RS_FAIL_AT(p->source->lines, err,
                          "no row of numbers within the limit of %d lines and %d MiB for a header",
                          RS_PREAMBLE_LINES_MAX, RS_PREAMBLE_BYTES_MAX >> 20);
    if (!p->ecsv && (rs_ecsv_starts(line) || (p->yaml.count > 0 && *line == '#'))) {
        RS_TRY(rs_header_add(&p->yaml, "", line, err));
        p->yaml.entries[p->yaml.count - 1].line = rs_lines_number(p->source->lines);
        return RS_OK;
    }
    if (p->yaml.count > 0 && !p->ecsv) {
        p->ecsv = true;
        RS_TRY(rs_ecsv_read(&p->yaml, p->source, err));
        if (p->source->origin == RS_FROM_RADSTEP) /* its line of names is sure to come next */
            return keep_text(p, "", line, err);
    }
    char *const comment = rs_comment_text(line);
    if (comment != NULL && strcmp(comment, "end") == 0 && p->texts.count > 0)
        *end = RS_EMPTY_TABLE;
    else if (comment == NULL && is_row(p, line))
        *end = RS_ROWS;
    else
        return take_text(p, comment != NULL ? comment : rs_text_trim(line), err);
    return RS_OK;
}

static rs_status take_unnamed(const preamble *p, size_t least, size_t most, rs_error *err)
{
    rs_header *const columns = &p->source->columns;
    const char *const usual = rs_header_get(p->source->given, RS_UNNAMED_COLUMNS);
    if (usual != NULL)
        RS_TRY(rs_heading_option(usual, p->cells, columns, err));
    if (usual != NULL && columns->count >= least && columns->count <= most)
        return RS_OK;
    return RS_FAIL_AT(p->source->lines, err, "no line names the %zu columns; %s", least,
                      usual != NULL ? "name them in a line above the rows"
                                    : "name them in order, as in --columns z:km,T,lnrho");
}

/* Of the lines with the right width, the last of those with the most known names. */
static rs_status choose_names(preamble *p, size_t least, size_t most, rs_error *err)
{
    rs_header *const columns = &p->source->columns;
    size_t best = 0;
    for (size_t i = 0; i < p->texts.count; i++) {
        const rs_entry *const text = &p->texts.entries[i];
        if (*text->key != '\0')
            continue;
        rs_header trial = {0};
        const rs_status status = rs_heading_names(text->value, least, most, p->cells, &trial, err);
        const size_t known = rs_heading_known(&trial);
        if (trial.count > 0 && known >= best &&
            (known > 0 || columns->count == 0 ||
             !rs_heading_is_units(text->value, trial.count, false, p->cells))) {
            best = known;
            p->names = text;
            rs_header_free(columns);
            *columns = trial;
        } else {
            rs_header_free(&trial);
        }
        RS_TRY(status);
    }
    if (best < NAMES_SURE && p->named_width > 0 &&
        (p->named_width < least || p->named_width > most) && (columns->count == 0 || best == 0))
        return RS_FAIL_AT(
            p->source->lines, err,
            "the row has %zu cells, but line %ld names %zu columns; mend one of them, "
            "or name the columns with --columns",
            least, p->named_line, p->named_width);
    return columns->count > 0 ? RS_OK : take_unnamed(p, least, most, err);
}

static rs_status name_columns(preamble *p, size_t least, size_t most, rs_error *err)
{
    const size_t count = p->source->columns.count;
    if (least > RS_COLUMNS_MAX)
        return RS_FAIL_AT(p->source->lines, err, "more columns than the limit of %d",
                          RS_COLUMNS_MAX);
    if (count == 0)
        RS_TRY(choose_names(p, least, most < RS_COLUMNS_MAX ? most : RS_COLUMNS_MAX, err));
    else if (count < least || count > most)
        return RS_FAIL_AT(p->source->lines, err,
                          "the row has %zu cells, but %s names %zu; name each, with - for one to "
                          "pass over",
                          least, p->yaml.count > 0 ? "the header" : "--columns", count);
    for (size_t i = 0; i < p->texts.count; i++)
        if (&p->texts.entries[i] != p->names)
            RS_TRY(rs_units_take(p->source, p->cells, &p->texts.entries[i], err));
    for (size_t i = 0; i < p->texts.count && p->source->origin == RS_FROM_PERSON; i++)
        RS_TRY(rs_heading_mentions(p->texts.entries[i].value, p->cells, &p->source->columns, err));
    return RS_OK;
}

static rs_status read_lines(preamble *p, rs_preamble_end *end, char *separator, rs_error *err)
{
    rs_source *const source = p->source;
    if (source->options->columns[0] != '\0')
        RS_TRY(rs_heading_option(source->options->columns, p->cells, &source->columns, err));
    char *line = NULL;
    for (*end = RS_NO_TABLE; *end != RS_ROWS && *end != RS_EMPTY_TABLE;) {
        rs_lines_mark(source->lines);
        RS_TRY(rs_lines_next_record(source->lines, &line, err));
        if (line == NULL)
            return RS_OK;
        RS_TRY(take_line(p, line, end, err));
    }
    if (*end == RS_EMPTY_TABLE)
        return name_columns(p, 1, RS_COLUMNS_MAX, err);
    rs_cells_detect_among(p->cells, line, width_of(p));
    *separator = p->cells->separator;
    RS_TRY(name_columns(p, p->cells->filled, p->cells->count, err));
    rs_lines_rewind(source->lines);
    return RS_OK;
}

rs_status rs_preamble_read(rs_source *source, rs_line_cells *cells, rs_preamble_end *end,
                           char *separator, rs_error *err)
{
    preamble p = {.source = source, .cells = cells};
    const rs_status status = read_lines(&p, end, separator, err);
    rs_header_free(&p.texts);
    rs_header_free(&p.yaml);
    return status;
}

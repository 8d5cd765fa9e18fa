/* One line of a table, split into cells whatever parts them. */
#ifndef RS_TABLE_CELLS_H
#define RS_TABLE_CELLS_H

#include "base/lines.h"
#include "table/column.h"

/* In order of preference. A blank stands for any run of blanks and tabs. */
#define RS_SEPARATORS " ,;\t|"

/* Large, so allocate it; only what is used takes memory. */
typedef struct {
    char separator;
    size_t count;      /* RS_COLUMNS_MAX + 1 stands for any more than the limit */
    size_t filled;     /* without the empty cells at the end */
    size_t numbers;    /* "nan" counts */
    bool point, comma; /* the decimal marks that the numbers use */
    bool doubtful;     /* one of them could part thousands, as in "5,777" or "5.777" */
    bool sure_comma;   /* a comma that could not */
    char *text[RS_COLUMNS_MAX + 1];
    double value[RS_COLUMNS_MAX + 1]; /* NaN for a word */
    char copy[RS_LINE_MAX + 1];
} rs_line_cells;

/* Quotes and brackets keep a cell together, and a # after a blank starts a comment. Numbers that
 * run together become cells of their own. */
void rs_cells_split(rs_line_cells *cells, const char *line, char separator);

/* Splits at the separator that gives the most numbers and the fewest other cells. */
void rs_cells_detect(rs_line_cells *cells, const char *line);

/* Whether the cells can be a row of that many columns. */
bool rs_cells_fit(const rs_line_cells *cells, size_t width);

/* As rs_cells_detect, but prefers a separator that gives a row of `width` columns, whose empty
 * cells would count against it. A width of 0 is unknown. */
void rs_cells_detect_among(rs_line_cells *cells, const char *line, size_t width);

/* Whether a comment starts here. A spreadsheet's "#VALUE!" is a cell. */
bool rs_cells_comment(const char *text);

/* The fast path, for a line that starts with `count` plain numbers. Returns what follows them and
 * their blanks, or NULL for any other line. */
const char *rs_cells_quick(const char *line, char separator, double *values, size_t count);

#endif

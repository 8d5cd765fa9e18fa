/* What the readers of line lists share. */
#ifndef RS_OPACITY_LINES_LIST_FORMAT_H
#define RS_OPACITY_LINES_LIST_FORMAT_H

#include "base/lines.h"
#include "opacity/lines/list.h"

typedef struct {
    rs_lines *text;
    rs_line_list list;
    size_t capacity;
    /* Of each line, log10 of its isotopes' abundance. It is kept apart, since only the whole list
     * shows whether it is in gf already, or whether gf is a logarithm. */
    float *log_share;
    size_t share_capacity;
    size_t last_length, shortest; /* of the last row, and of those of the lines before it */
    bool unterminated;            /* the file does not end with a line break */
} rs_list_reading;

/* `shows` is asked of each of the first rows. `read` then starts at the top of the file. */
typedef struct {
    bool (*shows)(const char *row);
    rs_status (*read)(rs_list_reading *reading, rs_error *err);
} rs_list_format;

extern const rs_list_format rs_vald_list, rs_table_list, rs_kurucz_list, rs_moog_list;

/* Checks a line, and appends it. The message of a failure lacks the place. */
rs_status rs_list_add(rs_list_reading *reading, const rs_spectral_line *line, double log_share,
                      rs_error *err);

/* Puts "file:line: " before the message of a failure. */
rs_status rs_list_blame(const rs_list_reading *reading, rs_status status, rs_error *err);

/* The next row that is neither blank nor a comment, or NULL. */
rs_status rs_list_next_row(rs_list_reading *reading, char **row, rs_error *err);

/* Warns if the row has as many numbers as a line. */
void rs_list_skip_title(const rs_list_reading *reading, const char *row, const rs_error *err);

/* For formats of fixed columns: fails if the last row lacks its line break, and is shorter than all
 * the others. */
rs_status rs_list_check_end(const rs_list_reading *reading, rs_error *err);

/* The number that fills `width` columns from `from`, in a row of that `length`; `blank` if they are
 * blank. NAN for anything else, and for a number that the row's end cuts. */
double rs_list_field(const char *row, size_t length, size_t from, size_t width, double blank);

/* From log10 of the three gammas, or 0 for none. Above 20 the last is sigma + alpha. */
void rs_line_set_damping(rs_spectral_line *line, double radiative, double stark, double waals);
void rs_line_set_cross_section(rs_spectral_line *line, double sigma, double alpha);

/* Of a hydrogen atom against a far heavier one at 1e4 K, the mean speed in cm/s. */
double rs_perturber_speed(void);

/* Sorts the atoms of a formula in MOOG's digits. */
bool rs_species_from_formula(double formula, int charge, rs_line_species *species);

/* From a formula such as "Fe" or "H2O". Returns what follows it, or NULL if it is none. */
const char *rs_species_from_text(const char *text, rs_line_species *species);

/* log10 of the part of an element that has this mass number on the Earth; NAN if none could. */
double rs_isotope_log_share(int element, int mass);

#endif

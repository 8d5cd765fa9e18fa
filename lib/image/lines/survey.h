/* A first look at the lines, in a few columns of a state. */
#ifndef RS_IMAGE_LINES_SURVEY_H
#define RS_IMAGE_LINES_SURVEY_H

#include "image/lines/synthesis.h"

/* Gives an extent for each line of the list, in its order and in the synthesis's arena. There must
 * be a state, and no plan yet. */
rs_status rs_lines_survey(rs_synthesis *s, rs_line_extent **extents, rs_error *err);

void rs_extents_sort(rs_line_extent *extents, size_t count);

/* Its wing, if its opacity is multiplied by `scale`. */
double rs_line_wing(const rs_line_extent *line, double scale);

/* Whether its core forms above the top of the state, likewise. */
bool rs_forms_above(const rs_line_extent *line, double scale);

#endif

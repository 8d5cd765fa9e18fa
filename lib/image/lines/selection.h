/* From the user's line list to the lines that are computed. */
#ifndef RS_IMAGE_LINES_SELECTION_H
#define RS_IMAGE_LINES_SELECTION_H

#include "image/lines/request.h"

/* Reads the list, and keeps the lines that the gas has and that may reach the wavelengths asked
 * for, in the order of the file and with their damping complete. One warning names the species that
 * are left out. To find abundances, `ew` is the width to be matched. Needs freeing even on failure.
 */
rs_status rs_lines_select(const rs_synthesis_request *request, rs_line_list *list, rs_error *err);

/* Names the first few of some lines, for a message. Zero it to start. */
typedef struct {
    char text[RS_MESSAGE_MAX / 4];
    size_t count;
} rs_line_names;

/* As "Fe I 6173.334 A in air". */
void rs_line_names_add(rs_line_names *names, const rs_spectral_line *line);

#endif

/* Doubles to and from text, exactly and fast, whatever the locale. */
#ifndef RS_BASE_NUMBER_H
#define RS_BASE_NUMBER_H

#include <stddef.h>

enum { RS_NUMBER_MAX = 32 };

/* Writes the shortest text that reads back to `value`, with a terminator. Returns its length. */
size_t rs_number_format(double value, char text[RS_NUMBER_MAX]);

/* Reads the decimal number, "inf" or "nan" that starts at `text`, correctly rounded. Returns the
 * first character after it, or `text` when there is none. */
const char *rs_number_parse(const char *text, double *value);

#endif

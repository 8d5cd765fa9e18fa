/* The input file of Athena++: blocks such as <time>, with lines of "name = value # comment". */
#ifndef RS_FOREIGN_ATHENA_INPUT_H
#define RS_FOREIGN_ATHENA_INPUT_H

#include "foreign/run_folder.h"

/* Zero is empty. */
typedef struct {
    rs_run_path file;
    rs_header values;  /* under "block/name"; a block's own entry is "block/" */
    rs_header remarks; /* notes on lines that the code does not read as they look */
} rs_athena_input;

/* Whether a file, under whatever name, looks like one. */
bool rs_athena_is_input(const char *path);

/* `input` needs freeing either way. */
rs_status rs_athena_input_read(const char *path, rs_athena_input *input, rs_error *err);
void rs_athena_input_free(rs_athena_input *input);

bool rs_athena_has(const rs_athena_input *input, const char *key);
const char *rs_athena_text(const rs_athena_input *input, const char *key, const char *fallback);

/* As the code's atof and atoi: the number that the value starts with, or else 0. */
double rs_athena_real(const rs_athena_input *input, const char *key, double fallback);
long rs_athena_integer(const rs_athena_input *input, const char *key, long fallback);

bool rs_athena_flag(const rs_athena_input *input, const char *key);

/* For a parameter with no default, which must be above `least`. */
rs_status rs_athena_require(const rs_athena_input *input, const char *key, double least,
                            double *value, rs_error *err);

/* A key such as "mesh/x3min", for an axis counted from 0. */
typedef struct {
    char text[48];
} rs_athena_key;

rs_athena_key rs_athena_along(const char *before, int axis, const char *after);

#endif

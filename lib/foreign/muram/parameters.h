/* MURaM's parameters.dat, read by the rules of its own parser, dfparser.C. */
#ifndef RS_FOREIGN_MURAM_PARAMETERS_H
#define RS_FOREIGN_MURAM_PARAMETERS_H

#include "foreign/run_folder.h"

/* Adds an entry for each line that is no comment, with the line's number. A name may repeat, and
 * may be any text. `parameters` needs freeing either way. */
rs_status rs_muram_parameters_read(const char *path, rs_header *parameters, rs_error *err);

/* Each line of that name overwrites as many of the `count` values as it can give. */
void rs_muram_reals(const rs_header *parameters, const char *name, double *values, size_t count);
void rs_muram_integers(const rs_header *parameters, const char *name, double *values, size_t count);

/* One value, or the fallback. */
double rs_muram_real(const rs_header *parameters, const char *name, double fallback);
rs_run_path rs_muram_word(const rs_header *parameters, const char *name, const char *fallback);

#endif

/* Opacity presets: libconfuse files that hold the coefficients of a formula, or name tables. */
#ifndef RS_OPACITY_PRESET_H
#define RS_OPACITY_PRESET_H

#include "opacity/formula.h"

typedef struct {
    rs_formula_terms terms;
    char *tables; /* a list of files in place of the formula, or NULL; the caller frees it */
} rs_preset;

/* Whether a preset of this name, in any letter case, comes with the programs, and where. */
bool rs_preset_find(const char *name, char path[RS_TEXT_MAX]);

/* Fails for a name that is no preset and no file, and says what there is. */
rs_status rs_preset_unknown(const char *name, rs_error *err);

rs_status rs_preset_read(const char *path, rs_preset *preset, rs_error *err);

/* A formula's keys on one line: "kappa0=2e4 a=1 b=-3.5". */
rs_status rs_preset_parse(const char *text, rs_formula_terms *terms, rs_error *err);

#endif

/* What the text of the `opacity` setting stands for. */
#ifndef RS_OPACITY_LAW_H
#define RS_OPACITY_LAW_H

#include "opacity/opacity.h"
#include "physics/composition.h"

/* Tries a number, the continuum, a preset's name, a formula's keys, a file, and last a list of
 * files. `lines` is that setting, which only the continuum heeds. */
rs_status rs_law_create(const char *name, rs_composition wanted, const char *lines,
                        rs_opacity **opacity, rs_error *err);

/* Whether it is a constant or a formula, be that a preset, a file or written out. */
bool rs_law_is_idealised(const char *name);

/* Calls `visit` on each of the user's files that `name` stands for: a table or a list of them, or a
 * preset and the tables that it names. They need not exist. */
typedef rs_status rs_law_visitor(const char *path, void *context, rs_error *err);
rs_status rs_law_each_file(const char *name, rs_law_visitor *visit, void *context, rs_error *err);

#endif

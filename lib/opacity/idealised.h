/* Which opacities are idealisations. */
#ifndef RS_OPACITY_IDEALISED_H
#define RS_OPACITY_IDEALISED_H

#include <stdbool.h>

/* Whether this value of the setting `opacity` is a constant or a formula, be it a preset, a file or
 * written out. The continuum, tables and what cannot be read are not. */
bool rs_opacity_is_idealised(const char *name);

#endif

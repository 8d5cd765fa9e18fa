/* Which composition a set of tables gives. */
#ifndef RS_OPACITY_MIXING_CHOICE_H
#define RS_OPACITY_MIXING_CHOICE_H

#include "opacity/formats/kap_file.h"

/* That of the grid which rs_mixing_read makes; NAN for tables that state none. */
rs_composition rs_mixing_choice(const rs_kap_table *tables, size_t count, rs_composition wanted);

/* Whether a table for `has` may stand in for `wanted`. */
bool rs_mixing_near(rs_composition has, rs_composition wanted);

#endif

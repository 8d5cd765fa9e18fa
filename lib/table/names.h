/* What the name of a column means, as people spell it. */
#ifndef RS_TABLE_NAMES_H
#define RS_TABLE_NAMES_H

#include "table/unit.h"

typedef enum {
    RS_IS_X,
    RS_IS_Y,
    RS_IS_HEIGHT,
    RS_IS_DEPTH,
    RS_IS_RADIUS,
    RS_IS_RADIUS_FRACTION,
    RS_IS_DENSITY,
    RS_IS_TEMPERATURE,
    RS_IS_PRESSURE,
    RS_IS_UX,
    RS_IS_UY,
    RS_IS_UZ,
    RS_IS_KAPPA,
    RS_IS_KAPPA_PLAIN,
    RS_IS_BOOST,
    RS_IS_TAU,
    RS_IS_FLUX,
    RS_IS_NU_SHOCK,
    RS_IS_CP,
    RS_IS_GAMMA1,
    RS_IS_OTHER
} rs_meaning;

typedef enum { RS_LINEAR, RS_LN, RS_LOG10 } rs_scale;

/* Where several columns have one meaning, the best spelling wins. A single letter in the other
 * case is doubtful: Z may be a metallicity, and t a time. */
typedef enum { RS_EXACT, RS_USUAL, RS_DOUBTFUL } rs_spelling;

typedef struct {
    rs_meaning meaning;
    rs_scale scale;
    rs_spelling spelling;
    const char *unit; /* the end of a name such as "height_km" or "z/km", or "" */
} rs_name;

rs_name rs_name_understand(const char *name);

/* These two take any meaning but RS_IS_OTHER. */
rs_dimension rs_meaning_dimension(rs_meaning meaning);
const char *rs_meaning_unit(rs_meaning meaning);

#endif

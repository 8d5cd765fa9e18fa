/* What the name of a column means, as people spell it. */
#ifndef RS_TABLE_NAMES_H
#define RS_TABLE_NAMES_H

#include "base/units.h"
#include "table/column.h"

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
    RS_IS_BX,
    RS_IS_BY,
    RS_IS_BZ,
    RS_IS_OTHER,
    /* These only help to derive the quantities above. */
    RS_IS_TAU_MONO, /* at one wavelength */
    RS_IS_COLUMN_MASS,
    RS_IS_ELECTRON_DENSITY,
    RS_IS_ELECTRON_PRESSURE,
    RS_IS_HYDROGEN_DENSITY, /* of nuclei */
    RS_IS_MU,
    RS_IS_HYDROGEN,
    RS_IS_METALS,
    RS_IS_CONVECTIVE_FLUX,
    RS_IS_CV,
    RS_IS_RATE,
    RS_IS_ULPS,
    RS_IS_RADIATION_ENERGY,
    RS_IS_BX_FACE,
    RS_IS_BY_FACE,
    RS_IS_BZ_FACE,
    RS_IS_BX_END,
    RS_IS_BZ_END,
    RS_IS_PLANCK_MEAN, /* in a table of opacities */
    RS_MEANINGS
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

rs_name rs_name_sense(const char *name);

/* Also takes the column's unit where the name has none. A unit such as dex(K) sets the scale. */
rs_name rs_column_sense(const rs_column *column);

/* These take any meaning but RS_IS_OTHER. The factor is as from rs_unit_factor. */
rs_dimension rs_meaning_dimension(rs_meaning meaning);
bool rs_meaning_factor(rs_meaning meaning, const char *unit, double *factor);
const char *rs_meaning_unit(rs_meaning meaning);

#endif

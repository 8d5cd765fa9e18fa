/* Which column of a table gives each quantity of a state, and how rows become points. */
#ifndef RS_STATE_STATE_COLUMNS_H
#define RS_STATE_STATE_COLUMNS_H

#include "gas/eos.h"
#include "state/state.h"
#include "table/names.h"

/* Borrows from the reader. */
typedef struct {
    const char *name; /* NULL when the table has no such column */
    size_t index;
    rs_name sense;
    double factor, ln_factor; /* to cgs */
} rs_state_column;

/* Far beyond any gas, yet T^4 and products of a few such numbers stay finite. */
#define RS_LN_MAX 115.0

/* What a table may state that is no field of a state. */
typedef enum {
    RS_AUX_ELECTRONS,
    RS_AUX_MU,
    RS_AUX_HYDROGEN,
    RS_AUX_METALS,
    RS_AUXILIARIES
} rs_auxiliary;

/* The meanings of axis[RS_Z] and field[RS_LNRHO] tell what stands in for a height or a density. */
typedef struct {
    rs_state_column axis[3];
    rs_state_column field[RS_FIELDS];
    rs_state_column exact[2]; /* ln rho and ln T, where they stand beside rho and T */
    rs_state_column aux[RS_AUXILIARIES];
} rs_state_columns;

enum { RS_POINTS_MAX = 512 };

typedef struct {
    double at[3][RS_POINTS_MAX];
    double field[RS_FIELDS][RS_POINTS_MAX];
    double aux[RS_AUXILIARIES][RS_POINTS_MAX]; /* unchecked */
} rs_points;

rs_status rs_state_columns_find(rs_reader *reader, const rs_header *given,
                                rs_state_columns *columns, rs_error *err);

/* Whether the vertical scale is a column mass, an optical depth or a pressure. */
bool rs_state_columns_lack_height(const rs_state_columns *columns);

/* Whether only an auxiliary column has this meaning. */
bool rs_state_columns_only_auxiliary(rs_meaning meaning);

/* The star's radius, from the option or else the header; NAN without either. */
double rs_state_columns_radius(const rs_reader *reader);

/* Checks and converts up to RS_POINTS_MAX rows; the message names no place.
 * `edited` counts the values of rho and T that overruled their logarithms. */
rs_status rs_state_columns_convert(const rs_state_columns *columns, const rs_row_block *rows,
                                   rs_points *points, size_t *edited, rs_error *err);

#endif

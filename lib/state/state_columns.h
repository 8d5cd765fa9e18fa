/* Which column of a table gives each quantity of a state, and how a row becomes a point. */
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

typedef struct {
    rs_state_column axis[3];
    rs_state_column field[RS_FIELDS];
    rs_state_column exact[2]; /* ln rho and ln T, where they stand beside rho and T */
    bool from_pressure;       /* field[RS_LNRHO] is a pressure */
} rs_state_columns;

typedef struct {
    double at[3];
    double field[RS_FIELDS];
} rs_point;

rs_status rs_state_columns_find(rs_reader *reader, const rs_header *given,
                                rs_state_columns *columns, rs_error *err);

/* Checks and converts a row; the message names no place. `eos` is needed with `from_pressure`.
 * `edited` counts the values of rho and T that overruled their logarithms. */
rs_status rs_state_columns_convert(const rs_state_columns *columns, const rs_eos *eos,
                                   const double *row, rs_point *point, size_t *edited,
                                   rs_error *err);

#endif

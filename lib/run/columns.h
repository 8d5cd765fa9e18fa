/* The columns that the state of a run may have, in their order. */
#ifndef RS_RUN_COLUMNS_H
#define RS_RUN_COLUMNS_H

#include "table/column.h"

enum {
    RS_SHOW_X,
    RS_SHOW_Y,
    RS_SHOW_Z,
    RS_SHOW_RHO,
    RS_SHOW_T,
    RS_SHOW_P,
    RS_SHOW_KAPPA,
    RS_SHOW_TAU,
    RS_SHOW_UX,
    RS_SHOW_UY,
    RS_SHOW_UZ,
    RS_SHOW_S,
    RS_SHOW_Q_RAD,
    RS_SHOW_F_RAD,
    RS_SHOW_NU_SHOCK,
    RS_SHOW_BOOST,
    RS_SHOW_KAPPA_PLAIN,
    RS_SHOW_LNRHO,
    RS_SHOW_LNT,
    RS_SHOW_F_CONV,
    RS_SHOW_ULPS,
    RS_SHOWN
};

extern const rs_column rs_shown_columns[RS_SHOWN];

#endif

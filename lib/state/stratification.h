/* A state's mean column as the Pencil Code's stratification.dat, of the type lnrho_lnTT. */
#ifndef RS_STATE_STRATIFICATION_H
#define RS_STATE_STRATIFICATION_H

#include "base/output.h"
#include "state/state.h"

/* That code's units, in cgs. */
typedef struct {
    double length, velocity, density, temperature;
} rs_code_units;

extern const rs_group rs_code_units_group;

/* Rows of z, ln rho and ln T in those units, evenly spaced, with three ghost rows at each end. */
rs_status rs_stratification_write(const rs_state *state, const rs_code_units *units,
                                  rs_output *output, rs_error *err);

/* The file can hold no comment, so this tells through rs_warn what the run must be given. */
rs_status rs_stratification_explain(const rs_state *state, const rs_code_units *units,
                                    rs_error *err);

#endif

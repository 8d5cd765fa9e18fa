/* Bringing a state into a fluid. Every rank makes each call. */
#ifndef RS_HYDRO_LOAD_H
#define RS_HYDRO_LOAD_H

#include "hydro/fluid.h"

/* What every rank needs of rank 0's state. Owns the header and the arrays, which are one block. */
typedef struct {
    rs_physics physics;
    rs_box box;
    double time;
    bool column, boosted; /* the state is a column; its own boost holds */
    bool has[RS_FIELDS];
    double end_field[2][3]; /* the mean magnetic field in the RS_BOTTOM and RS_TOP plane */
    rs_header header;
    double *z, *lnrho, *lnt, *kappa,
        *boost; /* horizontal means; kappa once loaded, and unboosted */
} rs_outline;

/* Needs freeing either way. */
rs_status rs_outline_create(const rs_state *state, const rs_box *box, rs_outline *outline,
                            rs_error *err);
void rs_outline_free(rs_outline *outline);

#define RS_KAPPA_FIELD "kappa"

/* Fills the variables, and the field of that name if the cells have one. */
rs_status rs_fluid_load(rs_fluid *fluid, const rs_state *state, const rs_outline *outline,
                        rs_error *err);

#endif

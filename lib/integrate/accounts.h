/* The totals that both schemes report, and the account of what their safeguards add. */
#ifndef RS_INTEGRATE_ACCOUNTS_H
#define RS_INTEGRATE_ACCOUNTS_H

#include "physics/physics.h"
#include "table/column.h"

/* Integrals per unit area, and then extremes. */
enum {
    RS_MASS_TOTAL,
    RS_ENERGY,     /* thermal, kinetic, potential and magnetic */
    RS_LUMINOSITY, /* through the top, and through the bottom of a whole disc */
    RS_POWER,      /* the heating, and what enters through any other bottom */
    RS_KINETIC,
    RS_U_RMS,
    RS_SUMS,
    RS_RHO_MIN = RS_SUMS,
    RS_RHO_MAX,
    RS_T_MIN,
    RS_T_MAX,
    RS_U_MAX,
    RS_TOTALS
};

extern const rs_column rs_total_columns[RS_TOTALS];

enum { RS_SPONGE_ENERGY, RS_FLOOR_ENERGY, RS_FLOOR_MASS, RS_ACCOUNTS };

/* Only a run with a magnetic field has the account of its limit on the Alfven speed. */
enum { RS_LIMITER_ENERGY = RS_ACCOUNTS, RS_ALL_ACCOUNTS };

extern const rs_column rs_account_columns[RS_ACCOUNTS];

typedef struct {
    double added[RS_ALL_ACCOUNTS]; /* per unit area, over all the runs of a state */
} rs_guards;

/* The sponge's rate of damping at these distances from the bottom and the top. It grows as the
 * square of the depth into the layer. A mirror or a periodic end has no sponge. */
double rs_sponge_rate(const rs_physics *physics, const double distance[2]);

/* Read the account from a header, which may be NULL, and write it there. */
rs_status rs_guards_recall(rs_guards *guards, const rs_header *header, rs_error *err);
rs_status rs_guards_record(const rs_guards *guards, rs_header *header, rs_error *err);

#endif

/* The fastest mode of radiative cooling in a system of the conservative scheme, with the gas held
 * still. It comes from the real rays and opacity, so it holds where no local analysis does: in a
 * front that is one cell thick, or in one cell of a rough flow. */
#ifndef RS_AUDIT_FASTEST_COOLING_H
#define RS_AUDIT_FASTEST_COOLING_H

#include "audit/seams.h"
#include "integrate/system.h"

typedef struct {
    double rate; /* of its decay, per second; not positive if a mode that grows is faster */
    double z;    /* where it is largest */
} rs_fastest_cooling;

/* `system` is evaluated, and is left so. The mode keeps out of any seams. This costs some thirty
 * evaluations, and uses the first register. Every rank makes the call. */
rs_fastest_cooling rs_fastest_cooling_find(rs_system *system, rs_seams seams);

/* Gives each column of a box on one rank a score, which is highest where that mode is likely to
 * lie. This costs three evaluations, and leaves the system with that of disturbed gas. */
void rs_cooling_by_column(rs_system *system, double *scores);

#endif

/* The limits of the conservative scheme for an audit, which can afford more than a run's estimate:
 * they allow for where in its plane the worst gas lies. */
#ifndef RS_AUDIT_REFINED_H
#define RS_AUDIT_REFINED_H

#include "audit/fastest_cooling.h"
#include "integrate/explicit_limit.h"

/* Lowers each plane's rate of signals to this part of the way from its mean to its worst. That
 * holds until the next evaluation. */
void rs_conservative_average_signals(const rs_system *system, double worst_part);

/* `system` is evaluated. Its signals are left softened, until the next
 * evaluation. Every rank makes the call. */
rs_explicit_limits rs_conservative_refined(rs_system *system);

/* Its two halves. The mode has the rate 0 unless cooling is fast enough to matter. */
bool rs_cooling_matters(const rs_system *system);
rs_fastest_cooling rs_cooling_mode_of(rs_system *system, rs_seams seams);
rs_explicit_limits rs_conservative_refined_with(rs_system *system, rs_fastest_cooling mode);

/* The highest rate of sound and flow in each column of a box on one rank. */
void rs_signals_by_column(const rs_system *system, double *scores);

#endif

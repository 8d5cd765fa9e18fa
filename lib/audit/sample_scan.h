/* The two ways to sample a state: through the centred scheme's solver, or from its planes alone
 * with the gas taken to be in radiative balance. */
#ifndef RS_AUDIT_SAMPLE_SCAN_H
#define RS_AUDIT_SAMPLE_SCAN_H

#include "audit/sample.h"
#include "state/layers.h"

/* The gas at level k that has these values of the state's fields. */
rs_gas_point rs_sample_point(const rs_sample *sample, const rs_layers *layers, size_t k,
                             const double values[RS_FIELDS], rs_thermo thermo);

/* Sets the points, and each level's speed, nu_shock, ln_k and contrast. */
rs_status rs_sample_scan(rs_sample *sample, const rs_layers *layers, const rs_sample_request *how,
                         rs_error *err);

/* Sets the points, and each level's boost, speed, nu_shock and contrast, from the solver. */
rs_status rs_sample_solve(rs_sample *sample, rs_error *err);

#endif

/* Where a realistic envelope holds. The paper's are idealisations, and hold everywhere. */
#ifndef RS_MODEL_ENVELOPE_RANGE_H
#define RS_MODEL_ENVELOPE_RANGE_H

#include "model/envelope.h"

/* The most that the radius of such a star can be. */
double rs_largest_radius(double teff, double g);

/* Fails, with the cause, if the last step of the track has left the range of the gas or of the
 * plane-parallel geometry. */
rs_status rs_envelope_check_range(const rs_envelope *envelope, rs_error *err);

/* After that failure: ends the track a step sooner, unless the photosphere or z-min is then
 * missing. */
rs_status rs_envelope_end_in_range(rs_envelope *envelope, rs_error *err);

#endif

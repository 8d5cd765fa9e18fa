/* Equilibria with true rays, in place of the shots of an alpha disc that needs them. A shot stays
 * where none is found. */
#ifndef RS_MODEL_DISC_CORRECTION_H
#define RS_MODEL_DISC_CORRECTION_H

#include "model/disc_curve.h"

/* At this surface density, or for 0 at the shot's Teff. */
rs_status rs_shot_correct(rs_disc *disc, double sigma, rs_disc_shot *shot, rs_error *err);

/* Those points of a curve, at their Teff, between which a sigma of the range could lie. */
rs_status rs_curve_correct_near(rs_disc *disc, const rs_curve_range *range, rs_curve *curve,
                                rs_error *err);

/* Corrects each point of a curve at its Teff, in OpenMP tasks, while the curve is still followed.
 * Zero the other members. `status` and `error` hold once the tasks have ended. */
typedef struct {
    const rs_disc *like;
    size_t taken; /* of the points */
    rs_status status;
    rs_error error;
} rs_corrector;

/* Takes on new points, and all that are left if the curve is `complete`. They must then neither
 * move nor be used until the tasks have ended. */
void rs_corrector_take(rs_corrector *corrector, const rs_curve *curve, bool complete);

#endif

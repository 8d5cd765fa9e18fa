/* The response of a photometer, as a quadrature over wavelength. */
#ifndef RS_IMAGE_PASSBAND_H
#define RS_IMAGE_PASSBAND_H

#include "base/header.h"
#include "base/units.h"

/* Owns everything. The weights are those of a detector that counts photons: the integrals of
 * wavelength times response, scaled to a sum of 1. */
typedef struct {
    rs_list wavelengths; /* rising */
    double *weights;
    double pivot;    /* sqrt(integral of R lambda / integral of R / lambda) */
    rs_header about; /* for a result's header: the file, and what was assumed about it */
} rs_passband;

/* `response` names the column, or is "". `band` starts as {0}, and needs freeing even on failure.
 */
rs_status rs_passband_read(const char *path, const char *response, rs_passband *band,
                           rs_error *err);
void rs_passband_free(rs_passband *band);

#endif

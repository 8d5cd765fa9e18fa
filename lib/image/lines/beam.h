/* The transfer of many wavelengths along one ray, from the top down.
 *
 * What is carried is the depression D = I_c - I below the continuum (Magain 1986, A&A 163, 135),
 * which keeps its relative precision however weak the line. With eta the lines' extinction over the
 * continuum's and t the total optical depth,
 *
 *     D = integral of eta / (1 + eta) (I_c - B) exp(-t) dt. */
#ifndef RS_IMAGE_LINES_BEAM_H
#define RS_IMAGE_LINES_BEAM_H

#include "base/isa.h"
#include "opacity/lines/lte.h"

enum { RS_BEAM_MAX = 128 };

typedef struct {
    size_t count;
    float at[RS_BEAM_MAX];  /* the wavelengths, as speeds from any origin */
    float eta[RS_BEAM_MAX]; /* at the next point */
    float depression[RS_BEAM_MAX], transmission[RS_BEAM_MAX];
    float root[RS_BEAM_MAX], source[RS_BEAM_MAX]; /* at the last point; the root is of 1 + eta */
} rs_beam;

/* The continuum on a step down to the next point. */
typedef struct {
    double above, below; /* its extinction at either end, times the step's length */
    double excess;       /* I_c - B at the next point */
} rs_beam_step;

typedef struct {
    /* Adds a line to eta. Its height is over the continuum's opacity. */
    void (*add)(rs_beam *beam, const rs_voigt_table *voigt, rs_line_shape shape, double centre);
    /* Goes down to the next point, and clears eta. */
    void (*advance)(rs_beam *beam, rs_beam_step step);
} rs_beam_kernels;

RS_SIMD_DECLARE(const rs_beam_kernels, rs_beam_kernels);

/* Puts it above the gas, at `count` wavelengths counted from the first. The first step is then to
 * have no length. */
static inline void rs_beam_start(rs_beam *beam, const double *at, size_t count)
{
    *beam = (rs_beam){.count = count};
    for (size_t i = 0; i < count; i++) {
        beam->at[i] = (float)(at[i] - at[0]);
        beam->transmission[i] = 1;
    }
}

#endif

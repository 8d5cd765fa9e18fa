/* The kernels of an evaluation that work on the gas, a plane at a time. */
#ifndef RS_HYDRO_CONSERVATIVE_EMISSION_H
#define RS_HYDRO_CONSERVATIVE_EMISSION_H

#include "hydro/conservative/fluid.h"

/* One over the longest step is this many times the flow's cells per second. It is the limit of
 * third-order Runge-Kutta on fifth-order upwind differences. */
#define RS_UPWIND_RATE 0.697

typedef struct {
    const rs_fluid *fluid;
    void *const *u;
    int band;
    rs_angles cones; /* the fluid's angles, with those of one cosine merged */
} rs_emission;

/* Sums over a plane, then its largest values; the least are kept as the largest of 1 / x. */
enum {
    RS_TALLY_MASS,
    RS_TALLY_ENERGY,
    RS_TALLY_KINETIC,
    RS_TALLY_SPEED2,
    RS_TALLY_SOUND,
    RS_TALLY_PRESSURE,
    RS_TALLY_SUMS
};
enum {
    RS_TALLY_THINNEST = RS_TALLY_SUMS,
    RS_TALLY_DENSEST,
    RS_TALLY_COLDEST,
    RS_TALLY_HOTTEST,
    RS_TALLY_FASTEST,
    RS_TALLIES
};

typedef struct {
    /* Sets the work fields for a band, and adds to the plane's peaks. The first band starts them,
     * and clears the heat and the push. Without radiation it finds only the signal's. */
    void (*emit)(const rs_emission *job, ptrdiff_t k);
    /* After the last band: turns the push into an acceleration, and finds the other peaks. */
    void (*absorb)(const rs_emission *job, ptrdiff_t k);
    /* Fills RS_TALLIES. */
    void (*tally)(const rs_fluid *fluid, ptrdiff_t k, double *out);
} rs_emission_kernels;

RS_REAL_DECLARE(const rs_emission_kernels, rs_emission);

/* RS_TALLIES for each plane of the box, with means in place of sums. Every rank makes the call. */
const double *rs_fluid_tally(const rs_fluid *fluid);

/* One over the longest step, for sound of unit speed on cells of these sizes; 0 is an unused one.
 */
double rs_sound_rate(const double d[3]);

/* The part of that rate which waves have that stand still in z. */
double rs_sound_sideways(const double d[3]);

/* The spacing in z that a stencil sees at a plane of the box, on a wall too. */
static inline double rs_cells_spacing(const rs_cells *cells, ptrdiff_t plane)
{
    const rs_storey *const storey = &cells->storeys[plane];
    return storey->below > 0 && storey->above > 0 ? storey->width : 2 * storey->width;
}

#endif

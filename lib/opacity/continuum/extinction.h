/* The continuum's absorption and scattering, in LTE, at a fixed list of wavelengths. Cross sections
 * depend on T alone, so many densities at one temperature are cheap. */
#ifndef RS_OPACITY_CONTINUUM_EXTINCTION_H
#define RS_OPACITY_CONTINUUM_EXTINCTION_H

#include "base/error.h"
#include "physics/composition.h"

enum { RS_COLOURS_MAX = 448 };

/* The temperatures that the formulas are trusted not to misbehave at, as log10 T. */
#define RS_CONTINUUM_COLDEST 3.0
#define RS_CONTINUUM_HOTTEST 9.0

/* Rising wavenumbers in 1/cm, each in the middle of an interval of this width in its logarithm. An
 * interval has the haze of the lines in it; a colour of no width lies between them. */
typedef struct {
    size_t count;
    double wavenumber[RS_COLOURS_MAX], width[RS_COLOURS_MAX];
} rs_colours;

/* Enough for a mean at any temperature, with the strong edges between two intervals. */
void rs_colours_fill(rs_colours *colours);

/* How many lie below h nu = u k T. */
size_t rs_colours_below(const rs_colours *colours, double u, double lnt);

/* The weights of colour i in Planck's and Rosseland's means, both times exp(offset) and a constant.
 * An offset near h nu / k T keeps them from underflow. */
typedef struct {
    double planck, rosseland;
} rs_mean_weights;
rs_mean_weights rs_colour_weights(const rs_colours *colours, size_t i, double t, double offset);

typedef struct rs_extinction rs_extinction;

/* Borrows `colours`. NULL when memory is short; free() frees it. */
rs_extinction *rs_extinction_create(rs_composition composition, const rs_colours *colours);

/* Chooses the temperature, and the colours from `first` to before `end`. */
void rs_extinction_prepare(rs_extinction *gas, double lnt, size_t first, size_t end);

/* Opacities in cm2/g, indexed by colour and set for those chosen, until the next call. */
const double *rs_extinction_at(rs_extinction *gas, double lnrho);

#endif

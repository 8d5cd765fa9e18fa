/* The gas and its opacities as a table over density and energy per gram.
 *
 * The axes are the bits of a floating-point number: its exponent and first few digits name a cell,
 * and the rest give the place in it, so a look-up takes no logarithm. The table spans any gas that
 * a run may meet, and a cell is filled when first asked for. It depends on nothing but the laws,
 * so every thread, rank and restart sees the same. */
#ifndef RS_HYDRO_LOOKUP_H
#define RS_HYDRO_LOOKUP_H

#include "base/real.h"
#include "gas/eos.h"
#include "hydro/gas_fit.h"
#include "opacity/bands.h"
#include "opacity/opacity.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>

/* Each axis runs from 2^LOW to 2^HIGH, with 2^DIGITS cells to an octave. */
enum { RS_RHO_LOW = -90, RS_RHO_HIGH = 20, RS_RHO_DIGITS = 3 };
enum { RS_E_LOW = 26, RS_E_HIGH = 62, RS_E_DIGITS = 7 };
enum { RS_E_CELLS = (RS_E_HIGH - RS_E_LOW) << RS_E_DIGITS };

/* A cell has four coefficients for each: c0 + c1 x + y (c2 + c3 x), with x along rho. */
typedef enum {
    RS_LOOK_P, /* p / rho */
    RS_LOOK_GAMMA1,
    RS_LOOK_T,
    RS_LOOK_KAPPA, /* log2, of the grey law */
    RS_LOOK_CP_T,
    RS_LOOK_EDGE, /* 1 in a cell that reaches outside the opacity's own table, and otherwise 0 */
    RS_LOOK_BANDS /* then log2 kappa and the share of the source function, band by band */
} rs_look;

typedef struct rs_lookup_store rs_lookup_store;

/* Borrows the laws; `opacity` and `bands` may be NULL. */
typedef struct {
    const rs_eos *eos;
    const rs_opacity *opacity;
    const rs_bands *bands;
    /* 0 if nothing scatters. Otherwise the look `epsilon` + band is log2 of the part of that band's
     * opacity that absorbs; see opacity/scattering.h. */
    int epsilon;
    rs_precision precision;
    _Atomic(const void *) *cells; /* NULL where not yet filled */
    bool near_edge;               /* some cell has RS_LOOK_EDGE */
    bool starved;                 /* memory ran out, and some look-ups were wrong */
    rs_gas_fit *fit;              /* in single precision, and otherwise NULL */
    rs_lookup_store *store;
} rs_lookup;

/* Needs freeing either way. */
rs_status rs_lookup_create(rs_lookup *lookup, const rs_eos *eos, const rs_opacity *opacity,
                           const rs_bands *bands, rs_precision precision, rs_error *err);
void rs_lookup_free(rs_lookup *lookup);

/* Thread-safe, as is all that follows. */
const void *rs_lookup_fill(rs_lookup *lookup, ptrdiff_t index);

/* A point of the table: its cell, and how far across that it lies along rho and e. */
typedef struct {
    const void *cell;
    rs_precision precision;
    double x, y;
} rs_lookup_place;

/* The cell along one axis, and the place in it, from the bits of the value. */
static inline ptrdiff_t rs_lookup_locate(double value, int low, int high, int digits, double *part)
{
    enum { FRACTION_BITS = DBL_MANT_DIG - 1, BIAS = DBL_MAX_EXP - 1 };
    const double least = ldexp(1, low), most = ldexp(0.999, high);
    const double within = value > most ? most : value > least ? value : least;
    const uint64_t cell = UINT64_C(1) << (FRACTION_BITS - digits);
    uint64_t bits = 0;
    memcpy(&bits, &within, sizeof bits);
    *part = (double)(int64_t)(bits % cell) / (double)cell;
    return (ptrdiff_t)(bits / cell) - ((ptrdiff_t)(BIAS + low) << digits);
}

static inline rs_lookup_place rs_lookup_find(rs_lookup *lookup, double rho, double e)
{
    rs_lookup_place place = {.precision = lookup->precision};
    const ptrdiff_t i = rs_lookup_locate(rho, RS_RHO_LOW, RS_RHO_HIGH, RS_RHO_DIGITS, &place.x);
    const ptrdiff_t j = rs_lookup_locate(e, RS_E_LOW, RS_E_HIGH, RS_E_DIGITS, &place.y);
    place.cell = atomic_load_explicit(&lookup->cells[i * RS_E_CELLS + j], memory_order_acquire);
    if (place.cell == NULL)
        place.cell = rs_lookup_fill(lookup, i * RS_E_CELLS + j);
    return place;
}

/* What the kernels find there. */
static inline double rs_lookup_value(const rs_lookup_place *place, rs_look what)
{
    double c[4];
    for (int m = 0; m < 4; m++)
        c[m] = place->precision == RS_SINGLE ? ((const float *)place->cell)[4 * (int)what + m]
                                             : ((const double *)place->cell)[4 * (int)what + m];
    return c[0] + c[1] * place->x + place->y * (c[2] + c[3] * place->x);
}

static inline double rs_lookup_at(rs_lookup *lookup, rs_look what, double rho, double e)
{
    const rs_lookup_place place = rs_lookup_find(lookup, rho, e);
    return rs_lookup_value(&place, what);
}

/* ln T at which the gas itself, not its table, has this energy per gram. */
double rs_gas_lnt(const rs_eos *eos, double lnrho, double e, double guess);

#endif

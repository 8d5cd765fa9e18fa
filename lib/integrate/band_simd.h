/* The opacity and the source function of the gas, a vector at a time. */
#ifndef RS_INTEGRATE_BAND_SIMD_H
#define RS_INTEGRATE_BAND_SIMD_H

#include "hydro/gas_simd.h"
#include "integrate/system.h"

/* Keeps kappa rho, and what is divided by it, within single precision. */
#define LEAST_ABSORPTION R(1e-28)

R_INLINE vr gas_source(vr t)
{
    const vr square = t * t;
    return (R(RS_SIGMA / RS_PI) * square) * square;
}

/* One band of the radiation: kappa rho, its part of S, and its part of a change of S. */
typedef struct {
    vr k, share, response;
    vr steepness; /* d ln kappa / d ln T */
} band_vector;

/* `cv_t` is cv T, and `boost` that of the plane. */
R_INLINE band_vector gas_band(const rs_system *system, const table_place *place, int band,
                              ptrdiff_t at, vr rho, vr cv_t, real boost)
{
    const int what = system->matter.bands != NULL ? RS_LOOK_BANDS + 2 * band : RS_LOOK_KAPPA;
    vr rise = r_set(0);
    const vr per_lnt = cv_t * r_rough_inverse(place->step);
    const vr kappa = system->kappa != NULL ? r_load((const real *)system->kappa + at)
                                           : r_exp2(table_sloped(place, what, &rise));
    const vr k = boost * kappa * rho;
    band_vector out = {
        .k = r_max(system->fronts ? k * r_load((const real *)system->clearing + at) : k,
                   r_set(LEAST_ABSORPTION)),
        .share = r_set(1),
        .response = r_set(1),
        .steepness = R(M_LN2) * rise * per_lnt};
    if (system->matter.bands != NULL) {
        out.share = table_sloped(place, what + 1, &rise);
        out.response = r_max(out.share + R(0.25) * rise * per_lnt, R(0.1) * out.share);
    }
    return out;
}

/* Up to PIECE values of a row, with their places in the table. */
typedef struct {
    ptrdiff_t vectors;
    gas_vector gas[PLACES];
    table_place places[PLACES];
} gas_piece;

/* Takes them from the `left` that begin at `start`, and asks for T and for `count` bands from
 * `band` on ahead of their use. */
R_INLINE void piece_find(const rs_system *system, void *const *u, real coldest, ptrdiff_t start,
                         ptrdiff_t left, int band, int count, gas_piece *piece)
{
    piece->vectors = left < PIECE ? (left + RL - 1) / RL : PLACES;
    for (ptrdiff_t n = 0; n < piece->vectors; n++) {
        piece->gas[n] = gas_load(u, start + n * RL, coldest);
        table_find(system->fluid.lookup, piece->gas[n].rho, piece->gas[n].e, &piece->places[n]);
        table_fetch(&piece->places[n], RS_LOOK_T);
        for (int b = 0; system->matter.bands != NULL && b < count; b += 2)
            table_fetch(&piece->places[n], RS_LOOK_BANDS + 2 * (band + count - b) - 1);
    }
}

/* The part of that band's opacity that absorbs. */
R_INLINE vr gas_epsilon(const rs_system *system, const table_place *place, int band)
{
    const int look = system->fluid.lookup->epsilon;
    return !system->fluid.scatters ? r_set(1)
           : look != 0             ? r_exp2(table_value(place, look + band))
                                   : r_set((real)(1 - system->fluid.physics.scattering));
}

/* d ln epsilon / d ln T, where `cv_t` is cv T. */
R_INLINE vr gas_epsilon_steepness(const rs_system *system, const table_place *place, int band,
                                  vr cv_t)
{
    const int look = system->fluid.lookup->epsilon;
    vr rise = r_set(0);
    if (system->fluid.scatters && look != 0)
        (void)table_sloped(place, look + band, &rise);
    return R(M_LN2) * rise * cv_t * r_rough_inverse(place->step);
}

typedef struct {
    vr s, cv_t; /* S, and cv T */
} thermal_vector;

R_INLINE thermal_vector thermal_at(const gas_laws *laws, const table_place *place, vr e)
{
    vr inverse_cv;
    const vr t = gas_temperature(laws, place, e, &inverse_cv);
    return (thermal_vector){.s = gas_source(t), .cv_t = t / inverse_cv};
}

/* 3 / k^2, for the shortest wave in this rank's plane k. */
R_INLINE double shortest_length2(const rs_cells *cells, ptrdiff_t k)
{
    double waves = pow(2 / rs_cells_spacing(cells, cells->first + k), 2);
    for (int a = RS_X; a <= RS_Y; a++)
        waves += cells->mesh.box.d[a] > 0 ? pow(2 / cells->mesh.box.d[a], 2) : 0;
    return 3 / waves;
}

/* The drift of radiation/implicit.h, from d ln kappa / dS and the fall of J over two cells. The
 * flux times the resistance of half a cell is a quarter of that fall, and with the first it makes
 * the Peclet number of the half cell (Scharfetter & Gummel 1969). Left explicit, this drift would
 * set a stiff zone of steep opacity swinging. It fades as the number nears 1, at a front that is
 * not resolved and where no linear term holds. */
R_INLINE vr drift_factor(vr steepness, vr fall)
{
    const vr peclet = R(0.25) * steepness * fall;
    return r_exp2(R(-M_LOG2E) * peclet * r_rough_inverse(R(1) + R(4) * peclet * peclet));
}

#endif

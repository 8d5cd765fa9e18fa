#include "opacity/continuum/cia.h"

#include "base/constants.h"
#include "gas/exponentials.h"
#include "opacity/spectral/absorbers.h"

static const rs_cia_fit fits[RS_PAIRS] = {
#include "opacity/continuum/cia_fit.inc"
};

static const double AMAGAT = 2.6867801e19; /* in 1/cm3 */
static const double T_LEAST = 100;         /* colder, the fits would rise without bound */
static const double T_MOST = 1.2e4;        /* the fits level off here */
static const double BLUEST = 4e4;          /* in 1/cm; nothing is left beyond */

void rs_cia_spectral_density(const rs_cia_fit *fit, double t, size_t n, const double *wavenumber,
                             double *density)
{
    const double l = log(fmax(t, T_LEAST) / 3000) - log1p(pow(t / T_MOST, 8)) / 8;
    double term[RS_FREQUENCIES_MAX] = {0};
    for (size_t i = 0; i < n; i++)
        density[i] = 0;
    for (const rs_cia_band *band = fit->bands; band < fit->bands + fit->count; band++) {
        const double height = band->height[0] + band->height[1] * l + band->height[2] * exp(l);
        const double red = exp(-band->red[1] * l) / (2 * band->red[0]);
        const double blue = exp(-band->blue[1] * l) / (2 * band->blue[0]);
#pragma omp simd
        for (size_t i = 0; i < n; i++) {
            const double x = wavenumber[i] - band->centre;
            const double r = sqrt(x * x + band->core * band->core) - band->core;
            const double exponent = height - (r - x) * red - (r + x) * blue;
            term[i] = exponent > -100 ? exponent : -100;
        }
        rs_exponentials(n, 1, term, term);
#pragma omp simd
        for (size_t i = 0; i < n; i++)
            density[i] += term[i];
    }
}

typedef struct {
    bool ready[RS_PAIRS];
    double coefficients[RS_PAIRS][RS_FREQUENCIES_MAX]; /* in 1/cm/amagat2 */
} colliding_pairs;

static void prepare(void *state, const rs_isotherm *at)
{
    colliding_pairs *const self = state;
    (void)at;
    for (int pair = 0; pair < RS_PAIRS; pair++)
        self->ready[pair] = false;
}

static void find_coefficients(rs_pair pair, const rs_isotherm *at, double *coefficients)
{
    const double *const wavenumber = at->frequencies->wavenumber;
    size_t end = at->first;
    while (end < at->end && wavenumber[end] < BLUEST)
        end++;
    rs_cia_spectral_density(&fits[pair], at->t, end - at->first, wavenumber + at->first,
                            coefficients + at->first);
    for (size_t i = at->first; i < at->end; i++)
        coefficients[i] = i < end ? coefficients[i] * wavenumber[i] * at->absorbed[i] : 0;
}

static void add(void *state, const rs_isotherm *at, const rs_populations *gas, rs_spectrum *sum)
{
    colliding_pairs *const self = state;
    const double h2 = gas->mixture.molecules, h = gas->mixture.hydrogen[0];
    const double he = gas->mixture.helium[0], per_amagat = 1 / (RS_ATOMIC_MASS * AMAGAT);
    const double pairs[RS_PAIRS] = {
        [RS_H2_H2] = h2 * h2, [RS_H2_HE] = h2 * he, [RS_H2_H] = h2 * h, [RS_H_HE] = h * he};
    for (int pair = 0; pair < RS_PAIRS; pair++) {
        const double factor = pairs[pair] * gas->rho * per_amagat * per_amagat;
        if (factor < 1e-5) /* no coefficient is above 1e-4 */
            continue;
        if (!self->ready[pair])
            find_coefficients((rs_pair)pair, at, self->coefficients[pair]);
        self->ready[pair] = true;
        rs_add_scaled(at, factor, self->coefficients[pair], sum->absorption);
    }
}

const rs_absorber rs_cia = {.size = sizeof(colliding_pairs), .prepare = prepare, .add = add};

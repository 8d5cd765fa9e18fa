#include "hydro/gas_fit.h"

#include "base/array.h"
#include "base/constants.h"

#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Along ln rho and ln T: the nodes of a patch, the patches to a unit, and the range. */
enum { RHO_NODES = 6, RHO_RATE = 4, RHO_LOW = -62, RHO_PATCHES = 76 * RHO_RATE };
enum { T_NODES = 8, T_RATE = 32, T_LOW = 2, T_PATCHES = 18 * T_RATE };

enum { ENERGY, P_OVER_RHO, ENTROPY, LN_ELECTRONS /* in a gram */, QUANTITIES };

/* On the last Chebyshev coefficients, relative to the value. The error is a tenth of them, and
 * single precision rounds by 3e-8 or more. */
static const double TOLERANCE = 1e-8;

/* The coefficients of x^i y^j, where x and y run from -1 to 1 along ln rho and ln T. */
typedef struct {
    double c[QUANTITIES][RHO_NODES][T_NODES];
    bool holds;
} gas_patch;

struct rs_gas_fit {
    const rs_eos *eos;
    rs_arena arena;
    _Atomic(const gas_patch *) patches[RHO_PATCHES][T_PATCHES];
};

rs_gas_fit *rs_gas_fit_create(const rs_eos *eos)
{
    rs_gas_fit *const fit = calloc(1, sizeof *fit);
    if (fit != NULL)
        fit->eos = eos;
    return fit;
}

void rs_gas_fit_free(rs_gas_fit *fit)
{
    if (fit != NULL)
        rs_arena_free(&fit->arena);
    free(fit);
}

static void place_nodes(size_t n, double *nodes)
{
    for (size_t i = 0; i < n; i++)
        nodes[i] = -cos(RS_PI * (double)i / (double)(n - 1));
}

/* Replaces the values at the nodes, `stride` apart, by the coefficients of their polynomial. */
static void interpolate(size_t n, const double *nodes, double *values, size_t stride)
{
    double at[T_NODES], differences[T_NODES], work[T_NODES];
    for (size_t i = 0; i < n; i++)
        at[i] = values[i * stride];
    (void)gsl_poly_dd_init(differences, nodes, at, n);
    (void)gsl_poly_dd_taylor(at, 0, differences, nodes, n, work);
    for (size_t i = 0; i < n; i++)
        values[i * stride] = at[i];
}

/* Whether the polynomial has converged. Chebyshev's of degree n starts with 2^(n - 1) x^n. */
static bool fit_quantity(const double *x, const double *y, double c[RHO_NODES * T_NODES])
{
    double last = 0;
    for (size_t j = 0; j < T_NODES; j++)
        interpolate(RHO_NODES, x, c + j, T_NODES);
    for (size_t i = 0; i < RHO_NODES; i++) {
        interpolate(T_NODES, y, c + i * T_NODES, 1);
        last += fabs(c[i * T_NODES + T_NODES - 1]) / (1 << (T_NODES - 2));
    }
    for (size_t j = 0; j < T_NODES; j++)
        last += fabs(c[(RHO_NODES - 1) * (size_t)T_NODES + j]) / (1 << (RHO_NODES - 2));
    return last < TOLERANCE * fabs(c[0]);
}

static void fill(const rs_eos *eos, int column, int row, gas_patch *patch)
{
    double x[RHO_NODES], y[T_NODES];
    place_nodes(RHO_NODES, x);
    place_nodes(T_NODES, y);
    for (int i = 0; i < RHO_NODES; i++) {
        double lnrho[T_NODES], lnt[T_NODES];
        rs_thermo gas[T_NODES];
        for (int j = 0; j < T_NODES; j++) {
            lnrho[j] = RHO_LOW + (column + 0.5 * (1 + x[i])) / RHO_RATE;
            lnt[j] = T_LOW + (row + 0.5 * (1 + y[j])) / T_RATE;
        }
        rs_eos_batch(eos, T_NODES, lnrho, lnt, true, gas);
        const double rho = exp(lnrho[0]);
        for (int j = 0; j < T_NODES; j++) {
            patch->c[ENERGY][i][j] = gas[j].e;
            patch->c[P_OVER_RHO][i][j] = gas[j].p / rho;
            patch->c[ENTROPY][i][j] = gas[j].s;
            patch->c[LN_ELECTRONS][i][j] = log(gas[j].n_e / rho);
        }
    }
    patch->holds = true;
    for (int q = 0; q < QUANTITIES && patch->holds; q++)
        patch->holds = fit_quantity(x, y, (double *)patch->c[q]);
}

static const gas_patch *make_patch(rs_gas_fit *fit, int column, int row)
{
    gas_patch *patch = NULL;
#pragma omp critical(rs_gas_fit)
    patch = rs_arena_take(&fit->arena, 1, sizeof *patch);
    if (patch == NULL)
        return NULL;
    fill(fit->eos, column, row, patch); /* two threads that meet here make the same */
    atomic_store_explicit(&fit->patches[column][row], patch, memory_order_release);
    return patch;
}

static inline const gas_patch *find(rs_gas_fit *fit, double lnrho, double lnt, double *x, double *y)
{
    const double across = (lnrho - RHO_LOW) * RHO_RATE, up = (lnt - T_LOW) * T_RATE;
    if (!(across >= 0 && across < RHO_PATCHES && up >= 0 && up < T_PATCHES))
        return NULL;
    const int column = (int)across, row = (int)up;
    const gas_patch *patch = atomic_load_explicit(&fit->patches[column][row], memory_order_acquire);
    if (patch == NULL)
        patch = make_patch(fit, column, row);
    *x = 2 * (across - column) - 1;
    *y = 2 * (up - row) - 1;
    return patch != NULL && patch->holds ? patch : NULL;
}

/* Leaves a polynomial in y. Estrin's scheme, here and below, has shorter chains than Horner's. */
static inline void reduce(const double c[RHO_NODES][T_NODES], double x, double *restrict a)
{
    const double x2 = x * x;
#pragma omp simd
    for (int j = 0; j < T_NODES; j++)
        a[j] = c[0][j] + x * c[1][j] + x2 * (c[2][j] + x * c[3][j] + x2 * (c[4][j] + x * c[5][j]));
}

static inline double value_of(const double a[T_NODES], double y)
{
    const double y2 = y * y;
    return a[0] + y * a[1] + y2 * (a[2] + y * a[3]) +
           y2 * y2 * (a[4] + y * a[5] + y2 * (a[6] + y * a[7]));
}

static inline double slope_of(const double a[T_NODES], double y)
{
    const double y2 = y * y;
    return a[1] + 2 * y * a[2] + y2 * (3 * a[3] + 4 * y * a[4]) +
           y2 * y2 * (5 * a[5] + 6 * y * a[6] + 7 * y2 * a[7]);
}

static inline double quantity(const gas_patch *patch, int which, double x, double y)
{
    double a[T_NODES];
    reduce(patch->c[which], x, a);
    return value_of(a, y);
}

bool rs_gas_fit_energy(rs_gas_fit *fit, double lnrho, double lnt, double *e)
{
    double x = 0, y = 0;
    const gas_patch *const patch = find(fit, lnrho, lnt, &x, &y);
    if (patch != NULL)
        *e = quantity(patch, ENERGY, x, y);
    return patch != NULL;
}

/* Newton's method. A root that lies beyond its patch is sought again in the next. */
bool rs_gas_fit_invert(rs_gas_fit *fit, double rho, double lnrho, double e, double *lnt,
                       rs_thermo *gas)
{
    enum { PATCHES_MAX = 2 };
    static const double CONVERGED = 2e-5; /* the second step in y, which leaves its square */
    double root = *lnt;
    for (int tried = 0; tried < PATCHES_MAX; tried++) {
        double x = 0, start = 0, a[T_NODES];
        const gas_patch *const patch = find(fit, lnrho, root, &x, &start);
        if (patch == NULL)
            return false;
        reduce(patch->c[ENERGY], x, a);
        const double near = start + (e - value_of(a, start)) / slope_of(a, start);
        const double y = near + (e - value_of(a, near)) / slope_of(a, near);
        root += (y - start) / (2 * T_RATE);
        if (fabs(y) <= 1 && fabs(y - near) < CONVERGED) {
            *lnt = root;
            gas->p = rho * quantity(patch, P_OVER_RHO, x, y);
            gas->e = e;
            gas->s = quantity(patch, ENTROPY, x, y);
            gas->n_e = rho * exp(quantity(patch, LN_ELECTRONS, x, y));
            return true;
        }
    }
    return false;
}

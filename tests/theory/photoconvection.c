/* photoconvection TEFF G HEIGHT P_TOP WAVELENGTH...: the linear stability of an atmosphere of
 * ionised hydrogen with Thomson's opacity, between walls. Prints the growth rate and frequency of
 * the fastest mode at each wavelength, in cgs.
 *
 * It shares nothing with the solver. The equations of gas and transfer are linearised about Hopf's
 * grey atmosphere and collocated on Chebyshev points, with 256 rays. The top is dark, and the
 * bottom keeps each ray's flux. */
#include <complex.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define KAPPA 0.34
#define GAS (8.314462618e7 / 0.5)
#define GAMMA (5.0 / 3)
#define SIGMA 5.670374419e-5
#define LIGHT 2.99792458e10

enum { N = 49, COSINES = 8, AZIMUTHS = 16 };

/* Relative changes of rho and T; u_x / i, and u_z. */
enum { RHO, HEAT, UX, UZ, UNKNOWNS };
enum { MEAN, SIDEWAYS, UPWARD, MOMENTS };

/* From the top down. */
typedef struct {
    double flux, gravity;
    double slope[N][N]; /* d / dz */
    double rho[N], t[N], source[N];
} atmosphere;

/* Of J - S, F_x / i and F_z at each point, to rho and T at each. */
typedef struct {
    double to[MOMENTS][N][2 * N];
} response;

static double temperature(double teff, double tau)
{
    return teff * pow(0.75 * (tau + 0.7104 - 0.1331 * exp(-3.4488 * tau)), 0.25);
}

static void build(atmosphere *a, double teff, double g, double height, double p_top)
{
    enum { STEPS = 1000 };
    double z[N], tau = 0;
    a->flux = SIGMA * pow(teff, 4);
    a->gravity = g - KAPPA * a->flux / LIGHT;
    for (int i = 0; i < N; i++) {
        z[i] = 0.5 * height * cos(M_PI * i / (N - 1));
        for (int step = 0; i > 0 && step < STEPS; step++)
            tau += (z[i - 1] - z[i]) / STEPS * (KAPPA * p_top + a->gravity * tau) /
                   (GAS * temperature(teff, tau));
        a->t[i] = temperature(teff, tau);
        a->rho[i] = (p_top + a->gravity * tau / KAPPA) / (GAS * a->t[i]);
        a->source[i] = SIGMA / M_PI * pow(a->t[i], 4);
    }
    for (int i = 0; i < N; i++) {
        a->slope[i][i] = 0;
        for (int j = 0; j < N; j++) {
            if (j == i)
                continue;
            const double ends = (i % (N - 1) == 0 ? 2.0 : 1.0) / (j % (N - 1) == 0 ? 2.0 : 1.0);
            a->slope[i][j] = ((i + j) % 2 == 0 ? ends : -ends) / (z[i] - z[j]);
            a->slope[i][i] -= a->slope[i][j];
        }
    }
}

/* A ray and its opposite: the inverse of mu d/dz + i k n_x + kappa rho, in which the first row
 * stands for the top, for the ray that goes down, and the last for the bottom. The upward ray comes
 * second. */
static void invert_pair(const atmosphere *a, double mu, double k_nx,
                        double complex (*inverse)[2 * N])
{
    static double complex m[2 * N][2 * N];
    size_t order[2 * N];
    gsl_permutation permutation = {.size = 2L * N, .data = order};
    int sign = 0;
    for (int r = 0; r < 2 * N; r++) {
        const double way = r < N ? -1 : 1;
        for (int c = 0; c < 2 * N; c++)
            m[r][c] =
                r / N == c / N && r % (2 * N - 1) != 0 ? way * mu * a->slope[r % N][c % N] : 0;
        m[r][r] += r % (2 * N - 1) != 0 ? KAPPA * a->rho[r % N] + way * I * k_nx : 1;
    }
    m[2 * N - 1][N - 1] = -1;
    gsl_matrix_complex_view lu = gsl_matrix_complex_view_array((double *)m, 2L * N, 2L * N);
    gsl_matrix_complex_view out = gsl_matrix_complex_view_array((double *)inverse, 2L * N, 2L * N);
    (void)gsl_linalg_complex_LU_decomp(&lu.matrix, &permutation, &sign);
    (void)gsl_linalg_complex_LU_invert(&lu.matrix, &permutation, &out.matrix);
}

/* I - S of the undisturbed pair. */
static void find_excess(const atmosphere *a, double mu, double excess[2 * N])
{
    static double complex inverse[2 * N][2 * N];
    invert_pair(a, mu, 0, inverse);
    for (int r = 0; r < 2 * N; r++) {
        excess[r] = creal(inverse[r][2 * N - 1]) * 3 * mu * a->flux / (2 * M_PI) - a->source[r % N];
        for (int c = 1; c < 2 * N - 1; c++)
            excess[r] += creal(inverse[r][c]) * KAPPA * a->rho[c % N] * a->source[c % N];
    }
}

static void add_pair(const atmosphere *a, double k, const double n[2], double weight,
                     const double excess[2 * N], response *light)
{
    static double complex inverse[2 * N][2 * N];
    invert_pair(a, n[1], k * n[0], inverse);
    for (int r = 0; r < 2 * N; r++) {
        const double way = r < N ? -1 : 1;
        for (int c = 1; c < 2 * N - 1; c++) {
            const double drives[2] = {-excess[c], 4 * a->source[c % N]};
            for (int u = RHO; u <= HEAT; u++) {
                const double complex change =
                    0.5 * weight * inverse[r][c] * KAPPA * a->rho[c % N] * drives[u];
                light->to[MEAN][r % N][u * N + c % N] += creal(change);
                light->to[SIDEWAYS][r % N][u * N + c % N] += 4 * M_PI * way * n[0] * cimag(change);
                light->to[UPWARD][r % N][u * N + c % N] += 4 * M_PI * way * n[1] * creal(change);
            }
        }
    }
}

static void respond(const atmosphere *a, double k, response *light)
{
    gsl_integration_glfixed_table *const rule = gsl_integration_glfixed_table_alloc(COSINES);
    *light = (response){0};
    for (size_t c = 0; c < COSINES; c++) {
        double mu = 0, weight = 0, excess[2 * N];
        (void)gsl_integration_glfixed_point(0, 1, c, &mu, &weight, rule);
        find_excess(a, mu, excess);
        for (int turn = 0; turn < AZIMUTHS; turn++)
            add_pair(a, k, (double[]){sqrt(1 - mu * mu) * cos(M_PI * (turn + 0.5) / AZIMUTHS), mu},
                     weight / AZIMUTHS, excess, light);
    }
    for (int i = 0; i < N; i++)
        light->to[MEAN][i][HEAT * N + i] -= 4 * a->source[i];
    gsl_integration_glfixed_table_free(rule);
}

/* The rates of change at point i. */
static void fill_rows(const atmosphere *a, const response *light, double k, int i,
                      double (*rates)[UNKNOWNS * N])
{
    double *const rho = rates[RHO * N + i], *const heat = rates[HEAT * N + i];
    double *const ux = rates[UX * N + i], *const uz = rates[UZ * N + i];
    const double square = GAS * a->t[i], inside = i % (N - 1) != 0;
    double of_rho = 0, of_t = 0;
    for (int j = 0; j < N; j++) {
        of_rho += a->slope[i][j] * log(a->rho[j]);
        of_t += a->slope[i][j] * log(a->t[j]);
        rho[UZ * N + j] = -a->slope[i][j];
        heat[UZ * N + j] = -(GAMMA - 1) * a->slope[i][j];
        uz[RHO * N + j] = uz[HEAT * N + j] = -inside * square * a->slope[i][j];
    }
    rho[UZ * N + i] -= of_rho;
    rho[UX * N + i] = k;
    heat[UZ * N + i] -= of_t;
    heat[UX * N + i] = (GAMMA - 1) * k;
    ux[RHO * N + i] = ux[HEAT * N + i] = -k * square;
    uz[HEAT * N + i] += inside * a->gravity;
    for (int c = 0; c < 2 * N; c++) {
        heat[c] += 4 * M_PI * KAPPA * (GAMMA - 1) / square * light->to[MEAN][i][c];
        ux[c] += KAPPA / LIGHT * light->to[SIDEWAYS][i][c];
        uz[c] += inside * KAPPA / LIGHT * light->to[UPWARD][i][c];
    }
}

static double complex fastest_mode(const atmosphere *a, double k)
{
    static response light;
    static double complex modes[UNKNOWNS * N];
    gsl_matrix *const rates = gsl_matrix_calloc(UNKNOWNS * (size_t)N, UNKNOWNS * (size_t)N);
    gsl_eigen_nonsymm_workspace *const room = gsl_eigen_nonsymm_alloc(rates->size1);
    gsl_vector_complex_view out = gsl_vector_complex_view_array((double *)modes, rates->size1);
    respond(a, k, &light);
    for (int i = 0; i < N; i++)
        fill_rows(a, &light, k, i, (double(*)[UNKNOWNS * N]) rates->data);
    gsl_eigen_nonsymm_params(0, 1, room);
    (void)gsl_eigen_nonsymm(rates, &out.vector, room);
    double complex fastest = modes[0];
    for (int n = 0; n < UNKNOWNS * N; n++)
        fastest = creal(modes[n]) > creal(fastest) ? modes[n] : fastest;
    gsl_eigen_nonsymm_free(room);
    gsl_matrix_free(rates);
    return fastest;
}

int main(int argc, char **argv)
{
    static atmosphere a;
    if (argc < 6) {
        (void)fputs("usage: photoconvection TEFF G HEIGHT P_TOP WAVELENGTH...\n", stderr);
        return 2;
    }
    build(&a, strtod(argv[1], NULL), strtod(argv[2], NULL), strtod(argv[3], NULL),
          strtod(argv[4], NULL));
    puts("# wavelength growth frequency");
    for (int n = 5; n < argc; n++) {
        const double complex mode = fastest_mode(&a, 2 * M_PI / strtod(argv[n], NULL));
        printf("%s %.5g %.5g\n", argv[n], creal(mode), fabs(cimag(mode)));
    }
    return 0;
}

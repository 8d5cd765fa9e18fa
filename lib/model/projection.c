/* Fourier transforms in x and y leave a tridiagonal system in z for each wave. Between sliding
 * sides, a wave along y is periodic in x once its phase has been unwound. */
#include "model/projection.h"

#include "base/constants.h"

#include <complex.h>
#include <gsl/gsl_fft_complex.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

/* Owns the transforms' tables; the arrays are the arena's. */
typedef struct {
    const rs_staggered *grid;
    gsl_fft_complex_wavetable *table[2];
    gsl_fft_complex_workspace *work[2];
    double complex *phi;                  /* every plane */
    double complex *beyond;               /* phi in the columns -1 and nx of one plane */
    double *diagonal, *coupling, *source; /* of one wave */
    rs_arena arena;
} poisson;

static void transform(const poisson *s, int axis, double complex *first, size_t stride,
                      gsl_fft_direction direction)
{
    (void)gsl_fft_complex_transform((double *)first, stride, s->grid->state->n[axis],
                                    s->table[axis], s->work[axis], direction);
}

/* The phase that wave j along y gains from cell to cell along y, and from side to side in x. */
static double phase_in_y(const rs_staggered *grid, size_t j)
{
    return 2 * RS_PI * remainder((double)j, (double)grid->ny) / (double)grid->ny;
}

static double phase_across(const rs_staggered *grid, size_t j)
{
    return phase_in_y(grid, j) * grid->slide;
}

static void wind(const rs_staggered *grid, size_t j, double sign, double complex *row)
{
    for (size_t i = 0; i < grid->nx && grid->sliding; i++)
        row[i] *= cexp(I * sign * phase_across(grid, j) * (double)i / (double)grid->nx);
}

static void to_waves(const poisson *s, double complex *plane)
{
    const rs_staggered *const grid = s->grid;
    for (size_t i = 0; i < grid->nx; i++)
        transform(s, RS_Y, plane + i, grid->nx, gsl_fft_forward);
    for (size_t j = 0; j < grid->ny; j++) {
        wind(grid, j, -1, plane + j * grid->nx);
        transform(s, RS_X, plane + j * grid->nx, 1, gsl_fft_forward);
    }
}

static void to_cells(const poisson *s, double complex *plane)
{
    const rs_staggered *const grid = s->grid;
    for (size_t j = 0; j < grid->ny; j++) {
        double complex *const row = plane + j * grid->nx;
        transform(s, RS_X, row, 1, gsl_fft_backward);
        wind(grid, j, 1, row);
    }
    for (size_t i = 0; i < grid->nx; i++)
        transform(s, RS_Y, plane + i, grid->nx, gsl_fft_backward);
}

/* Of a plane that is in cells. */
static void find_beyond(const poisson *s, const double complex *plane)
{
    const rs_staggered *const grid = s->grid;
    for (size_t side = 0; side < 2; side++) {
        double complex *const column = s->beyond + side * grid->ny;
        for (size_t j = 0; j < grid->ny; j++)
            column[j] = plane[j * grid->nx + (side == 0 ? grid->nx - 1 : 0)];
        transform(s, RS_Y, column, 1, gsl_fft_forward);
        for (size_t j = 0; j < grid->ny; j++)
            column[j] *= cexp(I * (side == 0 ? -1 : 1) * phase_across(grid, j)) / (double)grid->ny;
        transform(s, RS_Y, column, 1, gsl_fft_backward);
    }
}

/* One over the distance from row k to the next, or 0 at the top. */
static double coupling(const rs_staggered *grid, size_t k)
{
    return k + 1 < grid->nz || grid->periodic
               ? 1 / (grid->levels[k].above + grid->levels[(k + 1) % grid->nz].below)
               : 0;
}

static void solve_wave(const poisson *s, size_t p)
{
    const rs_staggered *const grid = s->grid;
    const size_t nz = grid->nz, j = p / grid->nx;
    const double phase[2] = {(2 * RS_PI * (double)(p % grid->nx) + phase_across(grid, j)) /
                                 (double)grid->nx,
                             phase_in_y(grid, j)};
    double square = 0; /* of the wavenumber, as second differences have it */
    for (int a = RS_X; a <= RS_Y; a++)
        square += grid->d[a] > 0 ? pow(2 * sin(phase[a] / 2) / grid->d[a], 2) : 0;
    for (size_t k = 0; k < nz; k++)
        s->diagonal[k] =
            -(s->coupling[k] + s->coupling[(k + nz - 1) % nz] + square * grid->levels[k].width);
    const gsl_vector_view diagonal = gsl_vector_view_array(s->diagonal, nz),
                          off = gsl_vector_view_array(s->coupling, nz - !grid->periodic),
                          source = gsl_vector_view_array(s->source, nz);
    for (size_t part = 0; part < 2; part++) {
        gsl_vector_view phi =
            gsl_vector_view_array_with_stride((double *)(s->phi + p) + part, 2 * grid->area, nz);
        for (size_t k = 0; k < nz; k++)
            s->source[k] = gsl_vector_get(&phi.vector, k);
        (void)(grid->periodic ? gsl_linalg_solve_symm_cyc_tridiag : gsl_linalg_solve_symm_tridiag)(
            &diagonal.vector, &off.vector, &source.vector, &phi.vector);
    }
}

static double mean_of(const double *values, size_t count, size_t stride)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i * stride];
    return sum / (double)count;
}

/* Returns the sum of the change squared. */
static double set_mean(double *values, size_t count, size_t stride, double mean)
{
    const double old = mean_of(values, count, stride);
    for (size_t i = 0; i < count; i++)
        values[i * stride] = values[i * stride] - old + mean;
    return (double)count * (mean - old) * (mean - old);
}

/* What has no wave sideways: as much flux must leave each plane as enters it. */
static rs_status level_means(const rs_staggered *grid, double *change, rs_error *err)
{
    double flux = 0, height = 0;
    for (size_t k = 0; k < grid->nz; k++) {
        RS_TRY(rs_staggered_load(grid, k, err));
        const double faces =
            mean_of(grid->lower[RS_Z], grid->area, 1) + mean_of(grid->upper[RS_Z], grid->area, 1);
        flux += grid->levels[k].width * faces / 2;
        height += grid->levels[k].width;
    }
    for (size_t k = 0; k < grid->nz; k++) {
        RS_TRY(rs_staggered_load(grid, k, err));
        *change +=
            grid->levels[k].width * set_mean(grid->lower[RS_Z], grid->area, 1, flux / height);
        (void)set_mean(grid->upper[RS_Z], grid->area, 1, flux / height);
        if (grid->sliding)
            (void)set_mean(grid->upper[RS_X] + grid->nx - 1, grid->ny, grid->nx,
                           mean_of(grid->lower[RS_X], grid->ny, grid->nx));
        RS_TRY(rs_staggered_store(grid, k, err));
    }
    return RS_OK;
}

/* From the faces of plane k, which are loaded. Returns the sum of its square. */
static double subtract_gradient(const poisson *s, size_t k)
{
    const rs_staggered *const grid = s->grid;
    const size_t nx = grid->nx, under = (k + grid->nz - 1) % grid->nz;
    const double complex *const phi = s->phi + k * grid->area;
    double sum = 0;
    find_beyond(s, phi);
    for (size_t p = 0; p < grid->area; p++) {
        const double complex west = p % nx > 0 ? phi[p - 1] : s->beyond[p / nx];
        const double gradient[3] = {
            creal(phi[p] - west) / grid->d[RS_X],
            grid->ny > 1 ? creal(phi[p] - phi[(p + grid->area - nx) % grid->area]) / grid->d[RS_Y]
                         : 0,
            creal(phi[p] - s->phi[under * grid->area + p]) * s->coupling[under]};
        for (int a = RS_X; a <= RS_Z; a++) {
            grid->lower[a][p] -= gradient[a];
            sum += gradient[a] * gradient[a];
        }
        if ((p + 1) % nx == 0)
            grid->upper[RS_X][p] -= creal(s->beyond[grid->ny + p / nx] - phi[p]) / grid->d[RS_X];
    }
    return sum;
}

static rs_status project(const poisson *s, double *change, rs_error *err)
{
    const rs_staggered *const grid = s->grid;
    for (size_t k = 0; k < grid->nz; k++) {
        double complex *const plane = s->phi + k * grid->area;
        RS_TRY(rs_staggered_load(grid, k, err));
        for (size_t p = 0; p < grid->area; p++)
            plane[p] =
                rs_staggered_divergence(grid, k, p) * grid->levels[k].width / (double)grid->area;
        to_waves(s, plane);
        plane[0] = 0;
        s->coupling[k] = coupling(grid, k);
    }
    for (size_t p = 1; p < grid->area; p++)
        solve_wave(s, p);
    for (size_t k = 0; k < grid->nz; k++)
        to_cells(s, s->phi + k * grid->area);
    for (size_t k = 0; k < grid->nz; k++) {
        RS_TRY(rs_staggered_load(grid, k, err));
        *change += grid->levels[k].width * subtract_gradient(s, k);
        RS_TRY(rs_staggered_store(grid, k, err));
    }
    return RS_OK;
}

static rs_status allocate(poisson *s, rs_error *err)
{
    const rs_staggered *const grid = s->grid;
    for (int a = RS_X; a <= RS_Y; a++) {
        s->table[a] = gsl_fft_complex_wavetable_alloc(grid->state->n[a]);
        s->work[a] = gsl_fft_complex_workspace_alloc(grid->state->n[a]);
        if (s->table[a] == NULL || s->work[a] == NULL)
            return RS_NO_MEMORY(err);
    }
    RS_TRY(RS_TAKE(&s->arena, s->phi, grid->area * grid->nz, err));
    RS_TRY(RS_TAKE(&s->arena, s->beyond, 2 * grid->ny, err));
    RS_TRY(RS_TAKE(&s->arena, s->diagonal, grid->nz, err));
    RS_TRY(RS_TAKE(&s->arena, s->coupling, grid->nz, err));
    return RS_TAKE(&s->arena, s->source, grid->nz, err);
}

rs_status rs_staggered_project(const rs_staggered *grid, double *change, rs_error *err)
{
    RS_TRY(level_means(grid, change, err));
    if (grid->area == 1)
        return RS_OK;
    poisson s = {.grid = grid};
    rs_status status = allocate(&s, err);
    if (status == RS_OK)
        status = project(&s, change, err);
    for (int a = RS_X; a <= RS_Y; a++) {
        gsl_fft_complex_wavetable_free(s.table[a]);
        gsl_fft_complex_workspace_free(s.work[a]);
    }
    rs_arena_free(&s.arena);
    return status;
}

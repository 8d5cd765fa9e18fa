#include "hydro/seed.h"

#include "hydro/cell.h"
#include "mesh/deviate.h"
#include "mesh/threads.h"

#include <complex.h>
#include <stdlib.h>

enum { ROLLS = 24, NARROW = 8 };

static void noise_at(const rs_cells *cells, ptrdiff_t k, uint64_t index, double speed, long seed,
                     double u[3])
{
    for (int a = 0; a < 3; a++)
        u[a] = cells->mesh.box.n[a] > 1 && !(a == RS_Z && rs_cells_on_wall(cells, k))
                   ? speed * rs_deviate(3 * (uint64_t)seed + (uint64_t)a + 1, index)
                   : 0;
}

static void add_velocity(const rs_fluid *fluid, ptrdiff_t at, const double u[3])
{
    rs_cell cell = rs_fluid_cell(fluid, fluid->u, at);
    for (int a = 0; a < 3; a++)
        cell.u[a] += u[a];
    rs_fluid_set(fluid, at, cell);
}

void rs_fluid_noise(const rs_fluid *fluid, double speed, long seed)
{
    const rs_cells *const cells = &fluid->cells;
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        uint64_t index = rs_cells_index(cells, k);
        EACH_CELL (cells, k, at) {
            double u[3];
            noise_at(cells, k, index++, speed, seed, u);
            add_velocity(fluid, at, u);
        }
    }
}

typedef struct {
    const rs_fluid *fluid;
    rs_rolls shape;
    double wave[ROLLS][2];
    double complex amplitude[ROLLS];
} rolls;

static rolls choose_rolls(const rs_fluid *fluid, const size_t n[2], const rs_rolls *shape,
                          long seed)
{
    const double *const d = fluid->cells.mesh.box.d;
    const uint64_t series = ~(uint64_t)seed;
    rolls r = {.fluid = fluid, .shape = *shape};
    for (uint64_t m = 0; m < ROLLS; m++) {
        const double waves = exp(0.35 * rs_deviate(series, 4 * m)) / shape->wavelength;
        const double angle = fluid->cells.ny > 1 ? RS_PI * ((double)m + 0.5) / ROLLS : 0;
        const double direction[2] = {cos(angle), sin(angle)};
        for (int a = RS_X; a <= RS_Y && n[a] > 1; a++) {
            const double length = (double)n[a] * d[a], most = fmax(floor((double)n[a] / 4), 1);
            const double count = fmin(fmax(round(waves * length * direction[a]), -most), most);
            r.wave[m][a] = 2 * RS_PI / length * count;
        }
        if (r.wave[m][RS_X] == 0 && r.wave[m][RS_Y] == 0)
            r.wave[m][RS_X] = 2 * RS_PI / ((double)n[RS_X] * d[RS_X]);
        r.amplitude[m] =
            (rs_deviate(series, 4 * m + 1) + I * rs_deviate(series, 4 * m + 2)) / sqrt(ROLLS);
    }
    return r;
}

/* rho u_z = rho c mach f(z) cos(k x + phase), and the flow sideways nearly closes it. Each velocity
 * is this pattern of the box's column (i, j), times the profile that follows. */
static void find_pattern(const rolls *r, ptrdiff_t i, ptrdiff_t j, double pattern[3])
{
    const double *const d = r->fluid->cells.mesh.box.d, y = (double)j * d[RS_Y];
    pattern[RS_X] = pattern[RS_Y] = pattern[RS_Z] = 0;
    for (int n = 0; n < ROLLS; n++) {
        const double *const wave = r->wave[n];
        const double complex here =
            r->amplitude[n] * cexp(I * (wave[RS_X] * (double)i * d[RS_X] + wave[RS_Y] * y));
        pattern[RS_Z] += creal(here);
        for (int a = RS_X; a <= RS_Y; a++)
            pattern[a] +=
                cimag(here) * wave[a] / (wave[RS_X] * wave[RS_X] + wave[RS_Y] * wave[RS_Y]);
    }
}

typedef struct {
    double speed, fading;
    bool rises;
} roll_profile;

static roll_profile profile_at(const rolls *r, ptrdiff_t k, ptrdiff_t at)
{
    const rs_fluid *const fluid = r->fluid;
    const double z = rs_cells_level(&fluid->cells, k)->z,
                 x = (z - r->shape.middle) / r->shape.reach;
    const rs_cell cell = rs_fluid_cell(fluid, fluid->u, at);
    const double square = rs_fluid_look(fluid, RS_LOOK_P, cell.rho, cell.e);
    return (roll_profile){.speed = r->shape.mach * sqrt(square) * exp(-x * x),
                          .fading = 2 * x / r->shape.reach +
                                    fmin(0.7 * rs_physics_gravity(&fluid->physics, z) / square,
                                         1 / r->shape.least_scale),
                          .rises = !rs_cells_on_wall(&fluid->cells, k)};
}

static void roll_at(const double pattern[3], roll_profile level, double u[3])
{
    for (int a = 0; a < 3; a++)
        u[a] = level.speed * pattern[a] * (a != RS_Z ? level.fading : level.rises);
}

static void roll_columns(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rolls *const r = context;
    const rs_cells *const cells = &r->fluid->cells;
    for (ptrdiff_t column = begin; column < end; column++) {
        const ptrdiff_t i = column % cells->nx, j = column / cells->nx;
        double pattern[3], u[3];
        find_pattern(r, i, cells->mesh.first[RS_Y] + j, pattern);
        for (ptrdiff_t k = 0; k < cells->nz; k++) {
            const ptrdiff_t at = rs_cells_at(cells, i, j, k);
            roll_at(pattern, profile_at(r, k, at), u);
            add_velocity(r->fluid, at, u);
        }
    }
}

/* The speeds along each axis in a plane of the wide box. */
typedef struct {
    roll_profile level;
    double per_spacing[3];
    double rate, fastest[3]; /* of the gas that crosses its cell soonest */
    double sum[3];
} plane_speeds;

static void count_speed(const double u[3], plane_speeds *plane)
{
    double rate = 0;
    for (int a = 0; a < 3; a++) {
        plane->sum[a] += fabs(u[a]);
        rate += fabs(u[a]) * plane->per_spacing[a];
    }
    if (rate <= plane->rate)
        return;
    plane->rate = rate;
    for (int a = 0; a < 3; a++)
        plane->fastest[a] = fabs(u[a]);
}

void rs_rolls_narrow(rs_rolls *shape, rs_box *box)
{
    for (int a = RS_X; a <= RS_Y; a++) {
        shape->wide[a] = box->n[a];
        box->n[a] = box->n[a] < NARROW ? box->n[a] : NARROW;
    }
}

static rs_status mimic(const rs_fluid *fluid, const rs_rolls *shape, long seed, rs_error *err)
{
    const rs_cells *const cells = &fluid->cells;
    const size_t *const n = shape->wide, area = n[RS_X] * n[RS_Y];
    rolls r = {.fluid = fluid};
    if (shape->noise == 0)
        r = choose_rolls(fluid, n, shape, seed);
    plane_speeds *const planes = calloc((size_t)cells->nz, sizeof *planes);
    if (planes == NULL)
        return RS_NO_MEMORY(err);
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        for (int a = RS_X; a <= RS_Y && n[a] > 1; a++)
            planes[k].per_spacing[a] = 1 / cells->mesh.box.d[a];
        planes[k].per_spacing[RS_Z] = 1 / rs_cells_spacing(cells, k);
        if (shape->noise == 0)
            planes[k].level = profile_at(&r, k, rs_cells_at(cells, 0, 0, k));
    }
    for (size_t column = 0; column < area; column++) {
        double pattern[3] = {0}, u[3];
        if (shape->noise == 0)
            find_pattern(&r, (ptrdiff_t)(column % n[RS_X]), (ptrdiff_t)(column / n[RS_X]), pattern);
        for (ptrdiff_t k = 0; k < cells->nz; k++) {
            if (shape->noise > 0)
                noise_at(cells, k, (size_t)k * area + column, shape->noise, seed, u);
            else
                roll_at(pattern, planes[k].level, u);
            count_speed(u, &planes[k]);
        }
    }
    const double few = rs_cells_area(cells);
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        double rest[3];
        for (int a = 0; a < 3; a++)
            rest[a] = (few * planes[k].sum[a] / (double)area - planes[k].fastest[a]) / (few - 1);
        EACH_CELL (cells, k, at)
            add_velocity(fluid, at, at == rs_cells_at(cells, 0, 0, k) ? planes[k].fastest : rest);
    }
    free(planes);
    return RS_OK;
}

rs_status rs_fluid_rolls(const rs_fluid *fluid, const rs_rolls *shape, long seed, rs_error *err)
{
    const rs_cells *const cells = &fluid->cells;
    if (shape->wide[RS_X] > 0)
        return mimic(fluid, shape, seed, err);
    if (shape->noise > 0) {
        rs_fluid_noise(fluid, shape->noise, seed);
        return RS_OK;
    }
    const rolls r = choose_rolls(fluid, cells->mesh.box.n, shape, seed);
    rs_mesh_share(&cells->mesh, cells->nx * cells->ny, roll_columns, &r);
    return RS_OK;
}

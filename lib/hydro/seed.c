#include "hydro/seed.h"

#include "hydro/cell.h"
#include "mesh/deviate.h"
#include "mesh/threads.h"

#include <complex.h>

enum { ROLLS = 24 };

void rs_fluid_noise(const rs_fluid *fluid, double speed, long seed)
{
    const rs_cells *const cells = &fluid->cells;
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        uint64_t index = rs_cells_index(cells, k);
        EACH_CELL (cells, k, at) {
            rs_cell cell = rs_fluid_cell(fluid, fluid->u, at);
            for (int a = 0; a < 3; a++)
                if (cells->mesh.box.n[a] > 1 && !(a == RS_Z && rs_cells_on_wall(cells, k)))
                    cell.u[a] += speed * rs_deviate(3 * (uint64_t)seed + (uint64_t)a + 1, index);
            rs_fluid_set(fluid, at, cell);
            index++;
        }
    }
}

typedef struct {
    const rs_fluid *fluid;
    rs_rolls shape;
    double wave[ROLLS][2];
    double complex amplitude[ROLLS];
} rolls;

/* rho u_z = rho c mach f(z) cos(k x + phase), and the flow sideways nearly closes it. */
static void roll_columns(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rolls *const r = context;
    const rs_cells *const cells = &r->fluid->cells;
    for (ptrdiff_t column = begin; column < end; column++) {
        const ptrdiff_t i = column % cells->nx, j = column / cells->nx;
        double pattern[3] = {0, 0, 0};
        for (int n = 0; n < ROLLS; n++) {
            const double *const wave = r->wave[n];
            const double y = (double)(cells->mesh.first[RS_Y] + j) * cells->mesh.box.d[RS_Y];
            const double complex here =
                r->amplitude[n] *
                cexp(I * (wave[RS_X] * (double)i * cells->mesh.box.d[RS_X] + wave[RS_Y] * y));
            pattern[RS_Z] += creal(here);
            for (int a = RS_X; a <= RS_Y; a++)
                pattern[a] +=
                    cimag(here) * wave[a] / (wave[RS_X] * wave[RS_X] + wave[RS_Y] * wave[RS_Y]);
        }
        for (ptrdiff_t k = 0; k < cells->nz; k++) {
            const ptrdiff_t at = rs_cells_at(cells, i, j, k);
            const double z = rs_cells_level(cells, k)->z,
                         x = (z - r->shape.middle) / r->shape.reach;
            rs_cell cell = rs_fluid_cell(r->fluid, r->fluid->u, at);
            const double square = rs_fluid_look(r->fluid, RS_LOOK_P, cell.rho, cell.e);
            const double speed = r->shape.mach * sqrt(square) * exp(-x * x);
            const double fading = 2 * x / r->shape.reach +
                                  fmin(0.7 * rs_physics_gravity(&r->fluid->physics, z) / square,
                                       1 / r->shape.least_scale);
            for (int a = 0; a < 3; a++)
                cell.u[a] +=
                    speed * pattern[a] * (a != RS_Z ? fading : !rs_cells_on_wall(cells, k));
            rs_fluid_set(r->fluid, at, cell);
        }
    }
}

void rs_fluid_rolls(const rs_fluid *fluid, const rs_rolls *shape, long seed)
{
    if (shape->noise > 0) {
        rs_fluid_noise(fluid, shape->noise, seed);
        return;
    }
    const rs_cells *const cells = &fluid->cells;
    const rs_box *const box = &cells->mesh.box;
    const uint64_t series = ~(uint64_t)seed;
    rolls r = {.fluid = fluid, .shape = *shape};
    for (uint64_t n = 0; n < ROLLS; n++) {
        const double waves = exp(0.35 * rs_deviate(series, 4 * n)) / shape->wavelength;
        const double angle = cells->ny > 1 ? RS_PI * ((double)n + 0.5) / ROLLS : 0;
        const double direction[2] = {cos(angle), sin(angle)};
        for (int a = RS_X; a <= RS_Y && box->n[a] > 1; a++) {
            const double length = (double)box->n[a] * box->d[a],
                         most = fmax(floor((double)box->n[a] / 4), 1);
            const double count = fmin(fmax(round(waves * length * direction[a]), -most), most);
            r.wave[n][a] = 2 * RS_PI / length * count;
        }
        if (r.wave[n][RS_X] == 0 && r.wave[n][RS_Y] == 0)
            r.wave[n][RS_X] = 2 * RS_PI / ((double)box->n[RS_X] * box->d[RS_X]);
        r.amplitude[n] =
            (rs_deviate(series, 4 * n + 1) + I * rs_deviate(series, 4 * n + 2)) / sqrt(ROLLS);
    }
    rs_mesh_share(&cells->mesh, cells->nx * cells->ny, roll_columns, &r);
}

#include "hydro/conservative/shear.h"

#include "grid/threads.h"

#include <math.h>

enum { REACH = 3 };

/* A periodic line of cell means, with room to wrap it. */
typedef struct {
    double room[RS_SHEAR_ROWS_MAX + 2 * REACH];
} ring;

static double between(double x, double a, double b)
{
    const double low = a < b ? a : b, high = a < b ? b : a;
    return x < low ? low : x > high ? high : x;
}

/* The mean over the last part `c` of cell f[0], to fifth order. Where the profile does not bend
 * evenly it is held to what keeps the result monotonic. */
static double passing(const double *f, double c, const double w[3], bool positive)
{
    const double ahead = f[1] - f[0], behind = f[0] - f[-1];
    const double bend[3] = {behind - (f[-1] - f[-2]), ahead - behind, f[2] - f[1] - ahead};
    const double mean = f[0] + 0.5 * (1 - c) * ahead + w[0] * bend[1] + w[1] * (bend[2] - bend[1]) +
                        w[2] * (bend[2] - 2 * bend[1] + bend[0]);
    const bool even = bend[0] * bend[1] > 0 && bend[1] * bend[2] > 0;
    const double most = between(ahead, 0, behind * (1 - c) / c);
    const double value = even ? mean : between(mean, f[0], f[0] + most);
    return positive ? between(value, 0, 0.999 * f[0] / c + 0.001 * f[0]) : value;
}

/* out(j) = in(j - by), with the same sum. */
static void carry(ring *in, ptrdiff_t n, double by, bool positive, double *out)
{
    double *const f = in->room + REACH;
    if (n < 1)
        return;
    for (ptrdiff_t g = 1; g <= REACH; g++) {
        f[-g] = f[n - g];
        f[n - 1 + g] = f[g - 1];
    }
    const double whole = floor(by), c = fmax(by - whole, 1e-300);
    const double w0 = -(1 - c * c) / 6, w1 = w0 * (2 - c) / 4;
    const double w[3] = {w0, w1, -w1 * (2 + c) / 5};
    double entering = c * passing(f - 1, c, w, positive);
    ptrdiff_t to = rs_wrap((ptrdiff_t)whole, n);
    for (ptrdiff_t j = 0; j < n; j++) {
        const double leaving = c * passing(f + j, c, w, positive);
        out[to] = f[j] + (entering - leaving);
        entering = leaving;
        to = to + 1 < n ? to + 1 : 0;
    }
}

static void carry_column(const rs_cells *cells, const void *field, int v, ptrdiff_t i, ptrdiff_t k,
                         double by, double *out)
{
    ring in;
    for (ptrdiff_t j = 0; j < cells->ny; j++)
        in.room[REACH + j] = rs_cells_get(cells, field, rs_cells_at(cells, i, j, k));
    carry(&in, cells->ny, by, v < RS_MOMENTUM, out);
}

static void ghost_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rs_stage_job *const job = context;
    const rs_cells *const cells = &job->fluid->cells;
    const double slide = rs_fluid_slide(job->fluid);
    double out[RS_SHEAR_ROWS_MAX];
    for (ptrdiff_t k = begin - RS_GHOSTS; k < end - RS_GHOSTS; k++) {
        for (int n = 0; job->uprights[k].source == k && n < 2 * RS_GHOSTS * RS_VARIABLES; n++) {
            const int v = n / (2 * RS_GHOSTS), g = n % (2 * RS_GHOSTS);
            const ptrdiff_t x = g < RS_GHOSTS ? g - RS_GHOSTS : cells->nx + g - RS_GHOSTS;
            const ptrdiff_t i = rs_wrap(x, cells->nx), laps = (x - i) / cells->nx;
            carry_column(cells, job->stage->in[v], v, i, k, -(double)laps * slide, out);
            for (ptrdiff_t j = 0; j < cells->ny; j++)
                job->seams[k * cells->ny + j].ghosts[v][g] = out[j];
        }
    }
}

void rs_shear_ghosts(const rs_stage_job *job)
{
    const rs_cells *const cells = &job->fluid->cells;
    rs_mesh_share(&cells->mesh, cells->nz + 2L * RS_GHOSTS, ghost_planes, job);
}

/* Each side takes the mean of its own flux and the other's, as it lies from there. */
static void match_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rs_stage_job *const job = context;
    const rs_cells *const cells = &job->fluid->cells;
    const double gain = 0.5 * job->stage->part * job->stage->dt / cells->mesh.box.d[RS_X];
    double other[RS_SHEAR_ROWS_MAX];
    ring in;
    for (ptrdiff_t k = begin; k < end; k++) {
        const rs_seam *const seams = job->seams + k * cells->ny;
        for (int n = 0; n < 2 * RS_VARIABLES; n++) {
            const int v = n / 2, side = n % 2;
            const double inward = side == 0 ? 1 : -1;
            if (v == RS_UZ && rs_cells_on_wall(cells, k))
                continue;
            for (ptrdiff_t j = 0; j < cells->ny; j++)
                in.room[REACH + j] = seams[j].fluxes[1 - side][v];
            carry(&in, cells->ny, inward * rs_fluid_slide(job->fluid), false, other);
            for (ptrdiff_t j = 0; j < cells->ny; j++) {
                void *const field = job->stage->out[v];
                const ptrdiff_t at = rs_cells_at(cells, side * (cells->nx - 1), j, k);
                const double change = inward * gain * (other[j] - seams[j].fluxes[side][v]);
                rs_cells_put(cells, field, at, rs_cells_get(cells, field, at) + change);
            }
        }
    }
}

void rs_shear_match(const rs_stage_job *job)
{
    rs_mesh_share(&job->fluid->cells.mesh, job->fluid->cells.nz, match_planes, job);
}

typedef struct {
    const rs_fluid *fluid;
    double dt;
} advection;

static void advect_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const advection *const a = context;
    const rs_cells *const cells = &a->fluid->cells;
    const rs_physics *const physics = &a->fluid->physics;
    const double *const d = cells->mesh.box.d;
    const double per_cell = -physics->shear * physics->omega * d[RS_X] * a->dt / d[RS_Y];
    double out[RS_SHEAR_ROWS_MAX];
    for (ptrdiff_t k = begin; k < end; k++) {
        for (int v = 0; v < RS_VARIABLES; v++) {
            for (ptrdiff_t i = 0; i < cells->nx; i++) {
                const double by = per_cell * ((double)i - 0.5 * (double)(cells->nx - 1));
                carry_column(cells, a->fluid->u[v], v, i, k, by, out);
                for (ptrdiff_t j = 0; j < cells->ny; j++)
                    rs_cells_put(cells, a->fluid->u[v], rs_cells_at(cells, i, j, k), out[j]);
            }
        }
    }
}

void rs_shear_advect(const rs_fluid *fluid, double dt)
{
    if (fluid->physics.shear != 0 && fluid->cells.ny > 1)
        rs_mesh_share(&fluid->cells.mesh, fluid->cells.nz, advect_planes,
                      &(advection){.fluid = fluid, .dt = dt});
}

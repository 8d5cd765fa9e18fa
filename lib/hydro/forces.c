#include "hydro/forces.h"

#include <math.h>
#include <stdlib.h>

enum { GRAVITY, HEATING, OPEN, BELOW, ABOVE, PROFILES };
enum { ROW_BUFFERS = 4 };

/* The stencils of this many rows stay in a core's own cache while they march in z. */
enum { TILE_ROWS = 8 };

struct rs_forces {
    const rs_gas *gas;
    const rs_row_kernels *kernels;
    double *profiles[PROFILES];
    double *shear_flow;
    double *buffers;
    ptrdiff_t room; /* in each of a thread's row buffers */
};

static double cell_heating(const rs_gas *gas, ptrdiff_t k, double below, double above)
{
    const rs_physics *const physics = &gas->physics;
    const double z = rs_mesh_coordinate(&gas->mesh, RS_Z, k);
    const double half = 0.5 * gas->mesh.box.d[RS_Z];
    const double low = below > 0 ? z - half : z;
    const double high = above > 0 ? z + half : z;
    if (low > physics->z_heat || high < -physics->z_heat ||
        (low >= -physics->z_heat && high <= physics->z_heat) || physics->z_heat == 0)
        return rs_physics_heating(physics, z);
    return physics->heating * (fmin(high, physics->z_heat) - fmax(low, -physics->z_heat)) /
           (high - low);
}

static void fill_profiles(const rs_forces *forces)
{
    const rs_gas *const gas = forces->gas;
    const rs_mesh *const mesh = &gas->mesh;
    double *const *const profile = forces->profiles;
    for (ptrdiff_t k = 0; k < mesh->n[RS_Z]; k++) {
        const int bottom = k == 0 && rs_mesh_wall(mesh, RS_BOTTOM);
        const int top = k == mesh->n[RS_Z] - 1 && rs_mesh_wall(mesh, RS_TOP);
        profile[GRAVITY][k] = rs_physics_gravity(&gas->physics, rs_mesh_coordinate(mesh, RS_Z, k));
        profile[OPEN][k] = !bottom && !top;
        profile[BELOW][k] = 1 - bottom + top;
        profile[ABOVE][k] = 1 + bottom - top;
        profile[HEATING][k] = cell_heating(gas, k, profile[BELOW][k], profile[ABOVE][k]);
    }
    for (ptrdiff_t i = 0; i < mesh->n[RS_X]; i++)
        forces->shear_flow[i] = rs_gas_shear_flow(gas, i);
}

rs_forces *rs_forces_create(const rs_gas *gas)
{
    const rs_mesh *const mesh = &gas->mesh;
    rs_forces *const forces = calloc(1, sizeof *forces);
    if (forces == NULL)
        return NULL;
    forces->gas = gas;
    forces->kernels = RS_SIMD_PICK(rs_rows);
    forces->room = rs_padded(mesh->row_length) + 2L * RS_PAD;
    forces->buffers = rs_array_create((size_t)(ROW_BUFFERS * forces->room * mesh->threads));
    forces->shear_flow = rs_array_create((size_t)forces->room);
    bool ok = forces->buffers != NULL && forces->shear_flow != NULL;
    for (int p = 0; p < PROFILES; p++) {
        forces->profiles[p] = rs_array_create((size_t)rs_padded(mesh->n[RS_Z]));
        ok = ok && forces->profiles[p] != NULL;
    }
    if (!ok) {
        rs_forces_free(forces);
        return NULL;
    }
    fill_profiles(forces);
    return forces;
}

void rs_forces_free(rs_forces *forces)
{
    if (forces == NULL)
        return;
    for (int p = 0; p < PROFILES; p++)
        rs_array_free(forces->profiles[p]);
    rs_array_free(forces->shear_flow);
    rs_array_free(forces->buffers);
    free(forces);
}

const double *rs_forces_heating(const rs_forces *forces)
{
    return forces->profiles[HEATING];
}

static double *buffers_of(const rs_forces *forces, int thread)
{
    return forces->buffers + ROW_BUFFERS * forces->room * thread;
}

static rs_eos_rows thermo_rows(const rs_forces *forces, int thread)
{
    double *const b = buffers_of(forces, thread);
    return (rs_eos_rows){b, b + forces->room, b + 2 * forces->room, b + 3 * forces->room};
}

rs_eos_rows rs_forces_thermo(const rs_forces *forces, ptrdiff_t at, int thread)
{
    const rs_gas *const gas = forces->gas;
    const rs_eos_rows rows = thermo_rows(forces, thread);
    rs_eos_row(gas->eos, gas->mesh.row_length, gas->f[RS_LNRHO] + at, gas->f[RS_LNT] + at, &rows);
    return rows;
}

typedef struct {
    const rs_forces *forces;
    double *field;
    double scale;
    const rs_rhs *rhs;
    double *largest; /* for each thread */
} job;

static void compress_rows(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const job *const j = context;
    const rs_gas *const gas = j->forces->gas;
    for (ptrdiff_t r = begin; r < end; r++)
        j->forces->kernels->compression(gas, rs_mesh_row(&gas->mesh, r), j->field);
}

static void smooth_rows(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    const job *const j = context;
    const rs_gas *const gas = j->forces->gas;
    for (ptrdiff_t r = begin; r < end; r++) {
        const ptrdiff_t at = rs_mesh_row(&gas->mesh, r);
        j->forces->kernels->smooth(&gas->mesh, j->field + at, j->scale, gas->nu_shock + at,
                                   buffers_of(j->forces, thread));
    }
}

void rs_forces_shock(const rs_forces *forces, double *scratch)
{
    const rs_gas *const gas = forces->gas;
    const rs_mesh *const mesh = &gas->mesh;
    job j = {forces, scratch, gas->physics.shock, NULL, NULL};
    double finest = INFINITY;
    for (int a = 0; a < 3; a++) {
        if (mesh->stride[a] != 0) {
            finest = fmin(finest, mesh->box.d[a]);
            j.scale /= 5;
        }
    }
    j.scale *= finest * finest;
    rs_mesh_share(mesh, mesh->rows, compress_rows, &j);
    rs_ghosts_fill(gas->ghosts, (rs_ghost_field){scratch, {RS_GHOST_EVEN, RS_GHOST_EVEN}},
                   rs_gas_shift(gas));
    rs_mesh_share(mesh, mesh->rows, smooth_rows, &j);
    rs_ghosts_fill(gas->ghosts, (rs_ghost_field){gas->nu_shock, {RS_GHOST_EVEN, RS_GHOST_EVEN}},
                   rs_gas_shift(gas));
}

/* The plane whose density stands in plane k. */
static ptrdiff_t image_of(const rs_mesh *mesh, ptrdiff_t k)
{
    const ptrdiff_t last = mesh->n[RS_Z] - 1;
    if (k < 0 && rs_mesh_wall(mesh, RS_BOTTOM))
        return -k;
    return k > last && rs_mesh_wall(mesh, RS_TOP) ? 2 * last - k : k;
}

static void density_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const job *const j = context;
    const rs_gas *const gas = j->forces->gas;
    const rs_mesh *const mesh = &gas->mesh;
    for (ptrdiff_t k = begin - RS_GHOSTS; k < end - RS_GHOSTS; k++) {
        const bool inner = k >= 0 && k < mesh->n[RS_Z];
        const ptrdiff_t first = inner ? -RS_GHOSTS : 0;
        const ptrdiff_t rows = mesh->dims == 3 ? mesh->n[RS_Y] - 2 * first : 1;
        const ptrdiff_t length = rs_padded(mesh->row_length) + RS_PAD;
        const ptrdiff_t start = inner ? -RS_PAD / 2 : 0;
        j->forces->kernels->exponential(rows * length - (inner ? 0 : RS_PAD),
                                        gas->f[RS_LNRHO] +
                                            rs_mesh_at(mesh, start, first, image_of(mesh, k)),
                                        j->field + rs_mesh_at(mesh, start, first, k));
    }
}

static void find_density(const job *j)
{
    const rs_mesh *const mesh = &j->forces->gas->mesh;
    const ptrdiff_t nz = mesh->n[RS_Z];
    if (mesh->dims > 1) {
        rs_mesh_share(mesh, nz + 2L * RS_GHOSTS, density_planes, j);
        return;
    }
    j->forces->kernels->exponential(nz, j->forces->gas->f[RS_LNRHO], j->field);
    for (ptrdiff_t depth = 1; depth <= RS_GHOSTS; depth++) {
        j->field[-depth] = j->field[rs_wrap(image_of(mesh, -depth), nz)];
        j->field[nz - 1 + depth] = j->field[rs_wrap(image_of(mesh, nz - 1 + depth), nz)];
    }
}

static void rate_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    const job *const j = context;
    const rs_mesh *const mesh = &j->forces->gas->mesh;
    for (ptrdiff_t y = 0; y < mesh->n[RS_Y]; y += TILE_ROWS) {
        const rs_tile tile = {y, y + TILE_ROWS < mesh->n[RS_Y] ? y + TILE_ROWS : mesh->n[RS_Y],
                              begin, end, thermo_rows(j->forces, thread)};
        j->largest[thread] =
            fmax(j->largest[thread], (*RS_SIMD_PICK(rs_rates_tile))(j->rhs, &tile));
    }
}

double rs_forces_rates(const rs_forces *forces, rs_rhs rhs, double *scratch)
{
    const rs_gas *const gas = forces->gas;
    rhs.gas = gas;
    rhs.density = scratch;
    rhs.gravity = forces->profiles[GRAVITY];
    rhs.heating = forces->profiles[HEATING];
    rhs.open = forces->profiles[OPEN];
    rhs.below = forces->profiles[BELOW];
    rhs.above = forces->profiles[ABOVE];
    rhs.shear_flow = gas->physics.shear != 0 ? forces->shear_flow : NULL;
    double largest[RS_THREADS_MAX];
    job j = {forces, .rhs = &rhs, rs_threads_zero(&gas->mesh, largest)};
    j.field = scratch;
    find_density(&j);
    rs_mesh_share(&gas->mesh, gas->mesh.rows / gas->mesh.n[RS_Y], rate_planes, &j);
    return rs_threads_largest(&gas->mesh, largest);
}

#include "centred/ghosts.h"

#include "base/fetch.h"
#include "mesh/comm.h"

#include <math.h>
#include <string.h>

enum { NEIGHBOURS = 8, SHEAR_STENCIL = 6 };

/* Rows [j, j + nj) of planes [k, k + nk). */
typedef struct {
    ptrdiff_t j, nj, k, nk;
} block;

typedef struct {
    int rank, tag_out, tag_in;
    block inner, ghost;
    size_t size;      /* doubles in one field's block */
    double *out, *in; /* NULL without a split in y */
} neighbour;

struct rs_ghosts {
    const rs_grid *grid;
    neighbour neighbours[NEIGHBOURS];
    int neighbour_count;
    rs_ghost_field fields[RS_VARIABLES];
    int count;
    double shift;
};

/* A row with its ghosts. */
static size_t row_size(const rs_grid *grid)
{
    return (size_t)(grid->n[RS_X] + 2L * RS_GHOSTS);
}

static block block_towards(const rs_grid *grid, int dj, int dk, ptrdiff_t outward)
{
    const ptrdiff_t ny = grid->n[RS_Y];
    const ptrdiff_t nz = grid->n[RS_Z];
    block b = {.j = 0, .nj = ny, .k = 0, .nk = nz};
    if (dj != 0)
        b = (block){.j = dj < 0 ? -outward : ny - RS_GHOSTS + outward,
                    .nj = RS_GHOSTS,
                    .k = b.k,
                    .nk = b.nk};
    if (dk != 0)
        b = (block){.j = b.j,
                    .nj = b.nj,
                    .k = dk < 0 ? -outward : nz - RS_GHOSTS + outward,
                    .nk = RS_GHOSTS};
    return b;
}

static void add_neighbour(rs_ghosts *ghosts, int dj, int dk)
{
    const rs_grid *const grid = ghosts->grid;
    if ((dj == 0 && dk == 0) || (dj != 0 && !grid->split_y) ||
        (dk != 0 &&
         (grid->mesh->ranks[RS_Z] == 1 || rs_mesh_wall(grid->mesh, dk < 0 ? RS_BOTTOM : RS_TOP))))
        return;
    neighbour *const n = &ghosts->neighbours[ghosts->neighbour_count++];
    n->rank = (int)(rs_wrap(grid->mesh->place[RS_Z] + dk, grid->mesh->ranks[RS_Z]) *
                        grid->mesh->ranks[RS_Y] +
                    rs_wrap(grid->mesh->place[RS_Y] + dj, grid->mesh->ranks[RS_Y]));
    n->tag_out = 4 + 3 * dk + dj;
    n->tag_in = 4 - 3 * dk - dj;
    n->inner = block_towards(grid, dj, dk, 0);
    n->ghost = block_towards(grid, dj, dk, RS_GHOSTS);
    if (!grid->split_y)
        return;
    n->size = (size_t)(n->inner.nj * n->inner.nk) * row_size(grid);
    n->out = rs_arena_take(grid->arena, n->size, RS_VARIABLES * sizeof(double));
    n->in = rs_arena_take(grid->arena, n->size, RS_VARIABLES * sizeof(double));
}

rs_ghosts *rs_ghosts_create(const rs_grid *grid)
{
    rs_ghosts *const ghosts = rs_grid_take(grid, 1, sizeof *ghosts);
    for (int direction = 0; ghosts != NULL && direction < 9; direction++) {
        ghosts->grid = grid;
        add_neighbour(ghosts, direction % 3 - 1, direction / 3 - 1);
    }
    return ghosts;
}

/* Sets the ghosts on one side to the far side's values `shift` cells on in y, by Lagrange
 * interpolation of the scheme's order. */
static void shear_side(const rs_grid *grid, double *plane, int side, double shift)
{
    const ptrdiff_t nx = grid->n[RS_X];
    const ptrdiff_t lowest = (ptrdiff_t)floor(shift) - (SHEAR_STENCIL / 2 - 1);
    double weights[SHEAR_STENCIL];
    for (int m = 0; m < SHEAR_STENCIL; m++) {
        weights[m] = 1;
        for (int other = 0; other < SHEAR_STENCIL; other++)
            if (other != m)
                weights[m] *= (shift - (double)(lowest + other)) / (m - other);
    }
    const ptrdiff_t ny = grid->n[RS_Y], stride = grid->stride[RS_Y];
    double *const ghosts = plane + (side > 0 ? nx : -RS_GHOSTS);
    const double *const far = plane + (side > 0 ? 0 : nx - RS_GHOSTS);
    ptrdiff_t first = rs_wrap(lowest, ny);
    for (ptrdiff_t j = 0; j < ny; j++) {
        double sum[RS_GHOSTS] = {0};
#pragma GCC unroll 6
        for (int m = 0; m < SHEAR_STENCIL; m++) {
            const double *const row = far + rs_wrap(first + m, ny) * stride;
#pragma GCC unroll 3
            for (int i = 0; i < RS_GHOSTS; i++)
                sum[i] += weights[m] * row[i];
        }
        memcpy(ghosts + j * stride, sum, sizeof sum);
        rs_fetch(ghosts + j * stride + grid->stride[RS_Z]);
        rs_fetch(far + j * stride + grid->stride[RS_Z]);
        first = first + 1 < ny ? first + 1 : 0;
    }
}

void rs_ghosts_wrap(const rs_grid *grid, double *plane)
{
    const ptrdiff_t nx = grid->n[RS_X];
    for (ptrdiff_t j = 0; j < grid->n[RS_Y]; j++) {
        double *const row = plane + j * grid->stride[RS_Y];
        memcpy(row + nx, row, RS_GHOSTS * sizeof *row);
        memcpy(row - RS_GHOSTS, row + nx - RS_GHOSTS, RS_GHOSTS * sizeof *row);
    }
}

static void fill_sides(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rs_ghosts *const ghosts = context;
    const rs_grid *const grid = ghosts->grid;
    for (int f = 0; f < ghosts->count; f++) {
        for (ptrdiff_t k = begin; k < end; k++) {
            double *const plane = ghosts->fields[f].values + k * grid->stride[RS_Z];
            rs_grid_touch(grid, ghosts->fields[f].values, k + 1);
            if (ghosts->shift == 0 && grid->n[RS_X] >= RS_GHOSTS) {
                rs_ghosts_wrap(grid, plane);
                continue;
            }
            /* In a row shorter than its ghosts, the outer ones are images of the inner ones. */
            for (ptrdiff_t done = 0; done < RS_GHOSTS; done += grid->n[RS_X]) {
                shear_side(grid, plane, 1, ghosts->shift);
                shear_side(grid, plane, -1, -ghosts->shift);
            }
        }
    }
}

static void transport(const rs_ghosts *ghosts, block b, double *buffer, bool pack)
{
    const size_t size = row_size(ghosts->grid);
    for (int f = 0; f < ghosts->count; f++) {
        for (ptrdiff_t r = 0; r < b.nj * b.nk; r++, buffer += size) {
            double *const row =
                ghosts->fields[f].values +
                rs_grid_at(ghosts->grid, -RS_GHOSTS, b.j + r % b.nj, b.k + r / b.nj);
            memcpy(pack ? buffer : row, pack ? row : buffer, size * sizeof *row);
        }
    }
}

/* Without a split in y, the inner rows of each plane travel from where they lie. */
static void swap_planes(const rs_ghosts *ghosts, const neighbour *n)
{
    const rs_grid *const grid = ghosts->grid;
    const rs_comm_blocks planes = {
        RS_GHOSTS, (size_t)((grid->n[RS_Y] - 1) * grid->stride[RS_Y]) + row_size(grid),
        (size_t)grid->stride[RS_Z]};
    for (int f = 0; f < ghosts->count; f++) {
        double *const corner = ghosts->fields[f].values - RS_GHOSTS;
        rs_comm_receive_blocks(corner + n->ghost.k * grid->stride[RS_Z], planes, n->rank,
                               n->tag_in);
        rs_comm_send_blocks(corner + n->inner.k * grid->stride[RS_Z], planes, n->rank, n->tag_out);
    }
}

void rs_ghosts_start(rs_ghosts *ghosts, const rs_ghost_field *fields, int count, double shift)
{
    memcpy(ghosts->fields, fields, (size_t)count * sizeof *fields);
    ghosts->count = count;
    ghosts->shift = shift;
    if (ghosts->grid->dims > 1 && !ghosts->grid->wraps)
        rs_mesh_share(ghosts->grid->mesh, ghosts->grid->n[RS_Z], fill_sides, ghosts);
    for (int i = 0; i < ghosts->neighbour_count; i++) {
        const neighbour *const n = &ghosts->neighbours[i];
        if (n->out == NULL) {
            swap_planes(ghosts, n);
            continue;
        }
        rs_comm_receive(n->in, (size_t)count * n->size, n->rank, n->tag_in);
        transport(ghosts, n->inner, n->out, true);
        rs_comm_send(n->out, (size_t)count * n->size, n->rank, n->tag_out);
    }
}

static void fill_end(const rs_ghosts *ghosts, const rs_ghost_field *field, int side)
{
    const rs_grid *const grid = ghosts->grid;
    const ptrdiff_t count = grid->stride[RS_Z];
    const ptrdiff_t in = side == RS_BOTTOM ? count : -count;
    const ptrdiff_t k = side == RS_BOTTOM ? 0 : grid->n[RS_Z] - 1;
    double *const wall = field->values + rs_grid_at(grid, -RS_GHOSTS, -RS_GHOSTS, k);
    if (rs_mesh_wall(grid->mesh, side)) {
        rs_wall_extensions[field->rule[side]](wall, in, count);
        return;
    }
    for (ptrdiff_t depth = 1; grid->mesh->ranks[RS_Z] == 1 && depth <= RS_GHOSTS; depth++)
        memcpy(wall - depth * in, wall + (grid->n[RS_Z] - depth) * in,
               (size_t)count * sizeof *wall);
}

static void fill_ends(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const rs_ghosts *const ghosts = context;
    for (ptrdiff_t side = begin; side < end; side++)
        for (int f = 0; f < ghosts->count; f++)
            fill_end(ghosts, &ghosts->fields[f], (int)side);
}

void rs_ghosts_finish(rs_ghosts *ghosts)
{
    if (ghosts->neighbour_count > 0)
        rs_comm_wait();
    for (int i = 0; ghosts->grid->split_y && i < ghosts->neighbour_count; i++)
        transport(ghosts, ghosts->neighbours[i].ghost, ghosts->neighbours[i].in, false);
    rs_mesh_share(ghosts->grid->mesh, 2, fill_ends, ghosts);
}

void rs_ghosts_fill(rs_ghosts *ghosts, rs_ghost_field field, double shift)
{
    rs_ghosts_start(ghosts, &field, 1, shift);
    rs_ghosts_finish(ghosts);
}

#include "hydro/magnetic.h"

#include "base/constants.h"
#include "hydro/shear_field.h"
#include "mesh/exchange.h"
#include "mesh/field.h"
#include "mesh/sums.h"
#include "state/restart.h"

#include <math.h>

#define AT(member) .offset = offsetof(rs_magnetic_field, member)

static const rs_restart_field beyond_fields[] = {
    {"bx-bottom", AT(beyond[RS_BOTTOM][RS_X])}, {"by-bottom", AT(beyond[RS_BOTTOM][RS_Y])},
    {"bz-bottom", AT(beyond[RS_BOTTOM][RS_Z])}, {"bx-top", AT(beyond[RS_TOP][RS_X])},
    {"by-top", AT(beyond[RS_TOP][RS_Y])},       {"bz-top", AT(beyond[RS_TOP][RS_Z])}};
static const rs_restart_list beyond_list = {
    .key = RS_BEYOND_KEY, .fields = beyond_fields, .count = RS_LENGTH(beyond_fields)};

rs_status rs_magnetic_allocate(rs_fluid *fluid, rs_error *err)
{
    rs_cells *const cells = &fluid->cells;
    rs_magnetic_field *const field = &fluid->field;
    field->limit = INFINITY;
    field->rows = rs_arena_take(&cells->arena, rs_magnetic_row(cells) * (size_t)cells->mesh.threads,
                                sizeof(double));
    RS_TRY(rs_field_add(cells,
                        (rs_field_spec){.name = "magnetic field",
                                        .staggering = RS_ON_FACES,
                                        .components = 3,
                                        .persistent = true},
                        &field->b, err));
    RS_TRY(rs_field_add(
        cells, (rs_field_spec){.name = "staged field", .staggering = RS_ON_FACES, .components = 3},
        &field->staged, err));
    return rs_field_add(
        cells,
        (rs_field_spec){.name = "electric field", .staggering = RS_ON_EDGES, .components = 3},
        &field->emf, err);
}

rs_status rs_magnetic_recall(rs_fluid *fluid, const rs_header *header, rs_error *err)
{
    return rs_restart_read(&beyond_list, header, &fluid->field, err);
}

rs_status rs_magnetic_record(const rs_fluid *fluid, rs_header *header, rs_error *err)
{
    rs_header_remove(header, RS_BEYOND_KEY);
    return fluid->magnetic && !fluid->cells.mesh.periodic_z
               ? rs_restart_write(&beyond_list, &fluid->field, header, err)
               : RS_OK;
}

/* The field outside an open end lies in the ghost plane, and that of a wall midway to it. */
static void fill_end(const rs_fluid *fluid, void *const b[3], int side)
{
    const rs_cells *const cells = &fluid->cells;
    const ptrdiff_t k = side == RS_TOP ? cells->nz - 1 : 0,
                    out = side == RS_TOP ? cells->plane : -cells->plane;
    const bool wall = cells->ends[side] == RS_END_WALL;
    for (int a = RS_X; a <= RS_Y; a++) {
        const double outer = fluid->field.beyond[side][a];
        for (ptrdiff_t j = -cells->halo; j < cells->ny + cells->halo; j++)
            for (ptrdiff_t i = 0, at = rs_cells_at(cells, 0, j, k); i < cells->nx; i++, at++)
                rs_cells_put(cells, b[a], at + out,
                             wall ? 2 * outer - rs_cells_get(cells, b[a], at) : outer);
    }
}

void rs_magnetic_ghosts(const rs_fluid *fluid, void *const b[3])
{
    rs_cells_exchange(&fluid->cells, b, 3);
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        if (rs_cells_bounded(&fluid->cells, side))
            fill_end(fluid, b, side);
    if (fluid->shear != NULL)
        rs_shear_field_ghosts(fluid, b);
}

void rs_magnetic_faces(const rs_fluid *fluid, const ptrdiff_t index[3], double faces[3][2])
{
    const rs_cells *const cells = &fluid->cells;
    const ptrdiff_t i = index[RS_X], j = index[RS_Y], k = index[RS_Z];
    const ptrdiff_t next[3] = {rs_cells_at(cells, rs_wrap(i + 1, cells->nx), j, k),
                               rs_cells_at(cells, i, rs_cells_held_row(cells, j + 1), k),
                               rs_cells_at(cells, i, j, k + 1)};
    for (int a = 0; a < 3; a++) {
        faces[a][0] = rs_cells_get(cells, fluid->field.b[a], rs_cells_at(cells, i, j, k));
        faces[a][1] = rs_cells_get(cells, fluid->field.b[a], next[a]);
    }
    const double *const d = cells->mesh.box.d;
    if (fluid->shear != NULL && i + 1 == cells->nx)
        faces[RS_X][1] = faces[RS_X][0] - d[RS_X] * ((faces[RS_Y][1] - faces[RS_Y][0]) / d[RS_Y] +
                                                     (faces[RS_Z][1] - faces[RS_Z][0]) /
                                                         rs_cells_level(cells, k)->width);
}

rs_magnetic_totals rs_magnetic_tally(const rs_fluid *fluid)
{
    const rs_cells *const cells = &fluid->cells;
    const rs_sums_kind kind = {.count = RS_FIELD_TALLIES, .added = RS_FIELD_STRONGEST};
    double all[RS_FIELD_TALLIES];
    if (!fluid->magnetic)
        return (rs_magnetic_totals){.energy = 0};
    rs_mesh_share_planes(&cells->mesh, 0, cells->nz,
                         RS_REAL_PICK(rs_magnetic, cells->precision)->plane, fluid);
    rs_sums_by_plane(cells, kind, fluid->tallies);
    rs_sums_integrate(cells, kind, fluid->tallies, all);
    const double largest = sqrt(all[RS_FIELD_STRONGEST]);
    return (rs_magnetic_totals){.energy = all[RS_FIELD_SQUARES] / (8 * RS_PI),
                                .largest = largest,
                                .divergence = largest > 0 ? all[RS_FIELD_DIVERGENCE] / largest : 0};
}

#include "grid/cells.h"

#include "grid/comm.h"
#include "grid/field.h"
#include "grid/threads.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { UP_TAG = 40, DOWN_TAG = 41 };

void rs_storeys_fill(size_t n, const double *z, const rs_end ends[2], rs_storey *storeys)
{
    for (size_t k = 0; k < n; k++) {
        const double below = 0.5 * (k > 0 ? z[k] - z[k - 1] : z[1] - z[0]);
        const double above = k + 1 < n ? 0.5 * (z[k + 1] - z[k]) : below;
        storeys[k] = (rs_storey){.z = z[k],
                                 .below = k == 0 && ends[RS_BOTTOM] == RS_END_WALL ? 0 : below,
                                 .above = k + 1 == n && ends[RS_TOP] == RS_END_WALL ? 0 : above};
        storeys[k].width = storeys[k].below + storeys[k].above;
    }
}

rs_status rs_cells_create(rs_cells *cells, const rs_box *box, const double *z, const rs_end ends[2],
                          rs_precision precision, long threads, rs_error *err)
{
    *cells = (rs_cells){.precision = precision,
                        .ends = {ends[RS_BOTTOM], ends[RS_TOP]},
                        .bytes = precision == RS_SINGLE ? sizeof(float) : sizeof(double)};
    RS_TRY(rs_mesh_init(&cells->mesh, box, ends[RS_BOTTOM] == RS_END_PERIODIC, true, threads, err));
    const ptrdiff_t lanes = RS_VECTOR_BYTES / (ptrdiff_t)cells->bytes;
    cells->nx = cells->mesh.n[RS_X];
    cells->ny = cells->mesh.n[RS_Y];
    cells->nz = cells->mesh.n[RS_Z];
    cells->first = cells->mesh.first[RS_Z];
    cells->total = (ptrdiff_t)box->n[RS_Z];
    cells->pitch = (cells->nx + lanes - 1) / lanes * lanes;
    /* An odd number of cache lines, or the same point of every plane would share a cache set. */
    cells->plane = (cells->pitch / lanes * cells->ny | 1) * lanes;
    if ((cells->storeys = calloc(box->n[RS_Z], sizeof *cells->storeys)) == NULL)
        return RS_NO_MEMORY(err);
    rs_storeys_fill(box->n[RS_Z], z, ends, cells->storeys);
    return RS_OK;
}

void rs_cells_free(rs_cells *cells)
{
    free(cells->storeys);
    cells->storeys = NULL;
}

static size_t plane_doubles(const rs_cells *cells)
{
    return (size_t)cells->plane * cells->bytes / sizeof(double);
}

static bool make(const rs_cells *cells, void **fields, int count, ptrdiff_t planes)
{
    for (int f = 0; f < count; f++) {
        if (fields[f] != NULL)
            continue;
        double *const array =
            rs_array_create((size_t)(planes + 2L * RS_GHOSTS) * plane_doubles(cells));
        if (array == NULL)
            return false;
        fields[f] = rs_cells_plane(cells, array, RS_GHOSTS);
    }
    return true;
}

bool rs_cells_fields(const rs_cells *cells, void **fields, int count)
{
    return make(cells, fields, count, cells->nz);
}

bool rs_cells_planes(const rs_cells *cells, void **planes, int count)
{
    return make(cells, planes, count, 1);
}

void rs_cells_release(const rs_cells *cells, void **fields, int count)
{
    for (int f = 0; f < count; f++) {
        if (fields[f] != NULL)
            rs_array_free(rs_cells_plane(cells, fields[f], -RS_GHOSTS));
        fields[f] = NULL;
    }
}

rs_status rs_cells_afford(const rs_cells *cells, size_t fields, rs_error *err)
{
    rs_mesh sized = cells->mesh;
    sized.size = (size_t)(cells->nz + 2L * RS_GHOSTS) * plane_doubles(cells);
    return rs_mesh_afford(&sized, fields, err);
}

typedef struct {
    double *to;
    const double *from;
    size_t plane;
} copy;

static void copy_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const copy *const c = context;
    memcpy(c->to + (size_t)begin * c->plane, c->from + (size_t)begin * c->plane,
           (size_t)(end - begin) * c->plane * sizeof(double));
}

void rs_cells_copy(const rs_cells *cells, void *to, const void *from)
{
    rs_mesh_share(&cells->mesh, cells->nz, copy_planes,
                  &(copy){.to = to, .from = from, .plane = plane_doubles(cells)});
}

void rs_cells_exchange(const rs_cells *cells, void *const *fields, int count)
{
    const int ranks = cells->mesh.ranks[RS_Z];
    const int above = (cells->mesh.place[RS_Z] + 1) % ranks;
    const int below = (cells->mesh.place[RS_Z] + ranks - 1) % ranks;
    const size_t size = RS_GHOSTS * plane_doubles(cells);
    for (int f = 0; f < count; f++) {
        double *const under = rs_cells_plane(cells, fields[f], -RS_GHOSTS);
        double *const highest = rs_cells_plane(cells, fields[f], cells->nz - RS_GHOSTS);
        if (ranks == 1 && !rs_cells_bounded(cells, RS_TOP)) {
            memcpy(under, highest, size * sizeof(double));
            memcpy(highest + size, under + size, size * sizeof(double));
        }
        if (ranks > 1 && !rs_cells_bounded(cells, RS_TOP)) {
            rs_comm_receive(highest + size, size, above, DOWN_TAG);
            rs_comm_send(highest, size, above, UP_TAG);
        }
        if (ranks > 1 && !rs_cells_bounded(cells, RS_BOTTOM)) {
            rs_comm_receive(under, size, below, UP_TAG);
            rs_comm_send(under + size, size, below, DOWN_TAG);
        }
    }
    if (ranks > 1)
        rs_comm_wait();
}

void rs_cells_total(const rs_cells *cells, double *by_plane, int count, double *totals)
{
    if (cells->nz < cells->total) {
        for (ptrdiff_t k = 0; k < cells->total; k++)
            if (k < cells->first || k >= cells->first + cells->nz)
                memset(by_plane + k * count, 0, (size_t)count * sizeof *by_plane);
        rs_comm_sum(by_plane, (size_t)(cells->total * count));
    }
    for (int n = 0; n < count; n++) {
        totals[n] = 0;
        for (ptrdiff_t k = 0; k < cells->total; k++)
            totals[n] += by_plane[k * count + n];
    }
}

rs_place rs_cells_place(const rs_cells *cells, ptrdiff_t at)
{
    const rs_mesh *const mesh = &cells->mesh;
    const double where[3] = {rs_mesh_coordinate(mesh, RS_X, at % cells->plane % cells->pitch),
                             rs_mesh_coordinate(mesh, RS_Y, at % cells->plane / cells->pitch),
                             rs_cells_storey(cells, at / cells->plane)->z};
    rs_place place = {""};
    for (int axis = RS_X; axis <= RS_Z; axis++) {
        const size_t used = strlen(place.text);
        if (mesh->box.n[axis] > 1)
            (void)snprintf(place.text + used, sizeof place.text - used, "%s%c = %s",
                           used > 0 ? ", " : "", "xyz"[axis],
                           rs_say(where[axis], RS_DISTANCE).text);
    }
    return place;
}

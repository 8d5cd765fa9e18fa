#include "mesh/exchange.h"

#include "mesh/comm.h"
#include "mesh/field.h"

#include <string.h>

_Static_assert((int)RS_VARIABLES <= (int)RS_COMM_PIECES, "one message takes every variable");

enum { UP_TAG = 40, DOWN_TAG = 41, NEXT_TAG = 50, LAST_TAG = 51, CUT_TAG = 52 };

static void exchange_rows(const rs_cells *cells, void *const *fields, int count)
{
    const int place = cells->mesh.place[RS_Y], ranks = cells->mesh.ranks[RS_Y];
    const int next = rs_comm_rank() - place + (place + 1) % ranks;
    const int last = rs_comm_rank() - place + (place + ranks - 1) % ranks;
    const size_t row = (size_t)cells->pitch * cells->bytes / sizeof(double);
    const size_t own = (size_t)cells->ny * row;
    for (int f = 0; f < count; f++) {
        const rs_comm_blocks halo = {.count = (size_t)rs_field_planes(cells, fields[f]),
                                     .length = RS_GHOSTS * row,
                                     .stride = rs_cells_doubles(cells)};
        double *const first = fields[f];
        rs_comm_receive_blocks(first - halo.length, halo, last, NEXT_TAG);
        rs_comm_receive_blocks(first + own, halo, next, LAST_TAG);
        rs_comm_send_blocks(first + own - halo.length, halo, next, NEXT_TAG);
        rs_comm_send_blocks(first, halo, last, LAST_TAG);
    }
    rs_comm_wait();
}

/* One message each way takes half the time of one for each field. */
static void exchange_planes(const rs_cells *cells, void *const *fields, int count, int side)
{
    const int all = rs_comm_size(), step = cells->mesh.ranks[RS_Y];
    const int other = (rs_comm_rank() + (side == RS_TOP ? step : all - step)) % all;
    const size_t size = RS_GHOSTS * rs_cells_doubles(cells);
    double *own[RS_COMM_PIECES], *ghosts[RS_COMM_PIECES];
    for (int f = 0; f < count; f++) {
        own[f] = rs_cells_start(cells, fields[f], side == RS_TOP ? cells->nz - RS_GHOSTS : 0);
        ghosts[f] = side == RS_TOP ? own[f] + size : own[f] - size;
    }
    rs_comm_receive_pieces(ghosts, count, size, other, side == RS_TOP ? DOWN_TAG : UP_TAG);
    rs_comm_send_pieces(own, count, size, other, side == RS_TOP ? UP_TAG : DOWN_TAG);
}

static void wrap_planes(const rs_cells *cells, void *field)
{
    const size_t size = RS_GHOSTS * rs_cells_doubles(cells);
    double *const lowest = rs_cells_start(cells, field, 0);
    double *const highest = rs_cells_start(cells, field, cells->nz - RS_GHOSTS);
    memcpy(lowest - size, highest, size * sizeof(double));
    memcpy(highest + size, lowest, size * sizeof(double));
}

/* The rows go first, so that the planes take them into the corners. */
void rs_cells_exchange(const rs_cells *cells, void *const *fields, int count)
{
    if (count == 0)
        return;
    if (cells->halo > 0)
        exchange_rows(cells, fields, count);
    if (cells->mesh.ranks[RS_Z] == 1) {
        for (int f = 0; cells->mesh.periodic_z && f < count; f++)
            wrap_planes(cells, fields[f]);
        return;
    }
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        if (!rs_cells_bounded(cells, side))
            exchange_planes(cells, fields, count, side);
    rs_comm_wait();
}

/* The planes that one slab had and another is to have, counted from the first of each. */
typedef struct {
    ptrdiff_t from, to;
    size_t doubles;
} overlap;

/* The top slab has `extra` planes beyond its cells. */
static overlap overlap_of(const rs_cells *cells, int giver, const ptrdiff_t *cuts, int taker,
                          int extra)
{
    const ptrdiff_t *const had = cells->cuts + giver, *const has = cuts + taker;
    const ptrdiff_t begin = had[0] > has[0] ? had[0] : has[0],
                    end = had[1] < has[1] ? had[1] : has[1];
    if (begin >= end)
        return (overlap){.doubles = 0};
    const ptrdiff_t planes = end - begin + (end == cells->total ? extra : 0);
    return (overlap){.from = begin - had[0],
                     .to = begin - has[0],
                     .doubles = (size_t)planes * rs_cells_doubles(cells)};
}

static void move_planes(const rs_cells *cells, const ptrdiff_t *cuts, void *field, int extra)
{
    const int own = cells->mesh.place[RS_Z];
    const size_t plane = rs_cells_doubles(cells);
    memcpy(cells->buffer, rs_cells_start(cells, field, 0),
           (size_t)(cells->nz + extra) * plane * sizeof(double));
    for (int other = 0; other < cells->mesh.ranks[RS_Z]; other++) {
        const int rank = rs_comm_rank() + (other - own) * cells->mesh.ranks[RS_Y];
        const overlap in = overlap_of(cells, other, cuts, own, extra),
                      out = overlap_of(cells, own, cuts, other, extra);
        const double *const leaving = cells->buffer + (size_t)out.from * plane;
        if (other == own)
            memcpy(rs_cells_start(cells, field, in.to), leaving, in.doubles * sizeof(double));
        if (other != own && in.doubles > 0)
            rs_comm_receive(rs_cells_start(cells, field, in.to), in.doubles, rank, CUT_TAG);
        if (other != own && out.doubles > 0)
            rs_comm_send(leaving, out.doubles, rank, CUT_TAG);
    }
    rs_comm_wait();
}

void rs_cells_repartition(rs_cells *cells, const ptrdiff_t *cuts)
{
    if (cells->mesh.ranks[RS_Z] == 1)
        return;
    for (const rs_named_field *f = *cells->fields; f != NULL; f = f->next)
        for (int c = 0; f->spec.persistent && !f->spec.one_plane && c < f->spec.components; c++)
            if (f->components[c] != NULL)
                move_planes(cells, cuts, f->components[c], rs_reaches_top(f->spec.staggering));
    memcpy(cells->cuts, cuts, ((size_t)cells->mesh.ranks[RS_Z] + 1) * sizeof *cuts);
    rs_mesh_cut(&cells->mesh, cells->cuts);
    cells->first = cells->mesh.first[RS_Z];
    cells->nz = cells->mesh.n[RS_Z];
}

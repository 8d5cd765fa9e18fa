#include "hydro/carriage.h"

#include "mesh/threads.h"

#include <math.h>

enum { READ_BEFORE = 4, READ_AFTER = 3 };

void rs_carriage_add(rs_carriage *c, ptrdiff_t from, double by, bool positive, bool joins)
{
    const rs_row_segment next = {
        .from = from, .to = c->columns, .count = 1, .ahead = -(ptrdiff_t)floor(by)};
    rs_row_segment *const segments = c->shear->segments;
    if (joins && c->segments > 0 && segments[c->segments - 1].ahead == next.ahead &&
        segments[c->segments - 1].from + segments[c->segments - 1].count == from)
        segments[c->segments - 1].count++;
    else
        segments[c->segments++] = next;
    rs_cells_put(c->cells, c->shear->parts, c->columns, by - floor(by));
    rs_cells_put(c->cells, c->shear->wholes, c->columns, floor(by));
    rs_cells_put(c->cells, c->shear->positive, c->columns++, positive);
}

void rs_carriage_add_image(rs_carriage *c, ptrdiff_t x, double slide, bool positive)
{
    const ptrdiff_t i = rs_wrap(x, c->cells->nx), laps = (x - i) / c->cells->nx;
    rs_carriage_add(c, i, -(double)laps * slide, positive, false);
}

void rs_carriage_add_ghosts(rs_carriage *c, double slide, bool positive)
{
    for (ptrdiff_t x = -RS_GHOSTS; x < RS_GHOSTS; x++)
        rs_carriage_add_image(c, x < 0 ? x : c->cells->nx + x, slide, positive);
}

static rs_plane_stack from_plane(const rs_cells *cells, rs_plane_stack stack, ptrdiff_t k)
{
    stack.values = rs_plane_stack_at(cells, stack, 0, 0, k);
    return stack;
}

/* From plane k on, into plane `slot` of the shear's `moved` and `masses`. */
static void move_rows(const rs_carriage *c, ptrdiff_t k, ptrdiff_t planes, ptrdiff_t slot)
{
    const int each = c->segments / c->sources;
    for (ptrdiff_t s = 0; s < c->sources; s++) {
        rs_rows_move move = {.from = from_plane(c->cells, c->from[s], k),
                             .to = from_plane(c->cells, c->shear->moved, slot),
                             .planes = planes,
                             .before = READ_BEFORE + c->beyond,
                             .after = READ_AFTER + c->beyond,
                             .segments = c->shear->segments + s * each,
                             .count = each};
        rs_rows_copy(c->cells, &move);
        if (c->masses[s].values == NULL)
            continue;
        move.from = from_plane(c->cells, c->masses[s], k);
        move.to = from_plane(c->cells, c->shear->masses, slot);
        rs_rows_copy(c->cells, &move);
    }
}

static void carry_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    const rs_carriage *const c = context;
    const rs_cells *const cells = c->cells;
    for (ptrdiff_t k = begin; k < end; k++) {
        const ptrdiff_t slot = cells->halo > 0 ? k : thread;
        if (cells->halo == 0)
            move_rows(c, k, 1, slot);
        RS_REAL_PICK(rs_remap, cells->precision)
        (&(rs_remap_job){.from = rs_plane_stack_at(cells, c->shear->moved, 0, -c->beyond, slot),
                         .masses =
                             c->masses[0].values != NULL
                                 ? rs_plane_stack_at(cells, c->shear->masses, 0, -c->beyond, slot)
                                 : NULL,
                         .parts = c->shear->parts,
                         .wholes = c->shear->wholes,
                         .positive = c->shear->positive,
                         .crossing = c->crossing,
                         .to = rs_plane_stack_at(cells, c->to, 0, -c->beyond, k),
                         .from_pitch = c->shear->moved.pitch,
                         .to_pitch = c->to.pitch,
                         .columns = c->columns,
                         .rows = cells->ny + 2 * c->beyond});
    }
}

/* Rows from other ranks come all at once; a rank's own are moved while they are in the cache. */
void rs_carriage_move(const rs_carriage *c)
{
    if (c->cells->halo > 0)
        move_rows(c, 0, c->planes, 0);
    rs_mesh_share(&c->cells->mesh, c->planes, carry_planes, c);
}

/* Rays in a box that is periodic in z. Each column is reduced to what its two end faces see; the
 * columns that a ray visits in turn then form a ring, which is solved exactly. */
#include "mesh/comm.h"
#include "mesh/pipeline.h"
#include "radiation/feautrier.h"

#include <math.h>
#include <string.h>

/* A conductance between two ports, each of which also leaks through another to a source. */
typedef struct {
    double conductance;
    double leak[2], drive[2]; /* drive is the conductance times the source; RS_BOTTOM and RS_TOP */
} section;

enum { SECTION = sizeof(section) / sizeof(double) };
_Static_assert(2 * SECTION <= RS_CLOSING_ROOM, "the room holds two sections for each column");

/* One section on another, with the node between them eliminated (the star-mesh transform). */
static inline section stack(section upper, section lower)
{
    const double leak = upper.leak[RS_BOTTOM] + lower.leak[RS_TOP];
    const double drive = upper.drive[RS_BOTTOM] + lower.drive[RS_TOP];
    const double share = 1 / (upper.conductance + lower.conductance + leak);
    const double to_top = upper.conductance * share, to_bottom = lower.conductance * share;
    return (section){
        .conductance = to_top * lower.conductance,
        .leak = {lower.leak[RS_BOTTOM] + to_bottom * leak, upper.leak[RS_TOP] + to_top * leak},
        .drive = {lower.drive[RS_BOTTOM] + to_bottom * drive,
                  upper.drive[RS_TOP] + to_top * drive}};
}

/* A cell whose halves each have that optical depth, with the node on its row eliminated. */
static inline section cell_section(double depth, double s)
{
    const double twice = 1 / (depth * (1 + depth * depth)), leak = depth * depth * twice;
    return (section){
        .conductance = 0.5 * twice, .leak = {leak, leak}, .drive = {leak * s, leak * s}};
}

typedef struct {
    const rs_feautrier *pair;
    void *const *factors;
    section *columns; /* of this rank */
} reduction;

static void reduce_some(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const reduction *const r = context;
    const rs_cells *const cells = r->pair->cells;
    for (ptrdiff_t k = cells->nz - 1; k >= 0; k--) {
        const double half = rs_cells_level(cells, k)->above / r->pair->angle->mu;
        const bool top = cells->first + k == cells->total - 1;
        ptrdiff_t i = begin % cells->nx, row = rs_cells_at(cells, 0, begin / cells->nx, k);
        for (ptrdiff_t c = begin; c < end; c++) {
            const section cell =
                cell_section(half * rs_cells_get(cells, r->factors[RS_FACTOR_K], row + i),
                             rs_cells_get(cells, r->factors[RS_FACTOR_S], row + i));
            r->columns[c] = top ? cell : stack(r->columns[c], cell);
            if (++i == cells->nx) {
                i = 0;
                row += cells->pitch;
            }
        }
    }
}

/* Gives every rank the columns of the whole box. */
static void reduce_columns(const rs_feautrier *pair, void *const factors[RS_FACTORS],
                           section *columns)
{
    const rs_cells *const cells = pair->cells;
    const size_t all = (size_t)rs_cells_area(cells);
    section *const own = columns + cells->mesh.first[RS_Y] * cells->nx;
    rs_pipeline pipeline = rs_pipeline_from(&cells->mesh, RS_TOP);
    pipeline.items = cells->nx * cells->ny;
    pipeline.item = SECTION;
    pipeline.size = SECTION * (size_t)pipeline.items;
    pipeline.planes = 1;
    pipeline.out[0] = pipeline.in[0] = &own->conductance;
    memset(columns, 0, all * sizeof *columns);
    rs_pipeline_run(&cells->mesh, &pipeline, reduce_some,
                    &(reduction){.pair = pair, .factors = factors, .columns = own});
    if (pipeline.sends)
        memset(columns, 0, all * sizeof *columns);
    rs_comm_sum(&columns->conductance, SECTION * all);
}

/* The column whose top face is the bottom face of column c. */
static ptrdiff_t under(const rs_feautrier *pair, const ptrdiff_t lap[2], ptrdiff_t c)
{
    const rs_cells *const cells = pair->cells;
    const ptrdiff_t x = c % cells->nx - lap[RS_X];
    const ptrdiff_t i = rs_wrap(x, cells->nx);
    const ptrdiff_t j = c / cells->nx - lap[RS_Y] + (x - i) / cells->nx * pair->job->slide;
    return i + cells->nx * rs_wrap(j, (ptrdiff_t)cells->mesh.box.n[RS_Y]);
}

static void set_face(const rs_feautrier *pair, int face, ptrdiff_t c, double value)
{
    const rs_cells *const cells = pair->cells;
    const ptrdiff_t j = c / cells->nx - cells->mesh.first[RS_Y];
    if (j >= 0 && j < cells->ny)
        rs_cells_put(cells, pair->faces[face], rs_cells_at(cells, c % cells->nx, j, 0), value);
}

/* With u known at the face that opens the ring, what lies above each later face is one source
 * behind one resistance. `sofar` holds those sections; the way back up gives u and v at each. */
static void solve_ring(const rs_feautrier *pair, const ptrdiff_t lap[2], ptrdiff_t start,
                       const section *columns, section *sofar)
{
    const ptrdiff_t back[2] = {-lap[RS_X], -lap[RS_Y]};
    ptrdiff_t c = start;
    sofar[c] = columns[c];
    for (ptrdiff_t next = under(pair, lap, c); next != start; next = under(pair, lap, c)) {
        sofar[next] = stack(sofar[c], columns[next]);
        c = next;
    }
    const section ring = sofar[c];
    const double opening =
        (ring.drive[RS_TOP] + ring.drive[RS_BOTTOM]) / (ring.leak[RS_TOP] + ring.leak[RS_BOTTOM]);
    double u = opening;
    double v = ring.leak[RS_BOTTOM] * u - ring.drive[RS_BOTTOM];
    for (bool last = false; !last; c = under(pair, back, c)) {
        const section *const own = &columns[c];
        last = c == start;
        set_face(pair, RS_FACE_V, c, v);
        const double through = v - (own->leak[RS_BOTTOM] * u - own->drive[RS_BOTTOM]);
        if (last) {
            u = opening;
        } else {
            const section *const above = &sofar[under(pair, back, c)];
            u = (opening * above->conductance + u * own->conductance + above->drive[RS_BOTTOM] +
                 own->drive[RS_TOP]) /
                (above->conductance + own->conductance + above->leak[RS_BOTTOM] +
                 own->leak[RS_TOP]);
        }
        v = through - (own->leak[RS_TOP] * u - own->drive[RS_TOP]);
        set_face(pair, RS_FACE_RESISTANCE, c, 1);
        set_face(pair, RS_FACE_OFFSET, c, -v);
        set_face(pair, RS_FACE_BASE, c, u);
    }
}

void rs_feautrier_close(const rs_feautrier *pair, void *const factors[RS_FACTORS],
                        const ptrdiff_t lap[2], double *room)
{
    const ptrdiff_t count = (ptrdiff_t)rs_cells_area(pair->cells);
    section *const columns = (section *)(void *)room;
    section *const sofar = columns + count;
    reduce_columns(pair, factors, columns);
    memset(sofar, 0, (size_t)count * sizeof *sofar);
    for (ptrdiff_t c = 0; c < count; c++)
        if (sofar[c].leak[RS_TOP] == 0)
            solve_ring(pair, lap, c, columns, sofar);
}

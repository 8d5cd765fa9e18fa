/* A box of finite volumes with any heights, and the layout of its fields in either precision.
 *
 * Faces lie midway between rows. A closed wall lies on the end row, whose cell is half as high; an
 * open end lies half a cell beyond it. Ranks split z and y. A field has RS_GHOSTS planes of ghosts
 * at each end, as many rows of them where y is split, and none in x. Lanes beyond the end of a row
 * hold harmless numbers. */
#ifndef RS_MESH_CELLS_H
#define RS_MESH_CELLS_H

#include "base/array.h"
#include "base/real.h"
#include "mesh/mesh.h"

typedef enum { RS_END_WALL, RS_END_OPEN, RS_END_PERIODIC } rs_end;

typedef struct {
    double z;
    double below, above; /* from the row to each face */
    double width;
} rs_zlevel;

/* Numbers that a strip of rows may give to mesh/sums.h, and rows that mesh/rows.h may add. */
enum { RS_PARTIALS = 13, RS_ROWS_BEYOND = 11 };

typedef struct rs_named_field rs_named_field;

/* Owns what it points to. */
typedef struct {
    rs_mesh mesh; /* the split among ranks, and the threads */
    rs_precision precision;
    rs_end ends[2];
    size_t bytes;           /* of a value */
    ptrdiff_t nx, ny, nz;   /* on this rank */
    ptrdiff_t first, total; /* this rank's first plane in the box, and the box's planes */
    ptrdiff_t capacity;     /* the most planes that rs_cells_repartition may give this rank */
    ptrdiff_t *cuts;        /* the first plane of each slab of ranks, and then `total` */
    ptrdiff_t pitch, plane; /* values from row to row, and from plane to plane */
    ptrdiff_t halo;         /* rows of ghosts at each side */
    ptrdiff_t strips;       /* of RS_STRIP rows on this rank; the box's last may have fewer */
    rs_zlevel *levels;      /* of the whole box */
    double *partials, *buffer;
    rs_named_field **fields; /* the head of the list that mesh/field.h keeps */
    rs_arena arena;
} rs_cells;

/* `z` has the box's heights. Needs freeing either way. */
rs_status rs_cells_create(rs_cells *cells, const rs_box *box, const double *z, const rs_end ends[2],
                          rs_precision precision, long threads, rs_error *err);
void rs_cells_free(rs_cells *cells);

/* Fills n levels from their heights. */
void rs_zlevels_fill(size_t n, const double *z, const rs_end ends[2], rs_zlevel *levels);

/* This rank's plane k. */
static inline const rs_zlevel *rs_cells_level(const rs_cells *cells, ptrdiff_t k)
{
    return &cells->levels[rs_wrap(cells->first + k, cells->total)];
}

/* Whether this rank's planes stop at the RS_BOTTOM or RS_TOP with no gas beyond. */
static inline bool rs_cells_bounded(const rs_cells *cells, int side)
{
    return cells->ends[side] != RS_END_PERIODIC && rs_mesh_end(&cells->mesh, side);
}

/* Whether the row of this rank's plane k lies on a closed wall. */
static inline bool rs_cells_on_wall(const rs_cells *cells, ptrdiff_t k)
{
    return (cells->first + k == 0 && cells->ends[RS_BOTTOM] == RS_END_WALL) ||
           (cells->first + k == cells->total - 1 && cells->ends[RS_TOP] == RS_END_WALL);
}

static inline ptrdiff_t rs_cells_at(const rs_cells *cells, ptrdiff_t i, ptrdiff_t j, ptrdiff_t k)
{
    return i + j * cells->pitch + k * cells->plane;
}

static inline double rs_cells_get(const rs_cells *cells, const void *field, ptrdiff_t at)
{
    return cells->precision == RS_SINGLE ? ((const float *)field)[at] : ((const double *)field)[at];
}

static inline void rs_cells_put(const rs_cells *cells, void *field, ptrdiff_t at, double value)
{
    if (cells->precision == RS_SINGLE)
        ((float *)field)[at] = (float)value;
    else
        ((double *)field)[at] = value;
}

static inline void *rs_cells_plane(const rs_cells *cells, void *field, ptrdiff_t k)
{
    return (char *)field + k * cells->plane * (ptrdiff_t)cells->bytes;
}

/* The doubles that a plane fills. */
static inline size_t rs_cells_doubles(const rs_cells *cells)
{
    return (size_t)cells->plane * cells->bytes / sizeof(double);
}

/* Where plane k starts, with its ghost rows. */
static inline double *rs_cells_start(const rs_cells *cells, void *field, ptrdiff_t k)
{
    return (double *)rs_cells_plane(cells, field, k) -
           (size_t)(cells->halo * cells->pitch) * cells->bytes / sizeof(double);
}

/* The row that holds the values of row j, which may lie beyond this rank's. */
static inline ptrdiff_t rs_cells_held_row(const rs_cells *cells, ptrdiff_t j)
{
    return cells->halo > 0 ? j : rs_wrap(j, cells->ny);
}

/* The first row after a strip. */
static inline ptrdiff_t rs_cells_strip_end(const rs_cells *cells, ptrdiff_t strip)
{
    return strip + 1 < cells->strips ? RS_STRIP * (strip + 1) : cells->ny;
}

/* The place in the box, x fastest, of this rank's first point in plane k. */
static inline size_t rs_cells_index(const rs_cells *cells, ptrdiff_t k)
{
    const ptrdiff_t ny = (ptrdiff_t)cells->mesh.box.n[RS_Y];
    return (size_t)(((cells->first + k) * ny + cells->mesh.first[RS_Y]) * cells->nx);
}

/* Points in a plane of the box. */
static inline double rs_cells_area(const rs_cells *cells)
{
    return (double)(cells->mesh.box.n[RS_X] * cells->mesh.box.n[RS_Y]);
}

/* Fails when its fields, and this many more components, would not fit in the machine's memory. */
rs_status rs_cells_afford(const rs_cells *cells, size_t more, rs_error *err);

/* Copies this rank's planes. */
void rs_cells_copy(const rs_cells *cells, void *to, const void *from);

/* to = keep to + gain from, over this rank's planes. */
void rs_cells_mix(const rs_cells *cells, void *to, double keep, const void *from, double gain);

/* For a message: "x = 1 Mm, z = -3 Mm". */
rs_place rs_cells_place(const rs_cells *cells, ptrdiff_t at);

#endif

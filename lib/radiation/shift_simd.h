/* Shifts a plane sideways, a tile at a time: along y into a buffer on the stack, and along x as
 * that is read. */
#ifndef RS_RADIATION_SHIFT_SIMD_H
#define RS_RADIATION_SHIFT_SIMD_H

#include "base/real_simd.h"
#include "radiation/feautrier.h"

/* The most values in a row of a tile, and in its buffer. */
enum { TILE_WIDTH = 256, TILE_ROOM = 640 };

/* Values in a line of the cache. */
enum { LINE = RS_VECTOR_BYTES / RS_REAL_BYTES };

R_INLINE ptrdiff_t least(ptrdiff_t a, ptrdiff_t b)
{
    return a < b ? a : b;
}

/* Whole rows, or a stretch of one. `at` is its first value in the plane. */
typedef struct {
    ptrdiff_t at, i, j;
    ptrdiff_t width, rows; /* the width is rounded up to whole vectors */
    ptrdiff_t stride;      /* between rows of its buffer */
} tile;

R_INLINE tile tile_at(const rs_cells *cells, ptrdiff_t i, ptrdiff_t j, ptrdiff_t end)
{
    tile t = {.at = i + j * cells->pitch, .i = i, .j = j, .rows = 1};
    t.width = (least(least(TILE_WIDTH, cells->nx - i), end - t.at) + RL - 1) / RL * RL;
    t.stride = t.width + 2L * RL;
    while (t.width >= cells->nx && t.at + (t.rows + 1) * cells->pitch <= end &&
           (t.rows + 1) * t.stride <= TILE_ROOM)
        t.rows++;
    return t;
}

R_INLINE tile tile_first(const rs_cells *cells, ptrdiff_t begin, ptrdiff_t end)
{
    return tile_at(cells, begin % cells->pitch, begin / cells->pitch, end);
}

R_INLINE tile tile_next(const rs_cells *cells, tile t, ptrdiff_t end)
{
    return t.i + t.width < cells->nx ? tile_at(cells, t.i + t.width, t.j, end)
                                     : tile_at(cells, 0, t.j + t.rows, end);
}

#define EACH_TILE(cells, t, first, end)                                                            \
    for (tile t = first; t.at < (end); t = tile_next(cells, t, end))

/* The vectors of a tile: `at` in the plane, and `in` in its buffer. */
#define EACH_VECTOR_OF_TILE(pitch, t, at, in)                                                      \
    for (ptrdiff_t row_ = 0; row_ < (t).rows; row_++)                                              \
        for (ptrdiff_t at = (t).at + row_ * (pitch), in = row_ * (t).stride,                       \
                       end_ = at + (t).width;                                                      \
             at < end_; at += RL, in += RL)

/* A shift made ready for a tile: where it starts to read, in the plane. */
typedef struct {
    ptrdiff_t nx, ny, pitch, slide;
    ptrdiff_t x, j;
    vr weights[2][3];
} reader;

R_INLINE reader reader_at(const rs_feautrier *pair, const rs_shift *shift, tile t)
{
    const rs_cells *const cells = pair->cells;
    reader r = {.nx = cells->nx,
                .ny = cells->ny,
                .pitch = cells->pitch,
                .slide = pair->job->slide,
                .x = t.i + shift->start[0],
                .j = t.j + shift->start[1]};
    if (pair->fetched != NULL) {
        r.nx = r.pitch = pair->fetched->pitch;
        r.ny += RS_ROWS_BEYOND;
        r.slide = 0;
        r.x = t.i;
        r.j = t.j;
    }
    for (; r.x >= r.nx; r.x -= r.nx)
        r.j += r.slide;
    while (r.j >= r.ny)
        r.j -= r.ny;
    R_UNROLL
    for (int n = 0; n < 6; n++)
        r.weights[n / 3][n % 3] = r_set((real)shift->weights[n / 3][n % 3]);
    return r;
}

/* Plane k of `field`, which is number n of those being shifted. */
R_INLINE const real *source_of(const rs_feautrier *pair, int n, const void *field, ptrdiff_t k)
{
    return pair->fetched != NULL ? rs_plane_stack_at(pair->cells, pair->fetched[n], 0, 0, k)
                                 : (const real *)field + k * pair->cells->plane;
}

R_INLINE ptrdiff_t row_after(const reader *r, ptrdiff_t j, ptrdiff_t rows)
{
    return j + rows >= r->ny ? j + rows - r->ny : j + rows;
}

/* Spelt out, so that every loop rounds it alike, however the ranks split the box. */
R_INLINE vr blend(const vr weights[3], vr a, vr b, vr c)
{
    return r_fma(weights[2], c, r_fma(weights[1], b, weights[0] * a));
}

/* What a kernel shifts. These are constants, so that each kind has its own loop. */
typedef struct {
    bool along_x, along_y;
    int fields;
    bool lowest; /* the buffer after the last field's gets the least value blended of the first */
} shift_kind;

/* A vector of each row of the tile, from x in row j. */
R_INLINE void stage_vectors(const reader *r, shift_kind kind, const real *const *planes, tile t,
                            ptrdiff_t x, ptrdiff_t j, real out[][TILE_ROOM], ptrdiff_t in)
{
    vr behind[RS_SHIFTED_MAX][2] = {{{0}}};
    if (kind.along_y) {
        const ptrdiff_t next = row_after(r, j, 1);
        R_UNROLL
        for (int f = 0; f < kind.fields; f++) {
            behind[f][0] = r_load(planes[f] + j * r->pitch + x);
            behind[f][1] = r_load(planes[f] + next * r->pitch + x);
        }
        j = row_after(r, next, 1);
    }
    for (ptrdiff_t row = 0; row < t.rows; row++, in += t.stride, j = row_after(r, j, 1)) {
        R_UNROLL
        for (int f = 0; f < kind.fields; f++) {
            const vr a = behind[f][0], b = behind[f][1], c = r_load(planes[f] + j * r->pitch + x);
            r_store(out[f] + in, kind.along_y ? blend(r->weights[1], a, b, c) : c);
            if (f == 0 && kind.lowest && kind.along_y)
                r_store(out[kind.fields] + in, r_min(r_min(a, b), c));
            behind[f][0] = b;
            behind[f][1] = c;
        }
    }
}

/* Fills the buffers. Beyond the side a row goes on in the one that has slid there. */
R_INLINE void stage(const reader *r, shift_kind kind, const real *const *planes, tile t,
                    real out[][TILE_ROOM])
{
    ptrdiff_t x = r->x, j = r->j;
    for (ptrdiff_t in = 0; in < t.width + (kind.along_x ? 2 : 0);) {
        stage_vectors(r, kind, planes, t, x, j, out, in);
        in += least(RL, r->nx - x);
        x += RL;
        if (x >= r->nx) {
            x = 0;
            j = row_after(r, j, r->slide);
        }
    }
}

R_INLINE vr shifted(const reader *r, shift_kind kind, const real *staged)
{
    return kind.along_x
               ? blend(r->weights[0], r_load(staged), r_load(staged + 1), r_load(staged + 2))
               : r_load(staged);
}

R_INLINE vr lowest_blended(shift_kind kind, real staged[][TILE_ROOM], ptrdiff_t in)
{
    const real *const from = staged[kind.along_y ? kind.fields : 0] + in;
    return kind.along_x ? r_min(r_min(r_load(from), r_load(from + 1)), r_load(from + 2))
                        : r_load(from);
}

/* Asks for what `stage` will read, where that lies too far off for a processor to foresee. */
R_INLINE void ask_to_stage(const reader *r, shift_kind kind, const real *const *planes, tile t)
{
    ptrdiff_t j = r->j;
    for (ptrdiff_t row = 0; row < t.rows + (kind.along_y ? 2 : 0); row++, j = row_after(r, j, 1))
        for (ptrdiff_t x = r->x; x < r->x + t.width; x += LINE)
            for (int f = 0; f < kind.fields; f++)
                __builtin_prefetch(planes[f] + j * r->pitch + (x < r->nx ? x : x - r->nx), 0, 2);
}

#endif

/* Shifts a plane sideways, a piece of a row at a time. */
#ifndef RS_RADIATION_SHIFT_SIMD_H
#define RS_RADIATION_SHIFT_SIMD_H

#include "base/real_simd.h"
#include "radiation/feautrier.h"

/* Values that are shifted at a time, into buffers on the stack. */
enum { PIECE = 128 };

R_INLINE ptrdiff_t least(ptrdiff_t a, ptrdiff_t b)
{
    return a < b ? a : b;
}

/* A stretch of at most PIECE values within one row, and the next such. */
typedef struct {
    ptrdiff_t at, i, j, count;
} piece;

R_INLINE piece piece_at(const rs_cells *cells, ptrdiff_t i, ptrdiff_t j, ptrdiff_t end)
{
    const ptrdiff_t at = i + j * cells->pitch;
    return (piece){.at = at, .i = i, .j = j, .count = least(least(PIECE, cells->nx - i), end - at)};
}

R_INLINE piece piece_first(const rs_cells *cells, ptrdiff_t begin, ptrdiff_t end)
{
    return piece_at(cells, begin % cells->pitch, begin / cells->pitch, end);
}

R_INLINE piece piece_next(const rs_cells *cells, piece p, ptrdiff_t end)
{
    return p.i + p.count < cells->nx ? piece_at(cells, p.i + p.count, p.j, end)
                                     : piece_at(cells, 0, p.j + 1, end);
}

#define EACH_PIECE(cells, p, first, end)                                                           \
    for (piece p = first; p.at < (end); p = piece_next(cells, p, end))

/* A shift made ready for a plane, and where it starts to read in that. */
typedef struct {
    ptrdiff_t nx, ny, pitch, slide;
    ptrdiff_t x, j;
    real weights[2][3];
} reader;

R_INLINE reader reader_of(const rs_feautrier *pair, const rs_shift *shift)
{
    const rs_cells *const cells = pair->cells;
    reader r = {.nx = cells->nx,
                .ny = cells->ny,
                .pitch = cells->pitch,
                .slide = pair->job->slide,
                .x = shift->start[0],
                .j = shift->start[1]};
    if (pair->fetched != NULL) {
        r.nx = r.pitch = pair->fetched->pitch;
        r.ny += RS_ROWS_BEYOND;
        r.slide = r.x = r.j = 0;
    }
    R_UNROLL
    for (int n = 0; n < 6; n++)
        r.weights[n / 3][n % 3] = (real)shift->weights[n / 3][n % 3];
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

/* A place in the plane that is read. Beyond the side a row goes on in the one that has slid there.
 */
typedef struct {
    ptrdiff_t x, j;
} cursor;

R_INLINE cursor place_after(const reader *r, cursor from, ptrdiff_t values)
{
    for (from.x += values; from.x >= r->nx; from.x -= r->nx)
        from.j = row_after(r, from.j, r->slide);
    return from;
}

R_INLINE cursor place_of(const reader *r, piece p)
{
    return place_after(r, (cursor){.x = r->x, .j = row_after(r, r->j, p.j)}, p.i);
}

/* What a kernel shifts. These are constants, so that each kind has its own loop. */
typedef struct {
    bool along_x, along_y;
    int fields;
    bool lowest; /* one more result is the least value that is blended of the first field */
} shift_kind;

/* Spelt out, so that every loop rounds it alike, however the ranks split the box. */
R_INLINE vr blend(const real weights[3], vr a, vr b, vr c)
{
    return r_fma(r_set(weights[2]), c, r_fma(r_set(weights[1]), b, weights[0] * a));
}

/* The three rows of a blend, as offsets in the plane. */
typedef struct {
    ptrdiff_t at[3];
} blended_rows;

R_INLINE blended_rows rows_from(const reader *r, ptrdiff_t j)
{
    const ptrdiff_t next = row_after(r, j, 1);
    return (blended_rows){{j * r->pitch, next * r->pitch, row_after(r, next, 1) * r->pitch}};
}

/* Shifts a vector of each result along y, from x in those rows. */
R_INLINE void blend_rows(const reader *r, shift_kind kind, const real *const *planes,
                         blended_rows rows, ptrdiff_t x, vr out[RS_SHIFTED_MAX])
{
    R_UNROLL
    for (int f = 0; f < kind.fields; f++) {
        const vr a = r_load(planes[f] + rows.at[0] + x);
        const vr b = kind.along_y ? r_load(planes[f] + rows.at[1] + x) : a;
        const vr c = kind.along_y ? r_load(planes[f] + rows.at[2] + x) : a;
        out[f] = kind.along_y ? blend(r->weights[1], a, b, c) : a;
        if (f == 0 && kind.lowest)
            out[kind.fields] = kind.along_y ? r_min(r_min(a, b), c) : a;
    }
}

/* The same for the vector at `from`, which may go beyond the side. Moves that and its rows on. */
R_INLINE void blend_next(const reader *r, shift_kind kind, const real *const *planes, cursor *from,
                         blended_rows *rows, vr out[RS_SHIFTED_MAX])
{
    blend_rows(r, kind, planes, *rows, from->x, out);
    for (from->x += RL; __builtin_expect(from->x >= r->nx, 0);) {
        vr beyond[RS_SHIFTED_MAX];
        from->x -= r->nx;
        if (r->slide != 0) {
            from->j = row_after(r, from->j, r->slide);
            *rows = rows_from(r, from->j);
        }
        if (from->x == 0)
            return;
        blend_rows(r, kind, planes, *rows, from->x - RL, beyond);
        const vr_mask before = r_first(RL - from->x);
        R_UNROLL
        for (int f = 0; f < kind.fields + kind.lowest; f++)
            out[f] = r_select(before, out[f], beyond[f]);
    }
}

R_INLINE void shift_piece(const reader *r, shift_kind kind, const real *const *planes, piece p,
                          real *const out[RS_SHIFTED_MAX])
{
    cursor from = place_of(r, p);
    blended_rows rows = rows_from(r, from.j);
    vr here[RS_SHIFTED_MAX], next[RS_SHIFTED_MAX];
    if (kind.along_x)
        blend_next(r, kind, planes, &from, &rows, here);
    for (ptrdiff_t i = 0; i < p.count; i += RL) {
        if (kind.along_x)
            blend_next(r, kind, planes, &from, &rows, next);
        else
            blend_rows(r, kind, planes, rows, from.x + i, next);
        R_UNROLL
        for (int f = 0; f < kind.fields + kind.lowest; f++) {
            if (!kind.along_x) {
                r_store(out[f] + i, next[f]);
                continue;
            }
            const vr a = here[f], b = R_AHEAD(a, next[f], 1), c = R_AHEAD(a, next[f], 2);
            r_store(out[f] + i,
                    f < kind.fields ? blend(r->weights[0], a, b, c) : r_min(r_min(a, b), c));
            here[f] = next[f];
        }
    }
}

#endif

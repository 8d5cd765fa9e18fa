/* The electric field on the edges of a tile's cells, from that on their faces and at their centres,
 * by the upwind constrained transport of Gardiner & Stone (2005). */
#ifndef RS_HYDRO_EMF_SIMD_H
#define RS_HYDRO_EMF_SIMD_H

#include "hydro/window_simd.h"

/* Two planes of rows, from the one before the tile. Each has three components of E on the lower
 * faces along each axis, and then at the centres. A face has no normal component, and in its place
 * the weight of the cell below it: 1 if that is upwind. */
typedef struct {
    real *values;
    ptrdiff_t room, rows;
} emf_store;

enum { EMF_CENTRES = 3, EMF_VALUES = 3 * (EMF_CENTRES + 1) };

R_INLINE ptrdiff_t emf_store_size(const rs_cells *cells, ptrdiff_t rows)
{
    return 2 * (rows + 2) * EMF_VALUES * window_room(cells);
}

R_INLINE emf_store emf_store_at(const window *w, real *values)
{
    return (emf_store){.values = values, .room = w->room, .rows = w->rows + 2};
}

R_INLINE real *emf_row(const emf_store *s, int where, ptrdiff_t r, ptrdiff_t k)
{
    return s->values + (((k & 1) * s->rows + r + 1) * EMF_VALUES + 3L * where) * s->room;
}

/* Continues the values that lie at the cells' own x. A sliding side repeats the cell within it; the
 * mean of the two sides' edges, which rs_shear_match_emf takes, is then centred. */
R_INLINE void emf_wrap(const window *w, real *row)
{
    const ptrdiff_t nx = w->cells->nx;
    const bool slides = w->job->fluid->shear != NULL;
    for (real *values = row; nx > 1 && values < row + 3 * w->room; values += w->room) {
        values[-1] = values[slides ? 0 : nx - 1];
        if (slides)
            values[nx] = values[nx - 1];
    }
}

/* E = -u x B. */
static __attribute__((noinline)) void emf_of_cells(const window *w, const emf_store *s, ptrdiff_t r,
                                                   ptrdiff_t k)
{
    const ptrdiff_t room = w->room, nx = w->cells->nx;
    const real *const u = window_row(w, r, k) + W_U * room, *const b =
                                                                window_row(w, r, k) + W_B * room;
    real *const emf = emf_row(s, EMF_CENTRES, r, k);
    for (ptrdiff_t i = 0; i < nx; i += RL) {
        R_UNROLL
        for (int c = 0; c < 3; c++) {
            const ptrdiff_t next = (c + 1) % 3 * room + i, last = (c + 2) % 3 * room + i;
            r_store(emf + c * room + i,
                    r_load(u + last) * r_load(b + next) - r_load(u + next) * r_load(b + last));
        }
    }
    emf_wrap(w, emf);
}

/* Round a row of edges. The first index counts the two axes across them, and the second the low and
 * the high side along the other; the centres are by their sides along both. */
typedef struct {
    const real *faces[2][2], *weights[2][2], *centres[2][2];
} edge_row;

R_INLINE vr edge_emf(const edge_row *e, ptrdiff_t i)
{
    vr faces[2][2], sum = NOTHING;
    R_UNROLL
    for (int n = 0; n < 4; n++)
        faces[n / 2][n % 2] = r_load(e->faces[n / 2][n % 2] + i);
    R_UNROLL
    for (int n = 0; n < 4; n++) {
        const int axis = n / 2, side = n % 2;
        const vr low =
            faces[!axis][0] - r_load((axis == 0 ? e->centres[0][side] : e->centres[side][0]) + i);
        const vr high =
            faces[!axis][1] - r_load((axis == 0 ? e->centres[1][side] : e->centres[side][1]) + i);
        sum += faces[axis][side] + high + r_load(e->weights[axis][side] + i) * (low - high);
    }
    return R(0.25) * sum;
}

/* The edges along axis c of row r, on level k. Where the box has no cell on one side of an edge,
 * the other side serves for both. An axis that it lacks has its faces at the centres. */
R_INLINE edge_row edge_row_of(const window *w, const emf_store *s, int c, ptrdiff_t r, ptrdiff_t k)
{
    const rs_cells *const cells = w->cells;
    const bool bottom = k == 0 && rs_cells_bounded(cells, RS_BOTTOM),
               top = k == cells->nz && rs_cells_bounded(cells, RS_TOP);
    const ptrdiff_t own[3] = {0, r, k};
    const ptrdiff_t sides[3][2] = {
        {-(cells->nx > 1), 0}, {r - (cells->ny > 1), r}, {k - !bottom, k - top}};
    const int axes[2] = {(c + 1) % 3, (c + 2) % 3};
    edge_row e;
    R_UNROLL
    for (int n = 0; n < 4; n++) {
        const int axis = axes[n / 2], other = axes[!(n / 2)];
        ptrdiff_t at[3] = {own[0], own[1], own[2]};
        at[other] = sides[other][n % 2];
        const bool lacks = axis != RS_Z && cells->mesh.box.n[axis] == 1;
        const real *const face =
            emf_row(s, lacks ? EMF_CENTRES : axis, at[RS_Y], at[RS_Z]) + at[RS_X];
        e.faces[n / 2][n % 2] = face + c * s->room;
        e.weights[n / 2][n % 2] = face + axis * s->room;
        at[axes[0]] = sides[axes[0]][n / 2];
        at[axes[1]] = sides[axes[1]][n % 2];
        e.centres[n / 2][n % 2] =
            emf_row(s, EMF_CENTRES, at[RS_Y], at[RS_Z]) + c * s->room + at[RS_X];
    }
    return e;
}

R_INLINE void put_edges(const window *w, const emf_store *s, int c, ptrdiff_t r, ptrdiff_t k)
{
    const rs_fluid *const fluid = w->job->fluid;
    const ptrdiff_t nx = w->cells->nx;
    const edge_row e = edge_row_of(w, s, c, r, k);
    real *const out = (real *)fluid->field.emf[c] + rs_cells_at(w->cells, 0, w->j0 + r, k);
    for (ptrdiff_t i = 0; i < nx; i += RL)
        r_store(out + i, r_fill_beyond(edge_emf(&e, i), nx - i, 0));
    if (c != RS_X && fluid->shear != NULL)
        *(real *)rs_plane_stack_at(w->cells, fluid->shear->seam, c - RS_Y, w->j0 + r, k) =
            edge_emf(&e, nx)[0];
}

/* Once the faces of row r in plane k are solved, and those of the rows and planes before it. */
static __attribute__((noinline)) void emf_on_edges(const window *w, const emf_store *s, ptrdiff_t r,
                                                   ptrdiff_t k)
{
    put_edges(w, s, RS_Z, r, k);
    const bool top = k + 1 == w->cells->nz && rs_cells_bounded(w->cells, RS_TOP);
    for (ptrdiff_t level = k; level <= k + top; level++) {
        put_edges(w, s, RS_X, r, level);
        put_edges(w, s, RS_Y, r, level);
    }
}

#endif

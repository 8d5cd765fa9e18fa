/* The magnetic field on faces and the electric field on edges, a vector of cells at a time. */
#ifndef RS_HYDRO_FACES_SIMD_H
#define RS_HYDRO_FACES_SIMD_H

#include "base/constants.h"
#include "hydro/shear.h"
#include "mesh/loops_simd.h"

#define VACUUM_RELUCTIVITY R(1 / (4 * RS_PI))

/* One over the permeability. It is lowered where the Alfven speed would exceed the limit, and with
 * it the Lorentz force and its work (Rempel, Schuessler & Knoelker 2009). */
R_INLINE vr field_reluctivity(vr rho, vr square, real limit)
{
    return r_min(limit * limit * rho * r_rough_inverse(square), r_set(VACUUM_RELUCTIVITY));
}

/* A component's part of the cell's B^2. */
R_INLINE vr face_square(vr lower, vr upper)
{
    return R(0.5) * (lower * lower + upper * upper);
}

/* A component's mean in the cell between the middle two of four faces, `part` of the way up. With
 * this `bend` it is of fourth order. */
#define FACE_BEND R(1.0 / 24)

R_INLINE vr face_mean(const vr faces[4], real part, real bend)
{
    return faces[1] + part * (faces[2] - faces[1]) +
           bend * ((faces[1] - faces[0]) + (faces[2] - faces[3]));
}

/* A component, with its values just beyond the low and the high side in x. */
typedef struct {
    const real *values, *sides[2];
    ptrdiff_t side_pitch, side_plane;
} component;

/* `ghosts` is NULL unless the sides slide; the high side is then its column `high`. */
R_INLINE component component_of(const rs_cells *cells, const void *values,
                                const rs_plane_stack *ghosts, ptrdiff_t high)
{
    if (ghosts == NULL)
        return (component){.values = values,
                           .sides = {(const real *)values + cells->nx - 1, values},
                           .side_pitch = cells->pitch,
                           .side_plane = cells->plane};
    const real *const side = rs_plane_stack_at(cells, *ghosts, high, 0, RS_GHOSTS);
    return (component){.values = values,
                       .sides = {side - 1, side},
                       .side_pitch = ghosts->pitch,
                       .side_plane = ghosts->plane};
}

/* Of a field whose ghosts are filled. */
R_INLINE component field_component(const rs_fluid *fluid, void *const *b, int a)
{
    return component_of(&fluid->cells, b[a],
                        fluid->shear != NULL ? &fluid->shear->field_ghosts : NULL,
                        a * RS_SEAM_GHOSTS + RS_GHOSTS);
}

/* The vector at i of a row. */
typedef struct {
    ptrdiff_t i, k, rows[3]; /* the row before, its own and the next */
    ptrdiff_t nx, pitch, plane;
} face_stencil;

R_INLINE face_stencil stencil_of(const rs_cells *cells, ptrdiff_t j, ptrdiff_t k)
{
    return (face_stencil){
        .k = k,
        .rows = {rs_cells_held_row(cells, j - 1), j, rs_cells_held_row(cells, j + 1)},
        .nx = cells->nx,
        .pitch = cells->pitch,
        .plane = cells->plane};
}

/* By -1, 0 or 1 along each axis. */
typedef struct {
    int x, y, z;
} offset;

#define HERE ((offset){.x = 0})

R_INLINE offset moved_along(offset d, int axis, int by)
{
    return (offset){.x = d.x + (axis == RS_X) * by,
                    .y = d.y + (axis == RS_Y) * by,
                    .z = d.z + (axis == RS_Z) * by};
}

R_INLINE ptrdiff_t stencil_at(const face_stencil *s, offset d)
{
    return s->rows[d.y + 1] * s->pitch + (s->k + d.z) * s->plane + s->i + d.x;
}

R_INLINE vr value_at(const face_stencil *s, const component *c, offset d)
{
    const real *const own = c->values + stencil_at(s, d) - d.x;
    if (d.x == 0)
        return r_load(own);
    return load_beside(
        own, s->i, s->nx, d.x,
        c->sides[d.x > 0][s->rows[d.y + 1] * c->side_pitch + (s->k + d.z) * c->side_plane]);
}

/* The difference along an axis, forward if `by` is 1 and backward if it is -1. */
R_INLINE vr difference_at(const face_stencil *s, const component *c, offset d, int axis, int by)
{
    const vr own = value_at(s, c, d), other = value_at(s, c, moved_along(d, axis, by));
    return by > 0 ? other - own : own - other;
}

/* Component c of the curl, with a weight on the difference along each axis. It is forward from
 * edges to faces, and backward from faces to edges. */
R_INLINE vr curl_at(const face_stencil *s, const component field[3], int c, offset d,
                    const real weights[3], int by)
{
    const int a = (c + 1) % 3, b = (c + 2) % 3;
    return weights[a] * difference_at(s, &field[b], d, a, by) -
           weights[b] * difference_at(s, &field[a], d, b, by);
}

/* B^2 in the cells. */
R_INLINE vr field_square(const face_stencil *s, const component b[3])
{
    vr square = r_set(0);
    R_UNROLL
    for (int a = 0; a < 3; a++)
        square +=
            face_square(value_at(s, &b[a], HERE), value_at(s, &b[a], moved_along(HERE, a, 1)));
    return square;
}

/* One over the sides of the cells of plane k, or 0 along an axis that the box lacks. */
R_INLINE void inverse_sides(const rs_cells *cells, ptrdiff_t k, real inverse[3])
{
    const double *const d = cells->mesh.box.d;
    for (int a = RS_X; a <= RS_Y; a++)
        inverse[a] = d[a] > 0 ? (real)(1 / d[a]) : 0;
    inverse[RS_Z] = (real)(1 / rs_cells_level(cells, k)->width);
}

#endif

#include "model/staggered.h"

#include <math.h>

/* A row's value that is further than this from its faces', for their size, has been edited. */
#define EDIT_TOLERANCE 1e-13

rs_status rs_staggered_create(rs_state *state, rs_staggered *grid, rs_error *err)
{
    const rs_box box = rs_state_box(state);
    const rs_physics *const physics = &state->physics;
    const rs_end end = physics->bc[RS_BOTTOM] == RS_BC_PERIODIC ? RS_END_PERIODIC
                       : physics->bc[RS_BOTTOM] == RS_BC_OPEN   ? RS_END_OPEN
                                                                : RS_END_WALL;
    *grid = (rs_staggered){.state = state,
                           .nx = box.n[RS_X],
                           .ny = box.n[RS_Y],
                           .nz = box.n[RS_Z],
                           .area = box.n[RS_X] * box.n[RS_Y],
                           .d = {box.d[RS_X], box.d[RS_Y]},
                           .periodic = end == RS_END_PERIODIC,
                           .sliding = physics->shear != 0 && box.n[RS_Y] > 1};
    if (grid->sliding) {
        const double width = (double)grid->nx * grid->d[RS_X];
        grid->slide = fmod(physics->shear * physics->omega * width * state->time / grid->d[RS_Y],
                           (double)grid->ny);
    }
    double *z = NULL;
    RS_TRY(RS_TAKE(&grid->arena, z, grid->nz, err));
    RS_TRY(RS_TAKE(&grid->arena, grid->levels, grid->nz, err));
    for (size_t k = 0; k < grid->nz; k++)
        z[k] = state->uniform ? box.origin[RS_Z] + (double)k * box.d[RS_Z] : state->axis[RS_Z][k];
    rs_zlevels_fill(grid->nz, z, (const rs_end[]){end, end}, grid->levels);
    for (int a = RS_X; a <= RS_Z; a++) {
        RS_TRY(RS_TAKE(&grid->arena, grid->lower[a], grid->area, err));
        RS_TRY(RS_TAKE(&grid->arena, grid->upper[a], grid->area, err));
    }
    for (size_t s = 0; s < RS_LENGTH(grid->scratch); s++)
        RS_TRY(RS_TAKE(&grid->arena, grid->scratch[s], grid->area, err));
    return RS_OK;
}

void rs_staggered_free(rs_staggered *grid)
{
    rs_arena_free(&grid->arena);
}

static bool is_top(const rs_staggered *grid, size_t k)
{
    return k + 1 == grid->nz && !grid->periodic;
}

rs_status rs_staggered_load(const rs_staggered *grid, size_t k, rs_error *err)
{
    const rs_state *const state = grid->state;
    for (int a = RS_X; a <= RS_Z; a++)
        RS_TRY(rs_state_plane(state, (rs_field)(RS_BX_FACE + a), k, grid->lower[a], err));
    if (grid->sliding)
        RS_TRY(rs_state_plane(state, RS_BX_END, k, grid->upper[RS_X], err));
    for (size_t p = 0; p < grid->area; p++) {
        if ((p + 1) % grid->nx != 0)
            grid->upper[RS_X][p] = grid->lower[RS_X][p + 1];
        else if (!grid->sliding)
            grid->upper[RS_X][p] = grid->lower[RS_X][p + 1 - grid->nx];
        grid->upper[RS_Y][p] = grid->lower[RS_Y][(p + grid->nx) % grid->area];
    }
    return is_top(grid, k)
               ? rs_state_plane(state, RS_BZ_END, k, grid->upper[RS_Z], err)
               : rs_state_plane(state, RS_BZ_FACE, (k + 1) % grid->nz, grid->upper[RS_Z], err);
}

rs_status rs_staggered_store(const rs_staggered *grid, size_t k, rs_error *err)
{
    for (int a = RS_X; a <= RS_Z; a++)
        RS_TRY(rs_state_put(grid->state, (rs_field)(RS_BX_FACE + a), k, grid->lower[a], err));
    if (grid->state->physics.shear != 0) /* a column may yet be spread between sliding sides */
        RS_TRY(rs_state_put(grid->state, RS_BX_END, k, grid->upper[RS_X], err));
    return is_top(grid, k) ? rs_state_put(grid->state, RS_BZ_END, k, grid->upper[RS_Z], err)
                           : RS_OK;
}

double rs_staggered_divergence(const rs_staggered *grid, size_t k, size_t p)
{
    double sum = (grid->upper[RS_Z][p] - grid->lower[RS_Z][p]) / grid->levels[k].width;
    for (int a = RS_X; a <= RS_Y; a++)
        if (grid->d[a] > 0)
            sum += (grid->upper[a][p] - grid->lower[a][p]) / grid->d[a];
    return sum;
}

static double at_row(const rs_staggered *grid, int axis, size_t k, size_t p)
{
    const rs_zlevel *const level = &grid->levels[k];
    return rs_between_faces(grid->lower[axis][p], grid->upper[axis][p],
                            axis == RS_Z ? level->below / level->width : 0.5);
}

/* A table that was written with other boundaries lacks the last faces, which its rows imply. */
static rs_status imply_end(const rs_staggered *grid, int axis, size_t k, rs_error *err)
{
    const double part = axis == RS_Z ? grid->levels[k].below / grid->levels[k].width : 0.5;
    double *const lower = grid->scratch[0], *const end = grid->scratch[1];
    RS_TRY(rs_state_plane(grid->state, (rs_field)(RS_BX_FACE + axis), k, lower, err));
    RS_TRY(rs_state_plane(grid->state, (rs_field)(RS_BX + axis), k, end, err));
    for (size_t p = 0; p < grid->area; p++)
        end[p] = lower[p] + (end[p] - lower[p]) / part;
    return rs_state_put(grid->state, axis == RS_Z ? RS_BZ_END : RS_BX_END, k, end, err);
}

/* What a state lacks may still lie in its spool, from before a change of the gas. */
static void clear_if_absent(rs_state *state, rs_field field)
{
    if (!state->has[field])
        rs_spool_free(&state->fields[field]);
    state->fields[field].pinned = state->n[RS_X] == 1;
}

static rs_status complete_faces(const rs_staggered *grid, rs_error *err)
{
    rs_state *const state = grid->state;
    state->has[RS_BX_END] &= state->has[RS_BX_FACE];
    state->has[RS_BZ_END] &= state->has[RS_BZ_FACE];
    const bool side = grid->sliding && state->has[RS_BX_FACE] && !state->has[RS_BX_END];
    const bool top = !grid->periodic && state->has[RS_BZ_FACE] && !state->has[RS_BZ_END];
    for (rs_field field = RS_BX_FACE; field <= RS_BZ_END; field++)
        clear_if_absent(state, field);
    for (size_t k = 0; side && k < grid->nz; k++)
        RS_TRY(imply_end(grid, RS_X, k, err));
    return top ? imply_end(grid, RS_Z, grid->nz - 1, err) : RS_OK;
}

/* Leaves at the rows only what the faces do not account for. Along a direction with one point the
 * two are the same, and a table has no faces: that is no edit. */
static rs_status subtract_faces(const rs_staggered *grid, bool *changed, rs_error *err)
{
    rs_state *const state = grid->state;
    const bool has[3] = {state->has[RS_BX], state->has[RS_BY], state->has[RS_BZ]};
    double *const rest = grid->scratch[0];
    for (size_t k = 0; k < grid->nz; k++) {
        RS_TRY(rs_staggered_load(grid, k, err));
        for (int a = RS_X; a <= RS_Z; a++) {
            const bool has_faces = state->n[a == RS_Y ? RS_Y : RS_X] > 1;
            if (has[a])
                RS_TRY(rs_state_plane(state, (rs_field)(RS_BX + a), k, rest, err));
            for (size_t p = 0; p < grid->area; p++) {
                const double size = fabs(grid->lower[a][p]) + fabs(grid->upper[a][p]);
                rest[p] = has[a] ? rest[p] - at_row(grid, a, k, p) : 0;
                rest[p] = fabs(rest[p]) > EDIT_TOLERANCE * size ? rest[p] : 0;
                *changed |= rest[p] != 0 && has_faces;
            }
            RS_TRY(rs_state_put(state, (rs_field)(RS_BX + a), k, rest, err));
        }
    }
    return RS_OK;
}

/* At the face between b and c. The differences of these faces are the fourth-order centred ones of
 * the rows, so a smooth field that is free of divergence stays so to that order. */
static double at_face(double a, double b, double c, double d)
{
    return 0.5 * (b + c) + ((b - a) + (c - d)) / 12;
}

/* A plane's value at column i and row j, either of which may lie beyond it. */
static double beside(const rs_staggered *grid, const double *plane, ptrdiff_t i, ptrdiff_t j)
{
    const ptrdiff_t nx = (ptrdiff_t)grid->nx, ny = (ptrdiff_t)grid->ny, column = rs_wrap(i, nx);
    const double slid = i < 0 ? -grid->slide : i >= nx ? grid->slide : 0, whole = floor(slid);
    const ptrdiff_t row = j + (ptrdiff_t)whole;
    return rs_between_faces(plane[column + nx * rs_wrap(row, ny)],
                            plane[column + nx * rs_wrap(row + 1, ny)], slid - whole);
}

static double at_side(const rs_staggered *grid, const double *plane, int axis, ptrdiff_t i,
                      ptrdiff_t j)
{
    double v[4];
    for (ptrdiff_t n = 0; n < 4; n++)
        v[n] = beside(grid, plane, axis == RS_X ? i + n - 2 : i, axis == RS_Y ? j + n - 2 : j);
    return at_face(v[0], v[1], v[2], v[3]);
}

static rs_status add_sideways(const rs_staggered *grid, size_t k, rs_error *err)
{
    double *const rows = grid->scratch[0];
    for (int a = RS_X; a <= RS_Y; a++) {
        RS_TRY(rs_state_plane(grid->state, (rs_field)(RS_BX + a), k, rows, err));
        for (size_t p = 0; p < grid->area; p++) {
            const ptrdiff_t i = (ptrdiff_t)(p % grid->nx), j = (ptrdiff_t)(p / grid->nx);
            grid->lower[a][p] += at_side(grid, rows, a, i, j);
            if (a == RS_X && (p + 1) % grid->nx == 0)
                grid->upper[a][p] += at_side(grid, rows, a, i + 1, j);
        }
    }
    return RS_OK;
}

/* Adds to `faces` those under plane k, which may be nz. Near an end they lie on the straight line
 * through two rows. */
static rs_status add_vertical(const rs_staggered *grid, size_t k, double *faces, rs_error *err)
{
    double *const *const v = grid->scratch;
    const size_t nz = grid->nz;
    if (grid->periodic || (k >= 2 && k + 2 <= nz)) {
        for (size_t n = 0; n < 4; n++)
            RS_TRY(rs_state_plane(grid->state, RS_BZ, (k + n + 2 * nz - 2) % nz, v[n], err));
        for (size_t p = 0; p < grid->area; p++)
            faces[p] += at_face(v[0][p], v[1][p], v[2][p], v[3][p]);
        return RS_OK;
    }
    const size_t first = k < 2 ? 0 : nz - 2;
    const rs_zlevel *const levels = grid->levels;
    const double z = k < nz ? levels[k].z - levels[k].below : levels[k - 1].z + levels[k - 1].above;
    const double part = (z - levels[first].z) / (levels[first + 1].z - levels[first].z);
    for (size_t n = 0; n < 2; n++)
        RS_TRY(rs_state_plane(grid->state, RS_BZ, first + n, v[n], err));
    for (size_t p = 0; p < grid->area; p++)
        faces[p] += rs_between_faces(v[0][p], v[1][p], part);
    return RS_OK;
}

rs_status rs_staggered_from_rows(const rs_staggered *grid, bool *changed, rs_error *err)
{
    *changed = false;
    RS_TRY(complete_faces(grid, err));
    RS_TRY(subtract_faces(grid, changed, err));
    for (size_t k = 0; k < grid->nz; k++) {
        RS_TRY(rs_staggered_load(grid, k, err));
        RS_TRY(add_sideways(grid, k, err));
        RS_TRY(add_vertical(grid, k, grid->lower[RS_Z], err));
        if (is_top(grid, k))
            RS_TRY(add_vertical(grid, k + 1, grid->upper[RS_Z], err));
        RS_TRY(rs_staggered_store(grid, k, err));
    }
    return RS_OK;
}

static rs_status add_uniform(const rs_staggered *grid, const double added[3], rs_error *err)
{
    for (size_t k = 0; k < grid->nz; k++) {
        RS_TRY(rs_staggered_load(grid, k, err));
        for (int a = RS_X; a <= RS_Z; a++) {
            for (size_t p = 0; p < grid->area; p++) {
                grid->lower[a][p] += added[a];
                grid->upper[a][p] += added[a];
            }
        }
        RS_TRY(rs_staggered_store(grid, k, err));
    }
    return RS_OK;
}

rs_status rs_staggered_to_rows(const rs_staggered *grid, const double added[3], rs_error *err)
{
    RS_TRY(add_uniform(grid, added, err));
    for (size_t k = 0; k < grid->nz; k++) {
        RS_TRY(rs_staggered_load(grid, k, err));
        for (int a = RS_X; a <= RS_Z; a++) {
            for (size_t p = 0; p < grid->area; p++)
                grid->scratch[0][p] = at_row(grid, a, k, p);
            RS_TRY(rs_state_put(grid->state, (rs_field)(RS_BX + a), k, grid->scratch[0], err));
        }
    }
    return RS_OK;
}

/* The planes of a tile that its stencils need, as the gas's own variables, in a thread's cache. */
#ifndef RS_HYDRO_WINDOW_SIMD_H
#define RS_HYDRO_WINDOW_SIMD_H

#include "hydro/faces_simd.h"
#include "hydro/gas_simd.h"
#include "hydro/reconstruct_simd.h"
#include "hydro/shear.h"

enum { WINDOW_PLANES = 5, WINDOW_SLOTS = 8 };

/* A buffer has a vector to spare before each row and two after it. */
typedef struct {
    const rs_stage_job *job;
    const rs_cells *cells;
    gas_laws laws;
    ptrdiff_t j0, rows, halo;
    ptrdiff_t room; /* from value to value of a row */
    real *planes;
    real *first_row[WINDOW_SLOTS]; /* of each plane, by the low bits of k */
} window;

enum { MARGIN = RS_VECTOR_BYTES / RS_REAL_BYTES };

R_INLINE ptrdiff_t window_room(const rs_cells *cells)
{
    return ((cells->pitch / MARGIN + (cells->nx > 1 ? 2 : 0)) | 1) * MARGIN;
}

static ptrdiff_t halo_of(const rs_cells *cells)
{
    return cells->ny > 1 ? RS_GHOSTS : 0;
}

static ptrdiff_t window_size(const rs_cells *cells, ptrdiff_t rows)
{
    return WINDOW_PLANES * (rows + 2 * halo_of(cells)) * CELL_VALUES * window_room(cells);
}

/* It takes the start of the tile's scratch. */
static window window_of(const rs_stage_job *job, const rs_stage_tile *tile)
{
    const rs_cells *const cells = &job->fluid->cells;
    return (window){.job = job,
                    .cells = cells,
                    .laws = gas_laws_of(job->fluid),
                    .j0 = tile->j0,
                    .rows = tile->j1 - tile->j0,
                    .halo = halo_of(cells),
                    .room = window_room(cells),
                    .planes = (real *)tile->scratch + MARGIN};
}

/* Row r of the tile in plane k. */
R_INLINE real *window_row(const window *w, ptrdiff_t r, ptrdiff_t k)
{
    return w->first_row[k & (WINDOW_SLOTS - 1)] + r * CELL_VALUES * w->room;
}

/* Gives plane k the memory of the oldest. The one before it has a place too, with any values. */
R_INLINE void window_advance(window *w, ptrdiff_t k)
{
    for (ptrdiff_t n = k - 1; n <= k; n++) {
        const ptrdiff_t plane = (n + 2L * WINDOW_PLANES) % WINDOW_PLANES;
        w->first_row[n & (WINDOW_SLOTS - 1)] =
            w->planes + (plane * (w->rows + 2 * w->halo) + w->halo) * CELL_VALUES * w->room;
    }
}

/* Puts all but what the table has, and finds the place there. */
R_INLINE void window_put(const window *w, const gas_vector *gas, real *to, ptrdiff_t room,
                         table_place *place)
{
    r_store(to + W_RHO * room, gas->rho);
    r_store(to + W_HEAT * room, gas->e);
    R_UNROLL
    for (int a = 0; a < 3; a++)
        r_store(to + (W_U + a) * room, gas->u[a]);
    if (w->laws.ideal) {
        r_store(to + W_P * room, (w->laws.gamma - 1) * gas->heat);
        r_store(to + W_SOUND * room, r_sqrt(w->laws.gamma * (w->laws.gamma - 1) * gas->e));
        return;
    }
    table_find(w->laws.lookup, gas->rho, gas->e, place);
    table_fetch(place, RS_LOOK_P);
}

R_INLINE void window_look_up(const window *w, const table_place *place, real *to, ptrdiff_t room)
{
    if (w->laws.ideal)
        return;
    const vr p_by_rho = table_value(place, RS_LOOK_P);
    r_store(to + W_P * room, r_load(to + W_RHO * room) * p_by_rho);
    r_store(to + W_SOUND * room, r_sqrt(table_value(place, RS_LOOK_GAMMA1) * p_by_rho));
}

/* A stage may take more radiation from a cell than it has. The reconstruction divides by it, and so
 * sees at least this part of the gas's pressure. */
#define LEAST_RADIATION R(1e-8)

/* After the rest of the gas. */
R_INLINE void window_put_radiation(const window *w, const rs_stage_level *plane, vr given, real *to,
                                   ptrdiff_t room)
{
    const ptrdiff_t index = rs_wrap(w->cells->first + plane->source, w->cells->total);
    const vr radiation = r_max(given, LEAST_RADIATION * r_load(to + W_P * room));
    const vr sound = r_load(to + W_SOUND * room);
    r_store(to + W_RADIATION * room, radiation);
    r_store(to + W_SOUND * room,
            gas_sound_with_radiation(sound * sound, r_load(to + W_RHO * room), radiation,
                                     (real)w->job->fluid->trapping[index]));
}

/* Beyond an end the gas is a mirror image, carried to the ghost's height in hydrostatic balance:
 * along an adiabat at the bottom, and at one temperature at the top. The pressure is left, since
 * only its imbalance is used. */
static void window_reflect(const window *w, const rs_stage_level *plane, real *row)
{
    const int side = plane->depth > 0 ? RS_BOTTOM : RS_TOP;
    const real turn = w->cells->ends[side] == RS_END_WALL ? -1 : 1;
    const ptrdiff_t room = w->room;
    for (real *at = row; at < row + w->cells->nx; at += RL) {
        const vr rho = r_load(at + W_RHO * room), p = r_load(at + W_P * room);
        const vr e = r_load(at + W_HEAT * room), c = r_load(at + W_SOUND * room);
        const vr weight = r_load(at + W_WEIGHT * room) + (real)plane->mid_gravity * rho;
        const vr octaves =
            r_clamp((real)(M_LOG2E * plane->depth) * weight / p, r_set(-4), r_set(4));
        const vr denser = side == RS_TOP ? octaves : octaves * (p / (rho * c * c));
        r_store(at + W_RHO * room, rho * r_exp2(denser));
        r_store(at + W_HEAT * room, side == RS_TOP ? e : e * r_exp2(denser * p / (rho * e)));
        r_store(at + (W_U + RS_Z) * room, turn * r_load(at + (W_U + RS_Z) * room));
    }
}

/* From a row of faces to the two below and the two above a cell, in y and in z. */
typedef struct {
    ptrdiff_t steps[2][4];
    real part, bend; /* of face_mean, in z */
} face_steps;

/* The steps stop at the last ghost. That spoils only what no stencil reads: a component in the
 * outer ghosts along its own direction. */
R_INLINE face_steps face_steps_of(const rs_cells *cells, ptrdiff_t j, ptrdiff_t k,
                                  rs_plane_stack stack)
{
    const rs_zlevel *const level = rs_cells_level(cells, k);
    const bool end = (k == 0 && rs_cells_bounded(cells, RS_BOTTOM)) ||
                     (k == cells->nz - 1 && rs_cells_bounded(cells, RS_TOP));
    face_steps s = {.part = (real)(level->below / level->width), .bend = end ? 0 : FACE_BEND};
    R_UNROLL
    for (int n = 0; n < 4; n++) {
        const ptrdiff_t row = rs_cells_held_row(cells, j + n - 1), plane = k + n - 1;
        s.steps[0][n] =
            row < -RS_GHOSTS || row >= cells->ny + RS_GHOSTS ? 0 : (row - j) * stack.pitch;
        s.steps[1][n] =
            plane < -RS_GHOSTS || plane >= cells->nz + RS_GHOSTS ? 0 : (n - 1) * stack.plane;
    }
    return s;
}

/* After the gas. `x` has the four faces of Bx round each cell. */
R_INLINE void window_put_field(const window *w, const face_steps *s, const vr x[4],
                               const real *const yz[2], real *to, ptrdiff_t room)
{
    vr square = face_square(x[1], x[2]);
    r_store(to + W_B * room, face_mean(x, R(0.5), FACE_BEND));
    R_UNROLL
    for (int a = 0; a < 2; a++) {
        vr faces[4];
        R_UNROLL
        for (int n = 0; n < 4; n++)
            faces[n] = r_load(yz[a] + s->steps[a][n]);
        square += face_square(faces[1], faces[2]);
        r_store(to + (W_B + RS_Y + a) * room,
                a == 0 ? face_mean(faces, R(0.5), FACE_BEND) : face_mean(faces, s->part, s->bend));
    }
    const vr rho = r_load(to + W_RHO * room), sound = r_load(to + W_SOUND * room);
    const vr reluctivity = field_reluctivity(rho, square, (real)w->job->fluid->field.limit);
    r_store(to + W_RELUCTIVITY * room, reluctivity);
    r_store(to + W_FAST * room,
            r_sqrt(sound * sound + reluctivity * square * r_rough_inverse(rho)));
}

/* Component a of the field in the ghosts of the sliding sides. */
R_INLINE const real *window_seam_field(const window *w, int a, ptrdiff_t j, ptrdiff_t k)
{
    return rs_plane_stack_at(w->cells, w->job->fluid->shear->field_ghosts, a * RS_SEAM_GHOSTS, j,
                             k + RS_GHOSTS);
}

R_INLINE void window_fill_field(const window *w, ptrdiff_t j, ptrdiff_t k, real *row)
{
    const rs_cells *const cells = w->cells;
    void *const *const b = w->job->field;
    const ptrdiff_t nx = cells->nx, start = rs_cells_at(cells, 0, j, k), step = nx > 1;
    const real *const given = (const real *)b[RS_X] + start;
    real *const faces = row + W_BX_FACE * w->room;
    for (ptrdiff_t i = 0; i < nx; i += RL)
        r_store(faces + i, r_load(given + i));
    if (step) {
        const real *const beyond =
            w->job->fluid->shear != NULL ? window_seam_field(w, RS_X, j, k) + RS_GHOSTS : NULL;
        faces[-1] = beyond != NULL ? beyond[-1] : given[nx - 1];
        faces[nx] = beyond != NULL ? beyond[0] : given[0];
        faces[nx + 1] = beyond != NULL ? beyond[1] : given[1];
    }
    const face_steps s = face_steps_of(cells, j, k, rs_plane_stack_of(cells, b[RS_X], 0));
    for (ptrdiff_t i = 0; i < nx; i += RL) {
        const real *const x = faces + i;
        R_UNROLL
        for (int a = 0; a < 3; a++)
            __builtin_prefetch((const real *)b[a] + start + i + (a == RS_Z ? 3 : 1) * cells->plane,
                               0, 2);
        window_put_field(
            w, &s, (vr[]){r_load(x - step), r_load(x), r_load(x + step), r_load(x + 2 * step)},
            (const real *[]){(const real *)b[RS_Y] + start + i, (const real *)b[RS_Z] + start + i},
            row + i, w->room);
    }
}

/* Of Bx these cells need only the size, for which their lower face serves. */
R_INLINE void window_seam_put_field(const window *w, ptrdiff_t j, ptrdiff_t k, int first, real *to)
{
    const face_steps s = face_steps_of(w->cells, j, k, w->job->fluid->shear->field_ghosts);
    const vr x = r_load(window_seam_field(w, RS_X, j, k) + first);
    window_put_field(w, &s, (vr[]){x, x, x, x},
                     (const real *[]){window_seam_field(w, RS_Y, j, k) + first,
                                      window_seam_field(w, RS_Z, j, k) + first},
                     to, MARGIN);
}

static void window_seam(const window *w, ptrdiff_t j, const rs_stage_level *plane, real *row)
{
    const real *const ghosts =
        rs_plane_stack_at(w->cells, w->job->fluid->shear->ghosts, 0, j, plane->source + RS_GHOSTS);
    real values[W_WEIGHT][MARGIN] = {{0}};
    for (int first = 0; first < RS_SEAM_GHOSTS; first += RL) {
        vr conserved[RS_CARRIED] = {{0}};
        for (ptrdiff_t v = 0; v < rs_fluid_evolved(w->job->fluid); v++)
            conserved[v] = r_select(r_first(RS_SEAM_GHOSTS - first),
                                    r_load(ghosts + v * RS_SEAM_GHOSTS + first),
                                    r_set(ghosts[v * RS_SEAM_GHOSTS]));
        const gas_vector gas = gas_from(conserved, (real)plane->coldest);
        table_place place;
        window_put(w, &gas, &values[0][first], MARGIN, &place);
        window_look_up(w, &place, &values[0][first], MARGIN);
        if (w->job->fluid->carries)
            window_put_radiation(w, plane, conserved[RS_RADIATION], &values[0][first], MARGIN);
        if (MAGNETIC)
            window_seam_put_field(w, j, plane->source, first, &values[0][first]);
    }
    for (int value = 0; value < W_WEIGHT; value++) {
        for (int g = 0; g < RS_GHOSTS; g++) {
            row[value * w->room + g - RS_GHOSTS] = values[value][g];
            row[value * w->room + w->cells->nx + g] = values[value][RS_GHOSTS + g];
        }
    }
}

R_INLINE void window_wrap(const window *w, real *row)
{
    const ptrdiff_t nx = w->cells->nx;
    for (real *values = row; values < row + W_WEIGHT * w->room; values += w->room) {
        if (nx % RL == 0 && RL > RS_GHOSTS) {
            r_store(values - RL, r_load(values + nx - RL));
            r_store(values + nx, r_load(values));
            continue;
        }
        for (ptrdiff_t g = 0; g < RS_GHOSTS; g++) {
            values[-1 - g] = values[nx - 1 - g];
            values[nx + g] = values[g];
        }
    }
}

R_INLINE void window_fill(const window *w, ptrdiff_t start, real coldest, real *row)
{
    const ptrdiff_t nx = w->cells->nx;
    void *const *const in = w->job->stage->in;
    table_place places[PLACES];
    for (ptrdiff_t first = 0; first < nx; first += PIECE) {
        const ptrdiff_t end = first + PIECE < nx ? first + PIECE : nx;
        table_place *place = places;
        for (ptrdiff_t i = first; i < end; i += RL) {
            if (i % MARGIN == 0)
                gas_fetch(in, start + i + w->cells->plane);
            const gas_vector gas = gas_load(in, start + i, coldest);
            window_put(w, &gas, row + i, w->room, place++);
        }
        place = places;
        for (ptrdiff_t i = first; i < end; i += RL)
            window_look_up(w, place++, row + i, w->room);
    }
}

/* The weight of a row, and what the pressure lacks to bear it over the row `under` it. */
R_INLINE void window_weigh(const window *w, const rs_stage_level *plane, ptrdiff_t start,
                           const real *under, real *row)
{
    const real *const radiative = w->job->fluid->acceleration[RS_Z];
    const real gravity = (real)plane->gravity, half_rise = (real)plane->half_rise;
    const ptrdiff_t room = w->room, nx = w->cells->nx;
    for (ptrdiff_t i = 0; i < nx; i += RL) {
        const vr weight =
            r_load(row + W_RHO * room + i) *
            (radiative != NULL ? gravity - r_load(radiative + start + i) : r_set(gravity));
        r_store(row + W_WEIGHT * room + i, weight);
        r_store(row + W_IMBALANCE * room + i,
                (r_load(row + W_P * room + i) - r_load(under + W_P * room + i)) +
                    half_rise * (weight + r_load(under + W_WEIGHT * room + i)));
    }
}

/* `halo` is how many rows beyond the tile this plane needs, and `weighed` how many of those need
 * their imbalance. That needs the plane below. */
static __attribute__((noinline)) void window_load(const window *given, ptrdiff_t k, ptrdiff_t halo,
                                                  ptrdiff_t weighed)
{
    const window copy = *given, *const w = &copy;
    const rs_cells *const cells = w->cells;
    const rs_stage_level *const plane = &w->job->levels[k];
    for (ptrdiff_t r = -halo; r < w->rows + halo; r++) {
        const ptrdiff_t j = rs_cells_held_row(cells, w->j0 + r);
        const ptrdiff_t start = rs_cells_at(cells, 0, j, plane->source);
        const bool own = r >= -weighed && r < w->rows + weighed;
        real *const row = window_row(w, r, k);
        window_fill(w, start, (real)plane->coldest, row);
        for (ptrdiff_t i = 0; w->job->fluid->carries && i < cells->nx; i += RL)
            window_put_radiation(w, plane,
                                 r_load((const real *)w->job->stage->in[RS_RADIATION] + start + i),
                                 row + i, w->room);
        if (own || plane->depth != 0)
            window_weigh(w, plane, start, window_row(w, r, k - 1), row);
        if (plane->depth != 0)
            window_reflect(w, plane, row);
        if (MAGNETIC)
            window_fill_field(w, j, plane->source, row);
        /* Of the rows beyond the tile, only those beside a solved row are read past their ends. */
        if (r < -1 - MAGNETIC || r > w->rows)
            continue;
        if (w->job->fluid->shear != NULL)
            window_seam(w, j, plane, row);
        else if (cells->nx > 1)
            window_wrap(w, row);
    }
}

/* A cell begins to take the HLLE flux where the gas converges on it or leaves it, summed over the
 * axes and across two cells, by this part of its speed of sound, and takes it in full at twice
 * that. Shear can pass that test on oblong cells, so |div u| times the longest side must pass it
 * too. */
#define SHOCK_ONSET R(0.5)

/* Sets W_SHOCK in plane k and `halo` rows beyond the tile, which needs the cells on all sides.
 * False if it is 0 everywhere. */
static __attribute__((noinline)) bool window_find_shocks(const window *w, ptrdiff_t k,
                                                         ptrdiff_t halo)
{
    const ptrdiff_t room = w->room, nx = w->cells->nx, x = nx > 1;
    const ptrdiff_t y = w->halo > 0 ? CELL_VALUES * room : 0;
    const rs_stage_level *const level = &w->job->levels[k];
    const double *const box = w->cells->mesh.box.d;
    const double d[3] = {box[RS_X], box[RS_Y], level->below + level->above};
    real gain[3];
    for (int a = 0; a < 3; a++)
        gain[a] = d[a] > 0 ? (real)(fmax(fmax(d[0], d[1]), d[2]) / d[a]) : 0;
    const ptrdiff_t slides = w->job->fluid->shear != NULL;
    vr strongest = r_set(0);
    for (ptrdiff_t r = -halo; r < w->rows + halo; r++) {
        real *const row = window_row(w, r, k), *const shock = row + W_SHOCK * room;
        const real *const ux = row + (W_U + RS_X) * room, *const uy = row + (W_U + RS_Y) * room;
        const real *const under = window_row(w, r, k - 1) + (W_U + RS_Z) * room;
        const real *const over = window_row(w, r, k + 1) + (W_U + RS_Z) * room;
        for (ptrdiff_t i = -slides; i < nx + slides; i += RL) {
            const vr du[3] = {r_load(ux + i - x) - r_load(ux + i + x),
                              r_load(uy + i - y) - r_load(uy + i + y),
                              r_load(under + i) - r_load(over + i)};
            const vr change = r_min(r_abs(du[0] + du[1] + du[2]),
                                    r_abs(gain[0] * du[0] + gain[1] * du[1] + gain[2] * du[2]));
            const vr onset = SHOCK_ONSET * r_load(row + W_FAST * room + i);
            const vr part = r_clamp(change * r_rough_inverse(onset) - R(1), r_set(0), r_set(1));
            r_store(shock + i, part);
            strongest = r_max(strongest, part);
        }
        if (x && !slides)
            shock[-1] = shock[nx - 1];
    }
    return r_largest(strongest) > 0;
}

#endif

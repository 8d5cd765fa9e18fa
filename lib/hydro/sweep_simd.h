/* A tile of a stage. It sweeps up through its planes, and keeps from each row's upper face what the
 * next needs, so every face is solved once and no flux goes to memory.
 *
 * A MAGNETIC tile also leaves the electric field on the lower edges of its cells. For that it
 * solves the faces of the row before it and the plane below it too. */
#ifndef RS_HYDRO_SWEEP_SIMD_H
#define RS_HYDRO_SWEEP_SIMD_H

#include "hydro/emf_simd.h"
#include "hydro/hlld_simd.h"
#include "hydro/update_simd.h"
#include "hydro/viscous_simd.h"

#include <math.h>
#include <string.h>

/* Even the slowest flow keeps this much of HLLC's damping, for noise at the grid's scale. */
#define LEAST_DAMPING R(0.03)

/* The part of its departure from the mean that the pressure keeps beyond an open bottom, and of its
 * speed sideways that gas has on entering. */
#define KEPT_BEYOND R(0.8)

/* Buffers of BUFFER_VALUES rows. END_CELLS has room for two rows of cells. */
enum {
    LOW,
    HIGH,
    HIGH_Y,
    FLUX_X = HIGH_Y + 2,
    FLUX_Y,
    END_CELLS = FLUX_Y + 2,
    SHARED = END_CELLS + 4 * MAGNETIC
};

typedef struct {
    window w;
    real *buffers;
    emf_store emfs;
    real least_damping;
    bool viscous;
    bool shocked[2]; /* the last two planes that were searched for shocks */
    ptrdiff_t k0;
    ptrdiff_t before; /* rows before the tile whose faces are solved */
} tile_sweep;

static ptrdiff_t buffers_size(const rs_cells *cells, ptrdiff_t rows)
{
    return (SHARED + 2 * (rows + MAGNETIC + 1)) * BUFFER_VALUES * window_room(cells);
}

static size_t scratch_bytes(const rs_cells *cells, ptrdiff_t rows)
{
    return (size_t)(2L * MARGIN + window_size(cells, rows) + buffers_size(cells, rows) +
                    MAGNETIC * emf_store_size(cells, rows)) *
           sizeof(real);
}

R_INLINE real *buffer(const tile_sweep *c, ptrdiff_t which)
{
    return c->buffers + which * BUFFER_VALUES * c->w.room;
}

/* Each row keeps the values on its upper face in z, or the flux there. The buffers go round, one
 * more than there are rows, so that a row's new one is that which the row before has finished
 * with. */
R_INLINE real *kept(const tile_sweep *c, bool flux, ptrdiff_t r, ptrdiff_t k)
{
    const ptrdiff_t rows = c->w.rows + (MAGNETIC ? c->before : 0), ring = rows + 1;
    return buffer(c, SHARED + flux * ring + (int)(r + (k - c->k0 + 2) * rows) % (int)ring);
}

/* The field through the lower faces of a row. */
R_INLINE const real *normal_field(const tile_sweep *c, int axis, ptrdiff_t r, ptrdiff_t k)
{
    const window *const w = &c->w;
    if (axis == RS_X)
        return window_row(w, r, k) + W_BX_FACE * w->room;
    return (const real *)w->job->field[axis] +
           rs_cells_at(w->cells, 0, rs_cells_held_row(w->cells, w->j0 + r), k);
}

/* Solves the faces on the low side of row r in plane k. */
R_INLINE void solve_riemann(const tile_sweep *c, face_row *faces, ptrdiff_t r, ptrdiff_t k,
                            ptrdiff_t count, real *flux)
{
    if (MAGNETIC) {
        faces->normal = normal_field(c, faces->axis, r, k);
        add_magnetic_pressure(faces, count, flux);
    }
    hllc(faces, count, flux);
    if (faces->shocked)
        hlle_in_shocks(faces, count, flux);
    if (MAGNETIC)
        add_alfven_waves(faces, count, flux, emf_row(&c->emfs, faces->axis, r, k));
    if (MAGNETIC && faces->axis != RS_X)
        emf_wrap(&c->w, emf_row(&c->emfs, faces->axis, r, k));
    if (c->w.job->fluid->carries)
        carry_radiation(faces, count, flux);
}

R_INLINE line line_of(const tile_sweep *c, int axis, ptrdiff_t i, ptrdiff_t r, ptrdiff_t k)
{
    const rs_stage_level *const level = &c->w.job->levels[k];
    line l = {.room = c->w.room,
              .axis = axis,
              .ideal = c->w.laws.ideal,
              .carries = c->w.job->fluid->carries,
              .heat_by_p = c->w.laws.ideal ? 1 / (c->w.laws.gamma - 1) : 0,
              .weno = &level->weno,
              .below = (real)level->below,
              .above = (real)level->above};
    R_UNROLL
    for (ptrdiff_t n = -2; n <= 2; n++)
        if (axis == RS_Z || n == 0)
            l.cells[n + 2] = window_row(&c->w, r, k + n) + i;
    return l;
}

/* The faces on the low side of the cells of row r in plane k. */
/* NOLINTBEGIN(readability-non-const-parameter): a field changes the pressures */
R_INLINE void solve_faces(const tile_sweep *c, int axis, ptrdiff_t r, ptrdiff_t k, real *left,
                          real *right, ptrdiff_t count, real *flux)
/* NOLINTEND(readability-non-const-parameter) */
{
    const window *const w = &c->w;
    const ptrdiff_t i = -(axis == RS_X), before = r - (axis == RS_Y), under = k - (axis == RS_Z);
    const rs_stage_level *const plane = &w->job->levels[k];
    face_row faces = {.values = {left, right},
                      .cells = {window_row(w, before, under) + i, window_row(w, r, k)},
                      .room = w->room,
                      .axis = axis,
                      .inner = true,
                      .shocked = c->shocked[0] || c->shocked[1],
                      .least_damping = c->least_damping,
                      .g_dz = axis == RS_Z ? (real)fabs(2 * plane->below * plane->gravity) : 0};
    solve_riemann(c, &faces, r, k, count, flux);
    if (c->viscous)
        add_viscous(w, (neighbourhood[]){around(w, i, before, under), around(w, 0, r, k)}, axis,
                    axis == RS_Z ? 2 * plane->below : w->cells->mesh.box.d[axis], count, flux);
}

R_INLINE void fluxes_x(const tile_sweep *c, ptrdiff_t r, ptrdiff_t k)
{
    const ptrdiff_t nx = c->w.cells->nx, room = c->w.room;
    const ptrdiff_t slides = c->w.job->fluid->shear != NULL;
    real *const low = buffer(c, LOW), *const high = buffer(c, HIGH),
                *const flux = buffer(c, FLUX_X);
    const line l = line_of(c, RS_X, -slides, r, k);
    reconstruct(&l, nx + 2 * slides, low - slides, high - slides);
    for (int value = 0; !slides && value < FACE_VALUES; value++)
        high[value * room - 1] = high[value * room + nx - 1];
    solve_faces(c, RS_X, r, k, high - 1, low, nx + slides, flux);
    const int evolved = rs_fluid_evolved(c->w.job->fluid);
    for (int v = 0; !slides && v < evolved; v++)
        flux[v * room + nx] = flux[v * room];
    for (int v = F_STRESS; MAGNETIC && !slides && v < F_STRESS + 3; v++)
        flux[v * room + nx] = flux[v * room];
    if (!slides || r < 0 || k < c->k0)
        return;
    real *const excess =
        rs_plane_stack_at(c->w.cells, c->w.job->fluid->shear->excess, 0, c->w.j0 + r, k);
    for (int v = 0; v < evolved; v++)
        excess[v] = flux[v * room + nx] - flux[v * room];
}

/* Reconstructs row r along y, and solves the face below it unless it is the first. */
R_INLINE void fluxes_y(const tile_sweep *c, ptrdiff_t r, ptrdiff_t k)
{
    const line l = line_of(c, RS_Y, 0, r, k);
    reconstruct(&l, c->w.cells->nx, buffer(c, LOW), buffer(c, HIGH_Y + (r & 1)));
    if (r >= 0)
        solve_faces(c, RS_Y, r, k, buffer(c, HIGH_Y + (~r & 1)), buffer(c, LOW), c->w.cells->nx,
                    buffer(c, FLUX_Y + (r & 1)));
}

/* Under an open bottom lies gas of the inflow's entropy, at the fixed mean pressure; the Riemann
 * solver lets it in only where the flow is upward. It lacks the mean speed of the gas inside, which
 * damps the ringing of the box. A Bernoulli correction, -rho u^2 / 2 on the face and so twice
 * that in the ghost, lowers the pressure of rising gas, or jets would feed on their own kinetic
 * energy. */
R_INLINE void gas_beneath(const tile_sweep *c, const real *inside, real *beyond)
{
    const rs_stage_job *const job = c->w.job;
    const rs_inflow *const inflow = &job->fluid->inflow;
    const ptrdiff_t room = c->w.room;
    const real p = (real)job->fluid->surroundings.pressure[RS_BOTTOM],
               gamma1 = (real)inflow->gamma1;
    const vr rising = r_max(r_load(inside + (W_U + RS_Z) * room), r_set(0));
    const vr departure = KEPT_BEYOND * (r_load(inside + W_P * room) - (real)job->mean_p) -
                         (real)inflow->rho * rising * rising;
    const vr excess = r_clamp(departure / p, r_set(R(-0.5)), r_set(R(0.5)));
    const vr denser = excess / gamma1 * (R(1) + R(0.5) * (1 / gamma1 - 1) * excess);
    r_store(beyond + W_P * room, p + p * excess);
    r_store(beyond + W_RADIATION * room, r_set((real)inflow->radiation));
    r_store(beyond + W_RHO * room, (real)inflow->rho * (R(1) + denser));
    r_store(beyond + W_HEAT * room,
            (real)inflow->heat + denser * ((real)inflow->heat + p + R(0.5) * gamma1 * p * denser));
    for (int a = W_U; a < W_U + RS_Z; a++)
        r_store(beyond + a * room, KEPT_BEYOND * r_load(inside + a * room));
    r_store(beyond + (W_U + RS_Z) * room, r_load(inside + (W_U + RS_Z) * room) - (real)job->mean_u);
}

/* Over an open top lies gas at rest, so a wave leaves without an echo. It is as hot as the top was
 * at the start. */
R_INLINE void gas_overhead(const tile_sweep *c, const real *inside, real *beyond)
{
    const rs_surroundings *const memory = &c->w.job->fluid->surroundings;
    const ptrdiff_t room = c->w.room;
    const double p = memory->pressure[RS_TOP];
    r_store(beyond + W_P * room, r_set((real)p));
    r_store(beyond + W_RADIATION * room, r_load(inside + W_RADIATION * room));
    r_store(beyond + W_RHO * room, r_set((real)(p * memory->overhead[0])));
    r_store(beyond + W_HEAT * room, r_set((real)(p * memory->overhead[1])));
    for (int a = W_U; a < W_P; a++)
        r_store(beyond + a * room,
                a == W_U + RS_Z ? r_set(0) : KEPT_BEYOND * r_load(inside + a * room));
}

static void flux_at_end(const tile_sweep *c, int side, ptrdiff_t r, real *inside, real *flux)
{
    const window *const w = &c->w;
    const ptrdiff_t nx = w->cells->nx, k = side == RS_BOTTOM ? 0 : w->cells->nz - 1;
    const real *const cell = window_row(w, r, k);
    if (w->cells->ends[side] == RS_END_WALL) {
        for (int v = 0; v < RS_CARRIED; v++)
            memset(flux + v * w->room, 0, (size_t)w->cells->pitch * sizeof *flux);
        if (!MAGNETIC)
            return;
        real *const emf = emf_row(&c->emfs, RS_Z, r, k + side);
        field_at_wall(&(face_row){.cells = {cell, cell},
                                  .normal = normal_field(c, RS_Z, r, k + side),
                                  .room = w->room,
                                  .axis = RS_Z},
                      side, w->job->fluid->field.beyond[side], nx, flux, emf);
        emf_wrap(w, emf);
        return;
    }
    real *const beyond = buffer(c, HIGH);
    for (ptrdiff_t i = 0; i < nx; i += RL) {
        if (side == RS_BOTTOM)
            gas_beneath(c, inside + i, beyond + i);
        else
            gas_overhead(c, inside + i, beyond + i);
    }
    face_row faces = {
        .values = {side == RS_BOTTOM ? beyond : inside, side == RS_BOTTOM ? inside : beyond},
        .cells = {cell, cell},
        .room = w->room,
        .axis = RS_Z,
        .least_damping = 1};
    const bool carries = w->job->fluid->carries;
    if (MAGNETIC)
        field_beyond(&faces, side, w->job->fluid->field.beyond[side], nx, buffer(c, END_CELLS));
    solve_riemann(c, &faces, r, k + side, nx, flux);
    if (r < 0)
        return;
    double mass = 0, energy = 0;
    for (ptrdiff_t i = 0; i < nx; i++) {
        mass += flux[RS_RHO * w->room + i];
        energy += flux[RS_HEAT_AND_MOTION * w->room + i];
        energy += carries ? flux[RS_RADIATION * w->room + i] : 0;
    }
    double *const sums = rs_sums_of(w->cells, k, (w->j0 + r) / RS_STRIP);
    sums[RS_SUM_MASS + side] += mass;
    sums[RS_SUM_ENERGY + side] += energy;
}

/* Reconstructs row r of plane k along z, and solves the face below it. */
R_INLINE void fluxes_z(const tile_sweep *c, ptrdiff_t r, ptrdiff_t k, const rs_stage_tile *tile)
{
    const rs_cells *const cells = c->w.cells;
    real *const flux = kept(c, true, r, k);
    if (k == cells->nz && rs_cells_bounded(cells, RS_TOP)) {
        flux_at_end(c, RS_TOP, r, kept(c, false, r, k - 1), flux);
        return;
    }
    const line l = line_of(c, RS_Z, 0, r, k);
    reconstruct(&l, cells->nx, buffer(c, LOW), kept(c, false, r, k));
    if (k == 0 && rs_cells_bounded(cells, RS_BOTTOM) && k == tile->k0)
        flux_at_end(c, RS_BOTTOM, r, buffer(c, LOW), flux);
    else if (k >= tile->k0)
        solve_faces(c, RS_Z, r, k, kept(c, false, r, k - 1), buffer(c, LOW), cells->nx, flux);
}

/* The faces at the sides of rows that the tile does not update, from `first` to below `end`. */
static __attribute__((noinline)) void solve_beside(const tile_sweep *c, ptrdiff_t first,
                                                   ptrdiff_t end, ptrdiff_t k)
{
    for (ptrdiff_t r = first; r < end; r++) {
        emf_of_cells(&c->w, &c->emfs, r, k);
        if (c->w.cells->nx > 1)
            fluxes_x(c, r, k);
        if (c->w.cells->ny > 1)
            fluxes_y(c, r, k);
    }
}

/* With the window up to plane k + 3. */
static void finish_plane(const tile_sweep *c, ptrdiff_t k, const rs_stage_tile *tile)
{
    const rs_cells *const cells = c->w.cells;
    row_sums sums = {.power = {0}};
    if (MAGNETIC && c->before > 0) {
        solve_beside(c, -1, 0, k);
        fluxes_z(c, -1, k + 1, tile);
    }
    for (ptrdiff_t r = MAGNETIC - 1; cells->ny > 1 && r <= 0; r++)
        fluxes_y(c, r, k);
    for (ptrdiff_t r = 0; r < c->w.rows; r++) {
        row_fluxes f = {.along[RS_Z] = {kept(c, true, r, k), kept(c, true, r, k + 1)}};
        if (cells->nx > 1) {
            fluxes_x(c, r, k);
            f.along[RS_X][0] = buffer(c, FLUX_X);
            f.along[RS_X][1] = buffer(c, FLUX_X) + 1;
        }
        if (cells->ny > 1) {
            fluxes_y(c, r + 1, k);
            f.along[RS_Y][0] = buffer(c, FLUX_Y + (r & 1));
            f.along[RS_Y][1] = buffer(c, FLUX_Y + (~r & 1));
        }
        fluxes_z(c, r, k + 1, tile);
        update_row(&c->w, r, k, &f, &sums);
        if (MAGNETIC) {
            emf_of_cells(&c->w, &c->emfs, r, k);
            emf_on_edges(&c->w, &c->emfs, r, k);
        }
        if ((r + 1) % RS_STRIP != 0 && r + 1 < c->w.rows)
            continue;
        double *const out = rs_sums_of(cells, k, (tile->j0 + r) / RS_STRIP);
        out[RS_SUM_POWER] = r_sum(sums.power);
        out[RS_SUM_WARMED] = r_sum(sums.warmed);
        out[RS_SUM_BROKEN] = r_any(sums.broken);
        out[RS_SUM_CHILLED] = r_any(sums.chilled);
        sums = (row_sums){.power = {0}};
    }
}

static void sweep_tile(const rs_stage_job *job, const rs_stage_tile *tile)
{
    const unsigned mode = r_flush_begin();
    const rs_cells *const cells = &job->fluid->cells;
    const ptrdiff_t rows = tile->j1 - tile->j0;
    tile_sweep c = {.w = window_of(job, tile),
                    .buffers = (real *)tile->scratch + MARGIN + window_size(cells, rows),
                    .before = MAGNETIC && cells->ny > 1,
                    .least_damping = cells->nx > 1 ? LEAST_DAMPING : 1,
                    .viscous = job->fluid->physics.nu > 0,
                    .k0 = tile->k0};
    c.emfs = emf_store_at(&c.w, c.buffers + buffers_size(cells, rows));
    for (ptrdiff_t ahead = tile->k0 - RS_GHOSTS, k1 = tile->k0 + 1; ahead < k1 + RS_GHOSTS;
         ahead++) {
        if (ahead == k1 && k1 < tile->k1 && rs_claims_next(tile->claims))
            k1++;
        const bool own = ahead >= tile->k0 && ahead < k1;
        for (ptrdiff_t j = tile->j0; own && j < tile->j1; j += RS_STRIP)
            memset(rs_sums_of(cells, ahead, j / RS_STRIP), 0, RS_STAGE_SUMS * sizeof(double));
        window_advance(&c.w, ahead);
        window_load(&c.w, ahead, own || MAGNETIC ? c.w.halo : c.w.halo > 0, MAGNETIC);
        const ptrdiff_t k = ahead - 2;
        if (k >= tile->k0 - 1)
            c.shocked[k & 1] = window_find_shocks(
                &c.w, k, (MAGNETIC || (k >= tile->k0 && k < k1)) && c.w.halo > 0);
        const bool under = k == tile->k0 - 1 && (k >= 0 || !rs_cells_bounded(cells, RS_BOTTOM));
        if (MAGNETIC && under)
            solve_beside(&c, -c.before, rows, k);
        if (k > tile->k0)
            finish_plane(&c, k - 1, tile);
        else if (k == tile->k0 || under)
            for (ptrdiff_t r = -c.before; r < rows; r++)
                fluxes_z(&c, r, k, tile);
    }
    r_flush_end(mode);
}

static void bottom_means(rs_stage_job *job)
{
    const rs_cells *const cells = &job->fluid->cells;
    const rs_stage_level *const plane = &job->levels[0];
    const gas_laws laws = gas_laws_of(job->fluid);
    const real *const radiative = job->fluid->acceleration[RS_Z];
    const real usual = (real)job->fluid->surroundings.pressure[RS_BOTTOM];
    enum { EXCESS, MASS, MOMENTUM, MEANS };
    for (ptrdiff_t strip = 0; strip < cells->strips; strip++) {
        vr sums[MEANS] = {{0}};
        EACH_VECTOR_OF_STRIP (cells, 0, strip, at) {
            const gas_vector gas = gas_load(job->stage->in, at, (real)plane->coldest);
            const vr gravity =
                (real)plane->gravity - (radiative != NULL ? r_load(radiative + at) : r_set(0));
            vr gamma1;
            const vr p =
                gas_pressure(&laws, &gas, &gamma1) + (real)plane->below * gravity * gas.rho;
            sums[EXCESS] += r_select(LIVE(at), p - usual, r_set(0));
            sums[MASS] += r_select(LIVE(at), gas.rho, r_set(0));
            sums[MOMENTUM] += r_select(LIVE(at), gas.rho * gas.u[RS_Z], r_set(0));
        }
        for (int n = 0; n < MEANS; n++)
            rs_sums_of(cells, 0, strip)[n] = r_sum(sums[n]);
    }
    double all[MEANS];
    rs_sums_join(cells, 1, (rs_sums_kind){.count = MEANS, .added = MEANS}, all);
    job->mean_p = usual + all[EXCESS] / rs_cells_area(cells);
    job->mean_u = all[MOMENTUM] / all[MASS];
}

#endif

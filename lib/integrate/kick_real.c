#include "integrate/kick.h"

#include "mesh/loops_simd.h"
#include "mesh/sums.h"

#define LOAD(field) r_load((const real *)(field) + at)
#define ADD(field, value) r_store((real *)(field) + at, LOAD(field) + (value))

static void kick(const void *context, ptrdiff_t k)
{
    const rs_kick_job *const job = context;
    const rs_cells *const cells = &job->fluid->cells;
    const int last = rs_cells_on_wall(cells, k) ? RS_Y : RS_Z;
    for (ptrdiff_t strip = 0; strip < cells->strips; strip++) {
        vr sum = r_set(0);
        EACH_VECTOR_OF_STRIP (cells, k, strip, at) {
            const vr rho = LOAD(job->u[RS_RHO]);
            vr work = r_set(0);
            for (int a = RS_X; a <= last; a++) {
                if (job->fluid->acceleration[a] == NULL)
                    continue;
                const vr gain = ONLY_LIVE((real)job->dt * LOAD(job->fluid->acceleration[a]));
                work += gain * (LOAD(job->u[RS_MOMENTUM + a]) + R(0.5) * rho * gain);
                ADD(job->u[RS_MOMENTUM + a], rho * gain);
            }
            ADD(job->u[RS_HEAT_AND_MOTION], work);
            if (job->owed != NULL)
                ADD(job->owed, work);
            else
                sum += work;
        }
        *rs_sums_of(cells, k, strip) = r_sum(sum);
    }
}

/* The gas pays what would take over half of the radiation. */
static void repay(const void *context, ptrdiff_t k)
{
    const rs_kick_job *const job = context;
    EACH_VECTOR (&job->fluid->cells, k, at) {
        const vr owed = LOAD(job->owed), paid = r_min(owed, R(0.5) * LOAD(job->u[RS_RADIATION]));
        ADD(job->u[RS_RADIATION], -paid);
        ADD(job->u[RS_HEAT_AND_MOTION], paid - owed);
    }
}

typedef struct {
    vr rho, momentum, pressure;
} pressed_gas;

R_INLINE pressed_gas pressed_at(const rs_kick_job *job, int axis, ptrdiff_t at)
{
    void *const *const gas = job->fluid->registers[0];
    return (pressed_gas){.rho = LOAD(gas[RS_RHO]),
                         .momentum = LOAD(gas[RS_MOMENTUM + axis]),
                         .pressure = LOAD(job->pressure)};
}

/* The cell at `at`, in the lanes of `chosen`. */
R_INLINE pressed_gas with_cell(const rs_kick_job *job, vr_mask chosen, ptrdiff_t at,
                               pressed_gas others)
{
    void *const *const gas = job->fluid->registers[0];
    return (pressed_gas){
        .rho = r_select(chosen, r_set(((const real *)gas[RS_RHO])[at]), others.rho),
        .momentum = r_select(chosen, r_set(((const real *)gas[RS_UX])[at]), others.momentum),
        .pressure = r_select(chosen, r_set(((const real *)job->pressure)[at]), others.pressure)};
}

/* The pressure on a face, and its flux of energy. */
typedef struct {
    vr pressure, power;
} pressed_face;

/* The lighter gas has the greater say in the pressure, as in sound, so that it is not thrown about.
 */
R_INLINE pressed_face face_between(pressed_gas low, pressed_gas high, vr_mask closed)
{
    const vr share = R(1) / (low.rho + high.rho);
    const vr pressure = share * (high.rho * low.pressure + low.rho * high.pressure);
    return (pressed_face){
        .pressure = pressure,
        .power = r_select(closed, r_set(0), pressure * share * (low.momentum + high.momentum))};
}

/* At a closed end a cell is its own neighbour. Sides that slide count as such ends. */
R_INLINE pressed_face face_of(const rs_kick_job *job, const ptrdiff_t index[3], int axis, int side)
{
    const rs_cells *const cells = &job->fluid->cells;
    const ptrdiff_t i = index[RS_X], j = index[RS_Y], k = index[RS_Z], step = 2 * side - 1;
    const ptrdiff_t at = rs_cells_at(cells, i, j, k);
    const bool ends = rs_cells_bounded(cells, side) && k == side * (cells->nz - 1);
    const ptrdiff_t offsets[3] = {step, (rs_cells_held_row(cells, j + step) - j) * cells->pitch,
                                  ends ? 0 : step * cells->plane};
    const pressed_gas own = pressed_at(job, axis, at);
    pressed_gas other = pressed_at(job, axis, at + offsets[axis]);
    vr_mask closed = r_first(axis == RS_Z && ends ? RL : 0);
    if (axis == RS_X) {
        const bool slides = job->fluid->shear != NULL;
        const ptrdiff_t edge = side * (cells->nx - 1),
                        beyond = slides ? edge : cells->nx - 1 - edge;
        const vr_mask outermost = r_equal(r_lanes(), r_set((real)(edge - i)));
        other = with_cell(job, outermost, at - i + beyond, other);
        closed = slides ? outermost : closed;
    }
    return side == RS_BOTTOM ? face_between(other, own, closed) : face_between(own, other, closed);
}

static void press(const void *context, ptrdiff_t k)
{
    const rs_kick_job *const job = context;
    const rs_cells *const cells = &job->fluid->cells;
    const double *const d = cells->mesh.box.d;
    const double widths[3] = {d[RS_X], d[RS_Y], rs_cells_level(cells, k)->width};
    EACH_VECTOR (cells, k, at) {
        const ptrdiff_t index[3] = {at + cells->nx - end_, row_, k};
        vr gain = r_set(0);
        R_UNROLL
        for (int a = RS_X; a <= RS_Z; a++) {
            if (cells->mesh.box.n[a] == 1)
                continue;
            const pressed_face low = face_of(job, index, a, RS_BOTTOM),
                               high = face_of(job, index, a, RS_TOP);
            const real rate = (real)(job->dt / widths[a]);
            if (a != RS_Z || !rs_cells_on_wall(cells, k))
                ADD(job->u[RS_MOMENTUM + a], ONLY_LIVE(rate * (low.pressure - high.pressure)));
            gain += rate * (low.power - high.power);
        }
        ADD(job->u[RS_HEAT_AND_MOTION], ONLY_LIVE(gain));
    }
}

const rs_kick_kernels RS_REAL_NAME(rs_kicks) = {.kick = kick, .repay = repay, .press = press};

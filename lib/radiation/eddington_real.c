#include "radiation/eddington.h"

#include "base/constants.h"
#include "mesh/loops_simd.h"

#include <string.h>

enum { WIDEST = RS_VECTOR_BYTES / RS_REAL_BYTES };

/* Keeps the conductance of transparent gas finite, as an optical depth; and the sums of empty
 * lanes from being 0. */
#define LEAST_DEPTH R(1e-5)
#define TINY R(1e-30)

/* Of the coarse grids beside the finest, since both supply the waves between them. It is fitted to
 * the iterations of O stars. */
#define COARSE_WEIGHT R(0.5)

#define GIVEN(name) r_load((const real *)job->problem->name + at)
#define SET(name, value) r_store((real *)job->problem->name + at, value)
#define GET(name) r_load((const real *)job->eddington->cg[RS_CG_##name] + at)
#define PUT(name, value) r_store((real *)job->eddington->cg[RS_CG_##name] + at, value)
#define FINE(name) ((real *)job->eddington->grids[0].arrays[RS_LINE_##name] + at)

R_INLINE real *array_of(const rs_line_grid *grid, int array, ptrdiff_t k)
{
    return (real *)grid->arrays[array] + k * grid->plane;
}

/* The row of grid g that lies over this rank's first row of the grid before. */
R_INLINE ptrdiff_t first_row(const rs_line_job *job, int g)
{
    return g == 1 ? job->eddington->cells->mesh.first[RS_Y] / RS_COARSENING : 0;
}

/* Grid g gets the sums of the one before, in plane k. */
static void restrict_to(const rs_line_job *job, int g, int array, ptrdiff_t k)
{
    if (g > job->coarsest)
        return;
    const rs_line_grid *const coarse = &job->eddington->grids[g], *const fine = coarse - 1;
    real *const to = array_of(coarse, array, k);
    memset(to, 0, (size_t)coarse->plane * sizeof *to);
    for (ptrdiff_t j = 0; j < fine->ny; j++) {
        const real *const row = array_of(fine, array, k) + j * fine->pitch;
        real *const sums = to + (first_row(job, g) + j / RS_COARSENING) * coarse->pitch;
        ptrdiff_t i = 0;
        for (; i + RS_COARSENING <= fine->nx; i += RS_COARSENING)
            sums[i / RS_COARSENING] += (row[i] + row[i + 1]) + (row[i + 2] + row[i + 3]);
        for (; i < fine->nx; i++)
            sums[i / RS_COARSENING] += row[i];
    }
}

static void coarsen(const rs_line_job *job, int array, ptrdiff_t k)
{
    for (int g = 2; g <= job->coarsest; g++)
        restrict_to(job, g, array, k);
}

/* The rate at which gas and light exchange energy, per unit of S and of kappa rho. */
R_INLINE real exchange_of(const rs_line_job *job)
{
    return (real)(4 * RS_PI * rs_angles_moment(job->eddington->angles, 0));
}

R_INLINE vr residual_at(const rs_line_job *job, ptrdiff_t at)
{
    return job->drifts                  ? r_set(0)
           : job->problem->accuracy > 0 ? GET(RESIDUAL)
                                        : GIVEN(capacity) * GIVEN(x);
}

/* The least kappa rho of a vector's cells and of those beside them. `i` and `j` are its place. */
R_INLINE vr lowest_near(const rs_line_job *job, ptrdiff_t at, ptrdiff_t i, ptrdiff_t j)
{
    const rs_cells *const cells = job->eddington->cells;
    const real *const own = (const real *)job->problem->thick + at, *const row = own - i;
    const vr left = load_beside(own, i, cells->nx, -1, row[cells->nx - 1]);
    const vr right = load_beside(own, i, cells->nx, 1, row[0]);
    const vr behind = r_load(own + (rs_cells_held_row(cells, j - 1) - j) * cells->pitch);
    const vr ahead = r_load(own + (rs_cells_held_row(cells, j + 1) - j) * cells->pitch);
    return r_min(r_min(r_min(left, right), r_min(behind, ahead)), r_load(own));
}

/* The shifted rays blend an opaque cell with a thin one beside it, which lets its heat out. So
 * sideways it conducts with the geometric mean of the two. */
static void pose(const rs_line_job *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const rs_cells *const cells = job->eddington->cells;
    const real exchange = exchange_of(job), conduction = R(4 * RS_PI / 3);
    const real width = (real)rs_cells_level(cells, k)->width;
    const real sides[2] = {(real)cells->mesh.box.d[RS_X], (real)cells->mesh.box.d[RS_Y]};
    EACH_VECTOR (cells, k, at) {
        const vr a = exchange * GIVEN(thin), c = GIVEN(capacity), thick = GIVEN(thick);
        r_store(FINE(SINK), width * (a * (c / (a + c))));
        r_store(FINE(VALUE), width * residual_at(job, at) * (a / (a + c)));
        r_store(FINE(ALONG), conduction / (width * thick + LEAST_DEPTH));
        if (job->coarsest == 0)
            continue;
        vr side = r_set(0);
        const vr across = r_sqrt(thick * lowest_near(job, at, at - (end_ - cells->nx), row_));
        for (int axis = RS_X; axis <= RS_Y; axis++)
            if (sides[axis] > 0)
                side +=
                    conduction * width / sides[axis] * r_rough_inverse(across * sides[axis] + R(1));
        r_store(FINE(SIDE), side);
    }
    for (int array = rs_line_first_needed(job); array <= RS_LINE_VALUE; array++)
        restrict_to(job, 1, array, k);
    r_flush_end(mode);
}

/* The conductance of an end of the layer to the dark, for each column of the grid being swept. */
R_INLINE real leak_of(const rs_line_job *job, int side)
{
    const double columns =
        fmin(pow(RS_COARSENING, job->grid * (job->eddington->cells->mesh.dims - 1)),
             rs_cells_area(job->eddington->cells));
    return (real)(job->problem->layer.open[side] * columns * 4 * RS_PI *
                  rs_angles_moment(job->eddington->angles, 1));
}

/* J at a cell's upper face is t J + upper, and at its lower one J / t + lower. */
typedef struct {
    vr t, upper, lower;
} cell_drift;

R_INLINE cell_drift drift_at(const rs_line_job *job, ptrdiff_t at)
{
    if (!job->drifts)
        return (cell_drift){.t = r_set(1)};
    const vr t = GIVEN(drift);
    return (cell_drift){
        .t = t, .upper = (t - R(1)) * GIVEN(x), .lower = (R(1) / t - R(1)) * GIVEN(x)};
}

/* Gaussian elimination from the top, in sums of positive numbers, so that no digit is lost however
 * thin or thick the gas. It leaves J in the row above as FACTOR J + VALUE. */
static void eliminate(const rs_line_job *job, ptrdiff_t begin, ptrdiff_t end)
{
    const unsigned mode = r_flush_begin();
    const rs_cells *const cells = job->eddington->cells;
    const rs_line_grid *const lines = &job->eddington->grids[job->grid];
    real *const sink = lines->carries[RS_CARRY_SINK], *const source =
                                                          lines->carries[RS_CARRY_SOURCE];
    real *const resistance = lines->carries[RS_CARRY_RESISTANCE];
    const real sideways =
        job->grid == job->coarsest ? 0 : 2 * (real)pow(RS_COARSENING, -2 * job->grid);
    const vr leak = r_set(leak_of(job, RS_TOP));
    ptrdiff_t first = 0, last = 0;
    rs_range_planes(cells, &job->problem->layer, &first, &last);
    for (ptrdiff_t k = last - 1; k >= first; k--) {
        const rs_zlevel *const level = rs_cells_level(cells, k);
        const real above = (real)(level->above / level->width), below = 1 - above;
        const bool top = cells->first + k == job->problem->layer.highest;
        real *const value = array_of(lines, RS_LINE_VALUE, k);
        for (ptrdiff_t at = begin * WIDEST; at < end * WIDEST; at += RL) {
            const vr across = R(1) / (r_load(array_of(lines, RS_LINE_ALONG, k) + at) + TINY);
            const vr between = above * across + (top ? r_set(0) : r_load(resistance + at));
            const vr over = top ? leak : r_load(sink + at);
            const vr factor = R(1) / (R(1) + over * between);
            const vr passed = top ? r_set(0) : factor * r_load(source + at);
            vr own = r_load(array_of(lines, RS_LINE_SINK, k) + at);
            if (sideways > 0)
                own += sideways * r_load(array_of(lines, RS_LINE_SIDE, k) + at);
            const cell_drift drift = drift_at(job, k * cells->plane + at);
            const vr all = drift.t * (own + drift.t * factor * over);
            r_store(sink + at, all);
            r_store(source + at, r_load(value + at) + passed +
                                     (all * drift.lower - factor * over * drift.upper));
            r_store(resistance + at, below * across);
            r_store(array_of(lines, RS_LINE_FACTOR, k) + at, drift.t * factor);
            r_store(value + at, between * passed + factor * drift.upper);
        }
    }
    r_flush_end(mode);
}

static void substitute(const rs_line_job *job, ptrdiff_t begin, ptrdiff_t end)
{
    const unsigned mode = r_flush_begin();
    const rs_cells *const cells = job->eddington->cells;
    const rs_line_grid *const lines = &job->eddington->grids[job->grid];
    real *const j = lines->carries[RS_CARRY_J], *const source = lines->carries[RS_CARRY_SOURCE];
    const real leak = leak_of(job, RS_BOTTOM);
    for (ptrdiff_t at = begin * WIDEST;
         job->problem->layer.lowest >= cells->first && at < end * WIDEST; at += RL) {
        const vr factor =
            R(1) / (R(1) + leak * r_load((real *)lines->carries[RS_CARRY_RESISTANCE] + at));
        const vr sink = r_load((real *)lines->carries[RS_CARRY_SINK] + at) + factor * leak;
        r_store(j + at, r_load(source + at) / (sink + TINY));
        r_store(source + at, factor * r_load(j + at));
    }
    ptrdiff_t first = 0, last = 0;
    rs_range_planes(cells, &job->problem->layer, &first, &last);
    for (ptrdiff_t k = first; k < last; k++) {
        real *const value = array_of(lines, RS_LINE_VALUE, k);
        for (ptrdiff_t at = begin * WIDEST; at < end * WIDEST; at += RL) {
            const cell_drift drift = drift_at(job, k * cells->plane + at);
            const vr here = drift.t * (r_load(j + at) - drift.lower);
            r_store(j + at,
                    r_load(array_of(lines, RS_LINE_FACTOR, k) + at) * here + r_load(value + at));
            r_store(value + at, here);
        }
    }
    r_flush_end(mode);
}

/* Adds J of grid g to the one before, or replaces that. */
static void prolong(const rs_line_job *job, int g, ptrdiff_t k)
{
    const rs_line_grid *const coarse = &job->eddington->grids[g], *const fine = coarse - 1;
    const real weight = g == 1 && job->finest == 0 ? COARSE_WEIGHT : 1;
    if (g <= job->finest)
        memset(array_of(fine, RS_LINE_VALUE, k), 0,
               (size_t)(fine->ny * fine->pitch) * sizeof(real));
    for (ptrdiff_t j = 0; j < fine->ny; j++) {
        real *const row = array_of(fine, RS_LINE_VALUE, k) + j * fine->pitch;
        const real *const from = array_of(coarse, RS_LINE_VALUE, k) +
                                 (first_row(job, g) + j / RS_COARSENING) * coarse->pitch;
        for (ptrdiff_t i = 0; i < coarse->nx; i++)
            for (int n = 0; n < RS_COARSENING; n++)
                row[RS_COARSENING * i + n] += weight * from[i];
    }
}

R_INLINE void move(const rs_line_job *job, ptrdiff_t at, vr step)
{
    SET(x, GIVEN(x) + step);
    SET(heat, GIVEN(heat) + GIVEN(capacity) * step);
}

static void spread(const rs_line_job *job, ptrdiff_t k)
{
    const unsigned mode = r_flush_begin();
    const real exchange = exchange_of(job);
    for (int g = job->coarsest; g > 0; g--)
        prolong(job, g, k);
    EACH_VECTOR (job->eddington->cells, k, at) {
        const vr a = exchange * GIVEN(thin), c = GIVEN(capacity), j = r_load(FINE(VALUE));
        const vr x = ONLY_LIVE((residual_at(job, at) + a * j) / (a + c));
        if (job->drifts) {
            move(job, at, x);
        } else if (job->problem->accuracy > 0) {
            PUT(GUESS, x);
        } else {
            SET(heat, ONLY_LIVE(a * (c / (a + c)) * (j - GIVEN(x))));
            SET(x, x);
        }
    }
    r_flush_end(mode);
}

/* The heating is kept as C (x - d), which is L x once the residual is gone. */
static void begin(const rs_line_job *job, ptrdiff_t k)
{
    EACH_VECTOR (job->eddington->cells, k, at) {
        PUT(RESIDUAL, ONLY_LIVE(GIVEN(capacity) * GIVEN(x)));
        SET(heat, -GET(RESIDUAL));
        SET(x, r_set(0));
        PUT(SEARCH, r_set(0));
        PUT(IMAGE, r_set(0));
    }
}

static void weigh(const rs_line_job *job, ptrdiff_t k)
{
    const rs_cells *const cells = job->eddington->cells;
    for (ptrdiff_t strip = 0; strip < cells->strips; strip++) {
        vr found[RS_CG_SUMS] = {{0}};
        EACH_VECTOR_OF_STRIP (cells, k, strip, at) {
            const vr guess = GET(GUESS), s = r_abs(GIVEN(source)) + r_max(GIVEN(x), r_set(0));
            const vr part = ONLY_LIVE(r_abs(guess) * r_rough_inverse(s));
            found[RS_CG_WITH_RESIDUAL] += guess * GET(RESIDUAL);
            found[RS_CG_WITH_IMAGE] += guess * GET(IMAGE);
            found[RS_CG_LARGEST] = r_max(found[RS_CG_LARGEST], part);
        }
        for (int n = 0; n < RS_CG_SUMS; n++)
            rs_sums_of(cells, k, strip)[n] =
                n < RS_CG_LARGEST ? r_sum(found[n]) : r_largest(found[n]);
    }
}

static void turn(const rs_line_job *job, ptrdiff_t k)
{
    EACH_VECTOR (job->eddington->cells, k, at) {
        PUT(SEARCH, GET(GUESS) + (real)job->factor * GET(SEARCH));
        PUT(IMAGE, r_set(0));
    }
}

static void close_image(const rs_line_job *job, ptrdiff_t k)
{
    const rs_cells *const cells = job->eddington->cells;
    for (ptrdiff_t strip = 0; strip < cells->strips; strip++) {
        vr with_image = r_set(0), with_residual = r_set(0);
        EACH_VECTOR_OF_STRIP (cells, k, strip, at) {
            const vr search = GET(SEARCH), image = ONLY_LIVE(GIVEN(capacity) * search - GET(IMAGE));
            PUT(IMAGE, image);
            with_image += search * image;
            with_residual += search * GET(RESIDUAL);
        }
        rs_sums_of(cells, k, strip)[RS_CG_WITH_RESIDUAL] = r_sum(with_residual);
        rs_sums_of(cells, k, strip)[RS_CG_WITH_IMAGE] = r_sum(with_image);
    }
}

static void go(const rs_line_job *job, ptrdiff_t k)
{
    const real factor = (real)job->factor;
    EACH_VECTOR (job->eddington->cells, k, at) {
        move(job, at, factor * GET(SEARCH));
        PUT(RESIDUAL, GET(RESIDUAL) - factor * GET(IMAGE));
    }
}

static void finish(const rs_line_job *job, ptrdiff_t k)
{
    EACH_VECTOR (job->eddington->cells, k, at)
        move(job, at, GET(GUESS));
}

const rs_line_kernels RS_REAL_NAME(rs_line) = {.pose = pose,
                                               .spread = spread,
                                               .coarsen = coarsen,
                                               .eliminate = eliminate,
                                               .substitute = substitute,
                                               .begin = begin,
                                               .weigh = weigh,
                                               .turn = turn,
                                               .close = close_image,
                                               .go = go,
                                               .finish = finish};

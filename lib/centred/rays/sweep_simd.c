/* Vectors run across rays, so only the march from level to level is sequential. */
#include "centred/rays/sweep.h"

#include "centred/rays/march_simd.h"

/* Lanes beyond a row's end belong to other rays, and perhaps to other threads. */
R_INLINE void add_to(double *field, vr x, ptrdiff_t lanes)
{
    if (lanes >= RL) {
        r_store(field, r_load(field) + x);
    } else {
        double values[RL];
        r_store(values, x);
        for (ptrdiff_t lane = 0; lane < lanes; lane++)
            field[lane] += values[lane];
    }
}

R_INLINE void add_flux(const rs_ray_fields *fields, const rs_ray_pair *pair, ptrdiff_t at, vr net,
                       ptrdiff_t lanes)
{
    for (int a = 0; a < 3; a++)
        if (fields->flux[a] != NULL && pair->step[a] != 0)
            add_to(fields->flux[a] + at, pair->weight * pair->n[a] * net, lanes);
}

R_INLINE void finish(const rs_ray_fields *fields, const rs_ray_bundle *bundle, ptrdiff_t ray,
                     const level_terms *terms, vr q, bool flux)
{
    const rs_ray_level *const levels = bundle->levels;
    double *const out = fields->q;
    const double weight = bundle->pair->weight;
    const ptrdiff_t lanes = bundle->rays - ray;
    for (ptrdiff_t level = bundle->count - 1; level >= 0; level--) {
        const ptrdiff_t at = index_of(levels, level, ray);
        __builtin_prefetch(out + at + 2L * RS_PAD, 1, 2);
        add_to(out + at, weight * step_backward(terms, level, &q), lanes);
        if (!flux)
            continue;
        for (int a = 0; a < 3; a++)
            if (fields->flux[a] != NULL && bundle->pair->step[a] != 0)
                __builtin_prefetch(fields->flux[a] + at + 2L * RS_PAD, 1, 2);
        add_flux(fields, bundle->pair, at, terms[level].forward - q, lanes);
    }
}

R_INLINE void report(const rs_ray_bundle *bundle, ptrdiff_t ray, const stretch whole[2])
{
    for (int d = RS_FORWARD; d <= RS_BACKWARD; d++) {
        double *const rows = bundle->stretches + bundle->width * RS_STRETCH_ROWS * d + ray;
        r_store(rows + RS_GAIN * bundle->width, whole[d].gain);
        r_store(rows + RS_LOSS * bundle->width, whole[d].loss);
        r_store(rows + RS_THIN * bundle->width, whole[d].thin);
    }
}

static void sweep(const rs_ray_fields *fields, const rs_ray_bundle *bundle, ptrdiff_t begin,
                  ptrdiff_t end, double *scratch)
{
    level_terms *const terms = (level_terms *)(void *)scratch + 1;
    const bool flux = fields->flux[RS_X] != NULL || fields->flux[RS_Z] != NULL;
    if (bundle->levels == NULL)
        return;
    for (ptrdiff_t ray = begin; ray < end; ray += RL) {
        const track t = {.source = fields->source,
                         .root_k = fields->root_k,
                         .levels = bundle->levels,
                         .ray = ray,
                         .count = bundle->count,
                         .length = bundle->pair->length,
                         .soon = {NULL}};
        vr q[2];
        for (int d = RS_FORWARD; d <= RS_BACKWARD; d++) {
            const ptrdiff_t ghost = index_of(t.levels, d == RS_FORWARD ? -1 : t.count, ray);
            q[d] =
                bundle->entry[d].constant + bundle->entry[d].by_source * r_load(t.source + ghost);
        }
        stretch whole[2];
        if (bundle->loop || bundle->stretches != NULL)
            march_forward(&t, bundle->entry, q[RS_FORWARD], terms, true, whole);
        else
            march_forward(&t, NULL, q[RS_FORWARD], terms, false, whole);
        if (bundle->loop) {
            enter_late(terms, t.count, close_loop(&whole[RS_FORWARD]));
            q[RS_BACKWARD] = close_loop(&whole[RS_BACKWARD]);
        } else if (bundle->stretches != NULL) {
            whole[RS_BACKWARD].gain += (1 - whole[RS_BACKWARD].loss) * q[RS_BACKWARD];
            report(bundle, ray, whole);
        }
        if (flux)
            finish(fields, bundle, ray, terms, q[RS_BACKWARD], true);
        else
            finish(fields, bundle, ray, terms, q[RS_BACKWARD], false);
    }
}

static void add_entering(const rs_ray_fields *fields, const rs_ray_bundle *bundle, ptrdiff_t begin,
                         ptrdiff_t end, int direction, const double *entering)
{
    const ptrdiff_t step = direction == RS_FORWARD ? 1 : -1;
    const ptrdiff_t first = direction == RS_FORWARD ? 0 : bundle->count - 1;
    for (ptrdiff_t ray = begin; ray < end; ray += RL) {
        const ptrdiff_t lanes = bundle->rays - ray;
        const vr q = r_load(entering + ray);
        vr depth = r_fill_beyond(r_set(0), lanes, FORGOTTEN);
        vr root = bundle->entry[direction].mirror
                      ? r_set(0)
                      : r_load(fields->root_k + index_of(bundle->levels, first - step, ray));
        for (ptrdiff_t level = first; level >= 0 && level < bundle->count; level += step) {
            const ptrdiff_t at = index_of(bundle->levels, level, ray);
            const vr next_root = r_load(fields->root_k + at);
            depth += root * bundle->pair->length * next_root;
            if (!r_any(r_less(depth, r_set(FORGOTTEN))))
                break;
            const vr left = r_select(r_less(depth, r_set(FORGOTTEN)), q * r_exp(-depth), r_set(0));
            add_to(fields->q + at, bundle->pair->weight * left, lanes);
            add_flux(fields, bundle->pair, at, (double)step * left, lanes);
            root = next_root;
        }
    }
}

/* Packs points -1 to n of RL rows, so that each row has a lane. */
R_INLINE void rows_to_lanes(const double *field, const ptrdiff_t rows[RL], ptrdiff_t n, vr *packed)
{
    for (int lane = 0; lane < RL; lane++) {
        packed[-1][lane] = field[rows[lane] - 1];
    }
    for (ptrdiff_t i = 0; i <= n; i += RL) {
        vr block[RL];
#pragma GCC unroll 8
        for (int lane = 0; lane < RL; lane++)
            block[lane] = r_load(field + rows[lane] + i);
        r_transpose(block, packed + i);
    }
}

/* Also clears the padding, into which oblique rays spill; with `packed` NULL it clears the rows. */
R_INLINE void lanes_to_rows(const vr *packed, const ptrdiff_t rows[RL], ptrdiff_t n, double *field)
{
    for (ptrdiff_t i = 0; i < n; i += RL) {
        vr block[RL];
        if (packed != NULL)
            r_transpose(packed + i, block);
#pragma GCC unroll 8
        for (int lane = 0; lane < RL; lane++)
            r_store(field + rows[lane] + i, packed != NULL ? block[lane] : r_set(0));
    }
    for (int lane = 0; lane < RL; lane++)
        for (ptrdiff_t i = 0; i < RS_PAD; i += RL)
            r_store(field + rows[lane] + n + i, r_set(0));
}

static void across(const rs_ray_fields *fields, const rs_grid *grid, const rs_ray_pair *pair,
                   ptrdiff_t first, rs_stretch *stretches, const double *entering, double *scratch)
{
    const ptrdiff_t n = grid->row_length;
    const ptrdiff_t room = rs_padded(n) + 2L * RS_PAD;
    vr *const source = (vr *)(void *)scratch + 1;
    vr *const root_k = source + room;
    level_terms *const terms = (level_terms *)(void *)(root_k + room) + 1;
    ptrdiff_t row[RL]; /* spare lanes repeat the last row */
    ptrdiff_t start[RL];
    for (int lane = 0; lane < RL; lane++) {
        row[lane] = first + lane < grid->rows ? first + lane : grid->rows - 1;
        start[lane] = rs_grid_row(grid, row[lane]);
    }
    const ptrdiff_t next = rs_grid_row(grid, first + RL); /* the rows that come next */
    rows_to_lanes(fields->source, start, n, source);
    rows_to_lanes(fields->root_k, start, n, root_k);
    const track t = {.source = (const double *)source,
                     .root_k = (const double *)root_k,
                     .levels = NULL,
                     .ray = 0,
                     .count = n,
                     .length = pair->length,
                     .soon = {fields->source + next, fields->root_k + next, fields->q + next}};
    stretch whole[2];
    march_forward(&t, NULL, r_set(0), terms, true, whole);
    vr q[2] = {close_loop(&whole[RS_FORWARD]), close_loop(&whole[RS_BACKWARD])};
    for (int d = RS_FORWARD; d <= RS_BACKWARD && (stretches != NULL || entering != NULL); d++) {
        for (int lane = 0; lane < RL; lane++) {
            if (stretches != NULL)
                stretches[2 * row[lane] + d] =
                    (rs_stretch){whole[d].gain[lane], whole[d].loss[lane], whole[d].thin[lane]};
            else
                q[d][lane] = entering[2 * row[lane] + d];
        }
    }
    if (stretches != NULL)
        return;
    enter_late(terms, n, q[RS_FORWARD]);
    vr *const sum = source;
    vr *const net = root_k;
    vr back = q[RS_BACKWARD];
    const double weight = pair->weight;
    for (ptrdiff_t i = n - 1; i >= 0; i--) {
        sum[i] = weight * step_backward(terms, i, &back);
        net[i] = weight * (terms[i].forward - back);
    }
    lanes_to_rows(sum, start, n, fields->q);
    for (int a = 0; a < 3; a++)
        if (fields->flux[a] != NULL)
            lanes_to_rows(a == RS_X ? net : NULL, start, n, fields->flux[a]);
}

const rs_sweep_kernels RS_SIMD(rs_sweep) = {
    .lanes = RL, .sweep = sweep, .add_entering = add_entering, .across = across};

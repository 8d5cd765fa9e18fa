#include "radiation/feautrier.h"

#include "base/constants.h"
#include "radiation/shift_simd.h"

/* Values in a line of the cache, and how far ahead of their use they are asked for. */
enum { LINE = RS_VECTOR_BYTES / RS_REAL_BYTES, PLANES_AHEAD = 3, VALUES_AHEAD = 512 };

/* The resistance of a mirror. */
#define SHUT R(1e15)

static void enter_top(const rs_feautrier *pair, const rs_bundle *bundle)
{
    const rs_light *const light = &pair->job->ends[RS_TOP];
    const double slope = 3 * pair->angle->mu * light->flux / (4 * RS_PI);
    const real resistance = light->kind == RS_LIGHT_FLUX ? SHUT : 1;
    const real offset = (real)(light->kind == RS_LIGHT_FLUX ? -slope * SHUT : slope);
    for (ptrdiff_t at = bundle->begin; at < bundle->end; at += RL) {
        r_store((real *)pair->faces[RS_FACE_RESISTANCE] + at, r_set(resistance));
        r_store((real *)pair->faces[RS_FACE_OFFSET] + at, r_set(offset));
        r_store((real *)pair->faces[RS_FACE_BASE] + at, r_set((real)light->level));
    }
}

static void enter_bottom(const rs_feautrier *pair, const rs_bundle *bundle)
{
    const rs_light *const light = &pair->job->ends[RS_BOTTOM];
    const double flux = pair->job->diffusive > 0 ? 0 : light->flux;
    const real slope = (real)(3 * pair->angle->mu * flux / (4 * RS_PI));
    for (ptrdiff_t at = bundle->begin; at < bundle->end; at += RL) {
        const vr base = r_load((real *)pair->faces[RS_FACE_BASE] + at);
        const vr excess = light->kind == RS_LIGHT_GIVEN ? (real)light->level - base : r_set(0);
        const vr v = (excess + slope - r_load((real *)pair->faces[RS_FACE_OFFSET] + at)) /
                     (R(1) + r_load((real *)pair->faces[RS_FACE_RESISTANCE] + at));
        r_store((real *)pair->faces[RS_FACE_V] + at,
                light->kind == RS_LIGHT_FLUX ? r_set(slope) : v);
    }
}

/* Where plane k of a factor has the value `at` of the plane. */
R_INLINE real *factor_of(const rs_bundle *bundle, int factor, ptrdiff_t k)
{
    return (real *)bundle->factors[factor] + (k * bundle->stride - bundle->begin);
}

/* What a piece will read in plane k. The planes lie too far apart for a processor to foresee that.
 * Of the rows that it blends, the piece of the row before has asked for all but the last. */
R_INLINE void ask_to_read(const rs_feautrier *pair, shift_kind kind, ptrdiff_t k, piece p,
                          bool first_row)
{
    const reader r = reader_of(pair, &pair->there[k]);
    const cursor from = place_of(&r, p);
    const real *const planes[2] = {source_of(pair, 0, pair->job->k, k),
                                   source_of(pair, 1, pair->job->ks, k)};
    const ptrdiff_t last = kind.along_y ? 2 : 0;
    for (ptrdiff_t row = first_row ? 0 : last; row <= last; row++) {
        const ptrdiff_t start = row_after(&r, from.j, row) * r.pitch;
        for (ptrdiff_t x = from.x; x < from.x + p.count; x += LINE) {
            __builtin_prefetch(planes[0] + start + (x < r.nx ? x : x - r.nx), 0, 2);
            __builtin_prefetch(planes[1] + start + (x < r.nx ? x : x - r.nx), 0, 2);
        }
    }
}

R_INLINE void eliminate(const rs_feautrier *pair, const rs_bundle *bundle, bool along_x,
                        bool along_y)
{
    const rs_cells *const cells = pair->cells;
    const rs_ray_job *const job = pair->job;
    const shift_kind kind = {.along_x = along_x, .along_y = along_y, .fields = 2, .lowest = true};
    const bool moves = along_x || along_y;
    const piece first = piece_first(cells, bundle->begin, bundle->end);
    real *const resistance = pair->faces[RS_FACE_RESISTANCE];
    const real *offset = pair->faces[RS_FACE_OFFSET], *base = pair->faces[RS_FACE_BASE];
    for (ptrdiff_t k = bundle->k1 - 1; k >= bundle->k0; k--) {
        const rs_zlevel *const level = &cells->levels[cells->first + k];
        const real above = (real)(level->above / pair->angle->mu);
        const real below = (real)(level->below / pair->angle->mu);
        const bool local =
            cells->first + k == cells->total - 1 && job->ends[RS_TOP].kind == RS_LIGHT_LOCAL;
        const real *const planes[2] = {source_of(pair, 0, job->k, k),
                                       source_of(pair, 1, job->ks, k)};
        const reader r = reader_of(pair, &pair->there[k]);
        EACH_PIECE (cells, p, first, bundle->end) {
            if (pair->far && k - PLANES_AHEAD >= bundle->k0)
                ask_to_read(pair, kind, k - PLANES_AHEAD, p, p.j == first.j);
            real *const absorptions = factor_of(bundle, RS_FACTOR_K, k) + p.at;
            real *const sources = factor_of(bundle, RS_FACTOR_S, k) + p.at;
            if (moves)
                shift_piece(&r, kind, planes, p,
                            (real *[]){absorptions, sources,
                                       factor_of(bundle, RS_FACTOR_LOWEST, k) + p.at});
            for (ptrdiff_t i = 0; i < p.count; i += RL) {
                const ptrdiff_t at = p.at + i;
                const vr absorption = r_load(moves ? absorptions + i : planes[0] + at);
                const vr s = r_load(moves ? sources + i : planes[1] + at) / absorption;
                const vr total = r_load(resistance + at) + absorption * above;
                const vr kept = R(1) / (R(1) + absorption * (above + below) * total);
                const vr e =
                    (r_load(offset + at) + (local ? r_set(0) : r_load(base + at) - s)) * kept;
                r_store(factor_of(bundle, RS_FACTOR_R, k) + at, total * kept);
                r_store(factor_of(bundle, RS_FACTOR_E, k) + at, e);
                if (!moves)
                    r_store(absorptions + i, absorption);
                r_store(sources + i, s);
                r_store(resistance + at, total * kept + absorption * below);
            }
        }
        offset = factor_of(bundle, RS_FACTOR_E, k);
        base = factor_of(bundle, RS_FACTOR_S, k);
    }
    for (ptrdiff_t at = bundle->begin; at < bundle->end; at += RL) {
        r_store((real *)pair->faces[RS_FACE_OFFSET] + at, r_load(offset + at));
        r_store((real *)pair->faces[RS_FACE_BASE] + at, r_load(base + at));
    }
}

static void down(const rs_feautrier *pair, const rs_bundle *bundle)
{
    const unsigned mode = r_flush_begin();
    const bool *const moves = pair->there->moves;
    if (moves[RS_X] && moves[RS_Y])
        eliminate(pair, bundle, true, true);
    else if (moves[RS_X])
        eliminate(pair, bundle, true, false);
    else if (moves[RS_Y])
        eliminate(pair, bundle, false, true);
    else
        eliminate(pair, bundle, false, false);
    r_flush_end(mode);
}

R_INLINE void add(real *to, vr value)
{
    r_store(to, r_load(to) + value);
}

/* The fields to which a pair adds, and what it adds for a unit of u - S or of v. */
typedef struct {
    real *heat, *flux, *force[3];
    real weight, per_v, slope[3];
    bool unweighted;
} results;

R_INLINE results results_of(const rs_feautrier *pair)
{
    const rs_ray_job *const job = pair->job;
    const rs_angle *const angle = pair->angle;
    return (results){.heat = job->heat,
                     .flux = job->flux,
                     .force = {angle->slope[RS_X] != 0 ? job->force[RS_X] : NULL,
                               angle->slope[RS_Y] != 0 ? job->force[RS_Y] : NULL, job->force[RS_Z]},
                     .weight = (real)(4 * RS_PI * angle->weight),
                     .per_v = (real)(4 * RS_PI * angle->weight * angle->mu),
                     .slope = {(real)angle->slope[RS_X], (real)angle->slope[RS_Y], 1},
                     .unweighted = job->unweighted};
}

/* `v` is at the row, and `absorption` the cell's own. */
R_INLINE void add_flux(const results *to, ptrdiff_t cell, vr absorption, vr v)
{
    const vr flux = v * to->per_v, force = to->unweighted ? flux : absorption * flux;
    if (to->flux != NULL)
        add(to->flux + cell, flux);
    R_UNROLL
    for (int a = RS_X; a <= RS_Z; a++)
        if (to->force[a] != NULL)
            add(to->force[a] + cell, force * to->slope[a]);
}

/* A shifted cell blends several real ones, and cell i gains k_i (q + own (S - S_i)), which sums to
 * the same for any `own`. With 0 each cell pays for the emission of the others, and a thin one
 * beside a dense, hot one would see negative light. At most 1 / (1 + t^2) of a cell's emission
 * escapes from it, where t is the depth of its `half`, or 1 / (1 + t) at an `end` of the box. With
 * that `own`, no cell's J falls as another's S rises. It would conduct too well sideways in thick
 * gas, and so fades once even the thinnest cell of the blend is opaque over `reach`. */
R_INLINE vr own_part(vr absorption, vr lowest, real reach, real half, bool end)
{
    const vr depth = lowest * reach, t = absorption * half, fading = R(1) + depth * depth;
    return R(1) / r_max(fading * fading, R(1) + t * (end ? r_min(t, r_set(1)) : t));
}

R_INLINE void substitute(const rs_feautrier *pair, const rs_bundle *bundle, bool vertical,
                         bool fluxes)
{
    const rs_cells *const cells = pair->cells;
    const rs_ray_job *const job = pair->job;
    const piece first = piece_first(cells, bundle->begin, bundle->end);
    const results to = results_of(pair);
    const double *const d = cells->mesh.box.d;
    const real across = (real)(2 * (d[RS_X] > d[RS_Y] ? d[RS_X] : d[RS_Y]));
    real *const current = pair->faces[RS_FACE_V], *const spare = job->spare;
    real *const gained = job->scratch[0], *const owned = job->scratch[1];
    for (ptrdiff_t k = bundle->k0; k < bundle->k1; k++) {
        const rs_zlevel *const level = &cells->levels[cells->first + k];
        const real width = (real)(level->width / pair->angle->mu);
        const bool fed = cells->first + k == 0 && job->ends[RS_BOTTOM].fed;
        const real below = fed ? width : (real)(level->below / pair->angle->mu);
        const bool end = !cells->mesh.periodic_z &&
                         (cells->first + k == 0 || cells->first + k == cells->total - 1);
        const real rows = (real)(job->reach * level->width),
                   seen = rows > 0 && rows < across ? rows : across;
        const real reach = seen > width ? seen : width;
        EACH_PIECE (cells, p, first, bundle->end) {
            for (ptrdiff_t at = p.at; at < p.at + p.count; at += RL) {
                const ptrdiff_t cell = k * cells->plane + at;
                const vr absorption = r_load(factor_of(bundle, RS_FACTOR_K, k) + at);
                const vr v = r_load(current + at);
                const vr q = r_load(factor_of(bundle, RS_FACTOR_R, k) + at) * v +
                             r_load(factor_of(bundle, RS_FACTOR_E, k) + at);
                const vr gain = absorption * q;
                r_store(current + at, v - gain * width);
                /* Another thread last read what this writes, and is slow to give that up. */
                __builtin_prefetch(
                    (vertical ? to.heat : gained) + cell + PLANES_AHEAD * cells->plane, 1);
                if (vertical) {
                    add(to.heat + cell, gain * to.weight);
                    if (fluxes)
                        add_flux(&to, cell, absorption, v - gain * below);
                    continue;
                }
                __builtin_prefetch(owned + cell + PLANES_AHEAD * cells->plane, 1);
                const vr own =
                    own_part(absorption, r_load(factor_of(bundle, RS_FACTOR_LOWEST, k) + at), reach,
                             R(0.5) * width, end);
                r_store(gained + cell, q + own * r_load(factor_of(bundle, RS_FACTOR_S, k) + at));
                r_store(owned + cell, own);
                if (fluxes)
                    r_store(spare + cell, v - gain * below);
            }
        }
    }
}

static void up(const rs_feautrier *pair, const rs_bundle *bundle)
{
    const unsigned mode = r_flush_begin();
    if (pair->vertical)
        substitute(pair, bundle, true, pair->job->spare != NULL);
    else
        substitute(pair, bundle, false, pair->job->spare != NULL);
    r_flush_end(mode);
}

/* What `collect` will read a little after that piece of plane k. */
R_INLINE void ask_to_collect(const rs_feautrier *pair, const reader *r, shift_kind kind,
                             ptrdiff_t k, piece p)
{
    const rs_ray_job *const job = pair->job;
    const ptrdiff_t cell = k * pair->cells->plane + p.at + VALUES_AHEAD;
    const ptrdiff_t shifted =
        (place_of(r, p).j + (kind.along_y ? 2 : 0)) * r->pitch + p.i + VALUES_AHEAD;
    for (ptrdiff_t i = 0; i < p.count; i += LINE) {
        for (int f = 0; f < 2; f++)
            __builtin_prefetch(source_of(pair, f, job->scratch[f], k) + shifted + i, 0, 2);
        __builtin_prefetch((const real *)job->k + cell + i, 0, 2);
        __builtin_prefetch((const real *)job->ks + cell + i, 0, 2);
        __builtin_prefetch((const real *)job->heat + cell + i, 0, 2);
    }
}

R_INLINE void shift_back(const rs_feautrier *pair, ptrdiff_t k, shift_kind kind)
{
    const rs_cells *const cells = pair->cells;
    const rs_ray_job *const job = pair->job;
    const results to = results_of(pair);
    const reader r = reader_of(pair, &pair->back[k]);
    const ptrdiff_t end = cells->ny * cells->pitch;
    const real *const absorptions = job->k, *const emissions = job->ks;
    const real *const planes[3] = {source_of(pair, 0, job->scratch[0], k),
                                   source_of(pair, 1, job->scratch[1], k),
                                   kind.fields > 2 ? source_of(pair, 2, job->spare, k) : NULL};
    _Alignas(R_BYTES) real shifted[RS_SHIFTED_MAX][PIECE];
    EACH_PIECE (cells, p, piece_at(cells, 0, 0, end), end) {
        if (pair->far)
            ask_to_collect(pair, &r, kind, k, p);
        shift_piece(&r, kind, planes, p, (real *[]){shifted[0], shifted[1], shifted[2]});
        for (ptrdiff_t i = 0; i < p.count; i += RL) {
            const ptrdiff_t cell = k * cells->plane + p.at + i;
            const vr absorption = r_load(absorptions + cell);
            const vr emitted = r_load(emissions + cell) * r_load(shifted[1] + i);
            add(to.heat + cell, to.weight * (absorption * r_load(shifted[0] + i) - emitted));
            if (kind.fields > 2)
                add_flux(&to, cell, absorption, r_load(shifted[2] + i));
        }
    }
}

R_INLINE void shift_fields_back(const rs_feautrier *pair, ptrdiff_t k, int fields)
{
    const bool *const moves = pair->back->moves;
    if (moves[RS_X] && moves[RS_Y])
        shift_back(pair, k, (shift_kind){.along_x = true, .along_y = true, .fields = fields});
    else if (moves[RS_X])
        shift_back(pair, k, (shift_kind){.along_x = true, .fields = fields});
    else
        shift_back(pair, k, (shift_kind){.along_y = true, .fields = fields});
}

static void collect(const void *context, ptrdiff_t k)
{
    const rs_feautrier *const pair = context;
    const unsigned mode = r_flush_begin();
    if (pair->job->spare != NULL)
        shift_fields_back(pair, k, 3);
    else
        shift_fields_back(pair, k, 2);
    r_flush_end(mode);
}

const rs_feautrier_kernels RS_REAL_NAME(rs_feautrier) = {.enter_top = enter_top,
                                                         .enter_bottom = enter_bottom,
                                                         .down = down,
                                                         .up = up,
                                                         .collect = collect};

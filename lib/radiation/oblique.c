#include "radiation/oblique.h"

#include "base/constants.h"
#include "mesh/exchange.h"
#include "mesh/field.h"
#include "mesh/pipeline.h"
#include "mesh/slabs.h"
#include "mesh/sums.h"
#include "radiation/diffusion.h"
#include "radiation/feautrier.h"
#include "radiation/row.h"

/* Bytes of a plane that a bundle takes: enough to stream, and few enough for its factors to stay in
 * the cache. A single row is cut finer, so that threads can share it. */
enum { BUNDLE_BYTES = 1024, ROW_BUNDLE_BYTES = 256 };

/* Six fields of more than this many bytes come from memory, and repay being asked for early. */
enum { FAR_BYTES = 2 << 20 };

struct rs_oblique {
    const rs_cells *cells;
    const rs_angles *angles;
    const rs_feautrier_kernels *kernels;
    ptrdiff_t bundles, span; /* how many, and the values in each */
    bool in_slabs;           /* threads share the planes of a sweep, and not its bundles */
    rs_shift *shifts;        /* there and back, for each pair and plane */
    ptrdiff_t slide;         /* that they are for... */
    ptrdiff_t first, nz;     /* ...and the planes */
    void **faces;
    void **factors;      /* fields, where z is periodic */
    double *own_factors; /* otherwise, rooms that bundles take in turn */
    ptrdiff_t rooms;
    double *closing;
    rs_row_factors *row_factors; /* if a pair runs along x */
    rs_fetched fetched;          /* if y is split */
};

static void plan_shifts(rs_oblique *rays, ptrdiff_t slide)
{
    rs_shift *shift = rays->shifts;
    rays->slide = slide;
    rays->first = rays->cells->first;
    rays->nz = rays->cells->nz;
    for (int p = 0; p < rays->angles->count; p++)
        for (int sign = 1; sign >= -1; sign -= 2)
            for (ptrdiff_t k = 0; k < rays->cells->nz; k++)
                *shift++ = rs_shift_of(rays->cells, &rays->angles->pairs[p], slide, k, sign);
}

/* Doubles of one factor in a plane of a room. */
static ptrdiff_t factor_doubles(const rs_oblique *rays)
{
    return rays->span * (ptrdiff_t)rays->cells->bytes / (ptrdiff_t)sizeof(double);
}

/* A sweep through all ranks, from that end. */
static rs_pipeline pipeline_from(const rs_oblique *rays, int from)
{
    const rs_cells *const cells = rays->cells;
    rs_pipeline r = rs_pipeline_from(&cells->mesh, from);
    r.items = rays->bundles;
    r.item = (size_t)factor_doubles(rays);
    r.size = (size_t)(cells->ny * cells->pitch) * cells->bytes / sizeof(double);
    for (int f = from == RS_TOP ? 0 : RS_FACE_V; f <= (from == RS_TOP ? RS_FACE_BASE : RS_FACE_V);
         f++, r.planes++)
        r.out[r.planes] = r.in[r.planes] = rays->faces[f];
    return r;
}

rs_status rs_oblique_create(rs_cells *cells, const rs_angles *angles, rs_oblique **made,
                            rs_error *err)
{
    rs_arena *const arena = &cells->arena;
    rs_oblique *const rays = *made = rs_arena_take(arena, 1, sizeof *rays);
    if (rays == NULL)
        return RS_NO_MEMORY(err);
    const ptrdiff_t values = cells->ny * cells->pitch;
    const ptrdiff_t wanted =
        (cells->ny > 1 ? BUNDLE_BYTES : ROW_BUNDLE_BYTES) / (ptrdiff_t)cells->bytes;
    const ptrdiff_t span =
        wanted > cells->pitch ? (wanted + cells->pitch / 2) / cells->pitch * cells->pitch : wanted;
    *rays = (rs_oblique){.cells = cells,
                         .angles = angles,
                         .kernels = RS_REAL_PICK(rs_feautrier, cells->precision),
                         .bundles = (values + span - 1) / span,
                         .span = span < values ? span : values};
    const bool whole = !cells->mesh.periodic_z && cells->nz == cells->total;
    rays->in_slabs = whole && cells->halo == 0 && rs_slabs_pay(&cells->mesh, rays->bundles);
    rays->shifts =
        rs_arena_take(arena, 2 * (size_t)(angles->count * cells->capacity), sizeof *rays->shifts);
    RS_TRY(rs_field_add(
        cells, (rs_field_spec){.name = "ray faces", .components = RS_FACES, .one_plane = true},
        &rays->faces, err));
    if (cells->halo > 0 && !rs_fetched_create(&rays->fetched, cells))
        return RS_NO_MEMORY(err);
    const rs_pipeline down = pipeline_from(rays, RS_TOP);
    rays->rooms = rays->in_slabs ? rays->bundles
                  : down.sends   ? rs_pipeline_under_way(&cells->mesh, &down)
                                 : cells->mesh.threads;
    const size_t factors =
        (size_t)(RS_FACTORS * rays->rooms * cells->capacity * factor_doubles(rays));
    if (cells->mesh.periodic_z) {
        RS_TRY(rs_field_add(cells, (rs_field_spec){.name = "ray factors", .components = RS_FACTORS},
                            &rays->factors, err));
        rays->closing =
            rs_arena_take(arena, RS_CLOSING_ROOM * (size_t)rs_cells_area(cells), sizeof(double));
    } else {
        rays->own_factors = rs_arena_take(arena, factors, sizeof(double));
    }
    if (angles->along_x > 0)
        rays->row_factors = rs_arena_take(arena, (size_t)(cells->mesh.threads * cells->nx),
                                          sizeof *rays->row_factors);
    if (arena->exhausted)
        return RS_NO_MEMORY(err);
    plan_shifts(rays, 0);
    return RS_OK;
}

void rs_oblique_free(const rs_oblique *rays)
{
    if (rays != NULL)
        rs_fetched_free(&rays->fetched, rays->cells);
}

typedef struct {
    const rs_oblique *rays;
    const rs_feautrier *pair;
    const rs_feautrier *before; /* a pair that is yet to be collected, or NULL */
    rs_round_trip trip;
    ptrdiff_t k0, k1; /* this rank's planes that have rays, or this thread's slab of them */
    bool closed;      /* the faces are set for a ring */
} pair_sweep;

static ptrdiff_t bundle_start(const rs_oblique *rays, ptrdiff_t b)
{
    return b < rays->bundles ? b * rays->span : rays->cells->ny * rays->cells->pitch;
}

/* Whether the two sweeps of a bundle follow each other, as they can in the lowest slab. */
static bool at_once(const pair_sweep *s)
{
    return !s->trip.down.sends && !s->rays->cells->mesh.periodic_z;
}

/* Where plane 0 of a factor would be. Each slab's rooms lie together, or a core that reads ahead
 * would take its neighbour's lines. */
static void *own_factor(const pair_sweep *s, ptrdiff_t room, int factor)
{
    const ptrdiff_t before =
        RS_FACTORS * s->rays->rooms * s->k0 + (RS_FACTORS * room + factor) * (s->k1 - s->k0);
    return s->rays->own_factors + (before - s->k0) * factor_doubles(s->rays);
}

static rs_bundle bundle_of(const pair_sweep *s, ptrdiff_t b, int thread)
{
    const rs_oblique *const rays = s->rays;
    rs_bundle bundle = {.begin = bundle_start(rays, b),
                        .end = bundle_start(rays, b + 1),
                        .k0 = s->k0,
                        .k1 = s->k1,
                        .stride = rays->own_factors != NULL ? rays->span : rays->cells->plane};
    const ptrdiff_t room = at_once(s) ? thread : b % rays->rooms;
    for (int r = 0; r < RS_FACTORS; r++)
        bundle.factors[r] =
            rays->own_factors != NULL
                ? own_factor(s, room, r)
                : (char *)rays->factors[r] + (size_t)bundle.begin * rays->cells->bytes;
    return bundle;
}

static void keep_first_v(const rs_oblique *rays, const rs_bundle *bundle)
{
    const size_t bytes = rays->cells->bytes, at = (size_t)bundle->begin * bytes;
    memcpy((char *)rays->faces[RS_FACE_FIRST_V] + at, (char *)rays->faces[RS_FACE_V] + at,
           (size_t)(bundle->end - bundle->begin) * bytes);
}

static void climb_bundle(const pair_sweep *s, const rs_bundle *bundle)
{
    if (!s->closed && !s->trip.up.receives)
        s->rays->kernels->enter_bottom(s->pair, bundle);
    if (!s->trip.up.receives)
        keep_first_v(s->rays, bundle);
    s->rays->kernels->up(s->pair, bundle);
}

static void descend(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    const pair_sweep *const s = context;
    for (ptrdiff_t b = begin; b < end; b++) {
        const rs_bundle bundle = bundle_of(s, b, thread);
        if (!s->closed && !s->trip.down.receives)
            s->rays->kernels->enter_top(s->pair, &bundle);
        s->rays->kernels->down(s->pair, &bundle);
        if (at_once(s))
            climb_bundle(s, &bundle);
    }
}

static void climb(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    const pair_sweep *const s = context;
    for (ptrdiff_t b = begin; b < end; b++) {
        const rs_bundle bundle = bundle_of(s, b, thread);
        climb_bundle(s, &bundle);
    }
}

/* This rank's first plane that is not diffusive; or nz, if all are. */
static ptrdiff_t first_on_rays(const rs_cells *cells, const rs_ray_job *job)
{
    const ptrdiff_t k = job->diffusive - cells->first;
    return k < 0 ? 0 : k < cells->nz ? k : cells->nz;
}

/* Shifts a solved pair back. Accepts NULL. */
static void collect(const rs_oblique *rays, const rs_feautrier *pair)
{
    if (pair == NULL)
        return;
    const rs_ray_job *const job = pair->job;
    if (pair->fetched != NULL)
        rs_fetched_bring(&rays->fetched, rays->cells, pair->back, rays->slide,
                         (void *[]){job->scratch[0], job->scratch[1], job->spare},
                         job->spare != NULL ? 3 : 2);
    rs_mesh_share_planes(&rays->cells->mesh, first_on_rays(rays->cells, job), rays->cells->nz,
                         rays->kernels->collect, pair);
}

static void collect_before(const void *context)
{
    const pair_sweep *const s = context;
    if (s->trip.down.slab == NULL)
        collect(s->rays, s->before);
    else
        for (ptrdiff_t k = s->k0; s->before != NULL && k < s->k1; k++)
            s->rays->kernels->collect(s->before, k);
}

/* Collects the pair before where this slab would otherwise wait for a pipeline to reach it: a lower
 * one before the sweep down, and an upper one before the sweep up. Rows fetched from other ranks
 * allow only the first. */
static void solve_pair(pair_sweep s, rs_pipeline down, rs_pipeline up, bool upper)
{
    const rs_oblique *const rays = s.rays;
    const rs_cells *const cells = rays->cells;
    const rs_feautrier *const pair = s.pair;
    s.trip = (rs_round_trip){.down = down,
                             .up = up,
                             .descend = descend,
                             .meanwhile = upper && cells->halo == 0 ? collect_before : NULL};
    s.trip.climb = at_once(&s) ? NULL : climb;
    if (s.trip.meanwhile == NULL)
        collect_before(&s);
    if (pair->fetched != NULL)
        rs_fetched_bring(&rays->fetched, cells, pair->there, rays->slide,
                         (void *[]){pair->job->k, pair->job->ks}, 2);
    if (cells->mesh.periodic_z) {
        const ptrdiff_t laps[2] = {(ptrdiff_t)rs_shift_lap(cells, pair->angle, RS_X),
                                   (ptrdiff_t)rs_shift_lap(cells, pair->angle, RS_Y)};
        rs_pipeline_run(&cells->mesh, &down, descend, &s);
        rs_feautrier_close(pair, rays->factors, laps, rays->closing);
        s.closed = true;
    }
    rs_pipeline_round_trip(&cells->mesh, &s.trip, &s);
}

static void solve_in_slab(const void *context, const rs_slab *slab)
{
    pair_sweep s = *(const pair_sweep *)context;
    rs_pipeline down = rs_pipeline_in_slab(slab, RS_TOP), up = rs_pipeline_in_slab(slab, RS_BOTTOM);
    down.items = up.items = s.rays->bundles;
    const ptrdiff_t first = s.k0, planes = s.k1 - first;
    s.k0 = first + planes * slab->place / slab->count;
    s.k1 = first + planes * (slab->place + 1) / slab->count;
    solve_pair(s, down, up, 2 * slab->place >= slab->count);
}

static void diffuse(const rs_cells *cells, const rs_ray_job *job, double crossing[2])
{
    const ptrdiff_t end = job->diffusive + 1 - cells->first;
    rs_cells_exchange(cells, (void *[]){job->k, job->ks}, 2);
    rs_mesh_share_planes(&cells->mesh, 0, end < cells->nz ? end : cells->nz,
                         RS_REAL_PICK(rs_diffusion, cells->precision)->conduct,
                         &(rs_diffusion){.cells = cells, .job = job});
    if (rs_mesh_end(&cells->mesh, RS_BOTTOM))
        crossing[RS_BOTTOM] += job->ends[RS_BOTTOM].flux;
}

void rs_oblique_solve(rs_oblique *rays, const rs_ray_job *job, double crossing[2])
{
    const rs_cells *const cells = rays->cells;
    if (job->slide != rays->slide || cells->first != rays->first || cells->nz != rays->nz)
        plan_shifts(rays, job->slide);
    rs_sums_clear(cells, 0);
    rs_feautrier last;
    const rs_feautrier *before = NULL;
    for (int p = 0; p < rays->angles->count; p++) {
        const rs_angle *const angle = &rays->angles->pairs[p];
        const bool leaves = angle->slope[RS_Y] != 0 || (angle->slope[RS_X] != 0 && job->slide != 0);
        const rs_feautrier pair = {
            .cells = cells,
            .job = job,
            .angle = angle,
            .there = rays->shifts + 2L * p * cells->nz,
            .back = rays->shifts + (2L * p + 1) * cells->nz,
            .faces = rays->faces,
            .vertical = angle->slope[RS_X] == 0 && angle->slope[RS_Y] == 0,
            .far = (size_t)(cells->nz * cells->plane) * cells->bytes > FAR_BYTES,
            .fetched = cells->halo > 0 && leaves ? rays->fetched.stacks : NULL};
        const pair_sweep s = {.rays = rays,
                              .pair = &pair,
                              .before = before,
                              .k0 = first_on_rays(cells, job),
                              .k1 = cells->nz};
        if (rays->in_slabs)
            rs_slabs_share(&cells->mesh, solve_in_slab, &s);
        else
            solve_pair(s, pipeline_from(rays, RS_TOP), pipeline_from(rays, RS_BOTTOM),
                       2 * cells->mesh.place[RS_Z] >= cells->mesh.ranks[RS_Z]);
        last = pair;
        before = pair.vertical ? NULL : &last;
        const double share = 4 * RS_PI * angle->weight * angle->mu / rs_cells_area(cells);
        for (int side = job->diffusive > 0 ? RS_TOP : RS_BOTTOM; side <= RS_TOP; side++)
            if (rs_mesh_end(&cells->mesh, side))
                rs_sums_add_plane(cells, rays->faces[side == RS_TOP ? RS_FACE_V : RS_FACE_FIRST_V],
                                  share, side);
    }
    collect(rays, before);
    if (job->diffusive > 0)
        diffuse(cells, job, crossing);
    if (rays->angles->along_x > 0)
        rs_row_solve(cells, job, rays->angles->along_x, rays->row_factors);
    double found[2];
    rs_sums_join(cells, 1, (rs_sums_kind){.count = 2, .added = 2}, found);
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        crossing[side] += found[side];
}

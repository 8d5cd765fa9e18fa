#include "image/trace.h"

#include <math.h>

/* The pixels are summed in a fixed number of blocks, each in order. */
enum { BLOCKS_MAX = 256, BLOCK_LEAST = 16 };

typedef struct {
    const rs_trace_job *job;
    rs_sight sight;
    size_t pixels, blocks;
    size_t skew; /* of the lattice of pixels, which is square if thin = skew^2 + 1 */
    double *sums;
} tracing;

static bool is_traced(const tracing *t, size_t pixel)
{
    const size_t nx = t->job->atmosphere->n[RS_X], thin = t->job->thin;
    return thin <= 1 || (pixel % nx + t->skew * (pixel / nx) + t->job->phase) % thin == 0;
}

/* Every thread of the team must meet the loop, even one that found no memory. */
static bool share_blocks(const tracing *t)
{
    rs_ray ray;
    rs_arena arena = {0};
    double *const scratch = rs_arena_take(&arena, 2 * rs_ray_room(&t->sight), sizeof *scratch);
    const bool ready = rs_ray_create(&t->sight, &arena, &ray);
#pragma omp for schedule(dynamic)
    for (size_t block = 0; block < t->blocks; block++) {
        const rs_tally tally = {.sums = t->sums + block * t->job->count, .scratch = scratch};
        const size_t end = t->pixels * (block + 1) / t->blocks;
        for (size_t pixel = t->pixels * block / t->blocks; ready && pixel < end; pixel++) {
            if (!is_traced(t, pixel))
                continue;
            rs_ray_aim(&ray, pixel);
            t->job->visit(&ray, t->job->context, tally);
        }
    }
    rs_arena_free(&arena);
    return ready;
}

rs_status rs_trace(const rs_trace_job *job, double weight, double *means, rs_error *err)
{
    rs_arena arena = {0};
    tracing t = {.job = job, .pixels = rs_atmosphere_pixels(job->atmosphere)};
    t.skew = job->thin > 1 ? (size_t)lround(sqrt((double)job->thin - 1)) : 0;
    size_t traced = 0;
    for (size_t pixel = 0; pixel < t.pixels; pixel++)
        traced += is_traced(&t, pixel);
    t.blocks = t.pixels / BLOCK_LEAST < BLOCKS_MAX ? t.pixels / BLOCK_LEAST + 1 : BLOCKS_MAX;
    t.sums = rs_arena_take(&arena, t.blocks * job->count, sizeof *t.sums);
    bool done = rs_sight_create(job->atmosphere, job->angle, job->fineness, &arena, &t.sight);
    if (done) {
#pragma omp parallel if (t.blocks > 1) default(none) shared(t) reduction(&& : done)
        done = share_blocks(&t);
    }
    for (size_t i = 0; done && i < job->count; i++) {
        double sum = 0;
        for (size_t block = 0; block < t.blocks; block++)
            sum += t.sums[block * job->count + i];
        means[i] += weight * sum / (double)traced;
    }
    rs_arena_free(&arena);
    return done ? RS_OK : RS_NO_MEMORY(err);
}

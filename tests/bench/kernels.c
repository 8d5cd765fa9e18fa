/* kernels STATE N: measures this core's memory bandwidth and vector rate, and how near each pass of
 * an explicit stage comes to them on an N^3 grid. */
#include "clock.h"
#include "evolve/explicit.h"
#include "grid/load.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { REPEATS = 7, CHAINS = 12 };

/* Twelve independent chains of multiply-adds on vectors of this many doubles, in GFLOP/s. */
#define VECTOR_RATE(name, lanes, attributes)                                                       \
    attributes static double name(void)                                                            \
    {                                                                                              \
        typedef double vector __attribute__((vector_size((lanes)*8)));                             \
        const long rounds = 20000000;                                                              \
        vector x[CHAINS];                                                                          \
        for (int c = 0; c < CHAINS; c++)                                                           \
            x[c] = (vector){0} + (double)c;                                                        \
        const double start = bench_clock();                                                        \
        for (long round = 0; round < rounds; round++) {                                            \
            _Pragma("GCC unroll 12") for (int c = 0; c < CHAINS; c++) x[c] = x[c] * 0.999 + 0.5;   \
        }                                                                                          \
        volatile double sink = 0;                                                                  \
        for (int c = 0; c < CHAINS; c++)                                                           \
            for (int lane = 0; lane < (lanes); lane++)                                             \
                sink += x[c][lane];                                                                \
        return 2e-9 * (double)rounds * CHAINS * (lanes) / (bench_clock() - start);                 \
    }

VECTOR_RATE(rate_base, 2, )
#ifdef __x86_64__
VECTOR_RATE(rate_avx2, 4, __attribute__((target("avx2,fma"))))
VECTOR_RATE(rate_avx512, 8, __attribute__((target("avx512f,fma"))))
#endif

static double vector_rate(void)
{
#ifdef __x86_64__
    if (rs_isa_current() != RS_ISA_BASE)
        return rs_isa_current() == RS_ISA_AVX512 ? rate_avx512() : rate_avx2();
#endif
    return rate_base();
}

/* a += s b on arrays far larger than any cache, in GB/s. */
static double bandwidth(void)
{
    const size_t count = 1 << 26;
    double *const a = rs_array_create(count);
    double *const b = rs_array_create(count);
    double least = INFINITY;
    for (size_t i = 0; a && b && i < count; i++)
        a[i] = b[i] = 1;
    for (int repeat = 0; a && b && repeat < REPEATS; repeat++) {
        const double start = bench_clock();
        RS_SIMD_PICK(rs_rows)->add((ptrdiff_t)count, 0.5, b, a);
        least = fmin(least, bench_clock() - start);
    }
    rs_array_free(a);
    rs_array_free(b);
    return 24e-9 * (double)count / least;
}

enum { EMIT, RAYS, SHOCK, RATES, PASSES };

/* For each point: the doubles that a pass must move to or from memory, with a store counted twice
 * because its line is read first, and its arithmetic, counted in the source with 6 rays. */
static const struct {
    const char *name;
    double doubles, flops;
} passes[PASSES] = {{"opacity and source", 6, 110},
                    {"rays", 12, 240},
                    {"shock viscosity (once a step)", 8, 40},
                    {"right-hand side and update", 18, 700}};

static void run_pass(int pass, rs_flow *flow, double *rates[RS_VARIABLES])
{
    if (pass == EMIT)
        rs_flow_emit(flow);
    else if (pass == RAYS)
        rs_flow_radiate(flow, true);
    else if (pass == SHOCK)
        rs_forces_shock(flow->forces, flow->work);
    else
        (void)rs_flow_advance(flow, -0.5, 1e-6, rates);
}

static void time_passes(rs_flow *flow, double *rates[RS_VARIABLES])
{
    const double points = (double)(flow->gas.mesh.rows * flow->gas.mesh.row_length);
    const double memory = bandwidth();
    const double peak = fmax(vector_rate(), vector_rate());
    double least[PASSES] = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (int repeat = 0; repeat < REPEATS * PASSES; repeat++) {
        const double start = bench_clock();
        run_pass(repeat % PASSES, flow, rates);
        least[repeat % PASSES] = fmin(least[repeat % PASSES], bench_clock() - start);
    }
    printf("  one core, %s: %.1f GB/s from memory, %.1f GFLOP/s in multiply-adds\n",
           rs_isa_name(rs_isa_current()), memory, peak);
    printf("  %-32s %9s %12s %12s\n", "pass", "ns/point", "of memory", "of vectors");
    for (int pass = 0; pass < PASSES; pass++) {
        const double ns = 1e9 * least[pass] / points;
        printf("  %-32s %9.2f %11.0f%% %11.0f%%\n", passes[pass].name, ns,
               800 * passes[pass].doubles / ns / memory, 100 * passes[pass].flops / ns / peak);
    }
}

static rs_status make_flow(const char *path, long n, rs_flow **flow, rs_error *err)
{
    rs_reader *reader = NULL;
    rs_state state = {0};
    rs_box box;
    bool found = false;
    const rs_grid_request grid = {
        .nx = n, .ny = n, .nz = n, .lx = 8e8, .ly = 8e8, .z_min = NAN, .z_max = NAN};
    RS_TRY(rs_reader_open(path, NULL, &reader, err));
    RS_TRY(rs_reader_next(reader, &found, err));
    RS_TRY(rs_state_read(reader, NULL, &state, err));
    RS_TRY(rs_regrid(&state, &grid, &box, &found, err));
    RS_TRY(rs_flow_create(&state, &box, &(rs_flow_options){true, false, 1}, flow, err));
    rs_load_noise(&(*flow)->gas, 1e3, 1);
    rs_state_free(&state);
    rs_reader_close(reader);
    return RS_OK;
}

int main(int argc, char **argv)
{
    rs_error err = {"usage: kernels STATE N", NULL};
    rs_flow *flow = NULL;
    if (argc != 3 || make_flow(argv[1], strtol(argv[2], NULL, 10), &flow, &err) != RS_OK) {
        (void)fprintf(stderr, "kernels: %s\n", err.text);
        return 1;
    }
    double *rates[RS_VARIABLES];
    for (int v = 0; v < RS_VARIABLES; v++)
        if ((rates[v] = rs_field_create(&flow->gas.mesh)) != NULL)
            rs_field_copy(&flow->gas.mesh, rates[v], flow->gas.f[v]);
    time_passes(flow, rates);
    for (int v = 0; v < RS_VARIABLES; v++)
        rs_field_free(&flow->gas.mesh, rates[v]);
    rs_flow_free(flow);
    return 0;
}

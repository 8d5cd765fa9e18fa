/* fluid STATE: times each pass of the conservative scheme's step, on a grey box that it wrote. */
#include "integrate/cooling.h"
#include "integrate/courant.h"
#include "integrate/lax_wendroff.h"
#include "roof.h"
#include "state/box.h"

enum { GAS, EMIT, RAYS, COOLING, PASSES };

/* In single precision, with 18 rays and a table for the gas. Half of the planes are diffusive, and
 * a fifth are stiff. */
static const bench_pass passes[PASSES] = {{"the gas, in one stage", 144, 1750},
                                          {"opacity, source and limits", 60, 150},
                                          {"rays", 208, 330},
                                          {"implicit cooling", 30, 30}};

static void cool(rs_system *system, rs_cooling *cooling, const rs_cooling_plan *plan)
{
    rs_cooling_predict(cooling, plan);
    (void)rs_cooling_correct(cooling, plan, system->fluid.registers[0]);
}

static void run_pass(int pass, rs_system *system, rs_cooling *cooling, double dt)
{
    rs_cooling_plan plan = rs_cooling_choose(system, dt, false);
    plan.accuracy = 0.025; /* as at the default tolerance */
    rs_ray_job rays = rs_system_ray_job(system);
    rays.heat = system->fluid.registers[0][RS_RHO];
    rays.diffusive = system->diffusive[0];
    if (pass == GAS)
        (void)rs_lax_wendroff_advance(system, dt, &(rs_advanced){.stress = 0});
    else if (pass == COOLING)
        cool(system, cooling, &plan);
    else if (pass == EMIT)
        rs_system_evaluate(system, system->fluid.u, NULL);
    else
        rs_transport_solve(&system->transport, &rays, (double[]){0, 0});
}

static void time_passes(rs_system *system, rs_cooling *cooling)
{
    static const int order[PASSES] = {GAS, COOLING, EMIT, RAYS};
    const double points = rs_cells_area(&system->fluid.cells) * (double)system->fluid.cells.nz;
    rs_system_evaluate(system, system->fluid.u, NULL);
    const double dt = rs_courant_step(system).dt;
    double least[PASSES] = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (int repeat = 0; repeat < 2 * REPEATS * PASSES; repeat++) {
        const int pass = order[repeat % PASSES];
        const double start = bench_clock();
        run_pass(pass, system, cooling, dt);
        least[pass] = fmin(least[pass], 1e9 * (bench_clock() - start) / points);
    }
    least[EMIT] -= rs_bands_count(system->matter.bands) * least[RAYS]; /* an evaluation has both */
    bench_report(passes, least, PASSES, 8.0 / (double)system->fluid.cells.bytes);
}

static rs_status make_fluid(const char *path, rs_system **system, rs_error *err)
{
    const rs_system_options options = {.radiation = true, .precision = RS_SINGLE, .threads = 1};
    rs_reader *reader = NULL;
    rs_state state = {0};
    bool found = false;
    RS_TRY(rs_reader_open(path, NULL, &reader, err));
    RS_TRY(rs_reader_next(reader, &found, err));
    RS_TRY(rs_state_read(reader, NULL, &state, err));
    const rs_box box = rs_state_box(&state);
    RS_TRY(rs_system_create(&state, &box, &options, system, err));
    rs_state_free(&state);
    rs_reader_close(reader);
    return RS_OK;
}

int main(int argc, char **argv)
{
    rs_error err = {.text = "usage: fluid STATE"};
    rs_system *system = NULL;
    rs_cooling cooling;
    if (argc != 2 || make_fluid(argv[1], &system, &err) != RS_OK ||
        rs_cooling_init(&cooling, system, &err) != RS_OK) {
        (void)fprintf(stderr, "fluid: %s\n", err.text);
        return 1;
    }
    time_passes(system, &cooling);
    rs_system_free(system);
    return 0;
}

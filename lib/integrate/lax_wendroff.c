#include "integrate/lax_wendroff.h"

/* The predictor has no limiter. It is trusted while it changes no cell's density or heat by this
 * part. Shock tubes then err by at most a third more than with Runge-Kutta. */
#define MOST_PREDICTED 0.4

/* Over this Courant number a plane shock grows ripples. */
#define MOST_IN_SHOCKS 1.2

bool rs_lax_wendroff_advance(rs_system *system, double dt, rs_advanced *moved)
{
    rs_fluid *const fluid = &system->fluid;
    if (!rs_stage_can_predict(fluid))
        return false;
    double found[RS_PREDICTION_VALUES];
    rs_stage_predict(fluid->stager, dt, fluid->registers[1], found);
    if (!(found[RS_PREDICTED_CHANGE] < MOST_PREDICTED && found[RS_SHOCK_COURANT] < MOST_IN_SHOCKS))
        return false;
    const rs_stage stage = {.base = fluid->u,
                            .in = fluid->registers[1],
                            .out = fluid->registers[0],
                            .part = 1,
                            .dt = dt,
                            .predicted = true,
                            .last = true};
    *moved = (rs_advanced){.crossing = {system->crossing[RS_BOTTOM], system->crossing[RS_TOP]}};
    rs_stage_take(fluid->stager, &stage, moved->sums);
    return moved->sums[RS_SUM_BROKEN] == 0 && moved->sums[RS_SUM_CHILLED] == 0;
}

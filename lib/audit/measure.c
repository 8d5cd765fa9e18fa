/* Bisection finds the step at which noise, in a long run of the real stepper, stops growing. */
#include "audit/measure.h"

#include "audit/neutral.h"
#include "audit/probe.h"
#include "audit/refined.h"
#include "integrate/explicit_limit.h"

#include <math.h>

#define RUNAWAY 25.0 /* e-folds that need no more proof */

enum { STEPS = 480, SETTLING = 240 };

static bool grows(rs_probe *p, double dt, bool counts_slow)
{
    rs_probe_randomise(p, 0, counts_slow);
    if (!rs_probe_set_step(p, dt))
        return true;
    double all = 0, late = 0;
    for (int n = 0; n < STEPS && fabs(all) < RUNAWAY; n++) {
        const double folds = rs_probe_step(p);
        all += folds;
        late += n >= SETTLING ? folds : 0;
    }
    return !(fabs(all) < RUNAWAY) ? !(all < 0) : late > 0;
}

static bool unstable(void *probe, double dt)
{
    return grows(probe, dt, false) || (rs_probe_lags(probe) && grows(probe, dt, true));
}

rs_status rs_system_measure(rs_system *system, double row[RS_MEASURES], rs_error *err)
{
    rs_system_evaluate(system, system->fluid.u, NULL);
    row[RS_DT_PAPER] = rs_conservative_paper(system, true).dt;
    rs_step sharp = rs_conservative_refined(system).sharp;
    (void)rs_neutral_step(system, &sharp); /* or else its estimate stands */
    row[RS_DT_SHARP] = sharp.dt;
    rs_probe probe;
    rs_status status = rs_probe_create(&probe, system, system, err);
    if (status == RS_OK)
        status = rs_search_limit(&(rs_step_search){.unstable = unstable,
                                                   .context = &probe,
                                                   .first_stride = 1.008,
                                                   .stride = 1.2,
                                                   .precision = 2e-3},
                                 row[RS_DT_SHARP], &row[RS_DT_MEASURED], err);
    rs_probe_free(&probe);
    return status;
}

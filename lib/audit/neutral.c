/* In a rough or wide box, power iteration on the step itself, whose length is steered against the
 * growth that it finds. */
#include "audit/neutral.h"

#include "audit/neutral_linear.h"
#include "integrate/explicit_limit.h"

#include <math.h>

/* Near its limit a mode gains 2 to 4 e-folds a step for each one in dt. This is the inverse. */
#define GAIN 0.4

/* In ln dt, for each round. Under the limit the modes that matter die away, and say little. */
#define MOST_RISE 0.03
#define MOST_FALL 0.08

/* The gain and the rise grow while the growth keeps its sign: the limit is then far off, or its
 * mode a sluggish one. */
#define ACCELERATION 1.25
#define MOST_BOOST 8.0

/* At a kink of the limiters the growth jumps, and the step would swing round its limit for ever. So
 * once the usual rounds are over, each change of sign may lower the gain, down to this part. */
#define LEAST_BOOST 0.125

/* The change of ln dt over the last rounds at which it has converged; and the change from the
 * estimate at which it is taken for another mode. */
#define STEADY 0.03
#define SAME_MODE 0.02

/* The quick search starts this far over its guess, or over the acoustic step if that is less.
 */
#define ABOVE 1.06

/* A mixing length can damp the cooling that sets the estimate, and lengthen the limit so much. */
#define WITH_MIXING 3.5

/* Of one core, as rs_conservative_seconds has it, so that no machine gives another answer. */
#define QUICK_SECONDS 5.0
#define MOST_SECONDS 60.0

/* The first number of rounds is good to 3%, and the second to 2%. */
enum { FEW_ROUNDS = 8, USUAL_ROUNDS = 16, MOST_ROUNDS = 64, LAST_ROUNDS = 4, STEPS = 16 };

/* More columns have too many modes near the fastest for a short Arnoldi basis to tell apart. */
enum { FEW_COLUMNS = 16 };

/* Noise in the field of a box would have divergence. */
bool rs_neutral_is_quick(const rs_system *system)
{
    const rs_cells *const cells = &system->fluid.cells;
    return cells->precision == RS_DOUBLE &&
           (cells->mesh.dims == 1 || (rs_cells_area(cells) <= FEW_COLUMNS &&
                                      !system->fluid.magnetic && rs_roughness(system) == 0));
}

/* In e-folds a step. */
static double growth(rs_probe *probe, double dt)
{
    double folds = rs_probe_set_step(probe, dt) ? 0 : INFINITY;
    for (int n = 0; n < STEPS && folds < INFINITY; n++)
        folds += rs_probe_step(probe);
    return folds / STEPS;
}

static bool steer(rs_probe *probe, int least_rounds, double *dt)
{
    double path[MOST_ROUNDS + 1] = {log(*dt)}, boost = 1, before = 0;
    rs_probe_randomise(probe, 1, false);
    for (int round = 1; round <= MOST_ROUNDS; round++) {
        double *const now = path + round;
        const double excess = GAIN * growth(probe, exp(now[-1]));
        boost = excess * before > 0 ? fmin(ACCELERATION * boost, MOST_BOOST)
                                    : fmax(boost / 2, round > least_rounds ? LEAST_BOOST : 1);
        before = excess;
        *now = now[-1] - fmax(fmin(boost * excess, MOST_FALL), -boost * MOST_RISE);
        if (round < least_rounds)
            continue;
        double sum = 0, spread = 0;
        for (int back = 0; back < LAST_ROUNDS; back++) {
            sum += now[-back];
            spread = fmax(spread, fabs(*now - now[-back - 1]));
        }
        if (spread <= STEADY) {
            *dt = exp(sum / LAST_ROUNDS);
            return true;
        }
    }
    return false;
}

static bool iterate(rs_probe *probe, int least_rounds, double *dt)
{
    if (!rs_neutral_is_quick(probe->system))
        return steer(probe, least_rounds, dt);
    const rs_explicit_limits estimate = rs_conservative_limits(probe->system);
    const bool rough = rs_probe_lags(probe) && *dt <= estimate.sharp.dt;
    *dt = ABOVE * fmin(estimate.implicit.dt, rough ? WITH_MIXING * *dt : *dt);
    return rs_neutral_linear(probe, dt);
}

/* Whichever is fastest in that plane. The rule for radiation pressure is a caution, and no mode. */
static rs_limit cause_at(rs_system *system, double z)
{
    ptrdiff_t k = 0;
    while (k + 1 < system->fluid.cells.total && system->fluid.cells.levels[k].z < z)
        k++;
    double *const radiative = rs_system_plane(system, k) + RS_PLANE_ACCELERATION;
    const double kept = *radiative;
    *radiative = 0;
    const rs_limit cause = rs_conservative_plane(system, k).sharp.limit;
    *radiative = kept;
    return cause;
}

bool rs_neutral_step(rs_system *system, rs_step *step)
{
    return rs_neutral_step_for(system, system, (rs_seams){.margin = 0}, step);
}

bool rs_neutral_step_for(rs_system *system, const rs_system *whole, rs_seams seams, rs_step *step)
{
    if (step->limit == RS_LIMIT_ACCURACY || !isfinite(step->dt))
        return true;
    const double round_seconds = STEPS * rs_conservative_seconds(system);
    if (FEW_ROUNDS * round_seconds > MOST_SECONDS)
        return false;
    const bool dear =
        whole != system || system->relaxes || USUAL_ROUNDS * round_seconds > QUICK_SECONDS;
    const int rounds = dear ? FEW_ROUNDS : USUAL_ROUNDS;
    rs_probe probe;
    rs_error no_room = {0};
    double dt = step->dt;
    const bool made = rs_probe_create(&probe, system, whole, &no_room) == RS_OK;
    if (made)
        rs_probe_avoid(&probe, seams);
    const bool found = made && iterate(&probe, rounds, &dt);
    const double z = probe.z;
    rs_probe_free(&probe);
    if (!found)
        return false;
    if (fabs(log(dt / step->dt)) > SAME_MODE || step->limit == RS_LIMIT_PRESSURE)
        *step = (rs_step){.limit = cause_at(system, z), .z = z};
    step->dt = dt;
    return true;
}

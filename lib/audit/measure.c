/* The step at which noise, in a long run of the real stepper, stops growing. Every trial has the
 * same noise, so that its growth is nearly linear in ln dt across a narrow bracket. */
#include "audit/measure.h"

#include "audit/neutral.h"
#include "audit/probe.h"
#include "audit/refined.h"
#include "integrate/explicit_limit.h"

#include <math.h>

#define RUNAWAY 25.0 /* e-folds that need no more proof */

/* In e-folds a step. Growth that varies by less than the first plus the second part of itself is
 * that of a single mode. */
#define STEADY 1e-3
#define STEADY_PART 0.1

/* Fast modes that all decay by more than this in a step are not what sets the guess. */
#define FAR_FROM_NEUTRAL 0.05

/* Relative widths of a bracket: one to interpolate in, and one that is precise as it is. */
#define NARROW 8e-3
#define PRECISION 2e-3

/* Slow modes take longer to stand out. */
enum { MOST_STEPS = 480, LEAST_STEPS = 60, LEAST_IF_SLOW = 120 };

typedef struct {
    double dt, growth;
} trial;

typedef struct {
    rs_probe *probe;
    bool counts_slow;
    trial stable, unstable; /* the last of each */
} noise_trials;

static bool is_steady(const double *folds, int count)
{
    const double last = folds[count - 1], allowed = STEADY + STEADY_PART * fabs(last);
    for (int n = count / 2; n < count; n++)
        if (!(fabs(folds[n] - last) < allowed))
            return false;
    return true;
}

/* In e-folds a step. Where modes beat, it is the mean over the second half of the run. */
static double growth(rs_probe *probe, double dt, bool counts_slow)
{
    double folds[MOST_STEPS], all = 0, late = 0;
    rs_probe_randomise(probe, 0, counts_slow);
    if (!rs_probe_set_step(probe, dt))
        return INFINITY;
    for (int n = 0; n < MOST_STEPS; n++) {
        all += folds[n] = rs_probe_step(probe);
        if (!(fabs(all) < RUNAWAY))
            return isnan(all) ? INFINITY : all / (n + 1);
        if (n >= (counts_slow ? LEAST_IF_SLOW : LEAST_STEPS) && is_steady(folds, n + 1))
            return folds[n];
        late += 2 * n >= MOST_STEPS ? folds[n] : 0;
    }
    return 2 * late / MOST_STEPS;
}

static bool note(noise_trials *t, trial made)
{
    *(made.growth > 0 ? &t->unstable : &t->stable) = made;
    return made.growth > 0;
}

static bool unstable(void *context, double dt)
{
    noise_trials *const t = context;
    return note(t, (trial){.dt = dt, .growth = growth(t->probe, dt, t->counts_slow)});
}

/* Near its limit a fast mode gains at least an e-fold a step for each one in dt, and a slow one
 * about a third of that. So the first stride is likely to cross the limit. */
static rs_status find_limit(rs_probe *probe, bool counts_slow, trial first, double *limit,
                            rs_error *err)
{
    noise_trials t = {.probe = probe, .counts_slow = counts_slow};
    const double reach = (counts_slow ? 3 : 1) * fabs(first.growth);
    rs_step_search search = {.unstable = unstable,
                             .context = &t,
                             .first_stride = 1 + fmin(PRECISION + reach, 0.99 * NARROW),
                             .stride = 1.2,
                             .precision = NARROW};
    double bracket[2] = {first.dt};
    RS_TRY(rs_search_bracket(&search, note(&t, first), bracket, err));
    (void)rs_search_bisect(&search, bracket);
    const trial low = t.stable, high = t.unstable;
    search.precision = PRECISION;
    *limit = isfinite(high.growth)
                 ? low.dt + (high.dt - low.dt) * low.growth / (low.growth - high.growth)
                 : rs_search_bisect(&search, (double[]){low.dt, high.dt});
    return RS_OK;
}

/* Where slow modes count, the kind that seems to set the limit is sought, and the other tried
 * there.
 */
static rs_status search(rs_probe *probe, double guess, double *limit, rs_error *err)
{
    trial first = {.dt = guess, .growth = growth(probe, guess, false)};
    const bool slow = rs_probe_lags(probe) && first.growth < -FAR_FROM_NEUTRAL;
    if (slow)
        first.growth = growth(probe, guess, true);
    RS_TRY(find_limit(probe, slow, first, limit, err));
    if (!rs_probe_lags(probe))
        return RS_OK;
    const trial other = {.dt = *limit, .growth = growth(probe, *limit, !slow)};
    return other.growth > 0 ? find_limit(probe, !slow, other, limit, err) : RS_OK;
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
        status = search(&probe, row[RS_DT_SHARP], &row[RS_DT_MEASURED], err);
    rs_probe_free(&probe);
    return status;
}

/* The secant method on the growth of the leading mode. It comes from above, since a mode that grows
 * stands out within a few steps, while one that decays is lost among the slow ones. */
#include "audit/neutral_linear.h"

#include "audit/linear_modes.h"
#include "mesh/comm.h"

#include <math.h>

/* In ln dt: the last correction, and the widest bracket whose ends may be different modes. */
#define PRECISION 0.007
#define NARROW 0.1

/* A mode with more excess may hide one that fades more slowly as the step is shortened. */
#define FAINT_EXCESS 0.01

/* A trial aims this far under the limit, in ln dt, in the hope of being the last. */
#define UNDER 0.003

/* On a step that proves stable. It is squared each time. */
#define FIRST_STRIDE 1.15

/* In radians. A mode that turns by this much more or less than another is not the same. */
#define SAME_TURN 0.3

enum { MOST_TRIALS = 40 };

/* A trial that has not been made has dt = 0. */
typedef struct {
    rs_leading_mode stable, unstable;
    rs_leading_mode further; /* the unstable one before that */
} trials;

static double secant(const rs_leading_mode *a, const rs_leading_mode *b)
{
    return a->dt + (b->dt - a->dt) * a->excess / (a->excess - b->excess);
}

static bool follows(const rs_leading_mode *near, const rs_leading_mode *far)
{
    return far->excess > near->excess && isfinite(far->excess) &&
           fabs(fabs(carg(near->factor)) - fabs(carg(far->factor))) < SAME_TURN;
}

static bool is_decay(const rs_leading_mode *mode)
{
    return fabs(carg(-mode->factor)) < SAME_TURN;
}

/* From one trial. Euler's method multiplies a decaying mode by 1 - rate dt, and that of Runge and
 * Kutta a wave by about dt^5, which is the steepest that occurs. */
static double guess(const rs_leading_mode *mode)
{
    if (!isfinite(mode->excess))
        return mode->dt / 2;
    return mode->dt * (is_decay(mode) ? 2 / (2 + mode->excess) : pow(1 + mode->excess, -0.2));
}

/* Sets the next step to try, or the limit if it returns true. */
static bool advance(const trials *t, const rs_leading_mode *last, double *dt)
{
    const rs_leading_mode *const low = &t->stable, *const high = &t->unstable;
    const bool tracked = last->excess > 0 && follows(high, &t->further);
    const bool bracketed = low->dt > 0 && isfinite(high->excess) &&
                           (high->dt < exp(NARROW) * low->dt || (is_decay(low) && is_decay(high)));
    const double next = tracked ? fmax(secant(high, &t->further), guess(high) * exp(-NARROW / 2))
                        : bracketed ? secant(low, high)
                                    : guess(high);
    const double width = high->dt - low->dt;
    if (width < PRECISION * high->dt ||
        (last->thorough && last->excess < FAINT_EXCESS && (tracked || bracketed) &&
         fabs(log(next / last->dt)) < PRECISION)) {
        *dt = fmax(next, low->dt);
        return true;
    }
    if (low->dt == 0)
        *dt = next * (1 - UNDER);
    else
        *dt = next > low->dt ? fmin(fmax(next, low->dt + 0.1 * width), high->dt - 0.1 * width)
                             : low->dt + width / 2;
    return false;
}

static bool search(rs_linear_modes *modes, double *dt)
{
    trials t = {0};
    double stride = FIRST_STRIDE;
    for (int n = 0; n < MOST_TRIALS && isfinite(*dt); n++) {
        const rs_leading_mode mode = rs_linear_modes_lead(modes, *dt);
        if (mode.excess > 0) {
            t.further = t.unstable;
            t.unstable = mode;
        } else {
            t.stable = mode;
        }
        if (t.unstable.dt == 0) {
            *dt *= stride;
            stride *= stride;
        } else if (advance(&t, &mode, dt)) {
            modes->probe->z = isfinite(t.unstable.excess) ? t.unstable.z : t.stable.z;
            return true;
        }
    }
    return false;
}

bool rs_neutral_linear(rs_probe *probe, double *dt)
{
    rs_linear_modes modes;
    rs_error no_room = {0};
    const bool found =
        rs_comm_agree(rs_linear_modes_create(&modes, probe, &no_room), &no_room) == RS_OK &&
        search(&modes, dt);
    rs_linear_modes_free(&modes);
    return found;
}

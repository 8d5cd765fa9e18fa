#include "model/disc.h"

#include "base/constants.h"
#include "base/root.h"

#include <math.h>

typedef struct {
    rs_disc *disc;
    double sigma, speed;
} isothermal;

static double speed_excess(double lnt, void *context)
{
    const isothermal *goal = context;
    const rs_medium *medium = goal->disc->medium;
    const double rho = goal->sigma * medium->physics.omega / (sqrt(2 * RS_PI) * goal->speed);
    return log(rs_eos_at(medium->eos, log(rho), lnt).p / (rho * goal->speed * goal->speed));
}

static double mass_excess(double lnheight, void *context)
{
    const isothermal *goal = context;
    return log(rs_disc_shoot(goal->disc, goal->disc->lnt_fixed, lnheight, true).sigma /
               goal->sigma);
}

rs_status rs_disc_isothermal(rs_disc *disc, double sigma, double speed, rs_disc_shot *shot,
                             rs_error *err)
{
    isothermal goal = {disc, sigma, speed};
    const double lnt =
        rs_root_near(speed_excess, &goal, log(speed * speed / RS_GAS_CONSTANT), 0.1, 10, 1e-14);
    disc->lnt_fixed = lnt;
    const double lnheight =
        rs_root_near(mass_excess, &goal, log(rs_disc_height_guess(disc, lnt)), 0.05, 5, 1e-12);
    if (isnan(lnheight))
        return RS_FAIL(err,
                       "no isothermal disc has sigma = %g and a sound speed of %s; check "
                       "their units, and --p-top",
                       sigma, rs_say(speed, RS_SPEED).text);
    *shot = rs_disc_shoot(disc, lnt, lnheight, true);
    return RS_OK;
}

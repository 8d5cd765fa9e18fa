#include "image/darkening.h"

#include "base/root.h"

#include <gsl/gsl_integration.h>
#include <math.h>

const char *const rs_darkening_laws[] = {"quadratic", "power2", NULL};

const rs_column rs_darkening_columns[][RS_DARKENING_COLUMNS] = {
    [RS_LAW_QUADRATIC] = {{"u1", "1"}, {"u2", "1"}, {"q1", "1"}, {"q2", "1"}, {"residual", "1"}},
    [RS_LAW_POWER2] = {{"c", "1"}, {"alpha", "1"}, {"h1", "1"}, {"h2", "1"}, {"residual", "1"}}};

/* dr = mu dmu / sqrt((1 - mu) (1 + mu)). Gauss-Jacobi takes the factors that vanish at the ends. */
rs_status rs_darkening_nodes(double cos[RS_DARKENING_NODES], double weight[RS_DARKENING_NODES],
                             rs_error *err)
{
    gsl_integration_fixed_workspace *const rule = gsl_integration_fixed_alloc(
        gsl_integration_fixed_jacobi, RS_DARKENING_NODES, 0, 1, -0.5, 1);
    if (rule == NULL)
        return RS_NO_MEMORY(err);
    for (size_t i = 0; i < RS_DARKENING_NODES; i++) {
        cos[i] = gsl_integration_fixed_nodes(rule)[i];
        weight[i] = gsl_integration_fixed_weights(rule)[i] / sqrt(1 + cos[i]);
    }
    gsl_integration_fixed_free(rule);
    return RS_OK;
}

/* Both laws are 1 - I(mu) / I(1) = a (1 - mu^power) + b (1 - mu)^2. */
typedef struct {
    double a, b, power;
} darkening_terms;

static double mean_square(const rs_darkening *p, darkening_terms law)
{
    double sum = 0, weight = 0;
    for (size_t i = 0; i < p->count; i++) {
        const double x = 1 - p->cos[i];
        const double miss =
            law.a * (1 - pow(p->cos[i], law.power)) + law.b * x * x - (1 - p->ratio[i]);
        sum += p->weight[i] * miss * miss;
        weight += p->weight[i];
    }
    return sum / weight;
}

/* The normal equations for a, and with `quadratic` for b too. */
static darkening_terms solve(const rs_darkening *p, double power, bool quadratic)
{
    double ff = 0, fg = 0, gg = 0, fy = 0, gy = 0;
    for (size_t i = 0; i < p->count; i++) {
        const double f = 1 - pow(p->cos[i], power), g = (1 - p->cos[i]) * (1 - p->cos[i]);
        const double w = p->weight[i], y = 1 - p->ratio[i];
        ff += w * f * f;
        fg += w * f * g;
        gg += w * g * g;
        fy += w * f * y;
        gy += w * g * y;
    }
    const double b = quadratic ? (ff * gy - fg * fy) / (ff * gg - fg * fg) : 0;
    return (darkening_terms){.a = (fy - b * fg) / ff, .b = b, .power = power};
}

static double power2_misfit(double ln_power, void *context)
{
    return mean_square(context, solve(context, exp(ln_power), false));
}

/* A scan of alpha from 0.007 to 20 brackets the minimum. A profile that is steeper at the limb than
 * any power, as in the infrared of a hot star, has it at the lower end. */
static darkening_terms fit_power2(rs_darkening p)
{
    enum { FIRST = -10, LAST = 6 };
    const double step = 0.5;
    int best = 0;
    for (int i = FIRST; i <= LAST; i++)
        if (power2_misfit(i * step, &p) < power2_misfit(best * step, &p))
            best = i;
    const double x = best * step;
    const double found = best > FIRST && best < LAST
                             ? rs_minimum_between(power2_misfit, &p, x - step, x, x + step, 1e-7)
                             : NAN;
    return solve(&p, exp(isnan(found) ? x : found), false);
}

/* q1 and q2 are Kipping's (2013), and h1 and h2 Maxted's (2018). */
void rs_darkening_fit(rs_darkening_law law, const rs_darkening *profile,
                      double cells[RS_DARKENING_COLUMNS])
{
    const bool quadratic = law == RS_LAW_QUADRATIC;
    const darkening_terms fit = quadratic ? solve(profile, 1, true) : fit_power2(*profile);
    const double sum = fit.a + fit.b, h2 = fit.a * exp2(-fit.power);
    cells[0] = fit.a;
    cells[1] = quadratic ? fit.b : fit.power;
    cells[2] = quadratic ? sum * sum : 1 - fit.a + h2;
    cells[3] = !quadratic ? h2 : sum != 0 ? fit.a / (2 * sum) : 0;
    cells[4] = sqrt(mean_square(profile, fit));
}

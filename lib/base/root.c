#include "base/root.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <gsl/gsl_roots.h>
#include <math.h>

enum { MOST_ITERATIONS = 200 };

/* GSL evaluates both ends of a bracket again, and f may be a whole integration. */
typedef struct {
    rs_function *f;
    void *context;
    double x[2], value[2];
} bracket;

static double recall(double x, void *context)
{
    const bracket *known = context;
    if (x == known->x[0] || x == known->x[1])
        return known->value[x == known->x[1]];
    return known->f(x, known->context);
}

static double close_in(bracket *known, double tolerance)
{
    if (known->value[0] == 0 || known->value[1] == 0)
        return known->x[known->value[1] == 0];
    if (!(known->value[0] * known->value[1] < 0))
        return NAN;
    gsl_function function = {recall, known};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver)
        return NAN;
    double root = NAN;
    int status = gsl_root_fsolver_set(solver, &function, fmin(known->x[0], known->x[1]),
                                      fmax(known->x[0], known->x[1]));
    for (int i = 0; status == GSL_SUCCESS && isnan(root) && i < MOST_ITERATIONS; i++) {
        status = gsl_root_fsolver_iterate(solver);
        if (status == GSL_SUCCESS &&
            gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) <= tolerance)
            root = gsl_root_fsolver_root(solver);
    }
    gsl_root_fsolver_free(solver);
    return root;
}

double rs_root_between(rs_function *f, void *context, double a, double b, double tolerance)
{
    bracket known = {f, context, {a, b}, {f(a, context), f(b, context)}};
    return close_in(&known, tolerance);
}

double rs_root_near(rs_function *f, void *context, double guess, double step, double reach,
                    double tolerance)
{
    const double first = f(guess, context), way = first > 0 ? -1 : 1;
    bracket known = {f, context, {guess, guess}, {first, first}};
    double distance = 0;
    while (known.value[1] * way < 0 && distance < reach) {
        distance = fmin(distance + step, reach);
        step *= 2;
        known.x[0] = known.x[1];
        known.value[0] = known.value[1];
        known.x[1] = guess + way * distance;
        known.value[1] = f(known.x[1], context);
    }
    return close_in(&known, tolerance);
}

double rs_minimum_between(rs_function *f, void *context, double a, double guess, double b,
                          double tolerance)
{
    gsl_function function = {f, context};
    gsl_min_fminimizer *solver = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    if (!solver)
        return guess;
    int status = gsl_min_fminimizer_set(solver, &function, guess, a, b);
    for (int i = 0; status == GSL_SUCCESS && b - a > tolerance && i < MOST_ITERATIONS; i++) {
        guess = gsl_min_fminimizer_x_minimum(solver);
        a = gsl_min_fminimizer_x_lower(solver);
        b = gsl_min_fminimizer_x_upper(solver);
        status = gsl_min_fminimizer_iterate(solver);
    }
    gsl_min_fminimizer_free(solver);
    return guess;
}

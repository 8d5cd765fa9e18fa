/* Roots and minima of a function of one variable, by GSL's Brent methods. */
#ifndef RS_BASE_ROOT_H
#define RS_BASE_ROOT_H

typedef double rs_function(double x, void *context);

/* A zero between a and b, where f has opposite signs; NAN when there is none or f is not finite. */
double rs_root_between(rs_function *f, void *context, double a, double b, double tolerance);

/* The zero of a rising function, sought from `guess` in steps that start at `step` and double, but
 * not further than `reach` from it. NAN when none is found. */
double rs_root_near(rs_function *f, void *context, double guess, double step, double reach,
                    double tolerance);

/* Where f is least between a and b, given that it is lower at `guess` than at both. */
double rs_minimum_between(rs_function *f, void *context, double a, double guess, double b,
                          double tolerance);

#endif

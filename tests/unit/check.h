/* Assertions for the unit tests. main() runs the checks and returns check_result(). */
#ifndef RS_TESTS_CHECK_H
#define RS_TESTS_CHECK_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

static int check_count, check_failures;

static inline bool check_that(bool holds, const char *what, const char *file, int line)
{
    check_count++;
    if (!holds) {
        check_failures++;
        printf("%s:%d: failed: %s\n", file, line, what);
    }
    return holds;
}

static inline void check_near(double got, double expected, double tolerance, const char *what,
                              const char *file, int line)
{
    if (!check_that(fabs(got - expected) <= tolerance, what, file, line))
        printf("    got %.17g, expected %.17g within %.3g\n", got, expected, tolerance);
}

static inline int check_result(void)
{
    return check_failures > 0 || check_count == 0;
}

#define CHECK(condition) check_that(condition, #condition, __FILE__, __LINE__)
#define CHECK_NEAR(got, expected, tolerance)                                                       \
    check_near(got, expected, tolerance, #got, __FILE__, __LINE__)
#define CHECK_CLOSE(got, expected, relative) CHECK_NEAR(got, expected, fabs(expected) * (relative))

#endif

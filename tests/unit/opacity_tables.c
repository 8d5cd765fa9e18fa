/* Interpolation in opacity tables, on grids of known functions. */
#include "check.h"
#include "opacity/tabulated.h"

#include <stdlib.h>

typedef double surface(double log_t, double log_r);

static double kramers(double log_t, double log_r)
{
    return 4.6 + log_r - 0.5 * log_t;
}

static double kramers_doubled(double log_t, double log_r)
{
    return kramers(log_t, log_r) + log10(2);
}

static double wavy(double log_t, double log_r)
{
    return sin(3 * log_t) + 0.4 * log_r * cos(log_t);
}

static double cliff(double log_t, double log_r)
{
    (void)log_r;
    return log_t < 4.2 ? 1 : -5;
}

static double holed(double log_t, double log_r)
{
    return log_t > 4.6 && log_r > -2.2 ? 9.999 : kramers(log_t, log_r);
}

enum { ROWS = 31, COLUMNS = 19 };

/* Steps that grow from 0.04 to 0.06, over 1.5 in all. */
static double row_at(double first, int i)
{
    return first + 0.04 * i + i * i / 3000.0;
}

static rs_kap_grid grid_of(surface *f, double first)
{
    rs_error err = {0};
    rs_kap_grid grid = {.axis = RS_BY_R};
    bool made = rs_kap_grid_begin_even(&grid, COLUMNS, -8, 1, &err) == RS_OK;
    for (int i = ROWS; made && i-- > 0;) {
        double row[COLUMNS];
        for (int j = 0; j < COLUMNS; j++)
            row[j] = f(row_at(first, i), -8 + 0.5 * j);
        made = rs_kap_grid_add(&grid, row_at(first, i), row, COLUMNS, &err) == RS_OK;
    }
    if (!CHECK(made && rs_kap_grid_finish(&grid, &err) == RS_OK))
        exit(1);
    return grid;
}

/* The cool table runs from log T = 3.5 to 5, and the hot one from 3.75 to 5.25. */
static rs_opacity *law_of(surface *cool, surface *hot)
{
    rs_kap_grid grids[2] = {grid_of(cool, 3.5), grid_of(hot != NULL ? hot : cool, 3.75)};
    rs_error err = {0};
    rs_opacity *law = NULL;
    if (!CHECK(rs_tabulated_create(grids, (const char *const[]){"cool", "hot"}, hot != NULL ? 2 : 1,
                                   &law, &err) == RS_OK))
        exit(1);
    rs_kap_grid_free(&grids[0]);
    rs_kap_grid_free(&grids[1]);
    return law;
}

static double ln_density(double log_t, double log_r)
{
    return M_LN10 * (log_r + 3 * log_t - 18);
}

static rs_kappa at(const rs_opacity *law, double log_t, double log_r)
{
    return rs_opacity_at(law, ln_density(log_t, log_r), M_LN10 * log_t);
}

static bool inside(const rs_opacity *law, double log_t, double log_r)
{
    rs_error err = {0};
    return rs_opacity_check(law, ln_density(log_t, log_r), M_LN10 * log_t, &err) == RS_OK;
}

static double scattered(int i, double from, double to)
{
    return from + (to - from) * fmod(i * (0.618034 + to), 1);
}

static void check_nodes(void)
{
    rs_opacity *const law = law_of(wavy, NULL);
    for (int i = 0; i < ROWS; i++)
        for (int j = 0; j < COLUMNS; j++) {
            const double t = row_at(3.5, i), r = -8 + 0.5 * j, h = 1e-9;
            CHECK(inside(law, t, r));
            CHECK_NEAR(log10(at(law, t, r).kappa), wavy(t, r), 1e-12);
            if (i == 0 || j == 0 || i == ROWS - 1 || j == COLUMNS - 1)
                continue;
            CHECK_NEAR(at(law, t - h, r + 0.2).by_t, at(law, t + h, r + 0.2).by_t, 1e-6);
            CHECK_NEAR(at(law, t + 0.01, r - h).by_rho, at(law, t + 0.01, r + h).by_rho, 1e-6);
        }
    rs_opacity_free(law);
}

static void check_between(surface *f, double tolerance)
{
    rs_opacity *const law = law_of(f, NULL);
    for (int i = 0; i < 500; i++) {
        const double t = scattered(i, 3.55, 4.93), r = scattered(i, -8, 1.0 / 7);
        CHECK_NEAR(log10(at(law, t, r).kappa), f(t, r), tolerance);
    }
    rs_opacity_free(law);
}

static void check_cliff(void)
{
    rs_opacity *const law = law_of(cliff, NULL);
    for (int i = 0; i < 500; i++)
        CHECK_NEAR(log10(at(law, 4 + 0.001 * i, -3.3).kappa), -2, 3 + 1e-12);
    rs_opacity_free(law);
}

static void check_holes(void)
{
    rs_opacity *const law = law_of(holed, NULL);
    CHECK(inside(law, 5, -2.5) && !inside(law, 5, -2.49) && !inside(law, 4.8, 0));
    CHECK(!inside(law, 3.499, -3) && !inside(law, 5.001, -3));
    CHECK(!inside(law, 4, -8.001) && !inside(law, 4, 1.001));
    CHECK_NEAR(log10(at(law, 4.8, -2.6).kappa), kramers(4.8, -2.6), 1e-12);
    CHECK_NEAR(log10(at(law, 4.8, 0).kappa), kramers(4.8, -2.5), 0.02);
    CHECK_NEAR(log10(at(law, 6, -9).kappa), kramers(5, -8), 1e-12);
    rs_opacity_free(law);
}

static void check_blend(void)
{
    rs_opacity *const law = law_of(kramers, kramers_doubled);
    CHECK_NEAR(log10(at(law, 3.99, -3).kappa), kramers(3.99, -3), 1e-12);
    CHECK_NEAR(log10(at(law, 4.05, -3).kappa), kramers(4.05, -3) + log10(2) / 2, 1e-12);
    CHECK_NEAR(log10(at(law, 4.11, -3).kappa), kramers_doubled(4.11, -3), 1e-12);
    CHECK_NEAR(at(law, 4 + 1e-9, -3).by_t, -3.5, 1e-6);
    CHECK_NEAR(at(law, 4.1 - 1e-9, -3).by_t, -3.5, 1e-6);
    CHECK(inside(law, 3.5, -3) && inside(law, 5.25, -3) && !inside(law, 5.26, -3));
    rs_opacity_free(law);
}

static double difference(const rs_opacity *law, double lnrho, double lnt, int in_rho, int in_t)
{
    const double h = 1e-7;
    return log(rs_opacity_at(law, lnrho + in_rho * h, lnt + in_t * h).kappa /
               rs_opacity_at(law, lnrho - in_rho * h, lnt - in_t * h).kappa) /
           (2 * h);
}

/* Over and beyond the table: the slopes are the value's, and a row is its points taken singly. */
static void check_row(surface *cool, surface *hot)
{
    enum { N = 999, ROOM = 1000 };
    rs_opacity *const law = law_of(cool, hot);
    double lnrho[ROOM] = {0}, lnt[ROOM] = {0}, row[ROOM], alone[8];
    ptrdiff_t outside = 0;
    for (int i = 0; i < N; i++) {
        const double t = scattered(i, 3.4, 5.31), r = scattered(i, -8.5, 1.47);
        lnrho[i] = ln_density(t, r);
        lnt[i] = M_LN10 * t;
        outside += !inside(law, t, r);
    }
    CHECK(outside > 0 && rs_opacity_row(law, N, lnrho, lnt, row) == outside);
    for (int i = 1; i < N; i++) {
        const rs_kappa got = rs_opacity_at(law, lnrho[i], lnt[i]);
        CHECK_NEAR(difference(law, lnrho[i], lnt[i], 1, 0), got.by_rho, 1e-6);
        CHECK_NEAR(difference(law, lnrho[i], lnt[i], 0, 1), got.by_t, 1e-6);
        CHECK_CLOSE(row[i], got.kappa, 1e-12);
        (void)rs_opacity_row(law, 2, (const double[8]){lnrho[i], NAN}, (const double[8]){lnt[i], 9},
                             alone);
        CHECK(alone[0] == row[i] && isnan(alone[1]));
    }
    rs_opacity_free(law);
}

/* On paths from far outside, through the table and its hole, ln kappa is bounded and has no jump.
 */
static void check_beyond(surface *cool, surface *hot)
{
    rs_opacity *const law = law_of(cool, hot);
    for (int path = 0; path < 24; path++) {
        const double in_t = cos(0.131 * path), in_r = 3 * sin(0.131 * path), step = 0.002;
        double before = NAN;
        for (int i = -2000; i <= 2000; i++) {
            const double here = log10(at(law, 4.7 + i * step * in_t, -2 + i * step * in_r).kappa);
            CHECK(here > -6.1 && here < 4.2 && !(fabs(here - before) > 100 * step));
            before = here;
        }
    }
    rs_opacity_free(law);
}

int main(void)
{
    check_beyond(holed, NULL);
    check_beyond(wavy, holed);
    check_nodes();
    check_between(kramers, 1e-12);
    /* At a peak a monotone cubic errs as a straight line does, by up to h^2 f'' / 8. */
    check_between(wavy, 0.06 * 0.06 * 9 / 8);
    check_cliff();
    check_holes();
    check_blend();
    check_row(holed, NULL);
    check_row(wavy, holed);
    return check_result();
}

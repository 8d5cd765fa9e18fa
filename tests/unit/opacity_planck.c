/* The Planck means of published tables. Each file is written here, for known power laws. */
#include "check.h"
#include "opacity/law.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const NAMES[] = {"a", "b", "c", "d"};

static double rosseland(double log_t, double log_rho)
{
    return (log_rho + 8) / 2 + log_t - 7;
}

static double planck(double log_t, double log_rho)
{
    return (log_rho + 8) / 4 - log_t + 5;
}

static FILE *create(const char *name)
{
    FILE *const file = fopen(name, "w");
    if (!CHECK(file != NULL))
        exit(1);
    return file;
}

/* From log T = 3 to 4.2, with log kappa raised by X. */
static void write_matrix(const char *name, double mean(double, double), double hydrogen)
{
    FILE *const file = create(name);
    fprintf(file, "X= %g Z= 0.02\nlog rho\nlog T -12 -8 -4\n", hydrogen);
    for (int i = 0; i < 4; i++) {
        fprintf(file, "%g", 3 + 0.4 * i);
        for (int d = -12; d <= -4; d += 4)
            fprintf(file, " %g", mean(3 + 0.4 * i, d) + hydrogen - 0.7);
        fprintf(file, "\n");
    }
    CHECK(fclose(file) == 0);
}

/* From log T = 3.5 to 5. */
static void write_mixv(const char *name)
{
    FILE *const file = create(name);
    fprintf(file, " X= 7.000E-01, Z= 2.000E-02\n 1 140 200 20\n 1 1.0\n");
    for (int i = 140; i <= 200; i += 20) {
        fprintf(file, "%d 14 18 2\n", i);
        for (int j = 14, d = -12; j <= 18; j += 2, d += 4)
            fprintf(file, "%d %d %.9g %.9g\n", j, d, pow(10, planck(i / 40.0, d)),
                    pow(10, rosseland(i / 40.0, d)));
    }
    CHECK(fclose(file) == 0);
}

/* Rows of rho, T and the two means, as Zhu's; or of rho and the means under each T, as in TOPS. */
static void write_points(const char *name, const char *heading)
{
    FILE *const file = create(name);
    fprintf(file, "%s\n", heading != NULL ? heading : "Number of T = 3  Number of rho = 3");
    for (int t = 3; t <= 5; t++) {
        if (heading == NULL)
            fprintf(file, "Density  Ross opa  Planck opa  T= %.9g\n", pow(10, t) / 1.160451812e7);
        for (int d = -12; d <= -4; d += 4) {
            fprintf(file, "1e%d ", d);
            if (heading != NULL)
                fprintf(file, "1e%d ", t);
            fprintf(file, "%.9g %.9g\n", pow(10, rosseland(t, d)), pow(10, planck(t, d)));
        }
    }
    CHECK(fclose(file) == 0);
}

static void write_semenov(const char *name, double mean(double, double))
{
    FILE *const file = create(name);
    fprintf(file, "1.4128\n");
    for (int d = 0, n = 0; d < 71; d++)
        for (int t = 0; t < 71; t++)
            fprintf(file, "%.7f%c",
                    mean(log10(500 * pow(20, t / 70.0)), log10(2.364e-7) - 11 * d / 70.0),
                    ++n % 7 != 0 ? ' ' : '\n');
    CHECK(fclose(file) == 0);
}

static rs_status law_of(const char *list, rs_opacity **law, rs_error *err)
{
    return rs_law_create(list, (rs_composition){.hydrogen = 0.7, .metals = 0.02}, "", law, err);
}

static void check_means(const char *list, double log_t, bool has_planck)
{
    const double log_rho = -9.3;
    rs_opacity *law = NULL;
    rs_error err = {0};
    if (!check_that(law_of(list, &law, &err) == RS_OK, err.text, list, __LINE__))
        return;
    const rs_kappa found = rs_opacity_planck(law, M_LN10 * log_rho, M_LN10 * log_t);
    CHECK_NEAR(log10(rs_opacity_at(law, M_LN10 * log_rho, M_LN10 * log_t).kappa),
               rosseland(log_t, log_rho), 1e-5);
    if (has_planck) {
        CHECK_NEAR(log10(found.kappa), planck(log_t, log_rho), 1e-5);
        CHECK_NEAR(found.by_t, -1, 1e-4);
    } else {
        CHECK(isnan(found.kappa));
    }
    rs_opacity_free(law);
}

static void check_refused(const char *list, const char *cause)
{
    rs_opacity *law = NULL;
    rs_error err = {0};
    CHECK(law_of(list, &law, &err) == RS_FAILED && strstr(err.text, cause) != NULL);
}

static void check_formats(void)
{
    write_mixv("a");
    check_means("a", 3.9, true);
    static const char *const headings[] = {NULL, " rho 3 T 3", "rho T kappa_R kappa_P",
                                           "rho T Rosseland Planck"};
    for (size_t i = 0; i < RS_LENGTH(headings); i++) {
        write_points("a", headings[i]);
        check_means("a", 3.9, true);
    }
    write_points("a", "rho T kappa albedo");
    check_means("a", 3.9, false);
    write_semenov("a", rosseland);
    write_semenov("b", planck);
    check_means("b,a", 3.9, true);
    check_refused("b", "Planck means");
}

static void check_lists(void)
{
    write_matrix("a", rosseland, 0.5);
    write_matrix("b", planck, 0.5);
    write_matrix("c", planck, 0.8);
    write_matrix("d", rosseland, 0.8);
    check_means("a,b,c,d", 3.3, true);
    check_means("a,d", 3.3, false);
    write_matrix("a", rosseland, 0.7);
    write_matrix("b", planck, 0.7);
    write_matrix("d", rosseland, 0.7);
    check_refused("a,d", "a second table");
    write_mixv("c");
    for (int i = 0; i < 3; i++) /* the cool table, the blend and the hot table */
        check_means("a,b,c", 3.3 + 0.75 * i, true);
    check_means("a,c", 3.3, false);
    check_means("a,c", 3.7, true);
}

int main(void)
{
    char folder[] = "/tmp/radstep-planck-XXXXXX";
    if (!CHECK(mkdtemp(folder) != NULL && chdir(folder) == 0))
        return 1;
    check_formats();
    check_lists();
    for (size_t i = 0; i < RS_LENGTH(NAMES); i++)
        CHECK(unlink(NAMES[i]) == 0);
    CHECK(rmdir(folder) == 0);
    return check_result();
}

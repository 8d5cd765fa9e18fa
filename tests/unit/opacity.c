/* The opacity formulas and the cooling rates, against their definitions. */
#include "opacity/opacity.h"
#include "check.h"

#include <stdlib.h>

static rs_opacity *law_named(const char *name)
{
    rs_physics physics = {.hydrogen = NAN, .metals = NAN};
    (void)snprintf(physics.opacity, sizeof physics.opacity, "%s", name);
    rs_error err = {0};
    rs_opacity *law = NULL;
    if (rs_opacity_create(&physics, &law, &err) != RS_OK) {
        puts(err.text);
        exit(1);
    }
    return law;
}

static double paper(double rho, double t, const double p[5])
{
    const double kappa0 = p[0], t0 = p[1], a = p[2], b = p[3], scattering = p[4];
    const double kramers = kappa0 * (rho / 1e-5) * pow(t / t0, -3.5);
    return 1 / (1 / (kappa0 * pow(rho / 1e-5, a) * pow(t / t0, b)) + 1 / (kramers + scattering));
}

static void check_preset(const char *name, const double p[5])
{
    enum { N = 37, ROOM = 40 };
    rs_opacity *const law = law_named(name);
    double lnrho[ROOM] = {0}, lnt[ROOM] = {0}, row[ROOM];
    for (int i = 0; i < N; i++) {
        lnrho[i] = -30 + (i * 11 % N);
        lnt[i] = 7 + 0.25 * i;
    }
    CHECK(rs_opacity_row(law, N, lnrho, lnt, row) == 0);
    for (int i = 0; i < N; i++) {
        const double rho = exp(lnrho[i]), t = exp(lnt[i]), h = 1e-5, up = exp(h);
        const rs_kappa got = rs_opacity_at(law, lnrho[i], lnt[i]);
        CHECK_CLOSE(got.kappa, paper(rho, t, p), 1e-12);
        CHECK_CLOSE(row[i], paper(rho, t, p), 1e-12);
        CHECK_NEAR(got.by_rho, log(paper(rho * up, t, p) / paper(rho / up, t, p)) / (2 * h), 1e-7);
        CHECK_NEAR(got.by_t, log(paper(rho, t * up, p) / paper(rho, t / up, p)) / (2 * h), 1e-7);
    }
    rs_opacity_free(law);
}

static void check_constant(const char *name, double kappa)
{
    rs_opacity *const law = law_named(name);
    const double zeros[8] = {0};
    double row[8];
    CHECK(rs_opacity_row(law, 3, zeros, zeros, row) == 0 && row[2] == kappa);
    const rs_kappa got = rs_opacity_at(law, -15, 9);
    CHECK(got.kappa == kappa && got.by_rho == 0 && got.by_t == 0);
    rs_opacity_free(law);
}

int main(void)
{
    check_preset("", (const double[]){1e4, 13000, 0.5, 18, 0.34});
    check_preset("stellar-fitted", (const double[]){2e4, 13000, 0.5, 18, 0.4});
    check_preset("disc", (const double[]){2e4, 20000, 1, 4, 0.34});
    check_constant("electron-scattering", 0.34);
    check_constant("2.5e-3", 2.5e-3);
    CHECK(law_named(RS_OPACITY_COLUMN) == NULL);
    return check_result();
}

/* The patches of polynomials against the gas that they stand for. */
#include "hydro/gas_fit.h"
#include "check.h"

/* Returns whether a patch serves the point. */
static bool check_point(rs_gas_fit *fit, const rs_eos *eos, double lnrho, double lnt, double miss)
{
    const rs_thermo gas = rs_eos_at(eos, lnrho, lnt);
    double e = NAN, found = lnt + miss;
    rs_thermo fitted;
    if (!rs_gas_fit_energy(fit, lnrho, lnt, &e))
        return false;
    CHECK_CLOSE(e, gas.e, 1e-8); /* single precision rounds by 3e-8 or more */
    if (!rs_gas_fit_invert(fit, exp(lnrho), lnrho, e, &found, &fitted))
        return false;
    CHECK_NEAR(found, lnt, 1e-11);
    CHECK_CLOSE(fitted.p, gas.p, 1e-8);
    CHECK_CLOSE(fitted.s, gas.s, 1e-8);
    CHECK_CLOSE(fitted.n_e, gas.n_e, 1e-6);
    return true;
}

/* From 10 K to 1e8 K and from 1e-20 to 1 g/cm3, on a lattice of irrational steps. */
static void check_gas(rs_eos_kind kind, double hydrogen, double metals)
{
    enum { POINTS = 1500 };
    const rs_physics physics = {.eos = kind, .hydrogen = hydrogen, .metals = metals};
    rs_error err = {0};
    rs_eos *eos = NULL;
    CHECK(rs_eos_create(&physics, &eos, &err) == RS_OK);
    rs_gas_fit *const fit = rs_gas_fit_create(eos);
    int served = 0;
    for (int i = 0; i < POINTS; i++)
        served += check_point(fit, eos, -46 * fmod(i * M_SQRT2, 1), 2.3 + 16.1 * i / POINTS,
                              i % 2 == 0 ? 2e-4 : -2e-4);
    CHECK(served > POINTS / 2);
    for (int i = 0; i < 40; i++) /* a guess in the next patch, in the Sun's photosphere */
        CHECK(check_point(fit, eos, -15, 8.75 + 1e-5 * (i - 19.5), i < 20 ? 2e-4 : -2e-4));
    double e = 0;
    CHECK(!rs_gas_fit_energy(fit, -15, 30, &e) && !rs_gas_fit_energy(fit, NAN, 9, &e));
    rs_gas_fit_free(fit);
    rs_eos_free(eos);
}

int main(void)
{
    check_gas(RS_EOS_MIXTURE, 0.7346, 0.0169);
    check_gas(RS_EOS_MIXTURE, 0, 0);
    check_gas(RS_EOS_SAHA, 0.7, 0.02);
    return check_result();
}

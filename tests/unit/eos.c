/* The equations of state, against the Saha equation and the identities of thermodynamics. */
#include "gas/eos.h"
#include "check.h"

#include <stdlib.h>

static const double gas_constant = 8.314462618e7;

static rs_eos *make(rs_eos_kind kind, double hydrogen, double metals)
{
    const rs_physics physics = {
        .eos = kind, .mu = 0.6, .gamma = 1.4, .hydrogen = hydrogen, .metals = metals};
    rs_error err = {0};
    rs_eos *eos = NULL;
    if (rs_eos_create(&physics, &eos, &err) != RS_OK) {
        puts(err.text);
        exit(1);
    }
    return eos;
}

/* The textbook form, in number densities, solved by bisection on ln n_e. */
static double saha_pressure(double x, double z, double rho, double t)
{
    const double k = 1.380649e-16, m_u = 1.6605390666e-24, kt = 8.617333262e-5 * t;
    const double n_h = x * rho / (1.00794 * m_u), n_he = (1 - x - z) * rho / (4.002602 * m_u);
    const double quantum = 2.4146830395e15 * pow(t, 1.5);
    double low = -300, high = 100;
    for (int i = 0; i < 80; i++) {
        const double middle = (low + high) / 2, n_e = exp(middle);
        const double h = quantum * exp(-13.5984346 / kt) / n_e;
        const double he1 = 4 * quantum * exp(-24.587389 / kt) / n_e;
        const double he2 = he1 * quantum * exp(-54.4177655 / kt) / n_e;
        if (n_h * h / (1 + h) + n_he * (he1 + 2 * he2) / (1 + he1 + he2) > n_e)
            low = middle;
        else
            high = middle;
    }
    return (n_h + n_he + z * rho / (16 * m_u) + exp(low)) * k * t;
}

static void check_identities(const rs_eos *eos, double lnrho, double lnt)
{
    const double h = 1e-5, rho = exp(lnrho), t = exp(lnt), tolerance = 2e-7;
    const rs_thermo at = rs_eos_at(eos, lnrho, lnt);
    const rs_thermo hot = rs_eos_at(eos, lnrho, lnt + h), cold = rs_eos_at(eos, lnrho, lnt - h);
    const rs_thermo dense = rs_eos_at(eos, lnrho + h, lnt), thin = rs_eos_at(eos, lnrho - h, lnt);
    CHECK_CLOSE(log(hot.p / cold.p) / (2 * h), at.chi_t, tolerance);
    CHECK_CLOSE(log(dense.p / thin.p) / (2 * h), at.chi_rho, tolerance);
    CHECK_CLOSE((hot.e - cold.e) / (2 * h * t), at.cv, tolerance);
    CHECK_CLOSE((hot.s - cold.s) / (2 * h), at.cv, tolerance);
    CHECK_CLOSE((dense.s - thin.s) / (2 * h), -at.chi_t * at.p / (rho * t), tolerance);
    CHECK_NEAR((dense.e - thin.e) / (2 * h), (1 - at.chi_t) * at.p / rho, tolerance * at.e);

    const double lnp = log(at.p);
    CHECK_NEAR(rs_eos_lnrho(eos, lnp, lnt), lnrho, 1e-12);
    const rs_thermo warmer = rs_eos_at(eos, rs_eos_lnrho(eos, lnp, lnt + h), lnt + h);
    const rs_thermo cooler = rs_eos_at(eos, rs_eos_lnrho(eos, lnp, lnt - h), lnt - h);
    CHECK_CLOSE((warmer.s - cooler.s) / (2 * h), at.cp, tolerance);

    const rs_thermo in = rs_eos_at(eos, lnrho + h, lnt + (at.gamma3 - 1) * h);
    const rs_thermo out = rs_eos_at(eos, lnrho - h, lnt - (at.gamma3 - 1) * h);
    CHECK_NEAR((in.s - out.s) / (2 * h), 0, tolerance * at.cv);
    CHECK_CLOSE(log(in.p / out.p) / (2 * h), at.gamma1, tolerance);
    CHECK_CLOSE(log(in.t / out.t) / log(in.p / out.p), at.nabla_ad, tolerance);
    CHECK_CLOSE((in.p - out.p) / (2 * h * rho), at.c_s * at.c_s, tolerance);
}

enum { N = 203, ROOM = 208 };

static void check_row(const rs_eos *eos, const double lnrho[ROOM], const double lnt[ROOM])
{
    double row[4][ROOM], alone[4][8];
    rs_eos_row(eos, N, lnrho, lnt, &(rs_eos_rows){row[0], row[1], row[2], row[3]});
    for (int i = 0; i < N; i++) {
        const rs_thermo at = rs_eos_at(eos, lnrho[i], lnt[i]);
        const double p_over_rho = at.p / exp(lnrho[i]);
        CHECK_CLOSE(row[0][i], at.chi_rho * p_over_rho, 2e-8);
        CHECK_CLOSE(row[1][i], at.chi_t * p_over_rho, 2e-8);
        CHECK_CLOSE(row[2][i], 1 / (at.cv * at.t), 2e-8);
        CHECK_CLOSE(row[3][i], p_over_rho, 1e-13);
        rs_eos_row(eos, 1, (const double[8]){lnrho[i], NAN, -1e300, 1e300},
                   (const double[8]){lnt[i], 1, INFINITY},
                   &(rs_eos_rows){alone[0], alone[1], alone[2], alone[3]});
        for (int field = 0; field < 4; field++)
            CHECK(alone[field][0] == row[field][i]);
    }
}

/* From 10 K to 1e9 K, with densities from 1e-26 to 1e8 shuffled along each row. */
static void check_everywhere(rs_eos_kind kind, double x, double z)
{
    rs_eos *const eos = make(kind, x, z);
    for (int shift = 0; shift < 35; shift += 5) {
        double lnrho[ROOM] = {0}, lnt[ROOM] = {0};
        for (int i = 0; i < N; i++) {
            const double rho = pow(10, (13 * i + shift) % 35 - 26), t = pow(10, 1 + i / 25.25);
            lnrho[i] = log(rho);
            lnt[i] = log(t);
            const double p =
                kind == RS_EOS_SAHA ? saha_pressure(x, z, rho, t) : gas_constant * rho * t / 0.6;
            CHECK_CLOSE(rs_eos_at(eos, lnrho[i], lnt[i]).p, p, 2e-8);
            check_identities(eos, lnrho[i], lnt[i]);
        }
        check_row(eos, lnrho, lnt);
    }
    rs_eos_free(eos);
}

static void check_limits(void)
{
    rs_eos *const solar = make(RS_EOS_SAHA, NAN, NAN), *const pure = make(RS_EOS_SAHA, 1, NAN);
    rs_eos *const ideal = make(RS_EOS_IDEAL, NAN, NAN);
    CHECK_CLOSE(rs_eos_at(ideal, -15, 9).gamma1, 1.4, 1e-15);
    CHECK_CLOSE(1 / rs_eos_at(solar, -15, log(1000)).mu, 0.7 + 0.28 / 4, 0.01);
    CHECK_CLOSE(1 / rs_eos_at(solar, -15, log(1e6)).mu, 2 * 0.7 + 0.75 * 0.28, 0.01);
    CHECK_CLOSE(rs_eos_at(solar, -15, log(1e7)).nabla_ad, 0.4, 1e-6);
    CHECK_CLOSE(rs_eos_at(pure, -15, log(1e7)).mu, 1.00794 / 2, 1e-6);
    CHECK(isnan(rs_eos_at(solar, NAN, 9).p));
    rs_eos_free(solar);
    rs_eos_free(pure);
    rs_eos_free(ideal);
}

int main(void)
{
    check_everywhere(RS_EOS_IDEAL, NAN, NAN);
    check_everywhere(RS_EOS_SAHA, 0.7, 0.02);
    check_everywhere(RS_EOS_SAHA, 1, 0);
    check_everywhere(RS_EOS_SAHA, 0, 0);
    check_everywhere(RS_EOS_SAHA, 1e-3, 0.5);
    check_limits();
    return check_result();
}

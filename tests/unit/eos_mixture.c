/* The mixture against the identities of thermodynamics, and against limits that are known. */
#include "base/constants.h"
#include "check.h"
#include "gas/mixture.h"

static rs_eos *gas_of(rs_eos_kind kind, double hydrogen, double metals)
{
    const rs_physics physics = {.eos = kind, .hydrogen = hydrogen, .metals = metals};
    rs_error err = {0};
    rs_eos *eos = NULL;
    CHECK(rs_eos_create(&physics, &eos, &err) == RS_OK);
    return eos;
}

/* T ds = de + p d(1 / rho), and the derivatives are those of p and e. */
static void check_point(const rs_eos *eos, double lnrho, double lnt)
{
    const double h = 1e-5, tolerance = 2e-6;
    const rs_thermo at = rs_eos_at(eos, lnrho, lnt);
    const rs_thermo hot = rs_eos_at(eos, lnrho, lnt + h), cold = rs_eos_at(eos, lnrho, lnt - h);
    const rs_thermo dense = rs_eos_at(eos, lnrho + h, lnt), thin = rs_eos_at(eos, lnrho - h, lnt);
    const double r = at.p / exp(lnrho + lnt);
    CHECK(at.e > 0 && at.cv > 0 && at.chi_rho > 0 && at.gamma1 > 1);
    CHECK(at.gamma1 < 1.667 || lnrho > log(RS_IDEAL_DENSITY)); /* repulsion stiffens dense gas */
    CHECK_CLOSE((hot.e - cold.e) / (2 * h * at.t), at.cv, tolerance);
    CHECK_CLOSE((hot.s - cold.s) / (2 * h), at.cv, tolerance);
    CHECK_CLOSE(log(hot.p / cold.p) / (2 * h), at.chi_t, tolerance);
    CHECK_CLOSE(log(dense.p / thin.p) / (2 * h), at.chi_rho, tolerance);
    CHECK_CLOSE((thin.s - dense.s) / (2 * h), r * at.chi_t, tolerance);
    CHECK_NEAR((dense.e - thin.e) / (2 * h * r * at.t), 1 - at.chi_t, tolerance * at.chi_t);
    CHECK_NEAR(rs_eos_lnrho(eos, log(at.p), lnt), lnrho, 1e-11);
    double found = NAN;
    const rs_thermo same = rs_eos_at_pressure(eos, log(at.p), lnt, &found);
    CHECK_NEAR(found, lnrho, 1e-11);
    CHECK_CLOSE(same.cp, at.cp, 1e-9);
    CHECK_CLOSE(same.e, at.e, 1e-9);
}

static void check_row(const rs_eos *eos, double lnrho)
{
    enum { N = 61, ROOM = 64 };
    double rho[ROOM] = {0}, t[ROOM] = {0}, p_rho[ROOM], p_t[ROOM], inverse_heat[ROOM], p[ROOM];
    for (int i = 0; i < N; i++) {
        rho[i] = lnrho;
        t[i] = M_LN10 * (2 + 0.1 * i);
    }
    rs_eos_row(eos, N, rho, t,
               &(rs_eos_rows){.p_rho = p_rho, .p_t = p_t, .inverse_heat = inverse_heat, .p = p});
    for (int i = 0; i < N; i++) {
        const rs_thermo at = rs_eos_at(eos, lnrho, t[i]);
        check_point(eos, lnrho, t[i]);
        CHECK_CLOSE(p[i], at.p / exp(lnrho), 1e-8);
        CHECK_CLOSE(p_rho[i], p[i] * at.chi_rho, 1e-7);
        CHECK_CLOSE(p_t[i], p[i] * at.chi_t, 1e-7);
        CHECK_CLOSE(inverse_heat[i], 1 / (at.cv * at.t), 1e-7);
    }
}

static void check_consistency(void)
{
    static const rs_composition mixes[] = {
        {.hydrogen = NAN, .metals = NAN},  {.hydrogen = 1, .metals = 0},
        {.hydrogen = 0, .metals = 0},      {.hydrogen = 0, .metals = 1},
        {.hydrogen = 0.7, .metals = 0},    {.hydrogen = 0.9, .metals = 0.1},
        {.hydrogen = 1e-9, .metals = 1e-9}};
    for (size_t m = 0; m < RS_LENGTH(mixes); m++) {
        rs_eos *const eos = gas_of(RS_EOS_MIXTURE, mixes[m].hydrogen, mixes[m].metals);
        for (int decade = -20; decade <= 1; decade++)
            check_row(eos, M_LN10 * decade);
        check_row(eos, log(1.3 * RS_IDEAL_DENSITY));
        rs_eos_free(eos);
    }
}

static void check_hydrogen(void)
{
    rs_eos *const eos = gas_of(RS_EOS_MIXTURE, 1, 0);
    const rs_thermo cold = rs_eos_at(eos, log(1e-6), log(300));
    CHECK_CLOSE(cold.mu, 2.016, 1e-6);
    /* cp of normal hydrogen in J/mol/K (Leachman et al. 2009). */
    CHECK_CLOSE(cold.cp * 2.016, 28.85e7, 5e-3);
    CHECK_CLOSE(rs_eos_at(eos, log(1e-6), log(200)).cp * 2.016, 27.27e7, 0.01);
    CHECK_CLOSE(rs_eos_at(eos, log(1e-6), log(100)).cp * 2.016, 22.56e7, 0.025);
    /* The JANAF tables: H2 has 130.68 J/mol/K at 298.15 K and 1 bar. */
    const double lnt = log(298.15);
    CHECK_CLOSE(rs_eos_at(eos, rs_eos_lnrho(eos, log(1e6), lnt), lnt).s * 2.016, 130.68e7, 3e-3);
    CHECK_CLOSE(rs_eos_at(eos, log(1e-6), log(1e7)).mu, 0.504, 1e-6);
    rs_eos_free(eos);

    /* They also give log10 of p(H) / sqrt(p(H2)), in bar, as -0.803 at 3000 K. */
    const rs_mixture gas = rs_mixture_of((rs_composition){.hydrogen = 1, .metals = 0});
    rs_mixture_point at;
    gas.point(&gas.recipe, log(1e-6), log(3000), &at);
    const double bar = 1e-6 * RS_GAS_CONSTANT * 3000 / 1e6;
    CHECK_NEAR(log10(at.hydrogen[0] * bar / sqrt(at.molecules * bar)), -0.803, 0.015);
}

/* Without metals and molecules the two gases differ only in the zero of their energy. */
static void check_against_saha(void)
{
    rs_eos *const mixture = gas_of(RS_EOS_MIXTURE, 0.7, 0), *const saha =
                                                                gas_of(RS_EOS_SAHA, 0.7, 0);
    for (int i = 0; i < 30; i++) {
        const double lnt = log(7000) + 0.1 * i;
        const rs_thermo one = rs_eos_at(mixture, -23, lnt), other = rs_eos_at(saha, -23, lnt);
        CHECK_CLOSE(one.p, other.p, 1e-4);
        CHECK_CLOSE(one.s, other.s, 1e-4);
        CHECK_CLOSE(one.cp, other.cp, 3e-4);
    }
    rs_eos_free(mixture);
    rs_eos_free(saha);
}

/* rho, T, p and n_e from the table that TSO.jl has for the Sun of Magg et al. (2022). */
static void check_against_table(void)
{
    static const double rows[][4] = {
        {1.8464e-11, 2556.14, 3.076, 6.006e+07},    {2.0971e-08, 2556.14, 2417, 1.476e+10},
        {9.885e-06, 2556.14, 9.039e+05, 6.53e+11},  {1.8464e-11, 3493.1, 4.215, 7.722e+08},
        {2.0971e-08, 3493.1, 4731, 1.249e+11},      {9.885e-06, 3493.1, 1.474e+06, 9.668e+12},
        {1.8464e-11, 4484.48, 5.413, 2.457e+09},    {2.0971e-08, 4484.48, 6143, 7.819e+11},
        {9.885e-06, 4484.48, 2.554e+06, 5.319e+13}, {1.8464e-11, 5757.23, 7.03, 1.037e+11},
        {2.0971e-08, 5757.23, 7893, 4.131e+12},     {9.885e-06, 5757.23, 3.658e+06, 2.917e+14},
        {1.8464e-11, 8117.14, 15.01, 4.657e+12},    {2.0971e-08, 8117.14, 1.139e+04, 2.405e+14},
        {9.885e-06, 8117.14, 5.24e+06, 5.585e+15},  {1.8464e-11, 12182, 28.34, 8.111e+12},
        {2.0971e-08, 12182, 2.578e+04, 5.405e+15},  {9.885e-06, 12182, 8.179e+06, 1.883e+17},
        {1.8464e-11, 18282.4, 44.12, 8.741e+12},    {2.0971e-08, 18282.4, 4.852e+04, 9.3e+15},
        {9.885e-06, 18282.4, 1.627e+07, 1.772e+18}, {1.8464e-11, 29206, 71.08, 8.816e+12},
        {2.0971e-08, 29206, 8.07e+04, 1.001e+16},   {9.885e-06, 29206, 3.599e+07, 4.207e+18}};
    const rs_mixture gas = rs_mixture_of((rs_composition){.hydrogen = NAN, .metals = NAN});
    for (size_t i = 0; i < RS_LENGTH(rows); i++) {
        const double lnrho = log(rows[i][0]), lnt = log(rows[i][1]);
        CHECK_CLOSE(rs_eos_at(&gas.base, lnrho, lnt).p, rows[i][2], 0.03);
        CHECK_CLOSE(rs_mixture_electrons(&gas, lnrho, lnt), rows[i][3], 0.15);
    }
}

/* X, Z, rho, T, p, Gamma1 and nabla_ad in the solar Model S (Christensen-Dalsgaard et al. 1996).
 * They include radiation, which has under 0.1% of the pressure. */
static void check_against_sun(void)
{
    static const double rows[][7] = {
        {0.7373, 0.01806, 1.30054e-3, 94291.69, 1.5356e10, 1.5789, 0.34047},
        {0.7373, 0.01806, 0.0120478, 359401.7, 5.7976e11, 1.6669, 0.39135},
        {0.7338, 0.01835, 0.20051, 2278861, 6.2404e13, 1.6645, 0.39632},
        {0.7147, 0.01935, 2.44043, 4571453, 1.5019e15, 1.6668, 0.3971},
        {0.3373, 0.02031, 153.857, 1.566759e7, 2.3488e17, 1.6683, 0.39673}};
    for (size_t i = 0; i < RS_LENGTH(rows); i++) {
        const double *const row = rows[i];
        rs_eos *const eos = gas_of(RS_EOS_MIXTURE, row[0], row[1]);
        const rs_thermo gas = rs_eos_at(eos, log(row[2]), log(row[3]));
        CHECK_CLOSE(gas.p, row[4], 0.01);
        CHECK_CLOSE(gas.gamma1, row[5], 0.01);
        CHECK_CLOSE(gas.nabla_ad, row[6], 0.02);
        rs_eos_free(eos);
    }
}

/* Saha's equation alone leaves two fifths of the hydrogen neutral at the first of these. */
static void check_pressure_ionisation(void)
{
    const rs_mixture gas = rs_mixture_of((rs_composition){.hydrogen = 0.7, .metals = 0});
    const double all = (0.7 / 1.008 + 0.3 / 2.0013) / RS_ATOMIC_MASS;
    CHECK_CLOSE(rs_mixture_electrons(&gas, log(100), log(1e7)), 100 * all, 0.01);
    CHECK_CLOSE(rs_mixture_electrons(&gas, 0, log(1e6)), all, 0.05);
}

/* A row is a vector, in which thin and dense gas may meet. */
static void check_neighbours(void)
{
    enum { N = 8 };
    rs_eos *const eos = gas_of(RS_EOS_MIXTURE, NAN, NAN);
    double lnrho[RS_PAD + N] = {0}, lnt[RS_PAD + N] = {0}, out[2][4][RS_PAD + N];
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < N; i++) {
            lnrho[i] = i > 0 && pass > 0 ? -1 : -14;
            lnt[i] = i > 0 && pass > 0 ? 6 : 9.3;
        }
        double(*const o)[RS_PAD + N] = out[pass];
        rs_eos_row(eos, N, lnrho, lnt,
                   &(rs_eos_rows){.p_rho = o[0], .p_t = o[1], .inverse_heat = o[2], .p = o[3]});
    }
    for (int k = 0; k < 4; k++)
        CHECK(out[0][k][0] == out[1][k][0]);
    rs_eos_free(eos);
}

/* Cold, ionising and dense gas share the vectors, and the last of these is not full. */
static void check_batch(void)
{
    enum { N = RS_EOS_BATCH - 3 };
    rs_eos *const eos = gas_of(RS_EOS_MIXTURE, 0.7346, 0.0169);
    double lnrho[N], lnt[N];
    rs_thermo batch[N];
    for (int i = 0; i < N; i++) {
        lnrho[i] = -25 + (i * 7 % N) * 0.75;
        lnt[i] = 5.5 + 0.35 * i;
    }
    rs_eos_batch(eos, N, lnrho, lnt, true, batch);
    for (int i = 0; i < N; i++) {
        const rs_thermo one = rs_eos_at(eos, lnrho[i], lnt[i]);
        CHECK_CLOSE(batch[i].p, one.p, 1e-11);
        CHECK_CLOSE(batch[i].e, one.e, 1e-11);
        CHECK_CLOSE(batch[i].s, one.s, 1e-11);
        CHECK_CLOSE(batch[i].cp, one.cp, 1e-11);
        CHECK_CLOSE(batch[i].c_s, one.c_s, 1e-11);
        CHECK_CLOSE(batch[i].n_e, one.n_e, 1e-11);
        rs_thermo alone;
        rs_eos_batch(eos, 1, lnrho + i, lnt + i, false, &alone);
        CHECK(alone.e == batch[i].e); /* an exact restart needs that */
    }
    rs_eos_free(eos);
}

int main(void)
{
    check_against_sun();
    check_pressure_ionisation();
    check_neighbours();
    check_batch();
    check_against_table();
    check_consistency();
    check_hydrogen();
    check_against_saha();
    return check_result();
}

/* The Saha equations, solved for the amount y of free electrons. With K for each stage,
 *
 *     y n(next) / n(this) = K = weight (m_u / rho) (2 pi m_e k T / h^2)^(3/2) exp(-T_stage / T),
 *
 * and y must equal the ions' charge. Single points take the same path as rows. */
#include "base/constants.h"
#include "base/simd.h"
#include "gas/saha.h"

/* Rows are worked in several short passes over this many vectors. In one long chain of roots and
 * quotients the processor could not overlap a vector with the next. */
enum { BLOCK = 16, NEWTON_MAX = 40 };

/* The relative error that is left in y. Newton's method leaves its square in the pressure. */
#define ROW_TOLERANCE 1e-8
#define POINT_TOLERANCE 1e-14

typedef struct {
    vd hydrogen, helium1, helium2;
} stages;

typedef struct {
    vd h0, h1, he0, he1, he2; /* the fraction with each charge */
    stages variance;          /* each stage's part of -d charge / d ln y */
    vd cross;                 /* what helium's two stages share of theirs */
    vd total;                 /* all three */
    vd scale;                 /* 1 / (y + total) */
    vd step;                  /* Newton's, in ln y */
} balance;

typedef struct {
    vd particles, by_rho, by_t; /* p / (rho R T), and that times chi_rho and chi_t */
    vd heat;                    /* cv / R */
} response;

/* Beyond these bounds a stage is empty or full to the last bit, and products would leave the range
 * of doubles. The floors keep the stages in order, so that cold gas needs no iteration. */
RS_INLINE vd constant(vd ln_k, double floor)
{
    return v_exp(v_min(v_set(100), v_max(v_set(floor), ln_k)));
}

RS_INLINE stages constants(const rs_saha_mixture *mix, vd lnrho, vd lnt, vd inverse_t)
{
    const vd ln_room = (mix->ln_quantum - lnrho) + 1.5 * lnt;
    return (stages){constant(ln_room - RS_T_HYDROGEN * inverse_t, -120),
                    4 * constant(ln_room - RS_T_HELIUM_1 * inverse_t, -200),
                    constant(ln_room - RS_T_HELIUM_2 * inverse_t, -300)};
}

/* Adds to y the electrons that one stage alone would give. */
RS_INLINE vd add_stage(vd y, vd k, double amount)
{
    const vd half = 0.5 * (y + k), product = amount * k;
    return y + product / (half + v_sqrt(half * half + product));
}

/* Exact where the stages ionise one after another, and too high where they overlap. */
RS_INLINE vd first_guess(const rs_saha_mixture *mix, stages k)
{
    const vd y = add_stage(v_set(0), k.hydrogen, mix->hydrogen);
    return add_stage(add_stage(y, k.helium1, mix->helium), k.helium2, mix->helium);
}

RS_INLINE balance balance_at(const rs_saha_mixture *mix, stages k, vd y)
{
    const vd neutral = y * y, single = y * k.helium1, twice = k.helium1 * k.helium2;
    const vd per_hydrogen = 1 / (y + k.hydrogen), per_helium = 1 / (neutral + single + twice);
    balance b = {.h0 = y * per_hydrogen,
                 .h1 = k.hydrogen * per_hydrogen,
                 .he0 = neutral * per_helium,
                 .he1 = single * per_helium,
                 .he2 = twice * per_helium};
    const vd protons = mix->hydrogen * b.h1;
    const vd lost_two = mix->helium * b.he2, charge = mix->helium * b.he1 + 2 * lost_two;
    b.cross = lost_two * b.he0;
    b.variance = (stages){protons * b.h0, charge * b.he0, lost_two * b.he1 + 2 * b.cross};
    b.total = b.variance.hydrogen + b.variance.helium1 + b.variance.helium2;
    b.scale = 1 / (y + b.total);
    b.step = (protons + charge - y) * b.scale;
    return b;
}

/* Keeps y positive, whatever the start. */
RS_INLINE vd improve(const rs_saha_mixture *mix, stages k, vd y)
{
    return y + y * balance_at(mix, k, y).step;
}

/* A lane that has converged stays as it is, so that its neighbours cannot change its result. */
RS_INLINE balance converge(const rs_saha_mixture *mix, stages k, vd *y, double tolerance)
{
    balance b = balance_at(mix, k, *y);
    for (int pass = 0; pass < NEWTON_MAX && v_any(v_abs(b.step) > tolerance); pass++) {
        *y = v_select(v_abs(b.step) > tolerance, *y + *y * b.step, *y);
        b = balance_at(mix, k, *y);
    }
    return b;
}

/* The derivatives are covariances of an atom's charge and of its energy over k T, which rises by
 * d ln K / d ln T with each stage. */
RS_INLINE response respond(const rs_saha_mixture *mix, const balance *b, vd y, vd inverse_t)
{
    const stages rise = {1.5 + RS_T_HYDROGEN * inverse_t, 1.5 + RS_T_HELIUM_1 * inverse_t,
                         1.5 + RS_T_HELIUM_2 * inverse_t};
    const stages part = {b->variance.hydrogen * rise.hydrogen, b->variance.helium1 * rise.helium1,
                         b->variance.helium2 * rise.helium2};
    const vd both = part.hydrogen + part.helium1 + part.helium2;
    const vd gap = rise.helium2 - rise.helium1;
    const vd energy = part.hydrogen * rise.hydrogen + part.helium1 * rise.helium1 +
                      part.helium2 * rise.helium2 - b->cross * gap * gap;
    const vd particles = mix->nuclei + y + y * b->step, freed = y * b->scale;
    return (response){particles, particles - freed * b->total, particles + freed * both,
                      1.5 * particles + energy - both * both * b->scale};
}

static void block(const rs_saha_mixture *mix, ptrdiff_t start, ptrdiff_t end, const double *lnrho,
                  const double *lnt, rs_eos_rows out)
{
    const ptrdiff_t count = (end - start + VL - 1) / VL;
    vd inverse_t[BLOCK], y[BLOCK];
    stages k[BLOCK];
    for (ptrdiff_t v = 0, i = start; v < count; v++, i += VL)
        inverse_t[v] = v_exp(-v_load(lnt + i));
    for (ptrdiff_t v = 0, i = start; v < count; v++, i += VL)
        k[v] = constants(mix, v_load(lnrho + i), v_load(lnt + i), inverse_t[v]);
    for (ptrdiff_t v = 0; v < count; v++)
        y[v] = first_guess(mix, k[v]);
    for (ptrdiff_t v = 0; v < count; v++)
        y[v] = improve(mix, k[v], y[v]);
    for (ptrdiff_t v = 0, i = start; v < count; v++, i += VL) {
        const balance b = converge(mix, k[v], &y[v], ROW_TOLERANCE);
        const response r = respond(mix, &b, y[v], inverse_t[v]);
        const vd rt = RS_GAS_CONSTANT / inverse_t[v];
        v_store(out.p + i, rt * r.particles);
        v_store(out.p_rho + i, rt * r.by_rho);
        v_store(out.p_t + i, rt * r.by_t);
        v_store(out.inverse_heat + i, 1 / (rt * r.heat));
    }
}

void RS_SIMD(rs_saha_row)(const rs_eos *eos, ptrdiff_t n, const double *lnrho, const double *lnt,
                          const rs_eos_rows *out)
{
    const ptrdiff_t length = (ptrdiff_t)BLOCK * VL;
    const rs_saha_mixture mix = ((const rs_saha *)eos)->mix;
    for (ptrdiff_t i = 0; i < n; i += length)
        block(&mix, i, i + length < n ? i + length : n, lnrho, lnt, *out);
}

rs_saha_point RS_SIMD(rs_saha_solve)(const rs_saha_mixture *mix, double lnrho, double lnt)
{
    const vd inverse_t = v_exp(v_set(-lnt));
    const stages k = constants(mix, v_set(lnrho), v_set(lnt), inverse_t);
    vd y = first_guess(mix, k);
    const balance b = converge(mix, k, &y, POINT_TOLERANCE);
    const response r = respond(mix, &b, y, inverse_t);
    return (rs_saha_point){.electrons = y[0],
                           .hydrogen = {b.h0[0], b.h1[0]},
                           .helium = {b.he0[0], b.he1[0], b.he2[0]},
                           .chi_rho = r.by_rho[0] / r.particles[0],
                           .chi_t = r.by_t[0] / r.particles[0],
                           .cv = RS_GAS_CONSTANT * r.heat[0]};
}

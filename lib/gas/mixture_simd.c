/* The equilibrium of the mixture, solved for the amount y of free electrons. Each ionisation obeys
 * y n(next) / n(this) = K, and hydrogen also n(H)^2 / n(H2) = K. Single points take the same path
 * as rows. */
#include "base/constants.h"
#include "base/simd.h"
#include "gas/mixture.h"

enum { PASSES_MAX = 60 };

/* The relative error that is left in y. */
#define ROW_TOLERANCE 1e-9
#define POINT_TOLERANCE 1e-13

/* H2 is a classical rotor and a harmonic oscillator. Their ladders end where it breaks, or it would
 * form again in hot gas. The quantum is the mean of the lowest few, in K. */
static const double T_ROTATION = 85.35, T_VIBRATION = 5650, VIBRATIONS = 14;

/* What a vector's lanes hold. A row has a point in each. A single point has a metal in each, since
 * they are most of its work. */
typedef enum { POINTS, METALS } lanes;

RS_INLINE int metal_vectors(lanes hold)
{
    return hold == METALS ? (RS_METALS + VL - 1) / VL : RS_METALS;
}

RS_INLINE vd of_metal(const double *values, ptrdiff_t m, lanes hold)
{
    return hold == METALS ? v_load(values + m * VL) : v_set(values[m]);
}

/* Completes a sum over the metals' vectors. */
RS_INLINE vd all_metals(vd sum, lanes hold)
{
    return hold == METALS ? v_set(v_sum(sum)) : sum;
}

typedef struct {
    vd states;       /* the partition function */
    vd energy, heat; /* over k T, and its derivative over k */
} molecule;

typedef struct {
    vd inverse_t;
    molecule h2;
    vd per_pair; /* 1 / K of the molecule */
    vd hydrogen, helium1, helium2, metals[RS_METALS];
} constants;

typedef struct {
    vd y, molecules, hydrogen[2], helium[3];
    vd metals[RS_METALS][2];
    vd per_hydrogen, per_helium; /* 1 / the sum of each amount times its nuclei squared */
    vd charge, variance;         /* of the ions, and -d charge / d ln y */
} amounts;

/* Sums over the reactions of the products of what each changes: the number of particles n, their
 * energy over k T, e, and the ions' charge c. */
typedef struct {
    vd nn, ne, ee, nc, ec;
} covariance;

typedef struct {
    vd particles, by_rho, by_t; /* p / (rho R T), and that times chi_rho and chi_t */
    vd heat;                    /* cv / R */
} response;

/* An endless ladder of steps x k T has the partition function 1 / gap. */
typedef struct {
    vd gap, energy, heat;
} ladder;

RS_INLINE ladder ladder_of(vd x)
{
    const vd factor = v_exp(v_max(v_set(-200), -x)), gap = 1 - factor, ratio = x / gap;
    return (ladder){.gap = gap, .energy = ratio * factor, .heat = ratio * ratio * factor};
}

RS_INLINE molecule molecule_at(vd inverse_t)
{
    const vd beta = v_max(v_set(1e-10), inverse_t);
    const ladder spin_end = ladder_of(RS_T_MOLECULE * beta), swing = ladder_of(T_VIBRATION * beta);
    const ladder swing_end = ladder_of(VIBRATIONS * T_VIBRATION * beta);
    return (molecule){.states = spin_end.gap * swing_end.gap / (2 * T_ROTATION * beta * swing.gap),
                      .energy = 1 - spin_end.energy + swing.energy - swing_end.energy,
                      .heat = 1 - spin_end.heat + swing.heat - swing_end.heat};
}

/* Beyond these bounds a stage is empty or full to the last bit, and products would leave the range
 * of doubles. */
RS_INLINE vd bounded_exp(vd x, double floor)
{
    return v_exp(v_min(v_set(150), v_max(v_set(floor), x)));
}

RS_INLINE void find_constants(const rs_mixture_recipe *recipe, vd lnrho, vd lnt, lanes hold,
                              constants *k)
{
    const vd beta = v_exp(-lnt), ln_room = (recipe->ln_quantum - lnrho) + 1.5 * lnt;
    k->inverse_t = beta;
    k->h2 = molecule_at(beta);
    k->per_pair =
        k->h2.states * bounded_exp(RS_T_MOLECULE * beta - ln_room - recipe->ln_pair, -200);
    k->hydrogen = bounded_exp(ln_room - RS_T_HYDROGEN * beta, -200);
    k->helium1 = 4 * bounded_exp(ln_room - RS_T_HELIUM_1 * beta, -220);
    k->helium2 = bounded_exp(ln_room - RS_T_HELIUM_2 * beta, -300);
    for (int m = 0; m < metal_vectors(hold); m++)
        k->metals[m] = bounded_exp(ln_room + of_metal(recipe->metals.ln_weights, m, hold) -
                                       of_metal(recipe->metals.t_ion, m, hold) * beta,
                                   -200);
}

RS_INLINE void set_hydrogen(double nuclei, vd atoms, vd ionised, vd per_pair, amounts *a)
{
    a->molecules = atoms * atoms * per_pair;
    a->hydrogen[0] = atoms;
    a->hydrogen[1] = atoms * ionised;
    a->per_hydrogen = nuclei > 0 ? 1 / (nuclei + 2 * a->molecules) : v_set(0);
    a->charge = a->hydrogen[1];
    a->variance = a->hydrogen[1] * (atoms + 4 * a->molecules) * a->per_hydrogen;
}

RS_INLINE void share_hydrogen(double nuclei, const constants *k, vd per_y, amounts *a)
{
    const vd ionised = k->hydrogen * per_y, half = 0.5 + 0.5 * ionised;
    const vd atoms = nuclei / (half + v_sqrt(half * half + 2 * nuclei * k->per_pair));
    set_hydrogen(nuclei, atoms, ionised, k->per_pair, a);
}

/* The same at a given pressure. The constants are then those of the density p / (R T), the true one
 * is mu times that, and particles other than electrons have the part `heavy` of the pressure. With
 * m = mu n(H) / nuclei, that part is a quadratic in m. Returns the amount of those particles. */
RS_INLINE vd share_hydrogen_at_pressure(const rs_mixture_recipe *recipe, const constants *k,
                                        vd per_y, vd heavy, amounts *a)
{
    const double nuclei = recipe->nuclei.hydrogen,
                 others = recipe->nuclei.helium + recipe->metals.total;
    const vd ionised = k->hydrogen * per_y, pairs = nuclei * k->per_pair;
    const vd half = 0.5 * (nuclei + others) * (1 + ionised);
    const vd m = heavy / (half + v_sqrt(half * half + pairs * (nuclei + 2 * others) * heavy));
    const vd per_atom = 1 + ionised + 2 * pairs * m;
    set_hydrogen(nuclei, nuclei / per_atom, ionised, k->per_pair * (m * per_atom), a);
    return a->molecules + a->hydrogen[0] + a->hydrogen[1] + others;
}

RS_INLINE void share_helium(double nuclei, const constants *k, vd per_y, amounts *a)
{
    const vd once = k->helium1 * per_y, twice = once * (k->helium2 * per_y);
    const vd atoms = nuclei / (1 + once + twice);
    a->helium[0] = atoms;
    a->helium[1] = atoms * once;
    a->helium[2] = atoms * twice;
    a->per_helium = v_set(nuclei > 0 ? 1 / nuclei : 0);
    a->charge += a->helium[1] + 2 * a->helium[2];
    a->variance +=
        (atoms * (a->helium[1] + 4 * a->helium[2]) + a->helium[1] * a->helium[2]) * a->per_helium;
}

RS_INLINE void share_metals(const double *nuclei, const constants *k, vd per_y, lanes hold,
                            amounts *a)
{
    vd charge = v_set(0), variance = v_set(0);
    for (int m = 0; m < metal_vectors(hold); m++) {
        const vd ionised = k->metals[m] * per_y, neutral = 1 / (1 + ionised);
        a->metals[m][0] = of_metal(nuclei, m, hold) * neutral;
        a->metals[m][1] = a->metals[m][0] * ionised;
        charge += a->metals[m][1];
        variance += a->metals[m][1] * neutral;
    }
    a->charge += all_metals(charge, hold);
    a->variance += all_metals(variance, hold);
}

/* Newton's method on the charge as a function of 1 / y, in which it is linear both for a stage that
 * is full and for one that has hardly begun. */
RS_INLINE vd better_electrons(vd y, vd charge, vd variance)
{
    const vd half = 0.5 * (charge - variance);
    return half + v_sqrt(half * half + variance * y);
}

/* A lane that has converged stays as it is, so that its neighbours cannot change its result. */
RS_INLINE void converge(const rs_mixture_recipe *recipe, const constants *k, double tolerance,
                        lanes hold, amounts *a)
{
    a->y = v_set(recipe->most_electrons);
    for (int pass = 0;; pass++) {
        const vd per_y = 1 / a->y;
        share_hydrogen(recipe->nuclei.hydrogen, k, per_y, a);
        share_helium(recipe->nuclei.helium, k, per_y, a);
        share_metals(recipe->metals.nuclei, k, per_y, hold, a);
        const vmask open = v_abs(a->charge - a->y) > tolerance * a->y;
        if (!v_any(open) || pass == PASSES_MAX)
            return;
        a->y = v_select(open, better_electrons(a->y, a->charge, a->variance), a->y);
    }
}

/* One iteration finds the density too, as the ionisation depends only on the electrons' pressure.
 * Its unknown is the ratio of the electrons to all other particles. */
RS_INLINE void converge_at_pressure(const rs_mixture_recipe *recipe, const constants *k, amounts *a)
{
    vd ratio = v_set(1);
    for (int pass = 0;; pass++) {
        const vd per_y = 1 + 1 / ratio, heavy = 1 / (1 + ratio);
        const vd others = share_hydrogen_at_pressure(recipe, k, per_y, heavy, a);
        share_helium(recipe->nuclei.helium, k, per_y, a);
        share_metals(recipe->metals.nuclei, k, per_y, METALS, a);
        a->y = ratio * others;
        if (!v_any(v_abs(a->charge - a->y) > POINT_TOLERANCE * a->y) || pass == PASSES_MAX)
            return;
        ratio = better_electrons(a->y, a->charge, a->variance * heavy) / others;
    }
}

RS_INLINE void react(covariance *sum, vd weight, double particles, vd energy, double charge)
{
    sum->nn += weight * (particles * particles);
    sum->nc += weight * (particles * charge);
    sum->ne += weight * energy * particles;
    sum->ec += weight * energy * charge;
    sum->ee += weight * energy * energy;
}

RS_INLINE covariance metal_reactions(const rs_mixture_metals *metals, vd beta, const amounts *a,
                                     lanes hold)
{
    covariance sum = {0};
    for (int m = 0; m < metal_vectors(hold); m++)
        react(&sum, a->metals[m][0] * a->metals[m][1] * of_metal(metals->per_nuclei, m, hold), 1,
              1.5 + of_metal(metals->t_ion, m, hold) * beta, 1);
    return (covariance){all_metals(sum.nn, hold), all_metals(sum.ne, hold),
                        all_metals(sum.ee, hold), all_metals(sum.nc, hold),
                        all_metals(sum.ec, hold)};
}

/* Each pair of an element's forms is a reaction, weighted by the product of their amounts. */
RS_INLINE covariance reactions(const rs_mixture_metals *metals, const constants *k,
                               const amounts *a, lanes hold)
{
    const vd beta = k->inverse_t, parting = 1.5 + RS_T_MOLECULE * beta - k->h2.energy;
    const vd proton = 1.5 + RS_T_HYDROGEN * beta;
    const vd first = 1.5 + RS_T_HELIUM_1 * beta, second = 1.5 + RS_T_HELIUM_2 * beta;
    covariance sum = metal_reactions(metals, beta, a, hold);
    react(&sum, a->molecules * a->hydrogen[0] * a->per_hydrogen, 1, parting, 0);
    react(&sum, a->molecules * a->hydrogen[1] * a->per_hydrogen, 3, parting + 2 * proton, 2);
    react(&sum, a->hydrogen[0] * a->hydrogen[1] * a->per_hydrogen, 1, proton, 1);
    react(&sum, a->helium[0] * a->helium[1] * a->per_helium, 1, first, 1);
    react(&sum, a->helium[1] * a->helium[2] * a->per_helium, 1, second, 1);
    react(&sum, a->helium[0] * a->helium[2] * a->per_helium, 2, first + second, 2);
    return sum;
}

/* The gas stays neutral, which takes the part along the charge out of each covariance. */
RS_INLINE response respond(const rs_mixture_recipe *recipe, const constants *k, const amounts *a,
                           lanes hold)
{
    const covariance sum = reactions(&recipe->metals, k, a, hold);
    const vd scale = 1 / (a->y + a->variance);
    const vd particles = a->y + a->molecules + a->hydrogen[0] + a->hydrogen[1] +
                         (recipe->nuclei.helium + recipe->metals.total);
    return (response){.particles = particles,
                      .by_rho = particles - (sum.nn - sum.nc * scale * sum.nc),
                      .by_t = particles + (sum.ne - sum.nc * scale * sum.ec),
                      .heat = 1.5 * particles + a->molecules * k->h2.heat +
                              (sum.ee - sum.ec * scale * sum.ec)};
}

void RS_SIMD(rs_mixture_row)(const rs_eos *eos, ptrdiff_t n, const double *lnrho, const double *lnt,
                             const rs_eos_rows *out)
{
    const rs_mixture_recipe *const recipe = &((const rs_mixture *)eos)->recipe;
    for (ptrdiff_t i = 0; i < n; i += VL) {
        constants k;
        amounts a;
        find_constants(recipe, v_first(v_load(lnrho + i), n - i, 0),
                       v_first(v_load(lnt + i), n - i, 20), POINTS, &k);
        converge(recipe, &k, ROW_TOLERANCE, POINTS, &a);
        const response r = respond(recipe, &k, &a, POINTS);
        const vd rt = RS_GAS_CONSTANT / k.inverse_t;
        v_store(out->p + i, rt * r.particles);
        v_store(out->p_rho + i, rt * r.by_rho);
        v_store(out->p_t + i, rt * r.by_t);
        v_store(out->inverse_heat + i, 1 / (rt * r.heat));
    }
}

RS_INLINE void describe(const rs_mixture_recipe *recipe, const constants *k, const amounts *a,
                        rs_mixture_point *point)
{
    const response r = respond(recipe, k, a, METALS);
    point->electrons = a->y[0];
    point->molecules = a->molecules[0];
    for (int charge = 0; charge < 2; charge++)
        point->hydrogen[charge] = a->hydrogen[charge][0];
    for (int charge = 0; charge < 3; charge++)
        point->helium[charge] = a->helium[charge][0];
    for (int m = 0; m < RS_METALS; m++)
        for (int charge = 0; charge < 2; charge++)
            point->metals[m][charge] = a->metals[m / VL][charge][m % VL];
    point->particles = r.particles[0];
    point->molecule_states = k->h2.states[0];
    point->molecule_energy = k->h2.energy[0];
    point->chi_rho = r.by_rho[0] / r.particles[0];
    point->chi_t = r.by_t[0] / r.particles[0];
    point->cv = RS_GAS_CONSTANT * r.heat[0];
}

void RS_SIMD(rs_mixture_solve)(const rs_mixture_recipe *recipe, double lnrho, double lnt,
                               rs_mixture_point *point)
{
    constants k;
    amounts a;
    find_constants(recipe, v_set(lnrho), v_set(lnt), METALS, &k);
    converge(recipe, &k, POINT_TOLERANCE, METALS, &a);
    describe(recipe, &k, &a, point);
}

void RS_SIMD(rs_mixture_solve_at_pressure)(const rs_mixture_recipe *recipe, double lnp, double lnt,
                                           rs_mixture_point *point)
{
    constants k;
    amounts a;
    find_constants(recipe, v_set(lnp - lnt - log(RS_GAS_CONSTANT)), v_set(lnt), METALS, &k);
    converge_at_pressure(recipe, &k, &a);
    describe(recipe, &k, &a, point);
}

/* Of a positive normal number x = 2^n f with f near 1, by the series of 2 artanh((f - 1) / (f +
 * 1)).
 */
RS_INLINE vd logarithm(vd x)
{
    const vbits biased = ((vbits)x + ((vbits)v_set(1) - (vbits)v_set(M_SQRT1_2))) >> 52;
    const vd n = (vd)(biased | (vbits)v_set(0x1p52)) - (0x1p52 + 1023);
    const vd f = (vd)((vbits)x - ((biased - 1023) << 52)), r = (f - 1) / (f + 1), r2 = r * r;
    vd sum = v_set(0);
#pragma GCC unroll 10
    for (int power = 19; power > 0; power -= 2)
        sum = sum * r2 + 2.0 / power;
    return n * M_LN2 + r * sum;
}

double RS_SIMD(rs_mixture_mixing)(const double *amount, const double *ln_weight)
{
    vd sum = v_set(0);
    for (ptrdiff_t i = 0; i < RS_SPECIES_LANES; i += VL) {
        const vd n = v_load(amount + i);
        sum += n * (v_load(ln_weight + i) - logarithm(v_max(v_set(1e-300), n)));
    }
    return v_sum(sum);
}

/* The equilibrium of the mixture, solved for the amount y of free electrons. Each ionisation obeys
 * y n(next) / n(this) = K, and hydrogen also n(H)^2 / n(H2) = K. Single points take the same path
 * as rows. */
#include "gas/excess_simd.h"

enum { PASSES_MAX = 60 };

/* The relative error that is left in y. */
#define ROW_TOLERANCE 1e-9
#define POINT_TOLERANCE 1e-13

/* H2 is a classical rotor and a harmonic oscillator. Their levels end where it dissociates, or it
 * would form again in hot gas. The quantum is the mean of the lowest few, in K. */
static const double T_VIBRATION = 5650, VIBRATIONS = 14;

/* What a vector's lanes hold. A row has a point in each. A single point has a metal in each, since
 * they are most of its work. */
typedef enum { POINTS, METALS } lanes;

R_INLINE int metal_vectors(lanes hold)
{
    return hold == METALS ? (RS_METALS + RL - 1) / RL : RS_METALS;
}

R_INLINE vr of_metal(const double *values, ptrdiff_t m, lanes hold)
{
    return hold == METALS ? r_load(values + m * RL) : r_set(values[m]);
}

/* Completes a sum over the metals' vectors. */
R_INLINE vr all_metals(vr sum, lanes hold)
{
    return hold == METALS ? r_set(r_sum(sum)) : sum;
}

typedef struct {
    vr states;       /* the partition function */
    vr energy, heat; /* over k T, and its derivative over k */
} molecule;

/* What the excess free energy adds to a reaction: to -ln K, to the particles that it makes, and to
 * the energy over k T that it takes. */
typedef struct {
    vr cost, particles, energy;
} shift;

typedef struct {
    shift parting, proton, first, second; /* a metal's is the proton's */
} shifts;

typedef struct {
    bool is_ideal; /* in every lane; `excess` is then not set */
    excess excess;
    shifts shifts;
    vr inverse_t;
    molecule h2;
    vr per_pair; /* 1 / K of the molecule */
    vr hydrogen, helium1, helium2, metals[RS_METALS];
} equilibria;

typedef struct {
    vr y, molecules, hydrogen[2], helium[3];
    vr metals[RS_METALS][2];
    vr per_hydrogen, per_helium; /* 1 / the sum of each amount times its nuclei squared */
    vr charge, variance;         /* of the ions, and -d charge / d ln y */
} amounts;

/* Sums over the reactions of the products of what each changes: the number of particles n, their
 * energy over k T, e, and the ions' charge c. */
typedef struct {
    vr nn, ne, ee, nc, ec;
} covariance;

typedef struct {
    vr particles;
    vr pressure, by_rho, by_t; /* p / (rho R T), and that times chi_rho and chi_t */
    vr heat;                   /* cv / R */
    vr excess, excess_t;       /* of the free energy over R T, and its slope in ln T */
} mixture_response;

/* An oscillator with quantum x k T has the partition function 1 / gap. */
typedef struct {
    vr gap, energy, heat;
} oscillator;

R_INLINE oscillator oscillator_of(vr x)
{
    const vr factor = r_exp(r_max(r_set(-200), -x)), gap = 1 - factor, ratio = x / gap;
    return (oscillator){.gap = gap, .energy = ratio * factor, .heat = ratio * ratio * factor};
}

R_INLINE molecule molecule_at(vr inverse_t)
{
    const vr beta = r_max(r_set(1e-10), inverse_t);
    const oscillator rotation_end = oscillator_of(RS_T_MOLECULE * beta),
                     vibration = oscillator_of(T_VIBRATION * beta);
    const oscillator vibration_end = oscillator_of(VIBRATIONS * T_VIBRATION * beta);
    return (molecule){.states = rotation_end.gap * vibration_end.gap /
                                (2 * T_ROTATION * beta * vibration.gap),
                      .energy = 1 - rotation_end.energy + vibration.energy - vibration_end.energy,
                      .heat = 1 - rotation_end.heat + vibration.heat - vibration_end.heat};
}

/* Beyond these bounds a stage is empty or full to the last bit, and products would leave the range
 * of doubles. */
R_INLINE vr bounded_exp(vr x, double floor)
{
    return r_exp(r_min(r_set(150), r_max(r_set(floor), x)));
}

R_INLINE shift shift_of(jet change)
{
    return (shift){.cost = change.value, .particles = change.r, .energy = -change.t};
}

R_INLINE shifts shifts_of(const excess *x)
{
    const jet *const bound = x->bound, pair = jet_line(0, 2, x->charge[0]);
    return (shifts){
        .parting = shift_of(jet_plus(jet_line(0, 2, bound[RS_BOUND_H]), -1, bound[RS_BOUND_H2])),
        .proton = shift_of(jet_plus(pair, -1, bound[RS_BOUND_H])),
        .first =
            shift_of(jet_plus(jet_plus(pair, 1, bound[RS_BOUND_HE_ION]), -1, bound[RS_BOUND_HE])),
        .second = shift_of(jet_plus(x->charge[1], -1, bound[RS_BOUND_HE_ION]))};
}

R_INLINE void find_shifts(const rs_mixture_constants *recipe, vr lnrho, vr lnt, equilibria *k)
{
    k->is_ideal = !r_any(is_dense(lnrho)) && !r_any(is_cold(lnt));
    if (k->is_ideal) {
        const shift none = {.cost = r_set(0), .particles = r_set(0), .energy = r_set(0)};
        k->shifts.parting = k->shifts.proton = k->shifts.first = k->shifts.second = none;
    } else {
        find_excess(recipe, lnrho, lnt, &k->excess);
        k->shifts = shifts_of(&k->excess);
    }
}

/* Needs the shifts. */
R_INLINE void find_constants(const rs_mixture_constants *recipe, vr lnrho, vr lnt, lanes hold,
                             equilibria *k)
{
    const vr beta = r_exp(-lnt), ln_quantum = (recipe->ln_quantum - lnrho) + 1.5 * lnt;
    const shifts *const s = &k->shifts;
    k->inverse_t = beta;
    k->h2 = molecule_at(beta);
    k->per_pair =
        k->h2.states *
        bounded_exp(RS_T_MOLECULE * beta - ln_quantum - recipe->ln_pair + s->parting.cost, -200);
    const vr ln_single = ln_quantum - s->proton.cost;
    k->hydrogen = bounded_exp(ln_single - RS_T_HYDROGEN * beta, -200);
    k->helium1 = 4 * bounded_exp(ln_quantum - s->first.cost - RS_T_HELIUM_1 * beta, -220);
    k->helium2 = bounded_exp(ln_quantum - s->second.cost - RS_T_HELIUM_2 * beta, -300);
    for (int m = 0; m < metal_vectors(hold); m++)
        k->metals[m] = bounded_exp(ln_single + of_metal(recipe->metals.ln_weights, m, hold) -
                                       of_metal(recipe->metals.t_ion, m, hold) * beta,
                                   -200);
}

R_INLINE void set_hydrogen(double nuclei, vr atoms, vr ionised, vr per_pair, amounts *a)
{
    a->molecules = atoms * atoms * per_pair;
    a->hydrogen[0] = atoms;
    a->hydrogen[1] = atoms * ionised;
    a->per_hydrogen = nuclei > 0 ? 1 / (nuclei + 2 * a->molecules) : r_set(0);
    a->charge = a->hydrogen[1];
    a->variance = a->hydrogen[1] * (atoms + 4 * a->molecules) * a->per_hydrogen;
}

R_INLINE void share_hydrogen(double nuclei, const equilibria *k, vr per_y, amounts *a)
{
    const vr ionised = k->hydrogen * per_y, half = 0.5 + 0.5 * ionised;
    const vr atoms = nuclei / (half + r_sqrt(half * half + 2 * nuclei * k->per_pair));
    set_hydrogen(nuclei, atoms, ionised, k->per_pair, a);
}

/* The same at a given pressure. The constants are then those of the density p / (R T), the true one
 * is mu times that, and particles other than electrons have the part `heavy` of the pressure. With
 * m = mu n(H) / nuclei, that part is a quadratic in m. Returns the amount of those particles. */
R_INLINE vr share_hydrogen_at_pressure(const rs_mixture_constants *recipe, const equilibria *k,
                                       vr per_y, vr heavy, amounts *a)
{
    const double nuclei = recipe->nuclei.hydrogen,
                 others = recipe->nuclei.helium + recipe->metals.total;
    const vr ionised = k->hydrogen * per_y, pairs = nuclei * k->per_pair;
    const vr half = 0.5 * (nuclei + others) * (1 + ionised);
    const vr m = heavy / (half + r_sqrt(half * half + pairs * (nuclei + 2 * others) * heavy));
    const vr per_atom = 1 + ionised + 2 * pairs * m;
    set_hydrogen(nuclei, nuclei / per_atom, ionised, k->per_pair * (m * per_atom), a);
    return a->molecules + a->hydrogen[0] + a->hydrogen[1] + others;
}

R_INLINE void share_helium(double nuclei, const equilibria *k, vr per_y, amounts *a)
{
    const vr once = k->helium1 * per_y, twice = once * (k->helium2 * per_y);
    const vr atoms = nuclei / (1 + once + twice);
    a->helium[0] = atoms;
    a->helium[1] = atoms * once;
    a->helium[2] = atoms * twice;
    a->per_helium = r_set(nuclei > 0 ? 1 / nuclei : 0);
    a->charge += a->helium[1] + 2 * a->helium[2];
    a->variance +=
        (atoms * (a->helium[1] + 4 * a->helium[2]) + a->helium[1] * a->helium[2]) * a->per_helium;
}

R_INLINE void share_metals(const double *nuclei, const equilibria *k, vr per_y, lanes hold,
                           amounts *a)
{
    vr charge = r_set(0), variance = r_set(0);
    for (int m = 0; m < metal_vectors(hold); m++) {
        const vr ionised = k->metals[m] * per_y, neutral = 1 / (1 + ionised);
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
R_INLINE vr better_electrons(vr y, vr charge, vr variance)
{
    const vr half = 0.5 * (charge - variance);
    return half + r_sqrt(half * half + variance * y);
}

/* A lane that has converged stays as it is, so that its neighbours cannot change its result. */
R_INLINE void converge(const rs_mixture_constants *recipe, const equilibria *k, double tolerance,
                       lanes hold, amounts *a)
{
    a->y = r_set(recipe->most_electrons);
    for (int pass = 0;; pass++) {
        const vr per_y = 1 / a->y;
        share_hydrogen(recipe->nuclei.hydrogen, k, per_y, a);
        share_helium(recipe->nuclei.helium, k, per_y, a);
        share_metals(recipe->metals.nuclei, k, per_y, hold, a);
        const vr_mask open = r_less(tolerance * a->y, r_abs(a->charge - a->y));
        if (!r_any(open) || pass == PASSES_MAX)
            return;
        a->y = r_select(open, better_electrons(a->y, a->charge, a->variance), a->y);
    }
}

/* One iteration finds the density too, as the ionisation depends only on the electrons' pressure.
 * Its unknown is the ratio of the electrons to all other particles. */
R_INLINE void converge_at_pressure(const rs_mixture_constants *recipe, const equilibria *k,
                                   amounts *a)
{
    vr ratio = r_set(1);
    for (int pass = 0;; pass++) {
        const vr per_y = 1 + 1 / ratio, heavy = 1 / (1 + ratio);
        const vr others = share_hydrogen_at_pressure(recipe, k, per_y, heavy, a);
        share_helium(recipe->nuclei.helium, k, per_y, a);
        share_metals(recipe->metals.nuclei, k, per_y, METALS, a);
        a->y = ratio * others;
        if (!r_any(r_less(POINT_TOLERANCE * a->y, r_abs(a->charge - a->y))) || pass == PASSES_MAX)
            return;
        ratio = better_electrons(a->y, a->charge, a->variance * heavy) / others;
    }
}

R_INLINE void react(covariance *sum, vr weight, vr particles, vr energy, double charge)
{
    const vr n = weight * particles, e = weight * energy;
    sum->nn += n * particles;
    sum->nc += n * charge;
    sum->ne += e * particles;
    sum->ec += e * charge;
    sum->ee += e * energy;
}

R_INLINE covariance metal_reactions(const rs_mixture_metals *metals, const equilibria *k,
                                    const amounts *a, lanes hold)
{
    const vr particles = 1 + k->shifts.proton.particles, motion = 1.5 + k->shifts.proton.energy;
    covariance sum = {0};
    for (int m = 0; m < metal_vectors(hold); m++)
        react(&sum, a->metals[m][0] * a->metals[m][1] * of_metal(metals->per_nuclei, m, hold),
              r_set(1), motion + of_metal(metals->t_ion, m, hold) * k->inverse_t, 1);
    const vr nc = particles * all_metals(sum.nc, hold), ec = all_metals(sum.ec, hold);
    return (covariance){.nn = particles * nc,
                        .ne = particles * ec,
                        .ee = all_metals(sum.ee, hold),
                        .nc = nc,
                        .ec = ec};
}

/* A reaction that makes one more particle, and takes this energy over k T beside its motion. */
R_INLINE shift splitting(shift added, vr energy)
{
    return (shift){.particles = 1 + added.particles, .energy = 1.5 + energy + added.energy};
}

/* Each pair of an element's forms is a reaction, weighted by the product of their amounts. */
R_INLINE covariance reactions(const rs_mixture_metals *metals, const equilibria *k,
                              const amounts *a, lanes hold)
{
    const vr beta = k->inverse_t;
    const shift parting = splitting(k->shifts.parting, RS_T_MOLECULE * beta - k->h2.energy),
                proton = splitting(k->shifts.proton, RS_T_HYDROGEN * beta),
                first = splitting(k->shifts.first, RS_T_HELIUM_1 * beta),
                second = splitting(k->shifts.second, RS_T_HELIUM_2 * beta);
    const vr h2 = a->molecules * a->per_hydrogen, *const h = a->hydrogen, *const he = a->helium;
    covariance sum = metal_reactions(metals, k, a, hold);
    react(&sum, h2 * h[0], parting.particles, parting.energy, 0);
    react(&sum, h2 * h[1], parting.particles + 2 * proton.particles,
          parting.energy + 2 * proton.energy, 2);
    react(&sum, h[0] * h[1] * a->per_hydrogen, proton.particles, proton.energy, 1);
    react(&sum, he[0] * he[1] * a->per_helium, first.particles, first.energy, 1);
    react(&sum, he[1] * he[2] * a->per_helium, second.particles, second.energy, 1);
    react(&sum, he[0] * he[2] * a->per_helium, first.particles + second.particles,
          first.energy + second.energy, 2);
    return sum;
}

/* The whole excess, with its derivatives at fixed amounts. */
R_INLINE jet total_excess(const excess *x, const amounts *a, lanes hold)
{
    vr metals[2] = {0};
    for (int m = 0; m < metal_vectors(hold); m++)
        for (int charge = 0; charge < 2; charge++)
            metals[charge] += a->metals[m][charge];
    const vr bound[RS_BOUND_SPECIES] = {[RS_BOUND_H2] = a->molecules,
                                        [RS_BOUND_H] = a->hydrogen[0] + all_metals(metals[0], hold),
                                        [RS_BOUND_HE] = a->helium[0],
                                        [RS_BOUND_HE_ION] = a->helium[1]};
    const vr singles = a->y + a->hydrogen[1] + a->helium[1] + all_metals(metals[1], hold);
    jet sum = jet_add(jet_add(x->common, singles, x->charge[0]), a->helium[2], x->charge[1]);
    for (int i = 0; i < RS_BOUND_SPECIES; i++)
        sum = jet_add(sum, bound[i], x->bound[i]);
    return sum;
}

/* The gas stays neutral, which takes the part along the charge out of each covariance. */
R_INLINE mixture_response respond(const rs_mixture_constants *recipe, const equilibria *k,
                                  const amounts *a, lanes hold)
{
    const covariance sum = reactions(&recipe->metals, k, a, hold);
    jet more = {0};
    if (!k->is_ideal)
        more = total_excess(&k->excess, a, hold);
    const vr scale = 1 / (a->y + a->variance);
    const vr particles = a->y + a->molecules + a->hydrogen[0] + a->hydrogen[1] +
                         (recipe->nuclei.helium + recipe->metals.total);
    const vr pressure = particles + more.r;
    return (mixture_response){.particles = particles,
                              .pressure = pressure,
                              .by_rho = pressure + more.rr - (sum.nn - sum.nc * scale * sum.nc),
                              .by_t = pressure + more.rt + (sum.ne - sum.nc * scale * sum.ec),
                              .heat = 1.5 * particles + a->molecules * k->h2.heat -
                                      (more.t + more.tt) + (sum.ee - sum.ec * scale * sum.ec),
                              .excess = more.value,
                              .excess_t = more.t};
}

void RS_SIMD(rs_mixture_row)(const rs_eos *eos, ptrdiff_t n, const double *lnrho, const double *lnt,
                             const rs_eos_rows *out)
{
    const rs_mixture_constants *const recipe = &((const rs_mixture *)eos)->recipe;
    for (ptrdiff_t i = 0; i < n; i += RL) {
        equilibria k;
        amounts a;
        const vr ln_density = r_fill_beyond(r_load(lnrho + i), n - i, -20),
                 ln_temperature = r_fill_beyond(r_load(lnt + i), n - i, 20);
        find_shifts(recipe, ln_density, ln_temperature, &k);
        find_constants(recipe, ln_density, ln_temperature, POINTS, &k);
        converge(recipe, &k, ROW_TOLERANCE, POINTS, &a);
        const mixture_response r = respond(recipe, &k, &a, POINTS);
        const vr rt = RS_GAS_CONSTANT / k.inverse_t;
        r_store(out->p + i, rt * r.pressure);
        r_store(out->p_rho + i, rt * r.by_rho);
        r_store(out->p_t + i, rt * r.by_t);
        r_store(out->inverse_heat + i, 1 / (rt * r.heat));
    }
}

/* Over R. It is zero for molecules and the other elements' atoms at rest, and so always positive.
 */
R_INLINE vr energy_of(const rs_mixture_constants *recipe, const equilibria *k, const amounts *a,
                      const mixture_response *r, lanes hold)
{
    vr metals = r_set(0);
    for (int m = 0; m < metal_vectors(hold); m++)
        metals += a->metals[m][1] * of_metal(recipe->metals.t_ion, m, hold);
    return (1.5 * r->particles + a->molecules * k->h2.energy - r->excess_t) / k->inverse_t +
           (a->hydrogen[0] + a->hydrogen[1]) * (RS_T_MOLECULE / 2) +
           a->hydrogen[1] * RS_T_HYDROGEN + (a->helium[1] + a->helium[2]) * RS_T_HELIUM_1 +
           a->helium[2] * RS_T_HELIUM_2 + all_metals(metals, hold);
}

R_INLINE vr mixing_term(vr amount, vr ln_weight)
{
    return amount * (ln_weight - logarithm(r_max(r_set(1e-300), amount)));
}

/* That of entropy_at in mixture.c, over R, with a point in each lane. */
R_INLINE vr entropy_of(const rs_mixture *gas, const equilibria *k, const amounts *a,
                       const mixture_response *r, vr lnrho, vr lnt)
{
    const vr light[RS_LIGHT_SPECIES] = {a->y,         a->molecules, a->hydrogen[0], a->hydrogen[1],
                                        a->helium[0], a->helium[1], a->helium[2]};
    vr sum = r->particles * (2.5 + gas->recipe.ln_quantum + 1.5 * lnt - lnrho) - r->excess -
             r->excess_t + a->molecules * (k->h2.energy + logarithm(k->h2.states));
    for (int i = 0; i < RS_LIGHT_SPECIES; i++)
        sum += mixing_term(light[i], r_set(gas->ln_weight[i]));
    for (int i = 0; i < 2 * RS_METALS; i++)
        sum += mixing_term(a->metals[i / 2][i % 2], r_set(gas->ln_weight[RS_LIGHT_SPECIES + i]));
    return sum;
}

/* The lanes beyond `count` repeat the last value. */
R_INLINE vr load_some(const double *values, size_t count)
{
    vr x = r_set(0);
    for (size_t lane = 0; lane < RL; lane++)
        x[lane] = values[lane < count ? lane : count - 1];
    return x;
}

void RS_SIMD(rs_mixture_batch)(const rs_eos *eos, size_t n, const double *lnrho, const double *lnt,
                               bool entropy, rs_thermo *gas)
{
    const rs_mixture *const mixture = (const rs_mixture *)eos;
    const rs_mixture_constants *const recipe = &mixture->recipe;
    for (size_t i = 0; i < n; i += RL) {
        equilibria k;
        amounts a;
        const vr ln_density = load_some(lnrho + i, n - i), ln_t = load_some(lnt + i, n - i);
        find_shifts(recipe, ln_density, ln_t, &k);
        find_constants(recipe, ln_density, ln_t, POINTS, &k);
        converge(recipe, &k, POINT_TOLERANCE, POINTS, &a);
        const mixture_response r = respond(recipe, &k, &a, POINTS);
        const vr rho = r_exp(ln_density), t = 1 / k.inverse_t, mu = 1 / r.pressure;
        const vr e = energy_of(recipe, &k, &a, &r, POINTS);
        const vr s = entropy ? entropy_of(mixture, &k, &a, &r, ln_density, ln_t) : r_set(0);
        const vr p = r.pressure * t * rho, n_e = a.y * rho / RS_ATOMIC_MASS;
        for (size_t lane = 0; lane < RL && i + lane < n; lane++)
            gas[i + lane] = (rs_thermo){.p = RS_GAS_CONSTANT * p[lane],
                                        .e = RS_GAS_CONSTANT * e[lane],
                                        .s = RS_GAS_CONSTANT * s[lane],
                                        .cv = RS_GAS_CONSTANT * r.heat[lane],
                                        .chi_rho = r.by_rho[lane] * mu[lane],
                                        .chi_t = r.by_t[lane] * mu[lane],
                                        .mu = mu[lane],
                                        .t = t[lane],
                                        .n_e = n_e[lane]};
    }
}

R_INLINE void describe(const rs_mixture_constants *recipe, const equilibria *k, const amounts *a,
                       rs_mixture_point *point)
{
    const mixture_response r = respond(recipe, k, a, METALS);
    point->electrons = a->y[0];
    point->molecules = a->molecules[0];
    for (int charge = 0; charge < 2; charge++)
        point->hydrogen[charge] = a->hydrogen[charge][0];
    for (int charge = 0; charge < 3; charge++)
        point->helium[charge] = a->helium[charge][0];
    for (int m = 0; m < RS_METALS; m++)
        for (int charge = 0; charge < 2; charge++)
            point->metals[m][charge] = a->metals[m / RL][charge][m % RL];
    point->particles = r.particles[0];
    point->pressure = r.pressure[0];
    point->energy = energy_of(recipe, k, a, &r, METALS)[0];
    point->excess_entropy = -r.excess[0] - r.excess_t[0];
    point->lowering = -k->shifts.proton.cost[0];
    point->molecule_states = k->h2.states[0];
    point->molecule_energy = k->h2.energy[0];
    point->chi_rho = r.by_rho[0] / r.pressure[0];
    point->chi_t = r.by_t[0] / r.pressure[0];
    point->cv = RS_GAS_CONSTANT * r.heat[0];
}

void RS_SIMD(rs_mixture_solve)(const rs_mixture_constants *recipe, double lnrho, double lnt,
                               rs_mixture_point *point)
{
    equilibria k;
    amounts a;
    find_shifts(recipe, r_set(lnrho), r_set(lnt), &k);
    find_constants(recipe, r_set(lnrho), r_set(lnt), METALS, &k);
    converge(recipe, &k, POINT_TOLERANCE, METALS, &a);
    describe(recipe, &k, &a, point);
}

void RS_SIMD(rs_mixture_solve_at_pressure)(const rs_mixture_constants *recipe, double lnp,
                                           double lnt, rs_mixture_point *point)
{
    equilibria k;
    amounts a;
    find_shifts(recipe, r_set(log(RS_IDEAL_DENSITY)), r_set(lnt), &k);
    find_constants(recipe, r_set(lnp - lnt - log(RS_GAS_CONSTANT)), r_set(lnt), METALS, &k);
    converge_at_pressure(recipe, &k, &a);
    describe(recipe, &k, &a, point);
}

double RS_SIMD(rs_mixture_mixing)(const double *amount, const double *ln_weight)
{
    vr sum = r_set(0);
    for (ptrdiff_t i = 0; i < RS_SPECIES_LANES; i += RL)
        sum += mixing_term(r_load(amount + i), r_load(ln_weight + i));
    return r_sum(sum);
}

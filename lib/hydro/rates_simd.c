/* The right-hand side of the gas equations, in one pass. `dims` and `parts`, the number of
 * velocity components, are compile-time constants, so every loop over directions unrolls. */
#include "hydro/kernels.h"
#include "hydro/stencil_simd.h"

#define EACH_AXIS(a) _Pragma("GCC unroll 3") for (int a = 0; a < 3; a++)

typedef struct {
    int dims, parts;
    ptrdiff_t stride[3];
    double inverse_d[3];
    bool viscous, upwind;
    double nu;
    const double *lnrho, *lnt, *u[3], *density, *nu_shock;
} row;

/* What is known at a vector of points, and the sums over directions. */
typedef struct {
    vd carrier[3]; /* the velocity, with the shear flow */
    vd face_below, face_above;
    vd grad_lnrho[3], grad_lnt[3], grad_u[3][3]; /* [component][direction] */
    vd second_u[3][3];
    vd mass_divergence;
    vd mass_upwind, lnt_upwind; /* times 120 and 60 */
} local;

RS_INLINE bool among(int count, int axis)
{
    return count > (axis == RS_Z ? 0 : axis + 1);
}

/* Density is upwinded as a flux through faces, so that mass is kept. */
RS_INLINE vd upwind_mass(const local *p, int a, const stencil *lnrho, const stencil *rho,
                         const stencil *carrier)
{
    const vd fifth = fifth_ahead(lnrho);
    const vd ahead = v_abs(carrier->middle + carrier->ahead[0]) * v_min(rho->middle, rho->ahead[0]);
    const vd behind =
        v_abs(carrier->middle + carrier->behind[0]) * v_min(rho->middle, rho->behind[0]);
    if (a == RS_Z)
        return p->face_above * ahead * fifth - p->face_below * behind * (fifth - sixth(lnrho));
    return ahead * fifth - behind * (fifth - sixth(lnrho));
}

RS_INLINE void differentiate(const row *r, ptrdiff_t i, int a, const double *shear_flow, local *p)
{
    const ptrdiff_t stride = r->stride[a];
    const double inverse_d = r->inverse_d[a];
    EACH_AXIS(c)
    {
        if (!among(r->parts, c))
            continue;
        const stencil u = stencil_at(r->u[c] + i, stride);
        p->grad_u[c][a] = inverse_d * first(&u);
        if (r->viscous)
            p->second_u[c][a] = (inverse_d * inverse_d) * second(&u);
    }
    stencil carrier = stencil_at(r->u[a] + i, stride);
    if (a == RS_Y && shear_flow != NULL) {
        const vd flow = v_load(shear_flow + i);
        carrier.middle += flow;
        EACH_AXIS(m)
        {
            carrier.ahead[m] += flow;
            carrier.behind[m] += flow;
        }
    }
    p->carrier[a] = carrier.middle;
    const stencil rho = stencil_at(r->density + i, stride);
    p->mass_divergence += inverse_d * first_product(&rho, &carrier);
    const stencil lnrho = stencil_at(r->lnrho + i, stride);
    p->grad_lnrho[a] = inverse_d * first(&lnrho);
    if (r->upwind)
        p->mass_upwind += inverse_d * upwind_mass(p, a, &lnrho, &rho, &carrier);
    const stencil lnt = stencil_at(r->lnt + i, stride);
    p->grad_lnt[a] = inverse_d * first(&lnt);
    if (r->upwind)
        p->lnt_upwind += inverse_d * v_abs(carrier.middle) * sixth(&lnt);
}

RS_INLINE vd grad_div(const row *r, ptrdiff_t i, int c, const local *p)
{
    vd sum = p->second_u[c][c];
    EACH_AXIS(a)
    {
        if (a != c && among(r->dims, a))
            sum += (0.25 * r->inverse_d[a] * r->inverse_d[c]) *
                   mixed4(r->u[a] + i, r->stride[a < c ? a : c], r->stride[a < c ? c : a]);
    }
    return sum;
}

/* du_c / dx_a + du_a / dx_c, off the diagonal */
RS_INLINE vd shear_rate(const row *r, const local *p, int c, int a)
{
    const bool one = among(r->parts, c) && among(r->dims, a);
    const bool other = among(r->parts, a) && among(r->dims, c);
    return one && other ? p->grad_u[c][a] + p->grad_u[a][c]
           : one        ? p->grad_u[c][a]
                        : p->grad_u[a][c];
}

/* Adds div(stress) / rho to `force`, and returns the heating per gram. */
RS_INLINE vd viscosity(const row *r, ptrdiff_t i, const local *p, vd force[3])
{
    vd divergence = p->grad_u[RS_Z][RS_Z];
    EACH_AXIS(a)
    {
        if (a != RS_Z && among(r->dims, a))
            divergence += p->grad_u[a][a];
    }
    const vd shock = r->nu_shock != NULL ? v_load(r->nu_shock + i) : v_set(0);
    vd strain = (-2.0 / 3) * divergence * divergence; /* becomes 2 S^2 */
    EACH_AXIS(c)
    {
        if (!among(r->parts, c))
            continue;
        vd shear_force = v_set(0);
        EACH_AXIS(a)
        {
            const vd rate = a == c ? 2 * p->grad_u[c][c] : shear_rate(r, p, c, a);
            if (among(r->dims, a))
                shear_force += p->second_u[c][a] + rate * p->grad_lnrho[a];
            if (among(r->dims, a) && (a >= c || !among(r->dims, c)))
                strain += rate * (a == c ? p->grad_u[c][c] : rate);
        }
        force[c] += r->nu * shear_force;
        if (!among(r->dims, c))
            continue;
        force[c] += (shock + r->nu / 3) * grad_div(r, i, c, p) +
                    (shock - r->nu * (2.0 / 3)) * divergence * p->grad_lnrho[c];
        if (r->nu_shock != NULL) {
            const stencil around = stencil_at(r->nu_shock + i, r->stride[c]);
            force[c] += divergence * r->inverse_d[c] * first(&around);
        }
    }
    return r->nu * strain + shock * divergence * divergence;
}

RS_INLINE vd by_height(const row *r, const double *profile, ptrdiff_t i, ptrdiff_t k)
{
    return r->dims == 1 ? v_load(profile + i) : v_set(profile[k]);
}

RS_INLINE void accumulate(double *rate, double keep, vd value)
{
    v_store(rate, keep == 0 ? value : keep * v_load(rate) + value);
}

/* The processor cannot follow this many streams, so ask for what the next plane will be the first
 * to read. */
RS_INLINE void fetch_stencils(const row *r, ptrdiff_t at)
{
    const double *const fields[] = {r->lnrho,   r->lnt,     r->u[RS_X], r->u[RS_Y],
                                    r->u[RS_Z], r->density, r->nu_shock};
#pragma GCC unroll 7
    for (size_t f = 0; f < RS_LENGTH(fields); f++)
        if (fields[f] != NULL)
            __builtin_prefetch(fields[f] + at, 0, 2);
}

RS_INLINE void fetch_ahead(const rs_rhs *rhs, const row *r, ptrdiff_t at, ptrdiff_t i,
                           ptrdiff_t halo)
{
    const ptrdiff_t up = r->stride[RS_Z];
    fetch_stencils(r, i + (RS_GHOSTS + 1) * up);
    if (halo != 0)
        fetch_stencils(r, i + (RS_GHOSTS + 1) * up + halo);
#pragma GCC unroll 5
    for (int v = 0; v < RS_VARIABLES; v++)
        __builtin_prefetch(rhs->rates[v] + at + i + up, 1, 2);
    if (rhs->q != NULL && rhs->root_k != NULL) {
        __builtin_prefetch(rhs->q + at + i + up, 0, 2);
        __builtin_prefetch(rhs->root_k + at + i + up, 0, 2);
    }
}

RS_INLINE void rates(const rs_rhs *shared, ptrdiff_t at, ptrdiff_t k, ptrdiff_t halo,
                     const rs_eos_rows *rows, int dims, int parts)
{
    const rs_rhs rhs = *shared; /* copies, which the stores below cannot alias */
    const rs_eos_rows thermo = *rows;
    const rs_gas *const gas = rhs.gas;
    const rs_physics *const physics = &gas->physics;
    const ptrdiff_t count = gas->mesh.row_length;
    const double spin = rs_gas_rotates(gas) ? physics->omega : 0;
    const double turn_y = (2 - physics->shear) * spin;
    const double alpha = 1.5 * physics->alpha * physics->omega;
    const double inverse_c = 1 / physics->c_light;
    row r = {dims,
             parts,
             .viscous = physics->nu > 0 || gas->nu_shock != NULL,
             physics->upwind,
             physics->nu,
             gas->f[RS_LNRHO] + at,
             gas->f[RS_LNT] + at,
             .density = rhs.density + at,
             gas->nu_shock != NULL ? gas->nu_shock + at : NULL};
    EACH_AXIS(a)
    {
        r.stride[a] = a == (dims == 1 ? RS_Z : RS_X) ? 1 : gas->mesh.stride[a];
        r.inverse_d[a] = among(dims, a) ? 1 / gas->mesh.box.d[a] : 0;
        r.u[a] = among(parts, a) ? gas->f[RS_UX + a] + at : NULL;
    }
    for (ptrdiff_t i = 0; i < count; i += VL) {
        if (dims == 3)
            fetch_ahead(&rhs, &r, at, i, halo);
        local p = {.face_below = by_height(&r, rhs.below, i, k),
                   .face_above = by_height(&r, rhs.above, i, k)};
        vd force[3] = {{0}, {0}, -by_height(&r, rhs.gravity, i, k)};
        vd lnrho_carried = v_set(0);
        vd lnt_carried = v_set(0);
        EACH_AXIS(a)
        {
            if (!among(dims, a))
                continue;
            differentiate(&r, i, a, rhs.shear_flow, &p);
            lnrho_carried += p.carrier[a] * p.grad_lnrho[a];
            lnt_carried += p.carrier[a] * p.grad_lnt[a];
            force[a] -=
                v_load(thermo.p_rho + i) * p.grad_lnrho[a] + v_load(thermo.p_t + i) * p.grad_lnt[a];
            EACH_AXIS(c)
            {
                if (among(parts, c))
                    force[c] -= p.carrier[a] * p.grad_u[c][a];
            }
        }
        const vd volume = 1 / v_load(r.density + i);
        vd heat = by_height(&r, rhs.heating, i, k) * volume;
        if (r.viscous)
            heat += viscosity(&r, i, &p, force);
        if (alpha != 0)
            heat += alpha * v_load(thermo.p + i);
        if (rhs.root_k != NULL) {
            const vd root_k = v_load(rhs.root_k + at + i);
            const vd kappa = root_k * root_k * volume;
            if (rhs.q != NULL)
                heat += kappa * v_load(rhs.q + at + i);
            EACH_AXIS(a)
            {
                if (among(dims, a) && rhs.flux[a] != NULL)
                    force[a] += inverse_c * kappa * v_load(rhs.flux[a] + at + i);
            }
        }
        if (parts == 3 && spin != 0) {
            force[RS_X] += 2 * spin * v_load(r.u[RS_Y] + i);
            force[RS_Y] -= turn_y * v_load(r.u[RS_X] + i);
        }
        force[RS_Z] *= by_height(&r, rhs.open, i, k);
        const vd expansion = p.mass_divergence * volume - lnrho_carried;
        accumulate(rhs.rates[RS_LNRHO] + at + i, rhs.keep,
                   ((1.0 / 120) * p.mass_upwind - p.mass_divergence) * volume);
        accumulate(rhs.rates[RS_LNT] + at + i, rhs.keep,
                   (1.0 / 60) * p.lnt_upwind - lnt_carried +
                       v_load(thermo.inverse_heat + i) *
                           (heat - v_load(thermo.p_t + i) * expansion));
        EACH_AXIS(c)
        {
            if (among(parts, c))
                accumulate(rhs.rates[RS_UX + c] + at + i, rhs.keep, force[c]);
        }
    }
}

void RS_SIMD(rs_rates_row)(const rs_rhs *rhs, ptrdiff_t at, ptrdiff_t k, ptrdiff_t halo,
                           const rs_eos_rows *thermo)
{
    const int dims = rhs->gas->mesh.dims;
    const bool all = rhs->gas->f[RS_UY] != NULL;
    if (dims == 3)
        rates(rhs, at, k, halo, thermo, 3, 3);
    else if (dims == 2 && all)
        rates(rhs, at, k, halo, thermo, 2, 3);
    else if (dims == 2)
        rates(rhs, at, k, halo, thermo, 2, 2);
    else if (all)
        rates(rhs, at, k, halo, thermo, 1, 3);
    else
        rates(rhs, at, k, halo, thermo, 1, 1);
}

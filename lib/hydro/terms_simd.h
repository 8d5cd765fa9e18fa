/* The terms of the gas equations that need derivatives, at a vector of points. `dims` and `parts`
 * are compile-time constants, so every loop over directions unrolls. */
#ifndef RS_HYDRO_TERMS_SIMD_H
#define RS_HYDRO_TERMS_SIMD_H

#include "hydro/stencil_simd.h"
#include "model/state.h"

#define EACH_AXIS(a) _Pragma("GCC unroll 3") for (int a = 0; a < 3; a++)

typedef struct {
    int dims, parts; /* of the grid, and of the velocity */
    bool viscous, upwind, sheared;
    double nu;
    const double *lnrho, *lnt, *density, *nu_shock, *u[3];
    ptrdiff_t stride[3];
    double first[3], second[3], mixed[3]; /* scales of the differences; mixed by the third axis */
} terms;

/* What is known at the points, and the sums over directions. */
typedef struct {
    vd shear_flow, face_below, face_above;
    vd carrier[3];                               /* the velocity, with the shear flow */
    vd grad_lnrho[3], grad_lnt[3], grad_u[3][3]; /* [component][direction] */
    vd second_u[3][3];
    vd mass_divergence;
    vd mass_upwind, lnt_upwind; /* the first is twice its term */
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

RS_INLINE void differentiate(const terms *r, ptrdiff_t i, int a, local *p)
{
    const ptrdiff_t stride = r->stride[a];
    const double inverse_d = r->first[a];
    EACH_AXIS(c)
    {
        if (!among(r->parts, c))
            continue;
        const stencil u = stencil_at(r->u[c] + i, stride);
        p->grad_u[c][a] = inverse_d * first(&u);
        if (r->viscous)
            p->second_u[c][a] = r->second[a] * second(&u);
    }
    stencil carrier = stencil_at(r->u[a] + i, stride);
    if (a == RS_Y && r->sheared) {
        carrier.middle += p->shear_flow;
        EACH_AXIS(m)
        {
            carrier.ahead[m] += p->shear_flow;
            carrier.behind[m] += p->shear_flow;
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

RS_INLINE vd grad_div(const terms *r, ptrdiff_t i, int c, const local *p)
{
    vd sum = p->second_u[c][c];
    EACH_AXIS(a)
    {
        if (a != c && among(r->dims, a))
            sum += r->mixed[3 - a - c] *
                   mixed(r->u[a] + i, r->stride[a < c ? a : c], r->stride[a < c ? c : a]);
    }
    return sum;
}

/* du_c / dx_a + du_a / dx_c, off the diagonal */
RS_INLINE vd shear_rate(const terms *r, const local *p, int c, int a)
{
    const bool one = among(r->parts, c) && among(r->dims, a);
    const bool other = among(r->parts, a) && among(r->dims, c);
    return one && other ? p->grad_u[c][a] + p->grad_u[a][c]
           : one        ? p->grad_u[c][a]
                        : p->grad_u[a][c];
}

/* Adds div(stress) / rho to `force`, and returns the heating per gram. */
RS_INLINE vd viscosity(const terms *r, ptrdiff_t i, const local *p, vd force[3])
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
            force[c] += divergence * r->first[c] * first(&around);
        }
    }
    return r->nu * strain + shock * divergence * divergence;
}

#endif

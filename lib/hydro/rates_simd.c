/* The right-hand side of the gas equations and the Runge-Kutta update, in one pass. */
#include "hydro/kernels.h"
#include "hydro/terms_simd.h"

/* Copies of all that the loop reads, which its stores cannot alias. */
typedef struct {
    terms t;
    rs_rhs rhs;
    rs_eos_rows thermo;
    double spin, turn_y, alpha, inverse_c;
} constants;

RS_INLINE constants gather(const rs_rhs *rhs, const rs_tile *tile, int dims, int parts)
{
    const rs_gas *const gas = rhs->gas;
    const rs_physics *const physics = &gas->physics;
    const double *const d = gas->mesh.box.d;
    const double spin = rs_gas_rotates(gas) ? physics->omega : 0;
    constants c = {{dims, parts, physics->nu > 0 || gas->nu_shock != NULL, physics->upwind,
                    dims == 3 && rhs->shear_flow != NULL, physics->nu, gas->f[RS_LNRHO],
                    gas->f[RS_LNT], rhs->density, .nu_shock = gas->nu_shock},
                   *rhs,
                   tile->thermo,
                   spin,
                   (2 - physics->shear) * spin,
                   1.5 * physics->alpha * physics->omega,
                   1 / physics->c_light};
    EACH_AXIS(a)
    {
        const int b = (a + 1) % 3;
        c.t.u[a] = gas->f[RS_UX + a];
        c.t.stride[a] = a == (dims == 1 ? RS_Z : RS_X) ? 1 : gas->mesh.stride[a];
        c.t.first[a] = among(dims, a) ? FIRST_SCALE / d[a] : 0;
        c.t.second[a] = among(dims, a) ? SECOND_SCALE / (d[a] * d[a]) : 0;
        c.t.mixed[3 - a - b] = among(dims, a) && among(dims, b) ? MIXED_SCALE / (d[a] * d[b]) : 0;
    }
    return c;
}

/* A vector of points: its index in the fields and in its row, and its plane. */
typedef struct {
    ptrdiff_t at, i, k;
} place;

RS_INLINE vd by_height(const constants *c, const double *profile, place here)
{
    return c->t.dims == 1 ? v_load(profile + here.i) : v_set(profile[here.k]);
}

/* Adds the forces that need no derivative, and returns the heating per gram. */
RS_INLINE vd sources(const constants *c, place here, vd volume, vd force[3])
{
    const rs_rhs *const rhs = &c->rhs;
    vd heat = by_height(c, rhs->heating, here) * volume;
    if (c->alpha != 0)
        heat += c->alpha * v_load(c->thermo.p + here.i);
    if (rhs->root_k != NULL) {
        const vd root_k = v_load(rhs->root_k + here.at);
        const vd kappa = root_k * root_k * volume;
        if (rhs->q != NULL)
            heat += kappa * v_load(rhs->q + here.at);
        EACH_AXIS(a)
        {
            if (among(c->t.dims, a) && rhs->flux[RS_Z] != NULL)
                force[a] += c->inverse_c * kappa * v_load(rhs->flux[a] + here.at);
        }
    }
    if (c->t.parts == 3 && c->spin != 0) {
        force[RS_X] += 2 * c->spin * v_load(c->t.u[RS_Y] + here.at);
        force[RS_Y] -= c->turn_y * v_load(c->t.u[RS_X] + here.at);
    }
    return heat;
}

RS_INLINE void find_rates(const constants *c, place here, vd rate[RS_VARIABLES])
{
    const terms *const t = &c->t;
    const vd p_rho = v_load(c->thermo.p_rho + here.i);
    const vd p_t = v_load(c->thermo.p_t + here.i);
    local p = {t->sheared ? v_load(c->rhs.shear_flow + here.i) : v_set(0),
               by_height(c, c->rhs.below, here), .face_above = by_height(c, c->rhs.above, here)};
    vd force[3] = {{0}, {0}, -by_height(c, c->rhs.gravity, here)};
    vd lnrho_carried = v_set(0);
    vd lnt_carried = v_set(0);
    EACH_AXIS(a)
    {
        if (!among(t->dims, a))
            continue;
        differentiate(t, here.at, a, &p);
        lnrho_carried += p.carrier[a] * p.grad_lnrho[a];
        lnt_carried += p.carrier[a] * p.grad_lnt[a];
        force[a] = force[a] - p_rho * p.grad_lnrho[a] - p_t * p.grad_lnt[a];
        EACH_AXIS(b)
        {
            if (among(t->parts, b))
                force[b] -= p.carrier[a] * p.grad_u[b][a];
        }
    }
    const vd volume = 1 / v_load(t->density + here.at);
    vd heat = sources(c, here, volume, force);
    if (t->viscous)
        heat += viscosity(t, here.at, &p, force);
    const vd expansion = p.mass_divergence * volume - lnrho_carried;
    rate[RS_LNRHO] = (0.5 * p.mass_upwind - p.mass_divergence) * volume;
    rate[RS_LNT] = p.lnt_upwind - lnt_carried +
                   v_load(c->thermo.inverse_heat + here.i) * (heat - p_t * expansion);
    rate[RS_UX] = force[RS_X];
    rate[RS_UY] = force[RS_Y];
    rate[RS_UZ] = force[RS_Z] * by_height(c, c->rhs.open, here);
}

/* Returns `largest`, raised to the change of ln rho and ln T in the first `lanes`. */
RS_INLINE vd store(const constants *c, ptrdiff_t at, ptrdiff_t lanes, const vd rate[RS_VARIABLES],
                   vd largest)
{
    const double *const values[RS_VARIABLES] = {c->t.lnrho, c->t.lnt, c->t.u[RS_X], c->t.u[RS_Y],
                                                c->t.u[RS_Z]};
#pragma GCC unroll 5
    for (int v = 0; v < RS_VARIABLES; v++) {
        if (v >= RS_UX && !among(c->t.parts, v - RS_UX))
            continue;
        double *const out = c->rhs.out[v] + at;
        if (c->rhs.factor == 0) {
            v_store(out, rate[v]);
            continue;
        }
        const vd now = v_load(values[v] + at);
        vd change = c->rhs.factor * rate[v];
        if (c->rhs.carry != 0)
            change += c->rhs.carry * (now - v_load(out));
        change = v_first(change, lanes, 0);
        v_store(out, now + change);
        if (v < RS_UX)
            largest = v_max(largest, v_min(v_abs(change), v_set(INFINITY)));
    }
    return largest;
}

/* The processor cannot follow this many streams, so ask for what the next plane will be the first
 * to read. */
RS_INLINE void fetch_stencils(const terms *t, ptrdiff_t at)
{
    const double *const fields[] = {t->lnrho,
                                    t->lnt,
                                    t->u[RS_X],
                                    t->u[RS_Y],
                                    t->u[RS_Z],
                                    t->density,
                                    t->nu_shock != NULL ? t->nu_shock : t->density};
#pragma GCC unroll 7
    for (size_t f = 0; f < RS_LENGTH(fields); f++)
        __builtin_prefetch(fields[f] + at + (RS_GHOSTS + 1) * t->stride[RS_Z], 0, 2);
}

/* Near the edge of a tile, `halo` leads to a row outside it. */
RS_INLINE void fetch_ahead(const constants *c, ptrdiff_t at, ptrdiff_t halo)
{
    const ptrdiff_t above = at + c->t.stride[RS_Z];
    fetch_stencils(&c->t, at);
    if (halo != 0)
        fetch_stencils(&c->t, at + halo);
#pragma GCC unroll 5
    for (int v = 0; v < RS_VARIABLES; v++)
        __builtin_prefetch(c->rhs.out[v] + above, 1, 2);
    if (c->rhs.q != NULL && c->rhs.root_k != NULL) {
        __builtin_prefetch(c->rhs.q + above, 0, 2);
        __builtin_prefetch(c->rhs.root_k + above, 0, 2);
    }
}

RS_INLINE double run_tile(const rs_rhs *rhs, const rs_tile *tile, int dims, int parts)
{
    const constants c = gather(rhs, tile, dims, parts);
    const rs_tile box = *tile;
    const ptrdiff_t width = rhs->gas->mesh.row_length;
    vd largest = v_set(0);
    for (ptrdiff_t k = box.k; k < box.k_end; k++) {
        for (ptrdiff_t j = box.j; j < box.j_end; j++) {
            const ptrdiff_t start = j * c.t.stride[RS_Y] + k * c.t.stride[RS_Z];
            const ptrdiff_t outward = j < box.j + RS_GHOSTS ? -1 : j >= box.j_end - RS_GHOSTS;
            rs_eos_row(rhs->gas->eos, width, c.t.lnrho + start, c.t.lnt + start, &tile->thermo);
            for (ptrdiff_t i = 0; i < width; i += VL) {
                const ptrdiff_t at = opaque_index(start + i);
                vd rate[RS_VARIABLES];
                if (dims == 3)
                    fetch_ahead(&c, at, outward * RS_GHOSTS * c.t.stride[RS_Y]);
                find_rates(&c, (place){at, i, k}, rate);
                largest = store(&c, at, width - i, rate, largest);
            }
        }
    }
    return v_largest(largest);
}

double RS_SIMD(rs_rates_tile)(const rs_rhs *rhs, const rs_tile *tile)
{
    const int dims = rhs->gas->mesh.dims;
    const bool all = rhs->gas->f[RS_UY] != NULL;
    if (dims == 3)
        return run_tile(rhs, tile, 3, 3);
    if (dims == 2)
        return all ? run_tile(rhs, tile, 2, 3) : run_tile(rhs, tile, 2, 2);
    return all ? run_tile(rhs, tile, 1, 3) : run_tile(rhs, tile, 1, 1);
}

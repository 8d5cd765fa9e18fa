/* What a magnetic field adds to riemann_simd.h: together they are the HLLD solver (Miyoshi & Kusano
 * 2005), in a form that has no singularity where the fast and the Alfven wave meet.
 *
 * The flux of momentum is given in two parts. One is the mean Maxwell stress of the two cells,
 * whose work reaches the gas as J . E. The rest is an error of that or the solver's viscosity, and
 * its work goes into the gas's flux of energy, which has no Poynting flux. */
#ifndef RS_HYDRO_HLLD_SIMD_H
#define RS_HYDRO_HLLD_SIMD_H

#include "hydro/riemann_simd.h"

#include <string.h>

/* The electric field on an edge comes wholly from upwind once the flow has this Mach number. */
#define UPWIND_MACH R(1.0 / 256)

R_INLINE vr face_reluctivity(const face_row *f, ptrdiff_t i)
{
    return r_min(r_load(f->cells[0] + W_RELUCTIVITY * f->room + i),
                 r_load(f->cells[1] + W_RELUCTIVITY * f->room + i));
}

/* B_t^2, of a cell or a side of a face. */
R_INLINE vr tangential_square(const face_row *f, const real *values)
{
    const vr first = r_load(values + (W_B + (f->axis + 1) % 3) * f->room);
    const vr second = r_load(values + (W_B + (f->axis + 2) % 3) * f->room);
    return first * first + second * second;
}

/* Before hllc, which then solves for the total pressure less F_PRESSURE. */
static __attribute__((noinline)) void add_magnetic_pressure(const face_row *given, ptrdiff_t count,
                                                            real *flux)
{
    const face_row f = *given;
    for (ptrdiff_t i = 0; i < count; i += RL) {
        const vr reluctivity = face_reluctivity(&f, i), normal = r_load(f.normal + i);
        const vr mean = R(0.25) * (tangential_square(&f, f.cells[0] + i) +
                                   tangential_square(&f, f.cells[1] + i));
        r_store(flux + (F_STRESS + f.axis) * f.room + i, mean - R(0.5) * normal * normal);
        r_store(flux + F_PRESSURE * f.room + i, reluctivity * mean);
        R_UNROLL
        for (int side = 0; side < 2; side++) {
            real *const p = f.values[side] + W_P * f.room + i;
            r_store(p, r_load(p) + reluctivity *
                                       (R(0.5) * tangential_square(&f, f.values[side] + i) - mean));
        }
    }
}

/* The gas between a fast wave and the contact. */
typedef struct {
    vr rho, root; /* the second is sqrt(rho / reluctivity) */
    vr gap;       /* the speed of that wave, from the contact */
    vr alfven;    /* and that of the Alfven wave */
    vr growth;    /* the invariant that the Alfven wave carries has (1 + growth) B_t */
} star_region;

/* `entering` is the gas's speed through the fast wave. */
R_INLINE star_region star_region_of(vr rho, vr entering, vr gap, vr permeability, vr normal)
{
    star_region s = {.gap = r_max(gap, R(0.05) * entering)};
    s.rho = rho * entering * r_rough_inverse(s.gap);
    s.root = r_sqrt(s.rho * permeability);
    s.alfven = r_abs(normal) * r_rough_inverse(s.root);
    s.growth = (entering - s.gap) * r_rough_inverse(s.gap + s.alfven);
    return s;
}

/* The fluxes of a tangential component of B and, without its advection, of that of the momentum. */
typedef struct {
    vr field, stress;
} tangential_flux;

R_INLINE tangential_flux tangential_hlle(const wave_speeds *speeds, const vr u[2], const vr v[2],
                                         const vr b[2], vr normal, vr reluctivity)
{
    const vr waves[2] = {r_min(speeds->left, r_set(0)), r_max(speeds->right, r_set(0))};
    tangential_flux sum = {.field = NOTHING, .stress = NOTHING};
    R_UNROLL
    for (int side = 0; side < 2; side++) {
        const vr share = waves[!side] / (waves[!side] - waves[side]);
        sum.field += share * ((u[side] - waves[side]) * b[side] - normal * v[side]);
        sum.stress -= share * reluctivity * normal * b[side];
    }
    return sum;
}

/* The flux of B along `axis` is the electric field along the third direction, or its negative.
 * `t` is 1 or 2, for the component that many axes on. */
R_INLINE void put_emf(const face_row *f, int t, vr flux, real *emf)
{
    r_store(emf + (f->axis + 3 - t) % 3 * f->room, t == 1 ? -flux : flux);
}

/* After hllc. Completes the flux, and fills a row of emf_simd.h. */
static __attribute__((noinline)) void add_alfven_waves(const face_row *given, ptrdiff_t count,
                                                       real *flux, real *emf)
{
    const face_row f = *given;
    const ptrdiff_t room = f.room;
    const vr zero = r_set(0), one = r_set(1);
    for (ptrdiff_t i = 0; i < count; i += RL) {
        const real *const left = f.values[0] + i, *const right = f.values[1] + i;
        const vr u[2] = {r_load(left + (W_U + f.axis) * room),
                         r_load(right + (W_U + f.axis) * room)};
        const wave_speeds waves = wave_speeds_at(&f, i, u[0], u[1]);
        const vr contact = r_load(flux + F_CONTACT * room + i), normal = r_load(f.normal + i);
        const vr reluctivity = face_reluctivity(&f, i), permeability = r_rough_inverse(reluctivity);
        const star_region l = star_region_of(r_load(left), u[0] - waves.left, contact - waves.left,
                                             permeability, normal);
        const star_region r = star_region_of(r_load(right), waves.right - u[1],
                                             waves.right - contact, permeability, normal);
        r_store(emf + f.axis * room + i,
                r_clamp(R(0.5) + R(0.5) / UPWIND_MACH * contact * r_rough_inverse(waves.sound),
                        zero, one));

        /* From here on all is that of the upwind side, where the face lies. */
        const vr_mask leftward = r_less(contact, zero);
        const vr downwind = r_select(leftward, -one, one),
                 along = r_select(r_less(normal, zero), -downwind, downwind);
        const vr speed = r_select(leftward, r.alfven, l.alfven), lead = speed - r_abs(contact);
        const vr slight = R(1e-12) * waves.sound;
        const vr alfven = r_max(lead, zero),
                 fast = r_max(r_select(leftward, waves.right, -waves.left), zero);
        const vr growth = r_select(leftward, r.growth, l.growth);
        const vr crossed = growth * fast * r_rough_inverse(fast + (alfven - lead) + slight);
        const vr turning = alfven * r_rough_inverse(l.root + r.root);
        const vr carrying =
            r_select(leftward, u[1], u[0]) -
            downwind * (crossed * r_select(leftward, r.gap, l.gap) + alfven * growth);
        const vr tension = reluctivity * normal, pulling = tension + tension * crossed;
        const vr by_field = along * r_select(leftward, r.root, l.root),
                 by_gas = r_select(leftward, r.rho, l.rho);
        const vr by_speed = downwind * r_rough_inverse(speed + slight);
        const vr other_root = r_select(leftward, l.root, r.root);
        const vr shock = f.shocked ? r_max(r_load(f.cells[0] + W_SHOCK * room + i),
                                           r_load(f.cells[1] + W_SHOCK * room + i))
                                   : zero;
        const bool shocked = r_any(r_less(zero, shock));
        vr energy = r_load(flux + RS_HEAT_AND_MOTION * room + i);
        R_UNROLL
        for (int t = 1; t <= 2; t++) {
            const int c = (f.axis + t) % 3;
            const vr v[2] = {r_load(left + (W_U + c) * room), r_load(right + (W_U + c) * room)};
            const vr b[2] = {r_load(left + (W_B + c) * room), r_load(right + (W_B + c) * room)};
            const vr jump = (b[1] - b[0]) + (r.growth * b[1] - l.growth * b[0]);
            const vr rotation = turning * (other_root * (v[1] - v[0]) + along * jump);
            const vr own = r_select(leftward, b[1], b[0]);
            tangential_flux out = {.field = carrying * own -
                                            normal * r_select(leftward, v[1], v[0]) -
                                            by_field * rotation,
                                   .stress = -pulling * own - by_gas * rotation};
            /* Pinned, or a shock in another lane could change how this one's terms are fused. */
            out = (tangential_flux){.field = r_pin(out.field), .stress = r_pin(out.stress)};
            if (__builtin_expect(shocked, 0)) {
                const tangential_flux hlle = tangential_hlle(&waves, u, v, b, normal, reluctivity);
                out.field += shock * (hlle.field - out.field);
                out.stress += shock * (hlle.stress - out.stress);
            }
            const vr mean = R(-0.5) * normal *
                            (r_load(f.cells[0] + (W_B + c) * room + i) +
                             r_load(f.cells[1] + (W_B + c) * room + i));
            const vr rest = out.stress - reluctivity * mean;
            real *const momentum = flux + (RS_MOMENTUM + c) * room + i;
            r_store(momentum, r_load(momentum) + rest);
            r_store(flux + (F_STRESS + c) * room + i, mean);
            energy += (r_select(leftward, v[1], v[0]) + by_speed * rotation) * rest;
            put_emf(&f, t, out.field, emf + i);
        }
        r_store(flux + RS_HEAT_AND_MOTION * room + i, energy);
    }
}

/* Gives the gas beyond an open end the `outer` field, in two rows of cells that `room` can hold.
 * Their fast speed leaves out the normal field, or sound that runs along it would be reflected. */
static void field_beyond(face_row *f, int side, const double outer[2], ptrdiff_t count, real *room)
{
    const ptrdiff_t size = CELL_VALUES * f->room;
    real *const inside = memcpy(room, f->cells[0], (size_t)size * sizeof *room);
    real *const beyond = memcpy(room + size, inside, (size_t)size * sizeof *room);
    for (ptrdiff_t i = 0; i < count; i += RL) {
        for (int a = RS_X; a <= RS_Y; a++) {
            r_store(beyond + (W_B + a) * f->room + i, r_set((real)outer[a]));
            r_store(f->values[side] + (W_B + a) * f->room + i, r_set((real)outer[a]));
        }
        const vr sound = r_load(inside + W_SOUND * f->room + i);
        const vr square = r_max(tangential_square(f, inside + i), tangential_square(f, beyond + i));
        const vr fast =
            r_sqrt(sound * sound + face_reluctivity(f, i) * square / r_load(inside + i));
        r_store(inside + W_FAST * f->room + i, fast);
        r_store(beyond + W_FAST * f->room + i, fast);
    }
    f->cells[side] = beyond;
    f->cells[!side] = inside;
}

/* The field slips along a wall, and is turned to the `outer` one by Alfven waves. The more nearly
 * vertical that is, the more the fast wave serves instead, so that flux which rises to the wall is
 * lost there; under a horizontal one the wall is a conductor. The speed is halved, as the cell is.
 */
static void field_at_wall(const face_row *f, int side, const double outer[3], ptrdiff_t count,
                          real *flux, real *emf)
{
    const ptrdiff_t room = f->room;
    const double across = outer[RS_X] * outer[RS_X] + outer[RS_Y] * outer[RS_Y];
    const real vertical =
        across > 0 ? (real)(1 - across / (across + outer[RS_Z] * outer[RS_Z])) : 1;
    for (ptrdiff_t i = 0; i < count; i += RL) {
        const real *const cell = f->cells[0] + i;
        const vr normal = r_load(f->normal + i);
        const vr alfven = r_abs(normal) * r_sqrt(face_reluctivity(f, i) / r_load(cell));
        const vr outward = (side == RS_TOP ? R(0.5) : R(-0.5)) *
                           r_max(alfven, vertical * r_load(cell + W_FAST * room));
        for (int a = RS_X; a <= RS_Y; a++) {
            r_store(flux + (F_STRESS + a) * room + i, -normal * (real)outer[a]);
            put_emf(f, a + 1,
                    outward * (r_load(cell + (W_B + a) * room) - (real)outer[a]) -
                        normal * r_load(cell + (W_U + a) * room),
                    emf + i);
        }
        r_store(flux + (F_STRESS + RS_Z) * room + i, r_set(0));
        r_store(emf + RS_Z * room + i, r_set(0));
    }
}

#endif

/* The flux through a row of faces, by the HLLC solver (Toro, Spruce & Speares 1994) and in shocks
 * by HLLE. */
#ifndef RS_HYDRO_RIEMANN_SIMD_H
#define RS_HYDRO_RIEMANN_SIMD_H

#include "hydro/reconstruct_simd.h"

/* FACE_VALUES on the low and the high side of the faces, and CELL_VALUES of the cells there. */
typedef struct {
    real *values[2];
    const real *cells[2];
    const real *normal; /* the magnetic field through them */
    ptrdiff_t room;
    int axis;
    bool inner;         /* both sides were reconstructed from those cells */
    bool shocked;       /* W_SHOCK may be above 0 */
    real least_damping; /* 1 turns the low-Mach correction off */
    real g_dz;          /* the potential between the two cells */
} face_row;

/* On coarse, stretched rows a checkerboard in uz grows, unless the damping is at least this many
 * times g dz / c^2. */
#define DAMPING_BY_GRAVITY R(3)

/* The slowest and the fastest wave (Davis 1988), with the cells' own fast speeds, and the
 * greater of those. */
typedef struct {
    vr left, right, sound;
} wave_speeds;

R_INLINE wave_speeds wave_speeds_at(const face_row *f, ptrdiff_t i, vr u_l, vr u_r)
{
    const vr c_l = r_load(f->cells[0] + W_FAST * f->room + i);
    const vr c_r = r_load(f->cells[1] + W_FAST * f->room + i);
    return (wave_speeds){.left = r_min(u_l - c_l, u_r - c_r),
                         .right = r_max(u_l + c_l, u_r + c_r),
                         .sound = r_max(c_l, c_r)};
}

/* The flux of the reconstructed gas errs at second order, by products of the changes du of the
 * velocity across a cell, which beside the pressure are of order (du / c)^2. Left alone they would
 * heat and cool smooth shear at Mach 10 by its whole temperature. So, as in a conservative finite
 * difference (Shu & Osher 1989), the flux of momentum loses the stress s = rho du_n du / 12, and
 * that of energy loses u . s + rho u_n |du|^2 / 24. Each product is made of the steps from the two
 * cells to the face, which are du / 2 in smooth flow, so that it vanishes beside a jump. */
typedef struct {
    vr stress[3], kinetic; /* six times those per gram, with the normal first */
} second_order;

R_INLINE second_order second_order_at(const face_row *f, const int axes[3], ptrdiff_t i)
{
    vr before[3], after[3];
    R_UNROLL
    for (int a = 0; a < 3; a++) {
        const ptrdiff_t at = (W_U + axes[a]) * f->room + i;
        before[a] = r_load(f->values[0] + at) - r_load(f->cells[0] + at);
        after[a] = r_load(f->cells[1] + at) - r_load(f->values[1] + at);
    }
    const vr normal = before[0] * after[0];
    return (second_order){.stress = {normal + normal, before[0] * after[1] + before[1] * after[0],
                                     before[0] * after[2] + before[2] * after[0]},
                          .kinetic = normal + before[1] * after[1] + before[2] * after[2]};
}

/* The greater of the two cells', within 6%. */
R_INLINE vr alfven_speed_at(const face_row *f, ptrdiff_t i)
{
    vr square = r_set(0);
    R_UNROLL
    for (int side = 0; side < 2; side++) {
        const vr fast = r_load(f->cells[side] + W_FAST * f->room + i);
        const vr sound = r_load(f->cells[side] + W_SOUND * f->room + i);
        square = r_max((fast - sound) * (fast + sound), square);
    }
    return r_crude_root(square);
}

/* The star pressure has a term in rho c times the jump in velocity, which over-damps slow flow. It
 * is scaled by the Mach number, as in Minoshima & Miyoshi (2021). */
static __attribute__((noinline)) void hllc(const face_row *given, ptrdiff_t count, real *flux)
{
    const face_row f = *given;
    const real *const left = f.values[0], *const right = f.values[1];
    const ptrdiff_t room = f.room;
    const int axes[3] = {f.axis, (f.axis + 1) % 3, (f.axis + 2) % 3};
    const ptrdiff_t normal = (W_U + axes[0]) * room;
    const ptrdiff_t along[2] = {(W_U + axes[1]) * room, (W_U + axes[2]) * room};
    const vr zero = r_set(0);
    const real sixth = f.inner ? R(1.0 / 6) : 0;
    for (ptrdiff_t i = 0; i < count; i += RL) {
        const vr rho_l = r_load(left + i), rho_r = r_load(right + i);
        const vr u_l = r_load(left + normal + i), u_r = r_load(right + normal + i);
        const vr p_l = r_load(left + W_P * room + i), p_r = r_load(right + W_P * room + i);
        const wave_speeds waves = wave_speeds_at(&f, i, u_l, u_r);
        const vr s_l = waves.left, s_r = waves.right;
        const vr m_l = rho_l * (u_l - s_l), m_r = rho_r * (s_r - u_r);
        const vr share = R(1) / (m_l + m_r);
        const vr v_l = r_load(left + along[0] + i), v_r = r_load(right + along[0] + i);
        const vr w_l = r_load(left + along[1] + i), w_r = r_load(right + along[1] + i);
        const vr flow = r_max(r_max(r_abs(u_l), r_abs(u_r)),
                              r_max(r_max(r_abs(v_l), r_abs(v_r)), r_max(r_abs(w_l), r_abs(w_r))));
        const vr speed = MAGNETIC ? r_max(flow, alfven_speed_at(&f, i)) : flow;
        const vr slowness = r_rough_inverse(waves.sound);
        const vr damping =
            r_clamp(r_max(R(2) * speed, DAMPING_BY_GRAVITY * f.g_dz * slowness) * slowness,
                    r_set(f.least_damping), r_set(1));
        const vr opening = m_r * (u_r - u_l), rise = p_r - p_l;
        const vr contact = u_l + (opening - rise) * share;
        if (MAGNETIC)
            r_store(flux + F_CONTACT * room + i, contact);

        const vr_mask leftward = r_less(contact, zero);
        const vr rho = r_select(leftward, rho_r, rho_l), u = r_select(leftward, u_r, u_l);
        const vr p = r_select(leftward, p_r, p_l);
        const vr v = r_select(leftward, v_r, v_l), w = r_select(leftward, w_r, w_l);
        const vr square = u * u + v * v + w * w;
        const vr energy =
            R(0.5) * rho * square +
            r_select(leftward, r_load(right + W_HEAT * room + i), r_load(left + W_HEAT * room + i));
        const vr p_star = r_max(p_l + m_l * share * (rise - damping * opening),
                                MAGNETIC ? -r_load(flux + F_PRESSURE * room + i) : zero);

        const vr wave = r_select(leftward, r_max(s_r, zero), r_min(s_l, zero));
        const vr apart = R(1) / (contact - wave);
        const vr carried = contact * apart, pressed = -wave * apart * p_star;
        const vr through = carried * (u - wave), mass = through * rho;
        r_store(flux + RS_RHO * room + i, mass);
        const second_order extra = second_order_at(&f, axes, i);
        const vr *const s = extra.stress, gram = sixth * r_min(rho_l, rho_r);
        const vr work = contact * s[0] + R(0.5) * ((v_l + v_r) * s[1] + (w_l + w_r) * s[2]);
        r_store(flux + RS_HEAT_AND_MOTION * room + i,
                through * energy + carried * p * u + pressed * contact -
                    sixth * mass * extra.kinetic - gram * work);
        r_store(flux + (RS_MOMENTUM + axes[0]) * room + i,
                mass * u + carried * p + pressed - gram * s[0]);
        r_store(flux + (RS_MOMENTUM + axes[1]) * room + i, mass * v - gram * s[1]);
        r_store(flux + (RS_MOMENTUM + axes[2]) * room + i, mass * w - gram * s[2]);
    }
}

/* HLLC does not damp a ripple along a shock's front, which then grows into a carbuncle. So every
 * face of a cell in a shock takes the HLLE flux (Einfeldt 1988; Quirk 1994), by the part W_SHOCK;
 * as does that of a cell whose gas streams apart into a vacuum. A
 * sudden switch would upset the search for the fastest mode, which takes differences of steps. */
R_INLINE void hlle_in_shocks(const face_row *f, ptrdiff_t count, real *flux)
{
    const ptrdiff_t room = f->room, normal = (W_U + f->axis) * room;
    const vr zero = r_set(0);
    for (ptrdiff_t i = 0; i < count; i += RL) {
        const vr part = r_max(r_load(f->cells[0] + W_SHOCK * room + i),
                              r_load(f->cells[1] + W_SHOCK * room + i));
        const vr_mask shocked = r_less(zero, part);
        if (__builtin_expect(!r_any(shocked), 1))
            continue;
        const vr u[2] = {r_load(f->values[0] + normal + i), r_load(f->values[1] + normal + i)};
        const wave_speeds speeds = wave_speeds_at(f, i, u[0], u[1]);
        const vr waves[2] = {r_min(speeds.left, zero), r_max(speeds.right, zero)};
        vr hlle[RS_VARIABLES] = {{0}};
        for (int side = 0; side < 2; side++) {
            const real *const gas = f->values[side] + i;
            const vr share = waves[!side] / (waves[!side] - waves[side]);
            const vr through = share * (u[side] - waves[side]), mass = through * r_load(gas);
            const vr p = share * r_load(gas + W_P * room);
            vr kinetic = zero;
            for (int a = 0; a < 3; a++) {
                const vr v = r_load(gas + (W_U + a) * room);
                hlle[RS_MOMENTUM + a] += mass * v + (a == f->axis ? p : zero);
                kinetic += R(0.5) * v * v;
            }
            hlle[RS_RHO] += mass;
            hlle[RS_HEAT_AND_MOTION] +=
                mass * kinetic + through * r_load(gas + W_HEAT * room) + p * u[side];
        }
        for (int v = 0; v < RS_VARIABLES; v++) {
            const vr sharp = r_load(flux + v * room + i);
            r_store(flux + v * room + i,
                    r_select(shocked, sharp + part * (hlle[v] - sharp), sharp));
        }
    }
}

/* Radiation's enthalpy, 4 E / 3, goes with the volume of gas that crosses each face. */
static __attribute__((noinline)) void carry_radiation(const face_row *f, ptrdiff_t count,
                                                      real *flux)
{
    const ptrdiff_t room = f->room;
    for (ptrdiff_t i = 0; i < count; i += RL) {
        const vr mass = r_load(flux + RS_RHO * room + i);
        const vr_mask leftward = r_less(mass, r_set(0));
        const real *const left = f->values[0] + i, *const right = f->values[1] + i;
        const vr volume = mass / r_select(leftward, r_load(right), r_load(left));
        r_store(flux + RS_RADIATION * room + i,
                R(4.0 / 3) * volume *
                    r_select(leftward, r_load(right + W_RADIATION * room),
                             r_load(left + W_RADIATION * room)));
    }
}

#endif

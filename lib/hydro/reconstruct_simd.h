/* The values on a cell's two faces, from the means of five cells in a line along any axis.
 *
 * This is fifth-order WENO with the weights of WENO-Z (Borges et al. 2008), a = 1 + tau / beta.
 * Here beta is the sum of the squares of a stencil's two differences, and tau the square of the
 * fourth difference, which takes half the work.
 *
 * A wave two cells long has three equal weights, and so the linear scheme's stability. Limiters
 * that clip it (MP5) or drop stencils (TENO) let noise grow at a Courant number near 1. */
#ifndef RS_HYDRO_RECONSTRUCT_SIMD_H
#define RS_HYDRO_RECONSTRUCT_SIMD_H

#include "base/real_simd.h"
#include "hydro/stage.h"

/* What is kept of each cell. The first FACE_VALUES are found on the faces. W_HEAT is the internal
 * energy, per gram in a cell and per volume on a face. W_WEIGHT is rho g, and W_IMBALANCE is
 * dp + rho g dz from the cell below. W_SHOCK is the part of the HLLE flux, from 0 to 1.
 * W_RADIATION is E, and is set only where the gas carries that.
 *
 * The file that includes this sets MAGNETIC to 0 or 1. With 0 the field's values take no room, and
 * W_FAST is W_SOUND. W_RELUCTIVITY is that of faces_simd.h, and W_BX_FACE is on the lower face. */
enum { W_RHO, W_U, W_P = W_U + 3, W_HEAT, W_RADIATION, W_B, FACE_VALUES = W_B + 3 * MAGNETIC };
enum {
    W_SOUND = FACE_VALUES,
    W_FAST = W_SOUND + MAGNETIC,
    W_RELUCTIVITY = W_FAST + MAGNETIC,
    W_WEIGHT,
    W_IMBALANCE,
    W_SHOCK,
    W_BX_FACE,
    CELL_VALUES = W_BX_FACE + MAGNETIC
};

/* The rows of a flux, after those of the variables. The gas's momentum flux leaves out the Maxwell
 * stress F_STRESS times the reluctivity, of which F_PRESSURE is the part that is B_t^2 / 2. */
enum { F_STRESS = RS_CARRIED, F_PRESSURE = F_STRESS + 3, F_CONTACT };
enum { BUFFER_VALUES = MAGNETIC ? F_CONTACT + 1 : FACE_VALUES };

/* The guard of positivity: a face's density, pressure and heat differ from the cell's by at most
 * this part, and its normal velocity by at most this part of the speed of sound. That admits a
 * hydrostatic atmosphere on cells of up to 1.25 scale heights. */
#define LARGEST_STEP R(0.75)

/* In a step the gas crosses about |u| / (c + |u|) of a cell, so a face's excess of density is held
 * to c / (c + |u|) of that. It may always be this, so that smooth gas keeps its order. */
#define HYPERSONIC_STEP R(0.15)

/* Differences under this part of the cell's value, or of its speed of sound, count as smooth, so
 * that small waves obey the linear scheme. */
#define SMALL_DIFFERENCE R(1e-4)

/* The foot of a shock is now and then a cubic, whose fourth difference vanishes. So tau is
 * t0^2 - 2 COSINE t0 t1 + t1^2 in the two third differences, with COSINE just under 1. It then
 * vanishes only with both, and the order is still five. */
#define COSINE R(31.0 / 32)

/* The start of a sum. Adding -0 changes no number, so the compiler drops it, as it cannot 0. */
#define NOTHING r_set(R(-0.0))

/* Five rows of cells in a line, each with its CELL_VALUES `room` apart. Along x and y only the
 * middle one is given. */
typedef struct {
    const real *cells[5];
    ptrdiff_t room;
    int axis;
    bool ideal, carries;
    real heat_by_p;
    const rs_weno *weno; /* along z */
    real below, above;   /* from the middle row to its faces in z */
} line;

/* rs_weno in the kernel's precision. */
typedef struct {
    real lower[2], upper[2], cubic;
    real middle[2][2], outer[2], optimal[2][3];
} coefficients;

R_INLINE coefficients coefficients_of(const rs_weno *weno)
{
    coefficients c = {.cubic = (real)weno->cubic};
    R_UNROLL
    for (int n = 0; n < 2; n++) {
        c.lower[n] = (real)weno->lower[n];
        c.upper[n] = (real)weno->upper[n];
        c.outer[n] = (real)weno->faces[n].outer;
        R_UNROLL
        for (int m = 0; m < 2; m++)
            c.middle[n][m] = (real)weno->faces[n].middle[m];
        R_UNROLL
        for (int m = 0; m < 3; m++)
            c.optimal[n][m] = (real)weno->faces[n].optimal[m];
    }
    return c;
}

/* One value's two inner first differences, and its two third differences. */
typedef struct {
    vr first[2], third[2];
} differences;

/* Sums of squares, over the values that share their weights. */
typedef struct {
    vr first[4], third, fourth;
} roughness;

typedef struct {
    vr outer[2]; /* a0 and a2 */
    vr share[2]; /* one over the sum of the three, on the low and the high face */
} weights;

/* Every stencil has one of the inner differences, and with it the square of `small`. */
R_INLINE roughness roughness_from(vr small)
{
    return (roughness){.first = {NOTHING, small * small, small * small, NOTHING},
                       .third = NOTHING,
                       .fourth = NOTHING};
}

/* Takes the differences of a value, times `scale` unless that is NULL, and adds them to `sum`. */
R_INLINE differences differences_of(const line *l, const coefficients *c, int value, ptrdiff_t i,
                                    const vr *scale, roughness *sum)
{
    vr d[4];
    R_UNROLL
    for (int n = 0; n < 4; n++) {
        d[n] = r_load(l->cells[n + 1] + value * l->room + i);
        if (value != W_IMBALANCE)
            d[n] -= r_load(l->cells[n] + value * l->room + i);
        if (scale != NULL)
            d[n] *= *scale;
        sum->first[n] += d[n] * d[n];
    }
    const vr lower = d[2] + c->lower[0] * d[0] + c->lower[1] * d[1];
    const vr upper = d[1] + c->upper[1] * d[3] + c->upper[0] * d[2];
    const vr fourth = lower - COSINE * c->cubic * upper;
    sum->third += upper * upper;
    sum->fourth += fourth * fourth;
    return (differences){.first = {d[1], d[2]}, .third = {lower, upper}};
}

R_INLINE weights weights_of(const coefficients *c, const roughness *sum)
{
    const vr tau = sum->fourth + (1 - COSINE * COSINE) * c->cubic * c->cubic * sum->third;
    vr a[3];
    R_UNROLL
    for (int n = 0; n < 3; n++)
        a[n] = R(1) + tau * r_rough_inverse(sum->first[n] + sum->first[n + 1]);
    /* Beside a vacuum these would overflow in single precision, once multiplied by a difference. */
    a[0] = r_min(a[0], r_set(R(1e18)));
    a[2] = r_min(a[2], r_set(R(1e18)));
    weights w = {.outer = {a[0], a[2]}};
    R_UNROLL
    for (int side = 0; side < 2; side++) {
        const real *const optimal = c->optimal[side];
        w.share[side] = r_rough_inverse(optimal[0] * a[0] + optimal[1] * a[1] + optimal[2] * a[2]);
    }
    return w;
}

/* The value on a face, of a cell whose own is `mean`. */
R_INLINE vr face_of(const coefficients *c, const differences *d, const weights *w, int side,
                    vr mean)
{
    const vr lower = w->outer[0] * d->third[0], upper = w->outer[1] * d->third[1];
    return mean + c->middle[side][0] * d->first[0] + c->middle[side][1] * d->first[1] +
           w->share[side] * (c->outer[side] * upper + lower);
}

/* The steps from a cell's density, pressure or heat to its two faces, as parts of its own, between
 * `-fall` and `rise`. Dividing by that, as `scale` does, keeps squares in cgs within single
 * precision. `value` may be W_IMBALANCE, for the pressure's departure from balance. */
R_INLINE void guarded_steps(const line *l, const coefficients *c, int value, ptrdiff_t i, vr scale,
                            vr fall, vr rise, vr steps[2])
{
    roughness sum = roughness_from(r_set(SMALL_DIFFERENCE));
    const differences d = differences_of(l, c, value, i, &scale, &sum);
    const weights w = weights_of(c, &sum);
    R_UNROLL
    for (int side = 0; side < 2; side++)
        steps[side] = r_clamp(face_of(c, &d, &w, side, NOTHING), -fall, rise);
}

/* Real gas has its heat reconstructed per gram: most of it can be that of ionisation, which moves
 * with the mass. A face that is denser and cooler than its cell lacks heat only for the cell's own
 * density, or fast flow would overheat what it leaves behind. */
R_INLINE void put_density_and_heat(const line *l, const coefficients *c, ptrdiff_t i,
                                   real *const faces[2])
{
    const ptrdiff_t room = l->room;
    const real *const own = l->cells[2] + i;
    const vr rho = r_load(own), e = r_load(own + W_HEAT * room);
    const vr sound = r_load(own + W_FAST * room);
    const vr signal = sound + r_abs(r_load(own + (W_U + l->axis) * room));
    const vr most = r_max(LARGEST_STEP * sound * r_rough_inverse(signal), r_set(HYPERSONIC_STEP));
    const vr largest = r_set(LARGEST_STEP);
    vr denser[2], hotter[2] = {{0}};
    guarded_steps(l, c, W_RHO, i, R(1) / rho, largest, most, denser);
    if (!l->ideal)
        guarded_steps(l, c, W_HEAT, i, R(1) / e, largest, largest, hotter);
    R_UNROLL
    for (int side = 0; side < 2; side++) {
        const vr face = rho + rho * denser[side];
        r_store(faces[side] + i, face);
        if (!l->ideal)
            r_store(faces[side] + W_HEAT * room + i,
                    e * (face + r_max(face * hotter[side], r_min(face, rho) * hotter[side])));
    }
}

/* The components share their weights, so that these do not depend on the velocity's direction. */
R_INLINE void put_velocity(const line *l, const coefficients *c, ptrdiff_t i, real *const faces[2])
{
    const ptrdiff_t room = l->room;
    const real *const own = l->cells[2] + i;
    const vr sound = r_load(own + W_FAST * room);
    roughness sum = roughness_from(SMALL_DIFFERENCE * sound);
    const int values[3] = {W_U + l->axis, W_U + (l->axis + 1) % 3, W_U + (l->axis + 2) % 3};
    differences d[3];
    R_UNROLL
    for (int a = 0; a < 3; a++)
        d[a] = differences_of(l, c, values[a], i, NULL, &sum);
    const weights w = weights_of(c, &sum);
    R_UNROLL
    for (int a = 0; a < 3; a++) {
        const vr mean = r_load(own + values[a] * room);
        R_UNROLL
        for (int side = 0; side < 2; side++) {
            const vr u = face_of(c, &d[a], &w, side, mean);
            r_store(faces[side] + values[a] * room + i,
                    a == 0 ? r_clamp(u, mean - LARGEST_STEP * sound, mean + LARGEST_STEP * sound)
                           : u);
        }
    }
}

/* Along z only the departure from hydrostatic balance is reconstructed (Kaeppeli & Mishra 2016), so
 * that a column in balance has one pressure on both sides of every face. The balance uses up part
 * of the guard's step. Where it needs more, both of the cell's pressures are raised alike: they
 * must bear its whole weight, or it would fall for ever and drain those above it. */
R_INLINE void put_pressure(const line *l, const coefficients *c, ptrdiff_t i, real *const faces[2])
{
    const ptrdiff_t room = l->room;
    const real *const own = l->cells[2] + i;
    const vr mean = r_load(own + W_P * room);
    const vr scale = R(1) / mean;
    vr balanced[2] = {mean, mean}, largest = r_set(LARGEST_STEP), steps[2];
    if (l->axis == RS_Z) {
        const vr weight = r_load(own + W_WEIGHT * room) * scale;
        const vr rise[2] = {l->below * weight, -l->above * weight};
        const vr spare = largest + r_min(rise[0], rise[1]);
        largest = r_max(spare, r_set(0));
        R_UNROLL
        for (int side = 0; side < 2; side++)
            balanced[side] += mean * (rise[side] + (largest - spare));
    }
    guarded_steps(l, c, l->axis == RS_Z ? W_IMBALANCE : W_P, i, scale, largest, largest, steps);
    R_UNROLL
    for (int side = 0; side < 2; side++) {
        const vr p = balanced[side] + mean * steps[side];
        r_store(faces[side] + W_P * room + i, p);
        if (l->ideal)
            r_store(faces[side] + W_HEAT * room + i, l->heat_by_p * p);
    }
}

R_INLINE void put_radiation(const line *l, const coefficients *c, ptrdiff_t i, real *const faces[2])
{
    const vr mean = r_load(l->cells[2] + W_RADIATION * l->room + i), largest = r_set(LARGEST_STEP);
    vr steps[2];
    guarded_steps(l, c, W_RADIATION, i, R(1) / mean, largest, largest, steps);
    R_UNROLL
    for (int side = 0; side < 2; side++)
        r_store(faces[side] + W_RADIATION * l->room + i, mean + mean * steps[side]);
}

/* The two components along the face share their weights. Differences are small beside the field,
 * however weak that is, or where there is none beside 1e-6 of the gas's own. */
R_INLINE void put_field(const line *l, const coefficients *c, ptrdiff_t i, real *const faces[2])
{
    const ptrdiff_t room = l->room;
    const real *const own = l->cells[2] + i;
    vr square = R(1e-12) * r_load(own + W_P * room);
    R_UNROLL
    for (int a = 0; a < 3; a++)
        square += r_load(own + (W_B + a) * room) * r_load(own + (W_B + a) * room);
    roughness sum = roughness_from(SMALL_DIFFERENCE * r_crude_root(square));
    const int values[2] = {W_B + (l->axis + 1) % 3, W_B + (l->axis + 2) % 3};
    differences d[2];
    R_UNROLL
    for (int t = 0; t < 2; t++)
        d[t] = differences_of(l, c, values[t], i, NULL, &sum);
    const weights w = weights_of(c, &sum);
    R_UNROLL
    for (int t = 0; t < 2; t++) {
        R_UNROLL
        for (int side = 0; side < 2; side++)
            r_store(faces[side] + values[t] * room + i,
                    face_of(c, &d[t], &w, side, r_load(own + values[t] * room)));
    }
}

/* One copy for each axis, so that the axis and the even coefficients are constants. */
R_INLINE void reconstruct_along(int axis, const line *given, ptrdiff_t count, real *const faces[2])
{
    line l = *given;
    l.axis = axis;
    R_UNROLL
    for (ptrdiff_t n = -2; axis != RS_Z && n <= 2; n++)
        l.cells[n + 2] = given->cells[2] + n * (axis == RS_X ? 1 : CELL_VALUES * l.room);
    const coefficients c = coefficients_of(axis == RS_Z ? l.weno : &rs_weno_even);
    for (ptrdiff_t i = 0; i < count; i += RL) {
        put_density_and_heat(&l, &c, i, faces);
        put_pressure(&l, &c, i, faces);
    }
    for (ptrdiff_t i = 0; i < count; i += RL)
        put_velocity(&l, &c, i, faces);
    for (ptrdiff_t i = 0; l.carries && i < count; i += RL)
        put_radiation(&l, &c, i, faces);
    for (ptrdiff_t i = 0; MAGNETIC && i < count; i += RL)
        put_field(&l, &c, i, faces);
}

static __attribute__((noinline)) void reconstruct(const line *l, ptrdiff_t count, real *low,
                                                  real *high)
{
    real *const faces[2] = {low, high};
    if (l->axis == RS_X)
        reconstruct_along(RS_X, l, count, faces);
    else if (l->axis == RS_Y)
        reconstruct_along(RS_Y, l, count, faces);
    else
        reconstruct_along(RS_Z, l, count, faces);
}

#endif

/* The vector layer. `real` is float or double in a *_real.c file, and double in a *_simd.c file.
 * Every lane does the same arithmetic, so a result does not depend on where in a row its point
 * falls. What has no x86 or NEON form here falls back on the compiler's generic vectors. */
#ifndef RS_BASE_REAL_SIMD_H
#define RS_BASE_REAL_SIMD_H

#include "base/fetch.h"
#include "base/real.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The header of all x86 intrinsics takes as long to compile as most kernels do. */
#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#ifndef RS_ISA
#define RS_ISA base
#endif
#ifndef RS_REAL_BYTES
#define RS_REAL_BYTES 8
#endif

#define R_PASTE(a, b) a##b
#define R_JOIN(a, b) R_PASTE(a, b)
#define RS_SIMD(name) R_JOIN(name##_, RS_ISA)

#if RS_REAL_BYTES == 4
typedef float real;
typedef int32_t real_bits;
#define RS_REAL_NAME(name) R_JOIN(name##_single_, RS_ISA)
#define R_MANTISSA 23
#define R_BIAS 127
#define R_X86 _ps
#define R_NEON _f32
#else
typedef double real;
typedef int64_t real_bits;
#define RS_REAL_NAME(name) R_JOIN(name##_double_, RS_ISA)
#define R_MANTISSA 52
#define R_BIAS 1023
#define R_X86 _pd
#define R_NEON _f64
#endif

#if defined(__AVX512F__)
#define R_BYTES 64
#define R_NATIVE(operation) R_JOIN(_mm512_##operation, R_X86)
#elif defined(__AVX2__)
#define R_BYTES 32
#define R_NATIVE(operation) R_JOIN(_mm256_##operation, R_X86)
#elif defined(__SSE2__)
#define R_BYTES 16
#define R_NATIVE(operation) R_JOIN(_mm_##operation, R_X86)
#else
#define R_BYTES 16
#endif

#define RL (R_BYTES / RS_REAL_BYTES) /* lanes */
#define R(constant) ((real)(constant))
#define R_INLINE static inline __attribute__((always_inline))
#define R_UNROLL _Pragma("GCC unroll 16")

typedef real vr __attribute__((vector_size(R_BYTES)));
typedef real_bits vr_bits __attribute__((vector_size(R_BYTES)));
typedef real vr_unaligned __attribute__((vector_size(R_BYTES), aligned(RS_REAL_BYTES)));

R_INLINE vr r_set(real x)
{
    return x - (vr){0};
}

R_INLINE vr r_load(const real *p)
{
    return *(const vr_unaligned *)p;
}

R_INLINE void r_store(real *p, vr x)
{
    *(vr_unaligned *)p = x;
}

/* x, found here and once. Otherwise gcc loads a value again for each use, and puts off a sum until
 * it is needed, which keeps all its terms alive and spills them. */
R_INLINE vr r_pin(vr x)
{
#ifdef __SSE2__
    __asm__("" : "+v"(x));
#endif
    return x;
}

/* 0, 1, 2, ... */
R_INLINE vr r_lanes(void)
{
    static const real lanes[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return r_load(lanes);
}

/* Masks combine with | and &. r_not_above holds for a NaN too. */
#if defined(__AVX512F__)
typedef unsigned vr_mask;

R_INLINE vr_mask r_less(vr a, vr b)
{
    return R_JOIN(R_NATIVE(cmp), _mask)(a, b, _CMP_LT_OQ);
}

R_INLINE vr_mask r_not_above(vr a, vr b)
{
    return R_JOIN(R_NATIVE(cmp), _mask)(a, b, _CMP_NGT_UQ);
}

R_INLINE vr_mask r_equal(vr a, vr b)
{
    return R_JOIN(R_NATIVE(cmp), _mask)(a, b, _CMP_EQ_OQ);
}

R_INLINE vr r_select(vr_mask choose, vr yes, vr no)
{
#if RS_REAL_BYTES == 4
    return _mm512_mask_blend_ps((__mmask16)choose, no, yes);
#else
    return _mm512_mask_blend_pd((__mmask8)choose, no, yes);
#endif
}

/* Bit i is set where lane i holds. */
R_INLINE unsigned r_lane_bits(vr_mask holds)
{
    return holds;
}
#else
typedef vr_bits vr_mask;

R_INLINE vr_mask r_less(vr a, vr b)
{
    return (vr_mask)(a < b);
}

R_INLINE vr_mask r_not_above(vr a, vr b)
{
    return ~(vr_mask)(a > b);
}

R_INLINE vr_mask r_equal(vr a, vr b)
{
    return (vr_mask)(a == b);
}

R_INLINE vr r_select(vr_mask choose, vr yes, vr no)
{
#ifdef __AVX2__
    return R_NATIVE(blendv)(no, yes, (vr)choose);
#else
    return (vr)(((vr_mask)yes & choose) | ((vr_mask)no & ~choose));
#endif
}

R_INLINE unsigned r_lane_bits(vr_mask holds)
{
#ifdef R_NATIVE
    return (unsigned)R_NATIVE(movemask)((vr)holds);
#else
    unsigned bits = 0;
    for (int lane = 0; lane < RL; lane++)
        bits |= (unsigned)holds[lane] & 1U << lane;
    return bits;
#endif
}
#endif

R_INLINE bool r_any(vr_mask holds)
{
#ifdef __aarch64__
    return vmaxvq_u32((uint32x4_t)holds) != 0;
#else
    return r_lane_bits(holds) != 0;
#endif
}

/* The first `count` lanes. */
R_INLINE vr_mask r_first(ptrdiff_t count)
{
    return r_less(r_lanes(), r_set((real)count));
}

/* The first `count` lanes of x, and `fill` in the rest. */
R_INLINE vr r_fill_beyond(vr x, ptrdiff_t count, real fill)
{
    return count >= RL ? x : r_select(r_first(count), x, r_set(fill));
}

R_INLINE vr r_abs(vr x)
{
    return (vr)((vr_bits)x & ~(vr_bits)(-(vr){0}));
}

/* r_min and r_max return b where either is NaN: pass data as b to keep a NaN, as a to drop it. */
R_INLINE vr r_min(vr a, vr b)
{
#ifdef R_NATIVE
    return R_NATIVE(min)(a, b);
#else
    return r_select(r_less(a, b), a, b);
#endif
}

R_INLINE vr r_max(vr a, vr b)
{
#ifdef R_NATIVE
    return R_NATIVE(max)(a, b);
#else
    return r_select(r_less(b, a), a, b);
#endif
}

/* A NaN becomes `least`. */
R_INLINE vr r_clamp(vr x, vr least, vr most)
{
    return r_min(r_max(x, least), most);
}

R_INLINE vr r_sqrt(vr x)
{
#if defined(R_NATIVE)
    return R_NATIVE(sqrt)(x);
#elif defined(__aarch64__)
    return R_JOIN(vsqrtq, R_NEON)(x);
#else
    for (int lane = 0; lane < RL; lane++)
        x[lane] = (real)sqrt(x[lane]);
    return x;
#endif
}

/* a b + c as one operation where there is one, even when a b is also needed alone. */
R_INLINE vr r_fma(vr a, vr b, vr c)
{
#ifdef __FMA__
    return R_NATIVE(fmadd)(a, b, c);
#else
    return a * b + c;
#endif
}

/* The root of a positive number within 6%, by halving its exponent. */
R_INLINE vr r_crude_root(vr x)
{
    return (vr)(((vr_bits)x >> 1) + ((real_bits)R_BIAS << (R_MANTISSA - 1)));
}

/* 1 / x within 4e-4, for weights and wave speeds. It is exact in double precision. */
R_INLINE vr r_rough_inverse(vr x)
{
#if defined(__AVX512F__) && RS_REAL_BYTES == 4
    return _mm512_rcp14_ps(x);
#elif defined(R_NATIVE) && RS_REAL_BYTES == 4
    return R_NATIVE(rcp)(x);
#elif defined(__aarch64__) && RS_REAL_BYTES == 4
    const float32x4_t guess = vrecpeq_f32(x);
    return guess * vrecpsq_f32(x, guess);
#else
    return R(1) / x;
#endif
}

/* The list f(0, n), f(1, n), ... with an entry for each lane. */
#define R_EACH2(f, i, n) f(i, n), f((i) + 1, n)
#define R_EACH4(f, i, n) R_EACH2(f, i, n), R_EACH2(f, (i) + 2, n)
#define R_EACH8(f, i, n) R_EACH4(f, i, n), R_EACH4(f, (i) + 4, n)
#if RL == 16
#define R_EACH(f, n) R_EACH8(f, 0, n), R_EACH8(f, 8, n)
#elif RL == 8
#define R_EACH(f, n) R_EACH8(f, 0, n)
#elif RL == 4
#define R_EACH(f, n) R_EACH4(f, 0, n)
#else
#define R_EACH(f, n) R_EACH2(f, 0, n)
#endif

/* Lane i takes element f(i, n) of the array in which `b` follows `a`; n is a constant. */
#ifdef __clang__
#define R_SHUFFLE(a, b, f, n) __builtin_shufflevector(a, b, R_EACH(f, n))
#else
#define R_SHUFFLE(a, b, f, n) __builtin_shuffle(a, b, (vr_bits){R_EACH(f, n)})
#endif
#define R_SHIFTED(i, n) ((i) + (n))
#define R_ALTERNATE(i, n) (2 * (i) + (n))
#define R_INTERLEAVED(i, n) ((i) / 2 + (i) % 2 * RL + (n))

/* The vector `n` elements on from `a` in that array. */
#define R_AHEAD(a, b, n) R_SHUFFLE(a, b, R_SHIFTED, n)

/* The sums of neighbouring pairs in `a`, then in `b`. */
R_INLINE vr r_pair_sums(vr a, vr b)
{
    return R_SHUFFLE(a, b, R_ALTERNATE, 0) + R_SHUFFLE(a, b, R_ALTERNATE, 1);
}

/* The first half of the lanes, each twice. */
R_INLINE vr r_doubled(vr a)
{
    return R_SHUFFLE(a, a, R_INTERLEAVED, 0);
}

/* Interleaving the first half of the vectors with the second, log2(RL) times, transposes them. */
R_INLINE void r_transpose(const vr *in, vr *out)
{
    vr from[RL], to[RL];
    R_UNROLL
    for (int i = 0; i < RL; i++)
        to[i] = in[i];
    R_UNROLL
    for (int width = 1; width < RL; width *= 2) {
        R_UNROLL
        for (int i = 0; i < RL; i++)
            from[i] = to[i];
        R_UNROLL
        for (ptrdiff_t i = 0; i < RL / 2; i++) {
            to[2 * i] = R_SHUFFLE(from[i], from[i + RL / 2], R_INTERLEAVED, 0);
            to[2 * i + 1] = R_SHUFFLE(from[i], from[i + RL / 2], R_INTERLEAVED, RL / 2);
        }
    }
    R_UNROLL
    for (int i = 0; i < RL; i++)
        out[i] = to[i];
}

/* out[n] gathers element `at` + n of each lane's record, for n below 4. Hardware gathers are
 * several times slower than loading four at once and transposing. */
R_INLINE void r_gather4(const real *const records[RL], ptrdiff_t at, vr out[4])
{
#if RS_REAL_BYTES == 4 && defined(R_NATIVE)
    vr rows[4];
    R_UNROLL
    for (int n = 0; n < 4; n++) {
#if RL == 4
        rows[n] = _mm_loadu_ps(records[n] + at);
#elif RL == 8
        rows[n] = _mm256_loadu2_m128(records[n + 4] + at, records[n] + at);
#else
        rows[n] = _mm512_insertf32x8(
            _mm512_castps256_ps512(_mm256_loadu2_m128(records[n + 4] + at, records[n] + at)),
            _mm256_loadu2_m128(records[n + 12] + at, records[n + 8] + at), 1);
#endif
    }
    const vr low01 = R_NATIVE(unpacklo)(rows[0], rows[1]);
    const vr low23 = R_NATIVE(unpacklo)(rows[2], rows[3]);
    const vr high01 = R_NATIVE(unpackhi)(rows[0], rows[1]);
    const vr high23 = R_NATIVE(unpackhi)(rows[2], rows[3]);
    out[0] = R_NATIVE(shuffle)(low01, low23, 0x44);
    out[1] = R_NATIVE(shuffle)(low01, low23, 0xee);
    out[2] = R_NATIVE(shuffle)(high01, high23, 0x44);
    out[3] = R_NATIVE(shuffle)(high01, high23, 0xee);
#elif RS_REAL_BYTES == 4 && defined(__aarch64__)
    const float32x4x2_t even = vzipq_f32(vld1q_f32(records[0] + at), vld1q_f32(records[2] + at));
    const float32x4x2_t odd = vzipq_f32(vld1q_f32(records[1] + at), vld1q_f32(records[3] + at));
    R_UNROLL
    for (int n = 0; n < 4; n++)
        out[n] = vzipq_f32(even.val[n / 2], odd.val[n / 2]).val[n % 2];
#else
    R_UNROLL
    for (int n = 0; n < 4; n++) {
        vr column = {0};
        R_UNROLL
        for (int lane = 0; lane < RL; lane++)
            column[lane] = records[lane][at + n];
        out[n] = column;
    }
#endif
}

R_INLINE double r_sum(vr x)
{
    double sum = 0;
    for (int lane = 0; lane < RL; lane++)
        sum += x[lane];
    return sum;
}

R_INLINE double r_largest(vr x)
{
    real largest = x[0];
    for (int lane = 1; lane < RL; lane++)
        largest = x[lane] > largest ? x[lane] : largest;
    return largest;
}

/* 2^x to the type's precision, for |x| < 126. */
R_INLINE vr r_exp2(vr x)
{
    const real rounder = R(1.5) * (real)((real_bits)1 << R_MANTISSA) + R_BIAS;
    const vr shifted = x + rounder;
    const vr r = x - (shifted - rounder), square = r * r;
    enum { DEGREE = RS_REAL_BYTES == 4 ? 6 : 12 };
    double taylor[DEGREE + 1] = {1};
    R_UNROLL
    for (int n = 1; n <= DEGREE; n++)
        taylor[n] = taylor[n - 1] * M_LN2 / n;
    /* Two terms at a time, which halves the chain of operations that wait for each other. */
    vr sum = r_set((real)taylor[DEGREE]);
    R_UNROLL
    for (int n = DEGREE - 2; n >= 0; n -= 2)
        sum = sum * square + ((real)taylor[n] + (real)taylor[n + 1] * r);
    return sum * (vr)(((vr_bits)shifted & (2 * R_BIAS + 1)) << R_MANTISSA);
}

#if RS_REAL_BYTES == 8
typedef uint64_t vr_unsigned __attribute__((vector_size(R_BYTES)));

/* ln 2, split so that its products with exponents are exact. */
#define R_LN2_HIGH 0x1.62e42feep-1
#define R_LN2_LOW 0x1.a39ef35793c76p-33

/* exp(x) = scale (1 + r + r^2 / 2 + r^3 tail), with scale a power of two and |r| <= ln(2) / 2.
 * The rays take 1 - exp(-t) and its kin from these parts without cancellation, and inlining them
 * keeps a kernel's vectors in registers, which a call into a vector maths library would not. */
typedef struct {
    vr scale, r, tail;
} r_exp_parts;

/* Needs |x| <= 708. */
R_INLINE r_exp_parts r_exp_split(vr x)
{
    const double rounder = 0x1.8p52 + 1023; /* leaves the biased exponent in the low bits */
    const vr shifted = x * M_LOG2E + rounder;
    const vr n = shifted - rounder;
    const vr r = (x - n * R_LN2_HIGH) - n * R_LN2_LOW;
    const vr r2 = r * r;
    const vr r4 = r2 * r2;
    const vr low = (1.0 / 6 + r * (1.0 / 24)) + r2 * (1.0 / 120 + r * (1.0 / 720));
    const vr middle = (1.0 / 5040 + r * (1.0 / 40320)) + r2 * (1.0 / 362880 + r * (1.0 / 3628800));
    const vr high = 1.0 / 39916800 + r * (1.0 / 479001600);
    return (r_exp_parts){(vr)((vr_unsigned)shifted << 52), r, low + r4 * (middle + r4 * high)};
}

#if RL == 8
/* Two registers hold the powers 2^(i / 16), which leaves |r| <= ln(2) / 32 and halves the
 * polynomial. Its seventh power is folded into the fifth and third by Chebyshev's economy. */
R_INLINE vr r_exp_within(vr x)
{
    static const double powers[16] = {
        0x1.0000000000000p+0, 0x1.0b5586cf9890fp+0, 0x1.172b83c7d517bp+0, 0x1.2387a6e756238p+0,
        0x1.306fe0a31b715p+0, 0x1.3dea64c123422p+0, 0x1.4bfdad5362a27p+0, 0x1.5ab07dd485429p+0,
        0x1.6a09e667f3bcdp+0, 0x1.7a11473eb0187p+0, 0x1.8ace5422aa0dbp+0, 0x1.9c49182a3f090p+0,
        0x1.ae89f995ad3adp+0, 0x1.c199bdd85529cp+0, 0x1.d5818dcfba487p+0, 0x1.ea4afa2a490dap+0};
    const double rounder = 0x1.8p48; /* leaves sixteenths in the low bits */
    const double edge2 = M_LN2 * M_LN2 / 1024;
    const vr shifted = r_fma(x, r_set(M_LOG2E), r_set(rounder));
    const vr n = shifted - rounder;
    const vr r = (x - n * R_LN2_HIGH) - n * R_LN2_LOW;
    const vr power = _mm512_permutex2var_pd(r_load(powers), (__m512i)shifted, r_load(powers + RL));
    const vr r2 = r * r;
    const vr high = 1.0 / 24 + r * (1.0 / 120 + edge2 / 2880) + r2 * (1.0 / 720);
    const vr less = r + r2 * (0.5 + r * (1.0 / 6 - edge2 * edge2 / 5760) + r2 * high);
    return _mm512_scalef_pd(power + power * less, n);
}
#else
R_INLINE vr r_exp_within(vr x)
{
    const r_exp_parts e = r_exp_split(x);
    return e.scale + e.scale * (e.r + e.r * e.r * (0.5 + e.r * e.tail));
}
#endif

/* Within 2 ulp. Arguments beyond +-708 are clamped; a NaN stays one. */
R_INLINE vr r_exp(vr x)
{
    return r_exp_within(r_min(r_set(708), r_max(r_set(-708), x)));
}
#endif

/* Subnormal numbers cost a hundred cycles each, and the far tails of waves are full of them. A
 * kernel flushes them to zero, and puts the caller's mode back. */
R_INLINE unsigned r_flush_begin(void)
{
#ifdef __SSE2__
    const unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | 0x8040U);
    return mode;
#else
    return 0;
#endif
}

R_INLINE void r_flush_end(unsigned mode)
{
#ifdef __SSE2__
    _mm_setcsr(mode);
#else
    (void)mode;
#endif
}

#endif

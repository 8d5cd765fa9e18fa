/* Vectors of `real`, which is float or double, for *_real.c files only. Every lane does the same
 * arithmetic. What has no x86 or NEON form here falls back on the compiler's generic vectors. */
#ifndef RS_BASE_REAL_SIMD_H
#define RS_BASE_REAL_SIMD_H

#include "base/real.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__SSE2__)
#include <immintrin.h>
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

R_INLINE vr r_select(vr_mask choose, vr yes, vr no)
{
#if RS_REAL_BYTES == 4
    return _mm512_mask_blend_ps((__mmask16)choose, no, yes);
#else
    return _mm512_mask_blend_pd((__mmask8)choose, no, yes);
#endif
}

R_INLINE bool r_any(vr_mask holds)
{
    return holds != 0;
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

R_INLINE vr r_select(vr_mask choose, vr yes, vr no)
{
#ifdef __AVX2__
    return R_NATIVE(blendv)(no, yes, (vr)choose);
#else
    return (vr)(((vr_mask)yes & choose) | ((vr_mask)no & ~choose));
#endif
}

R_INLINE bool r_any(vr_mask holds)
{
#ifdef R_NATIVE
    return R_NATIVE(movemask)((vr)holds) != 0;
#elif defined(__aarch64__)
    return vmaxvq_u32((uint32x4_t)holds) != 0;
#else
    real_bits all = 0;
    for (int lane = 0; lane < RL; lane++)
        all |= holds[lane];
    return all != 0;
#endif
}
#endif

/* The first `count` lanes. */
R_INLINE vr_mask r_first(ptrdiff_t count)
{
    return r_less(r_lanes(), r_set((real)count));
}

R_INLINE vr r_abs(vr x)
{
    return (vr)((vr_bits)x & ~(vr_bits)(-(vr){0}));
}

/* r_min and r_max return b where either is NaN. */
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

#if RL == 16
#define R_FROM(n)                                                                                  \
    n, n + 1, n + 2, n + 3, n + 4, n + 5, n + 6, n + 7, n + 8, n + 9, n + 10, n + 11, n + 12,      \
        n + 13, n + 14, n + 15
#elif RL == 8
#define R_FROM(n) n, n + 1, n + 2, n + 3, n + 4, n + 5, n + 6, n + 7
#elif RL == 4
#define R_FROM(n) n, n + 1, n + 2, n + 3
#else
#define R_FROM(n) n, n + 1
#endif

/* The vector `n` elements on from `a`, in an array where `b` follows it; n is a constant. */
#ifdef __clang__
#define R_AHEAD(a, b, n) __builtin_shufflevector(a, b, R_FROM(n))
#else
#define R_AHEAD(a, b, n) __builtin_shuffle(a, b, (vr_bits){R_FROM(n)})
#endif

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
    const vr r = (x - (shifted - rounder)) * R(M_LN2);
    vr sum = r_set(1);
    R_UNROLL
    for (int n = RS_REAL_BYTES == 4 ? 6 : 12; n > 0; n--)
        sum = R(1) + sum * (r * R(1.0 / n));
    return sum * (vr)(((vr_bits)shifted & (2 * R_BIAS + 1)) << R_MANTISSA);
}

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

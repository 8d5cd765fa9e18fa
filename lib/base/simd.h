/* Vectors of doubles, for *_simd.c files only. Every lane does the same arithmetic, so a result
 * does not depend on where in a row its point falls. */
#ifndef RS_BASE_SIMD_H
#define RS_BASE_SIMD_H

#include "base/fetch.h"
#include "base/isa.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __SSE2__
#include <immintrin.h>
#endif

#ifndef RS_ISA
#define RS_ISA base
#endif
#define RS_SIMD_JOIN(name, isa) name##_##isa
#define RS_SIMD_NAME(name, isa) RS_SIMD_JOIN(name, isa)
#define RS_SIMD(name) RS_SIMD_NAME(name, RS_ISA)

#if defined(__AVX512F__)
#define VL 8
#define V_NATIVE(operation) _mm512_##operation##_pd
#elif defined(__AVX2__)
#define VL 4
#define V_NATIVE(operation) _mm256_##operation##_pd
#elif defined(__SSE2__)
#define VL 2
#define V_NATIVE(operation) _mm_##operation##_pd
#else
#define VL 2
#endif

#define RS_INLINE static inline __attribute__((always_inline))

typedef double vd __attribute__((vector_size(VL * 8)));
typedef int64_t vmask __attribute__((vector_size(VL * 8))); /* what comparing two vd gives */
typedef uint64_t vbits __attribute__((vector_size(VL * 8)));
typedef double vd_unaligned __attribute__((vector_size(VL * 8), aligned(8)));

RS_INLINE vd v_set(double x)
{
    return x - (vd){0};
}

RS_INLINE vd v_load(const double *p)
{
    return *(const vd_unaligned *)p;
}

RS_INLINE void v_store(double *p, vd x)
{
    *(vd_unaligned *)p = x;
}

/* x, found here and once. Otherwise gcc loads a value again for each use, and puts off a sum until
 * it is needed, which keeps all its terms alive and spills them. */
RS_INLINE vd v_pin(vd x)
{
#ifdef __SSE2__
    __asm__("" : "+v"(x));
#endif
    return x;
}

/* 0, 1, 2, ... */
RS_INLINE vd v_lanes(void)
{
    static const double lanes[RS_PAD] = {0, 1, 2, 3, 4, 5, 6, 7};
    return v_load(lanes);
}

RS_INLINE vd v_select(vmask choose, vd yes, vd no)
{
    return (vd)(((vmask)yes & choose) | ((vmask)no & ~choose));
}

/* The first `count` lanes of x, and `fill` in the rest. */
RS_INLINE vd v_first(vd x, ptrdiff_t count, double fill)
{
    return count >= VL ? x : v_select(v_lanes() < (double)count, x, v_set(fill));
}

RS_INLINE vd v_abs(vd x)
{
    return (vd)((vmask)x & INT64_MAX);
}

/* v_min and v_max return b where either is NaN: pass the data as b to keep a NaN, as a to drop it.
 */
RS_INLINE vd v_min(vd a, vd b)
{
#ifdef V_NATIVE
    return V_NATIVE(min)(a, b);
#else
    return v_select(a < b, a, b);
#endif
}

RS_INLINE vd v_max(vd a, vd b)
{
#ifdef V_NATIVE
    return V_NATIVE(max)(a, b);
#else
    return v_select(a > b, a, b);
#endif
}

/* Bit i is set where lane i holds. */
RS_INLINE unsigned v_bits(vmask holds)
{
#if defined(__AVX512F__)
    return _mm512_movepi64_mask((__m512i)holds);
#elif defined(V_NATIVE)
    return (unsigned)V_NATIVE(movemask)((vd)holds);
#else
    return (unsigned)((holds[0] & 1) | (holds[1] & 2));
#endif
}

RS_INLINE bool v_any(vmask holds)
{
    return v_bits(holds) != 0;
}

RS_INLINE vd v_sqrt(vd x)
{
#ifdef V_NATIVE
    return V_NATIVE(sqrt)(x);
#else
    return (vd){sqrt(x[0]), sqrt(x[1])};
#endif
}

/* a b + c as one operation where there is one, even when a b is also needed alone. */
RS_INLINE vd v_fma(vd a, vd b, vd c)
{
#ifdef __FMA__
    return V_NATIVE(fmadd)(a, b, c);
#else
    return a * b + c;
#endif
}

#ifdef __clang__
#define V_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define V_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (vmask){__VA_ARGS__})
#endif

/* The vector one element on from `a`, in an array where `b` follows it. */
RS_INLINE vd v_next(vd a, vd b)
{
#if VL == 8
    return V_SHUFFLE(a, b, 1, 2, 3, 4, 5, 6, 7, 8);
#elif VL == 4
    return V_SHUFFLE(a, b, 1, 2, 3, 4);
#else
    return V_SHUFFLE(a, b, 1, 2);
#endif
}

/* The sums of neighbouring pairs in `a`, then in `b`. */
RS_INLINE vd v_pair_sums(vd a, vd b)
{
#if VL == 8
    return V_SHUFFLE(a, b, 0, 2, 4, 6, 8, 10, 12, 14) + V_SHUFFLE(a, b, 1, 3, 5, 7, 9, 11, 13, 15);
#elif VL == 4
    return V_SHUFFLE(a, b, 0, 2, 4, 6) + V_SHUFFLE(a, b, 1, 3, 5, 7);
#else
    return V_SHUFFLE(a, b, 0, 2) + V_SHUFFLE(a, b, 1, 3);
#endif
}

/* The first half of the lanes, each twice. */
RS_INLINE vd v_doubled(vd a)
{
#if VL == 8
    return V_SHUFFLE(a, a, 0, 0, 1, 1, 2, 2, 3, 3);
#elif VL == 4
    return V_SHUFFLE(a, a, 0, 0, 1, 1);
#else
    return V_SHUFFLE(a, a, 0, 0);
#endif
}

/* Interleaving the first half of the vectors with the second, log2(VL) times, transposes them. */
RS_INLINE void v_transpose(const vd *in, vd *out)
{
    vd from[VL];
    vd to[VL];
#pragma GCC unroll 8
    for (int i = 0; i < VL; i++)
        to[i] = in[i];
#pragma GCC unroll 3
    for (int width = 1; width < VL; width *= 2) {
#pragma GCC unroll 8
        for (int i = 0; i < VL; i++)
            from[i] = to[i];
#pragma GCC unroll 4
        for (ptrdiff_t i = 0; i < VL / 2; i++) {
#if VL == 8
            to[2 * i] = V_SHUFFLE(from[i], from[i + 4], 0, 8, 1, 9, 2, 10, 3, 11);
            to[2 * i + 1] = V_SHUFFLE(from[i], from[i + 4], 4, 12, 5, 13, 6, 14, 7, 15);
#elif VL == 4
            to[2 * i] = V_SHUFFLE(from[i], from[i + 2], 0, 4, 1, 5);
            to[2 * i + 1] = V_SHUFFLE(from[i], from[i + 2], 2, 6, 3, 7);
#else
            to[0] = V_SHUFFLE(from[0], from[1], 0, 2);
            to[1] = V_SHUFFLE(from[0], from[1], 1, 3);
#endif
        }
    }
#pragma GCC unroll 8
    for (int i = 0; i < VL; i++)
        out[i] = to[i];
}

RS_INLINE double v_sum(vd x)
{
    double sum = x[0];
    for (int lane = 1; lane < VL; lane++)
        sum += x[lane];
    return sum;
}

RS_INLINE double v_largest(vd x)
{
    double largest = x[0];
    for (int lane = 1; lane < VL; lane++)
        largest = x[lane] > largest ? x[lane] : largest;
    return largest;
}

/* ln 2, split so that its products with exponents are exact. */
#define V_LN2_HIGH 0x1.62e42feep-1
#define V_LN2_LOW 0x1.a39ef35793c76p-33

/* exp(x) = scale (1 + r + r^2 / 2 + r^3 tail), with scale a power of two and |r| <= ln(2) / 2.
 * The rays take 1 - exp(-t) and its kin from these parts without cancellation, and inlining them
 * keeps a kernel's vectors in registers, which a call into a vector maths library would not. */
typedef struct {
    vd scale, r, tail;
} v_exp_parts;

/* Needs |x| <= 708. */
RS_INLINE v_exp_parts v_exp_split(vd x)
{
    const double rounder = 0x1.8p52 + 1023; /* leaves the biased exponent in the low bits */
    const vd shifted = x * M_LOG2E + rounder;
    const vd n = shifted - rounder;
    const vd r = (x - n * V_LN2_HIGH) - n * V_LN2_LOW;
    const vd r2 = r * r;
    const vd r4 = r2 * r2;
    const vd low = (1.0 / 6 + r * (1.0 / 24)) + r2 * (1.0 / 120 + r * (1.0 / 720));
    const vd middle = (1.0 / 5040 + r * (1.0 / 40320)) + r2 * (1.0 / 362880 + r * (1.0 / 3628800));
    const vd high = 1.0 / 39916800 + r * (1.0 / 479001600);
    return (v_exp_parts){(vd)((vbits)shifted << 52), r, low + r4 * (middle + r4 * high)};
}

#if VL == 8
/* Two registers hold the powers 2^(i / 16), which leaves |r| <= ln(2) / 32 and halves the
 * polynomial. Its seventh power is folded into the fifth and third by Chebyshev's economy. */
RS_INLINE vd v_exp_within(vd x)
{
    static const double powers[16] = {
        0x1.0000000000000p+0, 0x1.0b5586cf9890fp+0, 0x1.172b83c7d517bp+0, 0x1.2387a6e756238p+0,
        0x1.306fe0a31b715p+0, 0x1.3dea64c123422p+0, 0x1.4bfdad5362a27p+0, 0x1.5ab07dd485429p+0,
        0x1.6a09e667f3bcdp+0, 0x1.7a11473eb0187p+0, 0x1.8ace5422aa0dbp+0, 0x1.9c49182a3f090p+0,
        0x1.ae89f995ad3adp+0, 0x1.c199bdd85529cp+0, 0x1.d5818dcfba487p+0, 0x1.ea4afa2a490dap+0};
    const double rounder = 0x1.8p48; /* leaves sixteenths in the low bits */
    const double edge2 = M_LN2 * M_LN2 / 1024;
    const vd shifted = v_fma(x, v_set(M_LOG2E), v_set(rounder));
    const vd n = shifted - rounder;
    const vd r = (x - n * V_LN2_HIGH) - n * V_LN2_LOW;
    const vd power = _mm512_permutex2var_pd(v_load(powers), (__m512i)shifted, v_load(powers + VL));
    const vd r2 = r * r;
    const vd high = 1.0 / 24 + r * (1.0 / 120 + edge2 / 2880) + r2 * (1.0 / 720);
    const vd less = r + r2 * (0.5 + r * (1.0 / 6 - edge2 * edge2 / 5760) + r2 * high);
    return _mm512_scalef_pd(power + power * less, n);
}
#else
RS_INLINE vd v_exp_within(vd x)
{
    const v_exp_parts e = v_exp_split(x);
    return e.scale + e.scale * (e.r + e.r * e.r * (0.5 + e.r * e.tail));
}
#endif

/* Within 2 ulp. Arguments beyond +-708 are clamped; a NaN stays one. */
RS_INLINE vd v_exp(vd x)
{
    return v_exp_within(v_min(v_set(708), v_max(v_set(-708), x)));
}

#endif

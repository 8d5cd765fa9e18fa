/* Sixth-order centred differences. Each is scaled so that its outermost weight is 1, which saves a
 * multiplication. */
#ifndef RS_HYDRO_STENCIL_SIMD_H
#define RS_HYDRO_STENCIL_SIMD_H

#include "base/simd.h"

/* What turns them into derivatives, with the powers of the spacing. */
#define FIRST_SCALE (1.0 / 60)
#define SECOND_SCALE (1.0 / 90)
#define MIXED_SCALE (SECOND_SCALE / 4)

/* Seven points along a direction: the middle, and those 1, 2 and 3 ahead and behind. */
typedef struct {
    vd middle, ahead[3], behind[3];
} stencil;

/* Left to itself the compiler keeps a pointer on the stack for each of two hundred loads. */
RS_INLINE const double *opaque(const double *f)
{
    __asm__("" : "+r"(f));
    return f;
}

RS_INLINE ptrdiff_t opaque_index(ptrdiff_t at)
{
    __asm__("" : "+r"(at));
    return at;
}

RS_INLINE stencil stencil_at(const double *middle, ptrdiff_t stride)
{
    const double *const f = opaque(middle);
    return (stencil){v_load(f),
                     {v_load(f + stride), v_load(f + 2 * stride), v_load(f + 3 * stride)},
                     {v_load(f - stride), v_load(f - 2 * stride), v_load(f - 3 * stride)}};
}

RS_INLINE vd first_of(vd one, vd two, vd three)
{
    return (three - 9 * two) + 45 * one;
}

RS_INLINE vd second_of(vd one, vd two, vd three)
{
    return (three - 13.5 * two) + 135 * one;
}

RS_INLINE vd first(const stencil *s)
{
    return first_of(s->ahead[0] - s->behind[0], s->ahead[1] - s->behind[1],
                    s->ahead[2] - s->behind[2]);
}

/* The first difference of a product. */
RS_INLINE vd first_product(const stencil *a, const stencil *b)
{
    return first_of(a->ahead[0] * b->ahead[0] - a->behind[0] * b->behind[0],
                    a->ahead[1] * b->ahead[1] - a->behind[1] * b->behind[1],
                    a->ahead[2] * b->ahead[2] - a->behind[2] * b->behind[2]);
}

RS_INLINE vd second(const stencil *s)
{
    return second_of(s->ahead[0] + s->behind[0], s->ahead[1] + s->behind[1],
                     s->ahead[2] + s->behind[2]) -
           245 * s->middle;
}

RS_INLINE vd sixth(const stencil *s)
{
    return (s->ahead[2] + s->behind[2]) - 6 * (s->ahead[1] + s->behind[1]) +
           15 * (s->ahead[0] + s->behind[0]) - 20 * s->middle;
}

/* The fifth difference across the face ahead; the one behind is this less the sixth. */
RS_INLINE vd fifth_ahead(const stencil *s)
{
    return (s->ahead[2] - s->behind[1]) - 5 * (s->ahead[1] - s->behind[0]) +
           10 * (s->ahead[0] - s->middle);
}

RS_INLINE vd corners(const double *f, ptrdiff_t a, ptrdiff_t b)
{
    const double *const ahead = opaque(f + b);
    const double *const behind = opaque(f - b);
    return (v_load(ahead + a) - v_load(behind + a)) - (v_load(ahead - a) - v_load(behind - a));
}

/* The second differences along the two diagonals, subtracted. */
RS_INLINE vd mixed(const double *f, ptrdiff_t a, ptrdiff_t b)
{
    return second_of(corners(f, a, b), corners(f, 2 * a, 2 * b), corners(f, 3 * a, 3 * b));
}

#endif

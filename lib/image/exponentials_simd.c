#include "image/exponentials.h"

#include "base/simd.h"

void RS_SIMD(rs_exponentials)(size_t n, double scale, const double *x, double *out)
{
    for (size_t i = 0; i < n; i += VL)
        v_store(out + i, v_exp(scale * v_load(x + i)));
}

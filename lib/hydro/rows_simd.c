#include "base/constants.h"
#include "hydro/kernels.h"
#include "hydro/stencil_simd.h"

/* Keeps the squares of optical depths within the range of a double. */
#define LEAST_ABSORPTION 1e-100

static void emit(ptrdiff_t count, const double *lnrho, const double *lnt, double boost,
                 double *root_k, double *source)
{
    for (ptrdiff_t i = 0; i < count; i += VL) {
        const vd k = boost * v_load(root_k + i) * v_exp(v_load(lnrho + i));
        v_store(root_k + i, v_sqrt(v_max(v_set(LEAST_ABSORPTION), k)));
        v_store(source + i, (RS_SIGMA / RS_PI) * v_exp(4 * v_load(lnt + i)));
    }
}

static void exponential(ptrdiff_t count, const double *logarithm, double *value)
{
    for (ptrdiff_t i = 0; i < count; i += VL)
        v_store(value + i, v_exp(v_load(logarithm + i)));
}

static void compression(const rs_gas *gas, ptrdiff_t at, double *out)
{
    const rs_mesh *const mesh = &gas->mesh;
    double inverse_d[3];
    for (int a = 0; a < 3; a++)
        inverse_d[a] = mesh->stride[a] != 0 ? FIRST_SCALE / mesh->box.d[a] : 0;
    for (ptrdiff_t i = at; i < at + mesh->row_length; i += VL) {
        vd sum = v_set(0);
        for (int a = 0; a < 3; a++) {
            if (mesh->stride[a] != 0) {
                const stencil u = stencil_at(gas->f[RS_UX + a] + i, mesh->stride[a]);
                sum -= inverse_d[a] * first(&u);
            }
        }
        v_store(out + i, v_max(v_set(0), sum));
    }
}

RS_INLINE vd five(const double *f, ptrdiff_t stride)
{
    return (v_load(f - 2 * stride) + v_load(f + 2 * stride)) +
           (v_load(f - stride) + v_load(f + stride)) + v_load(f);
}

static void smooth(const rs_mesh *mesh, const double *row, double scale, double *out,
                   double *scratch)
{
    const ptrdiff_t count = mesh->row_length;
    const ptrdiff_t y = mesh->stride[RS_Y];
    const ptrdiff_t z = mesh->stride[RS_Z];
    double *const summed = scratch + RS_PAD;
    for (ptrdiff_t i = -VL; mesh->dims > 1 && i < count + 2; i += VL) {
        const double *const f = row + i;
        v_store(summed + i, y == 0 ? five(f, z)
                                   : (five(f - 2 * z, y) + five(f + 2 * z, y)) +
                                         (five(f - z, y) + five(f + z, y)) + five(f, y));
    }
    for (ptrdiff_t i = 0; i < count; i += VL)
        v_store(out + i, scale * five((mesh->dims > 1 ? summed : row) + i, 1));
}

static void add(ptrdiff_t count, double factor, const double *rate, double *value)
{
    for (ptrdiff_t i = 0; i < count; i += VL)
        v_store(value + i, v_load(value + i) + factor * v_first(v_load(rate + i), count - i, 0));
}

const rs_row_kernels RS_SIMD(rs_rows) = {emit, exponential, compression, smooth, add};

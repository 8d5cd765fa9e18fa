/* The tabulated Voigt function, as the kernels of each instruction set read it. */
#include "check.h"
#include "image/lines/beam.h"

static void check_table(double a, double step)
{
    double at[RS_BEAM_MAX];
    for (size_t i = 0; i < RS_BEAM_MAX; i++)
        at[i] = step * (double)i;
    rs_beam beam;
    rs_beam_start(&beam, at, RS_BEAM_MAX);
    RS_SIMD_PICK(rs_beam_kernels)
        ->add(&beam, rs_voigt_tabulated(), (rs_line_shape){.height = 1, .width = 1, .damping = a},
              0);
    for (size_t i = 0; i < RS_BEAM_MAX; i++) {
        const double h = rs_voigt(a, at[i]);
        CHECK_NEAR(beam.eta[i], h, 5e-4 * h + 5e-6 * exp(-at[i] * at[i] / 4));
    }
}

int main(void)
{
    for (int n = -20; n <= 12; n++) {
        check_table(ldexp(1.1, n), 0.047);
        check_table(ldexp(1.1, n), 31);
    }
    return check_result();
}

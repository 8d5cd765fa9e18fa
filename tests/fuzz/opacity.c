/* Opacity presets and tables: a law that is accepted gives a number wherever it says it holds. */
#include "opacity/opacity.h"
#include "fuzz.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    rs_error err = {0};
    rs_physics physics = {.hydrogen = size % 2 ? 0.6 : NAN, .metals = NAN};
    (void)snprintf(physics.opacity, sizeof physics.opacity, "%s", fuzz_file(data, size));
    rs_opacity *law = NULL;
    if (!fuzz_ok(rs_opacity_create(&physics, &law, &err), &err))
        return 0;
    for (int i = 0; i < 64; i++) {
        const double lnrho = -30 + 4 * (i % 8), lnt = 7 + i / 16.0;
        const double kappa = rs_opacity_at(law, lnrho, lnt).kappa;
        if (fuzz_ok(rs_opacity_check(law, lnrho, lnt, &err), &err))
            REQUIRE(kappa >= 0);
    }
    rs_opacity_free(law);
    return 0;
}

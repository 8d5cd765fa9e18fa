#!/bin/bash
# Default runs of random stars and discs in a field of up to 1 kG, judged as in sweep.sh. SEED picks
# others.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

# shellcheck source=../sweep.bash
source "$ROOT/tests/sweep.bash"

awk -v seed="${SEED:-1}" -v count="${COUNT:-40}" "$SWEEP_DRAWS"'
    function field(   b) {
        b = draw() < 0.3 ? 1000 : decades(10, 1000)
        return sprintf(one_of("--bz %.3g;--bz %.3g;--bx %.3g;--bx %.3g --bz %.3g"), b, b / 2)
    }
    BEGIN {
        for (i = 0; i < 5; i++) draw()
        for (i = 0; i < count; i++) {
            if (i % 3 < 2) {
                teff = draw() < 0.7 ? between(3000, 7500) : decades(7500, 40000)
                printf "mlt-atmos --teff %.0f --logg %.2f --feh %s | %s %s\n", teff,
                    between(least_logg(teff) + 1, 5.5), one_of("0;0;-2"), field(),
                    one_of(";--dims 2 --nx 16;--dims 2 --nx 16;--dims 3 --nx 6")
            } else {
                printf "disc-structure --mass 1Msun --radius %.3g --alpha %.2g --teff %.0f | %s %s\n",
                    decades(2e9, 1e11), decades(0.01, 0.3), decades(2000, 50000), field(),
                    one_of(";--dims 2 --nx 8;--dims 2 --nx 8 --nz 64 --shear 1.5;--dims 3 --nx 4 --nz 64 --shear 1.5")
            }
        }
    }' | sweep_all >results.txt

sweep_verdict "Magnetised runs of ten sound crossings" results.txt

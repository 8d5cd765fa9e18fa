#!/bin/bash
# How fast radiation damps a wave of temperature, in units of c_gamma / ell: in the Eddington
# approximation, and exactly. The paper's equations (4) and (6).
# Usage: cooling-rates.sh [K_ELL]...
set -euo pipefail
waves=${*:-0.03 0.1 0.3 1 1.5 2 2.53 3 5 10 30}
cells=$(for k in $waves; do awk "BEGIN { printf \"%.15g \", 6.283185307179586 / (256 * $k) }"; done)

# -Q_rad / (16 sigma T^3 dT / ell) at the crest of each model, times FACTOR.
rates() {
    local factor=$1
    shift
    awk -v cells="$cells" -v n=256 -v amplitude=1e-6 -f "$(dirname "$0")/uniform-gas.awk" |
        rh-run --steps 0 "$@" |
        awk -v factor="$factor" 'NR == 1 { while ($(q + 1) != "Q_rad") q++ }
            /^[^#]/ && row++ % 256 == 64 { print -factor * $q / (16 * 5.670374419e-5 * 1e18 / 1e8) }'
}

# Eddington's two streams are inclined, at a cosine of 1 / sqrt(3). Two vertical rays do the same
# in gas that is sqrt(3) times as opaque.
echo "# k_ell eddington exact ratio"
paste <(tr ' ' '\n' <<<"$waves") <(rates 1.7320508 --opacity 17.320508) <(rates 1 --angles 64) |
    awk '{ print $1, $2, $3, $2 / $3 }'

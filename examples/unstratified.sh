#!/bin/bash
# The longest stable step in uniform gas, from thin cells to thick ones: the paper's figure 2.
# Steps are in units of ell / c_gamma, and in the last column of dz^2 / chi.
# Usage: unstratified.sh [DZ_OVER_ELL]...
set -euo pipefail
cells=${*:-0.005 0.015 0.05 0.15 0.5 1 2 5 15 50 150 500}

echo "# dz_ell measured sharp paper measured_thick"
awk -v cells="$cells" -v n=128 -f "$(dirname "$0")/uniform-gas.awk" | rh-run --find-dt |
    awk -v cells="$cells" '
        BEGIN { split(cells, cell); rate = 16 * 5.670374419e-5 * 1e18 / (1e-9 * 5 * 8.314462618e7) / 1e8 }
        /^[^#]/ { t = cell[++m]; print t, $1 * rate, $2 * rate, $3 * rate, $1 * rate / (3 * t * t) }'

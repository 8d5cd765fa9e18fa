#!/bin/bash
# The longest stable step for each set of rays in uniform gas: the paper's table 1. It is in units
# of dz^2 / chi for thick cells, and of ell / c_gamma for thin ones.
set -euo pipefail

echo "# rays thick thin thick_sharp thin_sharp"
while read -r rays grid; do
    # shellcheck disable=SC2086
    awk -v cells="1000 0.001" -v n=8 -f "$(dirname "$0")/uniform-gas.awk" |
        rh-run --find-dt --weights equal --rays "$rays" $grid |
        awk -v rays="$rays" '
            BEGIN { rate = 16 * 5.670374419e-5 * 1e18 / (1e-9 * 5 * 8.314462618e7) / 1e8 }
            /^[^#]/ && !thick { thick = $1 * rate / 3e6; sharp = $2 * rate / 3e6; next }
            /^[^#]/ { print rays, thick, $1 * rate, sharp, $2 * rate }'
done <<EOF
2
4 --nx 8
6 --nx 8 --ny 8
14 --nx 8 --ny 8
22 --nx 8 --ny 8
EOF

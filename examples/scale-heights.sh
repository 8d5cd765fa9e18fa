#!/bin/bash
# Deep in an envelope with kappa ~ rho^a T^b the gas is a polytrope of index (3 - b) / (1 + a), and
# Hp / Hrho = 1 - nabla: the paper's table 5.
set -euo pipefail
law=$(mktemp --suffix .conf)
trap 'rm -f "$law"' EXIT

echo "# a b nabla Hp_over_Hrho"
while read -r a b; do
    printf '%s\n' "kappa0 = 1" "rho0 = 1e-7" "T0 = 1e4" "a = $a" "b = $b" >"$law"
    mlt-atmos --physics paper --scheme centred --teff 10000 --g 2.7e4 --convection none \
        --no-radiation-pressure --opacity "$law" |
        dt-audit |
        awk -v law="$a $b" 'NR == 1 { for (i = 2; i <= NF; i++) at[$i] = i - 1 }
            /^[^#]/ && ++row == 2 { ratio = $at["Hp"] / $at["Hrho"]; print law, 1 - ratio, ratio }'
done <<EOF
1 0
0 0
1 -3.5
EOF

#!/bin/bash
# The paper's tables 2 and 5, for static envelopes.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

COLUMNS_OF_TABLE=(dt_rad_phot dt_sound_phot dt_rad_deep dt_sound_deep)

# against FILE: compares a sweep with lines of Teff, g, four steps and their four tolerances.
against() {
    local line i
    while read -r -a line; do
        for i in 0 1 2 3; do
            compare "${line[0]} K, g = ${line[1]}, ${COLUMNS_OF_TABLE[i]}" "${line[i + 2]}" \
                "$(rows "v(\"teff\") == ${line[0]} && v(\"g\") == ${line[1]} {
                    print v(\"${COLUMNS_OF_TABLE[i]}\") }" "$1")" "${line[i + 6]:-0.02}"
        done
    done
}

if quick; then grid=(--teff "5000,7000,8000,10000,20000,70000"); else grid=(); fi

heading "Envelopes with the physics as stated, in s" independent
"$EXAMPLES/hr-diagram.sh" "${grid[@]}" >stated.txt
against stated.txt <<EOF
5000 2.7e4 7681 0.9006 1445 0.8517
7000 2.7e4 52.32 1.064 9.996 1.006
8000 2.7e4 6.494 1.134 0.676 0.3126
10000 2.7e3 0.3713 12.45 0.03174 6.773
10000 2.7e4 0.1692 1.251 0.01069 0.6774
10000 2.7e5 0.09277 0.1259 0.003463 0.06772
20000 2.7e4 0.09823 1.758 0.005696 0.9577
70000 2.7e4 0.01055 3.288 0.0005403 1.787
EOF

heading "Table 5: Hp / Hrho" paper
"$EXAMPLES/scale-heights.sh" | paste - <(printf '%s\n' "" 0.6 0.75 0.765) | sed 1d |
    while read -r a b _ ratio paper; do
        compare "kappa ~ rho^$a T^$b" "$paper" "$ratio" 0.002
    done
disc-structure --sigma 70 --omega 0.012 --isothermal 5km/s --z-min 0 --z-max 1Mm |
    dt-audit --scheme centred >flat.txt
compare isothermal 1 "$(rows '++n == 100 { print v("Hp") / v("Hrho") }' flat.txt)" 0.002

quick && exit

# The tolerances are those of the fit, and of the two digits that the paper gives.
heading "Table 2, with stellar-fitted, in s" paper
"$EXAMPLES/hr-diagram.sh" --opacity stellar-fitted --iota 0.03 >fitted.txt
against fitted.txt <<EOF
5000 2.7e4 4.7e3 0.88 8.5e2 0.83 none 0.05 0.2 0.05
6000 2.7e4 2.5e2 0.95 5.4e1 0.90 none 0.05 0.2 0.05
7000 2.7e4 2.4e1 1.03 1.0 0.25 none 0.05 0.2 0.05
8000 2.7e4 1.4 1.07 1.2e-2 0.54 none 0.05 0.2 0.05
9000 2.7e4 6.4e-1 1.17 7.9e-3 0.62 none 0.05 0.2 0.05
10000 2.7e4 9.6e-2 1.21 7.2e-3 0.66 none 0.05 0.2 0.05
20000 2.7e4 6.7e-2 1.71 3.9e-3 0.93 0.06 0.05 0.2 0.05
30000 2.7e4 4.5e-2 2.09 2.5e-3 1.14 0.06 0.05 0.2 0.05
50000 2.7e4 2.0e-2 2.70 1.0e-3 1.46 0.06 0.05 0.2 0.05
70000 2.7e4 8.8e-3 3.20 4.4e-4 1.73 0.06 0.05 0.2 0.05
10000 2.7e3 3.2e-1 12.2 2.2e-2 6.57 none 0.05 0.2 0.05
10000 2.7e5 4.5e-2 0.12 2.3e-3 0.07 none 0.05 0.2 0.05
EOF

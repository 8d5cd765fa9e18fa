#!/bin/bash
# Cooling rates, and the limit of the step in uniform gas.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

# cell FILE KEY_COLUMN KEY COLUMN
cell() {
    rows "v(\"$2\") == $3 { print \$at[\"$4\"] }" "$1"
}

heading "Cooling rates, in c_gamma / ell" paper
"$EXAMPLES/cooling-rates.sh" 1 2.3 2.4 2.53 2.66 2.8 >rates.txt
compare "Eddington rate at k ell = 1" 0.25 "$(cell rates.txt k_ell 1 eddington)" 1e-3
compare "exact rate at k ell = 1" 0.214602 "$(cell rates.txt k_ell 1 exact)" 1e-3
read -r where ratio < <(rows '{ print v("k_ell"), v("ratio") }' rates.txt | sort -g -k 2 | tail -n 1)
compare "their greatest ratio" 1.29 "$ratio" 0.005
compare "k ell there" 2.53 "$where" 0.01

# RK3 is stable to -2.512745, and two rays damp a checkerboard at 4 (1 - (1 + t) e) / (3 t^2 (1 + e))
# times gamma c_gamma / ell, with t = dz / ell and e = exp(-t). In thin gas a longer wave is a
# little faster.
heading "Unstratified model: dt c_gamma / ell" theory
if quick; then cells=(0.005 2 500); else cells=(); fi
"$EXAMPLES/unstratified.sh" "${cells[@]}" >unstratified.txt
while read -r t measured sharp; do
    theory=$(calc "2.512745 * 0.45 * $t ^ 2 * (1 + exp(-$t)) / (1 - (1 + $t) * exp(-$t))")
    compare "dz / ell = $t, measured" "$theory" "$measured" 0.02
    compare "dz / ell = $t, sharp rule" "$theory" "$sharp" 0.02
done < <(rows '{ print v("dz_ell"), v("measured"), v("sharp") }' unstratified.txt)

heading "Unstratified model with a 10% sine" paper
awk -v cells=0.005 -v n=128 -v amplitude=0.1 -f "$EXAMPLES/uniform-gas.awk" >sine.txt
unit=$(calc "1e8 * 5e-9 * 8.314462618e7 / (16 * 5.670374419e-5 * 1e18)")
stable=3.5 unstable=4.6
for _ in 1 2 3 4 5 6 7 8; do
    trial=$(calc "($stable + $unstable) / 2")
    if rh-run --dt "$(calc "$trial * $unit")" --steps 500 sine.txt >/dev/null 2>&1; then
        stable=$trial
    else
        unstable=$trial
    fi
done
compare "dt c_gamma / ell at which it runs away" 4.33 "$stable" 0.05

"$EXAMPLES/ray-sets.sh" >sets.txt
heading "Table 1: dt chi / dz^2 in thick gas" paper
compare "2 rays" 0.375 "$(cell sets.txt rays 2 thick)" 0.02
compare "4 rays" 0.188 "$(cell sets.txt rays 4 thick)" 0.02
compare "6 rays" 0.127 "$(cell sets.txt rays 6 thick)" 0.02
compare "14 rays" 0.218 "$(cell sets.txt rays 14 thick)" 0.02
report "22 rays" 0.291 "$(cell sets.txt rays 22 thick)"

heading "Table 1, and thin gas, by von Neumann analysis" independent
while read -r rays thick thin; do
    compare "$rays rays, thick, measured" "$thick" "$(cell sets.txt rays "$rays" thick)" 0.01
    compare "$rays rays, thick, sharp rule" "$thick" "$(cell sets.txt rays "$rays" thick_sharp)" 0.01
    compare "$rays rays, thin, measured" "$thin" "$(cell sets.txt rays "$rays" thin)" 0.01
    compare "$rays rays, thin, sharp rule" "$thin" "$(cell sets.txt rays "$rays" thin_sharp)" 0.01
done <<EOF
2 0.3769 4.523
4 0.1885 2.261
6 0.1256 1.508
14 0.2199 1.508
22 0.3189 1.508
EOF

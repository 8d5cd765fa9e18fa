#!/bin/bash
# Magnetohydrodynamics against theory, and against Athena++ ed4d1e3 with HLLD, WENO-Z and RK3.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=../solver.bash
source "$ROOT/tests/solver.bash"
# shellcheck source=../exact/common.bash
source "$ROOT/tests/exact/common.bash"
# shellcheck source=../exact/mhd.bash
source "$ROOT/tests/exact/mhd.bash"

# at_least CASE LEAST GOT
at_least() {
    compare "$1" "$2" "$3" "$(calc "($3 >= $2) * 1e9")"
}

# The time step is of third order, and differences across a wave of second.
heading "Orders of convergence" "at least"
for kind in fast alfven slow circular; do
    at_least "$kind, 1-D, 64 to 128" 2.9 "$(order mhd_wave 64 $kind 1)"
    at_least "$kind, oblique in 2-D, 32 to 64" 1.9 "$(order mhd_wave 32 $kind 2 2>/dev/null)"
    at_least "$kind, oblique in 3-D, 16 to 32" 1.9 "$(order mhd_wave 16 $kind 3 2>/dev/null)"
done

heading "Brio and Wu's tube: L1 errors" Athena++
for case in "800 z double" "800 z single" "800 x double" "800 y double"; do
    read -r cells axis precision <<<"$case"
    read -r rho field < <(brio_wu "$cells" "$axis" --precision "$precision")
    compare "$cells cells along $axis, $precision: rho" 0 "$rho" 0.002
    compare "$cells cells along $axis, $precision: B" 0 "$field" 0.004
done

heading "Orszag and Tang's vortex on 128^2" Athena++
read -r kinetic magnetic densest asymmetry < <(orszag_tang 128)
compare "kinetic energy" 0.045282 "$kinetic" 0.02
compare "magnetic energy" 0.060883 "$magnetic" 0.02
compare "greatest density" 0.4945 "$densest" 0.03
compare "asymmetry" 0 "$asymmetry" 1e-9
compare "div B" 0 "$(largest 'v("div_b")' series.txt)" 1e-13

heading "A loop on 128 x 64, after two crossings" Athena++
read -r kept across astray < <(field_loop 64 2)
at_least "energy kept" 0.8973 "$kept"
compare "energy gained" 0 "$(calc "($kept > 1) * ($kept - 1)")" 0
compare "field out of the plane" 0 "$across" 1e-12
compare "displacement" 0 "$astray" 0.002

heading "A blast at beta = 0.001 on 128^2" Athena++
read -r kinetic gain densest asymmetry added < <(magnetic_blast 128)
compare "kinetic energy" 12.899 "$kinetic" 0.03
compare "gain of magnetic energy" 7.687 "$gain" 0.03
compare "greatest density" 4.20 "$densest" 0.1
compare "asymmetry" 0 "$asymmetry" 1e-9
compare "energy from floors" 0 "$added" 0
compare "change of the total energy" 0 "$(change energy series.txt)" 1e-12
read -r kinetic gain _ < <(magnetic_blast 128 --precision single)
compare "single precision: kinetic energy" 12.899 "$kinetic" 0.03
compare "single precision: magnetic gain" 7.687 "$gain" 0.03

heading "Resistive decay" exact
for case in "128 1 0.1 0.001" "32 2 0.1 0.005" "16 3 0.01 0.02"; do
    read -r cells dims eta tolerance <<<"$case"
    read -r rate heat < <(resistive_decay "$cells" "$dims" "$eta" 2>/dev/null)
    compare "$cells cells in $dims-D: rate" 1 "$rate" "$tolerance"
    compare "$cells cells in $dims-D: heat" 1 "$heat" "$tolerance"
done

heading "Growth of the MRI, over omega" linear
for counts in "1 1 32" "8 1 16" "8 8 16" "8 8 8"; do
    for k in 0.4 0.968 1.5; do
        read -r rate theory < <(mri "$counts" $k)
        compare "${counts// / x }, k v_A = $k omega" "$theory" "$rate" 0.02
    done
done

heading "A magnetic shearing wave" linear
compare "64 x 32 x 32: error" 0 "$(magnetic_shearing_wave 64)" 0.005
compare "energy budget" 0 "$(largest 'v("energy_error") / v("energy")' series.txt)" 1e-12
at_least "order, 16 to 32" 1.9 "$(order magnetic_shearing_wave 16)"

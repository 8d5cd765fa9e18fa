#!/bin/bash
# The viscous disc in 2-D against the Pencil Code, with both schemes.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

# at NAME HEIGHT: a column of fluxes.txt, as the mean of both faces; fluxes count outward.
at() {
    rows "{ z = v(\"z\"); f = v(\"$1\") }
          seen { for (s = -1; s <= 1; s += 2) if (low < s * $2 && z >= s * $2)
                     sum += (\"$1\" ~ /^F/ ? s : 1) * (g + (f - g) * (s * $2 - low) / (z - low)) / 2 }
          { seen = 1; low = z; g = f }
          END { print sum }" fluxes.txt
}

# The mean height of tau = 1 in the last state.
photosphere() {
    rows '{ key = v("x") " " (("y" in at) ? v("y") : 0); t = log(v("tau") + 1e-30); z = v("z") }
          key in tau && tau[key] * t < 0 {
              sum += abs(z - (z - height[key]) * t / (t - tau[key])); n++
          }
          { tau[key] = t; height[key] = z }
          END { print sum / n }' final.txt
}

# Mass, and the heating against what is radiated and stored, from 15 ks on.
budgets() {
    read -r mass energy < <(rows '
        !n++ { mass = v("mass") }
        time >= 15000 {
            lost += (v("time") - time) * (v("luminosity") + light) / 2 + v("energy") - energy
            gained += (v("time") - time) * v("heating")
        }
        { time = v("time"); light = v("luminosity"); energy = v("energy"); now = v("mass") }
        END { print now / mass - 1, lost / gained }' series.txt)
    compare "change of mass" 0 "$mass" 1e-5
    compare "(luminosity + storage) / heating" 1 "$energy" 0.05
}

terms() {
    for name in F_rad F_enth F_kin F_G F_D; do
        printf '  %-7s over F_heat at 0.25, 0.5, 0.75 and 1 Mm:' $name
        for z in 25 50 75 100; do printf ' %6.2f' "$(calc "$(at $name ${z}e6) / $(at F_heat ${z}e6)")"; done
        echo
    done
    echo "  $(key limit-codes series.txt)"
    rows 'v("time") > 15000 { count[v("limit")]++; dt += v("dt"); n++ }
          END {
              for (code in count) printf "  limit %d sets %.0f%% of the steps\n", code, 100 * count[code] / n
              printf "  mean step %.3g s\n", dt / n
          }' series.txt
}

for scheme in centred "conservative --rays 4" conservative; do
    rm -rf run series.txt
    # shellcheck disable=SC2086
    "$EXAMPLES/convective-disc.sh" -c "$EXAMPLES/convective-disc-viscous.conf" --scheme $scheme
    heading "Disc in 2-D, $scheme" Pencil
    # The default, oblique rays leave the surface cooler than the Pencil Code's, which lie along the axes.
    surface=0.03
    [ "$scheme" != conservative ] || surface=none
    compare "midplane T" 8257 "$(at T 0)" $surface
    compare "tau = 1" 1.28e8 "$(photosphere)" $surface
    compare "u_rms" 3.6e5 "$(rows 'v("time") > 15000 { s += v("u_rms"); n++ } END { print s / n }' series.txt)" 0.03
    while read -r name z expected tolerance; do
        compare "$name / 1e10 at $z Mm, less $expected" 0 "$(calc "$(at "$name" "${z}e8") / 1e10 - ($expected)")" \
            "${tolerance:-0.03}"
    done <<END
F_enth 0.25 0.212
F_enth 0.5 0.382
F_enth 0.75 0.511
F_enth 1 0.450 $surface
F_kin 0.25 -0.059
F_kin 0.5 -0.067
F_kin 0.75 -0.036
F_kin 1 -0.019
END
    budgets
    terms
    ! quick || break
done

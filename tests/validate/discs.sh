#!/bin/bash
# The paper's cold and hot discs, and its table 3.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

midplane() {
    col T "$1" | sed -n 1p
}

photosphere() {
    rows 'v("tau") < 1 && was > 1 { print (z + (v("z") - z) * log(was) / log(was / v("tau"))) / 1e8 }
          { was = v("tau"); z = v("z") }' "$1"
}

largest_change() {
    paste <(col T "$1") <(col T "$2") |
        awk '{ d = $2 / $1 - 1; if (d * d > most * most) most = d } END { print most + 0 }'
}

# The paper's run is a step that it found stable, and so only a lower bound on the limit.
while read -r disc points relaxed flux temperature surface step tolerance; do
    quick && ((points > 144)) && continue
    heading "The $disc disc on $points points" paper
    calm=(--t-end "$relaxed" --sponge 4Mm) # or the disc rings for a day
    "$EXAMPLES/discs.sh" "$disc" "$points" isothermal "${calm[@]}" >relaxed.txt
    compare "from isothermal: emergent flux" "$flux" "$(col F_rad relaxed.txt | tail -n 1)" 0.01
    "$EXAMPLES/discs.sh" "$disc" "$points" equilibrium --t-end 0 >start.txt
    rh-run --t-end 5ks start.txt >end.txt
    compare "from equilibrium: change of T in 5 ks" 0 "$(largest_change start.txt end.txt)" 0.02
    compare "from equilibrium: emergent flux" "$flux" "$(col F_rad end.txt | tail -n 1)" 0.01
    "$EXAMPLES/discs.sh" "$disc" "$points" isothermal "${calm[@]}" --ray-bc S:0 >paper.txt
    compare "with the paper's ray-bc: midplane T" "$temperature" "$(midplane paper.txt)" 0.03
    compare "with the paper's ray-bc: tau = 1 in Mm" "$surface" "$(photosphere paper.txt)" 0.05
    rh-run --find-dt paper.txt >found.txt
    measured=$(col dt_measured found.txt)
    compare "table 3: the limit in s" "$step" "$measured" "$tolerance"
    compare "sharp rule over measured limit" 1 "$(calc "$(col dt_sharp found.txt) / $measured")" 0.05
done <<EOF
cold 144 60ks 2e9 3600 0.65 1.0 0.1
cold 576 60ks 2e9 3600 0.65 0.18 0.1
hot 144 30ks 5e10 32000 2.8 0.06 none
hot 576 30ks 5e10 32000 2.8 0.007 0.1
EOF

heading "Half a disc with a mirror, against a whole one"
whole=(disc-structure --scheme centred --sigma 70 --omega 0.012 --heating 20 --z-heat 1Mm
    --isothermal 5km/s --nu 5e10)
"${whole[@]}" --z-min 0 --z-max 1Mm --nz 129 | rh-run --dt 0.5 --steps 1000 >half.txt
"${whole[@]}" --z-min -1Mm --z-max 1Mm --nz 257 | rh-run --dt 0.5 --steps 1000 |
    awk '/^#/ || $1 >= 0' >upper.txt
compare "largest difference in T" 0 "$(largest_change half.txt upper.txt)" 1e-10

#!/usr/bin/env bash
# Usage: figures.sh [FOLDER [PART]...]
# Redraws the figures of Brandenburg & Das from our own runs, and keeps their tables beside
# them. The parts are slab (figures 1, 2), star (3), envelopes (4 to 6), discs (7, 8), convection
# (9 to 11) and photoconvection, which the paper only speaks of. The 3-D disc takes most of the time,
# ten minutes of a processor; GRID gives it another number of points a side than 64.
set -euo pipefail
examples=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:-figures}/tables"
cd "${1:-figures}/tables"
[ $# -eq 0 ] || shift

# draw NAME [OPTION]...
draw() {
    rh-plot -o "../$1.png" "${@:2}"
    echo "${PWD%/*}/$1.png"
}

measured() {
    rh-run --find-dt "$1" | awk '!/^#/ && NF { print $1 }'
}

# The step is in units of ell / c_gamma, which is 45.82 ns here.
part_slab() {
    for step in 4.00 4.10 4.20 4.22 4.25; do
        { awk -v cells=0.005 -v n=128 -v amplitude=0.1 -f "$examples/uniform-gas.awk" |
            rh-run --dt "$step/2.18237e7" --steps 100 --series series.txt --overwrite \
                >/dev/null 2>&1; } || echo "The step of $step runs away."
        grep -v '^# history' series.txt >"dt = $step" # so that a cut series is taken
    done
    draw 01-runaway --y T_max --y-range 0.98e6:1.6e6 --title 'Steps in units of ell / c_gamma' dt\ =*
    "$examples/unstratified.sh" >slab.txt
    draw 02a-slab-limit --y measured,sharp,paper --title 'Steps in units of ell / c_gamma' slab.txt
    draw 02b-slab-limit-thick --y measured_thick --title 'Steps in units of dz^2 / chi' slab.txt
}

part_star() {
    "$examples/hot-star.sh" >star.txt
    draw 03a-hot-star --y T star.txt
    dt-audit star.txt | draw 03b-hot-star-limits --mark-dt "$(measured star.txt)"
}

part_envelopes() {
    local star=(--physics paper --scheme centred --g 2.7e4 --no-radiation-pressure)
    mlt-atmos --teff 5000,7000,10000,20000,70000 "${star[@]}" | draw 04-envelopes --y T,s
    mlt-atmos --teff 5000,7000,10000,70000 "${star[@]}" | dt-audit | draw 05-envelope-limits
    "$examples/hr-diagram.sh" >sweep.txt
    draw 06a-sweep-photosphere --y dt_rad_phot,dt_sound_phot sweep.txt
    draw 06b-sweep-deep --y dt_rad_deep,dt_sound_deep sweep.txt
}

# disc NUMBER cold|hot
disc() {
    "$examples/discs.sh" "$2" 144 equilibrium >"$2-144.txt"
    "$examples/discs.sh" "$2" 576 equilibrium >"$2-576.txt"
    draw "$1a-$2-disc" --y T "$2-144.txt"
    dt-audit "$2-144.txt" | draw "$1b-$2-disc-speeds" --y c_s,c_gamma
    dt-audit "$2-144.txt" | draw "$1c-$2-disc-144" --mark-dt "$(measured "$2-144.txt")"
    dt-audit "$2-576.txt" | draw "$1d-$2-disc-576" --mark-dt "$(measured "$2-576.txt")"
}

part_discs() {
    disc 07 cold
    disc 08 hot
}

part_convection() {
    local n=${GRID:-64}
    mkdir -p "convection-$n"
    (cd "convection-$n" &&
        "$examples/convective-disc.sh" -c "$examples/convective-disc-3d.conf" --nx "$n" --ny "$n" --nz "$n")
    draw 09-fluxes "convection-$n/fluxes.txt"
    dt-audit --scheme conservative "convection-$n/final.txt" | draw 10-convection-limits
    draw 11-convection-slices --slice ux,uy,uz "convection-$n/final.txt"
}

part_photoconvection() {
    mkdir -p photoconvection
    (cd photoconvection && "$examples/photoconvection.sh")
    draw 12-photoconvection --slice rho,uz photoconvection/final.txt
}

[ $# -gt 0 ] || set -- slab star envelopes discs convection photoconvection
for part; do
    "part_$part"
done

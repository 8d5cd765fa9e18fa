#!/usr/bin/env bash
# Usage: figures.sh [FOLDER [PART]...]
# Redraws the figures of Brandenburg & Das (2019) from our own runs, and keeps their tables beside
# them. The parts are slab (figures 1, 2), star (3), envelopes (4 to 6), discs (7, 8) and convection
# (9 to 11). The last runs on a small grid, of GRID points a side, and takes most of the time.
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

# The paper's periodic gas at 1e6 K has ell = 1 Mm and this c_gamma.
c_gamma=2.18236e15

# slab DZ/ELL AMPLITUDE
slab() {
    printf '# %s\n' 'mu = 0.5' 'opacity = 10' 'bc = p' 'z rho T'
    awk -v dz="$1" -v a="$2" 'BEGIN { for (i = 0; i < 128; i++)
        printf "%.15g 1e-9 %.15g\n", i * dz * 1e8, 1e6 * (1 + a * sin(i * atan2(0, -1) / 64)) }'
}

part_slab() {
    # A run with too long a step blows up, which is the point, and keeps its series.
    for step in 4.30 4.32 4.33 4.34 4.36; do
        slab 0.005 0.1 | rh-run --dt "${step}e8/$c_gamma" --steps 60 --series "dt = $step" \
            --overwrite >/dev/null 2>&1 || true
    done
    draw 01-runaway --y T_max --y-range 0.95e6:1.3e6 --title 'The step is in units of ell / c_gamma' dt\ =*

    echo '# dz/ell by_thin_time by_nyquist_time by_diffusion_time' >slab.txt
    for dz in 0.005 0.02 0.05 0.2 0.5 1 2 5 10 20 50 200 500; do
        slab "$dz" 0 | measured - | awk -v dz="$dz" -v c="$c_gamma" '{ thin = $1 * c / 1e8
            thick = thin / (3 * dz ^ 2); print dz, thin, 9.8696 * thick, thick }'
    done >>slab.txt
    draw 02-slab-limit --y-range 0.1:1e4 --title 'The measured step over three cooling times' slab.txt
}

part_star() {
    mlt-atmos --teff 69000 --g 2.7e4 --mu 0.5 --opacity electron-scattering --z-min -24Mm --z-max 36Mm |
        rh-run --t-end 60 >star.txt
    draw 03a-hot-star --y T star.txt
    dt-audit star.txt | draw 03b-hot-star-limits --mark-dt "$(measured star.txt)"
}

envelopes() {
    mlt-atmos --no-radiation-pressure --p-top 1e-3 --p-bottom 1e14 "$@"
}

part_envelopes() {
    envelopes --teff 5000,7000,10000,20000,70000 --g 2.7e4 | draw 04-envelopes --y T,s --x-range 1e2:
    envelopes --teff 5000,7000,10000,70000 --g 2.7e4 | dt-audit | draw 05-envelope-limits
    envelopes --teff 5000:70000:x1.04 --g 2.7e3,2.7e4,2.7e5 | dt-audit --summary >sweep.txt
    draw 06a-sweep-photosphere --y dt_rad_phot,dt_sound_phot sweep.txt
    draw 06b-sweep-deep --y dt_rad_deep,dt_sound_deep sweep.txt
}

# disc NUMBER NAME HEATING TOP
disc() {
    for points in 144 576; do
        disc-structure --sigma 70 --heating "$3" --z-heat 1Mm --omega 0.012 --nu 5e10 --ray-bc S:0 \
            --branch "$2" --z-min 0 --z-max "$4" --nz $points | rh-run --t-end 5ks >"$2-$points.txt"
    done
    draw "$1a-$2-disc" --y T "$2-144.txt"
    dt-audit "$2-144.txt" | draw "$1b-$2-disc-speeds" --y c_s,c_gamma
    dt-audit "$2-144.txt" | draw "$1c-$2-disc-144" --mark-dt "$(measured "$2-144.txt")"
    dt-audit "$2-576.txt" | draw "$1d-$2-disc-576" --mark-dt "$(measured "$2-576.txt")"
}

part_discs() {
    disc 07 cold 20 1Mm
    disc 08 hot 500 4Mm
}

part_convection() {
    local n=${GRID:-32}
    disc-structure -c "$examples/convective-disc.conf" |
        rh-run -c "$examples/convective-disc.conf" --nx "$n" --ny "$n" --nz $((2 * n)) --ly 4Mm \
            --t-end 20ks --snapshots convection --snapshot-every 500 --overwrite >convection.txt
    flux-avg --from 15ks convection/* | draw 09-fluxes
    dt-audit convection.txt | draw 10-convection-limits
    draw 11-convection-slices --slice ux,uy,uz convection.txt
}

[ $# -gt 0 ] || set -- slab star envelopes discs convection
for part; do
    "part_$part"
done

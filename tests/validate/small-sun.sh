#!/bin/bash
# A small Sun with MURaM's opacities, beside MURaM's own run of it. Means start at 20 minutes.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=surfaces.bash
source "$ROOT/tests/validate/surfaces.bash"
need_data

# against NAME TABLE MINUTES TEFF PEAK SPEEDS(3) TEMPERATURES(5)
against() {
    local name=$1 table=$2 minutes=$3 height level
    surface "$name" "$REFERENCE/sun-box.txt" --scheme conservative --eos mixture --bc open \
        --opacity "$DATA/surface/$table" --keep-model --nx 64 --ny 64 --lx 4608km --noise 0.3km/s \
        --t-end "${minutes}min" --snapshot-every 2min 2>messages.txt
    flux-avg --from 20min "$RUNS/$name"/*.h5 >means.txt
    flux-avg --from 20min --on tau --wavelength 500nm --levels 0.01,0.1,1,10,100 "$RUNS/$name"/*.h5 >levels.txt
    heading "The small Sun, $table" MURaM
    compare Teff "$4" "$(teff_of "$name" "20 / $minutes")" 0.015
    compare "peak rms u_z" "$5e5" "$(col uz_rms means.txt | sort -g | tail -n 1)" 0.1
    shift 5
    for height in -1000 -500 200; do
        compare "rms u_z at $height km" "$1e5" "$(where z "${height}e5" uz_rms means.txt)" 0.1
        shift
    done
    for level in 0.01 0.1 1 10 100; do
        compare "T at tau_500 = $level" "$1" "$(where tau "$level" T levels.txt)" 0.015
        shift
    done
}

against small-grey kappa_grey.dat 56 5778 3.38 1.75 2.55 1.17 4518 4953 6557 9163 10391
against small-bands kappa_4_band.dat 36 5716 3.27 1.66 2.51 1.17 4559 5021 6577 9189 10409

#!/bin/bash
# A small Sun with MURaM's opacities, beside MURaM's own run of it. Means start at 20 minutes,
# and are over four seeds, since the speed at 200 km scatters by a third of its tolerance in one.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=surfaces.bash
source "$ROOT/tests/validate/surfaces.bash"
need_data

# measure NAME TABLE MINUTES SEED: prints Teff, the peak speed, three other speeds and five T.
measure() {
    local name=$1-$4 height level
    surface "$name" "$REFERENCE/sun-box.txt" --scheme conservative --eos mixture --bc open \
        --opacity "$DATA/surface/$2" --keep-model --nx 64 --ny 64 --lx 4608km --noise 0.3km/s --seed "$4" \
        --t-end "$3min" --snapshot-every 2min 2>messages.txt
    flux-avg --from 20min "$RUNS/$name"/*.h5 >means.txt
    flux-avg --from 20min --on tau --wavelength 500nm --levels 0.01,0.1,1,10,100 "$RUNS/$name"/*.h5 >levels.txt
    teff_of "$name" "20 / $3"
    col uz_rms means.txt | sort -g | tail -n 1
    for height in -1000 -500 200; do where z "${height}e5" uz_rms means.txt; done
    for level in 0.01 0.1 1 10 100; do where tau "$level" T levels.txt; done
}

# against NAME TABLE MINUTES TEFF PEAK SPEEDS(3) TEMPERATURES(5)
against() {
    local seed got height level n=2
    for seed in 1 2 3 4; do measure "${@:1:3}" $seed >"seed-$seed.txt"; done
    mapfile -t got < <(paste seed-?.txt | awk '{ print ($1 + $2 + $3 + $4) / 4 }')
    heading "The small Sun, $2" MURaM
    compare Teff "$4" "${got[0]}" 0.015
    compare "peak rms u_z" "$5e5" "${got[1]}" 0.1
    shift 5
    for height in -1000 -500 200; do
        compare "rms u_z at $height km" "$1e5" "${got[n++]}" 0.1
        shift
    done
    for level in 0.01 0.1 1 10 100; do
        compare "T at tau_500 = $level" "$1" "${got[n++]}" 0.015
        shift
    done
}

against small-grey kappa_grey.dat 56 5778 3.38 1.75 2.55 1.17 4518 4953 6557 9163 10391
against small-bands kappa_4_band.dat 36 5716 3.27 1.66 2.51 1.17 4559 5021 6577 9189 10409

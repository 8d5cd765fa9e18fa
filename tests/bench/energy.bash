# shellcheck shell=bash
# The section of run.sh that measures radiation that carries energy.
# shellcheck source=measure.bash
source "$ROOT/tests/bench/measure.bash"
# shellcheck source=../exact/common.bash
source "$ROOT/tests/exact/common.bash"
# shellcheck source=../exact/energy.bash
source "$ROOT/tests/exact/energy.bash"

# radiating_sound ERROR [PEER]: two periods of sound along the diagonal of a cube, with p_rad = 100 p
# and 1e4 mean free paths to a wavelength, on the coarsest grid that has its complex frequency within
# that error.
radiating_sound() {
    local cells=4 error=1 idle ours theirs ratio=-
    while holds "$error > $1" 2>/dev/null; do
        cells=$((cells + 4))
        error=$(sounding $cells diagonal 300 1e4 1)
    done
    watch rh-run --threads 1 --steps 0 start.txt
    idle=$seconds
    watch rh-run --threads 1 --t-end "$(key time end.txt)" start.txt
    ours=$(calc "$seconds - $idle")
    if [ -n "${2:-}" ]; then
        theirs=$($2 sound)
        ratio=$(calc "${theirs%% *} / $ours")
    fi
    line "$cells^3 cells, $(key step end.txt) steps" "$ours" "$(calc "$error")" "$ratio"
}

# The difference between two widths takes out the program and its tables.
hot_memory() {
    local narrow
    mlt-atmos --teff 40000 --logg 3.7 >hot.txt
    repeats=1 watch rh-run --dims 3 --nx 32 --ny 32 --steps 4 hot.txt -o narrow.h5 2>/dev/null
    narrow=$bytes
    repeats=1 watch rh-run --dims 3 --nx 96 --ny 96 --steps 4 hot.txt -o wide.h5 2>/dev/null
    heading "Memory with radiation's energy" "" bytes/pt ""
    line "40000 K, log g 3.7, in 3-D" "" \
        "$(calc "($bytes - $narrow) / (96^2 - 32^2) / $(flux-avg narrow.h5 | col z | wc -l)")" ""
}

energy() {
    heading "Radiating sound in 3-D, one core" seconds error "x peer"
    radiating_sound 0.07 "${RADSTEP_PEER:-}"
    radiating_sound 0.01
    hot_memory
}

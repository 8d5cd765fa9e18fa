# shellcheck shell=bash
# The section of run.sh that measures disc-structure, on real alpha discs.
# shellcheck source=measure.bash
source "$ROOT/tests/bench/measure.bash"

# time_disc LABEL OPTIONS...
time_disc() {
    watch disc-structure "${@:2}"
    line "$1" "$seconds" "$(calc "$bytes / 1e6")" ""
}

discs() {
    local ring=(--mass 1Msun --radius 1e10 --alpha 0.1)
    heading "Alpha discs" seconds MB ""
    time_disc "a cold disc, by Teff" "${ring[@]}" --teff 3000
    time_disc "a hot disc, by Teff" "${ring[@]}" --teff 8000
    time_disc "a disc near a black hole, by mdot" --mass 6.62Msun --radius 2.933e7 --alpha 0.02 --mdot 1e18
    time_disc "one of three discs, by sigma" "${ring[@]}" --sigma 60 --branch hot
    time_disc "the S-curve" "${ring[@]}" --s-curve
}

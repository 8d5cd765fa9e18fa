#!/bin/bash
# Measures speed and memory; radstep-speed(7) gives the method. BENCH picks sections, and
# RADSTEP_PEER names a command that measures another code.
set -euo pipefail
bats_require_minimum_version() { :; }
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=../helpers.bash
source "$here/../helpers.bash"
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT
cd "$SCRATCH"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

# shellcheck source=centred.bash
source "$here/centred.bash"
# shellcheck source=conservative.bash
source "$here/conservative.bash"
# shellcheck source=commands.bash
source "$here/commands.bash"
# shellcheck source=discs.bash
source "$here/discs.bash"
# shellcheck source=energy.bash
source "$here/energy.bash"
# shellcheck source=library.bash
source "$here/library.bash"
# shellcheck source=lines.bash
source "$here/lines.bash"
# shellcheck source=magnetic.bash
source "$here/magnetic.bash"

# A default star is to be built and audited in 0.3 s, and its run to start within 0.5 s.
starts() {
    printf '\n%-30s %10s %10s %10s %10s\n' "Default stars, in seconds" summary report "1-D start" "2-D start"
    local name teff logg feh star command times
    for name in 3200:5:0 4500:2:-2 5777:4.44:0 7500:4:0 12000:8: 20000:4:0 40000:4:0; do
        IFS=: read -r teff logg feh <<<"$name"
        star="--teff $teff --logg $logg${feh:+ --feh $feh}" times=()
        for command in "dt-audit --summary" "dt-audit --report" "rh-run --steps 1" "rh-run --dims 2 --steps 1"; do
            watch bash -c "{ mlt-atmos $star | $command; } 2>/dev/null"
            times+=("$seconds")
        done
        printf '  %-28s %10.3f %10.3f %10.3f %10.3f\n' "$teff K, log g $logg${feh:+, [Fe/H] $feh}" "${times[@]}"
    done
}

audits() {
    heading "Audits" seconds MB ""
    watch bash -c "mlt-atmos --teff 4000:40000:1000 --logg 4,4.5 | dt-audit --summary"
    line "each of 74 stars, built and audited" "$(calc "$seconds / 74")" "$(calc "$bytes / 1e6")" ""
    watch bash -c "mlt-atmos --teff 4000:7000:250 --logg 4,4.5 | dt-audit --summary"
    line "each of 26 cool stars" "$(calc "$seconds / 26")" "$(calc "$bytes / 1e6")" ""
    for count in 10 1000; do
        watch bash -c "mlt-atmos --teff 5000:54999:$((50000 / count)) --logg 4.5 --physics paper |
            dt-audit --summary --scheme centred"
        line "$count of the paper's envelopes" "$seconds" "$(calc "$bytes / 1e6")" ""
    done
    rh-run --scheme centred --nx 128 --ny 128 --nz 128 --noise 1km/s --steps 2 "$disc" >box.txt
    repeats=1 watch dt-audit --report box.txt
    line "a 128^3 state, from text" "$seconds" "$(calc "$bytes / 1e6")" ""
    watch rh-run --find-dt "$star"
    line "--find-dt on the hot star" "$seconds" "$(calc "$bytes / 1e6")" ""
}

text() {
    printf '\nText\n'
    "$tools/text" | sed 's/^/  /'
}

sections="explicit scaling kernels implicit control physics surfaces passes volumes large paper energy magnetic starts audits boxes columns discs lines library plots text"
for section in ${BENCH:-$sections}; do
    [[ " $sections " == *" $section "* ]] || { echo "bench: there is no section $section" >&2 && exit 2; }
    "$section"
done

# shellcheck shell=bash
# The sections of run.sh that time whole commands, on a default box and on single columns.
# shellcheck source=measure.bash
source "$ROOT/tests/bench/measure.bash"

# time_command COMMAND...: on one core and on two.
time_command() {
    local threads times=()
    for threads in 1 2; do
        OMP_NUM_THREADS=$threads watch bash -c "$* sun.h5 >/dev/null 2>&1"
        times+=("$seconds")
    done
    line "$*" "${times[@]}" "$(calc "$bytes / 1e6")"
}

boxes() {
    heading "The default Sun after 10 minutes, in seconds" "one core" "two cores" MB
    mlt-atmos --teff 5777 --logg 4.44 | rh-run --dims 3 --t-end 10min -o sun.h5 2>/dev/null
    time_command rh-run --steps 0 -o copy.h5
    time_command rh-run --steps 10 -o copy.h5
    time_command dt-audit --summary
    time_command dt-audit --report
    time_command flux-avg
    time_command flux-avg --on tau
    time_command rh-image --wavelength 500nm
    time_command rh-spectrum
}

# Whatever works on one column is to take under a second.
columns() {
    local builder command times
    printf '\n%-42s' "Columns, in seconds"
    printf ' %8s' build report 3-D find-dt start image spectrum means
    for builder in "mlt-atmos --teff "{"2900 --logg 5.2","3900 --logg 1.1 --feh -1.3","6600 --logg 3.9","31000 --logg 3.5"} \
        "disc-structure --mass 0.8Msun --radius 2e10 --alpha 0.05 "{"--teff 5200","--sigma 500"}; do
        watch bash -c "$builder >column.txt 2>/dev/null"
        times=("$seconds")
        for command in "dt-audit --report" "dt-audit --dims 3 --report" "rh-run --find-dt" "rh-run --steps 1" rh-image rh-spectrum flux-avg; do
            watch bash -c "$command column.txt >/dev/null 2>&1"
            times+=("$seconds")
        done
        printf '\n  %-40.40s' "$builder"
        printf ' %8.2f' "${times[@]}"
    done
    watch bash -c "disc-structure --mass 1Msun --radius 1e10 --alpha 0.1 --s-curve >/dev/null"
    printf '\n  %-40s %8.2f\n' "The S-curve of a dwarf nova" "$seconds"
}

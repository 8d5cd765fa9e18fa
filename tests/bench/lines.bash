# shellcheck shell=bash
# The section of run.sh that measures rh-spectrum, on the default solar box after a few steps. One
# line at 60 wavelengths is to take under 1 s of one core, through every column.
# shellcheck source=measure.bash
source "$ROOT/tests/bench/measure.bash"

# time_line LABEL THREADS WAVELENGTHS OPTION...
time_line() {
    OMP_NUM_THREADS=$2 watch rh-spectrum --lines iron.txt \
        --air "6173.03A:6173.629A:$(calc "600 / $3")mA" "${@:4}"
    line "$1" "$seconds" "$(calc "$bytes / 1e6")" ""
}

lines() {
    printf 'air species chi loggf sigma alpha\n6173.334 26.0 2.223 -2.88 281 0.266\n' >iron.txt
    mlt-atmos --teff 5777 --logg 4.44 >model.txt
    rh-run --dims 3 --noise 2km/s --steps 20 -o box.h5 model.txt 2>messages.txt
    heading "One line in the default Sun" seconds MB ""
    time_line "60 wavelengths, every column, one core" 1 60 --thin 1 box.h5
    time_line "the same on two cores" 2 60 --thin 1 box.h5
    time_line "240 wavelengths" 1 240 --thin 1 box.h5
    time_line "4 snapshots" 1 60 --thin 1 box.h5 box.h5 box.h5 box.h5
    time_line "one column in 5, the default" 1 60 box.h5
    time_line "the flux" 1 60 --integrate box.h5
}

# shellcheck shell=bash
# The sections of run.sh that time the calls of radstep.h, and rh-plot.
# shellcheck source=measure.bash
source "$ROOT/tests/bench/measure.bash"

# The default Sun after a few steps, and a giant's column.
box_and_column() {
    [ -e young.h5 ] && return
    mlt-atmos --teff 5777 --logg 4.44 | rh-run --dims 3 --noise 2km/s --steps 20 -o young.h5 2>messages.txt
    mlt-atmos --teff 4300 --logg 2.2 --feh -1 >giant.txt
}

library() {
    box_and_column
    heading "The library on the default Sun, one core" seconds "" ""
    OMP_NUM_THREADS=1 "$tools/library" young.h5
    heading "The library on a giant's column" seconds "" ""
    "$tools/library" giant.txt
}

# time_plot LABEL OPTION...
time_plot() {
    watch rh-plot "${@:2}"
    line "$1" "$seconds" "$(calc "$bytes / 1e6")" ""
}

plots() {
    box_and_column
    rh-image --wavelength 500nm young.h5 >map.txt
    rh-run --dims 2 --steps 19 --snapshots film --snapshot-every 1ms -o slice.txt giant.txt 2>messages.txt
    heading "rh-plot, with gnuplot" seconds MB ""
    time_plot "a column" -o plot.png giant.txt
    time_plot "a 2-D run" -o plot.png slice.txt
    time_plot "a slice of the default Sun" -o plot.png young.h5
    time_plot "its map at 500 nm" -o plot.png map.txt
    repeats=1 time_plot "a film of 20 snapshots in 2-D" -o plot.gif film
}

# rh-run-mpi against rh-run, oversubscribed.
load helpers
load solver

# agree TOLERANCE RANKS OPTIONS...
agree() {
    ranks "$2" "${@:3}" -o parallel.txt --series parallel.series
    rh-run "${@:3}" --series serial.series >serial.txt
    for name in rho T uz F_rad tau; do holds "$(gap $name parallel.txt serial.txt) <= $1"; done
    for name in dt mass energy u_rms; do holds "$(gap $name parallel.series serial.series) <= $1"; done
}

@test "explicit runs match on 1 to 8 ranks, for every ray set" {
    small_disc >box.txt
    for case in 1:6 2:22 3:14 4:22 5:6 6:14 7:22 8:22; do
        agree 1e-12 "${case%:*}" --rays "${case#*:}" --radiation explicit --steps 4 box.txt
    done
}

@test "they match with y split, with mirrors, periodic rays, shear and threads" {
    small_disc --ny 25 --nz 10 >wide.txt
    common=(--radiation explicit --steps 3 --rays 22 wide.txt)
    agree 1e-12 4 "${common[@]}" --radiation-pressure --bc e2 --ray-bc F:hold --flux 1e12 --threads 2
    agree 1e-12 8 "${common[@]}" --bc s:a2 --ray-bc mirror:0 --opacity-boost 2 --boost-tau 1
    agree 1e-12 6 "${common[@]}" --bc p --ray-bc p --opacity 1e-9 --noise 1km/s
    agree 1e-12 3 "${common[@]}" --shear 1.5 --sponge 1Mm --dt 0.1
    small_disc --nx 70 --ny 24 --nz 14 >tiled.txt
    for count in 2 4; do agree 1e-12 $count --radiation explicit --steps 3 --radiation-pressure tiled.txt; done
}

@test "implicit runs match to the solver's tolerance" {
    common=(--radiation implicit --dt 2 --steps 2 --noise 1km/s --ray-bc S+F:hold "$REFERENCE/hot-star.txt")
    agree 1e-6 3 --nx 12 --nz 64 "${common[@]}"
    agree 1e-6 4 --nx 6 --ny 40 --nz 24 --rays 14 "${common[@]}"
    small_disc >box.txt
    agree 1e-6 2 --radiation implicit --dt 2 --steps 2 --shear 1.5 box.txt
}

@test "a grid that cannot be shared runs on fewer ranks" {
    agree 0 3 --steps 5 "$REFERENCE/hot-star.txt" 2>err.txt
    grep 'only 1 of the 3 ranks' err.txt
}

@test "an error ends every rank with one message" {
    small_disc >box.txt
    ranks 1 --version
    for case in "missing.txt:missing.txt" "box.txt --dt 1e3:blew up" "box.txt --rays 4:do not suit"; do
        # shellcheck disable=SC2086
        run ! ranks 4 --steps 50 ${case%:*}
        [ "$(grep -c '^rh-run' <<<"$output")" = 1 ]
        [[ $output == *"${case#*:}"* ]]
    done
}

@test "HDF5 snapshots are written in parallel, and resume on other ranks" {
    small_disc >box.txt
    rh-run --steps 0 -o probe.h5 box.txt || skip "built without HDF5"
    common=(--dt 0.05 --snapshots run --snapshot-every 1 --snapshot-format hdf5 --rays 14 box.txt)
    start=$(key time box.txt)
    ranks 6 "${common[@]}" --steps 4 -o four.h5
    ranks 2 "${common[@]}" --steps 8 --resume -o eight.h5
    [ -s eight.xmf ]
    rh-run --steps 0 eight.h5 >parallel.txt
    rh-run "${common[@]}" --snapshots serial --steps 8 >serial.txt
    holds "$(key time parallel.txt) > $start"
    for name in rho T uz F_rad; do holds "$(gap $name parallel.txt serial.txt) < 1e-12"; done
}

# A star's box is steered to its Teff, and then left alone.
load helpers

# A grey Sun in a narrow box, for three hours.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mlt-atmos --teff 5777 --logg 4.44 --bands 1 >model.txt
    rh-run --dims 2 --nx 64 --lx 6Mm --t-end 3h --series series.txt --series-every 4 \
        --snapshots run --snapshot-every 30min model.txt >sun.txt 2>said.txt
}

mode() {
    kept steering mode "$@"
}

# bats test_tags=long
@test "a settled run stops steering for good, and keeps the model's Teff" {
    cd "$BATS_FILE_TMPDIR"
    [ "$(col steering series.txt | uniq | xargs)" = "1 2" ]
    [ "$(rows 'v("steering") == 2 && n++ > 4 { print v("inflow_entropy") }' series.txt | uniq | wc -l)" -eq 1 ]
    # One run of so narrow a box in four strays by more than 1%, so this takes the median of three.
    for seed in 2 3; do
        rh-run --dims 2 --nx 64 --lx 6Mm --t-end 3h --seed $seed --series series-$seed.txt --series-every 4 \
            model.txt >/dev/null 2>&1
    done
    close "$(for series in series.txt series-[23].txt; do
        rows 'v("steering") == 2 { sum += v("dt") * v("luminosity"); t += v("dt") }
              END { print (sum / t / 5.670374419e-5) ^ 0.25 }' "$series"
    done | sort -g | sed -n 2p)" 5777 0.01
    grep -q '^rh-run: settled after' said.txt
}

# bats test_tags=long
@test "a run that is carried on stops at the same step" {
    snapshots=("$BATS_FILE_TMPDIR"/run/step-*)
    [ "$(mode "${snapshots[1]}")" = 1 ]
    rh-run --t-end 2h --snapshots run --snapshot-every 30min "${snapshots[1]}" >sun.txt
    [ "$(mode sun.txt)" = 2 ]
    cmp <(grep -v '^#' sun.txt) <(grep -v '^#' "${snapshots[4]}")
    [ "$(key settling sun.txt)" = "$(key settling "${snapshots[4]}")" ]
}

# Left alone, convection lifts it by a scale height, which is 150 km.
@test "the photosphere stays in its place, and the box reaches tau = 1e-5" {
    flux-avg --from 1h --on tau --levels 1 "$BATS_FILE_TMPDIR"/run/step-* >surface.txt
    holds "abs($(col z surface.txt)) < 6e6"
    holds "$(flux-avg --from 1h "$BATS_FILE_TMPDIR"/run/step-* | col tau_typical | tail -n 1) < 1e-5"
}

@test "a box that is changed is steered afresh" {
    held=$BATS_FILE_TMPDIR/sun.txt
    [ "$(rh-run --steps 1 "$held" | mode)" = 2 ]
    for change in nx=96 nz=100 bands=4 flux=7e10 teff=5900; do
        [ "$(rh-run --steps 1 "--$change" "$held" | mode)" = 1 ]
    done
    [ "$(rh-run --steps 1 --nx 96 --no-steer "$held" | mode)" = 0 ]
}

@test "the forecast of steps is within a factor 2" {
    forecast=$(sed -n 's/.*; about \([0-9]*\) steps.*/\1/p' "$BATS_FILE_TMPDIR/said.txt")
    holds "abs(log($forecast / $(key step "$BATS_FILE_TMPDIR/sun.txt"))) < log(2)"
}

# bats test_tags=long
@test "a held run that has drifted says so, and the advice works" {
    sed -E 's/ luminosity=[^ ]+/ luminosity=7e10/' "$BATS_FILE_TMPDIR/sun.txt" >adrift.txt
    [ "$(rh-run --steps 1 adrift.txt 2>said.txt | mode)" = 2 ]
    grep -q 'not settled.*; run it on with --steer --crossings 24' said.txt
    [ "$(rh-run --steps 1 --steer adrift.txt | mode)" = 1 ]
}

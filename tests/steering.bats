# A star's box is steered to its Teff, and then left alone.
load helpers

# The Sun in a narrow box, for six hours.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mlt-atmos --teff 5777 --logg 4.44 >model.txt
    rh-run --dims 2 --nx 64 --lx 6Mm --t-end 6h --series series.txt --series-every 4 \
        --snapshots run --snapshot-every 30min model.txt >sun.txt 2>said.txt
}

mode() {
    key steering "${1:--}" | cut -d' ' -f1
}

# bats test_tags=long
@test "a settled run stops steering for good, and keeps the model's Teff" {
    cd "$BATS_FILE_TMPDIR"
    [ "$(col steering series.txt | uniq | xargs)" = "1 2" ]
    [ "$(rows 'v("steering") == 2 && n++ > 4 { print v("inflow_entropy") }' series.txt | uniq | wc -l)" -eq 1 ]
    close "$(rows 'v("steering") == 2 { sum += v("dt") * v("luminosity"); t += v("dt") }
                   END { print (sum / t / 5.670374419e-5) ^ 0.25 }' series.txt)" 5777 0.01
}

# bats test_tags=long
@test "a run that is carried on stops at the same step" {
    snapshots=("$BATS_FILE_TMPDIR"/run/step-*)
    [ "$(mode "${snapshots[1]}")" = 1 ]
    rh-run --t-end 2h --snapshots run --snapshot-every 30min "${snapshots[1]}" >sun.txt
    [ "$(mode sun.txt)" = 2 ]
    cmp <(grep -v '^#' sun.txt) <(grep -v '^#' "${snapshots[4]}")
    [ "$(key steering sun.txt)" = "$(key steering "${snapshots[4]}")" ]
}

@test "a box that is changed is steered afresh" {
    held=$BATS_FILE_TMPDIR/sun.txt
    [ "$(rh-run --steps 1 "$held" | mode)" = 2 ]
    for change in nx=96 nz=100 bands=4 flux=7e10 teff=5900; do
        [ "$(rh-run --steps 1 "--$change" "$held" | mode)" = 1 ]
    done
    [ "$(rh-run --steps 1 --nx 96 --no-steer "$held" | mode)" = 0 ]
}

@test "a snapshot of 0.2.0, whose steering has nine numbers, stays held" {
    sed -E 's/^(# steering = .*) [^ ]+$/\1/' "$BATS_FILE_TMPDIR/sun.txt" >old.txt
    [ "$(key steering old.txt | wc -w)" -eq 9 ]
    [ "$(rh-run --steps 1 old.txt | mode)" = 2 ]
}

# bats test_tags=long
@test "a held run that has drifted says so, and the advice works" {
    sed -E 's/^(# steering = .*) [^ ]+ ([^ ]+)$/\1 0.1 \2/' "$BATS_FILE_TMPDIR/sun.txt" >adrift.txt
    [ "$(rh-run --steps 1 adrift.txt 2>said.txt | mode)" = 2 ]
    grep -q 'not settled.*--steer aims at that' said.txt
    [ "$(rh-run --steps 1 --steer adrift.txt | mode)" = 1 ]
}

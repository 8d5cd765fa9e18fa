# The conservative scheme gives one result, however a run is divided. Grids are odd on purpose.
load helpers
load solver
load exact/common
load photoconvection

# Starting states, each a few steps old. The open box and the dwarf are old enough to be steered.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    local disc=(conservative --nu 0 --noise 3km/s --opacity 0.1 --steps 3 "$REFERENCE/bench-disc.txt")
    mlt-atmos --teff 5772 --logg 4.44 --physics paper --eos saha >sun.txt
    rh-run --steps 3 sun.txt >column.txt
    rh-run --dims 2 --nx 19 --nz 37 --precision single --crossings 3 sun.txt >open.txt
    mlt-atmos --teff 12000 --logg 8 | rh-run --dims 2 --nx 19 --nz 37 --crossings 3.5 >dwarf.txt
    mlt-atmos --teff 5772 --logg 4.44 | rh-run --dims 3 --nx 7 --ny 5 --nz 33 --bands 4 --steps 3 >bands.txt
    "${disc[@]}" --nx 11 --ny 13 --nz 23 --precision single --radiation-pressure >walls.txt
    "${disc[@]}" --nx 9 --ny 7 --nz 21 --precision double --shear 1.5 --nu 1e11 --sponge 1Mm >shear.txt
    box "7 5 19" "1e8 1e8 2e8" "mu=0.6 opacity=1 bc=p" "rho = 1e-7; T = 1e4 * (1.2 + sin(7 * i + j * k) / 9)" |
        conservative --steps 3 >periodic.txt
}

STATES=(column open dwarf bands walls shear periodic)

# whole FILE: all of a state but its history.
whole() {
    grep -v '^# history' "$1" | sort
}

@test "the states cover both precisions, steering and bands" {
    cd "$BATS_FILE_TMPDIR"
    [ "$(key precision open.txt) $(key precision shear.txt)" = "single double" ]
    [[ $(key bc open.txt) == open:* ]]
    [ "$(key bands bands.txt)" = 4 ]
    holds "$(rh-run --steps 30 open.txt | key inflow-entropy) != $(key inflow-entropy open.txt)"
    [ "$(key bc dwarf.txt) $(kept steering mode dwarf.txt)" = "e2:e2 1" ]
    holds "$(kept settling age dwarf.txt) > 3"
}

# bats test_tags=long
@test "any number of threads gives the same bits" {
    for state in "${STATES[@]:1}"; do
        for path in explicit implicit; do
            for threads in 1 3; do
                rh-run --radiation $path --steps 4 --threads $threads --series s$threads.txt \
                    "$BATS_FILE_TMPDIR/$state.txt" >$threads.txt
            done
            cmp <(whole 3.txt) <(whole 1.txt)
            same s3.txt s1.txt
        done
    done
}

@test "so it does on a wide plane, where threads hand the rays on to each other" {
    for path in auto implicit; do
        for threads in 1 2 3; do
            rh-run --nx 403 --bands 2 --opacity continuum --radiation $path --steps 3 --threads $threads \
                --series s$threads.txt "$BATS_FILE_TMPDIR/open.txt" >$threads.txt
            cmp <(whole $threads.txt) <(whole 1.txt)
            same s$threads.txt s1.txt
        done
    done
    OMP_THREAD_LIMIT=2 rh-run --nx 403 --bands 2 --opacity continuum --radiation implicit --steps 3 --threads 3 \
        "$BATS_FILE_TMPDIR/open.txt" >fewer.txt
    cmp <(whole fewer.txt) <(whole 1.txt)
}

@test "so it does on a grid of several tiles" {
    for grid in "131 19 17" "33 19 67"; do
        read -r nx ny nz <<<"$grid"
        for threads in 1 2 3; do
            conservative --nx "$nx" --ny "$ny" --nz "$nz" --noise 1km/s --shear 1.5 --precision double --steps 2 \
                --threads $threads --series s$threads.txt "$REFERENCE/bench-disc.txt" >$threads.txt
            same $threads.txt 1.txt
            same s$threads.txt s1.txt
        done
    done
}

# bats test_tags=long
@test "one run and two through a pipe give the same bits" {
    for state in "${STATES[@]}"; do
        for path in explicit implicit auto; do
            [ "$path" != auto ] || [[ $state =~ column|open ]] || continue
            echo "$state $path"
            rh-run --radiation $path --steps 13 "$BATS_FILE_TMPDIR/$state.txt" >one.txt
            rh-run --radiation $path --steps 6 "$BATS_FILE_TMPDIR/$state.txt" | rh-run --radiation $path --steps 7 >two.txt
            diff <(whole one.txt) <(whole two.txt) | sed -n 1,6p
        done
    done
}

# resumes OPTION...: a run that has lost its later snapshots reaches the same bits again.
resumes() {
    local run=(rh-run --snapshots run --resume --series s.txt "$@")
    rm -rf run s.txt
    "${run[@]}" >expected.txt
    cp s.txt series.txt
    [ "$(find run -name 'step-*' ! -name '*.xmf' | wc -l)" -gt 2 ]
    find run -name 'step-*' ! -name '*.xmf' | sort | tail -n +3 | xargs rm
    "${run[@]}" >out.txt
    same out.txt expected.txt
    same s.txt series.txt
}

@test "a run resumes to the same bits, also when it ends by --crossings" {
    resumes --crossings 0.3 --snapshot-every 20 "$BATS_FILE_TMPDIR/sun.txt"
    resumes --dims 2 --nx 19 --nz 37 --crossings 0.3 --snapshot-every 20 "$BATS_FILE_TMPDIR/sun.txt"
}

# bats test_tags=long
@test "so it does from HDF5" {
    need_hdf5
    for state in open shear bands; do
        rh-run --steps 0 --series first.txt "$BATS_FILE_TMPDIR/$state.txt" >out.txt
        every=$(mean '4 * v("dt")' first.txt)
        resumes --steps 14 --snapshot-every "$every" --snapshot-format hdf5 "$BATS_FILE_TMPDIR/$state.txt"
    done
}

# near FILE FILE: they agree to the round-off of their precision.
near() {
    local name tolerance=1e-10
    [ "$(key precision "$1")" = double ] || tolerance=1e-3
    for name in rho T uz F_rad; do holds "$(gap $name "$1" "$2") < $tolerance"; done
}

@test "every instruction set gives the same result, to round-off" {
    for state in open walls shear periodic; do
        rh-run --radiation explicit --steps 4 "$BATS_FILE_TMPDIR/$state.txt" >widest.txt
        for isa in base avx2; do
            RADSTEP_ISA=$isa rh-run --radiation explicit --steps 4 "$BATS_FILE_TMPDIR/$state.txt" >$isa.txt
            near $isa.txt widest.txt
        done
    done
}

# divided RANKS OPTIONS...: that many ranks, all busy, give the bits of one.
divided() {
    echo "$*"
    ranks "$@" --series parallel.series -o parallel.txt 2>err.txt
    run ! grep 'ranks busy' err.txt
    rh-run "${@:2}" --series serial.series >serial.txt
    cmp <(whole parallel.txt) <(whole serial.txt)
    same parallel.series serial.series
}

@test "two and three ranks give the bits of one" {
    for case in walls:2:explicit walls:3:implicit periodic:2:implicit periodic:3:explicit shear:2:implicit \
        shear:3:explicit open:3:auto bands:2:explicit; do
        IFS=: read -r state count path <<<"$case"
        divided "$count" --radiation "$path" --steps 6 "$BATS_FILE_TMPDIR/$state.txt"
    done
}

# With so few heights, every rank is busy only if y is split too.
@test "so do ranks that split y and z, in a shearing box too" {
    local disc=(--scheme conservative --noise 3km/s --opacity 0.1 --steps 4 --nz 8 "$REFERENCE/bench-disc.txt")
    sed '/^# time/d; 2a # time = 77' "$BATS_FILE_TMPDIR/shear.txt" >slid.txt
    divided 4 "${disc[@]}" --nx 19 --ny 14 --nu 0 --precision single --radiation-pressure --sponge 1Mm
    divided 6 --nx 9 --ny 21 --nz 7 --steps 4 --rays 18 --radiation explicit slid.txt
    divided 4 --nx 35 --ny 9 --nz 8 --steps 4 --precision single --radiation implicit --threads 2 slid.txt
    divided 3 --nx 2 --ny 13 --nz 5 --steps 4 slid.txt
    divided 4 --ny 18 --nz 7 --steps 3 --omega 0.01 --shear 1.5 "$BATS_FILE_TMPDIR/periodic.txt"
    divided 3 --nx 19 --ny 1 --rays 4 --steps 4 --threads 2 "$BATS_FILE_TMPDIR/walls.txt"
    divided 4 --ny 130 --steps 17 "$BATS_FILE_TMPDIR/bands.txt"
}

# uneven SLOWNESS RANKS OPTIONS...: as `divided`, while each slab in turn is that many times slower.
uneven() {
    SLOWNESS=$1 program=$BUILD_DIR/ranks/uneven divided "${@:2}"
    [ "$(grep -c '^cuts' err.txt)" -ge 3 ]
}

@test "ranks share the planes by their speeds, and ignore one interruption" {
    uneven 1.5 2 --nz 35 --radiation explicit --steps 7 "$BATS_FILE_TMPDIR/open.txt"
    [ "$(grep '^cuts' err.txt | paste -sd,)" = "cuts 0 17 35,cuts 0 14 35,cuts 0 21 35" ]
    program=$BUILD_DIR/ranks/uneven divided 2 --nz 35 --radiation explicit --steps 7 "$BATS_FILE_TMPDIR/open.txt"
    [ "$(grep '^cuts' err.txt)" = "cuts 0 17 35" ]
}

@test "ranks whose cuts move give the bits of one" {
    for case in walls:3:implicit periodic:3:explicit periodic:2:implicit shear:3:explicit open:4:auto \
        dwarf:2:auto bands:3:auto; do
        IFS=: read -r state count path <<<"$case"
        uneven 9 "$count" --radiation "$path" --steps 20 "$BATS_FILE_TMPDIR/$state.txt"
    done
}

# bats test_tags=long
@test "so they do with y split, wide planes, a kick by radiation, rays at each stage, and an opacity fixed in place" {
    uneven 9 4 --nx 9 --ny 21 --nz 9 --steps 8 --rays 18 --radiation explicit "$BATS_FILE_TMPDIR/shear.txt"
    uneven 9 4 --nx 9 --ny 21 --nz 9 --steps 20 --radiation implicit "$BATS_FILE_TMPDIR/walls.txt"
    uneven 2 4 --nx 2051 --steps 20 --threads 2 "$BATS_FILE_TMPDIR/open.txt"
    uneven 9 3 --nx 40 --steps 20 --radiation implicit "$BATS_FILE_TMPDIR/open.txt"
    atmosphere 0.95 24
    uneven 3 2 --nx 12 --noise 1km/s --steps 20 --radiation implicit model.txt
    uneven 2 3 --transfer stage --steps 20 "$BATS_FILE_TMPDIR/walls.txt"
    uneven 2 3 --opacity column --steps 20 "$BATS_FILE_TMPDIR/walls.txt"
}

# bats test_tags=long
@test "they write the same HDF5, and the same last good state when a fixed step blows up" {
    need_hdf5
    export SLOWNESS=3
    export program=$BUILD_DIR/ranks/uneven
    local state=$BATS_FILE_TMPDIR/open.txt
    ranks 3 --steps 8 -o parallel.h5 "$state"
    rh-run --steps 8 -o serial.h5 "$state"
    for name in parallel serial; do rh-run --steps 0 $name.h5 >$name.txt; done
    cmp <(whole parallel.txt) <(whole serial.txt)
    rh-run --steps 0 --radiation explicit --series first.txt "$state" >out.txt
    local wild=(--dt "$(mean '1.6 * v("dt")' first.txt)" --steps 300 -o out.txt "$state")
    run ! rh-run "${wild[@]}"
    run ! ranks 3 "${wild[@]}"
    [ "$(grep -c '^cuts' <<<"$output")" -ge 2 ]
    holds "$(key step last-good-1.txt) > 3"
    cmp <(whole last-good-2.txt) <(whole last-good-1.txt)
}

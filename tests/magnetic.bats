# Magnetic states: how a field gets in and out, and what the programs make of it.
load helpers
load solver
load exact/common
load exact/mhd

# Starting states, each a few steps old. Grids are odd on purpose.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    local disc=(conservative --nu 0 --noise 3km/s --opacity 0.1 --steps 3 --bz 300 --by 100 "$REFERENCE/bench-disc.txt")
    mlt-atmos --teff 5772 --logg 4.44 --physics paper --eos saha >sun.txt
    rh-run --bx 100 --bz 50 --steps 3 sun.txt >column.txt
    rh-run --dims 2 --nx 19 --nz 37 --precision single --bz 200 --steps 40 sun.txt >open.txt
    "${disc[@]}" --nx 11 --ny 13 --nz 23 --precision single --shear 1.5 >shear.txt
    "${disc[@]}" --nx 9 --ny 7 --nz 21 --precision double --shear 1.5 --eta 1e11 >resistive.txt
    wave_state 6 circular 3 0 | conservative --steps 3 >periodic.txt
}

STATES=(column open shear resistive periodic)

whole() {
    grep -v '^# history' "$1" | sort
}

# divergence [OPTION]... [FILE]: of the state that a run starts from, by the run's own measure.
divergence() {
    rh-run --steps 0 --series div.txt --overwrite "$@" >start.txt && last div_b div.txt
}

@test "a uniform field is added once, in gauss or a unit" {
    rh-run --bz 0.2kG --bx 1mT --steps 0 "$BATS_FILE_TMPDIR/sun.txt" | rh-run --steps 1 >out.txt
    close "$(mean 'v("bz")' out.txt)" 200 1e-14
    close "$(mean 'v("bx")' out.txt)" 10 1e-3
    run --separate-stderr rh-run --bz 200 --steps 0 out.txt -o twice.txt
    # shellcheck disable=SC2154
    [[ $stderr == *"had a mean bz of 200 G, and now has 400 G"* ]]
    local run=(rh-run --bz 200 --snapshots run --resume "$BATS_FILE_TMPDIR/open.txt")
    "${run[@]}" --steps 2 >early.txt
    close "$("${run[@]}" --steps 4 | mean 'v("bz")')" 400 1e-5
}

@test "a run without a field has no columns for one" {
    box "4 1 8" "1 1 1" "$UNITS" "bx = 0" | unlit --steps 1 --series s.txt >out.txt
    [ "$(cat out.txt s.txt | grep -cw 'bx\|magnetic')" = 0 ]
    refuses 2 'eta has no effect without a magnetic field' rh-run --eta 1 --steps 1 out.txt
}

@test "the centred scheme refuses a field" {
    refuses 2 'centred scheme has no magnetic field' rh-run --scheme centred --bz 1 --steps 1 "$REFERENCE/hot-star.txt"
    refuses 2 'centred scheme has no magnetic field' rh-run --scheme centred --steps 1 "$BATS_FILE_TMPDIR/periodic.txt"
}

@test "a user's smooth field comes back as it was given, in any unit" {
    wave_state 32 circular 2 0 >given.txt
    holds "$(divergence given.txt) < 1e-14 && $(gap bz start.txt given.txt) < 1e-3"
    sed '1s/ bx / B_x[T] /; 1s/ by / By[T] /; 1s/ bz$/ bz_tesla/' given.txt | unlit --steps 0 >tesla.txt
    close "$(largest 'v("bz")' tesla.txt)" "1e4 * $(largest 'v("bz")' start.txt)" 1e-12
}

@test "divergence is cleaned with a note, or refused with its size" {
    # The gradient of a potential is all divergence, and this one is a tenth of the field.
    box "16 1 16" "1 1 1" "$UNITS bc=p" "bx = bz = 0.1 * sin(2 * pi * (x + z)); by = 1" >given.txt
    holds "$(divergence given.txt 2>note.txt) < 1e-14 && $(largest 'v("bx")' start.txt) < 1e-14"
    grep -q 'div B is up to 0.07.* changed the field by 10%' note.txt
    box "16 1 16" "1 1 1" "$UNITS" "bx = sin(2 * pi * x)" >wrong.txt
    refuses 1 'div B is up to 0.(39|4) .*would change the field by 100%' rh-run --steps 1 wrong.txt
    box "1 1 16" "1 1 1" "$UNITS" "bz = z" >column.txt
    refuses 1 'a column needs the same bz at every height' rh-run --steps 1 column.txt
}

@test "an edit of a run's bz takes effect" {
    awk 'NR == 1 { for (i = 2; i <= NF; i++) if ($i == "bz") c = i - 1 }
         !/^#/ { $c = sprintf("%.17g", $c + 50) } 1' "$BATS_FILE_TMPDIR/resistive.txt" >edited.txt
    holds "$(divergence edited.txt) < 1e-14"
    close "$(mean 'v("bz")' start.txt)" 350 1e-12
}

@test "a new grid keeps div B and the net flux" {
    local state flux
    while read -r state flux options; do
        # shellcheck disable=SC2086
        holds "$(divergence --precision double $options "$BATS_FILE_TMPDIR/$state.txt") < 1e-14"
        close "$(mean 'v("bz")' start.txt)" "$flux" 1e-6
    done <<END
column 50 --nx 6 --ny 5
open 200 --nx 38 --nz 60
open 200 --dims 3 --ny 4
shear 300 --nx 22 --ny 26 --nz 31
shear 300 --ny 1
shear 300 --nx 1 --ny 1
resistive 300 --bc p --ray-bc p
END
}

@test "refining keeps a smooth field" {
    wave_state 16 circular 2 0 | unlit --steps 0 | unlit --nx 64 --nz 32 --steps 0 >fine.txt
    holds "$(largest "v(\"by\") / $GAUSS - 0.1 * cos($TURN * (v(\"x\") + 2 * v(\"z\")) / sqrt(5))" fine.txt) < 1e-5"
    close "$(mean "(v(\"bx\")^2 + v(\"bz\")^2) / $GAUSS^2 - 1" fine.txt)" 0.005 0.04
}

@test "one run and two, on any number of threads, give the same bits" {
    for state in "${STATES[@]}"; do
        rh-run --steps 7 --threads 1 --series one.series "$BATS_FILE_TMPDIR/$state.txt" >one.txt
        rh-run --steps 3 --threads 3 "$BATS_FILE_TMPDIR/$state.txt" | rh-run --steps 4 --threads 2 >two.txt
        cmp <(whole one.txt) <(whole two.txt)
        holds "$(largest 'v("div_b")' one.series) < ($(grep -c 'precision = single' one.txt) ? 1e-5 : 1e-14)"
    done
}

@test "so they do through HDF5, whose XDMF lists the field" {
    need_hdf5
    for state in shear resistive; do
        rh-run --steps 2 "$BATS_FILE_TMPDIR/$state.txt" -o half.h5
        rh-run --steps 4 "$BATS_FILE_TMPDIR/$state.txt" >one.txt
        rh-run --steps 2 half.h5 >two.txt
        same one.txt two.txt
    done
    grep -q 'Name="bz"' half.xmf
}

@test "and on any number of ranks" {
    for state in open shear resistive periodic; do
        rh-run --steps 3 --series one.series --overwrite "$BATS_FILE_TMPDIR/$state.txt" >one.txt
        ranks 4 --steps 3 --series two.series --overwrite "$BATS_FILE_TMPDIR/$state.txt" -o two.txt
        same one.txt two.txt
        same one.series two.series
    done
}

# bats test_tags=long
@test "dt_run is the first step of a magnetic run" {
    for state in "${STATES[@]}"; do
        rh-run --steps 1 --series s.txt --overwrite "$BATS_FILE_TMPDIR/$state.txt" >out.txt
        close "$(dt-audit --summary "$BATS_FILE_TMPDIR/$state.txt" | col dt_run)" "$(last dt s.txt)" 1e-12
    done
}

@test "the audit's limit follows the fast wave and eta" {
    sharp() { box "1 1 16" "1 1 1" "$UNITS bc=p" "T = 0.6; rho = 1; bx = $1 * $GAUSS" | dt-audit --summary "${@:2}" | col dt_sharp; }
    close "$(sharp "sqrt(8)")" "$(sharp 0) / 3" 0.05
    # Second differences reach 4 eta / dz^2, and the Runge-Kutta scheme -2.51.
    close "$(sharp 1e-3 --eta 100)" "2.5127 / (4 * 100 * 256)" 0.05
    [[ $(dt-audit --report --eta 1e15 "$BATS_FILE_TMPDIR/column.txt") == *"Field "*"set by resistivity"* ]]
    [[ $(dt-audit --report --alfven-limit 1e3 "$BATS_FILE_TMPDIR/column.txt" | tr -s ' \n' ' ') == *"limits to 10 m/s"* ]]
}

@test "flux-avg gives the Poynting flux, the stresses and alpha" {
    box "8 8 8" "1 1 1" "$UNITS omega=2 shear=1.5 bc=p" "rho = 2; wave = cos(2 * pi * z + 2 * pi * x); T = 3
        ux = wave; uy = 2 * wave; uz = 0.5; bx = 3 * $GAUSS * wave; by = -bx; bz = $GAUSS" | flux-avg >means.txt
    close "$(last maxwell means.txt)" 4.5 1e-12
    close "$(last reynolds means.txt)" 2 1e-12
    close "$(last alpha means.txt)" "6.5 / 6" 1e-9
    close "$(key stress-alpha means.txt)" "6.5 / 6" 1e-9
    close "$(last F_poynting means.txt)" "0.5 * 9 + 1.5" 1e-12
    close "$(last b_rms means.txt)" "sqrt(10) * $GAUSS" 1e-12
    close "$(last F_heat means.txt)" "3 * 6.5 * 7 / 8" 1e-12
    # With eta, energy diffuses down the gradient of B^2 / 8 pi.
    box "1 1 8" "1 1 1" "$UNITS eta=3" "bx = z * $GAUSS" | flux-avg >means.txt
    close "$(last F_poynting means.txt)" "-3 * 7 / 8" 1e-12
    close "$(flux-avg --on tau "$BATS_FILE_TMPDIR/column.txt" | last bz_mean -)" 50 1e-12
}

@test "the other programs take a magnetic state" {
    cd "$BATS_FILE_TMPDIR"
    holds "$(rh-image open.txt | mean 'v("I")') > 0"
    run --separate-stderr rh-run --steps 0 --format pencil --eta 5 column.txt
    [[ $stderr == *MAGNETIC=magnetic*"B_ext="*",0,50, eta=5"* ]]
    command -v gnuplot >/dev/null || skip "gnuplot is not installed"
    rh-plot open.txt -o "$BATS_TEST_TMPDIR/slice.svg"
    grep -q 'field lines' "$BATS_TEST_TMPDIR/slice.svg"
    flux-avg shear.txt | rh-plot -o "$BATS_TEST_TMPDIR/means.svg"
    grep -q maxwell "$BATS_TEST_TMPDIR/means.svg"
}

@test "a sheared disc with a field gets a whole box for the MRI" {
    disc-structure --physics paper --mass 1Msun --radius 1e10 --alpha 0.1 --teff 20000 >ring.txt
    rh-run --dims 3 --nx 4 --shear 1.5 --alpha 0 --bz 1kG --steps 0 --series s.txt ring.txt >box.txt
    local scale
    scale=$(rows '!n++ { print sqrt(v("p") / v("rho")) }' ring.txt)/$(key omega ring.txt)
    close "$(first mass s.txt)" "$(key sigma ring.txt)" 0.01
    close "2 * $(rows 'v("z") > 0 && !n++ { print v("z") }' box.txt)" "$scale / 16" 0.03
    close "8 * $(key dy box.txt)" "4 * $scale" 0.03
    [ "$(key ray-bc box.txt)" = 0:0 ]
    run --separate-stderr rh-run --dims 3 --nx 4 --shear 1.5 --alpha 0 --bz 1 --steps 0 ring.txt -o box.txt
    [[ $stderr == *"resolve the MRI of the midplane only from"* ]]
}

# shellcheck shell=bash
# The sections of run.sh that measure the conservative scheme, mostly on the small Sun of
# tests/validate/small-sun.sh in developed convection.
# shellcheck source=measure.bash
source "$ROOT/tests/bench/measure.bash"
# shellcheck source=../validate/surfaces.bash
source "$ROOT/tests/validate/surfaces.bash"

# It takes MURaM's opacities where they are at hand, and otherwise the continuum in as many bands.
sun_opacity() {
    local tables=${RADSTEP_TEST_DATA:-$ROOT/../shared/data}/surface
    if [ ! -d "$tables" ]; then
        opacity=(--opacity continuum --bands "$1")
    elif (($1 == 1)); then
        opacity=(--opacity "$tables/kappa_grey.dat")
    else
        opacity=(--opacity "$tables/kappa_$1_band.dat")
    fi
}

# develop NAME BANDS OPTIONS...: twenty minutes of convection, and twenty more for its mean step.
# The rays and the precision are those that a real star gets.
develop() {
    [ ! -e "$1.h5" ] || return 0
    sun_opacity "$2"
    rh-run --physics realistic --hydrogen 0.7346 --metals 0.0169 --bc open "${opacity[@]}" \
        --nx 64 --ny 64 --lx 4608km --noise 0.3km/s --t-end 40min --series "$1.series" --series-every 10 \
        "${@:3}" -o "$1.h5" "$REFERENCE/sun-box.txt" 2>/dev/null
}

even_points="64 * 64 * 72"

# per_second NAME POINTS STEP: processor seconds for one of the Sun, at the pace of those turns.
per_second() { calc "$(mean_of "$1") * 1e-6 * $2 / $3"; }

# against_peer TITLE CASE POINTS STEP THEIR_STEP STATE: the peer may follow its cost with its own step.
against_peer() {
    local turn theirs their_step=$5 own ratio=-
    rm -f ./*.turns
    for ((turn = 0; turn < TURNS; turn++)); do
        note ours "$(pace one "$3" 20 "${@:6}")"
        [ -n "${RADSTEP_PEER:-}" ] || continue
        read -r theirs own < <($RADSTEP_PEER "$2")
        note peer "$theirs"
        their_step=${own:-$their_step}
    done
    [ -z "${RADSTEP_PEER:-}" ] || ratio=$(ratio_of peer ours "$4 / $their_step")
    line "$1, steps of $(calc "$4") s" "$(mean_of ours)" "$(per_second ours "$3" "$4")" "$ratio"
    [ -z "${RADSTEP_PEER:-}" ] || line "the peer, steps of $(calc "$their_step") s" "$(mean_of peer)" \
        "$(per_second peer "$3" "$their_step")" ""
}

small_sun() {
    local name=even-$1
    develop "$name" "$1" --keep-model
    against_peer "64 x 64 x 72, $1 bands" "sun-$1" "$even_points" "$(RUNS=. mean_step "$name" 0.5)" \
        "$(dt-audit --code muram --summary "$name.h5" 2>/dev/null | col dt_code)" "$name.h5"
}

stretching() {
    local turn step
    develop stretched 1 --z-grid stretched --nz 40
    step=$(RUNS=. mean_step stretched 0.5)
    rm -f ./*.turns
    for ((turn = 0; turn < TURNS; turn++)); do
        note even "$(pace one "$even_points" 20 even-1.h5)"
        note stretched "$(pace one "64 * 64 * 40" 20 stretched.h5)"
    done
    line "40 stretched rows, $(calc "$step") s, beside 72 even" "$(mean_of stretched)" \
        "$(per_second stretched "64 * 64 * 40" "$step")" \
        "$(ratio_of even stretched "72 / 40 * $step / $(RUNS=. mean_step even-1 0.5)")"
}

surfaces() {
    heading "The small Sun, one core" us/point "s a second" "x sooner"
    small_sun 1
    small_sun 4
    stretching
}

# side_by_side NAME POINTS EVERY STATE: threads and ranks, beside two runs that share the machine.
side_by_side() {
    local way
    in_turns apart "${@:2}"
    for way in "${shared[@]}"; do
        line "$1, two $way" "$(mean_of "$way")" "" "$(ratio_of apart "$way" 0.5)"
    done
}

volumes() {
    heading "The conservative scheme on two cores" us/point "" "of two runs"
    develop even-1 1 --keep-model
    side_by_side "64 x 64 x 72" "$even_points" 20 even-1.h5
    # The projection is for a shearing box, which takes three stages, as explicit heating does.
    side_by_side "three stages" "$even_points" 20 --radiation explicit even-1.h5
    projection apart 72 60 80 64
    rh-run --nx 256 --ny 1 --nz 128 --steps 1 even-1.h5 -o plane.h5 2>/dev/null
    side_by_side "256 x 128" "256 * 128" 200 plane.h5
}

# The developed Sun on both grids. The memory is that of refining it, stepping and writing.
large() {
    heading "The conservative scheme on 256^3" us/point bytes/pt "over 64^3"
    local bands turn
    for bands in 1 4; do
        develop "even-$bands" $bands --keep-model
        rh-run --nz 64 --steps 200 "even-$bands.h5" -o small.h5 2>/dev/null
        repeats=1 watch rh-run --nx 256 --ny 256 --nz 256 --steps 4 "even-$bands.h5" -o large.h5 2>/dev/null
        rm -f ./*.turns
        for ((turn = 0; turn < TURNS / 2; turn++)); do
            note large "$(window=6 pace one 256^3 3 large.h5)"
            note small "$(window=6 pace one 64^3 20 small.h5)"
        done
        line "$bands bands" "$(mean_of large)" "$(calc "$bytes / 256^3")" "$(ratio_of large small 1)"
        rm large.h5
    done
}

# The paper's disc at its full size, with no more than 16 GB to address.
paper() {
    heading "The paper's disc on 576^3, four steps" seconds GB bytes/pt
    if (($(awk '$1 == "MemAvailable:" { print $2 }' /proc/meminfo) < 14000000)); then
        echo "  skipped: it needs 14 GB of free memory"
        return
    fi
    grep -hv '^snapshot\|^t-end\|^n[xyz]' "$ROOT"/examples/convective-disc{,-3d}.conf >paper.conf
    disc-structure -c paper.conf --nz 576 >paper.txt
    (
        ulimit -v $((16 * 10 ** 9 / 1024))
        repeats=1 watch rh-run -c paper.conf --nx 576 --ny 576 --nz 576 --steps 4 --threads 2 \
            --series paper-series.txt --series-every 1 -o /dev/null paper.txt
        line "two threads, writing included" "$(calc "$seconds")" "$(calc "$bytes / 1e9")" "$(calc "$bytes / 576^3")"
    )
    rows '{ time = v("time"); error = abs(v("energy_error") / v("energy")) }
          END { printf "  it reaches %.3g s, with its energy right to %.1g\n", time, error }' paper-series.txt
}

passes() {
    printf '\nPasses of a conservative step, in the small Sun\n'
    develop even-1 1 --keep-model
    "$tools/fluid" even-1.h5 2>/dev/null
}

# shellcheck shell=bash
# The sections of run.sh that measure the centred scheme.
# shellcheck source=measure.bash
source "$ROOT/tests/bench/measure.bash"

star=$REFERENCE/hot-star.txt
disc=$REFERENCE/bench-disc.txt
box=(--nx 64 --ny 64 --lx 8Mm --ly 8Mm --noise 1e3 --dt 1e-3 --radiation explicit -o /dev/null "$disc")

# cube N STEPS OPTIONS...: per_step for the reference box on one thread.
cube() {
    per_step "$1^3" "$2" rh-run "${box[@]}" --nx "$1" --ny "$1" --nz "$1" --threads 1 "${@:3}"
}

# beside NAME CASE POINTS: the last measurement, and how many times faster than the peer it is.
beside() {
    local theirs ratio=-
    if [ -n "${RADSTEP_PEER:-}" ]; then
        theirs=$($RADSTEP_PEER "$2")
        ratio=$(calc "${theirs%% *} / $micro")
    fi
    line "$1" "$micro" "$(calc "$bytes / ($3)")" "$ratio"
}

explicit() {
    heading "Explicit step, one core" us/point bytes/pt "x peer"
    for rays in 6 14 22; do
        cube 64 60 --rays $rays
        beside "64^3, $rays rays" 3d-$rays 64^3
    done
    cube 64 60 --radiation off
    beside "64^3, no radiation" 3d-off 64^3
    per_step 256 50000 rh-run --dt 1ms "$star"
    beside "column of 256 (memory is the program's own)" 1d 256
}

scaling() {
    heading "Scaling, 6 rays" us/point "" "speed-up"
    local way
    local -A names=([one]="64^3" [threads]="64^3, two threads" [ranks]="64^3, two ranks")
    in_turns one 64^3 20 "${box[@]}"
    for way in one "${shared[@]}"; do
        line "${names[$way]}" "$(mean_of "$way")" "" "$(ratio_of one "$way" 1)"
    done
    projection one 64 136 384 0
    repeats=2 cube 256 20
    line "256^3, and its bytes a point with writing" "$micro" "$(calc "$bytes / 256^3")" "$(calc "$(mean_of one) / $micro")"
}

# race NAME TIME PATH OPTIONS...: wall time for the same simulated time. The explicit path runs for
# 1/$share of it, with start-up taken out and the rest scaled.
race() {
    local name=$1 time=$2 path=$3 start slow memory
    set -- --scheme centred "${@:4}"
    watch rh-run --threads 1 --steps 0 "$@"
    start=$seconds
    watch rh-run --threads 1 --radiation explicit --t-end "$(calc "$time / ${share:-1}")" "$@"
    slow=$(calc "($seconds - $start) * ${share:-1} + $start") memory=$bytes
    watch rh-run --threads 1 --radiation "$path" --t-end "$time" "$@"
    line "$name" "$seconds" "$(calc "$slow / $seconds")" "$(calc "$bytes / $memory")"
}

viscous_disc() {
    grep -hv '^snapshot\|^t-end\|^scheme\|^nu = 5e9' "$ROOT"/examples/convective-disc{,-viscous}.conf >convective.conf
    disc-structure -c convective.conf >convective.txt
}

implicit() {
    heading "Implicit against explicit, one core" seconds "x sooner" "x memory"
    share=20 race "hot star, 256" 3000 implicit "$star"
    share=200 race "hot star, 64 x 256" 300 implicit --nx 64 --noise 1e4 "$star"
    share=400 race "hot star, 32 x 32 x 128" 200 implicit --nx 32 --ny 32 --nz 128 --noise 1e4 "$star"
    race "hot disc, 576" 300 implicit --nz 576 "$REFERENCE/hot-disc.txt"
    viscous_disc
    for path in auto implicit; do
        race "cold disc, $path" 50000 $path "$REFERENCE/cold-disc.txt"
        race "convective disc, $path" 3000 $path -c convective.conf convective.txt
    done
}

control() {
    heading "Step control" fixed adaptive ratio
    versus() {
        per_step "$2" "$3" rh-run --threads 1 --radiation explicit --dt "$4" "${@:5}"
        local fixed=$micro
        per_step "$2" "$3" rh-run --scheme centred --threads 1 --radiation explicit "${@:5}"
        line "$1" "$fixed" "$micro" "$(calc "$micro / $fixed")"
    }
    viscous_disc
    rh-run -c convective.conf --t-end 4ks convective.txt >moving.txt
    repeats=5 versus "hot star, 256" 256 50000 1ms "$star"
    repeats=5 versus "convecting disc, 96 x 128" "96 * 128" 1000 1 moving.txt
    repeats=5 versus "disc, 64^3" 64^3 60 1ms --nx 64 --ny 64 --lx 8Mm --ly 8Mm --noise 1e3 "$disc"
}

physics() {
    heading "Real physics, 64^3" us/point "" ratio
    awk 'BEGIN {
        print "T rho kappa"
        for (r = -12; r < -3; r += 0.1) for (t = 3; t < 6; t += 0.03)
            print 10^t, 10^r, 1 / (1 / (2e9 * 10^r * (10^t / 2e4)^4) + 1 / (0.34 + 2e9 * 10^r * (10^t / 2e4)^-3.5))
    }' >table.txt
    cube 64 60
    local plain=$micro
    cube 64 60 --opacity table.txt
    line "opacity table, against a formula" "$micro" "" "$(calc "$micro / $plain")"
    cube 64 60 --eos saha 2>/dev/null # it is out of balance, which does not matter here
    line "Saha, against the ideal gas" "$micro" "" "$(calc "$micro / $plain")"
}

kernels() {
    printf '\nPasses of one stage at 192^3\n'
    "$tools/kernels" "$disc" 192
}

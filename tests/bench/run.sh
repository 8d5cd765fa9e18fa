#!/bin/bash
# Measures speed and memory; radstep-speed(7) gives the method. BENCH picks sections, and
# RADSTEP_PEER names a command that measures another code.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
tools=${BUILD_DIR:-$root/build}/bench
star=$root/tests/reference/hot-star.txt
disc=$root/tests/reference/bench-disc.txt
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

calc() { awk "BEGIN { printf \"%.4g\", $1 }"; }
least() { awk "BEGIN { print ($1 < $2 ? $1 : $2) }"; }
line() { printf '  %-44s %10s %10s %10s\n' "$@"; }
heading() { printf '\n%-46s %10s %10s %10s\n' "$@"; }

# watch COMMAND...: sets seconds and bytes.
watch() {
    local result
    result=$("$tools/watch" "${repeats:-3}" "$@")
    read -r seconds bytes <<<"$result"
}

# per_step POINTS STEPS COMMAND...: sets micro, for each point and step, and bytes. Two lengths of
# run take out starting and writing.
per_step() {
    watch "${@:3}" --steps 1
    local short=$seconds
    watch "${@:3}" --steps $(($2 + 1))
    micro=$(calc "1e6 * ($seconds - $short) / ($1) / $2")
}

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

# The ways of running take turns, so that a busy spell of the machine does not fall on one alone.
scaling() {
    heading "Scaling, 6 rays" us/point bytes/pt "speed-up"
    local way ways=(one threads) one=
    local -A short long peak runs=([one]="rh-run --threads 1" [threads]="rh-run --threads 2"
        [ranks]="mpirun -np 2 rh-run-mpi --threads 1")
    local -A names=([one]="64^3" [threads]="64^3, two threads" [ranks]="64^3, two ranks")
    ! rh-run-mpi --version >/dev/null 2>&1 || ways+=(ranks)
    for _ in 1 2 3 4 5 6 7 8; do
        for way in "${ways[@]}"; do
            # shellcheck disable=SC2086
            repeats=1 watch ${runs[$way]} "${box[@]}" --steps 1
            short[$way]=$(least "$seconds" "${short[$way]:-$seconds}")
            # shellcheck disable=SC2086
            repeats=1 watch ${runs[$way]} "${box[@]}" --steps 101
            long[$way]=$(least "$seconds" "${long[$way]:-$seconds}") peak[$way]=$bytes
        done
    done
    [ -z "${peak[ranks]:-}" ] || peak[ranks]=$((2 * peak[ranks]))
    for way in "${ways[@]}"; do
        micro=$(calc "1e6 * (${long[$way]} - ${short[$way]}) / 64^3 / 100")
        one=${one:-$micro}
        line "${names[$way]}" "$micro" "$(calc "${peak[$way]} / 64^3")" "$(calc "$one / $micro")"
    done
    [ "$way" != ranks ] || projection "$one" "$micro"
    repeats=2 cube 256 20
    line "256^3, writing included" "$micro" "$(calc "$bytes / 256^3")" "$(calc "$one / $micro")"
}

# What two ranks lose against one gives the cost of a ghost point; the rest is geometry.
projection() {
    awk -v work="$1" -v two="$2" 'BEGIN {
        ghost = (two - work / 2) * 64^3 / (3 * 64^2)
        if (ghost < 0) ghost = 0
        printf "  model: %.3g us a point + %.3g us a ghost point; projected for 576^3:\n", work, ghost
        for (side = 4; side <= 32; side *= 2) {
            points = 576 * (576 / side)^2
            ghosts = 576 * ((576 / side + 6)^2 - (576 / side)^2)
            bytes = 17 * 8 * ghosts + 3 * 2 * 8 * 8 * 576 * 576 / side
            seconds = 1e-6 * (work * points + ghost * ghosts) + bytes / 1e9 + 30 * 5e-6
            printf "    %4d ranks: %5.1f MB sent and %.3f s a step\n", side^2, bytes / 1e6, seconds
        }
    }'
}

# race NAME TIME PATH OPTIONS...: wall time for the same simulated time. The explicit path runs for
# 1/$share of it, with start-up taken out and the rest scaled.
race() {
    local name=$1 time=$2 path=$3 start slow memory
    shift 3
    watch rh-run --threads 1 --steps 0 "$@"
    start=$seconds
    watch rh-run --threads 1 --radiation explicit --t-end "$(calc "$time / ${share:-1}")" "$@"
    slow=$(calc "($seconds - $start) * ${share:-1} + $start") memory=$bytes
    watch rh-run --threads 1 --radiation "$path" --t-end "$time" "$@"
    line "$name" "$seconds" "$(calc "$slow / $seconds")" "$(calc "$bytes / $memory")"
}

implicit() {
    heading "Implicit against explicit, one core" seconds "x sooner" "x memory"
    share=20 race "hot star, 256" 3000 implicit "$star"
    share=200 race "hot star, 64 x 256" 300 implicit --nx 64 --noise 1e4 "$star"
    share=400 race "hot star, 32 x 32 x 128" 200 implicit --nx 32 --ny 32 --nz 128 --noise 1e4 "$star"
    race "hot disc, 576" 300 implicit --nz 576 "$root/tests/reference/hot-disc.txt"
    disc-structure -c "$root/examples/convective-disc.conf" >convective.txt
    grep -v '^snapshot\|^t-end' "$root/examples/convective-disc.conf" >convective.conf
    for path in auto implicit; do
        race "cold disc, $path" 50000 $path "$root/tests/reference/cold-disc.txt"
        race "convective disc, $path" 3000 $path -c convective.conf convective.txt
    done
}

control() {
    heading "Step control" fixed adaptive ratio
    versus() {
        per_step "$2" "$3" rh-run --threads 1 --radiation explicit --dt "$4" "${@:5}"
        local fixed=$micro
        per_step "$2" "$3" rh-run --threads 1 --radiation explicit "${@:5}"
        line "$1" "$fixed" "$micro" "$(calc "$micro / $fixed")"
    }
    disc-structure -c "$root/examples/convective-disc.conf" |
        rh-run -c "$root/examples/convective-disc.conf" --t-end 4ks --snapshots warm --overwrite >moving.txt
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

audits() {
    heading "Audits" seconds MB ""
    for count in 10 1000; do
        watch bash -c "mlt-atmos --teff 5000:54999:$((50000 / count)) --logg 4.5 | dt-audit --summary"
        line "$count envelopes" "$seconds" "$(calc "$bytes / 1e6")" ""
    done
    rh-run --nx 128 --ny 128 --nz 128 --noise 1km/s --steps 2 "$disc" >box.txt
    repeats=1 watch dt-audit --report box.txt
    line "a 128^3 state, from text" "$seconds" "$(calc "$bytes / 1e6")" ""
    watch rh-run --find-dt "$star"
    line "--find-dt on the hot star" "$seconds" "$(calc "$bytes / 1e6")" ""
}

text() {
    printf '\nText\n'
    "$tools/text" | sed 's/^/  /'
}

kernels() {
    printf '\nPasses of one stage at 192^3\n'
    "$tools/kernels" "$disc" 192
}

for section in ${BENCH:-explicit scaling kernels implicit control physics audits text}; do
    case $section in
    explicit) explicit ;;
    scaling) scaling ;;
    kernels) kernels ;;
    implicit) implicit ;;
    control) control ;;
    physics) physics ;;
    audits) audits ;;
    text) text ;;
    *) echo "bench: there is no section $section" >&2 && exit 2 ;;
    esac
done

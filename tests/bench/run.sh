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

# Runs a command twice at once.
printf '#!/bin/sh\n"$@" & "$@"; wait\n' >twice
declare -A cost peak launch=([one]="rh-run --threads 1" [apart]="sh twice rh-run --threads 1"
    [threads]="rh-run --threads 2" [ranks]="mpirun -np 2 rh-run-mpi --threads 1")
shared=(threads)
! rh-run-mpi --version >/dev/null 2>&1 || shared+=(ranks)

# in_turns BASE POINTS STEPS OPTIONS...: per_step for the way BASE and those that share two cores, into
# cost and peak. They take turns, so that a busy spell of the machine does not fall on one alone.
# Times are averaged, since the least would favour the shorter run, which a calm spell can cover.
in_turns() {
    local way turn short
    local -A total
    for turn in 1 2 3 4 5 6 7 8; do
        for way in "$1" "${shared[@]}"; do
            # shellcheck disable=SC2086
            repeats=1 watch ${launch[$way]} "${@:4}" --steps 1
            short=$seconds
            # shellcheck disable=SC2086
            repeats=1 watch ${launch[$way]} "${@:4}" --steps $(($3 + 1))
            total[$way]=$(calc "${total[$way]:-0} + $seconds - $short") peak[$way]=$bytes
            cost[$way]=$(calc "1e6 * ${total[$way]} / $turn / ($2) / $3")
        done
    done
    [ -z "${peak[ranks]:-}" ] || peak[ranks]=$((2 * peak[ranks]))
}

scaling() {
    heading "Scaling, 6 rays" us/point bytes/pt "speed-up"
    local way one
    local -A names=([one]="64^3" [threads]="64^3, two threads" [ranks]="64^3, two ranks")
    in_turns one 64^3 100 "${box[@]}"
    one=${cost[one]}
    for way in one "${shared[@]}"; do
        line "${names[$way]}" "${cost[$way]}" "$(calc "${peak[$way]} / 64^3")" "$(calc "$one / ${cost[$way]}")"
    done
    [ "$way" != ranks ] || projection "$one" "${cost[ranks]}" 64 136 384 0
    repeats=2 cube 256 20
    line "256^3, writing included" "$micro" "$(calc "$bytes / 256^3")" "$(calc "$one / $micro")"
}

# projection ONE TWO PLANES BYTES...: what two ranks lose against one gives the cost of a ghost point;
# the rest is geometry. A step sends the BYTES for each ghost point, column and point of a rank.
projection() {
    awk -v work="$1" -v two="$2" -v planes="$3" -v per_ghost="$4" -v per_column="$5" -v per_point="$6" 'BEGIN {
        ghost = (two - work / 2) * planes / 3
        if (ghost < 0) ghost = 0
        printf "  model: %.3g us a point + %.3g us a ghost point; projected for 576^3:\n", work, ghost
        for (side = 4; side <= 32; side *= 2) {
            points = 576 * (576 / side)^2
            ghosts = 576 * ((576 / side + 6)^2 - (576 / side)^2)
            bytes = per_ghost * ghosts + per_column * 576 * 576 / side + per_point * points
            seconds = 1e-6 * (work * points + ghost * ghosts) + bytes / 1e9 + 30 * 5e-6
            printf "    %4d ranks: %5.1f MB sent and %.3f s a step\n", side^2, bytes / 1e6, seconds
        }
    }'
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
    grep -hv '^snapshot\|^t-end\|^scheme\|^nu = 5e9' "$root"/examples/convective-disc{,-viscous}.conf >convective.conf
    disc-structure -c convective.conf >convective.txt
}

implicit() {
    heading "Implicit against explicit, one core" seconds "x sooner" "x memory"
    share=20 race "hot star, 256" 3000 implicit "$star"
    share=200 race "hot star, 64 x 256" 300 implicit --nx 64 --noise 1e4 "$star"
    share=400 race "hot star, 32 x 32 x 128" 200 implicit --nx 32 --ny 32 --nz 128 --noise 1e4 "$star"
    race "hot disc, 576" 300 implicit --nz 576 "$root/tests/reference/hot-disc.txt"
    viscous_disc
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

# The small Sun of tests/validate/small-sun.sh, in developed convection. It takes MURaM's opacities
# where they are at hand, and otherwise the continuum in as many bands.
sun_opacity() {
    local tables=${RADSTEP_TEST_DATA:-$root/../shared/data}/surface
    if [ ! -d "$tables" ]; then
        opacity=(--opacity continuum --bands "$1")
    elif (($1 == 1)); then
        opacity=(--opacity "$tables/kappa_grey.dat")
    else
        opacity=(--opacity "$tables/kappa_$1_band.dat")
    fi
}

sun=(--scheme conservative --eos mixture --hydrogen 0.7346 --metals 0.0169 --bc open)

# develop STATE BANDS OPTIONS...: twenty minutes of convection, and ten more for its mean step.
develop() {
    [ ! -e "$1" ] || return 0
    sun_opacity "$2"
    rh-run "${sun[@]}" "${opacity[@]}" --nx 64 --ny 64 --lx 4608km --noise 0.3km/s --t-end 30min \
        --series "$1.series" --series-every 10 "${@:3}" -o "$1" "$root/tests/reference/sun-box.txt" 2>/dev/null
}

# per_second STATE: sets micro as per_step does, step, and pace, in seconds for one of the Sun.
per_second() {
    local points
    points=$(rh-run --steps 0 "$1" 2>/dev/null | grep -c '^[^#]')
    per_step "$points" 100 rh-run --threads 1 -o out.h5 "$1" 2>/dev/null
    step=$(awk '!/^#/ && $2 >= 1200 { if (!n++) { from = $1; start = $2 } to = $1; end = $2 }
                END { print (end - start) / (to - from) }' "$1.series")
    pace=$(calc "$micro * 1e-6 * $points / $step")
}

# The peer gives its time for a step, and dt-audit the step that it would take in this flow.
surfaces() {
    heading "The small Sun, one core" us/point "s a second" "x peer"
    local bands theirs ratio step their_step even
    for bands in 1 4; do
        develop "even-$bands.h5" $bands --keep-model
        their_step=$(dt-audit --code muram --summary "even-$bands.h5" 2>/dev/null |
            awk 'NR == 1 { for (i = 2; i <= NF; i++) at[$i] = i - 1 } !/^#/ { print $at["dt_code"] }')
        per_second "even-$bands.h5"
        theirs=- ratio=- even=${even:-$pace}
        if [ -n "${RADSTEP_PEER:-}" ]; then
            theirs=$($RADSTEP_PEER "sun-$bands")
            theirs=${theirs%% *}
            ratio=$(calc "$theirs * 1e-6 * 64 * 64 * 72 / $their_step / $pace")
        fi
        line "64 x 64 x 72, $bands bands, steps of $(calc "$step") s" "$micro" "$pace" "$ratio"
        line "the peer, steps of $(calc "$their_step") s" "$theirs" "" ""
    done
    develop stretched.h5 1 --z-grid stretched --nz 40
    per_second stretched.h5
    line "40 stretched heights, beside 72 even ones" "$micro" "$pace" "$(calc "$even / $pace")"
}

# side_by_side NAME POINTS STEPS STATE: threads and ranks, beside two runs that share the machine.
side_by_side() {
    local way
    in_turns apart "$2" "$3" "$4" -o /dev/null 2>/dev/null
    for way in "${shared[@]}"; do
        line "$1, two $way" "${cost[$way]}" "" "$(calc "${cost[apart]} / 2 / ${cost[$way]}")"
    done
}

volumes() {
    heading "The conservative scheme on two cores" us/point "" "of two runs"
    develop even-1.h5 1 --keep-model
    side_by_side "64 x 64 x 72" "64 * 64 * 72" 400 even-1.h5
    [ -z "${cost[ranks]:-}" ] || projection "${cost[apart]}" "${cost[ranks]}" 72 60 80 64
    rh-run --nx 256 --ny 1 --nz 128 --steps 1 even-1.h5 -o plane.h5 2>/dev/null
    side_by_side "256 x 128" "256 * 128" 2000 plane.h5
}

# The gas is in a table either way, and Saha's takes a quarter of the time to read and write.
large() {
    heading "The conservative scheme on 256^3" us/point bytes/pt "over 64^3"
    local small bands large=(--eos saha --keep-model --noise 0.3km/s --threads 1 -o /dev/null "$root/tests/reference/sun-box.txt")
    for bands in 1 4; do
        sun_opacity $bands
        per_step 64^3 60 rh-run "${sun[@]}" "${opacity[@]}" --nx 64 --ny 64 --nz 64 "${large[@]}" 2>/dev/null
        small=$micro
        repeats=1 per_step 256^3 40 rh-run "${sun[@]}" "${opacity[@]}" --nx 256 --ny 256 --nz 256 "${large[@]}" 2>/dev/null
        line "$bands bands" "$micro" "$(calc "$bytes / 256^3")" "$(calc "$micro / $small")"
    done
}

# The paper's disc at its full size, with no more than 16 GB to address.
paper() {
    heading "The paper's disc on 576^3, four steps" seconds GB bytes/pt
    if (($(awk '$1 == "MemAvailable:" { print $2 }' /proc/meminfo) < 14000000)); then
        echo "  skipped: it needs 14 GB of free memory"
        return
    fi
    grep -hv '^snapshot\|^t-end\|^n[xyz]' "$root"/examples/convective-disc{,-3d}.conf >paper.conf
    disc-structure -c paper.conf --nz 576 >paper.txt
    (
        ulimit -v $((16 * 10 ** 9 / 1024))
        repeats=1 watch rh-run -c paper.conf --nx 576 --ny 576 --nz 576 --steps 4 --threads 2 \
            --series paper-series.txt --series-every 1 -o /dev/null paper.txt
        line "two threads, writing included" "$(calc "$seconds")" "$(calc "$bytes / 1e9")" "$(calc "$bytes / 576^3")"
    )
    awk 'function at(name) { return $place[name] }
         $2 == "step" { for (i = 2; i <= NF; i++) place[$i] = i - 1 }
         !/^#/ { time = at("time"); error = at("energy_error") / at("energy") }
         END { printf "  it reaches %.3g s, with its energy right to %.1g\n", time, error < 0 ? -error : error }' paper-series.txt
}

passes() {
    printf '\nPasses of a conservative step, in the small Sun\n'
    develop even-1.h5 1 --keep-model
    "$tools/fluid" even-1.h5 2>/dev/null
}

audits() {
    heading "Audits" seconds MB ""
    for count in 10 1000; do
        watch bash -c "mlt-atmos --teff 5000:54999:$((50000 / count)) --logg 4.5 | dt-audit --summary"
        line "$count envelopes" "$seconds" "$(calc "$bytes / 1e6")" ""
    done
    rh-run --scheme centred --nx 128 --ny 128 --nz 128 --noise 1km/s --steps 2 "$disc" >box.txt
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

for section in ${BENCH:-explicit scaling kernels implicit control physics surfaces passes volumes large paper audits text}; do
    case $section in
    explicit) explicit ;;
    scaling) scaling ;;
    kernels) kernels ;;
    implicit) implicit ;;
    control) control ;;
    physics) physics ;;
    surfaces) surfaces ;;
    passes) passes ;;
    volumes) volumes ;;
    large) large ;;
    paper) paper ;;
    audits) audits ;;
    text) text ;;
    *) echo "bench: there is no section $section" >&2 && exit 2 ;;
    esac
done

# shellcheck shell=bash disable=SC2034
# How run.sh times a run, and prints the result.
tools=$BUILD_DIR/bench
TURNS=${TURNS:-12}

calc() { awk "BEGIN { printf \"%.4g\\n\", $1 }"; }
line() { printf '  %-44s %10s %10s %14s\n' "$@"; }
heading() { printf '\n%-46s %10s %10s %14s\n' "$@"; }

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

# pace WAY POINTS EVERY OPTIONS...: prints the microseconds for each point and step, over about $window
# seconds of a run whose series has a row after EVERY so many steps. The way `apart` is two runs at
# once, and gives the mean for either.
pace() {
    local -A launch=([one]="rh-run --threads 1" [threads]="rh-run --threads 2"
        [ranks]="mpirun -np 2 rh-run-mpi --threads 1")
    if [ "$1" = apart ]; then
        { pace one "${@:2}" & pace one "${@:2}" && wait $!; } | awk '{ rate += 1 / $1 } END { print 2 / rate }'
        return
    fi
    local seconds
    # shellcheck disable=SC2086
    seconds=$("$tools/pace" "${window:-1.5}" ${launch[$1]} "${@:4}" --steps 1000000000 --series /dev/stdout \
        --series-every "$3" -o /dev/null 2>messages.txt) || { cat messages.txt >&2 && return 1; }
    calc "1e6 * $seconds / ($2)"
}

# note NAME VALUE: keeps one turn's result. Rivals take turns, so that a busy spell of the machine
# does not fall on one alone.
note() {
    holds "$2 > 0"
    echo "$2" >>"$1.turns"
}

# mean_of NAME: of its turns.
mean_of() { calc "$(awk '{ sum += $1 } END { print sum / NR }' "$1.turns")"; }

# spread_of NAME OTHER FACTOR: the standard error of FACTOR times the ratio of their means.
spread_of() {
    paste "$1.turns" "$2.turns" | awk -v factor="$3" '{ a[NR] = $1; b[NR] = $2; top += $1; under += $2 }
        END { for (n in a) squares += (a[n] - b[n] * top / under)^2
              printf "%.1g\n", factor * sqrt(squares * NR / (NR - 1)) / under }'
}

# ratio_of NAME OTHER FACTOR: FACTOR times the ratio of their means, and its standard error.
ratio_of() {
    local factor
    factor=$(calc "$3")
    printf '%.3g +- %s' "$(calc "$factor * $(mean_of "$1") / $(mean_of "$2")")" "$(spread_of "$1" "$2" "$factor")"
}

shared=(threads)
! rh-run-mpi --version >/dev/null 2>&1 || shared+=(ranks)

# in_turns BASE POINTS EVERY OPTIONS...: the pace of the way BASE and of those that share two cores.
in_turns() {
    local way turn
    rm -f ./*.turns
    for ((turn = 0; turn < TURNS; turn++)); do
        for way in "$1" "${shared[@]}"; do
            note "$way" "$(pace "$way" "${@:2}")"
        done
    done
}

# projection BASE PLANES BYTES...: what two ranks lose against the way BASE gives the cost of a ghost
# point; the rest is geometry. A step sends the BYTES for each ghost point, column and point of a rank.
projection() {
    [ -e ranks.turns ] || return 0
    awk -v work="$(mean_of "$1")" -v two="$(mean_of ranks)" -v planes="$2" -v per_ghost="$3" \
        -v per_column="$4" -v per_point="$5" 'BEGIN {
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

# shellcheck shell=bash
# Sourced by each script here. It then runs in an empty directory with the programs on PATH and the
# helpers of the tests at hand, and exits with 1 at its end if any comparison missed.
# QUICK=1 asks for the part of a script that takes about a second.
set -euo pipefail

BATS_TEST_DIRNAME=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
bats_require_minimum_version() { :; }
# shellcheck source=../helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"
export EXAMPLES=$ROOT/examples

SCRATCH=$(mktemp -d)
cd "$SCRATCH"

finish() {
    local status=$?
    [ ! -e "$SCRATCH/.missed" ] || status=1
    rm -rf "$SCRATCH"
    exit "$status"
}
trap finish EXIT

skip() {
    echo "skipped: $*"
    exit 0
}

quick() {
    [ -n "${QUICK:-}" ]
}

# heading TITLE [SOURCE]: starts a table; SOURCE names where its expected values come from.
heading() {
    printf '\n%-46s %11s %11s %10s\n' "$1" "${2:-expected}" radstep difference
}

# compare CASE EXPECTED GOT TOLERANCE: the tolerance is relative, or absolute where 0 is expected.
compare() {
    awk -v name="$1" -v expected="$2" -v got="$3" -v tolerance="$4" 'BEGIN {
        off = expected == 0 ? got : got / expected - 1
        number = got ~ /^[-+]?[.0-9]/
        good = number && (tolerance == "none" || (off <= tolerance + 0 && -off <= tolerance + 0))
        printf "  %-44s %11.5g %11.5g %10s%s\n", name, expected, got,
            expected == 0 ? sprintf("%+.2g", off) : sprintf("%+.1f%%", 100 * off),
            !good ? "  MISSED" : tolerance == "none" ? "  (not expected to agree)" : ""
        exit !good
    }' || touch "$SCRATCH/.missed"
}

# report CASE EXPECTED GOT: the same line for a known difference, which the manual explains.
report() {
    compare "$1" "$2" "$3" none
}

# calc EXPRESSION: its value, by awk.
calc() {
    awk "BEGIN { printf \"%.12g\\n\", $1 }"
}

# worst_of CASE EXPECTED GOT TOLERANCE: compares two files of positive numbers where they differ most.
# What follows a number in GOT names its place.
worst_of() {
    local expected got place
    read -r expected got place < <(paste "$2" "$3" |
        awk '{ off = log($2 / $1) ^ 2 } NR == 1 || off > most { most = off; pair = $0 } END { print pair }')
    compare "$1${place:+, $place}" "$expected" "$got" "$4"
}

# sweep_verdict TITLE FILE: of the lines that sweep_all has printed, none may have failed.
sweep_verdict() {
    local results=$2
    count() { grep -c "^$1" "$results" || true; }
    grep -v '^ok' "$results" || true
    heading "$1"
    compare "that failed, of $(($(count ok) + $(count FAILED)))" 0 "$(count FAILED)" 0
    report "refused at the start, with the reason" 0 "$(count refused)"
    report "whose model could not be built" 0 "$(count unbuilt)"
}

#!/bin/bash
# The sharp rule against the measured limit on seeded random models, and runs at its step.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

# shellcheck source=../random-models.bash
source "$ROOT/tests/random-models.bash"

# within CASE RATIO DOUBT: where dt-audit has doubts, the rule may be short but not long.
within() {
    if (($3 > 0)) && awk "BEGIN { exit !($2 < 0.95) }"; then
        report "$1, in doubt" 1 "$2"
    else
        compare "$1" 1 "$2" 0.05
    fi
}

if quick; then seeds=9; else seeds=180; fi
heading "Random models: dt_sharp over dt_measured"
for ((seed = ${FIRST_SEED:-0}; seeds-- > 0; seed++)); do
    random_state "$seed" 2>warnings.txt
    ratio=$(rh-run --find-dt state.txt | rows '{ print v("dt_sharp") / v("dt_measured") }')
    within "seed $seed, $DIMS-D $KIND" "$ratio" "$(dt-audit --summary state.txt | col doubt)"
    rh-run --radiation explicit --noise 1m/s --steps 300 -o end.txt state.txt ||
        compare "seed $seed blew up at the default step" 0 1 0
done

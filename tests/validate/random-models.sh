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

# An isothermal disc may collapse until the grid no longer resolves it. That is no fault of the
# step if the run fails as well at a quarter of the shortest one before the collapse.
holds_up() {
    local run=(rh-run --radiation explicit --noise 1m/s --overwrite -o end.txt state.txt) dt end
    "${run[@]}" --steps 300 --series series.txt 2>warnings.txt && return
    end=$(rows '{ t = v("time") } END { print t }' series.txt)
    dt=$(rows "v(\"dt\") > 0 && v(\"time\") < 0.95 * $end { print v(\"dt\") / 4 }" series.txt | sort -g | sed -n 1p)
    if "${run[@]}" --dt "$dt" --t-end "$(calc "1.2 * $end")" 2>warnings.txt; then
        compare "$1 blew up at the default step" 0 1 0
    else
        report "$1 outgrew its grid, at any step" 0 1
    fi
}

if quick; then seeds=9; else seeds=133; fi
heading "Random models: dt_sharp over dt_measured"
for ((seed = ${FIRST_SEED:-0}; seeds-- > 0; seed++)); do
    random_state "$seed" 2>warnings.txt
    ratio=$(rh-run --find-dt state.txt | rows '{ print v("dt_sharp") / v("dt_measured") }')
    within "seed $seed, $DIMS-D $KIND" "$ratio" "$(dt-audit --summary state.txt | col doubt)"
    holds_up "seed $seed"
done

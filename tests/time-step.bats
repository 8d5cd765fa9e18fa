# The step that rh-run chooses, the limit that it measures, and the paper's experiments in brief.
load helpers

rh-run() { command rh-run --scheme centred "$@"; }

validate() {
    QUICK=1 bash "$ROOT/tests/validate/$1.sh"
}

measured() {
    rh-run --find-dt "$@" | col dt_measured
}

@test "uniform gas has the cooling rates and limits of theory, for every set of rays" {
    validate uniform-gas
}

@test "the reference states and the paper's table 4 have their known limits" {
    validate hot-star
}

@test "envelopes have the steps of the independent code, and the paper's table 5" {
    validate envelopes-audit
}

@test "on random models the sharp rule is within 5%, and the default step holds up" {
    validate random-models
}

@test "a real run lives just below the measured limit, and dies just above it" {
    for name in hot-star cold-disc hot-disc; do
        limit=$(measured "$REFERENCE/$name.txt")
        run=(rh-run --noise 1 --steps 3000 "$REFERENCE/$name.txt")
        "${run[@]}" --dt "$(awk "BEGIN { print 0.99 * $limit }")" >below.txt 2>warning.txt
        holds "$(rows '{ u += v("uz") ^ 2 } END { print u }' below.txt) < 1e10"
        run -1 "${run[@]}" --dt "$(awk "BEGIN { print 1.02 * $limit }")"
        [[ $output == *"blew up"*"times the limit"* ]]
    done
}

@test "convection is not mistaken for a limit of the step" {
    # A polytrope of index 1/2, far steeper than the adiabat, on cells of a sixth of a scale height.
    awk 'BEGIN { print "# g = 2.7e4\n# opacity = 1e6\n# nu = 1e10\nz rho T"
                 for (k = 0; k < 24; k++) { t = 1 - k / 36; printf "%.15g %.15g %.15g\n", k * 1e7, 1e-4 * sqrt(t), t * 3.6e8 * 2.7e4 * 0.6 / 8.314462618e7 / 1.5 } }' |
        rh-run --nx 16 --steps 0 >box.txt
    limit=$(measured box.txt)
    speed() { rh-run --noise 1e-3 "$@" box.txt | rows '{ u += v("ux") ^ 2 } END { print sqrt(u) }'; }
    # The flow grows, and as fast just below the limit as far below it.
    end=$(awk "BEGIN { print 800 * $limit }")
    slow=$(speed --dt "$(awk "BEGIN { print 0.5 * $limit }")" --t-end "$end")
    holds "$slow > 100 * $(speed --steps 0)"
    close "$(speed --dt "$(awk "BEGIN { print 0.98 * $limit }")" --t-end "$end")" "$slow" 0.1
    run -1 rh-run --noise 1 --dt "$(awk "BEGIN { print 1.03 * $limit }")" --steps 1000 box.txt
    [[ $output == *"blew up"* ]]
}

@test "without radiation the limit is that of sound" {
    awk -v cells=1 -v n=64 -f "$ROOT/examples/uniform-gas.awk" | rh-run --find-dt --radiation off >found.txt
    for rule in dt_measured dt_sharp; do
        close "$(col $rule found.txt)" "sqrt(3) / 1.586 * 1e8 / sqrt(5 / 3 * 8.314462618e13 / 0.5)" 0.005
    done
}

@test "a run steps at 0.9 of the sharp rule, or at the paper's" {
    dt-audit --summary "$REFERENCE/hot-disc.txt" >audit.txt
    rh-run --radiation explicit --steps 50 --series sharp.txt "$REFERENCE/hot-disc.txt" >/dev/null
    close "$(col dt sharp.txt | tail -n 1)" "0.9 * $(col dt_sharp audit.txt)" 1e-3
    [ "$(col limit sharp.txt | tail -n 1)" = "$(col limit audit.txt)" ]
    rh-run --radiation explicit --dt-rule paper --steps 50 --series paper.txt "$REFERENCE/hot-disc.txt" >/dev/null
    close "$(col dt paper.txt | tail -n 1)" 0.0641 2e-3
}

@test "the step follows a limit that changes, and a restart keeps its bits" {
    disc-structure --sigma 70 --omega 0.012 --heating 500 --z-heat 1Mm --isothermal 5km/s \
        --z-min 0 --z-max 1Mm --nz 64 --nu 5e10 --shock 1 >start.txt
    run=(rh-run --radiation explicit)
    "${run[@]}" --steps 2000 --series series.txt start.txt >whole.txt
    holds "$(col dt series.txt | sed -n 2p) > 2 * $(col dt series.txt | tail -n 1)"
    close "$(col dt series.txt | tail -n 1)" "0.9 * $(dt-audit --summary whole.txt | col dt_sharp)" 0.05
    "${run[@]}" --steps 1003 --series first.txt start.txt | "${run[@]}" --steps 0 |
        "${run[@]}" --steps 997 --series second.txt >parts.txt
    cmp <(grep -v history whole.txt) <(grep -v history parts.txt)
}

@test "the memory of the step is dropped when the settings change" {
    rh-run --radiation explicit --steps 100 "$REFERENCE/hot-star.txt" |
        rh-run --radiation explicit --steps 1 --opacity 3.4 --series series.txt >/dev/null
    holds "$(col dt series.txt | tail -n 1) < 4.746e-3 / 4"
}

@test "far from equilibrium, ln T changes by about a quarter in a step" {
    printf '%s\n' "# heating = 1e9" "z rho T" {0..15}"e8 1e-7 1e4" >cold.txt
    rh-run --radiation off --steps 1 cold.txt >warm.txt
    close "$(col T warm.txt | sed -n 8p)" 12500 0.005
}

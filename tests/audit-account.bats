# dt-audit's account of a run: its report beside its summary, and both beside rh-run.
load helpers
load random-models

# in_seconds "12 ms"
in_seconds() {
    awk 'BEGIN { split("ns 1e-9 us 1e-6 ms 1e-3 s 1 ks 1e3 Ms 1e6 min 60 h 3600 d 86400", u)
                 for (i = 1; i in u; i += 2) size[u[i]] = u[i + 1] }
         { if (!($2 in size)) exit 1; print $1 * size[$2] }' <<<"$1"
}

TIME='([0-9.e+-]+ [a-zA-Z]+)'
NUMBER='([0-9.e+-]+)'

# says PATTERN [TEXT]: sets FOUND from the report, which is in TEXT as one line.
says() {
    [[ ${2-$TEXT} =~ $1 ]] || return
    FOUND=("${BASH_REMATCH[@]}")
}

# first_step OPTION...: of rh-run on model.txt, which leaves state.txt.
first_step() {
    rh-run -q --threads 1 --steps 1 --series series.txt --overwrite "$@" model.txt >state.txt
    col dt series.txt | tail -n 1
}

check_limit() {
    local names=(- "optically thin cooling" "optically thick cooling" sound) problems=(- A B)
    local limit problem stiffness
    limit=$(col limit summary.txt) problem=$(col problem summary.txt)
    stiffness=$(col stiffness summary.txt)
    says "Gas (ideal|mixture).* Opacity [a-z]+"
    says "Limit $TIME, set by ${names[limit]-}"
    close "$(in_seconds "${FOUND[1]}")" "$SHARP" 0.006
    says "The paper's rule gives $TIME"
    close "$(in_seconds "${FOUND[1]}")" "$(col dt_paper summary.txt)" 0.006
    if says "That is $NUMBER times shorter than the acoustic step of $TIME"; then
        close "${FOUND[1]}" "$stiffness" 0.05
        close "$(in_seconds "${FOUND[2]}") / $SHARP" "$stiffness" 0.006
    else
        holds "$stiffness <= 1.05"
    fi
    if ((limit <= 2)); then
        [ "$problem" -eq "$limit" ]
        says "This is problem ${problems[problem]}"
        holds "$stiffness > 1"
    else
        [ "$problem" -eq 0 ]
    fi
    if says "Not a problem"; then
        says "Not a problem: by the paper's rules it allows $TIME, and sound $TIME"
        holds "$limit > 2 && $(in_seconds "${FOUND[1]}") >= $(in_seconds "${FOUND[2]}")"
    fi
}

# check_run OPTION...
check_run() {
    local step explicit
    step=$(first_step "$@")
    close "$(col dt_run summary.txt)" "$step" 1e-6
    says "Run rh-run${*:+ $*} takes the conservative scheme on ([0-9]+) rows, and a first step of $TIME"
    [ "${FOUND[1]}" -eq "$(col z state.txt | sort -u | wc -l)" ]
    close "$(in_seconds "${FOUND[2]}")" "$step" 0.006
    close "$(col z_min summary.txt)" "$(col z state.txt | sed -n 1p)" 1e-9
    close "$(col z_max summary.txt)" "$(col z state.txt | tail -n 1)" 1e-9
    says "first step of [^R]* That makes $NUMBER steps"
    close "${FOUND[1]}" "1e9 / $step" 0.006
    explicit=$(first_step --radiation explicit "$@")
    close "$(col dt_code summary.txt)" "$explicit" 0.01
    says "a run steps at $TIME, which is $NUMBER of the limit"
    close "$(in_seconds "${FOUND[1]}")" "$explicit" 0.015
    close "${FOUND[2]}" "$explicit / $SHARP" 0.06
}

# Each is pasted as it stands. Another grid is judged by an audit of the state that rh-run then
# writes, and another way of stepping by the step that it takes.
check_remedies() {
    local head command promise
    while read -r head && read -r -a command; do
        says "a step $NUMBER times longer \($TIME\)" "$head"
        promise=$(in_seconds "${FOUND[2]}")
        close "${FOUND[1]}" "$promise / $SHARP" 0.05
        [ "${command[0]}" = rh-run ]
        if [[ ${command[*]} == *--radiation* ]]; then
            holds "$(first_step "${command[@]:1}") <= 0.906 * $promise"
        else
            "${command[@]}" -q --threads 1 --steps 0 model.txt >state.txt
            close "$(dt-audit --summary state.txt | col dt_sharp)" "$promise" 0.07
        fi
    done < <(grep -A 1 --no-group-separator '^  \* ' report.txt)
}

# check_account OPTION...: of model.txt.
check_account() {
    echo "$(grep '^# history' model.txt) | dt-audit $*"
    dt-audit -q --report --t-end 1e9 "$@" model.txt | tee report.txt
    dt-audit -q --summary "$@" model.txt >summary.txt
    TEXT=$(tr -s ' \n' ' ' <report.txt)
    SHARP=$(col dt_sharp summary.txt)
    check_limit
    check_run "$@"
    check_remedies
}

# random_model KIND PHYSICS: writes model.txt.
random_model() {
    local teff g alpha sigma heating
    case $1-$2 in
    star-*)
        between teff 4500 30000
        between g 8e3 1e5
        mlt-atmos --teff "$teff" --g "$g" --physics "$2"
        ;;
    disc-realistic)
        between teff 7500 15000
        between alpha 0.05 0.3
        disc-structure --mass 1Msun --radius 1e10 --alpha "$alpha" --teff "$teff"
        ;;
    disc-paper)
        between sigma 40 150
        between heating 10 600
        disc-structure --sigma "$sigma" --heating "$heating" --z-heat 1Mm --omega 0.012 --solution 1
        ;;
    esac >model.txt
}

# sweep SEED OPTION...
sweep() {
    local kind physics
    export OMP_NUM_THREADS=1
    # shellcheck disable=SC2034
    STATE=$((${ACCOUNT_SEED:-2024} * 7919 + $1 * 104729))
    draw
    for kind in star disc; do
        for physics in realistic paper; do
            random_model $kind $physics
            check_account "${@:2}"
        done
    done
}

# bats test_tags=long
@test "the reports of random columns agree with themselves, the summary and the run" {
    sweep 1
    sweep 2
}

# bats test_tags=long
@test "so do those of 2-D boxes" {
    sweep 3 --dims 2 --nx 16
}

# bats test_tags=long
@test "so do those of 3-D boxes" {
    sweep 4 --dims 3 --nx 8
}

# bats test_tags=long
@test "cooling limits the Sun's surface box, at the step that a run measures" {
    mlt-atmos --teff 5777 --logg 4.44 >model.txt
    check_account
    says "Gas mixture.* Opacity continuum.* surface box.* set by optically (thin|thick) cooling"
    holds "$SHARP > 0.4 && $SHARP < 0.8 && $(col z_min summary.txt) > -1e9"
    close "$SHARP" "$(rh-run --find-dt model.txt | col dt_measured)" 0.05
}

# bats test_tags=long
@test "a box that sound limits is audited with the flow that starts it" {
    mlt-atmos --teff 4500 --logg 4.5 >model.txt
    close "$(dt-audit --summary --dims 2 --nx 8 model.txt | col dt_sharp)" \
        "$(rh-run --find-dt --threads 1 --dims 2 --nx 8 model.txt | col dt_measured)" 0.05
}

# bats test_tags=long
@test "an evolved box, given bounds and a bare table have the same account" {
    export OMP_NUM_THREADS=1
    mlt-atmos --teff 5777 --logg 4.44 | rh-run -q --dims 2 --nx 16 --steps 60 >model.txt
    dt-audit --summary model.txt >summary.txt
    close "$(col dt_run summary.txt)" "$(first_step)" 1e-6
    mlt-atmos --teff 12000 --logg 4 >model.txt
    check_account --z-min -500000000
    awk 'BEGIN { print "# g = 27400\nz rho T"
                 for (k = 0; k < 64; k++) print k * 1e6, 1e-7 * exp(-k / 15), 6000 }' >model.txt
    check_account
}

@test "a failed model costs only its row, and the others keep their places" {
    mlt-atmos --teff 20000 --logg 4 >star.txt
    printf '%s\n' "z rho T" "0 1e-7 1e4" "1 1e-7 1e4" >row.txt
    run -1 --separate-stderr dt-audit --summary star.txt row.txt star.txt
    [ "$(col model <<<"$output" | xargs)" = "1 3" ]
    [ "${lines[-1]}" = "# end" ]
    run -1 --separate-stderr dt-audit --report row.txt star.txt
    [[ ${lines[0]} == Model*star.txt* ]]
}

# bats test_tags=long
@test "options have their effect, or are refused" {
    mlt-atmos --teff 20000 --logg 4 >model.txt
    dt-audit --summary --t-end 1d model.txt >summary.txt
    close "$(col steps summary.txt)" "86400 / $(col dt_run summary.txt)" 1e-3
    [ "$(dt-audit --t-end 1d model.txt | key steps-to-end)" = "$(col steps summary.txt)" ]
    close "$(dt-audit --tau-max 30 model.txt | col tau | sed -n 1p)" 30 0.2
    dt-audit --summary --dz 100km model.txt >spaced.txt
    close "$(col dz spaced.txt)" 1e7 0
    close "$(col z_min spaced.txt)" "$(col z_min summary.txt)" 0.05
    [[ $(dt-audit --report --dx 500km --nx 8 model.txt | tr -s ' \n' ' ') == *"as in rh-run), dx = 500 km"* ]]
    refuses 2 "plain text" dt-audit --report --format csv model.txt
    refuses 2 "drop it" dt-audit --dims 3 --ny 1 model.txt
}

@test "the paper's spacing keeps its whole envelope and its rule, in either scheme" {
    mlt-atmos --physics paper --no-radiation-pressure --p-top 1e-3 --p-bottom 1e14 \
        --teff 8000 --g 2.7e4 >model.txt
    for scheme in auto centred; do
        dt-audit --dz-hp-top 0.05 --summary --scheme $scheme model.txt >summary.txt
        close "$(col z_min summary.txt)" "$(col z model.txt | sed -n 1p)" 0
        # From an independent code.
        close "$(col dt_rad_phot summary.txt)" 6.494 0.002
        close "$(col dt_rad_deep summary.txt)" 0.676 0.002
    done
}

# The conservative scheme's limit on the step: against theory, --find-dt and runs that are left free.
load helpers
load solver
load exact/common
load sharp-rule

star() {
    mlt-atmos --teff "${1%:*}" --logg "${1#*:}" --hydrogen 0.7346 --metals 0.0169 >"$1.txt"
}

@test "in even gas it is the Courant number of fifth-order upwinding with three stages" {
    box "1 1 64" "1 1 64" "$UNITS bc=p" "T = 0.6" | conservative --radiation off --find-dt >found.txt
    close "$(col dt_sharp found.txt)" 1.435 0.01
}

@test "the sharp rule is within 5% of its measured limit" {
    mlt-atmos --teff 5777 --logg 4.44 >sun.txt
    local input ratio
    for input in "$REFERENCE"/{hot-star,hot-disc}.txt sun.txt "sun.txt --bands 4"; do
        # shellcheck disable=SC2086
        ratio=$(rh-run --scheme conservative --find-dt $input | rows '{ print v("dt_sharp") / v("dt_measured") }')
        close "$ratio" 1 0.05
    done
}

@test "that rule holds in a front of ionisation, where sound meets cooling, and in convection" {
    local star input
    for star in 4500:2 5000:5 5777:4.44 4500:4.5 9000:7; do star $star; done
    rh-run --dims 2 --nx 32 --crossings 3 5777:4.44.txt >cooled.txt
    rh-run --dims 2 --nx 32 --crossings 5 9000:7.txt >kinked.txt
    for input in {4500:2,9000:7}".txt --nx 8" 5000:5.txt 4500:4.5.txt kinked.txt cooled.txt; do
        # shellcheck disable=SC2086
        rh-run --scheme conservative --find-dt $input >found.txt
        close "$(col dt_sharp found.txt)" "$(col dt_measured found.txt)" 0.05
    done
    close "$(dt-audit --summary cooled.txt | col dt_sharp)" "$(col dt_measured found.txt)" 0.05
}

@test "--find-dt does not take the steepening of a real flow for an unstable step" {
    mlt-atmos --teff 12000 --logg 8 | rh-run --dims 2 --nx 32 --crossings 5 >box.txt
    rh-run --radiation explicit --steps 100 --series series.txt box.txt >later.txt
    [ "$(most retries series.txt)" -eq 0 ]
    holds "$(rh-run --find-dt box.txt | col dt_measured) > $(col dt series.txt | sed -n 2p)"
}

@test "a column that runs free is quiet at 0.95 of the audit's limit, and not at 1.05" {
    local star dt
    # Sound meets cooling; the mixing length damps the fastest cooling; the lag breeds a slow mode.
    for star in 5500:5 5777:4.44 6500:4; do
        star $star
        dt=$(dt-audit --scheme conservative --summary $star.txt | col dt_sharp)
        [ "$(free_run 0.95 "$dt" $star.txt)" = quiet ]
        [ "$(free_run 1.05 "$dt" $star.txt)" = unstable ]
    done
}

@test "a fixed step is judged by the true limit, and finding that changes no bit of the run" {
    star 5777:4.44
    local estimate fixed
    estimate=$(conservative --radiation explicit --steps 1 --series /dev/stdout -o /dev/null 5777:4.44.txt | last dt -)
    fixed=(--radiation explicit --dt "$(awk "BEGIN { print 1.7 * $estimate }")")
    conservative "${fixed[@]}" --noise 1 --steps 200 5777:4.44.txt >whole.txt 2>messages.txt
    [ "$(grep -c unstable messages.txt)" -eq 0 ]
    conservative "${fixed[@]}" --noise 1 --steps 70 5777:4.44.txt | conservative "${fixed[@]}" --steps 130 >parts.txt
    same whole.txt parts.txt
    refuses 1 'shorten --dt' conservative --radiation explicit --noise 1 --steps 200 \
        --dt "$(conservative --find-dt 5777:4.44.txt | col dt_measured | awk '{ print 1.5 * $1 }')" 5777:4.44.txt
}

@test "the audit says when a box is too large for more than an estimate" {
    local settings="mu=0.6 bc=p scheme=conservative radiation-pressure=false rays=256 opacity=1e-3"
    box "4 4 8" "4e6 4e6 8e6" "$settings" "rho = 1e-7; T = 5000" | dt-audit --scheme conservative --summary >small.txt
    # This one is too narrow for a mosaic to stand for it.
    box "16 16 1024" "16e6 16e6 1024e6" "$settings" "rho = 1e-7; T = 5000" | dt-audit --scheme conservative --summary >large.txt
    [ "$(col doubt small.txt)" -eq 0 ]
    [ "$(col doubt large.txt)" -eq 4 ]
    close "$(col dt_sharp large.txt)" "$(col dt_sharp small.txt)" 0.05
}

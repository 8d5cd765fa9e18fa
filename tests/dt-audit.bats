# dt-audit: its rules, tables and report. Limits are from the independent code, or from theory. The
# reference files name the centred scheme; audit-account.bats has the default one.
load helpers

STAR=$REFERENCE/hot-star.txt
PAPER=(--physics paper --scheme centred)

# gas DZ_OVER_ELL: the unstratified model, where c_gamma / ell is 2.18236e7 / s.
gas() {
    awk -v cells="$1" -v n=16 -f "$ROOT/examples/uniform-gas.awk"
}

# summary COLUMN OPTION...
summary() {
    dt-audit --summary "${@:2}" | col "$1"
}

# The report as one line.
report() {
    dt-audit --report "$@" | tr -s ' \n' ' '
}

@test "the profile has the documented columns, and they obey the paper's formulas" {
    dt-audit "$STAR" >profile.txt
    [[ $(head -n 1 profile.txt) == "# z p tau dz ell c_s c_gamma chi Bo Hp Hrho beta_tau dt_thick dt_thin dt_rad dt_sound dt_visc dt_shock dt_shock_mean dt_pres dt_gamma dt_athena dt_naive dt_paper dt_sharp"* ]]
    [ "$(col z profile.txt | wc -l)" -eq 256 ]
    [ "$(col dt_shock profile.txt | sort -u)" = inf ]
    first() { col "$1" profile.txt | sed -n 1p; }
    local rho=1.6034702e-8 t=109864.16 dz="6e9 / 255" r="8.314462618e7 / 0.5"
    local ell="1 / (0.34 * $rho)" light="16 * 5.670374419e-5 * $t ^ 3 / ($rho * 2.5 * $r)"
    local sound="sqrt(5 / 3 * $r * $t)" g_rad="0.34 * 1.27e15 / 2.99792458e10"
    close "$(first Bo)" "16 * $sound / ($light)" 1e-6
    close "$(first dt_thick)" "0.2 * ($dz) ^ 2 * 3 / ($light * $ell)" 1e-6
    close "$(first dt_thin)" "4 * $ell / ($light)" 1e-6
    close "$(first dt_rad)" "$(first dt_thick) + $(first dt_thin)" 1e-12
    close "$(first dt_sound)" "0.9 * $dz / $sound" 1e-6
    close "$(first dt_visc)" "0.25 * ($dz) ^ 2 / 1e12" 1e-6
    close "$(first dt_pres)" "0.4 * sqrt($dz / ($g_rad))" 0.01
    close "$(first dt_gamma)" "0.9 * $dz / ($light)" 1e-6
    close "$(first dt_naive)" "$(first dt_thick)" 0
    close "$(first dt_athena)" "$(col Bo profile.txt | sort -g | sed -n 1p) * $dz / $sound" 1e-6
    close "$(first Hp)" "$r * $t / (27100 - $g_rad)" 0.01
    close "$(first beta_tau)" "(1.27e15 / $rho) ^ (1 / 3) * $(first tau) / 2.99792458e10" 1e-6
}

@test "the summary is the least of the profile, and names the limit and the problem" {
    while read -r name limit code problem; do
        dt-audit --summary "$REFERENCE/$name.txt" >summary.txt
        dt-audit "$REFERENCE/$name.txt" >profile.txt
        close "$(col dt_sharp summary.txt)" "$limit" 0.02
        for rule in dt_sharp dt_paper; do
            [ "$(col $rule summary.txt)" = "$(col $rule profile.txt | sort -g | sed -n 1p)" ]
        done
        [[ $(key limit-codes summary.txt) == *"$(col limit summary.txt) $code"* ]]
        [ "$(col problem summary.txt)" -eq "$problem" ]
    done <<EOF
hot-star 4.746e-3 thin-cooling 1
cold-disc 1.085 sound 0
hot-disc 0.1197 thick-cooling 2
EOF
}

@test "the paper's factors can be changed, and leave the sharp rule alone" {
    close "$(summary dt_paper --c-thin 2 --c-thick 0.1 "$STAR")" "4.075e-3 / 2" 1e-3
    close "$(summary dt_paper --c-cfl 0.45 "$REFERENCE/cold-disc.txt")" "0.694 / 2" 1e-3
    close "$(summary dt_paper --c-visc 2.5e-6 "$STAR")" "2.5e-6 * (6e9 / 255) ^ 2 / 1e12" 1e-9
    [ "$(summary dt_sharp --c-thin 2 --c-cfl 1e-4 "$STAR")" = "$(summary dt_sharp "$STAR")" ]
}

@test "a column is audited for any dimensions, rays and shape of cell" {
    gas 1000 >thick.txt
    thick() { close "$(summary dt_sharp "${@:2}" thick.txt) * 2.18236e7 / 3e6" "$1" 2e-3; }
    thick 0.3769
    thick 0.1885 --dims 2
    thick 0.1256 --dims 3
    thick 0.2199 --dims 3 --rays 14 --weights equal
    thick 0.3189 --rays 22 --weights equal
    thick "0.3769 / (1 + 4 + 4)" --dims 3 --dx 500Mm --dz 1000Mm
    thick "0.3769 / 4" --dz 500Mm
    close "$(gas 0.001 | summary dt_sharp --dims 3) * 2.18236e7" 1.508 2e-3
    close "$(gas 0.001 | summary dt_sharp --angles 8) * 2.18236e7" 1.508 2e-3
}

@test "each integrator has its own limit, on decay and on waves" {
    gas 0.001 >thin.txt
    for pair in euler:2 rk2:2 rk3:2.5127 rk4:2.7853; do
        close "$(summary dt_sharp --integrator "${pair%:*}" --nu 1e18 --dz 1Mm --opacity 0.01 \
            --gamma 2 thin.txt)" "${pair#*:} * 3 / 2 / (2.18236e4 * 1.25)" 2e-3
    done
    # Cold and transparent: sound alone, whose sixth-order wavenumber peaks at 1.586 / dz.
    printf '%s\n' "z rho T uz" {0,1e5}" 1 100 0" >cold.txt
    local crossing="1e5 / sqrt(5 / 3 * 8.314462618e9 / 0.6)" run=(--scheme centred --opacity 1e-20 --dz 1km cold.txt)
    close "$(summary dt_sharp "${run[@]}")" "sqrt(3) / 1.586 * $crossing" 2e-3
    close "$(summary dt_sharp --dims 3 "${run[@]}")" "$crossing / 1.586" 2e-3
    close "$(summary dt_sharp --integrator rk4 "${run[@]}")" "sqrt(8) / 1.586 * $crossing" 2e-3
    holds "$(summary dt_sharp --integrator euler "${run[@]}") < 0.01 * $crossing"
    sed -i '2,3s/0$/151972/' cold.txt
    close "$(summary dt_sharp "${run[@]}")" "sqrt(3) / 1.586 * $crossing / 2" 2e-3
}

# bats test_tags=long
@test "oblique rays make a thin wall cool faster, and the rule follows" {
    rh-run --nz 32 --nx 4 --ny 4 --rays 14 --steps 0 "$STAR" >box.txt
    for bc in e2 a2 s; do
        close "$(summary dt_sharp --bc $bc box.txt)" "$(rh-run --find-dt --bc $bc box.txt | col dt_measured)" 0.05
    done
}

@test "the spacing is the table's own, or a part of Hp, and the output says which" {
    [[ $(dt-audit "$STAR" | key spacing) == "235 km (the table's own)" ]]
    mlt-atmos --teff 20000 --g 2.7e4 --no-radiation-pressure "${PAPER[@]}" >envelope.txt
    dt-audit envelope.txt >profile.txt
    [[ $(key spacing profile.txt) == *"0.05 of Hp at the top"* ]]
    close "$(col dz profile.txt | sort -u)" "0.05 * 8.314462618e7 / 0.6 * 20000 / 2 ^ 0.25 / 2.7e4" 1e-6
    dt-audit --dz-hp 0.1 envelope.txt | rows 'abs(v("dz") / v("Hp") - 0.1) > 1e-12 { exit 1 }'
    dt-audit --dz-hp 0.1 "$REFERENCE/hot-disc.txt" | rows 'v("dz") > 1e8 { exit 1 }'
}

@test "a box is cut by height or by optical depth" {
    dt-audit --z-min -10Mm --z-max 10Mm "$STAR" >cut.txt
    [ "$(col z cut.txt | wc -l)" -eq 86 ]
    holds "$(dt-audit --tau-max 3 "$STAR" | col tau | sed -n 1p) <= 3"
    holds "$(summary dt_sharp --tau-max 3 "$STAR") > 1.5 * 4.746e-3"
    [ "$(summary dt_rad_phot --z-min 10Mm "$STAR")" = inf ]
}

@test "a sweep gives one row for each model, led by its settings" {
    mlt-atmos --teff 6000,20000 --logg 4,5 | dt-audit --summary >stars.txt
    [[ $(head -n 1 stars.txt) == "# teff g dt_paper dt_sharp z_limit limit problem stiffness dt_rad_phot dt_sound_phot dt_rad_deep dt_sound_deep"* ]]
    [ "$(rows '{ printf "%d/%d ", v("teff"), v("g") }' stars.txt)" = "6000/10000 20000/10000 6000/100000 20000/100000 " ]
    disc-structure --sigma 70 --heating 20,500 --z-heat 1Mm --omega 0.012 --solution 1 |
        dt-audit --summary >discs.txt
    [ "$(rows '{ printf "%d/%d ", v("sigma"), v("heating") }' discs.txt)" = "70/20 70/500 " ]
}

@test "a box is audited at the worst point of each plane, as its run would be" {
    rh-run --nx 8 --ny 8 --shock 20 --noise 3km/s --steps 0 "$REFERENCE/cold-disc.txt" >box.txt
    dt-audit box.txt >profile.txt
    [ "$(col z profile.txt | wc -l)" -eq 144 ]
    close "$(col dt_shock profile.txt | sort -g | sed -n 1p)" \
        "0.25 * (1e8 / 143) ^ 2 / 3 / $(col nu_shock box.txt | sort -g | tail -n 1)" 1e-9
    rows 'v("dt_shock_mean") <= v("dt_shock") { exit 1 }' profile.txt
    rh-run --steps 1 --series series.txt box.txt >/dev/null
    close "$(col dt series.txt | tail -n 1)" "0.9 * $(summary dt_sharp box.txt)" 0.01
}

@test "--require fails below the time, and still writes its output" {
    dt-audit --summary --require 4ms "$STAR" >/dev/null
    run -1 --separate-stderr dt-audit --summary --require 5ms "$STAR" "$REFERENCE/hot-disc.txt"
    [ "${lines[-1]}" = "# end" ]
    # shellcheck disable=SC2154
    [[ $stderr == *"hot-star.txt: optically thin cooling"*"1 of 2"* ]]
}

@test "the report names the limit, its place, the problem and the steps" {
    text=$(report --t-end 1ks "$STAR")
    [[ $text == *"optically thin cooling at z = -30 Mm"*"acoustic step of 3.84 s"*"problem A"* ]]
    [[ $text =~ ([0-9]+)\ times\ shorter ]] && close "${BASH_REMATCH[1]}" "3.84 / 4.746e-3" 0.05
    [[ $text =~ ([0-9]+)\ steps ]] && close "${BASH_REMATCH[1]}" "1000 / (0.9 * 4.746e-3)" 0.05
    [[ $text == *"No help"*[oO]pacity* && $text != *Warning* ]]
    [[ $(report "$REFERENCE/hot-disc.txt") == *"problem B"*--opacity-boost* ]]
    [[ $(report "$REFERENCE/cold-disc.txt") == *"set by sound"*"Not a problem"* ]]
    [ "$(dt-audit --report "$STAR" | wc -L)" -le 79 ] || [ "${#STAR}" -gt 60 ]
}

@test "the report warns of dynamic diffusion, a coarse photosphere and a doubtful rule" {
    mlt-atmos --teff 8000 --g 2.7e4 "${PAPER[@]}" >envelope.txt
    [[ $(report envelope.txt) == *"Dynamic diffusion"* ]]
    [[ $(report --tau-max 1000 --dz 1km envelope.txt) != *Warning* ]]
    [[ $(report --tau-max 1000 --dz 300km envelope.txt) == *"photosphere"*"not resolved"*"short side"* ]]
    [[ $(report --c-light 100 --g 4.318e12 "$STAR") == *"radiation pressure"*"short side"* ]]
}

@test "dynamic diffusion is no concern where radiation holds next to no energy" {
    mlt-atmos --teff 5772 --logg 4.44 "${PAPER[@]}" >sun.txt
    holds "$(dt-audit sun.txt | col beta_tau | sort -g | tail -n 1) > 1"
    [[ $(report sun.txt) != *"Dynamic diffusion"* ]]
}

@test "the report lists what was assumed, and no other note" {
    [[ $(report "$STAR") != *Assumed* ]]
    sed '2a # note: assumed: mu = 0.5\n# note: routine\n# note: assumed: no field' "$STAR" >noted.txt
    [[ $(report noted.txt) == *"Assumed mu = 0.5. no field. Limit"* ]]
}

# promise NAME OPTION...: sets GAIN and OPTIONS from that remedy of the report.
promise() {
    dt-audit --report "${@:2}" | grep -A 1 "\* $1:" >remedy.txt
    GAIN=$(sed -n '1s/.*a step \([0-9.]*\) times.*/\1/p' remedy.txt)
    read -r -a OPTIONS < <(sed -n 2p remedy.txt)
}

measured() {
    rh-run --find-dt "$@" | col dt_measured
}

@test "more opacity at depth gains what was promised" {
    promise "More opacity at depth" "$REFERENCE/hot-disc.txt"
    holds "$GAIN > 3"
    close "$(measured "${OPTIONS[@]}" "$REFERENCE/hot-disc.txt") / 0.1197" "$GAIN" 0.1
}

@test "a reduced speed of light gains what was promised, and keeps the structure" {
    local star=(mlt-atmos --teff 69000 --g 2.7e4 --opacity electron-scattering --z-min -24Mm --z-max 36Mm "${PAPER[@]}")
    "${star[@]}" >star.txt
    promise "A reduced speed of light" star.txt
    "${star[@]}" "${OPTIONS[@]}" >slow.txt
    holds "$GAIN > 10"
    close "$(measured slow.txt) / $(measured star.txt)" "$GAIN" 0.05
    close "$(col T slow.txt | sed -n 1p)" "$(col T star.txt | sed -n 1p)" 1e-3
}

# bats test_tags=long
@test "another spacing, more rays, a higher bottom and a lower top gain what was promised" {
    promise "Twice the spacing" "$REFERENCE/hot-disc.txt"
    close "$(measured --nz 73 "$REFERENCE/hot-disc.txt") / 0.1197" "$GAIN" 0.05
    promise "A higher bottom" "$STAR"
    close "$(measured "${OPTIONS[@]}" "$STAR") / 4.746e-3" "$GAIN" 0.05
    gas 100 >thick.txt
    promise "More rays" --dims 3 thick.txt
    close "$(measured --nx 4 --ny 4 "${OPTIONS[@]}" thick.txt) / $(measured --nx 4 --ny 4 thick.txt)" "$GAIN" 0.05
    # A hot corona over a cool surface.
    awk 'BEGIN { print "# scheme = centred\n# ray-bc = S:0\nz rho T"; for (k = 0; k < 200; k++) print k * 1e6, 1e-6 * exp(-k / 16), 5000 + 400 * (k > 110) * (k - 110) }' >corona.txt
    promise "A lower top" --opacity 0.4 corona.txt
    holds "$GAIN > 2"
    close "$(measured --opacity 0.4 "${OPTIONS[@]}" corona.txt) / $(measured --opacity 0.4 corona.txt)" "$GAIN" 0.07
}

@test "implicit radiation takes the step that was promised" {
    promise "Implicit radiation" "$STAR"
    rh-run --radiation implicit --steps 10 --series series.txt "$STAR" >/dev/null
    close "$(col dt series.txt | tail -n 1) / (0.9 * 4.746e-3)" "$GAIN" 0.05
}

@test "a table's own thermodynamics are used, unless an equation of state is given" {
    printf '%s\n' "# scheme = centred" "z rho T p cp gamma1" "0 1e-7 1e4 1e5 2e9 1.2" "1e7 5e-8 9e3 4e4 2e9 1.2" >own.txt
    dt-audit --opacity 1 own.txt >profile.txt
    close "$(col c_s profile.txt | sed -n 1p)" "sqrt(1.2e12)" 1e-9
    close "$(col c_gamma profile.txt | sed -n 1p)" "16 * 5.670374419e-5 * 1e12 / 200" 1e-9
    close "$(dt-audit --opacity 1 --mu 1 own.txt | col c_s | sed -n 1p)" "sqrt(8.314462618e11 * 5 / 3)" 1e-9
}

@test "the rule holds with ionisation and with a column of opacities" {
    mlt-atmos --teff 12000 --g 2.7e4 --eos saha --z-min -1Mm --z-max 1Mm --nz 128 "${PAPER[@]}" >star.txt
    for opacity in stellar column; do
        close "$(summary dt_sharp --opacity $opacity star.txt)" "$(measured --opacity $opacity star.txt)" 0.05
    done
}

# bats test_tags=long
@test "a whole star is audited in a surface box, which the report names" {
    need_data
    [[ $(report --dims 3 --dz 20km "$DATA/models/fgong.l5bi.d.15c") == *"surface box"* ]]
    # Solar granulation is run with steps of some tenths of a second on such grids.
    dt-audit --summary --dims 3 --dz 20km "$DATA/models/fgong.l5bi.d.15c" >sun.txt
    holds "$(col dt_sharp sun.txt) > 0.1 && $(col dt_sharp sun.txt) < 2 && $(col z_min sun.txt) > -1e9"
    holds "$(summary z_min --dz 20km --z-min -100Mm "$DATA/models/fgong.l5bi.d.15c") < -9e9"
}

@test "requests that make no sense are refused" {
    refuses 2 "give one" dt-audit --summary --report "$STAR"
    refuses 2 "give only one" dt-audit --dz 1km --dz-hp 0.1 "$STAR"
    refuses 2 "1, 2 or 3" dt-audit --dims 4 "$STAR"
    refuses 2 "no x" dt-audit --dims 1 --dx 1km "$STAR"
    refuses 2 "do not suit" dt-audit --dims 2 --rays 14 "$STAR"
    refuses 2 "below --z-max" dt-audit --z-min 1Mm --z-max 0 "$STAR"
    refuses 1 "no height lies in the box" dt-audit --z-min 1Rsun "$STAR"
    printf '%s\n' "z rho T" "0 1e-7 1e4" "1 1e-7 1e4" "3 1e-7 1e4" >flat.txt
    refuses 1 "give --dz" dt-audit --scheme centred flat.txt
    sed -i 4d flat.txt
    run -1 dt-audit flat.txt
    [[ $output == *"needs 4 to"*"--scheme centred"* ]]
}

# first_step OPTION...: that of a run.
first_step() {
    rh-run --steps 1 --series series.txt --overwrite "$@" >state.txt
    col dt series.txt | tail -n 1
}

@test "the report names the centred scheme where it is asked for, and the step of its run" {
    [[ $(report "$STAR") == *"centred scheme"*"Run rh-run --scheme centred takes the centred scheme on 256 rows"*implicit* ]]
    close "$(summary dt_run "$STAR")" "$(first_step "$STAR")" 1e-9
    [[ $(report --integrator rk4 --scheme auto "$STAR") == *"centred scheme"*rk4* ]]
}

@test "the conservative scheme is audited on the grid of its run, also when that is uneven and wide" {
    mlt-atmos --teff 6500 --logg 4.3 --physics paper >model.txt
    local explicit=(--radiation explicit --precision double)
    close "$(summary dt_code --dims 2 --nx 16 model.txt)" \
        "$(first_step "${explicit[@]}" --dims 2 --nx 16 model.txt)" 0.01
    mv state.txt box.txt
    close "$(summary dt_code box.txt)" "$(first_step "${explicit[@]}" box.txt)" 1e-3
    [[ $(report box.txt) == *"conservative scheme"*"2-D"*"and more"*"Twice the spacing"* ]]
    [[ $(report --scheme centred --bc e2 box.txt) == *"centred scheme"*"2-D"*"and more"* ]]
}

# bats test_tags=long
@test "the report gives a box the step of its default run, whose cooling is implicit" {
    mlt-atmos --teff 6500 --logg 4.44 | rh-run --dims 2 --nx 32 --crossings 3 >box.txt
    local said step gain
    said=$(report box.txt)
    step=$(first_step box.txt)
    [[ $said =~ "first step of "([0-9.]+)" "(m?)"s with implicit radiation" ]]
    close "${BASH_REMATCH[1]}${BASH_REMATCH[2]/m/e-3}" "$step" 0.005
    gain=$(awk "BEGIN { printf \"%.2g\", $step / 0.9 / $(summary dt_sharp box.txt) }")
    [[ $said =~ "Implicit cooling: a step $gain times longer ("([0-9.]+)" "(m?)"s)" ]]
    close "${BASH_REMATCH[1]}${BASH_REMATCH[2]/m/e-3}" "$step / 0.9" 0.005
}

@test "bands are audited, and the report says how much too long a grey rule is" {
    need_data
    printf '%s\n' '# g = 0' 'z rho T' {0..7}'e6 1e-9 4500' >thin.txt
    local gas=(--eos mixture --opacity "$DATA/surface/kappa_4_band.dat" thin.txt)
    [[ $(report "${gas[@]}") =~ conservative.*"limit is for the 4 bands. With the Rosseland mean it is ".*", or "([0-9.]+)" times longer, set" ]]
    holds "${BASH_REMATCH[1]} > 2"
    refuses 2 'centred scheme is grey' dt-audit --scheme centred "${gas[@]}"
}

@test "only the heights in the box need an opacity" {
    printf '%s\n' 'T rho kappa' '3e3 1e-9 1' '3e3 1e-6 1' '3e4 1e-9 1' '3e4 1e-6 1' >kappa.txt
    printf '%s\n' '# mu = 1' '# g = 0' 'z rho T' '0 1e-7 1e4' '1e7 1e-7 1e4' '3e7 1e-15 1e4' >gas.txt
    close "$(dt-audit --opacity kappa.txt --dz 1km --z-max 1e7 gas.txt | col ell | sort -u)" 1e7 1e-9
    run -1 dt-audit --opacity kappa.txt --dz 1km gas.txt
    [[ $output == *"at z = 300 km"* ]]
}

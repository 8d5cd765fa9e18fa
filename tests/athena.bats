# Runs of Athena++. Those in codes/athena are five steps of the real program, with its own history.
load helpers

# fixture NAME: copies one here. Its files get one time, as the age of the input file counts.
fixture() {
    cp -r "$ROOT/tests/codes/athena/$1" .
    touch -t 202601010000 "$1"/*
}

# edit NAME SED: changes its input file, as if before the run.
edit() {
    sed -i "$2" "$1/athinput.run"
    touch -t 202601010000 "$1"/*
}

summary() {
    dt-audit --summary "${@:2}" | col "$1"
}

report() {
    dt-audit --report "$@" | tr -s ' \n' ' '
}

# last_of COLUMN NAME: in the history, in the code's units.
last_of() {
    awk -v c="$1" 'END { print $c }' "$2/run.hst"
}

LIGHT=2.99792458e10
SPEED="sqrt(8.314462618e7 * 5e4 / 0.6)" # the unit of the runs with T_unit

# planned OPTION...: ten cells of 10 km at 1e4 K.
planned() {
    awk 'BEGIN { print "z rho T"; for (k = 0; k < 10; k++) print k * 1e6, 1e-7, 1e4 }' |
        dt-audit --code athena --eos ideal --mu 0.6 --opacity "${KAPPA:-0.1}" "$@"
}

@test "dt_code is the logged step: of light, of sound in stretched blocks with ghosts, of a fast wave" {
    fixture light && fixture column && fixture field
    for run in light column; do
        close "$(summary dt_code $run)" "$(last_of 2 $run) * 1e9 / $SPEED" 2e-3
        close "$(summary dt_logged $run)" "$(last_of 2 $run) * 1e9 / $SPEED" 1e-9
    done
    close "$(summary dt_code field --athena-length 1km)" "$(last_of 2 field) * 1e5 * 100 / $LIGHT" 1e-2
    [[ $(report light) == *"rule for light"* && $(report column) == *"rule for sound"* ]]
    [[ $(report field) == *"rule for Alfven waves"* ]]
}

@test "an .athdf is turned so that gravity points down, and its build shows in its step" {
    need_hdf5
    fixture box
    close "$(summary dt_code box)" "$(last_of 2 box) * 1e5 / $SPEED" 1e-3
    [[ $(report box) == *"implicit radiation, going by the logged step"* ]]
    rh-run --steps 0 --scheme centred box >state.txt
    close "$(key g state.txt)" "2 * ($SPEED)^2 / 1e5" 1e-9
    close "$(rows '{ m += v("rho"); n++ } END { print 2e5 * m / n }' state.txt)" "$(last_of 3 box)" 1e-5
    holds "$(rows '{ m += v("rho") * v("uz") } END { print m }' state.txt) * $(last_of 5 box) < 0"
    holds "$(col rho state.txt | sed -n 1p) > 3 * $(col rho state.txt | tail -n 1)"
    truncate -s 5000 box/*.athdf
    refuses 1 'run.out2.00001.athdf: .*cut short' dt-audit box
}

@test "the state is in cgs, from the folder, the input file or an output" {
    fixture light
    read -r _ x rho p _ < <(sed -n 3p light/*.tab)
    for name in light light/athinput.run light/run.block0.out2.00001.tab; do
        dt-audit "$name" >profile.txt
        close "$(col z profile.txt | sed -n 1p)" "$x * 1e9" 1e-9
        close "$(col p profile.txt | sed -n 1p)" "$p * 1e-9 * ($SPEED)^2" 1e-6
        close "$(col ell profile.txt | sed -n 1p)" "1e9 / (0.34 * $rho)" 1e-3
    done
}

@test "prat and crat, or a <units> block, fix the units, and options give only the rest" {
    fixture field
    mean() { flux-avg "${@:2}" field | col "$1" | awk '{ s += $1 } END { printf "%.9g", s / NR }'; }
    t="(0.6 * ($LIGHT / 100)^2 / 8.314462618e7)"
    close "$(mean rho)" "7.565733e-15 * $t^4 / ($LIGHT / 100)^2" 1e-4
    close "$(mean T)" "$t" 2e-2
    [[ $(report field) == *"1 cm (or give --athena-length)"* ]]
    refuses 2 'athena-density has no effect' dt-audit --athena-density 1 field
    sed -i 's/=Er/=e/g' field/run.hst
    edit field "\$a <units>\nunit_system = custom\nmass_cgs = 2e9\nlength_cgs = 1e5\ntime_cgs = 10"
    close "$(mean rho)" 2e-6 1e-4
    close "$(summary dt_code field)" "10 * $(last_of 2 field)" 1e-2
}

@test "the input file is read as Athena++ reads it" {
    fixture light
    step=$(summary dt_code light)
    again() { summary dt_code light --code-settings nlimit=5; }
    edit light "\$a <time>  # again\n\tcfl_\tnumber =\t0.6 # = 0.1\n# cfl_number = 0.2\nCFL_number = 0.9"
    close "$(again)" "2 * $step" 1e-9
    edit light "\$a \\  <time>\ncfl_number = 0.1"
    close "$(again)" "2 * $step" 1e-9
    [[ $(report light) == *"has no effect, as Athena++ misreads one that is indented"* ]]
    edit light "\$a <radiation>\nreduced_factor = 1d-1\n<par_end>\nreduced_factor = 0.5"
    edit light 's/$/\r/'
    close "$(again)" "$step / 5" 1e-9
    [[ $(report light) == *"what Athena++ makes of '1d-1'"* ]]
    edit light '/^gamma/d'
    refuses 1 'athinput.run: lacks hydro/gamma' dt-audit light
}

@test "a switch that is not modelled, or another step in the history, leaves no verdict" {
    for line in '<problem>\neta_hall = 1' '<time>\nsts_integrator = rkl2' '<cr>\nvmax = 9'; do
        fixture light
        edit light "\$a $line"
        [[ $(report light) == *"Verdict Unknown: the audit does not model"* ]]
    done
    fixture light
    edit light 's/^cfl_number.*/cfl_number = 0.4/'
    [[ $(report light) == *"Unknown: the run took steps of"* && $(report light) != *Remedies* ]]
}

@test "a planned run follows the rules for light, sound and diffusion, and the cap on cfl_number" {
    step() { planned --summary --code-settings "$1" "${@:2}" | col dt_code; }
    sound="sqrt(5 / 3 * 8.314462618e7 / 0.6 * 1e4)"
    close "$(step reduced_factor=0.01)" "0.3 * 1e6 / (0.01 * $LIGHT)" 1e-9
    close "$(step 'radiation=implicit, cfl_rad=0.5')" "0.15 * 1e6 / $sound" 1e-6
    close "$(step radiation=none --gamma 1.2)" "0.3 * 1e6 / $sound / sqrt(0.72)" 1e-6
    close "$(step 'radiation=none, cfl_number=0.8' --dims 2)" "0.5 * 1e6 / $sound" 1e-6
    close "$(step 'radiation=implicit, nu_iso=1e14' --dims 3)" "0.3 * 1e12 / 6e14" 1e-9
    # The real program is stable at cfl_number = 0.32 in a cube, and not at 0.35.
    limit=$(planned --summary --code-settings radiation=implicit --dims 3 | col dt_sharp)
    holds "$limit > 0.32 * 1e6 / $sound && $limit < 0.35 * 1e6 / $sound"
    refuses 2 'reduced_factor is 100' planned --code-settings reduced_factor=100
}

@test "light may be slowed less in opaque gas, and the cheaper transport is named" {
    said() { planned --report "$@" | tr -s ' \n' ' '; }
    [[ $(said) == *"slowed to reduced_factor = 0.0051:"* ]] # 100 c_s / c, rounded up
    [[ $(said --code-settings nu_iso=1e17) == *"Explicit radiation is cheaper"* ]]
    [[ $(said --code-settings reduced_factor=1e-4) == *"Light is too slow"* ]]
    [[ $(KAPPA=1e4 said) == *"Light may not be slowed"*"Implicit radiation is cheaper"* ]]
}

@test "advice that is pasted gives the step that it promises" {
    fixture light
    dt-audit --report light >report.txt
    before=$(summary dt_code light)
    { echo '<time>' && grep 'in <time>' report.txt; } >>light/athinput.run
    close "$(summary dt_code light)" "3 * $before" 1e-2
    [ "$(summary verdict light)" -eq 0 ]
}

@test "what is cut, missing, ambiguous or of another geometry is refused with its cause" {
    fixture column
    truncate -s -3 column/run.block1.*
    refuses 1 'block1.out2.00001.tab:10: cut short' dt-audit column
    sed -i '$d' column/run.block1.*
    refuses 1 'block1.out2.00001.tab: cut short' dt-audit column
    rm column/run.block1.*
    refuses 1 'a block is cut short or missing' dt-audit column
    fixture light
    cp light/athinput.run light/second.in
    refuses 1 'both fit the outputs' dt-audit light
    rm light/second.in
    edit light "\$a <comment>\nconfigure = --prob=disk --coord=cylindrical"
    refuses 1 'coordinates are cylindrical' dt-audit light
    rm light/athinput.run
    refuses 1 'no input file' dt-audit light
}

@test "the field is carried on with the energy of the history" {
    fixture field
    rh-run --steps 1 --radiation off --series s.txt field >out.txt
    read -r density speed < <(sed -n 's/.*units are 1 cm, \(.*\) g\/cm3, \(.*\) cm\/s.*/\1 \2/p' out.txt)
    close "$(col magnetic s.txt | head -n 1)" "($(last_of 11 field) + $(last_of 12 field)) * $density * $speed^2" 1e-3
    holds "$(col div_b s.txt | tail -n 1) < 1e-14"
}

@test "a shearing box is carried on as one, without its shear flow" {
    fixture sheared
    close "$(summary dt_code sheared)" "$(summary dt_logged sheared)" 1e-5
    rh-run --steps 0 --radiation off sheared >out.txt
    [ "$(key omega out.txt) $(key shear out.txt)" = "1 1.5" ]
    holds "$(rows '{ sum += v("uy")^2 } END { print sum }' out.txt) < 1e-6"
    close "$(rows '{ sum += v("bz")^2 } END { print sum / 512 }' out.txt)" "8 * $(last_of 12 sheared)" 1e-4
}

# Runs of MURaM.
load helpers

# run_folder FOLDER NAME=VALUE...
run_folder() {
    perl "$ROOT/tests/codes/muram-run.pl" "$@"
}

summary() {
    dt-audit --summary --opacity "${KAPPA:-1e-3}" "${@:2}" | col "$1"
}

report() {
    dt-audit --report --opacity "${KAPPA:-1e-3}" "$@" | tr -s ' \n' ' '
}

SOUND="sqrt(5 / 3 * 8.314462618e7 / 1.25 * 6000)"

@test "the cubes are turned upright, with T from its own cube or from the table of the gas" {
    run_folder cubes n=12,8,8 wave=1 flow=3e4
    run_folder table n=12,8,8 wave=1 flow=3e4 cubes=0 table=1
    for run in cubes table; do
        rh-run --steps 0 --opacity 1 $run >state.txt
        holds "$(rows '{
            i = v("z") / 32e5 - 0.5; j = v("x") / 72e5 - 0.5; k = v("y") / 72e5 - 0.5
            e += abs(v("T") / (6000 + 100 * j + 10 * k) - 1) + abs(v("rho") / (3e-7 * exp(-i / 10)) - 1)
            e += abs(v("ux") / 2e4 - 1) + abs(v("uz") / 1e4 - 1) * (i > 0.5 && i < 10.5); n++
        } END { print n == 768 ? e / n : 1 }' state.txt) < 1e-5"
        [ "$(key time state.txt) $(key g state.txt)" = "250.5 27400" ]
    done
}

@test "a folder means its latest whole snapshot, and a cube its own" {
    run_folder run iteration=100
    run_folder run iteration=200 temp=7000
    run_folder run iteration=300 temp=8000 cubes=0
    temperature() { flux-avg --opacity 1 "$1" | col T | sed -n 1p; }
    close "$(temperature run)" 7000 1e-6
    close "$(temperature run/3D/eosT.000100)" 6000 1e-6
    run_folder run iteration=300 temp=8000 cubes=0 table=1
    close "$(temperature run/3D)" 8000 1e-5
}

@test "snapshots of one run are averaged with their mean flux, and an assumption is not repeated" {
    for n in 1 2 3 4; do run_folder run iteration=$n heat=${n}e-3; done
    flux-avg --opacity 1 run/3D/eosT.* >means.txt 2>said.txt
    close "$(col F_heat means.txt | tail -n 1)" "2.5e-3 * 1.5 * 8.314462618e7 / 1.25 * 3e-7 * 6000 * 32e5" 1e-5
    [ "$(grep -c 'assumed: the heat capacity' said.txt)" -eq 2 ]
    grep -q 'not repeated' said.txt
    run -1 grep 'differ' said.txt
}

@test "the run's own opacity table is used, and a missing one is named" {
    run_folder run more="kap_name = kappa_grey.dat"
    [[ $(dt-audit --report run | tr -s ' \n' ' ') == *"Assumed"*"continuum, in place of"*"run/kappa_grey.dat"* ]]
    need_data
    cp "$DATA/surface/kappa_grey.dat" run
    [ "$(dt-audit run | key opacity)" = "$(realpath run/kappa_grey.dat)" ]
}

@test "the step follows sound, flow, the corrected Alfven speed and the heating" {
    run_folder run flow=3e5
    close "$(summary dt_code run)" "1.5 * 32e5 / (3e5 + $SOUND)" 1e-6
    # This field makes the Alfven speed equal to its cap, where the correction is 2/3.
    run_folder run field=11649.8
    close "$(summary dt_code run)" "1.5 * 32e5 / sqrt(2 / 3 * (36e12 + $SOUND ^ 2))" 1e-4
    [[ $(report run) == *"Alfven waves"* ]]
    run_folder run heat=0.25 more="rt_tstep = 0"
    close "$(summary dt_code run)" 2 1e-6
    close "$(summary dt_code --code-settings rt_tstep=0.5 run)" "0.75 * 32e5 / $SOUND" 1e-6
}

# The Courant numbers are those that the code's own parser reads from each text.
@test "parameters.dat is read by MURaM's rules" {
    courant() {
        run_folder run more="$(printf '%b' "$1")"
        close "$(summary dt_code run 2>said.txt)" "$2 * 32e5 / $SOUND" 1e-6
    }
    for text in 'CFL = 0.5' 'CFL 0.5' ' \tCFL=.5;' 'CFL == 5e-1\r' 'CFL 1\nCFL 0.5 | CFL = 1' 'CFL 0.5\nCFL =' \
        'dt = 1\ndt = 0\nCFL 0.5' "#$(printf '%255s' '')CFL 0.5"; do
        courant "$text" 0.5
    done
    for text in '#CFL 0.5' '% CFL 0.5' '!CFL 0.5' '| CFL 0.5' 'CFL_tvd 0.5' 'CF 0.5' 'dt_max 1'; do
        courant "$text" 1.5
    done
    for text in 'cfl = 0.5' 'CFL\t= 0.5' 'CFL = high'; do
        courant "$text" 1.5
        grep -q 'parameters.dat:13: MURaM ignores this line' said.txt
    done
    courant 'CFL = 1d-1' 1
    grep -q 'MURaM reads CFL as 1,' said.txt
}

@test "rt_update holds the heating for as many steps as dt_rad allows" {
    export KAPPA=0.5
    run_folder run heat=0.01
    local once
    once=$(summary dt_sharp run)
    [ "$(summary verdict run)" -eq 0 ]
    run_folder run heat=0.01 more="rt_update = 4"
    close "$(summary dt_sharp run)" "$once / 4" 1e-6
    [[ $(report run) == *Unsafe*"for 4 steps, or 23.5 s, against a limit of 6.22 s"* ]]
    # dt_rad = 0.5 / 0.04 s, which is two whole steps.
    run_folder run heat=0.04 more="rt_update = 4"
    close "$(summary dt_sharp run)" "$once / 2" 1e-6
    dt-audit --report --opacity 0.5 run | grep '^      [A-Za-z_]* = ' >>run/parameters.dat
    [ "$(summary verdict run)" -eq 0 ]
}

@test "a corona is not heated, and the damping has a limit of its own" {
    run_folder run rho=1e-15 temp=1e6
    close "$(KAPPA=1 summary dt_sharp run)" "$(KAPPA=1e-20 summary dt_sharp run)" 1e-6
    [ "$(KAPPA=1 summary verdict --code-settings rt_tr_tem=2e6 run)" -eq 2 ]
    run_folder run more=$'dmp_switch = 1\ndmp_tau_min = 1'
    close "$(summary dt_sharp run)" 2.785 0.01
}

@test "a term that is not modelled, or a setting that stops the code, withholds the verdict" {
    for name in param_spitzer param_ambipolar ext_cor rt_type bnd_eps_top param_hall; do
        run_folder run more="$name = 1"
        [[ $(report run) == *"Unknown: the audit does not model $name."* ]]
        echo "$name 0" >>run/parameters.dat
        [ "$(summary verdict run)" -eq 0 ]
    done
    run_folder run more="rt_cfl = 0"
    [[ $(report run) == *"Unknown: MURaM cannot step with rt_cfl = 0."* ]]
}

@test "dt_code is set beside the step in BC.log or the Header" {
    checked() { echo "$(summary dt_logged run) $(summary verdict run)"; }
    run_folder run logged=5.9
    [ "$(checked)" = "5.9 0" ]
    run_folder run logged=2
    [ "$(checked)" = "2 3" ]
    touch -d tomorrow run/parameters.dat
    [ "$(checked)" = "2 0" ]
    run_folder run logged=2 more="outcad = 50.1"
    [ "$(checked)" = "0 0" ]
    printf '%s 1e7 1e9 || 6e10\n' '100 250.5' '101 251.5' '100 250.5' '101 256.25' >run/BC.log
    [ "$(checked)" = "5.75 0" ]
}

@test "the report says where the heating is clipped, and its advice ends that" {
    run_folder run heat=0.25
    [[ $(report run) == *"heating is cut in 12 cells from z = 80 km to 80 km, at worst to 0.34"*"rt_tstep = 0"* ]]
    run_folder run heat=0.25 more="$(dt-audit --report --opacity 1e-3 run | sed -n 's/^      \([A-Za-z_]* = .*\)/\1/p')"
    [[ $(report run) == *"None in this snapshot"* ]]
    run_folder bare
    [[ $(report bare) == *"without the cube Qtot"* ]]
}

@test "thin gas cools by Euler's method, whose limit is twice the cooling time" {
    printf '%s\n' '# mu = 1' '# opacity = 1' '# g = 0' 'z rho T' '0 1e-12 3e4' '1e6 1e-12 3e4' >thin.txt
    close "$(KAPPA=1 summary dt_sharp --code muram thin.txt)" "2 * 1.5 * 8.314e7 / (16 * 5.670e-5 * 2.7e13)" 0.01
    [[ $(KAPPA=1 report --code muram thin.txt) == *"Unsafe"*"beyond the limit of cooling"* ]]
}

@test "a damaged run gets one line that names the file and the cause" {
    fresh() { rm -rf run && run_folder run "$@"; }
    fresh && rm run/3D/result_prim_4.000100
    refuses 1 'result_prim_4.000100: missing' dt-audit run
    fresh && truncate -s 100 run/3D/eosT.000100
    refuses 1 'eosT.000100: cut short' dt-audit run
    fresh cubes=0
    refuses 1 'eosT.000100: missing, and so is the table run/eos.dat' dt-audit run
    fresh more="gsize = 8 4 4"
    refuses 1 'Header.000100: is for 8 x 4 x 3 cells' dt-audit run
    fresh more="gxmax = inf"
    refuses 1 'parameters.dat: gsize, gxmin and gxmax do not make a box' dt-audit run
    fresh && rm run/3D/*
    refuses 1 'holds no snapshot' dt-audit run
}

@test "the field is carried on, in gauss" {
    run_folder run field=500 more="param_eta = 1e10"
    rh-run --opacity 1e-3 --steps 1 run >out.txt
    close "$(col bz out.txt | tail -n 1)" 500 1e-6
    [ "$(key eta out.txt)" = 10000000000 ]
}

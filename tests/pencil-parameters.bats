# A Pencil Code run's parameters are read as that code reads them, and what is not modelled gets no verdict.
# The steps are worked out from its rules at commit 0b184bce; what it refuses was tried on it, built by gfortran.
load helpers

run_folder() {
    rm -rf run
    perl "$ROOT/tests/codes/pencil-run.pl" run "$@"
}

summary() {
    dt-audit --summary "${@:2}" run 2>said.txt | col "$1"
}

# no_verdict PATTERN: the summary has none, and both it and the report give the reason.
no_verdict() {
    [ "$(summary verdict)" = 3 ]
    grep -q "no verdict: .*$1" said.txt
    dt-audit --report run 2>/dev/null | tr -s ' \n' ' ' >report.txt
    grep -q "Unknown: .*$1" report.txt
    [[ $(<report.txt) != *Remedies* ]]
}

BASE=3.4366e-4 # the step with cdtrad = 0.1
UNCOOLED='&radiation_run_pars lcooling=F /'

@test "comments, repeats and idle groups count as they do in Fortran" {
    local text
    for text in $'&radiation_run_pars cdtrad=0.2\n # cdtrad=0.4 /\n/' \
        $'! &radiation_run_pars cdtrad=0.4 /\n&RADIATION_RUN_PARS CDTRAD = 2-1 &end' \
        $'&radiation_run_pars cdtrad=.4, cdtrad\n=1*2d-1; cdtrad=, /' \
        $'&radiation_run_pars cdtrad=0.2/3 cdtrad=0.4\n&radiation_run_pars cdtrad=0.4, nonsense /' \
        $'&radiation_init_pars cdtrad=0.4 /\nit\'s cdtrad=0.4\n&radiation_run_pars cdtrad=0.2 /\r' \
        $'&magnetic_run_pars eta=1e9, nonsense /\n&radiation_run_pars cdtrad=0.2 /'; do
        run_folder run="$text" groups='&lphysics lmagnetic=F /'
        close "$(summary dt_code)" "2 * $BASE" 1e-4
        [ "$(summary verdict)" = 1 ]
    done
}

@test "a run.in that Fortran cannot read gets no verdict" {
    local pair
    for pair in $'begins inside:&radiation_run_pars cdtrad=0.1\n &radiation_run_pars lcdtrad_old=F\n/' \
        'has no closing /:&radiation_run_pars cdtrad=0.1' \
        'more than cdtrad holds:&radiation_run_pars cdtrad=1,4 /' \
        'radz takes a whole number:&radiation_run_pars radz=1. /' \
        'ivisc takes text in quotes:&viscosity_run_pars ivisc=nu-const /' \
        "no closing quote:&viscosity_run_pars ivisc='nu#const' /" \
        'only where it starts a line:&hydro_run_pars / &radiation_run_pars cdtrad=0.2 /'; do
        run_folder run="${pair#*:}"
        no_verdict "Fortran cannot read run.in at line [56]: .*${pair%%:*}"
    done
    run_folder steps=nt=1e5
    no_verdict 'nt takes a whole number'
    run_folder groups=$'&lphysics lradiation=T /\n&io_pars io_strategy="dist" /'
    no_verdict 'it has no &radiation_run_pars'
    [ "$(summary verdict --code-settings unguarded=F)" = 3 ]
}

@test "an explicit zero is zero" {
    run_folder run='&radiation_run_pars lcdtrad_old=F, cdtrad_thick=0. /'
    close "$(summary dt_code)" 1.591e-6 1e-3
    run_folder run='&radiation_run_pars scalefactor_cooling=0. /'
    [ "$(summary limit)" = 3 ]
    close "$(summary dt_code)" $BASE 1e-4
    dt-audit --report run | grep -q 'lcooling=F  ! radiation_run_pars'
    run_folder steps=dtmax=0.
    close "$(summary dt_code)" $BASE 1e-4
    run_folder steps=cdt=0.
    no_verdict 'cdt = 0'
}

@test "the record of the last start counts until run.in is edited, and names the modules for good" {
    # record TEXT SECONDS: as if the run had started with TEXT, and taken that step.
    record() {
        echo "$1" >run/data/param2.nml
        printf '#--it--t--dt--\n9 2.0 %s\n' "$(awk "BEGIN { print $2 / 1e3 }")" >run/data/time_series.dat
        touch -d '1 hour ago' run/run.in run/data/param.nml
    }
    run_folder
    record '&RADIATION_RUN_PARS CDTRAD=0.2 /' "2 * $BASE"
    close "$(summary dt_code)" "2 * $BASE" 1e-4
    touch -d '1 hour' run/run.in
    close "$(summary dt_code)" $BASE 1e-4
    [ "$(summary verdict)" = 1 ]
    dt-audit --report run | grep -q "Record .*for other settings"
    record '&RADIATION_RUN_PARS CDTRAD=0.1 /' "1.2 * $BASE"
    touch -d '1 hour' run/run.in
    no_verdict 'the run took steps of 412 us'
    run_folder temp=1 aux=0.01 aux_name=shock run=$'&viscosity_run_pars ivisc="nu-shock", nu_shock=4e4 /\n'"$UNCOOLED"
    record '&SHOCK_RUN_PARS ISHOCK_MAX=1 /' 0
    touch -d '1 hour' run/run.in
    close "$(summary dt_code)" "1000 * 0.25 * 0.125 ^ 2 / 400" 1e-4
}

@test "a module or a switch that is not on the list of those modelled gets no verdict" {
    local pair
    for pair in 'qrad_max = 1:&radiation_run_pars lno_rad_heating=T, qrad_max=1. /' \
        'lnew_in_next_version = T:&hydro_run_pars lnew_in_next_version=T /' \
        'lpressuregradient_gas = F:&hydro_run_pars lpressuregradient_gas=F /' \
        'cdt = 0.4:&hydro_run_pars cdt=0.4 /' 'nu = -1:&viscosity_run_pars nu=-1. /' \
        'the module special:&special_run_pars x=1 /'; do
        run_folder run="${pair#*:}"
        no_verdict "does not model .*${pair%%:*}"
    done
    run_folder groups='&lphysics lhydro=F, lcosmicray=T, lshear=T /'
    no_verdict 'the module nohydro, the module cosmicray'
    run_folder steps='itorder=5, eps_rkf=1e-6'
    no_verdict eps_rkf
    run_folder steps=itorder=4
    no_verdict 'stops at itorder=4'
    run_folder steps='dsnap=1., vel_spec=T, eps_rkf=1e-6' run='&hydro_run_pars dampu=1., tdamp=1., ekman_friction=0. /'
    mkdir run/src
    printf '%s\n' 'MPICOMM = mpicomm' 'DERIV = deriv_2nd' 'DERIV := deriv # not deriv_8th' '#SPECIAL = special/jet' 'FORCING=noforcing' >run/src/Makefile.local
    [ "$(summary verdict)" = 1 ]
    echo 'TIMESTEP = timestep_rkf' >>run/src/Makefile.local
    no_verdict 'the module timestep_rkf'
}

@test "a run that evolves B is audited with it" {
    run_folder temp=1 field=6e3 field_names=bx,by,bz n=1,8,16 run=$'&magnetic_run_pars B_ext=0.,4e3,0. /\n'"$UNCOOLED"
    close "$(summary dt_code)" "0.9 * 125 / 1000" 1e-3
    no_verdict 'the module bfield'
}

@test "each gas has its own rules for conduction, and its own H-" {
    local saha='xHe=0.1, yMetals=0.' law="&entropy_run_pars"
    run_folder eos="$saha" entropy=0.3 run="$law iheatcond='chi-const', chi=1e4 /"$'\n'"$UNCOOLED"
    close "$(summary dt_code)" "1000 * 0.25 * 0.125 ^ 2 / 1e4" 1e-4
    run_folder eos="$saha, lconst_yH=F" heat=lnTT run="$law chi_hyper3=1. /"$'\n'"$UNCOOLED"
    close "$(summary dt_code)" "1000 * 0.25 * 0.125 ^ 6" 1e-4
    # Ionised hydrogen has cp = 5 R, but eos_ionization's rules have 1.25 R.
    run_folder eos="xHe=0., yMetals=0." entropy=0.5 run="$law iheatcond='K-const', hcond0=1. /"$'\n'"$UNCOOLED"
    close "$(summary dt_code)" "1000 * 0.25 * 0.125 ^ 2 * 0.01 * 1.25 * 0.0083145 / 1.0078 / (5 / 3)" 2e-3
    # Half of 4.277e16 atoms in a cm3 are ionised, and the code has the lnrho_e of hydrogen.
    run_folder eos='yH0=0.5, xHe=0.1' heat=lnTT rho=0.1 temp=1e4 radiation="opacity_type='Hminus'"
    close "$(dt-audit run | col ell | sed -n 1p)" "2.4147e21 * (13.6 / 0.754) ^ 1.5 / (1e-17 * 2.1384e16 ^ 2 * exp(0.875))" 2e-3
}

@test "the flow of shear is measured from x0_shear" {
    local pair
    for pair in 'x0_shear=0.:0.875' 'x0_shear=3.:3'; do
        run_folder n=8,8,8 temp=1e-6 run="&shear_run_pars qshear=1.5, Omega=100., ${pair%:*} /"$'\n'"$UNCOOLED"
        close "$(summary dt_code)" "1000 * 0.9 * 0.125 / (150 * ${pair#*:})" 1e-4
    done
}

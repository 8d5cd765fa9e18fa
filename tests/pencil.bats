# Runs of the Pencil Code. Figures marked "measured" are that program's, at commit 0b184bce.
load helpers

# run_folder FOLDER NAME=VALUE...
run_folder() {
    perl "$ROOT/tests/codes/pencil-run.pl" "$@"
}

# A snapshot as a table, with no column of rh-run's own.
state() {
    rh-run --steps 0 "$@" 2>/dev/null | rows '{ print v("z"), v("rho"), v("T"), v("uz") }'
}

# The largest error of a snapshot's gas and flow, against the formulas that it was written from.
error_of() {
    rh-run --steps 0 "$1" | rows '{
        pi = atan2(0, -1); z = v("z") / 1e8; s = sin(2 * pi * v("x") / 1e8); c = cos(2 * pi * v("y") / 1e8)
        e = abs(v("rho") / (1e-8 * exp(-z / 2) * (1 + s / 20)) - 1) + abs(v("T") / (1e5 * (1 + (c + z) / 20)) - 1)
        e += abs(v("ux") / 1e5 - s) + abs(v("uy") / 1e5 - c) + abs(v("uz") / 1e5 - z) * (z < 1.3)
        worst = e > worst ? e : worst; count++
    } END { print count == 768 ? worst : 1 }'
}

summary() {
    dt-audit --summary "${@:2}" | col "$1"
}

report() {
    dt-audit --report "$@" | tr -s ' \n' ' '
}

BOX=('n=8,8,12' wave=0.5 flow=1)

@test "every layout, precision and set of variables gives the gas that was written" {
    local count=0 variant
    for variant in procs=1,1,1 procs=2,2,3 "procs=1,2,1 real=f" "order=> aux=1" "layout=collect procs=1,2,2 aux=1" \
        "density=rho heat=lnTT" "heat=TT procs=1,1,2"; do
        # shellcheck disable=SC2086
        run_folder $((++count)) "${BOX[@]}" $variant
        holds "$(error_of $count) < 1e-5"
    done
}

@test "the HDF5 form reads as the records do, and a cut one is named" {
    need_python h5py
    rh-run --steps 0 -o probe.h5 "$REFERENCE/hot-star.txt" || skip "built without HDF5"
    run_folder run "${BOX[@]}" layout=collect
    "$PYTHON" "$ROOT/tests/codes/to-hdf5.py" run
    holds "$(error_of run) < 1e-6"
    truncate -s 9000 run/data/allprocs/var.h5
    refuses 1 'allprocs/var.h5: cut short' dt-audit run
}

@test "a run is found from its folders and its snapshots" {
    run_folder run procs=1,1,2
    run_folder run procs=1,1,2 file=VAR3 time=1
    for path in run run/ run/data run/data/proc1 run/data/proc0/var.dat; do
        [ "$(dt-audit $path | key time)" = 2000 ]
    done
    [ "$(dt-audit run/data/proc1/VAR3 | key time)" = 1000 ]
    [ "$(cd run && dt-audit VAR3 | key time)" = 1000 ]
    [ "$(cd run/data/proc0 && dt-audit var.dat | key time)" = 2000 ]
}

@test "a grid in y and z, along x alone, or without its ghost planes, is still a state" {
    run_folder yz n=1,8,12 wave=0.5 flow=1
    run_folder flat n=1,8,12 wave=0.5 flow=1 flat=1
    [ "$(state yz)" = "$(state flat)" ]
    close "$(rh-run --steps 0 yz | col ux | sed -n 1p)" 1e5 1e-9
    run_folder x n=16,1,1 radiation="opacity_type='kappa_cst', kappa_cst=24000., radz=0, bc_rad='S:S'" init="bcx=5*'s'"
    run_folder z
    [ "$(summary dt_code x)" = "$(summary dt_code z)" ]
}

@test "the header has the run's physics in cgs, and run.in overrules the start" {
    run_folder run init="bcz(5)='s:a2'" radiation="opacity_type='kappa_es', Frad_boundary_ref=2., bc_rad(3)='S+F:0'" \
        run="&grav_run_pars gravz=-2.5 / &viscosity_run_pars ivisc='nu-const','nu-shock', nu=.5, nu_shock=2. /
&entropy_run_pars heat_uniform=50, zheat_uniform_range=1., lupw_ss=.true. /"
    sed -i 's| / &| /\n\&|' run/run.in
    dt-audit run >profile.txt
    for pair in g=250 nu=5e12 shock=2 heating=500 z-heat=1e8 flux=2e9 opacity=0.34 mu=0.6 gamma=5/3; do
        close "$(key "${pair%=*}" profile.txt)" "${pair#*=}" 1e-5
    done
    [ "$(key bc profile.txt) $(key ray-bc profile.txt) $(key upwind profile.txt)" = "s:a2 S+F:0 true" ]
}

@test "each opacity law gives its mean free path" {
    ell() {
        run_folder run radiation="$1" "${@:2}"
        dt-audit run | col ell | sed -n 1p
    }
    local powers="kappa_cst=50., ref_rho_opa=.02, ref_temp_opa=5e4, expo_rho_opa=1., expo_temp_opa=3."
    close "$(ell "opacity_type='kapparho_cst', kapparho_cst=4.")" 2.5e7 1e-9
    close "$(ell "opacity_type='kappa_power_law', $powers")" "1e8 / (0.01 * 200)" 1e-6
    close "$(ell "opacity_type='kappa_power_law', $powers, kapparho_floor=2.")" "1e8 / 4" 1e-6
    close "$(ell "opacity_type='kappa_double_power_law', $powers, expo2_temp_opa=-1., kappa20_cst=25.")" "1e8 / 0.4" 1e-6
    close "$(ell "opacity_type='blob'" aux=5)" 2e7 1e-9
    run_folder run radiation="opacity_type='blob'"
    refuses 1 "opacity_type = 'blob' is unknown.*--opacity" dt-audit run
    dt-audit --opacity 1 run >/dev/null
}

@test "ionising hydrogen obeys Saha's equation, from T or from the entropy" {
    # Half of it is ionised at 1e4 K and this density, where its entropy is 3.1925e9 erg/g/K.
    local gas=(rho=0.001131 radiation="opacity_type='Hminus'") ions="0.5 * 1.131e-9 / 1.6735e-24"
    run_folder t "${gas[@]}" temp=1e4 heat=lnTT eos="xHe=0., yMetals=0., lconst_yH=F"
    run_folder s "${gas[@]}" entropy=0.31925 eos="xHe=0., yMetals=0."
    for run in t s; do
        close "$(dt-audit $run | col p | sed -n 1p)" "3 * $ions * 1.3806e-12" 0.01
        close "$(dt-audit $run | col ell | sed -n 1p)" "2.4147e21 / (1e-17 * ($ions) ^ 2 * exp(0.875))" 0.02
    done
}

@test "the step and the limit are those that were measured" {
    # n, the optical depth of a cell, the rays, the rule; then the step and the limit.
    local old="lcdtrad_old=T" new="lcdtrad_old=F, cdtrad_thin=4., cdtrad_thick=0.2"
    measured() {
        run_folder run n="$1" heat=lnTT radiation="opacity_type='kappa_cst', kappa_cst=$((800 * $2)), $3" \
            run="&radiation_run_pars $4 /"
        close "$(summary dt_code run)" "$5" 0.002
        close "$(summary dt_sharp run)" "$6" 0.05
    }
    measured 16,1,64 30 rad2max=1 "$old" 1.7179e-4 8.372e-4
    measured 16,1,64 3 rad2max=2 "$new" 8.5119e-5 1.995e-4
    measured 16,1,64 1 radx=0 "$old" 1.1455e-5 2.752e-4
    measured 8,8,32 30 rad2max=2 "$new" 1.0182e-4 9.674e-4
    [[ $(report run) == *"the Pencil Code"*"14 rays"*"Wasting time"* ]]
}

# paste_advice FOLDER: puts the first remedy's lines at the ends of their groups, and prints the step that it promises.
paste_advice() {
    dt-audit --report "$1" | awk '/^  \* / { n++ } n == 1' >advice.txt
    grep '=.*! .*run_pars$' advice.txt | while read -r line; do
        LINE=$line perl -0pi -e 'my ($group) = $ENV{LINE} =~ /(\w+)$/; s|^(&$group\b[^/]*)/|$1\n$ENV{LINE}\n/|m or die' "$1/run.in"
    done
    tr -s ' \n' ' ' <advice.txt | sed 's/[^(]*(\([0-9.]*\) \([mu]*\)s).*/\1\2/; s/m/e-3/; s/u/e-6/'
}

@test "advice that is pasted in makes a wasteful or an unsafe run sound" {
    for pair in "1:nt=5" "2:dt=1e-5"; do
        run_folder run n=8,1,16 steps="${pair#*:}" run="&radiation_run_pars cdtrad=0.1 /"
        [ "$(summary verdict run)" = "${pair%:*}" ]
        promised=$(paste_advice run)
        close "$(summary dt_code run)" "$promised" 0.005
        close "$(summary dt_code run)" "0.9 * $(summary dt_sharp run)" 0.02
        [[ $(report run) == *"Safe, with little to gain"* && $(report run) != *Remedies* ]]
    done
}

@test "a magnetic field sets the step and the limit, and no advice breaks it" {
    # B = 1e4 and rho = 0.01 make 1000 km/s. The current is a second difference.
    run_folder run temp=3e3 field=0 radiation="opacity_type='kappa_es'" run="&magnetic_run_pars B_ext=0.,0.,1e4 /
&radiation_run_pars /"
    close "$(summary dt_code run)" "0.9 * 125 / 1000" 0.001
    close "$(summary dt_sharp run)" "sqrt(3 / (272 / 45)) * 125 / 1000" 0.005
    [[ $(report run) == *"Alfven waves"*"Unsafe"* ]]
    paste_advice run >/dev/null
    [ "$(summary verdict run)" = 0 ]
    # The curl of the potential is 1e4 cos(2 pi x / Lx), along z.
    run_folder run n=16,1,8 procs=2,1,2 temp=3e3 field=3183.1 radiation="opacity_type='kappa_es'"
    close "$(summary dt_code run)" "0.9 * 125 / 1000" 0.001
}

@test "diffusion, and a shock's, count as the code counts them" {
    local cold=(temp=1 radiation="opacity_type='kappa_es'")
    run_folder run "${cold[@]}" run="&entropy_run_pars iheatcond='chi-const', chi=600. /"
    close "$(summary dt_code run)" "0.25 * 0.125 ^ 2" 1e-4
    close "$(summary dt_sharp run)" "2.5127 * 0.125 ^ 2 / (272 / 45)" 0.005
    run_folder run "${cold[@]}" flow=-1 run="&viscosity_run_pars ivisc='nu-shock', nu_shock=1000. /"
    close "$(summary dt_code run)" "1000 / sqrt(4000 ^ 2 + ((1.875 + 0.152) / 0.125 / 0.9) ^ 2)" 1e-4
}

@test "a stretched box is audited on its own cells" {
    run_folder run n=8,1,24 stretch=0.5 radiation="opacity_type='kappa_cst', kappa_cst=24000."
    dt-audit run >profile.txt
    close "$(col dz profile.txt | tail -n 1)" "1.25e7 * (exp(1.4375) + exp(-1.4375)) / 2" 0.005
    close "$(col dt_code profile.txt | sed -n 1p)" 1.7179e-4 0.005
    [[ $(report --code radstep --scheme centred run) == *"centred scheme"*"and more"* ]]
}

@test "what is left out is named, and withholds the verdict until the user vouches for it" {
    run_folder run run="&viscosity_run_pars ivisc='smagorinsky' /"
    [[ $(report run) == *"Unknown: the audit does not model ivisc = 'smagorinsky'"* && $(report run) != *cdtrad_thin=* ]]
    [[ $(report --code-settings unguarded=F run) == *"as far as the audit sees"*"up to"*cdtrad_thin=* ]]
    run_folder run run="&entropy_run_pars tau_cool=1e-9 /"
    [ "$(summary verdict run)" = 3 ]
    run_folder run run="&entropy_run_pars tau_damp_cor=-1. /"
    [[ $(report run) != *"left out"* ]]
}

@test "the step stands beside the run's record, which overrules the verdict" {
    run_folder run
    [ "$(summary dt_logged run)" = 0 ]
    step=$(summary dt_code run)
    # record SECONDS: the snapshot is at t = 2, and the unit of time is 1000 s.
    record() {
        awk -v dt="$1" 'BEGIN { print "#--it----dt----t--\n0 1e-3 0\n#--it---t---dt---urms-\n9 2.000", dt / 1e3, 0.1
                                print "19 2.5 1e-3 0.1" }' >run/data/time_series.dat
    }
    record "$step"
    [ "$(summary verdict run)" = 1 ]
    close "$(summary dt_logged run)" "$step" 1e-5
    close "$(summary dt_logged --t-end 1h run)" "$step" 1e-5
    record 7.5
    [ "$(summary verdict run 2>said.txt)" = 3 ]
    grep -q 'the run took steps of 7.5 s' said.txt
    [[ $(report run) == *"7.5 s is in the run's own record"*Unknown* && $(report run) != *cdtrad_thin=* ]]
    [ "$(summary verdict --code-settings cdt=0.3 run) $(summary verdict --dz 50km run)" = "1 1" ]
}

@test "any column can be audited for a planned run" {
    local disc=$REFERENCE/hot-disc.txt
    # In 1-D the schemes are the same, and the newer rule can be the paper's.
    close "$(summary dt_sharp --code pencil "$disc")" "$(summary dt_sharp "$disc")" 0.01
    close "$(summary dt_code --code pencil --code-settings 'lcdtrad_old=F, cdtrad_thin=4, cdtrad_thick=.2' "$disc")" \
        "$(summary dt_paper "$disc")" 1e-6
    [[ $(report --code pencil --rays 22 "$disc") == *"3-D, 22 rays"* ]]
    close "$(summary dt_code "$disc")" "0.9 * $(summary dt_sharp "$disc")" 1e-12
    [ "$(summary limit --code pencil --code-settings lcooling=F,dtmin=-1 "$disc")" = 3 ]
    refuses 2 'no setting cdtrd; did you mean cdtrad' dt-audit --code pencil --code-settings cdtrd=1 "$disc"
    refuses 2 'name it with --code' dt-audit --code-settings cdt=1 "$disc"
    refuses 2 'itorder is 6' dt-audit --code pencil --code-settings itorder=6 "$disc"
}

@test "the other programs take a run, and rh-run carries it on as its own" {
    run_folder run n=8,1,16 wave=0.1
    close "$(flux-avg run | col T | sed -n 1p)" 101000 1e-6
    [ "$(rh-image run | col I | wc -l)" -eq 8 ]
    rh-run --steps 3 run >later.txt
    holds "$(key time later.txt) > 2000"
    [ "$(dt-audit later.txt | key code) $(dt-audit run | key code)" = "radstep pencil" ]
}

@test "a damaged run gets one line that names the file and the cause" {
    fresh() { rm -rf run && run_folder run procs=1,1,4 "$@"; }
    fresh && rm -r run/data/proc2
    refuses 1 'run/data/proc2: missing; the run has 4 processor folders' dt-audit run
    fresh && truncate -s 3000 run/data/proc1/var.dat
    refuses 1 'proc1/var.dat: cut short' flux-avg run
    fresh && run_folder other procs=1,1,4 time=3 && cp other/data/proc3/var.dat run/data/proc3
    refuses 1 'proc3/var.dat: is from t = 3, and .*proc0/var.dat from t = 2' dt-audit run
    refuses 1 'proc0/VAR7: No such file' dt-audit run/VAR7
    fresh heat=eth
    refuses 1 'var.dat: an unknown set of variables: index.pro lists no ss, lnTT or TT' dt-audit run
    fresh && sed -i s/D/S/ run/data/dim.dat
    refuses 1 'proc0/dim.dat: does not fit' dt-audit run
    fresh && truncate -s 90 run/data/param.nml
    refuses 1 'param.nml: cut short' dt-audit run
    fresh steps=cdt=fast
    refuses 1 "run.in:3: cdt cannot be 'fast'" dt-audit run
    fresh init="coord_system='spherical'"
    refuses 1 'param.nml: .*only Cartesian' dt-audit run
    fresh entropy=nan
    refuses 1 'var.dat: T is .* at z = ' dt-audit run
}

@test "the parameters that --format pencil gives read back as the model's own physics" {
    local law='kappa0=2e4 rho0=1e-5 T0=20000 a=1 b=-3.5' opacity
    for opacity in disc "$law" "$law kappa-es=0.34"; do
        run_folder run radiation="opacity_type='kappa_es'" heat=lnTT temp=3e4
        dt-audit --opacity "$opacity" run | col ell >expected.txt
        flux-avg --opacity "$opacity" --format pencil --unit-length 1Mm --unit-velocity 1km/s --unit-density 1e-6 run 2>said.txt >/dev/null
        run_folder run heat=lnTT temp=3e4 radiation="$(sed -n 's|.*&radiation_init_pars \(.*\) /|\1|p' said.txt)"
        sed -n 's/.*in run.in: //p' said.txt >run/run.in
        close "$(dt-audit run | col ell | sed -n 1p)" "$(sed -n 1p expected.txt)" 1e-6
        [ "$(summary verdict run)" != 3 ]
    done
    mlt-atmos --teff 5777 --logg 4.44 --format pencil 2>&1 >/dev/null | grep -q 'differs from the model: .*only hydrogen ionises'
}

@test "--format pencil writes even rows in code units, with three ghosts at each end" {
    printf '%s\n' '# g = 100' '# mu = 1' '# opacity = 1' 'z rho T' >model.txt
    awk 'BEGIN { for (k = 0; k < 8; k++) printf "%g %.17g %.17g\n", k * 1e7, 1e-6 * exp(-k), 1e3 * exp(9 - k / 4) }' >>model.txt
    flux-avg --format pencil --unit-length 100km --unit-velocity 1km/s --unit-density 1e-6 --unit-temperature 1e3 \
        -o stratification.dat model.txt 2>said.txt
    holds "$(awk '{ k = NR - 4; e += ($1 - k) ^ 2 + ($2 + k) ^ 2 + ($3 - 9 + k / 4) ^ 2 } END { print NR == 14 ? e : 1 }' stratification.dat) < 1e-20"
    [[ $(<said.txt) == *"nzgrid=8 "*"xyz0(3)=0, Lxyz(3)=7, lperi(3)=F"*"mu=1, gamma=1.6666"*"gravz=-0.1 /"*"kappa_cst=10,"* ]]
    rh-run --steps 0 -q --format pencil "$REFERENCE/hot-disc.txt" >half.dat
    [ "$(awk 'NR == 1 { print $2, $3 }' half.dat)" = "$(awk 'NR == 7 { print $2, $3 }' half.dat)" ]
    refuses 2 'one model' mlt-atmos --teff 20000,30000 --logg 4 --format pencil
    refuses 2 'is for a model' dt-audit --summary --format pencil "$REFERENCE/hot-disc.txt"
}

@test "the field is carried on, in gauss, with the external one and eta" {
    # The curl of the potential is 1e4 cos(2 pi x / Lx) along z, in a unit of sqrt(4 pi) G.
    run_folder run n=16,1,8 temp=3e3 field=3183.1 radiation="opacity_type='kappa_es'" \
        run="&magnetic_run_pars B_ext=0.,2e3,0., eta=0.01 /
&radiation_run_pars /"
    rh-run --steps 0 run | flux-avg >means.txt
    close "$(col by_mean means.txt | tail -n 1)" "2e3 * 3.5449077" 1e-6
    close "$(col b_rms means.txt | tail -n 1)" "sqrt(0.5e8 + 4e6) * 3.5449077" 1e-3
    close "$(key eta means.txt)" 1e11 1e-9
}

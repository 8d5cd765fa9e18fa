# Which physics and which scheme a command gets.
load helpers
load solver

SUN=(mlt-atmos --teff 5777 --logg 4.44)
HOT=(mlt-atmos --teff 69000 --g 2.7e4 --opacity electron-scattering --z-min -24Mm --z-max 36Mm --nz 64)
STORED=$ROOT/tests/released/stored

# has SETTINGS COMMAND...: the physics, gas and opacity of the table that it writes.
has() {
    "${@:2}" >made.txt
    echo "$(key physics made.txt) $(key eos made.txt) $(key opacity made.txt)" | tee /dev/stderr | grep -qx "$1"
}

# takes SCHEME OPTION...
takes() {
    rh-run "${@:2}" >taken.txt
    [ "$(key scheme taken.txt)" = "$1" ]
}

bare() {
    printf '%s\n' 'z rho T' "$@"
    for k in 0 1 2 3 4 5 6 7; do echo "${k}e6 1e-7 6000"; done
}

@test "the plain Sun has a real photosphere" {
    has 'realistic mixture continuum' "${SUN[@]}"
    # The Stagger grid has p = 1.05e5 and T = 6214 K at tau = 1, where mu is 1.26.
    close "$(rows 'v("tau") > 1 { rho = v("rho") } END { print rho }' made.txt)" '1.05e5 * 1.26 / (8.314e7 * 6214)' 0.2
}

@test "an idealisation chooses the paper's physics, and mu or gamma only the ideal gas" {
    echo 'kappa-es = 0.3' >law.conf
    for law in stellar Disc 0.4 kappa-es=0.3 law.conf; do
        has "paper ideal $law" "${SUN[@]}" --opacity $law
    done
    has 'paper ideal stellar' "${SUN[@]}" --iota 0.3
    has 'paper ideal stellar' "${SUN[@]}" --xi 1
    has 'paper ideal disc' disc-structure --omega 0.012 --sigma 70 --heating 500 --z-heat 1Mm
    has 'paper ideal disc' disc-structure --omega 0.012 --sigma 70 --isothermal 5km/s
    has 'realistic ideal continuum' "${SUN[@]}" --mu 1.2
    has 'realistic ideal continuum' "${SUN[@]}" --gamma 1.4
    has 'realistic saha continuum' "${SUN[@]}" --eos saha
    has 'realistic mixture stellar' "${SUN[@]}" --physics realistic --opacity stellar
}

@test "an opacity table is no idealisation, whatever its name" {
    cp "$CASES/high_Z02.tab" table
    echo 'tables = table' >tables.conf
    for law in table tables.conf; do
        bare | sed 's/6000$/20000/' | has "realistic mixture $law" rh-run --steps 0 --opacity $law
    done
}

@test "a bare table is realistic, unless its header names an idealisation" {
    bare | has 'realistic mixture continuum' rh-run --steps 0
    bare '# mu = 1.2' | has 'realistic ideal continuum' rh-run --steps 0
    bare '# opacity = 2' | has 'paper ideal 2' rh-run --steps 0
    bare '# heating = 2' | has 'paper ideal stellar' rh-run --steps 0
}

# bats test_tags=long
@test "--physics replaces the other set's defaults in a header, but not a choice" {
    "${SUN[@]}" --physics paper >paper.txt
    has 'realistic mixture continuum' dt-audit --dz 50km --physics realistic paper.txt
    "${SUN[@]}" --eos saha --opacity stellar-fitted >named.txt
    has 'realistic saha stellar-fitted' dt-audit --dz 50km --physics realistic named.txt
    "${SUN[@]}" >real.txt
    has 'paper ideal column' dt-audit --dz 50km --physics paper real.txt
    has 'realistic ideal continuum' dt-audit --dz 50km --mu 1.2 real.txt
    has 'realistic mixture 0.4' dt-audit --dz 50km --opacity 0.4 real.txt
}

@test "a printed config gives the command's own model" {
    for options in "" "--physics paper" "--mu 1.2" "--iota 0.3"; do
        # shellcheck disable=SC2086
        "${SUN[@]}" $options --print-config >star.conf
        # shellcheck disable=SC2086
        cmp <(mlt-atmos -c star.conf | grep -v history) <("${SUN[@]}" $options | grep -v history)
    done
}

@test "stored tables and configs keep the physics that they were made with" {
    has 'paper ideal stellar' rh-run --steps 0 "$STORED/star.txt"
    sed 's/^# opacity = .*/# opacity = continuum/' "$STORED/star.txt" | has 'paper ideal continuum' rh-run --steps 0
    has 'paper ideal stellar' mlt-atmos -c "$STORED/printed.conf"
    has 'realistic mixture continuum' mlt-atmos -c "$STORED/printed.conf" --physics realistic
    has 'realistic ideal continuum' mlt-atmos -c "$STORED/printed.conf" --physics realistic --mu 1.2
}

@test "a run is conservative, whatever its step, viscosity or column" {
    "${HOT[@]}" >star.txt
    for options in "" "--nu 1e10" "--dt 1ms" "--dt-rule sharp" "--steps 0" "--shock 0" "--scheme auto" "--nx 4"; do
        # shellcheck disable=SC2086
        takes conservative --steps 1 $options star.txt
    done
    rh-run --find-dt star.txt >plain.txt
    rh-run --find-dt --scheme conservative star.txt >named.txt
    same plain.txt named.txt
    sed 's/^# shock = .*/# shock = 4/' star.txt | takes conservative --steps 1
}

@test "a run is centred by name, by that scheme's own settings, or as it was" {
    "${HOT[@]}" >star.txt
    echo 'shock = 1' >shock.conf
    for options in "--scheme centred" "--shock 1" "--upwind" "--weights equal" "--dt-rule paper" "-c shock.conf"; do
        # shellcheck disable=SC2086
        takes centred --steps 1 $options star.txt
    done
    mv taken.txt evolved.txt
    takes centred --steps 1 --nx 4 evolved.txt
    takes centred --steps 1 --scheme auto evolved.txt
    grep -v '^# scheme' evolved.txt | takes centred --steps 1
    "${HOT[@]}" --shock 1 | takes centred --steps 1
}

@test "a setting with no effect is refused as an option, and named in a config" {
    "${HOT[@]}" >star.txt
    refuses 2 'shock has no effect in the conservative' rh-run --steps 1 --shock 1 --scheme conservative star.txt
    refuses 2 'mu has no effect.*--eos ideal' "${SUN[@]}" --eos saha --mu 1
    refuses 2 'metals has no effect.*--eos mixture' "${SUN[@]}" --opacity stellar --metals 0.01
    refuses 2 'boost-tau has no effect' "${SUN[@]}" --boost-tau 10
    refuses 2 'sponge-rate has no effect' rh-run --steps 1 --sponge-rate 1 star.txt
    echo 'shock = 1' >shock.conf
    takes conservative --steps 1 -c shock.conf --scheme conservative star.txt 2>said.txt
    grep "config's shock has no effect" said.txt
    run ! same <("${SUN[@]}" --metals 0.00017) <("${SUN[@]}")
}

# Streams of +-u stop behind shocks of Mach number M, where u / c_s = (3/4) (M - 1/M) for gamma = 5/3.
@test "colliding streams reach the density behind their shocks" {
    rh-run --t-end 17.62 "$CASES/flows/streams.txt" >out.txt
    close "$(col rho out.txt | sort -g | tail -n 12 | sed -n 1p)" 2.151e-7 0.02
}

@test "a steepening wave keeps its mass and energy" {
    rh-run --t-end 252.7 --series s.txt "$CASES/flows/wave.txt" >out.txt
    close "$(last mass s.txt)" "$(first mass s.txt)" 1e-12
    close "$(last energy s.txt)" "$(first energy s.txt)" 1e-9
}

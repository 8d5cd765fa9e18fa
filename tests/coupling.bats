# Runs in which gas scatters light or carries its energy: their bits, their budget and their ends.
load helpers
load solver
load exact/common

# rough SETTINGS [OPTION]...: a sheared box of odd size, three steps old. Radiation has up to five
# times the gas's pressure, and the cells go from opaque to thin.
rough() {
    box "7 13 19" "2e8 4e8 4e8" "mu=0.6 opacity=2 scattering=0.9 omega=0.01 shear=1.5 ray-bc=0:0 $1" \
        "rho = 1e-5 * exp(-((k - 9) / 3)^2) * (1 + sin(7 * i + j * k) / 9); T = 2e5 * (1 - (k - 9)^2 / 200)
         ux = 1e6 * sin(j + k); uz = 1e6 * cos(i + 2 * j)" | conservative --steps 3 "${@:2}"
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    rough radiation-energy=true --precision double >double.txt
    rough radiation-energy=true --precision single >single.txt
    rough radiation-energy=false --precision double >steady.txt
}

@test "threads and a pipe between two runs change no bit" {
    for state in double single steady; do
        rh-run --steps 4 --threads 1 "$BATS_FILE_TMPDIR/$state.txt" >one.txt
        holds "$(mean 'v("E_rad")' one.txt) > 0"
        rh-run --steps 2 --threads 3 "$BATS_FILE_TMPDIR/$state.txt" | rh-run --steps 2 --threads 2 >two.txt
        same two.txt one.txt
    done
}

@test "nor do ranks" {
    rh-run --steps 3 "$BATS_FILE_TMPDIR/double.txt" >one.txt
    ranks 4 --steps 3 -o four.txt "$BATS_FILE_TMPDIR/double.txt"
    same four.txt one.txt
}

@test "the budget closes to round-off, with radiation's energy and alpha's heating by its pressure" {
    for state in double steady; do
        rh-run --steps 6 --shear 0 --alpha 0.1 --alpha-pressure total --series $state.txt \
            "$BATS_FILE_TMPDIR/$state.txt" >out.txt
        holds "$(rows '{ off = abs(v("energy_error") / v("energy")) } END { print off }' $state.txt) < 1e-11"
    done
}

@test "gas that is lit from both sides comes to the temperature of the light" {
    for settings in scattering=0 "scattering=0.9 radiation-energy=true"; do
        box "1 1 16" "1 1 1e9" "mu=0.6 opacity=10 omega=1e-9 ray-bc=0:0 irradiation=3e4 $settings" \
            "rho = 1e-10; T = 2e4" | conservative --steps 40 >out.txt
        close "$(mean 'v("T")' out.txt)" 3e4 1e-4
    done
}

@test "an O star's column stays at rest at the acoustic step, though it passes Eddington's limit" {
    mlt-atmos --teff 40000 --logg 3.7 | rh-run --steps 60 --series s.txt >out.txt
    [ "$(kept wall-state radiative-energy out.txt)" = 1 ]
    holds "$(col u_max s.txt | sort -g | tail -n 1) < 100"
    [ "$(col limit s.txt | sort -u | grep -c '^[67]$')" = 0 ]
}

# Ionisation edges make the first star's thin gas far stiffer than its emission alone does. The
# second has flat cells, in which lines are opaque and the Rosseland mean is not.
@test "hot stars' thin gas does not flicker, and their boxes keep the step of sound" {
    for star in "--teff 22826 --g 1036" "--teff 132819 --g 6.147e5 --hydrogen 0.2"; do
        # shellcheck disable=SC2086
        mlt-atmos $star | rh-run --dims 2 --nx 16 --steps 24 --series s.txt >out.txt
        [ "$(col retries s.txt | sort -u)" = 0 ]
        rm s.txt
    done
}

@test "a fixed step carries radiation's energy too" {
    mlt-atmos --teff 40000 --logg 3.7 | rh-run --dt 40 --steps 5 >out.txt
    [ "$(kept wall-state radiative-energy out.txt)" = 1 ]
    holds "$(largest 'v("uz")' out.txt) < 100"
}

@test "the Sun keeps no radiation" {
    mlt-atmos --teff 5772 --logg 4.44 | rh-run --steps 1 >out.txt
    [ "$(kept wall-state radiative-energy out.txt)" = 0 ]
    [[ $(head -n 1 out.txt) != *E_rad* ]]
}

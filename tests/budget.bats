# What a run accounts for: energy, the safeguards, and gas that leaves its opacity table.
load helpers
load solver
load exact/common

# unexplained SERIES: the last energy_error, less what the other columns make it.
unexplained() {
    rows '!n++ { first = v("energy") }
          n > 1 { net += (v("time") - time) * (v("heating") - v("luminosity") + rate) / 2 }
          { time = v("time"); rate = v("heating") - v("luminosity"); now = v("energy"); said = v("energy_error") }
          END { printf "%.15g\n", said - (now - first - net) }' "$1"
}

@test "energy_error is the change of energy that heating and light do not explain, in both schemes" {
    scaled T 1.05 "$REFERENCE/cold-disc.txt" >warm.txt
    for scheme in centred conservative; do
        rh-run --scheme $scheme --radiation explicit --t-end 500 --series $scheme.txt warm.txt >out.txt 2>said.txt
        radiated="500 * $(mean 'v("luminosity")' $scheme.txt)"
        holds "abs($(unexplained $scheme.txt)) < 1e-4 * $radiated"
        run ! grep 'energy is not kept' said.txt
    done
    holds "abs($(last energy_error conservative.txt)) < 1e-10 * $radiated"
}

@test "the conservative budget closes on every path, and in single precision" {
    for options in "--radiation explicit" "--radiation implicit" "--nx 9 --radiation explicit" \
        "--nx 9 --radiation implicit" "--nx 5 --ny 6 --shear 1.5" "--nx 9 --transfer stage --alpha 0.1"; do
        for case in double:1e-12 single:1e-6; do
            # shellcheck disable=SC2086
            conservative $options --precision "${case%:*}" --noise 1km/s --steps 20 --series s.txt \
                "$REFERENCE/bench-disc.txt" >out.txt
            holds "$(largest 'v("energy_error") / v("energy")' s.txt) < ${case#*:}"
        done
    done
}

# bats test_tags=long
@test "rounding does not drop what an implicit solve leaves to the deep gas" {
    mlt-atmos --teff 6746 --logg 4.05 --eos ideal |
        rh-run --nx 32 --noise 0.1km/s --crossings 6 --radiation implicit --series s.txt >out.txt
    [ "$(key precision out.txt)" = single ]
    holds "abs($(last energy_error s.txt)) < 1e-3 * $(last time s.txt) * $(mean 'v("luminosity")' s.txt)"
}

@test "a run that makes energy warns, and its advice works" {
    spot=(rh-run --t-end 2000 --series s.txt --overwrite "$CASES/spot.txt")
    "${spot[@]}" --shock 4 --upwind >out.txt 2>said.txt
    grep 'energy is not kept: the gas gained .*--scheme conservative' said.txt
    close "$(last energy_error s.txt)" "$(last energy s.txt) - $(first energy s.txt)" 1e-6
    "${spot[@]}" --scheme conservative >out.txt 2>said.txt
    run ! grep 'energy' said.txt
    holds "$(change energy s.txt) < 1e-12"
}

@test "the sponge and the floors account for all that they add" {
    box "1 1 64" "1 1 $TURN" "$UNITS bc=s" "rho = 1 + 0.1 * cos(z); T = 1 + 0.1 * cos(2 * z); uz = 0.2 * sin(z)" |
        conservative --radiation off --sponge 2 --sponge-rate 1 --t-floor 0.95 --rho-floor 0.95 --t-end 3 \
            --series s.txt >out.txt
    holds "$(last sponge_energy s.txt) < 0 && $(last floor_mass s.txt) > 0.01"
    holds "$(last T_min s.txt) > 0.95 - 1e-12 && $(last rho_min s.txt) > 0.95 - 1e-12"
    close "$(last mass s.txt) - $(first mass s.txt)" "$(last floor_mass s.txt)" 1e-10
    close "$(last energy s.txt) - $(first energy s.txt)" "$(last sponge_energy s.txt) + $(last floor_energy s.txt)" 1e-10
}

@test "the sponge damps at its rate on the wall, and not at all inside" {
    box "1 1 20" "1 1 20" "$UNITS bc=s" "ux = 1e-6" |
        conservative --radiation off --sponge 4 --sponge-rate 0.3 --t-end 2 >out.txt
    close "$(first ux out.txt)" "1e-6 * exp(-0.6)" 1e-9
    close "$(col ux out.txt | sed -n 18p)" "1e-6 * exp(-0.6 / 4)" 1e-9
    close "$(col ux out.txt | sed -n 10p)" 1e-6 1e-9
}

# pulse SPEED: gas just under the table's top of 25119 K, in which two streams meet.
pulse() {
    box "1 1 384" "1 1 1e9" "mu=0.6 bc=p" "rho = 1e-8; T = 24500; uz = $1 * (0.5 - z / 1e9) * exp(-(z / 1e8 - 5)^2)"
}

@test "a brief excursion from an opacity table is counted, and does not end the run" {
    for scheme in centred conservative; do
        pulse 4e6 | rh-run --scheme $scheme --rays 2 --opacity "$CASES/low_Z0.tab" --t-end 400 >out.txt 2>said.txt
        grep 'outside the opacity table in [1-9][0-9]* steps' said.txt
        [ "$(key time out.txt)" = 400 ]
    done
}

@test "a start outside the table, and a lasting excursion, are errors" {
    pulse 0 >gas.txt
    scaled T 1.1 gas.txt >hot.txt
    for scheme in centred conservative; do
        table=(rh-run --scheme "$scheme" --opacity "$CASES/low_Z0.tab" --t-end 2000)
        run -1 "${table[@]}" hot.txt
        [[ $output == *outside* ]]
        run -1 "${table[@]}" --heating 1 gas.txt
        [[ $output == *outside*last-good* ]]
    done
}

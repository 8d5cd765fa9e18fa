# A box that radiates moves its gas in one stage. Here it is so transparent that nothing else differs.
load helpers
load solver
load exact/common
load exact/gas
load exact/flows

LIT=(--radiation auto --opacity 1e-9)

# diagonal_sound N [OPTION]...: the L1 error of a small wave of sound along the diagonal of a square,
# in gas that moves along x at half its speed, after one period in the frame of that gas.
diagonal_sound() {
    box "$1 1 $1" "1 1 1" "$UNITS bc=p" "wave = 1e-6 * sin(2 * pi * (x + z)); rho = 1 + wave
        T = 0.6 * rho^(2 / 3); uz = wave / sqrt(2); ux = 0.5 + uz" |
        conservative --t-end 0.7071067811865476 "${@:2}" |
        mean "abs(1e6 * (v(\"rho\") - 1) - sin($TURN * (v(\"x\") + v(\"z\") - 0.3535533905932738)))"
}

@test "sound converges at second order at the default step, where explicit heating keeps the third" {
    close "$(order diagonal_sound 32 "${LIT[@]}")" 2 0.15
    holds "$(order diagonal_sound 32 --radiation explicit --opacity 1e-9) > 2.8"
}

@test "noise dies away at the default step, on cells of any shape and in moving gas" {
    for case in "12 12 12:0" "12 12 4:0" "4 4 12:0" "30 30 6:1" "12 12 12:0.5"; do
        box "8 8 8" "${case%:*}" "$UNITS bc=p" "seed = (16807 * (seed ? seed : 1)) % 2147483647
            uz = ${case#*:}; T = 0.6; rho = 0.95 + 0.1 * seed / 2147483647" |
            conservative "${LIT[@]}" --steps 300 >end.txt
        holds "$(largest 'v("p") / 0.6 - 1' end.txt) < 0.01"
    done
}

@test "a hydrostatic atmosphere stays at rest to round-off" {
    box "8 1 24" "8 1 6" "$UNITS g=1" "rho = (7 / 9)^k" | conservative "${LIT[@]}" --opacity 1e-20 --steps 200 >end.txt
    holds "$(largest 'v("uz")' end.txt) < 1e-12"
}

# Violent steps are handed to Runge-Kutta's three stages.
@test "shocks err by under half as much again as in three stages, keep their energy and grow no ripples" {
    for case in "${!TUBES[@]}"; do
        holds "1.5 * $(tube 200 "$case" x) > $(tube 200 "$case" x "${LIT[@]}" --opacity 1e-30)"
        holds "$(largest 'v("energy_error") / v("energy")' series.txt) < 1e-13"
    done
    for options in "x 1" "z 1.5" "x 2.5" "x 4.4"; do
        # shellcheck disable=SC2086
        holds "$(plane_shock $options "${LIT[@]}") < 0.02"
    done
}

@test "Gresho's vortex lasts at Mach 0.03" {
    read -r lost error < <(gresho 32 0.03 "${LIT[@]}" --opacity 1e-30)
    holds "$lost < 0.02 && $error < 0.02"
}

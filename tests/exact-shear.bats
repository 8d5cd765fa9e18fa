# The shearing box of the conservative scheme, with its orbital advection.
load helpers
load solver
load exact/common
load exact/shear

@test "an epicycle keeps its energy and phase over 100 orbits" {
    read -r energy phase < <(epicycle "4 1 4" 100)
    holds "abs($energy) < 0.01 && abs($phase) < 0.01"
    read -r energy phase < <(epicycle "4 4 4" 10)
    holds "abs($energy) < 0.001 && abs($phase) < 0.001"
}

@test "the shear winds up a passive wave at fifth order or better" {
    holds "$(winding 16) < 1e-3 && $(order winding 16) > 4.8"
}

# A step of second order errs by about (omega dt)^2, which is 1.3e-3 at the default.
# bats test_tags=long
@test "shearing waves follow linear theory" {
    for wave in "1 2" "1 0"; do
        # shellcheck disable=SC2086
        holds "$(shearing_wave 32 $wave) < 3e-3 && $(shearing_wave 32 $wave --dt 0.0125) < 1e-3"
    done
}

@test "mass is kept across the sliding sides, and the budget counts the work of the shear" {
    box "13 11 6" "3 3 2" "$SHEARED" "rho = 1 + 0.5 * sin(2 * pi * (x + y) / 3)" |
        conservative --radiation off --noise 0.5 --t-end 10 --series s.txt >out.txt
    holds "$(change mass s.txt) < 1e-13 && $(change energy s.txt) > 1e-3"
    holds "$(largest 'v("energy_error") / v("energy")' s.txt) < 1e-13"
}

@test "the shear flow does not limit the step" {
    for shear in 0 1.5; do
        box "256 8 4" "8 0.25 0.125" "$SHEARED" "" |
            conservative --shear $shear --radiation off --steps 2 --series $shear.txt >out.txt
    done
    close "$(last dt 1.5.txt)" "$(last dt 0.txt)" 1e-9
}

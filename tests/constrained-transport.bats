# What the magnetic solver keeps: the budget at its boundaries, under shear and under its limit, and
# the heat of thin gas.
load helpers
load solver
load exact/common
load exact/mhd

# The largest error of the series' budget, over its first energy.
budget() {
    largest 'v("energy_error") / (first ? first : first = v("energy"))' series.txt
}

stirred() {
    unlit --noise 0.3 --steps 30 --series series.txt --overwrite "$@"
}

# An isothermal atmosphere of ten scale heights, whose Alfven speed rises from 0.1 to 13.
atmosphere() {
    box "$1" "8 8 10" "$UNITS g=1 $2" "rho = exp(-z); bz = 0.1 * $GAUSS"
}

@test "walls keep the energy under a vertical or a horizontal field, and the flux of the second" {
    for field in "bz = 3" "bx = 3"; do
        box "9 6 10" "1 1 1" "$UNITS" "z += 0.3 * z^2; $field" | stirred --eta 0.01 >end.txt
        holds "$(change energy series.txt) < 1e-13"
        holds "$(largest 'v("div_b")' series.txt) < 1e-14"
    done
    [ "$(rows 'v("z") == 0 { sum += abs(v("bz")) } END { print sum }' end.txt)" = 0 ]
}

@test "the budget counts the Poynting flux through walls and open ends" {
    for ends in "" bc=open; do
        box "9 6 10" "1 1 1" "$UNITS g=0.5 $ends" "rho = exp(-z / 2); bx = 3; by = 1; bz = 2" |
            stirred --eta 0.01 >end.txt
        holds "$(change energy series.txt) > 1e-5"
        holds "$(budget) < 1e-13"
    done
}

@test "a uniform field leaves a column in balance at rest" {
    for ends in "" bc=open; do
        box "1 1 40" "1 1 4" "$UNITS g=1 $ends" "rho = (0.95 / 1.05)^k; bx = 30; bz = 20" |
            unlit --steps 50 --keep-model >end.txt
        holds "$(largest 'abs(v("ux")) + abs(v("uz")) + abs(v("bx") - 30)' end.txt) < 1e-11"
    done
}

@test "single precision keeps the heat at beta = 1e-8" {
    oblique 8 3 "" "T = 1e-8; b[1] = 1; b[2] = 1e-5 * sin(phase); u[2] = -b[2]" |
        unlit --precision single --steps 20 >end.txt
    holds "$(largest 'v("T") / 1e-8 - 1' end.txt) < 0.03"
}

@test "the Alfven speed of thin gas is limited to twice that of sound, and the run says where" {
    atmosphere "8 1 40" | unlit --steps 0 --series free.txt --alfven-limit 1000 >free.out
    atmosphere "8 1 40" | unlit --noise 0.05 --steps 40 --series series.txt >end.txt
    holds "$(col dt series.txt | head -n 1) > 4 * $(col dt free.txt)"
    grep -Eq '^# note: Alfven speed: .* limited to 2\.[5-9].* from z = 6\.[0-9]* cm up' end.txt
    [ "$(grep -c 'Alfven speed' free.out)" = 0 ]
    holds "$(largest 'v("limiter_energy")' series.txt) > 1e-9"
    holds "$(budget) < 1e-13"
}

@test "an Alfven wave travels at the limit" {
    oblique 32 1 "" "b[1] = 10; u[2] = 1e-6 * sin(phase)" | unlit --alfven-limit 2 --t-end 0.25 >end.txt
    holds "$(largest "1e6 * v(\"ux\") + sin($TURN * v(\"z\"))" end.txt) < 0.005"
}

@test "the shear winds up a field at the rate of its Maxwell stress" {
    box "8 8 4" "1 1 1" "$UNITS omega=1 shear=1.5 bc=p" "bx = $GAUSS" |
        unlit --t-end 0.4 --series series.txt >end.txt
    close "$(mean "v(\"by\") / $GAUSS" end.txt)" -0.6 1e-12
    close "$(col magnetic series.txt | tail -n 1)" "(1 + 0.6^2) / 2" 1e-12
    holds "$(largest 'v("p") - 1' end.txt) < 1e-12"
}

@test "sliding sides keep the mass, the net flux and the speed of thin gas beside dense" {
    box "8 12 4" "1 1 1" "$UNITS omega=1 shear=1.5 bc=p" \
        "rho = (i + 2 * j) % 7 < 3 ? 1000 : 1; T = 1 / rho; uz = 5; bz = 1" |
        unlit --steps 20 --series series.txt >end.txt
    holds "$(change mass series.txt) < 1e-13"
    close "$(mean 'v("bz")' end.txt)" 1 1e-13
    holds "$(largest 'v("uz") - 5' end.txt) < 1e-9"
    holds "$(budget) < 1e-13"
}

@test "a limited shearing box gives the same bits on any threads and ranks" {
    atmosphere "10 16 24" "omega=0.3 shear=1.5" | unlit --noise 0.1 --eta 0.01 --steps 4 >start.txt
    rh-run --radiation off --steps 4 --threads 1 start.txt | grep -v '^# history' >one.txt
    rh-run --radiation off --steps 4 --threads 5 start.txt | grep -v '^# history' | cmp - one.txt
    ranks 4 --radiation off --steps 4 --threads 1 -o many.txt start.txt
    grep -v '^# history' many.txt | cmp - one.txt
}

# The gas in the centred scheme, against analytic solutions. tests/unit/rates.c covers the order in space.
load helpers
load solver

rh-run() { command rh-run --scheme centred "$@"; }

# With this mu, p = rho T.
UNITS="mu=8.314462618e7 opacity=1"
TURN=6.283185307179586

@test "Sod's tube reaches the exact pressure and speed" {
    column 400 1 "$UNITS gamma=1.4 shock=2 upwind=true nu=2e-4 bc=s" \
        "z < 0.501 ? 1 : 0.125" "z < 0.501 ? 1 : 0.8" |
        rh-run --radiation off --t-end 0.2 >out.txt 2>/dev/null
    mean() { rows "v(\"z\") > 0.55 && v(\"z\") < 0.8 { s += v(\"$1\"); n++ } END { print s / n }" out.txt; }
    close "$(mean p)" 0.303130 0.005
    close "$(mean uz)" 0.927453 0.005
    close "$(rows 'v("p") > 0.2 { z = v("z") } END { print z }' out.txt)" "0.5 + 0.2 * 1.752156" 0.005
}

@test "shock viscosity is shock dx^2 times the mean compression" {
    column 64 $TURN "$UNITS shock=3 bc=p" 1 1 "-sin(z)" | rh-run --steps 0 >out.txt
    dz=$(key dz out.txt)
    close "$(first nu_shock out.txt)" "3 * $dz^2 * (1 + 2 * cos($dz) + 2 * cos(2 * $dz)) / 5" 1e-6
    [ "$(col nu_shock out.txt | sed -n 33p)" = 0 ]
}

@test "both steppers are third order in time" {
    column 32 $TURN "mu=8.314462618e7 opacity=0.7 bc=p" "3e-4 * (1 + 0.1 * sin(z))" "1 + 0.1 * cos(z)" >in.txt
    for path in explicit implicit; do
        for dt in 0.04 0.02 0.001; do
            rh-run --radiation $path --opacity 3000 --dt $dt --t-end 1 in.txt >$dt.txt
        done
        close "$(gap T 0.04.txt 0.001.txt) / $(gap T 0.02.txt 0.001.txt)" 8 0.1
    done
}

# prony A B C D INTERVAL: the frequency and growth rate of a mode seen at four times.
prony() {
    awk -v a="$1" -v b="$2" -v c="$3" -v d="$4" -v dt="$5" 'BEGIN {
        p = (c * b - d * a) / (b * b - a * c); q = (c * c - b * d) / (b * b - a * c)
        print atan2(sqrt(4 * q - p * p), p) / dt, log(q) / (2 * dt)
    }'
}

@test "a sound wave under Newtonian cooling has the analytic frequency and decay" {
    # Thin gas with two rays cools at 16 sigma T^3 kappa / (3 cv) = c_s k, with c_s = k = 1.
    kappa=$(awk 'BEGIN { printf "%.15g", 3 * 1.5 / (16 * 5.670374419e-5 * 0.6^3) }')
    column 32 $TURN "mu=8.314462618e7 opacity=$kappa bc=p" 1e-12 0.6 "1e-6 * sin(z)" >in.txt
    for path in explicit implicit; do
        seen=()
        for t in 20 21 22 23; do
            rh-run --radiation $path --dt 0.02 --t-end $t in.txt >out.txt
            seen+=("$(mode uz $TURN sin out.txt)")
        done
        read -r frequency decay < <(prony "${seen[@]}" 1)
        close "$frequency" 0.889914 1e-4
        close "$decay" -0.128981 1e-3
    done
}

@test "far above the explicit limit, sound is isothermal and decays at the analytic rate" {
    # With a cooling rate L = 1000 c_s k, omega = c_T k - i (gamma - 1) (c_T k)^2 / (2 L).
    kappa=$(awk 'BEGIN { printf "%.15g", 3000 * 1.5 / (16 * 5.670374419e-5 * 0.6^3) }')
    column 32 $TURN "mu=8.314462618e7 opacity=$kappa bc=p" 1e-15 0.6 "1e-6 * sin(z)" >in.txt
    seen=()
    for t in 1 2 3 4; do
        rh-run --radiation implicit --dt 0.025 --t-end $t in.txt >out.txt
        seen+=("$(mode uz $TURN sin out.txt)")
    done
    read -r frequency decay < <(prony "${seen[@]}" 1)
    close "$frequency" "sqrt(0.6)" 1e-4
    close "$decay" "-0.6 / 3000" 0.01
    refuses 1 'blew up' rh-run --dt 0.025 --t-end 1 in.txt
}

@test "viscosity damps a transverse wave, and its heat stays in the gas" {
    column 32 $TURN "$UNITS nu=0.1 bc=p" 1 1 "0.01 * sin(z)" | sed '1s/uz/ux/' |
        rh-run --radiation off --t-end 5 --series series.txt >out.txt
    close "$(mode ux $TURN sin out.txt)" "0.01 * exp(-0.5)" 1e-4
    close "$(last energy series.txt)" "$(first energy series.txt)" 1e-9
}

@test "a shearing box moves in epicycles" {
    column 8 1 "$UNITS omega=1 shear=1.5 bc=p" 1 1e-4 0.01 | sed '1s/uz/ux/' >in.txt
    for grid in "" "--nx 4" "--nx 4 --ny 4"; do
        # shellcheck disable=SC2086
        rh-run $grid --radiation off --dt 0.01 --t-end 2 in.txt >out.txt
        close "$(last ux out.txt)" "0.01 * cos(2)" 1e-6
        close "$(last uy out.txt)" "-0.005 * sin(2)" 1e-6
    done
    rh-run --shear 0 --coriolis --radiation off --dt 0.01 --t-end 2 in.txt >out.txt
    close "$(last ux out.txt)" "0.01 * cos(4)" 1e-5
}

@test "a shearing wave winds up through the sheared sides" {
    # uz is carried passively, as sin(y + 1.5 t x) with x from the middle of the box.
    awk 'BEGIN {
        print "# x y z rho T uz\n# mu = 8.314462618e7\n# omega = 1\n# shear = 1.5\n# bc = p"
        d = atan2(0, -1) / 16
        for (k = 0; k < 4; k++) for (j = 0; j < 32; j++) for (i = 0; i < 32; i++)
            printf "%.17g %.17g %.17g 1 1 %.17g\n", (i - 15.5) * d, j * d, k * d, 1e-3 * sin(j * d)
    }' | rh-run --radiation off --t-end 0.9 >out.txt
    holds "$(rows '{ miss = abs(1e3 * v("uz") - sin(v("y") + 1.35 * v("x"))); if (miss > most) most = miss }
                   END { print most }' out.txt) < 1e-3"
}

@test "a radiative envelope stays still" {
    mlt-atmos --teff 69000 --g 2.7e4 --opacity electron-scattering --z-min -24Mm --z-max 36Mm >in.txt
    for path in explicit auto; do
        rh-run --radiation $path --t-end 60 in.txt >out.txt
        holds "$(gap T out.txt in.txt) < 1e-3"
    done
}

@test "the steady cold disc of an independent code stays steady, and shines its heating" {
    rh-run --t-end 1ks --series series.txt "$REFERENCE/cold-disc.txt" >out.txt
    holds "$(gap T out.txt "$REFERENCE/cold-disc.txt") < 1e-6"
    close "$(last luminosity series.txt)" "$(last heating series.txt)" 0.01
    close "$(last mass series.txt)" "$(first mass series.txt)" 1e-12
}

@test "the paper's hot disc gets through its isothermal start as it is built" {
    disc-structure --sigma 70 --heating 500 --z-heat 1Mm --omega 0.012 --isothermal 30km/s \
        --z-min 0 --z-max 4Mm --nz 144 --nu 5e10 --shock 3 --ray-bc S:0 |
        rh-run --t-end 4ks --series series.txt --series-every 100 >out.txt
    close "$(first T out.txt)" 32290 0.03
    holds "$(last floor_energy series.txt) < 1e-4 * 5e10 * 4000"
}

@test "the sponge and the floors account for all that they add" {
    column 64 $TURN "$UNITS bc=s upwind=true nu=0.02" "1 + 0.1 * cos(z)" "1 + 0.1 * cos(2 * z)" "0.2 * sin(z)" |
        rh-run --radiation off --sponge 2 --sponge-rate 1 --t-floor 0.95 --rho-floor 0.95 --dt 0.01 \
            --t-end 3 --series s.txt >out.txt 2>/dev/null
    holds "$(last sponge_energy s.txt) < 0 && $(last floor_mass s.txt) > 0.01"
    holds "$(last T_min s.txt) > 0.95 - 1e-12 && $(last rho_min s.txt) > 0.95 - 1e-12"
    close "$(last mass s.txt) - $(first mass s.txt)" "$(last floor_mass s.txt)" 1e-3
    close "$(last energy s.txt) - $(first energy s.txt)" "$(last sponge_energy s.txt) + $(last floor_energy s.txt)" 0.01
}

@test "the sponge damps at its rate on the wall, and not at all inside" {
    column 20 20 "$UNITS bc=s" 1 1 1 | sed '1s/uz/ux/' |
        rh-run --radiation off --sponge 4 --sponge-rate 0.3 --t-end 2 >out.txt
    close "$(first ux out.txt)" "exp(-0.6)" 1e-12
    close "$(col ux out.txt | sed -n 18p)" "exp(-0.6 / 4)" 1e-12
    [ "$(col ux out.txt | sed -n 10p)" = 1 ]
}

@test "noise has the rms asked for, and follows the seed" {
    noisy() { rh-run --nx 32 --noise 1km/s --steps 0 "$@" "$REFERENCE/cold-disc.txt"; }
    noisy >a.txt
    close "$(rows '{ s += v("ux")^2; n++ } END { print sqrt(s / n) }' a.txt)" 1e5 0.03
    [ "$(first uz a.txt)" = 0 ]
    noisy --seed 1 >b.txt
    same a.txt b.txt
    noisy --seed 2 >b.txt
    holds "$(gap ux a.txt b.txt) > 0.5"
}

# Experiments on scattering, and on radiation that carries energy.

theory() {
    "$BUILD_DIR/theory/$1" "${@:2}"
}

number() {
    awk "BEGIN { printf \"%.17g\\n\", $1 }"
}

# radiant C P TAU EPSILON: the density and the settings of periodic gas in which, at T = 1, light has
# the speed C, a T^4 is P rho, a unit length has the optical depth TAU, and the part EPSILON absorbs.
radiant() {
    local rho
    rho=$(number "4 * $SIGMA / $1 / $2")
    echo "$rho mu=8.314462618e7 bc=p radiation-energy=true c-light=$1" \
        "opacity=$(number "$3 / $rho") scattering=$(number "1 - $4")"
}

# closed P E0 TIME [OPTION]...: T and E / rho in a uniform box that starts with T = 1 and E = E0 rho,
# after a TIME in units of 1 / (c kappa rho).
closed() {
    local rho settings
    read -r rho settings < <(radiant 1e4 "$1" 1 1)
    box "1 1 8" "1 1 1" "$settings" "rho = $rho; E_rad = $2 * rho" |
        conservative --t-end "${3}e-4" "${@:4}" >closed.txt &&
        echo "$(mean 'v("T")' closed.txt) $(mean "v(\"E_rad\") / $rho" closed.txt)"
}

# relaxing N P E0 TIME: the relative error of its T after N steps.
relaxing() {
    local exact got
    read -r exact _ < <(theory thermal-relaxation "${@:2}")
    read -r got _ < <(closed "${@:2}" --radiation implicit --dt "$(number "${4}e-4 / $1")") &&
        number "sqrt(($got / $exact - 1)^2)"
}

# without_inertia C: the largest relative change of sound's complex frequency when the linear theory
# leaves out dF/dt, as the runs do, over the cases of Athena++'s test.
without_inertia() {
    local tau p
    for tau in 0.01 1 100; do
        for p in 0.01 1 10; do
            theory radiating-sound inertia "$1" $p $tau 1
            theory radiating-sound eddington "$1" $p $tau 1
        done
    done | awk 'NR % 2 { omega = $1; decay = $2; next }
                { off = (($1 - omega)^2 + ($2 - decay)^2) / omega^2; if (off > most) most = off }
                END { if (NR == 18) print sqrt(most) }'
}

# sound N z|x|diagonal P TAU EPSILON [OPTION]...: the speed and the damping of a sound wave, each over that of
# the linear equations, after two periods or two e-folds. Light is 1e4 times as fast as sqrt(p / rho).
# The box has N cells to a wavelength along each axis, and is left in start.txt and end.txt.
sound() {
    local rho settings omega decay mode time counts="1 1 $1" sizes="1 1 1" nx=0 ny=0 nz=1 side
    if [ "$2" = x ]; then
        counts="$1 1 4" sizes="1 1 $(number "4 / $1")" nx=1 nz=0
    elif [ "$2" = diagonal ]; then
        side=$(number "sqrt(3)") nx=$(number "1 / sqrt(3)")
        counts="$1 $1 $1" sizes="$side $side $side" ny=$nx nz=$nx
    fi
    read -r rho settings < <(radiant 1e4 "${@:3:3}")
    read -r omega decay mode < <(theory radiating-sound rays 1e4 "${@:3:3}") || return
    time=$(number "2 / ($decay > $omega / $TURN ? $decay : $omega / $TURN)")
    box "$counts" "$sizes" "$settings" "split(\"$mode\", m); phase = 2 * pi * ($nx * x + $ny * y + $nz * z)
        c = 1e-5 * cos(phase); s = 1e-5 * sin(phase); ux = $nx * c; uy = $ny * c; uz = $nz * c
        rho = $rho * (1 + m[1] * c - m[2] * s); T += m[3] * c - m[4] * s
        E_rad = $rho * ($3 + m[5] * c - m[6] * s)" >start.txt
    conservative --t-end "$time" "${@:6}" start.txt >end.txt || return
    rows "function toward(of) { return ($nx ? $nx * v(of \"x\") : 0) + ($ny ? $ny * v(of \"y\") : 0) + $nz * v(of \"z\") }
          { phase = $TURN * toward(\"\") - $omega * $time; n++
            along += toward(\"u\") * cos(phase); ahead += toward(\"u\") * sin(phase) }
          END { print 1 + atan2(ahead, along) / ($omega * $time),
                      -log(2e5 * sqrt(along^2 + ahead^2) / n) / ($decay * $time) }" end.txt
}

# sounding N ...: the error of its complex frequency, over the real part.
sounding() {
    local speed damping omega decay
    read -r omega decay _ < <(theory radiating-sound rays 1e4 "${@:3:3}")
    read -r speed damping < <(sound "$@") &&
        number "sqrt(($speed - 1)^2 + (($damping - 1) * $decay / $omega)^2)"
}

# surface N EPSILON [OPTION]...: the relative error of S = sqrt(epsilon) B at the top of an isothermal
# atmosphere, from tau = 1e5 to 1e-4, in which that part of the opacity absorbs.
surface() {
    box "1 1 $(($1 + 1))" "1 1 1" "mu=0.6 g=0 opacity=1e5 scattering=$(number "1 - $2") ray-bc=S:0" \
        "z = 2.07e9 * k / $1; rho = 1e-8 * exp(-z / 1e8); T = 1e4" |
        conservative --steps 0 "${@:3}" |
        rows "{ excess = v(\"Q_rad\") / (4e16 * $SIGMA * $2 * v(\"kappa\") * v(\"rho\")) }
              END { print abs((1 + (1 - $2) * excess) / sqrt($2) - 1) }"
}

# scattered OPACITY EPSILON: what `cooling` should give where only that part of the opacity absorbs,
# from J = L S with L = (kappa rho / k) atan(k / (kappa rho)). In thin gas it is EPSILON.
scattered() {
    local mean="$1 * atan2(1, $1)"
    number "$2 * (1 - $mean) / (1 - (1 - $2) * $mean)"
}

# pulse N [OPTION]...: the hot pulse of Krumholz et al. (2007), in pressure balance in gas with
# 500 cm2/g. It diffuses for 48 us at rest, and again while it is carried once round the box at
# u tau / c = 10. Prints the largest relative difference in T.
pulse() {
    local speed
    for speed in 0 "1024 / 4.8e-5"; do
        box "1 1 $1" "1 1 1024" "mu=2.33 opacity=500 bc=p radiation-energy=true" \
            "a = 4 * $SIGMA / 2.99792458e10; T = 1e7 * (1 + exp(-((z - 512) / 24)^2 / 2)); E_rad = a * T^4
             rho = (1.2e7 + (a * 1e28 - E_rad) / 3 * 2.33 / 8.314462618e7) / T; uz = $speed" |
            conservative --t-end 4.8e-5 "${@:2}" >"pulse-${speed%% *}.txt" || return
    done
    paste <(col T pulse-0.txt) <(col T pulse-1024.txt) |
        awk '{ off = ($2 / $1 - 1)^2; if (off > most) most = off } END { print sqrt(most) }'
}

# Each shock has its Mach number, a T^4 and c kappa_a rho as Lowrie & Edwards (2008) scale them, and a
# distance from the front that holds its structure.
declare -gA SHOCKS=(
    [weak]="1.2 1e-4 1e6 0.01"
    [subcritical]="3 1e-4 1e6 0.01"
    [supercritical]="5 1e-4 1e6 0.04"
    [radiative]="20 1 1e3 0.4"
)

# shock N NAME [OPTION]...: the greatest of the L1 errors of rho, T and E^(1/4) in a steady shock, each
# over its largest value, when the gas has passed through its precursor. Light is so fast, and so
# little of the opacity absorbs, that it diffuses even where the gas is out of equilibrium with it.
# The waves from the box's seam stay outside the quarter of it that is measured.
shock() {
    local mach p coupling reach rho settings
    read -r mach p coupling reach <<<"${SHOCKS[$2]}"
    read -r rho settings < <(radiant 3e5 "$p" 1e5 "$coupling / 3e10")
    awk "BEGIN { for (k = 0.5; k < $1; k++) print $reach * (8 * k / $1 - 5) }" |
        theory radiative-shock "$mach" "$p" "$coupling" >steady.txt || return
    box "1 1 $1" "1 1 $(number "8 * $reach")" "${settings/mu=8.314462618e7/mu=1.385743769666667e8}" \
        "getline line <\"steady.txt\"; split(line, gas)
         rho = $rho * gas[1]; T = gas[2]; uz = gas[3]; E_rad = $rho * $p * gas[4]" |
        conservative --opacity "kappa0=$(number "1e5 / $rho") rho0=$rho T0=1 a=-1 b=0" \
            --scattering "$(number "1 - $coupling / 3e10")" --t-end "$(number "$reach / $mach")" "${@:3}" >shock.txt || return
    rows "{ print v(\"rho\") / $rho, v(\"T\"), (v(\"E_rad\") / ($rho * $p))^0.25 }" shock.txt | paste - steady.txt |
        awk "NR > $1 / 2 && NR <= 3 * $1 / 4"' { $6 = $7^0.25; n++
                 for (c = 1; c <= 3; c++) { off[c] += sqrt(($c - $(c + 3))^2); if ($(c + 3) > top[c]) top[c] = $(c + 3) } }
             END { for (c = 1; c <= 3; c++) if (off[c] / top[c] > worst) worst = off[c] / top[c]; print worst / n }'
}

# A ring round a black hole, whose gas is ideal and whose opacity is constant.
RING=(--mass 10Msun --radius 1e8 --alpha 0.1 --opacity 0.34 --mu 0.6 --radiation-energy --alpha-pressure total
    --convection none)

# turning: p_rad / p in the midplane where that ring's S-curve turns to its unstable branch.
turning() {
    disc-structure "${RING[@]}" --diffusion --s-curve --teff 5e5,1.8e6 |
        rows "v(\"turning\") { print 4 * $SIGMA / 2.99792458e10 / 3 * v(\"T_mid\")^3 * 0.6 / 8.314462618e7 / v(\"rho_mid\") }"
}
